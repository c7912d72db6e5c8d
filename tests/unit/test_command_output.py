"""The options and output that the data commands share."""

import argparse
import io
import json
from pathlib import Path
from unicodedata import east_asian_width

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from shigen import InputError
from shigen._cli import _common, _flags, _output, _streams
from shigen._language import label_table
from shigen._result import Absent

TABLE = pd.DataFrame(
    {"year": [2020, 2021], "stock": ["アカガレイ", "a, b"], "abc": [1 / 3, np.nan]}
)


@pytest.fixture
def source(tmp_path):
    (tmp_path / "input.csv").write_text("data")
    return tmp_path / "input.csv"


@pytest.fixture
def emit(source):
    def emit(*flags, **content):
        parser = argparse.ArgumentParser()
        parser.set_defaults(file=source)
        _common.add_output_options(parser)
        content = {"summary": "ABC 5", "data": {"abc": 5}, "tables": {"a.csv": TABLE}} | content
        _common.emit(parser.parse_args(map(str, flags)), **content)

    return emit


def test_tables_open_in_japanese_excel_and_lose_no_digit(emit, tmp_path):
    emit("--out", tmp_path / "new" / "out")
    path = tmp_path / "new" / "out" / "a.csv"
    assert path.read_bytes().startswith(b"\xef\xbb\xbfyear,stock,abc\r\n")
    pd.testing.assert_frame_equal(pd.read_csv(path), TABLE, check_exact=True)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", "\t=1", "＝1"])
def test_text_never_becomes_a_formula(text):
    content = _output.csv_bytes(pd.DataFrame({text: [text], "x": [-1.5]})).decode("utf-8-sig")
    assert content == f"'{text},x\r\n'{text},-1.5\r\n"


def test_an_index_is_written_only_if_it_means_something():
    assert _output.csv_bytes(TABLE.set_index("year")) == _output.csv_bytes(TABLE)


def test_nothing_is_overwritten_without_force(emit, tmp_path):
    (tmp_path / "b.csv").write_text("mine")
    tables = {"a.csv": TABLE, "b.csv": TABLE}
    with pytest.raises(InputError, match=r"already holds b\.csv.*--force"):
        emit("--out", tmp_path, tables=tables)
    assert (tmp_path / "b.csv").read_text() == "mine" and not (tmp_path / "a.csv").exists()
    emit("--out", tmp_path, "--force", tables=tables)
    assert (tmp_path / "b.csv").read_bytes() == _output.csv_bytes(TABLE)


def test_force_spares_the_input_folders_and_the_targets_of_links(emit, source, tmp_path):
    with pytest.raises(InputError, match="is the input"):
        emit("--out", tmp_path, "--force", tables={source.name: TABLE})
    with pytest.raises(InputError, match="needs a folder"):
        emit("--out", source / "out", "--force")
    (tmp_path / "b.csv").mkdir()
    with pytest.raises(InputError, match="is a folder, where a file must go"):
        emit("--out", tmp_path, "--force", tables={"b.csv": TABLE})
    (tmp_path / "other").write_text("mine")
    (tmp_path / "a.csv").symlink_to(tmp_path / "other")
    emit("--out", tmp_path, "--force")
    assert (source.read_text(), (tmp_path / "other").read_text()) == ("data", "mine")


def test_figures_are_drawn_only_for_out_and_a_failure_writes_nothing(emit, tmp_path):
    def fail():
        raise InputError("no figure")

    emit(figures={"a.png": fail})
    with pytest.raises(InputError, match="no figure"):
        emit("--out", tmp_path / "out", figures={"a.png": fail})
    assert not (tmp_path / "out").exists()
    emit("--out", tmp_path / "out", figures={"a.png": lambda: plt.subplots()[1]})
    assert (tmp_path / "out" / "a.png").read_bytes().startswith(b"\x89PNG")
    assert plt.get_fignums() == []


@pytest.mark.parametrize("step", ["open", "replace"], ids=["a full disk", "a file in use"])
def test_a_write_that_fails_midway_leaves_the_earlier_run_whole(emit, tmp_path, monkeypatch, step):
    def held():
        return {path.name: path.read_bytes() for path in out.iterdir()}

    def failing(path, *arguments):
        if path.name == "c.csv":
            raise OSError("no")
        return working(path, *arguments)

    out, working = tmp_path / "out", getattr(Path, step)
    emit("--out", out, tables=dict.fromkeys(["a.csv", "c.csv"], TABLE))
    before, again = held(), dict.fromkeys(["a.csv", "b.csv", "c.csv"], TABLE[1:])
    with monkeypatch.context() as patch, pytest.raises(OSError, match="no"):
        patch.setattr(Path, step, failing)
        emit("--out", out, "--force", tables=again)
    assert held() == before
    emit("--out", out, "--force", tables=again)
    assert held().keys() - before.keys() == {"b.csv"} and held()["a.csv"] != before["a.csv"]


