"""One reference point, with its Monte Carlo errors and its deterministic twin."""

import math
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
import pandas as pd

from shigen._checks import Floats
from shigen._language import heading
from shigen._notes import Text
from shigen._result import Absent, Result
from shigen._summary import Summary
from shigen.type1._reference_points.equilibrium import Balance, Equilibria
from shigen.type1._reference_points.msy import LongRun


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
    """Locates points on the long-run curve, and their errors by the delta method.

    A replicate's *pull* is how far it moves the multiplier found, times the number of replicates.
    Its pull on SSB is its own SSB plus the slope of SSB times that pull, and so for catch.
    There are no twins without `equilibria`. A `proxy` multiplier takes the place of the peak.
    """

    def __init__(
        self, long_run: LongRun, equilibria: Equilibria | None, proxy: float | None
    ) -> None:
        self.long_run, self.equilibria, self.proxy = long_run, equilibria, proxy
        if proxy is not None:
            self._peak_catch = long_run(proxy).catch
            self.peak = self.at_multiplier(proxy)
            return
        twin = equilibria.peak if equilibria else None
        multiplier = long_run.peak(twin.multiplier if twin else 1.0)
        self._peak_catch = long_run(multiplier).catch
        ssb_slope, catch_slope, curvature = long_run.slopes(multiplier, 0.02)
        pull = -catch_slope / (curvature or math.nan)
        self.peak = self._point(multiplier, twin, pull, ssb_slope.mean(), 0.0)

    def at_multiplier(self, multiplier: float) -> MsyPoint:
        twin = self.equilibria.at(multiplier) if self.equilibria else None
        return self._point(multiplier, twin, np.zeros_like(self._peak_catch), 0.0, 0.0)

    def at_share(self, share: float) -> MsyPoint | Absent:
        if share == 1:
            return self.peak
        if self.proxy is not None:
            return Absent(Text("with a proxy for Fmsy, no level is set by a share of MSY"))
        twin = None
        if self.equilibria:
            top = self.equilibria.peak
            twin = self.equilibria.falling_to("catch", share * top.catch, top.multiplier)
        point = self._falling_to("catch", share * self._peak_catch, self.peak.multiplier, twin)
        return point or Absent(
            Text("however high F is, the catch stays above {share:.3g}% of MSY", share=100 * share)
        )

    def at_ssb(self, ssb: float) -> MsyPoint | Absent:
        twin = self.equilibria.falling_to("ssb", ssb, 0.0) if self.equilibria else None
        point = self._falling_to("ssb", np.array([ssb]), 0.0, twin)
        return point or Absent(Text("no constant F leads to a mean SSB of {ssb:.6g}", ssb=ssb))

    def _falling_to(
        self, quantity: Literal["ssb", "catch"], levels: Floats, start: float, twin: Balance | None
    ) -> MsyPoint | None:
        guess = twin.multiplier if twin else self.peak.multiplier
        multiplier = self.long_run.falling_to(quantity, float(levels.mean()), start, guess)
        if multiplier is None:
            return None
        if multiplier == 0:
            return self.at_multiplier(0.0)
        ssb_slope, catch_slope, _ = self.long_run.slopes(multiplier, 0.002)
        slope = (ssb_slope if quantity == "ssb" else catch_slope).mean()
        pull = (levels - getattr(self.long_run(multiplier), quantity)) / (slope or math.nan)
        return self._point(multiplier, twin, pull, ssb_slope.mean(), catch_slope.mean())

    def _point(
        self,
        multiplier: float,
        twin: Balance | None,
        pull: Floats,
        ssb_slope: float,
        catch_slope: float,
    ) -> MsyPoint:
        trial = self.long_run(multiplier)
        catch = float(trial.catch.mean())
        return MsyPoint(
            multiplier,
            float(trial.ssb.mean()),
            catch,
            catch / trial.biomass if trial.biomass else math.nan,
            float(self.long_run.model.percent_spr(np.array([multiplier]))[0]),
            _standard_error(pull, multiplier),
            _standard_error(trial.ssb + ssb_slope * pull, trial.ssb.mean()),
            _standard_error(trial.catch + catch_slope * pull, catch),
            *(twin or Balance(math.nan, math.nan, math.nan)),
        )


def _standard_error(pulls: Floats, size: float) -> float:
    """The standard error of the mean. Rounding dust, far below the estimate's `size`, is 0."""
    if len(pulls) < 2:
        return math.nan
    error = float(pulls.std(ddof=1)) / math.sqrt(len(pulls))
    return 0.0 if error < 1e-12 * size else error
