"""The replaceable parts of a projection, and models that are changed or subclassed."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, older_rules, simulated
from shigen._notes import Caution, kind_of
from shigen.per_recruit import f_percent_spr, spr
from shigen.recruitment import Regimes, StockRecruit, fit_curve, fit_regimes
from shigen.snow_crab import SnowCrab
from shigen.type1 import (
    AgeModel,
    CarryOver,
    CatchLimits,
    HarvestRule,
    Lognormal,
    Management,
    ModelAverage,
    Recruitment,
    Releases,
    Resampling,
    beta_tables,
    equilibrium,
    find_msy,
    performance,
    project,
)

STOCK = simulated.stock()
TRUTH, CURVE = STOCK.truth, STOCK.stock_recruit
PAIRS = TRUTH.stock_recruit_pairs()
MODEL, CALM = AgeModel(TRUTH, CURVE), AgeModel(TRUTH, replace(CURVE, sd=0))
RULE = HarvestRule(f_msy_multiplier=0.7, ssb_target=56_000, ssb_limit=35_000, ssb_ban=2000)
RICKER = StockRecruit("ricker", 3, 1.2e-5, sd=0.2, rho=0.4)
FEW = {"n_years": 6, "replicates": 8}


def fit(curve="beverton_holt", **options):
    return fit_curve(PAIRS["ssb"], PAIRS["recruits"], curve, years=PAIRS["year"], **options)


def kinds(result):
    return [kind_of(note) for note in result.notes]


@pytest.fixture(scope="module")
def points():
    return find_msy(MODEL, replicates=20, horizon=40)


class Plain(AgeModel):
    """Changes nothing, but may not take any short cut."""

    def step(self, state, recruits, multiplier):
        return super().step(state, recruits, multiplier)


class Halved(Recruitment):
    def draw(self, setup, n_years, replicates, rng):
        return lambda year, ssb: setup.stock_recruit(ssb) / 2


@pytest.mark.parametrize("first_age", [0, 2])
@pytest.mark.parametrize(
    "recruitment",
    [Resampling(4), ModelAverage([CURVE, RICKER], [1, 2]), Releases(9000, [0.1, 0.3]), Halved()],
    ids=lambda part: type(part).__name__,
)
def test_the_short_cut_gives_what_the_plain_loop_gives(first_age, recruitment):
    stock = replace(TRUTH, ages=np.arange(7) + first_age, next_recruits=30_000)
    options = {"selectivity": np.arange(7), "future_weight": {2026: 1.1 * TRUTH.weight[:, -1]}}
    draws = {"replicates": 6, "horizon": 14, "recruitment": recruitment, "proxy": 0.6}
    quick, plain = (
        find_msy(kind(stock, replace(CURVE, rho=0.5), **options), **draws)
        for kind in (AgeModel, Plain)
    )
    assert_allclose(quick.to_frame(), plain.to_frame(), rtol=1e-8)
    run = quick._finder.long_run
    kept = run._by_matrix(run.start.copy(), 0.6, 14, keep=4)
    assert_allclose(kept, plain._finder.long_run.last_years(0.6, 4).ssb)


def test_an_overridden_step_is_used_everywhere():
    class Leaky(AgeModel):
        def step(self, state, recruits, multiplier):
            year = super().step(state, recruits, multiplier)
            return year._replace(state=0.8 * year.state)

    leaky = Leaky(TRUTH, CALM.stock_recruit)
    top = find_msy(leaky, replicates=1, horizon=150).target
    future = project(leaky, top.multiplier, n_years=150, replicates=1)
    assert_allclose([top.catch, top.deterministic_catch], future.catch[-1, 0], rtol=1e-5)
    assert top.catch < 0.7 * find_msy(CALM, replicates=1).msy


def test_an_overridden_step_of_the_crab_sets_its_steady_state():
    class Hardy(SnowCrab):
        def step(self, state, recruits, multiplier):
            more_females = state * np.array([1.5, 1, 1, 1, 1, 1, 1])[:, None]
            return super().step(more_females, recruits, multiplier)

    steady = Hardy().per_recruit(np.array([1.5]))
    assert_allclose(Hardy().step(steady.state, np.ones(1), 1.5).state, steady.state)


def test_an_overridden_curve_is_used_everywhere():
    class Poor(StockRecruit):
        def __call__(self, ssb):
            return 0.6 * super().__call__(ssb)

    own = AgeModel(TRUTH, Poor(CURVE.curve, CURVE.a, CURVE.b, 0.2, 0.5))
    same = AgeModel(TRUTH, StockRecruit(CURVE.curve, 0.6 * CURVE.a, CURVE.b, 0.2, 0.5))
    assert_allclose(project(own, **FEW).ssb, project(same, **FEW).ssb)
    assert_allclose(equilibrium(own, [0, 0.5, 9]), equilibrium(same, [0, 0.5, 9]))
    found = [find_msy(m, replicates=4, horizon=30, proxy=0.5).to_frame() for m in (own, same)]
    assert_allclose(*found, rtol=1e-4)


@pytest.mark.parametrize("left_out", [[2022], [2021, 2022]])
@pytest.mark.parametrize("dated", [True, False])
def test_autocorrelation_starts_from_the_last_fitted_residual(left_out, dated):
    shift = 0 if dated else 1000
    found = fit_curve(
        *PAIRS[["ssb", "recruits"]].to_numpy().T,
        years=PAIRS["year"].to_numpy() + shift,
        exclude=np.add(left_out, shift),
        autocorrelation="two_step",
    )
    expected = found.residuals[-1] * found.rho ** len(left_out)
    assert AgeModel(TRUTH, found).setup().last_residual == pytest.approx(expected)


@pytest.mark.parametrize(
    "change",
    [
        {"stock_recruit": fit("ricker", exclude=[2001, 2022])},
        {"stock_recruit": RICKER},
        {"current_f_years": [2005, 2006]},
        {"current_f": np.full(7, 0.2)},
        {"biology_years": [1999]},
        {"assessment": replace(TRUTH, years=TRUTH.years + 1)},
        {"assessment": replace(TRUTH, fishing_mortality=2 * TRUTH.fishing_mortality)},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_changed_copy_is_the_model_built_anew(change):
    first = {"assessment": TRUTH, "stock_recruit": fit(exclude=[1995], autocorrelation="two_step")}
    copy, anew = (
        replace(pickle.loads(pickle.dumps(AgeModel(**first))), **change),
        AgeModel(**first | change),
    )
    assert repr(copy) == repr(anew)
    for resample in (False, True):
        found = [project(model, resample=resample, **FEW).catch for model in (copy, anew)]
        assert_array_equal(*found)


def test_a_changed_copy_keeps_what_was_chosen():
    model = AgeModel(TRUTH, CURVE, current_f=[0.3] * 7, biology_years=[2000], residual_years=[2001])
    copy = replace(replace(model, stock_recruit=fit()), assessment=STOCK.assessment)
    assert (copy.current_f[0], *copy.biology_years, *copy.residual_years) == (0.3, 2000, 2001)
    assert_array_equal(replace(copy, current_f_years=2010).current_f, copy.assessment.mean_f(2010))


@pytest.mark.parametrize(
    "call",
    [
        lambda points: points.rule(limit=0.6, ban=0.1),
        lambda points: points.rule(ban=10),
        lambda points: points.at_ssb(0.6),
        lambda points: replace(RULE, ssb_ban=0.1),
        lambda points: replace(RULE, ssb_target=0.5),
        lambda points: project(MODEL, **FEW).probability_above(0.6),
        lambda points: older_rules.rule_1_1(MODEL, 1, b_limit=0.5),
        lambda points: older_rules.rule_1_2(800, 1000, 0.2, b_limit=0.5),
        lambda points: older_rules.f_rec(MODEL, 0.5, n_years=5),
    ],
)
def test_a_share_is_not_taken_for_a_biomass_in_silence(points, call):
    with pytest.warns(UserWarning, match="is read as a biomass"):
        call(points)


def test_a_level_may_be_a_share_of_msy_or_small_in_a_small_unit(points):
    assert points.rule(limit="60%", ban="10%") == points.rule()
    assert points.rule(limit="75%").ssb_limit == points.at_share(0.75).ssb
    assert HarvestRule(f_msy_multiplier=1, ssb_target=1.2, ssb_limit=0.5, ssb_ban=0.07).ssb_ban
    with pytest.raises(InputError, match="limit must be an SSB"):
        points.rule(limit="160%")


def test_next_recruits_are_known_unless_others_are_given():
    model = AgeModel(replace(TRUTH, next_recruits=900), RICKER)
    expected = project(AgeModel(TRUTH, RICKER), recruits={2024: 900}, **FEW)
    assert_array_equal(project(model, **FEW).ssb, expected.ssb)
    assert (project(model, recruits={2024: 5}, **FEW).recruits[0] == 5).all()


def test_a_regime_fit_gives_the_chosen_curve_and_its_own_residuals():
    found = fit_regimes(
        PAIRS["ssb"], PAIRS["recruits"], years=PAIRS["year"], lag=1, start_years=[2005]
    )
    model = AgeModel(TRUTH, found, regime=0)
    assert_allclose(model.setup().residuals, found.residuals, atol=1e-12)
    assert replace(model, regime=1).stock_recruit == found.regimes.curves[1]
    assert replace(model, stock_recruit=CURVE).regime is None


def test_each_averaged_curve_keeps_its_replicates_and_its_past():
    curves = [replace(RICKER, sd=0), replace(CURVE, sd=0, rho=0.7), RICKER]
    future = project(MODEL, recruitment=ModelAverage(curves, [5, 10.9, 0.1]), **FEW)
    alone = [project(AgeModel(TRUTH, curve), **FEW).ssb for curve in curves]
    assert_allclose(future.ssb, np.hstack([alone[0][:, :2], alone[1][:, 2:]]))  # 2.5 rounds to 2


def test_akaike_weights():
    fits = [fit(), fit("ricker")]
    first, second = ModelAverage(fits).weights
    assert second / first == pytest.approx(np.exp((fits[0].aicc - fits[1].aicc) / 2))
    assert_allclose(replace(ModelAverage(fits), curves=fits[::-1]).weights, [second, first])


def test_backward_resampling_reaches_back_one_block_in_each_span():
    model = AgeModel.without_curve(TRUTH, range(2017, 2024))
    drawn = project(model, recruitment=Resampling(3), n_years=6, replicates=3000).recruits.round(3)
    newest = np.isin(drawn, TRUTH.recruits[-3:].round(3))
    assert newest[:3].all()
    assert (newest[3] == newest[5]).all()
    assert newest[3].mean() == pytest.approx(3 / 7, abs=0.03)
    assert set(drawn[3]) == set(TRUTH.recruits[-7:].round(3))


def test_known_recruits_include_those_from_the_hatchery():
    model = AgeModel(TRUTH, replace(RICKER, sd=0))
    wild = project(model, recruits={2024: 40_000}, **FEW)
    both = project(model, recruits={2024: 45_000}, recruitment=Releases(10_000, 0.5), **FEW)
    assert_allclose(both.recruits[1], wild.recruits[1] + 5000)


def test_a_stocked_past_and_a_wild_future_are_warned_of():
    model = AgeModel(replace(TRUTH, hatchery_recruits={2023: 100}), CURVE)
    assert kinds(project(model, **FEW)) == ["no_future_releases"]
    assert kinds(project(model, recruitment=Releases(0, 0.1), **FEW)) == []


def test_beta_of_a_single_year_stays_in_the_tables():
    plan = Management(replace(RULE, ssb_limit=2000), betas={2026: 1.3})
    assert_allclose(project(MODEL, plan, **FEW).multiplier[:4, 0], [1, 0.56, 0.91, 0.56])
    catch = beta_tables(MODEL, plan, betas=[0], **FEW).catch.loc[0.0]
    assert (catch.loc[2025:] > 0).tolist() == [False, True, False, False, False]


def test_selectivity_and_weights_change_in_their_years():
    pattern, weight = np.array([0, 0, 1, 1, 2, 2, 2]), TRUTH.weight[:, -1]
    model = replace(CALM, selectivity=pattern, future_weight={2025: 2 * weight, 2026: 3 * weight})
    assert_allclose(model.future_f, pattern / pattern.mean() * CALM.current_f.mean())
    future, before = project(model, 1.0, **FEW), project(CALM, **FEW)
    assert_allclose(future.ssb[:2], before.ssb[:2] * [[1], [2]])
    assert_allclose(future.catch[0], before.catch[0])
    assert_allclose(project(model, **FEW).catch[1], 2 * before.catch[1])
    assert not np.allclose(future.catch[1], 2 * before.catch[1])
    same = AgeModel(replace(TRUTH, weight=3 * weight), CALM.stock_recruit, current_f=model.future_f)
    assert_allclose(equilibrium(model, [0.5]), equilibrium(same, [0.5]))


def test_limits_that_defeat_the_rule_are_warned_of():
    banned = replace(RULE, ssb_limit=50_000, ssb_ban=50_000)
    future = project(CALM, Management(banned, limits=CatchLimits(lower=0.5)), **FEW)
    assert kinds(future) == ["limit_overrides_ban"]
    stuck = project(CALM, Management(banned, limits=CatchLimits(upper=1.1)), **FEW)
    assert (kinds(stuck), stuck.catch[1:].max()) == (["limit_holds_zero"], 0)
    assert isinstance(stuck.notes[0], Caution)


def test_fishing_of_ones_own_has_a_memory():
    def rising(now):
        now.memory["catch"] = now.memory.get("catch", 0) + 1000
        return now.multiplier_for(now.memory["catch"])

    assert_allclose(project(MODEL, rising, **FEW).catch[1:, 0], [1000, 2000, 3000, 4000, 5000])


def test_type_1b_has_a_closed_form():
    model = AgeModel.without_curve(TRUTH, range(2010, 2020))
    recruits, life = TRUTH.recruits[20:30].mean(), model.life_history
    points = find_msy(model, proxy="F30%SPR", replicates=2000, horizon=40)
    assert points.f_msy_multiplier == f_percent_spr(life, model.current_f, 30).multiplier
    expected = 0.3 * recruits * spr(life, np.zeros(7))
    assert points.target.deterministic_ssb == pytest.approx(expected)
    assert points.ssb_msy == pytest.approx(expected, abs=4 * points.target.ssb_se)
    rule = points.rule()
    assert (rule.ssb_limit, rule.ssb_ban) == (TRUTH.ssb.min(), 0)
    assert kinds(points) == ["no_curve", "proxy"]
    assert points.yield_curve(points=6).index.is_monotonic_increasing


def test_performance_of_a_catch_that_is_given():
    catches = dict(enumerate([100, 50, 0, 80, 20, 20, 30, 30, 30, 30], 2025))
    future = project(MODEL, RULE, catches=catches, n_years=11, replicates=2)
    found = performance(future)
    expected = {
        "mean_catch_years_2_to_5": 37.5,
        "aav": 2.75 / 8,
        "mean_decrease": -2.25 / 7,
        "largest_decrease": -1,
        "risk_catch_halved": 1,
        "risk_below_limit": np.nan,
    }
    assert_allclose(found.to_frame()[list(expected)].iloc[0], list(expected.values()))
    assert "too_few_years" in kinds(found)


def test_a_number_of_years_has_two_names():
    assert_array_equal(project(MODEL, years=6, replicates=8).ssb, project(MODEL, **FEW).ssb)
    assert older_rules.Recovery(n_years=5) == older_rules.Recovery(5)


def test_a_plus_group_that_weighs_nothing_is_refused():
    weight = TRUTH.weight.copy()
    weight[-1, -3:] = 0
    numbers = np.where(weight > 0, TRUTH.numbers, 0)
    stock = replace(TRUTH, weight=weight, numbers=numbers, catch=None)
    with pytest.raises(InputError, match="plus group weighs 0"):
        AgeModel(stock, CURVE)
    assert AgeModel(stock, CURVE, biology_years=[2015]).life_history.weight.all()


REGIMES = Regimes(curves={0: CURVE, 1: replace(CURVE, a=3)}, start_years=[2005])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: project(MODEL, years=3, n_years=3), "Give only n_years"),
        (lambda: project(MODEL, resample=True, recruitment=Lognormal()), "not both"),
        (lambda: project(MODEL, recruitment=CURVE), "recruitment must be of type"),
        (lambda: project(MODEL, recruitment=Resampling(40)), "only 33 residuals"),
        (lambda: project(MODEL, lambda now: -1), "multiplier of 2025 must be at least 0"),
        (lambda: project(MODEL, lambda now: [1, 2]), "one for each of the 1,000"),
        (lambda: project(MODEL, Management(RULE, betas={2024: 1})), "the rule starts in 2025"),
        (lambda: Management(RULE, betas={2025: 80}), "at most 2"),
        (lambda: Management(RULE, betas=pd.Series([1, 1], [2025, 2025])), "duplicate"),
        (lambda: CatchLimits(upper=0.1), "upper must be at least 1"),
        (lambda: CatchLimits(upper=110), "upper must be below 10"),
        (lambda: CarryOver(unused_share=0.1), "max_share and max_amount"),
        (lambda: Releases(100, survival=5), "divide it by 100"),
        (lambda: ModelAverage([CURVE, RICKER]), "Give weights"),
        (lambda: ModelAverage([fit(), fit(exclude=[2000])]), "the same points"),
        (lambda: AgeModel(TRUTH, REGIMES), "regime must be one of 0, 1"),
        (lambda: AgeModel(TRUTH, CURVE, regime=1), "has no regimes"),
        (lambda: replace(MODEL, future_weight={2025: 1000 * TRUTH.weight[:, 0]}), "same unit"),
        (lambda: AgeModel.without_curve(TRUTH, [2020]), "two or more years"),
        (lambda: find_msy(MODEL, proxy="F30"), "proxy must be F0.1"),
        (lambda: find_msy(SnowCrab(), proxy="Fmax"), "multiple of current F"),
        (lambda: performance(project(MODEL, **FEW)), "Give levels"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
