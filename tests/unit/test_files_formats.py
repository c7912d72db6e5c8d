"""Lowestoft files, long tables and stacked sheets; pooling, periods and named tables; indices."""

import random

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError
from shigen._notes import kind_of
from shigen.files import read_assessment, read_at_age, read_catch_at_age, read_indices
from shigen.files._sheet import MAX_CELLS, MAX_FILE_MB

AGES, YEARS = [1, 2, 3, 4], [2018, 2019, 2020]
CATCH = pd.DataFrame([[90, 80, 95], [60, 70, 50], [30, 20, 10], [10, 0, 30]], AGES, YEARS)
WEIGHT = pd.DataFrame([[1, 1, 1.5], [2, 2, 2], [4, 4, 4], [8, 7, 8]], AGES, YEARS)
MATURITY = pd.DataFrame([[0] * 3, [0.5] * 3, [0.8] * 3, [1] * 3], AGES, YEARS)
TABLES = {"catch": CATCH, "weight": WEIGHT, "maturity": MATURITY, "M": WEIGHT * 0 + 0.25}


def assert_read(data, m=0.25):
    assert (data.ages.tolist(), data.years.tolist()) == (AGES, YEARS)
    for name in ("catch", "weight", "maturity"):
        assert_array_equal(getattr(data, name), TABLES[name], name)
    assert_array_equal(data.natural_mortality, np.broadcast_to(m, (4, 3)))


def kinds(result):
    return [kind_of(note) for note in result.notes]


@pytest.fixture
def write(tmp_path):
    def write(contents):
        for name, content in contents.items():
            text = content if isinstance(content, str) else content.to_csv()
            (tmp_path / (name if "." in name else f"{name}.csv")).write_bytes(text.encode())
        return tmp_path

    return write


def lowestoft(code, body, form=1):
    if not isinstance(body, str):
        body = body.T.to_csv(sep="\t", header=False, index=False, lineterminator="\n")
        body = body.replace("\n", "\t99\t\r\n")
    return f"Cod, 2020 1 2\t\r\n1 {code}\r\n2018\t2020\t\r\n\r\n1  4 # ages\r\n{form}\r\n{body}\r\n"


SAM = {
    "cn.dat": lowestoft(2, CATCH),
    "sw.dat": lowestoft(4, WEIGHT),
    "mo.dat": lowestoft(6, "0 0.5 0.8 1", 2),
    "nm.dat": lowestoft(5, "0.250", 3),
    "pf.dat": lowestoft(7, "0", 3),
    "lf.dat": lowestoft(2, MATURITY),
}


def test_lowestoft_formats(write):
    assert_read(read_catch_at_age(write(SAM)))
    by_year = write({"nm.dat": lowestoft(5, "0.2\n0.3\n0.4", 5)})
    assert_read(read_catch_at_age(by_year), [0.2, 0.3, 0.4])
    assert_read(read_catch_at_age(by_year, natural_mortality=0.25))


def test_an_index_file_goes_by_the_type_codes(write):
    parts = {
        "catch.txt": lowestoft(1, "500\n510\n520", 5),
        "a.txt": lowestoft(2, CATCH),
        "b.txt": lowestoft(3, WEIGHT * 2),
        "c.txt": SAM["sw.dat"],
        "d.txt": SAM["nm.dat"],
        "e.txt": SAM["mo.dat"],
    }
    index = "Cod\n1\n" + "\n".join(name.upper() for name in [*parts, "lost.txt"])
    folder = write(parts | {"cod.ind": index})
    data = read_catch_at_age(folder / "cod.ind")
    assert_read(data)
    assert_read(read_catch_at_age(folder))
    assert_array_equal(data.catch_weight, WEIGHT * 2)
    assert "files_not_found" in kinds(data)
    assert "discards_left_out" in kinds(read_catch_at_age(write({"g.txt": lowestoft(22, CATCH)})))
    assert read_catch_at_age(write({"h.txt": lowestoft(25, CATCH * 2)})).catch[0, 0] == 180


