"""The bootstrap of a tuned analysis, and the intervals that it gives the stock and the advice."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from shigen import InputError, simulated, tuning
from shigen._notes import Caution
from shigen._quantiles import quantiles
from shigen.recruitment import StockRecruit, fit_curve, fit_regimes
from shigen.tuning import Ridge, tune
from shigen.type1 import AgeModel, HarvestRule, advice_intervals, find_msy, project

STOCK = simulated.surveyed_stock()
DATA, INDICES = STOCK.data, STOCK.indices
RECRUITS, ADULTS, EGGS = INDICES


@pytest.fixture(scope="module")
def fit():
    return tune(DATA, INDICES)


def kinds(result):
    return [note.kind for note in result.notes]


def test_a_bootstrap_replicate_is_a_full_refit_to_its_own_indices():
    found = tune(DATA, INDICES, method="all_ages", ridge=Ridge(0.2))
    result, random = tuning.bootstrap(found, replicates=3, seed=4), np.random.default_rng(4)
    indices = [
        replace(
            index,
            values=found.to_frame().loc[index.name]["predicted"]
            * np.exp(random.normal(0, result.sd[index.name], (20, 3))[:, 1]),
        )
        for index in INDICES
    ]
    expected = found.refit(indices=indices).assessment
    assert_allclose(result.assessment(1).numbers, expected.numbers, rtol=1e-4)


def test_a_corrected_history_mirrors_its_refit_and_keeps_the_catches():
    found = tune(DATA, INDICES, method="all_ages", ridge=Ridge(0.9))
    result = tuning.bootstrap(found, replicates=3)
    raw, corrected = result.assessment(1), result.assessment(1, corrected=True)
    assert_allclose(
        raw.numbers[:, -1] * corrected.numbers[:, -1], found.assessment.numbers[:, -1] ** 2
    )
    caught = corrected.numbers * -np.expm1(-corrected.fishing_mortality) * np.exp(-0.3 / 2)
    assert_allclose(caught, DATA.catch, rtol=1e-9)


def test_a_ridges_bias_is_stated_and_the_interval_holds_the_truth():
    found = tune(DATA, INDICES, ridge=Ridge(0.95))
    result = tuning.bootstrap(found, replicates=60)
    estimate, lower, upper = result.interval("ssb").iloc[-1]
    bias = result.to_frame()["ssb"].median() / estimate - 1
    assert isinstance(result.notes[0], Caution) and f"{bias:.0%} too high" in result.notes[0]
    assert lower < STOCK.truth.ssb[-1] < upper
    assert STOCK.truth.ssb[-1] < result.to_frame()["ssb"].quantile(0.1)


def test_a_few_refits_to_one_side_are_not_called_a_bias(fit):
    for seed in range(6):
        assert "bootstrap_biased" not in kinds(tuning.bootstrap(fit, replicates=3, seed=seed))


def test_an_assumed_selectivity_widens_the_interval_when_the_catches_are_noisy():
    def widening(catch_sd):
        stock = simulated.surveyed_stock(catch_sd=catch_sd)
        result = tuning.bootstrap(tune(stock.data, stock.indices), replicates=99)
        _, lower, upper = result.interval("recruits").iloc[-1]
        low, high = quantiles(result.to_frame()["recruits"], [0.1, 0.9])
        return np.log(upper / lower) / np.log(high / low)

    assert widening(0) == pytest.approx(1, abs=0.1)
    assert widening(0.4) > 1.3


def test_a_short_index_cannot_give_an_sd_but_can_be_resampled():
    short = replace(RECRUITS, values=RECRUITS.values.iloc[-5:], sigma_group=1)
    indices = [short, replace(ADULTS, sigma_group=1), EGGS]
    found = tune(DATA, indices, method="all_ages", ridge=Ridge(0.2))
    with pytest.raises(InputError, match='residuals="resample"'):
        tuning.bootstrap(found)
    assert tuning.bootstrap(found, replicates=5, residuals="resample").replicates == 5


@pytest.mark.parametrize(
    ("method", "residuals"), [("parametric", "normal"), ("residual", "resample")]
)
def test_method_and_residuals_are_one_argument(fit, method, residuals):
    one = tuning.bootstrap(fit, replicates=2, method=method)
    other = tuning.bootstrap(fit, replicates=2, residuals=residuals)
    assert_allclose(one.numbers, other.numbers)
    with pytest.raises(InputError, match="only one"):
        tuning.bootstrap(fit, method=method, residuals=residuals)


def test_a_further_replicate_falls_inside_as_often_as_stated():
    draws = np.random.default_rng(0).exponential(size=(10, 4000))
    lower, upper = quantiles(draws[:9], [0.1, 0.9])
    assert ((lower < draws[9]) & (draws[9] < upper)).mean() == pytest.approx(0.8, abs=0.02)


def test_the_spawning_shares_pass_through_the_refits():
    stock = simulated.awkward_stock(2, noise=0.02, spawning_time=0.6, selectivity_shift=0)
    result = tuning.bootstrap(tune(stock.data, stock.indices), replicates=5)
    found = [result.assessment(0, corrected=each).ssb[-1] for each in (False, True)]
    found += [*result.interval("ssb").iloc[-1], *result.to_frame()["ssb"]]
    assert_allclose(found, stock.truth.ssb[-1], rtol=0.02)


def test_advice_intervals_carry_each_corrected_history_through_the_chain(fit):
    refits = tuning.bootstrap(fit, replicates=4)

    def advise(stock, pairs, seed):
        model = AgeModel(stock, StockRecruit("beverton_holt", 5.0, 5e-5))
        points = find_msy(model, replicates=1)
        return points, project(model, points.rule(), n_years=2, replicates=1)

    row = advice_intervals(refits, None, advise).to_frame().loc[2]
    points, future = advise(refits.assessment(2, corrected=True), None, 0)
    expected = [*points.kobe().loc[2023, ["ssb_ratio", "f_ratio"]], future.abc, points.msy]
    assert_allclose(row[["ssb_ratio", "f_ratio", "abc", "msy"]], expected, rtol=1e-6)


def drawn(stock, curve, replicates=12, fails=None):
    """The result, and each replicate's own pairs with those that its advice is given."""
    refits, seen = tuning.bootstrap(tune(stock.data, stock.indices), replicates=replicates), []
    future = project(
        AgeModel(stock.truth, stock.stock_recruit),
        HarvestRule(f_msy_multiplier=1, ssb_target=3e4, ssb_limit=1e4, ssb_ban=1e3),
        n_years=2,
        replicates=1,
    )

    def advise(history, pairs, seed):
        seen.append((history.stock_recruit_pairs(), pairs))
        if len(seen) == fails:
            raise InputError("No MSY.")
        return None, future

    return advice_intervals(refits, curve, advise), seen


