"""Explorers under a kernel, and the checks on published numbers."""

import numpy as np
import pandas as pd
import pytest

from shigen import InputError
from shigen.course import Band, Choice, Line, Marker, Panel, Points, Published, Slider, View, table
from shigen.course._embed import embed
from shigen.course._explorer import Explorer
from shigen.course._view import limits
from shigen.course._widgets import widget


def view(f, scale=1):
    x = np.array([1.0, 10, 100])
    layers = [Band(x, x / 2, x), Line(x, x**f, "$1 to $2^"), Points([1], [f]), Marker(y=scale)]
    return View([Panel("x", "y", layers, xlog=True, ylog=True)], {"Product": f"{f * scale:.2f}"})


def test_widgets_redraw_the_picture_and_the_read_outs():
    controls = {
        "f": Slider("F", [0.1, 0.5, 0.9], start=0.5),
        "scale": Choice("Scale", {"One": 1, "Ten": 10}),
    }
    slider, menu, picture, readouts = widget(Explorer(view, controls)).children
    before = bytes(picture.value)
    assert "0.50" in readouts.value
    slider.index, menu.index = 2, 1
    assert "9.00" in readouts.value
    assert bytes(picture.value) != before


def test_a_slider_passes_the_value_that_it_shows():
    assert Slider("F", np.linspace(0, 1, 11))._stops().values[3] == 0.3
    assert type(Slider("Age", range(3))._stops().values[0]) is int


def test_an_axis_without_limits_holds_its_layers():
    panel = Panel("x", "y", [Line([0, 10], [0, 100]), Marker(y=1)], ylog=True)
    assert limits(panel, "x") == (0, 10.4)
    assert limits(panel, "y") == pytest.approx((10**-0.08, 10**2.08))


def test_a_page_holds_at_most_1500_settings():
    def blank(n):
        return View([Panel("x", "y", [])])

    assert "data-views" in embed(Explorer(blank, {"n": Slider("n", range(1500))}))
    with pytest.raises(InputError, match="1501 combinations"):
        embed(Explorer(blank, {"n": Slider("n", range(1501))}))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Explorer(view, {"f": [1, 2]}), "Slider or a Choice"),
        (lambda: Explorer(view, {"f": Slider("F", [0.11, 0.12], format=".1f")}), "differently"),
        (lambda: Explorer(view, {"f": Choice("F", {"a": 1, "b": 2}, start=3)}), "start"),
        (lambda: repr(Explorer(lambda f: f, {"f": Slider("F", [1, 2])})), "return a View"),
        (lambda: limits(Panel("x", "y", [Line([1, 2], [1])]), "x"), r"x \(2\), y \(1\)"),
        (lambda: limits(Panel("x", "y", [], xlim=(0, 1), xlog=True), "x"), "xlim"),
        (lambda: Marker(x=1, y=1), "exactly one"),
        (lambda: Published("SPR", 3.2, 3.2), "printed must be a number in quotes"),
        (lambda: Published("SPR", "3.2", float("nan")), "computed"),
        (lambda: Published("SPR", "3.2", 4, "slip", ours="4"), "needs a note"),
        (lambda: Published("SPR", "3.2", 4, "slip", note="Why"), "ours"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("printed", "good", "bad", "options"),
    [
        ("3.20", 3.205, 3.2051, {}),
        ("5,257", 5257.496, 5257.6, {}),
        ("3.68e-4", 3.684e-4, 3.686e-4, {}),
        ("1.68", 1.65, 1.64, {"within": 0.03}),
        ("1.4664", 1.668, 1.4664, {"verdict": "slip", "ours": "1.668"}),
        ("1.4664", 1.668, 1.7, {"verdict": "differs", "ours": "1.668"}),
        ("42.5", 42.34, 42.5, {"verdict": "rounding", "rounded": 42.54}),
    ],
)
def test_a_verdict_holds_or_raises(printed, good, bad, options):
    assert Published("x", printed, good, note="Why", **options).computed == good
    with pytest.raises(AssertionError, match="the verdict is"):
        Published("x", printed, bad, note="Why", **options)


def test_the_sources_rounding_must_reach_the_printed_value():
    with pytest.raises(AssertionError, match=r"42\.4 is not 42\.5"):
        Published("x", "42.5", 42.34, "rounding", rounded=42.4, note="Why")


def test_text_in_a_table_stays_text():
    html = table(pd.DataFrame({"<i>": ["<script>"]}))._repr_html_()
    assert "&lt;script&gt;" in html
    assert "<i>" not in html
