"""The arguments of `AgeModel`: their checks, and the defaults that follow from the assessment."""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import kind_of
from shigen.assessment import Assessment
from shigen.assessment._internal import RECENT_YEARS, in_age_order, positions
from shigen.per_recruit import LifeHistory
from shigen.recruitment import RecruitmentFit, RegimeFit, Regimes, StockRecruit
from shigen.type1._arguments import dict_by_year
from shigen.type1._population.pairs import Pairs

_PLAUSIBLE_CHANGE = 30  # times the assessed weight; kilograms for grams is a thousand


@dataclass(frozen=True, eq=False)
class NoCurve:
    """Stands for a level line through the recruits of these years."""

    recruit_years: ArrayLike | None


Relation: TypeAlias = StockRecruit | RecruitmentFit | Regimes | RegimeFit | NoCurve


class Choices(NamedTuple):
    """The arguments whose attributes need not be what was given."""

    stock_recruit: Relation
    regime: int | str | None
    biology_years: ArrayLike | None
    current_f_years: ArrayLike | None
    current_f: ArrayLike | None
    residual_years: ArrayLike | None


class Given:
    """What a model was `given` and what it `used`. `dataclasses.replace` passes on the second."""

    def __init__(self, given: Choices, used: Choices) -> None:
        # A list that the user goes on to change must not change the model's copies.
        self.given, self.used = Choices(given.stock_recruit, *deepcopy(given[1:])), used

    def restore(self, passed: Choices) -> Choices:
        """The arguments as first given, but for those that `replace` was asked to change."""
        pairs = zip(passed._asdict().items(), self.used, strict=True)
        changes = {name: value for (name, value), used in pairs if value is not used}
        if changes.get("current_f") is not None:
            changes.setdefault("current_f_years", None)
        if changes.get("current_f_years") is not None:
            changes.setdefault("current_f", None)
        if "current_f_years" in changes and changes["current_f_years"] is None:
            # Taking the years away leaves their F, now given outright.
            changes.setdefault("current_f", passed.current_f)
        if "stock_recruit" in changes and regimes_in(passed.stock_recruit) is None:
            changes.setdefault("regime", None)
        return self.given._replace(**changes)


def check_kinds(assessment: object, relation: object) -> None:
    """Refuse anything but an assessment and a curve."""
    if not isinstance(assessment, Assessment) or not isinstance(relation, Relation):
        raise InputError(
            tr(
                "AgeModel needs an Assessment and a curve, but got {first} and {second}.",
                first=type(assessment).__name__,
                second=type(relation).__name__,
            )
        )


def check_oldest_age(life: LifeHistory) -> None:
    """Refuse a plus group that weighs nothing: a projection would lose the fish that enter it."""
    if "empty_oldest_age" in map(kind_of, life.notes):
        raise InputError(
            tr(
                "The plus group weighs 0 in biology_years, so its fish would be lost. Pool the old "
                "ages, or choose years in which they were weighed."
            )
        )


def regimes_in(relation: Relation) -> Regimes | None:
    """The regimes that `relation` is or holds."""
    if isinstance(relation, RegimeFit):
        return relation.regimes
    return relation if isinstance(relation, Regimes) else None


def pairs(assessment: Assessment, given: Choices) -> Pairs:
    """The assessment's pairs, marking those that the curve rests on and those to resample."""
    table, lag = assessment.stock_recruit_pairs(), int(assessment.ages[0])
    years, ssb, recruits = (table[name].to_numpy() for name in ("year", "ssb", "recruits"))
    stocked = bool((assessment.wild_recruits < assessment.recruits).any())
    found = Pairs(years, ssb, recruits, lag, stocked, fitted=np.ones(len(years), dtype=bool))
    relation = given.stock_recruit
    if isinstance(relation, RecruitmentFit | RegimeFit):
        found = found.used_by(relation)
    elif isinstance(relation, NoCurve) and relation.recruit_years is not None:
        chosen = years[positions("recruit_years", relation.recruit_years, years + lag)]
        found = replace(found, fitted=np.isin(years, chosen))
    if given.residual_years is not None:
        chosen = years[positions("residual_years", given.residual_years, years)]
        found = replace(found, resampled=np.isin(years, chosen))
    return found


