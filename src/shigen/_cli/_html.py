"""A report as one HTML file that needs nothing else. All text in it is escaped."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd

from shigen._language import current_language, tr
from shigen._summary import Summary


@dataclass(frozen=True)
class Figure:
    """A figure that is drawn only when it is needed, and what it shows, in words."""

    draw: Callable[[], Any]
    description: str


@dataclass(frozen=True)
class Section:
    """A part of a report, folded to its title and its `finding`.

    Its figures and tables go by the names of their own files.
    """

    name: str
    title: str
    finding: str
    summaries: Sequence[Summary] = ()
    figures: Mapping[str, Figure] = field(default_factory=dict)
    tables: Mapping[str, Callable[[], pd.DataFrame]] = field(default_factory=dict)
    folded: Mapping[str, Summary | str] = field(default_factory=dict)


@dataclass(frozen=True)
class Front:
    """The first screen: a verdict, `answers` by their questions, figures, numbers and warnings."""

    title: str
    byline: str
    verdict: str
    answers: Mapping[str, str]
    figures: Mapping[str, Figure]
    numbers: Summary
    warnings: Sequence[str]


def page(
    front: Front, parts: Mapping[str, Sequence[Section]], images: Mapping[str, bytes]
) -> bytes:
    """The report: its first screen, then the sections of each part under that part's heading."""
    style = (files("shigen._cli") / "report.css").read_text("utf-8")
    lines = [
        f'<!DOCTYPE html><html lang="{current_language()}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(front.title)}</title><style>{style}</style></head><body><main>",
        *_front(front, images),
    ]
    for title, sections in parts.items():
        lines += [f"<h2>{escape(title)}</h2>"] if sections else []
        lines += (line for section in sections for line in _section(section, images))
    return "\n".join([*lines, "</main></body></html>"]).encode(errors="backslashreplace")


def _front(front: Front, images: Mapping[str, bytes]) -> Iterable[str]:
    yield f'<h1>{escape(front.title)}</h1><p class="byline">{escape(front.byline)}</p>'
    yield '<p class="verdict">'
    if front.warnings:
        yield f'<a href="#warnings">{escape(tr("Subject to the warnings below:"))}</a>'
    yield f'{escape(front.verdict)}</p><div class="first"><div class="answers">'
    for question, answer in front.answers.items():
        yield f"<h2>{escape(question)}</h2><p>{escape(answer)}</p>"
    yield '<div id="warnings">'
    yield from (f'<p class="shigen-warning">{escape(line)}</p>' for line in front.warnings)
    yield '</div></div><div><div class="pictures">'
    yield from _figures(front.figures, images)
    yield f"</div>{front.numbers._repr_html_()}</div></div>"


def _section(section: Section, images: Mapping[str, bytes]) -> Iterable[str]:
    yield f'<details id="{section.name}"><summary><strong>{escape(section.title)}</strong>'
    yield f"<span>{escape(section.finding)}</span></summary>"
    yield from _figures(section.figures, images)
    yield from (summary._repr_html_() for summary in section.summaries)
    for label, content in section.folded.items():
        body = (
            f"<pre>{escape(content)}</pre>" if isinstance(content, str) else content._repr_html_()
        )
        yield f"<details><summary>{escape(label)}</summary>{body}</details>"
    yield "</details>"


def _figures(figures: Mapping[str, Figure], images: Mapping[str, bytes]) -> Iterable[str]:
    for name, figure in figures.items():
        words, png = escape(figure.description), images[name]
        width = int.from_bytes(png[16:20]) * 2 // 3  # from the PNG's header: 150 dpi shown at 100
        source = f"data:image/png;base64,{b64encode(png).decode()}"
        yield f'<figure><img width="{width}" alt="{words}" src="{source}">'
        yield f'<figcaption aria-hidden="true">{words}</figcaption></figure>'
