"""The figures of the older rules draw the numbers that the rules give."""

import numpy as np
import pytest

import shigen
from shigen import InputError, simulated
from shigen import older_rules as rules
from shigen.plots.older_rules import plot_b_limit, plot_level_and_trend, plot_older_rule
from shigen.type1 import AgeModel, HarvestRule

STOCK = simulated.stock()
MODEL = AgeModel(STOCK.truth, STOCK.stock_recruit)
CURRENT = HarvestRule(f_msy_multiplier=0.5, ssb_target=60_000, ssb_limit=20_000, ssb_ban=2000)


def height(ax, label, x):
    line = next(line for line in ax.lines if line.get_label() == label)
    return np.interp(x, *line.get_data())


def test_the_two_lines_cross_at_blimit():
    pairs = STOCK.truth.stock_recruit_pairs()
    data = pairs["ssb"], pairs["recruits"]
    limits = {
        "RPShigh": rules.b_limit_sb(*data),
        "Stock-recruit curve": rules.b_limit_r50(STOCK.stock_recruit),
    }
    for label, limit in limits.items():
        ax = plot_b_limit(limit, *data)
        assert height(ax, label, limit.ssb) == pytest.approx(limit.recruits, rel=1e-3)


@pytest.mark.parametrize("biomass", [50, 99.9, 100, 300, 500, 700])
def test_the_drawn_rule_is_the_applied_one(biomass):
    advice = rules.rule_1_2(biomass, 1000, 0.25, b_ban=100, alpha=0.7)
    ax = plot_older_rule(advice)
    assert height(ax, "Flimit", biomass) == pytest.approx(advice.f_limit)
    assert height(ax, "Ftarget", biomass) == pytest.approx(advice.f_target)


def test_a_deadline_leaves_a_gap_and_the_current_rule_can_be_added():
    advice = rules.rule_1_1(MODEL, 1, b_limit=50_000, recovery=rules.Recovery(5))
    ax = plot_older_rule(advice, against=CURRENT)
    assert np.isnan(height(ax, "Flimit", advice.biomass))
    assert height(ax, "Flimit", 55_000) == 1
    assert height(ax, "Current rule", 11_000) == pytest.approx(0.2)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="plot_level_and_trend"):
        plot_older_rule(rules.rule_1_3(MODEL, level="high", trend="flat"))
    with pytest.raises(InputError, match="judged by SSB"):
        plot_older_rule(rules.rule_1_2(400, 1000, 0.25), against=CURRENT)
    with pytest.raises(InputError, match="no peak"):
        plot_b_limit(shigen.Absent("no peak"), [1], [1])


def test_the_bands_meet_at_the_boundaries_in_japanese_too():
    shigen.set_language("ja")
    ax = plot_level_and_trend(rules.level_and_trend(range(6), [10, 40, 35, 30, 25, 20]))
    ax.figure.canvas.draw()
    assert [band.get_y() for band in ax.patches] == [0, 20, 30]
    assert [text.get_text() for text in ax.texts] == ["低位", "中位", "高位"]
