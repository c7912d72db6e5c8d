"""The life of one recruit, for any F.

Survival is exp(−∫ μ_p/g dw − F·∫ ψ_F/g dw). Neither integral depends on F, so both are found once,
and each further F costs one exponential over the weight classes.
"""

import numpy as np
from scipy.special import exprel

from shigen._checks import Floats
from shigen.size_spectrum._grid import SizeGrid, running_total
from shigen.size_spectrum._species import Species

BLOCK = 256  # values of F at a time, to bound memory


class Cohort:
    """A recruit's mortality in each class of `grid`, under a gear with the given selectivity."""

    def __init__(self, species: Species, grid: SizeGrid, selectivity: Floats) -> None:
        self.grid = grid
        self.selectivity = selectivity
        self.maturity = species.maturity(grid.weight)
        self._alpha = species._alpha
        self._predation = species.predation_mortality(grid.weight) * grid.years
        self._fishing = selectivity * grid.years
        log_biomass = grid.log_edge_weight - running_total(self._predation)
        self._unfished_start, self._unfished_change = log_biomass[:-1], np.diff(log_biomass)
        self._fishing_before = running_total(self._fishing)[:-1]

    def survival(self, weight: Floats, f: Floats) -> Floats:
        """The chance of reaching each weight, with the axes of `f` before those of `weight`."""
        predation = self.grid.total_up_to(weight, self._predation)
        fishing = self.grid.total_up_to(weight, self._fishing)
        return np.exp(-predation - np.multiply.outer(f, fishing))

    def biomass(self, f: Floats) -> Floats:
        """Biomass per recruit in each class (g·years), along a new last axis.

        Within a class the cohort's biomass changes exponentially, and that is integrated exactly.
        So the sum holds even where F is high enough to empty a class.
        """
        f = f[..., np.newaxis]
        start = np.exp(self._unfished_start - f * self._fishing_before)
        mean: Floats = start * exprel(self._unfished_change - f * self._fishing)
        return mean * self.grid.years

    def totals(self, f: Floats, value: Floats | float = 1.0) -> tuple[Floats, Floats]:
        """SSB per recruit, and yield per recruit with a gram of each class worth `value`."""
        weights = np.column_stack([self.maturity, self.selectivity * value])
        flat, sums = f.ravel(), np.empty((f.size, 2))
        for first in range(0, f.size, BLOCK):
            sums[first : first + BLOCK] = self.biomass(flat[first : first + BLOCK]) @ weights
        return sums[:, 0].reshape(f.shape)[()], f * sums[:, 1].reshape(f.shape)

    def eggs_per_recruit(self, ssb_per_recruit: Floats) -> Floats:
        """R₀ = α·SSB/R."""
        return self._alpha * ssb_per_recruit

    def recruitment(self, ssb_per_recruit: Floats) -> Floats:
        """R/R_max = max(0, 1 − 1/R₀), where a Beverton-Holt curve meets the replacement line."""
        return 1 - 1 / np.maximum(self.eggs_per_recruit(ssb_per_recruit), 1)

    def sustained(self, f: Floats, value: Floats | float = 1.0) -> Floats:
        """The yield of the whole stock, over R_max."""
        ssb, caught = self.totals(f, value)
        return self.recruitment(ssb) * caught
