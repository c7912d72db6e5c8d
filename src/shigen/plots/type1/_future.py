"""Fan charts, and the tables by β as pictures."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._language import heading, tr
from shigen._summary import format_value
from shigen.assessment._tables import positions
from shigen.plots._style import BLACK, BLUE, GREY, PURPLE, one_panel, panels, styled
from shigen.plots.type1._levels import legend_beside, levels_of, mark_levels
from shigen.type1 import BetaTables, HarvestRule, MsyPoints, Projection
from shigen.type1._projection import QUANTITIES, Quantity
from shigen.type1._tables import TABLES


@styled
def plot_fan(
    future: Projection,
    quantity: Quantity = "ssb",
    *,
    against: Projection | None = None,
    points: MsyPoints | None = None,
    paths: int = 3,
    coverage: float = 0.8,
    ax: Axes | None = None,
) -> Axes:
    """The past, then the projected mean, the middle `coverage` of futures and a few sample `paths`.

    `quantity` is ``"ssb"``, ``"catch"``, ``"biomass"``, ``"recruits"``, ``"multiplier"`` or
    ``"harvest_rate"``. `against` is a second projection, usually at current F. `points` adds a
    line at the quantity's value under Fmsy.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> plot_fan(project(model, 0.5), "catch", against=project(model)).get_ylabel()
    'Catch'
    """
    ax = one_panel(ax)
    _fan(ax, future, quantity, against, points, paths, coverage)
    legend_beside(ax)
    return ax


@styled
def plot_projection(
    future: Projection,
    *,
    against: Projection | None = None,
    points: MsyPoints | None = None,
    paths: int = 3,
    coverage: float = 0.8,
    axes: Sequence[Axes] | None = None,
) -> Figure:
    """The fan charts of all six quantities. The arguments are those of `plot_fan`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> len(plot_projection(project(model, 0.5), against=project(model)).axes)
    6
    """
    figure, grid = panels(axes, 2, 3, (10.5, 5.8))
    entries: dict[str, Artist] = {}
    for ax, quantity in zip(grid, QUANTITIES, strict=True):
        _fan(ax, future, quantity, against, points, paths, coverage)
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=5)
    return figure


@styled
def plot_beta_table(
    tables: BetaTables,
    name: Literal["above_target", "above_limit", "above_ban", "ssb", "catch"] = "above_target",
    *,
    years: ArrayLike | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One table by β and year, shaded by its values. Probabilities are in percent.

    By default it shows the first ten years of the rule, and two later years if there are any.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, beta_tables, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> tables = beta_tables(model, find_msy(model).rule(), betas=[1, 0.8], years=11)
    >>> plot_beta_table(tables).get_title()
    'Probability that SSB is above the target (%)'
    """
    table = getattr(tables, check.one_of("name", name, TABLES))
    every = table.columns.to_numpy()
    if years is None:
        years = np.intersect1d(every, tables.first_rule_year + np.array([*range(10), 19, 29]))
    table = table.iloc[:, positions("years", years, every)]
    probability = name.startswith("above")
    unit, values = 1, table.to_numpy() * (100 if probability else 1)
    while values.max() >= 1e4:  # a cell has room for four digits
        unit, values = 1000 * unit, values / 1000
    top = 100 if probability else values.max() or 1

    ax = one_panel(ax)
    ax.imshow(values, cmap="Blues", vmin=0, vmax=1.1 * top, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        ax.text(
            column,
            row,
            f"{value:.0f}" if top >= 100 else format_value(value, 3),
            color="white" if value > 0.65 * top else BLACK,
            size="small",
            ha="center",
            va="center",
        )
    titles = {
        "above_target": tr("Probability that SSB is above the target (%)"),
        "above_limit": tr("Probability that SSB is above the limit (%)"),
        "above_ban": tr("Probability that SSB is above the ban level (%)"),
        "ssb": tr("Mean spawning biomass"),
        "catch": tr("Mean catch"),
    }
    ax.set_xticks(range(table.shape[1]), map(str, table.columns), size="small")
    ax.set_yticks(range(table.shape[0]), [f"{beta:g}" for beta in table.index])
    title = titles[name] if unit == 1 else f"{titles[name]} (× {unit:,})"
    ax.set(xlabel=tr("Year"), ylabel="β", title=title)
    return ax


def _fan(
    ax: Axes,
    future: Projection,
    quantity: Quantity,
    against: Projection | None,
    points: MsyPoints | None,
    paths: int,
    coverage: float,
) -> None:
    paths = check.integer("paths", paths, at_least=0)
    check.one_of("quantity", quantity, QUANTITIES)
    history = future.model.setup().history.reindex(columns=list(QUANTITIES))
    past = history.assign(harvest_rate=history["catch"] / history["biomass"])[quantity]
    if past.notna().any():
        ax.plot(past.index, past, color=BLACK, linewidth=1.5, label=tr("Past"))
    for each, color in ((against, PURPLE), (future, BLUE)):
        if each is not None:
            band = each.interval(quantity, coverage)
            ax.fill_between(each.years, band["lower"], band["upper"], color=color, alpha=0.2, lw=0)
            if paths:
                samples = getattr(each, quantity)[:, :paths]
                ax.plot(each.years, samples, color=color, linewidth=0.5, alpha=0.7)
            ax.plot(each.years, band["mean"], color=color, label=_name(each.fishing))
    band_name = tr("Middle {percent:g}% of futures", percent=100 * coverage)
    ax.fill_between([], [], color=GREY, alpha=0.3, lw=0, label=band_name)

    source = future.fishing if isinstance(future.fishing, HarvestRule) else points
    if quantity == "ssb" and source is not None:
        mark_levels(ax, levels_of(source), across=True)
    elif points is not None and quantity in ("catch", "multiplier", "harvest_rate"):
        level = getattr(points.target, quantity)
        ax.axhline(level, color=GREY, linestyle="--", linewidth=1.2, label=tr("At Fmsy"))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    ylabel = tr("F / current F") if quantity == "multiplier" else heading(quantity)
    ax.set(xlabel=tr("Year"), ylabel=ylabel, ylim=(0, 1.04 * ax.get_ylim()[1]))


def _name(fishing: HarvestRule | float) -> str:
    if isinstance(fishing, HarvestRule):
        return tr("Rule, β = {beta:g}", beta=fishing.beta)
    return tr("Current F") if fishing == 1 else tr("{times:.3g} × current F", times=fishing)
