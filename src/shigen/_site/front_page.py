"""The front page's figure and slider. Neither needs a kernel, so the page is written at once."""

import re

import numpy as np

from shigen._language import tr
from shigen._site import source
from shigen.course import Line, Marker, Panel, Slider, View
from shigen.course._internal import embedded, render
from shigen.production import ProductionModel

STOCK, YEARS = ProductionModel(r=0.4, k=1000), 50


def with_figure(text: str, language: str) -> str:
    """The page with the sardine's stored history in place of ``<!-- sardine -->``."""
    case = source.read(source.ROOT / "book" / language / "case-sardine.ipynb")
    figures = (
        render(piece, output.data["image/png"].strip())
        for cell in case.cells
        if source.tagged(cell, "figure-history")
        for output in cell.outputs
        if (piece := source.piece_of(output))
    )
    return text.replace("<!-- sardine -->", "".join(figures))


def with_slider(text: str) -> str:
    """The page with the explorer in place of the paragraph that stands in for it in JupyterLab."""
    quota = Slider(tr("Catch limit (thousand t a year)"), range(0, 201, 10), start=50)
    return re.sub(r'<p id="slider">.*</p>', embedded(_fished, quota=quota), text)


def _fished(quota: float) -> View:
    """A stock from which the same catch is taken every year, for as long as it lasts."""
    biomass = STOCK.project(np.full(YEARS, quota))
    line, top = Line(np.arange(YEARS + 1), biomass), Marker(y=STOCK.k, label=tr("With no fishing"))
    panel = Panel(tr("Years of fishing"), tr("Stock (thousand t)"), [line, top], ylim=(0, 1100))
    if biomass[-1] > 0:
        fate = tr("{share:.0%} of it is left", share=biomass[-1] / STOCK.k)
    else:
        fate = tr("Gone in {years} years", years=np.count_nonzero(biomass))
    landed = np.minimum(quota, biomass[:-1]).sum()
    return View([panel], {tr("The stock"): fate, tr("Total catch (thousand t)"): f"{landed:,.0f}"})
