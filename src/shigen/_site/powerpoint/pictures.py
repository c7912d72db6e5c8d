"""Equations, drawings and explorers as PNG pictures, made without a browser."""

import json
import re
import zlib
from base64 import b64decode
from dataclasses import dataclass
from io import BytesIO
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
import resvg_py
from matplotlib.colors import to_hex, to_rgb
from PIL import Image
from ziamath.zmath import Latex

from shigen._language import current_language
from shigen.course import Band, Line, Marker, Panel, Points
from shigen.course._internal import STATIC, Layer, drawing_svg, figure_of
from shigen.plots._internal import COLORS, japanese_font_file, styled

EQUATION_SIZE = 28  # points
_ZOOM = 4
_SVG = "{http://www.w3.org/2000/svg}"
_FONTS = "Arial, 'Liberation Sans', Helvetica, IPAexGothic"
# The mathematical font has no Japanese. These circled letters, all of one width, hold its places.
_STAND_INS = [*map(chr, range(0x24B6, 0x24EA)), *map(chr, range(0x2460, 0x2469))]
_STAND_IN_WIDTH = 10.26  # in a glyph's own units
# A drawing's classes, from pieces.css. resvg cannot read its variables, so `_paint` gives colours.
_RULE = re.compile(r"\.shigen-drawing \.(\w+) \{ ([\w-]+): ([\w. ]+) \}")
_CSS = (STATIC / "pieces.css").read_text("utf-8")
_CLASSES = {name: {what: value} for name, what, value in _RULE.findall(_CSS)}
_CLASSES["paper"] = {"fill": "white"}


@dataclass(frozen=True)
class Picture:
    """A picture file and its size in points. An equation keeps its size; others fill the room."""

    content: bytes
    alt: str
    width: float
    height: float
    stretches: bool = True


def image(content: bytes, alt: str, *, vector: bool = False) -> Picture:
    """A figure or a lecturer's own picture, in a format that PowerPoint takes."""
    if vector:
        content = _png(content.decode("utf-8"), width=1920)
    with Image.open(BytesIO(content)) as picture:
        if picture.format not in ("PNG", "JPEG", "GIF"):
            picture.save(file := BytesIO(), "png")
            content = file.getvalue()
        return Picture(content, alt, *picture.size)


def equation(tex: str) -> Picture:
    """A displayed equation. Its alt text is its TeX."""
    japanese = dict(
        zip(dict.fromkeys(re.findall("[\u3000-\uffef]", tex)), _STAND_INS, strict=False)
    )
    plain = tex.translate(str.maketrans(japanese)).replace(r"\dfrac", r"\frac")
    maths = Latex(plain, size=EQUATION_SIZE, color=COLORS["black"], margin=4)
    root = ElementTree.fromstring(maths.svg())
    letters = {maths.font.glyph(stand_in).id: letter for letter, stand_in in japanese.items()}
    for symbol in root.iter(f"{_SVG}symbol"):
        if letter := letters.get(symbol.attrib["id"]):
            look = {"font-family": "IPAexGothic", "font-size": str(_STAND_IN_WIDTH)}
            symbol[:] = [Element(f"{_SVG}text", look)]
            symbol[0].text = letter
            symbol.set("overflow", "visible")
    size = float(root.attrib["width"]), float(root.attrib["height"])
    png = _png(ElementTree.tostring(root, encoding="unicode"), width=round(_ZOOM * size[0]))
    return Picture(png, " ".join(tex.split()), *size, stretches=False)


def drawing(name: str, alt: str) -> Picture:
    """One of the book's drawings, in the light theme."""
    root = ElementTree.fromstring(drawing_svg(name, current_language()))
    root.attrib |= {"xmlns": _SVG[1:-1], "fill": "none", "stroke-width": "2", "font-size": "18"}
    root.attrib |= {"stroke-linecap": "round", "stroke-linejoin": "round"}
    root.attrib |= {"text-anchor": "middle", "font-family": _FONTS}
    shapes = {part.get("id"): part for part in root.iter() if part.get("id")}
    _paint(root, COLORS["black"], shapes)
    return image(ElementTree.tostring(root), alt, vector=True)


