"""`shigen check`, and the other ways in which an edited copy of the course is held to its code."""

import asyncio
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from shigen._cli import main
from shigen._site import source
from shigen._site.execute import BuildError, run_all
from shigen._site.quotes import doubtful_numbers, stale_numbers


def course(folder, *cells):
    (folder / "book/en").mkdir(parents=True)
    (folder / "_toc.yml").write_text("parts:\n- chapters:\n  - file: 01-mine\n")
    path = folder / "book/en/01-mine.ipynb"
    path.write_text(source.as_text(new_notebook(cells=list(cells))), encoding="utf-8")
    return path


def printing(text, code="print(x)"):
    return new_code_cell(code, outputs=[new_output("stream", name="stdout", text=text)])


def test_an_edit_is_reported_by_cell_and_accepting_it_changes_only_outputs(tmp_path, capsys):
    code = printing("5660\n", "%config Completer.greedy = True\nprint(6000 + 337)")
    code.metadata["mine"] = "kept"
    question = new_code_cell('from shigen.course import *\npredict("5,660?", ["a", "b"], "A", "c")')
    path = course(tmp_path, new_markdown_cell("# An ABC of 5,660 t"), code, question)
    before, check = source.read(path), ["check", "--from", str(tmp_path)]
    with pytest.raises(SystemExit, match="1"):
        main(check)
    said = capsys.readouterr().out
    assert "Cell 2, under “An ABC of 5,660 t”: the output has changed.\n  - 5660\n  + 6337" in said
    assert said.count("the code does not give these numbers.\n     5,660") == 2
    assert source.read(path) == before

    with pytest.raises(SystemExit, match="1"):  # the words are still stale
        main([*check, "--accept"])
    for old, new in zip(before.cells, source.read(path).cells, strict=True):
        assert (old.id, old.source, old.metadata) == (new.id, new.source, new.metadata)
    path.write_text(path.read_text(encoding="utf-8").replace("5,660", "6,337"), encoding="utf-8")
    assert main(check) == 0


def test_a_broken_published_number_gets_a_few_lines_and_the_check_goes_on(tmp_path, capsys):
    broken = new_code_cell('from shigen.course import *\nPublished("SPR", "3.216", 3.5)')
    path = course(tmp_path, new_markdown_cell("# Mine"), broken, printing("1\n", "print(2)"))
    before = path.read_bytes()
    with pytest.raises(SystemExit, match="1"):
        main(["check", "--from", str(tmp_path), "--accept"])
    said = capsys.readouterr().out
    assert "3.5 is not the printed 3.216" in said and "delete this Published" in said
    assert "+ 2" in said and "Traceback" not in said
    assert path.read_bytes() == before


def test_the_packages_own_chapters_are_never_rewritten(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["check", "--accept"]) == 1
    assert "--from" in capsys.readouterr().err


def found(rule, prose, old, new, **metadata):
    cell = new_markdown_cell(prose, metadata=metadata)
    runs = (new_notebook(cells=[cell, printing(text), printing("0.52")]) for text in (old, new))
    return [quote.written for _, quote in rule(*runs)]


def test_a_year_or_a_count_is_stale_only_if_the_code_gave_it():
    assert found(stale_numbers, "From 1990: 7 years, to 2029.", "7 2029", "9 2031") == ["7", "2029"]


def test_a_number_that_stands_elsewhere_by_chance_is_doubted():
    assert found(stale_numbers, "It is 52%.", "52", "61") == []
    assert found(doubtful_numbers, "It is 52%.", "52", "61") == ["52%"]
    assert found(doubtful_numbers, "It is 52%.", "52", "52") == []


def test_a_lecturers_own_numbers_can_be_exempted():
    assert found(stale_numbers, "Our bay has 350 boats.", "", "") == ["350"]
    assert found(stale_numbers, "Our bay has 350 boats.", "", "", tags=["no-check"]) == []


def test_a_build_of_an_edited_copy_warns_of_stale_numbers(tmp_path, capsys):
    course(tmp_path, new_markdown_cell("# An ABC of 5,660 t"), printing("5660\n", "print(6337)"))
    build = ["slides", "--from", str(tmp_path), "--out", str(tmp_path / "site"), "--no-serve"]
    assert main(build) == 0
    assert "the code does not give these numbers.\n     5,660" in capsys.readouterr().err


def test_plain_nbval_passes_in_a_fresh_copy(tmp_path):
    assert main(["source", str(tmp_path)]) == 0
    command = [sys.executable, "-m", "pytest", "--nbval", "-k", "01-spawning and not ja"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout


def test_japanese_is_drawn_with_no_setup_and_a_font_that_lacks_it_gets_a_remedy():
    plot = "import matplotlib.pyplot as plt\nplt.title('親魚量')\nplt.show()"
    cells = [new_code_cell(plot), new_code_cell(f"plt.rc('font', family='DejaVu Sans')\n{plot}")]
    with pytest.raises(BuildError, match=r"Cell 2.* warned.\nA figure has Japanese text[^\n]*$"):
        run_all({"mine": new_notebook(cells=cells)}, embed_explorers=True)


def test_chapters_run_where_the_default_event_loop_cannot_watch_a_socket(monkeypatch):
    class AsOnWindows(asyncio.SelectorEventLoop):
        def add_reader(self, *_):
            raise NotImplementedError

    monkeypatch.setattr(asyncio.events, "new_event_loop", AsOnWindows)
    monkeypatch.setattr(asyncio, "new_event_loop", AsOnWindows)
    notebook = new_notebook(cells=[new_code_cell("print(6 * 7)")])
    run_all({"mine": notebook}, embed_explorers=False)
    assert notebook.cells[0].outputs[0].text == "42\n"


def test_a_failure_ends_the_chapters_that_are_still_running(tmp_path, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    started, ended = tmp_path / "started", tmp_path / "ended"
    head = "import os, time\n"
    slow = f"{head}os.mkdir({str(started)!r})\ntime.sleep(120)\nos.mkdir({str(ended)!r})"
    bad = f"{head}while not os.path.exists({str(started)!r}): time.sleep(0.1)\n1 / 0"
    books = {k: new_notebook(cells=[new_code_cell(v)]) for k, v in {"a": slow, "b": bad}.items()}
    with pytest.raises(BuildError, match="ZeroDivisionError"):
        run_all(books, embed_explorers=False)
    assert not ended.exists()


def test_a_number_that_turns_up_in_another_output_is_still_stale():
    prose = new_markdown_cell("It is 5,660 t.")
    old = new_notebook(cells=[prose, printing("5660"), printing("4900")])
    new = new_notebook(cells=[prose, printing("6340"), printing("5660")])
    assert [quote.written for _, quote in stale_numbers(old, new)] == ["5,660"]


def test_japanese_may_count_fish_in_hundreds_of_millions():
    assert found(stale_numbers, "2,010 億尾と 320 億尾", "201 31", "201 31") == ["320"]
