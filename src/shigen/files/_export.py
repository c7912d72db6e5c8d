"""frasyr's assessment export, vpa.csv: tables one under another, each after a "# title" line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._mortality import CatchEquation
from shigen._notes import Caution, Note, Text
from shigen.assessment import Assessment
from shigen.assessment._internal import RECENT_YEARS, doubts
from shigen.files._align import Given, choose_ages, choose_years, given_table
from shigen.files._at_age import SPAWNING, AgeTable, age_table
from shigen.files._blanks import filled
from shigen.files._cells import is_missing, is_number, parse_year, readings
from shigen.files._columns import Wanted, choose_columns, find_layout
from shigen.files._headers import table_kind
from shigen.files._inference import check_survival, infer_catch_equation, infer_plus_group, inferred
from shigen.files._numbers import evident_mark, read_numbers
from shigen.files._sheet import Row, Sheet, not_used, quoted, spans, term
from shigen.files._sources import refuse_releases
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
    "sr fit data": "stock_recruit",
}
_REQUIRED = ("catch", "maturity", "weight", "natural_mortality", "fishing_mortality", "numbers")
_SAME = 0.005  # the relative difference that rounding in a spreadsheet may explain


def _title(cells: Row) -> str | None:
    first = str(next(iter(cells.values())))
    return " ".join(first.lstrip("#").split()) if is_comment(cells) else None


def is_export(sheet: Sheet) -> bool:
    """Whether a sheet has the title lines of at least two of the export's tables."""
    return sum((_title(cells) or "").lower() in _TITLES for cells in sheet.rows.values()) > 1


def export_tables(
    sheet: Sheet, kinds: Sequence[str], notes: list[str], *, required: bool = False
) -> dict[str, AgeTable]:
    """Those of the tables of `kinds` that the export has. If `required`, it must have them all."""
    parts = _parts(sheet, kinds if required else _REQUIRED, [])
    return {kind: age_table(parts[kind], kind, notes) for kind in kinds if kind in parts}


def read_export(
    sheet: Sheet,
    plus_group: bool | None,
    catch_equation: CatchEquation | None,
    years: ArrayLike | None,
    closure: bool,
    shares: Mapping[str, Given],
) -> Assessment:
    """The export's own estimates.

    The plus group, the catch equation and the `shares` before spawning, if given, must agree with
    its numbers.
    """
    notes: list[str] = []
    parts = _parts(sheet, _REQUIRED, notes)
    kinds = [kind for kind in (*_REQUIRED, "catch_weight") if kind in parts]
    tables = {kind: age_table(parts[kind], kind, notes) for kind in kinds}
    kept = choose_years(tables, years, closure, notes)
    if closure and not tables["numbers"].at(kept[-1:])[0, 0] > 0:
        cause = tr(
            "the export has no recruits for {year}. Leave out --closure, and give the projection "
            "--fixed-catch {year}=0 (catches= in Python).",
            year=kept[-1],
        )
        raise sheet.error(cause)
    stock = _assessment(tables, kept, shares, notes)

    equation = infer_catch_equation(sheet, stock, catch_equation, notes)
    check_survival(sheet, stock)
    marked = any(table.marked_plus for table in tables.values())
    plus = infer_plus_group(
        sheet, stock, plus_group if plus_group is not None else marked or None, notes
    )
    if "catch_weight" in tables:
        notes.append(
            Note("own_catch_weight", "The catch has weights of its own, which are used for yield.")
        )
    if "totals" in parts:
        stock = _with_its_ssb(parts["totals"], stock, bool(shares), notes)
    if "current_f" in parts:
        notes += _current_f_notes(parts["current_f"], stock)
    next_recruits = _next_recruits(tables, kept[-1] + 1, notes)
    hatchery = _hatchery(parts["stock_recruit"], stock, notes) if "stock_recruit" in parts else None
    notes += doubts(stock.catch, stock.weight, stock.maturity, stock.catch_weight, stock.ages)
    try:
        return replace(
            stock,
            plus_group=plus,
            catch_equation=equation,
            next_recruits=next_recruits,
            hatchery_recruits=hatchery,
            notes=tuple(dict.fromkeys(notes)),
        )
    except InputError as error:
        raise sheet.error(str(error)) from None


def _assessment(
    tables: dict[str, AgeTable], years: list[int], shares: Mapping[str, Given], notes: list[str]
) -> Assessment:
    ages = choose_ages(tables, years, None, None, notes)
    values: dict[str, Any] = filled(tables, ages, years, notes)
    try:
        values |= {kind: given_table(kind, shares[kind], ages, years, 0) for kind in shares}
        return Assessment(ages=ages, years=years, **values)
    except InputError as error:
        raise tables["catch"].sheet.error(str(error)) from None


def _next_recruits(tables: dict[str, AgeTable], year: int, notes: list[str]) -> float | None:
    """The recruits of a placeholder year, which frasyr was given or took from an index."""
    recruits = float(tables["numbers"].at([year])[0, 0])
    if not recruits > 0 or (tables["catch"].at([year]) > 0).any():
        return None
    notes.append(
        Note(
            "next_recruits",
            "The export's {recruits:.6g} recruits of {year} are taken as known.",
            recruits=recruits,
            year=year,
        )
    )
    return recruits


