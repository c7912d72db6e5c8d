"""The form of every chapter. nbval, which pytest also runs, checks their outputs."""

import re
from collections import Counter

import pytest
import yaml
from notebook_rules import JAPANESE, hidden_dependencies, unsupported_numbers

from shigen._site import source
from shigen._site.slides import slides

CHAPTERS = [*source.chapters("en"), *source.chapters("ja")]
SLIDE_TYPES = {"slide", "-", "fragment", "notes", "skip", None}
TAGS = {"solution", "hide-input", "slide-only", "show-code", "hint", "audit", "optional", "starter"}
WORDS = {
    "en": ("## Exercises", "### Exercise", "## Take-aways", "## Further reading", "## Sources"),
    "ja": ("## 演習", "### 演習", "## まとめ", "## さらに学ぶために", "## 出典"),
}
STAGE = {"en": "## Stage ", "ja": "## ステップ"}
# The least that each kind of page holds, and the range of its number of slides.
FORMS = {
    "chapter": ({"drawing": 1, "prediction": 1, "question": 3, "number": 1, "solution": 3}, 20, 50),
    "primer": ({"drawing": 1, "prediction": 1, "question": 2, "solution": 2}, 12, 50),
    "case": ({"figure": 2, "question": 1, "solution": 1}, 10, 35),
    "project": ({"figure": 2, "question": 1, "solution": 5}, 10, 35),
    "start": ({"drawing": 1, "question": 3}, 10, 50),
}
STORED_BYTES = 500_000


