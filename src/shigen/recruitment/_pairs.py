"""The pairs of spawning biomass and recruits that a curve is fitted to."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._labelled import are_calendar_years, lined_up, numbers_in, order, rows_of
from shigen._language import tr
from shigen._summary import format_value


def lagged_pairs(
    ssb: ArrayLike, recruits: ArrayLike, *, years: ArrayLike, lag: int
) -> pd.DataFrame:
    """Pair each year's spawning biomass with the recruits counted `lag` calendar years later.

    `lag` is the age at recruitment. The columns are ``year`` (of spawning), ``ssb`` and
    ``recruits``. The last `lag` years have no row, and a value that is not known is NaN.

    Examples
    --------
    >>> lagged_pairs([10, 20, 30], [5, 6, 7], years=[2020, 2021, 2022], lag=1)
       year   ssb  recruits
    0  2020  10.0       6.0
    1  2021  20.0       7.0
    """
    table = pd.DataFrame(_by_year(ssb, recruits, years))
    first, last = table["year"].min(), table["year"].max()
    lag = _checks.integer("lag", lag, at_least=0, at_most=last - first)
    later = (table["year"] + lag).map(table.set_index("year")["recruits"])
    return table.assign(recruits=later).iloc[: (table["year"] + lag <= last).sum()]


def _by_year(ssb: ArrayLike, recruits: ArrayLike, years: ArrayLike | None) -> dict[str, Any]:
    """The pairs in order of year. Series whose years differ by a lag are taken as pairs."""
    count = len(_checks.vector("ssb", ssb, missing=True))
    if years is None:
        years = _labelled_years(ssb, recruits)
    rows = rows_of(years) if years is not None else rows_of(ssb)
    years = _checks.years("years", np.arange(count) + 1 if years is None else years)
    if rows is None and isinstance(ssb, pd.Series):
        rows = ssb.index[order("ssb", ssb.index, years, shifted=True)]
    values = {
        name: _checks.vector(
            name, lined_up(name, value, years, rows=rows, shifted=True), missing=True, at_least=0
        )
        for name, value in {"ssb": ssb, "recruits": recruits}.items()
    }
    _checks.same_length(**values, years=years)
    return {name: each[np.argsort(years)] for name, each in {"year": years, **values}.items()}


def _labelled_years(*series: ArrayLike) -> list[int] | None:
    """The calendar years that label the first Series to have them, one for each row."""
    for labels in (numbers_in(one.index) for one in series if isinstance(one, pd.Series)):
        if labels and are_calendar_years(labels) and len(set(labels)) == len(labels):
            return labels
    return None


def select_pairs(
    ssb: ArrayLike, recruits: ArrayLike, years: ArrayLike | None, exclude: ArrayLike
) -> tuple[Ints, Floats, Floats, pd.DataFrame]:
    """The years, SSB and recruits to fit, in order of year, and a table of those left out."""
    pairs = _by_year(ssb, recruits, years)
    unwanted = _checks.array("exclude", exclude).ravel()
    dated = _labelled_years(ssb, recruits) if years is None else None
    if dated and np.isin(unwanted, np.arange(len(dated)) + 1).all():  # rows, counted from 1
        unwanted = np.array(dated, dtype=float)[unwanted.astype(int) - 1]
    unknown = np.setdiff1d(unwanted, pairs["year"])
    if len(unknown):
        raise InputError(
            tr("exclude holds {year:g}, which is not among the years.", year=unknown[0])
        )
    left_out = np.isin(pairs["year"], unwanted)
    used = {name: column[~left_out] for name, column in pairs.items()}
    for name in ("ssb", "recruits"):
        if not (usable := used[name] > 0).all():
            year, value = used["year"][~usable][0], used[name][~usable][0]
            raise InputError(
                tr(
                    "{name} is {value} in year {year:g}, but the fit takes logarithms and needs a "
                    "value above 0. Correct it, or exclude that year.",
                    name=name,
                    value="NaN" if np.isnan(value) else format_value(value),
                    year=year,
                )
            )
    for column in used.values():
        column.flags.writeable = False
    excluded = pd.DataFrame({name: column[left_out] for name, column in pairs.items()})
    return used["year"], used["ssb"], used["recruits"], excluded
