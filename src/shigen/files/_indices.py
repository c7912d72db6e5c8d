"""Indices of abundance by year, for tuning a cohort analysis."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution, Note, kind_of
from shigen._result import Result
from shigen._summary import Summary
from shigen.files._cells import is_number, parse_year, readings
from shigen.files._headers import named_age, squeezed
from shigen.files._long import label, long_series
from shigen.files._lowestoft import fleets
from shigen.files._numbers import read_numbers
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import MAX_CELLS, Cell, Sheet, listed, not_used, quoted, too_many_cells
from shigen.files._years import is_comment, mostly_consecutive, year_rows
from shigen.tuning import Index
from shigen.tuning._internal import Kind

_FOOTNOTED = re.compile(r"[\d.,]+ ?[*＊※†]+")
_TARGET = re.compile(r"ssb|b|n(\d\d?)")  # as FRA says what an index follows


@dataclass(frozen=True, repr=False, eq=False)
class IndexTable(Result):
    """What `read_indices` found: `values` has a row for each year and a column for each index.

    `stated` holds what the file says of each index, as arguments of `shigen.tuning.Index`.

    Examples
    --------
    >>> table = IndexTable(pd.DataFrame({"eggs": [31.0, 52.0]}, [2021, 2022]))
    >>> table.index("eggs", "ssb").values.to_dict()
    {2021: 31.0, 2022: 52.0}
    """

    values: pd.DataFrame
    stated: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the indices."""
        return tuple(self.values.columns)

    def index(self, column: str | int, /, kind: Kind | None = None, **options: Any) -> Index:
        """One index, ready for tuning. `kind` and `options` override what the file says of it."""
        alike = [name for name in self.names if squeezed(name) == squeezed(str(column))]
        name = _checks.one_of("index", alike[0] if alike else str(column), self.names)
        stated = dict(self.stated.get(name, {}))
        if kind not in (None, stated.get("kind")):
            stated = {key: stated[key] for key in stated if key != "ages" or kind != "ssb"}
            stated["kind"] = kind
        if "kind" not in stated:
            raise InputError(
                tr(
                    "The file does not say what the index {name} follows. Give its kind: "
                    "'numbers', 'biomass' or 'ssb'.",
                    name=quoted(name),
                )
            )
        return Index(self.values[name], **stated | options)

    def indices(self) -> list[Index]:
        """Every index, where the file says what each follows."""
        return [self.index(name) for name in self.names]

    def to_frame(self) -> pd.DataFrame:
        """The values, NaN where missing."""
        return self.values.copy()

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes)


def read_indices(
    path: str | PathLike[str], *, sheet: str | None = None, decimal: str | None = None
) -> IndexTable:
    """Read indices of abundance from a table by year, a long table or a Lowestoft tuning file.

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
        series, stated = _tuning_file(sheets[0], notes)
    else:
        views = [view for each in sheets if (view := _years_down(long_series(each) or each))]
        if not views:
            cause = tr(
                "found no table of indices. Put the years across the top and the indices down the "
                "left, or the other way round."
            )
            raise sheets[0].error(cause)
        only_sheet([view for view, _ in views])
        series, stated = _table(*views[0], notes)
    values = pd.DataFrame(series).sort_index().rename_axis("year")
    if zeros := [f"{name!r} {year}" for name in values for year in values.index[values[name] == 0]]:
        notes.append(
            Caution(
                "zero_index",
                "An index of 0 has no logarithm, so these are read as missing: {items}.",
                items=listed(zeros),
            )
        )
    values = values.where(values > 0)
    if empty := [name for name in values if values[name].isna().all()]:
        notes.append(not_used(map(quoted, map(str, empty))))
    return IndexTable(values.drop(columns=empty).dropna(how="all"), stated, tuple(notes))


_Found = tuple[dict[str, "pd.Series[float]"], dict[str, dict[str, Any]]]


def _tuning_file(sheet: Sheet, notes: list[str]) -> _Found:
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
            stated[name] = {"timing": fleet.timing} | _at_age(age if age >= 0 else None)
    return series, stated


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


def _table(sheet: Sheet, year_column: int, notes: list[str]) -> _Found:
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
    stated = {
        name: _target(sheet.rows[targets[0]][column]) if targets else _at_age(named_age(name))
        for name, column in names.items()
    }

    dropped = {*targets, *_footer(sheet, year_column, dated[-1], notes)} - {header}
    sheet = replace(sheet, rows={row: x for row, x in sheet.rows.items() if row not in dropped})
    sheet = _without_unusable(sheet, dated, notes)
    own: list[str] = []
    rows = year_rows(sheet, header, year_column, columns, own)
    notes += [note for note in own if kind_of(note) != "empty_years"]  # few indices span them all
    what = {column: quoted(name) for name, column in names.items()}
    numbers = read_numbers(sheet, list(rows.values()), what, notes)
    return {name: pd.Series(x, list(rows)) for name, x in zip(names, numbers, strict=True)}, stated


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
    text = squeezed(str(cell))
    if text.startswith("n"):
        return _at_age(int(text[1:]))
    return {"kind": "ssb" if text == "ssb" else "biomass"}


def _at_age(age: int | None) -> dict[str, Any]:
    return {} if age is None else {"kind": "numbers", "ages": age}


def _twice(name: str) -> str:
    return tr("two indices are called {name}. Give each a name of its own.", name=quoted(name))
