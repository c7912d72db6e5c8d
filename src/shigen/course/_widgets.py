"""An explorer under a kernel: ipywidgets for the controls, matplotlib for the picture."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import ipywidgets
import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shigen._summary import Summary
from shigen.course._controls import Slider
from shigen.course._explorer import Explorer
from shigen.course._view import Band, Line, Panel, Points, View, coloured, coordinates, limits
from shigen.plots._internal import COLORS, styled


def widget(explorer: Explorer) -> Any:
    """The controls, then the picture and the read-outs, which follow them."""
    controls = [
        (ipywidgets.SelectionSlider if isinstance(control, Slider) else ipywidgets.Dropdown)(
            options=stops.texts,
            index=stops.start,
            description=control.label,
            style={"description_width": "initial"},
            layout={"width": "100%", "max_width": "36em"},
        )
        for control, stops in zip(explorer.controls, explorer.stops, strict=True)
    ]
    picture = ipywidgets.Image(format="png", layout={"width": "100%", "max_width": "56em"})
    readouts = ipywidgets.HTML()

    def update(_change: object = None) -> None:
        view = explorer.view([control.index for control in controls])
        picture.value = _picture(view)
        readouts.value = Summary(rows=list(view.readouts.items()))._repr_html_()

    for control in controls:
        control.observe(update, names="index")
    update()
    return ipywidgets.VBox([*controls, picture, readouts])


@styled
def _picture(view: View) -> bytes:
    png = BytesIO()
    figure_of(view.panels).savefig(png, format="png", dpi=110)
    return png.getvalue()


def figure_of(panels: Sequence[Panel]) -> Figure:
    """An explorer's panels, side by side or two by two."""
    rows, columns = (2, 2) if len(panels) == 4 else (1, len(panels))
    with mpl.rc_context({"text.parse_math": False, "axes.formatter.use_mathtext": False}):
        figure = Figure(figsize=(5 + 2 * columns, 3.6 * rows))
        for i, panel in enumerate(panels, start=1):
            _draw(panel, figure.add_subplot(rows, columns, i))
    return figure


def _draw(panel: Panel, ax: Axes) -> None:
    ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel, title=panel.title)
    for axis, set_scale, log in (
        (ax.xaxis, ax.set_xscale, panel.xlog),
        (ax.yaxis, ax.set_yscale, panel.ylog),
    ):
        if log:
            set_scale("log", nonpositive="mask")
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(mpl.ticker.LogFormatter(labelOnlyBase=False))
    ax.set(xlim=limits(panel, "x"), ylim=limits(panel, "y"))
    for layer, colour in coloured(panel):
        values = coordinates(layer).values()
        look: dict[str, Any] = {"color": COLORS[colour], "label": layer.label}
        if isinstance(layer, Line):
            ax.plot(*values, "--" if layer.dashed else "-", **look)
        elif isinstance(layer, Points):
            ax.plot(*values, "o", **look)
        elif isinstance(layer, Band):
            x, low, high = values
            ax.fill_between(x, low, high, alpha=0.25, linewidth=0, **look)
        elif layer.x is not None:
            ax.axvline(layer.x, linestyle=":", linewidth=1.5, **look)
        elif layer.y is not None:
            ax.axhline(layer.y, linestyle="-.", linewidth=1, **look)
    if any(layer.label for layer in panel.layers):
        ax.legend()
