"""Stochastic projections under a constant F or the harvest control rule, and the ABC."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy.optimize.elementwise import find_root

from shigen import _checks as check
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary, format_value
from shigen.type1._model import MAX_MULTIPLIER, PopulationModel, Setup, setup_of
from shigen.type1._noise import MAX_YEARS, check_size, draw, noise_notes
from shigen.type1._rule import HarvestRule
from shigen.type1._years import parent_ssb, run

Quantity: TypeAlias = Literal["ssb", "catch", "biomass", "recruits", "multiplier", "harvest_rate"]
QUANTITIES: tuple[Quantity, ...] = (
    "ssb",
    "catch",
    "biomass",
    "recruits",
    "multiplier",
    "harvest_rate",
)
PROJECTION_ARRAYS = 8  # five results, the noise, and two for summaries
KnownRecruits: TypeAlias = Mapping[int, float | tuple[float, float]]


@dataclass(frozen=True, repr=False, eq=False)
class Projection(Result):
    """Many possible futures of a stock, made by `project`.

    Attributes
    ----------
    years
        The projected years.
    ssb, catch, biomass, recruits, multiplier
        Arrays of years by replicates, in the model's units. `catch` is in weight, and
        `multiplier` is F over current F.
    abc_year
        The first year of the rule or of the constant F.
    fishing, model
        What was projected.
    notes
        Anything that the reader should know.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> future = project(model, 0.5, years=4, replicates=50)
    >>> future.ssb.shape, future.interval("multiplier")["mean"].tolist()
    ((4, 50), [1.0, 0.5, 0.5, 0.5])
    """

    years: Ints
    ssb: Floats
    catch: Floats
    biomass: Floats
    recruits: Floats
    multiplier: Floats
    abc_year: int
    fishing: HarvestRule | float
    model: PopulationModel
    notes: tuple[str, ...] = ()

    @property
    def harvest_rate(self) -> Floats:
        """Catch over biomass, years by replicates; 0 where there is no stock."""
        rate = np.zeros_like(self.catch)
        return np.divide(self.catch, self.biomass, out=rate, where=self.biomass > 0)

    @property
    def abc(self) -> float:
        """The allowable biological catch: the mean catch in `abc_year`."""
        return float(self.catch[self.abc_year - self.years[0]].mean())

    def abc_interval(self, coverage: float = 0.8) -> tuple[float, float]:
        """The range that holds the middle `coverage` of the catches in `abc_year`."""
        low, high = np.quantile(self.catch[self.abc_year - self.years[0]], _tails(coverage))
        return float(low), float(high)

    def interval(self, quantity: Quantity, coverage: float = 0.8) -> pd.DataFrame:
        """By year, the ``mean`` of a quantity and the ``lower`` and ``upper`` ends of its range."""
        values = getattr(self, check.one_of("quantity", quantity, QUANTITIES))
        low, high = np.quantile(values, _tails(coverage), axis=1)
        return pd.DataFrame({"mean": values.mean(axis=1), "lower": low, "upper": high}, self._index)

    def probability_above(self, ssb: float) -> "pd.Series[float]":
        """By year, the share of replicates whose spawning biomass is above `ssb`."""
        share = (self.ssb > check.number("ssb", ssb, at_least=0)).mean(axis=1)
        return pd.Series(share, self._index, name="probability")

    def to_frame(self) -> pd.DataFrame:
        """The means by year and, under a rule, the probability of being above each level."""
        means = {name: getattr(self, name).mean(axis=1) for name in QUANTITIES}
        frame = pd.DataFrame(means, self._index)
        if isinstance(self.fishing, HarvestRule):
            for level in ("target", "limit", "ban"):
                ssb = getattr(self.fishing, f"ssb_{level}")
                frame[f"above_{level}"] = self.probability_above(ssb)
        return frame

    @property
    def _index(self) -> "pd.Index[int]":
        return pd.Index(self.years, name="year")

    @property
    def _replicates(self) -> int:
        return int(self.ssb.shape[1])

    def _summary(self) -> Summary:
        label = (
            tr("ABC for {year}", year=self.abc_year)
            if isinstance(self.fishing, HarvestRule)
            else tr("Mean catch in {year}", year=self.abc_year)
        )
        rows = [
            (label, self.abc),
            (tr("80% interval"), " – ".join(map(format_value, self.abc_interval()))),
            (tr("Replicates"), f"{self._replicates:,}"),
        ]
        years = milestones(self.years, self.abc_year)
        table = self.to_frame().drop(columns=["biomass", "recruits", "harvest_rate"]).loc[years]
        return Summary(tr("Projection: means over the replicates"), rows, table, self.notes)


def milestones(years: Ints, abc_year: int) -> list[int]:
    """The first and last years, and years 1, 2, 5 and 10 of the rule."""
    wanted = {years[0], years[-1], *(abc_year + later for later in (0, 1, 4, 9))}
    return [int(year) for year in years if year in wanted]


def project(
    model: PopulationModel,
    fishing: HarvestRule | float = 1.0,
    *,
    years: int = 30,
    first_rule_year: int | None = None,
    replicates: int = 1000,
    seed: int = 0,
    resample: bool = False,
    recruits: KnownRecruits | None = None,
    catches: Mapping[int, float] | None = None,
) -> Projection:
    """Project a stock into the future, many times over, with random recruitment.

    Recruits = curve(SSB)·exp(dₜ − σ²/(2(1 − ρ²))), with dₜ = ρ·dₜ₋₁ + Normal(0, σ) starting from
    the last observed residual. The second term makes the curve the long-run mean.

    Parameters
    ----------
    model
        An `AgeModel`, or any other `PopulationModel`.
    fishing
        A `HarvestRule`, or a constant multiple of current F.
    years
        How many years to project. A request for over 2 GB of memory is refused.
    first_rule_year
        When `fishing` takes over from current F; also the ABC year. By default the model says:
        for an `AgeModel`, two years after the last assessed year.
    replicates, seed
        The number of futures. Runs that share both meet the same good and bad years.
    resample
        Draw dₜ independently from the past residuals instead, less the log of their mean
        exponential.
    recruits
        Year → recruits already known, or (mean, sd on the log scale) if they are uncertain.
        Autocorrelation goes on from the residual that they imply.
    catches
        Year → a catch in weight to be taken that year, whatever F it needs.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> future = project(model, find_msy(model).rule(), years=12)
    >>> future.abc_year, round(future.abc, -2)
    (2025, 6000.0)
    """
    setup = setup_of(model)
    years = check.integer("years", years, at_least=1, at_most=MAX_YEARS)
    calendar = range(setup.first_year, setup.first_year + years)
    start = setup.first_rule_year if first_rule_year is None else first_rule_year
    start = _year("first_rule_year", start, calendar)
    if not isinstance(fishing, HarvestRule):
        if isinstance(fishing, Result):
            raise InputError(
                tr("fishing must be a number or a HarvestRule, such as find_msy(model).rule().")
            )
        fishing = check.number("fishing", fishing, at_least=0, at_most=MAX_MULTIPLIER)
    fixed = {
        _year("catches", year, calendar): check.number(f"catches[{year}]", catch, at_least=0)
        for year, catch in _by_year("catches", catches).items()
    }
    known = _known_recruits(setup, recruits, calendar)
    replicates = check_size(setup, years, replicates, arrays=PROJECTION_ARRAYS)
    noise = draw(setup, years, replicates, seed, resample, known)
    notes = noise_notes(setup, resample)
    if start in fixed:
        notes.append(tr("The catch of {year} was fixed, so it is not an ABC.", year=start))

    def multiplier(year: int, state: Floats, recruits: Floats) -> Floats | float:
        if year in fixed:
            needed = _multiplier_for(model, state, recruits, fixed[year])
            if short := int((needed == MAX_MULTIPLIER).sum()):
                notes.append(
                    tr(
                        "In {year}, the stock cannot give the fixed catch in {short:,} of "
                        "{replicates:,} replicates. There, all that can be caught is taken.",
                        year=year,
                        short=short,
                        replicates=replicates,
                    )
                )
            return needed
        if year < start:
            return 1.0
        if isinstance(fishing, HarvestRule):
            full = fishing.beta * fishing.f_msy_multiplier
            return fishing.multiplier(model.rule_ssb(state, recruits, full))
        return fishing

    state = np.outer(setup.state, np.ones(replicates))
    steps = run(model, setup, noise, multiplier, state, deque(parent_ssb(setup, noise)))
    paths = np.empty((5, years, replicates))
    for row, (step, used) in enumerate(steps):
        values = (step.ssb, step.catch.sum(axis=0), step.biomass, step.recruits, used)
        for path, value in zip(paths, values, strict=True):
            path[row] = value
    paths.flags.writeable = False
    ssb, catch, biomass, joined, effort = paths
    return Projection(
        np.array(calendar), ssb, catch, biomass, joined, effort, start, fishing, model, tuple(notes)
    )


def _tails(coverage: float) -> tuple[float, float]:
    tail = (1 - check.number("coverage", coverage, above=0, below=1)) / 2
    return tail, 1 - tail


def _year(name: str, year: object, calendar: range) -> int:
    whole = check.integer(name, year)
    if whole not in calendar:
        raise InputError(
            tr(
                "{name} names {year}, but the projection runs from {first} to {last}. "
                "Choose one of those years, or project more years.",
                name=name,
                year=whole,
                first=calendar[0],
                last=calendar[-1],
            )
        )
    return whole


def _by_year(name: str, values: object) -> dict[object, object]:
    if values is None:
        return {}
    if not isinstance(values, Mapping | pd.Series):
        raise InputError(tr("{name} must be a dict from years to values.", name=name))
    return dict(values.items())


def _known_recruits(
    setup: Setup, recruits: KnownRecruits | None, calendar: range
) -> dict[int, tuple[float, float]]:
    """The model's own known recruits, with the caller's laid over them."""
    known = dict(setup.known_recruits)
    for year, value in _by_year("recruits", recruits).items():
        mean, sd = value if isinstance(value, tuple | list) and len(value) == 2 else (value, 0.0)
        known[_year("recruits", year, calendar)] = (
            check.number(f"recruits[{year}]", mean, at_least=0),
            check.number(f"recruits[{year}][1]", sd, at_least=0, at_most=5),
        )
    return known


def _multiplier_for(
    model: PopulationModel, state: Floats, recruits: Floats, catch: float
) -> Floats:
    """The multiplier that takes `catch` from each replicate, or the largest if none does."""
    if catch == 0:
        return np.zeros_like(recruits)

    def excess(multiplier: Floats, replicate: Floats) -> Floats:
        columns = replicate.astype(np.int64)
        taken = model.step(state[:, columns], recruits[columns], multiplier).catch
        return np.asarray(taken.sum(axis=0) / catch - 1)

    replicates = np.arange(len(recruits), dtype=np.float64)
    root = find_root(excess, (0.0, MAX_MULTIPLIER), args=(replicates,), tolerances={"fatol": 1e-10})
    return np.where(root.success, root.x, MAX_MULTIPLIER)
