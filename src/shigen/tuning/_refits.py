"""How much the result leans on each index, and on each assumption."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._internal import QUANTITIES, series
from shigen.tuning._fit import TunedVpa


@dataclass(frozen=True, repr=False, eq=False)
class Refits(Result):
    """The `full` analysis, and its `fits` by the name of what was changed or left out.

    `jackknife` and `sensitivity` make it. A refit that could not be made is named in `notes`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> len(jackknife(tune(stock.data, stock.indices)).fits)
    3
    """

    full: TunedVpa
    fits: dict[str, TunedVpa]
    title: str
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """Each refit's last year, with its SSB over that of the full fit as ``ssb_to_full``."""
        rows = [[series(fit.assessment, q)[-1] for q in QUANTITIES] for fit in self.fits.values()]
        frame = pd.DataFrame(rows, pd.Index(list(self.fits), name="refit"), list(QUANTITIES))
        frame.insert(1, "ssb_to_full", frame["ssb"] / self.full.assessment.ssb[-1])
        return frame.assign(runaway=[bool(fit.runaway) for fit in self.fits.values()])

    def _summary(self) -> Summary:
        year = self.full.assessment.years[-1]
        rows = [(tr("SSB of the full fit in {year}", year=year), self.full.assessment.ssb[-1])]
        return Summary(self.title, rows, self.to_frame(), self.notes, estimates=True)


def jackknife(
    fit: TunedVpa,
    each: Literal["index", "observation"] = "index",
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Refits:
    """Refit without each index in turn, or without each observation.

    A large change shows that the result rests on that one source, or that the indices disagree.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> result = jackknife(tune(stock.data, stock.indices))
    >>> result.to_frame()["ssb_to_full"].round(1).tolist()
    [1.1, 1.0, 1.0]
    """
    indices = _checks.instance_of("fit", fit, TunedVpa).indices
    by_index = _checks.one_of("each", each, ("index", "observation")) == "index"
    if by_index and len(indices) == 1:
        raise InputError(tr('There is only one index. Leave out each "observation" instead.'))
    cases = {}
    for k, index in enumerate(indices):
        before, after = indices[:k], indices[k + 1 :]
        if by_index:
            cases[tr("Without {name}", name=index.name)] = {"indices": before + after}
            continue
        for year in fit.to_frame().loc[index.name].index:
            shorter = replace(index, values=index.values.drop(year))
            name = tr("Without {name}", name=f"{index.name}, {year}")
            cases[name] = {"indices": (*before, shorter, *after)}
    return _refit(fit, cases, tr("Jackknife: the last year of each refit"), progress)


def sensitivity(
    fit: TunedVpa,
    cases: Mapping[str, Mapping[str, Any]] | None = None,
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Refits:
    """Refit with other assumptions, one case at a time.

    Parameters
    ----------
    fit
        The analysis.
    cases
        A name for each case → its changes, as `TunedVpa.refit` takes them. The default cases are M
        and α times 0.5 and 1.5; maturity a year later; each age's mean weight in all years; every b
        at 1, and every b estimated; and λ half-way to 0 and to 1. One that changes nothing is
        left out.
    progress
        Called with (refits done, refits in all).

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> fit = tune(stock.data, stock.indices)
    >>> result = sensitivity(fit, {"M = 0.4": {"natural_mortality": 0.4}})
    >>> result.to_frame()["ssb_to_full"].round(1).tolist()
    [1.4]
    """
    _checks.instance_of("fit", fit, TunedVpa)
    title = tr("Sensitivity: the last year of each refit")
    if cases is None:
        return _refit(fit, _usual_cases(fit), title, progress)
    for name, changes in _checks.instance_of("cases", cases, Mapping).items():
        _checks.instance_of(f"cases[{name!r}]", changes, Mapping)
    return _refit(fit, cases, title, progress, strict=True)


def _usual_cases(fit: TunedVpa) -> dict[str, dict[str, Any]]:
    data, alpha, ridge = fit.data, fit.settings.alpha, fit.settings.ridge
    cases: dict[str, dict[str, Any]] = {}
    for factor in (0.5, 1.5):
        cases[f"M × {factor}"] = {"natural_mortality": factor * data.natural_mortality}
    for factor in (0.5, 1.5):
        cases[f"α = {factor * alpha:g}"] = {"alpha": factor * alpha}

    ahead = data.maturity[:, -1] if data.next_maturity is None else data.next_maturity
    later = np.maximum(np.arange(len(data.ages)) - 1, 0)
    if (data.maturity[later] != data.maturity).any():
        changes = {"maturity": data.maturity[later], "next_maturity": ahead[later]}
        cases[tr("Maturity a year later")] = changes
    if np.ptp(data.weight, axis=1).any():
        mean = data.weight.mean(axis=1)
        cases[tr("Mean weights in all years")] = {"weight": mean, "next_weight": mean}

    if any(index.b != 1 for index in fit.indices):
        cases[tr("Every b = 1")] = {"b": 1}
    if any(index.b is not None for index in fit.indices):
        cases[tr("Every b estimated")] = {"b": None}
    if ridge is not None:
        for strength in sorted({ridge.strength / 2, (1 + ridge.strength) / 2} - {ridge.strength}):
            cases[f"λ = {strength:.3g}"] = {"ridge": replace(ridge, strength=strength)}
    return cases


def _refit(
    full: TunedVpa,
    cases: Mapping[str, Mapping[str, Any]],
    title: str,
    progress: Callable[[int, int], None] | None,
    *,
    strict: bool = False,
) -> Refits:
    """With `strict`, a case that cannot be fitted is an error rather than a note."""
    fits, notes = {}, []
    for done, (name, changes) in enumerate(cases.items(), 1):
        try:
            fits[name] = full.refit(**changes)
        except InputError as error:
            note = Note(
                "refit_failed", "“{name}” could not be fitted. {error}", name=name, error=error
            )
            if strict:
                raise InputError(note) from None
            notes.append(note)
        if progress:
            progress(done, len(cases))
    return Refits(full, fits, title, tuple(notes))
