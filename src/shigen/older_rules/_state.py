"""A stock's level and trend, which choose the case of rule 1-3."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen._yearly import by_year, is_constant
from shigen.assessment._internal import consecutive
from shigen.type2 import OlderRule
from shigen.type2._internal import LEVELS, Level, formulas, level_name

Trend: TypeAlias = Literal["decreasing", "flat", "increasing"]
TRENDS: tuple[Trend, ...] = ("decreasing", "flat", "increasing")
TREND_YEARS = 5
FLAT_WITHIN = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class StockState(Result):
    """What `level_and_trend` returns.

    Attributes
    ----------
    level, boundaries
        ``"low"``, ``"middle"`` or ``"high"``, and where the last two begin.
    trend, change
        ``"decreasing"``, ``"flat"`` or ``"increasing"``, and the yearly change behind it, as a
        share of the recent mean.
    years, biomass, trend_years
        The series, and how many of its last years gave the trend.

    Examples
    --------
    >>> level_and_trend(range(2019, 2024), [10, 40, 30, 25, 22]).boundaries
    (20.0, 30.0)
    """

    level: Level
    boundaries: tuple[float, float]
    trend: Trend
    change: float
    years: Ints
    biomass: Floats
    trend_years: int

    def to_frame(self) -> pd.DataFrame:
        """The biomass by year, with the ``trend`` line in the years that it was fitted to."""
        recent = self.years[-self.trend_years :]
        mean = self.biomass[-self.trend_years :].mean()
        line = pd.Series(mean * (1 + self.change * (recent - recent.mean())), recent)
        frame = pd.DataFrame({"biomass": self.biomass}, pd.Index(self.years, name="year"))
        return frame.assign(trend=line)

    def _summary(self) -> Summary:
        rows = [
            *state_rows(self.level, self.trend),
            (tr("Biomass in year {year}", year=self.years[-1]), self.biomass[-1]),
            (tr("Middle level begins at"), self.boundaries[0]),
            (tr("High level begins at"), self.boundaries[1]),
            (tr("Change per year"), f"{self.change:+.1%}"),
        ]
        return Summary(rows=rows)


def level_and_trend(
    years: ArrayLike,
    biomass: ArrayLike,
    *,
    trend_years: int = TREND_YEARS,
    flat_within: float = FLAT_WITHIN,
) -> StockState:
    """Judge a stock's level and trend from its history.

    Rule 1-3 does not say how. The level here is the third of the past range in which the last
    year lies, as in rule 2-1; a boundary belongs to the level above it. The trend is the
    least-squares slope of the last years, over their mean. Its defaults are our own choice.

    Parameters
    ----------
    years, biomass
        Years in a row, oldest first, and the stock's size in each.
    trend_years
        How many years give the trend.
    flat_within
        The largest yearly change, up or down, that counts as flat. Write 0.05 for 5%.

    Examples
    --------
    >>> state = level_and_trend(range(2018, 2024), [10, 40, 35, 30, 25, 20])
    >>> state.level, state.trend, round(state.change, 3)
    ('middle', 'decreasing', -0.167)
    """
    years, biomass = consecutive("years", years), by_year("biomass", biomass, years, above=0)
    _checks.same_length(years=years, biomass=biomass)
    trend_years = _checks.integer("trend_years", trend_years, at_least=2)
    flat_within = _checks.number("flat_within", flat_within, at_least=0, below=1)
    if len(years) < trend_years or is_constant(biomass):
        raise InputError(
            tr(
                "Level and trend need {count} years or more of a biomass that varies. "
                "Without them, judge level and trend yourself.",
                count=trend_years,
            )
        )
    thirds, ends = OlderRule(), formulas.extremes(biomass)
    middle, high = formulas.older_boundaries(thirds, *ends)
    level = LEVELS[int(formulas.older_level(thirds, biomass[-1], *ends))]
    slope, mean = formulas.slope_and_mean(biomass[-trend_years:])
    change = float(slope / mean)
    moving = abs(change) > flat_within + 1e-12
    trend = TRENDS[1 + int(np.sign(change)) * moving]
    return StockState(
        level, (float(middle), float(high)), trend, change, years, biomass, trend_years
    )


def trend_name(trend: Trend) -> str:
    """A trend in the current language."""
    names = {"decreasing": tr("decreasing"), "flat": tr("flat"), "increasing": tr("increasing")}
    return names[trend]


def state_rows(level: Level, trend: Trend) -> list[tuple[str, object]]:
    """Level and trend, as rows of a summary."""
    return [(tr("Stock level"), level_name(level)), (tr("Stock trend"), trend_name(trend))]
