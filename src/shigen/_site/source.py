"""Where the book's source is, and the conventions of its notebooks."""

import json
import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import groupby
from pathlib import Path
from typing import Any, TypeAlias

import nbformat
import yaml
from nbformat.v4 import new_markdown_cell

from shigen._checks import InputError
from shigen._language import tr
from shigen._site.pictures import with_pictures
from shigen.course._internal import PIECE_KEY, Piece, course_root
from shigen.course._internal import ROOT as ROOT
from shigen.course._internal import STATIC as STATIC

Notebook: TypeAlias = Any  # nbformat's nodes are untyped
Cell: TypeAlias = Any

TWIN = {"en": "ja", "ja": "en"}
LANGUAGE_NAMES = {"en": "English", "ja": "日本語"}
# Sphinx loads MathJax only for maths in the text, and a question may have the only maths.
LOAD_MATHJAX = "<div hidden>\n\n${}$\n\n</div>"


def edition(language: str) -> Path:
    """The folder of one language's pages."""
    return course_root() / "book" / language


def settings(path: Path) -> dict[str, Any]:
    """One of the book's YAML files."""
    try:
        return dict(yaml.safe_load(path.read_text(encoding="utf-8")))
    except (yaml.YAMLError, TypeError, ValueError) as error:
        raise InputError(tr("{path} cannot be read. {error}", path=path, error=error)) from None


def contents(language: str) -> dict[str, Any]:
    """``_toc.yml``, less the pages that only the other edition has."""
    path = course_root() / "_toc.yml"
    table = settings(path)

    def is_in(edition_language: str, name: str) -> bool:
        return any((edition(edition_language) / f"{name}.{e}").exists() for e in ("ipynb", "md"))

    try:
        for part in table["parts"]:
            entries = part["chapters"] or []
            for entry in entries:
                entry["file"] = re.sub(r"\.(ipynb|md)$", "", entry["file"])
                if not any(is_in(each, entry["file"]) for each in TWIN):
                    raise InputError(
                        tr(
                            "{path} lists {name}, but {folder} has no such page. Correct the name, "
                            "or remove the line.",
                            path=path,
                            name=entry["file"],
                            folder=edition(language),
                        )
                    )
            part["chapters"] = [entry for entry in entries if is_in(language, entry["file"])]
    except (KeyError, TypeError):
        raise InputError(
            tr('{path} must list each page under a part, as "- file: NAME".', path=path)
        ) from None
    return table | {"parts": [part for part in table["parts"] if part["chapters"]]}


def files_in(folder: Path) -> list[Path]:
    """The files below a folder, less those that are hidden or that Python made."""
    found = (file for file in sorted(folder.rglob("*")) if file.is_file())
    hidden = (".", "__pycache__")
    return [f for f in found if not any(p.startswith(hidden) for p in f.relative_to(folder).parts)]


def companions(language: str) -> list[Path]:
    """The files beside an edition's pages, such as a lecturer's data and pictures."""
    pages = (".ipynb", ".md", ".yml")
    return [file for file in files_in(edition(language)) if file.suffix not in pages]


def chapters(language: str) -> list[Path]:
    """The notebooks that an edition's contents list, in their order."""
    listed = [entry["file"] for part in contents(language)["parts"] for entry in part["chapters"]]
    return [path for name in listed if (path := edition(language) / f"{name}.ipynb").exists()]


def chosen(language: str, wanted: Sequence[str]) -> list[Path]:
    """The chapters with the `wanted` numbers or names; with none, all."""
    listed, found = chapters(language), []
    for name in wanted:
        prefix = f"{int(name):02}-" if name.isdecimal() else name.removesuffix(".ipynb")
        if not (matches := [path for path in listed if path.stem.startswith(prefix)]):
            raise InputError(
                tr(
                    "_toc.yml lists no chapter {name}. Give --chapter the number or the name of "
                    "one of these: {names}.",
                    name=name,
                    names=", ".join(path.stem for path in listed),
                )
            )
        found += matches
    return list(dict.fromkeys(found)) or listed


def chapter_number(name: str) -> int:
    """The number that a file name starts with: 0 for the start page, case studies and primers."""
    return int(name[:2]) if name[:2].isdigit() else 0


def is_stored(name: str) -> bool:
    """Whether a notebook needs third-party data, so that a build uses its stored outputs."""
    return name.startswith("case-")


def read(path: Path) -> Notebook:
    """A notebook as it is stored."""
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(tr("{path} cannot be read. {error}", path=path, error=error)) from None


def as_text(notebook: Notebook) -> str:
    """The content of a notebook's file."""
    return f"{nbformat.writes(notebook)}\n"


