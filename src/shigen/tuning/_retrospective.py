"""Retrospective analysis of a tuned VPA, and the choice of a ridge penalty by it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._result import Result
from shigen._summary import Summary, format_runs
from shigen.assessment import CatchAtAge, Retrospective
from shigen.assessment._internal import QUANTITIES, assess, peeled, totals
from shigen.tuning._equations import trial
from shigen.tuning._fit import TunedVpa, objective_of
from shigen.tuning._newton import Optimum, best_of_many_starts
from shigen.tuning._objective import Objective
from shigen.tuning._settings import Ridge
from shigen.tuning._targets import FEWEST_VALUES, target_of
from shigen.tuning._warnings import has_run_away

WITH_NUMBERS = (*QUANTITIES, "numbers")


def retrospective(fit: TunedVpa, *, peels: int = 5, refit_b: bool = False) -> Retrospective:
    """Repeat `fit` without its last 1, 2, … `peels` years, as it would have been run then.

    Mohn's ρ is the mean over the peels of (peel − full)/full in the peel's last year. Above 0, new
    data have revised the estimates down. A peel whose F runs away, or whose search does not settle,
    counts like any other and is named in a warning.

    The terminal years move back, and a derived selectivity is derived again. An index that lacks
    its latest value lacks it in each earlier peel too. Each estimated b is held at the full fit's,
    unless `refit_b`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> round(retrospective(tune(stock.data, stock.indices)).mohns_rho["ssb"], 2)
    -0.08
    """
    full = _checks.instance_of("fit", fit, TunedVpa)
    held = None if refit_b else full.index_table["b"].to_numpy()[:, None]
    stocks, runaway, unsettled, short = [], [], [], set()
    for objective, optimum in _peels(objective_of(full), peels, held, best_of_many_starts):
        year = int(objective.data.years[-1])
        n, f = objective.history(optimum.log_p)
        stocks.append(assess(objective.data, n[..., 0], f[..., 0]))
        runaway += [year] * bool(has_run_away(optimum.log_p)[0])
        unsettled += [year] * (not optimum.converged[0])
        short |= set(full.index_table.index) - {target.index.name for target in objective.targets}
    notes = _peel_notes(runaway, unsettled, sorted(short))
    return Retrospective(full.assessment, tuple(stocks), WITH_NUMBERS, tuple(notes))


def _peels(
    full: Objective, peels: int, held_b: Floats | None, search: Callable[[Objective], Optimum]
) -> list[tuple[Objective, Optimum]]:
    """Each peel's objective and its optimum. `held_b` is by index and run."""
    data, terminal = full.data, full.settings.terminal_years
    indices = [target.index for target in full.targets]
    ahead = any(data.years[-1] + 1 in index.values.index for index in indices)
    latest = int(data.years[-1]) + ahead

    def analyse(then: CatchAtAge, count: int) -> tuple[Objective, Optimum]:
        targets, b = [], []
        for k, index in enumerate(indices):
            up_to_date = all(latest - back in index.values.index for back in range(count))
            values = index.values.loc[: latest - count - (not up_to_date)]
            if len(values) >= FEWEST_VALUES:
                target = target_of(then, replace(index, values=values))
                if len(target.years) >= FEWEST_VALUES:
                    targets.append(target)
                    b.append(full.b[k] if held_b is None else held_b[k])
        settings = replace(
            full.settings, terminal_years=None if terminal is None else terminal - count
        )
        if not targets:
            raise InputError(tr("No index has enough values left. Use fewer peels."))
        peel = Objective.of(then, targets, settings)
        peel = replace(peel, b=b, strength=full.strength, eta=full.eta)
        optimum = search(peel)
        if not np.isfinite(optimum.value).any():
            raise InputError(tr("No F gives a finite fit."))
        return peel, optimum

    return peeled(data, peels, data.years[-2] if terminal is None else terminal[0], analyse)


def _peel_notes(runaway: list[int], unsettled: list[int], short: list[str]) -> list[str]:
    notes: list[str] = []
    if runaway:
        notes.append(
            Caution(
                "peel_runaway",
                "F runs to zero or infinity in the peels that end in {years}. They are counted in "
                "Mohn’s ρ, and may dominate it.",
                years=", ".join(format_runs(runaway)),
            )
        )
    if unsettled:
        notes.append(
            Caution(
                "peel_not_converged",
                "The search did not settle in the peels that end in {years}. They are counted in "
                "Mohn’s ρ.",
                years=", ".join(format_runs(unsettled)),
            )
        )
    if short:
        notes.append(
            Note(
                "peel_lacks_index",
                "Too short for the earliest peels, and left out of them: {names}.",
                names=", ".join(short),
            )
        )
    return notes


