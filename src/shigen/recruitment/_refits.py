"""How far a fit moves when its data change: the jackknife and the bootstrap."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, overload

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import heading, tr
from shigen._notes import Note
from shigen._quantiles import quantiles
from shigen._result import Result, ends_of
from shigen._summary import Summary
from shigen.recruitment._best_b import Axis
from shigen.recruitment._curves import StockRecruit, chosen_coverage, unfished
from shigen.recruitment._estimate import Estimates, estimate
from shigen.recruitment._fit import RecruitmentFit, check_fit, fit_name, innovations
from shigen.recruitment._likelihood import Errors, scale
from shigen.recruitment._regime_fit import RegimeFit

BATCH_CELLS = 400_000  # series × years², which keeps the search's tables to a few megabytes


@dataclass(frozen=True, repr=False, eq=False)
class _Refits(Result):
    fit: RecruitmentFit
    _table: pd.DataFrame  # a, b, sd, rho and boundary, with a and b finite at every boundary

    @cached_property
    def curves(self) -> tuple[StockRecruit, ...]:
        """The curve of each refit."""
        rows = self._table[["a", "b", "sd", "rho"]].to_numpy()
        return tuple(StockRecruit(self.fit.curve, *row) for row in rows)

    @property
    def notes(self) -> tuple[str, ...]:
        """How many refits lie at a boundary, or lack a steepness."""
        table, notes = self.to_frame(), []
        if count := table["boundary"].count():
            text = Note(
                "refits_at_boundary",
                "Refits at a boundary: {count} of {total}.",
                count=count,
                total=len(table),
            )
            notes.append(text)
        if count := table["steepness"].isna().sum() if "steepness" in table else 0:
            notes.append(
                Note(
                    "refits_without_steepness",
                    "Refits with no steepness, left out of its row: {count}.",
                    count=count,
                )
            )
        return tuple(notes)

    def to_frame(self) -> pd.DataFrame:
        """One row for each refit. SB₀ is 0 or infinite, and steepness NaN, where there is none."""
        a, b = self._table["a"], self._table["b"]
        table = self._table.assign(**unfished(self.fit.curve, a, b, self.fit.unfished_spr))
        table.loc[table["boundary"] == "b_infinite", ["a", "b"]] = np.inf
        return table[[*table.columns.drop("boundary"), "boundary"]]

    def _quantiles(self, **shares: float) -> pd.DataFrame:
        """Each parameter's estimate and quantiles."""
        fit = self.fit
        estimates = {"a": fit.a, "b": fit.b, "sd": fit.sd}
        if fit.autocorrelation != "none":
            estimates["rho"] = fit.rho
        a, b = fit.stock_recruit.a, fit.stock_recruit.b
        for name, value in unfished(fit.curve, a, b, fit.unfished_spr).items():
            estimates[name] = float(value)
        refits = self.to_frame()
        rows = [
            [value, *quantiles(refits[name], list(shares.values()))]
            for name, value in estimates.items()
        ]
        index = pd.Index(list(estimates), name="quantity")
        return pd.DataFrame(rows, index, columns=["estimate", *shares])


@dataclass(frozen=True, repr=False, eq=False)
class Jackknife(_Refits):
    """The `fit`, and its refits without each year in turn: see `curves` and `to_frame()`.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> len(jackknife(fit).curves)
    6
    """

    def _summary(self) -> Summary:
        table = self._quantiles(lowest=0, highest=1).rename(index=heading)
        return Summary(
            tr("Jackknife: {fit}", fit=fit_name(self.fit)), (), table, self.notes, 3, estimates=True
        )


@dataclass(frozen=True, repr=False, eq=False)
class Bootstrap(_Refits):
    """The `fit`, and its refits to made-up recruits: see `interval`, `curves` and `to_frame()`.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> bootstrap(fit, replicates=200).to_frame().shape
    (200, 5)
    """

    method: Literal["residual", "parametric"]

    @overload
    def interval(self, level: float = ...) -> Any: ...

    @overload
    def interval(
        self,
        quantity: str | float | None = ...,
        coverage: float | None = ...,
        *,
        level: float | None = ...,
    ) -> Any: ...

    def interval(  # type: ignore[misc]
        self,
        quantity: str | float | None = None,
        coverage: float | None = None,
        *,
        level: float | None = None,
    ) -> Any:
        """The central range that holds `coverage` of the refits, by default 0.8.

        For one `quantity`, such as ``"b"``, it is (lower, upper). With none, it is a table of them
        all, with each estimate and median. `level`, or a number alone, also gives the coverage.
        """
        if quantity is not None and not isinstance(quantity, str):
            return self.interval(coverage=chosen_coverage(quantity, level))
        lower, upper = _checks.tails(chosen_coverage(coverage, level))
        table = self._quantiles(median=0.5, lower=lower, upper=upper)
        return table if quantity is None else ends_of(table, quantity)

    def _summary(self) -> Summary:
        residual = self.method == "residual"
        title = tr(
            "{method}, {count} refits, 80% intervals: {fit}",
            method=tr("Residual bootstrap") if residual else tr("Parametric bootstrap"),
            count=len(self._table),
            fit=fit_name(self.fit),
        )
        return Summary(
            title, (), self.interval().rename(index=heading), self.notes, 3, estimates=True
        )


