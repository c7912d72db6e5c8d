"""Fan charts, and the tables by β as pictures."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import InputError, instance_of
from shigen._language import heading, tr
from shigen._summary import format_value
from shigen.assessment._internal import positions
from shigen.plots._style import BLACK, BLUE, GREY, PURPLE, one_panel, panels, styled
from shigen.plots.type1._levels import legend_beside, levels_of, mark_levels, wide_panel
from shigen.type1 import BetaTables, Management, MsyPoints, Projection, ProjectionSummary
from shigen.type1._internal import QUANTITIES, TABLES, Quantity

Future: TypeAlias = Projection | ProjectionSummary


@styled
def plot_fan(
    future: Future,
    quantity: Quantity = "ssb",
    *,
    against: Future | None = None,
    points: MsyPoints | None = None,
    paths: int = 3,
    coverage: float = 0.8,
    biomass_unit: str | None = None,
    number_unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The past, then the projected mean, the middle `coverage` of futures and a few sample `paths`.

    `quantity` is ``"ssb"``, ``"catch"``, ``"biomass"``, ``"recruits"``, ``"multiplier"`` or
    ``"harvest_rate"``. `against` is a second projection, usually at current F. `points` adds a
    line at the quantity's value under Fmsy. `biomass_unit` and `number_unit` name the model's
    units, such as ``"t"`` and ``"thousands"``.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> plot_fan(project(model, 0.5), "catch", against=project(model)).get_ylabel()
    'Catch'
    """
    ax = wide_panel(ax)
    _fan(ax, _summaries(future, against, coverage, paths), quantity, points, paths)
    unit = {"recruits": number_unit, "multiplier": None, "harvest_rate": None}.get(
        quantity, biomass_unit
    )
    name = tr("F / current F") if quantity == "multiplier" else heading(quantity)
    ax.set_xlabel(tr("Year"))
    ax.set_ylabel(f"{name} ({unit})" if unit else name, parse_math=False)
    legend_beside(ax)
    return ax


@styled
def plot_projection(
    future: Future,
    *,
    against: Future | None = None,
    points: MsyPoints | None = None,
    paths: int = 3,
    coverage: float = 0.8,
    biomass_unit: str | None = None,
    number_unit: str | None = None,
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
    figure, grid = panels(axes, 2, 3, (12, 6.8))
    futures = _summaries(future, against, coverage, paths)
    weight, count = biomass_unit or tr("Unit of biomass"), number_unit or tr("Unit of numbers")
    units = {"recruits": count, "multiplier": tr("× current F"), "harvest_rate": tr("% of biomass")}
    entries: dict[str, Artist] = {}
    for place, (ax, quantity) in enumerate(zip(grid, QUANTITIES, strict=True)):
        _fan(ax, futures, quantity, points, paths)
        ax.set_title(tr("Fishing mortality") if quantity == "multiplier" else heading(quantity))
        label_values(ax, units.get(quantity, weight), percent=quantity == "harvest_rate")
        ax.set_xlabel(tr("Year") if place >= 3 else "")
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    for ax in grid[1:]:  # a model may have no past F
        ax.set_xlim(grid[0].get_xlim())
    give_room(figure, axes)
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=5)
    return figure


