"""An index of abundance, and what it is taken to measure."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._result import Result
from shigen.assessment._internal import age_range

Kind: TypeAlias = Literal["numbers", "biomass", "ssb"]
KINDS: tuple[Kind, ...] = ("numbers", "biomass", "ssb")
INFERABLE = ("kind", "ages", "timing", "years")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Index(Result):
    """A survey or CPUE series I that follows an abundance X: ln I = ln q + b·ln X + residual.

    Parameters
    ----------
    values
        The index by year, as a Series or a dict, in any unit. NaN is a year with no value.
    kind
        What X is: ``"numbers"``, ``"biomass"`` or ``"ssb"``.
    ages
        The ages in X: one age, or (first, last) with both included. By default, all.
        (6, None) is age 6 and all older ones.
    name
        For tables and figures. By default, the name of the Series.
    b
        1 makes the index proportional to X, and None has b estimated. Below 1, the index stays
        high as the stock falls.
    weight
        Its weight under least squares.
    sigma_group
        Under likelihood, indices with the same label share one σ. By default each has its own.
    timing
        The share t of the year that has passed when it is taken, so that X counts N·exp(−t·Z).
        An index of SSB with a timing of 0 is taken at spawning, whenever the data say that is. With
        any other timing, it counts the mature fish alive then, and the time of spawning is ignored.
    inferred
        Which of ``"kind"``, ``"ages"``, ``"timing"`` and ``"years"`` were guessed, as from a label,
        rather than stated. It changes no number, and is shown with the fit.

    Examples
    --------
    >>> survey = Index({2021: 14.0, 2020: 9.5, 2022: None}, "numbers", ages=1, name="Juveniles")
    >>> survey.ages, survey.values.to_dict()
    ((1, 1), {2020: 9.5, 2021: 14.0})
    """

    values: "pd.Series[float]"
    kind: Kind
    _: KW_ONLY
    ages: tuple[int, int | None] | None
    name: str
    b: float | None
    weight: float
    sigma_group: Hashable
    timing: float
    inferred: tuple[str, ...] = ()

    def __init__(
        self,
        values: "pd.Series[float] | Mapping[int, float | None]",
        kind: Kind,
        *,
        ages: int | tuple[int, int | None] | None = None,
        name: str = "",
        b: float | None = 1.0,
        weight: float = 1.0,
        sigma_group: Hashable = None,
        timing: float = 0.0,
        inferred: Iterable[str] = (),
    ) -> None:
        guessed = [inferred] if isinstance(inferred, str) else inferred
        guessed = [_checks.one_of("inferred", each, INFERABLE) for each in guessed]
        if not name and isinstance(values, pd.Series) and values.name is not None:
            name = str(values.name)
        _checks.set_fields(
            self,
            values=_by_year(values, name or "values"),
            kind=_checks.one_of("kind", kind, KINDS),
            ages=None if ages is None else _ages(ages),
            name=str(name),
            b=None if b is None else _checks.number("b", b, above=0),
            weight=_checks.number("weight", weight, above=0),
            sigma_group=_checks.instance_of("sigma_group", sigma_group, Hashable),
            timing=_checks.number("timing", timing, at_least=0, at_most=1),
            inferred=tuple(each for each in INFERABLE if each in guessed),
        )

    def to_frame(self) -> pd.DataFrame:
        """The values, with a row for each year that has one."""
        return self.values.to_frame(self.name or "index")


def _ages(ages: Any) -> tuple[int, int | None]:
    if isinstance(ages, tuple | list) and len(ages) == 2 and ages[1] is None:
        return age_range(ages[0])[0], None
    return age_range(ages)


def _by_year(values: object, name: str) -> "pd.Series[float]":
    if not isinstance(values, Mapping | pd.Series):
        raise InputError(
            tr("An index needs its years. Give values as pd.Series(values, index=years).")
        )
    given = values if isinstance(values, pd.Series) else pd.Series(dict(values), dtype=object)
    years = _checks.years(f"{name}.index", given.index)
    numbers = _checks.vector(name, given, missing=True)
    series = pd.Series(numbers, pd.Index(years, name="year")).dropna().sort_index()
    if (series <= 0).any():
        raise InputError(
            tr(
                "{name} is {value:g} in {year}, but tuning takes logarithms and needs a value "
                "above 0. Mark that year as missing.",
                name=name,
                value=series.min(),
                year=series.idxmin(),
            )
        )
    return series
