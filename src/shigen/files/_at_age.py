"""One table by age and year, with its years down or across."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shigen._checks import Floats
from shigen._language import tr
from shigen.files._cells import is_number, parse_age, parse_year
from shigen.files._headers import is_summary, meaning
from shigen.files._numbers import read_numbers
from shigen.files._sheet import Cell, Row, Sheet, listed, quoted, spans, table_term
from shigen.files._years import year_rows

_HEADER_ROWS = 4  # how far above the first year the ages may stand, for units and the like


@dataclass(frozen=True)
class AgeTable:
    """`values` has a row for each age and a column for each year, or one column for all years."""

    sheet: Sheet
    kind: str
    ages: list[int]
    years: list[int] | None
    values: Floats
    marked_plus: bool


def read_at_age(sheet: Sheet, kind: str, notes: list[str]) -> AgeTable:
    """The table of `kind`, such as "catch", with every cell filled and no age or year skipped."""
    own: list[str] = []
    years: dict[int, int] | None = None
    if found := _find_with_years(sheet):
        sheet, header, year_column = found
        columns = _age_columns(sheet, header, year_column, own)
        years = year_rows(sheet, header, year_column, columns.values(), own)
        _check_consecutive(sheet, list(years), None, year_column)
        rows = list(years.values())
    else:
        sheet, header, row = _find_without_years(sheet)
        columns, rows = _age_columns(sheet, header, -1, own), [row]
        own.append(tr("The same values were used for every year."))

    what = {
        c: tr("{kind} at age {age}", kind=table_term(kind), age=age) for age, c in columns.items()
    }
    values = read_numbers(sheet, rows, what, own, percent=kind == "maturity")
    _check_filled(sheet, values, rows, what)
    if kind == "maturity":
        for i, j in np.argwhere(values > 1)[:1]:
            cause = tr(
                "maturity is {value:.12g}, but must be a share from 0 to 1. If it is in percent, "
                "divide it by 100.",
                value=values[i, j],
            )
            raise sheet.error(cause, rows[j], list(what)[i])
    notes += [f"{sheet.label}: {note}" for note in own]
    oldest = parse_age(sheet.get(header, columns[max(columns)]))
    marked = oldest is not None and oldest[1]
    return AgeTable(sheet, kind, list(columns), list(years) if years else None, values, marked)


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
            labelled = [h for h in headers if meaning(view.get(h, column)) == ("age", True)]
            if headers:
                return view, (labelled or headers)[-1], column
    return None


def _find_without_years(sheet: Sheet) -> tuple[Sheet, int, int]:
    """The sheet with its ages across, the row of its ages, and the one row of its values."""
    for view in (sheet.flip(), sheet):
        lines = [row for row, cells in view.rows.items() if _is_line(cells)]
        lines.sort(key=lambda row: ("age", True) not in map(meaning, view.rows[row].values()))
        if len(lines) == 2 and len(_ages_in(view.rows[lines[0]])) > 2:
            return view, lines[0], lines[1]
    cause = tr(
        "found no table of ages and years. Put the years across the top and the ages down the "
        "left, or the other way round."
    )
    raise sheet.error(cause, min(sheet.rows))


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
        if age is None and (is_summary(label) or str(label).startswith("#")):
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
    _check_consecutive(sheet, sorted(columns), header, None)
    if unused:
        notes.append(tr("Not used: {items}.", items=listed(unused)))
    return dict(sorted(columns.items()))


def _check_consecutive(
    sheet: Sheet, labels: Sequence[int], row: int | None, column: int | None
) -> None:
    if gaps := set(range(labels[0], labels[-1])).difference(labels):
        cause = tr("the table skips {gaps}. It needs every age and every year.", gaps=spans(gaps))
        raise sheet.error(cause, row, column)


def _check_filled(
    sheet: Sheet, values: Floats, rows: Sequence[int], what: Mapping[int, str]
) -> None:
    blank = np.isnan(values)
    for i, j in np.argwhere(blank)[:1]:
        column = list(what)[i]
        # frasyr marks the years with a younger plus group by blanks at the oldest ages.
        oldest_only = (blank[1:] >= blank[:-1]).all() and not blank[:2].any()
        steps = np.count_nonzero(np.diff(blank[-1]))
        if oldest_only and steps == 1:
            cause = tr(
                "the oldest age has no value in some years. A plus group that changes over the "
                "years is not modelled: pool the old ages so that every year has the same ones, "
                "or fill the cells."
            )
        else:
            cause = tr(
                "{what} is missing. Every age needs a value in every year; write 0 for none.",
                what=what[column],
            )
        raise sheet.error(cause, rows[j], column)


def check_agreement(tables: Sequence[AgeTable]) -> None:
    """Refuse tables whose ages or years differ from those of the first."""
    first = tables[0]
    if first.years is None:
        raise first.sheet.error(
            tr("{kind} must be given for each year.", kind=table_term(first.kind))
        )
    for table in tables[1:]:
        if table.ages != first.ages or (table.years or first.years) != first.years:
            cause = tr(
                "the ages or years disagree: {kind} has ages {ages} and years {years}, but "
                "{first} has ages {first_ages} and years {first_years}.",
                kind=table_term(table.kind),
                ages=spans(table.ages),
                years=spans(table.years or first.years),
                first=f"{table_term(first.kind)} ({first.sheet.label})",
                first_ages=spans(first.ages),
                first_years=spans(first.years),
            )
            raise table.sheet.error(cause)


def grid(table: AgeTable) -> Floats:
    """The values as an assessment takes them: a table, or one value for each age."""
    return table.values if table.years else table.values[:, 0]
