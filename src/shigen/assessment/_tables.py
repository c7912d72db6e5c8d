"""Checks on the tables of an assessment, whose rows are ages and whose columns are years."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._labelled import are_calendar_years, is_named, lined_up, numbers_in, order
from shigen._language import tr
from shigen._yearly import by_year


def consecutive(name: str, value: ArrayLike) -> Ints:
    """Whole numbers that rise in steps of 1."""
    result = np.array(_checks.integers(name, value, at_least=0))
    jumps = np.flatnonzero(np.diff(result) != 1)
    if len(jumps):
        raise InputError(
            tr(
                "{name} must rise in steps of 1, but {after} follows {before}.",
                name=name,
                before=result[jumps[0]],
                after=result[jumps[0] + 1],
            )
        )
    result.flags.writeable = False
    return result


def age_range(ages: int | tuple[int, int]) -> tuple[int, int]:
    """The first and last of one age, two ends, or a run of ages."""
    ends = _checks.integers("ages", np.atleast_1d(_checks.array("ages", ages)), at_least=0)
    is_run = len(ends) <= 2 or ends == list(range(ends[0], ends[-1] + 1))
    if ends[0] > ends[-1] or not is_run:
        raise InputError(tr("ages must be one age or (first, last), but is {ages}.", ages=ages))
    return ends[0], ends[-1]


def at_age(name: str, value: ArrayLike, ages: Ints, years: Ints, *, spread: bool = False) -> Floats:
    """A read-only table of numbers from 0 up. `spread` also takes one number, or one for each age.

    A Series or data frame that is labelled with ages and years is read by its labels.
    """
    if isinstance(value, pd.DataFrame):
        if sorted(numbers_in(value.index)) == list(years) != sorted(numbers_in(value.columns)):
            raise InputError(
                tr(
                    "{name} needs a row for each age, not a column. Transpose it with .T.",
                    name=name,
                )
            )
        if value.shape[1] == len(years):
            value = value.iloc[:, order(name, value.columns, years, strict=True)]
    table = _checks.array(name, in_age_order(name, value, ages), at_least=0)
    size = (len(ages), len(years))
    if spread and table.shape in ((), size[:1]):
        return np.broadcast_to(table.reshape(-1, 1), size)
    if spread and table.ndim == 1:
        raise InputError(
            tr(
                "{name} has {count} values. Give one value, or one for each of the {ages} ages.",
                name=name,
                count=len(table),
                ages=size[0],
            )
        )
    if table.shape != size:
        raise InputError(
            tr(
                "{name} must have a row for each of the {ages} ages and a column for each of the "
                "{years} years, but its shape is {shape}.",
                name=name,
                ages=size[0],
                years=size[1],
                shape=table.shape,
            )
        )
    return table


def in_some_years(name: str, value: ArrayLike | Mapping[int, float], years: Ints) -> Floats:
    """A number from 0 up for each year. Years that a dictionary or Series leaves out have 0."""
    if isinstance(value, Mapping):
        value = pd.Series(value, dtype=object).rename_axis("year")
    labels = numbers_in(value.index) if isinstance(value, pd.Series) else []
    if isinstance(value, pd.Series) and (is_named(value.index) or are_calendar_years(labels)):
        if value.empty:
            return _checks.vector(name, np.zeros(len(years)))
        if labels:
            positions(f"{name}.index", labels, years)  # refuses other years, and duplicates
            value = value.set_axis(labels).reindex(years, fill_value=0)
    result = by_year(name, value, years, at_least=0)
    _checks.same_length(**{name: result, "years": years})
    return result


def in_age_order(name: str, value: ArrayLike, ages: Ints) -> ArrayLike:
    """The rows of a Series or data frame, sorted by their labels. Anything else stays as it is."""
    if isinstance(value, pd.Series | pd.DataFrame) and len(value) == len(ages):
        return lined_up(name, value, ages, strict=True)
    return value


def positions(name: str, chosen: ArrayLike, years: Ints) -> Ints:
    """Where the `chosen` years, one or several, stand among `years`."""
    wanted = _checks.years(name, np.atleast_1d(_checks.array(name, chosen)))
    outside = np.setdiff1d(wanted, years)
    if len(outside):
        raise InputError(
            tr(
                "{name} must lie between {first} and {last}, but holds {year}.",
                name=name,
                first=years[0],
                last=years[-1],
                year=outside[0],
            )
        )
    return np.searchsorted(years, wanted)
