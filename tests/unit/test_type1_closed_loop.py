"""The closed loop, against plain projections and against `tune` on the same data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shigen import InputError, simulated
from shigen._notes import kind_of
from shigen.assessment import CatchAtAge
from shigen.plots import type1 as plots
from shigen.snow_crab import SnowCrab
from shigen.tuning import Index, tune
from shigen.type1 import (
    AgeModel,
    CarryOver,
    CatchLimits,
    HarvestRule,
    Management,
    Reassessment,
    Releases,
    closed_loop,
    performance,
    project,
)
from shigen.type1._testing.reassessment import Assessor

STOCK = simulated.surveyed_stock()
TRUTH, CURVE = STOCK.truth, STOCK.stock_recruit
CALM = replace(CURVE, sd=0, rho=0.6)
RULE = HarvestRule(f_msy_multiplier=0.7, ssb_target=56_000, ssb_limit=45_000, ssb_ban=2000)
FEW = {"n_years": 7, "replicates": 3}


@pytest.fixture(scope="module")
def fit():
    return tune(STOCK.data, STOCK.indices)


@pytest.mark.parametrize("first_age", [0, 1, 3])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"first_rule_year": 2024},
        {"first_rule_year": 2027, "catches": {2025: 9000, 2028: 5000}},
        {"recruitment": Releases({2025: 40_000}, 0.2), "recruits": {2026: 90_000}},
    ],
)
def test_without_noise_the_forecast_is_the_truth(first_age, options):
    weights = {2027: 1.2 * TRUTH.weight[:, -1]}
    stock = replace(TRUTH, ages=np.arange(7) + first_age)
    model = AgeModel(stock, CALM, selectivity=np.arange(7), future_weight=weights)
    carry_over = CarryOver(unused_share=0.2, max_share=0.1)
    plan = Management(RULE, betas={2029: 1}, limits=CatchLimits(upper=1.2), carry_over=carry_over)
    expected = project(model, plan, **FEW, **options)
    for interim in ("f", "catch"):
        loop = closed_loop(model, plan, inner_replicates=2, interim=interim, **FEW, **options)
        assert_allclose(loop.catch, expected.catch, rtol=1e-7)
        assert_allclose(loop.forecast_ssb[-1], loop.ssb[-1], rtol=1e-7)


def test_the_first_abc_is_that_of_a_projection_in_every_replicate():
    model = AgeModel(TRUTH, CURVE)
    loop = closed_loop(model, RULE, n_years=3, replicates=5, inner_replicates=4000)
    plain = project(model, RULE, n_years=3, replicates=20_000)
    assert_allclose(loop.catch[1], plain.abc, rtol=0.005)
    assert np.array_equal(loop.recruits[0], project(model, replicates=5).recruits[0])
    short_cut = closed_loop(model, RULE, n_years=3, replicates=5, inner_replicates=0)
    calm = project(replace(model, stock_recruit=replace(CURVE, sd=0)), RULE, **FEW)
    assert_allclose(short_cut.catch[1], calm.abc)


def test_a_manager_who_expects_too_many_recruits_fishes_too_hard():
    model = AgeModel(TRUTH, replace(CURVE, sd=0))
    hopeful = closed_loop(model, RULE, assumed=replace(CURVE, a=2 * CURVE.a, sd=0), **FEW)
    assert (hopeful.forecast_ssb[1:] > hopeful.ssb[1:]).all()
    assert (hopeful.multiplier[1:] > RULE.multiplier(hopeful.ssb[1:])).all()


def test_any_model_can_be_in_the_loop():
    crab = SnowCrab(stock_recruit=replace(SnowCrab().stock_recruit, sd=0))
    rule = HarvestRule(f_msy_multiplier=1.68, ssb_target=3010, ssb_limit=1489, ssb_ban=137)
    assert_allclose(closed_loop(crab, rule, **FEW).ssb, project(crab, rule, **FEW).ssb)


def exact_fit(method):
    names = ("ages", "years", "weight", "maturity", "natural_mortality")
    data = CatchAtAge(TRUTH.catch, **{name: getattr(TRUTH, name) for name in names})
    indices = [
        Index(pd.Series(TRUTH.ssb, TRUTH.years), "ssb"),
        Index(pd.Series(TRUTH.recruits**0.5, TRUTH.years), "numbers", ages=1, b=0.5),
    ]
    known = TRUTH.fishing_mortality[:, -1] if method == "two_step" else None
    return tune(data, indices, method=method, selectivity=known, estimator="least_squares")


@pytest.mark.parametrize("method", ["selectivity_update", "two_step"])
def test_data_without_error_give_the_loop_without_assessment_error(method):
    model, how = (
        AgeModel(TRUTH, replace(CURVE, rho=0.5)),
        Reassessment(exact_fit(method), catch_sd=0),
    )
    assessed, exact = (closed_loop(model, RULE, reassess=each, **FEW) for each in (how, None))
    assert_allclose(assessed.catch, exact.catch, rtol=2e-3)
    assert list(map(kind_of, assessed.notes)) == ["reassessment_scope"]


def test_each_yearly_assessment_is_what_tune_gives(fit, monkeypatch):
    seen, view = [], Assessor.view

    def watched(assessor, year):
        seen.append((assessor.refits.objective(assessor._data(year)), view(assessor, year)))
        return seen[-1][1]

    monkeypatch.setattr(Assessor, "view", watched)
    closed_loop(AgeModel(fit.assessment, CURVE), RULE, reassess=Reassessment(fit), **FEW)
    objective, found = seen[-1]
    assert objective.data.years[-1] == 2028
    indices = [
        replace(target.index, values=pd.Series(np.exp(logs[:, 2]), target.years))
        for target, logs in zip(objective.targets, objective.log_indices, strict=True)
    ]
    again = tune(replace(objective.data, catch=objective.catch[..., 2]), indices).assessment
    assert_allclose(found.stock.state[:, 2], AgeModel(again, CURVE).setup().state, rtol=1e-4)


def test_a_closed_fishery_can_still_be_assessed_and_reopens():
    strict = replace(RULE, ssb_limit=50_000, ssb_ban=50_000)
    how = Reassessment(exact_fit("selectivity_update"), catch_sd=0.05, index_sd=0.05)
    loop = closed_loop(AgeModel(TRUTH, CURVE), strict, reassess=how, **FEW)
    assert (loop.catch[1] == 0).all()
    assert loop.catch[2:].any(axis=0).all()
    assert_allclose(loop.forecast_ssb[1:], loop.ssb[1:], rtol=0.4)


def test_the_figures(fit):
    model, size = AgeModel(fit.assessment, CURVE), {"n_years": 12, "replicates": 9}
    loop, plain = closed_loop(model, RULE, **size), project(model, RULE, **size)
    drawn = plots.plot_closed_loop(loop, against=plain).axes[1].lines[1].get_ydata()
    assert_allclose(drawn, np.median(loop.catch, axis=1))
    result = performance({"$closed": loop, "plain": plain})
    assert result.notes[0].startswith("For $closed: The manager knows")
    bars = plots.plot_performance(result).axes[2].patches
    assert_allclose([bar.get_width() for bar in bars], result.to_frame()["lowest_catch"])


def test_what_cannot_be_reassessed_is_refused(fit):
    shifted = AgeModel(replace(TRUTH, years=TRUTH.years + 1), CURVE)
    with pytest.raises(InputError, match="differ in ages or years"):
        closed_loop(shifted, RULE, reassess=Reassessment(fit))
    with pytest.raises(InputError, match="needs an AgeModel"):
        closed_loop(SnowCrab(), RULE, reassess=Reassessment(fit))
    with pytest.raises(InputError, match="reassess must be of type"):
        closed_loop(AgeModel(TRUTH, CURVE), RULE, reassess=fit)


def test_a_stock_that_is_fished_out_is_warned_of_and_stays_finite(fit):
    model = AgeModel(fit.assessment, CURVE)
    greedy = dict.fromkeys(range(2026, 2030), 1e6)
    loop = closed_loop(
        model, RULE, reassess=Reassessment(fit), catches=greedy, n_years=9, replicates=3
    )
    assert {"catch_not_reached", "reassessment_failed"} <= set(map(kind_of, loop.notes))
    assert np.isfinite(loop.catch).all()
    assert np.isnan(loop.forecast_ssb[-1]).all()
