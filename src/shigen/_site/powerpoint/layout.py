"""Blocks set down a 16:9 slide, in the largest type that fits. Lengths are in points."""

from collections.abc import Sequence
from io import BytesIO
from itertools import groupby
from math import ceil
from typing import Any

from lxml import etree
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Pt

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
    """The deck. A slide with a hint or an answer to come is shown without them, then with them."""
    deck = Presentation()
    _widen(deck)
    for number, slide in enumerate(slides):
        markup = "".join(slide.body)
        for fragments in (False, True) if 'class="cell fragment"' in markup else (True,):
            page = _add(deck, blocks_of(markup, fragments=fragments), language, number == 0)
            notes = blocks_of("".join(slide.notes))
            if notes:
                page.notes_slide.notes_text_frame.text = "\n\n".join(map(_plain, notes))
    return deck


def _widen(deck: Any) -> None:
    """Make the template 16:9, and place the title and the body on its master."""
    scale = Pt(WIDTH) / deck.slide_width
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    for layout in (deck.slide_master, *deck.slide_layouts):
        for place in layout.element.iter(qn("a:off"), qn("a:ext")):
            for name in {"x", "cx"} & set(place.attrib):
                place.set(name, str(round(int(place.get(name)) * scale)))
    title, body = list(deck.slide_master.placeholders)[:2]
    _place(title, 18, TOP - 24)
    _place(body, TOP, ROOM[1])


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
    size = next((s for s in range(26, 10, -1) if sum(_heights(parts, s)) <= room), 10)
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


def _column_widths(table: Table, size: float) -> list[float]:
    """Each column as wide as its longest cell, with the widest narrowed until all fit."""
    columns = zip(*table.rows, strict=False)
    widths = [
        0.8 * size * 0.6 * (max(text_width(c.text) for c in each) + 1) + 20 for each in columns
    ]
    widest = max(widths)
    while sum(min(width, widest) for width in widths) > ROOM[0]:
        widest *= 0.98
    return [min(width, widest) for width in widths]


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
        for cell, content in zip(row.cells, cells, strict=False):
            _fill(cell.text_frame.paragraphs[0], content, 0.8 * size, language)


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
