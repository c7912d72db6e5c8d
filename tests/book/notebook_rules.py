"""What must hold between a chapter's prose and its code, and between its two editions."""

import ast
import re

from shigen._site import source
from shigen._site.quotes import numbers, quoted, stale_numbers

JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")


def output_text(cell):
    texts = map(source.text_of, cell.get("outputs", ()))
    return "\n".join(text for text in texts if not text.startswith("<Figure"))


def quoted_results(prose):
    """The numbers in `prose`, other than years, small counts and the names of things."""
    return [(quote.value, quote.percent) for quote in quoted(prose) if quote.is_result]


def unsupported_numbers(notebook):
    """The results that prose, questions or captions quote, and that no code or output holds."""
    return [quote.written.replace(",", "") for _, quote in stale_numbers(notebook, notebook)]


def hidden_dependencies(notebook):
    """The names that visible code takes from a fold, a question, or folded plotting code."""
    seen, hidden, faults = set(), set(), []
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        nodes = list(ast.walk(ast.parse(cell.source)))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        made = {node.id for node in names if isinstance(node.ctx, ast.Store)}
        made |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        made |= {node.asname or node.name for node in nodes if isinstance(node, ast.alias)}
        local = {node.arg for node in nodes if isinstance(node, ast.arg)}
        folded = source.tagged(cell, "hide-input")
        plots = folded and re.search(r"\b(show_figure|explore)\(", cell.source)
        if source.fold_of(cell) or source.is_scaffolding(cell) or plots:
            hidden |= made
        else:
            seen |= made
            if not folded:
                faults += sorted({node.id for node in names} & (hidden - seen - local))
    return faults


def same_computation(english, japanese):
    """Whether two syntax trees differ only in text that is translated into Japanese."""
    if isinstance(japanese, ast.Call) and ast.unparse(japanese) == "setup('ja')":
        return ast.unparse(english) == "setup()"
    if _is_text(english) and _is_text(japanese) and JAPANESE.search(ast.unparse(japanese)):
        return _fields(english) == _fields(japanese)
    if type(english) is not type(japanese):
        return False
    if isinstance(english, ast.AST):
        return all(
            same_computation(getattr(english, name, None), getattr(japanese, name, None))
            for name in english._fields
        )
    if isinstance(english, list):
        return len(english) == len(japanese) and all(map(same_computation, english, japanese))
    return english == japanese


def _is_text(node):
    return isinstance(node, ast.JoinedStr) or (
        isinstance(node, ast.Constant) and isinstance(node.value, str)
    )


def _fields(text):
    """The expressions in an f-string, in any order, since Japanese has its own word order."""
    parts = getattr(text, "values", [])
    return sorted(ast.dump(part) for part in parts if isinstance(part, ast.FormattedValue))


def output_numbers(cell):
    """A cell's numbers line by line. Japanese may write "three" as 3, and reorder a line."""
    lines = ([quote.value for quote in numbers(line)] for line in output_text(cell).splitlines())
    kept = ([v for v in line if v > 10 or v.as_tuple().exponent != 0] for line in lines)
    return [sorted(line) for line in kept if line]