def fitter(curve="beverton_holt", fit=fit_curve, **options):
    return lambda pairs: fit(pairs["ssb"], pairs["recruits"], curve, years=pairs["year"], **options)


def new_residuals(curve, seen):
    return np.array(
        [np.log(new["recruits"] / curve(own).stock_recruit(own["ssb"])) for own, new in seen]
    )


def test_only_the_fitted_recruits_are_drawn_anew_and_failures_are_counted():
    result, seen = drawn(STOCK, fitter(exclude=[1990]), replicates=3, fails=2)
    assert (result.failed, list(result.to_frame().index)) == (1, [0, 2])
    assert "1 of 3 replicates" in repr(result) and "No MSY." in repr(result)
    own, new = seen[0]
    assert (new["recruits"] == own["recruits"]).tolist() == [True] + [False] * 32


@pytest.mark.parametrize("autocorrelation", ["none", "two_step", "joint"])
def test_the_new_recruits_come_in_runs_if_the_old_ones_do(autocorrelation):
    stock = simulated.surveyed_stock(stock_recruit=replace(STOCK.stock_recruit, sd=0.2, rho=0.8))
    curve = fitter("ricker", autocorrelation=autocorrelation)
    d = new_residuals(curve, drawn(stock, curve)[1])
    d -= d.mean(axis=1, keepdims=True)
    assert (d[:, 1:] * d[:, :-1]).sum() / (d * d).sum() > 0.35


def test_the_new_curves_are_those_of_the_mean_recruits():
    stock = simulated.surveyed_stock(stock_recruit=replace(STOCK.stock_recruit, sd=0.8))
    result, seen = drawn(stock, fitter("ricker"), replicates=30)
    d = new_residuals(fitter("ricker"), seen)
    assert d.mean() == pytest.approx(d.var(axis=1).mean() / 2, abs=0.08) and d.mean() > 0.15
    assert "curve_is_median" in kinds(result)


def test_a_break_at_the_lowest_ssb_may_lie_anywhere_below():
    level = simulated.surveyed_stock(stock_recruit=StockRecruit("hockey_stick", 50, 1500, 0.25))
    curve = fitter("hockey_stick")
    breaks = [curve(new).b / own["ssb"].min() for own, new in drawn(level, curve)[1]]
    assert min(breaks) < 0.5 and not np.isclose(breaks, 1).any()


def test_a_regime_draws_its_own_residuals():
    curve = fitter("ricker", fit_regimes, lag=1, start_years=[2005])
    for own, new in drawn(STOCK, curve, replicates=2)[1]:
        first = curve(own)
        d = np.log(new["recruits"] / own["recruits"]).to_numpy() + first.residuals
        for regime in (first.recruitment_years < 2005, first.recruitment_years >= 2005):
            again = d[regime] - d[regime].var() / 2
            assert np.isclose(again[:, None], first.residuals[regime]).any(axis=1).all()


@pytest.mark.parametrize("penalty", ["f", "f_change"])
def test_an_age_that_only_the_penalty_sees_is_warned_of(penalty):
    found = tune(DATA, [ADULTS, EGGS], method="all_ages", ridge=Ridge(0.4, penalty=penalty))
    assert found.runaway == ({1: "zero"} if penalty == "f" else {})
    assert (found.assessment.recruits[-1] > 10 * STOCK.truth.recruits[-1]) == (penalty == "f")


def test_the_intervals_do_not_keep_an_f_that_ran_away():
    found = tune(DATA, [ADULTS, EGGS], method="all_ages", ridge=Ridge(0.4))
    last = tuning.bootstrap(found, replicates=40).interval("recruits").iloc[-1]
    true = STOCK.truth.recruits[-1]
    assert true / 10 < last["lower"] < last["upper"] < 10 * true < last["estimate"] / 100
