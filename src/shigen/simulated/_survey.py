"""Simulated indices of abundance, and a stock that cannot be assessed without them."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._language import tr
from shigen.assessment import Assessment
from shigen.assessment._internal import positions
from shigen.recruitment import StockRecruit
from shigen.simulated._stock import STOCK_RECRUIT, YEARS, SimulatedStock, stock
from shigen.tuning import Index
from shigen.tuning._internal import Kind, target_of

# The fishery is cut back and the stock recovers. Then fishing rises again, in the last years.
RISING_F = np.interp(
    YEARS, [1990, 1996, 2004, 2008, 2012, 2019, 2023], [0.06, 0.2, 0.6, 0.6, 0.22, 0.22, 0.6]
)
SURVEY_YEARS = YEARS[-20:]


def survey(
    truth: Assessment,
    kind: Kind,
    *,
    ages: int | tuple[int, int] | None = None,
    years: ArrayLike | None = None,
    sd: float = 0.2,
    q: float = 0.001,
    b: float = 1.0,
    timing: float = 0.0,
    name: str = "",
    seed: int = 0,
) -> Index:
    """Simulate an index of `truth`: I = q·X^b·exp(Normal(0, sd)), in all or some of its `years`.

    The other arguments are those of `shigen.tuning.Index`. The index that is returned has b = 1,
    as an analyst would first assume, whatever the true `b`.

    Examples
    --------
    >>> truth = stock().truth
    >>> index = survey(truth, "ssb", years=[2022, 2023], sd=0, q=1)
    >>> round(index.values[2023]), round(truth.ssb[-1])
    (30418, 30418)
    """
    _checks.instance_of("truth", truth, Assessment)
    years = truth.years if years is None else truth.years[positions("years", years, truth.years)]
    index = Index(pd.Series(1.0, years), kind, ages=ages, name=name, timing=timing)
    x = target_of(truth, index).by_year(truth.numbers, truth.fishing_mortality)
    random = np.random.default_rng(_checks.integer("seed", seed, at_least=0))
    errors = random.lognormal(0, _checks.number("sd", sd, at_least=0), len(x))
    values = _checks.number("q", q, above=0) * x ** _checks.number("b", b) * errors
    return replace(index, values=pd.Series(values, index.values.index))


def surveyed_stock(
    *,
    seed: int = 0,
    stock_recruit: StockRecruit = STOCK_RECRUIT,
    full_f: ArrayLike = RISING_F,
    catch_sd: float = 0.05,
) -> SimulatedStock:
    """As `stock`, with F rising in the last four years, and with three `indices` from 2004 on.

    They count the recruits (log sd 0.3), the biomass of ages 3 and older (0.2) and, by an egg
    survey, the SSB (0.2). Each is 0.001 times what it counts.

    Examples
    --------
    >>> example = surveyed_stock()
    >>> [index.name for index in example.indices]
    ['Recruit survey', 'Adult survey', 'Egg survey']
    """
    example = stock(seed=seed, stock_recruit=stock_recruit, full_f=full_f, catch_sd=catch_sd)
    designs: list[tuple[str, Kind, tuple[int, int] | None, float]] = [
        (tr("Recruit survey"), "numbers", (1, 1), 0.3),
        (tr("Adult survey"), "biomass", (3, 7), 0.2),
        (tr("Egg survey"), "ssb", None, 0.2),
    ]
    seeds = np.random.SeedSequence(seed).generate_state(len(designs))
    indices = tuple(
        survey(example.truth, kind, ages=ages, years=SURVEY_YEARS, sd=sd, name=name, seed=int(own))
        for (name, kind, ages, sd), own in zip(designs, seeds, strict=True)
    )
    return replace(example, indices=indices)
