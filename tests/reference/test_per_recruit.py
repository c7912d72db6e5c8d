"""Per-recruit results against frasyr's."""

from dataclasses import replace

import pytest

from shigen.per_recruit import (
    LifeHistory,
    fishing_by_year,
    percent_spr,
    reference_points,
    spr,
    ypr,
)


def test_every_expected_value(case):
    given = dict(case["input"])
    f, rps = given.pop("fishing_mortality"), given.pop("recruits_per_spawner")
    life = LifeHistory(**given)
    points = reference_points(life, f, percents=[30, 40], recruits_per_spawner=rps)
    computed = {
        "spr_unfished": spr(life),
        "spr": spr(life, f),
        "spr_mid_year_spawning": spr(replace(life, spawning_time=0.5), f),
        "percent_spr": percent_spr(life, f),
        "ypr": ypr(life, f),
        "multiplier_f30": points["F30%SPR"].multiplier,
        "multiplier_f40": points["F40%SPR"].multiplier,
        "multiplier_fmax": points["Fmax"].multiplier,
        "multiplier_f01": points["F0.1"].multiplier,
        "multiplier_fmed": points["Fmed"].multiplier,
        "f_ratio_to_f30": fishing_by_year(life, {2000: f}, 30).f_ratio[0],
    }
    assert computed == pytest.approx(case["expected"], rel=case["tolerance"]["relative"])
