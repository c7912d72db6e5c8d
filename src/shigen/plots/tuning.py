"""Figures of a tuned cohort analysis. Its retrospective is drawn by `plots.assessment`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from shigen import _checks
from shigen._language import heading, tr
from shigen.assessment import Assessment
from shigen.assessment._internal import series
from shigen.plots._style import BLACK, BLUE, GREY, ORANGE, RED, SKY, one_panel, panels, styled
from shigen.plots.assessment import label_by_year
from shigen.tuning import Refits, RidgeChoice, TunedBootstrap, TunedVpa
from shigen.type1 import AdviceIntervals

__all__ = [
    "plot_advice_intervals",
    "plot_bootstrap",
    "plot_index_fits",
    "plot_index_residuals",
    "plot_refits",
    "plot_ridge_choice",
]

RECENT = slice(-20, None)  # the last year's F leaves earlier years almost untouched


@styled
def plot_index_fits(fit: TunedVpa, *, axes: Sequence[Axes] | None = None) -> Figure:
    """A panel for each index: its values, and those that the fit predicts, on a log scale.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> figure = plot_index_fits(tune(stock.data, stock.indices))
    """
    figure, grid = _index_panels(fit, axes)
    for ax, (name, row) in zip(grid, fit.index_table.iterrows(), strict=True):
        table = fit.to_frame().loc[str(name)]
        ax.plot(table.index, table["observed"], "o", color=BLACK, ms=4, label=tr("Observed"))
        ax.plot(table.index, table["predicted"], color=BLUE, label=tr("Fitted"))
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_minor_formatter("")
        if np.ptp(np.log10(ax.get_ylim())) < 2:
            ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.set_title(f"{name}\nb = {row['b']:.2f}, σ = {row['sigma']:.2f}", parse_math=False)
    figure.supylabel(tr("Index (log scale)"), fontsize="medium")
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


@styled
def plot_index_residuals(fit: TunedVpa, *, axes: Sequence[Axes] | None = None) -> Figure:
    """A panel for each index: ln(observed/fitted) by year. A run of one sign is a warning.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> stock = simulated.surveyed_stock()
    >>> figure = plot_index_residuals(tune(stock.data, stock.indices))
    """
    figure, grid = _index_panels(fit, axes)
    reach = 1.1 * fit.to_frame()["residual"].abs().max() or 1
    for ax, (name, row) in zip(grid, fit.index_table.iterrows(), strict=True):
        residuals = fit.to_frame().loc[str(name)]["residual"]
        ax.bar(residuals.index, residuals, color=[BLUE if r > 0 else ORANGE for r in residuals])
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.set_ylim(-reach, reach)
        correlation = f"{heading('autocorrelation')} {row['autocorrelation']:+z.2f}"
        ax.set_title(f"{name}\n{correlation}", parse_math=False)
    figure.supylabel(tr("ln(observed / fitted)"), fontsize="medium")
    return figure


@styled
def plot_refits(result: Refits, *, ax: Axes | None = None) -> Axes:
    """A jackknife or a sensitivity analysis: how far each refit moves the last year's SSB.

    Of many refits it shows the 15 that move it most.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import jackknife, tune
    >>> stock = simulated.surveyed_stock()
    >>> ax = plot_refits(jackknife(tune(stock.data, stock.indices)))
    """
    table = _checks.instance_of("result", result, Refits).to_frame()
    change = 100 * (table["ssb_to_full"] - 1)
    change = change[change.abs().rank(ascending=False, method="first") <= 15]
    ax = one_panel(ax)
    runaway = table["runaway"][change.index]
    bars = ax.barh(range(len(change)), change, 0.6, color=[RED if x else BLUE for x in runaway])
    remarks = [f" ({tr('F runs away')})" if x else "" for x in runaway]
    ax.bar_label(bars, [f"{x:+z,.0f}%{y}" for x, y in zip(change, remarks, strict=True)], padding=3)
    ax.set_yticks(range(len(change)), change.index, parse_math=False)
    ax.axvline(0, color=BLACK, linewidth=0.8)
    reach = 1.3 * max(np.abs(change.to_numpy()).max(initial=0), 5)
    year = result.full.assessment.years[-1]
    ax.set(xlabel=tr("Change in the SSB of {year} (%)", year=year))
    ax.set(xlim=(max(-reach, -100 - reach / 4), reach), ylim=(len(change) - 0.4, -0.6))
    return ax


@styled
def plot_bootstrap(
    result: TunedBootstrap,
    *,
    coverage: float = 0.8,
    truth: Assessment | None = None,
    axes: Sequence[Axes] | None = None,
) -> Figure:
    """SSB, recruits and mean F in the last 20 years, with intervals and a simulation's `truth`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import bootstrap, tune
    >>> stock = simulated.surveyed_stock()
    >>> result = bootstrap(tune(stock.data, stock.indices), replicates=50)
    >>> figure = plot_bootstrap(result, truth=stock.truth)
    """
    _checks.instance_of("result", result, TunedBootstrap)
    figure, grid = panels(axes, 1, 3, (9.0, 3.4))
    labels = {"ssb": heading("ssb"), "recruits": tr("Recruits"), "fishing_mortality": tr("Mean F")}
    span = tr("{percent:g}% interval", percent=round(100 * coverage, 6))
    for ax, (name, label) in zip(grid, labels.items(), strict=True):
        band = result.interval(name, coverage).iloc[RECENT]
        ax.plot(band.index, band["estimate"], color=BLUE, label=tr("Estimate"))
        ax.fill_between(band.index, band["lower"], band["upper"], color=SKY, alpha=0.5, label=span)
        if truth is not None:
            values = series(truth, name)[RECENT]
            ax.plot(truth.years[RECENT], values, "--", color=BLACK, lw=1.2, label=tr("Truth"))
        label_by_year(ax, label)
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


@styled
def plot_ridge_choice(choice: RidgeChoice, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Mohn's ρ and the last SSB against λ, with a line for each η that was tried.

    A cross marks a λ at which F ran away in the fit or in a peel.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import choose_ridge, tune
    >>> stock = simulated.surveyed_stock()
    >>> fit = tune(stock.data, stock.indices, method="all_ages")
    >>> figure = plot_ridge_choice(choose_ridge(fit, peels=2))
    """
    table = _checks.instance_of("choice", choice, RidgeChoice).to_frame()
    figure, grid = panels(axes, 1, 2, (8.0, 3.6))
    labels = {
        "mohns_rho": f"{tr('Mohn’s ρ')} ({heading(choice.quantity)})",
        "ssb": tr("SSB in {year}", year=choice.fit.assessment.years[-1]),
    }
    away = table[table["runaway_fits"] > 0]
    for ax, (name, label) in zip(grid, labels.items(), strict=True):
        if "eta" in table:
            for eta in table["eta"].unique():
                part, color = table[table["eta"] == eta], colormaps["viridis"](0.9 * eta)
                shown = f"η = {eta}" if eta in (0, 1, choice.ridge.eta) else None
                ax.plot(part["strength"], part[name], color=color, linewidth=1.2, label=shown)
        else:
            ax.plot(table["strength"], table[name], "o-", color=BLUE, markersize=3)
        if len(away):
            ax.plot(away["strength"], away[name], "x", color=RED, ms=8, label=tr("F runs away"))
        chosen = tr("Chosen: λ = {strength:g}", strength=choice.ridge.strength)
        ax.axvline(choice.ridge.strength, color=ORANGE, linestyle="--", label=chosen)
        ax.set(xlabel=tr("Strength of the penalty, λ"), ylabel=label)
    grid[0].axhline(0, color=GREY, linewidth=0.8)
    grid[1].set_ylim(0, 1.1 * grid[1].get_ylim()[1])
    grid[1].yaxis.set_major_formatter("{x:,.10g}")
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


