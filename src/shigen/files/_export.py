"""frasyr's assessment export, vpa.csv: tables one under another, each after a "# title" line."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shigen._checks import InputError
from shigen._language import tr
from shigen._mortality import CatchEquation
from shigen.assessment._assessment import RECENT_YEARS, Assessment
from shigen.files._at_age import AgeTable, check_agreement, grid, read_at_age
from shigen.files._cells import is_number, readings
from shigen.files._columns import Wanted, choose_columns, find_layout
from shigen.files._headers import table_kind
from shigen.files._inference import check_survival, infer_catch_equation, infer_plus_group
from shigen.files._numbers import evident_mark, read_numbers
from shigen.files._sheet import Row, Sheet, listed, quoted, spans, term
from shigen.files._years import is_comment, year_rows

_TITLES = {
    "catch at age": "catch",
    "maturity at age": "maturity",
    "weight at age": "weight",
    "weight at age for biomass calculation": "weight",
    "weight at age for catch": "catch_weight",
    "weight at age for catch calculation": "catch_weight",
    "m at age": "natural_mortality",
    "fishing mortality at age": "fishing_mortality",
    "numbers at age": "numbers",
    "current f": "current_f",
    "total and spawning biomass": "totals",
}
_REQUIRED = ("catch", "maturity", "weight", "natural_mortality", "fishing_mortality", "numbers")
_SAME = 0.005  # the relative difference that rounding in a spreadsheet may explain


def _title(cells: Row) -> str | None:
    first = str(next(iter(cells.values())))
    return " ".join(first.lstrip("#").split()) if is_comment(cells) else None


def is_export(sheet: Sheet) -> bool:
    """Whether a sheet has the title lines of at least two of the export's tables."""
    return sum((_title(cells) or "").lower() in _TITLES for cells in sheet.rows.values()) > 1


def read_export(
    sheet: Sheet, plus_group: bool | None, catch_equation: CatchEquation | None
) -> Assessment:
    """The export's own estimates. The two options, if given, must agree with its numbers."""
    notes: list[str] = []
    cells = (cell for row in sheet.rows.values() for cell in row.values())
    parts = _parts(replace(sheet, decimal=sheet.decimal or evident_mark(cells)), notes)
    kinds = [kind for kind in (*_REQUIRED, "catch_weight") if kind in parts]
    tables = {kind: read_at_age(parts[kind], kind, notes) for kind in kinds}
    check_agreement(list(tables.values()))
    stock = _assessment(tables)

    equation = infer_catch_equation(sheet, stock, catch_equation, notes)
    check_survival(sheet, stock)
    marked = any(table.marked_plus for table in tables.values())
    plus = infer_plus_group(
        sheet, stock, plus_group if plus_group is not None else marked or None, notes
    )
    if "catch_weight" in tables:
        notes.append(tr("The catch has weights of its own, which are used for yield."))
    if "totals" in parts:
        _check_ssb(parts["totals"], stock, notes)
    if "current_f" in parts:
        notes += _current_f_notes(parts["current_f"], stock)
    return replace(
        stock, plus_group=plus, catch_equation=equation, notes=tuple(dict.fromkeys(notes))
    )


def _assessment(tables: dict[str, AgeTable]) -> Assessment:
    catch = tables["catch"]
    try:
        return Assessment(
            ages=catch.ages,
            years=catch.years or [],
            numbers=grid(tables["numbers"]),
            fishing_mortality=grid(tables["fishing_mortality"]),
            weight=grid(tables["weight"]),
            maturity=grid(tables["maturity"]),
            natural_mortality=grid(tables["natural_mortality"]),
            catch=grid(catch),
            catch_weight=grid(tables["catch_weight"]) if "catch_weight" in tables else None,
        )
    except InputError as error:
        raise catch.sheet.error(str(error)) from None


def _sections(sheet: Sheet) -> Iterator[tuple[int, str, Sheet]]:
    """Each title's row, the title, and the rows under it."""
    start, title = 0, ""
    rows: dict[int, Row] = {}
    for row, cells in sheet.rows.items():
        new = _title(cells)
        if new is None:
            rows[row] = cells
        elif rows or title.lower() not in _TITLES or new.lower() in _TITLES:  # else a comment
            yield start, title, replace(sheet, rows=rows)
            start, title, rows = row, new, {}
    yield start, title, replace(sheet, rows=rows)


