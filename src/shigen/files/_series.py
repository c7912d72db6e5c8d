"""Yearly series: catch with CPUE, and spawning biomass with recruits."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._checks import Floats, Ints
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.files._columns import (
    Layout,
    Wanted,
    check_undivided,
    choose_columns,
    find_layout,
    not_found,
)
from shigen.files._headers import squeezed
from shigen.files._numbers import read_numbers
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import listed, quoted, spans, term
from shigen.files._years import other_years, year_rows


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

    No lag has been applied, and `years` may have gaps. `notes` says what was inferred or left out.

    Examples
    --------
    >>> table = StockRecruitTable(np.array([2020]), np.array([900.0]), np.array([35.0]))
    >>> table.to_frame().to_dict("records")
    [{'year': 2020, 'ssb': 900.0, 'recruits': 35.0}]
    """

    years: Ints
    ssb: Floats
    recruits: Floats
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """The columns ``year``, ``ssb`` and ``recruits``."""
        return pd.DataFrame({"year": self.years, "ssb": self.ssb, "recruits": self.recruits})

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes)


def read_catch_cpue(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    require_cpue: bool = True,
) -> CatchCpueTable:
    """Read yearly catch and CPUE from a CSV, TSV or Excel file. Units stay as they are.

    Years may run down or across, in any order, among titles, notes and other columns. Years with
    no values at either end of the table are left out.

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
    needed = require_cpue or "cpue" in named
    wanted = Wanted(("catch", "cpue") if needed else ("catch",), () if needed else ("cpue",), named)
    years, values, notes = _read(Path(path), sheet, decimal, wanted)
    return CatchCpueTable(years, values["catch"], values["cpue"], notes)


def read_stock_recruit(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> StockRecruitTable:
    """Read yearly spawning biomass and recruits from a CSV, TSV or Excel file.

    The forms and arguments are those of `read_catch_cpue`. The keys of `columns` are ``"year"``,
    ``"ssb"`` and ``"recruits"``.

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
    years, values, notes = _read(Path(path), sheet, decimal, wanted)
    return StockRecruitTable(years, values["ssb"], values["recruits"], notes)


def _names(columns: Mapping[str, str] | None, *quantities: str) -> dict[str, str]:
    named = dict(columns or {})
    return {_checks.one_of("columns", q, ("year", *quantities)): str(named[q]) for q in named}


def _read(
    path: Path, name: str | None, decimal: str | None, wanted: Wanted
) -> tuple[Ints, dict[str, Floats], tuple[str, ...]]:
    sheets = open_sheets(path, name, decimal)
    layouts = [layout for sheet in sheets if (layout := find_layout(sheet, wanted))]
    if not layouts:
        raise not_found(sheets, wanted)
    sheet, layout = only_sheet([layout.sheet for layout in layouts]), layouts[0]
    chosen = choose_columns(layout, wanted)
    notes = [tr("Read the sheet {name}.", name=quoted(sheet.name))] if len(sheets) > 1 else []
    notes += _column_notes(layout, chosen)

    columns = {column: quantity for quantity, column in chosen.items() if quantity != "year"}
    rows = year_rows(sheet, layout.header, chosen["year"], columns, notes)
    if (other := other_years(sheet, rows, chosen["year"], columns)) is not None:
        notes.append(_second_years(layout, chosen["year"], other, named="year" in wanted.named))
    for column, quantity in columns.items():
        if quantity not in wanted.named:
            check_undivided(layout, quantity, column, rows.values())
    years = _checks.years("years", list(rows))
    what = {column: term(quantity) for column, quantity in columns.items()}
    numbers = read_numbers(sheet, list(rows.values()), what, notes)
    values = {quantity: np.full(len(years), np.nan) for quantity in wanted.optional}
    values |= dict(zip(columns.values(), numbers, strict=True))

    for column, quantity in columns.items():
        known = years[~np.isnan(values[quantity])]
        if not known.size and quantity in wanted.required:
            raise sheet.error(
                tr("{quantity} has no values.", quantity=term(quantity)), None, column
            )
        if missing := set(range(years[0], years[-1] + 1)).difference(known):
            notes.append(
                tr(
                    "The file has no {quantity} for {years}.",
                    quantity=term(quantity),
                    years=spans(missing),
                )
            )
    clean = {name: _checks.array(name, series, missing=True) for name, series in values.items()}
    return years, clean, tuple(notes)


def _second_years(layout: Layout, column: int, other: int, *, named: bool) -> str:
    """Refuse two tables with different years. If the user has named the years, give a note."""
    places = {"one": layout.sheet.place(None, column), "other": layout.sheet.place(None, other)}
    if named:
        return tr("The years in {one} were used for every series, not those in {other}.", **places)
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
    notes = [tr("Read {sources}.", sources=", ".join(sources))] if sources else []
    return notes + ([tr("Not used: {items}.", items=listed(unused, 4))] if unused else [])
