"""The figures that only a type-1 report has, and the units on all of its axes."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from shigen._language import heading, tr
from shigen._summary import text_width
from shigen.assessment import Assessment
from shigen.plots._style import BLACK, BLUE, GREY, SKY, one_panel, styled
from shigen.plots.assessment import label_by_year
from shigen.plots.type1._levels import levels_of, mark_levels
from shigen.plots.type1._points import draw_kobe
from shigen.recruitment import StockRecruit
from shigen.type1 import HarvestRule, MsyPoints

SIZE = (4.4, 3.7)  # inches: two stand side by side on half a screen


@styled
def plot_stock(stock: Assessment, rule: HarvestRule, band: pd.DataFrame | None) -> Axes:
    """SSB by year with any `band` of its interval, the rule's levels, and the catch."""
    ax = one_panel(None, SIZE)
    ax.fill_between(
        stock.years, stock.total_catch, step="mid", color=GREY, alpha=0.35, lw=0, label=tr("Catch")
    )
    ax.plot(stock.years, stock.ssb, "o-", color=BLUE, markevery=[-1], label=heading("ssb"))
    if band is not None:
        span = tr("{percent:g}% interval", percent=80)
        ax.fill_between(band.index, band["lower"], band["upper"], color=SKY, alpha=0.5, label=span)
    mark_levels(ax, levels_of(rule), across=True)
    label_by_year(ax, tr("SSB and catch"))
    return _legend_above(ax)


@styled
def plot_status(points: MsyPoints, rule: HarvestRule, ends: pd.DataFrame | None) -> Axes:
    """The Kobe plot, with a cross that spans the `ends` of the last year's intervals."""
    ax, reach = one_panel(None, SIZE), (0.0, 0.0)
    if ends is not None:
        ssb, f = ends.loc["ssb_ratio"], ends.loc["f_ratio"]
        span = tr("{percent:g}% interval", percent=80)
        reach = ends["upper"]["ssb_ratio"], ends["upper"]["f_ratio"]
        ax.hlines(f["median"], ssb["lower"], ssb["upper"], BLUE, lw=2.5, zorder=3, label=span)
        ax.vlines(ssb["median"], f["lower"], f["upper"], BLUE, lw=2.5, zorder=3)
    draw_kobe(ax, points, "f_ratio", rule, reach=reach, color=GREY)
    ax.locator_params(nbins=5)
    return _legend_above(ax)


@styled
def plot_curves_in_use(pairs: pd.DataFrame, curves: Iterable[tuple[str, StockRecruit]]) -> Axes:
    """The assessed `pairs`, the last ten of them filled, and each labelled curve, on log scales."""
    ax = one_panel(None)
    ax.plot(pairs["ssb"], pairs["recruits"], "o", color=GREY, markerfacecolor="none")
    recent = pairs.tail(10)
    ax.plot(recent["ssb"], recent["recruits"], "o", color=GREY, label=tr("The last ten years"))
    ssb = np.geomspace(0.8 * pairs["ssb"][pairs["ssb"] > 0].min(), 1.2 * pairs["ssb"].max(), 400)
    for label, curve in curves:
        ax.plot(ssb, curve(ssb), label=label)
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Recruits"), xscale="log", yscale="log")
    for axis in (ax.xaxis, ax.yaxis):
        few_decades = np.ptp(np.log10(axis.get_view_interval())) < 2
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if few_decades else (1,)))
        axis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        axis.set_minor_formatter(NullFormatter())
    ax.legend()
    return ax


def _legend_above(ax: Axes) -> Axes:
    ax.figure.legend(loc="outside upper center", ncols=3, columnspacing=1, labelcolor=BLACK)
    return ax


def add_units(figure: Figure, units: Mapping[str, str]) -> Figure:
    """Put its unit after each axis's label that is in `units`, and commas in its large numbers."""
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        if (label := axis.get_label_text()) in units:
            gap = "\n" if text_width(label + units[label]) > 18 and axis.axis_name == "y" else " "
            axis.set_label_text(f"{label}{gap}({units[label]})", parse_math=False)
            if axis.get_scale() == "linear":
                axis.set_major_formatter("{x:,.10g}")
    return figure
