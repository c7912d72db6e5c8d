"""The size spectrum's interface, its edge cases and its properties."""

import re
from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shigen
from shigen import Absent, InputError
from shigen.size_spectrum import Fishery, Gillnet, KnifeEdge, Species, Trawl

FISH = Species(333)
FISHERY = Fishery(FISH)

species = st.builds(
    Species,
    st.floats(0, 6).map(lambda power: 10**power),
    growth_coefficient=st.floats(0.5, 20),
    physiological_mortality=st.floats(0.1, 0.7),
    metabolic_exponent=st.floats(0.6, 0.85),
    eta_m=st.floats(0.05, 0.8),
    recruitment_efficiency=st.floats(0.003, 0.9),
    recruit_weight=st.floats(0.001, 0.1),
)
gears = st.one_of(*(st.builds(gear, st.floats(0.001, 1.5)) for gear in (Trawl, Gillnet, KnifeEdge)))


@given(species, gears)
def test_nothing_is_negative_and_fishing_never_adds_fish(fish, gear):
    fishery, f = Fishery(fish, gear), np.append(0, np.geomspace(1e-3, 1e8, 30))
    state = fishery.equilibrium(f)
    assert (state.to_frame() >= 0).all().all()
    assert (np.diff(state.ssb) <= 1e-12 * state.ssb[0]).all()
    w = np.geomspace(fish.recruit_weight, 2 * fish.asymptotic_weight, 40)
    w = np.sort(np.append(w, fish.asymptotic_weight))
    assert (fish.growth(w) >= 0).all() and (fishery.spectrum(w, f) >= 0).all()
    assert (np.diff(fishery.survival(w, f)) <= 0).all()


@given(species, gears)
def test_reference_points_meet_their_definitions(fish, gear):
    fishery = Fishery(fish, gear)
    points, dense = fishery.reference_points(), fishery.equilibrium(np.geomspace(1e-5, 1e6, 200))
    for f, name in ((points.f_msy, "sustained_yield"), (points.f_max, "yield_per_recruit")):
        best = getattr(fishery.equilibrium(f or 1e6), name)
        assert best >= getattr(dense, name).max() * (1 - 1e-6)
    if points.f_lim:
        assert fishery.equilibrium(points.f_lim).recruitment == pytest.approx(0.5)
    if points.f_crash:
        assert fishery.equilibrium(points.f_crash).eggs_per_recruit == pytest.approx(1)
        assert 0 < points.f_msy < points.f_crash
    if points.f_msy and points.f_max:
        assert points.f_msy <= points.f_max * (1 + 1e-5)


@given(species)
def test_classic_parameters_go_there_and_back(fish):
    others = {"metabolic_exponent": fish.metabolic_exponent, "recruit_weight": fish.recruit_weight}
    back = Species.from_classic(**vars(fish.to_classic()), **others)
    assert vars(back) == pytest.approx(vars(fish))


def test_classic_parameters_follow_table_a3():
    fish = Species.from_classic(80, 0.2, 0.3, length_weight_constant=0.008, eta_m=0.25)
    assert fish.asymptotic_weight == pytest.approx(0.008 * 80**3)
    growth = 3 * 0.008**0.25 * 0.25 ** (-1 / 12) * 0.2 * 80**0.75
    assert fish.growth_coefficient == pytest.approx(growth)
    assert fish.physiological_mortality == pytest.approx(0.3 / 0.2 * 0.25 ** (1 / 3) / 3)
    early = Species.from_classic(80, 0.2, 0.3, age_at_maturity=4)
    assert early.eta_m == pytest.approx(27 * 0.2**3 * 4**3 / 64)
    assert early.age_at_weight(early.eta_m * 5120) == pytest.approx(4, rel=0.03)


def test_recruiting_later_changes_the_count_of_recruits_but_not_r0():
    late = Fishery(replace(FISH, recruit_weight=0.1)).equilibrium(0.3)
    early = FISHERY.equilibrium(0.3)
    assert late.eggs_per_recruit == pytest.approx(early.eggs_per_recruit, rel=1e-4)
    assert late.ssb_per_recruit == pytest.approx(early.ssb_per_recruit * 100**0.42, rel=1e-4)


