"""The catch equation, shared by every age-structured model."""

from typing import Literal, TypeAlias

import numpy as np
from scipy.special import exprel

from shigen._checks import Floats

CatchEquation: TypeAlias = Literal["pope", "baranov"]
CATCH_EQUATIONS: tuple[CatchEquation, ...] = ("pope", "baranov")


def share_caught(f: Floats | float, m: Floats | float, equation: CatchEquation) -> Floats:
    """The share of the fish alive at the start of a year that are caught during it.

    Pope takes the catch at mid-year, (1 − exp(−F))·exp(−M/2). Baranov spreads it over the year,
    F/Z·(1 − exp(−Z)) with Z = F + M. Both F and M are per year.

    >>> round(float(share_caught(0.3, 0.2, "baranov")), 4)
    0.2361
    """
    if equation == "pope":
        return np.asarray(-np.expm1(-f) * np.exp(-m / 2))
    return np.asarray(f * exprel(-(f + m)))
