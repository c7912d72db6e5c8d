"""MSY with random recruitment: the mathematics.

Hold F at x times current F, and run the stock to a far horizon in many random futures. Call the
mean catch there C(x), and the mean SSB S(x). Every x meets the same good and bad years, so both are
smooth curves, along which ordinary searches find the reference points::

    Fmsy        the x with the highest C(x)
    MSY, SBmsy  C(Fmsy) and S(Fmsy)
    SB0.6msy    S(x), at the x above Fmsy where C(x) = 0.6·MSY; and so SB0.1msy
    SB₀         S(0)

`short_cut` gives the same C and S faster, and `points` adds the standard errors.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from scipy.optimize import brentq, minimize_scalar

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.type1._population.loop import Paths, simulate
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, RecruitsOf, Stock

Curve: TypeAlias = Callable[[float], float]


class Trial(NamedTuple):
    """The stock at the horizon: each replicate's SSB and catch, then means over the replicates."""

    ssb: Floats
    catch: Floats
    biomass: float
    catch_by_category: Floats


@dataclass(eq=False)
class LongRun:
    """C(x), S(x) and the searches along them."""

    model: PopulationModel
    start: Stock
    recruits_of: RecruitsOf
    horizon: int
    mean_years: int = 1

    def fish(self, stock: Stock, x: float, n_years: int) -> Paths:
        """Move `stock` on by some years at a constant F."""
        return simulate(lambda year: self.model, stock, n_years, self.recruits_of, lambda now: x)

    def last_years(self, x: float, n_years: int) -> Paths:
        """The last years up to the horizon."""
        paths = self.fish(self.start.copy(), x, self.horizon)
        return Paths(*(path[-n_years:] for path in paths))

    def trial(self, x: float) -> Trial:
        """The stock at the horizon, or its mean over the last `mean_years`."""
        last = self.last_years(x, self.mean_years)
        ssb, catch = last.ssb.mean(axis=0), last.catch.mean(axis=0)
        return Trial(ssb, catch, float(last.biomass.mean()), last.catch_by_category.mean(axis=0))

    def catch(self, x: float) -> float:
        """C(x)."""
        return float(self.trial(x).catch.mean())

    def ssb(self, x: float) -> float:
        """S(x)."""
        return float(self.trial(x).ssb.mean())

    def f_msy(self, guess: float = 1.0) -> float:
        """The x with the highest C(x)."""
        return peak(self.catch, guess)

    def f_at_catch(self, catch: float, f_msy: float, guess: float) -> float | None:
        """The x above Fmsy where C(x) is `catch`, such as 0.6·MSY."""
        return falls_to(self.catch, catch, f_msy, (guess, guess))

    def f_at_ssb(self, ssb: float, guess: float) -> float | None:
        """The x where S(x) is `ssb`."""
        return falls_to(self.ssb, ssb, 0.0, (guess, guess))


def peak(curve: Curve, guess: float, stride: float = 1.1, tolerance: float = 1e-4) -> float:
    """Where `curve` is highest. Climb from `guess` until it falls on both sides, then close in."""
    low, middle, high = guess / stride, guess, guess * stride
    while curve(low) >= curve(middle):
        low, middle, high = low / stride, low, middle
        stride *= 1.1
        if low < 1e-12:
            raise no_peak()
    while curve(high) >= curve(middle):
        low, middle, high = middle, high, high * stride
        stride *= 1.1
        if high > MAX_MULTIPLIER:
            raise no_peak()
    best = minimize_scalar(
        lambda x: -curve(float(x)), bracket=(low, middle, high), options={"xtol": tolerance}
    )
    return float(best.x)


def falls_to(
    curve: Curve, level: float, start: float, near: tuple[float, float], tolerance: float = 1e-6
) -> float | None:
    """The x past `start` where `curve` has fallen to `level`, if any. Widen `near` to hold it."""

    def excess(x: float) -> float:  # on the log scale, a collapse is nearly a line
        return math.log(max(curve(x) / level, 1e-300))

    stride = 1.05
    low, high = (max(x, start, 1e-6) for x in near)
    while excess(high) > 0:
        if high == MAX_MULTIPLIER:
            return None
        low, high, stride = high, min(high * stride, MAX_MULTIPLIER), stride * stride
    while excess(low) < 0:
        if low == start:
            return None
        low, high, stride = max(low / stride, start), low, stride * stride
    return low if low == high else float(brentq(excess, low, high, rtol=tolerance))


def no_peak() -> InputError:
    """The error for a stock that has no MSY."""
    return InputError(
        tr(
            "There is no MSY: the long-run catch has no peak, however hard the stock is fished. "
            "Check the stock-recruit curve, and whether the fish all spawn before they are caught."
        )
    )
