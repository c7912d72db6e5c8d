"""The bootstrap of a tuned VPA: what other indices, just as noisy, would have given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import heading, tr
from shigen._notes import Caution, Note, Text
from shigen._quantiles import quantiles
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import Assessment
from shigen.assessment._internal import QUANTITIES, RECENT_YEARS, assess, series, totals
from shigen.tuning._equations import cohorts
from shigen.tuning._fit import TunedVpa, objective_of
from shigen.tuning._newton import Optimum, best_of_many_starts, descend
from shigen.tuning._objective import Objective
from shigen.tuning._warnings import has_run_away

MOST_REPLICATES = 20_000
HIGHEST_CORRECTED_F = 3.0  # it leaves 1 fish in 20, so a higher one would hardly lower the numbers
SELECTIVITY_YEARS = 10  # whose changes in selectivity stand for the last year's


@dataclass(frozen=True, repr=False, eq=False)
class TunedBootstrap(Result):
    """What `bootstrap` returns.

    Attributes
    ----------
    fit
        The analysis that was repeated.
    numbers, fishing_mortality
        The refits as they came, by age, year and replicate.
    sd
        The sd of each index's new errors, if they are normal.
    failed, runaway
        How many refits did not settle, and are left out; and in how many of the others F ran to
        zero or infinity. Those are kept, since leaving them out would narrow the intervals.
    notes
        What to know about the intervals.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> result = bootstrap(tune(stock.data, stock.indices), replicates=20)
    >>> result.numbers.shape, result.failed
    ((7, 34, 20), 0)
    """

    fit: TunedVpa
    numbers: Floats
    fishing_mortality: Floats
    sd: "pd.Series[float]"
    failed: int
    runaway: int
    notes: tuple[str, ...]
    _shares: Floats | None = None  # u*, if the refits were made again with other selectivities

    @property
    def replicates(self) -> int:
        """How many refits are kept."""
        return int(self.numbers.shape[-1])

    def assessment(self, replicate: int, *, corrected: bool = False) -> Assessment:
        """The history in one refit, counted from 0; or the `corrected` one that `interval` uses."""
        k = _checks.integer("replicate", replicate, at_least=0, below=self.replicates)
        n, f = self._corrected if corrected else (self.numbers, self.fishing_mortality)
        return assess(self.fit.data, n[..., k], f[..., k])

    def interval(self, quantity: str, coverage: float = 0.8) -> pd.DataFrame:
        """By year, the fit's ``estimate``, and the ``lower`` and ``upper`` ends of its interval.

        A refit is to the fit as the fit is to the truth. So where a refit has too many fish of an
        age in the last year, N* for the fit's N, the truth may well have too few::

            corrected N = N·(N / N*)

        Each such last year is worked back to a whole history, and the interval is the middle
        `coverage` of these. If the analysis is biased, its estimate may lie outside. An age whose F
        ran away takes its selectivity from the three years before.

        `quantity` is ``"ssb"``, ``"biomass"``, ``"numbers"``, ``"recruits"`` or
        ``"fishing_mortality"``, which is the mean over the ages.
        """
        values = totals(self.fit.data, *self._corrected, quantity)
        lower, upper = quantiles(values.T, _checks.tails(coverage))
        columns = {
            "estimate": series(self.fit.assessment, quantity),
            "lower": lower,
            "upper": upper,
        }
        return pd.DataFrame(columns, pd.Index(self.fit.data.years, name="year"))

    def to_frame(self) -> pd.DataFrame:
        """The last year of each refit, as it came."""
        n, f = self.numbers, self.fishing_mortality
        columns = {name: totals(self.fit.data, n, f, name)[-1] for name in QUANTITIES}
        return pd.DataFrame(columns).rename_axis("replicate")

    @cached_property
    def _corrected(self) -> tuple[Floats, Floats]:
        """N is the catch over the share u = 1 − exp(−F), so the corrected u is u·(u / u*)."""
        own_f, refit_f = (
            self.fit.assessment.fishing_mortality[:, -1:],
            self.fishing_mortality[:, -1],
        )
        u, refit_u = _share(own_f), _share(refit_f) if self._shares is None else self._shares
        with np.errstate(divide="ignore"):
            f = -np.log1p(-np.minimum(u * u / refit_u, 1))
        f = np.minimum(f, np.maximum(own_f, HIGHEST_CORRECTED_F))
        if self.fit.runaway:
            f = _without_runaways(self.fit, f, refit_f)
        n, f = cohorts(f[:, None], objective_of(self.fit).batch(self.fit.data.years[0]))
        return n[:, :, 0], f[:, :, 0]

    def _summary(self) -> Summary:
        title = tr(
            "80% intervals for {year}, from {count:,} bootstrap refits",
            year=self.fit.data.years[-1],
            count=self.replicates,
        )
        rows = {heading(name): self.interval(name).iloc[-1] for name in QUANTITIES}
        table = pd.DataFrame(rows).T.rename_axis("quantity")
        return Summary(title, table=table, notes=self.notes, estimates=True)


def bootstrap(
    fit: TunedVpa,
    *,
    replicates: int = 1000,
    method: Literal["parametric", "residual"] | None = None,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
    residuals: Literal["normal", "resample"] | None = None,
) -> TunedBootstrap:
    """Refit to new indices, ln I = fitted value + a new error, in the years that have a value.

    Each refit estimates p, q, σ and any b again. The catches, M, λ and a two-step selectivity stay
    as they are, as in frasyr. `TunedBootstrap.interval` says how the refits give an interval.

    A method that assumes the last year's selectivity can be wrong about that too. So for the
    intervals each refit is made once more, with that year's catch at age off by as much as the
    selectivity of a recent year was off from that of the three before it.

    Parameters
    ----------
    fit
        The analysis.
    replicates, seed
        The number of refits, and the seed of their errors.
    method
        ``"parametric"``, the default, draws an index's errors from a normal with the variance
        Sₖ/(nₖ − the number of p). ``"residual"`` draws from its own residuals.
    progress
        Called with (refits done, refits in all).
    residuals
        Another name for `method`, with the values ``"normal"`` and ``"resample"``.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> result = bootstrap(tune(stock.data, stock.indices), replicates=200)
    >>> result.interval("ssb").loc[2023].round(-3).tolist()
    [35000.0, 31000.0, 40000.0]
    """
    objective = objective_of(fit)
    replicates = _checks.integer("replicates", replicates, at_least=2, at_most=MOST_REPLICATES)
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))
    sd = _sd_of_indices(fit, objective.size)
    log_indices = _new_indices(fit, sd, _resamples(method, residuals), replicates, random)
    objective = replace(objective, log_indices=log_indices)

    optimum = _refitted(fit, objective, progress)
    kept, failed = np.flatnonzero(optimum.converged), int((~optimum.converged).sum())
    if len(kept) < 2:
        raise InputError(tr("No bootstrap refit settled. Mend what the fit warns of first."))
    runaway = int(has_run_away(optimum.log_p[:, kept]).sum())
    n, f = objective.history(optimum.log_p[:, kept])

    shares = None
    if fit.settings.method != "all_ages":
        errors = _selectivity_errors(fit.assessment, len(kept), random)
        catch = np.repeat(objective.catch, len(kept), axis=-1)
        catch[:, -1] *= errors
        objective = replace(objective.only(kept), catch=catch)
        again = objective.history(_refitted(fit, objective).log_p)[1][:, -1]
        shares = np.where(np.isfinite(again), _share(again) / errors, _share(f[:, -1]))

    ssb = totals(fit.data, n, f, "ssb")[-1]
    notes = (*_bias_notes(fit, ssb), *_notes(replicates, failed, runaway))
    return TunedBootstrap(fit, n, f, sd, failed, runaway, notes, shares)


def _share(f: Floats) -> Floats:
    return np.asarray(-np.expm1(-f))


def _without_runaways(fit: TunedVpa, f: Floats, refit_f: Floats) -> Floats:
    """An F that ran away is no estimate. It gets its recent selectivity, and that one's error.

    If every age ran away, the refits' own F is all there is.
    """
    lost = np.isin(fit.data.ages, list(fit.runaway))[:, None]
    recent = fit.assessment.fishing_mortality[:, :-1][:, -RECENT_YEARS:].mean(axis=1, keepdims=True)
    if not (sound := (recent * ~lost).sum()):
        return refit_f
    errors = _selectivity_errors(fit.assessment, f.shape[1], np.random.default_rng(0))
    return np.where(lost, recent * errors * (f * ~lost).sum(axis=0) / sound, f)


def _resamples(method: str | None, residuals: str | None) -> bool:
    if residuals is None:
        method = "parametric" if method is None else method
        return _checks.one_of("method", method, ("parametric", "residual")) == "residual"
    if method is not None:
        raise InputError(tr("residuals is another name for method, so give only one of them."))
    return _checks.one_of("residuals", residuals, ("normal", "resample")) == "resample"


def _sd_of_indices(fit: TunedVpa, estimated: int) -> "pd.Series[float]":
    squares = (fit.to_frame()["residual"] ** 2).groupby("index_name", sort=False).sum()
    spare = fit.index_table["n"] - estimated
    return ((squares / spare.where(spare > 0)) ** 0.5).rename_axis(None)


def _new_indices(
    fit: TunedVpa,
    sd: "pd.Series[float]",
    resample: bool,
    replicates: int,
    random: np.random.Generator,
) -> list[Floats]:
    """For each index, ln I by year and replicate."""
    log_indices, fitted = [], fit.to_frame()
    for name in sd.index:
        r, predicted = fitted.loc[name][["residual", "predicted"]].to_numpy().T
        if resample:
            errors = random.choice(r, (len(r), replicates))
        elif np.isfinite(sd[name]):
            errors = random.normal(0, sd[name], (len(r), replicates))
        else:
            raise InputError(
                tr(
                    "{name} has {count} values, too few to give an sd beside {size} estimated F. "
                    'Choose residuals="resample", or leave it out.',
                    name=name,
                    count=len(r),
                    size=objective_of(fit).size,
                )
            )
        log_indices.append(np.log(predicted)[:, None] + errors)
    return log_indices


def _refitted(
    fit: TunedVpa, objective: Objective, progress: Callable[[int, int], None] | None = None
) -> Optimum:
    ridge = fit.settings.ridge
    if fit.runaway or (ridge is not None and ridge.penalty == "selectivity_change"):
        return best_of_many_starts(objective, 3, progress)  # the fit is no sure place to start
    return descend(objective, np.repeat(fit._optimum.log_p, objective.runs, axis=1), progress)


def _selectivity_errors(stock: Assessment, replicates: int, random: np.random.Generator) -> Floats:
    """By age and replicate: factors like a recent year's change in selectivity, either way."""
    f = pd.DataFrame(stock.fishing_mortality[:, :-1].T)
    log_f = pd.DataFrame(np.log(f.where(f > 0)))
    change = (log_f - log_f.rolling(RECENT_YEARS, 1).mean().shift())[1:].tail(SELECTIVITY_YEARS)
    change = change.sub(change.median(axis=1), axis=0).fillna(0)  # less what all the ages share
    if change.empty:
        return np.ones((len(stock.ages), replicates))
    return np.asarray(np.exp(random.choice(np.vstack([change, -change]), replicates)).T)


