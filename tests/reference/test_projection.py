"""Projections under the harvest control rule, against frasyr."""

from numpy.testing import assert_allclose

from shigen.assessment import vpa
from shigen.recruitment import StockRecruit
from shigen.type1 import AgeModel, HarvestRule, project


def test_projection(case, cases_of):
    given = dict(case["input"])
    model = AgeModel(
        vpa(**cases_of("vpa")[given.pop("assessment")]["input"]),
        StockRecruit(*(given.pop(name) for name in ("curve", "a", "b", "sd", "rho"))),
        biology_years=given.pop("biology_years"),
        current_f=given.pop("current_f"),
    )
    years, first_rule_year = given.pop("years"), given.pop("first_rule_year")
    future = project(
        model,
        HarvestRule(**given),
        years=len(years),
        first_rule_year=first_rule_year,
        replicates=20_000 if model.stock_recruit.sd else 1,
    )
    assert future.years.tolist() == years

    table, tolerance = future.to_frame(), case["tolerance"]
    for name, expected in case["expected"].items():
        kind, column = name.split("_", 1)
        if kind == "mean":
            assert_allclose(table[column], expected, rtol=tolerance["relative"], err_msg=name)
        else:
            assert_allclose(table[column], expected, atol=tolerance["probability"], err_msg=name)
