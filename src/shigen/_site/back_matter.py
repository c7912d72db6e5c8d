"""The pages that are not chapters, three of which are generated."""

import pkgutil
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, TypeAlias

import shigen
from shigen._language import heading, tr
from shigen._site import assets, front_page, source
from shigen._site.pictures import with_pictures
from shigen._site.source import Notebook
from shigen.course._internal import METADATA_KEY, kinds, render, verdicts

Record: TypeAlias = dict[str, Any]


def markdown_pages(notebooks: Mapping[str, Notebook], language: str) -> dict[str, str]:
    """The text of each Markdown page, with the front page's figure and the published numbers."""
    files = sorted(source.edition(language).glob("*.md"))
    pages = {file.name: with_pictures(file.read_text("utf-8"), file, {}) for file in files}
    if "index.md" in pages:
        pages["index.md"] = front_page.with_figure(pages["index.md"], language)
    if "published-numbers.md" in pages:
        pages["published-numbers.md"] += "\n" + published_numbers(notebooks)
    return pages


def stage(notebooks: Mapping[str, Notebook], language: str, folder: Path, *, api: bool) -> None:
    """Write the Markdown pages and the API reference, or only its titles, to `folder`."""
    for name, text in markdown_pages(notebooks, language).items():
        if name == "index.md":
            text = front_page.with_slider(text)
        elif name == "review.md":
            text += f"\n{review(notebooks, language)}"
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "api").mkdir()
    for module in public_modules():
        text = f"{module}\n{'=' * len(module)}\n\n"
        text += f".. automodule:: {module}\n   :members:\n" if api else ""
        (folder / "api" / f"{module}.rst").write_text(text, encoding="utf-8")


def review(notebooks: Mapping[str, Notebook], language: str) -> str:
    """The quick questions of all the chapters, as a block of HTML in Markdown."""
    questions = [
        (name, source.title(notebook), source.linked_to_pages(render(piece), ""))
        for name, notebook in notebooks.items()
        for cell in notebook.cells
        for piece in source.pieces(cell)
        if piece["kind"] == "question"
    ]
    html = assets.filled("review.html", language, questions=questions)
    return f"```{{raw}} html\n{html}\n```\n\n{source.LOAD_MATHJAX}\n"


def public_modules() -> list[str]:
    """The name of each module that declares a public interface."""
    found = (module.name for module in pkgutil.walk_packages(shigen.__path__, "shigen."))
    public = (name for name in ("shigen", *found) if "._" not in name)
    return [name for name in public if hasattr(import_module(name), "__all__")]


def published_numbers(notebooks: Mapping[str, Notebook]) -> str:
    """A count of the verdicts of each kind, then the declarations by publication and page."""
    by_source: dict[str, dict[str, list[Record]]] = {}
    counts: Counter[tuple[str, str]] = Counter()
    for name, notebook in notebooks.items():
        for record in declarations(notebook):
            by_source.setdefault(record["source"], {}).setdefault(name, []).append(record)
            counts[record["kind"], record["outcome"]] += 1
    tally = [
        [words, *(str(counts[kind, verdict]) for kind in kinds())]
        for verdict, words in verdicts().items()
    ]
    parts = [_table(["verdict", *map(str.capitalize, kinds().values())], tally)]
    for citation, pages in by_source.items():
        parts.append(f"## {_literal(citation)}")
        for name, records in pages.items():
            parts.append(f"### [{source.title(notebooks[name])}]({name}.ipynb)")
            parts += _by_kind(records)
    return "\n\n".join(parts) + "\n"


def declarations(notebook: Notebook) -> Iterator[Record]:
    """The published numbers that an executed notebook has checked."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            yield from output.get("metadata", {}).get(METADATA_KEY, ())


def _by_kind(records: list[Record]) -> Iterator[str]:
    columns = ["quantity", "printed", "computed", "verdict"]
    for kind, words in kinds().items():
        if chosen := [record for record in records if record["kind"] == kind]:
            yield f"**{words.capitalize()}**"
            yield _table(columns, ([record[column] for column in columns] for record in chosen))
            yield _notes(chosen)


def _notes(records: list[Record]) -> str:
    noted = (record for record in records if record["note"])
    notes = (tr("{what}: {note}", what=each["quantity"], note=each["note"]) for each in noted)
    return "\n".join(f"- {_literal(note)}" for note in notes)


def _table(columns: list[str], rows: Iterable[list[str]]) -> str:
    lines = [map(heading, columns), ["---"] * len(columns), *(map(_literal, row) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _literal(text: str) -> str:
    """Text that Markdown leaves as it is."""
    return re.sub(r"([\\`*_|$<\[\]])", r"\\\1", text)
