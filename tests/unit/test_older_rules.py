"""Rules 1-1, 1-2 and 1-3, on a stock small enough to work out on paper."""

from dataclasses import replace
from math import exp, log

import numpy as np
import pytest

import shigen
from shigen import InputError, simulated
from shigen.assessment import Assessment
from shigen.older_rules import (
    Recovery,
    b_limit_r50,
    b_limit_sb,
    f_rec,
    level_and_trend,
    reference_f,
    rule_1_1,
    rule_1_2,
    rule_1_3,
)
from shigen.recruitment import StockRecruit, fit_curve
from shigen.type1 import AgeModel, find_msy, project

M, F = 0.2, 0.5
# Recruits of 1 kg are fished at age 1. At age 2 they weigh 2 kg, spawn and die.
PAST = Assessment(
    ages=[1, 2],
    years=range(2016, 2021),
    numbers=[[900, 1000, 1200, 900, 1000], [500, 400, 450, 600, 450]],
    fishing_mortality=[[0.8, F, F, F, F], [0] * 5],
    weight=[1, 2],
    maturity=[0, 1],
    natural_mortality=M,
    plus_group=False,
)
SSB = 900  # in the last year
STEADY = AgeModel(PAST, StockRecruit("hockey_stick", a=1000, b=1))  # 1,000 recruits a year
EXAMPLE = simulated.stock()
NOISY = AgeModel(EXAMPLE.truth, EXAMPLE.stock_recruit)


def catch_at(multiplier, recruits=1000):
    return recruits * (1 - exp(-F * multiplier)) * exp(-M / 2)


def multiplier_for_spr(spr):
    return (log(2 / spr) - M) / F


@pytest.mark.parametrize(
    ("curve", "b"), [("hockey_stick", 600), ("beverton_holt", 0.002), ("ricker", 0.002)]
)
def test_r50_is_where_the_curve_first_reaches_half_its_height(curve, b):
    relation = StockRecruit(curve, a=3, b=b)
    limit = b_limit_r50(relation)
    top = relation(np.geomspace(1, 1e12, 200_000)).max()
    assert relation(limit.ssb) == pytest.approx(top / 2) == limit.recruits
    assert relation(0.99 * limit.ssb) < top / 2


def test_r50_is_absent_or_doubted_where_the_data_cannot_show_it():
    assert not b_limit_r50(StockRecruit("beverton_holt", a=3, b=0))
    ssb = [10, 20, 30, 40, 50]
    assert "level" in b_limit_r50(fit_curve(ssb, [52, 47, 50, 45, 41], "beverton_holt")).reason
    below_the_data = b_limit_r50(fit_curve(ssb, [30, 47, 50, 45, 41], "hockey_stick"))
    assert "outside the observed SSB" in rule_1_1(STEADY, 1, b_limit=below_the_data).notes[0]
    assert b_limit_r50(fit_curve(ssb, [10, 21, 30, 29, 31], "hockey_stick")).notes == ()


def test_sb_takes_each_upper_tenth_on_its_own():
    recruits, rps = np.arange(1.0, 12), np.arange(11.0, 0, -1) / 100
    limit = b_limit_sb(recruits / rps, recruits)
    assert (limit.recruits, limit.recruits_per_spawner, limit.ssb) == pytest.approx((10, 0.1, 100))
    assert limit.notes == ()
    assert b_limit_sb([1, 2], [3, 4]).notes


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Fcurrent", 1),
        ("M", M / F),
        ("F2016", 0.8 / F),
        ("F30%SPR", -log(0.3) / F),
        ("F42.5%SPR", -log(0.425) / F),
        ("F0.1", log(10) / F),
        # Recruits per spawner are 1, 1.5, 1 and 5/6.
        ("Fmed", multiplier_for_spr(1)),
        ("Fsus", multiplier_for_spr(12 / 13)),
    ],
)
def test_each_reference_has_a_closed_form(name, expected):
    assert reference_f(STEADY, name) == pytest.approx(expected, rel=1e-6)


def test_fmsy_is_the_type_1_search_and_fmax_lies_beyond_it():
    f_msy = reference_f(NOISY, "Fmsy")
    assert f_msy == find_msy(NOISY).f_msy_multiplier < reference_f(NOISY, "Fmax")