@pytest.mark.parametrize(
    ("name", "f", "m"),
    [("pm.dat", 0, 0.25), ("PROPM.txt", 0, 0.25), ("x.dat", 0, 0.25), ("pf.dat", 0.25, 0)],
)
def test_the_shares_before_spawning(write, name, f, m):
    data = read_catch_at_age(write(SAM | {name: lowestoft(8, "0.25", 3)}))
    assert (data.f_before_spawning == f).all() and (data.m_before_spawning == m).all()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lowestoft(2, CATCH.iloc[:, :2]), "row 3: the header calls for 3 rows of values, but .* 2"),
        (lowestoft(2, "1 2 3 4\n1 2 3\n1 2 3 4"), "row 8: this row has 3 values"),
        (lowestoft(2, "1 2 3 4\n1 x 3 4\n1 2 3 4"), "row 8, column B: catch at age 2 is 'x'"),
        (lowestoft(2, CATCH, 4), "row 6: the Lowestoft format code"),
        (lowestoft(2, CATCH).replace("2018", "2028"), "row 3: .* a first and a last year"),
        (lowestoft(2, "1 " * MAX_CELLS), "more than 1,000,000 cells"),
        (lowestoft(2, "1" * MAX_FILE_MB * 10**6), "larger than the limit"),
    ],
    ids=["rows", "width", "text", "format", "years", "cells", "size"],
)
def test_faults_in_a_lowestoft_file(write, text, cause):
    with pytest.raises(InputError, match=rf"cn\.dat.*{cause}"):
        read_catch_at_age(write(SAM | {"cn.dat": text}))


def long(tables):
    stacked = {name: table.stack() for name, table in tables.items()}
    return pd.concat(stacked, names=["slot", "age", "year"]).rename("data").reset_index()


FLR = long(
    {"catch.n": CATCH, "catch.wt": WEIGHT * 2, "landings.n": CATCH / 2, "landings.wt": WEIGHT}
    | {"stock.wt": WEIGHT, "m": TABLES["M"], "mat": MATURITY, "m.spwn": CATCH * 0}
    | {"catch": CATCH.sum().to_frame("all").T, "harvest": CATCH / 100}
).assign(unit="unique", season="all", area="unique", iter=1)


def test_flr_s_long_table(write):
    path = write({"stock": FLR}) / "stock.csv"
    data = read_catch_at_age(path)
    assert_read(data)
    assert_array_equal(data.catch_weight, WEIGHT * 2)
    assert_array_equal(read_at_age(path, "fishing_mortality").T, CATCH / 100)
    assert read_catch_at_age(path, tables={"catch": "landings.n"}).catch[0, 0] == 45
    write({"stock": pd.concat([FLR, FLR.assign(iter=2)])})
    with pytest.raises(InputError, match=r"row 113: this row gives the same value as row 2\."):
        read_catch_at_age(path)


def test_a_tidy_table_and_its_places(write):
    tidy = long(TABLES).pivot(index=["year", "age"], columns="slot", values="data").reset_index()
    path = write({"tidy": tidy.to_csv(index=False)}) / "tidy.csv"
    assert_read(read_catch_at_age(path))
    assert_read(
        read_catch_at_age(
            path.parent,
            tables={k: f"tidy.csv#{k}" for k in ("catch", "weight", "maturity")},
            natural_mortality=0.25,
        )
    )
    write({"tidy": tidy.replace(70, -1).to_csv(index=False)})
    with pytest.raises(InputError, match="row 7, column D: catch at age 2 is negative"):
        read_catch_at_age(path)


def test_tables_stacked_on_a_sheet(tmp_path):
    def block(title, table, *below):
        table = table.set_axis(["1歳", "2歳", "3歳", "4歳以上"])
        rows = [[age, *values] for age, values in table.iterrows()]
        return [
            [title],
            ["年齢＼年", *table.columns],
            ["単位"],
            *rows,
            *([x, 1, 2, 3] for x in below),
            [],
        ]

    history = [
        ["表 2 コホート解析の詳細"],
        *block("年齢別漁獲尾数（百万尾）", CATCH, "計"),
        *block("年齢別漁獲量（千トン）", CATCH * WEIGHT, "計", "漁獲割合"),
        *block("年齢別漁獲係数（F）、%SPR", CATCH / 100, "%SPR", "F/Fmsy"),
        *block("年齢別平均体重（g）", WEIGHT),
    ]
    future = block("年齢別漁獲尾数", CATCH.set_axis([2021, 2022, 2023], axis=1))
    with pd.ExcelWriter(path := tmp_path / "stock.xlsx") as book:
        for name, rows in {"表2": history, "表3": future}.items():
            padded = [row + [None] * (4 - len(row)) for row in rows]
            pd.DataFrame(padded).to_excel(book, sheet_name=name, header=False, index=False)
    with pytest.raises(InputError, match=r"no table of maturity .* --maturity"):
        read_catch_at_age(path, natural_mortality=0.25)
    given = {"natural_mortality": 0.25, "maturity": [0, 0.5, 0.8, 1]}
    assert_read(read_catch_at_age(path, **given))
    assert_read(
        read_catch_at_age(
            tmp_path,
            tables={"catch": "stock.xlsx#漁獲尾数（百万尾）", "weight": "stock.xlsx#体重"},
            **given,
        )
    )
    assert read_at_age(path, "fishing_mortality").loc[2020].tolist() == [0.95, 0.5, 0.1, 0.3]
    assert_array_equal(read_at_age(path, "漁獲量").T, CATCH * WEIGHT)
    with pytest.raises(InputError, match="does not name exactly one"):
        read_at_age(path, "年齢別")


