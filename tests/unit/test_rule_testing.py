"""The closed loop against theory, and against the public type-2 functions."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import shigen
from shigen import InputError, type2
from shigen._language import heading, tr
from shigen.plots import rule_testing as plots
from shigen.production import ProductionModel
from shigen.rule_testing import (
    Procedure,
    Scenario,
    compare,
    evaluate,
    simulate,
    standard_scenarios,
)

STOCK = ProductionModel(0.5, 1000)
NOISY = Scenario(STOCK, process_error=0.4, index_error=0.4, start=0.75, end=0.25)
EXACT = Scenario(STOCK, process_error=0, index_error=0, start=0.75, end=0.5)


def constant(amount):
    return lambda catch, cpue: np.full(len(catch), amount)


def decisions(runs, lag):
    """Each ABC that was set, with its year and the series known at the time."""
    for run, column in np.argwhere(~np.isnan(runs.abc)):
        known = column + 1 - lag
        data = np.arange(1, known + 1), runs.catch[run, :known].copy(), runs.cpue[run, :known]
        yield runs.abc[run, column], column + 1, data


@pytest.mark.parametrize(
    "rule",
    [
        *type2.PRESETS.values(),
        type2.Rule(distribution="empirical", ban_ratio=0.2, beta=1.5),
        type2.Rule(reference_until=15, index_years=3, years_ahead=3),
    ],
)
def test_each_decision_is_that_of_the_public_function(rule):
    checked = 0
    for abc, year, data in decisions(simulate(rule, NOISY, replicates=3), rule.years_ahead):
        if rule is type2.PRESETS["next_year_no_catch"]:
            data[1][-1] = np.nan
        advice = type2.abc(*data, rule=rule)
        assert (abc, year) == (pytest.approx(advice.abc, rel=1e-9), advice.abc_year)
        checked += 1
    assert checked >= 30


@pytest.mark.parametrize("rule", ["2-1", "2-2", type2.OlderRule(average_catch=True)])
@pytest.mark.parametrize("use_target", [False, True])
def test_each_older_decision_is_that_of_the_public_function(rule, use_target):
    runs = simulate(Procedure(rule, use_target=use_target), NOISY, replicates=2)
    found = list(decisions(runs, 2))
    assert len(found) >= 30
    for abc, year, data in found:
        advice = type2.older_abc(*data, rule=rule)
        expected = advice.abc_target if use_target else advice.abc_limit
        assert (abc, year) == (pytest.approx(expected, rel=1e-9), advice.abc_year)


@pytest.mark.parametrize("shape", [1, 2, 4])
def test_without_error_fmsy_settles_at_bmsy(shape):
    model = ProductionModel(0.25 * shape, 1000, shape)  # with this Fmsy, the lag dies out fastest
    rule = Procedure(lambda catch, cpue: model.f_msy * 1000 * cpue[:, -1], years_ahead=1)
    runs = simulate(rule, replace(EXACT, model=model), replicates=1)
    assert (runs.relative_biomass, runs.catch[0, -1]) == pytest.approx((1, model.msy), rel=1e-4)


def test_without_error_a_constant_catch_settles_at_the_upper_root():
    runs = simulate(constant(80), EXACT, replicates=1)
    assert runs.biomass[0, -1] == pytest.approx(500 * (1 + np.sqrt(1 - 80 / 125)), rel=1e-4)


def test_without_error_the_current_rule_settles_at_its_target_level():
    rule = type2.Rule(reference_until=19, catch_years=1, years_ahead=1, delta=(0.2, 0, 0))
    scenario = replace(EXACT, model=ProductionModel(0.7, 1000), start=0.25, end=0.75)
    runs = simulate(rule, scenario, replicates=1)
    history = runs.biomass[0, :19]
    target = history.mean() + history.std(ddof=1) * norm.ppf(0.8)
    assert history[-1] < 0.96 * target
    assert runs.biomass[0, -1] == pytest.approx(target, rel=0.005)


def test_without_error_every_history_starts_and_ends_where_it_says():
    scenarios = standard_scenarios()
    assert len(set(scenarios)) == 108
    for scenario in {replace(one, process_error=0, index_error=0) for one in scenarios}:
        biomass = simulate(constant(0), scenario, replicates=1).biomass[0]
        assert biomass[[0, 19]] == pytest.approx([1000 * scenario.start, 1000 * scenario.end])


@pytest.mark.parametrize("corrected", [False, True])
def test_errors_have_the_stated_size(corrected):
    scenario = Scenario(STOCK, process_error=0.4, index_error=0.2, mean_corrected=corrected)
    runs = simulate(constant(0), scenario, replicates=4000)
    process, index = np.log(runs.biomass[:, 1] / 500), np.log(1000 * runs.cpue / runs.biomass)
    assert (process.mean(), process.std()) == pytest.approx((-0.08 * corrected, 0.4), abs=0.02)
    assert (index.mean(), index.std()) == pytest.approx((0, 0.2), abs=0.002)
    assert abs(np.corrcoef(process, index[:, 0])[0, 1]) < 0.05


@pytest.mark.parametrize(("lag", "known"), [(1, True), (2, True), (1, False)])
def test_a_rule_sees_only_the_data_of_its_time(lag, known):
    seen = []

    def spy(catch, cpue):
        seen.append((catch.shape[1], cpue.shape[1], not np.isnan(catch[0, -1])))
        return np.zeros(len(catch))

    simulate(Procedure(spy, years_ahead=lag, last_catch_known=known), NOISY, replicates=2)
    assert seen == [(year - lag, year - lag, known) for year in range(21, 51)]


def test_every_rule_meets_the_same_draws():
    one = simulate("basic", NOISY, replicates=30, seed=5)
    other = simulate(constant(0), NOISY, replicates=50, seed=5)
    assert np.array_equal(one.biomass[:, :21], other.biomass[:30, :21])

    def errors(runs):
        now = runs.biomass[:30, :-1]
        with np.errstate(invalid="ignore"):
            expected = np.where(now < 1000, now + STOCK.surplus(now) - runs.catch[:30, :-1], np.nan)
            found = np.array([runs.biomass[:30, 1:] / expected, runs.cpue[:30, :-1] / now])
        return np.where(found > 0, found, np.nan)

    ratio = errors(one) / errors(other)
    assert np.isfinite(ratio[..., 20:]).sum() > 800
    assert ratio[np.isfinite(ratio)] == pytest.approx(1)
    assert not np.array_equal(one.cpue, simulate("basic", NOISY, replicates=30, seed=6).cpue)


def test_a_collapse_is_an_abc_that_reaches_the_stock():
    stock = simulate(constant(0), EXACT, replicates=1).biomass[0, 20]
    runs = simulate(constant(stock), EXACT, replicates=1)
    assert runs.collapse_rate == 1 and runs.relative_catch == 0 == runs.biomass[0, 21:].max()
    assert np.isnan(runs.abc[0, 21:]).all() and np.isnan(runs.catch_variability)
    assert simulate(constant(0.999 * stock), EXACT, replicates=1).catch[0, 20] > 0


@settings(max_examples=15)
@given(st.floats(0.3, 1), st.floats(1, 4), st.floats(0, 2), st.integers(0, 99))
def test_crowding_alone_never_empties_a_stock(r, shape, error, seed):
    scenario = Scenario(ProductionModel(r, 1, shape), process_error=error)
    runs = simulate(constant(0), scenario, replicates=50, seed=seed)
    assert (runs.biomass > 0).all() and runs.collapse_rate == 0


def test_a_function_of_one_run_equals_its_vectorised_twin():
    many = simulate(lambda catch, cpue: catch[:, -3:].mean(axis=1), NOISY, replicates=20)
    single = Procedure(lambda catch, cpue: catch[-3:].mean(), vectorised=False)
    assert 0 < many.collapse_rate < 1
    assert simulate(single, NOISY, replicates=20).catch == pytest.approx(many.catch)


def test_variability_of_a_catch_that_alternates():
    scenario = replace(EXACT, start=0.5)  # its last catch is MSY, 125
    rule = lambda catch, cpue: np.full(len(catch), [125, 75][catch.shape[1] % 2])  # noqa: E731
    runs = simulate(rule, scenario, replicates=1)
    assert (runs.catch_variability, runs.relative_catch) == pytest.approx((0.5, 0.8))


def test_scores_are_shares_of_scenarios_and_agree_with_single_runs():
    fox = replace(NOISY, model=ProductionModel(0.3, 50, shape=1))
    scenarios = [*standard_scenarios(mean_corrected=True)[::10], fox, NOISY]
    calls = []
    result = evaluate("basic", scenarios, replicates=100, progress=lambda *n: calls.append(n))
    alone = [simulate("basic", scenario, replicates=100) for scenario in scenarios]
    assert result.to_frame().relative_catch.tolist() == pytest.approx(
        [runs.relative_catch for runs in alone]
    )
    assert 0 < result.stock_score == np.mean([runs.collapsed.sum() <= 20 for runs in alone]) < 1
    assert 0 < result.catch_score == np.mean([runs.relative_catch > 0.2 for runs in alone]) < 1
    steady = np.mean([runs.catch_variability <= 0.3 for runs in alone])
    assert 0 < result.variability_score == steady < 1
    assert calls == [(done, 13) for done in range(1, 14)]


@pytest.mark.parametrize(("collapses", "score"), [(2, 1), (3, 0)])
def test_exactly_a_fifth_of_runs_may_collapse(collapses, score):
    def doom(catch, cpue):
        return 1e6 * (np.arange(len(catch)) < collapses) * (catch.shape[1] == 19)

    assert evaluate(doom, [EXACT], replicates=10).stock_score == score


@pytest.mark.parametrize(("catch", "score"), [(25, 0), (25.001, 1)])
def test_the_catch_must_be_above_a_fifth_of_msy(catch, score):
    assert evaluate(constant(catch), [EXACT], replicates=1).catch_score == score


def test_no_score_depends_on_k():
    small = replace(NOISY, model=ProductionModel(0.5, 0.001))
    table = evaluate("basic", [NOISY, small], replicates=50).to_frame().drop(columns="k")
    assert table.iloc[0].tolist() == pytest.approx(table.iloc[1].tolist())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate("new", NOISY), "'basic'.*'2-1'"),
        (lambda: simulate("basic", STOCK), "must be of type rule_testing.Scenario"),
        (lambda: simulate("basic", NOISY, replicates=0), "replicates"),
        (lambda: simulate("basic", replace(EXACT, start=0.5)), "constant"),
        (lambda: simulate(lambda c, i: c[-5:].mean(), NOISY), "vectorised=False"),
        (lambda: simulate(lambda c, i: c[-1], NOISY), "one ABC for each"),
        (lambda: simulate(constant(-1), NOISY), "ABC from 19 years.*at least 0"),
        (lambda: simulate(constant(np.nan), NOISY), "finite"),
        (lambda: Procedure(type2.Rule(reference_until=2015)), "reference_until.*at most 19"),
        (lambda: Procedure("basic", years_ahead=0), "years_ahead"),
        (lambda: Procedure("basic", use_target=True), "older rules"),
        (lambda: Scenario(0.5), "ProductionModel"),
        (lambda: Scenario(STOCK, process_error=20), "process_error"),
        (lambda: Scenario(ProductionModel(0.02, 1), start=0.25, end=0.75), "no harvest rate"),
        (lambda: evaluate("basic", []), "one Scenario or more"),
        (lambda: compare("basic"), "list of names"),
        (lambda: compare([constant(1)]), "dictionary"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(("language", "label"), [("en", "Stock score"), ("ja", "資源保護スコア")])
def test_figures_show_the_results(language, label):
    shigen.set_language(language)
    name = r"_cost in $\oops$"
    results = compare({name: "basic", "Old": "2-1"}, standard_scenarios()[::-1], replicates=10)
    basic = results.evaluations[name]

    figure = plots.plot_trade_off(results)
    figure.canvas.draw()
    assert figure.axes[0].get_ylabel() == label
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[basic.catch_score, basic.stock_score]]
    assert figure.axes[2].get_legend().get_texts()[0].get_text() == name

    ax = plots.plot_failure_map(basic, test="catch")
    cells = {text.get_position(): text.get_text() for text in ax.texts}
    assert len(cells) == 108
    assert cells[8, 11] == f"{100 * basic.to_frame().relative_catch[0]:.0f}"
    assert ax.get_yticklabels()[11].get_text() == "0.7,  0.4,  0.4"
    settings = tr("Growth rate"), heading("process_error"), heading("index_error")
    assert ax.get_ylabel() == ",  ".join(settings)

    runs = simulate(constant(1e6), NOISY, replicates=2)
    sample = plots.plot_trajectories(runs).axes[0].lines[0]
    assert sample.get_ydata() == pytest.approx(runs.biomass[0, :21] / 500)


@pytest.mark.parametrize(("catch", "text"), [(24.75, "19.8"), (25.25, "20.2"), (50, "40")])
def test_the_map_does_not_round_a_result_onto_its_threshold(catch, text):
    ax = plots.plot_failure_map(evaluate(constant(catch), [EXACT], replicates=1), test="catch")
    assert ax.texts[0].get_text() == text


def test_tuning_a_preset_leaves_its_data_lag_alone():
    for name, preset in type2.PRESETS.items():
        tuned = Procedure(replace(preset, beta=0.9))
        assert tuned.last_catch_known == (name != "next_year_no_catch")


def test_a_grid_of_rules_can_be_labelled_by_its_settings_and_saved():
    grid = {(target, 0.9): type2.Rule(target=target, beta=0.9) for target in (0.7, 0.8)}
    results = compare(grid, [NOISY], replicates=5)
    assert results.to_frame().index.tolist() == list(grid)
    assert repr(pickle.loads(pickle.dumps(results))) == repr(results)
    assert "(0.7, 0.9)" in repr(results)


def test_a_scenario_shows_itself_as_the_call_that_makes_it():
    assert repr(NOISY) == (
        "Scenario(ProductionModel(r=0.5, k=1000.0, shape=2.0), process_error=0.4, "
        "index_error=0.4, start=0.75, end=0.25, mean_corrected=False)"
    )


def test_too_many_runs_are_refused_at_once():
    with pytest.raises(InputError, match="replicates must be at most"):
        simulate("basic", NOISY, replicates=10**11)


@pytest.mark.parametrize(
    "rule",
    [
        lambda catch, cpue: float(catch[-1]),
        lambda catch, cpue: catch[-1] if cpue[-1] > 0 else 0,
    ],
)
def test_a_function_of_one_run_is_told_how_to_be_called(rule):
    with pytest.raises(InputError, match=r"rule failed.*Procedure\(rule, vectorised=False\)"):
        simulate(rule, EXACT, replicates=3)
    runs = simulate(Procedure(rule, vectorised=False), EXACT, replicates=3)
    assert (runs.abc[:, 20] == runs.catch[:, 18]).all()


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda catch: catch[:, -1], r"TypeError.*called as rule\(catch, cpue\)"),
        (lambda catch, cpue: catch.iloc[-1], "NumPy arrays"),
        (lambda catch, cpue: catch.sort(), "read-only"),
        (Procedure(lambda catch, cpue: catch[:, -1], vectorised=False), "leave out vectorised"),
        (type2.Rule, r"Rule\(\)"),
    ],
)
def test_a_rule_that_fails_is_explained(rule, message):
    with pytest.raises(InputError, match=message):
        simulate(rule, NOISY, replicates=3)


@pytest.mark.filterwarnings("ignore:last_catch_known is now")  # see test_released_programs.py
def test_replacing_the_rule_is_the_same_as_building_anew():
    new = "next_year_no_catch"
    assert replace(Procedure("basic"), rule=new) == Procedure(new) != Procedure(new, years_ahead=2)
    for timing in ({"years_ahead": 2}, {"last_catch_known": True}):
        expected = Procedure(new, **timing)
        assert replace(Procedure("basic", **timing), rule=new) == expected
    assert replace(Procedure("basic"), rule=new, years_ahead=2) == Procedure(new, years_ahead=2)
    assert replace(Procedure("basic", years_ahead=5), years_ahead=None).years_ahead == 2


def test_a_subclass_is_followed_or_refused():
    class Halved(type2.Rule):
        def alpha(self, level, aav):
            return super().alpha(level, aav) / 2

    class Barren(ProductionModel):
        def surplus(self, biomass):
            return super().surplus(biomass) / 2

    halved, same = (
        simulate(rule, NOISY, replicates=5) for rule in (Halved(), type2.Rule(beta=0.5))
    )
    assert halved.catch == pytest.approx(same.catch)
    data = range(3), [5, 6, 7], [3, 1, 2]
    assert type2.abc(*data, rule=Halved()).abc == type2.abc(*data).abc / 2
    for use in (Scenario, lambda model: model.project([1]), lambda model: model.simulate([0.1])):
        with pytest.raises(InputError, match="Barren overrides surplus"):
            use(Barren(0.5, 1000))


def test_a_legend_names_presets_in_words_and_keeps_other_labels():
    rules = {"next_year": "next_year", "2-1": "2-1", "capped": type2.Rule(max_change=0.1)}
    legend = plots.plot_trade_off(compare(rules, [NOISY], replicates=2)).axes[2].get_legend()
    texts = [text.get_text() for text in legend.get_texts()]
    assert texts == ["Timely catch and CPUE", "Older rule 2-1", "capped"]
