"""ICES's Lowestoft format: a title, a few lines of codes, then values with no labels."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from shigen._language import tr
from shigen._notes import Caution
from shigen.files._cells import parse_year
from shigen.files._sheet import MAX_CELLS, Place, Row, Sheet, too_many_cells, trimmed

# The lines that follow the title, in each of the three kinds of file. SAM reads nothing from the
# first of them, so real files have anything there.
_YEARS, _NUMBER = r"\d{4} \d{4}", r"-?[\d.]+"
_FLEET = re.compile(
    rf"{_YEARS}(?: [^\d\n].*)?\n{_NUMBER}(?: {_NUMBER}){{3}}\b.*\n-?\d\d? -?\d\d?\b"
)
_FORMS = {
    "table": re.compile(rf".*\n{_YEARS}\b.*\n-?\d\d? -?\d\d?\b.*\n\d(?: [^\d\n].*)?\n"),
    "tuning": re.compile(rf"1\d\d(?: [^\d\n].*)?\n.+\n{_YEARS}\b|.*\n.+\n{_FLEET.pattern}"),
    "index": re.compile(r"\d\n(?:[^\n,;]*[^\W\d][^\n,;]*\n){3}"),
}
_TYPES = {
    2: "landings",
    3: "landings_weight",
    4: "weight",
    5: "natural_mortality",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
    22: "discards",
    23: "discards_weight",
    25: "catch",
    26: "catch_weight",
    27: "fishing_mortality",
    28: "numbers",
}
_BY_AGE_AND_YEAR, _BY_AGE, _ONE_VALUE, _BY_YEAR = 1, 2, 3, 5


class Fleet(NamedTuple):
    """One fleet of a tuning file. Each of its rows holds the effort, then the catch at each age."""

    name: str
    ages: range
    timing: float
    rows: dict[int, int]  # by year


def lowestoft_sheet(path: Path, text: str) -> Sheet | None:
    """The words of a Lowestoft file after its title, or None if it is no such file."""
    if re.search(r"(?m)^ *\d{4} *, *\d{4}[ ,]*$", text[:2000]):  # as a spreadsheet saves it
        text = text.replace(",", " ")
    top = list(_lines(text[:5000]).items())
    for titles in (1, 0, 2):
        start = "".join(f"{line}\n" for _, line in top[titles : titles + 5])
        form = next((form for form, pattern in _FORMS.items() if pattern.match(start)), None)
        if form is None:
            continue
        if text.count("\n") + sum(1 for _ in re.finditer(r"\S[^\S\n]", text)) > MAX_CELLS:
            raise too_many_cells(path)
        lines = list(_lines(text).items())[titles:]
        while form != "index" and not re.match(r"[-+.\d]|NA\b", lines[-1][1]):  # closing remarks
            lines.pop()
        rows: dict[int, Row] = {row: dict(enumerate(line.split())) for row, line in lines}
        return Sheet(path, rows, lowestoft=form)
    return None


def _lines(text: str) -> dict[int, str]:
    """The lines by row, without comments. A fleet's name may have a "#", or start with one."""
    whole = {row: x for row, line in enumerate(text.split("\n")) if (x := trimmed(line).split())}
    rows, lines = list(whole), [" ".join(words) for words in whole.values()]
    found: dict[int, str] = {}
    previous = ""
    for i, (row, line) in enumerate(zip(rows, lines, strict=True)):
        bare = line.partition("#")[0].strip()
        if bare != line and _FLEET.match("\n".join(lines[i + 1 : i + 4])):
            is_named = not bare and any(letter.isalpha() for letter in previous.replace("NA", ""))
            bare = "" if is_named else re.sub(r"(?<=.) # .*", "", line)
        if bare:
            found[row] = previous = bare
    return found


def _line(sheet: Sheet, row: int) -> str:
    return " ".join(map(str, sheet.rows[row].values()))


def listed_files(index: Sheet) -> list[str]:
    """The names in an index file."""
    return list(dict.fromkeys(_line(index, row) for row in list(index.rows)[1:]))


def declared_kind(sheet: Sheet) -> str | None:
    """The table that a data file's type code stands for. Real files often reuse a code."""
    code = str(sheet.get(min(sheet.rows), 1))
    return _TYPES.get(int(code)) if re.fullmatch("[0-9]{1,2}", code) else None


def is_yearly_total(sheet: Sheet) -> bool:
    """Whether a data file has one value for each year, as the total catch in weight has."""
    return sheet.lowestoft == "table" and _codes(sheet, list(sheet.rows)[3], 1) == [_BY_YEAR]


