"""A chapter as a learner gets it in JupyterLab, with its answers folded or left out."""

import re
from copy import deepcopy

from nbformat.v4 import new_code_cell, new_markdown_cell

from shigen._language import tr
from shigen._site import source
from shigen._site.source import Cell, Notebook
from shigen.course._internal import LETTERS, Piece, title

_WITH_ANSWERS = ("question", "prediction", "number")


def worksheet(notebook: Notebook, *, answers: bool = True) -> Notebook:
    """The chapter ready to run, with a cell to work in under each exercise.

    Solutions are folded. Without `answers` they are left out, and each question is plain text.
    """
    sheet = deepcopy(notebook)
    runs, sheet.cells = list(source.reading_order(sheet)), []
    for fold, cells in runs:
        if fold == "solution" and not any(source.tagged(c, "starter") for c in sheet.cells[-1:]):
            sheet.cells.append(new_code_cell(f"# {tr('Your answer')}\n"))
        if not fold:
            sheet.cells += cells if answers else map(_unanswered, cells)
        elif answers or fold != "solution":
            sheet.cells.append(_folded(fold, cells))
    for cell in sheet.cells:
        if source.is_scaffolding(cell):
            # JupyterLab shows a folded cell's first line, which must give no answer away.
            cell.source = f"# {tr('Run this cell to show it')}\n{cell.source}"
        if source.tagged(cell, "hide-input") or source.is_scaffolding(cell):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = cell.source.replace("](../templates/", "](templates/")
    how = tr(
        "**To run a cell,** click it and press Shift+Enter. To begin, choose Run All Cells in the "
        "Run menu, which brings up the figures, questions and sliders."
    )
    sheet.cells.insert(1, new_markdown_cell(f"> {how}"))
    return sheet


def _folded(fold: str, cells: list[Cell]) -> Cell:
    """A fold as one Markdown cell: JupyterLab would unfold a code cell's output when run."""
    parts = [f"<details><summary><b>{source.folds()[fold]}</b></summary>"]
    for cell in cells:
        parts.append(f"```python\n{cell.source}\n```" if cell.cell_type == "code" else cell.source)
        for output in cell.get("outputs", ()):
            text = output.get("text") or output.data["text/plain"]
            if not text.startswith("<Figure"):
                parts.append(f"```text\n{text.rstrip()}\n```")
    return new_markdown_cell("\n\n".join([*parts, "</details>"]))


def _unanswered(cell: Cell) -> Cell:
    if source.tagged(cell, "starter"):  # with no answer box, there is nothing to check against
        cell.source = re.sub(r"check_result\(\d+, (.+)\)", r"print(\1)", cell.source)
    questions = [piece for piece in source.pieces(cell) if piece["kind"] in _WITH_ANSWERS]
    return new_markdown_cell("\n\n".join(map(_as_text, questions))) if questions else cell


def _as_text(piece: Piece) -> str:
    if piece["kind"] == "number":
        return f"{piece['text']}: ＿＿＿＿"
    choices = (f"- **{LETTERS[i]}** {choice}" for i, choice in enumerate(piece["choices"]))
    return f"**{title(piece)}**\n\n{piece['text']}\n\n" + "\n".join(choices)