def test_naming_a_table_settles_a_doubt(write):
    folder = write(TABLES | {"caa": CATCH * 2})
    with pytest.raises(InputError, match="--table catch=NAME"):
        read_catch_at_age(folder)
    assert_read(read_catch_at_age(folder, tables={"catch": "catch.csv"}))
    options = {"catch": folder / "catch.csv", "natural_mortality": ""}
    assert_read(read_catch_at_age(folder, tables=options, natural_mortality=0.3), 0.3)
    with pytest.raises(InputError, match=r"Did you mean catch\.csv"):
        read_catch_at_age(folder, tables={"catch": "cach.csv"})
    with pytest.raises(InputError, match="tables must be one of"):
        read_catch_at_age(folder, tables={"caa": "catch.csv"})


def test_a_stock_s_initials_do_not_make_a_table_of_spawning_time(write):
    assert_read(read_catch_at_age(write(TABLES | {"cpue_pm": CATCH})))


def test_the_only_weights_serve_for_the_stock(write):
    tables = {"landings_weight" if name == "weight" else name: x for name, x in TABLES.items()}
    assert_read(read_catch_at_age(write(tables)))


@pytest.mark.parametrize("unweighed", [0, np.nan])
def test_pooling_weights_by_the_numbers_caught(write, unweighed):
    weight = WEIGHT.replace(7, unweighed)
    weight[2021] = [1, 2, 5, 9]
    pooled = MATURITY.iloc[:3].rename({3: "3+"})
    folder = write(TABLES | {"weight": weight, "maturity": pooled})
    with pytest.raises(InputError, match="--plus-age 3"):
        read_catch_at_age(folder)
    data = read_catch_at_age(folder, plus_age=3)
    assert data.catch[-1].tolist() == [40, 20, 40]
    assert_allclose(data.weight[-1], [5, 4, 7])
    assert_allclose(data.next_weight, [1, 2, 8])
    assert_array_equal(data.maturity, pooled)
    assert_allclose((data.catch * data.weight).sum(axis=0), (CATCH * WEIGHT).sum())
    assert read_assessment(folder, plus_age=3, terminal_f=0.5).ages.tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="plus_age must be at most 4"):
        read_catch_at_age(folder, plus_age=5)


def test_tables_that_cover_different_years(write):
    folder = write(TABLES | {"weight": WEIGHT[[2019, 2020]]})
    with pytest.raises(InputError, match=r"lacks 2018.*--data-years 2019-2020"):
        read_catch_at_age(folder)
    assert read_catch_at_age(folder, years=[2019, 2020]).years.tolist() == [2019, 2020]
    with pytest.raises(InputError, match="catch has 2018–2020, and lacks 2021"):
        read_catch_at_age(folder, years=[2019, 2020, 2021])


def test_values_for_periods(write):
    folder = write({"catch": CATCH, "weight": WEIGHT})
    periods = {2020: 0.3, 1990: [0.5, 0.4, 0.2, 0.2]}
    data = read_catch_at_age(folder, natural_mortality=periods, maturity={2018: 0.5, 2021: 1})
    assert data.natural_mortality[0].tolist() == [0.5, 0.5, 0.3]
    assert (data.maturity.max(), data.next_maturity.min()) == (0.5, 1)
    for keys in ({2019: 1}, {1: 0, 2: 1}):  # the second is by age
        with pytest.raises(InputError, match="first years of periods"):
            read_catch_at_age(folder, natural_mortality=0.3, maturity=keys)


INDICES = pd.DataFrame({"1": [np.nan, 2010, 2030.5], "2": [31, 52, 48.0]}, YEARS)


