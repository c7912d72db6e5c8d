"""Life histories and per-recruit curves, against closed forms and the lecture's examples."""

from dataclasses import FrozenInstanceError, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shigen import InputError
from shigen.per_recruit import (
    LifeHistory,
    percent_spr,
    spr,
    survivors,
    to_annual_rate,
    to_coefficient,
    ypr,
)

BIOLOGY = {"weight": [0.1, 1, 2], "maturity": [0.5, 1, 1], "natural_mortality": 0.2}
FISH = LifeHistory(**BIOLOGY, plus_group=False, spawning_time=1)


@st.composite
def fisheries(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    ages = draw(st.integers(1, 9))
    life = LifeHistory(
        np.sort(rng.uniform(0.1, 5, ages)),
        np.sort(rng.uniform(0.01, 1, ages)),
        rng.uniform(0.1, 1, ages),
        plus_group=draw(st.booleans()),
        spawning_time=draw(st.sampled_from([0, 0.4, 1])),
        catch_equation=draw(st.sampled_from(["pope", "baranov"])),
    )
    return life, rng.uniform(0, 1.5, ages)


def test_the_lectures_first_fish():
    fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], to_coefficient(0.2), plus_group=False)
    assert survivors(fish) == pytest.approx([1, 0.8, 0.64, 0.512])
    assert spr(fish) == pytest.approx(3.216)
    assert spr(fish, to_coefficient(0.2, added_to=0.2)) == pytest.approx(1.668)


def test_the_lectures_two_years():
    assert spr(FISH) == pytest.approx(1.8089, abs=5e-5)
    assert percent_spr(FISH, [0.9, 0, 0]) == pytest.approx(100 * np.exp(-0.9))
    assert spr(FISH, [0, 0, 3]) == pytest.approx(0.7659, abs=5e-5)


def test_a_lone_plus_group_has_closed_forms():
    fish = LifeHistory([2], [1], 0.3, catch_weight=[5], spawning_time=0.25)
    alive = 1 / (1 - np.exp(-0.8))
    assert spr(fish, 0.5) == pytest.approx(2 * alive * np.exp(-0.2))
    assert ypr(fish, 0.5) == pytest.approx(5 * alive * (1 - np.exp(-0.5)) * np.exp(-0.15))
    assert ypr(replace(fish, catch_equation="baranov"), 0.5) == pytest.approx(5 * 0.5 / 0.8)


def test_with_no_natural_deaths_endless_fishing_catches_the_recruit():
    for equation in ("pope", "baranov"):
        fish = LifeHistory([3, 4], [1, 1], 0, plus_group=False, catch_equation=equation)
        assert ypr(fish, [0, 1e6]) == pytest.approx(4)
        assert ypr(fish, 0) == 0


@given(fisheries())
def test_a_plus_group_equals_many_more_ages(fishery):
    life, f = fishery
    life = replace(life, plus_group=True, first_age=2)
    longer = {name: np.pad(getattr(life, name), (0, 400), "edge") for name in BIOLOGY}
    long_life, long_f = replace(life, **longer, plus_group=False), np.pad(f, (0, 400), "edge")
    assert spr(life, f) == pytest.approx(spr(long_life, long_f))
    assert ypr(life, f) == pytest.approx(ypr(long_life, long_f))
    assert life.generation_time == pytest.approx(long_life.generation_time)


@given(fisheries())
def test_more_fishing_never_raises_spr(fishery):
    life, f = fishery
    curve = percent_spr(life, np.outer([0, 0.5, 1, 4], f))
    assert curve[0] == 100
    assert (np.diff(curve) <= 0).all()


@given(fisheries())
def test_a_stack_of_f_gives_what_each_gives_alone(fishery):
    life, f = fishery
    stack = np.multiply.outer([[0, 1, 2], [3, 4, 5]], f)
    for curve in (spr, percent_spr, ypr):
        assert curve(life, stack).shape == (2, 3)
        assert curve(life, stack)[1, 0] == pytest.approx(curve(life, 3 * f))
        assert type(curve(life, f)) is float


def test_a_number_or_a_column_fishes_all_ages_alike():
    expected = spr(FISH, pd.Series([0.3, 0.3, 0.3]))
    assert spr(FISH, 0.3) == expected
    assert spr(FISH, [[0], [0.3]]) == pytest.approx([spr(FISH), expected])


def test_generation_time_weighs_ages_by_mature_numbers():
    fish = LifeHistory([1, 9, 99], [0, 1, 1], np.log(2), plus_group=False, first_age=1)
    assert fish.generation_time == pytest.approx((2 * 0.5 + 3 * 0.25) / 0.75)


