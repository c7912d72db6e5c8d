"""The production model against closed forms, and its fit against known parameters."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize, minimize_scalar
from scipy.stats import norm

import shigen
from shigen import InputError
from shigen.older_rules import rule_1_2
from shigen.plots import production as plots
from shigen.production import ProductionModel, bootstrap, fit_production

TRUTH = ProductionModel(0.4, 1000)
DOWN_AND_UP = np.r_[np.linspace(0.05, 0.4, 14), np.linspace(0.3, 0.05, 6), [0.1] * 10]
ONE_WAY = np.linspace(0.02, 0.25, 20)
shapes = st.floats(0.7, 5)


def fitted(data, **options):
    return fit_production(data.year, data.catch, data.cpue, **options)


def plain_misfit(r, k, data):
    """Schaefer's sum of squares, written out apart from the package."""
    biomass = [k]
    for catch in data.catch:
        if catch >= biomass[-1]:
            return 1e6
        biomass.append(biomass[-1] + r * biomass[-1] * (1 - biomass[-1] / k) - catch)
    return np.log(data.cpue.to_numpy() / biomass[:-1]).var() * len(data)


@pytest.fixture(scope="module")
def data():
    return TRUTH.simulate(DOWN_AND_UP, catchability=0.01, index_error=0.15, seed=1)


@pytest.fixture(scope="module")
def fit(data):
    return fitted(data)


@pytest.mark.parametrize(
    ("shape", "b_msy", "f_msy", "surplus_at_250"),
    [
        (2, 500, 0.2, 75),
        (1, 1000 / np.e, 0.4, 100 * np.log(4)),
        (3, 1000 / 3**0.5, 0.4 / 3, 46.875),
    ],
)
def test_closed_forms(shape, b_msy, f_msy, surplus_at_250):
    model = ProductionModel(0.4, 1000, shape)
    assert (model.b_msy, model.f_msy, model.msy) == pytest.approx((b_msy, f_msy, b_msy * f_msy))
    assert model.surplus([0, 250, 1000]) == pytest.approx([0, surplus_at_250, 0])


@given(shapes)
def test_msy_is_the_peak_of_the_surplus(shape):
    model = ProductionModel(0.5, 800, shape)
    peak = minimize_scalar(lambda b: -model.surplus(b), bounds=(1, 800))
    assert (peak.x, -peak.fun) == pytest.approx((model.b_msy, model.msy), rel=1e-5)


@pytest.mark.parametrize("shape", [1, 2])
def test_named_shapes_join_the_general_curve(shape):
    named, near = ProductionModel(0.4, 1000, shape), ProductionModel(0.4, 1000, shape + 1e-9)
    assert near.surplus([10, 400]) == pytest.approx(named.surplus([10, 400]), rel=1e-7)
    assert near.msy == pytest.approx(named.msy, rel=1e-7)


@given(shapes, st.floats(0, 1.1))
def test_a_steady_harvest_rate_settles_at_equilibrium(shape, share):
    model = ProductionModel(0.6, 1000, shape)
    rate = share * model.f_msy
    settled = model.simulate([rate] * 300, initial_depletion=0.5).biomass.iloc[-1]
    assert settled == pytest.approx(model.equilibrium_biomass(rate), rel=1e-6)


def test_projection_retraces_a_simulation_and_stays_empty_after_a_collapse(data):
    assert TRUTH.project(data.catch)[:-1] == pytest.approx(data.biomass)
    assert TRUTH.project([500, 0, 0], initial_depletion=0.5).tolist() == [500, 0, 0, 0]


@pytest.mark.parametrize("shape", [1, 2, 3.5])
@pytest.mark.parametrize(("start", "assumed"), [(1, 1), (0.6, 0.6), (0.63, None)])
def test_exact_data_give_back_the_parameters(shape, start, assumed):
    truth = ProductionModel(0.21 * shape, 1234, shape)
    data = truth.simulate(DOWN_AND_UP, initial_depletion=start, catchability=0.003)
    fit = fitted(data, shape=shape, initial_depletion=assumed)
    found = (fit.model.r, fit.model.k, fit.catchability, fit.initial_depletion)
    assert found == pytest.approx((truth.r, 1234, 0.003, start), rel=1e-6)
    assert fit.biomass == pytest.approx(data.biomass, rel=1e-6)
    assert fit.notes == ()


