"""What an explorer shows at one setting of its controls: plain data, for either renderer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import cycle
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen.plots._internal import COLORS

Direction: TypeAlias = Literal["x", "y"]
MAX_PANELS = 4


@dataclass(frozen=True, eq=False)
class Line:
    """A curve through `x` and `y`. NaN leaves a gap.

    Examples
    --------
    >>> Line([0, 1], [1, 0.8], "Survivors", dashed=True).label
    'Survivors'
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str | None = None
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    """Dots at `x` and `y`.

    Examples
    --------
    >>> Points([0.3], [42], "Now", color="red").color
    'red'
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str | None = None


@dataclass(frozen=True, eq=False)
class Band:
    """The shaded area between `low` and `high`.

    Examples
    --------
    >>> Band([0, 1], [1, 2], [3, 5], "80% interval").label
    '80% interval'
    """

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Marker:
    """A vertical line at `x` or a horizontal one at `y`, with its label beside it.

    Examples
    --------
    >>> Marker(y=30, label="30%SPR").y
    30
    """

    x: float | None = None
    y: float | None = None
    label: str = ""
    color: str | None = None

    def __post_init__(self) -> None:
        if (self.x is None) == (self.y is None):
            raise InputError("A Marker takes either x or y. Give exactly one of them.")


Layer: TypeAlias = Line | Points | Band | Marker


@dataclass(frozen=True, eq=False)
class Panel:
    """One pair of axes. Without `xlim` or `ylim`, an axis fits the layers at each setting.

    Examples
    --------
    >>> Panel("Age", "Survivors", [Line([0, 1], [1, 0.8])], ylim=(0, 1)).ylim
    (0, 1)
    """

    xlabel: str
    ylabel: str
    layers: Sequence[Layer]
    _: KW_ONLY
    title: str = ""
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    xlog: bool = False
    ylog: bool = False


@dataclass(frozen=True, eq=False)
class View:
    """One to four panels, and read-outs as a mapping from label to text.

    Examples
    --------
    >>> View([Panel("Age", "Survivors", [Line([0, 1], [1, 0.8])])], {"SPR": "3.2 kg"}).readouts
    {'SPR': '3.2 kg'}
    """

    panels: Sequence[Panel]
    readouts: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _checks.integer("the number of panels", len(self.panels), at_least=1, at_most=MAX_PANELS)


def coordinates(layer: Layer) -> dict[str, Floats]:
    """A layer's arrays by name. Those not named ``x`` are measured along the y axis."""
    arrays = {
        name: np.atleast_1d(np.asarray(values, dtype=float))
        for name in ("x", "y", "low", "high")
        if (values := getattr(layer, name, None)) is not None
    }
    if any(values.ndim != 1 for values in arrays.values()):
        raise InputError(f"The coordinates of a {type(layer).__name__} must be flat lists.")
    _checks.same_length(**arrays)
    return arrays


def coloured(panel: Panel) -> Iterator[tuple[Layer, str]]:
    """Each layer with its colour: its own, grey for a marker, or else the next one unused."""
    taken = {layer.color for layer in panel.layers}
    spare = cycle([name for name in COLORS if name not in taken] or COLORS)
    for layer in panel.layers:
        colour = layer.color or ("grey" if isinstance(layer, Marker) else next(spare))
        yield layer, _checks.one_of("color", colour, COLORS)


def on_scale(values: ArrayLike, log: bool) -> Floats:
    """Values as an axis spaces them, with NaN for those that it cannot show."""
    with np.errstate(divide="ignore", invalid="ignore"):
        spaced = np.log10(values) if log else np.asarray(values, dtype=float)
    return np.where(np.isfinite(spaced), spaced, np.nan)


def limits(panel: Panel, direction: Direction) -> tuple[float, float]:
    """The ends of an axis: as given, or else just beyond the layers."""
    given, log = (panel.xlim, panel.xlog) if direction == "x" else (panel.ylim, panel.ylog)
    if given is not None:
        low, high = on_scale(given, log)
        if not low < high:
            raise InputError(f"{direction}lim must rise, and be above 0 on a log axis: {given}.")
        return float(given[0]), float(given[1])
    spaced = [
        on_scale(values, log)
        for layer in panel.layers
        for name, values in coordinates(layer).items()
        if (name == "x") == (direction == "x")
    ]
    shown = np.concatenate([[], *spaced])
    shown = shown[~np.isnan(shown)]
    low, high = (shown.min(), shown.max()) if shown.size else (0.0, 1.0)
    margin = 0.04 * (high - low) or 0.5 * abs(high) or 0.5
    low, high = (0.0 if low == 0 and not log else low - margin), high + margin
    return (float(10**low), float(10**high)) if log else (float(low), float(high))
