"""The assessment, cohort analysis, its retrospective, and the simulated stock."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, simulated
from shigen.assessment import Assessment, CatchAtAge, retrospective, vpa
from shigen.recruitment import StockRecruit

CATCH = np.array([[300.0, 280, 310, 290, 305], [200, 210, 190, 220, 200], [80, 75, 85, 70, 90]])
SETUP = {
    "ages": [0, 1, 2],
    "years": range(2019, 2024),
    "weight": [0.1, 0.4, 0.8],
    "maturity": [0, 0.5, 1],
    "natural_mortality": 0.4,
}


def forwards(seed, plus_group, catch_equation):
    """A stock run forwards, fish by fish, whose F meets every assumption of `vpa`."""
    random = np.random.default_rng(seed)
    shape = ages, years = random.integers(2, 8), random.integers(5, 14)
    f, m = random.uniform(0.05, 1.2, shape), random.uniform(0.1, 0.7, shape)
    f[-1] = f[-2]
    f[:, -1] = f[:, -4:-1].mean(axis=1)
    n = random.uniform(100, 1000, shape)
    for year in range(1, years):
        left = n[:, year - 1] * np.exp(-f[:, year - 1] - m[:, year - 1])
        n[1:, year] = left[:-1]
        n[-1, year] += plus_group * left[-1]
    share = {
        "pope": (1 - np.exp(-f)) * np.exp(-m / 2),
        "baranov": f / (f + m) * (1 - np.exp(-f - m)),
    }
    setup = SETUP | {"weight": 1, "maturity": 1, "natural_mortality": m}
    setup |= {"ages": random.integers(4) + np.arange(ages), "years": 2000 + np.arange(years)}
    setup |= {"plus_group": plus_group, "catch_equation": catch_equation}
    return n, f, n * share[catch_equation], setup


@pytest.mark.parametrize("catch_equation", ["pope", "baranov"])
@pytest.mark.parametrize("plus_group", [True, False])
@given(seed=st.integers(0, 10**6))
def test_exact_catches_give_back_the_stock(seed, plus_group, catch_equation):
    n, f, catch, setup = forwards(seed, plus_group, catch_equation)
    for result in (vpa(catch, **setup), vpa(catch, terminal_f=f[:, -1], **setup)):
        assert_allclose(result.numbers, n, rtol=1e-7)
        assert_allclose(result.fishing_mortality, f, rtol=1e-7)
    assert_allclose(Assessment(numbers=n, fishing_mortality=f, **setup).catch, catch)


@pytest.mark.parametrize("catch_equation", ["pope", "baranov"])
@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_units_do_not_matter(unit, catch_equation):
    one, other = (vpa(CATCH * k, catch_equation=catch_equation, **SETUP) for k in (1, unit))
    assert_allclose(other.numbers, one.numbers * unit, rtol=1e-9)


def test_chosen_terminal_years_set_the_last_f():
    f = vpa(CATCH, terminal_years=[2020, 2022], **SETUP).fishing_mortality
    assert_allclose(f[:, -1], f[:, [1, 3]].mean(axis=1))


def test_labelled_tables_are_read_by_their_labels():
    table = pd.DataFrame(CATCH, index=SETUP["ages"], columns=SETUP["years"])
    assert_array_equal(vpa(table.iloc[::-1, ::-1], **SETUP).numbers, vpa(CATCH, **SETUP).numbers)
    with pytest.raises(InputError, match="Transpose"):
        vpa(table.T, **SETUP)


@pytest.mark.parametrize("ages", [["0", "1", "2+"], ["0歳", "1歳", "2歳以上"], [0.0, 1.0, 2.0]])
@pytest.mark.parametrize("year", ["{}", "X{}", "{}年"])
def test_labels_that_are_text_count_too(ages, year):
    table = pd.DataFrame(CATCH, ages, [year.format(each) for each in SETUP["years"]])
    shuffled = table.iloc[[2, 0, 1], ::-1]
    assert_array_equal(vpa(shuffled, **SETUP).numbers, vpa(CATCH, **SETUP).numbers)
    with pytest.raises(InputError, match="Transpose"):
        vpa(table.T, **SETUP)


def test_a_frame_without_labels_is_read_by_position():
    setup = SETUP | {"ages": [2, 3, 4]}
    assert_array_equal(vpa(pd.DataFrame(CATCH), **setup).numbers, vpa(CATCH, **setup).numbers)


def test_a_retrospective_says_what_it_needs():
    with pytest.raises(InputError, match="at most 1, the number of years before"):
        retrospective(vpa(CATCH, **SETUP))
    with pytest.raises(InputError, match="made by vpa"):
        retrospective(CATCH)


def with_catch(cell, value):
    catch = CATCH.copy()
    catch[cell] = value
    return catch


@pytest.mark.parametrize("catch_equation", ["pope", "baranov"])
def test_a_harmless_zero_catch_gets_a_note(catch_equation):
    result = vpa(with_catch((0, 1), 0), catch_equation=catch_equation, **SETUP)
    assert result.fishing_mortality[0, 1] == 0
    assert result.numbers[0, 1] == pytest.approx(result.numbers[1, 2] * np.exp(0.4))
    assert "age 0 in 2020" in result.notes[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"catch": with_catch(np.s_[:, 1], 0)}, "0 at every age in 2020"),
        ({"catch": with_catch(0, 0)}, "Age 0 has no catch in any year. Start at age 1"),
        ({"catch": with_catch(2, 0)}, "Age 2 has no catch in any year. Pool the ages from 1"),
        ({"catch": with_catch(np.s_[0, 1:4], 0)}, "Age 0 has no catch in terminal_years"),
        ({"catch": with_catch((1, 1), np.nan)}, r"catch\[1, 1\] must be a finite number"),
        ({"catch": with_catch((1, 1), -1)}, "at least 0"),
        ({"catch": with_catch(2, 5000), "plus_group": False}, "did not converge"),
        ({"catch": CATCH[:, :4]}, "its shape is"),
        ({"catch": CATCH[:, :3], "years": [1, 2, 3]}, "fewer than four years"),
        ({"years": [1, 2, 3, 5, 6]}, "5 follows 3"),
        ({"maturity": [0, 50, 100]}, "maturity"),
        ({"terminal_years": [2023]}, "between 2019 and 2022"),
        ({"terminal_years": [2022], "terminal_f": 0.3}, "not both"),
        ({"terminal_f": [0.3, 0.3]}, "same length"),
        ({"terminal_f": 100}, "terminal_f must be at most 50"),
        ({"natural_mortality": 40}, "natural_mortality must be at most 10"),
        ({"natural_mortality": [0, 4]}, "has 2 values"),
        ({"catch": pd.DataFrame(CATCH, columns=range(2020, 2025))}, "where 2019–2023 is expected"),
        ({"weight": pd.Series([0.1, 0.4, 0.8], [1, 2, 3])}, "where 0–2 is expected"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        vpa(**{"catch": CATCH} | SETUP | changes)


def test_yearly_quantities_by_hand():
    stock = Assessment(
        ages=[2, 3],
        years=range(2000, 2004),
        numbers=[[100, 200, 300, 400], [10, 20, 30, 40]],
        fishing_mortality=[[0, 0.1, 0.2, 0.6], [0.5] * 4],
        catch=[[0, 10, 20, 30], [1, 2, 3, 4]],
        weight=[[1, 1, 1, 4], [5, 5, 5, 5]],
        catch_weight=[2, 10],
        maturity=[0, 1],
        natural_mortality=0.2,
        plus_group=False,
    )
    assert_allclose(stock.biomass, [150, 300, 450, 1800])
    assert_allclose(stock.harvest_rate, [10 / 150, 40 / 300, 70 / 450, 100 / 1800])
    assert_allclose(stock.percent_spr, 100 * np.exp(-stock.fishing_mortality[0]))
    assert_allclose(stock.mean_f(), [0.3, 0.5])
    assert_allclose(stock.life_history().weight, [2, 5])
    assert_allclose(stock.life_history([2000, 2003]).weight, [2.5, 5])
    pairs = {"year": [2000, 2001], "ssb": [50, 100], "recruits": [300, 400]}
    assert stock.stock_recruit_pairs().to_dict("list") == pairs
    with pytest.raises(InputError, match="made by vpa"):
        retrospective(stock)


def test_mohns_rho_by_hand():
    example = simulated.stock(seed=3)
    full, differences = example.assessment, []
    biology = {"weight": full.weight[:, 0], "maturity": full.maturity[:, 0], "ages": full.ages}
    for cut in (1, 2, 3):
        catch, years = example.observed_catch[:, :-cut], full.years[:-cut]
        peel = vpa(catch, years=years, natural_mortality=0.3, **biology)
        differences.append(peel.ssb[-1] / full.ssb[-1 - cut] - 1)
    assert retrospective(full, peels=3).mohns_rho["ssb"] == pytest.approx(np.mean(differences))
    with pytest.raises(InputError, match="peels must be at most 30"):
        retrospective(full, peels=31)


def test_steady_fishing_has_no_retrospective_pattern_and_rising_fishing_has():
    def rho(full_f):
        return retrospective(simulated.stock(full_f=full_f, catch_sd=0).assessment).mohns_rho

    assert_allclose(list(rho(np.full(34, 0.4)).values()), 0, atol=1e-8)
    rising = rho(np.linspace(0.1, 0.8, 34))
    assert rising["ssb"] > 0 > rising["fishing_mortality"]


def test_the_simulated_stock_follows_its_own_truth():
    curve = StockRecruit("ricker", a=3, b=1e-5)
    example = simulated.stock(stock_recruit=curve, catch_sd=0)
    pairs = example.truth.stock_recruit_pairs()
    assert_allclose(pairs["recruits"], curve(pairs["ssb"]))
    assert_allclose(example.assessment.numbers, example.truth.numbers, rtol=1e-7)


def test_the_simulated_stock_is_seeded():
    assert_array_equal(simulated.stock().observed_catch, simulated.stock().observed_catch)
    assert (simulated.stock(seed=1).observed_catch != simulated.stock().observed_catch).all()
    with pytest.raises(InputError, match="no equilibrium"):
        simulated.stock(stock_recruit=StockRecruit("ricker", a=0.01, b=1e-5))


@pytest.mark.parametrize("plus_group", [True, False])
def test_alpha_sets_the_oldest_f_and_baranov_stays_exact(plus_group):
    setup = SETUP | {"natural_mortality": [0.5, 0.4, 0.2], "plus_group": plus_group}
    result = vpa(CATCH, alpha=0.7, catch_equation="baranov", **setup)
    n, f, m = result.numbers, result.fishing_mortality, result.natural_mortality
    assert_allclose(f[-1], 0.7 * f[-2])
    assert_allclose(n * f / (f + m) * (1 - np.exp(-f - m)), CATCH, rtol=1e-10)
    left = (n * np.exp(-f - m))[:, :-1]
    assert_allclose(n[-1, 1:], left[-2] + plus_group * left[-1], rtol=1e-10)


def test_a_retrospective_keeps_the_choices_of_the_full_run():
    choices = {"catch_equation": "baranov", "plus_group": False, "alpha": 1.2}
    (peel,) = retrospective(vpa(CATCH, **SETUP, **choices), peels=1).peels
    then = vpa(CATCH[:, :-1], **SETUP | {"years": range(2019, 2023)}, **choices)
    assert_allclose(peel.numbers, then.numbers, rtol=1e-9)


def test_the_data_may_come_as_one_object():
    data = CatchAtAge(CATCH, **SETUP)
    assert_array_equal(vpa(data).numbers, vpa(CATCH, **SETUP).numbers)
    with pytest.raises(InputError, match="already holds natural_mortality"):
        vpa(data, natural_mortality=0.3)
    with pytest.raises(InputError, match="also give weight, maturity, natural_mortality"):
        vpa(CATCH, ages=data.ages, years=data.years)
