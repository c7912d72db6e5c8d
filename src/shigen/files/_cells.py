"""What a single cell says: a year, an age, a number, or that a value is missing."""

import math
import re
import unicodedata
from datetime import date
from functools import lru_cache

from shigen.files._sheet import Cell

FIRST_YEAR, LAST_YEAR = 1800, 2200
MARKS = (".", ",")

# Not NFKC, which would turn "10³" into 103, and a footnote's "¹" into a digit.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−‐‑–—―ーｰ〜\u3000\xa0\u2009\u202f’", "--------~    '"
)
_MISSING = re.compile(r"|-+|\.+|…|#?n/?a|n\.a\.?|<na>|nan|null|none|missing|欠測|欠損|不明|なし")
_ERA_STARTS = {"明治": 1868, "大正": 1912, "昭和": 1926, "平成": 1989, "令和": 2019}
_ERAS = {
    spelling: start
    for letter, (name, start) in zip("mtshr", _ERA_STARTS.items(), strict=True)
    for spelling in (name, name[0], letter)
}
_ERA, _COUNT = f"({'|'.join(_ERAS)})", r"[. ]?(元|\d\d?)"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_TIME = r"(?:[t ,]+\d\d?:\d\d[\d:.]* ?(?:[ap]m)? ?(?:z|utc|jst|[+-]\d\d:?\d\d)?)?"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_DATES = [
    re.compile(form + _TIME)
    for form in (
        r"(\d{4})[-/.]\d\d?[-/.]\d\d?",
        r"(\d{4})(?:[-/](?:0?[1-9]|1[0-2])|(?:0[1-9]|1[0-2])[0-3]\d)",
        r"(\d{4}) ?年 ?\d\d?月(?: ?\d\d?日)?",
        r"(?:\d\d?[-/.])?\d\d?[-/.](\d{4})",
        rf"(?:{_DAY}[-. ]*)?{_MONTH}[- ]*(?:{_DAY},? )?(\d{{4}})",
    )
]
_SUFFIX = r" ?(?:年度?|漁期年?|年漁期)?"


def _plain(cell: Cell | None) -> str:
    """Lower case, half width, and without the quoting that makes Excel keep a number as text."""
    text = "" if cell is None else str(cell).translate(_NARROW).strip().lower()
    return text[2:-1] if re.fullmatch('=".*"', text) else text.removeprefix("'")


def _without_exponent(text: str) -> str:
    """numpy writes the year 2017 as 2.017000000000000000e+03."""
    return f"{float(text):f}" if re.fullmatch(r"\d(?:\.\d+)?e\+?0*[0-3]", text) else text


def is_missing(cell: Cell | None) -> bool:
    """Whether a cell is blank, or says that there is no value."""
    return bool(_MISSING.fullmatch(_plain(cell)))


@lru_cache(maxsize=4096)
def parse_year(cell: Cell | None) -> int | None:
    """The year that a cell names. A season that spans two years is named after the first.

    >>> [parse_year(cell) for cell in ("X2017", "2017/18", "H29", "令和元年度", "2013-17")]
    [2017, 2017, 2017, 2019, None]
    """
    if isinstance(cell, date):
        year: int | None = cell.year
    elif isinstance(cell, float):
        year = int(cell) if cell.is_integer() else None
    else:
        text = re.sub("[㍻㍼㋿]", lambda era: unicodedata.normalize("NFKC", era[0]), _plain(cell))
        year = _year(_without_exponent(text.rstrip("*※† "))) if len(text) < 40 else None
    return year if year is not None and FIRST_YEAR <= year <= LAST_YEAR else None


def _year(text: str) -> int | None:
    if both := re.fullmatch(rf"([^()]+?) ?\(([^()]+)\){_SUFFIX}", text):  # 2017(H29)
        return _year(both[1]) if _year(both[1]) == _year(both[2]) else None
    if plain := re.fullmatch(rf"(?:x|fy ?|西暦)?(\d)[,. ']?(\d{{3}})(?:[.,]0*)?{_SUFFIX}", text):
        return int(plain[1] + plain[2])
    if season := re.fullmatch(rf"(?:x|fy ?)?(\d{{4}}) ?[-/~._] ?(\d\d|\d{{4}}){_SUFFIX}", text):
        first = int(season[1])
        if str(first + 1).endswith(season[2]):
            return first
    if era := re.fullmatch(rf"{_ERA}{_COUNT}(?:{_SUFFIX}|[年./]\d\d?[月./]\d\d?日?)", text):
        return _era_year(era[1], era[2])
    if season := re.fullmatch(rf"{_ERA}{_COUNT}年? ?[-/~] ?{_ERA}?{_COUNT}{_SUFFIX}", text):
        start, end = _era_year(season[1], season[2]), _era_year(season[3] or season[1], season[4])
        return start if start and end == start + 1 else None
    return next((int(match[1]) for form in _DATES if (match := form.fullmatch(text))), None)


def _era_year(era: str, count: str) -> int | None:
    number = int(count.replace("元", "1"))
    return _ERAS[era] + number - 1 if number else None


def is_plain_year(cell: Cell | None) -> bool:
    """Whether a cell gives its year in four digits and leaves nothing to infer."""
    return bool(re.fullmatch(rf"x?\d{{4}}(?:\.0*)?{_SUFFIX}", _plain(cell)))


_AGE = re.compile(
    r"(?:x|age[ _.]?|a|年齢)?(>=|≥|≧)? ?(\d\d?)(?:[.,]0+)? ?(\+?) ?(?:[歳才]魚?|y|yrs?|years?)? ?"
    r"(\+|以上|[ _]?plus|(?:and|or|&) (?:older|over)|\.)?"
)


def parse_age(cell: Cell | None) -> tuple[int, bool] | None:
    """The age that a cell names, and whether it is marked as a plus group.

    >>> [parse_age(cell) for cell in ("3", "3歳", "3+", "３歳以上", "0.5")]
    [(3, False), (3, False), (3, True), (3, True), None]
    """
    text = _without_exponent(_plain(cell))
    match = _AGE.fullmatch(text)
    if not match:
        return None
    tail = match[4] and (match[4] != "." or text.startswith("x"))  # R turns "3+" into "X3."
    return int(match[2]), bool(match[1] or match[3] or tail)


def _number_form(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands} '][0-9]{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[+-]?[0-9]+)?"
    )


_NUMBER_FORMS = {".": _number_form(".", ","), ",": _number_form(",", ".")}


def readings(cell: Cell | None) -> dict[str, float]:
    """A cell's value under each decimal mark with which it is a finite number.

    >>> readings("1,234"), readings("1,234.5"), readings("12 t")
    ({'.': 1234.0, ',': 1.234}, {'.': 1234.5}, {})
    """
    if isinstance(cell, float):
        values = dict.fromkeys(MARKS, cell)
    else:
        text = _plain(cell)
        values = {
            mark: float(re.sub(f"[^-+0-9e{mark}]", "", text).replace(mark, "."))
            for mark, form in _NUMBER_FORMS.items()
            if form.fullmatch(text)
        }
    return {mark: value + 0.0 for mark, value in values.items() if math.isfinite(value)}


def is_number(cell: Cell | None) -> bool:
    """Whether a cell is a number under either decimal mark, or a percentage."""
    return bool(readings(without_percent(cell)))


def without_percent(cell: Cell | None) -> Cell | None:
    """A cell without its closing percent sign."""
    return cell.rstrip("%％").rstrip() or cell if isinstance(cell, str) else cell
