"""Figures of the older rules 1-1, 1-2 and 1-3."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError, instance_of
from shigen._language import tr
from shigen._result import Absent
from shigen.older_rules import Advice, Blimit, StockState
from shigen.older_rules._internal import measure_name, share_of_reference, trend_name
from shigen.plots._style import BAN, BLACK, BLUE, GREY, LIMIT, TARGET, one_panel, styled
from shigen.type1 import HarvestRule
from shigen.type2._internal import LEVELS, level_name

__all__ = ["plot_b_limit", "plot_level_and_trend", "plot_older_rule"]


@styled
def plot_b_limit(
    limit: Blimit | Absent, ssb: ArrayLike, recruits: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """Recruits against spawning biomass, with the two lines that cross at Blimit.

    Examples
    --------
    >>> from shigen.older_rules import b_limit_sb
    >>> ssb, recruits = [100, 200, 400], [300, 400, 400]
    >>> plot_b_limit(b_limit_sb(ssb, recruits), ssb, recruits).get_title()
    'Blimit by Sb'
    """
    if isinstance(limit, Absent):
        raise InputError(tr("There is no Blimit to draw: {reason}.", reason=limit.reason))
    instance_of("limit", limit, Blimit)
    ssb = _checks.vector("ssb", ssb, at_least=0)
    recruits = _checks.vector("recruits", recruits, at_least=0)
    _checks.same_length(ssb=ssb, recruits=recruits)
    ax = one_panel(ax)
    ax.plot(ssb, recruits, "o", color=BLUE, markersize=4)
    grid = np.linspace(0, 1.05 * max(ssb.max(), limit.ssb), 300)
    if limit.stock_recruit is None:
        ax.plot(grid, limit.recruits_per_spawner * grid, color=BLACK, label="RPShigh")
        height = "Rhigh"
    else:
        ax.plot(grid, limit.stock_recruit(grid), color=BLACK, label=tr("Stock-recruit curve"))
        height = tr("Half of its maximum")
    ax.axhline(limit.recruits, color=GREY, linestyle="--", linewidth=1.4, label=height)
    ax.vlines(limit.ssb, 0, limit.recruits, color=LIMIT, linestyle="-.", label="Blimit")
    ax.plot(limit.ssb, limit.recruits, "D", color=LIMIT, markersize=7)
    ax.set(xlabel=tr("Spawning biomass"), ylabel=tr("Recruits"))
    ax.set(xlim=(0, grid[-1]), ylim=(0, 1.1 * max(recruits.max(), limit.recruits)))
    ax.set_title(tr("Blimit by {method}", method=limit.method))
    ax.xaxis.set_major_locator(MaxNLocator(5))
    ax.legend(loc="lower right")
    return ax


@styled
def plot_older_rule(
    advice: Advice, *, against: HarvestRule | None = None, ax: Axes | None = None
) -> Axes:
    """Flimit and Ftarget against the stock's size under rule 1-1 or 1-2, with a dot for today.

    Frec by a deadline is known for today's stock alone, so no line is drawn for it. `against`
    adds the current rule to a figure of rule 1-1.

    Examples
    --------
    >>> from shigen.older_rules import rule_1_2
    >>> plot_older_rule(rule_1_2(biomass=400, b_msy=1000, f_msy=0.25)).get_xlabel()
    'Biomass'
    """
    instance_of("advice", advice, Advice)
    if against is not None:
        instance_of("against", against, HarvestRule)
    today, limit, ban = advice.biomass, advice.b_limit, advice.b_ban
    if today is None or limit is None or ban is None:
        raise InputError(tr("Rule 1-3 has no Blimit. Draw it with plot_level_and_trend."))
    if against is not None and advice.judged_by != "ssb":
        raise InputError(tr("against needs advice from rule 1-1 that is judged by SSB."))
    ax = one_panel(ax)
    end = max(1.6 * limit, 1.2 * today, 1.2 * against.ssb_target if against else 0)
    almost = 1 - 1e-9
    corners = np.array([0, almost * ban, ban, almost * limit, limit, end])
    f = advice.f_reference * np.array([share_of_reference(b, limit, ban) for b in corners])
    if advice.recovery is not None:
        f[(corners >= ban) & (corners < limit)] = np.nan
    lines = [("Flimit", 1, advice.f_limit, "-"), ("Ftarget", advice.alpha, advice.f_target, "--")]
    for name, share, f_today, dashes in lines:
        ax.plot(corners, share * f, dashes, color=BLUE, label=name, clip_on=False)
        ax.plot(today, f_today, "o", color=BLUE, markersize=8, clip_on=False)
    if against is not None:
        bends = [0, against.ssb_ban, np.nextafter(against.ssb_ban, np.inf), against.ssb_limit]
        ssb = np.sort([*bends, max(end, against.ssb_limit)])
        ax.plot(ssb, against.multiplier(ssb), color=BLACK, label=tr("Current rule"))
        ax.axvline(against.ssb_target, color=TARGET, linestyle="--", linewidth=1.4, label="SBmsy")
    ax.axvline(limit, color=LIMIT, linestyle="-.", linewidth=1.4, label="Blimit")
    if ban:
        ax.axvline(ban, color=BAN, linestyle=":", linewidth=2, label="Bban")
    unit = tr("F as a harvest rate") if advice.rule == "1-2" else tr("Multiplier on current F")
    ax.set(xlabel=measure_name(advice.judged_by), ylabel=unit, xlim=(0, end), ylim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(6))
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
    return ax


@styled
def plot_level_and_trend(state: StockState, *, ax: Axes | None = None) -> Axes:
    """Biomass by year over the bands of the three levels, with the recent trend.

    Examples
    --------
    >>> from shigen.older_rules import level_and_trend
    >>> state = level_and_trend(range(2018, 2024), [10, 40, 35, 30, 25, 20])
    >>> plot_level_and_trend(state).get_title()
    'Level: middle. Trend: decreasing.'
    """
    instance_of("state", state, StockState)
    ax = one_panel(ax)
    edges = [0, *state.boundaries, 1.1 * state.biomass.max()]
    for i, color in enumerate((BAN, LIMIT, TARGET)):
        ax.axhspan(edges[i], edges[i + 1], color=color, alpha=0.12, linewidth=0)
        middle = (edges[i] + edges[i + 1]) / 2
        ax.text(
            1.01, middle, level_name(LEVELS[i]), transform=ax.get_yaxis_transform(), va="center"
        )
    ax.plot(state.years, state.biomass, "o-", color=BLUE, markersize=4)
    ax.plot(state.years, state.to_frame()["trend"], color=BLACK, linewidth=2.5)
    names = {"level": level_name(state.level), "trend": trend_name(state.trend)}
    ax.set_title(tr("Level: {level}. Trend: {trend}.", **names))
    ax.set(xlabel=tr("Year"), ylabel=tr("Biomass"), ylim=(0, edges[-1]))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    return ax