@pytest.mark.parametrize(
    ("b_limit", "b_ban", "case", "share"),
    [
        (SSB, 0, 1, 1),
        (SSB + 1e-7, 0, 2, 1),
        (2 * SSB, 0, 2, 0.5),
        (2 * SSB, SSB, 2, 0.5),
        (2 * SSB, SSB + 1e-7, 2, 0),
    ],
)
def test_rules_1_1_and_1_2_at_every_threshold(b_limit, b_ban, case, share):
    levels = {"b_limit": b_limit, "b_ban": b_ban}
    by_age = rule_1_1(STEADY, 1.2, **levels)
    assert (by_age.case, by_age.abc_year) == (case, 2022)
    assert by_age.f_limit == pytest.approx(1.2 * share)
    assert by_age.abc_limit == pytest.approx(catch_at(1.2 * share))
    assert by_age.abc_target == pytest.approx(catch_at(0.8 * 1.2 * share))
    pooled = rule_1_2(SSB, 5000, 0.25, alpha=0.7, **levels)
    assert pooled.case == case
    assert pooled.abc_limit == pytest.approx(0.25 * share * SSB)
    assert pooled.abc_target == pytest.approx(0.7 * 0.25 * share * SSB)
    for advice in (by_age, pooled):
        assert any("closes" in note for note in advice.notes) == (share == 0)


def test_rule_1_2_falls_back_on_half_of_bmsy():
    advice = rule_1_2(400, 1000, 0.25)
    assert (advice.b_limit, advice.f_limit) == (500, 0.2)
    assert "half of Bmsy" in advice.notes[0]


def test_total_biomass_may_be_judged_instead():
    advice = rule_1_1(STEADY, 1, b_limit=3800, judge_by="biomass")
    assert (advice.biomass, advice.f_limit) == (1900, 0.5)
    by_time = f_rec(STEADY, 1000 + 1200, 3, judge_by="biomass")
    assert by_time == pytest.approx(multiplier_for_spr(1.2))


def test_a_record_low_under_blimit_is_pointed_out():
    assert rule_1_1(STEADY, 1, b_limit=1000).notes == ()
    low = replace(PAST, numbers=[PAST.numbers[0], [500, 400, 450, 600, 399]])
    model = AgeModel(low, STEADY.stock_recruit)
    assert "lowest on record" in rule_1_1(model, 1, b_limit=1000).notes[0]
    assert rule_1_1(model, 1, b_limit=700).notes == ()


def test_frec_by_time_has_a_closed_form():
    advice = rule_1_1(STEADY, 1, b_limit=1200, recovery=Recovery(1))
    assert advice.f_limit == pytest.approx(multiplier_for_spr(1.2))
    assert advice.notes == ("Frec gives a 50% chance of reaching 1200 by 2023.",)
    higher = rule_1_1(STEADY, 1, b_limit=1200, recovery=Recovery(3, target=1500))
    assert higher.f_limit == pytest.approx(multiplier_for_spr(1.5))


@pytest.mark.parametrize("probability", [0.2, 0.5, 0.9])
def test_frec_meets_its_probability_on_its_date(probability):
    found = f_rec(NOISY, 45_000, 6, probability=probability, seed=4)
    chance = project(NOISY, found, years=12, seed=4).probability_above(45_000)
    assert chance[2031] == pytest.approx(probability, abs=0.0011)


def test_a_deadline_neither_raises_f_nor_overrides_the_other_cases():
    plan = Recovery(2)
    held = rule_1_1(STEADY, 0.1, b_limit=1200, recovery=plan)
    assert held.f_limit == 0.1
    assert "held" in held.notes[0]
    assert rule_1_1(STEADY, 3, b_limit=SSB, recovery=plan).f_limit == 3
    assert rule_1_1(STEADY, 1, b_limit=1200, b_ban=1000, recovery=plan).abc_limit == 0


def test_frec_may_not_exist():
    assert "by 2025 is 0.0%" in f_rec(STEADY, 2000, 3).reason
    assert "however hard" in f_rec(STEADY, 900, 1, judge_by="biomass").reason


