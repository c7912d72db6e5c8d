"""Tables at age that do not line up: what plays no part is passed over, and each remedy works."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError
from shigen._notes import Caution, kind_of
from shigen.files import read_assessment, read_at_age, read_catch_at_age

FAULTS = Path(__file__).parent / "faults/surveyed"
CATCH, WEIGHT, MATURITY = (
    pd.read_csv(FAULTS / f"control/t/{name}.csv", index_col=0).rename(columns=int).astype(float)
    for name in ("catage", "wstock", "maturity")
)


def put(table, years, ages, value=np.nan):
    table = table.copy()
    table.loc[years, ages] = value
    return table


def kinds(result, of=str):
    return {kind_of(note) for note in result.notes if isinstance(note, of)}


@pytest.fixture
def read(tmp_path):
    def read(tables, /, **options):
        for name, table in ({"catage": CATCH, "wstock": WEIGHT, "mat": MATURITY} | tables).items():
            if table is not None:
                table.to_csv(tmp_path / f"{name}.csv")
        return read_catch_at_age(tmp_path, **{"natural_mortality": 0.2} | options)

    return read


@pytest.mark.parametrize(
    ("tables", "remedy"),
    [
        ({"catage": put(CATCH, 2007, slice(None))}, "--data-years 2008-2015"),
        ({"catage": CATCH.drop(2007)}, "--data-years 2008-2015"),
        ({"catage": put(CATCH, 2013, 3), "mat": MATURITY.loc[2003:]}, "--data-years 2003-2012"),
        ({"catage": put(CATCH, slice(2005), 1, -1)}, "--first-age 2"),
        ({"mat": MATURITY.loc[:, 2:]}, "--first-age 2"),
        ({"catage": put(CATCH, slice(2005), [5, 6])}, "--plus-age 4"),
        ({"wstock": WEIGHT.loc[:, :5]}, "--plus-age 5"),
    ],
)
def test_every_remedy_works(read, tables, remedy):
    with pytest.raises(InputError, match=remedy) as error:
        read(tables)
    for flag, first, last in re.findall(r"--([a-z-]+) (\d+)-?(\d*)", str(error.value)):
        value = range(int(first), int(last) + 1) if last else int(first)
        data = read(tables, **{flag.removeprefix("data-").replace("-", "_"): value})
        assert_allclose(data.catch[1], CATCH.loc[data.years, data.ages[1]])


def test_blanks_that_play_no_part(read):
    shares = WEIGHT * 0 + [0, 0.1, 0.2, 0.3, 0.3, 0.3]
    tables = {
        "catage": put(CATCH, [2005, 2014], 2, 0),
        "wcatch": put(put(WEIGHT * 1.1, 2005, 2), 2014, 2, 0),
        "wstock": put(WEIGHT, 2003, 1),
        "pf": put(shares, slice(None), 1),
    }
    data = read(tables)
    assert_allclose(data.catch_weight.T, WEIGHT * 1.1)
    assert_allclose(data.weight.T, WEIGHT)
    assert_allclose(data.f_before_spawning.T, shares)
    with pytest.raises(InputError, match="weight at age 3 is missing in 2003"):
        read(tables | {"wstock": put(WEIGHT, 2003, 3)})


def test_the_youngest_ages_can_be_left_out(read):
    m = [0.9, 0.5, 0.3, 0.2, 0.2, 0.2]
    for given in (m, m[1:], {2001: m}):
        data = read({}, first_age=2, natural_mortality=given)
        assert (data.ages[0], data.natural_mortality[:, 0].tolist()) == (2, m[1:])
    assert not kinds(data, Caution)
    assert "spawners_left_out" in kinds(read({}, first_age=3), Caution)
    with pytest.raises(InputError, match="first_age must be at most 5"):
        read({}, first_age=6)


def test_weights_beyond_the_plus_group(read):
    data = read({"wstock": put(WEIGHT, slice(None), 7, 2.0)})
    assert_allclose(data.weight.T, WEIGHT)
    assert "plus_group_weight" in kinds(data, Caution)
    assert not kinds(read({}, plus_age=5), Caution) | kinds(read({}, plus_group=False), Caution)


def test_a_table_that_ends_among_the_pooled_ages(read):
    data = read({"wstock": WEIGHT.loc[:, :5]}, plus_age=4)
    mass = CATCH[4] * WEIGHT[4] + (CATCH[5] + CATCH[6]) * WEIGHT[5]
    assert_allclose(data.weight[-1] * data.catch[-1], mass)


def test_shares_before_spawning_from_a_table_or_a_value(read):
    data = read(
        {"prop_f": (WEIGHT * 0 + 0.4).loc[2010:, :3]}, m_before_spawning=[0.1] * 3 + [0.2] * 3
    )
    assert (data.f_before_spawning == 0.4).all() and data.m_before_spawning[3, 0] == 0.2
    with pytest.raises(InputError, match="--table f_before_spawning= "):
        read({}, f_before_spawning=0.1)
    data = read({}, f_before_spawning=0.1, tables={"f_before_spawning": ""})
    assert (data.f_before_spawning == 0.1).all()
    with pytest.raises(InputError, match="must be a share from 0 to 1"):
        read({"pm": WEIGHT * 0 + 25})


def test_a_table_is_not_passed_over_in_silence(read):
    data = read({"survey_catch": CATCH / 9})
    assert_allclose(data.catch.T, CATCH)
    assert not kinds(data, Caution)
    assert "table_passed_over" in kinds(read({"natmor": WEIGHT}), Caution)
    data = read({"catage_2019": CATCH / 2}, natural_mortality=None)
    assert_allclose(data.catch.T, CATCH)
    assert "table_passed_over" in kinds(data, Caution)


def test_landings_and_discards_are_added(read):
    discards = CATCH * [0.8, 0.4, 0.1, 0, 0, 0]
    totals = CATCH.sum(axis=1).rename("Landings")
    tables = {"catage": None, "catch": totals, "latage": CATCH - discards, "datage": discards}
    tables |= {"wlandings": WEIGHT, "wdiscards": (WEIGHT / 2).where(discards > 0)}
    data = read(tables)
    assert_allclose(data.catch.T, CATCH)
    assert_allclose((data.catch * data.catch_weight).T, (CATCH - discards / 2) * WEIGHT)
    tables["datage"] = put(discards, slice(2005), slice(None))
    assert "discards_left_out" in kinds(read(tables), Caution)
    assert_allclose(read(tables, years=range(2006, 2016)).catch.T, CATCH.loc[2006:])


@pytest.mark.parametrize("index", ["abs.idx", "blank.idx", "titled.idx"])
def test_an_index_file_from_another_computer(index):
    assert_allclose(read_catch_at_age(FAULTS / "foreign-paths/t" / index).catch.T, CATCH)


def test_one_table_under_a_title(tmp_path):
    (tmp_path / "catch.csv").write_text("# Simulated stock\n" + CATCH.T.to_csv())
    assert_allclose(read_at_age(tmp_path / "catch.csv", "catch"), CATCH)


def test_an_index_file_without_its_files(tmp_path):
    with pytest.raises(InputError, match=r"Put 'canum\.txt', .* beside it"):
        read_assessment(shutil.copy(FAULTS / "foreign-paths/t/abs.idx", tmp_path))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("canum.txt", lambda text: text.replace("1 2\n", "Revised in May\n", 1)),
        ("canum.txt", lambda text: text.replace(" ", ",")),
        ("canum.txt", lambda text: re.sub(r"(?m)^(\S+ \S+ \S+ \S+) ", "\\1\n", text)),
        ("canum.txt", lambda text: text + "\nSource: the working group\n"),
        ("COD.CN", lambda text: text),
        ("cod2.low", lambda text: text),
    ],
    ids=["no codes", "commas", "wrapped", "remark", "suffix", "code"],
)
def test_a_lowestoft_file_as_people_keep_it(tmp_path, name, change):
    folder = Path(shutil.copytree(FAULTS / "foreign-paths/t", tmp_path / "t"))
    text = (folder / "canum.txt").read_text()
    (folder / "canum.txt").unlink()
    (folder / name).write_text(change(text))
    (folder / "pf.dat.old").write_text("Put aside\n1 7\n2001 2015\n1 6\n3\n0.5\n")
    assert not read_catch_at_age(folder).f_before_spawning.any()
    assert_array_equal(read_catch_at_age(folder).catch.T, CATCH)
