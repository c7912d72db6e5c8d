"""The short summary and the report of ``shigen type1`` say what the run found, and hide nothing."""

import re
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import shigen
from shigen import runs, simulated
from shigen._cli import _type1_findings as found
from shigen._cli._html import page
from shigen._cli._output import json_text
from shigen._cli._type1_brief import brief
from shigen._cli._type1_report import _data, _front, _with_units
from shigen._cli._type1_sections import front_figures, sections
from shigen._cli._type1_verdict import basis, key_numbers, verdict
from shigen._notes import Caution, Note, note_line
from shigen._summary import format_estimate

STOCK = simulated.awkward_stock(3, ages=(1, 10), spawning_time=0.0)
SURVEYS = {"Spring": 0.25, "Autumn": 0.75}


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    """A stock with 20 indices at age."""
    folder, data, truth = tmp_path_factory.mktemp("stock"), STOCK.data, STOCK.truth
    for name in ("catch", "weight", "maturity", "natural_mortality"):
        pd.DataFrame(getattr(data, name), data.ages, data.years).to_csv(folder / f"{name}.csv")
    rng, columns, blocks = np.random.default_rng(0), {}, []
    file = tmp_path_factory.mktemp("indices") / "surveys.csv"
    for survey, timing in SURVEYS.items():
        alive = truth.numbers * np.exp(-timing * (truth.fishing_mortality + data.natural_mortality))
        for age, numbers in zip(data.ages.tolist(), alive, strict=True):
            columns[f"cpue{len(columns)}"] = numbers * rng.lognormal(0, 0.2, len(numbers))
            meaning = {"kind": "numbers", "ages": age, "timing": timing}
            blocks.append(
                {"file": file, "series": list(columns)[-1], "name": f"{survey} {age}"} | meaning
            )
    pd.DataFrame(columns, pd.Index(data.years, name="year")).to_csv(file)
    quick = {"replicates": 30, "horizon": 30, "years": 12, "peels": 2, "diagnostics": False}
    return runs.Settings(path=folder, index=blocks, mean_f_ages=[3, 6], **quick)


@pytest.fixture(scope="module")
def run(settings):
    return runs.run(settings)


def with_rule(run, **changes):
    return replace(run, advice=replace(run.advice, rule=replace(run.advice.rule, **changes)))


@pytest.mark.parametrize("language", ["en", "ja"])
def test_many_indices_and_notes_fit_a_screen_and_no_warning_is_lost(run, language):
    names = [index.name for index in run.tuned.indices]
    alike = [Caution("odd", "{name} is odd.", name=name) for name in names]
    own = [Caution("better", "{name} fits better.", name=f"Choice {n}") for n in range(5)]
    notes = [Note(f"kind{n}", "Remark {n}.", n=n) for n in range(60)]
    shigen.set_language(language)
    lines = brief(replace(run, notes=(*alike, *own, *notes))).split("\n")
    assert len(lines) <= 40
    assert all(name in lines[0] for name in names)
    assert lines[1:6] == [note_line(note) for note in own]
    shown = sum("Remark" in line for line in lines)
    assert shown > 0 and str(60 - shown) in lines[-1]


def test_a_survey_at_age_is_one_row_that_says_what_was_fitted(run):
    years = f"{STOCK.data.years[0]}–{STOCK.data.years[-1]}"
    rows = dict(basis(run).rows)
    for survey, timing in SURVEYS.items():
        assert rows[f"{survey} 1 and 9 more"] == (
            f"one for each age: numbers of fish, ages 1–10+, at {timing} of the year, {years}"
        )


@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ((0.9, 0.5, 0.1), "above its target"),
        ((1.1, 0.9, 0.1), "below its target"),
        ((2, 1.1, 0.9), "below its limit"),
        ((3, 2, 1.1), "below the ban level"),
    ],
)
def test_the_verdict_follows_the_rules_levels(run, levels, words):
    target, limit, ban = np.array(levels) * run.assessment.ssb[-1]
    changed = with_rule(run, ssb_target=target, ssb_limit=limit, ssb_ban=ban)
    assert f"spawning biomass was {words} and" in verdict(changed)
    assert key_numbers(changed).table.iloc[1, 1] == f"{1 / levels[0]:.3g}"


def test_the_verdict_follows_the_rules_f(run):
    assert "fishing was above Fmsy" in verdict(with_rule(run, f_msy_multiplier=0.2))
    assert "fishing was below Fmsy" in verdict(with_rule(run, f_msy_multiplier=5))


def test_the_json_has_f_bar_and_each_index_meaning(run):
    data = _data(run)
    expected = run.assessment.fishing_mortality[2:6].mean(axis=0)
    assert data["history"]["f_bar"].to_numpy() == pytest.approx(expected)
    assert (
        f"{run.assessment.years[-1]}: {expected[-1]:.3g}"
        in dict(basis(run).rows)["Mean F, ages 3–6"]
    )
    row = data["tuning"]["indices"].loc["Autumn 4"]
    assert (row["kind"], row["first_age"], row["timing"]) == ("numbers", 4, 0.75)
    assert '"inferred": []' in json_text(data)


def test_carry_over_and_late_spawning_are_said(settings):
    late = {"f_before_spawning": 0.2, "m_before_spawning": 0.3}
    run = runs.run(
        settings.replace(
            method="untuned", carry_over={"unused_share": 0.25, "max_share": 0.25}, **late
        )
    )
    values = dict(key_numbers(run).table.iloc[:2, :2].to_numpy())
    assert list(values.values()) == [format_estimate(share * run.future.abc) for share in (1, 0.75)]
    assert "after 0.2 of F and 0.3 of M; the rule sees what β·Fmsy" in brief(run)


def test_findings_are_computed_from_the_results(run):
    stock, peels = run.assessment, run.retrospective.to_frame()["ssb"]
    assert f"highest in {stock.years[np.argmax(stock.ssb)]}" in found.of_history(run)
    assert f"by {peels.mean():+z.0%} on average" in found.of_retrospective(run.retrospective)
    best = float(re.search(r"50% is ([\d.]+)\.$", found.of_betas(run))[1])
    above = run.tables.above_target[run.future.abc_year + 9]
    assert above[best] >= 0.5 and (above[above.index > best] < 0.5).all()


@pytest.mark.parametrize(("unit", "said"), [(None, "numbers × weight"), ("$t$", "$t$")])
def test_an_axis_claims_only_the_unit_that_was_given(run, unit, said):
    named = run.settings.replace(biomass_unit=unit) if unit else run.settings
    run = replace(run, advice=replace(run.advice, settings=named))
    figures = front_figures(run) | {n: f for part in sections(run) for n, f in part.figures.items()}
    for name in ("summary_history.png", "stock_recruit.png", "rule_catch.png"):
        figure = _with_units(figures[name], run)()
        labels = [figure.axes[0].xaxis.label, figure.axes[0].yaxis.label]
        assert any(f"({said})" in x.get_text() and not x.get_parse_math() for x in labels)
        plt.close(figure)


def test_users_text_stays_text_on_the_first_screen(run):
    named = run.settings.replace(name="<b>cod", biomass_unit="<i>t")
    front = _front(replace(run, advice=replace(run.advice, settings=named)))
    text = page(front, {}, dict.fromkeys(front.figures, bytes(24))).decode()
    assert "&lt;b&gt;cod" in text and "<b>" not in text and "<i>" not in text
