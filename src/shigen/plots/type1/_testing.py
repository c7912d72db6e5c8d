"""How a rule does: the performance table as a picture, and the closed loop."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from shigen._checks import instance_of, tails
from shigen._language import heading, tr
from shigen._notes import kind_of
from shigen._summary import format_value
from shigen.plots._style import BLUE, COLORS, GREY, PURPLE, panels, styled
from shigen.plots.type1._future import give_room, label_values
from shigen.plots.type1._levels import levels_of, mark_levels
from shigen.type1 import ClosedLoop, Performance, Projection

_CATCHES = ("mean_catch_year_1", "mean_catch_years_6_to_10", "lowest_catch")
_SHARES = ("probability_above_target_after_10_years", "risk_below_limit", "aav")


@styled
def plot_performance(result: Performance, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Six of the measures, with a bar for each projection: catches above, and shares below.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy, performance, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> futures = {"Rule": project(model, find_msy(model).rule()), "Current F": project(model)}
    >>> plot_performance(performance(futures)).axes[0].get_title()
    'Mean catch, year 1'
    """
    table = instance_of("result", result, Performance).to_frame()
    figure, grid = panels(axes, 2, 3, (11, 2 + 0.7 * len(table)))
    rows, colors = np.arange(len(table)), list(COLORS.values())
    largest_catch = np.nanmax(table[list(_CATCHES)].to_numpy())
    for place, (ax, name) in enumerate(zip(grid, (*_CATCHES, *_SHARES), strict=True)):
        values, is_catch = table[name], name in _CATCHES
        labels = [format_value(v) if is_catch or np.isnan(v) else f"{v:.0%}" for v in values]
        ax.bar_label(ax.barh(rows, values.fillna(0), color=colors), labels, padding=3, size="small")
        names = [str(each) if place % 3 == 0 else "" for each in table.index]
        ax.set_yticks(rows, names, parse_math=False)
        longest = largest_catch if is_catch else max(values.fillna(0).max(), 1)
        ax.set(title=heading(name), xticks=[], xlim=(0, 1.25 * longest or 1))
        ax.invert_yaxis()
        ax.spines["bottom"].set_visible(False)
    give_room(figure, axes)
    return figure


@styled
def plot_closed_loop(
    loop: ClosedLoop,
    *,
    against: Projection | None = None,
    coverage: float = 0.8,
    biomass_unit: str | None = None,
    axes: Sequence[Axes] | None = None,
) -> Figure:
    """The true SSB, catch and F, and how far the forecast of SSB was from the truth.

    Lines are medians, since a few collapses can sway the mean F. Bands hold the middle `coverage`
    of the replicates. `against` is another closed loop, or a plain projection of the same rule.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, closed_loop, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> loop = closed_loop(model, find_msy(model).rule(), n_years=5, replicates=20)
    >>> plot_closed_loop(loop).axes[3].get_title()
    'Error in the forecast of SSB'
    """
    futures: dict[str, Projection] = {BLUE: instance_of("loop", loop, ClosedLoop)}
    if against is not None:
        futures = {PURPLE: instance_of("against", against, Projection)} | futures
    low, high = tails(coverage)
    figure, grid = panels(axes, 2, 2, (10, 6.2))
    for color, future in futures.items():
        tables = [future.ssb, future.catch, future.multiplier]
        if isinstance(future, ClosedLoop):
            with np.errstate(divide="ignore", invalid="ignore"):
                tables.append(future.forecast_ssb / future.ssb - 1)
        for ax, values in zip(grid, tables, strict=False):
            finite = pd.DataFrame(np.where(np.isfinite(values), values, np.nan))
            lower, median, upper = finite.quantile([low, 0.5, high], axis=1).to_numpy()
            ax.fill_between(future.years, lower, upper, color=color, alpha=0.2, lw=0)
            ax.plot(future.years, median, color=color, label=_name(future))

    ssb, catch, f, error = grid
    band_name = tr("Middle {percent:g}% of futures", percent=100 * coverage)
    ssb.fill_between([], [], color=GREY, alpha=0.3, lw=0, label=band_name)
    assert loop.rule is not None
    mark_levels(ssb, levels_of(loop.rule), across=True)
    weight = biomass_unit or tr("Unit of biomass")
    for ax, title, unit in (
        (ssb, heading("ssb"), weight),
        (catch, heading("catch"), weight),
        (f, tr("Fishing mortality"), tr("× current F")),
    ):
        ax.set(title=title, ylim=(0, 1.04 * ax.get_ylim()[1]))
        label_values(ax, unit, percent=False)
    error.axhline(0, color=GREY, linewidth=1)
    error.set(title=tr("Error in the forecast of SSB"), xlim=f.get_xlim())
    error.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    for ax in grid:
        ax.set_xlabel(tr("Year") if ax in (f, error) else "")
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    give_room(figure, axes)
    figure.legend(*ssb.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _name(future: Projection) -> str:
    if not isinstance(future, ClosedLoop):
        return tr("Plain projection")
    assessed = "reassessment_scope" in map(kind_of, future.notes)
    return tr("Closed loop, with assessment error") if assessed else tr("Closed loop")
