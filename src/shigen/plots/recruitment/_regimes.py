"""Fits with regimes, and the scan for the year of a shift."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from shigen._checks import instance_of
from shigen._language import tr
from shigen.plots._style import BLACK, BLUE, COLORS, GREY, ORANGE, RED, one_panel, styled
from shigen.recruitment import RegimeFit, ShiftScan
from shigen.recruitment._internal import regime_method_name


@styled
def plot_regimes(fit: RegimeFit, *, coverage: float = 0.8, ax: Axes | None = None) -> Axes:
    """Each regime's points, curve and prediction band. Beyond its own SSB, a curve is dotted.

    Examples
    --------
    >>> from shigen.recruitment import fit_regimes
    >>> ssb, recruits = [10, 30, 50, 70] * 2, [41, 118, 165, 155, 11, 29, 42, 38]
    >>> ax = plot_regimes(fit_regimes(ssb, recruits, lag=0, start_years=5))
    """
    points, years = instance_of("fit", fit, RegimeFit).to_frame(), fit.estimates()["years"]
    ax, left_out = one_panel(ax), fit.excluded.dropna()
    right = 1.05 * max([*fit.ssb, *left_out["ssb"]])
    tops = []
    looks = zip(cycle(COLORS.values()), cycle("os^Dv"))
    for (key, curve), (color, marker) in zip(fit.regimes.curves.items(), looks, strict=False):
        own = points[points["regime"] == key]
        corner = [curve.b] if curve.curve == "hockey_stick" else []
        ssb = np.union1d(np.linspace(0, right, 300), [*own["ssb"], *corner])
        seen = ssb[(own["ssb"].min() <= ssb) & (ssb <= own["ssb"].max())]
        band = curve.prediction_band(seen, coverage=coverage)
        tops.append(band[1].max())
        ax.fill_between(seen, *band, color=color, alpha=0.15, linewidth=0)
        ax.plot(ssb, curve(ssb), ":", color=color, linewidth=1.2)
        ax.plot(seen, curve(seen), color=color)
        label = tr("Regime {key}: recruits of {years}", key=key, years=years[key])
        ax.plot(own["ssb"], own["recruits"], marker, color=color, mec="white", ms=6, label=label)
    if len(left_out):
        ax.plot(left_out["ssb"], left_out["recruits"], "x", color=GREY, label=tr("Left out"))
    top = 1.2 * max([*fit.recruits, *left_out["recruits"], *tops])
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Recruits"), xlim=(0, right), ylim=(0, top))
    ax.set_title(regime_method_name(fit.curve, fit.loss, fit.differing))
    ax.locator_params(axis="x", nbins=6)
    label = tr("{percent:g}% prediction band", percent=100 * coverage)
    ax.fill_between([], [], color=GREY, alpha=0.25, linewidth=0, label=label)
    legend = ax.legend(loc="upper left")
    for text in legend.get_texts():
        text.set_parse_math(False)  # a regime's name is the user's own text
    return ax


@styled
def plot_shift_scan(scan: ShiftScan, *, ax: Axes | None = None) -> Axes:
    """The gain in AICc of a shift in each year, and the gain that a scan can find by chance.

    Examples
    --------
    >>> from shigen.recruitment import scan_shift
    >>> ssb, recruits = [10, 30, 50, 70] * 3, [41, 118, 165, 155, 38, 125, 42, 38, 9, 33, 37, 44]
    >>> ax = plot_shift_scan(scan_shift(ssb, recruits, lag=0))
    """
    best, ax = instance_of("scan", scan, ShiftScan).best, one_panel(ax)
    year = best.regimes.start_years[0]
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(scan.start_years, scan.gains, "o-", color=BLUE, markersize=3, linewidth=1.4)
    ax.plot(year, scan.gain, "o", color=BLACK, label=tr("Best year ({year})", year=year))
    label = tr("Gain that chance exceeds 1 time in 20")
    ax.axhline(scan.chance_gain, color=RED, linestyle="--", linewidth=1.4, label=label)
    label = tr("The same, with ρ = {rho:.2f}", rho=scan.rho)
    ax.axhline(scan.autocorrelated_chance_gain, color=ORANGE, linestyle=":", label=label)
    ax.set(xlabel=tr("First year of recruitment in the second regime"), ylabel=tr("Gain in AICc"))
    ax.set_title(regime_method_name(best.curve, best.loss, best.differing))
    ax.locator_params(axis="x", integer=True, nbins=8)
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.3 * (high - low))  # room for the legend
    ax.legend(loc="upper right")
    return ax
