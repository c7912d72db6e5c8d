"""The MSY search, against closed forms, plain projections and repeated seeds."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shigen import InputError, simulated
from shigen.assessment import Assessment
from shigen.per_recruit import spr, ypr
from shigen.recruitment import StockRecruit
from shigen.type1 import AgeModel, PopulationModel, Setup, Step, equilibrium, find_msy, project
from shigen.type1._internal import rough_msy

STOCK = simulated.stock()
MODEL = AgeModel(STOCK.truth, STOCK.stock_recruit)
CURVES = [
    StockRecruit("hockey_stick", 4, 20_000),
    StockRecruit("beverton_holt", 5, 5e-5),
    StockRecruit("ricker", 3, 1.2e-5),
]


class Pool(PopulationModel):
    """Adults that are fished, then spawn and die. Multiplier x leaves exp(−x) of them."""

    def __init__(self, curve, fished_first=True):
        self.curve, self.fished_first = curve, fished_first

    def setup(self):
        return Setup(
            first_year=1,
            first_rule_year=1,
            state=np.zeros(1),
            stock_recruit=self.curve,
            lag=1,
            history=pd.DataFrame({"ssb": [50.0]}, index=[0]),
            categories=["adults"],
            generation_time=1.0,
        )

    def step(self, state, recruits, multiplier):
        left = recruits * np.exp(-multiplier)
        ssb = left if self.fished_first else recruits
        return Step(state, ssb, recruits, (recruits - left)[None], recruits)


@pytest.fixture(scope="module")
def points():
    return find_msy(MODEL, replicates=300, horizon=60)


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: curve.curve)
def test_without_noise_the_search_finds_the_analytic_equilibrium(curve):
    model = replace(MODEL, stock_recruit=curve)
    x = np.linspace(0, 3, 30_001)
    f = np.outer(x, model.current_f)
    per_recruit = spr(model.life_history, f)
    gain, b = np.maximum(curve.a * per_recruit, 1), curve.b
    ssb = {
        "hockey_stick": gain * b * (gain > 1),
        "beverton_holt": (gain - 1) / b,
        "ricker": np.log(gain) / b,
    }[curve.curve]
    catch = ssb / per_recruit * ypr(model.life_history, f)
    best = catch.argmax()

    found = find_msy(model, replicates=2, horizon=400)
    top, expected = found.target, (x[best], ssb[best], catch[best])
    assert (top.multiplier, top.ssb, top.catch) == pytest.approx(expected, rel=5e-4)
    twin = (top.deterministic_multiplier, top.deterministic_ssb, top.deterministic_catch)
    assert twin == pytest.approx(expected, rel=2e-4)
    assert (top.ssb_se, found.ssb_unfished) == (0, pytest.approx(ssb[0]))
    assert_allclose(equilibrium(model, x[::1000])["catch"], catch[::1000])

    # Below a hockey stick's break point the stock must sink to the level within the horizon, at an
    # F that overshoots in proportion to 1/horizon. Two horizons cancel that term.
    later = find_msy(model, replicates=2, horizon=800)
    for share, point, again in ((0.6, found.limit, later.limit), (0.1, found.ban, later.ban)):
        first_below = best + (catch[best:] < share * catch[best]).argmax()
        assert point.deterministic_multiplier == pytest.approx(x[first_below], abs=2e-4)
        for name in ("multiplier", "ssb"):
            endless = getattr(again, name)
            if curve.curve == "hockey_stick":
                endless += endless - getattr(point, name)
            assert endless == pytest.approx(getattr(point, f"deterministic_{name}"), rel=5e-4)


def test_a_model_of_ones_own_gives_its_closed_form():
    # Catch is aS/(1 + bS) − S, which peaks at S = (√a − 1)/b with a harvest rate of 1 − 1/√a.
    found = find_msy(Pool(StockRecruit("beverton_holt", a=9, b=0.01)), replicates=1, horizon=99)
    values = (found.ssb_msy, found.msy, found.u_msy, found.target.percent_spr, found.ssb_unfished)
    assert values == pytest.approx((200, 400, 2 / 3, 100 / 3, 800), rel=1e-3)


@pytest.mark.parametrize("first_age", [0, 1, 3])
@pytest.mark.parametrize("plus_group", [True, False])
@pytest.mark.parametrize("resample", [True, False])
def test_the_short_cut_agrees_with_a_plain_projection(first_age, plus_group, resample):
    stock = replace(STOCK.truth, ages=np.arange(7) + first_age, plus_group=plus_group)
    model = AgeModel(stock, replace(STOCK.stock_recruit, rho=0.5))
    draws = {"replicates": 20, "seed": 3, "resample": resample}
    top = find_msy(model, horizon=25, mean_years=2, **draws).target
    future = project(model, top.multiplier, years=25, first_rule_year=2024, **draws)
    assert (top.ssb, top.catch) == pytest.approx((future.ssb[-2:].mean(), future.catch[-2:].mean()))


def test_each_point_meets_its_definition(points):
    curve = points.yield_curve()
    assert curve["catch"].max() == pytest.approx(points.msy)
    assert_allclose(curve.iloc[:, 2:].sum(axis=1), curve["catch"])
    for share, point in ((0.6, points.limit), (0.1, points.ban), (0.85, points.at_share(0.85))):
        assert point.catch == pytest.approx(share * points.msy, rel=1e-4)
        assert point.multiplier > points.f_msy_multiplier
    for ssb in (5000, 100_000):
        multiplier = points.at_ssb(ssb).multiplier
        assert points.at_multiplier(multiplier).ssb == pytest.approx(ssb, rel=1e-4)
    assert "no constant F" in points.at_ssb(2 * points.ssb_unfished).reason


def test_standard_errors_are_the_scatter_between_seeds():
    model = replace(MODEL, stock_recruit=replace(STOCK.stock_recruit, sd=0.5))
    runs = pd.concat(
        find_msy(model, replicates=150, horizon=30, seed=seed).to_frame().iloc[:3]
        for seed in range(50)
    ).groupby(level=0)
    for name in ("multiplier", "ssb", "catch"):  # an sd from 50 runs is itself good to 10%
        assert_allclose(runs[f"{name}_se"].mean(), runs[name].std(), rtol=0.3)


def test_the_default_horizon_is_twenty_generations():
    assert find_msy(MODEL, replicates=2).horizon == round(20 * STOCK.life_history.generation_time)


def test_the_rule_takes_its_levels_from_the_points(points):
    rule = points.rule()
    assert (rule.beta, rule.ssb_limit, rule.ssb_ban) == (0.8, points.limit.ssb, points.ban.ssb)
    assert points.rule(limit="lowest").ssb_limit == STOCK.truth.ssb.min()
    assert (points.rule(limit=9000, ban=0).ssb_limit, points.rule(ban=0).ssb_ban) == (9000, 0)


def test_kobe_ratios_under_one_selectivity_are_plain_ratios(points):
    kobe, truth = points.kobe(), STOCK.truth
    f_msy = points.f_msy_multiplier * MODEL.current_f[-1]
    assert_allclose(kobe["f_ratio"], truth.fishing_mortality[-1] / f_msy, rtol=1e-5)
    assert_allclose(kobe["ssb_ratio"], truth.ssb / points.ssb_msy)
    assert_allclose(kobe["harvest_rate_ratio"], truth.harvest_rate / points.u_msy)


def test_a_limit_that_no_f_reaches_is_absent():
    # Fish of age 2 spawn before they are first caught, so the stock outlasts any fishing.
    stock = Assessment(
        ages=[1, 2, 3],
        years=[2020, 2021],
        numbers=np.full((3, 2), 100),
        fishing_mortality=[[0, 0], [0.3, 0.3], [0.3, 0.3]],
        weight=[0.1, 1, 3],
        maturity=[0, 1, 1],
        natural_mortality=0.2,
    )
    found = find_msy(AgeModel(stock, StockRecruit("hockey_stick", 50, 2)), replicates=1)
    assert "stays above 10% of MSY" in found.ban.reason
    assert "There is no SB0.1msy" in repr(found)
    with pytest.raises(InputError, match="Give ban as an SSB"):
        found.rule(limit=100)


def test_drift_at_the_horizon_is_noted(points):
    assert not any("SBmsy" in note or "SB0.6msy" in note for note in points.notes)
    assert "SB0" in find_msy(MODEL, replicates=300, horizon=12).notes[0]
    collapsing = replace(MODEL, stock_recruit=StockRecruit("hockey_stick", 2.4, 34_000, sd=0.25))
    assert "at SB0.1msy," in find_msy(collapsing, horizon=60).notes[0]


def test_progress_rises_to_its_total():
    calls = []
    find_msy(MODEL, replicates=5, progress=lambda done, total: calls.append(done / total))
    assert len(calls) > 10
    assert calls == sorted(calls)
    assert calls[-1] == 1


def test_the_search_keeps_little_more_than_its_draws():
    tracemalloc.start()
    find_msy(MODEL, replicates=3000, horizon=200)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * 8 * 3000 * 200


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (Pool(StockRecruit("ricker", 0.9, 0.01)), {}, "cannot replace itself"),
        (Pool(StockRecruit("ricker", 3, 0)), {}, "rise without limit"),
        (Pool(StockRecruit("ricker", 3, 0.01), fished_first=False), {}, "There is no MSY"),
        (MODEL, {"replicates": 10**9}, "GB of memory"),
        (MODEL, {"horizon": 10**9}, "horizon must be at most"),
        (MODEL, {"horizon": 10, "mean_years": 11}, "mean_years must be at most 10"),
    ],
)
def test_what_has_no_answer_is_refused(model, options, message):
    with pytest.raises(InputError, match=message):
        find_msy(model, **options)


@pytest.mark.parametrize("seed", range(6))
def test_a_rough_search_is_within_two_percent(seed):
    stock = simulated.awkward_stock(seed)
    model = AgeModel(stock.truth, stock.stock_recruit)
    rough, full = (find(model, replicates=30, horizon=40) for find in (rough_msy, find_msy))
    assert rough.msy == pytest.approx(full.msy, rel=1e-3)
    assert rough.f_msy_multiplier == pytest.approx(full.f_msy_multiplier, rel=0.02)
    for name in ("target", "limit", "ban"):
        ours, theirs = getattr(rough, name), getattr(full, name)
        assert ours.ssb == pytest.approx(theirs.ssb, abs=0.02 * full.ssb_msy)
