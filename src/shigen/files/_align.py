"""Bringing tables that cover different years and ages onto those of the catch."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note
from shigen.assessment._internal import at_age, consecutive
from shigen.files._at_age import AgeTable
from shigen.files._sheet import spans, table_term

Given: TypeAlias = ArrayLike | Mapping[int, ArrayLike]


def choose_years(
    tables: Mapping[str, AgeTable], chosen: ArrayLike | None, closure: bool, notes: list[str]
) -> list[int]:
    """The years of the catch, or the `chosen` ones, without a placeholder at the end."""
    catch = tables["catch"]
    if catch.years is None:
        raise catch.sheet.error(tr("{kind} must be given for each year.", kind=table_term("catch")))
    wanted = catch.years if chosen is None else consecutive("years", chosen).tolist()
    years = list(wanted)
    while not closure and len(years) > 1 and _is_placeholder(tables, years[-1]):
        years.pop()
    if years != wanted:
        notes.append(
            Note(
                "placeholder_year",
                "There is no catch at any age in {years}, which is taken for a placeholder and "
                "left out. If the fishery was closed, give the projection --fixed-catch {year}=0, "
                "or keep an export's estimates of it with --closure (catches= and closure=True in "
                "Python).",
                years=spans(wanted[len(years) :]),
                year=wanted[len(years)],
            )
        )
    shared = set(catch.years).intersection(*(t.years for t in tables.values() if t.years))
    for table in tables.values():
        if lacking := set(years).difference(table.years or years):
            cause = tr(
                "the years disagree: {kind} has {has}, and lacks {lacking}.",
                kind=table_term(table.kind),
                has=spans(table.years or []),
                lacking=spans(lacking),
            )
            advice = tr(
                "Add them, or choose the years that all tables have with --data-years "
                "{first}-{last} (years= in Python).",
                first=min(shared, default=0),
                last=max(shared, default=0),
            )
            raise table.sheet.error(f"{cause} {advice}" if len(shared) > 1 else cause)
    beyond = {year for table in tables.values() for year in table.years or []}.difference(wanted)
    if beyond and chosen is None:
        notes.append(
            Note(
                "years_without_catch",
                "Some tables also cover {years}, which the catch does not. The analysis keeps to "
                "the years of the catch.",
                years=spans(beyond),
            )
        )
    return years


def _is_placeholder(tables: Mapping[str, AgeTable], year: int) -> bool:
    fishing = [tables[kind] for kind in ("catch", "fishing_mortality") if kind in tables]
    return year in (fishing[0].years or []) and not any((t.at([year]) > 0).any() for t in fishing)


def check_ages(tables: Mapping[str, AgeTable], plus_age: int | None) -> list[int]:
    """The ages of the analysis. A table has those of the catch, or is already pooled."""
    catch = tables["catch"]
    ages = catch.ages
    if plus_age is not None:
        oldest = _checks.integer("plus_age", plus_age, at_least=ages[0] + 1, at_most=ages[-1])
        ages = list(range(ages[0], oldest + 1))
    for table in tables.values():
        if table.ages in (catch.ages, ages):
            continue
        cause = tr(
            "the ages disagree: {kind} has ages {ages}, but the catch ({label}) has {catch_ages}.",
            kind=table_term(table.kind),
            ages=spans(table.ages),
            label=catch.sheet.label,
            catch_ages=spans(catch.ages),
        )
        if table.ages == catch.ages[: len(table.ages)] and "numbers" not in tables:
            cause += " " + tr(
                "If age {age} is its plus group, pool the other tables with --plus-age {age} "
                "(plus_age= in Python).",
                age=table.ages[-1],
            )
        raise table.sheet.error(cause)
    return ages


def pooled(table: AgeTable, catch: AgeTable, ages: list[int], years: list[int]) -> Floats:
    """A table's values in `years`, with every cell filled and the old ages pooled.

    The plus group's catch is a sum. Anything else is a mean, weighted by the numbers caught.
    """
    values, young = table.at(years), len(ages) - 1
    needed = np.ones(values.shape, dtype=bool)
    if table.ages == ages:
        table.check_filled(years, needed)
        return values
    caught = catch.at(years)[young:]
    if table is catch:
        table.check_filled(years, needed)
        return np.vstack([values[:young], caught.sum(axis=0)])
    needed[young + 1 :] = caught[1:] > 0  # an age of which none were caught was not weighed
    table.check_filled(years, needed)
    return np.vstack([values[:young], _mean(table.kind, values[young:], caught)])


def _mean(kind: str, values: Floats, caught: Floats) -> Floats:
    known = values > 0 if kind.endswith("weight") else values >= 0  # ICES writes 0 for no weight
    shares = np.where((caught * known).any(axis=0), caught * known, known)
    total = shares.sum(axis=0)
    return np.asarray(np.nansum(values * shares, axis=0) / np.where(total > 0, total, 1))


def year_ahead(table: AgeTable, catch: AgeTable, ages: list[int], last: int) -> Floats | None:
    """The values of the year after `last`, if there are any. The last catch weights the pooling."""
    if table.years and last + 1 not in table.years:
        return None
    values, young = table.at([last + 1]), len(ages) - 1
    if np.isnan(values[: young + 1]).any() or not (values > 0).any():
        return None
    if table.kind == "weight" and ((values == 0) & (table.at([last]) > 0))[:young].any():
        return None  # it is only partly filled in
    if table.ages != ages:
        values = np.vstack(
            [values[:young], _mean(table.kind, values[young:], catch.at([last])[young:])]
        )
    return values[:, 0]


def given_table(name: str, given: Given, ages: list[int], years: list[int]) -> Floats:
    """What the user gave in place of a table. A mapping's keys are the first years of periods."""
    grid = np.array(ages), np.array(years)
    if not isinstance(given, Mapping):
        return at_age(name, given, *grid, spread=True)
    starts = _checks.years(name, list(given))
    if starts.min() > years[0] or starts.min() < min(years[0], 100):
        raise InputError(
            tr(
                "The keys of {name} are the first years of periods, and must cover {year}, but "
                "the earliest is {first}.",
                name=name,
                year=years[0],
                first=starts.min(),
            )
        )
    table = np.empty((len(ages), len(years)))
    for start, values in sorted(zip(starts, given.values(), strict=True), key=lambda x: x[0]):
        period = at_age(f"{name}[{start}]", values, *grid, spread=True)
        table = np.where(grid[1] >= start, period, table)
    return table


def given_ahead(name: str, given: Given, ages: list[int], last: int) -> Floats | None:
    """What the user gave for the year after `last`. A whole table says nothing of that year."""
    if not isinstance(given, Mapping) and np.ndim(given) > 1:
        return None
    return given_table(name, given, ages, [last + 1])[:, 0]