def test_json_is_strict_and_alone_on_stdout(emit, tmp_path, capsys):
    data = {"x": np.array([1, np.inf]), "n": np.int64(2), "f": Absent("none"), "table": TABLE[1:]}
    emit("--json", "--out", tmp_path, data=data, notes=["注", "注"])
    assert json.loads(capsys.readouterr().out) == {
        "x": [1, None],
        "n": 2,
        "f": None,
        "table": [{"year": 2021, "stock": "a, b", "abc": None}],
        "notes": ["注"],
        "note_kinds": ["other"],
    }


def test_each_note_is_printed_once(emit, capsys):
    emit(summary=["ABC 5", "Note: One."], notes=["One.", "Two.", "Two."])
    assert capsys.readouterr().out == "ABC 5\n\nNote: One.\n\nNote: Two.\n"


def test_flags_become_the_readers_arguments():
    parser = argparse.ArgumentParser()
    _common.add_file_options(parser, "year", "catch")
    arguments = parser.parse_args(["--sheet", "A", "--catch-column", "C", "--decimal", "comma"])
    expected = {"sheet": "A", "decimal": ",", "columns": {"catch": "C"}}
    assert _common.file_options(arguments) == expected


def test_years_may_be_typed_in_full_width():
    assert _flags.year_range("２０１８〜２０２０") == [2018, 2019, 2020]


@pytest.mark.parametrize("text", ["", "17", "2011-2009", "2009-", "2009;2011"])
def test_years_that_cannot_be_read(text):
    with pytest.raises(argparse.ArgumentTypeError, match="cannot read"):
        _flags.year_range(text)


def test_force_clears_an_earlier_runs_files_and_no_others(emit, tmp_path, capsys):
    out = tmp_path / "out"
    emit("--out", out, tables=dict.fromkeys(["a.csv", "stale.csv", "edited.csv"], TABLE))
    (out / "edited.csv").write_text("mine")
    (out / "copy.csv").write_bytes((out / "a.csv").read_bytes())
    emit("--out", out, "--force")
    assert {path.name for path in out.glob("*.csv")} == {"a.csv", "edited.csv", "copy.csv"}
    assert "Left from an earlier run: edited.csv." in capsys.readouterr().err


def test_the_list_of_earlier_files_cannot_lead_out_of_its_folder(emit, tmp_path):
    out, mine = tmp_path / "out", tmp_path / "mine.csv"
    emit("--out", out)
    mine.write_bytes((out / "a.csv").read_bytes())
    (out / "link.csv").symlink_to(mine)
    (record,) = out.glob(".shigen-*")
    checksum = json.loads(record.read_text())["a.csv"]
    record.write_text(json.dumps(dict.fromkeys(["../mine.csv", str(mine), "link.csv"], checksum)))
    emit("--out", out, "--force")
    assert mine.read_bytes() == (out / "a.csv").read_bytes()


def test_an_earlier_runs_file_stays_if_it_is_the_input_or_without_force(emit, source, tmp_path):
    out = tmp_path / "out"
    emit("--out", out, tables={"first.csv": TABLE})
    emit("--out", out, tables={"second.csv": TABLE})
    source.unlink()
    source.symlink_to(out / "second.csv")
    emit("--out", out, "--force")
    assert {path.name for path in out.glob("*.csv")} == {"a.csv", "first.csv", "second.csv"}


@pytest.mark.parametrize(
    ("encoding", "language", "text", "expected"),
    [
        ("cp932", "en", "SB₀ 1–2 β", "SB0 1-2 β".encode("cp932")),
        ("cp1252", "en", "SB₀ 1–2 β", "SB0 1–2 beta".encode("cp1252")),
        ("cp932", "ja", "親魚量 1–2", "親魚量 1-2".encode("cp932")),
        ("cp1252", "ja", "親魚量 1–2", "親魚量 1–2".encode()),
        ("cp1252", "en", "鯖", rb"\u9bd6"),
    ],
)
def test_redirected_output_is_readable(monkeypatch, encoding, language, text, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr("sys.stdout", stream)
    _streams.make_readable(language)
    print(text, end="", flush=True)
    assert stream.buffer.getvalue() == expected


@pytest.mark.parametrize(("encoding", "language"), [("cp1252", 0), ("cp932", 0), ("cp932", 1)])
def test_no_label_needs_an_escape(encoding, language):
    pairs = [*label_table()["text"].items(), *label_table()["columns"].values()]
    characters = set("".join(pair[language] for pair in pairs))
    lacking = [c for c in characters if not c.encode(encoding, "ignore")]
    japanese = "W"  # an English message may quote a Japanese header
    lacking = [c for c in lacking if encoding == "cp932" or east_asian_width(c) != japanese]
    assert [c for c in lacking if "\\" in _streams.in_ascii(c)] == []
