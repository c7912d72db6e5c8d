"""Long tables, as FLR and tidy R write them: a row for each year, age and quantity."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from shigen._language import tr
from shigen.files._cells import is_number, parse_age, parse_year
from shigen.files._headers import meaning, squeezed
from shigen.files._sheet import Cell, Place, Sheet
from shigen.files._years import is_comment

_KEYS = (
    "slot qname cname name variable quantity quant var key metric series index survey fleet 項目"
)
_VALUES = "data value values 値"
_DIMENSIONS = "unit season area iter cohort"  # FLR's; more than one level makes duplicates
_HEADER_ROWS = 10


class _Columns(NamedTuple):
    header: int
    year: int
    age: int | None
    keys: list[int]  # they name the quantity of each row
    values: list[int]
    rows: list[int]


def _columns(sheet: Sheet, *, of_indices: bool = False) -> _Columns | None:
    """The columns of a table in which years repeat, or that has FLR's "age" and "data"."""
    for header, cells in islice(sheet.rows.items(), _HEADER_ROWS):
        names = {c: squeezed(str(cell)) for c, cell in cells.items()}
        named = {c: cell for c, cell in cells.items() if names[c] not in _DIMENSIONS.split()}
        year, age = (
            next((c for c, cell in named.items() if meaning(cell) == (quantity, True)), None)
            for quantity in ("year", "age")
        )
        if year is None:
            continue
        body = {r: x for r, x in sheet.rows.items() if r > header and not is_comment(x)}
        years = [found for x in body.values() if (found := parse_year(x.get(year)))]
        numeric = {c for x in body.values() for c, cell in x.items() if is_number(cell)}
        others = [c for c in named if c not in (year, age)]
        values = [c for c in others if names[c] in _VALUES.split()]
        if not years or (len(set(years)) > 0.75 * len(years) and not (values and age is not None)):
            return None
        keys = [c for c in others if names[c] in _KEYS.split() and (values or c not in numeric)]
        values = values or [c for c in others if c in numeric]
        rows = [
            row for row, x in body.items() if year in x or any(is_number(x.get(c)) for c in values)
        ]
        slot = next((c for c in keys if names[c] == "slot"), -1)
        # Beside its index, an FLIndex holds the catch, the effort and a variance.
        indexed = [row for row in rows if _spelling(label(body[row].get(slot))) == "index"]
        if of_indices and indexed:
            rows, keys = indexed, sorted(keys, key=lambda c: c == slot)
        varying = [c for c in keys if len({_spelling(label(body[x].get(c))) for x in rows}) > 1]
        return _Columns(header, year, age, varying or keys[:1], values, rows)
    return None


def _quantities(sheet: Sheet, columns: _Columns) -> dict[str, list[Place]]:
    """The cells of each quantity."""
    found = defaultdict(list)
    spellings: dict[str, str] = {}
    for row in columns.rows:
        for column in columns.values:
            words = [sheet.get(row, key) for key in columns.keys]
            if not words or len(columns.values) > 1:
                words.append(sheet.get(columns.header, column))
            name = " ".join(map(label, words))
            found[spellings.setdefault(_spelling(name), name)].append((row, column))
    return found


def _spelling(name: str) -> str:
    return squeezed(name).rstrip(".")


def label(cell: Cell | None) -> str:
    """A cell as the name of a series."""
    return f"{cell:g}" if isinstance(cell, float) else " ".join(str(cell or "").split())


def long_tables(sheet: Sheet) -> dict[str, list[Place]]:
    """The cells of each quantity that a long table gives by age and year. See `table_at_age`."""
    columns = _columns(sheet)
    if columns is None or columns.age is None:
        return {}
    return {
        name: cells
        for name, cells in _quantities(sheet, columns).items()
        if parse_age(sheet.get(cells[0][0], columns.age))  # FLR's totals have the age "all"
        and any(is_number(sheet.get(*cell)) for cell in cells)
    }


def table_at_age(sheet: Sheet, cells: Iterable[Place]) -> Sheet:
    """One of the `long_tables`, with its years down and its ages across."""
    columns = _columns(sheet)
    assert columns is not None and columns.age is not None
    return _wide(sheet, columns, {cell: label(sheet.get(cell[0], columns.age)) for cell in cells})


def long_series(sheet: Sheet, *, of_indices: bool = False) -> Sheet | None:
    """A long table with a column for each series. One that is by age has the age in its name.

    So has a series of one age, if it is of recruits or the table is `of_indices`.
    """
    columns = _columns(sheet, of_indices=of_indices)
    if columns is None or (not columns.keys and columns.age is None):
        return None
    headers = {}
    for name, cells in _quantities(sheet, columns).items():
        ages = [None if columns.age is None else sheet.get(row, columns.age) for row, _ in cells]
        is_recruits = meaning(name) in (("recruits", True), ("recruits", False))
        by_age = len(set(ages)) > 1 or is_recruits or of_indices
        for cell, age in zip(cells, ages, strict=True):
            headers[cell] = f"{name} age {label(age)}" if by_age and _is_ages(age) else name
    return _wide(sheet, columns, headers)


def _is_ages(cell: Cell | None) -> bool:
    return bool(parse_age(cell) or re.fullmatch(r"\d\d? ?[-–:~] ?\d\d?\+?", str(cell)))


def _wide(sheet: Sheet, columns: _Columns, headers: Mapping[Place, str]) -> Sheet:
    """The cells under their `headers`, with a row for each year."""
    rows: dict[str, int] = {}
    names: dict[str, int] = {}
    places: dict[Place, Place] = {}
    for (row, column), header in headers.items():
        i = rows.setdefault(label(sheet.get(row, columns.year)), len(rows) + 1)
        j = names.setdefault(header, len(names) + 1)
        if (i, j) in places:
            cause = tr(
                "this row gives the same value as {place}. Keep one row for each year, age and "
                "quantity: choose one area, season or iteration, or combine them.",
                place=sheet.place(places[i, j][0]),
            )
            raise sheet.error(cause, row)
        places[i, j] = row, column
        places.setdefault((i, 0), (row, columns.year))
        places.setdefault((0, j), (row, column if columns.age is None else columns.age))
    return sheet.rearranged(places, list(rows), list(names))