@pytest.mark.parametrize(
    "text",
    [
        INDICES.to_csv(),
        INDICES.T.to_csv(),
        INDICES.T.add_prefix("X").iloc[:, ::-1].to_csv(),
        INDICES.to_csv(header=False),
        "Table 3\n\n" + INDICES.to_csv(index_label="year", sep=";", decimal=",") + "Source: us",
        INDICES.rename_axis("year").reset_index().to_csv(),
        INDICES.rename_axis("year").melt(var_name="survey", ignore_index=False).to_csv(),
        INDICES.to_csv(sep=" ", na_rep="NA")[1:],
    ],
)
def test_tables_of_indices(write, text):
    table = read_indices(write({"index": text}) / "index.csv")
    pd.testing.assert_frame_equal(table.to_frame(), INDICES.rename_axis("year"))
    with pytest.raises(InputError, match="Give its kind"):
        table.select(by_age=False)
    index = table.index(1, "numbers", ages=0, b=None, name="Juveniles")
    assert (index.name, index.ages, index.values.to_dict()) == (
        "Juveniles",
        (0, 0),
        {2019: 2010, 2020: 2030.5},
    )


def test_a_spoilt_first_year_is_not_taken_for_a_header(write):
    with pytest.raises(InputError, match="column B: '2O17' is not a year"):
        read_indices(write({"index": ",2O17,2018,2019\n1,4,5,6\n2,7,8,9"}) / "index.csv")


def test_fra_s_table_of_indices(write):
    text = "指標値,①,②\n対象,N1,SSB\n2018,5.3*,31\n2019,16,0\n2020,-,48\nq,0.7,0.4\nb,1.6,1.00**\n"
    table = read_indices(write({"index": text}) / "index.csv")
    young, eggs = table.indices()
    assert (young.kind, young.ages, young.values.to_dict()) == ("numbers", (1, 1), {2019: 16})
    assert (eggs.kind, eggs.name, list(eggs.values.index)) == ("ssb", "2", [2018, 2020])
    assert {"footnoted_index", "zero_index"} <= set(kinds(table))
    unmarked = read_indices(write({"index": text.replace("5.3*", "5.3")}) / "index.csv")
    assert unmarked.index("①").values[2018] == 5.3
    with pytest.raises(InputError, match="index must be one of '1', '2'"):
        table.index(3)


TUNING = """Surveys
102
Spring trawl
2019 2021
1 1 0 0.25
1 2
2 10 6 99
1 NA -1 99
4 20 2 99

Eggs
2018 2019
1 1 0.5 0.75
-1 -1
1 2010
1 35
"""


def test_a_tuning_file(write):
    table = read_indices(write({"survey.dat": TUNING}) / "survey.dat")
    assert table.names == ("Spring trawl age 1", "Spring trawl age 2", "Eggs")
    older, eggs = table.index("Spring trawl age 2"), table.index("Eggs", "ssb")
    assert (older.kind, older.ages, older.timing) == ("numbers", (2, 2), 0.125)
    assert older.values.to_dict() == {2019: 3, 2021: 0.5}
    assert (eggs.ages, eggs.timing, eggs.values.to_dict()) == (None, 0.625, {2018: 2010, 2019: 35})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2021", "2020", "row 4: the header calls for 2 rows"),
        ("0.5 0.75", "6 9", "row 13: a fleet needs two codes"),
        ("4 20 2 99", "4 20", "row 9: this row has 2 values"),
    ],
)
def test_faults_in_a_tuning_file(write, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_indices(write({"survey.dat": TUNING.replace(old, new)}) / "survey.dat")


def test_a_damaged_file_is_read_or_refused_but_never_crashes(write):
    pick, outcomes = random.Random(3), set()
    pieces = [",", "\n", '"', " ", "#", "-", ".", "2019", "year", "age", "0", "*", ""]
    folder = write(SAM)
    tidy = long(TABLES).to_csv(index=False)
    readers = [
        (SAM["cn.dat"], lambda: read_catch_at_age(folder)),
        (tidy, lambda: read_catch_at_age(folder / "cn.dat")),
        (TUNING, lambda: read_indices(folder / "cn.dat")),
        (INDICES.T.to_csv(), lambda: read_indices(folder / "cn.dat")),
    ]
    for _ in range(200):
        text, read = pick.choice(readers)
        for _ in range(pick.randint(1, 3)):
            at = pick.randrange(len(text))
            text = text[:at] + pick.choice(pieces) + text[at + pick.randint(0, 3) :]
        write({"cn.dat": text})
        try:
            outcomes.add(type(read()).__name__)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"CatchAtAge", "IndexTable", "refused"}
