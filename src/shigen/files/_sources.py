"""Where each table of a stock is: in a file, on a sheet, in a block of one, or in a long table."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution, Note, Text
from shigen.files._at_age import SPAWNING, is_at_age
from shigen.files._cells import is_number, parse_age, parse_year
from shigen.files._headers import abbreviated_kind, squeezed, table_kind
from shigen.files._long import long_tables, table_at_age
from shigen.files._lowestoft import declared_kind, is_yearly_total, listed_files
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import Row, Sheet, file_error, listed, not_used, quoted, table_term

INPUTS = ("catch", "weight", "maturity", "natural_mortality", "catch_weight", *SPAWNING)
_TEXT, _WORKBOOKS = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm", ".xls", ".ods")
_IN_FULL, _ABBREVIATED, _BY_CODE = range(3)  # how a table is known; the first that has one wins
_OF_A_SURVEY = re.compile(r"(?i)survey|cpue|tuning|(?<![a-z])ind(?:ex|ices)|調査|指標")
_SMALL = 200_000  # bytes; a century of 30 ages takes a fifth of this
_MOST_LISTED = 100  # files in a Lowestoft index


class Source(NamedTuple):
    """Something that may hold a table. It is opened only if it is chosen."""

    name: str
    kind: str | None
    rank: int
    open: Callable[[], Sheet]


def _source(name: str, open_: Callable[[], Sheet]) -> Source:
    if kind := table_kind(name):
        return Source(name, kind, _IN_FULL, open_)
    return Source(name, abbreviated_kind(name), _ABBREVIATED, open_)


def _opened(name: str, sheet: Sheet) -> Source:
    return _source(name, lambda: sheet)


def folder_sources(folder: Path, sheet: str | None, decimal: str | None) -> list[Source]:
    """The files of a folder. Hidden files, and the locks that Excel keeps, are passed over."""
    files = [file for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~$"))]
    tables = [file for file in files if file.suffix.lower() in (*_TEXT, *_WORKBOOKS, ".dat")]
    # Without a workbook, a sheet's name goes to the text files, which refuse it.
    books = [file for file in tables if file.suffix.lower() in _WORKBOOKS] or tables
    found = []
    for file in files:
        source = _file_source(file, sheet if file in books else None, decimal)
        if file in tables or source.rank == _BY_CODE:
            found.append(source)
        elif source.kind:
            found.append(source._replace(kind=None))
    return found


def _file_source(file: Path, sheet: str | None, decimal: str | None) -> Source:
    source = _source(file.name, lambda: only_sheet(open_sheets(file, sheet, decimal)))
    suffix = file.suffix.lower()
    if file.is_file() and _may_be_lowestoft(file):
        with suppress(InputError):  # it need not be a table at all
            content = source.open()
            if source.kind == "catch" and is_yearly_total(content):
                return source._replace(kind=None)
            if content.lowestoft == "table" and not (source.kind and suffix in (".dat", ".txt")):
                return source._replace(kind=source.kind or declared_kind(content), rank=_BY_CODE)
    return source if suffix in _TEXT + _WORKBOOKS else source._replace(rank=_ABBREVIATED)


def _may_be_lowestoft(file: Path) -> bool:
    """Such files have any suffix, as in COD.CN. A backup has two, or one that says what it is."""
    suffix = file.suffix.lower()
    if suffix in (".dat", ".txt", ""):
        return True
    is_backup = len(file.suffixes) > 1 or suffix in (".bak", ".old", ".orig") or "~" in suffix
    return not is_backup and suffix not in _TEXT + _WORKBOOKS and file.stat().st_size < _SMALL


def file_sources(sheets: Sequence[Sheet], notes: list[str]) -> list[Source]:
    """The sheets of a workbook, the tables within one sheet, or the files of a Lowestoft index."""
    if sheets[0].lowestoft == "index":
        return _index_sources(sheets[0], notes)
    named = [_opened(sheet.name, sheet) for sheet in sheets if sheet.name]
    if len(sheets) > 1 and any(source.kind == "catch" for source in named):
        return named
    parts = [(sheet, _parts(sheet)) for sheet in sheets]
    stacked = [pair for pair in parts if any(source.kind == "catch" for source in pair[1])]
    if not stacked:
        return named + [source for _, sources in parts for source in sources]
    # FRA's projections have such tables too, but start where the assessment ends.
    spans = [_catch_years(sources) for _, sources in stacked]
    end = min((years[-1] for years in spans if len(years) > 1), default=None)
    if end is not None:
        stacked = [x for x, years in zip(stacked, spans, strict=True) if years and years[0] < end]
    sheet = only_sheet([sheet for sheet, _ in stacked])
    if len(sheets) > 1:
        notes.append(Note("sheet_read", "Read the sheet {name}.", name=quoted(sheet.name)))
    return stacked[0][1] + [each for each in named if each.kind and each.name != sheet.name]


def _catch_years(sources: Iterable[Source]) -> list[int]:
    rows = list(next(source for source in sources if source.kind == "catch").open().rows.values())
    labels = [*rows[0].values(), *(next(iter(cells.values())) for cells in rows)]
    return sorted({year for cell in labels if (year := parse_year(cell))})


def _index_sources(index: Sheet, notes: list[str]) -> list[Source]:
    found, lost = [], []
    names = listed_files(index)
    if len(names) > _MOST_LISTED:
        raise index.error(tr("an index file may list at most {limit} files.", limit=_MOST_LISTED))
    beside = {file.name.lower(): file for file in index.path.parent.iterdir()}
    for name in names:
        written = Path(name.strip("\"'").replace("\\", "/"))
        # The path may be another computer's, and Windows ignores the case of a name.
        file = index.path.parent / written
        with suppress(OSError):  # a line that cannot be a file's name
            file = file if file.is_file() else beside.get(written.name.lower(), file)
            if file.is_file():
                found.append(_file_source(file, None, index.decimal))
                continue
        lost.append(quoted(written.name))
    if not found:
        cause = tr(
            "none of the files that it lists is there. Put {items} beside it.", items=listed(lost)
        )
        raise index.error(cause)
    if lost:
        notes.append(
            Caution(
                "files_not_found",
                "The index file lists {items}, which could not be found.",
                items=listed(lost),
            )
        )
    return found


def _parts(sheet: Sheet) -> list[Source]:
    """The quantities of a long table, or else the tables that stand one under another."""
    if tables := long_tables(sheet):
        return [_source(name, partial(table_at_age, sheet, tables[name])) for name in tables]
    blocks: list[tuple[str, dict[int, Row]]] = []
    for row, cells in sheet.rows.items():
        if not any(is_number(x) or parse_year(x) or parse_age(x) for x in cells.values()):
            title = " ".join(map(str, cells.values())).lstrip("# ")
            # A line of units above a table's values is not a new title.
            if not blocks or len(blocks[-1][1]) > 1 or _opened(title, sheet).kind:
                blocks.append((title, {}))
        elif blocks:
            blocks[-1][1][row] = cells
    return [_opened(title, replace(sheet, rows=rows)) for title, rows in blocks if len(rows) > 1]


def named_source(path: Path, name: str, sheet: str | None, decimal: str | None) -> Source:
    """The table that the user has named: "file", "file#part", or a part of the file `path`."""
    folder = path if path.is_dir() else path.parent
    file_name, mark, part = name.partition("#")
    if (folder / name).is_file() or (path.is_dir() and not mark):
        file = folder / name
        chosen = sheet if file.suffix.lower() in _WORKBOOKS else None
        return _source(name, lambda: only_sheet(open_sheets(file, chosen, decimal)))
    if path.is_dir() or (mark and (folder / file_name).is_file()):
        path, sheet = folder / file_name, None
    else:
        part = name
    sheets = open_sheets(path, None, decimal, hidden=True)
    if whole := [each for each in sheets if squeezed(each.name or "") == squeezed(part)]:
        return _opened(name, whole[0])
    sheets = sheets if sheet is None else open_sheets(path, sheet, decimal)
    parts = [source for each in sheets for source in _parts(each)]
    matches = [source for source in parts if squeezed(source.name) == squeezed(part)] or [
        source for source in parts if squeezed(part) in squeezed(source.name)
    ]
    if len(matches) != 1:
        names = [each.name for each in sheets if each.name] + [source.name for source in parts]
        cause = tr(
            "{name} does not name exactly one file, sheet or table. There are [{names}].",
            name=quoted(part),
            names=listed(map(quoted, [source.name for source in matches] or names), 20),
        )
        raise file_error(path, cause)
    return matches[0]


def best_source(path: Path, sources: Iterable[Source], kind: str) -> Source | None:
    """The source of one kind of table. Between two that are known alike, the user must choose."""
    found = [each for each in sources if each.kind == kind]
    if len(found) > 1:
        # ICES keeps yearly totals in "catch.csv", and the ages before pooling in "catage_full.csv".
        names = {each.name for each in found}
        found = [x for x in found if x.name.replace("_full.", ".") not in names - {x.name}]
        found = [each for each in found if _may_be_at_age(each)] or found
        found = [each for each in found if not _OF_A_SURVEY.search(each.name)] or found
    found.sort(key=_precedence)
    if len(found) > 1 and _precedence(found[0]) == _precedence(found[1]):
        cause = tr(
            "both {one} and {other} could be the table of {kind}. Remove one, or name the right "
            "one with --table {key}=NAME (tables= in Python).",
            one=quoted(found[0].name),
            other=quoted(found[1].name),
            kind=table_term(kind),
            key=kind.replace("landings", "catch"),
        )
        raise file_error(path, cause)
    return found[0] if found else None


def _precedence(source: Source) -> tuple[int, bool]:
    """Among names that are known alike, one that says nothing more comes first, as "mo.dat"."""
    return source.rank, not re.fullmatch(r"[A-Za-z]+(?:\.\w+)?", source.name)


def _may_be_at_age(source: Source) -> bool:
    try:
        return is_at_age(source.open())
    except InputError:  # if it is chosen, the error is shown
        return True


def _stand_in(
    path: Path, sources: Sequence[Source], kind: str, catch: Source | None
) -> Source | None:
    """The table of the landings that serves where the catch or the stock has none of its own."""
    if kind == "catch":
        return best_source(path, sources, "landings")
    if kind == "weight":
        sources = [each for each in sources if each.rank == _IN_FULL]
    elif kind != "catch_weight":
        return None
    elif catch is None or catch.kind != "landings":
        sources = [each for each in sources if each.rank == _BY_CODE]  # 3 once meant the catch
    return best_source(path, sources, "landings_weight")


def choose(
    path: Path,
    sources: Sequence[Source],
    named: Mapping[str, Source | None],
    given: Collection[str],
    notes: list[str],
) -> dict[str, Source]:
    """The source of each table, that of the catch first. The kinds in `given` need none."""
    taken = {source.name for source in named.values() if source}
    free = [source for source in sources if source.name not in taken]
    refuse_releases(path, [source.name for source in free if source.kind])
    chosen: dict[str, Source] = {}
    if any(each.kind == "landings" for each in free):  # a "catch" beside them may be yearly totals
        free = [each for each in free if each.kind != "catch" or _may_be_at_age(each)]
    for kind in INPUTS:
        if kind in named:
            source = named[kind]
        elif kind in given:  # only a table whose name leaves no doubt contradicts the user
            source = best_source(path, [each for each in free if each.rank == _IN_FULL], kind)
        else:
            source = best_source(path, free, kind) or _stand_in(
                path, free, kind, chosen.get("catch")
            )
        if source:
            chosen[kind] = source
        if kind not in named:
            notes += _passed_over(kind, free, source, kind in given)
    for kind in INPUTS[:3]:
        if kind not in chosen and kind not in given:
            raise file_error(path, _lacking(kind, sources))
    if chosen["catch"].kind == "landings" and "catch" not in named:
        kinds = ("discards", "discards_weight")
        chosen |= {kind: source for kind in kinds if (source := best_source(path, free, kind))}

    read = ", ".join(f"{table_term(kind)} = {quoted(chosen[kind].name)}" for kind in chosen)
    notes.append(Note("tables_read", "Read {sources}.", sources=read))
    used = {source.name for source in chosen.values()}
    if unused := [quoted(source.name) for source in sources if source.name not in used]:
        notes.append(not_used(unused))
    return chosen


def _passed_over(
    kind: str, sources: Sequence[Source], used: Source | None, given: bool
) -> list[str]:
    """A warning if another table has as good a claim as the one that is used, or as a value."""
    others = [
        x for x in sources if x.kind == kind and x != used and not _OF_A_SURVEY.search(x.name)
    ]
    rivals = [
        x for x in others if given or (used and x.rank == used.rank and "_full." not in x.name)
    ]
    if not (names := [quoted(each.name) for each in rivals if _may_be_at_age(each)]):
        return []
    return [
        Caution(
            "table_passed_over",
            "{names} may also hold {kind}, but {used} is used.",
            names=listed(names),
            kind=table_term(kind),
            used=quoted(used.name) if used else Text("the value that you gave"),
        )
    ]


def _lacking(kind: str, sources: Sequence[Source]) -> str:
    in_weight = [source.name for source in sources if source.kind == "catch_in_weight"]
    if kind == "catch" and in_weight:
        return tr(
            "by its name, {name} holds the catch in weight, but cohort analysis needs numbers "
            "of fish. Divide it by the mean weight at age, and name the result catch.",
            name=quoted(in_weight[0]),
        )
    if kind == "catch" and len(sources) < 2:
        return tr(
            "this is not frasyr's export, which has lines like '# catch at age'. For tables of "
            "catch, weight and maturity, give their folder, or a workbook with a sheet for each."
        )
    cause = tr(
        "found no table of {kind} among [{names}]. Name it with --table {key}=NAME (tables= in "
        "Python).",
        kind=table_term(kind),
        names=listed((quoted(source.name) for source in sources), 10),
        key=kind,
    )
    if kind == "catch":
        return cause
    advice = tr("Or give its values by age with --{key} ({key}= in Python).", key=kind)
    return f"{cause} {advice}"


def refuse_releases(path: Path, names: Iterable[str]) -> None:
    """Refuse a file, a sheet or a section whose name says that it holds hatchery releases."""
    for name in names:
        if table_kind(name) == "releases":
            cause = tr(
                "{name} holds hatchery releases, which are not read from such a table: released "
                "fish would be counted as the offspring of wild spawners. They are read from the "
                "column release_alive of an export's '# SR fit data'.",
                name=quoted(name),
            )
            raise file_error(path, cause)
