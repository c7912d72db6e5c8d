"""Past spawners and recruits, and the residuals that the future inherits from them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shigen._checks import Floats, Ints
from shigen.recruitment import RecruitmentFit, RegimeFit, Regimes, StockRecruit


@dataclass(frozen=True, eq=False)
class Pairs:
    """Wild recruits by year of spawning, with those that were `fitted` or may be resampled.

    `resampled` is None where it is the same as `fitted`. `stocked` says that a hatchery added fish.
    """

    years: Ints
    ssb: Floats
    recruits: Floats
    lag: int
    stocked: bool
    fitted: NDArray[np.bool_]
    resampled: NDArray[np.bool_] | None = None

    def used_by(self, fit: RecruitmentFit | RegimeFit) -> "Pairs":
        """The same pairs, marking those that `fit` used."""
        if np.isin(fit.years, self.years).all():
            return replace(self, fitted=np.isin(self.years, fit.years))
        # The fit has no calendar, or another one, so its excluded points are known by their SSB.
        return replace(self, fitted=~np.isin(self.ssb, fit.excluded["ssb"]))

    def residuals(self, relation: StockRecruit | Regimes) -> tuple[Floats, float]:
        """The log residuals to resample, and the one from which autocorrelation starts.

        That is the last fitted residual, times ρ for each year since.
        """
        if isinstance(relation, Regimes):
            curves = [relation.curve_in(year) for year in self.years + self.lag]
            expected = np.array([curve(s) for curve, s in zip(curves, self.ssb, strict=True)])
            rho = curves[-1].rho if curves else 0.0
        else:
            expected, rho = relation(self.ssb), relation.rho
        with np.errstate(divide="ignore", invalid="ignore"):  # a failed year class has no log
            residuals = np.log(self.recruits / expected)
        finite = np.isfinite(residuals)
        pool = residuals[finite & (self.fitted if self.resampled is None else self.resampled)]
        usable = np.flatnonzero(finite & self.fitted)
        if len(usable) == 0:
            return pool, 0.0
        return pool, float(residuals[usable[-1]] * rho ** (len(residuals) - 1 - usable[-1]))
