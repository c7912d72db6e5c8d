"""Where the book's source is, and the conventions of its notebooks."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, TypeAlias

import nbformat

Notebook: TypeAlias = Any  # nbformat's nodes are untyped
Cell: TypeAlias = Any

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the book inside the package; a checkout has it at the top.
ROOT = _PACKAGE / "_book" if (_PACKAGE / "_book").is_dir() else _PACKAGE.parents[1]
TEMPLATES = ROOT / "book" / "templates"
STATIC = Path(__file__).parent / "static"
TWIN = {"en": "ja", "ja": "en"}
LANGUAGE_NAMES = {"en": "English", "ja": "日本語"}


def edition(language: str) -> Path:
    """The folder of one language's pages."""
    return ROOT / "book" / language


def chapters(language: str) -> list[Path]:
    """An edition's notebooks, in order."""
    return sorted(edition(language).glob("[0-9][0-9]-*.ipynb"))


def chapter_number(name: str) -> int:
    """The number that a chapter's file name starts with."""
    return int(name[:2])


def read(path: Path) -> Notebook:
    """A notebook as it is stored."""
    return nbformat.read(path, as_version=4)


def as_text(notebook: Notebook) -> str:
    """The content of a notebook's file."""
    return f"{nbformat.writes(notebook)}\n"


def read_numbered(path: Path) -> Notebook:
    """A chapter with its number in its title."""
    notebook = read(path)
    first = notebook.cells[0]
    first.source = first.source.replace("# ", f"# {chapter_number(path.name)}. ", 1)
    return notebook


def title(notebook: Notebook) -> str:
    """The heading that a chapter opens with."""
    return str(notebook.cells[0].source.splitlines()[0].removeprefix("# "))


def tagged(cell: Cell, tag: str) -> bool:
    """Whether a cell has a tag."""
    return tag in cell.metadata.get("tags", ())


def reading_order(notebook: Notebook) -> Iterator[tuple[bool, list[Cell]]]:
    """The cells that a reader sees, in runs, each with whether it is a solution."""
    cells = (cell for cell in notebook.cells if not tagged(cell, "slide-only"))
    for is_solution, run in groupby(cells, lambda cell: tagged(cell, "solution")):
        yield is_solution, list(run)