@pytest.fixture(params=CHAPTERS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def path(request):
    return request.param


@pytest.fixture
def notebook(path):
    return source.read(path)


def form_of(path):
    if source.chapter_number(path.stem):
        return "chapter"
    kind = path.stem.partition("-")[0]
    return "start" if kind == "00" else kind


def pieces(notebook):
    return [piece for cell in notebook.cells for piece in source.pieces(cell)]


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def test_the_contents_list_every_chapter():
    contents = yaml.safe_load((source.ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = [entry["file"] for part in contents["parts"] for entry in part["chapters"]]
    assert {path.stem for path in source.edition("en").glob("*.ipynb")} - set(listed) == set()


def test_every_cell_was_executed_in_order(notebook):
    # nbval compares nothing in a cell that has no execution count.
    counts = [cell.execution_count for cell in cells(notebook, "code")]
    assert counts == list(range(1, len(counts) + 1)), "run tools/refresh.py"


def test_no_cell_escapes_nbval(notebook):
    for cell in notebook.cells:
        assert {t for t in cell.metadata.get("tags", ()) if not t.startswith("figure-")} <= TAGS
        assert not re.search("NBVAL_|PYTEST_VALIDATE", cell.source)


def test_stored_outputs_are_text_but_for_a_case_studys_figures(path, notebook):
    outputs = [output for cell in cells(notebook, "code") for output in cell.outputs]
    for output in outputs:
        figure = (source.piece_of(output) or {}).get("kind") == "figure"
        pictures = {kind for kind in output.get("data", ()) if not kind.startswith("text/")}
        assert pictures == ({"image/png"} if figure and source.is_stored(path.stem) else set())
    assert path.stat().st_size < STORED_BYTES
    assert not any(output.output_type == "error" for output in outputs)


def test_results_in_the_prose_come_from_the_code(notebook):
    assert unsupported_numbers(notebook) == []


def test_the_text_is_plain_markdown(notebook):
    for cell in cells(notebook, "markdown"):
        assert not re.search(r"(```|:::)\{|\{[a-z:]+\}`|^\(\S+\)=$", cell.source, re.MULTILINE)
        # A browser shows a line break inside a Japanese paragraph as a space.
        assert not re.search(f"{JAPANESE.pattern}\n *{JAPANESE.pattern}", cell.source)


def test_no_line_is_taken_for_a_comment(path, notebook):
    # MyST drops a line or a list item that starts with %, as one about %SPR easily does.
    texts = [cell.source for cell in cells(notebook, "markdown")]
    texts += [page.read_text(encoding="utf-8") for page in path.parent.glob("*.md")]
    assert re.findall(r"^ *(?:[-*>] +|\d+\. +)*%.*", "\n".join(texts), re.MULTILINE) == []


def test_it_has_the_parts_of_a_chapter(path, notebook):
    exercises, exercise, take_aways, further_reading, sources = WORDS[path.parent.name]
    runs = list(source.reading_order(notebook))
    prose = "\n".join(c.source for _, run in runs for c in run if c.cell_type == "markdown")
    assert prose.startswith("# ")
    assert 0 < prose.find(take_aways) < prose.find(sources)
    if form_of(path) == "project":  # it has stages, whose answers differ from reader to reader
        exercise = STAGE[path.parent.name]
        starters = [cell.source for cell in notebook.cells if source.tagged(cell, "starter")]
        assert sum("project.check(" in code for code in starters) == prose.count(exercise)
    elif form_of(path) != "start":
        assert 0 < prose.find(exercises) < prose.find(take_aways)
    if form_of(path) in ("chapter", "primer"):
        assert any("explore(" in cell.source for cell in cells(notebook, "code"))
        assert 0 < prose.find(further_reading) < prose.find(sources)
    solutions = [run for fold, run in runs if fold == "solution"]
    assert len(solutions) == prose.count(exercise) >= FORMS[form_of(path)][0].get("solution", 0)
    assert all(any(cell.get("outputs") for cell in solution) for solution in solutions)
    folded = [cell for fold, run in runs for cell in run if fold and cell.cell_type == "markdown"]
    assert not any(cell.source.startswith("#") for cell in folded), "a fold holds no heading"


def test_it_makes_a_deck(path, notebook):
    types = {cell.metadata.get("slideshow", {}).get("slide_type") for cell in notebook.cells}
    assert types <= SLIDE_TYPES
    deck = slides(notebook)
    least, most = FORMS[form_of(path)][1:]
    assert least <= len(deck) <= most
    questions = sum("choices" in piece for piece in pieces(notebook))
    assert sum(bool(slide.notes) for slide in deck) >= (len(deck) - 2 * questions) / 3


def test_it_opens_with_the_map_and_has_drawings_and_questions(path, notebook):
    kinds = [piece["kind"] for piece in pieces(notebook)]
    assert kinds[:1] == ["map"]
    folds = [fold for fold, _ in source.reading_order(notebook)]
    assert Counter(FORMS[form_of(path)][0]) - Counter(kinds + folds) == {}, "these are missing"
    assert folds.count("audit") <= 1


def test_each_exercise_has_a_hint_before_its_solution(notebook):
    folds = [fold for fold, _ in source.reading_order(notebook) if fold in ("hint", "solution")]
    assert folds == ["hint", "solution"] * folds.count("solution")


def test_an_exercise_has_a_box_and_a_starter_that_checks_against_it(path, notebook):
    exercises = []
    for cell in (cell for _, run in source.reading_order(notebook) for cell in run):
        if cell.cell_type == "markdown" and WORDS[path.parent.name][1] in cell.source:
            exercises.append([])
        elif exercises and cell.cell_type == "code" and not source.fold_of(cell):
            exercises[-1].append(cell)
    for number, code in enumerate(exercises, 1):
        boxes = [cell.source for cell in code if "check_answer(" in cell.source]
        starters = [cell.source for cell in code if source.tagged(cell, "starter")]
        assert len(boxes) == 1 and f"exercise={number}" in boxes[0], f"exercise {number}"
        assert len(starters) == 1, f"exercise {number}"
        assert "= ..." in starters[0] and f"check_result({number}, " in starters[0]


def test_each_figure_has_a_caption_and_alt_text(notebook):
    for cell in cells(notebook, "code"):
        texts = [output.get("data", {}).get("text/plain", "") for output in cell.outputs]
        assert not any(text.startswith("<Figure size ") for text in texts), "use show_figure"
    for piece in pieces(notebook):
        if piece["kind"] == "figure":
            assert piece["caption"]
            assert len(piece["alt"]) >= 15
            assert piece["alt"] != piece["caption"]


def test_a_question_has_a_cell_to_itself_outside_the_folds(notebook):
    for cell in cells(notebook, "code"):
        if any("answer" in piece or "value" in piece for piece in source.pieces(cell)):
            assert source.is_scaffolding(cell), cell.source
            assert not source.fold_of(cell), cell.source


def test_the_right_answer_is_not_always_in_one_place(notebook):
    answers = [piece["answer"] for piece in pieces(notebook) if "answer" in piece]
    assert len(answers) < 3 or len(set(answers)) > 1


def test_visible_code_does_not_lean_on_hidden_code(notebook):
    assert hidden_dependencies(notebook) == []


def test_an_optional_mark_is_on_a_heading(notebook):
    marked = [cell for cell in notebook.cells if source.tagged(cell, "optional")]
    assert all(cell.cell_type == "markdown" and cell.source.startswith("##") for cell in marked)