def test_results_take_the_shape_of_f():
    f = np.linspace(0, 2, 600).reshape(2, 300)
    state = FISHERY.equilibrium(f)
    assert state.ssb[1, 299] == pytest.approx(FISHERY.equilibrium(2).ssb)
    assert state.ssb_per_recruit[1, 0] == pytest.approx(
        FISHERY.equilibrium(f[1, 0]).ssb_per_recruit
    )
    assert len(state.to_frame()) == 600
    assert FISHERY.spectrum([1, 10, 100], f).shape == (2, 300, 3)
    assert FISHERY.equilibrium(pd.Series([0.1, 0.2], index=[5, 3])).ssb.shape == (2,)
    assert FISHERY.equilibrium([]).to_frame().empty
    assert all(isinstance(x, float) for x in vars(FISHERY.equilibrium(0.3)).values())


def test_the_spectrum_adds_up_to_ssb_yield_and_egg_shares():
    w = np.geomspace(0.001, 333, 20_001)
    spectrum, state = FISHERY.spectrum(w, 0.4), FISHERY.equilibrium(0.4)
    spawners = FISH.maturity(w) * spectrum
    assert np.trapezoid(spawners, w) == pytest.approx(state.ssb, rel=1e-3)
    caught = np.trapezoid(FISHERY.fishing_mortality(w, 0.4) * spectrum, w)
    assert caught == pytest.approx(state.sustained_yield, rel=1e-3)
    shares = FISHERY.egg_shares([100, 200], [0, 0.4, 50])
    assert shares.share.sum(axis=1) == pytest.approx(1)
    large = np.trapezoid(spawners * (w > 200), w) / state.ssb
    assert shares.to_frame().iloc[5].tolist() == pytest.approx([0.4, 200, 333, large], rel=2e-3)
    # The equilibrium lies on the Beverton-Holt curve.
    assert state.recruitment == pytest.approx(state.egg_production / (1 + state.egg_production))


def test_a_users_gear_may_be_written_for_arrays_or_for_numbers():
    expected = Fishery(FISH, KnifeEdge(50 / 333)).reference_points().to_frame()
    for gear in (lambda w: w >= 50, lambda w: 1 if w >= 50 else 0):
        pd.testing.assert_frame_equal(
            Fishery(FISH, gear).reference_points().to_frame(), expected, rtol=1e-4
        )
    half, full = Fishery(FISH, lambda w: 0.5), Fishery(FISH, lambda w: 1)
    assert half.reference_points().f_msy == pytest.approx(2 * full.reference_points().f_msy)


def test_the_higher_of_two_peaks_is_found():
    # The weak part of this gear takes over at high F, and catches fish at a better size.
    fishery = Fishery(Species(1e4), lambda w: 1.0 * (w > 8000) + 1e-3 * ((w > 3000) & (w <= 8000)))
    assert fishery.reference_points().f_msy > 1000


@pytest.mark.parametrize(
    ("fishery", "absent", "reason"),
    [
        (Fishery(Species(1)), "f_msy msy ssb_msy f_lim ssb_lim f_crash", "cannot persist"),
        (Fishery(Species(3)), "f_lim ssb_lim", "below half its maximum even unfished"),
        (Fishery(Species(1e4), KnifeEdge(0.28)), "f_lim ssb_lim f_crash", "spares too many"),
        (
            Fishery(FISH, KnifeEdge(0.6)),
            "f_msy msy ssb_msy f_max ssb_max f_lim ssb_lim f_crash",
            "still rises|spares too many",
        ),
        (
            Fishery(FISH, KnifeEdge(2)),
            "f_msy msy ssb_msy f_max ssb_max f_lim ssb_lim f_crash",
            "catches no fish",
        ),
    ],
)
def test_absent_points_give_their_reason(fishery, absent, reason):
    points = fishery.reference_points()
    missing = {name: x.reason for name, x in vars(points).items() if isinstance(x, Absent)}
    assert list(missing) == absent.split()
    assert all(re.search(reason, text) and text in repr(points) for text in missing.values())
    assert list(points.to_frame().columns[points.to_frame().iloc[0].isna()]) == absent.split()


def test_a_species_that_barely_persists_still_has_its_points():
    r0 = FISHERY.equilibrium(0).eggs_per_recruit
    frail = replace(FISH, recruitment_efficiency=0.03 * (1 + 1e-6) / r0)
    points = Fishery(frail).reference_points()
    assert points.f_msy == pytest.approx(points.f_crash / 2, rel=1e-3)  # a parabola


def test_notes():
    assert Fishery(Species(1e4)).reference_points().notes == ()
    small = " ".join(Fishery(Species(10)).reference_points().notes)
    assert "cannot persist at Fmax" in small and "Fmsy is above Flim" in small
    assert "stops counting" in repr(Fishery(replace(FISH, eta_m=0.7)).reference_points())


