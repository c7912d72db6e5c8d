"""A lecturer's own version of the course: its source, builds, PowerPoint files and worksheets."""

import re
import subprocess
import sys
from base64 import b64encode
from io import BytesIO

import numpy as np
import pptx
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from shigen._cli import main
from shigen._site import execute, source
from shigen._site.powerpoint import pictures
from shigen._site.powerpoint.blocks import blocks_of
from shigen.course._markdown import blocks
from shigen.course._paths import DRAWINGS, STATIC

FIRST = "01-spawning-per-recruit"


def png(colour):
    Image.new("RGB", (40, 30), colour).save(file := BytesIO(), "png")
    return file.getvalue()


def slide(text, **more):
    return new_markdown_cell(text, metadata={"slideshow": {"slide_type": "slide"}}, **more)


def save(path, notebook):
    path.write_text(source.as_text(notebook), encoding="utf-8")


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["source", "mine"]) == 0
    return tmp_path / "mine"


def only(course, *names):
    files = "".join(f"      - file: {name}\n" for name in names)
    toc = f"format: jb-book\nroot: index\nparts:\n  - caption: Mine\n    chapters:\n{files}"
    (course / "_toc.yml").write_text(toc)


def build(*more, command="slides"):
    return main([command, "--from", "mine", "--out", "site", "--no-serve", *more])


def test_the_source_is_whole_and_overwrites_nothing(course):
    chapter = course / f"book/ja/{FIRST}.ipynb"
    assert chapter.read_bytes() == (source.edition("ja") / chapter.name).read_bytes()
    chapter.write_text("mine")
    main(["source", "mine"])
    assert chapter.read_text() == "mine"


def test_a_new_slide_with_pictures_reaches_the_deck_and_powerpoint(course, tmp_path):
    notebook = source.read(path := course / f"book/en/{FIRST}.ipynb")
    (path.parent / "my cod.png").write_bytes(png("red"))
    pasted = {"image.png": {"image/png": b64encode(png("blue")).decode()}}
    notebook.cells += [
        slide("## Our cod\n\n![A cod](my%20cod.png)\n**=1+1** is $x_a$, `![not](this.png)`"),
        new_markdown_cell("Say this.", metadata={"slideshow": {"slide_type": "notes"}}),
        slide("## Pasted\n\n![image.png](attachment:image.png)", attachments=pasted),
    ]
    save(path, notebook)
    assert build("--chapter", "1", "--pptx") == 0

    html = (tmp_path / f"site/en/slides/{FIRST}.html").read_text(encoding="utf-8")
    assert all(b64encode(png(colour)).decode() in html for colour in ("red", "blue"))
    deck = pptx.Presentation(tmp_path / f"site/en/slides/{FIRST}.pptx")
    *ours, cod, last = deck.slides
    assert (cod.shapes.title.text, cod.notes_slide.notes_text_frame.text) == (
        "Our cod",
        "Say this.",
    )
    assert cod.placeholders[1].text == "=1+1 is xa, ![not](this.png)"
    pictures = [shape for s in (cod, last) for shape in s.shapes if hasattr(shape, "image")]
    assert [shape.image.blob for shape in pictures] == [png("red"), png("blue")]
    shapes = [shape for page in ours for shape in page.shapes]
    assert any(shape.has_table and "0.64" in shape.element.xml for shape in shapes)
    assert any(s.has_text_frame and re.search(r"SPR.*: 3\.216", s.text) for s in shapes)
    assert all(shape.top + shape.height <= deck.slide_height for shape in shapes)


def test_a_chapter_runs_again_only_when_its_outputs_could_change(course, tmp_path, monkeypatch):
    only(course, "20-own")
    (data := course / "book/en/own.csv").write_text("1")
    code = "import uuid; print(open('own.csv').read(), 'run', uuid.uuid4())"

    def run(text="Hello", code=code):
        cells = [new_markdown_cell("# Own"), new_markdown_cell(f"## {text}"), new_code_cell(code)]
        save(course / "book/en/20-own.ipynb", new_notebook(cells=cells))
        assert build() == 0
        html = (tmp_path / "site/en/slides/20-own.html").read_text(encoding="utf-8")
        assert html.count("<section>") == 2 and text in html
        return re.search(r"\d run \S+", html)[0]

    first = run()
    assert run("Goodbye") == first
    data.write_text("2")
    assert (second := run()).startswith("2")
    assert (third := run(code=f"{code}  # changed")) != second
    monkeypatch.setattr(execute, "_package_digest", lambda: b"another release")
    assert run(code=f"{code}  # changed") != third


