"""The size spectrum against closed forms, and against an ODE solver that shares no code with it."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import beta, betaincc

from shigen.size_spectrum import Fishery, Gillnet, KnifeEdge, Species, Trawl

A, a, n, W_R = 5.35, 0.42, 0.75, 0.001
SIZES = [1, 3, 10, 333, 1e4, 1e6]
GEARS = {
    Trawl: lambda ratio: 1 / (1 + ratio**-3),
    Gillnet: lambda ratio: np.exp(-(np.log(ratio) ** 2) / 1.5**2),
    KnifeEdge: lambda ratio: float(ratio >= 1),
}


def converged(largest, selectivity, f, **options):
    """Table A.1, integrated along ln w by an adaptive solver, for each F in `f`."""

    def slopes(log_w, state):
        w = np.exp(log_w)
        mature = 1 / (1 + (w / (0.28 * largest)) ** -5)
        years = w / (A * w**n * (1 - mature * (w / largest) ** (1 - n)))
        fishing = f * selectivity(w / (0.05 * largest))
        biomass = w * np.exp(-state[: f.size]) * years
        deaths = (a * A * w ** (n - 1) + fishing) * years
        return np.concatenate([deaths, mature * biomass, fishing * biomass])

    span, start = np.log([W_R, largest]), np.zeros(3 * f.size)
    end = solve_ivp(slopes, span, start, method="DOP853", rtol=1e-10, atol=1e-13, **options).y[
        :, -1
    ]
    _, ssb, caught = end.reshape(3, -1)
    eggs = 0.03 * 0.22 / 0.001 * A * largest ** (n - 1) * ssb
    recruitment = np.maximum(0, 1 - 1 / eggs)
    return {
        "ssb_per_recruit": ssb,
        "eggs_per_recruit": eggs,
        "yield_per_recruit": caught,
        "recruitment": recruitment,
        "ssb": ssb * recruitment,
        "sustained_yield": caught * recruitment,
    }


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize("largest", SIZES)
def test_equilibrium_is_within_a_thousandth_of_the_converged_one(largest, gear):
    f = np.array([0, 0.05, 0.3, 1, 3])
    ours = Fishery(Species(largest), gear()).equilibrium(f)
    for name, values in converged(largest, GEARS[gear], f).items():
        assert getattr(ours, name) == pytest.approx(values, rel=1e-3, abs=0), name


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize("largest", SIZES)
def test_reference_points_are_within_a_thousandth_of_the_converged_ones(largest, gear):
    points = Fishery(Species(largest), gear()).reference_points()
    assert [bool(points.f_msy), bool(points.f_lim)] == [largest > 1, largest > 3]

    def around(f):
        return converged(largest, GEARS[gear], f * np.array([0.999, 1, 1.001]))

    def peaks_within_the_span(values):
        """Whether the parabola through three evenly spaced values has its top between them."""
        return abs(values[2] - values[0]) < 2 * (2 * values[1] - values[0] - values[2])

    assert peaks_within_the_span(around(points.f_max)["yield_per_recruit"])
    if points.f_msy:
        exact = around(points.f_msy)
        assert peaks_within_the_span(exact["sustained_yield"])
        assert points.msy == pytest.approx(exact["sustained_yield"][1], rel=1e-3)
        assert points.ssb_msy == pytest.approx(exact["ssb"][1], rel=1e-3)
        eggs = around(points.f_crash)["eggs_per_recruit"]
        assert eggs[0] > 1 > eggs[2]
    if points.f_lim:
        exact = around(points.f_lim)
        assert exact["recruitment"][0] > 0.5 > exact["recruitment"][2]
        assert points.ssb_lim == pytest.approx(exact["ssb"][1], rel=1e-3)


def always_mature(largest, **others):
    """With ψ_m = 1, growth is A·wⁿ·(1 − (w/W∞)^(1−n)), which is exactly zero at W∞."""
    return Species(largest, eta_m=1e-30, **others)


@pytest.mark.parametrize(("a", "n"), [(0.42, 0.75), (0.05, 0.75), (0.7, 2 / 3)])
@pytest.mark.parametrize("largest", SIZES)
def test_closed_form(largest, a, n):
    species = always_mature(largest, physiological_mortality=a, metabolic_exponent=n)
    fishery = Fishery(species)
    w = np.geomspace(W_R, 0.9999 * largest, 60)
    z, power = (w / largest) ** (1 - n), a / (1 - n)
    survival = (w / W_R) ** -a * ((1 - z) / (1 - z[0])) ** power
    assert fishery.survival(w) == pytest.approx(survival, rel=1e-3, abs=0)
    spectrum = w * survival / (A * w**n * (1 - z))
    assert fishery.spectrum(w, per_recruit=True) == pytest.approx(spectrum, rel=1e-3, abs=0)

    age = np.log((1 - z[0]) / (1 - z)) * largest ** (1 - n) / (A * (1 - n))
    assert species.age_at_weight(w) == pytest.approx(age, rel=1e-3, abs=1e-12)
    assert species.weight_at_age(age) == pytest.approx(w, rel=1e-3)

    # In z, the whole biomass is an incomplete beta function.
    p = (2 - n - a) / (1 - n)
    scale = W_R**a * largest ** (2 - n - a) / (A * (1 - n) * (1 - z[0]) ** power)
    ssb = scale * beta(p, power) * betaincc(p, power, z[0])
    assert fishery.equilibrium(0).ssb_per_recruit == pytest.approx(ssb, rel=1e-3)


@pytest.mark.parametrize("f", [0.3, 30, 1e6])
def test_knife_edge_yield_in_closed_form_at_any_f(f):
    """Weight is W∞·(1 − b·exp(−kt))⁴, so yield is a sum of five exponentials."""
    largest, w_f = 1e4, 500
    species = always_mature(largest, physiological_mortality=1e-12)
    k, b = A * largest ** (n - 1) / 4, 1 - (w_f / largest) ** (1 - n)
    terms = [c * (-b) ** i * f / (f + i * k) for i, c in enumerate([1, 4, 6, 4, 1])]
    ours = Fishery(species, KnifeEdge()).equilibrium(f).yield_per_recruit
    assert ours == pytest.approx(largest * sum(terms), rel=1e-4)


def test_jumps_in_a_users_gear_and_price_are_found():
    slot = Fishery(Species(1e4), lambda w: (w > 700) & (w < 900))
    exact = converged(1e4, lambda ratio: float(1.4 < ratio < 1.8), np.array([2.0]), max_step=0.1)
    assert slot.equilibrium(2).sustained_yield == pytest.approx(exact["sustained_yield"], rel=1e-4)

    # What is caught above 800 g is what a gear from 800 g takes of the fish that get there.
    wide, late = (Fishery(Species(1e4), KnifeEdge(eta_f)) for eta_f in (0.05, 0.08))
    reach = wide.survival(800, 0.5) / late.survival(800, 0.5)
    above = reach * late.equilibrium(0.5).yield_per_recruit * wide.equilibrium(0.5).recruitment
    revenue = wide.economics(0.5, price=lambda w: w > 800, effort_cost=0).revenue
    assert revenue == pytest.approx(above, rel=1e-4)


def test_a_gillnet_narrower_than_a_weight_class_is_not_missed():
    fishery = Fishery(Species(1e4), Gillnet(width=1e-3))
    caught = 0.01 * fishery.spectrum(500, per_recruit=True) * 500 * 1e-3 * np.sqrt(np.pi)
    assert fishery.equilibrium(0.01).yield_per_recruit == pytest.approx(caught, rel=5e-3)
