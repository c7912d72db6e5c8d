"""The yield curve and the Kobe plot."""

from typing import Literal

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shigen._checks import InputError, one_of
from shigen._language import heading, tr
from shigen.plots._style import BLACK, PURPLE, styled
from shigen.plots.type1._levels import legend_beside, levels_of, mark_levels, wide_panel
from shigen.type1 import HarvestRule, MsyPoints, Projection

_SAFE, _WARNING, _DANGER = "#cdeadd", "#fbf3c4", "#f6d0bd"


@styled
def plot_yield_curve(
    points: MsyPoints,
    *,
    rule: HarvestRule | None = None,
    future: Projection | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Long-run mean catch against mean SSB, stacked by age or category, with the past on top.

    `rule` replaces the standard limit and ban level by its own. `future` adds its mean path.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> plot_yield_curve(find_msy(model, replicates=50)).get_xlabel()
    'Spawning biomass'
    """
    ax = wide_panel(ax)
    setup, curve = points.model.setup(), points.yield_curve()
    names = [heading(name) for name in setup.categories]
    if setup.category_kind == "age":
        names = [tr("Age {age}", age=name) for name in names]
    ax.stackplot(
        curve.iloc[:, 0],
        curve.iloc[:, 2:].T,
        labels=names,
        colors=list(mpl.colormaps["Blues"](np.linspace(0.15, 0.75, len(names)))),
        edgecolor="white",
        linewidth=0.4,
    )
    mark_levels(ax, levels_of(rule or points))
    past = setup.history.reindex(columns=["ssb", "catch"]).dropna()
    if len(past):
        ax.plot(past["ssb"], past["catch"], "o-", color=BLACK, lw=0.7, ms=3, label=tr("Past"))
        _name_years(ax, past.iloc[[-1]])
    if future is not None:
        path = future.to_frame()[["ssb", "catch"]].to_numpy().T
        ax.plot(*path, "s-", color=PURPLE, lw=1.2, ms=3, label=tr("Projected mean"))
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Catch"), xlim=(0, None), ylim=(0, None))
    ax.locator_params("x", nbins=5)
    legend_beside(ax)
    return ax


@styled
def plot_kobe(
    points: MsyPoints,
    *,
    by: Literal["f", "harvest_rate"] = "f",
    rule: HarvestRule | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The stock's past path in SSB/SBmsy and F/Fmsy, or U/Umsy with ``by="harvest_rate"``.

    `rule` replaces the standard limit and ban level by its own.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> plot_kobe(find_msy(model, replicates=50), by="harvest_rate").get_ylabel()
    'U/Umsy'
    """
    column = one_of("by", by, ("f", "harvest_rate")) + "_ratio"
    ax = wide_panel(ax)
    draw_kobe(ax, points, column, rule)
    legend_beside(ax)
    return ax


def draw_kobe(
    ax: Axes,
    points: MsyPoints,
    column: str,
    rule: HarvestRule | None,
    reach: tuple[float, float] = (0, 0),
    color: str = BLACK,
) -> None:
    """The quarters, the levels and the path, on axes that go at least as far as `reach`."""
    path = points.kobe()[["ssb_ratio", column]]
    known = path.dropna()
    if known.empty:
        raise InputError(tr("No past year has both SSB and fishing, so there is no Kobe plot."))
    right, top = np.maximum(1.15 * np.fmax(known.max().to_numpy(), reach), 1.5)
    for x, y, shade in (
        ((0, 1), (0, 1), _WARNING),
        ((0, 1), (1, top), _DANGER),
        ((1, right), (0, 1), _SAFE),
        ((1, right), (1, top), _WARNING),
    ):
        ax.fill_between(x, *y, color=shade, linewidth=0)
    mark_levels(ax, levels_of(rule or points), unit=points.ssb_msy)
    ax.plot(path["ssb_ratio"], path[column], "o-", color=color, lw=0.8, ms=3.5)
    ax.plot(*known.iloc[-1], "o", color=BLACK, mfc="white", mew=2, ms=9, label=tr("Latest year"))

    named: list[int] = []  # the last year, the first, and others that are clear of those named
    scaled = known.to_numpy() / (right, top)
    for row in (len(known) - 1, 0, *np.flatnonzero(known.index.to_numpy() % 5 == 0)):
        if all((np.abs(scaled[row] - scaled[other]) > (0.09, 0.06)).any() for other in named):
            named.append(int(row))
    _name_years(ax, known.iloc[named])
    ax.set(xlabel=heading("ssb_ratio"), ylabel=heading(column), xlim=(0, right), ylim=(0, top))


def _name_years(ax: Axes, points: pd.DataFrame) -> None:
    box = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}
    for year, x, y in points.itertuples():
        ax.annotate(str(year), (x, y), (6, 5), textcoords="offset points", size="small", bbox=box)
