"""Checks on the arguments that several type-1 functions share: years, and levels of biomass."""

import warnings
from collections.abc import Mapping
from typing import Any

import pandas as pd

from shigen import _checks as check
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution


def count_of_years(n_years: int | None, years: int | None, default: int | None, most: int) -> int:
    """A number of years, given under either of its two names."""
    if years is None:
        count = default if n_years is None else n_years
        return check.integer("n_years", count, at_least=1, at_most=most)
    if n_years is not None:
        raise InputError(tr("years is another name for n_years. Give only n_years."))
    return check.integer("years", years, at_least=1, at_most=most)


def dict_by_year(name: str, values: object) -> dict[int, Any]:
    """A dictionary or Series whose keys are years, in their order. None has no years."""
    if values is None:
        return {}
    if not isinstance(values, Mapping | pd.Series):
        raise InputError(tr("{name} must be a dict from years to values.", name=name))
    by_year = {check.integer(name, year): value for year, value in values.items()}
    if len(by_year) < len(values):
        check.years(name, list(values.keys()))  # names the year that stands twice
    return dict(sorted(by_year.items()))


def numbers_by_year(name: str, values: object, **bounds: float) -> dict[int, float]:
    """As `dict_by_year`, for numbers from 0 up."""
    return {
        year: check.number(f"{name}[{year}]", value, at_least=0, **bounds)
        for year, value in dict_by_year(name, values).items()
    }


def year_in(name: str, year: object, calendar: range) -> int:
    """A year that the projection covers."""
    whole = check.integer(name, year)
    if whole not in calendar:
        raise InputError(year_outside(name, whole, calendar))
    return whole


def year_outside(name: str, year: int, calendar: range) -> Caution:
    """What to say of a year that the projection does not cover."""
    return Caution(
        "year_beyond_projection",
        "{name} names {year}, but the projection runs from {first} to {last}. "
        "Choose one of those years, or project more years.",
        name=name,
        year=year,
        first=calendar[0],
        last=calendar[-1],
    )


def biomass_level(name: str, level: object, usual: float, *, percent: bool = True) -> float:
    """A level of biomass, with a warning if it looks like a share."""
    value = check.number(name, level, at_least=0)
    if caution := like_a_share(name, value, usual, percent=percent):
        warnings.warn(caution, stacklevel=4)
    return value


def refuse_share(name: str, level: object, usual: float) -> None:
    """A command refuses a number for which `biomass_level` only warns."""
    if isinstance(level, int | float) and (caution := like_a_share(name, level, usual)):
        remedy = tr("If it is a biomass, write {level:.4f}.", level=level + 1e-4)
        raise InputError(f"{caution} {remedy}")


def like_a_share(name: str, level: float, usual: float, *, percent: bool = True) -> Caution | None:
    """The warning for a level such as 0.6 or 60, which as a biomass switches a safeguard off.

    Such a number is next to nothing beside the `usual` size of the stock, and has the few digits
    of one that was typed. Without `percent`, only a share below 1 is doubted.
    """
    as_share = 0.01 <= level < min(1, 0.01 * usual)
    as_percent = percent and 1 <= level <= 100 and level < 0.001 * usual
    if not (as_share or as_percent) or round(level, 3) != level:
        return None
    return Caution(
        "level_looks_like_share",
        "{name} {level:g} is read as a biomass, and is next to nothing beside this stock's "
        "{usual:.6g}. Give a biomass in that unit, or 0 for no level. The limit and ban of "
        "a type-1 rule may also be a share of MSY, as in --{key} {percent:g}% "
        '({key}="{percent:g}%" in Python or a run file).',
        key="ban" if name.endswith("ban") else "limit",
        name=name,
        level=level,
        usual=usual,
        percent=100 * level if as_share else level,
    )
