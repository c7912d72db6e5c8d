"""Figures of a life history, its per-recruit curves and its reference points."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.per_recruit import (
    FishingByYear,
    LifeHistory,
    ReferencePoint,
    ReferencePoints,
    percent_spr,
    survivors,
    ypr,
)
from shigen.per_recruit._internal import f_at_age, spawning_at_age
from shigen.plots._style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    one_panel,
    panels,
    styled,
)

__all__ = [
    "plot_curves",
    "plot_fishing_by_year",
    "plot_life_history",
    "plot_replacement",
    "plot_spawning",
]

_COLORS = (GREEN, SKY, ORANGE, RED, PURPLE, GREY)
_MARKERS = "os^Dv<>"


@styled
def plot_life_history(
    life: LifeHistory, *, unit: str = "", axes: Sequence[Axes] | None = None
) -> Figure:
    """Three panels by age: survivors with no fishing, weight (in `unit`) and maturity.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2)
    >>> figure = plot_life_history(fish, unit="kg")
    """
    figure, grid = panels(axes, 3, 1, (5.6, 6.0))
    series = (
        (survivors(life), tr("Survivors per recruit"), BLUE),
        (life.weight, _with_unit(tr("Weight"), unit), ORANGE),
        (life.maturity, tr("Share mature"), GREEN),
    )
    for ax, (values, label, color) in zip(grid, series, strict=True):
        ax.bar(life.ages, values, color=color)
        ax.set_ylabel(label, parse_math=False)
        _age_axis(ax, life)
    return figure


@styled
def plot_spawning(
    life: LifeHistory,
    fishing_mortality: ArrayLike | None = None,
    *,
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """What each age adds to SPR with no fishing and, if it is given, under one F at age.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2)
    >>> ax = plot_spawning(fish, 0.3, unit="kg")
    """
    cases = [(f_at_age(life, 0), tr("No fishing"), BLUE)]
    if fishing_mortality is not None:
        f = f_at_age(life, fishing_mortality)
        if f.ndim != 1:
            raise InputError(
                tr("fishing_mortality must be one F at age here, not a table of them.")
            )
        cases.append((f, tr("With fishing"), ORANGE))
    ax = one_panel(ax)
    width = 0.8 / len(cases)
    for i, (f, name, color) in enumerate(cases):
        terms = spawning_at_age(life, f)
        label = tr("{case}: SPR = {spr:.4g}", case=name, spr=terms.sum())
        ax.bar(life.ages + (i + 0.5) * width - 0.4, terms, width, color=color, label=label)
    ax.set_ylabel(_with_unit(tr("Spawning biomass per recruit"), unit), parse_math=False)
    _age_axis(ax, life)
    ax.margins(y=0.22)
    ax.legend(loc="upper left")
    return ax


@styled
def plot_curves(
    points: ReferencePoints, *, unit: str = "", axes: Sequence[Axes] | None = None
) -> Figure:
    """YPR and %SPR against the multiplier on current F, with each reference point that exists.

    Examples
    --------
    >>> from shigen.per_recruit import reference_points
    >>> fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2)
    >>> figure = plot_curves(reference_points(fish, 0.3), unit="kg")
    """
    figure, (left, right) = panels(axes, 1, 2, (7.0, 3.6))
    marked = _styled_points(points)
    multipliers: Floats = np.linspace(0, 1.5 * max(p.multiplier for p, _, _ in marked), 301)
    f = np.outer(multipliers, points.current.fishing_mortality)
    left.plot(multipliers, ypr(points.life, f), color=BLUE)
    right.plot(multipliers, percent_spr(points.life, f), color=BLUE)
    for point, color, marker in marked:
        for ax, y in ((left, point.ypr), (right, point.percent_spr)):
            ax.vlines(point.multiplier, 0, y, color=color, linewidth=1, linestyle=":")
            ax.plot(point.multiplier, y, marker, color=color, markersize=7, label=point.name)
    left.set_ylabel(_with_unit(tr("Yield per recruit"), unit), parse_math=False)
    right.set_ylabel("%SPR")
    for ax in (left, right):
        ax.set(xlabel=tr("Multiplier on current F"), xlim=(0, multipliers[-1]), ylim=(0, None))
    right.legend(loc="upper right")
    return figure


@styled
def plot_replacement(
    points: ReferencePoints, ssb: ArrayLike, recruits: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """Recruits against the spawning biomass that produced them, with replacement lines.

    A line has the slope 1/SPR: in a year above it, the spawners were more than replaced. Lines
    are drawn for current F, and for Fmed and Fsus where `points` has them.

    Examples
    --------
    >>> from shigen.per_recruit import reference_points
    >>> fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2)
    >>> points = reference_points(fish, 0.3, recruits_per_spawner=[0.3, 0.25, 0.2])
    >>> ax = plot_replacement(points, [10, 20, 30], [3, 5, 6])
    """
    ssb = _checks.vector("ssb", ssb, above=0)
    recruits = _checks.vector("recruits", recruits, at_least=0)
    _checks.same_length(ssb=ssb, recruits=recruits)
    ax = one_panel(ax)
    ax.plot(ssb, recruits, "o", color=BLUE)
    dashes = {"Fcurrent": "-", "Fmed": "--", "Fsus": ":"}
    for point, color, _ in _styled_points(points):
        if point.name in dashes:
            dash = dashes[point.name]
            ax.axline((0, 0), slope=1 / point.spr, color=color, linestyle=dash, label=point.name)
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Recruits"), xlim=(0, None), ylim=(0, None))
    ax.legend(loc="lower right")
    return ax


@styled
def plot_fishing_by_year(result: FishingByYear, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Two panels by year: %SPR and F/Fmsy, each with the line of Fmsy.

    Examples
    --------
    >>> from shigen.per_recruit import fishing_by_year
    >>> fish = LifeHistory([1, 2], [0, 1], 0.2)
    >>> result = fishing_by_year(fish, {2020: [0.1, 0.4], 2021: [0.1, 0.2]}, 40)
    >>> figure = plot_fishing_by_year(result)
    """
    figure, grid = panels(axes, 1, 2, (7.0, 3.2))
    series = ((result.percent_spr, result.msy_percent_spr, "%SPR"), (result.f_ratio, 1, "F/Fmsy"))
    for ax, (values, at_msy, label) in zip(grid, series, strict=True):
        ax.plot(result.years, values, "o-", color=BLUE)
        ax.axhline(at_msy, color=GREEN, linestyle="--", label="Fmsy")
        ax.set(xlabel=tr("Year"), ylabel=label, ylim=(0, 1.15 * np.nanmax([*values, at_msy])))
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    grid[0].legend(loc="lower right")
    return figure


def _styled_points(points: ReferencePoints) -> list[tuple[ReferencePoint, str, str]]:
    """Current F and each point that exists, with a colour and a marker."""
    return [(points.current, BLACK, "X")] + [
        (point, _COLORS[i % len(_COLORS)], _MARKERS[i % len(_MARKERS)])
        for i, point in enumerate(points.points.values())
        if isinstance(point, ReferencePoint)
    ]


def _with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _age_axis(ax: Axes, life: LifeHistory) -> None:
    """At most a dozen ticks, counted back from the last age so that a plus group gets its sign."""
    ticks = life.ages[:: -(1 + (len(life.ages) - 1) // 12)][::-1]
    labels = [str(age) for age in ticks]
    labels[-1] += "+" if life.plus_group else ""
    ax.set_xticks(ticks, labels)
    ax.set_xlabel(tr("Age"))
