"""Indices lined up with the ages and years of the catch."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._summary import format_runs
from shigen.assessment import Assessment, CatchAtAge
from shigen.assessment._internal import one_year_on
from shigen.tuning._index import Index

FEWEST_VALUES = 3


@dataclass(frozen=True, eq=False)
class Target:
    """What the analysis must match of one index."""

    index: Index
    years: Ints
    ages: slice  # the rows that it counts
    per_fish: Floats  # what a fish adds to X, by those ages and years: 1, weight, or mature weight

    @property
    def log_values(self) -> Floats:
        """ln I in each of `years`."""
        return np.log(self.index.values.reindex(self.years).to_numpy())

    def abundance(self, n: Floats, z: Floats, first_year: int, plus_group: bool) -> Floats:
        """X = Σ N·exp(−t·Z)·per_fish over the ages, in each of `years`.

        `n` and `z` are by age and year, with any further axes. The year after their last has its
        survivors, no recruits, and its Z.
        """
        columns = self.years - first_year
        known = np.minimum(columns, n.shape[1] - 1)
        alive = n[self.ages].take(known, axis=1)
        if columns[-1] > known[-1]:
            alive[:, -1] = one_year_on(n[:, -1], z[:, -1], plus_group)[self.ages]
        if self.index.timing:
            alive = alive * np.exp(-self.index.timing * z[self.ages, known])
        return np.asarray(np.einsum("ay,ay...->y...", self.per_fish, alive))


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
        if not target.per_fish.any(axis=0).all():
            raise InputError(
                tr(
                    "The index {name} counts no fish in {year}, since its ages have no weight or "
                    "no maturity. Check its kind and ages.",
                    name=index.name,
                    year=target.years[target.per_fish.any(axis=0).argmin()],
                )
            )
        targets.append(target)
        notes += _notes(data, target)
    return targets, list(dict.fromkeys(notes))


def target_of(data: CatchAtAge | Assessment, index: Index) -> Target:
    """The index in the years of the catch, and in the year after unless it counts only recruits."""
    youngest, oldest = int(data.ages[0]), int(data.ages[-1])
    first, last = index.ages or (youngest, oldest)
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
    years = index.values.index.to_numpy()
    years = years[(years >= data.years[0]) & (years <= data.years[-1] + (last > youngest))]

    ahead = (data.next_weight, data.next_maturity) if isinstance(data, CatchAtAge) else (None, None)
    weight, maturity = map(_with_next_year, (data.weight, data.maturity), ahead)
    per_fish = {"numbers": np.ones_like(weight), "biomass": weight, "ssb": weight * maturity}
    ages = slice(first - youngest, last - youngest + 1)
    return Target(index, years, ages, per_fish[index.kind][ages, years - data.years[0]])


def _with_next_year(table: Floats, next_year: Floats | None) -> Floats:
    return np.column_stack([table, table[:, -1] if next_year is None else next_year])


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
    if target.ages.start == 0 and target.per_fish[0, -1]:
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
    if index.timing:
        notes.append(
            Note(
                "mortality_ahead_assumed",
                "Until an index is taken in {year}, F and M are assumed to be those of the year "
                "before.",
                year=year,
            )
        )
    return notes
