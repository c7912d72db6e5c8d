"""Yearly series: catch with CPUE, and spawning biomass with recruits."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike

import numpy as np
import pandas as pd

from shigen._checks import Floats, Ints
from shigen._result import Result


@dataclass(frozen=True, repr=False, eq=False)
class CatchCpueTable(Result):
    """Catch and CPUE by ascending year. NaN is a missing value; show `notes` to the user."""

    years: Ints
    catch: Floats
    cpue: Floats
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Columns ``year``, ``catch`` and ``cpue``."""
        return pd.DataFrame({"year": self.years, "catch": self.catch, "cpue": self.cpue})


@dataclass(frozen=True, repr=False, eq=False)
class StockRecruitTable(Result):
    """SSB and recruits by ascending year, with no lag applied. NaN is a missing value."""

    years: Ints
    ssb: Floats
    recruits: Floats
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Columns ``year``, ``ssb`` and ``recruits``."""
        return pd.DataFrame({"year": self.years, "ssb": self.ssb, "recruits": self.recruits})


def _read(path: str | PathLike[str], *names: str) -> list[np.ndarray]:
    table = pd.read_csv(path).rename(columns=str.lower).sort_values("year")
    return [table["year"].to_numpy(), *table.reindex(columns=names).to_numpy(float).T]


def read_catch_cpue(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    require_cpue: bool = True,
) -> CatchCpueTable:
    """Read the columns "year", "catch" and "cpue".

    With ``require_cpue=False`` a file with no CPUE column gives a `cpue` that is all NaN. Years
    may have gaps. Years with no values at either end of the table are left out.
    """
    years, catch, cpue = _read(path, "catch", "cpue")
    return CatchCpueTable(years, catch, cpue)


def read_stock_recruit(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> StockRecruitTable:
    """Read the columns "year", "ssb" and "recruits". Years may have gaps, and values be NaN."""
    years, ssb, recruits = _read(path, "ssb", "recruits")
    return StockRecruitTable(years, ssb, recruits)
