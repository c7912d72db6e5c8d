"""Blank cells in the tables at age: those that play no part, and how to avoid the others."""

from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note
from shigen.files._align import leave_out_below, pooled
from shigen.files._at_age import SPAWNING, AgeTable
from shigen.files._sheet import spans, table_term

_SHORT = 5  # years; a longer run is offered beside a last one that is shorter than this


def filled(
    tables: Mapping[str, AgeTable], ages: list[int], years: list[int], notes: list[str]
) -> dict[str, Floats]:
    """Each table on `ages` and `years`. A blank that plays no part takes its age's mean."""
    values, gaps = _with_gaps(tables, ages, years)
    for kind, gap in gaps.items():
        if gap.any():
            raise _refusal(tables, kind, ages, years)
    for kind, table in values.items():
        blank = np.isnan(table)
        if kind == "catch_weight":  # a 0 would drag down the mean that the projection uses
            blank |= (table == 0) & (values["catch"] == 0) & (table > 0).any(axis=1, keepdims=True)
        if blank.any():
            means = np.nansum(table, axis=1) / np.maximum((~blank).sum(axis=1), 1)
            values[kind] = np.where(blank, means[:, None], table)
            notes.append(
                Note(
                    "idle_blanks",
                    "There is no {kind} at age {ages} in {years}, where no catch or SSB depends on "
                    "it. That age's mean over the other years stands in, or else 0.",
                    kind=table_term(kind),
                    ages=spans(np.array(ages)[blank.any(axis=1)]),
                    years=spans(np.array(years)[blank.any(axis=0)]),
                )
            )
    return values


def _with_gaps(
    tables: Mapping[str, AgeTable], ages: list[int], years: list[int]
) -> tuple[dict[str, Floats], dict[str, NDArray[np.bool_]]]:
    """The tables on `ages` and `years`, and where each lacks a value that is needed."""
    values = {kind: pooled(table, tables["catch"], ages, years) for kind, table in tables.items()}
    caught, mature = values["catch"] != 0, values.get("maturity", 1) != 0
    needed = dict.fromkeys(SPAWNING, mature) | {
        "catch_weight": caught,
        "weight": mature if "catch_weight" in values else mature | caught,
    }
    return values, {kind: np.isnan(values[kind]) & needed.get(kind, True) for kind in values}


def _refusal(
    tables: Mapping[str, AgeTable], kind: str, ages: list[int], years: list[int]
) -> InputError:
    table, gaps = tables[kind], _with_gaps(tables, ages, years)[1]
    complete = ~np.any(list(gaps.values()), axis=(0, 1))
    remedies = [*_other_ages(tables, ages, years), *_other_years(years, complete)]
    if lacking := set(years).difference(table.years or years):
        cause = tr(
            "the years disagree: {kind} has {has}, and lacks {lacking}.",
            kind=table_term(kind),
            has=spans(table.years or []),
            lacking=spans(lacking),
        )
        return table.sheet.error(" ".join([cause, *remedies]))
    row, column = np.argwhere(gaps[kind])[0]
    remedies.append(tr("Every age needs a value: give an estimate, such as that of nearby years."))
    if kind == "catch" and not gaps[kind][:, column].all():
        remedies.append(tr("Write 0 only if no fish of that age were caught."))
    return table.blank_error(ages[row], years[column], " ".join(remedies))


def _other_ages(tables: Mapping[str, AgeTable], ages: list[int], years: list[int]) -> Iterator[str]:
    """Advice that is tried before it is given: a later first age, or a younger plus group."""

    def is_complete(ages: list[int]) -> bool:
        return not np.any(list(_with_gaps(tables, ages, years)[1].values()))

    cuts = range(1, min(len(ages) // 2 + 1, len(ages) - 2))
    finished = "numbers" in tables  # an export's ages cannot be changed
    if not finished and (cut := next((cut for cut in cuts if is_complete(ages[cut:])), 0)):
        yield leave_out_below(ages[cut])
    elif cut := next((cut for cut in cuts if is_complete(ages[:-cut])), 0):
        yield tr("A plus group that changes over the years is not modelled.")
        if not finished:
            yield tr(
                "Pool the old ages with --plus-age {age} (plus_age= in Python).", age=ages[-cut - 1]
            )


def _other_years(years: list[int], complete: NDArray[np.bool_]) -> Iterator[str]:
    """The last run of years that have every value, and the longest if the last is short."""
    groups = groupby(years, lambda year: complete[year - years[0]])
    runs = [run for is_whole, group in groups if len(run := list(group)) > 1 and is_whole]
    offered = runs[-1:]
    if runs and len(runs[-1]) < min(_SHORT, max(map(len, runs))):
        offered.insert(0, max(runs[::-1], key=len))
    for run in offered:
        yield tr(
            "The years {first}–{last} are complete: choose them with --data-years {first}-{last} "
            "(years= in Python).",
            first=run[0],
            last=run[-1],
        )
