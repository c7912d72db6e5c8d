"""A stock's tables by age and year: as they are, as the data of a cohort analysis, or analysed."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation
from shigen._notes import Caution, Note, kind_of
from shigen.assessment import Assessment, CatchAtAge, vpa
from shigen.files import _align
from shigen.files._align import Given
from shigen.files._at_age import SPAWNING, AgeTable, age_table
from shigen.files._blanks import filled
from shigen.files._discards import with_discards
from shigen.files._export import export_tables, is_export, read_export
from shigen.files._inference import plus_group_assumed
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import Sheet, file_error, listed, quoted, table_term
from shigen.files._sources import (
    INPUTS,
    best_source,
    choose,
    file_sources,
    folder_sources,
    named_source,
    refuse_releases,
)


def read_catch_at_age(
    path: str | PathLike[str],
    *,
    tables: Mapping[str, str | PathLike[str]] | None = None,
    natural_mortality: Given | None = None,
    maturity: Given | None = None,
    weight: Given | None = None,
    f_before_spawning: Given | None = None,
    m_before_spawning: Given | None = None,
    years: ArrayLike | None = None,
    first_age: int | None = None,
    plus_age: int | None = None,
    plus_group: bool | None = None,
    catch_equation: CatchEquation | None = None,
    closure: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
) -> CatchAtAge:
    """Read the catch in numbers and the biology, by age and year, for `vpa` or `tuning.tune`.

    The result's ``notes`` say what was assumed, inferred or left out. Units stay as they are.

    Parameters
    ----------
    path
        A folder with a file for each table; a workbook with a sheet for each, or with the tables
        one under another; a long table; a Lowestoft index file; or frasyr's ``vpa.csv``.
    tables
        The file, sheet or title of a table that is not found by its name, for ``"catch"``,
        ``"catch_weight"`` or the name of one of the next five arguments.
        ``"book.xlsx#sheet"`` names a part of a file, and ``""`` leaves a table out.
    natural_mortality, maturity, weight
        For what the files lack: one value, or one for each age. A dict gives either for periods,
        by the first year of each. M is per year.
    f_before_spawning, m_before_spawning
        The shares of the year's F and M that come before spawning, in the same forms. With neither
        a table nor a value, they are 0.
    years
        The years to keep. By default, those of the catch.
    first_age
        Leave out the younger ages. By default, only those that were never caught are left out.
    plus_age
        Pool this age and all older ones. Their weight, maturity and M are averaged by the numbers
        caught. A table that already ends at this age is taken as it is.
    plus_group, catch_equation
        The defaults are a plus group and ``"pope"``.
    closure
        Keep a last year that has no catch. By default it is a placeholder, which gives only
        ``next_weight`` and ``next_maturity``.
    sheet
        The sheet that holds the tables, or the one to read in each workbook of a folder.
    decimal
        The decimal mark, ``"."`` or ``","``, if numbers such as 1,234 leave it in doubt.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     text = "age,2021,2022,2023\\n1,300,280,0\\n2,200,210,0\\n3,80,75,0"
    ...     _ = pathlib.Path(folder, "catch.csv").write_text(text)
    ...     data = read_catch_at_age(
    ...         folder,
    ...         plus_age=2,
    ...         natural_mortality=0.4,
    ...         weight=[0.1, 0.5],
    ...         maturity={2021: [0, 1], 2023: [0.2, 1]},
    ...     )
    >>> data.years, data.catch[-1], data.next_maturity
    (array([2021, 2022]), array([280., 285.]), array([0.2, 1. ]))
    """
    path = Path(path)
    _check_choices(plus_group, catch_equation, closure)
    given = _given(
        weight=weight,
        maturity=maturity,
        natural_mortality=natural_mortality,
        f_before_spawning=f_before_spawning,
        m_before_spawning=m_before_spawning,
    )
    notes: list[str] = []
    sheets = _sheets(path, sheet, decimal)
    if export := _export(path, sheets):
        _refuse_options(path, _given(tables=tables or None) | given)
        stock = read_export(export, plus_group, catch_equation, years, closure, given)
        plus_group, catch_equation = stock.plus_group, stock.catch_equation
        given = {kind: given.get(kind, getattr(stock, kind).max()) for kind in SPAWNING}
        notes += [note for note in stock.notes if kind_of(note) == "inferred"]
        found = export_tables(export, INPUTS, notes)
    else:
        found = _tables(path, sheets, tables or {}, given, sheet, decimal, notes)

    kept = _align.choose_years(found, years, closure, notes)
    found = with_discards(found, kept, notes)
    ages, catch = _align.choose_ages(found, kept, first_age, plus_age, notes), found["catch"]
    values, skip = filled(found, ages, kept, notes), ages[0] - catch.ages[0]
    _check_plus_group(found, ages, plus_age, plus_group, notes)
    if catch_equation is None:
        notes.append(Note("catch_equation_assumed", "Pope's catch equation is assumed."))
    ahead: dict[str, Floats | None] = {}
    try:
        values |= {kind: _align.given_table(kind, given[kind], ages, kept, skip) for kind in given}
        for kind in ("weight", "maturity"):
            if kind in given:
                ahead[kind] = _align.given_ahead(kind, given[kind], ages, kept[-1], skip)
            else:
                ahead[kind] = _align.year_ahead(found[kind], catch, ages, kept[-1])
        data = CatchAtAge(
            **values,
            ages=ages,
            years=kept,
            plus_group=plus_group is None or plus_group,
            catch_equation=catch_equation or "pope",
            next_weight=ahead["weight"],
            next_maturity=ahead["maturity"],
            notes=notes,
        )
    except InputError as error:
        raise file_error(path, str(error)) from None
    for note in data.notes:
        if kind_of(note) == "catch_weight_unit":  # or it holds the weight of the whole catch
            raise found["catch_weight"].sheet.error(note)
    return data


def read_assessment(
    path: str | PathLike[str],
    *,
    tables: Mapping[str, str | PathLike[str]] | None = None,
    natural_mortality: Given | None = None,
    maturity: Given | None = None,
    weight: Given | None = None,
    f_before_spawning: Given | None = None,
    m_before_spawning: Given | None = None,
    years: ArrayLike | None = None,
    first_age: int | None = None,
    plus_age: int | None = None,
    plus_group: bool | None = None,
    catch_equation: CatchEquation | None = None,
    closure: bool = False,
    terminal_years: ArrayLike | None = None,
    terminal_f: ArrayLike | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Assessment:
    """Run a cohort analysis on tables by age and year, or read the one that frasyr has exported.

    `terminal_years` and `terminal_f` are those of `shigen.assessment.vpa`, and the other arguments
    those of `read_catch_at_age`.

    The estimates in frasyr's ``vpa.csv`` are taken as they stand. Its plus group, catch equation
    and time of spawning are inferred from its numbers, and a value that contradicts them is
    refused. The recruits of its placeholder year become ``next_recruits``, and the surviving
    releases of its stock-recruit data ``hatchery_recruits``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> tables = {
    ...     "catch.csv": "age,2020,2021,2022,2023\\n"
    ...     "0,300,280,310,290\\n1,200,210,190,220\\n2+,80,75,85,70",
    ...     "weight.csv": "age,kg\\n0,0.1\\n1,0.4\\n2+,0.8",
    ...     "maturity.csv": "age,share\\n0,0\\n1,0.5\\n2+,1",
    ... }
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name, text in tables.items():
    ...         _ = pathlib.Path(folder, name).write_text(text)
    ...     stock = read_assessment(folder, natural_mortality=0.4)
    >>> stock.recruits.round()
    array([1028.,  910., 1054.,  974.])
    """
    path = Path(path)
    _check_choices(plus_group, catch_equation, closure)
    inputs = _given(
        tables=tables or None,
        natural_mortality=natural_mortality,
        maturity=maturity,
        weight=weight,
        f_before_spawning=f_before_spawning,
        m_before_spawning=m_before_spawning,
        first_age=first_age,
        plus_age=plus_age,
    )
    terminal = _given(terminal_years=terminal_years, terminal_f=terminal_f)
    if export := _export(path, _sheets(path, sheet, decimal)):
        _refuse_options(path, inputs | terminal)
        return read_export(export, plus_group, catch_equation, years, closure, inputs)
    data = read_catch_at_age(
        path,
        **inputs,
        years=years,
        plus_group=plus_group,
        catch_equation=catch_equation,
        closure=closure,
        sheet=sheet,
        decimal=decimal,
    )
    if closure and not data.catch[:, -1].any():
        cause = tr(
            "a cohort analysis cannot end on a year with no catch. Leave out --closure, and give "
            "the projection --fixed-catch {year}=0 (catches= in Python).",
            year=data.years[-1],
        )
        raise file_error(path, cause)
    try:
        return vpa(data, **terminal)
    except InputError as error:
        raise file_error(path, str(error)) from None


def read_at_age(
    path: str | PathLike[str], table: str, *, sheet: str | None = None, decimal: str | None = None
) -> pd.DataFrame:
    """Read one table as it stands, with a row for each year and a column for each age.

    Parameters
    ----------
    path, sheet, decimal
        As for `read_catch_at_age`.
    table
        ``"fishing_mortality"``, ``"numbers"`` or a key of its `tables`; or else the name of a
        file, a sheet or a table.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     text = "age,2022,2023\\n0,0.1,0.2\\n1+,0.5,0.6"
    ...     _ = pathlib.Path(folder, "faa.csv").write_text(text)
    ...     f = read_at_age(folder, "fishing_mortality")
    >>> f.loc[2023].to_dict()
    {0: 0.2, 1: 0.6}
    """
    path = Path(path)
    sheets = _sheets(path, sheet, decimal)
    if _checks.instance_of("table", table, str) not in (*INPUTS, "fishing_mortality", "numbers"):
        found = age_table(named_source(path, table, sheet, decimal).open(), "values", [])
    elif export := _export(path, sheets):
        found = export_tables(export, [table], [], required=True)[table]
    else:
        sources = file_sources(sheets, []) if sheets else folder_sources(path, sheet, decimal)
        source = best_source(path, sources, table)
        # A file of one table may have a title that names no table, such as the stock's name.
        is_alone = len(sheets) == 1 and len(sources) < 2 and not any(x.kind for x in sources)
        if source is None and not is_alone:
            cause = tr(
                "found no table of {kind} among [{names}]. Give its name instead.",
                kind=table_term(table),
                names=listed((quoted(source.name) for source in sources), 10),
            )
            raise file_error(path, cause)
        found = age_table(source.open() if source else sheets[0], table, [])
    if found.years is None:
        raise found.sheet.error(
            tr("{kind} must be given for each year.", kind=table_term(found.kind))
        )
    index, columns = pd.Index(found.years, name="year"), pd.Index(found.ages, name="age")
    return pd.DataFrame(found.values.T, index, columns)


def _check_choices(plus_group: bool | None, equation: CatchEquation | None, closure: bool) -> None:
    _checks.one_of("plus_group", plus_group, (None, True, False))
    _checks.one_of("catch_equation", equation, (None, *CATCH_EQUATIONS))
    _checks.one_of("closure", closure, (True, False))


def _given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _sheets(path: Path, sheet: str | None, decimal: str | None) -> list[Sheet]:
    return [] if path.is_dir() else open_sheets(path, sheet, decimal, hidden=True)


def _export(path: Path, sheets: Sequence[Sheet]) -> Sheet | None:
    exports = [sheet for sheet in sheets if is_export(sheet)]
    if exports:
        refuse_releases(path, [sheet.name for sheet in sheets if sheet.name])
    return only_sheet(exports) if exports else None


def _tables(
    path: Path,
    sheets: Sequence[Sheet],
    names: Mapping[str, str | PathLike[str]],
    given: dict[str, Given],
    sheet: str | None,
    decimal: str | None,
    notes: list[str],
) -> dict[str, AgeTable]:
    """The tables that the files hold. The others must be among the `given`, or join them."""
    named = {
        _checks.one_of("tables", kind, INPUTS): (
            named_source(path, str(name), sheet, decimal) if name else None
        )
        for kind, name in _checks.instance_of("tables", names, Mapping).items()
    }
    sources = file_sources(sheets, notes) if sheets else folder_sources(path, sheet, decimal)
    chosen = choose(path, sources, named, given, notes)
    tables = {kind: age_table(source.open(), kind, notes) for kind, source in chosen.items()}
    for kind, table in list(tables.items()):
        if kind in given:
            cause = tr(
                "this table gives {kind}, and so does {option}. Leave out that, or leave out the "
                "table with --table {option}= (tables= in Python).",
                kind=table_term(kind),
                option=kind,
            )
            raise table.sheet.error(cause)
        known = np.unique(table.values[table.values >= 0])
        if kind in SPAWNING and len(known) < 2:  # one share holds at any age and in any year
            given[kind] = known.sum()
            del tables[kind]
    if "natural_mortality" not in tables.keys() | given.keys():
        cause = tr(
            "there is no table of M. Add one named M, or give --natural-mortality "
            "(natural_mortality= in Python)."
        )
        raise file_error(path, cause)
    return tables


def _check_plus_group(
    tables: Mapping[str, AgeTable],
    ages: list[int],
    plus_age: int | None,
    given: bool | None,
    notes: list[str],
) -> None:
    catch = tables["catch"]
    marked = [table for table in tables.values() if table.marked_plus or plus_age is not None]
    if marked and given is not None and not given:
        cause = tr("the oldest age is marked as a plus group, but plus_group says that it is not.")
        raise marked[0].sheet.error(cause)
    if not marked and given is None:
        notes.append(plus_group_assumed(ages[-1]))
    longer = [x for x in tables.values() if x.kind == "weight" and x.ages[-1] > catch.ages[-1]]
    if longer and ages[-1] == catch.ages[-1] and given is not False:
        notes.append(
            Caution(
                "plus_group_weight",
                "The plus group takes the weight of age {age}, though the table has older ages. If "
                "many fish are older, SSB is too low: end that table with the group's mean weight.",
                age=ages[-1],
            )
        )
    if ages[-1] != catch.ages[-1]:
        notes.append(
            Note(
                "ages_pooled",
                "Ages {first}–{last} were pooled. Their weight, maturity and M are means, weighted "
                "by the numbers caught.",
                first=ages[-1],
                last=catch.ages[-1],
            )
        )


def _refuse_options(path: Path, options: Mapping[str, object]) -> None:
    if names := [name for name in options if name not in SPAWNING]:
        cause = tr(
            "an export holds finished estimates, which {option} cannot change. Leave it out, or "
            "start from the tables of catch, weight and maturity.",
            option=names[0],
        )
        raise file_error(path, cause)