def resolve(assessment: Assessment, given: Choices, pairs: Pairs) -> Choices:
    """The choices, checked, with the defaults filled in and with one curve for the future."""
    residual_years = None
    if pairs.resampled is not None:
        residual_years = pairs.years[pairs.resampled]
    elif isinstance(given.stock_recruit, RecruitmentFit | RegimeFit | NoCurve):
        residual_years = pairs.years[pairs.fitted]
    return Choices(
        _future_curve(assessment, given, pairs),
        given.regime,
        _recent("biology_years", given.biology_years, assessment),
        *_current_f(assessment, given),
        residual_years,
    )


def _future_curve(assessment: Assessment, given: Choices, pairs: Pairs) -> StockRecruit:
    relation = given.stock_recruit
    if isinstance(relation, Regimes | RegimeFit):
        curves = (relation if isinstance(relation, Regimes) else relation.regimes).curves
        return curves[check.one_of("regime", given.regime, curves)]  # type: ignore[index]
    if given.regime is not None:
        raise InputError(tr("This curve has no regimes. Leave out regime, or use fit_regimes."))
    if isinstance(relation, NoCurve):
        recruits = pairs.recruits[pairs.fitted]
        if len(recruits) < 2 or not recruits.all():
            raise InputError(tr("recruit_years must be two or more years, each with recruits."))
        return level_line(assessment, recruits.mean(), sd=np.log(recruits).std())
    return relation.stock_recruit if isinstance(relation, RecruitmentFit) else relation


def level_line(assessment: Assessment, recruits: float, sd: float = 0.0) -> StockRecruit:
    """Recruits that do not depend on SSB: a hockey stick that is level from next to nothing."""
    trace = 1e-9 * assessment.biomass.min()
    return StockRecruit("hockey_stick", a=recruits / trace, b=trace, sd=sd)


def _recent(name: str, years: ArrayLike | None, assessment: Assessment) -> Ints:
    years = assessment.years[-RECENT_YEARS:] if years is None else years
    return np.sort(assessment.years[positions(name, years, assessment.years)])


def _current_f(assessment: Assessment, given: Choices) -> tuple[Ints | None, Floats]:
    years = None
    f = None if given.current_f is None else by_age("current_f", given.current_f, assessment)
    if f is None or given.current_f_years is not None:
        years = _recent("current_f_years", given.current_f_years, assessment)
        mean_f = check.vector("current_f", assessment.mean_f(years))
        if f is not None and not np.array_equal(f, mean_f):
            raise InputError(tr("current_f and current_f_years disagree. Set one to None."))
        f = mean_f
    if not f.any():
        raise InputError(
            tr("Current F is 0 at every age. Choose years in which there was fishing.")
        )
    return years, f


def by_age(name: str, value: ArrayLike, assessment: Assessment) -> Floats:
    """A number from 0 up for each age. A Series is read by its labels."""
    values = check.vector(name, in_age_order(name, value, assessment.ages), at_least=0)
    check.same_length(**{name: values, "ages": assessment.ages})
    return values


def future_weights(periods: object, assessment: Assessment) -> dict[int, Floats]:
    """Weights at age by the first year of each period, checked against the assessment's own."""
    weights = {}
    assessed = assessment.life_history().weight
    for year, values in dict_by_year("future_weight", periods).items():
        name = f"future_weight[{year}]"
        weights[year] = by_age(name, values, assessment)
        change = weights[year][assessed > 0] / assessed[assessed > 0]
        if change.min() < 1 / _PLAUSIBLE_CHANGE or change.max() > _PLAUSIBLE_CHANGE:
            raise InputError(
                tr(
                    "{name} is far from the assessment's recent weights, {weights}. Give a weight "
                    "for each age, in the same unit.",
                    name=name,
                    weights=", ".join(f"{weight:.3g}" for weight in assessed),
                )
            )
    return weights


def with_weight(life: LifeHistory, weight: Floats) -> LifeHistory:
    """`life` with other weights. Catch weights of its own change in proportion."""
    if life.catch_weight is None:
        return replace(life, weight=weight)
    change = np.divide(weight, life.weight, out=np.ones_like(weight), where=life.weight > 0)
    return replace(life, weight=weight, catch_weight=life.catch_weight * change)
