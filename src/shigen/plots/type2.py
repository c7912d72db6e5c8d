"""Figures of the type-2 rules."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shigen._checks import Floats, InputError, instance_of, number
from shigen._language import tr
from shigen.plots._style import (
    BAN,
    BLACK,
    BLUE,
    GREY,
    LIMIT,
    PURPLE,
    SKY,
    TARGET,
    level_looks,
    one_panel,
    panels,
    styled,
)
from shigen.type2 import PRESETS, Advice, OlderAdvice, Rule
from shigen.type2._internal import LEVELS, as_rule, latest_year, level_name, rule_in_words

__all__ = [
    "plot_advice",
    "plot_catch",
    "plot_index",
    "plot_older_advice",
    "plot_rule",
    "plot_rules",
]

_LEVEL_GRID = np.linspace(0, 1, 401)
_DASHES = ("-", "--", "-.", ":")


@styled
def plot_advice(advice: Advice, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Three panels: the index with its levels, the rule, and the catch with the ABC.

    Examples
    --------
    >>> from shigen.type2 import abc
    >>> figure = plot_advice(abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4]))
    >>> [ax.get_ylabel() for ax in figure.axes]
    ['CPUE', 'Multiplier α', 'Catch']
    """
    instance_of("advice", advice, Advice)
    figure, (left, middle, right) = panels(axes, 1, 3, (10.5, 4.0))
    plot_index(advice, ax=left)
    plot_rule(advice, ax=middle)
    plot_catch(advice, ax=right)
    return figure


@styled
def plot_index(advice: Advice, *, ax: Axes | None = None) -> Axes:
    """CPUE by year, with the CPUE at the target, limit and ban levels.

    Examples
    --------
    >>> from shigen.type2 import abc
    >>> plot_index(abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4])).get_ylabel()
    'CPUE'
    """
    instance_of("advice", advice, Advice)
    ax = one_panel(ax)
    for label, level, color, dashes in _thresholds(advice.rule):
        if (cpue := float(advice.cpue_at(level))) >= 0:  # a normal quantile can be negative
            ax.axhline(cpue, color=color, linestyle=dashes, linewidth=1.5, label=label)
    if advice.rule.reference_until is not None:
        span = advice.years[0], advice.rule.reference_until
        ax.axvspan(*span, color=GREY, alpha=0.12, linewidth=0, label=tr("Reference period"))
    _history(ax, advice, advice.cpue)
    year = latest_year(advice.years, advice.cpue)
    ax.plot(year, advice.current_cpue, "o", color=BLUE, markersize=9, label=tr("Current"))
    return _finish_by_year(ax, tr("CPUE"))


@styled
def plot_rule(advice: Advice, *, ax: Axes | None = None) -> Axes:
    """The multiplier α against the stock level, with the stock's own point.

    Examples
    --------
    >>> from shigen.type2 import abc
    >>> plot_rule(abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4])).get_xlabel()
    'Stock level D'
    """
    instance_of("advice", advice, Advice)
    ax = one_panel(ax)
    for label, level, color, dashes in _thresholds(advice.rule):
        ax.axvline(level, color=color, linestyle=dashes, linewidth=1.5, label=label)
    ax.plot(_LEVEL_GRID, advice.alpha_at(_LEVEL_GRID), color=BLACK)
    point = advice.level, advice.alpha
    ax.plot(*point, "o", color=BLUE, markersize=9, clip_on=False, label=tr("Current"))
    _legend_above(ax)
    return _finish_by_level(ax)


@styled
def plot_catch(advice: Advice, *, ax: Axes | None = None) -> Axes:
    """Catch by year, with the recent mean and the ABC.

    Examples
    --------
    >>> from shigen.type2 import abc
    >>> plot_catch(abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4])).get_ylabel()
    'Catch'
    """
    instance_of("advice", advice, Advice)
    ax = one_panel(ax)
    _history(ax, advice, advice.catch)
    recent = advice.years[-advice.rule.catch_years :]
    span = [recent[0] - 0.4, recent[-1] + 0.4]
    ax.plot(span, [advice.mean_catch] * 2, color=SKY, linewidth=3, label=tr("Mean catch"))
    _mark_abc(ax, advice.abc_year, advice.abc, tr("ABC for {year}", year=advice.abc_year))
    return _finish_by_year(ax, tr("Catch"))


