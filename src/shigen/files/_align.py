"""Bringing tables that cover different years and ages onto those of the catch."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Caution, Note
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
    every = range(catch.years[0], catch.years[-1] + 1)
    wanted = list(every) if chosen is None else consecutive("years", chosen).tolist()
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


def choose_ages(
    tables: Mapping[str, AgeTable],
    years: list[int],
    first_age: int | None,
    plus_age: int | None,
    notes: list[str],
) -> list[int]:
    """The ages of the analysis, which every table must cover. The last may stand for a pool."""
    catch = tables["catch"]
    first, last = catch.ages[0], catch.ages[-1]
    if first_age is not None:
        first = _checks.integer("first_age", first_age, at_least=first, at_most=last - 1)
    if plus_age is not None:
        last = _checks.integer("plus_age", plus_age, at_least=first + 1, at_most=last)
    finished = "numbers" in tables
    while not finished and first < last - 1 and _is_never_caught(catch, first, years):
        first += 1
    if first > catch.ages[0]:
        notes.append(_left_out(tables, first, years, chosen=first == first_age))
    for table in tables.values():
        if (
            table.ages[0] > first
            or table.ages[-1] < last
            or (finished and table.ages != catch.ages)
        ):
            raise _too_few_ages(table, catch, first, last, finished)
        if surplus := set(table.ages).difference(catch.ages):
            notes.append(
                Note(
                    "surplus_ages",
                    "Not used, since the catch has no such age: {kind} at age {ages}.",
                    ages=spans(surplus),
                    kind=table_term(table.kind),
                )
            )
    return list(range(first, last + 1))


def _is_never_caught(catch: AgeTable, age: int, years: list[int]) -> bool:
    return not (catch.at(years)[age - catch.ages[0]] > 0).any()


def _left_out(tables: Mapping[str, AgeTable], first: int, years: list[int], chosen: bool) -> str:
    maturity = tables.get("maturity")
    if maturity and (maturity.at(years)[np.array(maturity.ages) < first] > 0).any():
        return Caution(
            "spawners_left_out",
            "The analysis starts at age {age}. Some younger fish are mature, and SSB lacks them.",
            age=first,
        )
    if chosen:
        return Note(
            "young_ages_left_out",
            "Ages below {age} are left out, and so is their catch.",
            age=first,
        )
    return Note(
        "young_ages_left_out",
        "No fish younger than {age} were ever caught, so the analysis starts at that age.",
        age=first,
    )


def _too_few_ages(
    table: AgeTable, catch: AgeTable, first: int, last: int, finished: bool
) -> InputError:
    parts = [
        tr(
            "the ages disagree: {kind} has ages {ages}, but the catch ({label}) has {catch_ages}.",
            kind=table_term(table.kind),
            ages=spans(table.ages),
            label=catch.sheet.label,
            catch_ages=spans(catch.ages),
        )
    ]
    if not finished and first < table.ages[0] < last:
        parts.append(leave_out_below(table.ages[0]))
    if not finished and first < table.ages[-1] < last:
        parts.append(
            tr(
                "If age {age} is its plus group, pool the other tables with --plus-age {age} "
                "(plus_age= in Python).",
                age=table.ages[-1],
            )
        )
    return table.sheet.error(" ".join(parts))


def leave_out_below(age: int) -> str:
    """The advice for data that lack the youngest ages."""
    return tr("Leave out the younger ages with --first-age {age} (first_age= in Python).", age=age)


def pooled(
    table: AgeTable,
    catch: AgeTable,
    ages: list[int],
    years: list[int],
    caught_in: int | None = None,
) -> Floats:
    """A table on `ages` and `years`, NaN where it has no value.

    The plus group's catch is a sum. Anything else is a mean, weighted by the numbers caught in
    the same year or in the year `caught_in`.
    """
    caught = catch.at(years if caught_in is None else [caught_in])[ages[-1] - catch.ages[0] :]
    # Blanks at the oldest ages mark the years in which the plus group was younger.
    beyond = np.logical_and.accumulate(np.isnan(caught[::-1]))[::-1]
    caught[1:][beyond[1:]] = 0
    # A table that ends before the catch does holds its last value for the older ages.
    rows = np.minimum(range(ages[0], catch.ages[-1] + 1), table.ages[-1]) - table.ages[0]
    young, old = np.split(table.at(years)[rows], [len(ages) - 1])
    if table is catch:
        return np.vstack([young, caught.sum(axis=0)])
    if len(old) == 1 or table.ages[-1] == ages[-1]:
        return np.vstack([young, old[0]])
    known = old > 0 if table.kind.endswith("weight") else old >= 0  # ICES writes 0 for no weight
    caught = np.nan_to_num(caught)
    shares = np.where((caught * known).any(axis=0), caught * known, known)
    total = shares.sum(axis=0)
    mean = np.nansum(old * shares, axis=0) / np.where(total > 0, total, 1)
    blank = np.isnan(old)  # an age of which none were caught need not have been weighed
    lacking = (blank & (caught > 0)).any(axis=0) | blank.all(axis=0)
    return np.vstack([young, np.where(lacking, np.nan, mean)])


def year_ahead(table: AgeTable, catch: AgeTable, ages: list[int], last: int) -> Floats | None:
    """The values of the year after `last`, if there are any. The last catch weights the pooling."""
    before, values = pooled(table, catch, ages, [last, last + 1], last).T
    if np.isnan(values).any() or not (values > 0).any():
        return None
    is_unfinished = table.kind == "weight" and ((values == 0) & (before > 0)).any()
    return None if is_unfinished else values


def given_table(name: str, given: Given, ages: list[int], years: list[int], skip: int) -> Floats:
    """What the user gave in place of a table. A mapping's keys are the first years of periods.

    A list by age may start with the `skip` ages that the analysis leaves out.
    """

    def spread(name: str, values: ArrayLike) -> Floats:
        extra = skip if np.shape(np.asarray(values, object))[:1] == (skip + len(ages),) else 0
        grid = np.arange(ages[0] - extra, ages[-1] + 1), np.array(years)
        return at_age(name, values, *grid, spread=True)[extra:]

    if not isinstance(given, Mapping):
        return spread(name, given)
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
        table = np.where(np.array(years) >= start, spread(f"{name}[{start}]", values), table)
    return table


def given_ahead(name: str, given: Given, ages: list[int], last: int, skip: int) -> Floats | None:
    """What the user gave for the year after `last`. A whole table says nothing of that year."""
    if not isinstance(given, Mapping) and np.ndim(given) > 1:
        return None
    return given_table(name, given, ages, [last + 1], skip)[:, 0]