@dataclass(frozen=True, repr=False, eq=False)
class RidgeChoice(Result):
    """What `choose_ridge` returns.

    Attributes
    ----------
    ridge, fit
        The chosen penalty, and the analysis with it.
    quantity
        Whose Mohn's ρ was brought nearest to 0.
    notes
        What to know about the choice.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> choice = choose_ridge(tune(stock.data, stock.indices, method="all_ages"), peels=2)
    >>> list(choice.to_frame())
    ['strength', 'mohns_rho', 'ssb', 'runaway_fits']
    """

    ridge: Ridge
    fit: TunedVpa
    quantity: str
    notes: tuple[str, ...]
    _tried: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """For each λ (and η) tried: Mohn's ρ, the last SSB, and how many of its fits ran away."""
        return self._tried.copy()

    def _summary(self) -> Summary:
        least = min(self._tried["mohns_rho"], key=abs)
        rows = [
            ("λ", self.ridge.strength),
            *([] if self.ridge.eta is None else [("η", self.ridge.eta)]),
            (tr("Mohn’s ρ"), round(least, 3)),
            (tr("Penalties tried"), len(self._tried)),
        ]
        return Summary(tr("The ridge penalty with the least Mohn’s ρ"), rows, notes=self.notes)


def choose_ridge(
    fit: TunedVpa,
    quantity: str = "ssb",
    *,
    peels: int = 5,
    refit_b: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> RidgeChoice:
    """Find the λ whose retrospective analysis has the Mohn's ρ nearest 0.

    It tries λ = 0, 0.1, … 0.9, then steps of 0.01 within 0.1 of the best, and refits everything for
    each. If the fit's `Ridge` has an η, it tries steps of 0.1 in both instead. A ρ that was
    minimised is no longer a test of the fit.

    Parameters
    ----------
    fit
        The analysis. Its `Ridge` gives the kind of penalty, which is ``"f"`` if it has none.
    quantity
        ``"ssb"``, ``"biomass"``, ``"numbers"``, ``"recruits"`` or ``"fishing_mortality"``.
    peels, refit_b
        As for `retrospective`.
    progress
        Called with (fits done, fits in all).

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> choice = choose_ridge(tune(stock.data, stock.indices, method="all_ages"), peels=2)
    >>> choice.fit.settings.ridge == choice.ridge
    True
    """
    _checks.one_of("quantity", quantity, WITH_NUMBERS)
    full = objective_of(fit)
    ridge = fit.settings.ridge or Ridge(0)
    full = replace(full, settings=replace(full.settings, ridge=ridge))
    rounds = 2 if ridge.eta is None else 1

    def tried(done: int, **grid: Any) -> pd.DataFrame:
        def advance(fits: int) -> None:
            if progress:
                progress(done * (peels + 1) + fits, rounds * (peels + 1))

        found = _rho_by_run(replace(full, **grid), quantity, peels, refit_b, advance)
        return pd.DataFrame(grid | found)

    tenths = np.arange(11) / 10
    if ridge.eta is None:
        coarse = tried(0, strength=tenths[:-1])
        middle = 10 * int(coarse["mohns_rho"].abs().argmin())
        near = [x / 100 for x in range(max(middle - 9, 1), middle + 10) if x != middle]
        table = pd.concat([coarse, tried(1, strength=np.array(near))])
    else:
        strength, eta = np.array(list(product(tenths[:-1], tenths))).T
        table = tried(0, strength=strength, eta=eta)
    table = table.sort_values("strength", kind="stable", ignore_index=True)
    best = table.iloc[int(table["mohns_rho"].abs().argmin())]
    ridge = replace(ridge, strength=float(best["strength"]))
    if ridge.eta is not None:
        ridge = replace(ridge, eta=float(best["eta"]))
    return RidgeChoice(ridge, fit.refit(ridge=ridge), quantity, _choice_notes(best), table)


def _rho_by_run(
    full: Objective, quantity: str, peels: int, refit_b: bool, advance: Callable[[int], None]
) -> dict[str, Floats]:
    """Mohn's ρ for each run of `full`, with all the runs of a peel fitted at once."""

    def search(objective: Objective) -> Optimum:
        optimum = best_of_many_starts(objective, descents=3)
        advance(1 + len(full.data.years) - len(objective.data.years))
        return optimum

    log_p = search(full).log_p
    n, f = full.history(log_p)
    whole, ssb = totals(full.data, n, f, quantity), totals(full.data, n, f, "ssb")[-1]
    lines = trial(np.exp(log_p[:, None]), full.batch(full.data.years[0])).lines
    b = np.array([np.broadcast_to(line.b.ravel(), ssb.shape) for line in lines])
    differences, runaway = [], [has_run_away(log_p)]
    for count, (peel, optimum) in enumerate(_peels(full, peels, None if refit_b else b, search), 1):
        log_p = optimum.log_p
        then = totals(peel.data, *peel.history(log_p), quantity)[-1]
        differences.append(then / whole[-1 - count] - 1)
        runaway.append(has_run_away(log_p))
    rho = np.mean(differences, axis=0)
    return {"mohns_rho": rho, "ssb": ssb, "runaway_fits": np.sum(runaway, axis=0)}


def _choice_notes(best: "pd.Series[float]") -> tuple[str, ...]:
    notes: list[str] = [
        Note(
            "ridge_chosen",
            "λ was chosen to bring Mohn’s ρ near 0, so a small ρ does not confirm this fit.",
        )
    ]
    if best["runaway_fits"]:
        notes.append(
            Caution(
                "ridge_runaway",
                "At the chosen λ, F runs to zero or infinity in {count:.0f} of the fits, so its "
                "Mohn’s ρ may be small by chance.",
                count=best["runaway_fits"],
            )
        )
    return tuple(notes)
