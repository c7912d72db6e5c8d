"""tools/twin.py, used as a writer uses it, on a small book of its own."""

import re
import subprocess

import nbformat
import pytest
import twin
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

PROSE = "# Survival\n\nHalf of the fish die in each year of life.\n\n$$N = e^{-Z}$$"
CODE = 'setup()\nz = 0.7  # per year\nprint(f"Rate {z:.1f}", "ricker", "C1")'
JAPANESE = {
    "# Survival": "# 生残",
    "Half of the fish die in each year of life.": "毎年、半数が死にます。",
    'f"Rate {z:.1f}"': 'f"係数 {z:.1f}"',
    '"ricker"': "=",
    "# per year": "# 年あたり",
}


class Chapter:
    def __init__(self, root, name="01-fish"):
        self.files = twin.Files(root / "book" / "en" / f"{name}.ipynb")
        self.files.english.parent.mkdir(parents=True, exist_ok=True)
        self.git("init")

    def git(self, *arguments):
        who = ["-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false"]
        root = self.files.english.parents[2]
        subprocess.run(["git", *who, *arguments], cwd=root, check=True, capture_output=True)

    def commit(self):
        self.git("add", "book")
        self.git("commit", "-m", "Write")

    def write(self, prose=PROSE, code=CODE, before=(), **metadata):
        cells = [*before, new_markdown_cell(prose), new_code_cell(code, metadata=metadata)]
        nbformat.write(new_notebook(cells=cells), self.files.english)
        return self.run()

    def run(self, *flags):
        return twin.main([str(self.files.english), *flags])

    def listed(self):
        sheet = self.files.worksheet
        text = sheet.read_text(encoding="utf-8") if sheet.exists() else ""
        return {english: key for key, english in re.findall(r"@@ (\S+) .*\nen\| (.*)", text)}

    def answer(self, answers):
        keys = self.listed()
        with self.files.worksheet.open("a", encoding="utf-8") as sheet:
            sheet.writelines(f"@@ {keys[en]}\n{ja}\n" for en, ja in answers.items())

    def cells(self):
        return twin.read(self.files.japanese).cells


@pytest.fixture
def chapter(tmp_path):
    chapter = Chapter(tmp_path)
    chapter.write()
    assert list(chapter.listed()) == list(JAPANESE)
    chapter.answer(JAPANESE)
    assert chapter.run("--done") == 0
    return chapter


def test_a_new_twin(chapter):
    assert [cell.source for cell in chapter.cells()] == [
        "# 生残\n\n毎年、半数が死にます。\n\n$$N = e^{-Z}$$",
        'setup("ja")\nz = 0.7  # 年あたり\nprint(f"係数 {z:.1f}", "ricker", "C1")',
    ]
    assert chapter.listed() == {}


@pytest.mark.parametrize("record", [True, False])
def test_code_cells_and_tags_are_carried_and_translations_kept(chapter, record):
    if not record:
        chapter.commit()
        chapter.files.record.unlink()
    metadata = {"tags": ["solution"], "slideshow": {"slide_type": "skip"}}
    chapter.write(code=CODE.replace("0.7", "0.9"), before=[new_code_cell("x = 1")], **metadata)
    first, _, code = chapter.cells()
    assert (first.source, code.metadata) == ("x = 1", metadata)
    assert 'z = 0.9  # 年あたり\nprint(f"係数' in code.source
    assert chapter.listed() == {}


@pytest.mark.parametrize("committed", [True, False])
def test_an_edited_paragraph_is_out_of_date_until_it_is_marked(chapter, committed):
    if committed:
        chapter.commit()
    chapter.write(PROSE.replace("Half", "Most"))
    chapter.run()
    sheet = chapter.files.worksheet.read_text(encoding="utf-8")
    assert list(chapter.listed()) == ["Most of the fish die in each year of life."]
    assert "out of date" in sheet and "半数" in sheet and "半数" in chapter.cells()[0].source
    assert ("was| Half" in sheet) is committed
    assert chapter.run("--done") == chapter.run() == 0
    assert chapter.listed() == {}


