"""The long run of `msy`, with the same results in less time and memory."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from shigen._checks import Floats
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.loop import Paths
from shigen.type1._population.model import Stock, overrides
from shigen.type1._reference_points.msy import LongRun, Trial, falls_to, peak

_REMEMBERED = 16
_YEARS_AT_ONCE = 5


@dataclass(eq=False)
class FastLongRun(LongRun):
    """It remembers its recent trials, and keeps nothing of the years on the way to the horizon."""

    on_trial: Callable[[], None] | None = None
    trials: dict[float, Trial] = field(default_factory=dict)

    def trial(self, x: float) -> Trial:
        if x not in self.trials:
            if len(self.trials) == _REMEMBERED:
                del self.trials[next(iter(self.trials))]
            self.trials[x] = super().trial(x)
            if self.on_trial:
                self.on_trial()
        return self.trials[x]

    def last_years(self, x: float, n_years: int) -> Paths:
        stock, before = self.start.copy(), max(self.horizon - n_years, 0)
        if self._by_matrix(stock, x, before, keep=0) is None:
            for done in range(0, before, _YEARS_AT_ONCE):
                self.fish(stock, x, min(before - done, _YEARS_AT_ONCE))
        return self.fish(stock, x, self.horizon - before)

    def is_moving(self, x: float, generation_time: float) -> bool:
        """Whether mean SSB moves by over 5% in the last two generations, and beyond chance."""
        window = math.ceil(2 * generation_time) + 1
        ssb = self._by_matrix(self.start.copy(), x, self.horizon, keep=window)
        if ssb is None:
            ssb = self.last_years(x, window).ssb
        means = ssb.mean(axis=1)
        swing = ssb[means.argmax()] - ssb[means.argmin()]
        chance = 3 * swing.std() / math.sqrt(len(swing))
        return bool(swing.mean() > 0.05 * means[-1] + chance)

    def _by_matrix(self, stock: Stock, x: float, n_years: int, keep: int) -> Floats | None:
        """As `fish`, where a year is one matrix product; otherwise it does nothing and gives None.

        It works out no catch, and returns the SSB of the last `keep` years.
        """
        model = self.model
        if not isinstance(model, AgeModel) or overrides(model, AgeModel, "step", "rule_ssb"):
            return None
        life, spawning = model.life_history, model._spawning_weight(x)
        lag = life.first_age
        if len(spawning) == 1 or (lag == 0 and spawning[0]):
            return None
        # Once the first age has aged its row is free, so the same product puts the SSB there:
        # that of the year just ended or, with no lag, that of the year to come.
        matrix = model._aged(np.diag(np.exp(-x * model.future_f - life.natural_mortality)))
        matrix[0] = spawning if lag else spawning @ matrix
        state, parents = stock.state, stock.parents
        kept = deque[Floats](maxlen=keep)
        if not lag:
            parents.append(spawning @ state)
        for year in range(stock.year, stock.year + n_years):
            ssb = parents.pop(0)
            state[0] = self.recruits_of(year, ssb)
            state = matrix @ state
            parents.append(state[0].copy())
            if keep:
                kept.append(parents[-1] if lag else ssb)
        state[0] = 0
        stock.year, stock.state, stock.parents = stock.year + n_years, state, parents[:lag]
        return np.array(kept)


class RoughLongRun(FastLongRun):
    """For a search that is repeated many times: it stops within about 1% of x."""

    def f_msy(self, guess: float = 1.0) -> float:
        return peak(self.catch, guess, stride=1.3, tolerance=0.02)

    def f_at_catch(self, catch: float, f_msy: float, guess: float) -> float | None:
        """It starts from the nearest trials so far on either side."""
        beyond = sorted(x for x in self.trials if x >= f_msy)
        high = next((x for x in beyond if self.catch(x) < catch), max([guess, *beyond]))
        low = max((x for x in beyond if x < high), default=f_msy)
        return falls_to(self.catch, catch, f_msy, (low, high), tolerance=0.01)

    def is_moving(self, x: float, generation_time: float) -> bool:
        """It is not checked."""
        return False
