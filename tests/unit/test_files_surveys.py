"""Each index is fitted to what it counts, and what was guessed or overridden is said."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shigen import InputError, runs
from shigen._notes import Caution, kind_of
from shigen.files import IndexTable, read_catch_at_age, read_indices
from shigen.files._index_labels import read_label
from shigen.runs._assess import tuned
from shigen.tuning import tune

FAULTS = Path(__file__).parent / "faults/surveyed"
TRUE_SSB = 1091.5  # of the invented stock behind most of these folders; its surveys have 1% noise
DATA = read_catch_at_age(FAULTS / "control/t", natural_mortality=0.2)
POOLED = read_catch_at_age(FAULTS / "control/t", natural_mortality=0.2, plus_age=4)
SURVEY = pd.read_csv(FAULTS / "plus-label/survey.csv", index_col=0).set_axis(range(1, 7), axis=1)


def fit(run_file, **changes):
    path = FAULTS / (run_file if "." in str(run_file) else f"{run_file}/stock.toml")
    return tuned(runs.read(path).replace(**changes), lambda *_: None)[0]


def kinds(result, of=str):
    return {kind_of(note) for note in result.notes if isinstance(note, of)}


def facts(table):
    return [(index.kind, index.ages) for index in table.indices()]


def at_ages(*ages):
    return [("numbers", (age, age)) for age in ages]


@pytest.fixture
def read(tmp_path):
    def read(content):
        text = content if isinstance(content, str) else content.to_csv()
        (tmp_path / "trawl.csv").write_text(text, encoding="utf-8")
        return read_indices(tmp_path / "trawl.csv")

    return read


@pytest.mark.parametrize(
    ("run_file", "ssb", "count", "note"),
    [
        ("control", TRUE_SSB, 5, None),
        ("bare-age-columns", TRUE_SSB, 5, "numbers_taken_for_ages"),
        ("bare-age-columns/first.toml", TRUE_SSB, 5, "numbers_taken_for_ages"),
        ("kind-overrides-file", TRUE_SSB, 6, "file_kept"),
        ("kind-overrides-file/fleet.toml", TRUE_SSB, 6, None),
        ("age-range-label", 73_789, 1, None),
        ("age-range-label/right.toml", 73_789, 1, None),
        ("error-column", 166_659, 1, "not_an_index"),
        ("spawning-time", 746.0, 5, None),
        ("youngest-never-caught", TRUE_SSB, 4, "young_ages_left_out"),
        ("zero-in-plus-group", TRUE_SSB, 5, "zero_catch_replaced"),
        ("blank-weight-no-catch", TRUE_SSB, 5, "idle_blanks"),
        ("surplus-age", TRUE_SSB, 5, "surplus_ages"),
        ("plus-label", TRUE_SSB, 6, None),
        ("flr-indices", TRUE_SSB, 6, None),
        ("exact-name", TRUE_SSB, 5, "not_used"),
    ],
)
def test_the_right_ssb(run_file, ssb, count, note):
    result = fit(run_file)
    assert result.assessment.ssb[-1] == pytest.approx(ssb, rel=0.003 if ssb < 2000 else 1e-5)
    assert len(result.indices) == count
    assert note is None or note in kinds(result)
    assert kinds(result, Caution) <= {note}


def test_the_abc_of_an_index_of_age_1_and_older():
    quick = {"diagnostics": False, "replicates": 200, "horizon": 30, "peels": 1}
    settings = runs.read(FAULTS / "age-range-label/stock.toml").replace(**quick)
    assert runs.run(settings).future.abc == pytest.approx(52_736, abs=1)


def test_an_index_of_one_age_is_not_fitted_to_a_plus_group():
    with pytest.raises(InputError, match=r'No index is left.*\'trawl age 4\'.* ages = "4\+"'):
        fit("index-at-pooled-age")
    index = [{"file": FAULTS / "index-at-pooled-age/plus.csv", "ages": "4+"}]
    assert fit("index-at-pooled-age", index=index).assessment.ssb[-1] == pytest.approx(1388, abs=1)


def test_the_years_that_a_refusal_names_run():
    with pytest.raises(InputError, match=r"missing in 2007.* --data-years 2008-2015 "):
        fit("missing-year")
    ssb = fit("missing-year", data_years="2008-2015").assessment.ssb[-1]
    assert ssb == pytest.approx(TRUE_SSB, rel=0.01)


def long(table, name="cname"):
    rows = table.rename_axis(index="year", columns="age").stack().rename("data").reset_index()
    slots = [rows.assign(slot="index"), rows.assign(slot="index.var", data=0.1)]
    return pd.concat(slots).assign(season="all", iter=1, **{name: "Trawl"}).to_csv(index=False)


def fleet(table, name="Trawl"):
    head = f"{name}\n{table.index[0]} {table.index[-1]}\n1 1 0 0\n"
    ages = f"{table.columns[0]} {table.columns[-1]}\n"
    return head + ages + table.set_axis([1] * len(table)).to_csv(sep=" ", header=False, na_rep="-1")


SHAPES = {
    "bare": lambda table: table.to_csv(),
    "bare, as R writes it": lambda table: table.add_prefix("X").to_csv(),
    "bare, with a total": lambda table: table.assign(Total=table.sum(axis=1)).to_csv(),
    "years across": lambda table: table.T.to_csv(),
    "headed age": lambda table: table.T.to_csv(index_label="年齢"),
    "labelled": lambda table: table.add_prefix("トロール").add_suffix("歳魚").to_csv(),
    "long": long,
    "Lowestoft": lambda table: "Surveys\n101\n" + fleet(table),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_survey_at_age_is_one_block(read, shape):
    table = read(SHAPES[shape](SURVEY))
    assert facts(table.select(DATA, ages=(2, 4))) == at_ages(2, 3, 4)
    chosen = table.select(DATA, ages=(1, 6))
    assert tune(DATA, chosen.indices()).assessment.ssb[-1] == pytest.approx(TRUE_SSB, rel=0.003)

    summed = table.select(POOLED, ages=(2, 4))
    assert facts(summed) == at_ages(2, 3, 4) and "survey_ages_pooled" in kinds(summed)
    assert_allclose(summed.values.iloc[:, -1], SURVEY.loc[:, 4:].sum(axis=1))
    assert facts(table.select(DATA, ages="3-5+")) == [*at_ages(3, 4), ("numbers", (5, 6))]

    short = read(SHAPES[shape](SURVEY.loc[:, :5])).select(POOLED, ages=(1, 5))
    assert facts(short) == at_ages(1, 2, 3) and "index_left_out" in kinds(short)


def test_a_zero_counts_in_a_sum_and_a_blank_does_not(read):
    survey = SURVEY.copy()
    survey[5], survey.loc[2003, 6] = 0, np.nan
    chosen = read(survey).select(POOLED, ages=(3, 4))
    assert_allclose(chosen.values.iloc[:, -1], survey[4] + survey[6])
    assert "zero_index" not in kinds(chosen)
    chosen = read(survey).select(DATA, kind="numbers")
    assert facts(chosen) == at_ages(1, 2, 3, 4, 6) and "index_left_out" in kinds(chosen)


def test_numbered_indices_keep_their_meaning(read):
    table = read(SURVEY.loc[:, :3].T)
    with pytest.raises(InputError, match=r"Give its kind.*by_age = true"):
        table.indices()
    assert facts(table.select(by_age=True)) == at_ages(1, 2, 3)
    assert facts(table.select(kind="ssb")) == [("ssb", None)] * 3
    assert facts(table.select(None, [1, 2], kind="numbers", ages=0)) == at_ages(0, 0)
    totals = table.select(kind="numbers")
    assert facts(totals) == [("numbers", None)] * 3 and "numbers_not_ages" in kinds(totals, Caution)
    assert not table.select(kind="numbers", by_age=False).notes
    for each in (table, read(SURVEY)):
        assert each.index(2, "biomass", ages=(1, 4)).ages == (1, 4)
        assert each.index(3, "ssb").ages is None
    named = read(SURVEY.add_prefix("IBTS_"))
    assert "numbers_not_ages" in kinds(named.select(kind="numbers"), Caution)
    assert facts(named.select(POOLED, by_age=True)) == at_ages(1, 2, 3, 4)


@pytest.mark.parametrize(
    ("label", "ages", "kind"),
    [
        ("IBTS Q1 age 2", (2, 2), None),
        ("IBTS3_Age_2", (2, 2), None),
        ("0-group index", (0, 0), None),
        ("trawl.age.6.", (6, None), None),
        ("age 1 and older", (1, None), None),
        ("Age 2+ biomass", (2, None), "biomass"),
        ("ages 2 to 4 (numbers)", (2, 4), "numbers"),
        ("age 1 biomass (kg)", (1, 1), "biomass"),
        ("１〜３歳", (1, 3), None),
        ("1歳〜3歳の資源量（トン）", (1, 3), "biomass"),
        ("1歳以上現存量", (1, None), None),
        ("0歳魚現存量（百万尾）", (0, 0), "numbers"),
        ("1歳魚資源量指標値", (1, 1), None),
        ("SSB index", None, "ssb"),
        ("Area G age 2", (2, 2), None),
        ("age 2 (1000 t)", (2, 2), "biomass"),
        ("Average 3", None, None),
        ("CPUE (kg/h)", None, None),
    ],
)
def test_labels_that_are_understood(label, ages, kind):
    found = read_label(label)
    assert (found.ages, found.kind, found.is_unclear, found.is_other) == (ages, kind, False, False)


@pytest.mark.parametrize(
    "label",
    [
        "age 1 and 2",
        "ages 1, 3",
        "1・2歳",
        "2歳以下",
        "under age 3",
        "age >= 2",
        "age 1.5",
        "3+ fish",
        "age 1 / age 2",
        "age 4-2",
        "2-ringers",
    ],
)
def test_a_label_that_is_not_understood_needs_its_ages(label):
    table = IndexTable(SURVEY[[1]].set_axis([label], axis=1))
    with pytest.raises(InputError, match="not understood"):
        table.select(kind="numbers")
    assert facts(table.select(None, label, kind="numbers", ages=(1, 2))) == [("numbers", (1, 2))]


@pytest.mark.parametrize(
    "label", ["age 1 CV", "log age 1 index", "age1_se", "1歳魚の標準誤差", "Effort", "Catch (t)"]
)
def test_what_is_no_index_is_left_out(label):
    table = IndexTable(SURVEY[[1, 2]].set_axis(["age 1", label], axis=1))
    assert table.select().names == ("age 1",) and "not_an_index" in kinds(table.select())
    forced = table.select(None, label, kind="numbers", ages=1)
    assert facts(forced) == at_ages(1) and "not_an_index" in kinds(forced, Caution)


def test_what_a_file_says_is_overridden_only_with_a_warning(read):
    eggs = fleet(SURVEY[[1]].set_axis([-1], axis=1), "SSB of eggs")
    table = read(f"Surveys\n102\n{eggs}{fleet(SURVEY)}")
    assert facts(table.select(kind="ssb")) == [("ssb", None), *at_ages(1, 2, 3, 4, 5, 6)]
    for given in ({"kind": "biomass"}, {"timing": 0.5}):
        chosen = table.select(DATA, "trawl", **given)
        assert "file_overridden" in kinds(chosen, Caution)
        assert all(given.items() <= stated.items() for stated in chosen.stated.values())
    assert "file_overridden" in kinds(table.select(DATA, "Trawl age 1", ages=2), Caution)
    assert not table.select(DATA, "Trawl", kind="numbers", timing=0).notes


def test_what_was_inferred_is_recorded(read):
    def inferred(content, **given):
        return read(content).select(DATA, **given).indices()[0].inferred

    assert inferred(SURVEY) == ("kind", "ages", "timing")
    assert inferred(SURVEY, kind="numbers", timing=0) == ("ages",)
    assert inferred(SURVEY[[1]].add_prefix("cpue"), kind="biomass") == ("ages", "timing")
    assert inferred(SHAPES["Lowestoft"](SURVEY)) == ()


def test_a_plus_label_counts_all_older_fish_without_select(read):
    survey = SURVEY.loc[:, :3].assign(older=SURVEY.loc[:, 4:].sum(axis=1))
    indices = read(survey.rename(columns={"older": "4+"})).indices()
    assert tune(DATA, indices).indices[-1].ages == (4, 6)


def test_fra_s_row_of_what_each_index_follows(read):
    rows = SURVEY.loc[:, :4].to_csv(header=False)
    chosen = read(f"指標値,①,②,③,④\n対象,N1,N2-3,B2+,SSB\n{rows}").select(DATA)
    assert facts(chosen) == [*at_ages(1), ("numbers", (2, 3)), ("biomass", (2, 6)), ("ssb", None)]


def test_the_ages_of_mean_f_are_checked_before_the_fit():
    with pytest.raises(InputError, match=r"mean_f_ages.* at most 6"):
        fit("control", mean_f_ages="2-60")


def test_an_index_of_recruits_needs_its_age():
    table = IndexTable(SURVEY[[1]].set_axis(["Recruitment index"], axis=1))
    assert "young_index_of_all_ages" in kinds(table.select(kind="numbers"), Caution)
    assert not table.select(kind="numbers", ages=1).notes


def test_two_surveys_of_a_long_table_are_never_joined(read):
    early, late = long(SURVEY.loc[:2007, :2]), long(SURVEY.loc[2008:, :1]).replace("Trawl", "New")
    table = read(early + late.partition("\n")[2])
    assert table.names == ("Trawl age 1", "Trawl age 2", "New age 1")
    assert read(late.replace("index,", "Index,", 1)).values.size == 8
    assert read(late).names == ("New age 1",)


def test_two_files_may_use_the_same_labels(tmp_path):
    files = [FAULTS / "control/survey.csv", tmp_path / "autumn.csv"]
    shutil.copy(*files)
    result = fit("control", index=[{"file": file, "ages": [1, 2]} for file in files])
    assert [index.name for index in result.indices][1:3] == ["trawl age 2", "autumn trawl age 1"]


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("", "", "SPRING"),
        ("SPRING", "# Spring", "# Spring"),
        ("SPRING", "Fleet #2", "Fleet #2"),
        ("SPRING\n", "SPRING\n# revised\n", "SPRING"),
        ("\n0\n", "\nnot read\n", "SPRING"),
        ("Invented surveys\n", "\n", "SPRING"),
        ("11.6\n", "11.6\nEnd of file\n", "SPRING"),
        (" ", ", ", "SPRING"),
    ],
)
def test_a_tuning_file_as_people_keep_it(read, old, new, name):
    text = (FAULTS / "fleet-count/survey.dat").read_text()
    index = read(text.replace(old, new)).index(f"{name} age 1")
    assert (index.values.tolist(), index.timing) == ([31.5, 44.1, 27.9, 36.4], 0.25)


def test_fleets_are_told_apart_whatever_their_values_and_names(read):
    one = "2018 2020\n1 1 0 0\n1 1\n1900 2050\n2000 2100\n1950 1950\n"
    table = read(f"Surveys\n102\nA b c d\n{one}A b c d\n{one}#3\n{one}")
    assert table.names == ("A b c d age 1", "A b c d (2) age 1", "#3 age 1")
    assert_allclose(table.values.T, [[2050 / 1900, 1.05, 1]] * 3)
    assert "fleet_count" in kinds(table, Caution)


def test_a_survey_that_was_pooled_under_its_old_label_still_runs_and_says_so():
    index = [{"file": FAULTS / "index-at-pooled-age/plus.csv"}]
    tuned = fit("index-at-pooled-age", index=index)
    assert tuned.assessment.ssb[-1] == pytest.approx(1388, abs=1)
    assert "index_taken_as_plus_group" in [note.kind for note in tuned.assessment.notes]
    assert "ages" in tuned.indices[0].inferred