def jackknife(fit: RecruitmentFit) -> Jackknife:
    """Refit without each year in turn, to find the years on which the curve depends.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> jackknife(fit).to_frame()["b"].round(1).tolist()
    [35.0, 33.3, 35.0, 34.4, 35.4, 33.5]
    """
    check_fit(fit)

    def without(year: int) -> Estimates:
        kept = fit.years != year
        axis, log_recruits = Axis(fit.curve, fit.ssb[kept]), np.log(fit.recruits[kept])
        try:
            return estimate(
                axis, log_recruits[None], fit.years[kept], fit.loss, fit.autocorrelation
            )
        except InputError as error:
            raise InputError(
                tr("The refit without {year} failed. {error}", year=year, error=error)
            ) from None

    table = _tabulate(without(year) for year in fit.years)
    return Jackknife(fit, table.set_axis(pd.Index(fit.years, name="year")))


def bootstrap(
    fit: RecruitmentFit,
    *,
    method: Literal["residual", "parametric"] = "residual",
    replicates: int = 1000,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> Bootstrap:
    """Refit to many made-up series, each the fitted curve at the observed SSB times new errors.

    Every refit is as global as the fit itself. If the fit has autocorrelation, the new errors are
    its innovations, centred, and they are run through its AR(1).

    Parameters
    ----------
    method
        ``"residual"`` draws the fit's own residuals with replacement. ``"parametric"`` draws from
        its likelihood: normal for L2, and Laplace for L1.
    replicates, seed
        How many series to make, and the seed of their random numbers.
    progress
        Called with the number of refits done, and their total.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> bootstrap(fit).interval().loc["b", ["lower", "upper"]].round().tolist()
    [33.0, 36.0]
    """
    _checks.one_of("method", method, ("residual", "parametric"))
    replicates = _checks.integer("replicates", replicates, at_least=1, at_most=1e6)
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))
    check_fit(fit)
    residuals = new_residuals(fit, random, replicates, method)
    series = np.log(fit.stock_recruit(fit.ssb)) + residuals

    axis, step, batches = Axis(fit.curve, fit.ssb), BATCH_CELLS // len(fit.years) ** 2 + 1, []
    for start in range(0, replicates, step):
        batch = series[start : start + step]
        batches.append(estimate(axis, batch, fit.years, fit.loss, fit.autocorrelation))
        if progress:
            progress(start + len(batch), replicates)
    return Bootstrap(fit, _tabulate(batches), method)


def new_residuals(
    fit: RecruitmentFit | RegimeFit,
    random: np.random.Generator,
    replicates: int,
    method: Literal["residual", "parametric"] = "residual",
) -> Floats:
    """Log residuals by replicate and year, as `bootstrap` draws them. A regime draws its own."""
    if isinstance(fit, RegimeFit):
        regime = np.array([str(fit.regimes.key_in(year)) for year in fit.recruitment_years])
        by_year = [random.choice(fit.residuals[regime == own], replicates) for own in regime]
        return np.column_stack(by_year)
    shocks, size = innovations(fit), (replicates, len(fit.years))
    if method == "residual":
        draws = random.choice(shocks - (fit.autocorrelation != "none") * shocks.mean(), size)
    else:
        draw = random.normal if fit.loss == "L2" else random.laplace
        draws = draw(0, scale(shocks, fit.loss), size)
    return Errors.of(fit.rho, fit.years).residuals(draws)


def _tabulate(batches: Iterable[Estimates]) -> pd.DataFrame:
    columns = (
        {"a": one.a, "b": one.b, "sd": one.sd, "rho": one.rho, "boundary": one.boundaries}
        for one in batches
    )
    return pd.concat(map(pd.DataFrame, columns), ignore_index=True)