def test_options_reach_the_projection():
    advice = rule_1_1(STEADY, 1, b_limit=1, first_rule_year=2021, recruits={2021: 300})
    assert (advice.abc_year, advice.abc_limit) == (2021, pytest.approx(catch_at(1, 300)))
    survey = {2023: 1500}
    planned = rule_1_1(STEADY, 9, b_limit=1200, recovery=Recovery(2), recruits=survey)
    assert planned.f_limit == pytest.approx(multiplier_for_spr(1200 / 1500))


@pytest.mark.parametrize(
    ("level", "cases"), [("high", (1, 1, 2)), ("middle", (2, 2, 3)), ("low", (3, 3, 3))]
)
def test_all_nine_states_of_rule_1_3(level, cases):
    for trend, case in zip(("increasing", "flat", "decreasing"), cases, strict=True):
        advice = rule_1_3(PAST, level=level, trend=trend, beta_1=0.9, beta_2=0.6, alpha=0.5)
        f_limit = {1: 1, 2: 0.9, 3: 0.6}[case] * -log(0.3) / F
        assert (advice.case, advice.f_limit) == (case, pytest.approx(f_limit))
        assert advice.abc_limit == pytest.approx(catch_at(f_limit))
        assert advice.abc_target == pytest.approx(catch_at(f_limit / 2))


def test_an_outlook_decides_the_case():
    state = {"level": "low", "trend": "flat", "beta_1": 1, "beta_2": 0.5}
    assert rule_1_3(STEADY, 1, outlook="maintained", **state).f_limit == 1
    assert rule_1_3(STEADY, 1, outlook="falling", **state | {"level": "high"}).f_limit == 0.5


def test_rule_1_3_says_what_it_assumed():
    advice = rule_1_3(PAST, beta_1=0.9, beta_2=0.6)  # biomass: 1900, 1800, 2100, 2100, 1900
    assert (advice.level, advice.trend, advice.beta) == ("middle", "flat", 0.9)
    recruits, level, trend = advice.notes
    assert "1000, the mean of 2016–2020" in recruits
    assert "thirds" in level
    assert "5% a year" in trend
    assert rule_1_3(STEADY, level="high", trend="flat").notes == ()


@pytest.mark.parametrize(
    ("last", "level"), [(0.1999, "low"), (0.2, "middle"), (0.2999, "middle"), (0.3, "high")]
)
def test_a_boundary_belongs_to_the_level_above(last, level):
    assert level_and_trend(range(5), [0.1, 0.4, 0.2, 0.2, last]).level == level


