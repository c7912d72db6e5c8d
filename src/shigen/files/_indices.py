"""Indices of abundance by year, for tuning a cohort analysis."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shigen._language import tr
from shigen._notes import Caution, Note, kind_of
from shigen.files._cells import is_number, parse_year, readings
from shigen.files._headers import squeezed
from shigen.files._index_table import IndexTable, described, table_of
from shigen.files._long import label, long_series
from shigen.files._lowestoft import fleets
from shigen.files._numbers import read_numbers
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import MAX_CELLS, Cell, Sheet, listed, not_used, quoted, too_many_cells
from shigen.files._surveys import Series
from shigen.files._years import is_comment, mostly_consecutive, year_rows

_FOOTNOTED = re.compile(r"[\d.,]+ ?[*＊※†]+")
_TARGET = re.compile(r"ssb|b|([nb])(\d\d?)(?:[-–~](\d\d?))?(\+?)")  # what FRA's indices follow


def read_indices(
    path: str | PathLike[str], *, sheet: str | None = None, decimal: str | None = None
) -> IndexTable:
    """Read indices of abundance from a table by year, a long table or a Lowestoft tuning file.

    `IndexTable.select` chooses among them, and lines them up with the catch.

    A tuning file gives an index of numbers for each fleet and age: its catch divided by its
    effort, timed at the middle of its season. A value of 0 or less has no logarithm, and one with
    a footnote mark may not be meant for use, so both are left out with a warning.

    Parameters
    ----------
    path, sheet, decimal
        As for `read_catch_cpue`. Years may run down or across.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "index.csv")
    ...     _ = path.write_text(",2020,2021,2022\\n1,,9.5,14\\n2,31,52,48\\n")
    ...     table = read_indices(path)
    >>> table.names, table.index(1, "numbers", ages=0).values.to_dict()
    (('1', '2'), {2021: 9.5, 2022: 14.0})
    """
    sheets = open_sheets(Path(path), sheet, decimal)
    notes: list[str] = []
    if sheets[0].lowestoft == "tuning":
        return table_of(_tuning_file(sheets[0], notes), notes)
    wide = (long_series(each, of_indices=True) or each for each in sheets)
    views = [view for each in wide if (view := _years_down(each))]
    if not views:
        cause = tr(
            "found no table of indices. Put the years across the top and the indices down the "
            "left, or the other way round."
        )
        raise sheets[0].error(cause)
    only_sheet([view for view, _ in views])
    return table_of(_table(*views[0], notes), notes)


def _tuning_file(sheet: Sheet, notes: list[str]) -> list[Series]:
    series, stated = {}, {}
    found = fleets(sheet, notes)
    rows = [row for fleet in found for row in fleet.rows.values()]
    sheet = _without_unusable(replace(sheet, decimal=sheet.decimal or "."), rows, notes)
    for fleet in found:
        # SAM gives an index of biomass the age −1.
        names = [f"{fleet.name} age {age}" if age >= 0 else fleet.name for age in fleet.ages]
        what = dict(enumerate([tr("effort"), *names]))
        effort, *catches = read_numbers(sheet, list(fleet.rows.values()), what, notes)
        for name, age, catch in zip(names, fleet.ages, catches, strict=True):
            if name in series:
                raise sheet.error(_twice(name), min(fleet.rows.values()))
            series[name] = pd.Series(catch / np.where(effort > 0, effort, np.nan), list(fleet.rows))
            stated[name] = {"timing": fleet.timing} | (
                {"kind": "numbers", "ages": age} if age >= 0 else {}
            )
    return described(series, stated)


def _years_down(sheet: Sheet) -> tuple[Sheet, int] | None:
    """The sheet with its years running down, and their column."""
    best, most = None, 1
    for view, lines in ((sheet, sheet.flip()), (sheet.flip(), sheet)):
        for column, cells in lines.rows.items():
            years = [year for cell in cells.values() if (year := parse_year(cell))]
            steady = mostly_consecutive(years) or years == sorted(set(years))
            if (
                len(years) > most
                and steady
                and 2 * len(years) >= sum(map(is_number, cells.values()))
            ):
                best, most = (view, column), len(years)
    return best


def _table(sheet: Sheet, year_column: int, notes: list[str]) -> list[Series]:
    dated = [row for row, cells in sheet.rows.items() if parse_year(cells.get(year_column))]
    columns, headers = _headed_columns(sheet, year_column, dated)
    targets = [
        row
        for row in headers
        if all(_TARGET.fullmatch(squeezed(str(sheet.get(row, column)))) for column in columns)
    ]
    header = min(headers, key=lambda row: (row in targets, row), default=-1)
    names: dict[str, int] = {}
    for count, column in enumerate(columns, 1):
        name = label(sheet.get(header, column)).removesuffix(".0") or str(count)
        name = re.sub("[①-⑳]", lambda digit: squeezed(digit[0]), name)
        if names.setdefault(name, column) != column:
            raise sheet.error(_twice(name), None, column)
    stated = {x: _target(sheet.rows[targets[0]][names[x]]) for x in names} if targets else {}

    dropped = {*targets, *_footer(sheet, year_column, dated[-1], notes)} - {header}
    sheet = replace(sheet, rows={row: x for row, x in sheet.rows.items() if row not in dropped})
    sheet = _without_unusable(sheet, dated, notes)
    own: list[str] = []
    rows = year_rows(sheet, header, year_column, columns, own)
    notes += [note for note in own if kind_of(note) != "empty_years"]  # few indices span them all
    what = {column: quoted(name) for name, column in names.items()}
    numbers = read_numbers(sheet, list(rows.values()), what, notes)
    values = {name: pd.Series(x, list(rows)) for name, x in zip(names, numbers, strict=True)}
    return _with_bare_numbers(described(values, stated), sheet, header, year_column)


def _with_bare_numbers(
    series: list[Series], sheet: Sheet, header: int, year_column: int
) -> list[Series]:
    """ICES heads a survey's ages with bare numbers. FRA numbers its indices, with years across."""
    bare = [each for each in series if each.is_bare and each.kind is None]
    numbers = [each.number or 0 for each in bare]
    written = " ".join(map(str, sheet.rows.get(header, {}).values()))
    is_run = len(bare) > 1 and set(np.diff(numbers)) in ({1}, {-1})
    is_likely = is_run and header >= 0 and "①" not in written
    is_likely = is_likely and not (sheet.flipped and min(numbers) == 1)
    corner = str(sheet.get(header, year_column))
    is_sure = re.search(r"(?i)(?<![a-z])ages?(?![a-z])|年齢", corner) or any(
        "+" in x.name for x in bare
    )

    def marked(each: Series) -> Series:
        each = replace(each, survey=sheet.name or sheet.path.stem, is_likely_age=is_likely)
        return each.at_its_age(rename=False) if is_sure else each

    return [marked(each) if each in bare else each for each in series]


