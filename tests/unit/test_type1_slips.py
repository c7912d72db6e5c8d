"""Slips in a rule's settings, and what a projection says when its catch is not the rule's."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, older_rules, production, simulated
from shigen._cli import main
from shigen._notes import kind_of
from shigen.type1 import (
    AgeModel,
    CarryOver,
    CatchLimits,
    HarvestRule,
    Management,
    ModelAverage,
    Releases,
    beta_tables,
    closed_loop,
    find_msy,
    project,
)

FAULTS = Path(__file__).parent / "faults"
STOCK = simulated.stock()
TRUTH, CURVE = STOCK.truth, STOCK.stock_recruit
MODEL, CALM = AgeModel(TRUTH, CURVE), AgeModel(TRUTH, replace(CURVE, sd=0))
RULE = HarvestRule(f_msy_multiplier=0.7, ssb_target=56_000, ssb_limit=35_000, ssb_ban=2000)
UNUSED = CarryOver(unused_share=0.25, max_share=0.15)
FEW = {"n_years": 6, "replicates": 8}


def of_kind(result, kind):
    return [note for note in result.notes if kind_of(note) == kind]


@pytest.fixture
def command(capsys):
    def run(folder, flags="", status=0):
        path = FAULTS / folder / "stock.toml"
        quick = "--json --no-diagnostics --replicates 200 --horizon 30 --peels 1"
        assert main(["type1", str(path), *f"{quick} {flags}".split()]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run


@pytest.mark.parametrize(("target", "limit", "ban"), [(112, 40, 0.8), (56_000, 35_000, 50)])
def test_a_small_ban_level_is_kept_with_a_warning(target, limit, ban):
    with pytest.warns(UserWarning, match="is read as a biomass") as caught:
        rule = HarvestRule(f_msy_multiplier=1, ssb_target=target, ssb_limit=limit, ssb_ban=ban)
    assert [warning.filename for warning in caught] == [__file__]
    assert_allclose(rule.multiplier([ban, (ban + limit) / 2]), [0, 0.4])
    assert of_kind(project(MODEL, rule, **FEW), "level_looks_like_share")[-1].startswith("ssb_ban")


def test_levels_that_are_all_shares_are_seen_beside_the_stock():
    rule = replace(RULE, ssb_target=1, ssb_limit=0.6, ssb_ban=0.1)
    assert len(of_kind(project(MODEL, rule, **FEW), "level_looks_like_share")) == 3


def test_types_1a_and_1c_read_the_same_percentages():
    data = production.ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12)
    fit = production.fit_production(data.year, data.catch, data.cpue)
    points = find_msy(CALM, replicates=1, horizon=30)
    for text, share in {".5%": 0.005, "100%": 1, "0%": 0, "７５％": 0.75, "75. %": 0.75}.items():
        schaefer = 500 * (1 - np.sqrt(1 - share))
        found = production.abc(fit, limit=text, ban=0).rule.ssb_limit
        assert found == pytest.approx(schaefer, rel=1e-3)
        assert points.rule(limit=text, ban=0).ssb_limit == (share and points.at_share(share).ssb)
    for text in ("100.1%", "-5%", "%", "1e1%", "nan%", "60"):
        with pytest.raises(InputError, match="limit must be"):
            production.abc(fit, limit=text)
        with pytest.raises(InputError, match="limit must be"):
            points.rule(limit=text)
    with pytest.warns(UserWarning, match="60%"):
        production.abc(fit, limit=0.6, ban=0)
    assert older_rules.reference_f(MODEL, "F３０％SPR") == older_rules.reference_f(MODEL, "F30%SPR")


@pytest.mark.parametrize("name", ["betas", "limits", "future_weight", "released"])
def test_a_year_beyond_the_projection_is_warned_of(name):
    def notes(year):
        years = {each: year if each == name else 2029 for each in (name, "betas", "limits")}
        limits = CatchLimits(upper=1.1, years=[years["limits"]])
        plan = Management(RULE, betas={years["betas"]: 0.4}, limits=limits)
        weights = {years.get("future_weight", 2029): TRUTH.weight[:, -1]}
        stocked = ModelAverage([CURVE], [1], Releases({years.get("released", 2029): 9}, 0.1))
        future = project(replace(MODEL, future_weight=weights), plan, recruitment=stocked, **FEW)
        return of_kind(future, "year_beyond_projection")

    assert notes(2029) == []
    (note,) = notes(2205)
    assert note.startswith(f"{name} names 2205, but the projection runs from 2024 to 2029")


@pytest.mark.parametrize("run", [project, closed_loop])
@pytest.mark.parametrize("limits", [None, CatchLimits(lower=0.6), CatchLimits(lower=0.9)])
def test_the_abc_is_what_is_allowed_however_much_goes_unused(run, limits):
    plan = Management(RULE, limits=limits)
    whole, future = (run(MODEL, each, **FEW) for each in (plan, replace(plan, carry_over=UNUSED)))
    lowest = limits.lower * whole.catch[0] if limits else 0
    taken = np.maximum(0.75 * run(MODEL, RULE, **FEW).catch[1], lowest).mean()
    for result in (future, future.summarise()):
        assert result.is_abc
        assert_allclose([result.abc, *result.abc_interval()], [whole.abc, *whole.abc_interval()])
        assert result.expected_catch == pytest.approx(taken)
        assert ("Expected catch" in repr(result)) == (taken < 0.999 * whole.abc)
    assert whole.expected_catch == whole.abc


def test_a_fixed_catch_is_no_abc_with_carry_over_either():
    future = project(MODEL, Management(RULE, carry_over=UNUSED), catches={2025: 900}, **FEW)
    assert (future.is_abc, future.abc) == (False, pytest.approx(900))


def test_the_command_gives_the_abc_and_the_catch_that_is_taken(command):
    result = command("carry-over")
    assert (round(result["abc"]), round(result["expected_catch"])) == (70_489, 52_867)


@pytest.mark.parametrize(
    ("folder", "flags", "message"),
    [
        ("year-beyond-projection", "", "beta-by-year names 2205"),
        ("carry-over", "--fixed-catch 2205=1", "fixed-catch names 2205"),
        ("carry-over", "--known-recruits 2205=1", "known-recruits names 2205"),
        ("carry-over", "--ban 0.8", "write 0.8001"),
        ("carry-over", "--limit 60", "--limit 60%"),
        ("carry-over", "--target 0.4", "is read as a biomass"),
    ],
)
def test_the_command_refuses_a_slip(command, folder, flags, message):
    assert message in command(folder, flags, status=1).replace("_", "-")


@pytest.mark.parametrize(
    "lines",
    [
        "[rule]\ncatch_limits = { upper = 1.1, years = [2025, 2205] }",
        "[future]\nweight = { 2205 = 300 }",
        "[hatchery]\nreleased = { 2205 = 5 }\nsurvival = 0.1",
    ],
)
def test_the_command_refuses_any_other_year_beyond_the_projection(command, tmp_path, lines):
    data = (FAULTS / "carry-over" / "t").as_posix()
    (tmp_path / "stock.toml").write_text(f"format = 1\n[data]\npath = '{data}'\n{lines}", "utf-8")
    assert "names 2205, but the projection" in command(tmp_path, status=1)


def test_the_remedy_for_a_small_ban_level_works(command):
    assert command("carry-over", "--ban 0.8001")["ssb_ban"] == 0.8001


def test_a_lower_limit_that_cannot_be_met_is_named_once(command):
    result = command("catch-limit-warnings")
    assert result["note_kinds"].count("catch_not_reached") == 1
    assert "lower limit" in result["notes"][result["note_kinds"].index("catch_not_reached")]


def test_each_catch_that_cannot_be_taken_is_called_by_its_name():
    options = FEW | {"catches": {2028: 50_000}, "replicates": 50}
    (fixed,) = of_kind(beta_tables(MODEL, RULE, **options), "catch_not_reached")
    assert [fixed] == of_kind(project(MODEL, RULE, **options), "catch_not_reached")
    hopeful = closed_loop(CALM, RULE, assumed=replace(CURVE, a=200 * CURVE.a), **FEW)
    (quota,) = of_kind(hopeful, "catch_not_reached")
    assert "the quota" in quota


def test_the_manager_knows_of_releases_however_they_are_nested():
    curve = CALM.stock_recruit
    inside = ModelAverage([curve], [1], scatter=Releases(40_000, 0.5))
    outside = Releases(40_000, 0.5, wild=ModelAverage([curve], [1]))
    loops = [closed_loop(CALM, RULE, recruitment=part, **FEW) for part in (inside, outside)]
    assert_array_equal(loops[0].catch, loops[1].catch)
    twice = Releases(9000, 0.3, wild=inside)
    for loop in (*loops, closed_loop(CALM, RULE, recruitment=twice, **FEW)):
        assert_allclose(loop.forecast_ssb[1:], loop.ssb[1:])
