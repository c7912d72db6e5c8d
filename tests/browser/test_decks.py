"""Every deck of both editions, in Chromium, with no network."""

import re

import pytest
from chromium import each_slide, visit
from page_checks import assert_all_rendered, assert_every_control_works

from shigen._language import LANGUAGES
from shigen._site import source

NAMES = [path.stem for path in source.chapters("en")]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", NAMES)
def test_deck(page, address, language, name):
    visit(page, f"{address}{language}/slides/{name}.html")
    assert_all_rendered(page)
    notebook = source.read(source.edition(language) / f"{name}.ipynb")
    explores = any("explore(" in cell.source for cell in notebook.cells)
    assert (page.locator(".shigen-explorer").count() > 0) == explores
    overflows = {}
    for number, faults in each_slide(page):
        overflows |= {number: faults} if faults else {}
        for explorer in page.query_selector_all("section.present .shigen-explorer"):
            assert explorer.query_selector(".plot > svg").is_visible()
            assert_every_control_works(explorer)
        assert page.evaluate("Reveal.getIndices().h") + 1 == number, "a slider turned the slide"
    assert overflows == {}


def test_an_error_and_a_missing_file_are_caught(page, tab, address):
    visit(page, f"{address}en/slides/index.html")
    with page.expect_event("pageerror"):
        page.add_script_tag(content="throw new Error('broken')")
    with page.expect_event("console"):
        page.evaluate("fetch('/missing').then(() => null)")
    _, faults = tab
    assert "broken" in faults[0] and "404" in faults[1]
    faults.clear()


def test_an_overfull_slide_is_caught(page, address):
    visit(page, f"{address}en/slides/{NAMES[0]}.html")
    page.locator(".frame").nth(1).evaluate("frame => frame.innerHTML += '<p>More</p>'.repeat(20)")
    assert [number for number, faults in each_slide(page) if faults] == [2]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_deck_prints_one_slide_to_a_page(page, address, language):
    visit(page, f"{address}{language}/slides/01-spawning-per-recruit.html?print-pdf")
    page.wait_for_selector(".pdf-page .plot > svg")
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == page.locator(".frame").count()


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_handout_keeps_the_questions_and_gives_no_answer(page, address, language):
    visit(page, f"{address}{language}/slides/12-harvest-control-rule.html")
    asked = page.locator("section:has(.choices):not(:has(.right))").count()
    headings = page.locator(".frame :is(h2, h3)").all_text_contents()
    assert asked and page.locator(".answer").count() and page.locator("aside.notes").count()

    visit(page, page.locator("nav a[href*=no-answers]").evaluate("link => link.href"))
    page.wait_for_selector(".pdf-page")
    assert page.locator(".right, .answer, .spoiler, aside.notes").count() == 0
    assert page.locator(".choices").count() == asked
    kept = [
        heading for heading in headings if not re.search("^(Answer|答え)$|solution$|解答$", heading)
    ]
    assert page.locator(".frame :is(h2, h3)").all_text_contents() == kept
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == page.locator(".frame").count()


def test_a_narrow_header_breaks_between_its_words(page, address):
    visit(page, f"{address}ja/slides/{NAMES[0]}.html")
    table = "<table style='width: 0'><tr><th><span>親魚量</span><span>（千トン）</span></table>"
    page.locator(".frame").first.evaluate("(frame, table) => frame.innerHTML = table", table)
    lines = page.locator(".title span").evaluate_all(
        "all => all.map(s => s.getClientRects().length)"
    )
    assert lines == [1, 1]


def test_a_figure_fills_its_slide(page, address):
    visit(page, f"{address}en/slides/12-harvest-control-rule.html")
    pictures = "section.present .shigen-canvas > *"
    boxes = [p.bounding_box() for _ in each_slide(page) for p in page.query_selector_all(pictures)]
    assert boxes and all(box["width"] > 1100 and box["height"] >= 299 for box in boxes)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_index_lists_every_deck(page, address, language):
    visit(page, f"{address}{language}/slides/index.html")
    assert all(page.locator(f"a[href='{name}.html']").is_visible() for name in NAMES)
