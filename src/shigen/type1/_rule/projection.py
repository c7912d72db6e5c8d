"""The result of a projection, with the ABC, and a summary of it that needs little memory."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import Floats, Ints
from shigen._language import tr
from shigen._notes import kind_of
from shigen._result import Result
from shigen._summary import Summary, format_estimate
from shigen.type1._arguments import biomass_level
from shigen.type1._population.loop import Fishing
from shigen.type1._population.model import PopulationModel
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import rule_in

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
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> future = project(model, 0.5, n_years=4, replicates=50)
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
    fishing: HarvestRule | Fishing | float
    model: PopulationModel
    notes: tuple[str, ...] = ()
    _allowed: Floats | None = field(default=None, kw_only=True)  # if some of it went unused

    @property
    def rule(self) -> HarvestRule | None:
        """The harvest control rule that was projected, if one was."""
        return rule_in(self.fishing)

    @property
    def is_abc(self) -> bool:
        """Whether `abc` is a rule's advice, and not the catch of a constant F or a fixed one."""
        return self.rule is not None and "fixed_abc_year" not in map(kind_of, self.notes)

    @property
    def harvest_rate(self) -> Floats:
        """Catch over biomass, years by replicates; 0 where there is no stock."""
        rate = np.zeros_like(self.catch)
        return np.divide(self.catch, self.biomass, out=rate, where=self.biomass > 0)

    @property
    def abc(self) -> float:
        """The allowable biological catch: the mean catch that is allowed in `abc_year`."""
        return float(self._abcs.mean())

    @property
    def expected_catch(self) -> float:
        """The mean catch taken in `abc_year`. It is `abc`, unless `CarryOver` leaves some."""
        return float(self.catch[self.abc_year - self.years[0]].mean())

    def abc_interval(self, coverage: float = 0.8) -> tuple[float, float]:
        """The range that holds the middle `coverage` of the catches allowed in `abc_year`."""
        low, high = np.quantile(self._abcs, check.tails(coverage))
        return float(low), float(high)

    def interval(self, quantity: Quantity, coverage: float = 0.8) -> pd.DataFrame:
        """By year, the ``mean`` of a quantity and the ``lower`` and ``upper`` ends of its range."""
        values = getattr(self, check.one_of("quantity", quantity, QUANTITIES))
        low, high = np.quantile(values, check.tails(coverage), axis=1)
        return pd.DataFrame({"mean": values.mean(axis=1), "lower": low, "upper": high}, self._index)

    def probability_above(self, ssb: float) -> "pd.Series[float]":
        """By year, the share of replicates whose spawning biomass is above `ssb`."""
        level = biomass_level("ssb", ssb, self.ssb[0].mean(), percent=False)
        return pd.Series((self.ssb > level).mean(axis=1), self._index, name="probability")

    def to_frame(self) -> pd.DataFrame:
        """The means by year and, under a rule, the probability of being above each level."""
        means = {name: getattr(self, name).mean(axis=1) for name in QUANTITIES}
        frame = pd.DataFrame(means, self._index)
        if rule := self.rule:
            for level in ("target", "limit", "ban"):
                frame[f"above_{level}"] = (self.ssb > getattr(rule, f"ssb_{level}")).mean(axis=1)
        return frame

    def summarise(self, coverage: float = 0.8, *, paths: int = 3) -> "ProjectionSummary":
        """The means, the intervals and a few sample `paths`, without the other replicates."""
        paths = check.integer("paths", paths, at_least=0)
        return ProjectionSummary(
            years=self.years,
            abc=self.abc,
            abc_year=self.abc_year,
            is_abc=self.is_abc,
            coverage=coverage,
            replicates=self.ssb.shape[1],
            paths={name: getattr(self, name)[:, :paths].copy() for name in QUANTITIES},
            fishing=self.fishing,
            rule=self.rule,
            model=self.model,
            notes=self.notes,
            _abc_ends=self.abc_interval(coverage),
            _means=self.to_frame(),
            _intervals={name: self.interval(name, coverage) for name in QUANTITIES},
        )

    @property
    def _abcs(self) -> Floats:
        return self.catch[self.abc_year - self.years[0]] if self._allowed is None else self._allowed

    @property
    def _index(self) -> "pd.Index[int]":
        return pd.Index(self.years, name="year")

    def _summary(self) -> Summary:
        return _shown(self, 0.8, self.ssb.shape[1])


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ProjectionSummary(Result):
    """What tables and figures need of a `Projection`. Keep these to compare many large ones.

    Attributes
    ----------
    years, abc, abc_year, is_abc, fishing, rule, model, notes
        As in the projection.
    coverage, replicates
        The width of the intervals, and how many replicates they and the means rest on.
    paths
        For each quantity, a few of the replicates, as an array of years by replicates.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> summary = project(AgeModel(stock.truth, stock.stock_recruit)).summarise()
    >>> summary.replicates, summary.paths["ssb"].shape
    (1000, (30, 3))
    """

    years: Ints
    abc: float
    abc_year: int
    is_abc: bool
    coverage: float
    replicates: int
    paths: Mapping[Quantity, Floats]
    fishing: HarvestRule | Fishing | float
    rule: HarvestRule | None
    model: PopulationModel
    notes: tuple[str, ...]
    _abc_ends: tuple[float, float] = (np.nan, np.nan)
    _means: pd.DataFrame
    _intervals: Mapping[Quantity, pd.DataFrame]

    @property
    def expected_catch(self) -> float:
        """As `Projection.expected_catch`."""
        return float(self._means["catch"][self.abc_year])

    def abc_interval(self) -> tuple[float, float]:
        """As `Projection.abc_interval`, at this summary's `coverage`."""
        return self._abc_ends

    def interval(self, quantity: Quantity) -> pd.DataFrame:
        """As `Projection.interval`, at this summary's `coverage`."""
        return self._intervals[check.one_of("quantity", quantity, QUANTITIES)].copy()

    def to_frame(self) -> pd.DataFrame:
        """As `Projection.to_frame`."""
        return self._means.copy()

    def _summary(self) -> Summary:
        return _shown(self, self.coverage, self.replicates)


def _shown(future: Projection | ProjectionSummary, coverage: float, replicates: int) -> Summary:
    year = future.abc_year
    label = (
        tr("ABC for {year}", year=year) if future.is_abc else tr("Mean catch in {year}", year=year)
    )
    ends = " – ".join(map(format_estimate, future.abc_interval()))
    rows = [
        (label, future.abc),
        (tr("{share:g}% interval", share=100 * coverage), ends),
        (tr("Replicates"), f"{replicates:,}"),
    ]
    if not np.isclose(future.expected_catch, future.abc):
        rows.insert(2, (tr("Expected catch, after the unused quota"), future.expected_catch))
    table = future.to_frame().drop(columns=["biomass", "recruits", "harvest_rate"])
    table = table.loc[milestones(future.years, year)]
    title = tr("Projection: means over the replicates")
    return Summary(title, rows, table, future.notes, estimates=True)


def milestones(years: Ints, abc_year: int) -> list[int]:
    """The first and last years, and years 1, 2, 5 and 10 of the rule."""
    wanted = {years[0], years[-1], *(abc_year + later for later in (0, 1, 4, 9))}
    return [int(year) for year in years if year in wanted]
