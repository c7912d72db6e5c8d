"""What must hold between a chapter's prose and its code, and between its two editions."""

import ast
import re
from decimal import Decimal

from shigen._site import source

NUMBER = re.compile(r"(?<![A-Za-z_\d.])(\d{1,3}(?:,\d{3})+(?!\d)|\d+)(\.\d+)?(e[-+]?\d+)?")
PERCENT = re.compile(r" ?(\\?%|％| per cent)")
NAMES_NOT_RESULTS = re.compile(
    r"\]\([^)]*\)|https?://\S+|(?i:chapters?|sections?|tables?|figures?|equations?) \d+(\.\d+)?"
)
SOURCES = re.compile(r"^## (Sources|出典|Further reading|さらに学ぶために)", re.MULTILINE)
JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")
WORDED_CALLS = {"ask", "predict", "check_answer", "show_figure", "drawing", "case_figure"}


def numbers(text):
    """Each number in `text`, with whether a percent sign follows."""
    text = text.replace("{,}", ",")
    for match in NUMBER.finditer(text):
        yield Decimal(match[0].replace(",", "")), bool(PERCENT.match(text, match.end()))


def output_text(cell):
    return "\n".join(
        output.get("text") or output.data.get("text/markdown") or output.data["text/plain"]
        for output in cell.get("outputs", ())
        if not output.get("data", {}).get("text/plain", "").startswith("<Figure")
    )


def quoted_results(prose):
    """The numbers in `prose`, other than years, small counts and the names of things."""
    for value, percent in numbers(NAMES_NOT_RESULTS.sub(" ", prose)):
        whole = value.as_tuple().exponent == 0
        if percent or not (whole and (value <= 20 or 1800 <= value <= 2100)):
            yield value, percent


def split_code(code):
    """A cell's code without comments, and apart from it the words of its questions and captions."""
    tree, words = ast.parse(code), []

    def take_words(node):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            words.append(node.value)
            node.value = ""
        elif not isinstance(node, ast.FormattedValue):  # a field is computed
            for child in ast.iter_child_nodes(node):
                take_words(child)

    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and (name := ast.unparse(node.func)) in WORDED_CALLS:
            for argument in [*node.args[name == "drawing" :], *node.keywords]:
                take_words(argument)
    return ast.unparse(tree), "\n".join(words)


def unsupported_numbers(notebook):
    """The results that prose, questions or captions quote, and that no code or output holds."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    programs, words = zip(*(split_code(cell.source) for cell in code), strict=True)
    outputs = [out for cell in code for out in cell.outputs if not source.piece_of(out)]
    evidence = "\n".join([*programs, output_text({"outputs": outputs})])
    known = {value for value, _ in numbers(evidence)}
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    prose = "\n".join([SOURCES.split(text)[0], *words])
    return [
        f"{value}%" if percent else str(value)
        for value, percent in quoted_results(prose)
        if value not in known and not (percent and value / 100 in known)
    ]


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
    lines = ([value for value, _ in numbers(line)] for line in output_text(cell).splitlines())
    kept = ([v for v in line if v > 10 or v.as_tuple().exponent != 0] for line in lines)
    return [sorted(line) for line in kept if line]
