"""The closed loop: each year's catch is set from a forecast, and the true stock then yields it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, cast

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, Ints, instance_of
from shigen._notes import Note
from shigen.recruitment import RecruitmentFit, StockRecruit
from shigen.type1._population.average import with_curve
from shigen.type1._population.draws import chosen_recruitment, draw
from shigen.type1._population.loop import Year, simulate
from shigen.type1._population.model import PopulationModel, Setup, Stock
from shigen.type1._population.recruitment import Lognormal, Recruitment
from shigen.type1._population.releases import hatchery_recruits, releases_in
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import Management, as_management
from shigen.type1._rule.projection import Projection
from shigen.type1._rule.schedule import KnownRecruits, Schedule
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
    recruitment = chosen_recruitment(recruitment, resample=False)
    truth = Schedule(
        model, plan, n_years, first_rule_year, replicates, seed, recruitment, recruits, catches
    )
    inner_replicates = check.integer("inner_replicates", inner_replicates, at_least=0, at_most=1e4)
    believed = truth.setup
    if assumed is not None:
        curve = instance_of("assumed", assumed, StockRecruit, RecruitmentFit)
        believed = with_curve(believed, curve)
    check.one_of("interim", interim, ("f", "catch"))
    assessor = None if reassess is None else Assessor(reassess, truth)
    manager = _Manager(plan, truth, believed, inner_replicates, interim, assessor)
    truth.plan = manager.decide

    def fishing(now: Year) -> Floats:
        multiplier = truth(now) * np.ones_like(now.recruits)
        manager.record(now, multiplier)
        if progress:
            progress(now.year - truth.calendar[0] + 1, len(truth.calendar))
        return multiplier

    paths = simulate(truth.model_in, truth.stock, len(truth.calendar), truth.recruits_of, fishing)
    manager.forecast_ssb.flags.writeable = False
    outcome = truth.outcome(paths, *(assessor.notes() if assessor else [_no_error_note()]))
    return ClosedLoop(**outcome, fishing=rule, model=model, forecast_ssb=manager.forecast_ssb)


def _no_error_note() -> str:
    return Note(
        "no_assessment_error",
        "The manager knows the true stock of two years before. Errors in the assessment would add "
        "to the risks.",
    )


class _Record(NamedTuple):
    """What was true of one year: the stock at its start, (parents' SSB, recruits), and its F."""

    stock: Stock
    pair: tuple[Floats, Floats]
    multiplier: Floats


class _Manager:
    """Sets each year's catch from what is known of the stock two years before."""

    def __init__(
        self,
        plan: Management,
        truth: Schedule,
        believed: Setup,
        inner_replicates: int,
        interim: str,
        assessor: Assessor | None,
    ) -> None:
        self.plan, self.truth, self.interim, self.assessor = plan, truth, interim, assessor
        self.inner_replicates = max(inner_replicates, 1)
        self.curve = believed.stock_recruit
        if inner_replicates == 0:
            self.curve = replace(self.curve, sd=0.0)
        self.first_residual = believed.last_residual
        self.recruitment: Recruitment = Lognormal()
        for releases in releases_in(truth.recruitment):
            self.recruitment = replace(releases, wild=self.recruitment)
        self.rng = np.random.default_rng([truth.seed, 2])
        self.past: dict[int, _Record] = {}
        self.forecast_ssb = np.full((len(truth.calendar), truth.replicates), np.nan)

    def decide(self, now: Year) -> Floats:
        """Assess the stock, forecast the ABC, and find the F that takes it from the true stock."""
        view = self.assessor.view(now.year - 2) if self.assessor else self._true_view(now.year - 2)
        abc, ssb = self._forecast(view, now)
        if view.failed is not None:
            abc, ssb[view.failed] = np.where(view.failed, now.last_catch, abc), np.nan
        self.forecast_ssb[now.year - self.truth.calendar[0]] = ssb
        return self.plan._multiplier_for(now, self.plan._agreed(now, abc))

    def record(self, now: Year, multiplier: Floats) -> None:
        """Keep what later years will know of this one."""
        stock, recruits = self.truth.stock.copy(), now._recruits_at(multiplier)
        parents = stock.parents[0] if stock.parents else now.ssb
        if now._offspring:
            parents = now.model.rule_ssb(now.state, recruits, multiplier)
        self.past[now.year] = _Record(stock, (parents, recruits), multiplier)
        self.past.pop(now.year - 2, None)
        if self.assessor:
            self.assessor.observe(now, multiplier)

    def _true_view(self, year: int) -> View:
        """The survivors of `year`, or the first projected year's stock if that is later."""
        stock = self.past[year + 1].stock if year + 1 in self.past else self.truth.stock
        return View(stock, self.past[year].pair if year in self.past else None)

    def _last_residual(self, view: View) -> Floats:
        if view.last_pair is None:
            return np.full(self.truth.replicates, self.first_residual)
        ssb, recruits = view.last_pair
        wild = recruits - hatchery_recruits(self.recruitment, view.stock.year - 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            residual = np.log(wild / self.curve(np.nan_to_num(ssb)))
        return np.where(np.isfinite(residual), residual, 0.0)

    def _forecast(self, view: View, now: Year) -> tuple[Floats, Floats]:
        """The mean catch under the rule and the mean SSB, for each true replicate."""
        catch, ssb = np.empty((2, self.truth.replicates))
        residual, n_years = self._last_residual(view), now.year - view.stock.year + 1
        known = {year: (mean, 0.0) for year, (mean, _) in self.truth.setup.known_recruits.items()}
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
                self.truth.setup,
                first_year=view.stock.year,
                stock_recruit=self.curve,
                known_recruits=known,
                last_residual=cast(float, residual[at]),  # one for each replicate
            )
            seed = int(self.rng.integers(2**31))
            recruits_of = draw(setup, self.recruitment, n_years, len(at), seed)
            stock = view.stock.copy(at)
            paths = simulate(self.truth.model_in, stock, n_years, recruits_of, fishing)
            catch[outer] = paths.catch[-1].reshape(len(outer), -1).mean(axis=1)
            ssb[outer] = paths.ssb[-1].reshape(len(outer), -1).mean(axis=1)
        return catch, ssb
