"""An ordinary file of yearly values gives what a clean one gives."""

import csv
import io
from datetime import date, datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import shigen
from shigen.files import read_catch_cpue, read_stock_recruit

YEARS, CATCH, CPUE = [2017, 2018, 2019, 2020], [3468, 987, 12500.5, 0], [9.25, 0.5, 12, 7.125]
HEADER = ["year", "catch", "cpue"]
BODY = [list(row) for row in zip(YEARS, CATCH, CPUE, strict=True)]
CLEAN = [HEADER, *BODY]
JAPANESE = ["年", "漁獲量（トン）", "資源量指標値(CPUE)"]
FULL_WIDTH = str.maketrans("0123456789.,", "０１２３４５６７８９．，")


def as_text(rows, delimiter=",", end="\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end, **options).writerows(rows)
    return text.getvalue()


def across(rows):
    return [list(line) for line in zip(*rows, strict=True)]


def with_numbers(write):
    return [HEADER, *([year, write(catch), write(cpue)] for year, catch, cpue in BODY)]


def european(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def save(path, content):
    """Bytes or text as they are; rows as CSV or, by the suffix, as a workbook; sheets by name."""
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in (content if isinstance(content, dict) else {"data": content}).items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    else:
        content = as_text(content) if isinstance(content, list) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.fixture
def read(tmp_path):
    def read(content, suffix=".csv", **options):
        return read_catch_cpue(save(tmp_path / f"stock{suffix}", content), **options)

    return read


def assert_clean(table):
    assert_array_equal([table.years, table.catch, table.cpue], [YEARS, CATCH, CPUE])


def test_a_clean_file_needs_no_note(read):
    table = read(CLEAN)
    assert_clean(table)
    assert table.notes == ()
    pd.testing.assert_frame_equal(table.to_frame(), pd.DataFrame(BODY, columns=HEADER))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("delimiter", [",", "\t", ";"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le", "utf-16-be"]
)
def test_encodings_delimiters_and_line_ends(read, encoding, delimiter, end):
    assert_clean(read(as_text([JAPANESE, *BODY], delimiter, end).encode(encoding)))


@pytest.mark.parametrize("title", ["Pêche côtière – données", "Größe", "£ per tonne", "Situação"])
def test_windows_1252(read, title):
    table = read(as_text([[title], ["Année", "Catch", "CPUE"], *BODY]).encode("cp1252"))
    assert_clean(table)
    assert "'Année'" in table.notes[0]


def test_the_contents_decide_and_not_the_suffix(read, tmp_path):
    assert_clean(read(as_text(CLEAN, "\t"), ".xls"))
    assert_clean(read(save(tmp_path / "book.xlsx", CLEAN).read_bytes(), ".csv"))


LAYOUTS = {
    "titles": [["Flounder, area 2"], ["Catch and CPUE", "2017-2020"], [], *CLEAN],
    "units row": [HEADER, [None, "t", "kg/haul"], *BODY],
    "notes below": [*CLEAN, [], ["Source: logbooks"], ["* 2020 is provisional"]],
    "totals": [*CLEAN, ["合計", 16955.5], ["Mean 2017-2020", 4238.9, 7.2]],
    "empty rows": [[], HEADER, [], *BODY[:2], [None] * 3, *BODY[2:], []],
    "empty columns": [[None, a, None, b, c, None] for a, b, c in CLEAN],
    "extra columns": [
        ["area", *HEADER, "effort", "catch limit", "CPUE (CV)", "remarks"],
        *(["A", *row, 2019, 5000, 0.2, "ok, checked"] for row in BODY),
    ],
    "row numbers": [[None, *HEADER], *([i, *row] for i, row in enumerate(BODY, 1))],
    "column order": [row[::-1] for row in CLEAN],
    "descending": [HEADER, *BODY[::-1]],
    "repeated header": [HEADER, *BODY[:2], HEADER, *BODY[2:]],
    "comment": [HEADER, ["#2017", 1, 1], *BODY],
    "years to come": [*CLEAN, [2021], [2022, "NA", "-"]],
    "no year header": [[None, "catch", "cpue"], *BODY],
    "two year columns": [["和暦", *JAPANESE], *([f"H{row[0] - 1988}", *row] for row in BODY)],
    "across": across(CLEAN),
    "across, titled": [["アカガレイ"], [], *across([JAPANESE, *BODY[::-1]]), ["注：暫定値"]],
    "across, no year header": across([[None, "catch", "cpue"], *BODY]),
    "across, with units and a total": across([HEADER, [None, "t", "kg"], *BODY, ["Total", 9, 9]]),
    "across, labels last": across([*BODY, HEADER]),
}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout, suffix):
    assert_clean(read(LAYOUTS[layout], suffix))


@pytest.mark.parametrize(
    "header",
    [
        "YEAR,CATCH,CPUE",
        " Year , Catch (t) , CPUE (kg/haul) ",
        "fishing_year,total_catch_t,std_cpue",
        "Season,Landings [tonnes],Abundance index",
        "Year,Catch (t/year),Index",
        "年度,漁獲量（トン）,資源量指標値(CPUE)",
        "漁期年,総漁獲量(千トン),標準化ＣＰＵＥ",
        '年　,"漁獲量\n(トン)",資源量指標値（kg/網）',
        "# year,catch,cpue",
    ],
)
def test_headers(read, header):
    assert_clean(read(f"{header}\n{as_text(BODY)}"))


@pytest.mark.parametrize(
    "labels",
    [
        "2017.0 2018.0 2019.0 2020.0",
        "2017年 2018年度 2019漁期 2020年漁期",
        "X2017 X2018 FY2019 2020*",
        "2017/18 2018/2019 2019-20 2020/21",
        "平成29 平成30年 令和元年度 令和2",
        "H29 h30 R1 R02",
        "H29/30 平成30/31年漁期 令和元～2年 R2-R3",
        "H29年/30年 H30/R1 H31/R2 R02/03",
        "Ｈ２９ ２０１８ H31 2020(R2)",
        "2017-04-01 2018/4/1 31/12/2019 2020年4月1日",
        "2.017e+03 2.018000000000000000e+03 2.019E+03 2.02e3",
    ],
)
def test_years(read, labels):
    rows = [HEADER, *zip(labels.split(), CATCH, CPUE, strict=True)]
    assert_clean(read(rows))
    assert_clean(read(across(rows)))


def test_dates_in_a_workbook(read):
    days = [date(2017, 1, 1), date(2018, 12, 31), datetime(2019, 4, 1, 9), datetime(2020, 7, 1)]
    assert_clean(read([HEADER, *zip(days, CATCH, CPUE, strict=True)], ".xlsx"))


def test_seasons_across_a_century_and_eras(read):
    rows = [HEADER, *([label, 1, 1] for label in ["昭和63", "平成元年", "1999/00", "2011/12"])]
    assert read(rows).years.tolist() == [1988, 1989, 1999, 2011]


@pytest.mark.parametrize(
    ("delimiter", "write"),
    [
        (",", "{:,}".format),
        ("\t", "{:,}".format),
        (",", lambda x: f"{x:,}".translate(FULL_WIDTH)),
        (",", " {} ".format),
        (",", "{:e}".format),
        (";", lambda x: str(x).replace(".", ",")),
        (",", lambda x: str(x).replace(".", ",")),
        (";", european),
        (";", lambda x: european(x).replace(".", "\u202f")),
        (";", lambda x: f"{x:,}".replace(",", "'")),
    ],
)
def test_numbers(read, delimiter, write):
    assert_clean(read(as_text(with_numbers(write), delimiter)))
    assert_clean(read(with_numbers(write), ".xlsx"))


@pytest.mark.parametrize(
    ("text", "options", "catch", "cpue"),
    [
        ('year,catch,cpue\n2017,"1,234",5', {}, [1234], [5]),
        ("year,catch,cpue\n2017,1.234,5", {}, [1.234], [5]),
        ("year;catch;cpue\n2017;1,234;5", {}, [1.234], [5]),
        ("年\t漁獲量\tCPUE\n2017\t1,234\t5", {}, [1234], [5]),
        ("year\tcatch\tcpue\n2017\t3468\t1.234", {}, [3468], [1.234]),
        ("year\tcatch\tcpue\n2017\t1,234\t5", {"decimal": ","}, [1.234], [5]),
        ("year;catch;cpue\n2017;1,234;5", {"decimal": "."}, [1234], [5]),
        ("year;catch;cpue\n2017;1,234;5\n2018;987;6", {}, [1234, 987], [5, 6]),
        ("year\tcatch\tcpue\n2017\t1,234\t5\n2018\t987\t6", {}, [1234, 987], [5, 6]),
        ("year\tcatch\tcpue\n2017\t70\t1,234\n2018\t80\t2", {}, [70, 80], [1.234, 2]),
    ],
)
def test_what_settles_a_doubtful_decimal_mark(read, text, options, catch, cpue):
    table = read(text, **options)
    assert (table.catch.tolist(), table.cpue.tolist()) == (catch, cpue)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("mark", [None, " ", "NA", "#N/A", "-", "－", "NaN", "n/a", "—", "欠測"])
def test_missing_values(read, mark, suffix):
    table = read([HEADER, [2017, mark, 1], [2018, 2, mark], [2020, 3, 4]], suffix)
    expected = [[2017, 2018, 2020], [np.nan, 2, 3], [1, np.nan, 4]]
    assert_array_equal([table.years, table.catch, table.cpue], expected)
    assert table.notes == (
        "The file has no catch for 2017, 2019.",
        "The file has no CPUE for 2018–2019.",
    )


def test_the_notes_say_what_was_inferred_and_left_out(read):
    text = '年度,漁獲量,CPUE,備考\nH29,"1,234",2.5,\nH30,980,3,\nR1,,,\n平均,1107,2.75,'
    assert read(text).notes == (
        "Read year = '年度', catch = '漁獲量'.",
        "Not used: '備考'.",
        "Left out, as they are not years: row 5 '平均'.",
        "Left out, as they have no values: 2019.",
        "Years were read in this way: 'H30' is 2018.",
        "Numbers were read in this way: '1,234' is 1234.",
    )
    shigen.set_language("ja")
    assert "'備考'" in read(text).notes[1] and "使用していない" in read(text).notes[1]


def test_columns_by_header_letter_or_row_number(read):
    rows = [["when", "landed", "catch", "rate"], *([y, c, 1, u] for y, c, u in BODY)]
    assert_clean(read(rows, columns={"year": "When", "catch": "landed", "cpue": "D"}))
    assert_clean(read(across(rows), columns={"year": "when", "catch": "2", "cpue": "rate"}))
    assert_clean(read(BODY, columns={"year": "A", "catch": "B", "cpue": "C"}))


def test_a_file_without_cpue(read):
    table = read([row[:2] for row in CLEAN], require_cpue=False)
    assert_array_equal([table.catch, table.cpue], [CATCH, [np.nan] * 4])


def test_the_sheet_is_found_or_named(read):
    table = read({"About": [["Read me"]], "Stock": CLEAN}, ".xlsx")
    assert_clean(table)
    assert table.notes == ("Read the sheet 'Stock'.",)
    assert_clean(read({"2023": CLEAN[:3], "Area 2": CLEAN}, ".xlsx", sheet="ａｒｅａ 2"))


@pytest.mark.parametrize(
    "header", ["year,SSB,R", "年,親魚量（トン）,加入量（百万尾）", "Year,Spawning biomass,Recruits"]
)
def test_stock_and_recruits(tmp_path, header):
    table = read_stock_recruit(save(tmp_path / "pairs.csv", f"{header}\n{as_text(BODY)}"))
    assert_array_equal([table.years, table.ssb, table.recruits], [YEARS, CATCH, CPUE])
    assert list(table.to_frame()) == ["year", "ssb", "recruits"]


@given(
    values=st.lists(st.tuples(*[st.integers(0, 10**9)] * 2), min_size=1, max_size=12),
    decimals=st.integers(0, 4),
    style=st.sampled_from(["{}".format, "{:,}".format, european]),
    delimiter=st.sampled_from(",;\t"),
    turned=st.booleans(),
)
def test_any_series_survives_a_round_trip(
    tmp_path_factory, values, decimals, style, delimiter, turned
):
    numbers = np.array(values) / 10**decimals
    rows = [HEADER, *([1990 + i, *map(style, row)] for i, row in enumerate(numbers.tolist()))]
    path = tmp_path_factory.mktemp("any") / "stock.csv"
    save(path, as_text(across(rows) if turned else rows, delimiter))
    table = read_catch_cpue(path, decimal="," if style is european else ".")
    assert_array_equal(np.c_[table.catch, table.cpue], numbers)


def test_half_width_kana_are_not_taken_for_euc_jp(read):
    table = read(as_text([[*HEADER, "ﾏｻﾊﾞ"], *BODY]).encode("cp932"))
    assert table.notes == ("Not used: 'ﾏｻﾊﾞ'.",)


@pytest.mark.parametrize("label", ["H25-29", "H29/R1", "H0/1"])
def test_a_span_of_era_years_is_not_a_season(read, label):
    with pytest.raises(shigen.InputError, match="is not a year"):
        read([HEADER, [label, 1, 1], *BODY])


@pytest.mark.parametrize(
    "header", ["Recruitment age 1", "recruits_at_age0", "0歳加入尾数", "２歳魚の加入量（千尾）"]
)
def test_only_recruits_may_have_an_age_in_their_header(read, tmp_path, header):
    table = read_stock_recruit(save(tmp_path / "pairs.csv", [["year", "ssb", header], *BODY]))
    assert_array_equal(table.recruits, CPUE)
    with pytest.raises(shigen.InputError, match="no header for 'catch'"):
        read([["year", "catch age 1", "cpue"], *BODY])
