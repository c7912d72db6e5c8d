"""An invented fish, the history of its fishery, and the catches that were sampled from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import Assessment, CatchAtAge, vpa
from shigen.assessment._internal import biology_of
from shigen.per_recruit import LifeHistory
from shigen.recruitment import StockRecruit
from shigen.recruitment._internal import curve_name
from shigen.simulated._advice import TrueAdvice, true_advice
from shigen.simulated._population import sampled_catch, work_forwards
from shigen.tuning import Index

YEARS = np.arange(1990, 2024)
FISH = LifeHistory(
    weight=[0.08, 0.25, 0.48, 0.72, 0.94, 1.13, 1.4],
    maturity=[0, 0.2, 0.7, 1, 1, 1, 1],
    natural_mortality=0.3,
    first_age=1,
)
SELECTIVITY = _checks.vector("selectivity", [0.15, 0.5, 0.9, 1, 1, 1, 1])
STOCK_RECRUIT = StockRecruit("beverton_holt", a=5.0, b=5e-5, sd=0.25)
# The fishery grows, overshoots, and is cut back, though not far enough.
FULL_F = np.interp(YEARS, [1990, 1996, 2006, 2011, 2016], [0.06, 0.2, 0.8, 0.8, 0.38])


@dataclass(frozen=True, repr=False, eq=False)
class SimulatedStock(Result):
    """What `stock` returns. Numbers are in thousands, weights in kg, and so biomass in tonnes.

    Attributes
    ----------
    life_history, selectivity, stock_recruit
        The true biology, each age's share of the last year's full F, and the true curve with its
        scatter. The curve is the median of the recruits: see `true_advice`.
    truth
        The true numbers, F and catches.
    observed_catch
        The catch at age as sampled, with an error whose sd on the log scale is `catch_sd`.
    indices
        The simulated indices of abundance, unless it came from `stock`.

    Examples
    --------
    >>> example = stock()
    >>> example.stock_recruit
    StockRecruit(curve='beverton_holt', a=5.0, b=5e-05, sd=0.25, rho=0.0)
    >>> example.observed_catch.shape
    (7, 34)
    """

    life_history: LifeHistory
    selectivity: Floats
    stock_recruit: StockRecruit
    truth: Assessment
    observed_catch: Floats
    catch_sd: float
    indices: tuple[Index, ...] = ()

    @cached_property
    def assessment(self) -> Assessment:
        """What an analyst with no index would estimate: `vpa` of the `data`."""
        return vpa(self.data)

    @cached_property
    def data(self) -> CatchAtAge:
        """The observed catch, with the true biology."""
        return CatchAtAge(self.observed_catch, **biology_of(self.truth))

    def true_advice(self, **options: Any) -> TrueAdvice:
        """The true reference points, status and ABC. See `shigen.simulated.true_advice`."""
        return true_advice(self.truth, self.stock_recruit, **options)

    def to_frame(self) -> pd.DataFrame:
        """The true biology and selectivity, with a row for each age."""
        return self.life_history.to_frame().assign(selectivity=self.selectivity)

    def _summary(self) -> Summary:
        curve = self.stock_recruit
        truth = f"a = {curve.a:g}, b = {curve.b:g}, sd = {curve.sd:g}, ρ = {curve.rho:g}"
        rows = [
            (tr("Year"), f"{self.truth.years[0]}–{self.truth.years[-1]}"),
            (curve_name(curve.curve), truth),
            (tr("Sampling error of the catch (log sd)"), self.catch_sd),
        ]
        note = tr("Numbers are in thousands, weights in kg and biomass in tonnes.")
        return Summary(tr("Simulated stock: true values"), rows, self.to_frame(), [note])


def stock(
    *,
    seed: int = 12,
    stock_recruit: StockRecruit = STOCK_RECRUIT,
    full_f: ArrayLike = FULL_F,
    catch_sd: float = 0.05,
) -> SimulatedStock:
    """Simulate a stock of ages 1 to 7+ from 1990 to 2023. The defaults give the book's example.

    It starts at the equilibrium of its first year's F, is fished down, and partly recovers.
    Recruits are curve(last year's SSB)·exp(d), so the curve is their median. Catches follow Pope's
    equation.

    Parameters
    ----------
    seed
        Another seed gives other good and bad year classes, and other sampling errors.
    stock_recruit
        The true curve, in thousands of recruits and tonnes, with the sd and rho of d.
    full_f
        The F of the fully selected ages (per year), for each of the 34 years.
    catch_sd
        The sd of the sampling error in log catch at age.

    Examples
    --------
    >>> example = stock()
    >>> round(example.truth.ssb[-1]), round(example.assessment.ssb[-1])
    (30418, 30003)
    """
    full_f = _checks.vector("full_f", full_f, above=0)
    _checks.same_length(full_f=full_f, years=YEARS)
    catch_sd = _checks.number("catch_sd", catch_sd, at_least=0)
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))
    f = np.outer(SELECTIVITY, full_f)
    truth = work_forwards(FISH, stock_recruit, YEARS, f, random)
    observed = sampled_catch(truth, catch_sd, random)
    return SimulatedStock(FISH, SELECTIVITY, stock_recruit, truth, observed, catch_sd)
