"""The pairs of spawning biomass and recruits that a curve is fitted to."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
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
    table = _by_year(ssb, recruits, years)
    first, last = table["year"].min(), table["year"].max()
    lag = _checks.integer("lag", lag, at_least=0, at_most=last - first)
    later = (table["year"] + lag).map(table.set_index("year")["recruits"])
    return table.assign(recruits=later).iloc[: (table["year"] + lag <= last).sum()]


def _by_year(ssb: ArrayLike, recruits: ArrayLike, years: ArrayLike | None) -> pd.DataFrame:
    if isinstance(ssb, pd.Series) and not isinstance(years, pd.Series) and years is not None:
        ssb = _in_order(ssb, pd.Index(_checks.years("years", years)))
    if isinstance(rows := years if isinstance(years, pd.Series) else ssb, pd.Series):
        ssb, recruits = _in_order(ssb, rows.index), _in_order(recruits, rows.index)
    values = {
        "ssb": _checks.vector("ssb", ssb, missing=True, at_least=0),
        "recruits": _checks.vector("recruits", recruits, missing=True, at_least=0),
    }
    years = _checks.years("years", np.arange(len(values["ssb"])) + 1 if years is None else years)
    _checks.same_length(**values, years=years)
    return pd.DataFrame({"year": years, **values}).sort_values("year", ignore_index=True)


def _in_order(values: ArrayLike, labels: pd.Index) -> ArrayLike:
    """A Series with just these labels follows them. Any other, as a lagged one, keeps its order."""
    if not isinstance(values, pd.Series) or not (labels.is_unique and values.index.is_unique):
        return values
    return values.reindex(labels) if set(values.index) == set(labels) else values


def select_pairs(
    ssb: ArrayLike, recruits: ArrayLike, years: ArrayLike | None, exclude: ArrayLike
) -> tuple[Ints, Floats, Floats, pd.DataFrame]:
    """The years, SSB and recruits to fit, in order of year, and a table of those left out."""
    pairs = _by_year(ssb, recruits, years)
    unwanted = _checks.array("exclude", exclude).ravel()
    for year in np.setdiff1d(unwanted, pairs["year"])[:1]:
        raise InputError(tr("exclude holds {year:g}, which is not among the years.", year=year))
    left_out = pairs["year"].isin(unwanted)
    used = pairs[~left_out]
    for name in ("ssb", "recruits"):
        for year, value in used.loc[~(used[name] > 0), ["year", name]].to_numpy()[:1]:
            raise InputError(
                tr(
                    "{name} is {value} in year {year:g}, but the fit takes logarithms and needs a "
                    "value above 0. Correct it, or exclude that year.",
                    name=name,
                    value="NaN" if np.isnan(value) else format_value(value),
                    year=year,
                )
            )
    columns = [used[name].to_numpy(copy=True) for name in pairs]
    for column in columns:
        column.flags.writeable = False
    return columns[0], columns[1], columns[2], pairs[left_out].reset_index(drop=True)
