"""A class list, and each student's files and row of the key."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from shigen import runs
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen.files._internal import Sheet, only_sheet, open_sheets
from shigen.project._case import choose, plain
from shigen.project._check import answers
from shigen.project._folder import files_of
from shigen.project._reveal import explanation

# "No." and 番号 are not here: they count rows, and would change when the list is sorted.
_HEADER = re.compile(
    r"(student'?s?)?(full|first|last|given|family|sur|fore)?names?|students?|(student)?id(number)?"
    r"|student(no|number)|(学生|受講者|履修者)?(氏名|名前)|姓|名|姓名|学生名|(学籍|学生|学生証)(番号|id)"
)
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]|^[-. ]|[. ]$')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)")  # Windows keeps these names


def read_class(path: Path, sheet: str | None, columns: Sequence[str]) -> tuple[list[str], str]:
    """The students' names, each joined from its columns, and a note on how they were read."""
    table = only_sheet(open_sheets(path, sheet, None))
    rows = {
        row: {column: _text(cell) for column, cell in cells.items()}
        for row, cells in table.rows.items()
    }
    top, headers = _headers(table, rows, columns)
    whole_row = not headers or len(rows[top]) == 1  # an unquoted comma may have split a name
    seen: dict[str, int] = {}
    names = []
    for row, cells in rows.items():
        name = " ".join(cell for column, cell in cells.items() if whole_row or column in headers)
        if row <= top or (not plain(name) and "".join(cells.values()).isdigit()):  # only numbered
            continue
        if not plain(name):
            raise table.error(tr("this row has no name. Fill it in, or delete the row."), row)
        if seen.setdefault(plain(name), row) != row:
            cause = tr(
                "{name} is also in row {row}, and would get the same stock. Remove one, or add a "
                "column headed ID.",
                name=repr(name),
                row=seen[plain(name)] + 1,
            )
            raise table.error(cause, row)
        names.append(name)
    if not names:
        raise table.error(tr("it lists no students."))
    if headers:
        used = ", ".join(headers.values())
        return names, Note("class_columns", "The names come from {columns}.", columns=used)
    return names, Caution(
        "class_without_header",
        "No header such as Name or ID was found, so each whole row is a name, starting with "
        "{name}. If that is wrong, give a header with --column.",
        name=repr(names[0]),
    )


def _headers(
    table: Sheet, rows: dict[int, dict[int, str]], columns: Sequence[str]
) -> tuple[int, dict[int, str]]:
    """The row of headers, or −1 if there is none, and the columns that name a student."""

    def bare(text: str) -> str:
        return re.sub(r"\(.*\)|[-_.:]", "", plain(text))

    wanted = set(map(plain, columns))
    for row, cells in rows.items():
        if wanted and wanted <= set(map(plain, cells.values())):
            return row, {at: cell for at, cell in cells.items() if plain(cell) in wanted}
        found = {at: cell for at, cell in cells.items() if _HEADER.fullmatch(bare(cell))}
        if found and not wanted:
            return row, found
    if wanted:
        raise table.error(tr("no row has the headers {names}.", names=", ".join(columns)))
    return -1, {}


def _text(cell: object) -> str:
    return " ".join((f"{cell:.15g}" if isinstance(cell, float) else str(cell)).split())


def folder_name(name: str) -> str:
    """A name that any system takes for a folder. If it had to change, a tag keeps it apart.

    >>> folder_name("山田 太郎"), folder_name("../A")
    ('山田 太郎', '_._A-61b4c9')
    """
    name = unicodedata.normalize("NFC", name)
    safe = _UNSAFE.sub("_", name[:50])
    if _DEVICE.match(plain(safe)):
        safe = f"_{safe}"
    return (
        safe if safe == name else f"{safe}-{hashlib.sha256(plain(name).encode()).hexdigest()[:6]}"
    )


def student(name: str, secret: str) -> tuple[dict[str, bytes], dict[str, object]]:
    """A student's files, and their answers for the key."""
    case = choose(name, secret)
    truth, landings = case.stock.true_advice(), case.stock.truth.total_catch.sum()
    first = answers(runs.advise(*case.first), landings)
    careful = answers(runs.advise(*case.careful), landings)
    numbers = {"catch_ratio": first["data"]}
    for column, stage, true in [
        ("ssb", "assessment", case.stock.truth.ssb[-1]),
        ("ssb_msy", "reference_points", truth.points.ssb_msy),
        ("abc", "abc", truth.abc),
    ]:
        numbers |= {f"first_{column}": first[stage], f"careful_{column}": careful[stage]}
        numbers[f"true_{column}"] = true
    key: dict[str, object] = {column: float(f"{x:.3g}") for column, x in numbers.items()}
    return files_of(case, name, secret), {"trap": case.trap, **key, "remedy": explanation(case)}
