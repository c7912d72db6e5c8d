"""The numbers that a chapter's words quote, and whether its code still gives them."""

import ast
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

from shigen._site import source
from shigen._site.source import Cell, Notebook

NUMBER = re.compile(r"(?<![A-Za-z_\d.])(\d{1,3}(?:,\d{3})+(?!\d)|\d+)(\.\d+)?(e[-+]?\d+)?")
PERCENT = re.compile(r" ?(\\?%|％| per cent)")
NAMES_NOT_RESULTS = re.compile(
    r"\]\([^)]*\)|https?://\S+|(?i:chapters?|sections?|tables?|figures?|equations?) \d+(\.\d+)?"
)
SOURCES = re.compile(r"^## (Sources|出典|Further reading|さらに学ぶために)", re.MULTILINE)
# The calls whose texts are read as prose, each with the number of names that come before them.
WORDED_CALLS = dict.fromkeys(["ask", "predict", "check_answer", "show_figure"], 0)
WORDED_CALLS |= {"drawing": 1, "case_figure": 2}


class Quote(NamedTuple):
    """A number in a text, as it is written and with the words around it."""

    value: Decimal
    percent: bool
    written: str
    context: str

    @property
    def is_result(self) -> bool:
        """Whether it is neither a year nor a small count."""
        whole = self.value.as_tuple().exponent == 0
        return self.percent or not (whole and (self.value <= 20 or 1800 <= self.value <= 2100))

    def is_among(self, known: set[Decimal]) -> bool:
        """Whether it is known, as it stands or, for a percentage, as a share."""
        return self.value in known or (self.percent and self.value / 100 in known)


def numbers(text: str) -> Iterator[Quote]:
    """Each number in `text`."""
    for line in text.replace("{,}", ",").splitlines():
        for match in NUMBER.finditer(line):
            percent = bool(PERCENT.match(line, match.end()))
            context = line[max(match.start() - 30, 0) : match.end() + 30].strip()
            value = Decimal(match[0].replace(",", ""))
            if line[match.end() :].lstrip().startswith("億尾"):  # in billions, as English counts
                value /= 10
            yield Quote(value, percent, match[0] + "%" * percent, context)


def quoted(prose: str) -> Iterator[Quote]:
    """The numbers in `prose`, other than those in links and in the names of things."""
    return numbers(NAMES_NOT_RESULTS.sub(" ", prose))


def stale_numbers(stored: Notebook, fresh: Notebook) -> list[tuple[int, Quote]]:
    """What the words of `stored` quote and the run `fresh` does not give, with each cell's place.

    A year or a small count is held to this only if the stored outputs gave it. A number that has
    left every output that held it is stale, even if it has turned up in another.
    """
    pairs = zip(stored.cells, fresh.cells, strict=True)
    stayed = _written(fresh).union(*(_printed(old) & _printed(new) for old, new in pairs))
    before = _given(stored)
    now = stayed | (_given(fresh) - before)
    return [
        (place, quote)
        for place, words in _words(stored)
        for quote in quoted(words)
        if not quote.is_among(now) and (quote.is_result or quote.is_among(before))
    ]


def doubtful_numbers(stored: Notebook, fresh: Notebook) -> list[tuple[int, Quote]]:
    """The quoted results that have left an output, but still stand in another."""
    lost: set[Decimal] = set()
    for old, new in zip(stored.cells, fresh.cells, strict=True):
        lost |= _printed(old) - _printed(new)
    lost -= _written(fresh)
    stale = stale_numbers(stored, fresh)
    return [
        (place, quote)
        for place, words in _words(stored)
        for quote in quoted(words)
        if quote.is_result and quote.is_among(lost) and (place, quote) not in stale
    ]


def _given(notebook: Notebook) -> set[Decimal]:
    """The numbers in the code and its outputs. A question is no evidence for itself."""
    return _written(notebook).union(*map(_printed, notebook.cells))


def _written(notebook: Notebook) -> set[Decimal]:
    return {quote.value for cell in notebook.cells for quote in numbers(_code_and_words(cell)[0])}


def _printed(cell: Cell) -> set[Decimal]:
    outputs = (output for output in cell.get("outputs", ()) if not source.piece_of(output))
    return {quote.value for output in outputs for quote in numbers(source.text_of(output))}


def _words(notebook: Notebook) -> Iterator[tuple[int, str]]:
    """The prose, titles, captions and questions of each cell, up to the list of sources."""
    in_sources = False
    for place, cell in enumerate(notebook.cells):
        if source.tagged(cell, "no-check"):
            continue
        if cell.cell_type == "code":
            yield place, _code_and_words(cell)[1]
        elif not in_sources:
            yield place, SOURCES.split(cell.source)[0]
            in_sources = bool(SOURCES.search(cell.source))


def _code_and_words(cell: Cell) -> tuple[str, str]:
    """A cell's code without comments, and apart from it the words of its questions and captions."""
    if cell.cell_type != "code":
        return "", ""
    try:
        tree, words = ast.parse(TransformerManager().transform_cell(cell.source)), list[str]()
    except SyntaxError:  # running the cell says so
        return "", ""

    def take_words(node: ast.AST) -> None:
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            words.append(node.value)
            node.value = ""
        elif not isinstance(node, ast.FormattedValue):  # a field is computed
            for child in ast.iter_child_nodes(node):
                take_words(child)

    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and (name := ast.unparse(node.func)) in WORDED_CALLS:
            for argument in [*node.args[WORDED_CALLS[name] :], *node.keywords]:
                take_words(argument)
    return ast.unparse(tree), "\n".join(words)
