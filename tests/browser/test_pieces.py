"""Questions and answer boxes as a reader uses them, and the fit of every drawing's text."""

import drawings
import pytest
from axe_playwright_python.sync_playwright import Axe

from shigen.course import (
    _pieces,
    _svg,
    ask,
    check_answer,
    check_result,
    drawing,
    predict,
    you_are_here,
)
from shigen.course._paths import DRAWINGS


@pytest.fixture
def blank(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


@pytest.fixture
def pieces(blank, monkeypatch):
    """A page of what a kernel sends to JupyterLab."""
    shown = []
    monkeypatch.setattr(_pieces, "show", lambda forms, _: shown.append(forms["text/html"]))
    you_are_here("rule")
    ask("Which?", {"This": "A usual slip.", "That": "Well seen."}, "B")
    predict("Where?", ["Up", "Down"], "B", "It sinks.")
    check_answer(
        "Catch (t)", 5257.5, {"That is in kg.": 5_257_500, "Mind the sign.": -5257.5}, exercise=1
    )
    drawing("two-fates", "Two fates.")
    blank.set_content(f"<!DOCTYPE html><main>{''.join(shown)}</main>")
    return blank


def test_a_choice_gives_its_own_reason_from_the_keyboard(pieces):
    question = pieces.locator(".question")
    assert "slip" not in question.inner_text()
    question.locator("summary").first.press("Enter")
    assert "Not quite. A usual slip." in question.inner_text()
    assert "Well seen" not in question.inner_text()


def test_a_prediction_is_chosen_before_its_answer_can_be_opened(pieces):
    prediction = pieces.locator(".prediction")
    assert prediction.locator("summary:visible").count() == 2
    prediction.get_by_text("Up").click()
    assert "sinks" not in prediction.inner_text()
    prediction.locator(".choice[open] details summary").click()
    assert "The answer is B. It sinks." in prediction.inner_text()


def test_the_box_reads_numbers_as_people_type_them(pieces):
    replies = {
        "Right": ["5257", "5,257.5", "５，２５７．５", " 5 260 ", "5.26e3", "5205"],
        "in kg": ["5,257,500", "5260000"],
        "sign": ["−5257", "ー５２５７"],
        "We get": ["5257 t", "5,257トン", "5.257 thousand t", "5257500 kg", "0.5257万トン"],
        "rounded too far": ["5000", "5 kt"],
        "not the unit": ["5.257", "5257 kg", "52.57"],
        "open the hint": ["5204", "0", "5100 t"],
        "Type one number": ["", "t", "52,57", "0,257", "0x1489", "<b>", "5257/2", "5257 or 5000"],
    }
    for reply, answers in replies.items():
        for typed in answers:
            pieces.locator("input").fill(typed)
            pieces.locator("input").press("Enter")
            assert reply in pieces.get_by_role("status").inner_text(), typed


@pytest.mark.parametrize("answer", [5257, 5205, 5204, 5000, 5.257, -5257.5, 5_257_500, 0])
def test_a_result_in_code_gets_the_reply_that_the_box_gives(pieces, answer, capsys):
    pieces.locator("input").fill(str(answer))
    pieces.locator("input").press("Enter")
    check_result(1, answer)
    assert capsys.readouterr().out.strip() == pieces.get_by_role("status").inner_text().strip()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_pieces_are_accessible(pieces, theme):
    pieces.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    pieces.add_style_tag(content="[data-theme=dark] { background: #14181e }")
    pieces.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    results = Axe().run(pieces, context="main")
    assert results.violations_count == 0, results.generate_report()


def test_the_text_of_every_drawing_fits(blank):
    assert drawings.show(blank, sorted(path.stem for path in DRAWINGS.glob("*.svg"))) == []


def test_text_that_does_not_fit_is_caught(blank, tmp_path, monkeypatch):
    (tmp_path / "bad.svg").write_text(
        '<svg viewBox="0 0 800 200"><desc ja="図">Bad</desc><text x="5" y="20">Edge</text>'
        '<text x="200" y="50">One</text><text x="210" y="52">Two</text>'
        '<rect x="400" y="80" width="80" height="40"/>'
        '<text x="440" y="100" ja="枠に入らない言葉">Fits</text></svg>',
        encoding="utf-8",
    )
    monkeypatch.setattr(_svg, "DRAWINGS", tmp_path)
    both = ['"Edge" is clipped', '"One" overlaps "Two"']
    assert drawings.show(blank, ["bad"]) == [
        *(f"bad ({language}): {fault}" for language in ("en", "ja") for fault in both),
        'bad (ja): "枠に入らない言葉" crosses a rect',
    ]
