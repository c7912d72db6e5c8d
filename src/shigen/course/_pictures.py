"""Figures and drawings with their captions, and the map that opens a chapter."""

import json
from base64 import b64encode
from io import BytesIO

import matplotlib.pyplot as plt

from shigen import _checks
from shigen._checks import InputError
from shigen._language import current_language, tr
from shigen.course import _svg
from shigen.course._paths import ROOT
from shigen.course._pieces import PIECE_KEY, map_steps, publish

DPI = 192  # twice a screen's, so that it stays sharp on a slide


def show_figure(caption: str, alt: str) -> None:
    """Show the current Matplotlib figure, in place of ``plt.show()``.

    `caption` says what to notice, and `alt` describes the picture to a reader who cannot see it.

    Examples
    --------
    >>> lines = plt.plot([100, 80, 64])
    >>> show_figure("A cohort dwindles.", "Numbers fall by a fifth each year.")
    <Figure: A cohort dwindles. | Numbers fall by a fifth each year.>
    """
    if (count := len(plt.get_fignums())) != 1:
        raise InputError(f"show_figure needs one open figure, but there are {count}.")
    figure, png = plt.gcf(), BytesIO()
    figure.savefig(png, format="png", dpi=DPI, bbox_inches="tight")
    plt.close(figure)
    width = round(figure.get_figwidth() * DPI / 2)
    piece = {"kind": "figure", "caption": caption, "alt": alt, "width": width}
    publish(piece, f"<Figure: {caption} | {alt}>", b64encode(png.getvalue()).decode())


def case_figure(case: str, name: str, caption: str) -> None:
    """Show a case study's stored figure: that of its cell with the tag ``figure-NAME``.

    Examples
    --------
    >>> case_figure("sardine", "history", "The sardine collapsed.")
    <Figure case-sardine history: The sardine collapsed.>
    """
    folder = ROOT / "book" / current_language()
    cases = [path.stem.removeprefix("case-") for path in sorted(folder.glob("case-*.ipynb"))]
    page = f"case-{_checks.one_of('case', case, cases)}"
    figures = {
        tag.removeprefix("figure-"): cell["outputs"][-1]
        for cell in json.loads((folder / f"{page}.ipynb").read_bytes())["cells"]
        for tag in cell["metadata"].get("tags", ())
        if tag.startswith("figure-")
    }
    output = figures[_checks.one_of("name", name, figures)]
    linked = tr("{caption} From [the case study]({page}.ipynb).", caption=caption, page=page)
    piece = output["metadata"][PIECE_KEY] | {"caption": linked}
    publish(piece, f"<Figure {page} {name}: {caption}>", output["data"]["image/png"].strip())


def drawing(name: str, caption: str) -> None:
    """Show one of the book's drawings in the current language. Its file holds its alt text.

    Examples
    --------
    >>> drawing("two-fates", "A fish can die in two ways.")
    <Figure two-fates: A fish can die in two ways.>
    """
    _svg.render(name, current_language())  # a faulty file should fail in its own cell
    publish({"kind": "drawing", "name": name, "caption": caption}, f"<Figure {name}: {caption}>")


def you_are_here(*steps: str) -> None:
    """Show the way from data to a catch limit, with this chapter's `steps` marked.

    The steps are "data", "assessment", "reference_points", "rule", "abc" and "tac".

    Examples
    --------
    >>> you_are_here("rule", "abc")
    Data → Assessment → Reference points → [Harvest rule] → [ABC] → TAC
    """
    labels = map_steps()
    for step in steps:
        _checks.one_of("steps", step, labels)
    text = " → ".join(f"[{label}]" if step in steps else label for step, label in labels.items())
    publish({"kind": "map", "steps": list(steps)}, text)
