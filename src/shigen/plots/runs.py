"""Figures of a whole run."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from shigen._checks import InputError
from shigen._language import heading, tr
from shigen._result import Result
from shigen.plots._style import BLACK, BLUE, GREY, RED, panels, styled

__all__ = ["plot_alternatives"]


@styled
def plot_alternatives(result: Result, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Status and the ABC under each of `shigen.runs.Alternatives`, beside the run's own.

    A value that lies far beyond the reasonable ones is drawn as an arrow at the edge.

    Examples
    --------
    >>> from shigen import runs, simulated
    >>> advice = runs.advise(simulated.stock().assessment, runs.Settings(path=".", replicates=20))
    >>> figure = plot_alternatives(runs.compare_choices(advice))
    """
    if not isinstance(result, Result) or "changes_verdict" not in result.to_frame():
        raise InputError(tr("result must come from runs.compare_choices."))
    table = result.to_frame().dropna(subset="abc")
    figure, grid = panels(axes, 1, 3, (7.6, 1.3 + 0.3 * len(table)))
    looks: dict[str, dict[str, Any]] = {
        tr("As run"): {"color": BLACK, "marker": "D"},
        tr("The same verdict"): {"color": BLUE, "marker": "o"},
        tr("Another verdict"): {"color": RED, "marker": "s"},
        tr("A poor fit, or F runs away"): {"color": GREY, "marker": "o", "mfc": "white"},
    }
    as_run, same, other, poor = looks.values()
    rows = [other if changes else same for changes in table["changes_verdict"]]
    rows = [look if fair else poor for look, fair in zip(rows, table["reasonable"], strict=True)]
    rows[0] = as_run

    for ax, name in zip(grid, ("ssb_ratio", "f_ratio", "abc"), strict=True):
        values, line = table[name], 0 if name == "abc" else 1
        usual = max(values.iloc[0], line, *values[table["reasonable"]]) or 1
        edge = 1.15 * min(max(values.max(), usual), 2 * usual)
        ax.axvline(values.iloc[0], color=GREY, linewidth=0.8, linestyle=":")
        if line:
            ax.axvline(line, color=BLACK, linewidth=1)
        for row, (value, look) in enumerate(zip(values, rows, strict=True)):
            arrow: dict[str, Any] = {"marker": ">"} if value > edge else {}
            ax.plot(min(value, edge), row, ms=7, clip_on=False, **{**look, **arrow})
        ax.set_yticks(range(len(table)), table.index if ax is grid[0] else [""] * len(table))
        ax.set(xlabel=heading(name), xlim=(0, edge), ylim=(len(table) - 0.5, -0.5))
        ax.tick_params(axis="y", length=0)
        ax.grid(axis="y", color="0.92")
        ax.locator_params(axis="x", nbins=2 if name == "abc" else 3)
        ax.xaxis.set_major_formatter("{x:,.10g}")
    keys = [Line2D([], [], ls="", label=k, **look) for k, look in looks.items() if look in rows]
    figure.legend(handles=keys, loc="outside lower center", ncols=4, handletextpad=0.1)
    return figure