def test_pretty_good_yield():
    good, points = FISHERY.pretty_good_yield(share=0.9), FISHERY.reference_points()
    ends = FISHERY.equilibrium([good.f_low, good.f_high])
    assert good.f_low < points.f_msy < good.f_high
    assert ends.sustained_yield == pytest.approx(0.9 * points.msy)
    assert ends.ssb == pytest.approx([good.ssb_at_f_low, good.ssb_at_f_high])
    assert "stays above" in Fishery(Species(1e4), KnifeEdge(0.35)).pretty_good_yield().f_high.reason
    assert "cannot persist" in Fishery(Species(1)).pretty_good_yield().reason


def test_economic_yield():
    free = FISHERY.maximum_economic_yield(price=3, effort_cost=0, landing_cost=1)
    points = FISHERY.reference_points()
    assert (free.f, free.profit) == pytest.approx((points.f_msy, 2 * points.msy), rel=1e-5)
    terms = {"price": np.sqrt, "effort_cost": 3, "landing_cost": 0.5}
    curve = FISHERY.economics(np.linspace(0, 1, 501), **terms)
    best = FISHERY.maximum_economic_yield(**terms)
    assert best.f == pytest.approx(curve.f[curve.profit.argmax()], abs=0.002)
    assert best.cost == pytest.approx(3 * best.f + 0.5 * best.sustained_yield)


def test_economic_yield_at_the_edge_of_paying():
    first_catch = FISHERY.equilibrium(1e-9).sustained_yield / 1e-9
    assert 0 < FISHERY.maximum_economic_yield(price=1, effort_cost=0.9999 * first_catch).f < 1e-4
    loss = FISHERY.maximum_economic_yield(price=1, effort_cost=1.0001 * first_catch)
    assert loss.reason == "no F makes a profit"
    endless = Fishery(FISH, KnifeEdge(0.6)).maximum_economic_yield(price=1, effort_cost=0)
    assert "still rises" in endless.reason


@pytest.mark.parametrize("name", [field.name for field in fields(Species)])
@pytest.mark.parametrize("value", [0, np.nan, "1"])
def test_every_parameter_is_checked(name, value):
    with pytest.raises(InputError, match=name):
        replace(FISH, **{name: value})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Species(0.0005), "asymptotic_weight must be above 0.001"),
        (lambda: Species(10, eta_m=1), "eta_m must be below 1"),
        (lambda: Species(10, egg_weight=0.01), "recruit_weight must be at least 0.01"),
        (lambda: Species.from_classic(50, -1, 0.2), "growth_constant"),
        (lambda: Species.from_classic(50, 0.2, 0.2, age_at_maturity=9), "age_at_maturity must"),
        (lambda: Species.from_classic(50, 0.2, 0.2, alpha=1e9), "alpha must be at most"),
        (lambda: Species.from_classic(50, 0.2, 0.2, growth_coefficient=5), "follows from"),
        (lambda: Gillnet(width=0), "width"),
        (lambda: Fishery(333), "species must be"),
        (lambda: Fishery(FISH, Trawl), "gear must be"),
        (lambda: Fishery(FISH, "trawl"), "gear must be"),
        (lambda: Fishery(FISH, lambda w: w), r"gear\(1.0\d*\) must be at most 1"),
        (lambda: Fishery(FISH, lambda w: None), r"gear\(0.001\) must be a finite"),
        (lambda: Fishery(FISH, lambda w: [0, 1]), "one number for each weight"),
        (lambda: FISHERY.equilibrium([0.1, -0.1]), r"f\[1\] must be at least 0"),
        (lambda: FISHERY.spectrum(1e-6), "weight must be at least 0.001"),
        (lambda: FISHERY.pretty_good_yield(share=80), "share must be below 1"),
        (lambda: FISHERY.egg_shares([200, 100]), "cuts must rise"),
        (lambda: FISHERY.egg_shares(400), "must be below 333"),
        (lambda: FISHERY.economics(1, price=np.log, effort_cost=0), r"price\(0.001\)"),
        (lambda: FISHERY.economics(1, price=1, effort_cost=-1), "effort_cost"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_results_display_in_japanese():
    shigen.set_language("ja")
    results = [
        FISH.to_classic(),
        FISHERY.equilibrium(0.3),
        FISHERY.equilibrium([0, 0.3]),
        Fishery(Species(1)).reference_points(),
        FISHERY.pretty_good_yield(),
        FISHERY.maximum_economic_yield(price=1, effort_cost=0.1),
        FISHERY.egg_shares(100),
    ]
    for result in results:
        assert not re.search(r"[a-z]_[a-z]|[a-z]{7}", repr(result)), repr(result)