def _yearly(part: Sheet, quantity: str, header: str | None = None) -> dict[int, float]:
    """One series of a section by year, or nothing if it has no such series."""
    wanted = Wanted((quantity,), (), {quantity: header} if header else {})
    layout = find_layout(part, wanted)
    if layout is None:
        return {}
    sheet, columns = layout.sheet, choose_columns(layout, wanted)
    rows = year_rows(sheet, layout.header, columns["year"], [columns[quantity]], [])
    what = {columns[quantity]: header or term(quantity)}
    values = read_numbers(sheet, list(rows.values()), what, [])[0]
    return {year: value for year, value in zip(rows, values, strict=True) if value >= 0}


def _hatchery(part: Sheet, stock: Assessment, notes: list[str]) -> Floats | None:
    """The released fish among each year's recruits. The section's years are of recruitment."""
    released = _yearly(part, "recruits", "release_alive") or _yearly(part, "recruits", "release")
    if not any(released.values()):
        notes.append(not_used([quoted("SR fit data")]))
        return None
    notes.append(
        Note(
            "hatchery_read",
            "The released fish in the export's stock-recruit data are taken off the recruits, so "
            "that a curve is fitted to wild fish.",
        )
    )
    if unknown := set(stock.years[stock.ages[0] :]).difference(released):
        notes.append(
            Caution(
                "hatchery_unknown",
                "The export gives no releases for {years}, whose recruits are all taken as wild.",
                years=spans(unknown),
            )
        )
    return np.array([released.get(year, 0.0) for year in stock.years])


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


def _parts(sheet: Sheet, required: Sequence[str], notes: list[str]) -> dict[str, Sheet]:
    everything = (cell for row in sheet.rows.values() for cell in row.values())
    sheet = replace(sheet, decimal=sheet.decimal or evident_mark(everything))
    parts: dict[str, Sheet] = {}
    unused = []
    for row, title, part in _sections(sheet):
        kind = _TITLES.get(title.lower())
        if not any(is_number(cell) for cells in part.rows.values() for cell in cells.values()):
            continue
        if kind is None and "future" not in title.lower():  # a projection repeats the titles
            refuse_releases(sheet.path, [title])
            if table_kind(title) == "catch_weight":  # it is optional, so easily lost
                kind = "catch_weight"
        if kind is None:
            unused.append(title)
        elif parts.setdefault(kind, part) is not part and kind != "stock_recruit":
            cause = tr("a second table starts here. Keep each table in a file or sheet of its own.")
            raise sheet.error(cause, row)
    if lacking := [title for title, kind in _TITLES.items() if kind in set(required) - set(parts)]:
        raise sheet.error(tr("the export has no table {title}.", title=quoted(f"# {lacking[0]}")))
    if any(unused):
        notes.append(not_used((quoted(title) for title in unused if title), 12))
    return parts


def _with_its_ssb(part: Sheet, stock: Assessment, settled: bool, notes: list[str]) -> Assessment:
    """The stock with the time of spawning at which its tables give the export's SSB, in some unit.

    frasyr's ssb.def puts it at the start, the middle or the end of the year. If it is `settled`,
    only the stock's own is tried.
    """
    row, header = next(iter(part.rows.items()))
    first, *others = header.values()
    if is_missing(first) and others and all(map(parse_year, others)):  # the years have moved up
        cause = tr(
            "the years of the spawning biomass start with NA, so frasyr was run with ssb.lag, "
            "which is not modelled. Export a run with ssb.lag = 0."
        )
        raise part.error(cause, row)
    stated = pd.Series(_yearly(part, "ssb"), dtype=float).reindex(stock.years).to_numpy()
    known = (stated > 0) & (stock.ssb > 0)
    if not known.any():
        return stock
    times = () if settled else (0.5, 1.0)
    later: list[dict[str, Any]] = [dict.fromkeys(SPAWNING, time) for time in times]
    trials = [stock, *(replace(stock, **shares) for shares in later)]
    ratios = np.array([stated[known] / trial.ssb[known] for trial in trials])
    units = 10.0 ** np.round(np.log10(ratios[:, :1]))
    misfits = abs(ratios / units - 1)
    best = int(np.median(misfits, axis=1).argmin())
    stock, unit = trials[best], units[best, 0]
    if misfits[best].max() > _SAME:
        column = np.flatnonzero(known)[np.argmax(misfits[best] > _SAME)]
        cause = tr(
            "the spawning biomass of {year} is {stated:.6g}, but the tables give {ours:.6g}. Leave "
            "out any shares of F and M before spawning that you gave. If you have edited the "
            "tables, remove these totals.",
            year=stock.years[column],
            stated=stated[column],
            ours=stock.ssb[column],
        )
        raise part.error(cause, row)
    if best:
        share = times[best - 1]
        notes.append(inferred(Text("{share:.0%} of F and M come before spawning", share=share)))
    if unit != 1:
        notes.append(
            Note(
                "export_unit",
                "Biomass here is numbers × weight. The export's totals are {unit:g} times that.",
                unit=unit,
            )
        )
    return stock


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
                Note(
                    "current_f_not_used",
                    "The export's current F is the mean of {years}. It is used only if you choose "
                    "those years for current F.",
                    years=spans(years),
                )
            ]
    return [
        Note(
            "current_f_not_used",
            "The export's current F is not a mean of its yearly F, and is not used.",
        )
    ]
