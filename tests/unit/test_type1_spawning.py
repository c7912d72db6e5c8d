"""Spawning after the start of the year, against closed forms and a loop written out in full."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from shigen import older_rules, simulated
from shigen._notes import kind_of
from shigen.assessment import Assessment, CatchAtAge
from shigen.per_recruit import spr
from shigen.recruitment import StockRecruit
from shigen.tuning import Index, tune
from shigen.type1 import (
    AgeModel,
    CarryOver,
    CatchLimits,
    HarvestRule,
    Management,
    Reassessment,
    closed_loop,
    equilibrium,
    find_msy,
    project,
)
from shigen.type1._reference_points.msy import LongRun

STOCK = simulated.stock()
PF, PM = np.linspace(0.3, 0.7, 7), 0.5
TRUTH = replace(STOCK.truth, f_before_spawning=PF, m_before_spawning=PM)
CURVE = StockRecruit("beverton_holt", a=5.0, b=5e-5)
RULE = HarvestRule(f_msy_multiplier=0.7, ssb_target=45_000, ssb_limit=28_000, ssb_ban=2000)
FEW = {"n_years": 7, "replicates": 2}
STOCKS = pytest.mark.parametrize(
    ("first_age", "young_mature"), [(0, 0), (0, 0.3), (1, 0), (2, 0.3)]
)


def model_of(first_age, young_mature, curve=CURVE):
    maturity = np.append(young_mature, TRUTH.maturity[1:, -1])
    return AgeModel(replace(TRUTH, ages=np.arange(7) + first_age, maturity=maturity), curve)


def by_hand(model, catches):
    """SSB, catch and recruits by year: current F, then the rule, but for the fixed catches."""
    life, past, lag = model.life_history, model.assessment, model.life_history.first_age
    m, ssbs, rows = life.natural_mortality, list(past.ssb), []
    left = past.numbers[:, -1] * np.exp(-past.fishing_mortality[:, -1] - m)

    def year_at(x):
        f, n = x * model.current_f, np.array([0, *left[:-2], left[-2:].sum()])
        spawning = life.weight * life.maturity * np.exp(-PF * f - PM * m)
        for _ in range(60):
            n[0] = CURVE(ssbs[-lag] if lag else n @ spawning)
        catch = n * (1 - np.exp(-f)) * np.exp(-m / 2) @ life.weight
        return n @ spawning, catch, n[0], n * np.exp(-f - m)

    for year in range(2024, 2031):
        gamma = np.clip((year_at(0.8 * 0.7)[0] - 2000) / (28_000 - 2000), 0, 1)
        x = 1 if year == 2024 else 0.8 * 0.7 * gamma
        if year in catches:
            x = brentq(lambda x, year=year: year_at(x)[1] - catches[year], 0, 5)
        *row, left = year_at(x)
        rows.append(row)
        ssbs.append(row[0])
    return np.transpose(rows)


@STOCKS
def test_a_projection_is_the_loop_written_out(first_age, young_mature):
    model, catches = model_of(first_age, young_mature), {2027: 15_000}
    future = project(model, RULE, catches=catches, **FEW)
    found = future.ssb[:, 0], future.catch[:, 0], future.recruits[:, 0]
    assert_allclose(found, by_hand(model, catches), rtol=1e-7)
    assert future.multiplier[1, 0] < 0.56 == pytest.approx(future.multiplier[-1, 0])
    assert list(map(kind_of, future.notes)) == ["rule_sees_spawning_ssb"]


def test_one_age_that_spawns_once_has_a_closed_form():
    f, m, pf, pm, a, b = 0.6, 0.4, 0.25, 0.5, 9.0, 0.002
    tables = {"weight": [0.1, 2], "maturity": [0, 1], "natural_mortality": m}
    stock = Assessment(
        ages=[1, 2],
        years=[2020, 2021],
        numbers=[[1000, 1000], [670, 670]],
        fishing_mortality=[[0, 0], [f, f]],
        plus_group=False,
        f_before_spawning=pf,
        m_before_spawning=pm,
        **tables,
    )
    model = AgeModel(stock, StockRecruit("beverton_holt", a, b))
    x = np.array([0, 1, 3.0])
    per_recruit = 2 * np.exp(-m - pf * f * x - pm * m)
    ssb = (a * per_recruit - 1) / b
    catch = ssb / per_recruit * 2 * np.exp(-1.5 * m) * (1 - np.exp(-f * x))
    assert_allclose(equilibrium(model, x)[["ssb", "catch"]].T, [ssb, catch])
    points = find_msy(model, proxy="F30%SPR", replicates=1, horizon=80)
    assert points.f_msy_multiplier == pytest.approx(-np.log(0.3) / (pf * f))
    assert points.ssb_msy == pytest.approx((a * 0.3 * per_recruit[0] - 1) / b)
    assert older_rules.reference_f(model, "F2021") == pytest.approx(1)
    assert older_rules.f_rec(model, ssb[2], 60, replicates=1) == pytest.approx(3)


@STOCKS
def test_the_rule_at_fmsy_settles_on_sbmsy(first_age, young_mature):
    model = model_of(first_age, young_mature)
    points = find_msy(model, replicates=1, horizon=80)
    top = points.target
    assert_allclose([top.ssb, top.catch], [top.deterministic_ssb, top.deterministic_catch], 1e-3)
    assert top.ssb == pytest.approx(
        CURVE.equilibrium_ssb(spr(model.life_history, top.multiplier * model.current_f))
    )
    tight = points.rule(beta=1, limit=0.999 * top.ssb)  # any other SSB in view would cut F
    future = project(model, tight, n_years=80, replicates=1)
    assert_allclose([future.ssb[-1, 0], future.catch[-1, 0]], [top.ssb, top.catch], rtol=1e-5)


@STOCKS
@pytest.mark.parametrize("late", [True, False])
def test_the_fast_search_finds_what_the_plain_one_does(first_age, young_mature, late):
    model = model_of(first_age, young_mature, replace(CURVE, sd=0.5, rho=0.4))
    stock = replace(model.assessment, f_before_spawning=PF * late, next_recruits=50_000)
    points = find_msy(replace(model, assessment=stock), replicates=5, horizon=12, mean_years=2)
    fast = points._finder.long_run
    plain = LongRun(fast.model, fast.start, fast.recruits_of, horizon=12, mean_years=2)
    f_msy = plain.f_msy()
    assert_allclose([f_msy, plain.catch(f_msy)], [points.f_msy_multiplier, points.msy], rtol=1e-3)
    x = points.limit.multiplier
    assert_allclose([plain.catch(x), plain.ssb(x)], [0.6 * points.msy, points.limit.ssb], 1e-5)
    assert plain.ssb(0) == pytest.approx(points.ssb_unfished)


def test_a_fixed_catch_is_found_where_harder_fishing_would_catch_less():
    only_young = np.array([1, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2])
    stock = replace(model_of(0, 0).assessment, catch_weight=np.append(5, TRUTH.weight[1:, -1]))
    model = AgeModel(stock, CURVE, current_f=only_young)
    now = {"n_years": 1, "first_rule_year": 2024, "replicates": 2}
    some, endless = (project(model, x, **now).abc for x in (1.5, 1e4))
    assert endless < some
    future = project(model, catches={2024: some}, **now)
    assert_allclose(future.multiplier, 1.5)
    greedy = project(model, catches={2024: 1e9}, **now)
    assert greedy.abc > some and "catch_not_reached" in map(kind_of, greedy.notes)


@STOCKS
@pytest.mark.parametrize("interim", ["f", "catch"])
def test_without_noise_the_manager_foresees_the_ssb(first_age, young_mature, interim):
    model = model_of(first_age, young_mature, replace(CURVE, rho=0.6))
    carry_over = CarryOver(unused_share=0.2, max_share=0.1)
    for plan in (Management(RULE, limits=CatchLimits(upper=1.2), carry_over=carry_over), RULE):
        loop = closed_loop(model, plan, inner_replicates=0, interim=interim, **FEW)
        assert_allclose(loop.catch, project(model, plan, **FEW).catch, rtol=1e-7)
    assert_allclose(loop.forecast_ssb[1:], loop.ssb[1:], rtol=1e-7)


@pytest.mark.parametrize(
    ("first_age", "kind", "timing", "shares"),
    [(1, "biomass", 0.8, 0), (1, "ssb", 0, 0.6), (0, "ssb", 0, 0.6), (0, "ssb", 0.3, 0.6)],
)
def test_a_late_survey_without_error_reassesses_the_true_stock(first_age, kind, timing, shares):
    late = {"f_before_spawning": shares, "m_before_spawning": shares}
    truth = replace(STOCK.truth, ages=np.arange(7) + first_age, **late)
    names = ("ages", "years", "weight", "maturity", "natural_mortality")
    data = CatchAtAge(truth.catch, **{name: getattr(truth, name) for name in names}, **late)
    z = truth.fishing_mortality + truth.natural_mortality
    per_fish = truth.weight * (truth.maturity if kind == "ssb" else 1)
    seen = (truth.numbers * per_fish * np.exp(-(timing or shares) * z)).sum(axis=0)
    index = Index(pd.Series(seen, truth.years), kind, timing=timing)
    selectivity = truth.fishing_mortality[:, -1]
    fit = tune(data, index, method="two_step", selectivity=selectivity, estimator="least_squares")
    model = AgeModel(truth, replace(CURVE, sd=0.3, rho=0.5))
    assessed, exact = (
        closed_loop(model, RULE, reassess=how, inner_replicates=0, **FEW)
        for how in (Reassessment(fit, catch_sd=0), None)
    )
    assert_allclose(assessed.catch, exact.catch, rtol=2e-3)
