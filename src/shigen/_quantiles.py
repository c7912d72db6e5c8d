"""The one rule by which every bootstrap turns its replicates into an interval."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from shigen._checks import Floats


def quantiles(replicates: ArrayLike, shares: ArrayLike) -> Floats:
    """Along the first axis, the value at position share·(n + 1) of the n in order, NaN left out.

    A further replicate then falls below it with just that chance, even if n is small. Beside an
    infinite replicate nothing can be interpolated, so the nearest is taken.

    >>> quantiles(range(1, 10), [0.1, 0.25, 0.9]).tolist(), quantiles([1, np.inf], [0.9]).tolist()
    ([1.0, 2.5, 9.0], [inf])
    """
    values, shares = np.asarray(replicates, dtype=float), np.asarray(shares, dtype=float)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # ∞ − ∞, or all NaN
        between = np.nanquantile(values, shares, axis=0, method="weibull")
        nearest = np.nanquantile(values, shares, axis=0, method="nearest")
    return np.where(np.isfinite(between), between, nearest)
