"""The current type-2 rule against frasyr23's calc_abc2."""

import pytest

from shigen.type2 import Rule, abc


def test_every_expected_value(case):
    given = case["input"]
    advice = abc(given["year"], given["catch"], given["cpue"], rule=Rule(**given["rule"]))
    expected = dict(case["expected"])
    assert advice.abc_year == expected.pop("abc_year")
    computed = {name: getattr(advice, name) for name in expected}
    assert computed == pytest.approx(expected, rel=case["tolerance"]["relative"], abs=0)
