"""The snow crab model against closed forms, and its checks on input."""

from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shigen
from shigen import InputError
from shigen.recruitment import StockRecruit
from shigen.snow_crab import SnowCrab, StartingState
from shigen.type1 import PopulationModel, equilibrium, project

EXACT = StockRecruit("ricker", a=22.2, b=3.68e-4)
START = StartingState(
    females=1000,
    immature_males=[800, 400],
    mature_males=[200, 100],
    recruits=[500] * 7,
    recruit_sd=[0] * 7,
)


def test_a_year_follows_the_equations_as_the_report_writes_them():
    x = 2.0
    state = SnowCrab(start=START).setup().state[:, None]
    year = SnowCrab().step(state, np.array([500.0]), x)

    enter_11 = 500 * np.exp(-0.5 * 0.152 * x) * 1.191 / np.exp(-0.5 * 0.152)
    enter_12 = 800 * np.exp(-0.5 * 0.625 * x) * 0.610 / np.exp(-0.5 * 0.625)
    enter_13 = 400 * np.exp(-0.5 * 0.625 * x) * 0.282 / np.exp(-0.5 * 0.625)
    survivors = [
        enter_11 + 1000 * np.exp(-0.271 * x) * 0.370,
        enter_11 * (1 - 0.089),
        enter_12 * (1 - 0.216),
        enter_12 * 0.216 + 200 * np.exp(-0.625 * x) * 0.067,
        enter_13 + 100 * np.exp(-0.625 * x) * 0.067,
    ]
    female = 1000 * np.exp(-5 / 12 * 0.2) * 0.177
    soft = np.array([800 * 0.373, 400 * 0.728]) * np.exp(-8 / 12 * 0.35)
    hard = np.array([200 * 0.403, 100 * 0.799]) * np.exp(-6 / 12 * 0.2)
    catch = [
        female * (1 - np.exp(-0.271 * x)),
        *soft * (1 - np.exp(-0.023 * x)),
        *hard * (1 - np.exp(-0.625 * x)),
    ]
    assert year.state[:5, 0] == pytest.approx(survivors)
    assert year.catch[:, 0] == pytest.approx(catch)
    assert year.biomass == pytest.approx(female + soft.sum() + hard.sum())
    assert year.ssb == pytest.approx(female - catch[0])


def test_a_change_of_fishing_reaches_the_recruits_over_two_years():
    crab = SnowCrab(start=START)
    recruits = project(crab, 0.0, years=6, replicates=1).recruits[:, 0] / 500
    spared = crab.transitions_without_bycatch()
    assert recruits == pytest.approx([1, 1, 1, spared["9"], spared["8-9"], spared["8-9"]])


def test_recruits_come_from_the_ssb_left_after_fishing_seven_years_before():
    future = project(SnowCrab(stock_recruit=EXACT, start=START), years=12, replicates=1)
    assert future.recruits[7:] == pytest.approx(EXACT(future.ssb[:5]))


def test_the_default_start_is_steady_under_current_fishing():
    crab = SnowCrab(stock_recruit=EXACT)
    future = project(crab, years=25, replicates=1)
    steady = equilibrium(crab, 1.0).iloc[0]
    assert future.ssb == pytest.approx(steady["ssb"])
    assert future.catch == pytest.approx(steady["catch"])


@given(
    bycatch=st.floats(0, 1),
    stay=st.floats(0, 0.6),
    moult=st.floats(0, 1),
    multiplier=st.floats(0, 5),
)
def test_the_steady_state_is_where_repeated_years_lead(bycatch, stay, moult, multiplier):
    crab = SnowCrab(
        bycatch=bycatch,
        female_transition=stay,
        male_transition=stay / 2,
        terminal_moult=(moult, moult / 2),
        start=START,
    )
    x = np.array([multiplier, 1.0])
    for ours, repeated in zip(
        crab.per_recruit(x), PopulationModel.per_recruit(crab, x), strict=True
    ):
        assert ours == pytest.approx(repeated, abs=1e-9)