@styled
def plot_beta_table(
    tables: BetaTables,
    name: Literal["above_target", "above_limit", "above_ban", "ssb", "catch"] = "above_target",
    *,
    years: ArrayLike | None = None,
    biomass_unit: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One table by β and year, shaded by its values. Probabilities are in percent.

    By default it shows the first ten years of the rule, and two later years if there are any.
    `biomass_unit` is named in the title of a table of SSB or catch.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, beta_tables, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> tables = beta_tables(model, find_msy(model).rule(), betas=[1, 0.8], n_years=11)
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
            family="DejaVu Sans",  # digits need no search for a second font
            ha="center",
            va="center",
            in_layout=False,  # measuring each would take longer than drawing it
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
    scale = [f"× {unit:,}" if unit > 1 else "", "" if probability else biomass_unit]
    units = " ".join(filter(None, scale))
    ax.set_title(f"{titles[name]} ({units})" if units else titles[name], parse_math=False)
    ax.set(xlabel=tr("Year"), ylabel="β")
    return ax


def _summaries(
    future: Future, against: Future | None, coverage: float, paths: int
) -> dict[str, ProjectionSummary]:
    """The projections by the colour that they are drawn in, with the main one last."""
    paths = check.integer("paths", paths, at_least=0)
    found = {}
    for name, each, color in (("against", against, PURPLE), ("future", future, BLUE)):
        if isinstance(each, Projection):
            found[color] = each.summarise(coverage, paths=paths)
        elif each is not None or name == "future":
            instance_of(name, each, Projection, ProjectionSummary)
            assert each is not None
            if each.coverage != coverage:
                raise InputError(
                    tr("This summary holds only coverage={coverage:g}.", coverage=each.coverage)
                )
            found[color] = each
    return found


def _fan(
    ax: Axes,
    futures: dict[str, ProjectionSummary],
    quantity: Quantity,
    points: MsyPoints | None,
    paths: int,
) -> None:
    check.one_of("quantity", quantity, QUANTITIES)
    future = futures[BLUE]
    history = future.model.setup().history.reindex(columns=list(QUANTITIES))
    past = history.assign(harvest_rate=history["catch"] / history["biomass"])[quantity]
    if past.notna().any():
        ax.plot(past.index, past, color=BLACK, linewidth=1.5, label=tr("Past"))
    for color, each in futures.items():
        band = each.interval(quantity)
        ax.fill_between(each.years, band["lower"], band["upper"], color=color, alpha=0.2, lw=0)
        for path in each.paths[quantity].T[:paths]:
            ax.plot(each.years, path, color=color, linewidth=0.5, alpha=0.7)
        ax.plot(each.years, band["mean"], color=color, label=_name(each))
    band_name = tr("Middle {percent:g}% of futures", percent=100 * future.coverage)
    ax.fill_between([], [], color=GREY, alpha=0.3, lw=0, label=band_name)

    source = future.rule or points
    if quantity == "ssb" and source is not None:
        mark_levels(ax, levels_of(source), across=True)
    elif points is not None and quantity in ("catch", "multiplier", "harvest_rate"):
        level = getattr(points.target, quantity)
        ax.axhline(level, color=GREY, linestyle="--", linewidth=1.2, label=tr("At Fmsy"))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    ax.set_ylim(0, 1.04 * ax.get_ylim()[1])


def give_room(figure: Figure, axes: Sequence[Axes] | None) -> None:
    """Space out the panels, unless they are the caller's own `axes`."""
    if axes is None:
        figure.set_layout_engine("constrained", wspace=0.07, hspace=0.07)


def label_values(ax: Axes, unit: str, *, percent: bool) -> None:
    """Short tick labels, with the unit and any factor of a thousand in the axis's name."""
    factor: float = 0.01 if percent else 1
    while ax.get_ylim()[1] / factor >= 5000:
        factor *= 1000
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / factor:,.6g}"))
    ax.set_ylabel(f"{unit} (× {factor:,})" if factor > 1 else unit, parse_math=False)


def _name(future: ProjectionSummary) -> str:
    fishing = future.fishing
    if future.rule:
        added = isinstance(fishing, Management) and (
            fishing.betas or fishing.limits or fishing.carry_over
        )
        if added:
            return tr("Adjusted rule, β = {beta:g}", beta=future.rule.beta)
        return tr("Rule, β = {beta:g}", beta=future.rule.beta)
    if callable(fishing):
        return tr("Own rule")
    return tr("Current F") if fishing == 1 else tr("{times:.3g} × current F", times=fishing)
