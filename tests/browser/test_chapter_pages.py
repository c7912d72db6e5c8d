"""The page of every chapter in both editions, in Chromium, with no network."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from chromium import visit
from page_checks import (
    assert_every_control_works,
    assert_fits_a_phone,
    assert_page_is_whole,
    readouts,
)

from shigen._language import LANGUAGES
from shigen._site import source

NAMES = [path.stem for path in source.chapters("en")]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", NAMES)
def test_chapter(page, site, address, language, name):
    notebook = source.read(source.edition(language) / f"{name}.ipynb")
    visit(page, f"{address}{language}/{name}.html")
    assert_page_is_whole(page, site, address, language, name)
    assert page.locator(f".shigen-links > a[href='slides/{name}.html']").is_visible()
    assert page.locator(f".shigen-links > a[href='notebooks/{name}.ipynb']").is_visible()
    figures = [piece for cell in notebook.cells for piece in source.pieces(cell) if "alt" in piece]
    alts = page.locator("figure img").evaluate_all("all => all.map(image => image.alt)")
    assert alts == [figure["alt"] for figure in figures]

    solutions = page.query_selector_all("details.shigen-solution")
    assert len(solutions) == sum(fold == "solution" for fold, _ in source.reading_order(notebook))
    for solution in solutions:
        output = solution.query_selector(".cell_output")
        assert not output.is_visible()
        solution.query_selector("summary").click()
        assert output.is_visible()

    # The stored text is what Python printed under a kernel, which nbval keeps true.
    cells = [c for c in notebook.cells if c.cell_type == "code" and "explore(" in c.source]
    for cell, explorer in zip(cells, page.query_selector_all(".shigen-explorer"), strict=True):
        stored = [line.split() for line in cell.outputs[-1].data["text/plain"].splitlines()]
        shown = [" ".join(row).split() for row in readouts(explorer)]
        assert shown == stored[len(explorer.query_selector_all("label")) :]
        assert_every_control_works(explorer)
    assert page.url.endswith(f"{name}.html"), "an arrow key turned the page"
    assert_fits_a_phone(page)  # with the solutions open


@pytest.mark.parametrize(("language", "scheme"), [("en", "light"), ("ja", "dark")])
@pytest.mark.parametrize("name", ["01-spawning-per-recruit", "12-harvest-control-rule"])
def test_a_chapter_is_accessible(page, address, language, scheme, name):
    page.emulate_media(color_scheme=scheme)
    visit(page, f"{address}{language}/{name}.html")
    # Preloading would fetch the theme's imported styles from a wrong address.
    options = {"runOnly": ["wcag2a", "wcag2aa"], "preload": {"assets": []}}
    results = Axe().run(page, context="article", options=options)
    assert results.violations_count == 0, results.generate_report()


def test_a_printed_chapter_has_nothing_that_needs_a_click(page, address):
    visit(page, f"{address}en/01-spawning-per-recruit.html")
    folds = page.locator("details.hide:visible, .shigen-solution:visible")
    assert folds.count() > 3
    page.emulate_media(media="print")
    assert folds.count() == 0


def test_no_light_panel_surrounds_an_output_in_the_dark(page, address):
    page.emulate_media(color_scheme="dark")
    visit(page, f"{address}en/{NAMES[0]}.html")
    panels = page.locator(".text_html").evaluate_all(
        "all => all.map(node => getComputedStyle(node).backgroundColor)"
    )
    assert set(panels) == {"rgba(0, 0, 0, 0)"}
