"""Stochastic MSY and its reference points, against frasyr."""

import pytest

from shigen.assessment import vpa
from shigen.recruitment import StockRecruit
from shigen.type1 import AgeModel, find_msy


def test_msy(case, cases_of):
    given = case["input"]
    model = AgeModel(
        vpa(**cases_of("vpa")[given["assessment"]]["input"]),
        StockRecruit(*(given[name] for name in ("curve", "a", "b", "sd", "rho"))),
        biology_years=given["biology_years"],
        current_f=given["current_f"],
    )
    points = find_msy(model, replicates=20_000, horizon=given["horizon_years"])
    found = {
        "f_msy_multiplier": points.f_msy_multiplier,
        "msy": points.msy,
        "ssb_msy": points.ssb_msy,
        "ssb_unfished": points.ssb_unfished,
        "multiplier_60_percent_msy": points.limit.multiplier,
        "ssb_60_percent_msy": points.limit.ssb,
    }
    assert found == pytest.approx(case["expected"], rel=case["tolerance"]["relative"])
