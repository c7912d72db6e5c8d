"""The reference points, status and ABC of a stock whose history and curve are known."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shigen import _checks
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import Assessment
from shigen.recruitment import StockRecruit
from shigen.type1 import AgeModel, HarvestRule, MsyPoints, Setup, find_msy, project


@dataclass(frozen=True, repr=False, eq=False)
class TrueAdvice(Result):
    """What `true_advice` returns.

    Attributes
    ----------
    points, rule
        The true reference points, and the rule on them. ``points.model`` projects the true stock.
    ssb_ratio, f_ratio
        SSB/SBmsy and F/Fmsy in the last year.
    abc
        The ABC for the second year after it.

    Examples
    --------
    >>> from shigen import simulated
    >>> list(simulated.stock().true_advice(replicates=50).to_frame())
    ['ssb_msy', 'msy', 'ssb_ratio', 'f_ratio', 'abc']
    """

    points: MsyPoints
    rule: HarvestRule
    ssb_ratio: float
    f_ratio: float
    abc: float

    def to_frame(self) -> pd.DataFrame:
        """One row: SBmsy, MSY, the two ratios and the ABC."""
        row = {"ssb_msy": self.points.ssb_msy, "msy": self.points.msy}
        row |= {"ssb_ratio": self.ssb_ratio, "f_ratio": self.f_ratio, "abc": self.abc}
        return pd.DataFrame([row])

    def _summary(self) -> Summary:
        names = "SBmsy", "MSY", "SSB/SBmsy", "F/Fmsy", "ABC"
        rows = list(zip(names, self.to_frame().iloc[0], strict=True))
        return Summary(tr("Simulated stock: true values"), rows, estimates=True)


class _TrueModel(AgeModel):
    """Its curve is the mean, but the deviation that carries over is the one from the median."""

    def setup(self) -> Setup:
        setup, raised = super().setup(), self.stock_recruit.marginal_sd**2 / 2
        return replace(setup, last_residual=setup.last_residual + raised)


def true_advice(
    truth: Assessment,
    stock_recruit: StockRecruit,
    *,
    beta: float = 0.8,
    replicates: int = 1000,
    horizon: int | None = None,
    seed: int = 0,
) -> TrueAdvice:
    """The advice of someone who knows the stock's true history and its true curve.

    A simulation draws recruits as curve(SSB)·exp(d), so its curve is their median. A projection
    takes a curve as their mean. So the true curve's a is first raised by exp(σ²/2), with σ the
    long-run sd of d. The rest is as for any type-1 stock: biology and current F are the means of
    the last three years, and the rule has its usual limit and ban. Nothing is fitted.

    Parameters
    ----------
    truth, stock_recruit
        The true history, and the median curve that will hold in future.
    beta
        The rule's β.
    replicates, horizon, seed
        As in `shigen.type1.find_msy`. The result has the sampling error of so many replicates.

    Examples
    --------
    >>> from shigen import simulated
    >>> stock = simulated.surveyed_stock()
    >>> advice = true_advice(stock.truth, stock.stock_recruit)
    >>> round(advice.ssb_ratio, 1), round(advice.f_ratio), round(advice.abc, -3)
    (0.7, 2, 7000.0)
    """
    median = _checks.instance_of("stock_recruit", stock_recruit, StockRecruit)
    model = _TrueModel(truth, replace(median, a=median.a * np.exp(median.marginal_sd**2 / 2)))
    points = find_msy(model, replicates=replicates, horizon=horizon, seed=seed)
    rule, status = points.rule(beta=beta), points.kobe().iloc[-1]
    abc = project(model, rule, n_years=2, replicates=replicates, seed=seed).abc
    return TrueAdvice(points, rule, float(status["ssb_ratio"]), float(status["f_ratio"]), abc)
