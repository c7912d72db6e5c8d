"""Intervals for a stock's status and its ABC that include the assessment's own error."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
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
        """By corrected replicate: the last SSB, the target, MSY, SSB/SBmsy, F/Fmsy and the ABC."""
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

    Each replicate starts from a history that is corrected as in `TunedBootstrap.interval`. The
    curve is fitted to it, the recruits are drawn anew about that curve, and it is fitted again, so
    that the curve's own error counts too. That curve gives the reference points, the rule and the
    ABC. `Projection.abc_interval`, by contrast, holds only the luck of future recruitment.

    The intervals are for the true stock, and so allow for three things that the estimate does not:

    - Good and poor years come in runs, even if the fit ignores that.
    - A curve fitted to log recruits is their median, which a projection takes for their mean.
    - If a hockey stick breaks at the lowest SSB, any lower break fits as well.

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

    rows, errors, factors = {}, [], []
    for replicate in range(count):
        stock = refits.assessment(replicate, corrected=True)
        try:
            pairs = stock.stock_recruit_pairs()
            if fit is not None:
                pairs, factor = _redrawn(pairs, fit, random)
                factors.append(factor)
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
    notes = (*refits.notes, *_notes(count, errors, factors))
    return AdviceIntervals(int(stock.years[-1]), future.abc_year, len(errors), notes, table)


def _usual_advice(
    fit: Fit, stock: Assessment, pairs: pd.DataFrame, seed: int
) -> tuple[MsyPoints, Projection]:
    model = AgeModel(stock, fit(pairs))
    points = rough_msy(model, replicates=FUTURES, seed=seed)
    return points, project(model, points.rule(), n_years=2, replicates=FUTURES, seed=seed)


def _redrawn(
    pairs: pd.DataFrame, fit: Fit, random: np.random.Generator
) -> tuple[pd.DataFrame, float]:
    """Other pairs, whose fit is a curve that the mean recruits may follow; and mean over median."""
    curve = fit(pairs)
    _checks.instance_of("fit(pairs)", curve, RecruitmentFit, RegimeFit)
    if not np.isin(curve.years, pairs["year"]).all():
        raise InputError(tr('fit must pass on the years, as years=pairs["year"].'))
    if isinstance(curve, RecruitmentFit):
        n, regime = len(curve.years), np.zeros(len(curve.years))
        d = new_residuals(_with_runs(curve), random, 1)[0] * np.sqrt(n / max(n - 3, 1))
    else:
        d, regime = new_residuals(curve, random, 1)[0], curve.to_frame()["regime"].to_numpy()
    to_mean = np.exp(pd.Series(d).groupby(regime).transform("var", ddof=0).to_numpy() / 2)
    new = pd.Series(curve.recruits * np.exp(d - curve.residuals) * to_mean, curve.years)
    pairs = pairs.assign(recruits=pairs["year"].map(new).fillna(pairs["recruits"]))

    if curve.curve == "hockey_stick" and getattr(fit(pairs), "boundary", None) == "lowest_ssb":
        pairs["ssb"] *= 1 - random.uniform()  # the same level line, with its break anywhere below
    return pairs, float(to_mean[-1])


def _with_runs(fit: RecruitmentFit) -> RecruitmentFit:
    """With its residuals' autocorrelation, which n fitted years understate by about (2 + 4ρ)/n."""
    d = fit.residuals - fit.residuals.mean()
    rho = d[1:] @ d[:-1] / (d @ d or 1)
    rho = float(np.clip(rho + (2 + 4 * rho) / len(d), -0.9, 0.9))
    return replace(
        fit, stock_recruit=replace(fit.stock_recruit, rho=rho), autocorrelation="two_step"
    )


def status_and_abc(
    points: MsyPoints | None, future: Projection, stock: Assessment
) -> dict[str, float]:
    """The last year's status against the points of the projected rule, and the ABC."""
    rule, year = future.rule, int(stock.years[-1])
    if rule is None:
        raise InputError(tr("advise must project a harvest control rule."))
    target_spr = future.model.percent_spr(np.array([rule.f_msy_multiplier]))[0]
    with warnings.catch_warnings(action="ignore"):  # that a %SPR below 1 may be meant as a share
        last = fishing_by_year(stock.life_history(year), {year: stock.mean_f(year)}, target_spr)
    return {
        "ssb": stock.ssb[-1],
        "ssb_target": rule.ssb_target,
        "msy": np.nan if points is None else points.msy,
        "ssb_ratio": stock.ssb[-1] / rule.ssb_target,
        "f_ratio": last.to_frame()["f_ratio"].iloc[0],
        "abc": future.abc,
    }


def _notes(count: int, errors: list[InputError], factors: list[float]) -> list[str]:
    notes: list[str] = []
    if factors:
        notes += [
            Note(
                "curve_kind_assumed",
                "The intervals hold the error in the curve's parameters, but not in the choice of "
                "curve.",
            ),
            Note(
                "curve_is_median",
                "Mean recruitment is about {percent:.0f}% above the fitted curve. The estimates "
                "leave that out, as frasyr does, so MSY is on the low side. The intervals allow "
                "for it.",
                percent=100 * (np.median(factors) - 1),
            ),
        ]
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
