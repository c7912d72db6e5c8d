"""The look that all figures share."""

from collections.abc import Callable, Sequence
from functools import cache, wraps
from importlib.util import find_spec
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from shigen._checks import InputError
from shigen._language import tr

P = ParamSpec("P")
T = TypeVar("T")

# After Okabe and Ito's palette, which colour-blind readers can tell apart.
COLORS = {
    "blue": "#0072b2",
    "orange": "#e69f00",
    "green": "#009e73",
    "red": "#d55e00",
    "purple": "#cc79a7",
    "sky": "#56b4e9",
    "grey": "#777777",
    "black": "#222222",
}
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, BLACK = COLORS.values()
TARGET, LIMIT, BAN = GREEN, ORANGE, RED


def level_looks() -> list[tuple[str, str, str]]:
    """The label, colour and dashes of the target, the limit and the ban level."""
    return [(tr("Target"), TARGET, "--"), (tr("Limit"), LIMIT, "-."), (tr("Ban"), BAN, ":")]


def japanese_font_file() -> Path:
    """matplotlib-fontja's font, found without importing it, which would change users' style."""
    spec = find_spec("matplotlib_fontja")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("Figures need a font: pip install matplotlib-fontja")
    return next(Path(spec.origin).parent.rglob("*.ttf"))


@cache
def _japanese_font() -> str:
    file = japanese_font_file()
    font_manager.fontManager.addfont(file)
    return font_manager.FontProperties(fname=file).get_name()


def add_japanese_font() -> None:
    """Let every figure from now on fall back on the Japanese font."""
    mpl.rcParams["font.family"] = [*mpl.rcParams["font.family"], _japanese_font()]


def style() -> dict[Any, Any]:
    """Matplotlib settings. The Japanese font fills in the glyphs that the Latin one lacks."""
    return {
        "font.family": ["DejaVu Sans", _japanese_font()],
        "font.size": 11,
        "figure.figsize": (7.0, 3.9),
        "figure.constrained_layout.use": True,
        "axes.prop_cycle": mpl.rcsetup.cycler(color=list(COLORS.values())),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": "medium",
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-5, 7),
        "legend.frameon": False,
        "legend.fontsize": "small",
        "lines.linewidth": 2.0,
        "lines.markersize": 5.0,
    }


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Draw in Shigen's style, leaving the user's own matplotlib settings as they were."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with mpl.rc_context(style()):
            return draw(*args, **kwargs)

    return wrapper


def one_panel(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """The caller's axes, or those of a new figure of `size` inches."""
    return plt.subplots(figsize=size)[1] if ax is None else _fit_for_japanese(ax)


def _fit_for_japanese(ax: Axes) -> Axes:
    """Axes keep the fonts that they were made with, so the caller's get ours behind their own."""
    for text in ax.findobj(Text):
        if _japanese_font() not in text.get_fontfamily():
            text.set_fontfamily([*text.get_fontfamily(), _japanese_font()])
    return ax


def panels(
    axes: Sequence[Axes] | None, rows: int, columns: int, size: tuple[float, float]
) -> tuple[Figure, list[Axes]]:
    """The caller's axes and their figure, or a new grid of `size` inches, as a flat list."""
    grid = plt.subplots(rows, columns, figsize=size)[1] if axes is None else axes
    flat: list[Axes] = list(np.ravel(np.array(grid, dtype=object)))
    if len(flat) != rows * columns:
        raise InputError(
            tr("axes must hold {need} axes, but holds {got}.", need=rows * columns, got=len(flat))
        )
    figure = flat[0].get_figure(root=True)
    assert figure is not None
    return figure, flat if axes is None else [_fit_for_japanese(ax) for ax in flat]
