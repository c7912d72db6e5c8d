"""The closing project: a name's stock, its checks and truth, and a class's folders and key."""

import csv
import json
import shutil
import unicodedata
from pathlib import Path

import openpyxl
import pytest

import shigen
from shigen import InputError, project, runs
from shigen._cli import main
from shigen._cli.project import _as_text
from shigen.files import read_at_age
from shigen.project._case import choose, draw, plain
from shigen.project._class import folder_name, read_class
from shigen.project._folder import files_of, reopen

SAMPLE = Path(__file__).with_name("project_format_1.json")
# Students hold these stocks. If a change moves them, it needs a new format, beside the old one.
PINNED = {
    "1": ("cpue", 730686, 7764.424, 2627511.0, 2574.768),
    "山田 花子": ("regime", 12158023, 2008.316, 67375.91, 146.7011),
    "007": ("curve", 16180934, 4000.329, 9331.362, 115.3147),
    "Example": ("catch", 15186678, 33470.33, 45322.26, 1070.98),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return project.create(1, tmp_path_factory.mktemp("stock"))


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def quick(settings):
    return runs.run(settings.replace(diagnostics=False, years=2, replicates=100))


@pytest.mark.parametrize("name", PINNED)
def test_a_name_gives_the_stock_that_it_always_gave(name):
    trap, attempt, *numbers = PINNED[name]
    case = choose(name, "")
    stock = case.stock
    assert (case.trap, case.attempt) == (trap, attempt)
    sums = stock.observed_catch.sum(), sum(index.values.sum() for index in stock.indices)
    assert [stock.truth.ssb[-1], *sums] == pytest.approx(numbers, rel=1e-5)


@pytest.mark.parametrize("name", PINNED)
def test_each_trap_matters_and_its_remedy_brings_the_abc_near_the_truth(name):
    case = draw(name, "", PINNED[name][1])
    true = case.stock.true_advice(replicates=100).abc
    first, careful = (
        runs.advise(stock, settings.replace(replicates=100)).project().abc / true
        for stock, settings in (case.first, case.careful)
    )
    assert abs(careful - 1) < 0.25 < abs(first - 1)


def test_a_record_of_format_1_opens(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "project.json")
    assert reopen(tmp_path, "open sesame").stock.truth.ssb[-1] == pytest.approx(6459.679, rel=1e-5)
    for secret, message in {"": "needs the secret", "open barley": "secret is wrong"}.items():
        with pytest.raises(InputError, match=message):
            project.reveal(tmp_path, 1000, secret=secret)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1]", "damaged"),
        ('{"format": 1}', "damaged"),
        ("{", "damaged"),
        ('{"format": 2}', "later"),
    ],
)
def test_a_record_that_cannot_be_read_is_refused(tmp_path, text, message):
    (tmp_path / "project.json").write_text(text)
    with pytest.raises(InputError, match=message):
        reopen(tmp_path, "")


def test_the_form_of_a_name_does_not_count():
    forms = ["ガルシア José", unicodedata.normalize("NFD", "ガルシア José"), "ｶﾞﾙｼｱ　ＪＯＳÉ\u200b"]
    assert len(set(map(plain, forms))) == 1
    assert plain("007") != plain("7")


def test_the_files_give_the_stock_back_in_both_languages(folder, tmp_path):
    shigen.set_language("ja")
    japanese = project.create("１", tmp_path)
    expected = reopen(folder, "").first[0].ssb
    for each in (folder, japanese):
        result = quick(runs.read(each / "stock.toml"))
        assert result.assessment.ssb == pytest.approx(expected, rel=2e-3)
        assert read_at_age(each / "catch.csv", "catch").T.shape == result.assessment.catch.shape


def test_only_the_data_depend_on_the_trap():
    def words(name):
        files = files_of(draw(name, "", PINNED[name][1]), "A", "")
        assert all("imulated" in files[n].decode() for n in files if n != "project.json")
        lines = (files["README.txt"] + files["stock.toml"]).decode().splitlines()
        keys = list(json.loads(files["project.json"]))
        return list(files), keys, [line for line in lines if not line.startswith("ages")]

    first, *others = map(words, PINNED)
    assert others == 3 * [first]


def test_nothing_is_overwritten(folder, tmp_path):
    mine = shutil.copytree(folder, tmp_path / "mine")
    (mine / "stock.toml").write_text("my work")
    before = contents(mine)
    assert project.create(" 1 ", mine) == mine
    for name, secret in [("2", ""), ("1", "another")]:
        with pytest.raises(InputError, match="in use"):
            project.create(name, mine, secret=secret)
    assert contents(mine) == before
    with pytest.raises(InputError, match="Give a name"):
        project.create("\u3000", tmp_path / "blank")


def test_a_check_says_right_or_not_and_gives_no_answer(folder, capsys):
    ssb = reopen(folder, "").first[0].ssb[-1]
    tries = [("assessment", 1.01 * ssb), ("assessment", 1.05 * ssb), ("trap", "CPUE")]
    for stage, answer in [*tries, ("trap", "curve"), ("abc", ...)]:
        project.check(folder, stage, answer)
    replies = capsys.readouterr().out
    assert [line[:3] for line in replies.splitlines()] == ["Tha", "Not", "Tha", "Not", "Put"]
    assert not any(map(str.isdigit, replies))


