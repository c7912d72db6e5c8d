"""Decks as PowerPoint files. Words and tables stay editable; the rest becomes pictures."""

from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path

from shigen._site import source
from shigen._site.powerpoint.layout import presentation
from shigen._site.slides import slides
from shigen._site.source import Notebook
from shigen.course._internal import course_root


def write_presentations(notebooks: Mapping[str, Notebook], language: str, folder: Path) -> None:
    """Write a ``.pptx`` for each executed chapter, with the slides of its web deck."""
    config = course_root() / "_config.yml"  # decks need nothing else of it
    author = str(source.settings(config).get("author", "")) if config.exists() else ""
    for name, notebook in notebooks.items():
        deck = presentation(slides(source.for_site(name, notebook)), language)
        about = deck.core_properties  # the template's own name its author and its date
        about.title, about.language, about.comments = source.title(notebook), language, ""
        about.author = about.last_modified_by = author
        about.created = about.modified = datetime.now(UTC)
        deck.save(str(folder / f"{name}.pptx"))
