"""Cohort analysis against frasyr."""

from numpy.testing import assert_allclose

from shigen.assessment import vpa


def test_vpa(case):
    result = vpa(**case["input"])
    for name, expected in case["expected"].items():
        assert_allclose(getattr(result, name), expected, rtol=case["tolerance"]["relative"])
