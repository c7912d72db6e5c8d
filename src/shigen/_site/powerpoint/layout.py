"""Blocks set down a 16:9 slide, in the largest type that fits. Lengths are in points."""

import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from io import BytesIO
from itertools import groupby
from math import ceil
from typing import Any

import numpy as np
from lxml import etree
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.util import Pt

from shigen._language import tr
from shigen._site.powerpoint.blocks import Block, Paragraph, Table, blocks_of
from shigen._site.powerpoint.pictures import EQUATION_SIZE, Picture
from shigen._site.slides import Slide
from shigen._summary import text_width

WIDTH, HEIGHT, MARGIN, TOP, GAP = 960, 540, 48, 96, 10
ROOM = WIDTH - 2 * MARGIN, HEIGHT - TOP - 24
LEAST_PICTURE = 270
_SIZES = {"small": 0.8, "code": 0.7}  # as shares of the body's type
_COLOURS = {"title": "0B3C5D", "right": "00704F", "wrong": "555555"}
_LEADING, _INDENT = 1.25, 28
_TITLE_AND_BODY, _TITLE_ONLY = 1, 5  # among the layouts of python-pptx's template


def presentation(slides: Sequence[Slide], language: str) -> Any:
    """The deck. A slide is given again for each hint or answer that a key press brings on."""
    deck = Presentation()
    _widen(deck)
    for number, slide in enumerate(slides):
        markup = "".join(slide.body)
        for presses in range(markup.count('<div class="cell fragment') + 1):
            page = _add(deck, blocks_of(markup, presses), language, number == 0)
            if number:
                _from_layout(page, PP_PLACEHOLDER.SLIDE_NUMBER)
            if slide.optional:
                footer = _from_layout(page, PP_PLACEHOLDER.FOOTER)
                footer.text = tr("Optional: beyond the one-hour core")
            notes = blocks_of("".join(slide.notes))
            if notes:
                page.notes_slide.notes_text_frame.text = "\n\n".join(map(_plain, notes))
    _list_notes_master(deck)
    return deck


def _from_layout(page: Any, kind: PP_PLACEHOLDER) -> Any:
    """Give a slide its layout's number or footer, which python-pptx leaves off."""
    model = next(s for s in page.slide_layout.placeholders if s.placeholder_format.type == kind)
    element = deepcopy(model.element)
    element.nvSpPr.cNvPr.id = max(shape.shape_id for shape in page.shapes) + 1
    page.shapes[-1].element.addnext(element)
    return page.shapes[-1]


