"""Retrospective analysis: how earlier assessments compare with the latest."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._mortality import survival_to_spawning
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._assessment import Assessment
from shigen.assessment._catch_at_age import CatchAtAge
from shigen.assessment._vpa import data_of, vpa

QUANTITIES = ("ssb", "biomass", "recruits", "fishing_mortality")
WITH_NUMBERS = (*QUANTITIES, "numbers")
T = TypeVar("T")


def series(assessment: Assessment, quantity: str) -> Floats:
    """One of `WITH_NUMBERS` by year."""
    return totals(assessment, assessment.numbers, assessment.fishing_mortality, quantity)


def totals(biology: Assessment | CatchAtAge, n: Floats, f: Floats, quantity: str) -> Floats:
    """A quantity by year, and by any further axes of `n` and `f`. F is the plain mean over ages."""
    if _checks.one_of("quantity", quantity, WITH_NUMBERS) == "fishing_mortality":
        return np.asarray(f.mean(axis=0))
    if quantity in ("recruits", "numbers"):
        return np.asarray(n[0] if quantity == "recruits" else n.sum(axis=0))
    if quantity == "ssb":
        tables = biology.natural_mortality, biology.f_before_spawning, biology.m_before_spawning
        n = n * survival_to_spawning(f.T, *(table.T for table in tables)).T
    per_fish = biology.weight * biology.maturity if quantity == "ssb" else biology.weight
    return np.asarray(np.einsum("ay,ay...->y...", per_fish, n))


@dataclass(frozen=True, repr=False, eq=False)
class Retrospective(Result):
    """The `full` assessment, and its `peels`: the same analysis without the last 1, 2, … years.

    Examples
    --------
    >>> from shigen import simulated
    >>> result = retrospective(simulated.stock().assessment, peels=2)
    >>> [int(peel.years[-1]) for peel in result.peels]
    [2022, 2021]
    """

    full: Assessment
    peels: tuple[Assessment, ...]
    quantities: tuple[str, ...] = QUANTITIES
    notes: tuple[str, ...] = ()

    @property
    def mohns_rho(self) -> dict[str, float]:
        """Mohn's ρ of each quantity: the mean of the relative differences in `to_frame`."""
        return {str(name): float(rho) for name, rho in self.to_frame().mean().items()}

    def to_frame(self) -> pd.DataFrame:
        """For each peel's last year, (its estimate − the full estimate) / the full estimate."""
        ends = np.array([peel.years[-1] for peel in self.peels])
        columns = {
            quantity: np.array([series(peel, quantity)[-1] for peel in self.peels])
            / series(self.full, quantity)[ends - self.full.years[0]]
            - 1
            for quantity in self.quantities
        }
        return pd.DataFrame(columns, index=pd.Index(ends, name="year"))

    def _summary(self) -> Summary:
        table = self.to_frame()
        table = pd.concat([table, table.mean().to_frame(tr("Mohn’s ρ")).T]).rename_axis("year")
        title = tr("Relative difference of each peel's last year")
        return Summary(title, table=table.round(3), notes=self.notes)


def retrospective(assessment: Assessment, *, peels: int = 5) -> Retrospective:
    """Repeat a `vpa` without its last 1, 2, … `peels` years, as it would have been run then.

    The terminal years move back with the last year. Mohn's ρ is the mean over the peels of
    (peel − full)/full in the peel's last year. Above 0, new data have revised estimates down.

    Examples
    --------
    >>> from shigen import simulated
    >>> result = retrospective(simulated.stock().assessment)
    >>> round(result.mohns_rho["ssb"], 3)
    -0.002
    """
    full = assessment
    terminal = full.terminal_years if isinstance(full, Assessment) else None
    if terminal is None:
        raise InputError(
            tr(
                "This retrospective analysis needs an assessment made by vpa without terminal_f. "
                "For a tuned one, give what tune returned to shigen.tuning.retrospective."
            )
        )
    alpha = round(full.fishing_mortality[-1, -1] / full.fishing_mortality[-2, -1], 12)

    def analyse(then: CatchAtAge, count: int) -> Assessment:
        return vpa(then, terminal_years=terminal - count, alpha=alpha)

    return Retrospective(full, tuple(peeled(data_of(full), peels, terminal.min(), analyse)))


def peeled(
    data: CatchAtAge, peels: int, earliest: int, analyse: Callable[[CatchAtAge, int], T]
) -> list[T]:
    """`analyse` of the data less 1, 2, … years. The full analysis needs the year `earliest`."""
    peels, most = _checks.integer("peels", peels, at_least=1), int(earliest - data.years[0])
    if peels > most:
        raise InputError(
            tr(
                "peels must be at most {most}, the number of years before terminal_years, but is "
                "{peels}.",
                most=most,
                peels=peels,
            )
        )
    results = []
    for count in range(1, peels + 1):
        year = int(data.years[-1]) - count
        try:
            results.append(analyse(data.between(last=year), count))
        except InputError as error:
            failure = tr("The peel that ends in {year} failed. {error}", year=year, error=error)
            raise InputError(failure) from None
    return results
