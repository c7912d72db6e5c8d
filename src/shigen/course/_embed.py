"""An explorer with no kernel: every setting computed ahead, for ``explorer.js`` to draw.

The page gets zlib-compressed JSON. Axes, layers and panels are stored once each in ``parts`` and
named by their place there. Coordinates are whole numbers from 0 to ``scale`` along an axis, each
stored as its step from the one before.
"""

import base64
import json
import zlib
from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
from matplotlib.ticker import MaxNLocator

from shigen._checks import Floats, InputError
from shigen._summary import format_value
from shigen.course._controls import Control, Slider
from shigen.course._explorer import Explorer
from shigen.course._view import Line, Panel, View, coloured, coordinates, limits, on_scale

MAX_SETTINGS = 1500
SCALE = 2000  # finer than a pixel on a full-screen slide


def embedded(view: Callable[..., View], /, **controls: Control) -> str:
    """What `explore` shows in a build, for a page that is not a notebook."""
    return embed(Explorer(view, controls))


def embed(explorer: Explorer) -> str:
    """The HTML element that carries all of an explorer's views."""
    if explorer.size > MAX_SETTINGS:
        raise InputError(
            f"The controls have {explorer.size} combinations, and a page can hold "
            f"{MAX_SETTINGS}. Give the sliders fewer values."
        )
    parts = _Parts()
    settings = product(*(range(len(stops.values)) for stops in explorer.stops))
    views = [
        {
            "panels": [_panel(panel, parts) for panel in view.panels],
            "readouts": [[label, format_value(text)] for label, text in view.readouts.items()],
        }
        for view in map(explorer.view, settings)
    ]
    controls = [
        {
            "label": control.label,
            "slider": isinstance(control, Slider),
            "texts": stops.texts,
            "start": stops.start,
        }
        for control, stops in zip(explorer.controls, explorer.stops, strict=True)
    ]
    data = {"scale": SCALE, "controls": controls, "views": views, "parts": parts.items}
    packed = zlib.compress(json.dumps(data, separators=(",", ":")).encode())
    return (
        '<div class="shigen-explorer tex2jax_ignore mathjax_ignore" '
        f'data-views="{base64.b64encode(packed).decode()}"></div>'
    )


class _Parts:
    """A list that holds each item once."""

    def __init__(self) -> None:
        self.items: list[object] = []
        self._places: dict[str, int] = {}

    def add(self, item: object) -> int:
        place = self._places.setdefault(repr(item), len(self.items))
        if place == len(self.items):
            self.items.append(item)
        return place


def _panel(panel: Panel, parts: _Parts) -> int:
    x, y = (*limits(panel, "x"), panel.xlog), (*limits(panel, "y"), panel.ylog)
    layers = []
    for layer, colour in coloured(panel):
        arrays = {
            name: parts.add(_steps(_positions(values, *(x if name == "x" else y))))
            for name, values in coordinates(layer).items()
        }
        kind = "dashed" if isinstance(layer, Line) and layer.dashed else type(layer).__name__
        look = {"kind": kind.lower(), "label": layer.label, "colour": colour}
        layers.append(parts.add(look | arrays))
    return parts.add(
        {
            "title": panel.title,
            "x": parts.add({"label": panel.xlabel, "ticks": _ticks(*x)}),
            "y": parts.add({"label": panel.ylabel, "ticks": _ticks(*y)}),
            "layers": layers,
        }
    )


def _positions(values: Floats, low: float, high: float, log: bool) -> Floats:
    start, end = on_scale([low, high], log)
    share = (on_scale(values, log) - start) / (end - start)
    return np.asarray(np.round(np.clip(share, -100, 100) * SCALE))


def _steps(positions: Floats) -> list[int | None]:
    """Each position less the latest known one. Small steps compress well; None is a gap."""
    known = ~np.isnan(positions)
    steps = np.full(positions.size, None)
    steps[known] = np.diff(positions[known], prepend=0).astype(int).tolist()
    return list(steps)


@cache
def _ticks(low: float, high: float, log: bool) -> list[tuple[int, str]]:
    values = np.asarray(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high))
    if log and high / low >= 10:
        decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
        values = np.outer(decades, [1] if high / low >= 300 else [1, 3]).ravel()
    places = _positions(values, low, high, log)
    return [
        (int(place), f"{value:,.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:g}")
        for place, value in zip(places, values, strict=True)
        if 0 <= place <= SCALE
    ]
