"""How firmly the data fix a curve's parameters."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from shigen._checks import Floats
from shigen._language import heading, tr
from shigen.plots._style import BLACK, BLUE, GREEN, GREY, ORANGE, RED, SKY, panels, styled
from shigen.recruitment import Bootstrap, Jackknife, Profile, RecruitmentFit
from shigen.recruitment._internal import SHOWN_DROP, chosen_coverage

BINS = 30


@styled
def plot_jackknife(result: Jackknife, *, axes: Sequence[Axes] | None = None) -> Figure:
    """A panel for each of a, b and sd, and ρ, steepness and SB₀ if known, by the year left out.

    An infinite estimate is a triangle at the top of its panel.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve, jackknife
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> figure = plot_jackknife(jackknife(fit))
    """
    estimates, refits = result._quantiles()["estimate"], result.to_frame()
    figure, grid = _grid(axes, len(estimates))
    for ax, (name, estimate) in zip(grid, estimates.items(), strict=True):
        years, values = refits.index.to_numpy(), refits[name].to_numpy()
        ax.plot(years, values, "o", color=BLUE, markersize=4, label=tr("One year left out"))
        if np.isfinite(estimate):
            ax.axhline(estimate, color=RED, linewidth=1.2, label=tr("All years"))
        if (endless := np.isinf(values)).any():
            top, height = ax.get_xaxis_transform(), np.ones(endless.sum())
            ax.plot(
                years[endless], height, "^", color=BLUE, transform=top, clip_on=False, label="∞"
            )
        finite = np.array([x for x in (estimate, *values) if np.isfinite(x)])
        if not finite.size:
            ax.set_yticks([])
        elif np.ptp(finite) < 1e-6 * abs(finite[0]):  # do not magnify rounding error
            ax.set_ylim(*sorted([0.95 * finite[0], 1.05 * finite[0]]))
        ax.set(xlabel=tr("Year left out"), ylabel=_label(str(name), result.fit))
        ax.set_xlim(years[0] - 1, years[-1] + 1)
        ax.locator_params(axis="x", integer=True, nbins=4)
        ax.ticklabel_format(axis="y", scilimits=(-3, 6))
    _legend(figure, grid)
    return figure


@styled
def plot_bootstrap(
    result: Bootstrap,
    *,
    coverage: float | None = None,
    level: float | None = None,
    axes: Sequence[Axes] | None = None,
) -> Figure:
    """A histogram for each of a, b and sd, and ρ, steepness and SB₀ if known, with its interval.

    A title gives the share of refits that are infinite, absent or too far out to be drawn.

    Examples
    --------
    >>> from shigen.recruitment import bootstrap, fit_curve
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> figure = plot_bootstrap(bootstrap(fit, replicates=200))
    """
    coverage = chosen_coverage(coverage, level)
    table, refits = result.interval(coverage), result.to_frame()
    figure, grid = _grid(axes, len(table))
    interval = tr("{percent:g}% confidence interval", percent=100 * coverage)
    marks = [
        ("estimate", RED, "-", tr("Estimate")),
        ("median", GREEN, ":", tr("Median")),
        ("lower", BLUE, "--", interval),
        ("upper", BLUE, "--", interval),
    ]
    for ax, (name, row) in zip(grid, table.iterrows(), strict=True):
        values = refits[name].to_numpy()
        shown = _bulk(values, row.to_numpy())
        if len(shown):
            pad = 0 if np.ptp(shown) > 1e-9 * shown.max() else 0.1 * abs(shown[0]) or 0.1
            ax.hist(shown, BINS, range=(shown.min() - pad, shown.max() + pad), color=SKY)
        else:
            ax.set(xticks=[], yticks=[])
        for column, color, dashes, label in marks:
            if np.isfinite(row[column]):
                ax.axvline(row[column], color=color, linestyle=dashes, linewidth=1.5, label=label)
        if len(shown) < len(values):
            hidden = 1 - len(shown) / len(values)
            ax.set_title(tr("{share:.1%} off the scale", share=hidden), size="small", loc="right")
        ax.set(xlabel=_label(name, result.fit), ylabel=tr("Refits"))
        ax.locator_params(axis="x", nbins=4)
        ax.ticklabel_format(axis="x", scilimits=(-3, 5))
    _legend(figure, grid)
    return figure


@styled
def plot_profile(profile: Profile, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Two panels: the profile log-likelihood of b with its interval, and the surface over a and b.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve, profile_likelihood
    >>> fit = fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])
    >>> figure = plot_profile(profile_likelihood(fit))
    """
    figure, (line, surface) = panels(axes, 1, 2, (8.8, 3.6))
    fit, b, peak = profile.fit, profile.b, profile.fit.log_likelihood
    interval = tr("{percent:g}% confidence interval", percent=100 * profile.level)
    low, high = np.clip(profile.interval, b[0], b[-1])
    line.axvspan(low, high, color=ORANGE, alpha=0.2, linewidth=0, label=interval)
    line.axhline(profile.threshold, color=GREY, linestyle="--", linewidth=1)
    line.plot(b, profile.log_likelihood, color=BLUE)
    line.set_ylabel(tr("Log-likelihood"))

    drops = np.linspace(0, SHOWN_DROP, 7)
    drop = np.maximum(peak - profile.surface, 0)
    filled = surface.contourf(b, profile.a, drop, drops, cmap="Blues_r")
    figure.colorbar(filled, ax=surface, label=tr("Fall in log-likelihood"))
    surface.set_ylabel(_label("a", fit))
    if fit.curve == "beverton_holt":
        surface.set(xscale="log", yscale="log")
        line.set_xscale("log")
        for axis, values in ((line.xaxis, b), (surface.xaxis, b), (surface.yaxis, profile.a)):
            _log_ticks(axis, values)
    for ax, height in ((line, peak), (surface, fit.a)):
        if b[0] <= fit.b <= b[-1]:
            ax.plot(fit.b, height, "o", color=RED, mec=BLACK, clip_on=False, label=tr("Estimate"))
        if ax.get_xscale() == "linear":
            ax.locator_params(axis="x", nbins=4)
            ax.ticklabel_format(axis="x", scilimits=(-3, 6))
        ax.set(xlabel=_label("b", fit), xlim=(b[0], b[-1]))
    _legend(figure, [line])
    return figure


