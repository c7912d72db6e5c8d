"""The closed loop: each year's catch is set from a forecast, and the true stock then yields it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, cast

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, Ints, instance_of
from shigen._notes import Note
from shigen.recruitment import RecruitmentFit, StockRecruit
from shigen.type1._population.average import with_curve
from shigen.type1._population.draws import draw
from shigen.type1._population.loop import Paths, Year, simulate
from shigen.type1._population.model import PopulationModel, Setup, Stock
from shigen.type1._population.recruitment import Lognormal, Recruitment
from shigen.type1._population.releases import Releases
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import Management, as_management
from shigen.type1._rule.project import Start, start_of
from shigen.type1._rule.projection import Projection
from shigen.type1._rule.schedule import KnownRecruits
from shigen.type1._testing.reassessment import Assessor, Reassessment, View

_FORECASTS_AT_ONCE = 8000  # more would not fit the processor's cache


@dataclass(frozen=True, repr=False, eq=False)
class ClosedLoop(Projection):
    """The true stock under a rule that sees it late, made by `closed_loop`.

    Attributes
    ----------
    forecast_ssb
        The SSB that was expected when each year's catch was set, years by replicates. It is NaN
        where the rule did not set the catch, or the assessment failed.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> loop = closed_loop(model, find_msy(model).rule(), n_years=4, replicates=50)
    >>> round(float(np.median(loop.forecast_ssb[-1] / loop.ssb[-1])), 1)
    1.0
    """

    forecast_ssb: Floats = field(kw_only=True)


def closed_loop(
    model: PopulationModel,
    rule: HarvestRule | Management,
    *,
    n_years: int = 30,
    replicates: int = 1000,
    inner_replicates: int = 100,
    assumed: StockRecruit | RecruitmentFit | None = None,
    interim: Literal["f", "catch"] = "f",
    reassess: Reassessment | None = None,
    first_rule_year: int | None = None,
    seed: int = 0,
    recruitment: Recruitment | None = None,
    recruits: KnownRecruits | None = None,
    catches: Mapping[int, float] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> ClosedLoop:
    """Test a rule as it is really used: the catch of year t is set from the stock of year t − 2.

    In `project` the rule sees each year's true SSB. Here a manager projects the stock of t − 2 on
    to t, with new random recruits, and applies the rule in each of these inner replicates. Their
    mean catch is the ABC. After any carry-over and limits, the true stock yields it, whatever F
    that needs. Neither the curve nor the reference points are estimated again.

    The arguments that are not listed are those of `project`, and describe the true stock. With the
    same `seed`, it meets the same good and bad years as there.

    Parameters
    ----------
    inner_replicates
        The size of each forecast. 0 is a short cut: one forecast, with no noise in recruitment.
    assumed
        The curve that the manager believes: by default the model's. The manager takes its scatter
        to be lognormal, and knows of any releases and of the mean of any known recruits.
    interim
        What the manager knows of year t − 1: its true ``"f"``, or its ``"catch"``, which is slower.
    reassess
        By default the manager knows the true stock of t − 2. With a `Reassessment`, it is estimated
        each year from simulated catches and indices.
    progress
        Called with (years done, years in all).

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> rule, size = find_msy(model).rule(), {"n_years": 12, "replicates": 100}
    >>> seen_late, seen_at_once = closed_loop(model, rule, **size), project(model, rule, **size)
    >>> bool(seen_late.multiplier[-1].std() > seen_at_once.multiplier[-1].std())
    True
    """
    plan = as_management(rule)
    start = start_of(
        model, plan, n_years, first_rule_year, replicates, seed, recruitment, recruits, catches
    )
    inner_replicates = check.integer("inner_replicates", inner_replicates, at_least=0, at_most=1e4)
    believed = start.setup
    if assumed is not None:
        believed = with_curve(
            believed, instance_of("assumed", assumed, StockRecruit, RecruitmentFit)
        )
    check.one_of("interim", interim, ("f", "catch"))
    assessor = None if reassess is None else Assessor(reassess, start)
    manager = _Manager(plan, start, believed, inner_replicates, interim, assessor)

    years: list[Paths] = []
    for done in range(1, len(start.calendar) + 1):
        manager.before = start.stock.copy()
        years.append(simulate(start.schedule.model_in, start.stock, 1, start.recruits_of, manager))
        if progress:
            progress(done, len(start.calendar))

    notes = start.notes() + (assessor.notes() if assessor else [_no_error_note()])
    paths = Paths(*(np.concatenate(each) for each in zip(*years, strict=True)))
    for path in (*paths, manager.forecast_ssb):
        path.flags.writeable = False
    return ClosedLoop(
        np.array(start.calendar),
        *paths[:5],
        abc_year=start.schedule.start,
        fishing=rule,
        model=model,
        notes=tuple(notes),
        forecast_ssb=manager.forecast_ssb,
    )


def _no_error_note() -> str:
    return Note(
        "no_assessment_error",
        "The manager knows the true stock of two years before. Errors in the assessment would add "
        "to the risks.",
    )


@dataclass(eq=False)
class _Year:
    """What was true of one year."""

    stock: Stock
    parents: Floats
    recruits: Floats
    multiplier: Floats


class _Manager:
    """The fishing part of the closed loop."""

    def __init__(
        self,
        plan: Management,
        start: Start,
        believed: Setup,
        inner_replicates: int,
        interim: str,
        assessor: Assessor | None,
    ) -> None:
        self.plan, self.start, self.interim, self.assessor = plan, start, interim, assessor
        self.schedule = replace(start.schedule, plan=self._decide)
        self.inner_replicates = max(inner_replicates, 1)
        self.curve = believed.stock_recruit
        if inner_replicates == 0:
            self.curve = replace(self.curve, sd=0.0)
        self.first_residual = believed.last_residual
        self.recruitment: Recruitment = Lognormal()
        if isinstance(start.recruitment, Releases):
            self.recruitment = replace(start.recruitment, wild=Lognormal())
        self.rng = np.random.default_rng([start.seed, 2])
        self.before = start.stock  # the loop keeps this at the start of the current year
        self.past: dict[int, _Year] = {}
        self.forecast_ssb = np.full((len(start.calendar), start.replicates), np.nan)

    def __call__(self, now: Year) -> Floats:
        multiplier = self.schedule(now) * np.ones_like(now.recruits)
        parents = self.before.parents[0] if self.before.parents else now.ssb
        self.past[now.year] = _Year(self.before, parents, now.recruits, multiplier)
        self.past.pop(now.year - 2, None)
        if self.assessor:
            self.assessor.observe(now, multiplier)
        return multiplier

    def _decide(self, now: Year) -> Floats:
        """Assess the stock, forecast the ABC, and find the F that takes it from the true stock."""
        view = self.assessor.view(now.year - 2) if self.assessor else self._true_view(now.year - 2)
        abc, ssb = self._forecast(view, now)
        if view.failed is not None:
            abc, ssb = (
                np.where(view.failed, now.last_catch, abc),
                np.where(view.failed, np.nan, ssb),
            )
        self.forecast_ssb[now.year - self.start.calendar[0]] = ssb
        return now.multiplier_for(self.plan._agreed(now, abc))

    def _true_view(self, year: int) -> View:
        """The survivors of `year`, or the first projected year's stock if that is later."""
        stock = self.past[year + 1].stock if year + 1 in self.past else self.before
        if year not in self.past:
            return View(stock)
        return View(stock, (self.past[year].parents, self.past[year].recruits))

    def _last_residual(self, view: View) -> Floats:
        if view.last_pair is None:
            return np.full(self.start.replicates, self.first_residual)
        ssb, recruits = view.last_pair
        wild = recruits - (self.recruitment._hatchery(view.stock.year - 1) or 0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            residual = np.log(wild / self.curve(np.nan_to_num(ssb)))
        return np.where(np.isfinite(residual), residual, 0.0)

    def _forecast(self, view: View, now: Year) -> tuple[Floats, Floats]:
        """The mean catch under the rule and the mean SSB, for each true replicate."""
        catch, ssb = np.empty((2, self.start.replicates))
        residual, n_years = self._last_residual(view), now.year - view.stock.year + 1
        known = {year: (mean, 0.0) for year, (mean, _) in self.start.setup.known_recruits.items()}
        at_once = max(_FORECASTS_AT_ONCE // self.inner_replicates, 1)
        for first in range(0, len(catch), at_once):
            outer = np.arange(first, min(first + at_once, len(catch)))
            at = np.repeat(outer, self.inner_replicates)

            def fishing(then: Year, at: Ints = at) -> Floats:
                if then.year == now.year:
                    return self.plan._by_rule(then)
                if self.interim == "catch":
                    return then.multiplier_for(now.last_catch[at])
                return self.past[then.year].multiplier[at]

            setup = replace(
                self.start.setup,
                first_year=view.stock.year,
                stock_recruit=self.curve,
                known_recruits=known,
                last_residual=cast(float, residual[at]),  # one for each replicate
            )
            seed = int(self.rng.integers(2**31))
            recruits_of = draw(setup, self.recruitment, n_years, len(at), seed)
            paths = simulate(
                self.schedule.model_in, view.stock.copy(at), n_years, recruits_of, fishing
            )
            catch[outer] = paths.catch[-1].reshape(len(outer), -1).mean(axis=1)
            ssb[outer] = paths.ssb[-1].reshape(len(outer), -1).mean(axis=1)
        return catch, ssb
