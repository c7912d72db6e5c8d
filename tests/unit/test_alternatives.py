"""Each alternative gives what a run with that choice gives, and a decisive one is warned of."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import shigen
from shigen import InputError, runs, simulated, tuning
from shigen._notes import Caution
from shigen.assessment import vpa
from shigen.plots.runs import plot_alternatives

STOCK = simulated.surveyed_stock()
SETTINGS = runs.Settings(path=".", replicates=200, horizon=30)


def compared(fit, settings=SETTINGS):
    tuned = fit if isinstance(fit, tuning.TunedVpa) else None
    return runs.compare_choices(runs.advise(fit.assessment if tuned else fit, settings), tuned)


def outcome(stock, settings=SETTINGS):
    advice = runs.advise(stock, settings)
    return [stock.ssb[-1], *advice.points.kobe().iloc[-1][:2], advice.project().abc]


@pytest.fixture(scope="module")
def result():
    return compared(tuning.tune(STOCK.data, STOCK.indices))


@pytest.mark.parametrize(
    ("name", "options", "curve"),
    [
        ("As run", {}, "hockey_stick"),
        ("Method: two steps", {"method": "two_step"}, "hockey_stick"),
        ("Estimator: least squares", {"estimator": "least_squares"}, "hockey_stick"),
        ("M × 1.25", {"natural_mortality": 0.375}, "hockey_stick"),
        ("Curve: Ricker", {}, "ricker"),
    ],
)
def test_a_row_is_the_whole_chain_with_that_choice(result, name, options, curve):
    stock = tuning.tune(STOCK.data, STOCK.indices).refit(**options).assessment
    row = result.to_frame().loc[name, ["ssb", "ssb_ratio", "f_ratio", "abc"]].tolist()
    assert row == pytest.approx(outcome(stock, SETTINGS.replace(curve=curve)), rel=0.04)


def test_the_true_curve_fits_far_better_and_is_named_first(result):
    first, table = result.notes[0], result.to_frame()
    assert isinstance(first, Caution) and first.kind == "alternative_fits_better"
    assert "Beverton-Holt" in first and "--curve beverton_holt" in first
    assert table.loc["Curve: Beverton-Holt", "ssb_ratio"] == pytest.approx(0.7, abs=0.05)


def test_the_fit_of_a_method_counts_its_estimated_f(result):
    one, six = (
        tuning.tune(STOCK.data, STOCK.indices, method=method).log_likelihood
        for method in ("selectivity_update", "all_ages")
    )
    delta = result.to_frame().loc["Method: F at all ages", "delta_aic"]
    assert delta == pytest.approx(2 * 5 - 2 * (six - one))


def test_the_scale_of_the_weights_changes_no_comparison():
    def deltas(weight):
        indices = [replace(index, weight=weight) for index in STOCK.indices]
        fit = tuning.tune(STOCK.data, indices, estimator="least_squares")
        return compared(fit).to_frame()["delta_aic"].tolist()

    assert deltas(7) == pytest.approx(deltas(1), abs=1e-3)


def test_a_ridge_keeps_its_force_under_the_other_estimator():
    indices = [replace(index, sigma_group=1) for index in STOCK.indices]  # so the two agree
    fit = tuning.tune(STOCK.data, indices, method="all_ages", ridge=tuning.Ridge(0.9))
    ssb = compared(fit).to_frame()["ssb"]
    assert ssb["Estimator: least squares"] == pytest.approx(ssb["As run"], rel=1e-3)
    assert ssb["No ridge"] < 0.9 * ssb["As run"]


@pytest.mark.parametrize(("target", "changes"), [(1e6, False), (36_000, True)])
def test_the_verdict_changes_only_across_a_line_of_the_kobe_plot(target, changes):
    fit = tuning.tune(STOCK.data, STOCK.indices)
    found = compared(fit, SETTINGS.replace(target=target, f_msy=0.05))
    assert ("alternative_changes_verdict" in [note.kind for note in found.notes]) == changes
    assert ("F at all ages" in found.finding) == changes


def test_an_untuned_analysis_gets_what_applies():
    table = compared(STOCK.assessment).to_frame()
    assert set(table["choice"]) == {"as_run", "last_f", "natural_mortality", "curve"}
    half = vpa(STOCK.data, terminal_f=STOCK.assessment.fishing_mortality[:, -1] / 2)
    assert table.loc["Last F × 0.5", "ssb"] == pytest.approx(half.ssb[-1])
    assert np.isnan(table.loc["M × 0.75", "delta_aic"])
    assert set(compared(STOCK.truth).to_frame()["choice"]) == {"as_run", "curve"}


@pytest.mark.parametrize("diagnostics", [True, False])
def test_a_fishery_that_turns_to_young_fish_is_warned_of_first(tmp_path, diagnostics):
    stock = simulated.awkward_stock(
        3, noise=0.05, ages=(1, 6), spawning_time=0, selectivity_shift=2
    )
    data = stock.data
    for name in ("catch", "weight", "maturity", "natural_mortality"):
        pd.DataFrame(getattr(data, name), data.ages, data.years).to_csv(tmp_path / f"{name}.csv")
    (tmp_path / "surveys").mkdir()
    entries = []
    for number, index in enumerate(stock.indices):
        file = tmp_path / f"surveys/{number}.csv"
        index.values.rename(f"survey {'abcdefgh'[number]}").rename_axis("year").to_csv(file)
        ages = {"ages": list(index.ages)} if index.ages else {}
        entries.append({"file": file, "kind": index.kind, "timing": index.timing} | ages)
    settings = SETTINGS.replace(path=tmp_path, index=entries, bootstrap=0, peels=1, replicates=20)
    first = runs.run(settings.replace(diagnostics=diagnostics)).notes[0]
    assert first.kind == "alternative_fits_better" and "--method all_ages" in first


def test_the_table_and_the_figure_follow_the_language(result):
    shigen.set_language("ja")
    names = [label.get_text() for label in plot_alternatives(result).axes[0].get_yticklabels()]
    assert names == result.to_frame().index.tolist() and names[0] == "今回の設定"
    assert "Curve" not in repr(result) + result.finding
    with pytest.raises(InputError, match="compare_choices"):
        plot_alternatives(STOCK)
