"""What a deck marks and aligns, on the web and in PowerPoint."""

import re
from zipfile import ZipFile

import pandas as pd
import pptx
import pytest
from lxml import html
from nbformat.v4 import new_markdown_cell, new_notebook
from pptx.enum.text import PP_ALIGN

from shigen._site import source
from shigen._site.powerpoint import write_presentations
from shigen._site.powerpoint.blocks import blocks_of
from shigen._site.slides import RIGHT, slides


def cell(text, kind="slide", *tags):
    return new_markdown_cell(text, metadata={"slideshow": {"slide_type": kind}, "tags": [*tags]})


def chapter(*cells):
    return source.numbered("own", new_notebook(cells=[cell("# Own"), *cells]))


def table(*rows):
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "## Table\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines)


@pytest.fixture
def saved(tmp_path):
    def save(*cells):
        write_presentations({"own": chapter(*cells)}, "en", tmp_path)
        return pptx.Presentation(tmp_path / "own.pptx")

    return save


def set_right(text):
    page = html.fromstring("".join(slides(chapter(cell(text)))[1].body))
    return {each.text for each in page.iter("th", "td") if each.get("style") == RIGHT}


def test_columns_of_numbers_are_set_right():
    text = table(
        ["Rule", "ABC", "Interval", "Verdict"],
        ["1-1 with Frec", "12,345 t", "0.5 to 1.2", "3 of 4 match"],
        ["F30%SPR", "−1.5e-3", "48%", "no"],
        ["Other", "none", "–", "7"],
    )
    numbers = {"12,345 t", "−1.5e-3", "none", "0.5 to 1.2", "48%", "–"}
    assert set_right(text) == {"ABC", "Interval", *numbers}


def test_a_label_over_several_rows_does_not_shift_the_columns():
    rows = pd.MultiIndex.from_tuples([("cod", "old"), ("cod", "new")])
    frame = pd.DataFrame({"F": [0.5, 0.25], "kind": ["high", "low"]}, index=rows)
    assert set_right(frame.to_html()) - {None} == {"F", "0.50", "0.25"}


def test_an_authors_own_alignment_stands():
    assert set_right("| a |\n|:-:|\n| 1 |") == set()


def test_every_slide_of_an_optional_section_says_so(saved):
    cells = [
        cell("## More", "slide", "optional"),
        cell("A second slide"),
        cell("### Within it"),
        cell("## A headline", "slide", "slide-only"),
        cell("## Core"),
        cell("### A detail", "notes", "optional"),
        cell("Its slide"),
        cell("### Core again"),
    ]
    expected = [False, True, True, True, True, False, True, False]
    assert [slide.optional for slide in slides(chapter(*cells))] == expected
    assert [page.element.xml.count("Optional") for page in saved(*cells).slides] == expected


def test_powerpoint_gives_the_hint_before_the_answer_and_numbers_its_slides(saved):
    deck = saved(
        cell("## Exercise 1\n\nAsked"),
        cell("Hinted", None, "hint"),
        cell("Solved", "fragment", "solution"),
    )
    first, *pages = deck.slides
    shown = [re.findall("Asked|Hinted|Solved", page.placeholders[1].text) for page in pages]
    assert shown == [["Asked"], ["Asked", "Hinted"], ["Asked", "Hinted", "Solved"]]
    assert [page.element.xml.count('type="slidenum"') for page in (first, *pages)] == [0, 1, 1, 1]
    assert all(len({s.shape_id for s in page.shapes}) == len(page.shapes) for page in pages)


def test_powerpoint_keeps_a_headers_words_whole(saved):
    header = ["Catch (hundred-thousands)", *["親魚量（千トン）"] * 5, *["F"] * 3]
    page = saved(cell(table(header, ["12"] * len(header)))).slides[1]
    grid = next(shape.table for shape in page.shapes if shape.has_table)
    line = grid.cell(0, 0).text_frame.paragraphs[0]
    assert grid.columns[0].width > 0.6 * line.runs[0].font.size * len("(hundred-thousands)")
    assert grid.cell(0, 1).text == "親魚量\v（千トン）"
    assert line.alignment == grid.cell(1, 0).text_frame.paragraphs[0].alignment == PP_ALIGN.RIGHT


def test_powerpoint_leaves_out_the_cue_for_a_phone():
    deck = slides(source.read(source.edition("en") / "12-harvest-control-rule.ipynb"))
    figure = next(body for slide in deck if 'class="cue"' in (body := "".join(slide.body)))
    cue = html.fromstring(figure).find_class("cue")[0].text
    assert cue not in [getattr(block, "text", "") for block in blocks_of(figure)]


def test_the_file_describes_itself_truly(saved, tmp_path):
    deck = saved(cell("Say this.", "notes"))
    (link,) = deck.element.xpath("p:sldMasterIdLst/following-sibling::*[1]/p:notesMasterId/@r:id")
    assert deck.part.related_part(link) is deck.notes_master.part
    assert deck.core_properties.author == "The Shigen contributors"
    with ZipFile(tmp_path / "own.pptx") as file:
        text = "".join(
            file.read(name).decode() for name in file.namelist() if name.endswith(".xml")
        )
    assert re.findall(r"screen4x3|\(4:3\)|Steve Canny", text) == []
