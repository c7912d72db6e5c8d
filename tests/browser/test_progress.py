"""Answers that outlive a reload and an edit, the sidebar's marks, and the review page."""

import json
from pathlib import Path

import pytest

from shigen._site import source
from shigen.course._pieces import render

FORMAT_1 = Path(__file__).with_name("progress_format_1.json")
PLACE = "shigen-progress:/en/"
ONE, TWO = "01-spawning-per-recruit", "02-percent-spr"
QUESTION = {"kind": "question", "text": "Can F be above 1?", "answer": 1}
QUESTION |= {"choices": ["No", "Yes"], "reasons": ["It is no share.", "It is a rate."]}
BOX = {"kind": "number", "text": "SPR (kg)", "value": 2.2, "shown": "2.2", "within": 0.02}
BOX |= {"mistakes": []}


def stored(page):
    return json.loads(page.evaluate("place => localStorage.getItem(place)", PLACE))


def choose(question, look):
    question.locator(f".choice:has(p.{look}) > summary").first.click()


def test_answers_come_back_and_show_in_the_sidebar(page, address):
    page.goto(f"{address}en/{ONE}.html")
    choose(page.locator(".question").first, "wrong")
    page.locator(".shigen-number input").first.fill("12 kg")
    page.locator(".shigen-number button").first.click()
    page.reload()
    assert page.locator(".question .choice[open] p.wrong").count() == 1
    assert page.locator(".shigen-number input").first.input_value() == "12 kg"
    assert page.locator(".shigen-number [role=status]").first.inner_text().strip()
    total = page.locator(".shigen-ask").count()
    page.get_by_role("heading", name="Take-aways").scroll_into_view_if_needed()
    page.locator(".shigen-progress", has_text="✓").wait_for()
    page.goto(f"{address}en/glossary.html")
    assert page.locator(".shigen-progress").all_inner_texts() == [f"✓ 2/{total}"]


def test_the_review_mixes_what_was_read_with_the_missed_first_and_can_be_cleared(page, address):
    page.goto(f"{address}en/review.html")
    assert page.get_by_text("Nothing to review yet").is_visible()
    page.goto(f"{address}en/{ONE}.html")
    choose(page.locator(".question").first, "right")
    page.goto(f"{address}en/{TWO}.html")
    missed = page.locator(".question").last
    choose(missed, "wrong")
    choose(missed, "right")  # a second try does not count
    keys = missed.get_attribute("data-keys")

    page.goto(f"{address}en/review.html")
    shown = page.locator("[data-page]:visible")
    assert {card.get_attribute("data-page") for card in shown.all()} == {ONE, TWO}
    assert shown.first.locator(".question").get_attribute("data-keys") == keys
    choose(shown.first, "right")
    assert stored(page)["pages"][TWO]["answers"][keys.split()[0]]["missed"] is False

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear my answers").click()
    page.get_by_text("Nothing to review yet").wait_for()
    assert page.evaluate("place => localStorage.getItem(place)", PLACE) is None


@pytest.fixture
def chapter(browser):
    """Opens a chapter that holds the given pieces, with the given text in the browser's storage."""
    scripts = "".join(
        f"<script>{(source.STATIC / name).read_text(encoding='utf-8')}</script>"
        for name in ("pieces.js", "progress.js")
    )
    with browser.new_context(offline=True) as context:
        page = context.new_page()

        def visit(pieces, storage):
            fill = (
                f"<script>localStorage.setItem({json.dumps(PLACE)}, {json.dumps(storage)})</script>"
            )
            html = f'{fill}{scripts}<div class="bd-article">{"".join(map(render, pieces))}</div>'
            page.route("**", lambda r: r.fulfill(body=html, content_type="text/html;charset=utf-8"))
            page.goto("http://localhost/en/01-mine.html")
            return page

        yield visit


@pytest.mark.parametrize(
    "edit",
    [
        {},
        {"text": "May F exceed 1?"},
        {"reasons": ["F is not a share.", "F is a rate."]},
        {"choices": ["Yes", "No"], "reasons": QUESTION["reasons"][::-1], "answer": 0},
    ],
)
def test_format_1_opens_whole_after_an_edit_of_the_chapter(chapter, edit):
    new = QUESTION | {"text": "A new question?", "reasons": ["a", "b"]}
    page = chapter([new, BOX, QUESTION | edit], FORMAT_1.read_text(encoding="utf-8"))
    assert page.locator(".choice[open] > summary span").all_inner_texts() == ["No"]
    assert "Right." in page.get_by_role("status").inner_text()
    before, now = (s["pages"]["01-mine"] for s in (json.loads(FORMAT_1.read_bytes()), stored(page)))
    assert now == before | {"total": 3}


@pytest.mark.parametrize("storage", ['{"format": 2, "chapters": []}', "not JSON"])
def test_what_cannot_be_read_is_left_as_it_is(chapter, storage):
    page = chapter([QUESTION], storage)
    choose(page, "right")
    assert page.get_by_text("It is a rate.").is_visible()
    assert page.evaluate("place => localStorage.getItem(place)", PLACE) == storage