def _headed_columns(sheet: Sheet, years: int, dated: list[int]) -> tuple[list[int], list[int]]:
    """The columns of the indices, and the rows above the years that label every one of them."""
    numeric = {c for row in dated for c, cell in sheet.rows[row].items() if is_number(cell)}
    above = {row: x for row, x in sheet.rows.items() if row < dated[0] and not is_comment(x)}
    headed = set(above[max(above)]) if above else set()
    columns = sorted(c for c in numeric if c > years or c in headed - {years})
    if not columns:
        raise sheet.error(tr("there are no years with values under this header."), dated[0])
    if len(columns) * len(dated) > MAX_CELLS:
        raise too_many_cells(sheet.path)
    headers = [row for row, cells in above.items() if all(column in cells for column in columns)]
    if not headers and headed.intersection(columns):
        cause = tr("there are numbers here, but no name. Name the index, or remove them.")
        raise sheet.error(cause, None, next(c for c in columns if c not in headed))
    return columns, headers


def _footer(sheet: Sheet, year_column: int, last: int, notes: list[str]) -> list[int]:
    """The rows under the last year that hold footnotes, or fitted values such as q and b."""
    labels = {row: label(sheet.get(row, year_column)) for row in sheet.rows if row > last}
    footnotes = {row for row in labels if len(sheet.rows[row]) == 1}
    fitted = [row for row in labels if row not in footnotes and re.fullmatch(r"\D+", labels[row])]
    if fitted:
        notes.append(not_used(quoted(labels[row]) for row in fitted))
    return [*footnotes, *fitted]


def _without_unusable(sheet: Sheet, rows: list[int], notes: list[str]) -> Sheet:
    """The sheet without the negative values in `rows`, and without those that have a footnote."""
    kept, marked, negative = dict(sheet.rows), [], []
    for row in rows:
        cells = dict(sheet.rows[row])
        for column, cell in sheet.rows[row].items():
            if _FOOTNOTED.fullmatch(str(cell)) and not parse_year(cell):
                marked.append(f"{quoted(cell)} ({sheet.place(row, column)})")
                cells[column] = "NA"
            elif max(readings(cell).values(), default=0) < 0:
                negative.append(f"{quoted(cell)} ({sheet.place(row, column)})")
                cells[column] = "NA"
        kept[row] = cells
    if marked:
        notes.append(
            Caution(
                "footnoted_index",
                "Left out, as they have a footnote: {items}. To use one, remove its mark.",
                items=listed(marked, 4),
            )
        )
    if negative:
        notes.append(
            Note(
                "negative_index",
                "Read as missing, as they are negative: {items}.",
                items=listed(negative, 4),
            )
        )
    return replace(sheet, rows=kept)


def _target(cell: Cell) -> dict[str, Any]:
    found = _TARGET.fullmatch(squeezed(str(cell)))
    assert found is not None
    letter, first, last, plus = found.groups()
    if letter is None:
        return {"kind": "ssb" if found[0] == "ssb" else "biomass"}
    ages = int(first), None if plus else int(last or first)
    return {"kind": "numbers" if letter == "n" else "biomass", "ages": ages}


def _twice(name: str) -> str:
    return tr("two indices are called {name}. Give each a name of its own.", name=quoted(name))
