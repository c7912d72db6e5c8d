"""One offline reveal.js deck for each chapter, from its cells' slide types."""

import re
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from itertools import zip_longest
from pathlib import Path

from lxml import html as markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from shigen._language import tr
from shigen._site import assets, source
from shigen._site.source import Cell, Notebook
from shigen.course._internal import LETTERS, Piece, blocks, inline, render, title

RIGHT = "text-align:right"  # as Markdown writes it
_HEADING = re.compile(r"^#{1,4} (.+)$", re.MULTILINE)
_OPTIONAL = re.compile(r'<p class="shigen-optional">.*?</p>\s*')
# A number, a share or an interval, which may end in a short unit.
_NUMBER = re.compile(r"\W*\d(?:[\d\W]|e[-+]|to )*(?:k?[tg]|[千万]?トン)?")


@dataclass
class Slide:
    """The HTML on a slide, and that of its speaker notes.

    A cell of the class "spoiler" gives an answer away, so a handout leaves it out.
    """

    body: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    optional: bool = False


def write_decks(notebooks: Mapping[str, Notebook], language: str, folder: Path) -> None:
    """Write the decks of executed chapters, and all that they load, to `folder`."""
    assets.copy_reveal(folder / "assets")
    assets.copy_mathjax(folder / "assets")
    shutil.copytree(source.STATIC, folder / "assets", dirs_exist_ok=True)
    for name, notebook in notebooks.items():
        assets.write_page(
            folder / f"{name}.html",
            "deck.html",
            language,
            title=source.title(notebook),
            slides=slides(source.for_site(name, notebook)),
        )


def write_deck_index(titles: Mapping[str, str], language: str, folder: Path) -> None:
    """List the decks, with a link to each one's PowerPoint file if `folder` has it."""
    powerpoint = {file.stem for file in folder.glob("*.pptx")}
    assets.write_page(folder / "index.html", "decks.html", language, titles=titles, pptx=powerpoint)


def slides(notebook: Notebook) -> list[Slide]:
    """Deal a chapter's cells into slides. A slide with no heading of its own repeats the latest."""
    deck: list[Slide] = []
    answers: list[tuple[int, Slide]] = []  # each with the number of slides that come before it
    heading = ""
    full = False  # a question has its slide to itself
    untyped = not any(cell.metadata.get("slideshow") for cell in notebook.cells)
    for cell, optional in zip(notebook.cells, _optional(notebook), strict=True):
        kind = _slide_type(cell)
        text = _OPTIONAL.sub("", cell.source) if cell.cell_type == "markdown" else ""
        if untyped and kind == "-" and _HEADING.match(text):  # a notebook that was not dealt
            kind = "slide"
        questions = [piece for piece in source.pieces(cell) if "choices" in piece]
        if kind == "notes" and deck:
            deck[-1].notes.append(_markdown(text))
        elif kind != "skip" and questions:
            for piece in questions:
                bare = deck.pop() if deck[1:] and _is_bare(deck[-1]) else None
                deck.append(bare or Slide([_markdown(f"## {title(piece)}")], optional=optional))
                deck[-1].body.append(_question(piece, answered=False))
                # A prediction is answered after the next slide, which puts it to the test.
                body = [_markdown(f"## {tr('Answer')}"), _question(piece, answered=True)]
                answer = Slide(body, optional=optional)
                answers.append((len(deck) + (piece["kind"] == "prediction"), answer))
            full = True
        elif kind != "skip":
            content = _markdown(text) if text else _code(cell)
            solved = source.tagged(cell, "solution")
            if kind in ("slide", "subslide") or not deck or (full and content):
                repeat = heading and not _HEADING.match(text)
                words = tr("{exercise}: solution", exercise=heading) if solved else heading
                deck.append(Slide([_markdown(f"## {words}")] if repeat else [], optional=optional))
                full = False
            if source.tagged(cell, "hint"):
                content = _markdown(f"**{tr('Hint')}**&emsp;{text}")
            classes = "cell" + " fragment" * (kind == "fragment") + " spoiler" * solved
            content = re.sub(r"<table.*?</table>", _aligned, content, flags=re.DOTALL)
            deck[-1].body.append(f'<div class="{classes}">{content}</div>')
        heading = [heading, *_HEADING.findall(text)][-1]
    for place, answer in reversed(answers):
        deck.insert(place, answer)
    return deck


