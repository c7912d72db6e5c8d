"""A grid of cells that knows where each came from, whatever kind of file held it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TypeAlias

from openpyxl.utils import get_column_letter

from shigen._checks import InputError
from shigen._language import current_language, heading, tr
from shigen._notes import Note, Text
from shigen._summary import format_runs

Cell: TypeAlias = str | float | date
Row: TypeAlias = Mapping[int, Cell]
Place: TypeAlias = tuple[int, int]  # a row and a column

MAX_FILE_MB = 10
MAX_UNPACKED_MB = 50
MAX_CELLS = 1_000_000
_LAST_LETTERED_COLUMN = 18_278  # ZZZ


@dataclass(frozen=True)
class Sheet:
    """The cells that are not blank, by row and column. Both count from 0 and are in order."""

    path: Path
    rows: Mapping[int, Row]
    name: str | None = None  # in a workbook
    hidden: bool = False
    delimiter: str | None = None  # in a text file
    widths: tuple[int, ...] = ()  # the fields in each row of a text file, blank ones too
    decimal: str | None = None  # the decimal mark, if it is known
    flipped: bool = False
    mirrored_at: int | None = None  # the file's last column, if the columns have been reversed
    lowestoft: str | None = None  # which of that format's files it is
    origin: Mapping[Place, Place] | None = None  # where each cell is in the file, if rearranged

    def get(self, row: int, column: int) -> Cell | None:
        """A cell, or None if it is blank."""
        return self.rows.get(row, {}).get(column)

    def flip(self) -> "Sheet":
        """Rows and columns exchanged, so that years across can be read as years down."""
        columns: dict[int, dict[int, Cell]] = defaultdict(dict)
        for row, cells in self.rows.items():
            for column, cell in cells.items():
                columns[column][row] = cell
        return replace(self, rows=dict(sorted(columns.items())), flipped=not self.flipped)

    def mirror(self) -> "Sheet":
        """A file's columns in reverse, so that labels on the right can be read as on the left."""
        last = max((max(cells) for cells in self.rows.values()), default=0)
        rows = {
            row: {last - column: cell for column, cell in reversed(list(cells.items()))}
            for row, cells in self.rows.items()
        }
        return replace(self, rows=rows, mirrored_at=last)

    def rearranged(
        self, places: Mapping[Place, Place], years: Sequence[str], headers: Sequence[str]
    ) -> "Sheet":
        """A table with `years` down and `headers` across, whose cells come from `places`."""
        rows: dict[int, dict[int, Cell]] = {0: dict(enumerate(["year", *headers]))}
        rows |= {row: {0: year} for row, year in enumerate(years, 1)}
        for (row, column), place in sorted(places.items()):
            if row and column and (cell := self.get(*place)) is not None:
                rows[row][column] = cell
        return replace(self, rows=rows, widths=(), lowestoft=None, origin=places)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """A row, a column or a cell, as a spreadsheet program shows it."""
        if self.flipped:
            row, column = column, row
        if self.origin is not None:
            row, column = self.origin.get((row or 0, column or 0), (None, None))
        parts = [] if row is None else [tr("row {row}", row=row + 1)]
        if column is not None:
            column = column if self.mirrored_at is None else self.mirrored_at - column
            letter = get_column_letter(column + 1) if column < _LAST_LETTERED_COLUMN else column + 1
            parts.append(tr("column {column}", column=letter))
        return ", ".join(parts)

    def error(self, cause: str, row: int | None = None, column: int | None = None) -> InputError:
        """An error that starts with the file and the place in it."""
        parts = (str(self.path), self._sheet(), self.place(row, column))
        return InputError(f"{', '.join(filter(None, parts))}: {cause}")

    @property
    def label(self) -> str:
        """The file's name without its folder, and the sheet's."""
        return ", ".join(filter(None, (self.path.name, self._sheet())))

    def _sheet(self) -> str:
        return "" if self.name is None else tr("sheet {name}", name=quoted(self.name))


def file_error(path: Path, cause: str) -> InputError:
    """An error about a whole file or folder."""
    return Sheet(path, {}).error(cause)


def too_many_cells(path: Path) -> InputError:
    """The error for a file beyond `MAX_CELLS`."""
    cause = tr(
        "the file has more than {limit:,} cells. Copy the table into a new file.", limit=MAX_CELLS
    )
    return file_error(path, cause)


def term(quantity: str) -> str:
    """A quantity such as "catch_weight", as a message calls it."""
    symbols = ("cpue", "ssb", "natural_mortality", "f_before_spawning", "m_before_spawning")
    if current_language() == "en" and quantity not in symbols:
        return quantity.replace("_", " ")
    return heading(quantity)


def table_term(kind: str) -> str:
    """`term` for a table at age. Japanese has another word for a catch in numbers."""
    return tr("catch in numbers") if kind == "catch" and current_language() != "en" else term(kind)


def trimmed(text: str) -> str:
    """Text without the spaces around it, and without invisible marks."""
    return text.translate(_INVISIBLE).strip()


_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))


def quoted(cell: Cell | None) -> str:
    """A cell for a message: short, on one line, and with no control characters.

    >>> print(quoted("12 t"), quoted(2017.0))
    '12 t' '2017'
    """
    text = f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell or "").split())
    return repr(text if len(text) <= 40 else text[:39] + "…")


def listed(items: Iterable[object], most: int = 6) -> str:
    """The first few of `items`, and a count of the rest.

    >>> listed(range(5), 3)
    '0, 1, 2 and 2 more'
    """
    words = list(map(str, items))
    if len(words) <= most:
        return ", ".join(words)
    return Text("{items} and {count} more", items=", ".join(words[:most]), count=len(words) - most)


def not_used(items: Iterable[str], most: int = 6) -> Note:
    """The note on files, tables or columns that were passed over."""
    every = tuple(items)
    return Note("not_used", "Not used: {items}.", items=listed(every, most), every=every)


def with_used(notes: Iterable[str], names: Iterable[str | None]) -> Iterator[str]:
    """The notes, with the files or sheets of these `names` taken off any "Not used"."""
    used = set(map(quoted, names))
    for note in notes:
        every = note.values.get("every") if isinstance(note, Note) else None
        if not isinstance(every, tuple) or used.isdisjoint(every):
            yield note
        elif others := [item for item in every if item not in used]:
            yield not_used(others)


def spans(numbers: Iterable[int]) -> str:
    """Whole numbers with their runs joined.

    >>> spans([2001, 2002, 2003, 2007])
    '2001–2003, 2007'
    """
    return listed(format_runs(numbers))