def _parts(sheet: Sheet, notes: list[str]) -> dict[str, Sheet]:
    parts: dict[str, Sheet] = {}
    unused = []
    for row, title, part in _sections(sheet):
        kind = _TITLES.get(title.lower())
        if not any(is_number(cell) for cells in part.rows.values() for cell in cells.values()):
            continue
        if table_kind(title) == "releases":
            raise sheet.error(releases_refused(title), row)
        if kind is None and table_kind(title) == "catch_weight":  # it is optional, so easily lost
            kind = "catch_weight"
        if kind is None:
            unused.append(quoted(title))
        elif parts.setdefault(kind, part) is not part:
            cause = tr("a second table starts here. Keep each table in a file or sheet of its own.")
            raise sheet.error(cause, row)
    for kind in [kind for kind in _REQUIRED if kind not in parts]:
        title = next(title for title in _TITLES if _TITLES[title] == kind)
        raise sheet.error(tr("the export has no table {title}.", title=quoted(f"# {title}")))
    if unused := [title for title in unused if title != quoted("")]:
        notes.append(tr("Not used: {items}.", items=listed(unused)))
    return parts


def releases_refused(name: str) -> str:
    """The cause of refusing a table of hatchery releases."""
    return tr(
        "{name} holds hatchery releases, which are not modelled: released fish would be counted "
        "as the offspring of wild spawners.",
        name=quoted(name),
    )


def _check_ssb(part: Sheet, stock: Assessment, notes: list[str]) -> None:
    """The export's own SSB must be the one that its tables give, in some unit."""
    wanted = Wanted(("ssb",), (), {})
    layout = find_layout(part, wanted)
    if layout is None:
        return
    sheet, columns = layout.sheet, choose_columns(layout, wanted)
    rows = year_rows(sheet, layout.header, columns["year"], [columns["ssb"]], [])
    stated = read_numbers(sheet, list(rows.values()), {columns["ssb"]: term("ssb")}, [])[0]
    ours = dict(zip(stock.years.tolist(), stock.ssb, strict=True))
    ratios = {
        y: ssb / ours[y] for y, ssb in zip(rows, stated, strict=True) if ssb > 0 < ours.get(y, 0)
    }
    for year, ratio in ratios.items():
        unit = 10.0 ** round(np.log10(next(iter(ratios.values()))))
        if abs(ratio / unit - 1) > _SAME:
            cause = tr(
                "the spawning biomass of {year} is {stated:.6g}, but numbers × weight × maturity "
                "gives {ours:.6g}. Spawning later than the start of the year is not modelled. If "
                "you have edited the tables, remove these totals.",
                year=year,
                stated=ratio * ours[year],
                ours=ours[year],
            )
            raise sheet.error(cause, rows[year], columns["ssb"])
    if ratios and unit != 1:
        notes.append(
            tr(
                "Biomass here is numbers × weight. The export's totals are {unit:g} times that.",
                unit=unit,
            )
        )


def _current_f_notes(part: Sheet, stock: Assessment) -> list[str]:
    """Say so if the export's "Current F" is not the default, the mean of the last years."""
    lines = [[cell for cell in row.values() if is_number(cell)] for row in part.rows.values()]
    cells = lines[-1] if len(lines[-1]) == len(stock.ages) > 2 else [x[-1] for x in lines if x]
    stated = np.array([readings(cell).get(part.decimal or ".", np.nan) for cell in cells])
    count = len(stock.years)
    runs = (stock.years[i:j] for j in range(count, 0, -1) for i in reversed(range(j)))
    for years in (stock.years[-RECENT_YEARS:], *runs) if len(stated) == len(stock.ages) else ():
        if np.allclose(stated, stock.mean_f(years), rtol=1e-4, atol=1e-6):
            if np.array_equal(years, stock.years[-RECENT_YEARS:]):
                return []
            return [
                tr(
                    "The export's current F is the mean of {years}. It is used only if you choose "
                    "those years for current F.",
                    years=spans(years),
                )
            ]
    return [tr("The export's current F is not a mean of its yearly F, and is not used.")]
