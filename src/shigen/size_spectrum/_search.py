"""Peaks and crossings of curves over F."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from shigen._checks import Floats

Curve: TypeAlias = Callable[[Floats], Floats]

HIGHEST_F = 1e6  # per year: a fish that the gear selects fully lasts half a minute
TRIAL_F: Floats = np.concatenate([[0.0], np.geomspace(1e-3, HIGHEST_F, 46)])


def crossing(curve: Curve, level: float, f: Floats, values: Floats) -> float | None:
    """Where `curve`, above `level` at f[0], first falls to it; `values` is the curve at `f`."""
    (below,) = np.nonzero(values <= level)
    if below.size == 0:
        return None

    def excess(x: float) -> float:
        return float(curve(np.array(x))) - level

    inside, outside = f[below[0] - 1], f[below[0]]
    if excess(inside) * excess(outside) > 0:  # the level lies on a trial value, within rounding
        return float(min(inside, outside, key=lambda x: abs(excess(x))))
    return float(brentq(excess, inside, outside, xtol=1e-300, rtol=1e-10))


def peak(curve: Curve, f: Floats, values: Floats) -> float | None:
    """Where `curve` is highest, unless that is at an end of `f`. Every hump is tried."""
    margin = 1e-9 * abs(values.max())  # rounding must not turn a plateau into a peak
    best, height = None, max(values[0], values[-1]) + margin
    middle = values[1:-1]
    for i in np.flatnonzero((middle > values[:-2] + margin) & (middle >= values[2:] - margin)):
        found = minimize_scalar(
            lambda x: -float(curve(np.array(x))),
            bounds=(f[i], f[i + 2]),
            method="bounded",
            options={"xatol": 1e-7 * f[i + 1]},
        )
        if -found.fun > height:
            best, height = float(found.x), -found.fun
    return best
