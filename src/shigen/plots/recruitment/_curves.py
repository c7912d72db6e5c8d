"""Recruits against spawning biomass."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from shigen._checks import Floats
from shigen._language import tr
from shigen.plots._style import BLACK, BLUE, GREEN, GREY, ORANGE, RED, SKY, one_panel, styled
from shigen.recruitment import Bootstrap, Comparison, Jackknife, RecruitmentFit, StockRecruit
from shigen.recruitment._internal import boundary_name, chosen_coverage, curve_name, fit_name

CURVE_COLORS = {"hockey_stick": BLUE, "beverton_holt": ORANGE, "ricker": GREEN}
MOST_CURVES = 200


@styled
def plot_fit(
    fit: RecruitmentFit,
    *,
    coverage: float | None = None,
    level: float | None = None,
    truth: StockRecruit | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The points, the curve and its prediction band, with a simulation's `truth` if given.

    The band holds the share `coverage`, also called `level`, of year classes: by default 0.8.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve
    >>> ax = plot_fit(fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74]))
    """
    ax, ssb = one_panel(ax), _ssb_grid(fit)
    coverage = chosen_coverage(coverage, level)
    low, high = fit.stock_recruit.prediction_band(ssb, coverage=coverage)
    label = tr("{percent:g}% prediction band", percent=100 * coverage)
    ax.fill_between(ssb, low, high, color=BLUE, alpha=0.18, linewidth=0, label=label)
    ax.plot(ssb, fit.stock_recruit(ssb), color=BLUE, label=tr("Fitted curve"))
    if truth is not None:
        ax.plot(ssb, truth(ssb), "--", color=BLACK, linewidth=1.2, label=tr("Truth"))
    return _finish(ax, fit, _title(fit), high.max())


@styled
def plot_comparison(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """The best-ranked fit of each curve and loss, with its ΔAICc. L1 fits are dashed.

    Examples
    --------
    >>> from shigen.recruitment import compare_curves
    >>> ax = plot_comparison(compare_curves([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74]))
    """
    ax, best = one_panel(ax), comparison.fits[0]
    for row in comparison.to_frame().drop_duplicates(["curve", "loss"]).index:
        fit = comparison.fits[row]
        ssb, delta = _ssb_grid(fit), 0 if fit.aicc == best.aicc else fit.aicc - best.aicc
        loss = f"{fit.loss}, AR(1)" if fit.autocorrelation == "joint" else fit.loss
        ax.plot(
            ssb,
            fit.stock_recruit(ssb),
            "-" if fit.loss == "L2" else "--",
            color=CURVE_COLORS[fit.curve],
            label=f"{curve_name(fit.curve)}, {loss} ({delta:z.1f})",
        )
    return _finish(ax, best, tr("Candidate curves (ΔAICc)"))


@styled
def plot_refits(refits: Jackknife | Bootstrap, *, ax: Axes | None = None) -> Axes:
    """The fitted curve among those of a jackknife, or the first 200 of a bootstrap.

    Examples
    --------
    >>> from shigen.recruitment import fit_curve, jackknife
    >>> ax = plot_refits(jackknife(fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74])))
    """
    ax, fit, ssb = one_panel(ax), refits.fit, _ssb_grid(refits.fit)
    if isinstance(refits, Jackknife):
        curves, label, alpha = refits.curves, tr("One year left out"), 0.7
    else:
        curves, label, alpha = refits.curves[:MOST_CURVES], tr("Bootstrap refits"), 0.3
    lines = [np.column_stack([ssb, curve(ssb)]) for curve in curves]
    ax.add_collection(LineCollection(lines, color=SKY, alpha=alpha, linewidth=0.8, label=label))
    ax.plot(ssb, fit.stock_recruit(ssb), color=RED, label=tr("Fitted curve"))
    return _finish(ax, fit, _title(fit))


def _ssb_grid(fit: RecruitmentFit) -> Floats:
    """From 0 to a little past the data, through a hockey stick's corner."""
    largest = np.nanmax([*fit.ssb, *fit.excluded["ssb"]])
    corner = [fit.b] if fit.curve == "hockey_stick" else []
    return np.union1d(np.linspace(0, 1.1 * largest, 300), corner)


def _title(fit: RecruitmentFit) -> str:
    return fit_name(fit) + (f"\n({boundary_name(fit.boundary)})" if fit.boundary else "")


def _finish(ax: Axes, fit: RecruitmentFit, title: str, reach: float = 0) -> Axes:
    """Add the points, labels and legend. The y axis goes at least as far as `reach`."""
    ax.plot(fit.ssb, fit.recruits, "o", color=BLACK, markerfacecolor="white")
    last = tr("Last year ({year})", year=fit.years[-1])
    ax.plot(fit.ssb[-1], fit.recruits[-1], "o", color=BLACK, label=last)
    left_out = fit.excluded.dropna()
    if len(left_out):
        points = left_out["ssb"], left_out["recruits"]
        ax.plot(*points, "x", color=GREY, clip_on=False, label=tr("Left out"))
    top = max(reach, *fit.recruits, *left_out["recruits"], *fit.stock_recruit(fit.ssb))
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Recruits"), title=title)
    ax.set(xlim=(0, _ssb_grid(fit)[-1]), ylim=(0, 1.08 * top))
    ax.locator_params(axis="x", nbins=6)
    ax.legend(loc="best", ncols=1 + len(ax.get_legend_handles_labels()[1]) // 6)
    return ax
