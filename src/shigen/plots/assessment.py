"""Figures of a stock's history and of its retrospective analysis."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shigen import _checks
from shigen._language import heading, tr
from shigen.assessment import Assessment, Retrospective
from shigen.assessment._internal import series
from shigen.plots._style import BLACK, BLUE, ORANGE, SKY, one_panel, panels, styled

__all__ = ["plot_catch_at_age", "plot_history", "plot_retrospective"]

LARGEST_BUBBLE = 260.0  # square points


@styled
def plot_catch_at_age(
    assessment: Assessment, *, cohort: int | None = None, ax: Axes | None = None
) -> Axes:
    """The numbers caught, as the areas of circles. `cohort` marks the fish born in that year.

    Examples
    --------
    >>> from shigen import simulated
    >>> ax = plot_catch_at_age(simulated.stock().assessment, cohort=2000)
    """
    ax = one_panel(ax)
    years, ages = np.meshgrid(assessment.years, assessment.ages)
    area = LARGEST_BUBBLE * assessment.catch / (assessment.catch.max() or 1)
    ax.scatter(years, ages, area, color=SKY, alpha=0.7, linewidth=0)
    if cohort is not None:
        born = years - ages
        cohort = _checks.integer("cohort", cohort, at_least=born.min(), at_most=born.max())
        cells = born == cohort
        label = tr("Born in {year}", year=cohort)
        ax.plot(years[cells], ages[cells], color=ORANGE, linewidth=1, label=label)
        ax.scatter(years[cells], ages[cells], area[cells], color=ORANGE, linewidth=0)
        ax.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    names = [str(age) for age in assessment.ages]
    names[-1] += "+" if assessment.plus_group else ""
    ax.set_yticks(assessment.ages, names)
    ax.set(xlabel=tr("Year"), ylabel=tr("Age"), ylim=(ages.min() - 0.6, ages.max() + 0.6))
    ax.set_title(tr("Catch in numbers (area of circle)"), loc="left")
    ax.locator_params(axis="x", integer=True)
    return ax


@styled
def plot_history(
    assessment: Assessment, *, truth: Assessment | None = None, axes: Sequence[Axes] | None = None
) -> Figure:
    """Four panels by year: SSB, recruits, harvest rate and %SPR, with a simulation's `truth`.

    Examples
    --------
    >>> from shigen import simulated
    >>> example = simulated.stock()
    >>> figure = plot_history(example.assessment, truth=example.truth)
    """
    figure, grid = panels(axes, 2, 2, (8.0, 4.6))
    names = ("ssb", "recruits", "harvest_rate", "percent_spr")
    for ax, name in zip(grid, names, strict=True):
        ax.plot(assessment.years, getattr(assessment, name), color=BLUE, label=tr("Estimate"))
        if truth is not None:
            values = getattr(truth, name)
            ax.plot(truth.years, values, "--", color=BLACK, linewidth=1.2, label=tr("Truth"))
        label_by_year(ax, heading(name))
    if truth is not None:
        grid[0].legend()
    return figure


@styled
def plot_retrospective(result: Retrospective, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Three panels, each with its Mohn's ρ: SSB, recruits and mean F. A dot ends each peel.

    They show the peeled years and the ten before them.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.assessment import retrospective
    >>> figure = plot_retrospective(retrospective(simulated.stock().assessment))
    """
    figure, grid = panels(axes, 1, 3, (9.0, 3.3))
    labels = {"ssb": heading("ssb"), "recruits": tr("Recruits"), "fishing_mortality": tr("Mean F")}
    shown = slice(max(len(result.peels[-1].years) - 10, 0), None)
    colors = colormaps["plasma"](np.linspace(0.15, 0.8, len(result.peels)))
    for ax, (name, label) in zip(grid, labels.items(), strict=True):
        for peel, color in zip(result.peels, colors, strict=True):
            values = series(peel, name)[shown]
            ax.plot(peel.years[shown], values, "o-", color=color, linewidth=1.2, markevery=[-1])
        full = result.full
        ax.plot(full.years[shown], series(full, name)[shown], color=BLACK, label=tr("All years"))
        ax.set_title(f"{tr('Mohn’s ρ')} = {result.mohns_rho[name]:+z.2f}")
        label_by_year(ax, label)
    grid[0].legend()
    return figure


def label_by_year(ax: Axes, label: str) -> None:
    """Label a panel of years, and start its other axis at 0."""
    ax.set(xlabel=tr("Year"), ylabel=label, ylim=(0, 1.05 * ax.get_ylim()[1]))
    ax.locator_params(axis="x", integer=True, nbins=4)
    ax.yaxis.set_major_formatter("{x:,.10g}")