def test_noisy_data_give_back_the_parameters_and_intervals_cover_them():
    fits = [fitted(TRUTH.simulate(DOWN_AND_UP, index_error=0.15, seed=seed)) for seed in range(40)]
    found = np.mean([(one.model.r, one.model.k, one.model.msy) for one in fits], axis=0)
    assert found == pytest.approx([0.4, 1000, 100], rel=0.03)
    intervals = [one.bootstrap(100, level=0.8).interval("r") for one in fits]
    # 32 of 40 are expected, with a standard deviation of 2.5; and 38, with one of 1.4.
    assert 26 <= sum(low < 0.4 < high for low, high in intervals) <= 38
    assert sum(one.r_range[0] < 0.4 < one.r_range[1] for one in fits) >= 34


@pytest.mark.parametrize("rates", [DOWN_AND_UP, ONE_WAY])
@pytest.mark.parametrize("seed", range(3))
def test_no_other_search_finds_a_better_fit(rates, seed):
    data = TRUTH.simulate(rates, index_error=0.2, seed=seed)
    fit = fitted(data)
    misfit = plain_misfit(fit.model.r, fit.model.k, data)
    assert misfit == pytest.approx(len(data) * fit.index_error**2)
    for start in ([0.4, 1000], [0.1, 3000], [1, 600]):
        other = minimize(
            lambda point: plain_misfit(*point, data),
            start,
            method="Nelder-Mead",
            bounds=[(0.01, 2), (100, 1e5)],
        )
        assert misfit <= other.fun * (1 + 1e-7)


def test_likelihood_and_range_of_r(data, fit):
    residuals = np.log(fit.to_frame().eval("cpue / fitted_cpue"))
    assert fit.log_likelihood == pytest.approx(norm.logpdf(residuals, 0, fit.index_error).sum())
    best = plain_misfit(fit.model.r, fit.model.k, data)
    for r in fit.r_range:
        held = minimize(lambda k, r=r: plain_misfit(r, k[0], data), [1300], method="Nelder-Mead")
        assert len(data) * np.log(held.fun / best) == pytest.approx(3.84, abs=0.1)


@pytest.mark.parametrize("rates", [ONE_WAY, [0.01] * 20])
def test_data_without_contrast_get_the_warning(rates, fit):
    vague = fitted(TRUTH.simulate(rates, index_error=0.15, seed=1))
    assert fit.separates_r_from_k and not vague.separates_r_from_k
    assert "cannot tell r from K" in repr(vague)
    assert "cannot tell r from K" in repr(vague.bootstrap(20))


def test_an_index_that_ignores_the_catch_stops_at_a_limit():
    fit = fit_production(range(10), [50] * 10, np.linspace(1, 2, 10))
    assert any(note.startswith("K is at a limit") for note in fit.notes)
    assert "stopped at a limit" in fit.bootstrap(20).notes[-1]


def test_a_catch_of_almost_the_whole_stock_is_noted():
    data = TRUTH.simulate([*DOWN_AND_UP, 0.98])
    assert "almost the whole stock" in fitted(data).notes[-1]


def test_units_and_order_do_not_matter(data, fit):
    other = fitted(data.assign(catch=data.catch * 1e6, cpue=data.cpue / 1e4).iloc[::-1])
    assert other.model.r == pytest.approx(fit.model.r, rel=1e-5)
    assert other.biomass == pytest.approx(1e6 * fit.biomass, rel=1e-5)


def test_missing_cpue_is_left_out():
    data = TRUTH.simulate(DOWN_AND_UP)
    data.loc[[0, 7, 29], "cpue"] = np.nan
    fit = fitted(data)
    assert fit.model.k == pytest.approx(1000)
    assert fit.bootstrap(20).interval("k") == pytest.approx((1000, 1000), rel=1e-5)


def test_bootstrap_is_seeded_and_reports_progress(fit):
    calls = []
    first = fit.bootstrap(300, seed=3, progress=lambda *done: calls.append(done))
    assert calls == [(250, 300), (300, 300)]
    assert first.samples.equals(fit.bootstrap(300, seed=3).samples)
    assert not first.samples.equals(fit.bootstrap(300, seed=4).samples)
    expected = [fit.model.msy, *np.quantile(first.samples.msy, [0.05, 0.95], method="weibull")]
    assert first.to_frame().loc["msy"].tolist() == pytest.approx(expected)