def _codes(sheet: Sheet, row: int, count: int) -> list[int]:
    words = [str(sheet.get(row, column)) for column in range(count)]
    if not all(re.fullmatch(r"-?[0-9]{1,4}", word) for word in words):
        cause = tr("the Lowestoft format needs {count} whole numbers here.", count=count)
        raise sheet.error(cause, row)
    return list(map(int, words))


def _span(sheet: Sheet, row: int, *, years: bool = False) -> range:
    first, last = _codes(sheet, row, 2)
    known = parse_year(str(first)) and parse_year(str(last)) if years else -1 <= first <= last < 100
    if first > last or not known:
        raise sheet.error(
            tr("the Lowestoft format needs a first and a last year or age here."), row
        )
    return range(first, last + 1)


def _check_width(sheet: Sheet, rows: list[int], width: int) -> None:
    for row in rows:
        if len(sheet.rows[row]) < width:
            cause = tr(
                "this row has {count} values, but the ages in the header need {width}. Put each "
                "year on one line, with a value for every age.",
                count=len(sheet.rows[row]),
                width=width,
            )
            raise sheet.error(cause, row)


def _check_length(sheet: Sheet, row: int, count: int, needed: int) -> None:
    if count != needed:
        cause = tr(
            "the header calls for {needed} rows of values, but there are {count}. Correct its "
            "years, or put each year on one line.",
            needed=needed,
            count=count,
        )
        raise sheet.error(cause, row)


def labelled(sheet: Sheet) -> Sheet:
    """A data file as an ordinary table, with its years down and its ages across."""
    _, year_row, age_row, form_row, *rows = sheet.rows
    years, ages = _span(sheet, year_row, years=True), _span(sheet, age_row)
    form = _codes(sheet, form_row, 1)[0]
    if form not in (_BY_AGE_AND_YEAR, _BY_AGE, _ONE_VALUE, _BY_YEAR):
        raise sheet.error(tr("the Lowestoft format code must be 1, 2, 3 or 5."), form_row)
    yearly, by_age = form in (_BY_AGE_AND_YEAR, _BY_YEAR), form in (_BY_AGE_AND_YEAR, _BY_AGE)
    height, width = len(years) if yearly else 1, len(ages) if by_age else 1
    cells = [(row, column) for row in rows for column in sheet.rows[row]]
    if len(cells) != height * width or len(rows) <= height:  # else a year takes several lines
        _check_length(sheet, year_row, len(rows), height)
        _check_width(sheet, rows, width)
        cells = [(row, column) for row in rows for column in range(width)]
    places: dict[Place, Place] = {
        (i + 1, j + 1): cells[i % height * width + j % width]
        for i in range(len(years))
        for j in range(len(ages))
    }
    table = sheet.rearranged(places, [str(year) for year in years], [str(age) for age in ages])
    return replace(table, decimal=sheet.decimal or ".")


def fleets(sheet: Sheet, notes: list[str]) -> list[Fleet]:
    """The fleets of a tuning file. The timing is the middle of the fleet's season."""
    first, *rows = sheet.rows
    lines = [_line(sheet, row) for row in rows]
    later = range(1, len(rows))
    starts = [0, *(i for i in later if _FLEET.match("\n".join(lines[i + 1 : i + 4])))]
    found: list[Fleet] = []
    for start, end in pairwise([*starts, len(rows)]):
        _check_length(sheet, rows[start], min(end - start, 4), 4)
        _, year_row, time_row, age_row, *body = rows[start:end]
        years, ages = _span(sheet, year_row, years=True), _span(sheet, age_row)
        _check_length(sheet, year_row, len(body), len(years))
        ages = ages if ages[0] >= 0 else ages[:1]
        _check_width(sheet, body, 1 + len(ages))
        name = lines[start].strip('"')
        if repeats := [lines[i] for i in starts if i < start].count(lines[start]):
            name = f"{name} ({repeats + 1})"
        found.append(
            Fleet(name, ages, _timing(sheet, time_row), dict(zip(years, body, strict=True)))
        )
    declared = str(sheet.get(first, 0))
    if re.fullmatch("1[0-9]{2}", declared) and int(declared) - 100 != len(found):
        notes.append(
            Caution(
                "fleet_count",
                "{file} declares {declared} fleets, but holds {count}, which were all read.",
                file=sheet.label,
                declared=int(declared) - 100,
                count=len(found),
            )
        )
    return found


def _timing(sheet: Sheet, row: int) -> float:
    words = [str(sheet.get(row, column)) for column in (2, 3)]
    if not all(re.fullmatch(r"0|0?\.[0-9]+|0\.|1(?:\.0*)?", word) for word in words):
        cause = tr(
            "a fleet needs two codes here, then the start and the end of its season as shares of "
            "the year, as in '1 1 0.5 0.75'."
        )
        raise sheet.error(cause, row)
    return sum(map(float, words)) / 2
