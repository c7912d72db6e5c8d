"""The per-recruit points that stand in for Fmsy where there is no stock-recruit curve."""

import re

from shigen import _checks as check
from shigen import per_recruit
from shigen._checks import InputError
from shigen._language import tr
from shigen._percent import percentage
from shigen._result import Absent
from shigen.per_recruit import ReferencePoint
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, overrides


def per_recruit_point(model: AgeModel, name: str) -> ReferencePoint | Absent | None:
    """The point called F0.1, Fmax or the like of F30%SPR; None for any other name."""
    life, f = model.life_history, model.future_f
    if (spr := re.fullmatch("F(.+)SPR", name)) and (percent := percentage(spr[1])):
        return per_recruit.f_percent_spr(life, f, percent)
    find = {"F0.1": per_recruit.f_0_1, "Fmax": per_recruit.f_max}.get(name)
    return find(life, f) if find else None


def proxy_multiplier(model: PopulationModel, proxy: str | float) -> float:
    """The multiple of current F that `proxy` names, or is."""
    if not isinstance(proxy, str):
        return check.number("proxy", proxy, above=0, at_most=MAX_MULTIPLIER)
    if not isinstance(model, AgeModel) or overrides(model, AgeModel, "step", "per_recruit"):
        raise InputError(tr("With a model of your own, give proxy as a multiple of current F."))
    point = per_recruit_point(model, proxy)
    if point is None:
        raise InputError(
            tr(
                "proxy must be F0.1, Fmax, a percentage such as F30%SPR, or a multiple of current "
                "F, but is {name!r}.",
                name=proxy,
            )
        )
    if isinstance(point, Absent):
        raise InputError(
            tr(
                "This stock has no {name}: {reason}. Choose another reference.",
                name=proxy,
                reason=point.reason,
            )
        )
    return check.number("proxy", point.multiplier, above=0)