@styled
def plot_rules(
    rules: Mapping[str, Rule | str] | Sequence[str] = PRESETS,
    *,
    aav: float,
    ax: Axes | None = None,
) -> Axes:
    """Compare the multipliers of several rules at one AAV, before any cap. Dots mark the targets.

    `rules` maps labels to rules, or lists the names of presets. The default is every preset.

    Examples
    --------
    >>> ax = plot_rules({"FRA": "basic", "Mine": Rule(beta=0.9)}, aav=0.2)
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['FRA', 'Mine']
    """
    aav = number("aav", aav)
    if not isinstance(rules, Mapping):
        names = (
            list(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules]
        )
        rules = {name: name for name in names if isinstance(name, str)}
        if len(rules) != len(set(names)):
            raise InputError(tr("Give each Rule a label, in a dict from labels to rules."))
    chosen = [as_rule(rule) for rule in rules.values()]
    curves = [rule.alpha(_LEVEL_GRID, aav) for rule in chosen]
    ax = one_panel(ax)
    lines = []
    for count, (rule, curve) in enumerate(zip(chosen, curves, strict=True)):
        lines += ax.plot(_LEVEL_GRID, curve, linestyle=_DASHES[count % len(_DASHES)])
        ax.plot(rule.target, rule.beta, "o", color=lines[-1].get_color())
    legend = ax.legend(lines, list(map(rule_in_words, rules, chosen)), loc="lower right")
    for text in legend.get_texts():
        text.set_parse_math(False)
    return _finish_by_level(ax)


@styled
def plot_older_advice(advice: OlderAdvice, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Two panels: the series that the rule follows, with levels and trend; the catch and the ABCs.

    Examples
    --------
    >>> from shigen.type2 import older_abc
    >>> figure = plot_older_advice(older_abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4]))
    >>> [ax.get_ylabel() for ax in figure.axes]
    ['CPUE', 'Catch']
    """
    instance_of("advice", advice, OlderAdvice)
    figure, (left, right) = panels(axes, 1, 2, (9.0, 4.0))
    follows_cpue = advice.rule.name == "2-1"
    index = advice.cpue if follows_cpue else advice.catch
    _history(left, advice, index)
    window = slice(-advice.rule.trend_years, None)
    recent = advice.years[window][~np.isnan(index[window])]
    trend = advice.recent_mean + advice.slope * (recent - recent.mean())
    left.plot(recent, trend, color=BLUE, linewidth=3, label=tr("Trend"))
    if advice.boundaries is not None:
        top = 1.05 * max(np.nanmax(index), 1.1 * advice.boundaries[1])
        edges = (0, *advice.boundaries, top)
        for rank, color in enumerate((BAN, LIMIT, TARGET)):
            label = level_name(LEVELS[rank]).capitalize()
            left.axhspan(*edges[rank : rank + 2], color=color, alpha=0.15, lw=0, label=label)
        left.margins(y=0)
    _finish_by_year(left, tr("CPUE") if follows_cpue else tr("Catch"), columns=4)

    _history(right, advice, advice.catch)
    year = advice.abc_year
    _mark_abc(right, year, advice.abc_limit, tr("ABClimit for {year}", year=year))
    _mark_abc(right, year, advice.abc_target, tr("ABCtarget for {year}", year=year), fill="white")
    _finish_by_year(right, tr("Catch"))
    return figure


def _thresholds(rule: Rule) -> list[tuple[str, float, str, str]]:
    """Label, level, colour and dashes of each level that the rule has."""
    lines = zip((rule.target, rule.limit, rule.ban), level_looks(), strict=True)
    return [(label, level, color, dashes) for level, (label, color, dashes) in lines if level > 0]


def _history(ax: Axes, advice: Advice | OlderAdvice, values: Floats) -> None:
    ax.plot(advice.years, values, "o-", color=BLACK, linewidth=1.2, markersize=3.5)


def _mark_abc(ax: Axes, year: int, value: float, label: str, fill: str = PURPLE) -> None:
    ax.plot(year, value, "D", color=PURPLE, mfc=fill, markersize=8, clip_on=False, label=label)


def _legend_above(ax: Axes, columns: int = 3) -> None:
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        borderaxespad=0,
        columnspacing=0.9,
        handlelength=1.6,
        handletextpad=0.4,
    )


def _finish_by_year(ax: Axes, ylabel: str, columns: int = 3) -> Axes:
    ax.update_datalim([(ax.dataLim.x0, 0)])
    ax.autoscale_view()
    ax.set(xlabel=tr("Year"), ylabel=ylabel, ylim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    _legend_above(ax, columns)
    return ax


def _finish_by_level(ax: Axes) -> Axes:
    ax.axhline(1, color=GREY, linewidth=0.8, zorder=0)
    ax.set(xlabel=tr("Stock level D"), ylabel=tr("Multiplier α"), xlim=(0, 1), ylim=(0, None))
    return ax
