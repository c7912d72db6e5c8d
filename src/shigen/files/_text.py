"""CSV, TSV and R's write.table: the encoding and the delimiter are found from the contents."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from shigen._language import tr
from shigen.files._cells import is_number, parse_age, parse_year
from shigen.files._headers import meaning
from shigen.files._sheet import MAX_CELLS, Row, Sheet, file_error, too_many_cells, trimmed

JAPANESE = "[\u3040-\u30ff\u4e00-\u9fff\uff01-\uff5e]"
_DELIMITERS = ",;\t|"
_BYTE_ORDER_MARKS = {  # UTF-32's start with UTF-16's, so they come first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Bytes are often valid in several encodings, so text in these must also look like Japanese.
_SIGNS = {
    # Half-width kana in CP932, and two accents in Windows-1252, can both pass for EUC-JP's kanji.
    "euc_jp": "[年歳漁魚量齢]|成熟|体重",
    # Windows-1252's "Année" is valid CP932 too, with a lone kanji among Latin letters.
    "cp932": f"(?<![A-Za-z]){JAPANESE}(?![A-Za-z])|{JAPANESE}{{2}}|[\uff66-\uff9f]{{3}}",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_SAMPLE = 100_000  # characters from which the delimiter is chosen


def decoded(path: Path, content: bytes) -> str:
    """The text of a file, with one kind of line end."""
    text = decode(content)
    if text is None or _CONTROL.search(text) or text.startswith("%PDF"):
        cause = tr("this is not a text file or an .xlsx workbook. Save the table as CSV or .xlsx.")
        raise file_error(path, cause)
    return re.sub("\r+\n|\r", "\n", text)


def text_sheet(path: Path, text: str) -> Sheet:
    """The cells of a delimited text file."""
    delimiter = _delimiter(text[:_SAMPLE])
    if text.count(delimiter) + text.count("\n") > MAX_CELLS:
        raise too_many_cells(path)
    rows: dict[int, Row] = {}
    widths: list[int] = []
    try:
        for fields in _records(text, delimiter, strict=True):
            if cells := {i: cell for i, field in enumerate(fields) if (cell := trimmed(field))}:
                rows[len(widths)] = cells
            widths.append(len(fields))
    except csv.Error:
        cause = tr("a quotation mark is not closed where the cell ends, or a cell is far too long.")
        raise Sheet(path, {}).error(cause, len(widths)) from None
    lines = [row for row, cells in rows.items() if not str(cells.get(0)).startswith("#")]
    if len(lines) > 1 and {widths[row] - widths[lines[0]] for row in lines[1:]} == {1}:
        header, *body = (rows[row] for row in lines)
        if _has_row_names(header, body, quoted=f'\n"{body[0].get(0)}"{delimiter}' in text):
            rows[lines[0]] = {column + 1: cell for column, cell in header.items()}
            widths[lines[0]] += 1
    return Sheet(path, rows, delimiter=delimiter, widths=tuple(widths))


def _delimiter(text: str) -> str:
    """Spaces also stand within cells, so they part columns only if every line has as many."""
    table = re.sub("(?m)^#.*", "", text)  # a date in a comment is no evidence
    found = {candidate: _numbers_found(table, candidate) for candidate in _DELIMITERS}
    # A list of names has no numbers to decide it.
    parted = {c: sum(len(row) > 1 for row in _records(table, c, strict=False)) for c in _DELIMITERS}
    best = max(found, key=lambda candidate: (found[candidate], parted[candidate]))
    if _numbers_found(table, " ") > 2 * found[best]:
        lines = [line for line in _records(text, " ", strict=False) if line and line[0][:1] != "#"]
        widths = [len(line) for line in lines[: -1 if len(text) == _SAMPLE else None]]
        if len(set(widths[1:])) == 1 and widths[1] - widths[0] in (0, 1):
            return " "
    return best


def _has_row_names(header: Row, body: list[Row], *, quoted: bool) -> bool:
    """Whether a header that is one cell short lacks its first cell, as R writes it."""
    first = header.get(0)
    if first is None or not any(max(header) + 1 in cells for cells in body):
        return False
    if meaning(first) == ("year", True):
        return all(parse_year(x.get(1)) and not parse_year(x.get(0)) for x in body)
    if meaning(first) == ("age", True):
        return all(parse_age(x.get(1)) for x in body) and (
            quoted or [x.get(0) for x in body] == [str(i + 1) for i in range(len(body))]
        )
    return quoted or bool(meaning(first) or parse_year(first) or parse_age(first))


def _records(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    if delimiter == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
        return csv.reader(io.StringIO(text), delimiter=" ", strict=strict)
    # Columns that are lined up by hand have spaces between a closing quote and the delimiter.
    text = re.sub(f'" +(?=[{delimiter}\n]|$)', '"', text)
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _numbers_found(text: str, delimiter: str) -> int:
    """The right delimiter leaves the most numbers intact, in rows of more than one cell."""
    rows = (row for row in _records(text, delimiter, strict=False) if len(row) > 1)
    cells = (trimmed(field) for row in rows for field in row)
    return sum(is_number(cell) or parse_year(cell) is not None for cell in cells)


def decode(content: bytes) -> str | None:
    """The text in the first encoding that suits it, if any does."""
    for encoding in _encodings(content):
        with suppress(UnicodeError):
            text = content.decode(encoding)
            if re.search(_SIGNS.get(encoding, ""), text):
                return text
    return None


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return [encoding]
    if content.count(0) > len(content) / 8:  # in UTF-16, half of each digit is a zero byte
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    return ["utf-8", "euc_jp", "cp932", "cp1252"]
