"""The numbers of a table. One decimal mark holds for all of them, and doubt is refused."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.files._cells import is_missing, readings, without_percent
from shigen.files._sheet import Cell, Sheet, quoted
from shigen.files._text import JAPANESE
from shigen.files._workbook import UNCOMPUTED

_FAR = 100  # times a column's largest plain value: "1,234" is then more likely a slip for 1.234


def evident_mark(cells: Iterable[Cell | None]) -> str | None:
    """The decimal mark that most cells need, of those that can be read in only one way."""
    votes = Counter(mark for cell in cells if len(ways := readings(cell)) == 1 for mark in ways)
    return votes.most_common(1)[0][0] if votes else None


def read_numbers(
    sheet: Sheet,
    rows: Sequence[int],
    columns: Mapping[int, str],
    notes: list[str],
    *,
    percent: bool = False,
) -> Floats:
    """The numbers in `rows`, with one line for each of `columns` and NaN for a missing value.

    `columns` gives what each holds, for messages. With `percent`, "50%" is read as 0.5.
    """
    cells = {(row, column): sheet.get(row, column) for column in columns for row in rows}
    bare = {at: without_percent(cell) if percent else cell for at, cell in cells.items()}
    ways = {at: readings(cell) for at, cell in bare.items()}
    doubtful = [at for at in cells if len(set(ways[at].values())) > 1]
    mark = sheet.decimal or evident_mark(bare.values()) or _usual_mark(sheet, doubtful)

    values = {}
    for at, cell in cells.items():
        if not is_missing(cell) and not ways[at].get(mark, -1) >= 0:
            raise sheet.error(_fault(columns[at[1]], cell, ways[at], mark), *at)
        values[at] = ways[at].get(mark, np.nan) / (1 if cell == bare[at] else 100)

    grouped = [at for at in doubtful if ways[at][mark] == max(ways[at].values())]
    if grouped and not sheet.decimal:
        plain = values.keys() - set(doubtful)
        largest = dict.fromkeys(columns, 0.0)
        for at in plain:
            largest[at[1]] = np.fmax(largest[at[1]], values[at])
        for at in grouped:
            if 0 < _FAR * largest[at[1]] < values[at]:
                raise _in_doubt(sheet, *at)
    for at in (grouped or (doubtful if mark == "," else []))[:1]:
        notes.append(
            tr(
                "Numbers like {text} were read like {value:.12g}.",
                text=quoted(bare[at]),
                value=ways[at][mark],
            )
        )
    return np.array(list(values.values()), dtype=np.float64).reshape(len(columns), len(rows))


def _usual_mark(sheet: Sheet, doubtful: Sequence[tuple[int, int]]) -> str:
    """The mark where no number shows it: that of the places where such files are written."""
    with_comma = [at for at in doubtful if re.search("[,，]", str(sheet.get(*at)))]
    text = (cell for row in sheet.rows.values() for cell in row.values() if isinstance(cell, str))
    if not doubtful or sheet.delimiter == ",":
        return "."
    if sheet.delimiter == ";":
        if len(with_comma) == len(doubtful):
            return ","
    elif not with_comma or any(re.search(JAPANESE, cell) for cell in text):
        return "."
    raise _in_doubt(sheet, *(with_comma or doubtful)[0])


def _in_doubt(sheet: Sheet, row: int, column: int) -> InputError:
    cell = sheet.get(row, column)
    ways = readings(without_percent(cell))
    cause = tr(
        "{text} could be {point:.12g} or {comma:.12g}. Correct it, or state the decimal mark with "
        "--decimal point or --decimal comma (decimal= in Python).",
        text=quoted(cell),
        point=ways["."],
        comma=ways[","],
    )
    return sheet.error(cause, row, column)


def _fault(what: str, cell: Cell | None, ways: Mapping[str, float], mark: str) -> str:
    if cell == UNCOMPUTED:
        return tr(
            "{what} is a formula whose value was not saved. Open the workbook in Excel and save "
            "it again.",
            what=what,
        )
    if mark in ways:
        return tr(
            "{what} is negative: {text}. If the value is missing, leave the cell blank.",
            what=what,
            text=quoted(cell),
        )
    if ways:
        return tr(
            "{what} is {text}, but the table's decimal mark is {mark}. Use one mark throughout.",
            what=what,
            text=quoted(cell),
            mark=quoted(mark),
        )
    return tr(
        "{what} is {text}, which is not a number. Write the number alone, or NA if it is missing.",
        what=what,
        text=quoted(cell),
    )