def test_a_life_history_keeps_its_own_frozen_copy():
    weight = np.array([0.1, 1, 2])
    fish = LifeHistory(weight, [0, 1, 1], 0.2)
    weight[0] = 7
    assert fish.weight[0] == 0.1
    with pytest.raises(FrozenInstanceError):
        fish.plus_group = False
    with pytest.raises(ValueError, match="read-only"):
        fish.natural_mortality[0] = 0


def test_catch_weight_follows_a_replaced_weight_unless_given():
    assert replace(FISH, weight=[1, 2, 3]).weight_in_catch.tolist() == [1, 2, 3]
    own = replace(FISH, catch_weight=[4, 5, 6], first_age=1)
    assert own.to_frame().loc[3].to_dict() == {
        "weight": 2,
        "catch_weight": 6,
        "maturity": 1,
        "natural_mortality": 0.2,
    }
    assert "Pope" in repr(own)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weight": [1, 2]}, r"same length: weight \(2\), maturity \(3\)"),
        ({"natural_mortality": [0.2]}, r"natural_mortality \(1\)"),
        ({"catch_weight": [1, 2]}, r"catch_weight \(2\)"),
        ({"weight": []}, "weight must be a flat list"),
        ({"weight": [1, np.nan, 2]}, r"weight\[1\] must be a finite number"),
        ({"weight": [1, -1e-9, 2]}, r"weight\[1\] must be at least 0"),
        ({"weight": ["a", 1, 2]}, "weight must hold numbers"),
        ({"catch_weight": [1, 2, -3]}, r"catch_weight\[2\] must be at least 0"),
        ({"maturity": [0, 50, 100]}, "maturity .* percent"),
        ({"maturity": [0, 1, 1 + 1e-9]}, "reaches 1.000000001"),
        ({"maturity": [0, 0, 0]}, "No age spawns"),
        ({"natural_mortality": -0.1}, "natural_mortality must be at least 0"),
        ({"natural_mortality": [0.2, 0.2, 0]}, "0 in the plus group"),
        ({"plus_group": "no"}, "plus_group must be one of"),
        ({"first_age": 0.5}, "first_age must be a whole number"),
        ({"spawning_time": 1 + 1e-9}, "spawning_time must be at most 1"),
        ({"catch_equation": "Pope"}, "catch_equation must be one of"),
    ],
)
def test_a_bad_life_history_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        LifeHistory(**BIOLOGY | change)


@pytest.mark.parametrize(
    ("f", "message"),
    [
        ([0.1, 0.2], "has 2 values .* 3 ages"),
        ([0.1], "has 1 values"),
        ([0.1, np.nan, 0], r"fishing_mortality\[1\]"),
        (-0.1, "at least 0"),
        (pd.DataFrame(np.ones((3, 3))).rename_axis("age"), "Transpose"),
    ],
)
def test_a_bad_f_is_refused(f, message):
    for curve in (survivors, spr, percent_spr, ypr):
        with pytest.raises(InputError, match=message):
            curve(FISH, f)


@given(st.floats(0, 0.49), st.floats(0, 0.49))
def test_rates_add_or_survivals_multiply(natural, fishing):
    m = to_coefficient(natural)
    added = to_annual_rate(m + to_coefficient(fishing, added_to=natural))
    assert added == pytest.approx(natural + fishing)
    in_turn = to_annual_rate(m + to_coefficient(fishing))
    assert 1 - in_turn == pytest.approx((1 - natural) * (1 - fishing))


@pytest.mark.parametrize(
    ("rate", "other", "message"),
    [
        (20, 0, "percent"),
        (1, 0, "leave some fish alive"),
        (0.7, 0.3, "leave some fish alive"),
        (-0.1, 0, "at least 0"),
        ([0.1, 0.2], [0.1, 0.2, 0.3], "one for each"),
    ],
)
def test_a_bad_annual_rate_is_refused(rate, other, message):
    with pytest.raises(InputError, match=message):
        to_coefficient(rate, added_to=other)


@pytest.mark.parametrize("m", [[0.5, 0.4, 0.3], [0.3, 0.4, 0.5]])
def test_m_alone_may_be_a_sorted_table_s_column_or_labelled_by_age(m):
    column = pd.DataFrame({"age": [2, 1, 0], "M": m[::-1]}).sort_values("age")["M"]
    for form in (column, pd.Series(m[::-1], [2, 1, 0])):
        assert LifeHistory([1, 2, 3], [0, 1, 1], form).natural_mortality.tolist() == m
