"""Figures of the size-spectrum model. Weights are in grams; amounts are relative to R_max."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import AbstractPathEffect, withStroke
from matplotlib.ticker import FuncFormatter, NullFormatter
from numpy.typing import ArrayLike

from shigen._checks import Floats, InputError, number, vector
from shigen._language import tr
from shigen._result import Absent
from shigen.plots._style import (
    BLACK,
    BLUE,
    GREY,
    LIMIT,
    PURPLE,
    RED,
    TARGET,
    one_panel,
    panels,
    styled,
)
from shigen.size_spectrum import Fishery
from shigen.size_spectrum._internal import Gear

__all__ = [
    "plot_depletion",
    "plot_mortality",
    "plot_recruitment",
    "plot_reference_points",
    "plot_spectrum",
    "plot_yield",
    "plot_yield_map",
]

# Each reference point's name, colour and dashes.
_POINTS = {
    "f_msy": ("Fmsy", TARGET, "-"),
    "f_max": ("Fmax", PURPLE, "--"),
    "f_lim": ("Flim", LIMIT, "-."),
    "f_crash": ("Fcrash", BLACK, "-"),
}
_WHITE_EDGE: list[AbstractPathEffect] = [withStroke(linewidth=4, foreground="white")]


@styled
def plot_mortality(fishery: Fishery, f: float, *, ax: Axes | None = None) -> Axes:
    """Predation and fishing mortality against weight, at one F.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_mortality(Fishery(Species(333)), 0.3).get_title()
    'W∞ = 333 g'
    """
    f, w, ax = number("f", f, at_least=0), _weights(fishery), one_panel(ax)
    ax.plot(w, fishery.species.predation_mortality(w), color=BLUE, label=tr("Predation"))
    ax.plot(w, fishery.fishing_mortality(w, f), "--", color=RED, label=tr("Fishing"))
    ax.set(ylabel=tr("Mortality (per year)"))
    ax.set_ylim(bottom=0)
    return _over_weight(ax, fishery)


@styled
def plot_spectrum(fishery: Fishery, f: float, *, ax: Axes | None = None) -> Axes:
    """The biomass spectrum B(w)/R_max, unfished and at one F, on logarithmic axes.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_spectrum(Fishery(Species(333)), 0.3).get_yscale()
    'log'
    """
    f, w, ax = number("f", f, at_least=0), _weights(fishery), one_panel(ax)
    unfished, fished = fishery.spectrum(w, [0, f])
    ax.plot(w, unfished, "--", color=GREY, label=tr("No fishing"))
    ax.plot(w, fished, color=BLUE, label=f"F = {f:g}")
    ax.set(ylabel=tr("Biomass spectrum (relative)"))
    if unfished.any():
        ax.set(yscale="log", ylim=(unfished.max() / 300, unfished.max() * 1.5))
    if not fished.any():
        ax.text(0.5, 0.5, tr("The stock cannot persist"), ha="center", transform=ax.transAxes)
    return _over_weight(ax, fishery)


@styled
def plot_depletion(
    fisheries: Sequence[Fishery], f: ArrayLike, *, axes: Sequence[Axes] | None = None
) -> Figure:
    """SSB as a share of the unfished SSB, and recruitment, against F: two panels.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> len(plot_depletion([Fishery(Species(333))], np.linspace(0, 2)).axes)
    2
    """
    fisheries, f = _several(fisheries), np.sort(vector("f", f, at_least=0))
    figure, (left, right) = panels(axes, 1, 2, (7.0, 3.4))
    for fishery, dashes in zip(fisheries, cycle(["-", "--", "-."])):
        state = fishery.equilibrium(f)
        left.plot(f, state.ssb / (fishery.equilibrium(0).ssb or 1), dashes, label=_name(fishery))
        right.plot(f, state.recruitment, dashes)
    left.set(xlabel=tr("F (per year)"), ylabel=tr("Spawning biomass / unfished"), ylim=(0, 1.03))
    right.set(xlabel=tr("F (per year)"), ylabel=tr("Recruits / their ceiling"), ylim=(0, 1.03))
    left.legend()
    return figure


@styled
def plot_recruitment(fisheries: Sequence[Fishery], f: float, *, ax: Axes | None = None) -> Axes:
    """Where each stock sits on the Beverton-Holt curve, unfished and at one F.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_recruitment([Fishery(Species(333))], 0.3).get_ylabel()
    'Recruits / their ceiling'
    """
    f = number("f", f, at_least=0)
    states = [(_name(fishery), fishery.equilibrium([0, f])) for fishery in _several(fisheries)]
    ax = one_panel(ax)
    most = max(4, *(1.1 * state.egg_production[0] for _, state in states))
    eggs = most * np.linspace(0, 1, 300) ** 3
    ax.plot(eggs, eggs / (1 + eggs), color=GREY, linewidth=1.2)
    for name, state in states:
        x, y = state.egg_production, state.recruitment
        (fished,) = ax.plot(x[1], y[1], "o", markersize=9, label=name, clip_on=False)
        ax.plot(x[0], y[0], "o", markersize=9, color=fished.get_color(), markerfacecolor="white")
    ax.set(
        xlabel=tr("Viable eggs / the ceiling on recruits"), ylabel=tr("Recruits / their ceiling")
    )
    ax.set_ylim(0, 1.05)
    ax.legend(title=tr("Open: no fishing. Filled: F = {f:g}", f=f), loc="lower right")
    return ax


@styled
def plot_yield(fishery: Fishery, f: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Yield, yield per recruit and recruitment against F, with the reference points in that range.

    The two yields are shares of their largest values in the range, and recruitment is R/R_max.
    Each point is a named dot on the curve that defines it.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_yield(Fishery(Species(333)), np.linspace(0, 2)).get_xlabel()
    'F (per year)'
    """
    f = np.sort(vector("f", f, at_least=0))
    state, points, ax = fishery.equilibrium(f), fishery.reference_points(), one_panel(ax)
    total, each = (y / (y.max() or 1) for y in (state.sustained_yield, state.yield_per_recruit))
    ax.plot(f, total, color=BLUE, label=tr("Yield"))
    ax.plot(f, each, color=BLACK, linestyle="--", linewidth=1.4, label=tr("Yield per recruit"))
    ax.plot(f, state.recruitment, color=GREY, linestyle=":", label=tr("Recruits"))
    # Fmsy is never above Fmax, so their names stand back to back.
    places = {
        "f_msy": (1, "right"),
        "f_max": (1, "left"),
        "f_lim": (0.5, "left"),
        "f_crash": (0, "left"),
    }
    for key, (height, side) in places.items():
        value, (name, color, _) = getattr(points, key), _POINTS[key]
        if not isinstance(value, Absent) and f[0] <= value <= f[-1]:
            ax.plot(value, height, "o", color=color, markersize=8, clip_on=False)
            text = ax.annotate(name, (value, height), (0, 7), textcoords="offset points", ha=side)
            text.set_path_effects(_WHITE_EDGE)
    ax.set(xlabel=tr("F (per year)"), ylabel=tr("Share of the maximum"), ylim=(0, 1.15))
    ax.set_title(_name(fishery))
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


