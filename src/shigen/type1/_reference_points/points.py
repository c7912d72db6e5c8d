"""One reference point, with its Monte Carlo errors and its deterministic twin."""

import math
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from shigen._checks import Floats
from shigen._language import heading
from shigen._notes import Text
from shigen._result import Absent, Result
from shigen._summary import Summary
from shigen.type1._reference_points.equilibrium import Equilibria, Equilibrium, Quantity
from shigen.type1._reference_points.short_cut import FastLongRun, RoughLongRun


@dataclass(frozen=True, repr=False)
class MsyPoint(Result):
    """The long run of a stock under one constant F: means over the replicates.

    Attributes
    ----------
    multiplier
        F as a multiple of current F.
    ssb, catch
        Mean spawning biomass and mean yearly catch, in the model's unit of biomass.
    harvest_rate, percent_spr
        Mean catch over mean biomass, and the %SPR of this F.
    multiplier_se, ssb_se, catch_se
        Monte Carlo standard errors: how much another seed would move each number. They say
        nothing of the errors in the assessment or the curve.
    deterministic_multiplier, deterministic_ssb, deterministic_catch
        The same point with no noise in recruitment; NaN where it then does not exist, or where
        recruits do not come from the model's curve alone.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> point = find_msy(model, replicates=50).at_multiplier(0)
    >>> point.catch, point.percent_spr
    (0.0, 100.0)
    """

    multiplier: float
    ssb: float
    catch: float
    harvest_rate: float
    percent_spr: float
    multiplier_se: float
    ssb_se: float
    catch_se: float
    deterministic_multiplier: float
    deterministic_ssb: float
    deterministic_catch: float

    def to_frame(self) -> pd.DataFrame:
        """The attributes, in one row."""
        return pd.DataFrame([asdict(self)])

    def _summary(self) -> Summary:
        rows = [(heading(name), value) for name, value in asdict(self).items()]
        return Summary(rows=rows, estimates=True)


class PointFinder:
    """Finds each point on the long run, starting from its twin in `equilibria` if there are any.

    The standard errors come by the delta method. A replicate's *influence* on x is how far it moves
    the x found, times the number of replicates. Its influence on SSB is its own SSB plus the slope
    of S(x) times that, and so for catch. A `proxy` for Fmsy takes the place of the peak.
    """

    def __init__(
        self, long_run: FastLongRun, equilibria: Equilibria | None, proxy: float | None
    ) -> None:
        self.long_run, self.equilibria, self.proxy = long_run, equilibria, proxy
        self.peak = self._peak() if proxy is None else self.at_multiplier(proxy)
        self._peak_catch = long_run.trial(self.peak.multiplier).catch
        if isinstance(long_run, RoughLongRun):  # its trials so far are guide enough
            self.equilibria = None

    def _peak(self) -> MsyPoint:
        twin = self.equilibria.peak if self.equilibria else None
        x = self.long_run.f_msy(twin.multiplier if twin else 1.0)
        ssb_slope, catch_slope, curvature = self._slopes(x, 0.02)
        return self._point(x, twin, -catch_slope / (curvature or math.nan), ssb_slope.mean())

    def at_multiplier(self, x: float) -> MsyPoint:
        return self._point(x, self.equilibria.at(x) if self.equilibria else None)

    def at_share(self, share: float) -> MsyPoint | Absent:
        if share == 1:
            return self.peak
        if self.proxy is not None:
            return Absent(Text("with a proxy for Fmsy, no level is set by a share of MSY"))
        twin, f_msy, catch = None, self.peak.multiplier, share * self._peak_catch
        if self.equilibria:
            top = self.equilibria.peak
            twin = self.equilibria.falling_to("catch", share * top.catch, top.multiplier)
        x = self.long_run.f_at_catch(catch.mean(), f_msy, twin.multiplier if twin else f_msy)
        return self._crossing(x, twin, "catch", catch) or Absent(
            Text("however high F is, the catch stays above {share:.3g}% of MSY", share=100 * share)
        )

    def at_ssb(self, ssb: float) -> MsyPoint | Absent:
        twin = self.equilibria.falling_to("ssb", ssb, 0.0) if self.equilibria else None
        x = self.long_run.f_at_ssb(ssb, (twin or self.peak).multiplier)
        return self._crossing(x, twin, "ssb", ssb) or Absent(
            Text("no constant F leads to a mean SSB of {ssb:.6g}", ssb=ssb)
        )

    def _crossing(
        self, x: float | None, twin: Equilibrium | None, quantity: Quantity, level: Floats | float
    ) -> MsyPoint | None:
        """The point at the x where `quantity` was found to be at `level`."""
        if not x:
            return None if x is None else self.at_multiplier(0.0)
        ssb_slope, catch_slope, _ = self._slopes(x, 0.002)
        slope = (ssb_slope if quantity == "ssb" else catch_slope).mean()
        influence = (level - getattr(self.long_run.trial(x), quantity)) / (slope or math.nan)
        return self._point(x, twin, influence, ssb_slope.mean(), catch_slope.mean())

    def _slopes(self, x: float, width: float) -> tuple[Floats, Floats, float]:
        """The slopes of SSB and catch in each replicate, and the curvature of C(x)."""
        if isinstance(self.long_run, RoughLongRun):  # spare two trials, and give no errors
            return np.array([math.nan]), np.array([math.nan]), math.nan
        gap = width * x
        below, here, above = (self.long_run.trial(x + gap * side) for side in (-1, 0, 1))
        return (
            (above.ssb - below.ssb) / (2 * gap),
            (above.catch - below.catch) / (2 * gap),
            float((below.catch - 2 * here.catch + above.catch).mean()) / gap**2,
        )

    def _point(
        self,
        x: float,
        twin: Equilibrium | None,
        influence: Floats | float = 0.0,
        ssb_slope: float = 0.0,
        catch_slope: float = 0.0,
    ) -> MsyPoint:
        trial = self.long_run.trial(x)
        ssb, catch = float(trial.ssb.mean()), float(trial.catch.mean())
        return MsyPoint(
            x,
            ssb,
            catch,
            catch / trial.biomass if trial.biomass else math.nan,
            float(self.long_run.model.percent_spr(np.array([x]))[0]),
            _standard_error(np.broadcast_to(influence, trial.ssb.shape), x),
            _standard_error(trial.ssb + ssb_slope * influence, ssb),
            _standard_error(trial.catch + catch_slope * influence, catch),
            *(twin or Equilibrium(math.nan, math.nan, math.nan)),
        )


def _standard_error(influences: Floats, size: float) -> float:
    """The standard error of the mean. Rounding dust, far below the estimate's `size`, is 0."""
    if len(influences) < 2:
        return math.nan
    error = float(influences.std(ddof=1)) / math.sqrt(len(influences))
    return 0.0 if error < 1e-12 * size else error
