"""Hatchery releases, which add recruits whatever the spawning biomass."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, instance_of
from shigen.per_recruit._internal import shares
from shigen.type1._arguments import numbers_by_year
from shigen.type1._population.average import ModelAverage
from shigen.type1._population.model import RecruitsOf, Setup
from shigen.type1._population.recruitment import Draws, Lognormal, Recruitment, drawn_by


@dataclass(frozen=True, init=False, eq=False)
class Releases(Recruitment):
    """Recruits = wild recruits + fish released × their survival to recruitment.

    Fit the curve to wild recruits only: an `Assessment` with `hatchery_recruits` sees to that.
    Releases sustain some catch at any F, so MSY or the limit and ban level may not exist.

    Parameters
    ----------
    released
        The fish released, in the model's unit of numbers: one number for every year, or a
        dictionary from years of recruitment to numbers. Each number holds until the next, and the
        last for ever, also in MSY and SB₀. There are none before the first.
    survival
        The share that lives to recruit. From several, each year of each replicate draws one.
    wild
        Where the wild recruits come from: `Lognormal` by default.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> stocked = project(model, recruitment=Releases(50_000, survival=0.1))
    >>> round(float((stocked.recruits[0] - project(model).recruits[0]).mean()))
    5000
    """

    released: float | Mapping[int, float]
    survival: Floats
    wild: Recruitment

    def __init__(
        self,
        released: float | Mapping[int, float],
        survival: ArrayLike,
        wild: Recruitment | None = None,
    ) -> None:
        if isinstance(released, Mapping | pd.Series):
            released = numbers_by_year("released", released)
        else:
            released = check.number("released", released, at_least=0)
        check.set_fields(
            self,
            released=released,
            survival=check.vector("survival", np.atleast_1d(shares("survival", survival))),
            wild=instance_of("wild", wild or Lognormal(), Recruitment),
        )

    def draw(
        self, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
    ) -> RecruitsOf:
        """See `Recruitment.draw`. The wild recruits meet the same draws as without releases."""
        years = range(setup.first_year, setup.first_year + n_years)
        wild = drawn_by(self.wild, setup, n_years, replicates, rng)
        hatchery = rng.spawn(1)[0].choice(self.survival, size=(n_years, replicates))
        hatchery *= np.array([[self._released_for(year)] for year in years])
        return _Stocked(wild, dict(zip(years, hatchery, strict=True)))

    def _released_for(self, year: int) -> float:
        if not isinstance(self.released, Mapping):
            return self.released
        begun = [start for start in self.released if start <= year]
        return self.released[max(begun)] if begun else 0.0

    def _notes(self, setup: Setup) -> list[str]:
        return self.wild._notes(setup)


def releases_in(part: Recruitment) -> list[Releases]:
    """The releases in `part`, however they are nested with other parts; the innermost first."""
    if isinstance(part, Releases):
        return [*releases_in(part.wild), part]
    return releases_in(part.scatter) if isinstance(part, ModelAverage) else []


def hatchery_recruits(part: Recruitment, year: int) -> float:
    """The mean recruits that its releases add in a year."""
    return sum(one._released_for(year) * float(one.survival.mean()) for one in releases_in(part))


@dataclass(frozen=True, eq=False)
class _Stocked(Draws):
    wild: Draws
    hatchery: dict[int, Floats]

    def __call__(self, year: int, ssb: Floats) -> Floats:
        return self.wild(year, ssb) + self.hatchery[year]

    def follow(self, year: int, ssb: Floats, recruits: Floats) -> None:
        self.wild.follow(year, ssb, recruits - self.hatchery[year])