@styled
def plot_reference_points(
    fishery: Fishery, asymptotic_weight: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """The four F reference points as W∞ alone changes, beside the metabolic slope W∞^(n−1).

    A curve breaks off where its point is absent.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_reference_points(Fishery(Species(333)), [10, 100, 1000]).get_xscale()
    'log'
    """
    sizes = np.sort(vector("asymptotic_weight", asymptotic_weight, above=0))
    found = [
        Fishery(replace(fishery.species, asymptotic_weight=size), fishery.gear).reference_points()
        for size in sizes
    ]
    ax = one_panel(ax)
    for key, (name, color, dashes) in _POINTS.items():
        ax.plot(sizes, [getattr(p, key) or np.nan for p in found], dashes, color=color, label=name)
    metabolic = fishery.species.predation_mortality(sizes)
    ax.plot(sizes, metabolic, color=GREY, linestyle=":", label=tr("Metabolic scaling"))
    ax.set(xscale="log", yscale="log")
    ax.set(xlabel=tr("Asymptotic weight (g)"), ylabel=tr("F (per year)"))
    _plain_numbers(ax, "xy")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


@styled
def plot_yield_map(
    fishery: Fishery,
    eta_f: ArrayLike,
    f: ArrayLike,
    *,
    largest: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Contours of yield over the gear's η_F and F, with Fmsy, Fcrash and maturation as lines.

    Shades are percentages of the yield `largest`, by default the largest on the map. Give it to
    put several maps on one scale. The gear must be a `Trawl`, `Gillnet` or `KnifeEdge`.

    Examples
    --------
    >>> from shigen.size_spectrum import Species
    >>> plot_yield_map(Fishery(Species(333)), [0.01, 0.1], np.linspace(0, 2)).get_ylabel()
    'F (per year)'
    """
    if not isinstance(fishery.gear, Gear):
        raise InputError(tr("A yield map needs a gear with eta_f: Trawl, Gillnet or KnifeEdge."))
    eta_f, f = np.unique(vector("eta_f", eta_f, above=0)), np.unique(vector("f", f, at_least=0))
    if min(eta_f.size, f.size) < 2:
        raise InputError(tr("A yield map needs at least two values each of eta_f and f."))
    fisheries = [Fishery(fishery.species, replace(fishery.gear, eta_f=x)) for x in eta_f]
    yields = np.column_stack([each.equilibrium(f).sustained_yield for each in fisheries])
    scale = (yields.max() or 1) if largest is None else number("largest", largest, above=0)
    percent, levels = 100 * yields / scale, [1e-9, 20, 40, 60, 80, 90]
    ax = one_panel(ax)
    shades = colormaps["Blues"](np.linspace(0.08, 0.8, len(levels)))
    ax.contourf(eta_f, f, percent, levels, colors=shades, extend="max")
    for level, shade in reversed(list(zip(levels, shades, strict=True))):
        ax.fill([], [], color=shade, label=f"> {level:.0f}%")  # for the legend
    found = [each.reference_points() for each in fisheries]
    for key in ("f_msy", "f_crash"):
        name, color, _ = _POINTS[key]
        heights = [getattr(p, key) or np.nan for p in found]
        ax.plot(eta_f, heights, color=color, label=name, path_effects=_WHITE_EDGE)
    maturing = fishery.species.eta_m
    ax.axvline(
        maturing, color=RED, linestyle="--", label=tr("Maturation"), path_effects=_WHITE_EDGE
    )
    ax.set(xscale="log", xlim=(eta_f[0], eta_f[-1]), ylim=(f[0], f[-1]), title=_name(fishery))
    ax.set(xlabel=tr("Size caught / W∞"), ylabel=tr("F (per year)"))
    _plain_numbers(ax, "x")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


def _several(fisheries: Sequence[Fishery] | Fishery) -> list[Fishery]:
    found = [fisheries] if isinstance(fisheries, Fishery) else list(fisheries)
    if not found or not all(isinstance(each, Fishery) for each in found):
        raise InputError(tr("fisheries must be a list of one Fishery or more."))
    return found


def _name(fishery: Fishery) -> str:
    grams = fishery.species.asymptotic_weight
    return f"W∞ = {grams:.4g} g" if grams < 1000 else f"W∞ = {grams / 1000:.4g} kg"


def _weights(fishery: Fishery) -> Floats:
    largest = fishery.species.asymptotic_weight
    return np.geomspace(max(fishery.species.recruit_weight, largest / 1000), largest, 400)


def _over_weight(ax: Axes, fishery: Fishery) -> Axes:
    ax.set(xscale="log", xlabel=tr("Weight (g)"), title=_name(fishery))
    _plain_numbers(ax, "x")
    ax.legend()
    return ax


def _plain_numbers(ax: Axes, which: str) -> None:
    """Label logarithmic axes 0.1, 1, 10 rather than with powers."""
    for letter in which:
        axis = ax.xaxis if letter == "x" else ax.yaxis
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        low, high = axis.get_view_interval()
        if high > 20 * low:
            axis.set_minor_formatter(NullFormatter())
