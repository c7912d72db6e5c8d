"""One table by age and year, with its years down or across."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note, kind_of
from shigen.files._cells import is_missing, is_number, parse_age, parse_year
from shigen.files._headers import is_summary, meaning
from shigen.files._long import long_tables, table_at_age
from shigen.files._lowestoft import labelled
from shigen.files._numbers import read_numbers
from shigen.files._sheet import Cell, Row, Sheet, listed, not_used, quoted, spans, table_term
from shigen.files._years import year_rows

SPAWNING = ("f_before_spawning", "m_before_spawning")
_HEADER_ROWS = 4  # how far above the first year the ages may stand, for units and the like
# FRA and ICES print these beside the ages.
_DERIVED = re.compile(r"(?i)[%％]spr|f/f|fbar|ssb|rps|親魚量|漁獲割合|再生産成功率")


@dataclass(frozen=True)
class AgeTable:
    """`values` has a row for each age and a column for each year, or one column for all years.

    A cell that is blank or negative is NaN. `rows` and `columns` say where the years and the ages
    are in `sheet`.
    """

    sheet: Sheet
    kind: str
    ages: list[int]
    years: list[int] | None
    values: Floats
    marked_plus: bool
    rows: list[int]
    columns: list[int]

    def at(self, years: Sequence[int]) -> Floats:
        """The values of some years. A year that the table lacks is NaN."""
        if self.years is None:
            return self.values.repeat(len(years), axis=1)
        known, blank = dict(zip(self.years, self.values.T, strict=True)), self.values[:, 0] * np.nan
        return np.column_stack([known.get(year, blank) for year in years])

    def blank_error(self, age: int, year: int, advice: str) -> InputError:
        """The error for the first cell of `year`, from `age` on, that has no value."""
        j = self.years.index(year) if self.years else 0
        i = int(np.argmax(np.isnan(self.values[:, j]) & (np.array(self.ages) >= age)))
        place = self.rows[j], self.columns[i]
        what, cell = _what(self.kind, self.ages[i]), self.sheet.get(*place)
        if not is_missing(cell):
            cause = tr("{what} is negative: {text}.", what=what, text=quoted(cell))
        elif self.years:
            cause = tr("{what} is missing in {year}.", what=what, year=year)
        else:
            cause = tr("{what} is missing.", what=what)
        return self.sheet.error(f"{cause} {advice}", *place)


def age_table(sheet: Sheet, kind: str, notes: list[str]) -> AgeTable:
    """The table of `kind`, such as "catch", with no age skipped."""
    sheet = _as_wide(sheet)
    own: list[str] = []
    years: dict[int, int] | None = None
    if found := _find_with_years(sheet):
        sheet, header, year_column = found
        columns = _age_columns(sheet, header, year_column, own)
        years = year_rows(sheet, header, year_column, columns.values(), own)
        rows = list(years.values())
    elif found := _find_without_years(sheet):
        sheet, header, row = found
        columns, rows = _age_columns(sheet, header, -1, own), [row]
        own.append(Note("same_every_year", "The same values were used for every year."))
    else:
        cause = tr(
            "found no table of ages and years. Put the years across the top and the ages down the "
            "left, or the other way round."
        )
        raise sheet.error(cause, min(sheet.rows))

    what = {column: _what(kind, age) for age, column in columns.items()}
    is_share = kind in ("maturity", *SPAWNING)
    values = read_numbers(sheet, rows, what, own, percent=is_share, required=True)
    if is_share and (values > 1).any():
        i, j = np.argwhere(values > 1)[0]
        cause = tr(
            "{kind} is {value:.12g}, but must be a share from 0 to 1. If it is in percent, "
            "divide it by 100.",
            kind=table_term(kind),
            value=values[i, j],
        )
        raise sheet.error(cause, rows[j], list(what)[i])
    notes += [Note(kind_of(note), "{file}: {note}", file=sheet.label, note=note) for note in own]
    oldest = parse_age(sheet.get(header, columns[max(columns)]))
    marked = oldest is not None and oldest[1]
    dated = list(years) if years else None
    return AgeTable(sheet, kind, list(columns), dated, values, marked, rows, list(what))


def is_at_age(sheet: Sheet) -> bool:
    """Whether a sheet is laid out by age, whatever its cells hold."""
    laid_out = long_tables(sheet) or _find_with_years(sheet) or _find_without_years(sheet)
    return sheet.lowestoft == "table" or bool(laid_out)


def _what(kind: str, age: int) -> str:
    return tr("{kind} at age {age}", kind=table_term(kind), age=age)


def _as_wide(sheet: Sheet) -> Sheet:
    if sheet.lowestoft == "table":
        return labelled(sheet)
    tables = long_tables(sheet)
    if len(tables) > 1:
        cause = tr(
            "this long table holds {names}. Give the file itself in place of its folder, or name "
            "a part of it as in {example}.",
            names=listed(map(quoted, tables)),
            example=f"{sheet.path.name}#{next(iter(tables))}",
        )
        raise sheet.error(cause)
    return table_at_age(sheet, *tables.values()) if tables else sheet


def _ages_in(cells: Row, after: int = -1) -> list[int]:
    return [column for column, cell in cells.items() if column > after and parse_age(cell)]


def _find_with_years(sheet: Sheet) -> tuple[Sheet, int, int] | None:
    """The sheet with its years down, the row of its ages, and the column of its years."""
    for view in (sheet.flip(), sheet, sheet.mirror().flip(), sheet.mirror()):
        order = list(view.rows)
        for i, row in enumerate(order):
            column = next((c for c, cell in view.rows[row].items() if parse_year(cell)), None)
            if column is None:
                continue
            headers = [
                above
                for above in order[max(i - _HEADER_ROWS, 0) : i]
                if len(_ages_in(view.rows[above], column)) > 1
                and not any(_is_data(x) for c, x in view.rows[above].items() if c <= column)
            ]
            # R puts row numbers before the column that is headed "age".
            titled = [h for h in headers if meaning(view.get(h, column)) == ("age", True)]
            if headers:
                return view, (titled or headers)[-1], column
    return None


def _find_without_years(sheet: Sheet) -> tuple[Sheet, int, int] | None:
    """The sheet with its ages across, the row of its ages, and the one row of its values."""
    for view in (sheet.flip(), sheet):
        lines = [row for row, cells in view.rows.items() if _is_line(cells)]
        lines.sort(key=lambda row: ("age", True) not in map(meaning, view.rows[row].values()))
        if len(lines) == 2 and len(_ages_in(view.rows[lines[0]])) > 2:
            return view, lines[0], lines[1]
    return None


def _is_data(cell: Cell) -> bool:
    return is_number(cell) or bool(parse_age(cell) or parse_year(cell))


def _is_line(cells: Row) -> bool:
    return sum(map(_is_data, cells.values())) > 1


def _age_columns(sheet: Sheet, header: int, after: int, notes: list[str]) -> dict[int, int]:
    """Each age's column, by ascending age. Other columns of numbers must be totals or the like."""
    if after < 0:  # there are no years
        body = [cells for cells in sheet.rows.values() if _is_line(cells)]
    else:
        body = [x for row, x in sheet.rows.items() if row > header and parse_year(x.get(after))]
    with_numbers = {
        c for cells in body for c, cell in cells.items() if c > after and is_number(cell)
    }
    columns: dict[int, int] = {}
    plus, unused = [], []
    for column in sorted(with_numbers.union(_ages_in(sheet.rows[header], after))):
        label = sheet.get(header, column)
        age = parse_age(label)
        if age is None and (
            is_summary(label) or str(label).startswith("#") or _DERIVED.match(str(label))
        ):
            unused.append(quoted(label))
        elif label is None:
            cause = tr(
                "there are numbers here, but no age. Give the age, or remove them. A table that "
                "is wrapped into several blocks must be joined into one."
            )
            raise sheet.error(cause, header, column)
        elif age is None:
            cause = tr(
                "{text} is not an age. Write an age like 3, 3+ or 3歳以上, or remove the entry.",
                text=quoted(label),
            )
            raise sheet.error(cause, header, column)
        elif columns.setdefault(age[0], column) != column:
            cause = tr(
                "duplicate age: {age} is also in {place}. Give each age once.",
                age=age[0],
                place=sheet.place(None, columns[age[0]]),
            )
            raise sheet.error(cause, header, column)
        elif age[1]:
            plus.append(age[0])
    if plus and plus != [max(columns)]:
        cause = tr("only the oldest age can be a plus group.")
        raise sheet.error(cause, header, columns[min(plus)])
    if gaps := set(range(min(columns), max(columns))).difference(columns):
        cause = tr("the table skips {gaps}. It needs every age.", gaps=spans(gaps))
        raise sheet.error(cause, header)
    if unused:
        notes.append(not_used(unused))
    return dict(sorted(columns.items()))
