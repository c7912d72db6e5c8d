"""Readable tables: the same content as plain text for a terminal and as HTML for a notebook."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from numbers import Integral, Real
from unicodedata import east_asian_width

import numpy as np
import pandas as pd

from shigen._language import heading, tr
from shigen._notes import Caution, note_line


def format_runs(numbers: Iterable[int]) -> list[str]:
    """Whole numbers in order, with each run of consecutive ones as a range.

    >>> format_runs([2007, 2001, 2002, 2003])
    ['2001–2003', '2007']
    """
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and number == runs[-1][-1] + 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ["–".join(map(str, run)) for run in runs]


def format_value(value: object, digits: int = 4) -> str:
    """A value for display: floats get `digits` significant digits, and text stays as it is."""
    if isinstance(value, bool | np.bool_):
        return tr("yes") if value else tr("no")
    if isinstance(value, Integral):
        return str(value)
    if value is None or value is pd.NA:
        return "–"
    if not isinstance(value, Real):
        return str(value)
    number = float(value) + 0.0  # turns -0.0 into 0.0
    if math.isnan(number):
        return "–"
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    if 10 ** (digits - 1) <= abs(number) < 1e12:
        return f"{number:,.0f}"
    return f"{number:.{digits}g}"


def format_estimate(value: object) -> str:
    """A simulated or optimised number, to three significant digits however large it is.

    Its later digits are noise: they change with the seed, and even with the processor.

    >>> format_estimate(1540328.2), format_estimate(0.64618), format_estimate(2019)
    ('1,540,000', '0.646', '2019')
    """
    return format_value(float(f"{value:.3g}") if isinstance(value, float) else value, 3)


@dataclass(frozen=True, repr=False, eq=False)
class Summary:
    """A title, warnings, labelled values, a table, then notes. Each part may be left out.

    Numbers are shown by `format_value` with `digits`, or if they are `estimates`, by
    `format_estimate`.
    """

    title: str = ""
    rows: Sequence[tuple[str, object]] = ()
    table: pd.DataFrame | None = None
    notes: Sequence[str] = ()
    digits: int = 4
    estimates: bool = False

    def __repr__(self) -> str:
        grids = [_aligned(grid) for grid in (self._pairs(), self._cells()) if grid]
        warnings, notes = ("\n".join(lines) for lines in self._remarks())
        return "\n\n".join(part for part in (self.title, warnings, *grids, notes) if part)

    def _repr_html_(self) -> str:
        parts = [f"<p><strong>{escape(self.title)}</strong></p>"] if self.title else []
        warnings, notes = self._remarks()
        parts += [f'<p class="shigen-warning">{escape(line)}</p>' for line in warnings]
        if pairs := self._pairs():
            parts.append(_html_table(pairs))
        if cells := self._cells():
            parts.append(_html_table(cells[1:], header=cells[0]))
        parts += [f"<p>{escape(line)}</p>" for line in notes]
        # The two classes stop MathJax from reading a user's dollar signs as maths.
        return f'<div class="shigen-summary tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _remarks(self) -> tuple[list[str], list[str]]:
        """The lines of the warnings, and those of the other notes."""
        return (
            [note_line(note) for note in self.notes if isinstance(note, Caution)],
            [note_line(note) for note in self.notes if not isinstance(note, Caution)],
        )

    def _text(self, value: object) -> str:
        return format_estimate(value) if self.estimates else format_value(value, self.digits)

    def _pairs(self) -> list[list[str]]:
        return [[label, self._text(value)] for label, value in self.rows]

    def _cells(self) -> list[list[str]]:
        """The table as text, header first. An unnamed index that only counts rows is dropped."""
        table = self.table
        if table is None:
            return []
        names: list[object] = list(table.columns)
        rows = [list(row) for row in table.itertuples(index=False)]
        if any(table.index.names) or not pd.api.types.is_integer_dtype(table.index):
            names = [*(name or "" for name in table.index.names), *names]
            index = table.index.to_frame().itertuples(index=False)
            rows = [[*keys, *row] for keys, row in zip(index, rows, strict=True)]
        body = [[self._text(value) for value in row] for row in rows]
        return [[heading(name) for name in names], *body]


def text_width(text: str) -> int:
    """The columns that a text takes, of which a Japanese letter takes two."""
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _aligned(grid: list[list[str]]) -> str:
    widths = [max(map(text_width, column)) for column in zip(*grid, strict=True)]
    padded = (
        (cell + " " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=True))
        for row in grid
    )
    return "\n".join("  ".join(row).rstrip() for row in padded)


def _html_table(body: list[list[str]], header: list[str] | None = None) -> str:
    def row(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    head = f"<thead>{row(header, 'th')}</thead>" if header else ""
    return f"<table>{head}<tbody>{''.join(row(cells, 'td') for cells in body)}</tbody></table>"
