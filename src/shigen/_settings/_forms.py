"""The forms that a setting's value can take: in a run file, in Python, and after a flag."""

import os
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from shigen._notes import Text
from shigen._percent import percentage
from shigen._summary import format_runs


@dataclass(frozen=True)
class Form:
    """One form of value.

    Attributes
    ----------
    expected, example
        For messages and comments: the form in words, and a value that has it.
    read
        The value in standard form. It raises ValueError if the value has another form.
    parse, metavar
        For a flag: turns what was typed into something for `read`.
    write
        The value as a run file holds it.
    """

    expected: str
    example: Any
    read: Callable[[Any], Any]
    parse: Callable[[str], Any] = str
    metavar: str = "X"
    write: Callable[[Any], Any] = lambda value: value
    choices: tuple[str, ...] = ()


def of_type(value: Any, *types: type) -> Any:
    """`value`, if it has one of the types. True and false are not numbers here."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if not isinstance(value, types) or (isinstance(value, bool) and bool not in types):
        raise ValueError
    return value


def _number(value: Any) -> float:
    return float(of_type(value, Real))


def _whole(value: Any) -> int:
    return int(of_type(value, Integral))


def _each(read: Callable[[Any], Any], values: Any) -> list[Any]:
    return [read(value) for value in of_type(values, list, tuple, range)]


def _numbers(value: Any) -> float | list[float]:
    return _number(value) if isinstance(value, Real) else _each(_number, value)


def _split(text: str) -> float | list[float]:
    values = [float(part) for part in text.split(",")]
    return values[0] if len(values) == 1 else values


def _years(value: Any) -> list[int]:
    """A year, a list of years, or text with ranges, which include both ends.

    >>> _years("2005,2009-2011")
    [2005, 2009, 2010, 2011]
    """
    if not isinstance(value, str):
        return [_whole(value)] if isinstance(value, Integral) else sorted(set(_each(_whole, value)))
    years: set[int] = set()
    for part in unicodedata.normalize("NFKC", value).split(","):
        match = re.fullmatch(r"\s*(\d{4})\s*(?:[-–:~〜]\s*(\d{4})\s*)?", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise ValueError
        years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(years)


def _as_ranges(years: list[int]) -> str | list[int]:
    text = ",".join(format_runs(years)).replace("–", "-")
    return text if "-" in text and 1000 <= years[0] <= years[-1] <= 9999 else years


def _ages(value: Any, *, plus: bool = False) -> int | list[int] | str:
    """An age, a list of ages, or a range as text. One that ends with a plus sign stays text.

    >>> _ages("2-6"), _ages("2–6+", plus=True)
    ([2, 6], '2-6+')
    """
    if not isinstance(value, str):
        return _whole(value) if isinstance(value, Integral) else _each(_whole, value)
    text = unicodedata.normalize("NFKC", value).replace(" ", "")
    match = re.fullmatch(r"(\d\d?)(?:[-–:,~〜](\d\d?))?(\+?)", text)
    if not match or int(match[2] or match[1]) < int(match[1]) or (match[3] and not plus):
        raise ValueError
    ends = [int(end) for end in match.groups()[:2] if end]
    return "-".join(map(str, ends)) + "+" if match[3] else ends if match[2] else ends[0]


def _by_year(read: Callable[[Any], Any], table: Any) -> dict[int, Any]:
    """TOML's keys are text."""
    years = [int(key) if isinstance(key, str) else _whole(key) for key in of_type(table, Mapping)]
    if len(set(years)) < len(years):
        raise ValueError
    return {year: read(value) for year, value in zip(years, table.values(), strict=True)}


def _path(value: Any) -> Path:
    r"""TOML reads the backslash of Windows's "data\tables" as the start of a tab."""
    if isinstance(value, str) and re.search(r"[\x00-\x1f]", value):
        raise ValueError
    return Path(of_type(value, str, os.PathLike))


def _level(value: Any) -> float | str:
    if isinstance(value, str):
        text = unicodedata.normalize("NFKC", value)
        if text == "lowest" or percentage(text) is not None:
            return text
    elif _number(value) >= 0:
        return float(value)
    raise ValueError


def _number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def choice(*choices: str) -> Form:
    """One of some words."""

    def read(value: Any) -> str:
        return choices[choices.index(of_type(value, str))]

    expected = Text("one of {choices}", choices=", ".join(choices))
    return Form(expected, choices[0], read, choices=choices)


def number_or(word: str, example: float) -> Form:
    """A number, or one word."""

    def read(value: Any) -> float | str:
        return word if isinstance(value, str) and value == word else _number(value)

    return Form(Text('a number or "{word}"', word=word), example, read, _number_or_word)


def by_period(form: Form, example: Any) -> Form:
    """A value of `form`, or a table from the first year of each period to such a value."""

    def read(value: Any) -> Any:
        return _by_year(form.read, value) if isinstance(value, Mapping) else form.read(value)

    expected = Text("{form}, or a table of them by each period's first year", form=form.expected)
    return Form(expected, example, read, form.parse, form.metavar)


def list_of(form: Form, expected: str, example: list[Any]) -> Form:
    """A list of values of `form`, which a flag separates with commas."""
    return Form(
        expected,
        example,
        lambda values: _each(form.read, values),
        lambda text: [form.parse(part) for part in text.split(",") if part],
        "LIST",
    )


SWITCH = Form(Text("true or false"), True, lambda value: of_type(value, bool))
WHOLE = Form(Text("a whole number"), 10, _whole, int, "N")
NUMBER = Form(Text("a number"), 0.5, _number, float)
TEXT = Form(Text("text in quotes"), "name", lambda value: of_type(value, str), metavar="NAME")
LABEL = Form(
    Text("a name or a whole number"), 1, lambda value: str(of_type(value, str, int)), metavar="NAME"
)
LABELS = Form(
    Text("a name or a whole number, or a list of them"),
    1,
    lambda value: _each(LABEL.read, value) if isinstance(value, list) else LABEL.read(value),
)
PATH = Form(Text("a path in quotes, written with /"), "data.csv", _path, metavar="FILE")
NUMBERS = Form(Text("a number, or a list with one for each age"), [0.5, 0.4, 0.4], _numbers, _split)
YEAR = Form(Text("a year"), 2025, _whole, int, "YEAR")
YEARS = Form(Text("a list or range of years"), "2009-2011", _years, str, "YEARS", _as_ranges)
AGES = Form(Text("an age, or a list of the first and last"), [1, 3], _ages, str, "AGES")
INDEX_AGES = Form(
    Text('an age, a list of the first and last, or a range with a plus group such as "1-6+"'),
    [1, 3],
    lambda value: _ages(value, plus=True),
)
BY_YEAR = Form(
    Text("a table of numbers by year"),
    {2024: 15000},
    lambda table: _by_year(_number, table),
    lambda text: {text.partition("=")[0]: float(text.partition("=")[2])},
    "YEAR=X",
)
LEVEL = Form(
    Text('an SSB, a share of MSY with a percent sign, or "lowest"'),
    "60%",
    _level,
    _number_or_word,
    "LEVEL",
)
