"""Questions, figures and drawings, on their way into decks, JupyterLab and stored notebooks."""

import re
from base64 import b64decode
from io import BytesIO

import matplotlib.pyplot as plt
import pytest
import refresh
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from shigen import InputError
from shigen._cli import main
from shigen._site import lab, outputs, source
from shigen._site.slides import slides
from shigen.course import _pieces, _svg, ask, check_answer, drawing, predict, show_figure
from shigen.course._explore import BUILD_FLAG

CHOICES = {"Yes": "Since a <b> c.", "No": "Think again."}


@pytest.fixture
def cell(monkeypatch):
    """Makes a call, and returns the cell that a build would get from it."""
    monkeypatch.setenv(BUILD_FLAG, "1")

    def run(call, *arguments):
        made = new_code_cell(f"{call.__name__}{arguments}")

        def show(forms, metadata):
            made.outputs.append(new_output("display_data", forms, metadata=metadata))

        monkeypatch.setattr(_pieces, "show", show)
        call(*arguments)
        return made

    return run


def text(words, kind=None, *tags):
    return new_markdown_cell(words, metadata={"slideshow": {"slide_type": kind}, "tags": [*tags]})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ask("?", CHOICES, "C"), "answer"),
        (lambda: ask("?", {"Yes": "", "No": "Why"}, "A"), "reason"),
        (lambda: predict("?", ["Only"], "A", "Why"), "two to five"),
        (lambda: check_answer("x", 100, {"Close": 100.5}), "would count as right"),
        (lambda: check_answer("x", 0), "within="),
        (lambda: show_figure("Caption", "Alt"), "one open figure"),
        (lambda: drawing("no-such", "Caption"), "no drawing no-such.svg"),
    ],
)
def test_a_faulty_piece_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_an_answer_follows_its_question_and_a_prediction_waits_for_its_test(cell):
    cells = [
        text("# Title", "slide"),
        cell(ask, "Is it?", CHOICES, "A"),
        text("## Try", "slide"),
        cell(predict, "Will it?", ["Up", "Down"], "B", "It sinks."),
        text("The explorer"),
        text("## End", "slide"),
    ]
    deck = ["".join(slide.body) for slide in slides(new_notebook(cells=cells))]
    headings = [re.search(r"<h\d>(.*?)<", slide)[1] for slide in deck]
    assert headings == ["Title", "Quick question", "Answer", "Try", "Try", "Answer", "End"]
    assert ["a &lt;b&gt; c" in slide for slide in deck].index(True) == 2
    assert ["It sinks." in slide for slide in deck].index(True) == 5


def test_jupyterlab_folds_a_question_behind_a_harmless_line(cell):
    cells = [cell(check_answer, "x", 42), text("Halve it.", None, "hint")]
    box, _how_to_run, hint = lab.worksheet(new_notebook(cells=cells)).cells
    assert box.metadata.jupyter.source_hidden
    assert "42" not in box.source.splitlines()[0]
    assert hint.source.startswith("<details><summary><b>Hint")


def test_a_drawing_has_one_language_at_a_time():
    english, japanese = (_svg.render("two-fates", language) for language in ("en", "ja"))
    assert ("Survive" in english, "生き残る" in english) == (True, False)
    assert ("Survive" in japanese, "生き残る" in japanese) == (False, True)
    assert set(re.findall('id="(.*?)"', english)).isdisjoint(re.findall('id="(.*?)"', japanese))


def test_a_case_study_is_built_from_what_it_stores(cell, tmp_path, monkeypatch):
    plt.plot([1, 2])
    figure = cell(show_figure, "It rises.", 'A "straight" line')
    figure.source = "raise SystemExit('no data')"
    notebook = new_notebook(cells=[text("# Cod", "slide"), figure])
    assert "image/png" not in source.as_text(outputs.stripped(notebook, keep_pictures=False))
    stored = outputs.stripped(notebook, keep_pictures=True)
    png = b64decode(stored.cells[1].outputs[0].data["image/png"])
    assert Image.open(BytesIO(png)).width <= outputs.STORED_WIDTH

    (path := tmp_path / "case-cod.ipynb").write_text(source.as_text(stored), encoding="utf-8")
    monkeypatch.setattr(source, "chapters", lambda _language: [path])
    assert main(["slides", "--out", str(tmp_path / "site"), "--no-serve"]) == 0
    deck = (tmp_path / "site/en/slides/case-cod.html").read_text(encoding="utf-8")
    for part in ("stored from an earlier run", 'alt="A &quot;straight&quot; line"', "Figure 1<"):
        assert part in deck

    monkeypatch.delenv("SHIGEN_DATA", raising=False)
    assert refresh.refresh([path]) == {path: stored}
