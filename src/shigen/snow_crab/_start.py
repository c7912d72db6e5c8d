"""The crabs alive when a projection begins, and the recruits that are already born."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from shigen import _checks as check
from shigen._checks import fixed_length
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StartingState(Result):
    """Where a `SnowCrab` projection starts. All numbers are thousands of crabs at the survey.

    Parameters
    ----------
    year
        The first projected year. A rule starts two years later by default.
    females
        Mature females, which are all in instar 11.
    immature_males
        Those in instars 11 and 12.
    mature_males
        Those in instars 12 and 13.
    recruits
        Mean instar-10 recruits of each sex under current bycatch, in `year` and the years after
        it. Their parents spawned before the projection, so give one for each year of the lag.
    recruit_sd
        The standard deviation of each of those on the log scale, up to 5; 0 makes it exact.
    notes
        Where the numbers come from. They are shown with the table.

    Examples
    --------
    >>> start = StartingState(
    ...     females=30_000,
    ...     immature_males=[20_000, 10_000],
    ...     mature_males=[3_000, 3_000],
    ...     recruits=[20_000] * 7,
    ...     recruit_sd=[0.2] * 7,
    ... )
    >>> len(start.to_frame())
    12
    """

    year: int = 2019
    females: float
    immature_males: Sequence[float]
    mature_males: Sequence[float]
    recruits: Sequence[float]
    recruit_sd: Sequence[float]
    notes: Sequence[str] = ()

    def __post_init__(self) -> None:
        years = len(check.vector("recruits", self.recruits))
        lengths = {"immature_males": 2, "mature_males": 2, "recruits": years, "recruit_sd": years}
        lists = {
            name: fixed_length(name, getattr(self, name), length, at_least=0)
            for name, length in lengths.items()
        }
        check.array("recruit_sd", lists["recruit_sd"], at_most=5)  # more is a percentage
        check.set_fields(
            self,
            **lists,
            notes=(self.notes,) if isinstance(self.notes, str) else tuple(self.notes),
            year=check.integer("year", self.year),
            females=check.number("females", self.females, at_least=0),
        )

    def to_frame(self) -> pd.DataFrame:
        """A row for each stage in the first year, then for each year's recruits."""
        stages = [
            (tr("Mature females, instar 11"), self.females),
            (tr("Immature males, instar {instar}", instar=11), self.immature_males[0]),
            (tr("Immature males, instar {instar}", instar=12), self.immature_males[1]),
            (tr("Mature males, instar {instar}", instar=12), self.mature_males[0]),
            (tr("Mature males, instar {instar}", instar=13), self.mature_males[1]),
        ]
        rows = [(stage, self.year, crabs, 0.0) for stage, crabs in stages]
        for later, (crabs, sd) in enumerate(zip(self.recruits, self.recruit_sd, strict=True)):
            rows.append((tr("Recruits"), self.year + later, crabs, sd))
        return pd.DataFrame(rows, columns=["stage", "year", "thousand_crabs", "sd"])

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes, digits=2)
