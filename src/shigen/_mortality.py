"""The catch equation and survival within the year, shared by every age-structured model."""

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


def survival_to_spawning(
    f: Floats | float, m: Floats | float, f_share: Floats | float, m_share: Floats | float
) -> Floats:
    """The share of the fish alive at the start of a year that live to spawn in it.

    It is exp(−f_share·F − m_share·M), where the shares are those of the year's F and M that come
    before spawning. With a survey's timing as both shares, it is the survival to that survey.

    >>> round(float(survival_to_spawning(0.4, 0.2, 0.25, 0.5)), 4)
    0.8187
    """
    return np.asarray(np.exp(-f_share * f - m_share * m))
