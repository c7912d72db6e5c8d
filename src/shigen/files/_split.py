"""A comma in a number that has no quotation marks splits it, and moves the cells after it."""

import re
from collections.abc import Collection, Sequence

from shigen._checks import InputError
from shigen._language import tr
from shigen.files._cells import is_missing, is_number
from shigen.files._sheet import Row, Sheet

_THOUSANDS = r"[1-9]\d{0,2},\d{3}(?:\.\d*)?"
_ANY_COMMA = r"\d+,\d[\d.]*"


def check_unsplit(
    sheet: Sheet, header: int, year_column: int, rows: Sequence[int], values: Collection[int]
) -> None:
    """Refuse a line of a text file that is too long, if its numbers may have moved."""
    if sheet.mirrored_at is not None:  # a line's label is its last cell, and has moved with it
        return
    if sheet.flipped:
        lines = sheet.flip().rows
        for line in values:
            too_long = sheet.widths[line] > sheet.widths[year_column]
            if too_long and _has_split(sheet, lines.get(line, {}), rows, _THOUSANDS):
                raise _too_long(sheet, None, line)
        return

    width, last = sheet.widths[header], max(values)
    shortest = min((sheet.widths[row] for row in rows if sheet.widths[row] > last), default=width)
    for row in rows:
        cells, extra = sheet.rows[row], sheet.widths[row] - shortest
        if any(is_number(cell) for column, cell in cells.items() if column >= width):
            raise _too_long(sheet, row, width)
        # The last value may have moved under a header for remarks, or may be a missing one.
        moved = cells.get(last + extra)
        if extra > 0 and (is_number(moved) or is_missing(moved)):
            form = _ANY_COMMA if is_number(moved) and sheet.widths[row] > width else _THOUSANDS
            if _has_split(sheet, cells, values, form):
                raise _too_long(sheet, row, None)


def _has_split(sheet: Sheet, cells: Row, columns: Collection[int], form: str) -> bool:
    pairs = (f"{cells.get(column)},{cells.get(column + 1)}" for column in columns)
    return sheet.delimiter == "," and any(re.fullmatch(form, pair) for pair in pairs)


def _too_long(sheet: Sheet, row: int | None, column: int | None) -> InputError:
    cause = tr(
        "this row has more cells than the header or the other rows. Give every column a header "
        "and every row the same number of cells, and put quotation marks around a number that "
        "has a comma in it."
    )
    return sheet.error(cause, row, column)
