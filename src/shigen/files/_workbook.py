"""Excel workbooks. A formula gives the value that was saved with it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from shigen._checks import InputError
from shigen._language import tr
from shigen.files._sheet import (
    MAX_CELLS,
    MAX_UNPACKED_MB,
    Cell,
    Sheet,
    file_error,
    too_many_cells,
    trimmed,
)

UNCOMPUTED = "=…"  # stands for a formula that was saved without its value
_FORMULA_WITHOUT_VALUE = re.compile(rb"(</(\w+:)?f>|<(\w+:)?f\b[^<>]*/>)(?!\s*<(\w+:)?v>[^<])")
_MAX_SPAN = 20 * MAX_CELLS  # with the blanks before each row's last cell


def workbook_sheets(path: Path, content: bytes) -> list[Sheet]:
    """Every worksheet of an .xlsx or .xlsm file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _sheets(path, content)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets a damaged file raise almost anything
        cause = tr(
            "this is not an .xlsx workbook, or it is damaged. Save it again as .xlsx or CSV."
        )
        raise file_error(path, cause) from error


def _sheets(path: Path, content: bytes) -> list[Sheet]:
    uncomputed = set()
    if _may_lack_values(path, content):
        for sheet in _worksheets(content, values=False):
            formulas = (cell for cell in _cells(path, sheet) if cell.data_type == "f")
            uncomputed |= {(sheet.title, cell.row, cell.column) for cell in formulas}
    sheets = []
    for sheet in _worksheets(content, values=True):
        rows: dict[int, dict[int, Cell]] = {}
        for cell in _cells(path, sheet):
            value = _value(cell.value)
            # A formula whose result is "" has no value either, but has the type "str".
            if cell.value is None and cell.data_type != "str":
                value = UNCOMPUTED if (sheet.title, cell.row, cell.column) in uncomputed else ""
            if value != "":
                rows.setdefault(cell.row - 1, {})[cell.column - 1] = value
        sheets.append(Sheet(path, rows, sheet.title, hidden=sheet.sheet_state != "visible"))
    if not sheets:
        raise file_error(path, tr("it is empty."))
    return sheets


def _may_lack_values(path: Path, content: bytes) -> bool:
    """Check the unpacked size, then look for a formula with no value after it."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a part declares.
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 10**6:
            cause = tr(
                "the workbook unpacks to more than the limit of {limit} MB. Copy the table into "
                "a new file.",
                limit=MAX_UNPACKED_MB,
            )
            raise file_error(path, cause)
        cells, found = 0, False
        for part in archive.infolist():
            if "worksheets/" in part.filename:
                with archive.open(part) as file:
                    xml = file.read(part.file_size)
                cells += xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b":c ")
                if cells > MAX_CELLS:
                    raise too_many_cells(path)
                found = found or bool(_FORMULA_WITHOUT_VALUE.search(xml))
        return found


def _worksheets(content: bytes, *, values: bool) -> Iterator[Any]:
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=values, keep_links=False
    )
    with closing(book):
        yield from book.worksheets


def _cells(path: Path, sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare too few rows, or far too many
    span = 0
    for row in sheet.iter_rows():
        span += len(row) + 10
        if span > _MAX_SPAN:
            raise too_many_cells(path)
        yield from (cell for cell in row if cell is not EMPTY_CELL)


def _value(value: object) -> Cell:
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else trimmed(str(value))
