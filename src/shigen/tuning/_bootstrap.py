"""The bootstrap of a tuned VPA: what other indices, just as noisy, would have given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import heading, tr
from shigen._notes import Caution, Note
from shigen._quantiles import quantiles
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import Assessment
from shigen.assessment._internal import QUANTITIES, assess, series, totals
from shigen.tuning._fit import TunedVpa, objective_of
from shigen.tuning._newton import best_of_many_starts, descend
from shigen.tuning._settings import Ridge
from shigen.tuning._warnings import has_run_away

MOST_REPLICATES = 20_000


@dataclass(frozen=True, repr=False, eq=False)
class TunedBootstrap(Result):
    """What `bootstrap` returns.

    Attributes
    ----------
    fit
        The analysis that was repeated.
    numbers, fishing_mortality
        By age, year and replicate.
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

    @property
    def replicates(self) -> int:
        """How many refits are kept."""
        return int(self.numbers.shape[-1])

    def assessment(self, replicate: int) -> Assessment:
        """The stock's history in one replicate, counted from 0."""
        k = _checks.integer("replicate", replicate, at_least=0, below=self.replicates)
        return assess(self.fit.data, self.numbers[..., k], self.fishing_mortality[..., k])

    def interval(self, quantity: str, coverage: float = 0.8) -> pd.DataFrame:
        """By year, the fit's ``estimate`` and the ``lower`` and ``upper`` ends of the replicates.

        `quantity` is ``"ssb"``, ``"biomass"``, ``"numbers"``, ``"recruits"`` or
        ``"fishing_mortality"``, which is the mean over the ages.
        """
        values = totals(self.fit.data, self.numbers, self.fishing_mortality, quantity)
        lower, upper = quantiles(values.T, _checks.tails(coverage))
        columns = {
            "estimate": series(self.fit.assessment, quantity),
            "lower": lower,
            "upper": upper,
        }
        return pd.DataFrame(columns, pd.Index(self.fit.data.years, name="year"))

    def to_frame(self) -> pd.DataFrame:
        """The last year of each replicate."""
        n, f = self.numbers, self.fishing_mortality
        columns = {name: totals(self.fit.data, n, f, name)[-1] for name in QUANTITIES}
        return pd.DataFrame(columns).rename_axis("replicate")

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
    residuals: Literal["normal", "resample"] = "normal",
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> TunedBootstrap:
    """Refit to new indices, ln I = fitted value + a new error, in the years that have a value.

    Each refit estimates p, q, σ and any b again. The catches, M, λ and a two-step selectivity stay
    as they are, so the intervals hold none of their error.

    Parameters
    ----------
    fit
        The analysis.
    replicates, seed
        The number of refits, and the seed of their errors.
    residuals
        ``"normal"`` draws an index's errors with the variance Sₖ/(nₖ − the number of p).
        ``"resample"`` draws from its own residuals.
    progress
        Called with (refits done, refits in all).

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> result = bootstrap(tune(stock.data, stock.indices), replicates=200)
    >>> result.interval("ssb").loc[2023].round(-3).tolist()
    [35000.0, 32000.0, 40000.0]
    """
    objective, fitted = objective_of(fit), fit.to_frame()
    replicates = _checks.integer("replicates", replicates, at_least=2, at_most=MOST_REPLICATES)
    _checks.one_of("residuals", residuals, ("normal", "resample"))
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))

    log_indices, sd = [], {}
    for index in fit.indices:
        r, predicted = fitted.loc[index.name][["residual", "predicted"]].to_numpy().T
        spare = len(r) - objective.size
        sd[index.name] = np.sqrt(r @ r / spare) if spare > 0 else np.nan
        if residuals == "resample":
            errors = random.choice(r, (len(r), replicates))
        elif spare > 0:
            errors = random.normal(0, sd[index.name], (len(r), replicates))
        else:
            raise InputError(
                tr(
                    "{name} has {count} values, too few to give an sd beside {size} estimated F. "
                    'Choose residuals="resample", or leave it out.',
                    name=index.name,
                    count=len(r),
                    size=objective.size,
                )
            )
        log_indices.append(np.log(predicted)[:, None] + errors)

    objective = replace(objective, log_indices=log_indices)
    ridge = fit.settings.ridge
    if fit.runaway or (ridge is not None and ridge.penalty == "selectivity_change"):
        optimum = best_of_many_starts(objective, 3, progress)  # the fit is no sure place to start
    else:
        optimum = descend(objective, np.repeat(fit._optimum.log_p, replicates, axis=1), progress)
    log_p, failed = optimum.log_p[:, optimum.converged], int((~optimum.converged).sum())
    if replicates - failed < 2:
        raise InputError(tr("No bootstrap refit settled. Mend what the fit warns of first."))
    runaway = int(has_run_away(log_p).sum())
    n, f = objective.history(log_p)
    above = float((totals(fit.data, n, f, "ssb")[-1] > fit.assessment.ssb[-1]).mean())
    notes = (*_bias_notes(above, ridge), *_notes(replicates, failed, runaway))
    return TunedBootstrap(fit, n, f, pd.Series(sd), failed, runaway, notes)


def _bias_notes(above: float, ridge: Ridge | None) -> list[str]:
    """`above` is the share of the refits whose last SSB is above the fit's."""
    if ridge is None or not ridge.strength:
        return []
    if 0.25 <= above <= 0.75:
        return [
            Note(
                "bootstrap_penalised",
                "The ridge penalty holds every refit, so the intervals are narrower than the "
                "indices alone allow.",
            )
        ]
    return [
        Caution(
            "bootstrap_biased",
            "The last SSB is above the estimate in {share:.0f}% of the bootstrap refits, as the "
            "ridge penalty pulls each of them once more. So the intervals lie to one side, and if "
            "anything the truth lies to the other. Trust their width more than their ends.",
            share=100 * above,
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