def _paint(element: Element, colour: str, shapes: dict[str | None, Element]) -> None:
    """Turn classes into attributes. A reused shape is copied in, so that it takes its colour."""
    if element.tag == "use":
        move = f"translate({element.attrib.pop('x', 0)} {element.attrib.pop('y', 0)})"
        shape = shapes[element.attrib.pop("href")[1:]]
        element.append(ElementTree.fromstring(ElementTree.tostring(shape)))
        element.tag = "g"
        element.set("transform", f"{element.get('transform', '')} {move}")
    classes = element.get("class", "").split()
    colour = next(
        (COLORS.get(c, COLORS["black"]) for c in classes if c in (*COLORS, "ink")), colour
    )
    fills = {
        "box": {"fill": _mixed(colour, "white", 0.12)},
        "tint": {"fill": colour, "fill-opacity": "0.25", "stroke": "none"},
        "solid": {"fill": colour, "stroke": "none"},
    }
    if element.tag == "svg" or {*COLORS, "ink"} & set(classes):
        element.set("stroke", colour)
    if element.tag == "text":
        element.attrib |= {"fill": _mixed(colour, COLORS["black"], 0.6), "stroke": "none"}
    if element.tag == "rect" and "box" in classes:
        element.attrib.setdefault("rx", "8")
    for name in classes:
        element.attrib |= (_CLASSES | fills).get(name, {})
    for child in element:
        if child.tag != "defs":
            _paint(child, colour, shapes)


def _mixed(colour: str, other: str, share: float) -> str:
    return to_hex(share * np.array(to_rgb(colour)) + (1 - share) * np.array(to_rgb(other)))


def _png(svg: str, width: int) -> bytes:
    fonts = [str(japanese_font_file())]
    return bytes(resvg_py.svg_to_bytes(svg, width=width, font_files=fonts, dpi=96))


@styled
def explorer(packed: str) -> tuple[Picture, str]:
    """An embedded explorer at its starting values, and a line with those and its read-outs."""
    data = json.loads(zlib.decompress(b64decode(packed)))
    controls, parts, span = data["controls"], data["parts"], (0, data["scale"])
    start = [control["start"] for control in controls]
    view = data["views"][np.ravel_multi_index(start, [len(c["texts"]) for c in controls])]

    stored = [parts[panel] for panel in view["panels"]]
    panels = [
        Panel(
            parts[panel["x"]]["label"],
            parts[panel["y"]]["label"],
            [_layer(parts[layer], parts) for layer in panel["layers"]],
            title=panel["title"],
            xlim=span,
            ylim=span,
        )
        for panel in stored
    ]
    figure, png = figure_of(panels), BytesIO()
    for ax, panel in zip(figure.axes, stored, strict=True):
        for axis, name in ((ax.xaxis, "x"), (ax.yaxis, "y")):
            ticks = parts[panel[name]]["ticks"]
            axis.set_ticks([tick[0] for tick in ticks], [tick[1] for tick in ticks])
    figure.savefig(png, format="png", dpi=170)
    values = [*((c["label"], c["texts"][c["start"]]) for c in controls), *view["readouts"]]
    line = "   |   ".join(f"{label}: {text}" for label, text in values)
    return image(png.getvalue(), "; ".join(f"{p.ylabel}, {p.xlabel}" for p in panels)), line


def _layer(layer: dict[str, Any], parts: list[Any]) -> Layer:
    """A layer in the page's own coordinates, each of which is stored as a step."""
    at = {}
    for name in {"x", "y", "low", "high"} & set(layer):
        steps = np.array(parts[layer[name]], dtype=float)
        at[name] = np.where(np.isnan(steps), np.nan, np.nancumsum(steps))
    look = {"label": layer["label"], "color": layer["colour"]}
    if layer["kind"] == "marker":
        return Marker(**{name: values[0] for name, values in at.items()}, **look)
    if layer["kind"] == "band":
        return Band(at["x"], at["low"], at["high"], **look)
    if layer["kind"] == "points":
        return Points(at["x"], at["y"], **look)
    return Line(at["x"], at["y"], dashed=layer["kind"] == "dashed", **look)