def _optional(notebook: Notebook) -> Iterator[bool]:
    """Whether each cell is in an optional section, which runs to the next heading of its rank."""
    rank = 0
    for cell in notebook.cells:
        opening = re.match("(#+) ", cell.source) if cell.cell_type == "markdown" else None
        if opening and not source.tagged(cell, "slide-only") and not 0 < rank < len(opening[1]):
            rank = len(opening[1]) if source.tagged(cell, "optional") else 0
        yield rank > 0


def _aligned(match: re.Match[str]) -> str:
    """A table in which each column that is mostly numbers is set right, with its header."""
    table = markup.fragment_fromstring(match[0])
    # Counted from the right, since a label on the left may span several rows.
    for column in zip_longest(*(reversed(row) for row in table.iter("tr"))):
        cells = [cell for cell in column if cell is not None]
        texts = (cell.text_content().strip() for cell in cells if cell.tag == "td")
        numbers = [bool(_NUMBER.fullmatch(text)) for text in texts if re.search(r"\w", text)]
        if 2 * sum(numbers) > len(numbers):
            for cell in cells:
                cell.set("style", cell.get("style", RIGHT))  # an author's own choice stands
    return str(markup.tostring(table, encoding="unicode"))


def _slide_type(cell: Cell) -> str:
    """A cell's own type, or else what suits it."""
    fold = source.fold_of(cell)
    usual = "skip" if fold or source.tagged(cell, "starter") else "-"
    if fold == "hint" or any(piece["kind"] == "number" for piece in source.pieces(cell)):
        usual = "fragment"
    return str(cell.metadata.get("slideshow", {}).get("slide_type") or usual)


def _is_bare(slide: Slide) -> bool:
    """Whether a slide has nothing on it but a heading."""
    return not re.sub(r'<h\d>.*?</h\d>|<div class="cell">|</div>', "", "".join(slide.body)).strip()


def _question(piece: Piece, *, answered: bool) -> str:
    """A question for the room, or the same with its answer and its reasons."""
    rows = []
    for i, choice in enumerate(piece["choices"]):
        right = i == piece["answer"]
        reason = piece["reasons"][i] if "reasons" in piece else piece["why"] if right else ""
        look = ("right" if right else "wrong") if answered else ""
        mark = {"right": "✓", "wrong": "✗", "": ""}[look]
        why = f"<small>{inline(reason)}</small>" if answered and reason else ""
        rows.append(
            f'<li class="{look}"><b>{LETTERS[i]} {mark}</b><div>{inline(choice)}{why}</div>'
        )
    html = f'<p>{inline(piece["text"])}</p><ol class="choices">{"".join(rows)}</ol>'
    return f'<div class="cell{" spoiler" * answered}">{source.linked_to_pages(html, "../")}</div>'


def _markdown(text: str) -> str:
    return source.linked_to_pages(blocks(text), "../")


def _piece(piece: Piece, png: str) -> str:
    if piece["kind"] == "number":
        answer = f"{inline(piece['text'])}&emsp;<b>{piece['shown']}</b>"
        return f'<p class="answer spoiler"><b>{tr("Answer")}</b>&emsp;{answer}</p>'
    return source.linked_to_pages(render(piece, png), "../")


def _code(cell: Cell) -> str:
    parts = []
    if source.tagged(cell, "show-code"):
        parts.append(highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True)))
    for output in cell.get("outputs", ()):
        data = output.get("data", {"text/plain": output.get("text", "")})
        if piece := source.piece_of(output):
            parts.append(_piece(piece, data.get("image/png", "")))
        elif kind := next((kind for kind in ("image/png", "image/jpeg") if kind in data), None):
            parts.append(f'<img alt="" src="data:{kind};base64,{data[kind].strip()}">')
        elif "text/html" in data:
            parts.append(data["text/html"])
        elif "text/markdown" in data:
            parts.append(_markdown(data["text/markdown"]))
        else:
            parts.append(f'<pre class="output">{escape(data["text/plain"].rstrip())}</pre>')
    return "".join(parts)
