"""A fit run again each time that its data grow by a year, in many replicates at once."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shigen._checks import Floats
from shigen.assessment import CatchAtAge
from shigen.tuning._fit import TunedVpa, objective_of
from shigen.tuning._newton import HIGH, LOW, descend
from shigen.tuning._objective import Objective
from shigen.tuning._targets import target_of


class YearlyRefits:
    """Add each new year to `catch` and `log_indices`, which start as the real data, then `refit`.

    `catch` holds ages by replicates for each year. `log_indices` holds, for each of `targets`, a
    dictionary from years to ln I by replicate.
    """

    def __init__(self, fit: TunedVpa, replicates: int) -> None:
        ones, self._first = np.ones(replicates), objective_of(fit)
        self.targets = self._first.targets
        self.catch = [np.outer(catch, ones) for catch in self._first.catch[..., 0].T]
        self.log_indices = [
            dict(zip(target.years.tolist(), np.outer(target.log_values, ones), strict=True))
            for target in self.targets
        ]
        self._log_p, self._last_catch = fit._optimum.log_p * ones, self.catch[-1].sum(axis=0)

    def refit(self, data: CatchAtAge) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """N and F by age, year and replicate, in the years of `data`; and which replicates failed.

        The search starts from the last estimate of F, scaled as the catch has changed.
        """
        objective, last_catch = self.objective(data), self.catch[len(data.years) - 1].sum(axis=0)
        with np.errstate(all="ignore"):
            change = np.nan_to_num(np.log(last_catch / self._last_catch))
            guess = np.clip(self._log_p + change, LOW, HIGH)
            optimum = descend(objective, guess)
            n, f = objective.history(optimum.log_p)
            recent = (n + f)[:, -1 - data.ages[0] :]  # back to the last recruits' parents
        failed = ~(optimum.converged & np.isfinite(recent).all(axis=(0, 1)))
        self._log_p, self._last_catch = np.where(failed, guess, optimum.log_p), last_catch
        return n, f, failed

    def objective(self, data: CatchAtAge) -> Objective:
        """The first fit's, on longer data. An index that was a year ahead of the catch stays so."""
        first, targets, log_indices = self._first, [], []
        added, settings = data.years[-1] - first.data.years[-1], first.settings
        for target, logs in zip(self.targets, self.log_indices, strict=True):
            last = max(target.years[-1], first.data.years[-1]) + added
            years = [year for year in logs if year <= last]
            targets.append(target_of(data, replace(target.index, values=pd.Series(1.0, years))))
            log_indices.append(np.array([logs[year] for year in years]))
        if settings.terminal_years is not None:
            settings = replace(settings, terminal_years=settings.terminal_years + added)
        catch = np.stack(self.catch[: len(data.years)], axis=1)
        return replace(
            first,
            data=data,
            targets=targets,
            settings=settings,
            catch=catch,
            log_indices=log_indices,
        )
