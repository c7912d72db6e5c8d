"""Intervals for a stock's status and its ABC that include the assessment's own error."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import heading, tr
from shigen._notes import Caution, Note
from shigen._quantiles import quantiles
from shigen._result import Result, ends_of
from shigen._summary import Summary
from shigen.assessment import Assessment
from shigen.per_recruit import fishing_by_year
from shigen.recruitment import RecruitmentFit, RegimeFit, fit_curve
from shigen.recruitment._internal import new_residuals
from shigen.tuning import TunedBootstrap
from shigen.type1._population.age_model import AgeModel
from shigen.type1._reference_points.find import MsyPoints, rough_msy
from shigen.type1._rule.project import project
from shigen.type1._rule.projection import Projection

Fit: TypeAlias = Callable[[pd.DataFrame], RecruitmentFit | RegimeFit]
Advise: TypeAlias = Callable[[Assessment, pd.DataFrame, int], tuple[MsyPoints | None, Projection]]
FUTURES = 200  # in each replicate. Their Monte Carlo error is small beside the assessment's.


@dataclass(frozen=True, repr=False, eq=False)
class AdviceIntervals(Result):
    """What `advice_intervals` returns.

    Attributes
    ----------
    last_year, abc_year
        The year of the status, and that of the ABC.
    failed
        How many replicates gave no advice, as when a refitted curve has no MSY. They are left out.
    notes
        What the intervals hold, and what they leave out.

    Examples
    --------
    >>> from shigen import simulated, tuning
    >>> stock = simulated.surveyed_stock()
    >>> refits = tuning.bootstrap(tuning.tune(stock.data, stock.indices), replicates=5)
    >>> list(advice_intervals(refits).to_frame())
    ['ssb', 'ssb_target', 'msy', 'ssb_ratio', 'f_ratio', 'abc']
    """

    last_year: int
    abc_year: int
    failed: int
    notes: tuple[str, ...]
    _replicates: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """By replicate: the last SSB, the target, MSY, SSB/SBmsy, F/Fmsy and the ABC."""
        return self._replicates.copy()

    def interval(self, quantity: str | None = None, coverage: float = 0.8) -> Any:
        """(lower, upper) for one column of `to_frame`; or a table of them all, with medians."""
        ends = quantiles(self._replicates, [0.5, *_checks.tails(coverage)])
        names = self._replicates.columns.rename("quantity")
        table = pd.DataFrame(ends.T, names, ["median", "lower", "upper"])
        return table if quantity is None else ends_of(table, quantity)

    @property
    def probability_below_target(self) -> float:
        """The share of the replicates whose last SSB is below their own target."""
        return float((self._replicates["ssb_ratio"] < 1).mean())

    @property
    def probability_above_f_msy(self) -> float:
        """The share of the replicates whose last F is above their own Fmsy."""
        return float((self._replicates["f_ratio"] > 1).mean())

    def _summary(self) -> Summary:
        title = tr(
            "80% intervals with the assessment's error: status in {year}, and the ABC for {then}",
            year=self.last_year,
            then=self.abc_year,
        )
        rows = [
            (tr("Replicates"), f"{len(self._replicates):,}"),
            (tr("Share with SSB below the target"), f"{self.probability_below_target:.0%}"),
            (tr("Share with F above Fmsy"), f"{self.probability_above_f_msy:.0%}"),
        ]
        table = self.interval().dropna(how="all").rename(index=heading)
        return Summary(title, rows, table, self.notes, estimates=True)


def _hockey_stick(pairs: pd.DataFrame) -> RecruitmentFit:
    return fit_curve(pairs["ssb"], pairs["recruits"], years=pairs["year"])


def advice_intervals(
    refits: TunedBootstrap,
    fit: Fit | None = _hockey_stick,
    advise: Advise | None = None,
    *,
    replicates: int = 100,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> AdviceIntervals:
    """Carry each bootstrap refit of an assessment through the curve, MSY and the projection.

    In each replicate the curve is fitted to that refit's history. Its residuals are then resampled
    and it is fitted again, so that the curve's own error counts too. That curve gives the reference
    points, the rule and the ABC. `Projection.abc_interval`, by contrast, holds only the luck of
    future recruitment.

    Parameters
    ----------
    refits
        From `shigen.tuning.bootstrap`.
    fit
        A function that fits the curve to `Assessment.stock_recruit_pairs`. The default fits a
        hockey stick. Give None if `advise` fits no curve.
    advise
        A function of (assessment, pairs, seed) that gives the `MsyPoints`, or None if they are
        agreed, and the `Projection` of the rule. It must fit its curve to these pairs. The default
        uses `fit`, and the defaults of `find_msy` and `MsyPoints.rule`.
    replicates
        How many of the refits to carry through, at most.
    seed, progress
        The seed of the random draws, and a function that is called with (done, total).

    Examples
    --------
    >>> from shigen import simulated, tuning
    >>> stock = simulated.surveyed_stock()
    >>> refits = tuning.bootstrap(tuning.tune(stock.data, stock.indices), replicates=10)
    >>> def ricker(pairs):
    ...     return fit_curve(pairs["ssb"], pairs["recruits"], "ricker", years=pairs["year"])
    >>> advice_intervals(refits, ricker).probability_above_f_msy
    1.0
    """
    _checks.instance_of("refits", refits, TunedBootstrap)
    count = min(_checks.integer("replicates", replicates, at_least=2), refits.replicates)
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))
    if advise is None:
        if fit is None:
            raise InputError(tr("With fit=None, give advise."))
        advise = partial(_usual_advice, fit)

    rows, errors = {}, []
    for replicate in range(count):
        stock = refits.assessment(replicate)
        try:
            pairs = stock.stock_recruit_pairs()
            if fit is not None:
                pairs = _redrawn(pairs, fit(pairs), random)
            points, future = advise(stock, pairs, int(random.integers(2**31)))
        except InputError as error:
            errors.append(error)
        else:
            rows[replicate] = status_and_abc(points, future, stock)
        if progress:
            progress(replicate + 1, count)
    if len(rows) < 2:
        raise InputError(tr("The bootstrap refits give no advice. {error}", error=errors[0]))

    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("replicate")
    notes = (*refits.notes, *_notes(count, errors, has_curve=fit is not None))
    return AdviceIntervals(int(stock.years[-1]), future.abc_year, len(errors), notes, table)


def _usual_advice(
    fit: Fit, stock: Assessment, pairs: pd.DataFrame, seed: int
) -> tuple[MsyPoints, Projection]:
    model = AgeModel(stock, fit(pairs))
    points = rough_msy(model, replicates=FUTURES, seed=seed)
    return points, project(model, points.rule(), n_years=2, replicates=FUTURES, seed=seed)


def _redrawn(
    pairs: pd.DataFrame, fit: RecruitmentFit | RegimeFit, random: np.random.Generator
) -> pd.DataFrame:
    """The pairs, with the fitted years' residuals drawn anew."""
    _checks.instance_of("fit(pairs)", fit, RecruitmentFit, RegimeFit)
    residuals = new_residuals(fit, random, 1)[0]
    new = pd.Series(fit.recruits * np.exp(residuals - fit.residuals), fit.years)
    if not new.index.isin(pairs["year"]).all():
        raise InputError(tr('fit must pass on the years, as years=pairs["year"].'))
    return pairs.assign(recruits=pairs["year"].map(new).fillna(pairs["recruits"]))


