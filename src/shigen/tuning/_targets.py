"""Indices lined up with the ages and years of the catch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._summary import format_runs
from shigen.assessment import Assessment, CatchAtAge
from shigen.assessment._internal import TABLES, one_year_on
from shigen.tuning._counts import Biology, abundance, age_ends, waits_for_spawning
from shigen.tuning._index import Index

FEWEST_VALUES = 3


@dataclass(frozen=True, eq=False)
class Target:
    """What the analysis must match of one index."""

    index: Index
    years: Ints
    span: Biology  # from the first of `years` to the last with a catch
    ahead: Biology | None  # in the year after that, if it is among `years`
    plus_group: bool

    @property
    def log_values(self) -> Floats:
        """ln I in each of `years`."""
        return np.log(self.index.values.reindex(self.years).to_numpy())

    def by_year(self, n: Floats, f: Floats) -> Floats:
        """X in each of `years`, from N and F by age, year (up to the last) and any further axes.

        The year after the last catch has its survivors, no recruits, and the same F and M.
        """
        start = n.shape[1] - self.span.weight.shape[1]
        x = abundance(self.index, self.span, n[:, start:], f[:, start:])
        if self.ahead is not None:
            z = (f[:, -1:].T + self.ahead.natural_mortality.T).T
            survivors = one_year_on(n[:, -1:], z, self.plus_group)
            x = np.concatenate([x, abundance(self.index, self.ahead, survivors, f[:, -1:])])
        return x if len(x) == len(self.years) else x[self.years - self.years[0]]


def line_up(data: CatchAtAge, indices: Sequence[Index]) -> tuple[list[Target], list[str]]:
    """A target for each index, and notes on what was left out or assumed."""
    targets, notes = [], []
    for index in indices:
        target = target_of(data, index)
        if len(target.years) < FEWEST_VALUES:
            raise InputError(
                tr(
                    "The index {name} has {count} usable values in {first}–{last}, and needs at "
                    "least {need}. Check its years, or leave it out.",
                    name=index.name,
                    count=len(target.years),
                    first=data.years[0],
                    last=data.years[-1] + 1,
                    need=FEWEST_VALUES,
                )
            )
        counted = target.by_year(np.ones(data.catch.shape), np.zeros(data.catch.shape))
        if not counted.all():
            raise InputError(
                tr(
                    "The index {name} counts no fish in {year}, since its ages have no weight or "
                    "no maturity. Check its kind and ages.",
                    name=index.name,
                    year=target.years[counted.argmin()],
                )
            )
        targets.append(target)
        notes += _notes(data, target)
    return targets, list(dict.fromkeys(notes))


def target_of(data: CatchAtAge | Assessment, index: Index) -> Target:
    """The index in the years of the catch, and in the year after unless it counts only recruits."""
    youngest, oldest = int(data.ages[0]), int(data.ages[-1])
    first, last = age_ends(index, data.ages)
    if first < youngest or last > oldest:
        raise InputError(
            tr(
                "The index {name} counts ages {first}–{last}, but the catch has ages "
                "{youngest}–{oldest}. Change its ages, or leave it out.",
                name=index.name,
                first=first,
                last=last,
                youngest=youngest,
                oldest=oldest,
            )
        )
    if index.ages not in (None, (first, last)):
        index = replace(index, ages=(first, last))
    years = index.values.index.to_numpy()
    years = years[(years >= data.years[0]) & (years <= data.years[-1] + (last > youngest))]

    start = int(years.min(initial=data.years[-1] + 1) - data.years[0])
    span = Biology(data.ages, *(getattr(data, name)[:, start:] for name in TABLES))
    ahead = _year_ahead(data) if data.years[-1] + 1 in years else None
    return Target(index, years, span, ahead, data.plus_group)


def _year_ahead(data: CatchAtAge | Assessment) -> Biology:
    """The biology of the year after the last catch: as given, or else that of the last year."""
    tables = {name: getattr(data, name)[:, -1:] for name in TABLES}
    if isinstance(data, CatchAtAge):
        given = {"weight": data.next_weight, "maturity": data.next_maturity}
        tables |= {name: each[:, None] for name, each in given.items() if each is not None}
    return Biology(data.ages, **tables)


def _notes(data: CatchAtAge, target: Target) -> list[str]:
    index, ahead = target.index, int(data.years[-1]) + 1
    notes: list[str] = []
    unused = set(index.values.index) - set(target.years)
    if ahead in unused:
        notes.append(
            Note(
                "recruit_index_ahead",
                "{name} is not fitted in {year}: that year's recruits have no catch yet.",
                name=index.name,
                year=ahead,
            )
        )
    if outside := unused - {ahead}:
        notes.append(
            Note(
                "index_years_unused",
                "{name} is not fitted in {years}, which the catches do not reach.",
                name=index.name,
                years=", ".join(format_runs(outside)),
            )
        )
    return notes + _notes_ahead(data, target) if target.years[-1] == ahead else notes


def _notes_ahead(data: CatchAtAge, target: Target) -> list[str]:
    """What a value in the year after the last catch rests on."""
    index, year = target.index, target.years[-1]
    notes: list[str] = []
    one_recruit = np.eye(len(data.ages), 1)
    if abundance(index, _year_ahead(data), one_recruit, 0 * one_recruit).item():
        notes.append(
            Caution(
                "index_ahead_lacks_recruits",
                "{name} counts recruits, but those of {year} are unknown and count as 0, which "
                "inflates the older ages. Consider leaving out its value for {year}.",
                name=index.name,
                year=year,
            )
        )
    lacks_weight = index.kind != "numbers" and data.next_weight is None
    if lacks_weight or (index.kind == "ssb" and data.next_maturity is None):
        notes.append(
            Note(
                "biology_ahead_assumed",
                "Where the data give none, weight and maturity in {year} are assumed to be those "
                "of the year before.",
                year=year,
            )
        )
    if index.timing or waits_for_spawning(index, data):
        notes.append(
            Note(
                "mortality_ahead_assumed",
                "Until an index is taken in {year}, F and M are assumed to be those of the year "
                "before.",
                year=year,
            )
        )
    return notes
