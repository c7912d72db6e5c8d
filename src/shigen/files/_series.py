"""Yearly series: catch with CPUE, and spawning biomass with recruits."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, Ints
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._result import Result
from shigen._summary import Summary
from shigen.files._cells import is_missing, is_number
from shigen.files._columns import (
    Layout,
    Wanted,
    check_undivided,
    choose_columns,
    find_layout,
    find_without_years,
    not_found,
)
from shigen.files._headers import is_summary, squeezed
from shigen.files._index_labels import read_label
from shigen.files._long import long_series
from shigen.files._numbers import read_numbers
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import Sheet, not_used, quoted, spans, term
from shigen.files._split import check_unsplit
from shigen.files._years import is_comment, other_years, year_rows


@dataclass(frozen=True, repr=False, eq=False)
class CatchCpueTable(Result):
    """What `read_catch_cpue` found: `catch` and `cpue` by ascending year, NaN where missing.

    `years` may have gaps. `notes` says what was inferred or left out.

    Examples
    --------
    >>> table = CatchCpueTable(np.array([2020]), np.array([410.0]), np.array([2.5]))
    >>> table.to_frame().to_dict("records")
    [{'year': 2020, 'catch': 410.0, 'cpue': 2.5}]
    """

    years: Ints
    catch: Floats
    cpue: Floats
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """The columns ``year``, ``catch`` and ``cpue``."""
        return pd.DataFrame({"year": self.years, "catch": self.catch, "cpue": self.cpue})

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes)


@dataclass(frozen=True, repr=False, eq=False)
class StockRecruitTable(Result):
    """What `read_stock_recruit` found: `ssb` and `recruits` by ascending year, NaN where missing.

    No lag has been applied. `years` may have gaps, and is None if the file has none.
    `recruit_age` is the age that the header names, if any. `notes` says what was inferred or left
    out.

    Examples
    --------
    >>> table = StockRecruitTable(np.array([2020]), np.array([900.0]), np.array([35.0]))
    >>> table.to_frame().to_dict("records")
    [{'year': 2020, 'ssb': 900.0, 'recruits': 35.0}]
    """

    years: Ints | None
    ssb: Floats
    recruits: Floats
    notes: tuple[str, ...] = ()
    recruit_age: int | None = None

    def to_frame(self) -> pd.DataFrame:
        """The columns ``year``, if there are years, ``ssb`` and ``recruits``."""
        years = {} if self.years is None else {"year": self.years}
        return pd.DataFrame({**years, "ssb": self.ssb, "recruits": self.recruits})

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes)


def read_catch_cpue(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    require_cpue: bool = True,
    ignore_cpue: bool = False,
) -> CatchCpueTable:
    """Read yearly catch and CPUE from a CSV, TSV or Excel file. Units stay as they are.

    Years may run down or across, in any order, among titles, notes and other columns. Years with
    no values at either end of the table are left out. A long table is read too.

    Parameters
    ----------
    path
        The file.
    sheet
        The sheet of a workbook, if more than one holds such a table.
    columns
        For ``"year"``, ``"catch"`` or ``"cpue"``, the header or letter of a column that is not
        found by itself. Where years run across, the label or number of a row.
    decimal
        The decimal mark, ``"."`` or ``","``, if numbers such as 1,234 leave it in doubt.
    require_cpue
        If false, a file with no CPUE gives a `cpue` that is all NaN.
    ignore_cpue
        If true, `cpue` is all NaN whatever the file holds, for a rule that needs only the catch.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stock.csv")
    ...     _ = path.write_text("年度,漁獲量,CPUE\\nR2,410,2.5\\nR1,380,－\\n", encoding="cp932")
    ...     table = read_catch_cpue(path)
    >>> table.years, table.catch, table.cpue
    (array([2019, 2020]), array([380., 410.]), array([nan, 2.5]))
    """
    named = _names(columns, "catch", "cpue")
    if ignore_cpue:
        wanted = Wanted(("catch",), (), {q: name for q, name in named.items() if q != "cpue"})
    elif require_cpue or "cpue" in named:
        wanted = Wanted(("catch", "cpue"), (), named)
    else:
        wanted = Wanted(("catch",), ("cpue",), named)
    years, values, notes, _ = _read(Path(path), sheet, decimal, wanted)
    cpue = values.get("cpue", _checks.array("cpue", np.full(len(years), np.nan), missing=True))
    return CatchCpueTable(years, values["catch"], cpue, tuple(notes))


def read_stock_recruit(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> StockRecruitTable:
    """Read yearly spawning biomass and recruits from a CSV, TSV or Excel file.

    The forms and arguments are those of `read_catch_cpue`. The keys of `columns` are ``"year"``,
    ``"ssb"`` and ``"recruits"``. The file need not have years.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stock.csv")
    ...     _ = path.write_text("Year;2019;2020\\nSSB (t);870,5;900\\nRecruits;41;35\\n")
    ...     table = read_stock_recruit(path)
    >>> table.years, table.ssb, table.recruits
    (array([2019, 2020]), array([870.5, 900. ]), array([41., 35.]))
    """
    wanted = Wanted(("ssb", "recruits"), (), _names(columns, "ssb", "recruits"))
    years, values, notes, headers = _read(Path(path), sheet, decimal, wanted, need_years=False)
    first, last = read_label(headers["recruits"]).ages or (None, None)
    age = first if first == last else None
    if age and years.size:
        doubt = Caution(
            "recruit_age",
            "The header says that the recruits are of age {age}. Unless each row already pairs "
            "them with their parents, give --lag {age} (in Python, shift the recruits back by "
            "that age).",
            age=age,
        )
        notes.insert(0, doubt)
    return StockRecruitTable(
        years if years.size else None, values["ssb"], values["recruits"], tuple(notes), age
    )


def _names(columns: Mapping[str, str] | None, *quantities: str) -> dict[str, str]:
    named = dict(columns or {})
    return {_checks.one_of("columns", q, ("year", *quantities)): str(named[q]) for q in named}


class _Series(NamedTuple):
    years: Ints  # empty if the file has none
    values: dict[str, Floats]
    notes: list[str]
    headers: dict[str, str]  # with the lines of units under them


def _read(
    path: Path, name: str | None, decimal: str | None, wanted: Wanted, *, need_years: bool = True
) -> _Series:
    sheets = open_sheets(path, name, decimal)
    layout = _layout(sheets, wanted, need_years)
    sheet, chosen = layout.sheet, choose_columns(layout, wanted)
    notes = _column_notes(layout, chosen)
    if len(sheets) > 1:
        notes.insert(0, Note("sheet_read", "Read the sheet {name}.", name=quoted(sheet.name)))

    columns = {column: quantity for quantity, column in chosen.items() if quantity != "year"}
    years = np.array([], dtype=np.int64)
    if "year" in chosen:
        dated = year_rows(sheet, layout.header, chosen["year"], columns, notes)
        if (other := other_years(sheet, dated, chosen["year"], columns)) is not None:
            notes.append(_second_years(layout, chosen["year"], other, named="year" in wanted.named))
        years, rows = _checks.years("years", list(dated)), list(dated.values())
    else:
        rows = _undated_rows(layout, columns, notes)
    for column, quantity in columns.items():
        if quantity not in wanted.named:
            check_undivided(layout, quantity, column, rows)
    what = {column: term(quantity) for column, quantity in columns.items()}
    numbers = read_numbers(sheet, rows, what, notes)

    values, headers = {}, {}
    top = [cells for row, cells in sheet.rows.items() if layout.header <= row < min(rows)]
    for (column, quantity), series in zip(columns.items(), numbers, strict=True):
        if np.isnan(series).all() and quantity in wanted.required:
            cause = tr("{quantity} has no values.", quantity=term(quantity))
            raise sheet.error(cause, None, column)
        values[quantity] = _checks.array(quantity, series, missing=True)
        headers[quantity] = " ".join(str(cells[column]) for cells in top if column in cells)
        if years.size and (gaps := set(range(years[0], years[-1] + 1)) - set(years[series >= 0])):
            notes.append(
                Note(
                    "missing_years",
                    "The file has no {quantity} for {years}.",
                    quantity=term(quantity),
                    years=spans(gaps),
                    series=quantity,
                )
            )
    return _Series(years, values, notes, headers)


def _layout(sheets: list[Sheet], wanted: Wanted, need_years: bool) -> Layout:
    """An ordinary table; failing that, a long one; failing that, one with no years."""
    layouts = [layout for sheet in sheets if (layout := find_layout(sheet, wanted))]
    if not layouts:
        sheets = [long_series(sheet) or sheet for sheet in sheets]
        layouts = [x for sheet in sheets if sheet.origin and (x := find_layout(sheet, wanted))]
    if not layouts and not need_years:
        layouts = [layout for sheet in sheets if (layout := find_without_years(sheet, wanted))]
    if not layouts:
        raise not_found(sheets, wanted)
    only_sheet([layout.sheet for layout in layouts])
    return layouts[0]


def _undated_rows(layout: Layout, columns: Mapping[int, str], notes: list[str]) -> list[int]:
    """The rows from the first number to the last, without comments and totals."""
    sheet = layout.sheet
    body = {row: x for row, x in sheet.rows.items() if row > layout.header and not is_comment(x)}
    totals = [row for row, cells in body.items() if is_summary(next(iter(cells.values())))]
    body = {row: cells for row, cells in body.items() if row not in totals}
    numeric = [row for row, x in body.items() if any(is_number(x.get(c)) for c in columns)]
    if not numeric:
        raise sheet.error(tr("there are no years with values under this header."), layout.header)
    if sheet.widths and not sheet.flipped:
        check_unsplit(sheet, layout.header, min(columns), numeric, columns)
    if totals:
        notes.append(not_used(sheet.place(row) for row in totals))
    notes.append(Note("no_years", "The file has no years, so each row is taken as one pair."))
    filled = (row for row, x in body.items() if not all(is_missing(x.get(c)) for c in columns))
    return [row for row in filled if numeric[0] <= row <= numeric[-1]]


def _second_years(layout: Layout, column: int, other: int, *, named: bool) -> str:
    """Refuse two tables with different years. If the user has named the years, give a note."""
    places = {"one": layout.sheet.place(None, column), "other": layout.sheet.place(None, other)}
    if named:
        return Note(
            "one_set_of_years",
            "The years in {one} were used for every series, not those in {other}.",
            **places,
        )
    cause = tr(
        "the years here differ from those in {one}, so there seem to be two tables. Line the "
        "series up under one set of years. If they are lined up, name those years with "
        "--year-column (columns= in Python).",
        one=places["one"],
    )
    raise layout.sheet.error(cause, None, other)


def _column_notes(layout: Layout, chosen: Mapping[str, int]) -> list[str]:
    """Which columns were read, unless their headers are the plain names, and which were not."""
    sheet, headers = layout.sheet, layout.sheet.rows.get(layout.header, {})
    sources = [
        f"{term(quantity)} = {quoted(headers[c]) if c in headers else sheet.place(None, c)}"
        for quantity, c in chosen.items()
        if squeezed(str(headers.get(c))) != quantity
    ]
    unused = [quoted(cell) for column, cell in headers.items() if column not in chosen.values()]
    notes: list[str] = (
        [Note("columns_read", "Read {sources}.", sources=", ".join(sources))] if sources else []
    )
    return notes + ([not_used(unused, 4)] if unused else [])
