"""Checks on the pairs of spawning biomass and recruits that a curve is fitted to."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._summary import format_value


def select_pairs(
    ssb: ArrayLike, recruits: ArrayLike, years: ArrayLike | None, exclude: ArrayLike
) -> tuple[Ints, Floats, Floats, pd.DataFrame]:
    """The years, SSB and recruits to fit, in order of year, and a table of those left out."""
    values = {
        "ssb": _checks.vector("ssb", ssb, missing=True, at_least=0),
        "recruits": _checks.vector("recruits", recruits, missing=True, at_least=0),
    }
    years = _checks.years("years", np.arange(len(values["ssb"])) + 1 if years is None else years)
    _checks.same_length(**values, years=years)
    pairs = pd.DataFrame({"year": years, **values}).sort_values("year", ignore_index=True)

    unwanted = _checks.array("exclude", exclude).ravel()
    for year in np.setdiff1d(unwanted, years)[:1]:
        raise InputError(tr("exclude holds {year:g}, which is not among the years.", year=year))
    left_out = pairs["year"].isin(unwanted)
    used = pairs[~left_out]
    for name in values:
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