@given(multipliers=st.lists(st.floats(0, 1e4), min_size=3, max_size=3))
def test_each_replicate_has_its_own_multiplier_and_nothing_is_overfished(multipliers):
    crab = SnowCrab(start=START)
    state = np.outer(crab.setup().state, np.ones(3))
    before = state.copy()
    together = crab.step(state, np.full(3, 500.0), np.array(multipliers))
    for column, multiplier in enumerate(multipliers):
        alone = crab.step(state[:, :1], np.array([500.0]), multiplier)
        assert together.state[:, column] == pytest.approx(alone.state[:, 0])
        assert together.catch[:, column] == pytest.approx(alone.catch[:, 0])
    assert (together.catch.sum(axis=0) <= together.biomass * (1 + 1e-12)).all()
    assert (together.ssb >= 0).all()
    assert (state == before).all()


def test_bycatch_changes_nothing_at_current_f_and_costs_catch_above_it():
    none, full = (equilibrium(SnowCrab(bycatch=alpha), [0.5, 1, 2])["catch"] for alpha in (0, 1))
    assert full[0.5] > none[0.5]
    assert full[1.0] == pytest.approx(none[1.0])
    assert full[2.0] < none[2.0]


@pytest.mark.parametrize(
    "name",
    [
        field.name
        for field in fields(SnowCrab)
        if field.name not in ("stock_recruit", "lag", "generation_time", "start")
    ],
)
def test_every_rate_and_weight_moves_the_catch_and_refuses_bad_values(name):
    value = np.array(getattr(SnowCrab(), name))
    before = equilibrium(SnowCrab(), 2.0)["catch"].item()
    for index in np.ndindex(value.shape):
        changed = value.copy()
        changed[index] *= 1.1
        after = equilibrium(SnowCrab(**{name: changed}), 2.0)["catch"].item()
        assert after != pytest.approx(before)
    for bad in (-value, value * np.nan, [1.0] * 4, "high"):
        with pytest.raises(InputError, match=name):
            SnowCrab(**{name: bad})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"female_transition": 1}, "female_transition must be below 1"),
        ({"terminal_moult": (8.9, 21.6)}, r"terminal_moult\[0\] must be at most 1"),
        ({"lag": 2}, "lag must be at least 3"),
        ({"lag": 6, "start": START}, "start.recruits must hold 6 numbers, but holds 7"),
        ({"start": {}}, "start must be of type .*StartingState,"),
        ({"stock_recruit": "ricker"}, "stock_recruit must be of type .*StockRecruit,"),
    ],
)
def test_bad_parameters_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        SnowCrab(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"females": -1},
        {"year": 2019.5},
        {"mature_males": [1]},
        {"recruit_sd": [0.2]},
        {"recruits": []},
    ],
)
def test_a_bad_start_is_named(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        replace(START, **changes)


def test_a_stock_that_dies_out_under_current_f_needs_a_start():
    with pytest.raises(InputError, match="Give a start"):
        project(SnowCrab(female_f=3))
    assert project(SnowCrab(female_f=3, start=START), replicates=1).ssb[-1] < 1


def test_the_start_sets_the_calendar_and_shows_in_japanese():
    start = replace(START, year=2030)
    assert project(SnowCrab(start=start), replicates=1).abc_year == 2032
    frame = start.to_frame()
    assert frame["thousand_crabs"].tolist() == [1000, 800, 400, 200, 100, *[500] * 7]
    assert frame["year"].tolist() == [*[2030] * 5, *range(2030, 2037)]
    shigen.set_language("ja")
    assert "未熟雄（12 齢期）" in repr(start)
    assert SnowCrab().setup().categories[-1] == "カタガニ（13 齢期）"


def test_one_note_stays_whole():
    assert replace(START, notes="From a survey").notes == ("From a survey",)


def test_a_spread_in_percent_is_refused():
    with pytest.raises(InputError, match=r"recruit_sd\[0\] must be at most 5"):
        replace(START, recruit_sd=[40] * 7)