def read_numbered(path: Path) -> Notebook:
    """A stored chapter, ready to be shown, with its pictures inside it."""
    notebook = read(path)
    cells = notebook.cells
    if not cells or cells[0].cell_type != "markdown" or not cells[0].source.startswith("# "):
        raise InputError(tr('{path} must open with a Markdown cell like "# Title".', path=path))
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = with_pictures(cell.source, path, cell.pop("attachments", {}))
    return numbered(path.stem, notebook)


def numbered(name: str, notebook: Notebook) -> Notebook:
    """A copy of a chapter with its number in its title, and its optional sections marked."""
    notebook = deepcopy(notebook)
    first = notebook.cells[0]
    if number := chapter_number(name):
        first.source = first.source.replace("# ", f"# {number}. ", 1)
    mark = f'<p class="shigen-optional"><em>{tr("Optional: beyond the one-hour core")}</em></p>'
    for cell in notebook.cells:
        if tagged(cell, "optional"):
            heading, _, rest = cell.source.partition("\n")
            cell.source = f"{heading}\n\n{mark}\n\n{rest}"
    return notebook


def for_site(name: str, notebook: Notebook) -> Notebook:
    """A copy of an executed chapter with its figures numbered, which says if it is stored."""
    notebook = deepcopy(notebook)
    chapter = f"{chapter_number(name)}." if chapter_number(name) else ""
    read_cells = (cell for _, run in reading_order(notebook) for cell in run)
    figures = (piece for cell in read_cells for piece in pieces(cell) if "caption" in piece)
    for number, piece in enumerate(figures, start=1):
        piece["number"] = f"{chapter}{number}"
    if is_stored(name):
        note = tr(
            "The results here are stored from an earlier run, because the data are not ours to "
            "distribute. To compute them afresh, run this notebook in JupyterLab."
        )
        notebook.cells.insert(1, new_markdown_cell(f'<p class="shigen-stored">{note}</p>'))
    return notebook


def title(notebook: Notebook) -> str:
    """The heading that a chapter opens with."""
    return str(notebook.cells[0].source.splitlines()[0].removeprefix("# "))


def listed_title(path: Path) -> str:
    """A chapter's numbered title, read without the slow check of the whole notebook."""
    try:
        first = "".join(json.loads(path.read_bytes())["cells"][0]["source"])
    except (ValueError, LookupError):  # building that chapter says what is wrong
        return path.stem
    number = chapter_number(path.stem)
    return (f"{number}. " if number else "") + first.partition("\n")[0].removeprefix("# ")


def tagged(cell: Cell, tag: str) -> bool:
    """Whether a cell has a tag."""
    return tag in cell.metadata.get("tags", ())


def cell_name(notebook: Notebook, place: int) -> str:
    """How a reader finds a cell: its number from the top, and the heading above it."""
    prose = "\n".join(c.source for c in notebook.cells[: place + 1] if c.cell_type == "markdown")
    heading = ["", *re.findall(r"^#+ (.+)", prose, re.MULTILINE)][-1]
    return tr("Cell {number}, under “{heading}”", number=place + 1, heading=heading)


def text_of(output: Any) -> str:
    """An output as text, less the size of a figure, which depends on the screen."""
    forms = output.get("data", {})
    text = output.get("text") or forms.get("text/markdown") or forms.get("text/plain", "")
    return re.sub(r"^<Figure size .*", "<Figure>", text)


def linked_to_pages(html: str, folder: str) -> str:
    """HTML whose links to the book's source files lead to their pages in `folder`."""
    return re.sub(r'href="([\w-]+)\.(?:ipynb|md)(#[^"]*)?"', rf'href="{folder}\1.html\2"', html)


def piece_of(output: Any) -> Piece | None:
    """The question, figure, drawing or map that an output is, if it is one."""
    piece: Piece | None = output.get("metadata", {}).get(PIECE_KEY)
    return piece


def pieces(cell: Cell) -> list[Piece]:
    """The questions, figures, drawings and maps among a cell's outputs."""
    return [piece for output in cell.get("outputs", ()) if (piece := piece_of(output))]


def is_scaffolding(cell: Cell) -> bool:
    """Whether a cell's code only shows a question, a drawing or the map, and is not for reading."""
    shown = [piece for piece in pieces(cell) if piece["kind"] != "figure"]
    return bool(shown) and len(shown) == len(cell.outputs) and "setup(" not in cell.source


def folds() -> dict[str, str]:
    """The tags that fold a run of cells away, with what each fold is called."""
    return {"hint": tr("Hint"), "solution": tr("Solution"), "audit": tr("Checking the source")}


def fold_of(cell: Cell) -> str:
    """The tag that folds a cell away, or an empty text."""
    return next((tag for tag in folds() if tagged(cell, tag)), "")


def reading_order(notebook: Notebook) -> Iterator[tuple[str, list[Cell]]]:
    """The cells that a reader sees, in runs, each with the tag that folds it, if any."""
    cells = (cell for cell in notebook.cells if not tagged(cell, "slide-only"))
    for fold, run in groupby(cells, fold_of):
        yield fold, list(run)