def _bias_notes(fit: TunedVpa, ssb: Floats) -> list[str]:
    """From the refits' last SSB: whether they lie to one side of the fit's, and beyond chance."""
    ratio, ridge = ssb / fit.assessment.ssb[-1], fit.settings.ridge
    bias, lean = float(np.median(ratio)) - 1, abs((ratio > 1).mean() - 0.5)
    penalised = ridge is not None and ridge.strength > 0
    if abs(bias) > 0.02 and lean > max(0.25, 1.5 / np.sqrt(len(ssb))):
        return [
            Caution(
                "bootstrap_biased",
                "The last SSB is probably {side}: on a known stock like this one, {cause} "
                "puts it about {percent:.0f}% {side}. The intervals are corrected for this. "
                "The estimates and the ABC are not, and may lie outside them.",
                side=Text("too high") if bias > 0 else Text("too low"),
                cause=Text("the analysis with its ridge") if penalised else Text("the analysis"),
                percent=100 * abs(bias),
            )
        ]
    if not penalised:
        return []
    return [
        Note(
            "bootstrap_penalised",
            "The ridge penalty holds every refit, so the intervals are narrower than the indices "
            "alone allow.",
        )
    ]


def _notes(replicates: int, failed: int, runaway: int) -> list[str]:
    notes: list[str] = [
        Note(
            "bootstrap_scope",
            "The bootstrap takes the catches, M, weights and maturity as exact, and the model as "
            "right. The true uncertainty is wider.",
        )
    ]
    if failed:
        notes.append(
            Caution(
                "bootstrap_failed",
                "{count:,} of {replicates:,} bootstrap refits did not settle, and are left out.",
                count=failed,
                replicates=replicates,
            )
        )
    if runaway:
        notes.append(
            Caution(
                "bootstrap_runaway",
                "F runs to zero or infinity in {count:,} of {replicates:,} bootstrap refits. They "
                "are kept in the intervals.",
                count=runaway,
                replicates=replicates,
            )
        )
    return notes