def _list_notes_master(deck: Any) -> None:
    """python-pptx does not list it, and Keynote is reported to refuse such a file."""
    link = deck.part.relate_to(deck.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
    masters = etree.Element(qn("p:notesMasterIdLst"))
    etree.SubElement(masters, qn("p:notesMasterId"), {qn("r:id"): link})
    deck.element.sldMasterIdLst.addnext(masters)


def _widen(deck: Any) -> None:
    """Make the template 16:9, and place the title, the body and the foot on its master."""
    scale = Pt(WIDTH) / deck.slide_width
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    del deck.element.sldSz.attrib["type"]  # it says 4:3; PowerPoint's own wide slides have none
    package = deck.part.package
    for of_template in (RELATIONSHIP_TYPE.EXTENDED_PROPERTIES, RELATIONSHIP_TYPE.THUMBNAIL):
        package.drop_rel(package.relate_to(package.part_related_by(of_template), of_template))
    for layout in (deck.slide_master, *deck.slide_layouts):
        for place in layout.element.iter(qn("a:off"), qn("a:ext")):
            for name in {"x", "cx"} & set(place.attrib):
                place.set(name, str(round(int(place.get(name)) * scale)))
    title, body, *foot = deck.slide_master.placeholders
    _place(title, 18, TOP - 24)
    _place(body, TOP, ROOM[1])
    for shape in foot:
        shape.top, shape.height = Pt(HEIGHT - 26), Pt(22)


def _add(deck: Any, blocks: list[Block], language: str, is_first: bool) -> Any:
    title = next((b for b in blocks if isinstance(b, Paragraph) and b.look == "title"), None)
    parts: list[list[Paragraph] | Table | Picture] = []
    for is_text, run in groupby((b for b in blocks if b is not title), _is_paragraph):
        these: list[Any] = list(run)
        parts += [these] if is_text else these
    has_text = any(isinstance(part, list) for part in parts)
    page = deck.slides.add_slide(deck.slide_layouts[_TITLE_AND_BODY if has_text else _TITLE_ONLY])

    top = TOP + 130 * is_first
    if title is not None:
        size: float = 44 if is_first else 30
        size = max(min(size, 1.85 * ROOM[0] / text_width(title.text)), 0.75 * size)
        if is_first:
            _place(page.shapes.title, 70, top - 90)
        _write(page.shapes.title.text_frame, [title], size, language)
        page.shapes.title.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM

    room = ROOM[1] - (top - TOP)
    tables = [part for part in parts if isinstance(part, Table)]
    sizes = (s for s in range(26, 10, -1) if all(sum(_least(t, s)) <= ROOM[0] for t in tables))
    size = next((s for s in sizes if sum(_heights(parts, s)) <= room), 10)
    heights = _heights(parts, size)
    stretching = [isinstance(part, Picture) and part.stretches for part in parts]
    spare = (room - sum(heights)) / max(sum(stretching), 1)
    body = page.placeholders[1] if has_text else None
    y = float(top)
    for part, least, stretches in zip(parts, heights, stretching, strict=True):
        height = max(least + spare * stretches - GAP, GAP)
        if isinstance(part, Picture):
            _add_picture(page, part, y, height)
        elif isinstance(part, Table):
            _add_table(page, part, y, size, language)
        else:
            box, body = body or page.shapes.add_textbox(0, 0, 0, 0), None
            _place(box, y, height)
            _write(box.text_frame, part, size, language)
        y += height + GAP
    return page


def _is_paragraph(block: Block) -> bool:
    return isinstance(block, Paragraph)


def _heights(parts: Sequence[list[Paragraph] | Table | Picture], size: float) -> list[float]:
    """What each part needs at this size of type, with the gap below it."""
    heights = []
    for part in parts:
        if isinstance(part, Table):
            heights.append(sum(_row_heights(part, size)) + GAP)
        elif isinstance(part, list):
            heights.append(sum(_height(each, size, ROOM[0]) + size / 3 for each in part))
        elif part.stretches:
            heights.append(min(LEAST_PICTURE * size / 20, part.height * ROOM[0] / part.width))
        else:
            heights.append(part.height * min(size / (EQUATION_SIZE - 2), ROOM[0] / part.width))
    return [height + GAP for height in heights]


def _height(paragraph: Paragraph, size: float, width: float) -> float:
    """An estimate, since only PowerPoint knows the fonts: a letter is half as wide as tall."""
    size *= _SIZES.get(paragraph.look, 1)
    width -= _INDENT * (paragraph.depth + (paragraph.look in ("bullet", "number")))
    letter = size * (0.62 if paragraph.look == "code" else 0.52)
    lines = (
        max(ceil(letter * text_width(line) / width), 1) for line in paragraph.text.splitlines()
    )
    return max(sum(lines), 1) * size * _LEADING


def _cell_width(text: str, size: float) -> float:
    return 0.8 * size * 0.6 * (text_width(text) + 1) + 20


def _least(table: Table, size: float) -> list[float]:
    """The width of each column's longest word. Below the header, Japanese may break anywhere."""
    widths = []
    for top, *cells in zip(*table.rows, strict=False):
        words = re.split(r"\s|(?=（)", top.text) if table.has_header else []
        words += re.findall("[!-~]+", " ".join(cell.text for cell in (top, *cells)))
        widths.append(max(_cell_width(word, size) for word in ("", *words)))
    return widths


def _column_widths(table: Table, size: float) -> list[float]:
    """Each column as wide as its longest cell, with the widest narrowed until all fit."""
    columns = zip(*table.rows, strict=False)
    full = np.array([max(_cell_width(cell.text, size) for cell in each) for each in columns])
    least = np.array(_least(table, size))
    least *= min(1, 0.999 * ROOM[0] / least.sum())
    widest = full.max()
    while (widths := np.maximum(least, np.minimum(full, widest))).sum() > ROOM[0]:
        widest *= 0.98
    return list(widths)


def _row_heights(table: Table, size: float) -> list[float]:
    widths = _column_widths(table, size)
    return [
        max(_height(cell, 0.8 * size, w - 24) for cell, w in zip(row, widths, strict=False)) + 11
        for row in table.rows
    ]


def _add_table(page: Any, table: Table, top: float, size: float, language: str) -> None:
    widths, heights = _column_widths(table, size), _row_heights(table, size)
    box = Pt((WIDTH - sum(widths)) / 2), Pt(top), Pt(sum(widths)), Pt(sum(heights))
    grid = page.shapes.add_table(len(heights), len(widths), *box).table
    grid.first_row = table.has_header
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Pt(width)
    for row, cells, height in zip(grid.rows, table.rows, heights, strict=True):
        row.height = Pt(height)
        for cell, content, width in zip(row.cells, cells, widths, strict=False):
            line, words = cell.text_frame.paragraphs[0], content.words
            line.alignment = PP_ALIGN.RIGHT if content.flush_right else PP_ALIGN.LEFT
            if cells is table.rows[0] and _cell_width(content.text, size) > width:
                # PowerPoint would break a Japanese header wherever the line is full.
                words = [replace(run, text=run.text.replace("（", "\v（")) for run in words]
            _fill(line, replace(content, words=words), 0.8 * size, language)


def _add_picture(page: Any, picture: Picture, top: float, room: float) -> None:
    scale = min(room / picture.height, ROOM[0] / picture.width)
    width, height = scale * picture.width, scale * picture.height
    box = Pt((WIDTH - width) / 2), Pt(top + (room - height) / 2), Pt(width), Pt(height)
    shape = page.shapes.add_picture(BytesIO(picture.content), *box)
    shape.element.nvPicPr.cNvPr.set("descr", picture.alt)


def _place(shape: Any, top: float, height: float) -> None:
    shape.left, shape.top, shape.width, shape.height = map(Pt, (MARGIN, top, ROOM[0], height))


def _write(frame: Any, paragraphs: Sequence[Paragraph], size: float, language: str) -> None:
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    for number, paragraph in enumerate(paragraphs):
        line = frame.add_paragraph() if number else frame.paragraphs[0]
        line.alignment, line.space_before, line.space_after = PP_ALIGN.LEFT, Pt(0), Pt(size / 3)
        _fill(line, paragraph, size * _SIZES.get(paragraph.look, 1), language)

        marks = {"bullet": ("a:buChar", {"char": "•"})}
        marks["number"] = ("a:buAutoNum", {"type": "arabicPeriod"})
        mark, attributes = marks.get(paragraph.look, ("a:buNone", {}))
        hanging = _INDENT * (paragraph.look in marks)
        properties = line._p.get_or_add_pPr()
        properties.set("marL", str(Pt(_INDENT * paragraph.depth + hanging)))
        properties.set("indent", str(-Pt(hanging)))
        etree.SubElement(properties, qn(mark), attributes)


def _fill(line: Any, paragraph: Paragraph, size: float, language: str) -> None:
    """Write a paragraph's words. An empty one takes its height from its end mark."""
    for words in paragraph.words:
        for number, text in enumerate(words.text.replace("\v", "\n").split("\n")):
            if number:
                line.add_line_break()
                line._p[-1].get_or_add_rPr().set("sz", str(round(100 * size)))
            run = line.add_run()
            run.text, font = text, run.font
            font.size, font.italic = Pt(round(size, 1)), words.italic
            font.bold = words.bold or paragraph.look == "title"
            if paragraph.look in _COLOURS:
                colour = _COLOURS[paragraph.look]
                font.color.rgb = RGBColor.from_string(colour)  # type: ignore[no-untyped-call]
            font.name = "Courier New" if words.code else "Arial"  # every system has their like
            font._element.set("lang", "ja-JP" if language == "ja" else "en-GB")
            font._element.set("baseline", str({1: 30000, 0: 0, -1: -25000}[words.shift]))
    if not paragraph.words:
        line._p.get_or_add_endParaRPr().set("sz", str(round(100 * size)))


def _plain(block: Block) -> str:
    """A block as speaker notes can hold it."""
    if isinstance(block, Table):
        return "\n".join("\t".join(cell.text for cell in row) for row in block.rows)
    if isinstance(block, Picture):
        return block.alt
    marks = {1: "^", 0: "", -1: "_"}
    runs = groupby(block.words, lambda words: words.shift)
    texts = ((marks[shift], "".join(words.text for words in run)) for shift, run in runs)
    return "".join(f"{m}({text})" if m and len(text) > 1 else m + text for m, text in texts)