def test_pages_follow_the_contents_and_one_can_be_rebuilt(course, tmp_path):
    only(course, "21-b", "20-a")
    (course / "book/en/cod.png").write_bytes(png("red"))

    def write(name, text):
        cells = [new_markdown_cell(f"# Own {name}"), new_markdown_cell(text)]
        save(course / f"book/en/{name}.ipynb", new_notebook(cells=cells))

    write("20-a", f"![A cod](cod.png)\n\nSee [a dropped chapter]({FIRST}.ipynb).")
    write("21-b", "Old")
    assert build("--chapter", "20", command="book") == 0
    page = (tmp_path / "site/en/20-a.html").read_text(encoding="utf-8")
    assert b64encode(png("red")).decode() in page
    assert "a dropped chapter" in page and f'{FIRST}.html"' not in page
    assert page.index("21. Own 21-b") < page.index("20. Own 20-a</a>")
    assert "shigen book" in (tmp_path / "site/en/21-b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("cells", "flags", "message"),
    [
        (["# Own", "![x](lost.png)"], [], r"20-own\.ipynb shows the picture lost\.png"),
        (["No title"], [], r"20-own\.ipynb must open with"),
        (["# Own"], ["--chapter", "3"], "no chapter 3.*20-own"),
        (None, [], "lists 20-own, but .* has no such page"),
        (["# Own"], ["--from", "mine/book"], "holds no course"),
    ],
)
def test_a_faulty_course_is_named(course, capsys, cells, flags, message):
    only(course, "20-own")
    if cells:
        save(course / "book/en/20-own.ipynb", new_notebook(cells=[*map(new_markdown_cell, cells)]))
    assert build(*flags) == 1
    assert re.search(message, capsys.readouterr().err)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_worksheets_hold_no_answer_and_need_nothing_that_was_left_out(tmp_path, language):
    assert main(["lab", str(tmp_path), "--worksheets", "--no-serve", "--lang", language]) == 0
    assert not (tmp_path / "for-lecturers.md").exists()
    for path in source.chapters(language):
        cells, sheet = source.read(path).cells, source.read(tmp_path / path.name)
        text = "\n".join(cell.source for cell in sheet.cells)
        pieces = [piece for cell in cells for piece in source.pieces(cell)]
        secrets = [cell.source for cell in cells if source.tagged(cell, "solution")]
        secrets += [piece["why"] for piece in pieces if "why" in piece]
        secrets += [piece["reasons"][piece["answer"]] for piece in pieces if "reasons" in piece]
        assert [secret for secret in secrets if len(secret) > 40 and secret in text] == []
        assert not re.search(r"^(ask|predict|check_answer)\(", text, re.MULTILINE)
        assert all(piece["text"] in text for piece in pieces if "choices" in piece)
        assert not any(cell.get("outputs") for cell in sheet.cells)
    undefined = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821", tmp_path]
    result = subprocess.run([*undefined, "--no-cache"], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_inline_maths_becomes_editable_text():
    (paragraph,) = blocks_of(blocks(r"So $\frac{a+b}{c} = -e^{-Z_1}$ & <b>more</b>"))
    assert paragraph.text == "So (a + b)/c = −e−Z1 & more"
    assert [words.text for words in paragraph.words if words.shift] == ["−", "Z", "1"]


def test_japanese_in_an_equation_is_drawn_as_itself():
    one, other = (pictures.equation(rf"\underbrace{{N}}_{{\text{{{x}}}}}") for x in ("一", "鬱"))
    inks = [np.array(Image.open(BytesIO(each.content)))[..., 3].sum() for each in (one, other)]
    assert one.width == other.width
    assert inks[1] > 1.1 * inks[0]


def test_powerpoint_knows_every_class_of_a_drawing():
    styled = set(
        re.findall(r"\.shigen-drawing \.(\w+)", (STATIC / "pieces.css").read_text("utf-8"))
    )
    assert styled == {*pictures._CLASSES, *pictures.COLORS, "box", "tint", "solid", "ink"} - {
        "black"
    }


def test_every_drawing_and_equation_can_be_drawn_for_powerpoint(monkeypatch):
    full_size = pictures._png
    monkeypatch.setattr(pictures, "_png", lambda svg, width: full_size(svg, 200))
    drawn = [pictures.drawing(path.stem, "") for path in DRAWINGS.glob("*.svg")]
    texts = (cell.source for path in source.chapters("ja") for cell in source.read(path).cells)
    equations = {tex for text in texts for tex in re.findall(r"\$\$(.+?)\$\$", text, re.DOTALL)}
    for picture in [*drawn, *map(pictures.equation, equations)]:
        assert Image.open(BytesIO(picture.content)).getbbox(), picture.alt