def _label(name: str, fit: RecruitmentFit) -> str:
    """What a parameter means, and its symbol."""
    b = tr("Break point, b") if fit.curve == "hockey_stick" else tr("Density dependence, b")
    words = {"a": tr("Slope at the origin, a"), "b": b, "sd": tr("Scatter, sd")}
    return words.get(name) or heading(name)


def _log_ticks(axis: Axis, values: Floats) -> None:
    """Label a log axis at several places, even where it spans less than a power of ten."""
    span = values[-1] / values[0]
    if span < 200:
        steps = LogLocator(subs=(1, 2, 5) if span < 30 else (1, 3))
        axis.set_major_locator(MaxNLocator(3) if span < 6 else steps)
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def _bulk(values: Floats, marks: Floats) -> Floats:
    """The finite values, less any that lie so far beyond the marks as to squash the rest."""
    finite, marks = values[np.isfinite(values)], marks[np.isfinite(marks)]
    if not len(finite):
        return finite
    span = np.array([*marks, *np.quantile(finite, [0.1, 0.9])])
    reach = 1.5 * np.ptp(span) or np.inf
    return np.asarray(finite[(span.min() - reach <= finite) & (finite <= span.max() + reach)])


def _grid(axes: Sequence[Axes] | None, count: int) -> tuple[Figure, list[Axes]]:
    """`count` panels: a row of three, or else two rows."""
    if axes is None:
        shape, height = ((1, 3), 3.2) if count == 3 else ((2, (count + 1) // 2), 4.8)
        axes = list(plt.subplots(*shape, figsize=(9.0, height))[1].flat)
        for spare in axes[count:]:
            spare.remove()
        axes = axes[:count]
    return panels(axes, 1, count, (0, 0))


def _legend(figure: Figure, grid: Sequence[Axes]) -> None:
    """One legend above all the panels, with each label once."""
    pairs = (zip(*ax.get_legend_handles_labels(), strict=True) for ax in grid)
    entries = {label: handle for pair in pairs for handle, label in pair}
    figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=len(entries))
