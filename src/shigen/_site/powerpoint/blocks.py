"""A slide's HTML as a plain list of paragraphs, tables and pictures."""

import re
from base64 import b64decode
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from latex2mathml.converter import convert
from lxml import etree, html

from shigen._site.powerpoint import pictures
from shigen._site.powerpoint.pictures import Picture
from shigen._site.slides import RIGHT

Element: TypeAlias = Any  # lxml's elements are untyped
_SPACED_SIGNS = "=≈≤≥<>+−×÷→"


@dataclass(frozen=True)
class Words:
    """A run of text in one style. `shift` is 1 for a superscript and -1 for a subscript."""

    text: str = ""
    bold: bool = False
    italic: bool = False
    code: bool = False
    shift: int = 0


@dataclass(frozen=True)
class Paragraph:
    """`look` is "title", "text", "bullet", "number", "small", "code", "right" or "wrong"."""

    words: list[Words]
    look: str = "text"
    depth: int = 0
    flush_right: bool = False

    @property
    def text(self) -> str:
        """The words without their styles."""
        return "".join(run.text for run in self.words)


@dataclass(frozen=True)
class Table:
    """Cells by row, each a paragraph."""

    rows: list[list[Paragraph]]
    has_header: bool


Block: TypeAlias = Paragraph | Table | Picture


def blocks_of(markup: str, presses: int | None = None) -> list[Block]:
    """The blocks in order: all, or those on show after so many key presses."""
    root = html.fragment_fromstring(markup, create_parent="div")
    to_come = [] if presses is None else root.find_class("fragment")[presses:]
    for hidden in (*root.find_class("cue"), *to_come):  # a cue is for a phone
        hidden.drop_tree()
    found = _blocks(root, 0)
    return [each for each in found if not isinstance(each, Paragraph) or each.text.strip()]


def _blocks(element: Element, depth: int) -> Iterator[Block]:
    tag, classes = element.tag, element.get("class", "").split()
    if tag in ("h1", "h2", "h3", "h4"):
        yield _paragraph(element, "title")
    elif tag == "pre":
        yield Paragraph([Words(element.text_content().rstrip(), code=True)], "code")
    elif tag == "table":
        rows = [[_paragraph(cell) for cell in row] for row in element.iter("tr")]
        yield Table(rows, element.find("thead") is not None)
    elif tag == "img":
        yield from _image(element)
    elif tag == "svg":
        yield pictures.drawing(element.get("data-name"), element.get("aria-label"))
    elif "shigen-explorer" in classes:
        picture, settings = pictures.explorer(element.get("data-views"))
        yield from (picture, Paragraph([Words(settings)], "small"))
    elif "shigen-map" in classes:
        steps = [Words(s.text, bold="aria-current" in s.attrib) for s in element.iter("li")]
        arrows = [run for step in steps for run in (Words("  →  "), step)][1:]
        yield Paragraph(arrows, "small")
    elif "math" in classes and "block" in classes:
        yield pictures.equation(element.text_content().strip()[2:-2])
    elif "choices" in classes:
        yield from (paragraph for choice in element for paragraph in _choice(choice))
    elif tag in ("ul", "ol"):
        for item in element.iterchildren("li"):
            yield _paragraph(item, "bullet" if tag == "ul" else "number", depth)
            for inner in item.iterchildren("ul", "ol", "div", "pre"):
                yield from _blocks(inner, depth + 1)
    elif tag in ("p", "figcaption"):
        small = tag == "figcaption" or "shigen-stored" in classes
        yield _paragraph(element, "small" if small else "right" if "answer" in classes else "text")
        for image in element.iter("img"):
            yield from _image(image)
    elif isinstance(tag, str) and tag not in ("style", "script"):
        yield Paragraph([Words((element.text or "").strip())])
        for child in element:
            yield from _blocks(child, depth)
            yield Paragraph([Words((child.tail or "").strip())])


