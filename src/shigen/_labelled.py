"""The one rule that lines up a labelled argument, a Series or data frame, with its ages or years.

1. Labels that name just the wanted ages or years are followed, in whatever order they stand.
   They may be written as 2020, "X2020", "3+" or dates. But bare small numbers out of order may be
   the row numbers of a sorted table. They are taken so if the Series has a name, as a table's
   column does, and a warning says which reading was taken.
2. Otherwise, columns of one table are paired by the labels of its rows, as pandas pairs them.
3. Labels that are plainly ages or years, but other ones, are refused. Where a function says that
   they may be `shifted`, as recruits are against their spawners, a constant shift is allowed.
4. Any other labels, such as row numbers and words, say nothing. The values keep their order, as
   those of a list or an array do.
"""

import re
import warnings
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError, Ints
from shigen._language import tr

Labels: TypeAlias = "pd.Index[Any]"

CALENDAR = range(1500, 2500)  # other numbers may be row numbers
_AGE_OR_YEAR = re.compile(r"(?<![a-z])(age|year)s?(?![a-z])|年", re.IGNORECASE)


def lined_up(
    name: str,
    value: ArrayLike,
    wanted: Ints,
    *,
    rows: "Labels | None" = None,
    shifted: bool = False,
    strict: bool = False,
    rising: bool = False,
) -> ArrayLike:
    """The rows of a Series or data frame in the order of `wanted`. Anything else stays as it is.

    `rows` are the labels of the table that gave `wanted`, in the same order. With `strict`, any
    numbers but 0, 1, 2, … are plainly ages or years. For values that are usually `rising` with age,
    as F is, the reading in which they rise more settles whether labels are row numbers.

    >>> lined_up("weight", pd.Series({"3+": 9, "2": 4}), np.array([2, 3])).tolist()
    [4, 9]
    """
    if not isinstance(value, pd.Series | pd.DataFrame):
        return value
    labels, values = value.index, value.to_numpy()
    places = order(name, labels, wanted, rows=rows, shifted=shifted, strict=strict)
    if strict or isinstance(value, pd.DataFrame) or not _may_be_row_numbers(labels):
        return values[places]
    same_table = rows is not None and set(rows) == set(labels)
    rise = _trend(values) - _trend(values[places]) if rising else 0  # more as it stands, or less
    if (values[places] == values).all() or (same_table and rise <= 0):
        return values[places]
    doubt = tr("the labels were taken as ages")
    if value.name is not None and rise >= 0:
        doubt, places = tr("the labels were taken as row numbers"), np.arange(len(values))
    warning = tr(
        "{name} is labelled {first} … {last}, out of order, and {doubt}. To read it by its labels, "
        'give .rename_axis("age"). To read it as it stands, give .to_numpy().',
        name=name,
        first=labels[0],
        last=labels[-1],
        doubt=doubt,
    )
    warnings.warn(warning, stacklevel=2)
    return values[places]


def _may_be_row_numbers(labels: Labels) -> bool:
    bare = pd.api.types.is_integer_dtype(labels) and labels.name is None
    return bare and not are_calendar_years(labels)


def _trend(values: ArrayLike) -> float:
    """The number of steps up, less the number of steps down."""
    return float(np.sign(pd.to_numeric(pd.Series(values), errors="coerce").diff()).sum())


def order(
    name: str,
    labels: Labels,
    wanted: Ints,
    *,
    rows: "Labels | None" = None,
    shifted: bool = False,
    strict: bool = False,
) -> Ints:
    """Where each of `wanted` stands among `labels`. The arguments are those of `lined_up`."""
    numbers, as_given = numbers_in(labels), np.arange(len(labels))
    if rows is not None and labels.equals(rows):
        return as_given
    if sorted(numbers) == sorted(wanted):
        return pd.Index(numbers).get_indexer(pd.Index(wanted))
    if rows is not None and labels.is_unique and rows.is_unique and set(labels) == set(rows):
        return labels.get_indexer(rows)
    if not numbers or numbers == as_given.tolist():
        return as_given
    if are_calendar_years(numbers):
        near = is_named(labels) or not set(numbers).isdisjoint(wanted)
        plain = near and are_calendar_years(wanted)
    else:
        plain = is_named(labels) and not are_calendar_years(wanted)
    moved = wanted + (min(numbers) - wanted.min())
    worded = not pd.api.types.is_numeric_dtype(labels)  # as "3+", which is no row number
    if shifted and (plain or worded) and sorted(numbers) == sorted(moved):
        return pd.Index(numbers).get_indexer(pd.Index(moved))
    if not (plain or strict):
        return as_given
    _checks.years(f"{name}.index", numbers)  # refuses a duplicate
    raise InputError(
        tr(
            "{name} is labelled {first} … {last}, where {start}–{end} is expected: {odd} is in "
            "only one of them. Correct the labels, or give .to_numpy() to read it by position.",
            name=name,
            first=labels[0],
            last=labels[-1],
            start=wanted.min(),
            end=wanted.max(),
            odd=min(set(numbers) ^ set(wanted.tolist())),
        )
    )


def numbers_in(labels: Labels) -> list[int]:
    """The number in each label, such as 2020, "X2020" or "3+". It is empty if one has none."""
    if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex):
        return [] if labels.hasnans else labels.year.tolist()
    found = [re.fullmatch(r"\D*(\d{1,9})(?:\.0)?\D*", str(label)) for label in labels]
    return [int(match[1]) for match in found if match] if all(found) else []


def is_named(labels: Labels) -> bool:
    """Whether the labels' own name, such as ``"age"``, says that they are no row numbers."""
    return bool(_AGE_OR_YEAR.search(str(labels.name)))


def are_calendar_years(numbers: Iterable[int]) -> bool:
    return all(int(number) in CALENDAR for number in numbers)


def rows_of(*values: object) -> "Labels | None":
    """The labels of the first of `values` that is a Series."""
    return next((value.index for value in values if isinstance(value, pd.Series)), None)
