"""Series with a value for each year, such as catch and CPUE."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr

_EARLIEST_YEAR = 1000  # smaller labels may be row numbers


def by_year(
    name: str, value: ArrayLike, years: ArrayLike, *, missing: bool = False, **bounds: float
) -> Floats:
    """As `_checks.vector`, in the order of `years`. A Series indexed by year is read by its labels.

    >>> by_year("catch", pd.Series({2021: 5, 2020: 4}), [2020, 2021]).tolist()
    [4.0, 5.0]
    """
    rows = years.index if isinstance(years, pd.Series) else pd.Index([])
    if isinstance(value, pd.Series) and not value.index.equals(rows):
        wanted, labels = _checks.years("years", years), value.index
        if _are_years(labels) and labels.isin(wanted).any():
            _checks.years(f"{name}.index", labels)
            if odd := set(labels) ^ set(wanted):
                raise InputError(
                    tr(
                        "{name} is indexed by year, but {year:g} is in only one of it and years. "
                        "Line them up, as with {name}.reindex(years).",
                        name=name,
                        year=min(odd),
                    )
                )
            value = value.reindex(wanted)
        elif set(labels) == set(rows):
            raise InputError(
                tr(
                    "{name} has the rows of years in another order. Sort both in the same way, "
                    "or give {name}.to_numpy() to pair them by position.",
                    name=name,
                )
            )
    return _checks.vector(name, value, missing=missing, **bounds)


def is_constant(values: Floats) -> bool:
    """Whether values differ by rounding error at most, as catch/effort can at a steady CPUE."""
    return bool(np.ptp(values) <= 1e-12 * np.abs(values).max())


def _are_years(labels: pd.Index) -> bool:
    return pd.api.types.is_numeric_dtype(labels) and bool((labels >= _EARLIEST_YEAR).all())
