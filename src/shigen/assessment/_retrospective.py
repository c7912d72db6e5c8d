"""Retrospective analysis: how earlier assessments compare with the latest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._assessment import Assessment
from shigen.assessment._vpa import vpa

QUANTITIES = ("ssb", "biomass", "recruits", "fishing_mortality")


def series(assessment: Assessment, quantity: str) -> Floats:
    """One of `QUANTITIES` by year. F is the plain mean over the ages."""
    values: Floats = getattr(assessment, _checks.one_of("quantity", quantity, QUANTITIES))
    return values.mean(axis=0) if values.ndim == 2 else values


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
            for quantity in QUANTITIES
        }
        return pd.DataFrame(columns, index=pd.Index(ends, name="year"))

    def _summary(self) -> Summary:
        table = self.to_frame()
        table = pd.concat([table, table.mean().to_frame(tr("Mohn’s ρ")).T]).rename_axis("year")
        return Summary(tr("Relative difference of each peel's last year"), table=table.round(3))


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
            tr("A retrospective analysis needs an assessment made by vpa without terminal_f.")
        )
    most = int(terminal.min() - full.years[0])
    peels = _checks.integer("peels", peels, at_least=1)
    if peels > most:
        raise InputError(
            tr(
                "peels must be at most {most}, the number of years before terminal_years, but is "
                "{peels}.",
                most=most,
                peels=peels,
            )
        )

    def peel(count: int) -> Assessment:
        kept = np.s_[:, :-count]
        try:
            return vpa(
                full.catch[kept],
                ages=full.ages,
                years=full.years[:-count],
                weight=full.weight[kept],
                maturity=full.maturity[kept],
                natural_mortality=full.natural_mortality[kept],
                catch_weight=None if full.catch_weight is None else full.catch_weight[kept],
                plus_group=full.plus_group,
                catch_equation=full.catch_equation,
                terminal_years=terminal - count,
            )
        except InputError as error:
            year = full.years[-count - 1]
            raise InputError(
                tr("The peel that ends in {year} failed. {error}", year=year, error=error)
            ) from None

    return Retrospective(full, tuple(peel(count) for count in range(1, peels + 1)))
