"""Figures of closed-loop tests. All that they show is simulated."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from shigen import _checks as check
from shigen._checks import instance_of
from shigen._language import heading, tr
from shigen._summary import format_value
from shigen.plots._style import BLACK, BLUE, COLORS, GREY, RED, TARGET, one_panel, panels, styled
from shigen.rule_testing import Comparison, Evaluation, Runs
from shigen.rule_testing._internal import (
    HISTORY_YEARS,
    LEAST_CATCH,
    MOST_COLLAPSES,
    MOST_VARIABILITY,
    YEARS,
)
from shigen.type2._internal import rule_in_words

__all__ = ["plot_failure_map", "plot_trade_off", "plot_trajectories"]

TESTS = {
    "stock": ("collapse_rate", MOST_COLLAPSES),
    "catch": ("relative_catch", LEAST_CATCH),
    "variability": ("catch_variability", MOST_VARIABILITY),
}
STOCK_SETTINGS = ("r", "k", "shape", "process_error", "index_error", "mean_corrected")


@styled
def plot_trajectories(
    runs: Runs, *, axes: Sequence[Axes] | None = None, samples: int = 5
) -> Figure:
    """Two panels, biomass and catch: the median, the central 80%, and the first `samples` runs.

    A sample run that collapses is red, and ends in a cross.

    Examples
    --------
    >>> from shigen.rule_testing import simulate, standard_scenarios
    >>> figure = plot_trajectories(simulate("basic", standard_scenarios()[0], replicates=50))
    """
    instance_of("runs", runs, Runs)
    samples = check.integer("samples", samples, at_least=0)
    figure, (stock, catch) = panels(axes, 1, 2, (8.0, 3.7))
    model, years = runs.scenario.model, np.arange(1, YEARS + 1)
    for ax, values, label in (
        (stock, runs.biomass / model.b_msy, tr("Simulated biomass / Bmsy")),
        (catch, runs.catch / model.msy, tr("Simulated catch / MSY")),
    ):
        low, median, high = np.quantile(values, [0.1, 0.5, 0.9], axis=0)
        ax.axvspan(1, HISTORY_YEARS + 0.5, color=GREY, alpha=0.12, lw=0, label=tr("History"))
        ax.fill_between(years, low, high, color=BLUE, alpha=0.2, lw=0, label=tr("80% of runs"))
        for run, series in enumerate(values[:samples]):
            fatal = np.flatnonzero(runs.abc[run] >= runs.biomass[run])
            if fatal.size:
                shown = slice(fatal[0] + 1)
                ax.plot(years[shown], series[shown], "-X", color=RED, lw=1, markevery=[-1], ms=8)
            else:
                ax.plot(years, series, color=BLACK, lw=0.7, alpha=0.6)
        ax.plot(years, median, color=BLUE, lw=2.5, label=tr("Median"))
        ax.axhline(1, color=TARGET, linestyle="--", lw=1.2)
        ax.set(xlabel=tr("Year"), ylabel=label, xlim=(1, YEARS), ylim=(0, None))
    if runs.collapsed[:samples].any():
        stock.plot([], [], "-X", color=RED, lw=1, ms=8, label=tr("Collapse"))
    stock.legend(loc="upper left")
    return figure


@styled
def plot_trade_off(comparison: Comparison, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Three panels: the stock score against the catch score, mean catch and variability score.

    Up and to the right is better in each.

    Examples
    --------
    >>> from shigen.rule_testing import compare
    >>> figure = plot_trade_off(compare(["basic", "2-1"], replicates=20))
    """
    instance_of("comparison", comparison, Comparison)
    figure, grid = panels(axes, 1, 3, (9.5, 3.7))
    table = comparison.to_frame()
    for ax, column in zip(
        grid, ("catch_score", "relative_catch", "variability_score"), strict=True
    ):
        # Eight colours and nine markers give 72 different pairs.
        looks = zip(table.iterrows(), cycle(COLORS.values()), cycle("os^Dv<>PX"))
        points = [
            ax.plot(row[column], row["stock_score"], marker, color=color, ms=9, mec="white")[0]
            for (_, row), color, marker in looks
        ]
        ax.set_xlabel(heading(column))
        ax.margins(0.1)
        ax.grid(alpha=0.25)
        ax.tick_params(labelleft=ax is grid[0])
        if column != "relative_catch":
            ax.set_xlim(-0.06, 1.06)
    grid[0].set_ylabel(heading("stock_score"))
    evaluations = comparison.evaluations.items()
    labels = [rule_in_words(name, each.procedure.rule) for name, each in evaluations]
    legend = grid[-1].legend(points, labels, loc="center left", bbox_to_anchor=(1, 0.5))
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


@styled
def plot_failure_map(
    evaluation: Evaluation, *, ax: Axes | None = None, test: str = "stock"
) -> Axes:
    """A cell for each scenario, with its result in percent, and in red if it fails the test.

    Columns are histories and rows are the other settings. `test` is ``"stock"``, ``"catch"`` or
    ``"variability"``.

    Examples
    --------
    >>> from shigen.rule_testing import evaluate
    >>> ax = plot_failure_map(evaluate("basic", replicates=20), test="catch")
    """
    instance_of("evaluation", evaluation, Evaluation)
    measure, threshold = TESTS[check.one_of("test", test, TESTS)]
    table = evaluation.to_frame()
    settings = [name for name in STOCK_SETTINGS if table[name].nunique() > 1] or ["r"]
    rows, columns = table.groupby(settings), table.groupby(["start", "end"])
    size = (max(2 + 0.5 * columns.ngroups, 6.5), max(1.6 + 0.25 * rows.ngroups, 3.6))
    ax = one_panel(ax, size)

    passes, pale = table[f"{test}_passes"], "#e3eef6"
    x, y = columns.ngroup(), rows.ngroup()
    ax.bar(x, 0.92, 0.96, y - 0.46, color=[pale if passed else RED for passed in passes])
    for column, row, value, passed in zip(x, y, table[measure], passes, strict=True):
        places = int(abs(value - threshold) <= 0.005)  # or a pass and a failure could read alike
        text = "–" if np.isnan(value) else f"{100 * value:.{places}f}"
        color = BLACK if passed else "white"
        ax.text(column, row, text, ha="center", va="center_baseline", color=color, size="small")

    histories = [f"{start:g}\n{end:g}" for start, end in columns.first().index]
    stocks = table.loc[rows.head(1).index, settings].sort_values(settings)
    words = {name: heading(name) for name in settings}
    words |= {"r": tr("Growth rate"), "k": tr("Carrying capacity")}
    names = [",  ".join(map(format_value, stock)) for stock in stocks.itertuples(index=False)]
    ax.set_xticks(range(columns.ngroups), histories)
    ax.set_yticks(range(rows.ngroups), names)
    ax.set_xlabel(tr("History: B/K at its start (above) and end (below)"))
    ax.set_ylabel(",  ".join(words[name] for name in settings), size="small")
    ax.set(xlim=(-0.5, columns.ngroups - 0.5), ylim=(rows.ngroups - 0.5, -0.5))
    ax.set_title(tr("{measure} (%), simulated", measure=heading(measure)))
    ax.tick_params(length=0, labelsize="small")
    ax.spines[:].set_visible(False)
    key = [Patch(color=pale, label=tr("Passes")), Patch(color=RED, label=tr("Fails"))]
    ax.legend(handles=key, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1)
    return ax