def status_and_abc(
    points: MsyPoints | None, future: Projection, stock: Assessment
) -> dict[str, float]:
    """The last year's status against the points of the projected rule, and the ABC."""
    rule, year = future.rule, int(stock.years[-1])
    if rule is None:
        raise InputError(tr("advise must project a harvest control rule."))
    target_spr = future.model.percent_spr(np.array([rule.f_msy_multiplier]))[0]
    last = fishing_by_year(stock.life_history(year), {year: stock.mean_f(year)}, target_spr)
    return {
        "ssb": stock.ssb[-1],
        "ssb_target": rule.ssb_target,
        "msy": np.nan if points is None else points.msy,
        "ssb_ratio": stock.ssb[-1] / rule.ssb_target,
        "f_ratio": last.to_frame()["f_ratio"].iloc[0],
        "abc": future.abc,
    }


def _notes(count: int, errors: list[InputError], *, has_curve: bool) -> list[str]:
    notes: list[str] = []
    if has_curve:
        notes.append(
            Note(
                "curve_kind_assumed",
                "The intervals hold the error in the curve's parameters, but not in the choice of "
                "curve.",
            )
        )
    if errors:
        notes.append(
            Caution(
                "advice_failed",
                "{failed:,} of {count:,} replicates gave no advice and are left out, which narrows "
                "the intervals. The first failed for this reason: {error}",
                failed=len(errors),
                count=count,
                error=errors[0],
            )
        )
    return notes
