"""Samples as people hold them in pandas. The files are invented."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shigen import InputError
from shigen.samples import catch_curve, chapman_robson, fit_maturity


def read(name):
    return pd.read_csv(Path(__file__).parent / "samples" / f"{name}.csv")


def kinds(fit):
    return [note.kind for note in fit.notes]


@pytest.mark.parametrize("name", ["Age", "age", "AGE_YRS", "年齢", "rings"])
def test_counted_ages_are_counts_whatever_the_column_is_called(name):
    ages = read("ages")["Age"].rename(name)
    assert chapman_robson(ages.value_counts()).z == pytest.approx(0.148, abs=5e-4)
    for method in (chapman_robson, catch_curve):
        assert method(ages.value_counts()).z == method(ages).z == method(list(ages)).z


def test_the_sizes_of_groups_by_age_are_counts():
    fish = read("ages")
    assert chapman_robson(fish.groupby("Age").size()).z == chapman_robson(fish["Age"]).z


def test_a_series_that_may_be_counts_says_how_it_was_read():
    fit = chapman_robson(pd.Series(read("ages")["Age"].value_counts().to_dict()).sort_index())
    assert "ages_or_counts" in kinds(fit)
    assert "ages_or_counts" not in kinds(chapman_robson(read("ages")["Age"]))


def test_a_missing_count_is_not_a_count_of_zero():
    d = read("counts")
    with pytest.raises(InputError, match="age 2 is missing"):
        chapman_robson(d.age, d.number, ages=range(2, 10))
    assert chapman_robson(d.age, d.number, ages=range(3, 10)).z == pytest.approx(0.645, abs=5e-4)
    assert catch_curve(d.age, d.number, ages=range(2, 10)).ages.tolist() == list(range(3, 10))


def test_an_age_with_one_of_its_counts_missing_has_no_total():
    fit = catch_curve([1, 2, 2, 3, 4], [80, 20, np.nan, 20, 10])
    assert fit.z == pytest.approx(np.log(2))


def test_a_length_at_maturity_outside_the_data_is_warned_of():
    d = read("flat-maturity")
    assert kinds(fit_maturity(d.mature, length=d.length))[0] == "outside_the_data"


def test_the_advice_for_stages_leaves_unstaged_fish_out():
    d = read("stages")
    with pytest.raises(InputError, match=r"\(stage >= 3\)\.where\(stage\.notna\(\)\)"):
        fit_maturity(d.stage, length=d.length)
    fit = fit_maturity((d.stage >= 3).where(d.stage.notna()), length=d.length)
    assert fit.at_50 == pytest.approx(33.9, abs=0.05)
    assert kinds(fit) == ["incomplete_rows"]


@pytest.mark.parametrize("form", [pd.Series, list, np.array, pd.Categorical])
def test_maturity_may_be_given_in_words(form):
    d = read("words")
    assert fit_maturity(form(d.maturity), length=d.length).at_50 == pytest.approx(30.54, abs=0.005)


def test_other_words_get_a_way_to_recode_them():
    with pytest.raises(InputError, match=r"column\.map\(\{'Ripe': 1"):
        fit_maturity(["Immature", "Ripe"], length=[1, 2])
