"""Spawning after the start of the year, from the life history to the tuned analysis."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, assessment, simulated, tuning
from shigen._notes import kind_of
from shigen.assessment import Assessment, vpa
from shigen.per_recruit import LifeHistory, f_percent_spr, spr
from shigen.tuning import Index, tune

SHARES = {"f_before_spawning": 0.6, "m_before_spawning": 0.3}
TWO_AGES = Assessment(
    ages=[1, 2],
    years=[2020, 2021],
    numbers=[[1000, 1200], [500, 900]],
    fishing_mortality=[[0.1, 0.2], [0.5, 0.6]],
    weight=[0.2, 1.0],
    maturity=[0, 1],
    natural_mortality=0.2,
    f_before_spawning=[[0, 0], [0.4, 0.5]],
    m_before_spawning=[0, 0.25],
)
EXACT = simulated.surveyed_stock(catch_sd=0, full_f=np.linspace(0.1, 0.7, 34))
TRUTH, DATA = replace(EXACT.truth, **SHARES), replace(EXACT.data, **SHARES)


def test_ssb_is_what_survives_to_spawn():
    expected = [500 * np.exp(-0.2 - 0.05), 900 * np.exp(-0.3 - 0.05)]
    assert_allclose(TWO_AGES.ssb, expected)
    assert_allclose(TWO_AGES.stock_recruit_pairs()["ssb"], expected[:1])
    assert_allclose(TWO_AGES.biomass, [700, 1140])
    assert_allclose(TWO_AGES.life_history([2020, 2021]).f_before_spawning, [0, 0.45])
    assert "at spawning" in repr(TWO_AGES)


def test_f_bar_is_the_mean_over_the_chosen_ages():
    assert_allclose(TWO_AGES.f_bar(), [0.3, 0.4])
    assert_allclose(TWO_AGES.f_bar(2), [0.5, 0.6])
    with pytest.raises(InputError, match="at most 2"):
        TWO_AGES.f_bar((1, 3))


def test_spr_takes_each_share_of_its_own_mortality():
    fish = LifeHistory([2], [1], 0.3, **SHARES)
    assert spr(fish, 0.5) == pytest.approx(2 * np.exp(-0.39) / (1 - np.exp(-0.8)))
    assert f_percent_spr(fish, 1, 40).percent_spr == pytest.approx(40)
    equal = replace(fish, f_before_spawning=0.3)
    assert spr(equal, 0.5) == pytest.approx(spr(LifeHistory([2], [1], 0.3, spawning_time=0.3), 0.5))
    assert "share of F" in repr(fish)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"spawning_time": 0.5}, "not both"),
        ({"f_before_spawning": 25}, "divide it by 100"),
        ({"m_before_spawning": [0.1, 0.2, 0.3]}, "same length"),
    ],
)
def test_bad_shares_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        LifeHistory([1, 2], [0, 1], 0.3, **SHARES | change)


def test_a_copy_without_shares_may_change_its_ages():
    fish = LifeHistory([1, 2], [0, 1], 0.3)
    assert len(replace(fish, weight=[1, 2, 3], maturity=[0, 1, 1], natural_mortality=0.2).ages) == 3
    same = {"weight": 1, "maturity": 1, "natural_mortality": 0.2}
    assert len(replace(EXACT.data, catch=EXACT.data.catch[1:], ages=range(2, 8), **same).ages) == 6


def test_the_shares_change_no_number_of_fish_and_reach_every_peel():
    stock = vpa(DATA)
    assert_array_equal(stock.numbers, EXACT.assessment.numbers)
    result = assessment.retrospective(stock, peels=1)
    assert result.to_frame()["ssb"].item() == pytest.approx(
        result.peels[0].ssb[-1] / stock.ssb[-2] - 1
    )
    assert (result.peels[0].f_before_spawning == 0.6).all()


@pytest.mark.parametrize("timing", [0, 0.8])
def test_an_ssb_index_meets_each_death_once(timing):
    z = TRUTH.fishing_mortality + TRUTH.natural_mortality
    then = (TRUTH.numbers * TRUTH.weight * TRUTH.maturity * np.exp(-timing * z)).sum(axis=0)
    x = then if timing else TRUTH.ssb
    fit = tune(DATA, Index(pd.Series(x, TRUTH.years), "ssb", timing=timing))
    assert_allclose(fit.to_frame()["abundance"], x, rtol=1e-5)
    assert_allclose(fit.assessment.ssb, TRUTH.ssb, rtol=1e-5)
    assert fit.fitted_to()["at_spawning"].item() == (not timing)
    assert tuning.retrospective(fit, peels=1).mohns_rho["ssb"] == pytest.approx(0, abs=1e-5)


def test_spawning_in_the_year_after_the_catch_assumes_the_last_f_and_says_so():
    steady = simulated.stock(catch_sd=0)
    truth, data = replace(steady.truth, **SHARES), replace(steady.data, **SHARES)
    fit = tune(data.between(last=2022), Index(pd.Series(truth.ssb, truth.years), "ssb"))
    assert fit.to_frame()["abundance"].iloc[-1] == pytest.approx(truth.ssb[-1], rel=1e-5)
    assert "mortality_ahead_assumed" in map(kind_of, fit.notes)


def test_a_fit_says_what_each_index_was_fitted_to():
    recruits, adults, eggs = EXACT.indices
    fit = tune(DATA, [replace(recruits, timing=0.25, inferred=["timing", "ages"]), adults, eggs])
    row = fit.refit(b=None).fitted_to().loc["Recruit survey"]
    assert row.tolist() == ["numbers", 1, 1, 0.25, False, 2004, 2023, ("ages", "timing")]
    assert "numbers of fish, age 1 (inferred), at 0.25 of the year (inferred), 2004" in repr(fit)
    assert "SSB, ages 1–7+, at spawning, 2004–2023" in repr(fit)
    with pytest.raises(InputError, match="inferred must be one of"):
        replace(eggs, inferred="name")