def test_english_that_changed_without_its_twin_is_found(chapter):
    assert twin.out_of_date(chapter.files) == []
    english = chapter.files.english
    english.write_text(english.read_text("utf-8").replace("Half", "Most"), "utf-8")
    assert [passage.text[:4] for passage in twin.out_of_date(chapter.files)] == ["Most"]


def test_a_long_paragraph_is_recognised_after_an_edit_and_a_move(chapter):
    long = "The mean treats all ages alike, and that should worry you. " + " ".join(
        f"A fish that is caught at age {age} has had some chances to spawn." for age in range(3)
    )
    chapter.write(f"{PROSE}\n\n{long}")
    chapter.answer({long: "平均には注意が必要です。"})
    chapter.run("--done")
    chapter.commit()
    chapter.write(f"{long.replace('should worry you', 'is the trouble')}\n\n{PROSE}")
    assert "out of date" in chapter.files.worksheet.read_text(encoding="utf-8")
    assert chapter.cells()[0].source.startswith("平均には")


def test_a_string_whose_fields_changed_never_keeps_the_old_ones(chapter):
    chapter.write(code=CODE.replace("{z:.1f}", "{2 * z:.1f}"))
    assert "{2 * z:.1f}" in chapter.cells()[1].source
    assert chapter.run("--done") == 1


def test_polish_by_hand_and_the_outputs_of_unchanged_code_are_kept(chapter):
    notebook = twin.read(chapter.files.japanese)
    notebook.cells[0].source = notebook.cells[0].source.replace("半数", "半分")
    notebook.cells[1].outputs = [new_output("stream", text="係数 0.7")]
    nbformat.write(notebook, chapter.files.japanese)
    chapter.write(f"{PROSE}\n\nThe end.")
    assert list(chapter.listed()) == ["The end."]
    assert "半分" in chapter.cells()[0].source and chapter.cells()[1].outputs
    chapter.write(code=f"{CODE}\nz += 1")
    assert chapter.cells()[1].outputs == []


def test_no_japanese_is_lost(chapter):
    chapter.write("# Survival", f'{CODE}\nprint("Age")')
    assert "半数" in chapter.files.worksheet.with_suffix(".unused.txt").read_text(encoding="utf-8")
    chapter.answer({'"Age"': '"年齢"'})
    chapter.run()
    assert "年齢" not in chapter.cells()[1].source
    assert chapter.run("--done") == 0
    assert "年齢" in chapter.cells()[1].source


@pytest.mark.parametrize(
    ("english", "wrong", "remedy"),
    [
        ('f"Rate {z:.1f}"', "係数", "with its quotes"),
        ('f"Rate {z:.1f}"', 'f"係数 {z}"', "same {fields}"),
        ("# per year", "年あたり", "starts with #"),
        ("# Survival", "# 生\n\n残", "one paragraph"),
    ],
)
def test_an_answer_that_does_not_fit_stays_listed(tmp_path, capsys, english, wrong, remedy):
    chapter = Chapter(tmp_path)
    chapter.write()
    chapter.answer(JAPANESE | {english: wrong})
    assert chapter.run("--done") == 1
    assert remedy in capsys.readouterr().err
    assert list(chapter.listed()) == [english]
    chapter.answer({english: JAPANESE[english]})
    assert chapter.run("--done") == 0


def test_other_chapters_suggest_their_translations(chapter, tmp_path):
    second = Chapter(tmp_path, "02-more")
    second.write()
    assert second.run("--done") == 0
    assert [c.source for c in second.cells()] == [c.source for c in chapter.cells()]


def test_a_string_may_be_given_in_pieces(chapter):
    chapter.write(code=f'{CODE}\nnote = "A long note"')
    chapter.answer({'"A long note"': '"長い"\n"注記"'})
    assert chapter.run("--done") == 0
    assert chapter.cells()[1].source.endswith('note = "長い注記"')


def test_only_an_english_notebook_is_taken(chapter):
    with pytest.raises(SystemExit):
        twin.main([str(chapter.files.japanese)])
