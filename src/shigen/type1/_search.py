"""The stochastic long run as a function of F, and the searches along it."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from shigen._checks import Floats
from shigen.type1._equilibrium import no_peak
from shigen.type1._model import MAX_MULTIPLIER, PopulationModel, Setup, Step
from shigen.type1._noise import Noise
from shigen.type1._years import parent_ssb, run

_REMEMBERED = 16


class Trial(NamedTuple):
    """The stock at the horizon: each replicate's SSB and catch, then means over the replicates."""

    ssb: Floats
    catch: Floats
    biomass: float
    catch_by_category: Floats


class LongRun:
    """Runs a constant F to the horizon, always with the same random draws."""

    def __init__(self, model: PopulationModel, setup: Setup, noise: Noise, mean_years: int) -> None:
        self.model, self.setup, self.noise, self.mean_years = model, setup, noise, mean_years
        self.replicates = noise.factors.shape[1]
        self.on_trial: Callable[[], None] | None = None
        self._parents = parent_ssb(setup, noise)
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

    def last_years(self, multiplier: float, count: int) -> Iterator[Step]:
        """The last `count` years up to the horizon."""
        factors = self.noise.factors
        state = np.outer(self.setup.state, np.ones(self.replicates))
        parents: deque[Floats | float] = deque(self._parents)
        wanted = max(len(factors) - count, 0)
        skipped = 0
        if not self.noise.known:
            state, skipped = self.model._fast_forward(state, parents, multiplier, factors[:wanted])
        years = run(
            self.model, self.setup, self.noise, lambda *_: multiplier, state, parents, skipped
        )
        return (step for step, _ in islice(years, wanted - skipped, None))

    def _try(self, multiplier: float) -> Trial:
        sums: list[Floats | float] = [0.0] * 4
        for step in self.last_years(multiplier, self.mean_years):
            year = (step.ssb, step.catch.sum(axis=0), step.biomass.mean(), step.catch.mean(axis=1))
            sums = [total + value for total, value in zip(sums, year, strict=True)]
        ssb, catch, biomass, by_category = (np.asarray(total) / self.mean_years for total in sums)
        return Trial(ssb, catch, float(biomass), by_category)

    def is_moving(self, multiplier: float) -> bool:
        """Whether mean SSB moves by over 5% in the last two generations, and beyond chance."""
        window = math.ceil(2 * self.setup.generation_time) + 1
        years = (step.ssb for step in self.last_years(multiplier, window))
        low = high = next(years)
        for ssb in years:
            low, high = min(low, ssb, key=np.mean), max(high, ssb, key=np.mean)
        chance = 3 * (high - low).std() / math.sqrt(self.replicates)
        return bool((high - low).mean() > 0.05 * self.mean("ssb", multiplier) + chance)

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