def test_the_true_stock_yields_each_abc_and_pays_for_a_high_one(folder):
    outcome = project.reveal(folder, 1e12)
    table = outcome.to_frame()
    assert table.loc["True advice", "f_factor"] == pytest.approx(1, rel=1e-3)
    first = quick(runs.read(folder / "stock.toml")).future.abc
    assert table.loc["First run", "abc"] == pytest.approx(first, rel=0.05)
    assert table.sort_values("abc")["ssb_ratio"].is_monotonic_decreasing
    assert "too large to take" in repr(outcome)


@pytest.mark.parametrize(
    ("text", "encoding", "names"),
    [
        ("Name\nAda Ito\n\n Bo \n", "utf-8", ["Ada Ito", "Bo"]),
        ("Name\nIto, Ada\nLi, Bo\n", "utf-8", ["Ito Ada", "Li Bo"]),
        ("# made 2026-04-01\nID,Name\nA1,Ada Ito\nA2,Bo Li\n", "utf-8", ["A1 Ada Ito", "A2 Bo Li"]),
        ("Ada\nBo\n", "utf-16", ["Ada", "Bo"]),
        ("Surname;First name;Mail\nIto;Zoé;a@x\n;;\nLi;Bo;b@x\n", "cp1252", ["Ito Zoé", "Li Bo"]),
        (
            "資源学\n\nNo.,学籍番号,氏名\n1,007,山田　花\n2,008,山田　花\n",
            "cp932",
            ["007 山田 花", "008 山田 花"],
        ),
    ],
)
def test_class_lists_as_people_keep_them(tmp_path, text, encoding, names):
    (path := tmp_path / "class.csv").write_bytes(text.encode(encoding))
    assert read_class(path, None, [])[0] == names


def test_a_workbook_and_a_chosen_column(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Matrikel", "Name"], [20260001, "Ada"], [], ["007", "Bo"]]:
        book.active.append(row)
    book.save(path := tmp_path / "class.xlsx")
    assert read_class(path, None, ["matrikel"])[0] == ["20260001", "007"]
    with pytest.raises(InputError, match="no row has the headers Login"):
        read_class(path, None, ["Login"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name\nAda\nBo\nADA\n", "row 4: 'ADA' is also in row 2"),
        ("Name\n", "no students"),
        ("Name,Mail\nAda,a@x\n,b@x\n", "row 3: .*no name"),
    ],
)
def test_a_list_that_would_leave_a_student_out_is_refused(tmp_path, text, message):
    (path := tmp_path / "class.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_class(path, None, [])


def test_folder_names_are_safe_and_stay_apart():
    names = ["a/b", "a\\b", "a:b", "a_b", "..", "CON", "nul.txt", "Jr.", "-x", "魚" * 99, "魚" * 98]
    folders = [folder_name(name) for name in names]
    assert len({each.casefold() for each in folders}) == len(names)
    for each in folders:
        assert not set(each) & set("/\\:") and each[0] not in ".-" and each[-1] != "."
        assert each.lower().split(".")[0] not in ("con", "nul") and len(each.encode()) < 255


def test_names_that_a_spreadsheet_would_change_are_marked_as_text():
    assert [_as_text(name) for name in ("007", "3-14", "21E5")] == ["'007", "'3-14", "'21E5"]
    assert [_as_text(name) for name in ("007 Bo", "Ee", "")] == ["007 Bo", "Ee", ""]


def test_a_class_gets_folders_and_a_key_that_marks_them(tmp_path, capsys):
    (path := tmp_path / "class.csv").write_text("ID\n007\n=1+A1\n")
    command = ["project", "class", str(path), "--out", str(tmp_path / "out"), "--secret", "tuna"]
    assert main(command) == 0
    written = contents(tmp_path / "out")
    key = list(csv.DictReader(written.pop(Path("key.csv")).decode("utf-8-sig").splitlines()))
    assert [row["name"] for row in key] == ["'007", "'=1+A1"]
    assert not any(b"tuna" in content for content in written.values())

    student = tmp_path / "out" / key[0]["folder"]
    assert contents(student) == contents(project.create("007", tmp_path / "alone", secret="tuna"))
    attempt = reopen(student, "tuna").attempt
    guessed = files_of(draw("007", "", attempt), "007", "")
    assert guessed["catch.csv"] != (student / "catch.csv").read_bytes()
    capsys.readouterr()
    columns = {"data": "catch_ratio", "reference_points": "first_ssb_msy", "abc": "first_abc"}
    for stage, column in columns.items():
        assert main(["project", "check", str(student), stage, key[0][column]]) == 0
    assert capsys.readouterr().out == 3 * "That is right.\n"
    assert main(["project", "check", str(student), "trap", key[0]["trap"]]) == 1
    assert main(command) == 1
    assert "in use" in capsys.readouterr().err
