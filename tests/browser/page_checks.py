"""Checks that hold for several kinds of page and deck."""

from urllib.parse import unquote, urlsplit

import pytest
from chromium import settle, unrendered

from shigen._site import source

PHONE = {"width": 360, "height": 740}
_PICTURE = "root => [...root.querySelectorAll('.panels, .readouts')].map(n => n.innerHTML).join()"


def assert_all_rendered(page):
    assert unrendered(page) == []
    assert page.evaluate("[...document.images].every(i => i.complete && i.naturalWidth)")


def assert_page_is_whole(page, site, address, language, name):
    """It is rendered, in its language, and its links lead to files, its twin among them."""
    assert page.evaluate("document.documentElement.lang") == language
    assert_all_rendered(page)
    links = page.locator("a[href]").evaluate_all("links => links.map(link => link.href)")
    inside = {unquote(urlsplit(link).path) for link in links if link.startswith(address)}
    assert [path for path in inside if not (site / path.lstrip("/")).is_file()] == []
    assert f"/{source.TWIN[language]}/{name}.html" in inside


def assert_fits_a_phone(page):
    page.set_viewport_size(PHONE)
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    stretches = page.locator("main img:visible").evaluate_all(
        "all => all.map(i => i.width / i.height * i.naturalHeight / i.naturalWidth)"
    )
    assert stretches == pytest.approx([1] * len(stretches), abs=0.03)


def readouts(explorer):
    return explorer.eval_on_selector_all(
        ".readouts div", "rows => rows.map(row => [...row.children].map(part => part.textContent))"
    )


def assert_every_control_works(explorer):
    """Each control, taken to both its ends by keyboard, changes the picture or a read-out.

    `explorer` is an element's handle. A locator would search the whole page again at each step.
    """
    controls = explorer.query_selector_all("input, select")
    assert controls
    for control in controls:
        start, seen = control.input_value(), {explorer.evaluate(_PICTURE)}
        for key in ("Home", "ArrowDown" if is_menu(control) else "ArrowRight", "End"):
            control.press(key)
            seen.add(explorer.evaluate(_PICTURE))
        assert len(seen) > 1, f"{control.get_attribute('aria-label')} changes nothing"
        assert not any("NaN" in each or "undefined" in each for each in seen)
        move(control, start)


def is_menu(control):
    return control.evaluate("node => node.localName") == "select"


def move(control, position):
    (control.select_option if is_menu(control) else control.fill)(str(position))
