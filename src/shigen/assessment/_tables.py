"""Checks on the tables of an assessment, whose rows are ages and whose columns are years."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr


def consecutive(name: str, value: ArrayLike) -> Ints:
    """Whole numbers that rise in steps of 1."""
    result = np.array([_checks.integer(name, x) for x in _checks.vector(name, value, at_least=0)])
    for before in np.flatnonzero(np.diff(result) != 1)[:1]:
        raise InputError(
            tr(
                "{name} must rise in steps of 1, but {after} follows {before}.",
                name=name,
                before=result[before],
                after=result[before + 1],
            )
        )
    result.flags.writeable = False
    return result


def at_age(name: str, value: ArrayLike, ages: Ints, years: Ints, *, spread: bool = False) -> Floats:
    """A read-only table of numbers from 0 up. `spread` also takes one number, or one for each age.

    A Series or data frame that is labelled with the ages and years is read by its labels.
    """
    if isinstance(value, pd.Series | pd.DataFrame) and set(value.index) == set(ages):
        value = value.reindex(ages)
    if isinstance(value, pd.DataFrame) and set(value.columns) == set(years):
        value = value.reindex(columns=years)
    elif isinstance(value, pd.DataFrame) and set(value.index) == set(years):
        raise InputError(
            tr("{name} needs a row for each age, not a column. Transpose it with .T.", name=name)
        )
    table = _checks.array(name, value, at_least=0)
    size = (len(ages), len(years))
    if spread and table.shape in ((), size[:1]):
        return np.broadcast_to(table.reshape(-1, 1), size)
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


def positions(name: str, chosen: ArrayLike, years: Ints) -> Ints:
    """Where the `chosen` years, one or several, stand among `years`."""
    wanted = _checks.years(name, np.atleast_1d(_checks.array(name, chosen)))
    for year in np.setdiff1d(wanted, years)[:1]:
        raise InputError(
            tr(
                "{name} must lie between {first} and {last}, but holds {year}.",
                name=name,
                first=years[0],
                last=years[-1],
                year=year,
            )
        )
    return np.searchsorted(years, wanted)