@pytest.mark.parametrize(
    ("slope", "trend"), [(-5.01, "decreasing"), (-5, "flat"), (5, "flat"), (5.01, "increasing")]
)
def test_the_trend_at_its_thresholds(slope, trend):
    biomass = [999, *(100 + slope * np.arange(-2, 3))]
    state = level_and_trend(range(6), biomass)
    assert state.trend == trend
    assert state.to_frame()["trend"].dropna().tolist() == pytest.approx(biomass[1:])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: b_limit_r50(PAST), "StockRecruit"),
        (lambda: b_limit_sb([1, 2], [1]), "same length"),
        (lambda: b_limit_sb([0, 2], [1, 1]), r"ssb\[0\]"),
        (lambda: b_limit_sb([1, 2], [0, 0]), "no Sb"),
        (lambda: reference_f(PAST, "Fmed"), "AgeModel"),
        (lambda: reference_f(STEADY, "F1999"), "F2016 to F2020"),
        (lambda: reference_f(STEADY, ["Fmed"]), "not a reference F"),
        (lambda: rule_1_1(STEADY, "Fmax", b_limit=1), "no Fmax: the yield curve has no peak"),
        (lambda: rule_1_1(STEADY, -1, b_limit=1), "reference"),
        (lambda: rule_1_1(STEADY, 1, b_limit=1, b_ban=2), "b_ban"),
        (lambda: rule_1_1(STEADY, 1, b_limit=1, alpha=80), "alpha"),
        (lambda: rule_1_1(STEADY, 1, b_limit=1, recovery=5), r"Recovery\(years=5\)"),
        (lambda: rule_1_1(STEADY, 1, b_limit=1, sead=3), "'seed'.*'sead'"),
        (lambda: rule_1_1(STEADY, 1, b_limit=1, first_rule_year=2020), "first_rule_year"),
        (lambda: rule_1_1(STEADY, 1, b_limit=2000, recovery=Recovery(3)), "no Frec"),
        (lambda: rule_1_1(STEADY, 1, b_limit=b_limit_r50(StockRecruit("ricker", 1, 0))), "absent"),
        (lambda: rule_1_1(STEADY, 1, b_limit=b_limit_sb([1], [1]), judge_by="biomass"), "'ssb'"),
        (lambda: Recovery(5, probability=80), "probability"),
        (lambda: Recovery(0), "years"),
        (lambda: rule_1_2(400, 1000, 25), "f_msy"),
        (lambda: rule_1_2(np.nan, 1000, 0.25), "biomass"),
        (lambda: rule_1_3(PAST, beta_2=0.5), "case 2, so give beta_1"),
        (lambda: rule_1_3(PAST, level="low", beta_1=1), "case 3, so give beta_2"),
        (lambda: rule_1_3(PAST, beta_1=1.01), "beta_1"),
        (lambda: rule_1_3(PAST, beta_1=1, beta_2=1), "beta_2 must be below 1"),
        (lambda: rule_1_3(PAST, level="medium"), "level"),
        (lambda: rule_1_3(EXAMPLE), "Assessment"),
        (lambda: level_and_trend(range(4), [1, 2, 3, 4]), "5 years"),
        (lambda: level_and_trend(range(5), [1] * 5), "varies"),
        (lambda: level_and_trend([1, 2, 3, 4, 6], [1, 2, 3, 4, 5]), "steps of 1"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_advice_shows_only_what_its_rule_uses():
    advice = rule_1_3(PAST, beta_1=0.9)
    assert "b_limit" not in advice.to_frame()
    assert advice.to_frame()["abc_target"].item() == advice.abc_target
    shigen.set_language("ja")
    assert "横ばい" in repr(advice)
    assert "β₁" in repr(advice)
    assert "Blimit" not in repr(advice)


def test_rounding_error_does_not_put_a_stock_below_a_threshold():
    level = 0.07 * 100
    assert level > 7
    assert rule_1_2(7, 100, 0.25, b_limit=level).case == 1
    assert rule_1_2(7, 100, 0.25, b_limit=14, b_ban=level).f_limit == 0.125
    assert rule_1_2(7, 100, 0.25, b_limit=7, b_ban=level).f_limit == 0.25
    level *= SSB / 7
    assert level > SSB
    assert rule_1_1(STEADY, 1, b_limit=level).case == 1
    assert rule_1_1(STEADY, 1, b_limit=2 * SSB, b_ban=level).f_limit == 0.5


def test_a_reference_f_that_takes_the_stock_below_blimit_gets_a_note():
    holds = (log(2 * 1000 / SSB) - M) / F  # a year of this leaves today's SSB
    assert rule_1_1(STEADY, 0.99 * holds, b_limit=SSB).notes == ()
    (note,) = rule_1_1(STEADY, 1.01 * holds, b_limit=SSB).notes
    assert "below Blimit in 2023" in note


def test_a_multiple_of_natural_mortality():
    assert reference_f(STEADY, "0.75M") == pytest.approx(0.75 * M / F)


def test_f_rec_takes_a_blimit():
    limit = b_limit_r50(StockRecruit("hockey_stick", a=1, b=2400))
    assert f_rec(STEADY, limit, 3) == pytest.approx((log(2000 / 1200) - M) / F)
    with pytest.raises(InputError, match="target is a spawning biomass"):
        f_rec(STEADY, limit, 3, judge_by="biomass")


@pytest.mark.parametrize(
    ("reference", "options", "message"),
    [
        ("Fmsy", {}, "needs a stock-recruit curve"),
        ("F130%SPR", {}, "'F130%SPR' is not a reference F"),
        (shigen.Absent("no peak"), {}, "no such reference F: no peak"),
        (1, {"first_rule_year": 20220}, "first_rule_year must be at most"),
    ],
)
def test_a_reference_or_year_that_cannot_be_used_is_named(reference, options, message):
    with pytest.raises(InputError, match=message):
        rule_1_3(PAST, reference, level="high", trend="flat", **options)
