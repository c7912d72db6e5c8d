"""Awkward stocks, and the true advice."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, simulated
from shigen.per_recruit import spr, ypr
from shigen.simulated import awkward_stock
from shigen.tuning import tune
from shigen.type1 import project


@pytest.mark.parametrize("seed", range(20, 32))
def test_without_noise_the_indices_follow_their_equations_and_tuning_finds_the_truth(seed):
    stock = awkward_stock(seed, noise=0, selectivity_shift=0)
    truth = stock.truth
    n, f, m = truth.numbers, truth.fishing_mortality, truth.natural_mortality
    late = np.exp(-truth.f_before_spawning * f - truth.m_before_spawning * m)
    for index in stock.indices:
        alive = n * np.exp(-index.timing * (f + m))
        x = {
            "numbers": alive,
            "biomass": alive * truth.weight,
            "ssb": n * late * truth.weight * truth.maturity,
        }[index.kind]
        first, last = index.ages or (0, 99)
        x = x[(first <= truth.ages) & (truth.ages <= last)].sum(axis=0)
        q = index.values / x[index.values.index - truth.years[0]]
        assert_allclose(q, q.iloc[0])
    fit = tune(stock.data, stock.indices)
    assert fit.converged
    assert_allclose(fit.assessment.numbers, n, rtol=1e-3)


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_recruits_scatter_about_the_curve_of_their_parents_at_spawning(first_age):
    stock = awkward_stock(3, ages=(first_age, 8), years=range(2000), spawning_time=0.7)
    pairs, curve = stock.truth.stock_recruit_pairs(), stock.stock_recruit
    d = np.log(pairs["recruits"] / curve(pairs["ssb"])).to_numpy()
    new = d[1:] - curve.rho * d[:-1]
    assert new.mean() == pytest.approx(0, abs=3 * curve.sd / np.sqrt(len(new)))
    assert new.std() == pytest.approx(curve.sd, rel=0.05)


def test_the_traits_vary_and_one_can_be_fixed_alone():
    stocks = [awkward_stock(seed) for seed in range(12)]
    assert len({stock.stock_recruit.curve for stock in stocks}) == 3
    assert {stock.data.m_before_spawning.any() for stock in stocks} == {False, True}
    assert len({stock.indices[0].timing for stock in stocks}) > 8
    plain, shifted = (awkward_stock(5, selectivity_shift=shift) for shift in (0, 2))
    assert_array_equal(plain.observed_catch[:, :-1], shifted.observed_catch[:, :-1])
    assert shifted.selectivity[0] > 2 * plain.selectivity[0]
    assert_array_equal(awkward_stock(5).observed_catch, stocks[5].observed_catch)


@pytest.mark.parametrize(
    "trait",
    [{"ages": (1, 3)}, {"years": range(2020, 2024)}, {"curve": "x"}, {"fishing": [1, 0]}],
)
def test_an_impossible_trait_is_named(trait):
    with pytest.raises(InputError, match=next(iter(trait))):
        awkward_stock(0, **trait)


def test_without_scatter_the_true_msy_is_the_top_of_the_equilibrium_yield():
    stock = simulated.stock()
    curve, fish = replace(stock.stock_recruit, sd=0), stock.life_history
    f = np.outer(np.linspace(0.1, 0.5, 2001), stock.selectivity)
    catch = curve.equilibrium_ssb(spr(fish, f)) / spr(fish, f) * ypr(fish, f)
    advice = simulated.true_advice(stock.truth, curve, replicates=2)
    assert advice.points.msy == pytest.approx(catch.max(), rel=1e-4)


def test_the_true_model_draws_recruits_as_the_simulation_would():
    curve = replace(simulated.stock().stock_recruit, sd=0.5, rho=0.7)
    stock = simulated.stock(stock_recruit=curve)
    ssb, model = stock.truth.ssb, stock.true_advice(replicates=20).points.model
    carried = curve.rho * np.log(stock.truth.recruits[-1] / curve(ssb[-2]))
    drawn = project(model, n_years=2, replicates=20_000).recruits[0]
    assert np.median(drawn) == pytest.approx(curve(ssb[-1]) * np.exp(carried), rel=0.02)
