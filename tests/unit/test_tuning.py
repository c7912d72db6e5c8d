"""Tuned cohort analysis: exact cases, the search, its warnings, and the diagnostics."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import shigen
from shigen import InputError, simulated, tuning
from shigen._notes import kind_of
from shigen.assessment import Assessment, CatchAtAge, retrospective
from shigen.plots import tuning as plots
from shigen.tuning import Index, Ridge, tune
from shigen.tuning._equations import trial
from shigen.tuning._fit import objective_of
from shigen.tuning._newton import HIGH, LOW
from shigen.type1 import advice_intervals

STOCK = simulated.surveyed_stock()
DATA, INDICES = STOCK.data, STOCK.indices
RECRUITS, ADULTS, EGGS = INDICES
EXACT = simulated.surveyed_stock(catch_sd=0)


@pytest.fixture(scope="module")
def fit():
    return tune(DATA, INDICES)


def kinds(result):
    return [kind_of(note) for note in result.notes]


def forwards(seed, plus_group, catch_equation):
    """A random stock of 4 ages and 13 years, and the data of its first 12."""
    random = np.random.default_rng(seed)
    f, m = random.uniform(0.1, 0.9, (4, 13)), np.array([[0.5], [0.4], [0.3], [0.3]])
    f[-1], f[:, -1] = f[-2], f[:, -2]
    f[-1, -1] = f[-2, -1]
    n = random.uniform(100, 1000, f.shape)
    for year in range(1, 13):
        left = (n * np.exp(-f - m))[:, year - 1]
        n[1:, year] = left[:-1]
        n[-1, year] += plus_group * left[-1]
    shared = {"ages": range(4), "years": range(2000, 2013), "maturity": [0, 0.5, 1, 1]}
    shared |= {"weight": random.uniform(1, 2, f.shape), "natural_mortality": m[:, 0]}
    shared |= {"plus_group": plus_group, "catch_equation": catch_equation}
    truth = Assessment(numbers=n, fishing_mortality=f, **shared)
    return truth, CatchAtAge(truth.catch, **shared).between(last=2011)


@pytest.mark.parametrize("catch_equation", ["pope", "baranov"])
@pytest.mark.parametrize("plus_group", [True, False])
@settings(max_examples=4)
@given(seed=st.integers(0, 10**6), t=st.sampled_from([0, 0.125, 0.625]))
def test_exact_surveys_give_back_the_stock(seed, t, plus_group, catch_equation):
    """They are taken part-way through the year, and run a year beyond the catch."""
    truth, data = forwards(seed, plus_group, catch_equation)
    seen = truth.numbers * np.exp(-t * (truth.fishing_mortality + truth.natural_mortality))
    series = [pd.Series(7 * row, truth.years) for row in seen]
    spawners = (seen * truth.weight * truth.maturity).sum(axis=0)
    indices = [Index(series[age], "numbers", ages=age, timing=t) for age in range(3)]
    indices.append(Index(pd.Series(spawners**0.5, truth.years), "ssb", b=None, timing=t))
    found = tune(data, indices, method="all_ages", estimator="least_squares")
    assert_allclose(found.assessment.numbers, truth.numbers[:, :-1], rtol=1e-4)
    assert_allclose(found.index_table["q"], [7, 7, 7, 1], rtol=1e-3)
    assert_allclose(found.index_table["b"], [1, 1, 1, 0.5], rtol=1e-4)
    assert found.index_table["n"].tolist() == [12, 13, 13, 13]


def test_ignoring_a_surveys_timing_biases_the_result():
    late = simulated.survey(EXACT.truth, "biomass", sd=0, timing=0.75)
    right, wrong = (tune(EXACT.data, i).assessment.ssb[-1] for i in (late, replace(late, timing=0)))
    assert right == pytest.approx(EXACT.truth.ssb[-1], rel=1e-4)
    assert wrong < 0.95 * right


@pytest.mark.parametrize("scale", ["max", "oldest", "sum"])
def test_selectivity_update_sees_a_rise_in_f_that_the_untuned_analysis_misses(scale):
    eggs = simulated.survey(EXACT.truth, "ssb", sd=0)
    found = tune(EXACT.data, eggs, selectivity_scale=scale, estimator="least_squares")
    assert_allclose(found.assessment.fishing_mortality, EXACT.truth.fishing_mortality, rtol=1e-4)
    assert EXACT.assessment.ssb[-1] > 1.8 * EXACT.truth.ssb[-1]


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_units_do_not_matter(fit, unit):
    indices = [replace(index, values=index.values / unit) for index in INDICES]
    other = tune(replace(DATA, catch=DATA.catch * unit), indices)
    assert_allclose(other.assessment.ssb, fit.assessment.ssb * unit, rtol=1e-5)


@pytest.mark.parametrize("ridge", [None, Ridge(0.3), Ridge(0.5, penalty="f_change", power=1)])
def test_no_other_optimiser_does_better(ridge):
    found = tune(DATA, INDICES, method="all_ages", ridge=ridge)
    objective = objective_of(found)
    for start in (found._optimum.log_p.ravel(), *np.log([[0.05] * 6, [3.0] * 6])):
        other = minimize(
            lambda x: objective(x[:, None, None]).item(), start, bounds=[(LOW, HIGH)] * 6
        )
        assert found.objective <= other.fun + 1e-4


def test_the_likelihood_and_aic_by_hand():
    indices = [replace(RECRUITS, b=None), *(replace(i, sigma_group="old") for i in INDICES[1:])]
    found = tune(DATA, indices, ridge=Ridge(0.2))
    r = found.to_frame()["residual"].to_numpy()
    sigma = np.repeat([r[:20].std(), r[20:].std()], [20, 40])
    log_likelihood = (-np.log(2 * np.pi * sigma**2) / 2 - r**2 / (2 * sigma**2)).sum()
    assert found.log_likelihood == pytest.approx(log_likelihood)
    assert found.aic == pytest.approx(2 * 3 - 2 * log_likelihood)
    p = found.assessment.fishing_mortality[:, -1].max()
    assert found.objective == pytest.approx(-0.8 * log_likelihood + 0.2 * p**2)
    assert_allclose(found.to_frame().loc["Egg survey"]["abundance"], found.assessment.ssb[-20:])


def scaled_last(index, factor):
    return replace(index, values=index.values * np.r_[np.ones(19), factor])


def test_f_that_runs_to_infinity_is_named_first_and_a_ridge_holds_it():
    indices = [scaled_last(RECRUITS, 0.01), ADULTS, EGGS]
    found = tune(DATA, indices, method="all_ages")
    assert found.runaway[1] == "infinity"
    assert repr(found).index("runs to infinity") < repr(found).index("Log-likelihood")
    assert 1 not in found.refit(ridge=Ridge(0.1)).runaway
    assert "bootstrap_runaway" in kinds(tuning.bootstrap(found, replicates=4))


@pytest.mark.parametrize(("ridge", "way"), [(None, "undetermined"), (Ridge(0.5, power=1), "zero")])
def test_an_age_that_no_index_sees_is_named_and_the_remedies_work(ridge, way):
    found = tune(DATA, [ADULTS, EGGS], method="all_ages", ridge=ridge)
    assert found.runaway[1] == way
    assert way != "zero" or "peel_runaway" in kinds(tuning.retrospective(found, peels=1))
    assert not found.refit(method="selectivity_update").runaway
    assert 1 not in found.refit(indices=INDICES).runaway
    assert 1 not in found.refit(ridge=Ridge(0.5, penalty="f_change")).runaway


def test_doubtful_indices_get_a_note():
    ahead = pd.concat([ADULTS.values, pd.Series({1980: 5.0, 2024: 40.0})])
    found = tune(DATA, [Index(ahead, "biomass", timing=0.1), Index(1 / EGGS.values, "ssb", b=None)])
    assert {
        "index_reversed",
        "index_years_unused",
        "index_ahead_lacks_recruits",
        "biology_ahead_assumed",
        "mortality_ahead_assumed",
    } <= set(kinds(found))
    assert list(found.index_table.index) == ["Index 1", "Index 2"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Index([1, 2, 3], "ssb"), "needs its years"),
        (lambda: Index({2020: 1, 2021: 0}, "ssb", name="Eggs"), "Eggs is 0 in 2021"),
        (lambda: Index({2020: 1}, "ssb", ages=[1, 3, 5]), "one age or"),
        (lambda: Index({2020: 1}, "ssb", timing=6), "timing must be at most 1"),
        (lambda: Ridge(1), "strength must be below 1"),
        (lambda: Ridge(0.1, eta=0.5), "eta and eta_ages together"),
        (lambda: tune(DATA.catch, INDICES), "must be of type assessment.CatchAtAge"),
        (lambda: tune(DATA, []), "one index or more"),
        (lambda: tune(DATA, EGGS.values), "must be of type tuning.Index"),
        (lambda: tune(DATA, [EGGS, EGGS]), "a name of its own"),
        (lambda: tune(DATA, replace(EGGS, weight=2)), "takes no weight"),
        (lambda: tune(DATA, replace(RECRUITS, ages=0)), "catch has ages 1–7"),
        (lambda: tune(DATA, replace(EGGS, ages=1)), "counts no fish in 2004"),
        (lambda: tune(DATA, Index({1: 1, 2: 2, 3: 3}, "ssb")), "0 usable values in 1990–2024"),
        (lambda: tune(DATA, EGGS, selectivity=[1] * 7), 'needs method="two_step"'),
        (lambda: tune(DATA, EGGS, method="all_ages", terminal_years=2020), "play no part"),
        (lambda: tune(DATA, EGGS, terminal_years=2023), "a year before the last"),
        (lambda: tune(DATA, EGGS, method="two_step", alpha=0.3), "has no solution here"),
        (lambda: tune(DATA, EGGS, ridge=0.3), "must be of type tuning.Ridge"),
        (lambda: tune(DATA, EGGS, ridge=Ridge(0.1, eta=1, eta_ages=[1])), "eta needs"),
        (lambda: tune(DATA, EGGS).refit(m=0.2), "no setting m"),
        (lambda: tuning.jackknife(tune(DATA, EGGS)), "only one index"),
        (lambda: tuning.retrospective(tune(DATA, EGGS), peels=31), "at most 30"),
        (lambda: tuning.bootstrap(STOCK.assessment), "must be of type tuning.TunedVpa"),
        (lambda: retrospective(tune(DATA, EGGS).assessment), "shigen.tuning.retrospective"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_peel_is_the_analysis_as_it_would_have_been_run():
    late = replace(ADULTS, values=ADULTS.values.loc[:2022], b=None)
    options = {"method": "two_step", "alpha": 1.2}
    peel = tuning.retrospective(tune(DATA, [late, EGGS], **options), peels=2, refit_b=True).peels[1]
    then = [replace(i, values=i.values.loc[:year]) for i, year in ((late, 2020), (EGGS, 2021))]
    expected = tune(DATA.between(last=2021), then, **options).assessment
    assert_allclose(peel.numbers, expected.numbers, rtol=1e-9)


def test_a_search_over_eta_agrees_with_its_own_retrospective():
    data = DATA.between(first=2012)
    start = tune(data, INDICES, method="all_ages", ridge=Ridge(0.1, eta=0.5, eta_ages=[1, 2]))
    choice = tuning.choose_ridge(start, "recruits", peels=1)
    tried = choice.to_frame()
    rho = tuning.retrospective(choice.fit, peels=1).mohns_rho["recruits"]
    assert len(tried) == 110
    assert abs(rho) == pytest.approx(tried["mohns_rho"].abs().min(), abs=1e-4)
    assert plots.plot_ridge_choice(choice).axes[0].get_ylabel() == "Mohn’s ρ (Recruits)"


def test_the_jackknife_finds_a_wild_value():
    wild = scaled_last(EGGS, 5)
    table = tuning.jackknife(tune(DATA, wild, method="two_step"), "observation").to_frame()
    assert (table["ssb_to_full"] - 1).abs().idxmax() == "Without Egg survey, 2023"


def test_sensitivity_has_only_cases_that_change_something(fit):
    table = tuning.sensitivity(fit).to_frame()
    assert list(table.index) == [
        "M × 0.5",
        "M × 1.5",
        "α = 0.5",
        "α = 1.5",
        "Maturity a year later",
        "Every b estimated",
    ]
    assert table["ssb_to_full"].iloc[0] < 1 < table["ssb_to_full"].iloc[1]
    doubled = tuning.sensitivity(fit, {"heavy": {"weight": 2 * DATA.weight}}).to_frame()
    assert doubled["ssb_to_full"].item() == pytest.approx(2, rel=1e-5)
    with pytest.raises(InputError, match=r"“odd” could not be fitted\. alpha must be"):
        tuning.sensitivity(fit, {"odd": {"alpha": -1}})


def test_figures_show_the_results_and_keep_names_as_text():
    shigen.set_language("ja")
    extra = [replace(EGGS, name=name) for name in (r"$\oops$", "卵")]
    found = tune(DATA, [*INDICES, *extra], method="two_step")
    figure = plots.plot_index_fits(found)
    assert len(figure.axes) == 5
    assert_allclose(figure.axes[2].lines[0].get_ydata(), EGGS.values)
    bars = plots.plot_index_residuals(found).axes[0].patches
    assert_allclose([bar.get_height() for bar in bars], found.to_frame()["residual"][:20])
    left_out = tuning.jackknife(found)
    ax = plots.plot_refits(left_out)
    widths = [bar.get_width() for bar in ax.patches]
    assert_allclose(widths, 100 * (left_out.to_frame()["ssb_to_full"] - 1))
    refits = tuning.bootstrap(found, replicates=3)
    advice = plots.plot_advice_intervals(advice_intervals(refits))
    for each in (figure, ax.figure, plots.plot_bootstrap(refits), advice):
        each.canvas.draw()


def test_default_terminal_years_move_with_the_data_and_given_ones_stay():
    short = DATA.between(last=2018)
    assert tune(short, INDICES).refit(data=DATA).objective == tune(DATA, INDICES).objective
    chosen = tune(short, INDICES, terminal_years=[2014, 2015], ridge=Ridge(0.1, penalty="f_change"))
    for changes in {"data": DATA}, {"method": "all_ages"}:
        assert chosen.refit(**changes).settings.terminal_years.tolist() == [2014, 2015]


def test_a_refit_drops_the_settings_that_its_change_leaves_idle():
    penalised = tune(DATA, INDICES, method="all_ages", ridge=Ridge(0.1, penalty="f_change"))
    assert penalised.refit(ridge=None).settings.terminal_years is None
    flat = tune(DATA, INDICES, method="two_step", selectivity=np.ones(7))
    assert flat.refit(method="selectivity_update").objective == tune(DATA, INDICES).objective


def test_an_open_range_of_ages_runs_to_the_oldest():
    found = tune(DATA, replace(INDICES[1], ages=(3, None)))
    assert found.indices[0].ages == (3, 7)
    assert found.objective == tune(DATA, INDICES[1]).objective


@pytest.mark.parametrize(
    "options",
    [
        {"ridge": Ridge(0.3, penalty="f_change")},
        {"method": "two_step", "estimator": "least_squares"},
        {"method": "all_ages", "ridge": Ridge(0.2, eta=0.7, eta_ages=[1, 2])},
        {"method": "all_ages", "ridge": Ridge(0.2, penalty="selectivity_change")},
    ],
)
def test_many_runs_at_once_give_what_the_plain_equations_give_for_each(options):
    data = replace(DATA.between(last=2022), f_before_spawning=0.4)
    indices = [replace(INDICES[0], timing=0.5), replace(INDICES[1], b=None), INDICES[2]]
    one, random = objective_of(tune(data, indices, **options)), np.random.default_rng(0)
    many = replace(
        one,
        catch=one.catch * random.lognormal(0, 0.1, (7, 33, 3)),
        log_indices=[each + random.normal(0, 0.1, (len(each), 3)) for each in one.log_indices],
        strength=random.uniform(size=3),
    )
    p = random.uniform(0.1, 1, (one.size, 2, 3))
    plain = [
        [trial(p[:, k, run], many.only([run]).single()).value for run in range(3)] for k in range(2)
    ]
    np.testing.assert_allclose(many(np.log(p)), plain, rtol=1e-8)
