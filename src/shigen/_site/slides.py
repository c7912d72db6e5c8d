"""One offline reveal.js deck for each chapter, from its cells' slide types."""

import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from shigen._site import assets, source
from shigen._site.source import Cell, Notebook


def _maths(tex: str, options: Mapping[str, object]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_maths)
_HEADING = re.compile(r"^#{1,4} (.+)$", re.MULTILINE)


@dataclass
class Slide:
    """The HTML on a slide, and that of its speaker notes."""

    body: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def write_decks(notebooks: Mapping[str, Notebook], language: str, folder: Path) -> None:
    """Write the decks of executed chapters, their index, and all that they load, to `folder`."""
    assets.copy_reveal(folder / "assets")
    assets.copy_mathjax(folder / "assets")
    shutil.copytree(source.STATIC, folder / "assets", dirs_exist_ok=True)
    for name, notebook in notebooks.items():
        assets.write_page(
            folder / f"{name}.html",
            "deck.html",
            language,
            title=source.title(notebook),
            slides=slides(notebook),
        )
    titles = {name: source.title(notebook) for name, notebook in notebooks.items()}
    assets.write_page(folder / "index.html", "decks.html", language, titles=titles)


def slides(notebook: Notebook) -> list[Slide]:
    """Deal a chapter's cells into slides. A slide with no heading of its own repeats the latest."""
    deck: list[Slide] = []
    heading = ""
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type", "-")
        text = cell.source if cell.cell_type == "markdown" else ""
        if source.tagged(cell, "solution"):
            continue
        if kind in ("slide", "subslide") or not deck:
            repeat = heading and not _HEADING.match(text)
            deck.append(Slide([_markdown(f"## {heading}")] if repeat else []))
        if kind == "notes":
            deck[-1].notes.append(_markdown(text))
        elif kind != "skip":
            content = _markdown(text) if text else _code(cell)
            classes = "cell fragment" if kind == "fragment" else "cell"
            deck[-1].body.append(f'<div class="{classes}">{content}</div>')
        heading = [heading, *_HEADING.findall(text)][-1]
    return deck


def _markdown(text: str) -> str:
    """HTML whose links lead out of the slides' folder to the book's pages."""
    text = re.sub(r"\]\(([\w-]+)\.(?:ipynb|md)(#[\w-]+)?\)", r"](../\1.html\2)", text)
    return str(_MARKDOWN.render(text))


def _code(cell: Cell) -> str:
    parts = []
    if source.tagged(cell, "show-code"):
        parts.append(highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True)))
    for output in cell.get("outputs", ()):
        data = output.get("data", {"text/plain": output.get("text", "")})
        if "image/png" in data:
            parts.append(f'<img alt="" src="data:image/png;base64,{data["image/png"].strip()}">')
        elif "text/html" in data:
            parts.append(data["text/html"])
        elif "text/markdown" in data:
            parts.append(_markdown(data["text/markdown"]))
        else:
            parts.append(f'<pre class="output">{escape(data["text/plain"].rstrip())}</pre>')
    return "".join(parts)
