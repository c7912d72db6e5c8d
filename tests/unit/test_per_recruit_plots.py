"""The per-recruit figures draw the numbers that the models give."""

import matplotlib.pyplot as plt
import pytest

import shigen
from shigen.per_recruit import LifeHistory, fishing_by_year, reference_points, spr
from shigen.plots import per_recruit as plots

FISH = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2, first_age=1)


def test_the_bars_add_up_to_spr():
    ax = plots.plot_spawning(FISH, 0.3)
    totals = [sum(bar.get_height() for bar in bars) for bars in ax.containers]
    assert totals == pytest.approx([spr(FISH), spr(FISH, 0.3)])
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["1", "2", "3", "4+"]


def test_an_absent_point_is_not_drawn():
    points = reference_points(FISH, [0, 0, 0, 1])
    left, right = plots.plot_curves(points).axes
    assert "Fmax" not in right.get_legend_handles_labels()[1]
    drawn = {line.get_label(): line.get_xydata()[0].tolist() for line in left.lines}
    assert drawn["F0.1"] == [points["F0.1"].multiplier, points["F0.1"].ypr]


def test_the_fmed_line_passes_through_the_median_year():
    points = reference_points(FISH, 0.3, recruits_per_spawner=[0.3, 0.25, 0.1])
    _, ax = plt.subplots()
    plots.plot_replacement(points, [10, 20, 30], [3, 5, 3], ax=ax)
    line = next(line for line in ax.lines if line.get_label() == "Fmed")
    assert line.get_slope() == pytest.approx(0.25)


def test_years_are_drawn_on_both_scales():
    result = fishing_by_year(FISH, {2020: [0.1] * 4, 2021: [0.4] * 4}, 40)
    left, right = plots.plot_fishing_by_year(result).axes
    assert left.lines[0].get_ydata() == pytest.approx(result.percent_spr)
    assert right.lines[0].get_ydata() == pytest.approx(result.f_ratio)


def test_japanese_labels_and_a_unit_that_looks_like_maths():
    shigen.set_language("ja")
    figure = plots.plot_life_history(FISH, unit=r"$\oops$")
    figure.canvas.draw()
    assert figure.axes[1].get_ylabel() == r"体重 ($\oops$)"
