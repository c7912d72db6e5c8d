"""An assessment from tables of catch, weight and maturity at age, or from frasyr's export."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation
from shigen.assessment import Assessment, vpa
from shigen.files._at_age import AgeTable, check_agreement, grid, read_at_age
from shigen.files._export import is_export, read_export, releases_refused
from shigen.files._headers import table_kind
from shigen.files._inference import plus_group_assumed
from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import Sheet, file_error, listed, quoted, table_term

T = TypeVar("T")
_TEXT, _WORKBOOKS = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm", ".xls", ".ods")
_WEIGHT_RATIO = 5  # no fishery catches fish that are, over most ages, this much off the mean
_REQUIRED = {"catch": "caa, 漁獲尾数", "weight": "waa, 体重", "maturity": "maa, 成熟率"}


def read_assessment(
    path: str | PathLike[str],
    *,
    natural_mortality: ArrayLike | None = None,
    plus_group: bool | None = None,
    catch_equation: CatchEquation | None = None,
    terminal_years: ArrayLike | None = None,
    terminal_f: ArrayLike | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Assessment:
    """Run a cohort analysis on tables by age and year, or read the one that frasyr has exported.

    The result's ``notes`` say what was assumed, inferred or left out. Units stay as they are.

    Parameters
    ----------
    path
        A folder with a file for each table, or a workbook with a sheet for each. Their names say
        what they hold: catch (in numbers), weight, maturity and, if there are such tables, M and
        catch weight. Or frasyr's ``vpa.csv``, whose estimates are taken as they stand.
    natural_mortality
        M (per year) where there is no M table: one value, or one for each age.
    plus_group, catch_equation
        For tables, the defaults are a plus group and ``"pope"``. For an export they are inferred
        from its numbers, and a value that contradicts them is refused.
    terminal_years, terminal_f
        For tables, as in `shigen.assessment.vpa`.
    sheet
        The sheet to read in each workbook of a folder, or the one that holds an export.
    decimal
        The decimal mark, ``"."`` or ``","``, if numbers such as 1,234 leave it in doubt.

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
    _checks.one_of("plus_group", plus_group, (None, True, False))
    _checks.one_of("catch_equation", catch_equation, (None, *CATCH_EQUATIONS))
    notes: list[str] = []
    if path.is_dir():
        sheets = _folder_sheets(path, sheet, decimal, notes)
    else:
        found = open_sheets(path, sheet, decimal, hidden=True)  # a hidden table still counts
        if exports := [each for each in found if is_export(each)]:
            _refuse_releases(path, [each.name for each in found if each.name])
            _refuse_options(
                path,
                natural_mortality=natural_mortality,
                terminal_years=terminal_years,
                terminal_f=terminal_f,
            )
            return read_export(only_sheet(exports), plus_group, catch_equation)
        sheets = _by_kind(path, _table_sheets(path, found), notes)

    tables = {kind: read_at_age(each, kind, notes) for kind, each in sheets.items()}
    check_agreement(list(tables.values()))
    _check_catch_weight(tables)
    catch = tables["catch"]
    m = _natural_mortality(path, tables.get("natural_mortality"), natural_mortality)
    _check_plus_group(tables, plus_group, notes)
    if catch_equation is None:
        notes.append(tr("Pope's catch equation is assumed."))
    try:
        stock = vpa(
            catch.values,
            ages=catch.ages,
            years=catch.years or [],
            weight=grid(tables["weight"]),
            maturity=grid(tables["maturity"]),
            natural_mortality=m,
            catch_weight=grid(tables["catch_weight"]) if "catch_weight" in tables else None,
            plus_group=plus_group is None or plus_group,
            catch_equation=catch_equation or "pope",
            terminal_years=terminal_years,
            terminal_f=terminal_f,
        )
    except InputError as error:
        raise file_error(path, str(error)) from None
    return replace(stock, notes=(*notes, *stock.notes))


def _folder_sheets(
    folder: Path, sheet: str | None, decimal: str | None, notes: list[str]
) -> dict[str, Sheet]:
    """Each table of a folder. Hidden files, and the locks that Excel keeps, are passed over."""
    names = [
        file.name for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~$"))
    ]
    tables = {name: folder / name for name in names if name.lower().endswith(_TEXT + _WORKBOOKS)}
    files = _by_kind(folder, tables, notes)
    if others := [quoted(name) for name in names if name not in tables and table_kind(name)]:
        notes.append(tr("Not used: {items}.", items=listed(others)))
    # Without a workbook, a sheet's name goes to the text files, which refuse it.
    books = [f for f in files.values() if f.suffix.lower() in _WORKBOOKS] or list(files.values())
    return {
        kind: only_sheet(open_sheets(file, sheet if file in books else None, decimal))
        for kind, file in files.items()
    }


