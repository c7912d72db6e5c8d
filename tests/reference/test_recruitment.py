"""Stock-recruit fits against frasyr, and against the best likelihood known where it falls short."""

import pytest

from shigen.recruitment import fit_curve


def test_every_fit(case):
    data, tolerance = case["input"], case["tolerance"]
    for expected in case["expected"]["fits"]:
        method = {key: expected[key] for key in ("curve", "loss", "autocorrelation")}
        fit = fit_curve(data["ssb"], data["recruits"], years=data["year"], **method)
        for name in ("log_likelihood", "best_log_likelihood"):
            assert fit.log_likelihood >= expected[name] - tolerance["log_likelihood"], method
        if expected["compare_parameters"]:
            for name in ("a", "b", "sd", "aicc"):
                value = pytest.approx(expected[name], rel=tolerance["relative"])
                assert getattr(fit, name) == value, (method, name)
            assert fit.rho == pytest.approx(expected["rho"], abs=tolerance["rho"]), method
