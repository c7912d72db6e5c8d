"""The page's explorer against Python's, at every setting."""

from itertools import product

import numpy as np
import pytest
from chromium import settle, visit
from page_checks import move, readouts

from shigen._site.source import STATIC
from shigen.course import Band, Choice, Line, Marker, Panel, Points, Slider, View
from shigen.course._embed import embed
from shigen.course._explorer import Explorer
from shigen.per_recruit import LifeHistory, percent_spr

F = [0.01, 0.1, 1.0]
M = {"<b>Low</b>": 0.2, "High": 0.5}


def spawning(f, m):
    return percent_spr(LifeHistory([0.1, 1, 2], [0, 1, 1], [m] * 3, plus_group=True), [f] * 3)


def view(f, m):
    curve = np.array([spawning(each, m) for each in F])
    layers = [Band(F, curve / 2, curve), Line(F, curve), Points([f], [spawning(f, m)]), Marker(x=f)]
    panel = Panel("F", "%SPR", layers, xlim=(0.01, 1), ylim=(0, 100), xlog=True)
    levels = [Marker(y=2, label="Ban"), Marker(y=2.1, label="Limit")]
    gapped = Panel("x", "y", [Line([1, 2, 3, 4, 5], [1, 2, np.nan, 4, 5], "<i>gap</i>"), *levels])
    return View([panel, gapped], {"%SPR": f"{spawning(f, m):.3f}"})


@pytest.fixture
def explorer(browser, tmp_path):
    html = embed(Explorer(view, {"f": Slider("F", F), "m": Choice("M", M)}))
    (tmp_path / "page.html").write_text(
        f'<!DOCTYPE html><meta charset="utf-8">{html}'
        f'<link rel="stylesheet" href="{(STATIC / "explorer.css").as_uri()}">'
        f'<script src="{(STATIC / "explorer.js").as_uri()}"></script>',
        encoding="utf-8",
    )
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        visit(page, (tmp_path / "page.html").as_uri())
        yield page.locator(".shigen-explorer")


def test_read_outs_and_points_are_pythons(explorer):
    slider, menu = explorer.locator("input, select").all()
    for (i, f), (j, m) in product(enumerate(F), enumerate(M.values())):
        move(slider, i)
        move(menu, j)
        assert readouts(explorer.element_handle()) == [["%SPR", f"{spawning(f, m):.3f}"]]
        area = explorer.locator(".spine").first.evaluate(
            "n => [n.getBBox().width, n.getBBox().height]"
        )
        dot = [float(explorer.locator("circle").get_attribute(name)) for name in ("cx", "cy")]
        assert np.divide(dot, area) == pytest.approx([i / 2, 1 - spawning(f, m) / 100], abs=1e-3)


def test_a_missing_value_breaks_the_line(explorer):
    assert explorer.locator("g.line path").last.get_attribute("d").count("M") == 2


def test_crowded_labels_stand_in_the_order_of_their_lines(explorer):
    limit, ban = (explorer.get_by_text(label).bounding_box() for label in ("Limit", "Ban"))
    assert limit["y"] + 0.8 * limit["height"] < ban["y"]


def test_labels_stay_text(explorer):
    assert explorer.locator("option").first.text_content() == "<b>Low</b>"
    assert explorer.locator(".key").last.text_content() == "<i>gap</i>"


def test_panels_stack_on_a_phone(explorer):
    explorer.page.set_viewport_size({"width": 360, "height": 740})
    settle(explorer.page)
    first, second = (plot.bounding_box() for plot in explorer.locator(".plot").all())
    assert second["y"] >= first["y"] + first["height"]
    assert first["width"] > 280
    assert explorer.page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_dark_theme_turns_ink_and_paper_round(explorer):
    def brightness(selector, part):
        colour = explorer.page.locator(selector).first.evaluate(f"n => getComputedStyle(n).{part}")
        return np.mean([int(x) for x in colour.strip("rgb()").split(",")])

    assert brightness("text", "fill") < 60 < 200 < brightness("[data-views]", "backgroundColor")
    explorer.page.evaluate("document.documentElement.dataset.theme = 'dark'")
    assert brightness("text", "fill") > 200 > 60 > brightness("[data-views]", "backgroundColor")