@styled
def plot_advice_intervals(
    result: AdviceIntervals,
    *,
    estimate: Mapping[str, float] | None = None,
    axes: Sequence[Axes] | None = None,
) -> Figure:
    """The replicates on a Kobe plot, and their ABCs with the 80% interval.

    `estimate` marks the fit's own ``ssb_ratio``, ``f_ratio`` and ``abc``. The axes leave out any
    replicates that lie far beyond the rest.

    Examples
    --------
    >>> from shigen import simulated, tuning
    >>> from shigen.type1 import advice_intervals
    >>> stock = simulated.surveyed_stock()
    >>> refits = tuning.bootstrap(tuning.tune(stock.data, stock.indices), replicates=5)
    >>> figure = plot_advice_intervals(advice_intervals(refits))
    """
    table = _checks.instance_of("result", result, AdviceIntervals).to_frame()
    figure, (kobe, abc) = panels(axes, 1, 2, (8.5, 3.8))
    top = 1.1 * table.max().clip(upper=1.5 * table.quantile(0.95))
    kobe.plot(table["ssb_ratio"], table["f_ratio"], "o", color=BLUE, alpha=0.35, ms=4, mew=0)
    kobe.axhline(1, color=GREY, linewidth=1)
    kobe.axvline(1, color=GREY, linewidth=1)
    kobe.set(xlabel=heading("ssb_ratio"), xlim=(0, max(top["ssb_ratio"], 1.3)))
    kobe.set(ylabel=heading("f_ratio"), ylim=(0, max(top["f_ratio"], 1.3)))
    kobe.set_title(tr("Status in {year}: a dot for each replicate", year=result.last_year), pad=10)

    ends, span = result.interval(), tr("{percent:g}% interval", percent=80)
    abc.axvspan(ends["lower"]["abc"], ends["upper"]["abc"], color=SKY, alpha=0.3, label=span)
    abc.hist(table["abc"], 30, range=(0, top["abc"] or 1), color=BLUE)
    abc.set(xlabel="ABC", ylabel=tr("Replicates"))
    abc.set_title(tr("ABC for {year}", year=result.abc_year), pad=10)  # clear of the estimate
    abc.locator_params(axis="x", nbins=4)
    abc.xaxis.set_major_formatter("{x:,.10g}")
    if estimate is not None:
        look: dict[str, Any] = {"marker": "D", "color": ORANGE, "mec": BLACK, "ms": 8}
        kobe.plot(estimate["ssb_ratio"], estimate["f_ratio"], **look)
        abc.axvline(estimate["abc"], markevery=[1], clip_on=False, label=tr("Estimate"), **look)
    figure.legend(*abc.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _index_panels(fit: TunedVpa, axes: Sequence[Axes] | None) -> tuple[Figure, list[Axes]]:
    """One panel for each index, all over the same years."""
    count = len(_checks.instance_of("fit", fit, TunedVpa).indices)
    columns = count if axes is not None or count <= 4 else 3
    rows = -(-count // columns)
    figure, grid = panels(axes, rows, columns, (max(2.6 * columns + 1, 6), 2.4 * rows + 1))
    for spare in grid[count:]:
        spare.remove()
    years = fit.to_frame().index.get_level_values("year")
    for ax in grid[:count]:
        ax.set_xlim(years.min() - 1, years.max() + 1)
        ax.locator_params(axis="x", integer=True, nbins=4)
    return figure, grid[:count]
