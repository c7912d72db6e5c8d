"""The reference F that rules 1-1 and 1-3 start from, by name."""

import re

from shigen import _checks, per_recruit
from shigen._checks import InputError
from shigen._language import tr
from shigen._result import Absent
from shigen.older_rules._future import age_model
from shigen.per_recruit import ReferencePoint
from shigen.per_recruit._internal import at_percent_spr
from shigen.type1 import AgeModel, find_msy
from shigen.type1._internal import MAX_MULTIPLIER, per_recruit_point


def reference_f(model: AgeModel, name: str) -> float | Absent:
    """One of the reference Fs that the rules list, as a multiple of the model's current F.

    ========================= ==================================================================
    ``"Fmed"``, ``"Fsus"``    SPR = 1 / the median, or the mean, of past recruits per spawner
    ``"Fmsy"``                As `shigen.type1.find_msy` gives it by default
    ``"F30%SPR"``             Or any other percentage
    ``"F0.1"``, ``"Fmax"``    From yield per recruit
    ``"F2005"``               The F of any assessed year, carried over through its %SPR
    ``"M"``                   The most heavily fished age has F equal to its M
    ``"0.8M"``                Or any other multiple of that
    ``"Fcurrent"``            1
    ========================= ==================================================================

    Examples
    --------
    >>> from shigen import simulated
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> round(reference_f(model, "M"), 3), round(reference_f(model, "F2010"), 3)
    (0.789, 2.105)
    """
    life, f = age_model(model).life_history, model.future_f
    name = str(name)
    if times_m := re.fullmatch(r"(\d+(?:\.\d+)?)?M", name):
        return float(times_m[1] or 1) * float(life.natural_mortality[f.argmax()] / f.max())
    match name:
        case "Fcurrent":
            return 1.0
        case "Fmsy":
            return find_msy(model).f_msy_multiplier
        case "Fmed" | "Fsus":
            point = _replacement(model, name)
        case _:
            found = per_recruit_point(model, name)
            if found is None:
                found = at_percent_spr(life, f, _percent_spr(model, name))
            point = found
    return point if isinstance(point, Absent) else point.multiplier


def as_multiplier(model: AgeModel, reference: str | float) -> float:
    """A rule's `reference`, which is a name or already a multiplier."""
    multiplier = reference_f(model, reference) if isinstance(reference, str) else reference
    if isinstance(multiplier, Absent):
        raise InputError(
            tr(
                "This stock has no {name}: {reason}. Choose another reference.",
                name=reference if isinstance(reference, str) else tr("such reference F"),
                reason=multiplier.reason,
            )
        )
    return _checks.number("reference", multiplier, at_least=0, at_most=MAX_MULTIPLIER)


def _replacement(model: AgeModel, name: str) -> ReferencePoint | Absent:
    pairs = model.assessment.stock_recruit_pairs().query("ssb > 0")
    if pairs.empty:
        return Absent(tr("the assessment has no year with both spawners and their recruits"))
    find = per_recruit.f_med if name == "Fmed" else per_recruit.f_sus
    return find(model.life_history, model.future_f, pairs["recruits"] / pairs["ssb"])


def _percent_spr(model: AgeModel, name: str) -> float:
    """The %SPR that a name such as F2005 stands for."""
    past = model.assessment
    by_name = {f"F{year}": float(p) for year, p in zip(past.years, past.percent_spr, strict=True)}
    if name not in by_name:
        raise InputError(
            tr(
                "{name!r} is not a reference F. Use Fmed, Fsus, Fmsy, F0.1, Fmax, M, 0.8M, "
                "Fcurrent, a percentage such as F30%SPR, or a year from F{first} to F{last}.",
                name=name,
                first=past.years[0],
                last=past.years[-1],
            )
        )
    return by_name[name]
