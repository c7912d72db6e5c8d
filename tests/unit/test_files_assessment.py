"""Tables at age, in a folder or a workbook, give the cohort analysis of their numbers."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from shigen import InputError
from shigen.assessment import vpa
from shigen.files import read_assessment

AGES, YEARS = [1, 2, 3, 4], [2016, 2017, 2018, 2019, 2020]
# Some values look like years, and others like ages.
VALUES = {
    "catch": [
        [2017, 2018, 1900.5, 2100, 1950],
        [1200, 1310, 1190, 1220, 1275],
        [480, 475, 585, 470, 510],
        [210, 190, 220, 260, 205],
    ],
    "weight": [[1900] * 5, [2000, 2010, 2020, 2030, 2040], [3100] * 5, [4200] * 5],
    "maturity": [[0] * 5, [0.5] * 5, [1] * 5, [1] * 5],
}
TABLES = {kind: pd.DataFrame(values, AGES, YEARS) for kind, values in VALUES.items()}


def expected(**changes):
    return vpa(**{"ages": AGES, "years": YEARS, "natural_mortality": 0.3} | VALUES | changes)


def assert_same(stock, other):
    for name in ("ages", "years", "numbers", "ssb", "total_catch", "plus_group", "catch_equation"):
        assert_array_equal(getattr(stock, name), getattr(other, name), name)


@pytest.fixture
def read(tmp_path):
    """Read a folder of the tables, in which frames or text replace some and None removes them."""

    def read(files=None, **options):
        for name, content in (TABLES | (files or {})).items():
            path = tmp_path / (name if "." in name else f"{name}.csv")
            path.unlink(missing_ok=True)
            if content is not None:
                text = content if isinstance(content, str) else content.to_csv()
                path.write_text(text, encoding="utf-8")
        return read_assessment(tmp_path, **{"natural_mortality": 0.3} | options)

    return read


def save_book(path, sheets):
    with pd.ExcelWriter(path) as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name, startrow=2, startcol=1)
    return path


FORMS = {
    "clean": lambda t: t,
    "years down": lambda t: t.T.rename_axis("year"),
    "descending": lambda t: t.iloc[::-1, ::-1],
    "R's names": lambda t: t.add_prefix("X").to_csv(quoting=2),
    "R's row numbers": lambda t: t.rename_axis("age").reset_index().set_axis([1, 2, 3, 4]),
    "Japanese": lambda t: t.set_axis(["1歳", "２歳", "3歳", "4歳以上"]).add_suffix("年"),
    "eras": lambda t: t.set_axis(["H28", "H29", "H30", "R1", "R2"], axis=1),
    "plus": lambda t: t.set_axis(["1", "2.0", "age 3", "4+"]).T,
    "titles": lambda t: f"Table 2, by age\n\n{t.to_csv()}\nSource: market samples\n",
    "totals": lambda t: pd.concat([t, t.sum().to_frame("計").T]).assign(mean=t.mean(axis=1)),
    "semicolons": lambda t: t.astype(float).to_csv(sep=";", decimal=","),
    "ages last": lambda t: t.assign(age=t.index).to_csv(index=False),
    "years last": lambda t: t.T.assign(year=YEARS).to_csv(index=False),
    "long": lambda t: t.stack().rename_axis(["age", "year"]),
    "long, shuffled": lambda t: t.T.stack().rename_axis(["Year", "Age"]).sample(20, random_state=1),
    "write.table": lambda t: t.rename(str).rename(columns=str).to_csv(sep=" ", quoting=2)[3:],
    "write.table, unquoted": lambda t: t.add_prefix("X").to_csv(sep="\t")[1:],
    "write.table, years down": lambda t: t.T.to_csv(sep=" ")[1:],
    "exponents": lambda t: t.rename("{:e}".format).rename(columns="{:e}".format),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(read, form):
    assert_same(read({kind: FORMS[form](table) for kind, table in TABLES.items()}), expected())


@pytest.mark.parametrize(
    "names",
    ["caa_pma waa_pma maa_pma", "年齢別漁獲尾数 年齢別体重 成熟率", "CatchAtAge Weights Mat"],
)
def test_names_of_files_and_sheets(read, tmp_path_factory, names):
    named = dict(zip(names.split(), TABLES.values(), strict=True))
    assert_same(read(dict.fromkeys(TABLES) | named), expected())
    book = save_book(tmp_path_factory.mktemp("book") / "stock.xlsx", named)
    assert_same(read_assessment(book, natural_mortality=0.3), expected())


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("age,kg\n1,2\n2,3\n3,4\n4,5", [2, 3, 4, 5]),
        ("kg,age\n2,1\n3,2\n4,3\n5,4", [2, 3, 4, 5]),
        ("age,1,2,3,4+\nkg,2,3,4,5", [2, 3, 4, 5]),
        ("年齢,g\n1歳,1900\n2歳,2000\n3歳,2100\n4歳,2200", [1900, 2000, 2100, 2200]),
        ("年齢,1歳,2歳,3歳,4歳\ng,1900,2000,2100,2200", [1900, 2000, 2100, 2200]),
    ],
)
def test_one_value_for_each_age(read, text, weight):
    stock = read({"weight": text})
    assert_same(stock, expected(weight=weight))
    assert "weight.csv: The same values were used for every year." in stock.notes


def test_maturity_with_percent_signs(read):
    assert_same(read({"maturity": "age,mature\n1,0%\n2,50%\n3,100%\n4,100%"}), expected())


def test_tables_of_m_and_catch_weight(read):
    m, heavier = [0.5, 0.4, 0.3, 0.3], TABLES["weight"] * 1.25
    files = {"M": pd.Series(m, AGES, name="M"), "waa.catch.csv": heavier}
    stock = read(files, natural_mortality=None)
    assert_same(stock, expected(natural_mortality=m, catch_weight=heavier))


@pytest.mark.parametrize(
    "options",
    [
        {"plus_group": False},
        {"catch_equation": "baranov"},
        {"terminal_years": [2018, 2019]},
        {"terminal_f": 0.4},
        {"natural_mortality": [0.5, 0.4, 0.3, 0.3]},
    ],
)
def test_options_reach_the_analysis(read, options):
    assert_same(read(**options), expected(**options))


def test_the_notes_say_what_was_assumed_and_passed_over(read):
    notes = read({"index": "x", "M.dat": "x", "~$catch.xlsx": "x", "._catch.csv": "x"}).notes
    assert notes[0] == "Read catch = 'catch.csv', weight = 'weight.csv', maturity = 'maturity.csv'."
    assert notes[1] == "Not used: 'M.dat', 'index.csv'."
    assert "Age 4 is assumed to be a plus group" in notes[2]
    assert notes[3:] == ("Pope's catch equation is assumed.",)
    assert "assumed" not in " ".join(read(plus_group=True, catch_equation="pope").notes)


def test_a_sheet_is_chosen_in_the_workbooks_of_a_folder(read, tmp_path):
    save_book(tmp_path / "catch.xlsx", {"old": TABLES["catch"] * 2, "new": TABLES["catch"]})
    assert_same(read({"catch": None}, sheet="new"), expected())


def test_a_hidden_sheet_still_counts(tmp_path):
    heavier = TABLES["weight"] * 1.25
    path = save_book(tmp_path / "stock.xlsx", TABLES | {"catch weight": heavier})
    book = openpyxl.load_workbook(path)
    book["catch weight"].sheet_state = "hidden"
    book.save(path)
    assert_same(read_assessment(path, natural_mortality=0.3), expected(catch_weight=heavier))


def with_cell(kind, age, years, value):
    table = TABLES[kind].astype(object)
    table.loc[age, years] = value
    return {kind: table}


CATCH, WEIGHT = TABLES["catch"], TABLES["weight"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (
            with_cell("catch", 2, 2018, "many"),
            "catch.csv, row 3, column D: catch at age 2 is 'many'",
        ),
        (with_cell("weight", 3, 2016, -1), "weight.csv, row 4, column B: weight at age 3 is negat"),
        (with_cell("catch", 2, 2018, np.nan), "row 3, column D: catch at age 2 is missing"),
        (with_cell("catch", 4, [2016, 2017], "NA"), "plus group that changes over the years"),
        (
            with_cell("maturity", 2, 2016, 50),
            "row 3, column B: maturity is 50, but must be a share",
        ),
        ({"weight": WEIGHT.iloc[:3]}, "weight has ages 1–3, but the catch (catch.csv) has 1–4"),
        ({"weight": WEIGHT.set_axis([0, 1, 2, 3])}, "weight has ages 0–3"),
        ({"weight": WEIGHT.set_axis(range(2017, 2022), axis=1)}, "has 2017–2021, and lacks 2016"),
        ({"catch": CATCH.drop(columns=2018)}, "and lacks 2018. The years 2019–2020"),
        ({"catch": CATCH.drop(index=2)}, "the table skips 2"),
        ({"catch": CATCH.rename(columns={2018: 2017})}, "column D: duplicate year: 2017"),
        ({"catch": CATCH.rename({3: 2})}, "row 4, column A: duplicate age: 2 is also in row 3"),
        ({"catch": CATCH.rename({3: "3+"})}, "only the oldest age can be a plus group"),
        ({"catch": CATCH.rename({4: "4-6"})}, "row 5, column A: '4-6' is not an age"),
        ({"catch": CATCH.to_csv().replace("1200", "1,200")}, "row 3: this row has more cells"),
        ({"catch": CATCH[2016].rename("fish")}, "catch must be given for each year"),
        ({"catch": "fish\nmany"}, "no table of ages and years"),
        ({"maturity": None}, "found no table of maturity among ['catch.csv', 'weight.csv']"),
        ({"caa": CATCH}, "both 'caa.csv' and 'catch.csv' could be the table of catch"),
        ({"release_dat": CATCH}, "'release_dat.csv' holds hatchery releases"),
        ({"放流尾数": CATCH}, "hatchery releases"),
        ({"catch_weight": WEIGHT / 1000}, "about 0.001 times the stock's weights"),
        ({"catch_weight": WEIGHT * CATCH}, "the mean weight of one caught fish"),
        ({"M": WEIGHT * 0 + 0.2}, "this table gives M, and so does natural_mortality"),
    ],
)
def test_faults(read, tmp_path, files, cause):
    with pytest.raises(InputError) as error:
        read(files)
    assert str(error.value).startswith(str(tmp_path)) and cause in str(error.value)


def test_options_that_do_not_fit(read, tmp_path):
    with pytest.raises(InputError, match=r"no table of M.*--natural-mortality"):
        read(natural_mortality=None)
    with pytest.raises(InputError, match="marked as a plus group"):
        read({"catch": CATCH.rename({4: "4+"})}, plus_group=False)
    with pytest.raises(InputError, match="no sheets to choose from"):
        read(sheet="A")
    with pytest.raises(InputError, match="give their folder"):
        read_assessment(tmp_path / "catch.csv")


@pytest.mark.parametrize(
    "name", ["weight in the catch", "catch_mean_weight", "weca", "年齢別体重（漁獲物）"]
)
def test_catch_weights_are_never_taken_for_the_stock_s(read, name):
    caught = 1.2 * TABLES["weight"]
    assert_same(read({name: caught}), expected(catch_weight=caught))
    with pytest.raises(InputError, match="no table of weight"):
        read({"weight": None})


@pytest.mark.parametrize("name", ["catch_tonnes", "catch biomass at age", "caa in weight"])
def test_a_catch_in_weight_is_never_taken_for_numbers(read, name):
    assert_same(read({name: TABLES["catch"] * TABLES["weight"]}), expected())
    with pytest.raises(InputError, match="needs numbers of fish"):
        read({"catch": None})


def test_a_letter_m_does_not_make_the_catch_a_table_of_m(read):
    assert_same(read({"catch": None, "caa_m": TABLES["catch"]}), expected())


def test_a_wrapped_table_is_named_as_such(read):
    blocks = TABLES["catch"].iloc[:, :3].to_csv() + TABLES["catch"].iloc[:, 3:].to_csv()
    with pytest.raises(InputError, match=r"row 6.*wrapped into several blocks"):
        read({"catch": blocks})