def _table_sheets(path: Path, sheets: list[Sheet]) -> dict[str, Sheet]:
    if len(sheets) == 1:
        cause = tr(
            "this is not frasyr's export, which has lines like '# catch at age'. For tables of "
            "catch, weight and maturity, give their folder, or a workbook with a sheet for each."
        )
        raise sheets[0].error(cause)
    return {str(sheet.name): sheet for sheet in sheets}


def _by_kind(path: Path, named: Mapping[str, T], notes: list[str]) -> dict[str, T]:
    """The file or sheet of each table, that of the catch first."""
    _refuse_releases(path, named)
    kinds = {name: table_kind(name) for name in named}
    for name in [name for name in named if kinds[name] == "catch_in_weight"]:
        if "catch" not in kinds.values():
            cause = tr(
                "by its name, {name} holds the catch in weight, but cohort analysis needs numbers "
                "of fish. Divide it by the mean weight at age, and name the result catch.",
                name=quoted(name),
            )
            raise file_error(path, cause)
        kinds[name] = None
    names: dict[str, str] = {}
    for name, kind in kinds.items():
        if kind is not None and names.setdefault(kind, name) != name:
            cause = tr(
                "both {one} and {other} could be the table of {kind}. Remove or rename one.",
                one=quoted(names[kind]),
                other=quoted(name),
                kind=table_term(kind),
            )
            raise file_error(path, cause)
    for kind in [kind for kind in _REQUIRED if kind not in names]:
        cause = tr(
            "found no table of {kind} among [{names}]. Its name must hold one of: {words}.",
            kind=table_term(kind),
            names=listed(map(quoted, named), 10),
            words=f"{kind}, {_REQUIRED[kind]}",
        )
        raise file_error(path, cause)
    order = [*_REQUIRED, *(kind for kind in names if kind not in _REQUIRED)]
    sources = ", ".join(f"{table_term(kind)} = {quoted(names[kind])}" for kind in order)
    notes.append(tr("Read {sources}.", sources=sources))
    if unused := [quoted(name) for name, kind in kinds.items() if kind is None]:
        notes.append(tr("Not used: {items}.", items=listed(unused)))
    return {kind: named[names[kind]] for kind in order}


def _refuse_releases(path: Path, names: Iterable[str]) -> None:
    for name in names:
        if table_kind(name) == "releases":
            raise file_error(path, releases_refused(name))


def _check_catch_weight(tables: Mapping[str, AgeTable]) -> None:
    """A "catch weight" may be in another unit, or be the weight of the whole catch at each age."""
    if "catch_weight" not in tables:
        return
    caught, stock = np.broadcast_arrays(tables["catch_weight"].values, tables["weight"].values)
    both = (caught > 0) & (stock > 0)
    ratio = np.median(caught[both] / stock[both]) if both.any() else 1
    if not 1 / _WEIGHT_RATIO < ratio < _WEIGHT_RATIO:
        cause = tr(
            "these catch weights are about {ratio:.3g} times the stock's weights. Give the mean "
            "weight of one caught fish, in the same unit.",
            ratio=ratio,
        )
        raise tables["catch_weight"].sheet.error(cause)


def _natural_mortality(path: Path, table: AgeTable | None, given: ArrayLike | None) -> ArrayLike:
    if table is None and given is not None:
        return given
    if table is not None and given is None:
        return grid(table)
    if table is None:
        cause = tr(
            "there is no table of M. Add one named M, or give --natural-mortality "
            "(natural_mortality= in Python)."
        )
        raise file_error(path, cause)
    raise table.sheet.error(
        tr("this table gives M, and so does natural_mortality. Leave out one of them.")
    )


def _check_plus_group(tables: Mapping[str, AgeTable], given: bool | None, notes: list[str]) -> None:
    marked = [table for table in tables.values() if table.marked_plus]
    if marked and given is not None and not given:
        cause = tr("the oldest age is marked as a plus group, but plus_group says that it is not.")
        raise marked[0].sheet.error(cause)
    if not marked and given is None:
        notes.append(plus_group_assumed(tables["catch"].ages[-1]))


def _refuse_options(path: Path, **options: object) -> None:
    for name in [name for name, value in options.items() if value is not None]:
        cause = tr(
            "an export holds finished estimates, which {option} cannot change. Leave it out, or "
            "start from the tables of catch, weight and maturity.",
            option=name,
        )
        raise file_error(path, cause)
