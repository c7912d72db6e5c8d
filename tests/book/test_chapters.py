"""The form of every chapter. nbval, which pytest also runs, checks their outputs."""

import re

import pytest
import yaml
from notebook_rules import JAPANESE, unsupported_numbers

from shigen._site import source
from shigen._site.slides import slides

CHAPTERS = [*source.chapters("en"), *source.chapters("ja")]
SLIDE_TYPES = {"slide", "-", "fragment", "notes", "skip"}
TAGS = {"solution", "hide-input", "slide-only", "show-code"}
WORDS = {
    "en": ("## Exercises", "### Exercise", "## Take-aways", "## Sources", "Predict, then move"),
    "ja": ("## 演習", "### 演習", "## まとめ", "## 出典", "予想してから"),
}


@pytest.fixture(params=CHAPTERS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def path(request):
    return request.param


@pytest.fixture
def notebook(path):
    return source.read(path)


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def test_the_contents_list_every_chapter():
    contents = yaml.safe_load((source.ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = [entry["file"] for part in contents["parts"] for entry in part["chapters"]]
    assert [name for name in listed if name[0].isdigit()] == [p.stem for p in source.chapters("en")]


def test_every_cell_was_executed_in_order(notebook):
    # nbval compares nothing in a cell that has no execution count.
    counts = [cell.execution_count for cell in cells(notebook, "code")]
    assert counts == list(range(1, len(counts) + 1)), "run tools/refresh.py"


def test_no_cell_escapes_nbval(notebook):
    for cell in notebook.cells:
        assert set(cell.metadata.get("tags", ())) <= TAGS
        assert not re.search("NBVAL_|PYTEST_VALIDATE", cell.source)


def test_stored_outputs_are_text(notebook):
    outputs = [output for cell in cells(notebook, "code") for output in cell.outputs]
    assert all(kind.startswith("text/") for output in outputs for kind in output.get("data", ()))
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
    exercises, exercise, take_aways, sources, predict = WORDS[path.parent.name]
    runs = list(source.reading_order(notebook))
    prose = "\n".join(c.source for _, run in runs for c in run if c.cell_type == "markdown")
    assert prose.startswith("# ")
    assert 0 < prose.find(exercises) < prose.find(take_aways) < prose.find(sources)
    assert predict in prose
    assert any("explore(" in cell.source for cell in cells(notebook, "code"))
    solutions = [run for is_solution, run in runs if is_solution]
    assert len(solutions) == prose.count(exercise) >= 3
    for solution in solutions:
        assert any(cell.get("outputs") for cell in solution)
        assert not any(c.cell_type == "markdown" and c.source.startswith("#") for c in solution)


def test_it_makes_a_deck_of_ten_to_twenty_slides(notebook):
    assert {
        c.metadata.get("slideshow", {}).get("slide_type") for c in notebook.cells
    } <= SLIDE_TYPES
    deck = slides(notebook)
    assert 10 <= len(deck) <= 20
    assert sum(bool(slide.notes) for slide in deck) >= len(deck) / 2
