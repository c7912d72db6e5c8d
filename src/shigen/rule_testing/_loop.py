"""The closed loop: the stock yields data, the data set the catch, the catch changes the stock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.production._internal import next_biomass
from shigen.rule_testing._procedure import AnyRule, Manager, Procedure, as_procedure
from shigen.rule_testing._scenarios import HISTORY_YEARS, YEARS, Scenario
from shigen.type2._internal import formulas

BATCH_RUNS = 4000  # enough to hide Python's overhead, and few enough to stay in the cache
MOST_RUNS = 200_000  # about 1 GB of memory


@dataclass(frozen=True, repr=False, eq=False)
class Runs(Result):
    """The runs of one rule in one scenario, as `simulate` returns them.

    Attributes
    ----------
    scenario, procedure
        What was run.
    biomass, catch, cpue
        Runs by years, for years 1 to 50. Biomass and CPUE are those at the start of the year.
        Biomass and catch have the unit of K, and CPUE is B/K with its error.
    abc
        Likewise. It is NaN during the history, and after a collapse.

    Examples
    --------
    >>> from shigen.production import ProductionModel
    >>> runs = simulate("basic", Scenario(ProductionModel(r=0.5, k=1000)), replicates=10)
    >>> runs.biomass.shape, runs.biomass[0, 0].item()
    ((10, 50), 500.0)
    """

    scenario: Scenario
    procedure: Procedure
    biomass: Floats
    catch: Floats
    cpue: Floats
    abc: Floats

    @property
    def collapsed(self) -> NDArray[np.bool_]:
        """For each run, whether an ABC ever reached the size of the stock."""
        return np.asarray((self.abc >= self.biomass).any(axis=1))

    @property
    def collapse_rate(self) -> float:
        """The share of runs that collapsed."""
        return float(self.collapsed.mean())

    @property
    def relative_catch(self) -> float:
        """The mean catch under the rule over MSY. The years after a collapse count, as zeros."""
        return float(self.catch[:, HISTORY_YEARS:].mean() / self.scenario.model.msy)

    @property
    def relative_biomass(self) -> float:
        """The mean biomass in the last year over Bmsy."""
        return float(self.biomass[:, -1].mean() / self.scenario.model.b_msy)

    @property
    def catch_variability(self) -> float:
        """The mean of 2·abs(C[t] − C[t−1])/(C[t] + C[t−1]) over the years that the rule set.

        The year of a collapse and those after it are left out, and so is a pair of zeros. It is
        NaN if that leaves nothing.
        """
        before, after = self.catch[:, HISTORY_YEARS - 1 : -1], self.catch[:, HISTORY_YEARS:]
        fished = self.abc[:, HISTORY_YEARS:] < self.biomass[:, HISTORY_YEARS:]
        changes = np.where(fished, formulas.aav_terms(before, after), np.nan)
        return float(formulas.known_mean(changes.ravel(order="K")))

    def to_frame(self) -> pd.DataFrame:
        """A row for each run and year."""
        run, year = np.indices(self.biomass.shape).reshape(2, -1) + 1
        series = {name: getattr(self, name).ravel() for name in ("biomass", "catch", "cpue", "abc")}
        return pd.DataFrame({"run": run, "year": year, **series})

    def _summary(self) -> Summary:
        rows = [
            (tr("Share of runs that collapse"), self.collapse_rate),
            (tr("Mean catch / MSY"), self.relative_catch),
            (tr("Catch variability"), self.catch_variability),
            (tr("Final biomass / Bmsy"), self.relative_biomass),
        ]
        return Summary(tr("{count} simulated runs", count=len(self.biomass)), rows, digits=3)


def simulate(
    rule: AnyRule | Procedure, scenario: Scenario, *, replicates: int = 1000, seed: int = 0
) -> Runs:
    """Run one scenario `replicates` times: 20 years of history, then 30 under a rule.

    The first ABC is for year 21. With the usual lag it rests on the data of years 1 to 19. The
    fleet catches exactly the ABC, and the catch is reported without error. If the ABC reaches the
    biomass at the start of its year, the run has collapsed: the catch is 0 from that year on, and
    the biomass from the next.

    Run i has the same standard normal draws for every rule, scenario and number of replicates.

    Parameters
    ----------
    rule
        A `Procedure`, or anything that one takes as its rule.
    scenario
        The stock, its noise and its history.
    replicates, seed
        The number of runs, up to 200,000, and the seed of their random draws.

    Examples
    --------
    >>> from shigen.production import ProductionModel
    >>> exact = Scenario(ProductionModel(r=0.5, k=1000), process_error=0, index_error=0)
    >>> def tenth_of_stock(catch, cpue):
    ...     return 0.1 * 1000 * cpue[:, -1]
    >>> runs = simulate(tenth_of_stock, exact, replicates=1)
    >>> round(runs.biomass[0, -1].item())  # K·(1 − 0.1/r)
    800
    """
    return next(run_all(as_procedure(rule), [scenario], draws(replicates, seed)))


def draws(replicates: int, seed: int) -> Floats:
    """Standard normal draws: process and index, by years, by runs."""
    replicates = check.integer("replicates", replicates, at_least=1, at_most=MOST_RUNS)
    random = np.random.default_rng(check.integer("seed", seed, at_least=0))
    return np.moveaxis(random.standard_normal((replicates, 2, YEARS)), 0, -1).copy()


def run_all(procedure: Procedure, scenarios: Sequence[Scenario], normal: Floats) -> Iterator[Runs]:
    """The runs of each scenario in turn. Neighbours of the same shape are run as one batch."""
    for scenario in scenarios:
        _require_usable(procedure, scenario)
    size = max(BATCH_RUNS // normal.shape[-1], 1)
    for _, alike in groupby(scenarios, key=lambda scenario: scenario.model.shape):
        group = list(alike)
        for first in range(0, len(group), size):
            yield from _run_batch(procedure, group[first : first + size], normal)


def _require_usable(procedure: Procedure, scenario: Scenario) -> None:
    instance_of("scenario", scenario, Scenario)
    steady = scenario.start == scenario.end and scenario.process_error == 0
    follows_catch = getattr(procedure.rule, "name", None) == "2-2"
    if steady and (follows_catch or scenario.index_error == 0) and not callable(procedure.rule):
        raise InputError(
            tr(
                "This scenario's history is constant, so the rule cannot find a stock level. "
                "Give it some process_error, or an end that differs from its start."
            )
        )


def _run_batch(procedure: Procedure, batch: Sequence[Scenario], normal: Floats) -> Iterator[Runs]:
    """Arrays are years by runs here, with the runs of each scenario side by side."""
    replicates, lag = normal.shape[-1], cast(int, procedure.years_ahead)
    settings = [(one.model.r, one.model.k, one.start, one.history_harvest_rate) for one in batch]
    r, k, start, history_rate = np.repeat(np.transpose(settings), replicates, axis=1)
    luck = np.hstack(
        [
            np.exp(one.process_error * normal[0] - one.mean_corrected * one.process_error**2 / 2)
            for one in batch
        ]
    )
    cpue = np.hstack([np.exp(one.index_error * normal[1]) / one.model.k for one in batch])
    biomass, catch, abc = np.empty_like(luck), np.empty_like(luck), np.full_like(luck, np.nan)

    manager, stock, alive = Manager(procedure), start * k, np.ones(len(k), dtype=bool)
    for year in range(YEARS):
        biomass[year] = stock
        cpue[year] *= stock
        if year < HISTORY_YEARS:
            catch[year] = history_rate * stock
        else:
            known = year + 1 - lag
            abc[year] = manager.decide(catch[:known].T, cpue[:known].T, alive)
            alive = abc[year] < stock
            catch[year] = np.where(alive, abc[year], 0)
        stock = next_biomass(stock * alive, catch[year], r, k, batch[0].model.shape) * luck[year]

    for series in (biomass, catch, cpue, abc):
        series.flags.writeable = False
    for position, scenario in enumerate(batch):
        own = slice(position * replicates, (position + 1) * replicates)
        yield Runs(scenario, procedure, *(each[:, own].T for each in (biomass, catch, cpue, abc)))
