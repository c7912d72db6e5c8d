"""The size spectrum's figures show the model's numbers, and cope with what is absent."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import shigen
from shigen.plots import size_spectrum as plots
from shigen.size_spectrum import Fishery, KnifeEdge, Species

FISHERY, F = Fishery(Species(333)), np.linspace(0, 2, 21)


def lines(ax):
    return {line.get_label(): line for line in ax.get_lines()}


def test_curves_over_weight():
    w, fishing = lines(plots.plot_mortality(FISHERY, 0.3))["Fishing"].get_data()
    assert fishing == pytest.approx(0.3 * FISHERY.selectivity(w))
    w, fished = lines(plots.plot_spectrum(FISHERY, 0.3))["F = 0.3"].get_data()
    assert fished == pytest.approx(FISHERY.spectrum(w, 0.3))
    assert plots.plot_spectrum(FISHERY, 5).texts[0].get_text() == "The stock cannot persist"


def test_curves_over_f():
    state = FISHERY.equilibrium(F)
    left, right = plots.plot_depletion([FISHERY], F).axes
    assert left.lines[0].get_ydata() == pytest.approx(state.ssb / state.ssb[0])
    assert right.lines[0].get_ydata() == pytest.approx(state.recruitment)
    dot = lines(plots.plot_recruitment([FISHERY], F[3]))["W∞ = 333 g"].get_xydata()[0]
    assert dot == pytest.approx([state.egg_production[3], state.recruitment[3]])


def test_reference_points_are_drawn_where_they_exist():
    f_msy = FISHERY.reference_points().f_msy
    named = {text.get_text(): text.xy for text in plots.plot_yield(FISHERY, F[:11]).texts}
    assert named["Fmsy"] == (f_msy, 1) and "Fcrash" not in named
    by_size = lines(plots.plot_reference_points(FISHERY, [333, 1]))["Fmsy"].get_ydata()
    assert by_size == pytest.approx([np.nan, f_msy], nan_ok=True)
    assert lines(plots.plot_yield_map(FISHERY, [0.05, 0.1], F))["Fmsy"].get_ydata()[0] == f_msy


def test_each_reference_point_sits_on_the_curve_that_defines_it():
    ax = plots.plot_yield(FISHERY, np.linspace(0, 2, 401))
    curves = {"Fmsy": "Yield", "Fmax": "Yield per recruit", "Flim": "Recruits", "Fcrash": "Yield"}
    assert [text.get_text() for text in ax.texts] == list(curves)
    for text in ax.texts:
        f, height = text.xy
        curve = lines(ax)[curves[text.get_text()]]
        assert np.interp(f, *curve.get_data()) == pytest.approx(height, abs=0.005)


def test_a_yield_map_marks_maturation():
    ax = plots.plot_yield_map(Fishery(Species(333, eta_m=0.2)), [0.1, 0.4], F)
    assert lines(ax)["Maturation"].get_xdata()[0] == 0.2


def test_a_yield_maps_legend_has_the_shades_of_its_bands():
    ax = plots.plot_yield_map(FISHERY, [0.01, 0.1, 0.4], F)
    key = {patch.get_label(): patch.get_facecolor() for patch in ax.patches}
    assert list(key) == ["> 90%", "> 80%", "> 60%", "> 40%", "> 20%", "> 0%"]
    assert ax.collections[0].get_facecolor()[::-1] == pytest.approx(np.array(list(key.values())))


@pytest.mark.parametrize("fishery", [Fishery(Species(1)), Fishery(Species(10), KnifeEdge(2))])
def test_a_fishery_with_no_yield_is_drawn_in_japanese_on_the_callers_axes(fishery, caplog):
    shigen.set_language("ja")
    figure, axes = plt.subplots(2, 4, figsize=(16, 6))
    plots.plot_mortality(fishery, 0.3, ax=axes[0, 0])
    plots.plot_spectrum(fishery, 0.3, ax=axes[0, 1])
    plots.plot_depletion([fishery], F, axes=axes[0, 2:])
    plots.plot_recruitment([fishery], 0.3, ax=axes[1, 0])
    plots.plot_yield(fishery, F, ax=axes[1, 1])
    plots.plot_reference_points(fishery, [1, 2], ax=axes[1, 2])
    plots.plot_yield_map(fishery, [2, 3], F, ax=axes[1, 3])
    figure.canvas.draw()
    assert "glyph" not in caplog.text  # mathtext has no Japanese font, and only logs the loss
    assert plt.get_fignums() == [figure.number]
    assert not any(ax.get_xlabel().isascii() for ax in axes.flat)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plots.plot_yield_map(Fishery(Species(9), lambda w: 1), [1, 2], F), "with eta_f"),
        (lambda: plots.plot_yield_map(FISHERY, [0.1], F), "at least two"),
        (lambda: plots.plot_depletion([Species(9)], F), "fisheries must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(shigen.InputError, match=message):
        call()