def test_a_fit_feeds_rule_1_2():
    fit = fitted(TRUTH.simulate([0.4] * 15))
    biomass = TRUTH.simulate([0.4] * 16).biomass.iloc[-1]
    advice = rule_1_2(fit.next_biomass, fit.model.b_msy, fit.model.f_msy)
    assert advice.case == 2
    assert advice.abc_limit == pytest.approx(0.2 * biomass / 250 * biomass)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"years": [1, 2, 3, 4, 5, 7]}, "lacks 6"),
        ({"years": [1, 2, 3, 4, 5, 5]}, "duplicate"),
        ({"catch": [1, 2]}, "same length"),
        ({"catch": [1, np.nan, 1, 1, 1, 1]}, r"catch\[1\]"),
        ({"catch": [0, 0, 0, 0, 0, 1]}, "catch is 0"),
        ({"cpue": [3, 2, 0, 1, 1, 1]}, r"cpue\[2\] must be above 0"),
        ({"cpue": [3, 2, np.nan, 1, 1, 1]}, "at least 6"),
        ({"cpue": [2] * 6}, "constant"),
        ({"shape": 0}, "shape"),
        ({"initial_depletion": 50}, "initial_depletion"),
    ],
)
def test_bad_data_are_refused(change, message):
    good = {"years": range(6), "catch": [5] * 6, "cpue": [6, 5, 4, 3, 3, 2]}
    with pytest.raises(InputError, match=message):
        fit_production(**good | change)


@pytest.mark.parametrize(("r", "k", "message"), [(40, 1, "percent"), (0, 1, "r "), (1, -1, "k ")])
def test_bad_parameters_are_refused(r, k, message):
    with pytest.raises(InputError, match=message):
        ProductionModel(r, k)


@pytest.mark.parametrize(("language", "label"), [("en", "Biomass"), ("ja", "資源量")])
def test_figures_show_the_fit(fit, language, label):
    shigen.set_language(language)
    curve, peak = plots.plot_surplus(TRUTH).lines
    assert curve.get_ydata().max() == pytest.approx(100) == peak.get_ydata()[0]
    biomass = plots.plot_fit(fit.bootstrap(20)).axes[2]
    assert biomass.get_ylabel() == label
    assert biomass.lines[0].get_ydata() == pytest.approx(fit.biomass)
    deviance = plots.plot_profile(fit).axes[0]
    deviance.figure.canvas.draw()
    assert deviance.lines[0].get_ydata().min() == 0


def test_too_many_refits_are_refused_at_once(fit):
    with pytest.raises(InputError, match="replicates must be at most"):
        fit.bootstrap(10**12)


def test_the_method_and_the_function_give_one_bootstrap(fit):
    spread = bootstrap(fit, 50, coverage=0.5)
    expected = tuple(np.quantile(spread.samples.msy, [0.25, 0.75], method="weibull"))
    assert spread.coverage == spread.level == 0.5
    for same in (spread, fit.bootstrap(50, level=0.5), fit.bootstrap(50, coverage=0.5)):
        assert same.interval("msy") == pytest.approx(expected)
    assert bootstrap(fit, 50).interval("msy", 0.5) == pytest.approx(expected)
    assert spread.by_year().loc[3, "upper"] == np.quantile(
        spread.biomass[:, 2], 0.75, method="weibull"
    )
    with pytest.raises(InputError, match="coverage alone"):
        fit.bootstrap(level=0.5, coverage=0.8)


@pytest.mark.parametrize("start", [0.3, 0.5])
def test_a_wrong_first_biomass_is_noted_and_the_remedy_works(start):
    data = TRUTH.simulate(DOWN_AND_UP, initial_depletion=start, index_error=0.05)
    assert "start_contradicted" in [note.kind for note in fitted(data).notes]
    mended = fitted(data, initial_depletion=None)
    assert (mended.model.msy, mended.notes) == (pytest.approx(100, rel=0.05), ())


def test_a_last_catch_of_zero_is_noted():
    assert fitted(TRUTH.simulate([*DOWN_AND_UP, 0])).notes[0].kind == "zero_last_catch"


def test_catches_by_year_are_projected_oldest_first():
    catch = pd.Series({2003: 50, 2002: 0, 2001: 300})
    assert TRUTH.project(catch).tolist() == TRUTH.project([300, 0, 50]).tolist()
    with pytest.raises(InputError, match="2002"):
        TRUTH.project(catch.drop(2002))
