"""Frec by time: the fishing that lets a stock recover by a deadline."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, TypeAlias, Unpack

import numpy as np
from scipy.optimize import brentq

from shigen import _checks
from shigen._language import tr
from shigen._result import Absent
from shigen.older_rules._b_limit import Blimit, as_level
from shigen.older_rules._future import Options, age_model, run
from shigen.type1 import AgeModel
from shigen.type1._internal import MAX_MULTIPLIER, biomass_level, count_of_years

Measure: TypeAlias = Literal["ssb", "biomass"]
MEASURES = ("ssb", "biomass")
# Searched from the top: with a Ricker curve, less fishing can mean fewer fish some years later.
_TRIALS = np.geomspace(16, 1 / 16, 9)


@dataclass(frozen=True, init=False)
class Recovery:
    """A plan to rebuild a stock by a deadline, for `rule_1_1`.

    Parameters
    ----------
    years, n_years
        The number of years of fishing at Frec, under either name. With an ABC for 2025, 5 means
        "by the start of 2030". SSB is that year's at spawning, with Frec going on until then.
    probability
        The share of futures in which the stock must be at the target then.
    target
        The level to reach. The default is Blimit.

    Examples
    --------
    >>> Recovery(5, probability=0.8)
    Recovery(years=5, probability=0.8, target=None)
    """

    years: int
    probability: float = field(kw_only=True)
    target: float | None = field(kw_only=True)

    def __init__(
        self,
        years: int | None = None,
        *,
        n_years: int | None = None,
        probability: float = 0.5,
        target: float | None = None,
    ) -> None:
        _checks.set_fields(
            self,
            years=count_of_years(n_years, years, default=None, most=200),
            probability=_checks.number("probability", probability, above=0, below=1),
            target=None if target is None else _checks.number("target", target, above=0),
        )


def f_rec(
    model: AgeModel,
    target: Blimit | float,
    years: int | None = None,
    *,
    n_years: int | None = None,
    probability: float = 0.5,
    judge_by: Measure = "ssb",
    **options: Unpack[Options],
) -> float | Absent:
    """The highest constant multiple of current F that has the stock at `target` after `years`.

    Every trial F meets the same random recruitment. With today's stock as the target, this is
    Fsus by simulation, which rule 1-3 allows as a reference F.

    Parameters
    ----------
    model
        The stock and its future recruitment.
    target, years, n_years, probability
        As for `Recovery`. The target may also be a `Blimit`.
    judge_by
        Whether `target` is a spawning biomass, ``"ssb"``, or a total ``"biomass"``.
    **options
        `first_rule_year`, `replicates`, `seed`, `resample`, `recruitment`, `recruits` and
        `catches`, as for `shigen.type1.project`.

    Examples
    --------
    >>> from shigen import simulated
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> round(f_rec(model, 50_000, 5), 1)
    0.6
    >>> bool(f_rec(model, 50_000, 1))
    False
    """
    level, _ = as_level("target", target, _checks.one_of("judge_by", judge_by, MEASURES))
    plan = Recovery(years, n_years=n_years, probability=probability, target=level)
    found = highest_f(age_model(model), plan, judge_by, MAX_MULTIPLIER, options)
    if found == MAX_MULTIPLIER:
        return Absent(tr("the stock reaches the target however hard it is fished"))
    return found


def highest_f(
    model: AgeModel, plan: Recovery, judge_by: Measure, ceiling: float, options: Options
) -> float | Absent:
    """The highest multiplier, up to `ceiling`, that meets a plan with a target."""
    target = biomass_level("target", plan.target, getattr(model.assessment, judge_by).mean())

    def surplus(multiplier: float) -> float:
        at_deadline = getattr(run(model, multiplier, plan.years, **options), judge_by)[-1]
        return float(np.quantile(at_deadline, 1 - plan.probability)) - target

    if surplus(ceiling) >= 0:
        return ceiling
    for high, low in pairwise([ceiling, *(x for x in _TRIALS if x < ceiling), 0.0]):
        if surplus(low) >= 0:
            return float(brentq(surplus, low, high, xtol=1e-10))
    closed = run(model, 0.0, plan.years, **options)
    return Absent(
        tr(
            "even with no fishing, the chance of reaching {target:.6g} by {year} is {chance:.1%}",
            target=target,
            year=closed.years[-1],
            chance=(getattr(closed, judge_by)[-1] >= target).mean(),
        )
    )
