"""The older rules 2-1 and 2-2, against the Basic rules for calculating ABC (2022)."""

import math

import numpy as np
import pytest

from shigen import InputError
from shigen.type2 import OlderRule, _core, older_abc

NAN = math.nan


def advise(cpue, catch=None, *, level=None, previous_abc=None, **settings):
    catch = [100] * len(cpue) if catch is None else catch
    years = range(2001, 2001 + len(cpue))
    rule = OlderRule(**settings)
    return older_abc(years, catch, cpue, rule=rule, level=level, previous_abc=previous_abc)


def test_rule_2_1_by_hand():
    advice = advise([13, 6, 5, 4], [70, 80, 90, 130])
    assert (advice.level, advice.boundaries, advice.abc_year) == ("low", (7, 10), 2006)
    assert (advice.slope, advice.recent_mean, advice.gamma) == pytest.approx((-1, 5, 0.8))
    assert (advice.abc_limit, advice.abc_target) == pytest.approx((83.2, 66.56))
    assert advice.to_frame().iloc[-1].dropna().tolist() == pytest.approx([2006, 83.2, 66.56])
    assert advice.notes == ()


def test_rule_2_2_follows_the_catch_at_half_the_weight_and_ignores_cpue():
    advice = advise([1, 2, 3, 4], [130, 60, 50, 40], name="2-2")
    assert (advice.level, advice.boundaries) == ("low", (70, 100))
    assert advice.abc_limit == pytest.approx(0.8 * 40 * 0.9)
    assert "cpue" not in advice.to_frame()


@pytest.mark.parametrize("name", ["2-1", "2-2"])
@pytest.mark.parametrize(
    ("settings", "deltas"),
    [
        ({}, (0.8, 1, 1)),
        ({"narrow_low": True}, (0.8, 0.9, 1)),
        ({"average_catch": True}, (0.7, 1, 1)),
        ({"narrow_low": True, "average_catch": True}, (0.7, 0.9, 1)),
        ({"light_fishing": True}, (1, 1, 1)),
        ({"light_fishing": True, "average_catch": True, "narrow_low": True}, (1, 1, 1)),
        ({"delta": [0.5, 0.6, 1.1]}, (0.5, 0.6, 1.1)),
    ],
)
def test_every_variation_of_delta(name, settings, deltas):
    for last, delta in zip((20, 50, 80), deltas, strict=True):
        flat = [10, 100, last, last, last]
        assert advise(flat, flat, name=name, **settings).abc_limit == pytest.approx(delta * last)


@pytest.mark.parametrize("unit", [1, 0.1, 0.7, 1e-9, 3e9])
@pytest.mark.parametrize(
    ("last", "level"),
    [(1, "low"), (1.999999, "low"), (2, "middle"), (2.999999, "middle"), (3, "high"), (4, "high")],
)
def test_a_boundary_belongs_to_the_level_above_it(last, level, unit):
    cpue = np.multiply([1, 4, last], unit)
    assert advise(cpue).level == level
    assert advise(cpue, boundaries=(2 * unit, 3 * unit)).level == level


@pytest.mark.parametrize(
    ("lower", "narrow_low", "noted"),
    [(1.99, False, True), (2, False, False), (1.99, True, False), (2, True, True)],
)
def test_a_note_when_narrow_low_disagrees_with_the_boundaries(lower, narrow_low, noted):
    notes = advise([1, 4, 3], boundaries=(lower, 3), narrow_low=narrow_low).notes
    assert any("narrow_low" in note for note in notes) == noted


def test_a_level_given_from_outside():
    advice = advise([5, 5, 5], level="middle", narrow_low=True)
    assert (advice.abc_limit, advice.boundaries, advice.notes) == (90, None, ())


def test_the_base_may_be_a_mean_catch_or_an_earlier_abc():
    assert advise([1, 4, 4, 4], [999, 10, 20, 60], average_catch=True).abc_limit == 30
    assert advise([1, 4, 4, 4], previous_abc=70, alpha=0.5).abc_target == 35


def test_the_trend_is_a_least_squares_line_through_the_known_years():
    advice = advise([50, 2, NAN, 3, 7, 6], trend_years=5, k=2)
    slope = np.polyfit([0, 2, 3, 4], [2, 3, 7, 6], 1)[0]
    assert advice.gamma == pytest.approx(1 + 2 * slope / 4.5)


def test_missing_last_values_fall_back_on_the_latest_and_say_so():
    assert "that of 2003" in advise([1, 3, 4, NAN]).notes[-1]
    advice = advise([1, 4, 4, 4], [10, 20, 30, NAN])
    assert advice.abc_limit == 30
    assert "up to 2003" in advice.notes[-1]


def test_short_windows_are_noted():
    assert advise([1, 2, 4], average_catch=True).notes == ()
    assert advise([1, 4], average_catch=True).notes == (
        "The trend rests on 2 of the last 3 years.",
        "The mean catch rests on 2 of 3 years.",
    )


def test_the_abc_stops_at_zero():
    exactly, beyond = advise([2, 1, 0]), advise([3, 0, 0])
    assert (exactly.gamma, exactly.abc_limit, exactly.notes) == (0, 0, ())
    assert (beyond.gamma, beyond.abc_limit) == (-0.5, 0)
    assert "γ is negative" in beyond.notes[0]


def test_three_zeros_have_no_trend():
    assert advise([5, 0, 0, 0]).gamma == 1


def test_many_stocks_at_once_get_what_each_gets_alone():
    catch, cpue = np.random.default_rng(1).lognormal(size=(2, 20, 8))
    cpue[0, -1] = catch[1, -1] = NAN
    together = _core.decide_older(OlderRule(average_catch=True), catch, cpue).abc_limit
    alone = [advise(*pair, average_catch=True).abc_limit for pair in zip(cpue, catch, strict=True)]
    assert together == pytest.approx(alone)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cpue": [2, 2, 2]}, "cpue is constant"),
        ({"name": "2-2"}, "catch is constant"),
        ({"cpue": [1, 2, NAN, NAN, 3]}, "trend needs cpue"),
        ({"name": "1-1"}, "name must be one of"),
        ({"level": "mid"}, "level must be one of"),
        ({"level": "low", "boundaries": (1, 2)}, "both set the level"),
        ({"previous_abc": 5, "average_catch": True}, "both set C"),
        ({"previous_abc": -5}, "previous_abc must be at least 0"),
        ({"delta": (1, 1, 1), "narrow_low": True}, "Give delta alone"),
        ({"delta": (80, 100, 100)}, "must be at most 10"),
        ({"boundaries": (2, 2)}, "must rise"),
        ({"average_catch": "no"}, "average_catch must be one of"),
        ({"trend_years": 1}, "trend_years must be at least 2"),
        ({"alpha": 80}, "alpha must be at most 1"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        advise(**({"cpue": [1, 2, 3]} | change))


def test_rule_2_1_without_cpue_points_to_rule_2_2():
    with pytest.raises(InputError, match="use rule 2-2"):
        older_abc([1, 2, 3], [1, 2, 3])


@pytest.mark.parametrize(
    ("boundaries", "warned"), [((6000, 8000), True), ((0.06, 0.08), True), ((6, 80), False)]
)
def test_boundaries_in_other_units_get_a_note(boundaries, warned):
    notes = advise([9, 7, 5], boundaries=boundaries).notes
    assert any("Check their units" in note for note in notes) == warned


def test_the_current_rule_is_sent_to_its_own_function():
    with pytest.raises(InputError, match="Apply it with abc"):
        older_abc([1, 2, 3], [1, 2, 3], [1, 2, 3], rule="basic")
