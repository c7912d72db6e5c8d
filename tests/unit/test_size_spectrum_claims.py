"""What the study slides on Andersen's chapter 5 claim, and the limits of those claims."""

from dataclasses import replace

import numpy as np
import pytest

from shigen.size_spectrum import Fishery, Gillnet, KnifeEdge, Species, Trawl

SIZES = (10, 333, 10_000)
SMALL, MEDIUM, LARGE = THREE = [Fishery(Species(size)) for size in SIZES]


def points(size, gear=None, **changes):
    return Fishery(Species(size, **changes), gear or Trawl()).reference_points()


def rising(values):
    return bool((np.diff(values) > 0).all())


def test_predation_outweighs_fishing_only_in_the_smaller_species():
    ratios = []
    for fishery, size in zip(THREE, SIZES, strict=True):
        w = np.geomspace(0.001, size, 200)
        ratios.append(fishery.fishing_mortality(w, 0.3) / fishery.species.predation_mortality(w))
    assert ratios[0].max() < 0.25 and ratios[1].max() < 1 < ratios[2].max()


def test_a_trawl_does_more_than_a_gillnet_at_the_same_f():
    for size in SIZES:
        trawl, gillnet = (Fishery(Species(size), gear) for gear in (Trawl(), Gillnet()))
        assert trawl.equilibrium(0.3).ssb < gillnet.equilibrium(0.3).ssb
        assert trawl.reference_points().f_msy < gillnet.reference_points().f_msy


def test_larger_species_lose_more_per_recruit_but_the_smallest_also_loses_recruits():
    states = [fishery.equilibrium([0, 0.3]) for fishery in THREE]
    assert rising([-s.ssb_per_recruit[1] / s.ssb_per_recruit[0] for s in states])
    small, medium, large = (s.ssb[1] / s.ssb[0] for s in states)
    assert large < medium and abs(small - medium) < 0.06


def test_ssb_falls_fastest_at_low_f_and_faster_than_recruitment():
    for fishery in THREE:
        state = fishery.equilibrium(np.linspace(0, 0.7, 15))
        assert rising(np.diff(state.ssb))
        assert (state.ssb / state.ssb[0] < state.recruitment / state.recruitment[0])[1:].all()


def test_large_species_sit_on_the_flat_of_the_recruitment_curve():
    small, medium, large = (fishery.equilibrium(0.3).recruitment for fishery in THREE)
    assert small < 0.5 < medium < 0.95 < large


def test_only_fmax_follows_metabolic_scaling():
    sizes = np.geomspace(10, 1e5, 9)
    found = [points(size) for size in sizes]
    scaled = np.array([p.f_max for p in found]) * sizes**0.25
    assert scaled == pytest.approx(scaled[0], rel=1e-3)
    for name in ("f_msy", "f_crash"):
        values = np.array([getattr(p, name) for p in found])
        assert values.max() / values.min() < 2.6  # against 10 for Fmax
        assert 0 < values.argmax() < 8  # a hump: neither constant nor a power law


def test_fmax_is_beyond_fcrash_in_small_species_only():
    assert [points(size).f_max > points(size).f_crash for size in SIZES] == [True, False, False]


def test_the_small_species_crashes_first_but_the_large_one_not_last():
    small, medium, large = (points(size).f_crash for size in SIZES)
    assert small < large < medium


def test_a_fifth_of_unfished_ssb_means_opposite_things():
    small, large = points(10), points(10_000)
    assert large.ssb_lim < large.ssb_msy < 0.2 * large.ssb_unfished
    assert 0.2 * small.ssb_unfished < small.ssb_msy < small.ssb_lim


def test_less_predation_raises_the_limits_and_the_yield_but_not_always_fmsy():
    for size in SIZES:
        usual, safer = points(size), points(size, physiological_mortality=0.3)
        for name in ("f_lim", "f_crash", "msy", "ssb_msy"):
            assert getattr(safer, name) > getattr(usual, name)
        assert (safer.f_msy > usual.f_msy) == (size < 10_000)


def test_recruitment_efficiency_matters_most_to_small_species():
    gains = [points(s, recruitment_efficiency=0.06).f_msy / points(s).f_msy for s in SIZES]
    assert gains[0] > 1.8 and gains[0] > gains[1] > gains[2] and 1 < gains[2] < 1.1


def test_every_f_is_proportional_to_a_so_f_over_fmsy_needs_no_growth_rate():
    fast = Fishery(replace(MEDIUM.species, growth_coefficient=3 * 5.35))
    for name in ("f_msy", "f_max", "f_lim", "f_crash"):
        usual = getattr(MEDIUM.reference_points(), name)
        assert getattr(fast.reference_points(), name) == pytest.approx(3 * usual, rel=1e-5)
    w = np.geomspace(1, 333, 20)
    assert fast.survival(w, 0.9) == pytest.approx(MEDIUM.survival(w, 0.3))


@pytest.mark.parametrize("gear", [Trawl, Gillnet, KnifeEdge])
def test_catching_mature_fish_gives_the_most(gear):
    assert rising([points(10_000, gear(eta_f)).msy for eta_f in (0.01, 0.05, 0.15, 0.28)])


def test_a_trawls_mesh_matters_less_than_a_gillnets():
    trawl, gillnet = (
        points(10_000, gear(0.05)).msy / points(10_000, gear(0.28)).msy for gear in (Trawl, Gillnet)
    )
    assert trawl > 0.75 and gillnet < 0.5


def test_a_narrow_gear_cannot_always_make_up_for_it_with_a_higher_f():
    for size in SIZES:
        assert points(size, Gillnet()).msy < 0.55 * points(size, Trawl()).msy


def test_a_well_set_knife_edge_yields_most_and_a_trawl_nearly_as_much():
    f, meshes = np.linspace(0, 3, 61), (0.3, 0.4, 0.6, 0.9)
    for size in SIZES:
        gillnet, trawl, edge = (
            max(
                Fishery(Species(size), gear(x)).equilibrium(f).sustained_yield.max() for x in meshes
            )
            for gear in (Gillnet, Trawl, KnifeEdge)
        )
        assert gillnet < trawl < edge < 1.1 * trawl


def test_big_old_females_lay_few_of_the_eggs_only_once_the_stock_is_fished():
    unfished, fished = LARGE.egg_shares([7500], [0, points(10_000).f_msy]).share[:, 1]
    assert unfished > 0.2 and fished < 0.05
    assert SMALL.egg_shares([7.5], [points(10).f_msy]).share[0, 1] > 0.1


def test_costs_and_a_premium_for_size_each_put_fmey_below_fmsy():
    for fishery in THREE:
        found = fishery.reference_points()
        costly = fishery.maximum_economic_yield(price=1, effort_cost=0.3 * found.msy / found.f_msy)
        premium = fishery.maximum_economic_yield(price=np.sqrt, effort_cost=0)
        assert max(costly.f, premium.f) < 0.99 * found.f_msy


def test_fishing_a_little_below_fmsy_costs_little_yield():
    for fishery in THREE:
        found = fishery.reference_points()
        assert fishery.equilibrium(0.8 * found.f_msy).sustained_yield > 0.96 * found.msy


def test_a_quarter_a_year_is_safe_for_large_species_but_not_for_small_ones():
    small, _, large = (f.equilibrium([0, -np.log(0.75)]).recruitment for f in THREE)
    assert large[1] / large[0] > 0.95 and small[1] / small[0] < 0.7
    assert [points(size).f_crash > 1 for size in SIZES] == [False, True, True]