def _image(element: Element) -> Iterator[Block]:
    """A picture that the page carries. One on the web is named, since nothing is fetched."""
    address, alt = element.get("src", ""), element.get("alt", "")
    if match := re.fullmatch(r"data:image/([\w+]+);base64,(.+)", address, re.DOTALL):
        yield pictures.image(b64decode(match[2]), alt, vector=match[1] == "svg+xml")
    else:
        yield Paragraph([Words(f"{alt} ({address})")], "small")


def _choice(item: Element) -> Iterator[Paragraph]:
    letter, body = item
    look, reason = item.get("class") or "text", body.find("small")
    if reason is not None:
        body.remove(reason)
    label = Words(f"{letter.text_content().strip()}   ", bold=True)
    yield Paragraph([label, *_words(body, Words(bold=look == "right"))], look)
    if reason is not None:
        yield _paragraph(reason, "small", depth=1)


def _paragraph(element: Element, look: str = "text", depth: int = 0) -> Paragraph:
    words = [run for run in _words(element, Words()) if run.text]
    if words:
        words[0] = replace(words[0], text=words[0].text.lstrip())
    return Paragraph(words, look, depth, flush_right=element.get("style") == RIGHT)


def _words(element: Element, style: Words) -> Iterator[Words]:
    """The text within an element, less any lists and blocks inside it."""
    if "math" in element.get("class", "").split():
        yield from _maths(etree.fromstring(convert(element.text_content()[2:-2])), style)
        return
    style = replace(
        style,
        bold=style.bold or element.tag in ("b", "strong", "th"),
        italic=style.italic or element.tag in ("i", "em"),
        code=style.code or element.tag == "code",
        shift={"sup": 1, "sub": -1}.get(element.tag, style.shift),
    )
    yield replace(style, text="\v" if element.tag == "br" else _one_line(element.text))
    for child in element:
        if isinstance(child.tag, str) and child.tag not in ("ul", "ol", "div", "pre"):
            yield from _words(child, style)
        yield replace(style, text=_one_line(child.tail))


def _one_line(text: str | None) -> str:
    return re.sub(r"[ \n]+", " ", text or "")


def _maths(node: Element, style: Words) -> Iterator[Words]:
    """MathML as a line of editable text, with raised and lowered runs, and slashes."""
    tag, text = etree.QName(node).localname, node.text or ""
    shifts = {"msub": [-1], "munder": [-1], "msup": [1], "msubsup": [-1, 1], "munderover": [-1, 1]}

    def grouped(part: Element) -> list[Words]:
        runs = list(_maths(part, style))
        if any(run.text.strip() in ("+", "−", "×", "/") for run in runs):
            return [replace(style, text="("), *runs, replace(style, text=")")]
        return runs

    if tag in shifts:
        yield from _maths(node[0], style)
        for part, shift in zip(node[1:], shifts[tag], strict=True):
            yield from _maths(part, replace(style, shift=style.shift or shift))
    elif tag == "mover":
        accent = "\u0302" if "^" in "".join(node[1].itertext()) else "\u0305"
        yield replace(style, text="".join(node[0].itertext()) + accent, italic=True)
    elif tag == "mfrac":
        yield from (*grouped(node[0]), replace(style, text="/"), *grouped(node[1]))
    elif tag == "msqrt":
        yield from (replace(style, text="√"), *grouped(node[0]))
    elif tag == "mspace":
        yield replace(style, text=" ")
    elif len(node):
        yield from (run for child in node for run in _maths(child, style))
    elif text and text in _SPACED_SIGNS and not style.shift and _follows_a_term(node):
        yield replace(style, text=f" {text} ")
    else:
        letter = tag == "mi" and len(text) == 1 and node.get("mathvariant") != "normal"
        gap = " " if text in ("ln", "log", ",") and not style.shift else ""
        yield replace(style, text=text + gap, italic=letter and text.isalpha())


def _follows_a_term(node: Element) -> bool:
    before = node.getprevious()
    return before is not None and not (before.text and before.text in f"({_SPACED_SIGNS}")
