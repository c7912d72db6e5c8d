"""The target, limit and ban lines, and the legend, which most of these figures share."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from shigen.plots._style import level_looks, one_panel
from shigen.type1 import HarvestRule, MsyPoints


def levels_of(source: HarvestRule | MsyPoints) -> list[float | None]:
    """The target, limit and ban level; None for one that does not exist."""
    if isinstance(source, HarvestRule):
        return [source.ssb_target, source.ssb_limit, source.ssb_ban]
    return [point.ssb if point else None for point in (source.target, source.limit, source.ban)]


def mark_levels(
    ax: Axes, levels: Sequence[float | None], *, unit: float = 1.0, across: bool = False
) -> None:
    """Upright lines at the levels, in multiples of `unit`, or lines `across` the axes."""
    for level, (label, color, dashes) in zip(levels, level_looks(), strict=True):
        if level is not None:
            line = ax.axhline if across else ax.axvline
            line(level / unit, label=label, color=color, linestyle=dashes, linewidth=1.6)


def wide_panel(ax: Axes | None) -> Axes:
    """The caller's axes, or those of a new figure with room for a legend beside them."""
    return one_panel(ax, (8.4, 3.9))


def legend_beside(ax: Axes) -> None:
    """A legend to the right of the axes, where it hides nothing. Names are never read as maths."""
    columns = 1 + len(ax.get_legend_handles_labels()[1]) // 16
    for text in ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), ncols=columns).get_texts():
        text.set_parse_math(False)
