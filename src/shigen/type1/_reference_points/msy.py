"""The stochastic long run as a function of F, and the searches along it."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from scipy.optimize import brentq, minimize_scalar

from shigen._checks import Floats
from shigen.type1._population.loop import Paths, simulate
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, RecruitsOf, Setup, Stock
from shigen.type1._reference_points.equilibrium import no_peak

_REMEMBERED = 16
_YEARS_KEPT = 5  # at a time, on the way to the horizon, so that memory stays small


class Trial(NamedTuple):
    """The stock at the horizon: each replicate's SSB and catch, then means over the replicates."""

    ssb: Floats
    catch: Floats
    biomass: float
    catch_by_category: Floats


class LongRun:
    """Runs a constant F to the horizon, always with the same random draws."""

    def __init__(
        self,
        model: PopulationModel,
        setup: Setup,
        recruits_of: RecruitsOf,
        horizon: int,
        replicates: int,
        mean_years: int,
    ) -> None:
        self.model, self.setup, self.recruits_of = model, setup, recruits_of
        self.horizon, self.replicates, self.mean_years = horizon, replicates, mean_years
        self.on_trial: Callable[[], None] | None = None
        self._start = Stock.at_start(setup, horizon, replicates)
        self._trials: dict[float, Trial] = {}

    def __call__(self, multiplier: float) -> Trial:
        if multiplier not in self._trials:
            if len(self._trials) == _REMEMBERED:
                del self._trials[next(iter(self._trials))]
            self._trials[multiplier] = self._try(multiplier)
            if self.on_trial:
                self.on_trial()
        return self._trials[multiplier]

    def mean(self, quantity: Literal["ssb", "catch"], multiplier: float) -> float:
        return float(getattr(self(multiplier), quantity).mean())

    def last_years(self, multiplier: float, n_years: int) -> Paths:
        """The last years up to the horizon."""
        stock = self._start.copy()

        def run(n_years: int) -> Paths:
            return simulate(
                lambda year: self.model, stock, n_years, self.recruits_of, lambda now: multiplier
            )

        before = max(self.horizon - n_years, 0)
        if self.model._fast_forward(stock, before, self.recruits_of, multiplier, keep=0) is None:
            for done in range(0, before, _YEARS_KEPT):
                run(min(before - done, _YEARS_KEPT))
        return run(self.horizon - before)

    def _try(self, multiplier: float) -> Trial:
        last = self.last_years(multiplier, self.mean_years)
        ssb, catch, by_category = (
            values.sum(axis=0) / self.mean_years
            for values in (last.ssb, last.catch, last.catch_by_category)
        )
        return Trial(ssb, catch, float(last.biomass.mean()), by_category)

    def is_moving(self, multiplier: float) -> bool:
        """Whether mean SSB moves by over 5% in the last two generations, and beyond chance."""
        window, stock = math.ceil(2 * self.setup.generation_time) + 1, self._start.copy()
        ssb = self.model._fast_forward(stock, self.horizon, self.recruits_of, multiplier, window)
        if ssb is None:
            ssb = self.last_years(multiplier, window).ssb
        means = ssb.mean(axis=1)
        swing = ssb[means.argmax()] - ssb[means.argmin()]
        chance = 3 * swing.std() / math.sqrt(self.replicates)
        return bool(swing.mean() > 0.05 * means[-1] + chance)

    def peak(self, guess: float) -> float:
        """The multiplier with the highest mean catch, found by climbing from `guess`."""
        stride = 1.1
        low, middle, high = guess / stride, guess, guess * stride
        while self.mean("catch", low) >= self.mean("catch", middle):
            low, middle, high = low / stride, low, middle
            stride *= 1.1
            if low < 1e-12:
                raise no_peak()
        while self.mean("catch", high) >= self.mean("catch", middle):
            low, middle, high = middle, high, high * stride
            stride *= 1.1
            if high > MAX_MULTIPLIER:
                raise no_peak()
        best = minimize_scalar(
            lambda multiplier: -self.mean("catch", float(multiplier)),
            bracket=(low, middle, high),
            options={"xtol": 1e-4},
        )
        return float(best.x)

    def falling_to(
        self, quantity: Literal["ssb", "catch"], level: float, start: float, guess: float
    ) -> float | None:
        """The multiplier past `start` at which the mean of `quantity` has fallen to `level`."""

        def excess(multiplier: float) -> float:  # on the log scale, a collapse is nearly a line
            return math.log(max(self.mean(quantity, multiplier) / level, 1e-300))

        stride = 1.05
        low = high = max(guess, start, 1e-6)
        while excess(high) > 0:
            if high == MAX_MULTIPLIER:
                return None
            low, high, stride = high, min(high * stride, MAX_MULTIPLIER), stride * stride
        while excess(low) < 0:
            if low == start:
                return None
            low, high, stride = max(low / stride, start), low, stride * stride
        return low if low == high else float(brentq(excess, low, high, rtol=1e-6))

    def slopes(self, multiplier: float, width: float) -> tuple[Floats, Floats, float]:
        """d(SSB)/dF and d(catch)/dF in each replicate, and the curvature of mean catch."""
        gap = width * multiplier
        below, here, above = (self(multiplier + gap * side) for side in (-1, 0, 1))
        curvature = float((below.catch - 2 * here.catch + above.catch).mean()) / gap**2
        return (
            (above.ssb - below.ssb) / (2 * gap),
            (above.catch - below.catch) / (2 * gap),
            curvature,
        )
