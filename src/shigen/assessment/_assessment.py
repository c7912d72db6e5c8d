"""A stock's history, age by age and year by year."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CatchEquation, share_caught, survival_to_spawning
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._biology import TABLES, checked_biology
from shigen.assessment._consistency import check_weights
from shigen.assessment._tables import age_range, at_age, consecutive, in_some_years, positions
from shigen.per_recruit import LifeHistory, percent_spr
from shigen.per_recruit._internal import no_share

RECENT_YEARS = 3


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Assessment(Result):
    """Numbers, mortality, catch and biology by age and year: your own estimates, or from `vpa`.

    Every table has a row for each age and a column for each year. A data frame is read by its
    labels, which must agree with `ages` and `years`. Biomass is in the unit of numbers times
    weight, so thousands of fish and kilograms give tonnes.

    Parameters
    ----------
    ages, years
        Whole numbers that rise in steps of 1. The first age is that of a recruit.
    numbers
        Fish alive at the start of the year.
    fishing_mortality
        The coefficient F (per year).
    weight, maturity, natural_mortality
        The mean weight of a fish, the share that spawns, and M (per year). Each is a table, one
        value for each age, or one for all.
    f_before_spawning, m_before_spawning
        The shares of the year's F and M that come before spawning, in the same three forms. With
        0, the fish spawn at the start of the year.
    catch
        Fish caught, in numbers. If it is left out, the catch equation gives it.
    catch_weight
        The mean weight of a caught fish, where it differs from `weight`.
    plus_group
        Whether the last age stands for that age and all older ones.
    catch_equation
        ``"pope"`` takes the catch at mid-year, and ``"baranov"`` spreads it over the year.
    terminal_years
        The years whose mean F was given to the last year. `vpa` records them, so that
        `retrospective` can repeat the analysis.
    next_recruits
        The recruits of the year after the last, where they are known.
    hatchery_recruits
        How many of each year's recruits came from a hatchery: one value for each year, or a
        dictionary or Series of the years that had any. A curve is fitted to the others.
    notes
        Remarks that are shown with the result.

    Examples
    --------
    >>> stock = Assessment(
    ...     ages=[1, 2],
    ...     years=[2020, 2021],
    ...     numbers=[[1000, 1200], [500, 900]],
    ...     fishing_mortality=[[0.1, 0.1], [0.5, 0.6]],
    ...     weight=[0.2, 1.0],
    ...     maturity=[0, 1],
    ...     natural_mortality=0.2,
    ... )
    >>> stock.ssb, stock.harvest_rate.round(2)
    (array([500., 900.]), array([0.28, 0.34]))
    """

    _: KW_ONLY
    ages: Ints
    years: Ints
    numbers: Floats
    fishing_mortality: Floats
    weight: Floats
    maturity: Floats
    natural_mortality: Floats
    catch: Floats
    catch_weight: Floats | None
    plus_group: bool
    catch_equation: CatchEquation
    terminal_years: Ints | None
    next_recruits: float | None = None
    hatchery_recruits: Floats | None = None
    f_before_spawning: Floats = field(default_factory=no_share)
    m_before_spawning: Floats = field(default_factory=no_share)
    notes: tuple[str, ...]
    _derived_catch: Floats | None = None  # tells `dataclasses.replace` to derive the catch again

    def __init__(
        self,
        *,
        ages: ArrayLike,
        years: ArrayLike,
        numbers: ArrayLike,
        fishing_mortality: ArrayLike,
        weight: ArrayLike,
        maturity: ArrayLike,
        natural_mortality: ArrayLike,
        f_before_spawning: ArrayLike = 0.0,
        m_before_spawning: ArrayLike = 0.0,
        catch: ArrayLike | None = None,
        catch_weight: ArrayLike | None = None,
        plus_group: bool = True,
        catch_equation: CatchEquation = "pope",
        terminal_years: ArrayLike | None = None,
        next_recruits: float | None = None,
        hatchery_recruits: ArrayLike | Mapping[int, float] | None = None,
        notes: Iterable[str] = (),
        _derived_catch: Floats | None = None,
    ) -> None:
        ages, years = consecutive("ages", ages), consecutive("years", years)
        n = at_age("numbers", numbers, ages, years)
        f = at_age("fishing_mortality", fishing_mortality, ages, years)
        biology = checked_biology(
            ages,
            years,
            weight=weight,
            maturity=maturity,
            natural_mortality=natural_mortality,
            f_before_spawning=f_before_spawning,
            m_before_spawning=m_before_spawning,
            catch_weight=catch_weight,
            plus_group=plus_group,
            catch_equation=catch_equation,
        )
        derived = catch is None or catch is _derived_catch
        if catch is None or derived:
            catch = n * share_caught(f, biology["natural_mortality"], catch_equation)
        catch = at_age("catch", catch, ages, years)
        if terminal_years is not None:
            terminal_years = years[positions("terminal_years", terminal_years, years)]
        if next_recruits is not None:
            next_recruits = _checks.number("next_recruits", next_recruits, at_least=0)
        if hatchery_recruits is not None:
            hatchery_recruits = in_some_years("hatchery_recruits", hatchery_recruits, years)
        _checks.set_fields(
            self,
            **biology,
            numbers=n,
            fishing_mortality=f,
            catch=catch,
            terminal_years=terminal_years,
            next_recruits=next_recruits,
            hatchery_recruits=hatchery_recruits,
            notes=(notes,) if isinstance(notes, str) else tuple(notes),
            _derived_catch=catch if derived else None,
        )
        self._check_together()

    def _check_together(self) -> None:
        empty = self.years[self.biomass == 0]
        if len(empty):
            raise InputError(
                tr("There is no biomass in {year}: check numbers and weight.", year=empty[0])
            )
        biology = self.weight, self.maturity, self.catch_weight
        check_weights(self.catch, *biology, self.ages, self.years, self.numbers)
        negative = np.flatnonzero(self.wild_recruits < 0)
        if len(negative):
            first = negative[0]
            raise InputError(
                tr(
                    "hatchery_recruits is {hatchery:g} in {year}, more than all {recruits:g} "
                    "recruits. Give the fish that survived to recruit, not those released, in "
                    "the unit of numbers.",
                    hatchery=self.recruits[first] - self.wild_recruits[first],
                    year=self.years[first],
                    recruits=self.recruits[first],
                )
            )

    @property
    def recruits(self) -> Floats:
        """Numbers at the first age, by year."""
        return np.asarray(self.numbers[0])

    @property
    def wild_recruits(self) -> Floats:
        """`recruits` less those that came from a hatchery."""
        return self.recruits - (0 if self.hatchery_recruits is None else self.hatchery_recruits)

    @property
    def biomass(self) -> Floats:
        """Σ numbers · weight at the start of each year."""
        return np.asarray((self.numbers * self.weight).sum(axis=0))

    @property
    def ssb(self) -> Floats:
        """Spawning biomass at the time of spawning, by year.

        It is Σ N·weight·maturity·exp(−f_before_spawning·F − m_before_spawning·M) over the ages.
        """
        f, m = self.fishing_mortality, self.natural_mortality
        survival = survival_to_spawning(f, m, self.f_before_spawning, self.m_before_spawning)
        return np.asarray((self.numbers * self.weight * self.maturity * survival).sum(axis=0))

    @property
    def total_catch(self) -> Floats:
        """The weight of each year's catch, Σ catch · catch weight."""
        weight = self.weight if self.catch_weight is None else self.catch_weight
        return np.asarray((self.catch * weight).sum(axis=0))

    @property
    def harvest_rate(self) -> Floats:
        """The weight of each year's catch, as a share of the biomass at its start."""
        return self.total_catch / self.biomass

    @property
    def percent_spr(self) -> Floats:
        """The %SPR of each year's F at age, with that year's biology."""
        by_year = zip(self.years, self.fishing_mortality.T, strict=True)
        return np.array([percent_spr(self.life_history(year), f) for year, f in by_year])

    def life_history(self, years: ArrayLike | None = None) -> LifeHistory:
        """The biology, averaged over `years`: one, several, or the last three."""
        catch_weight = None if self.catch_weight is None else self._mean(self.catch_weight, years)
        means: dict[str, Any] = {name: self._mean(getattr(self, name), years) for name in TABLES}
        return LifeHistory(
            **means,
            plus_group=self.plus_group,
            first_age=int(self.ages[0]),
            catch_weight=catch_weight,
            catch_equation=self.catch_equation,
        )

    def mean_f(self, years: ArrayLike | None = None) -> Floats:
        """F at age, averaged over `years`: one, several, or the last three ("current F")."""
        return self._mean(self.fishing_mortality, years)

    def f_bar(self, ages: int | tuple[int, int] | None = None) -> Floats:
        """F̄ by year: the plain mean of F over `ages`, which is one age, (first, last), or all.

        Examples
        --------
        >>> from shigen import simulated
        >>> simulated.stock().truth.f_bar((2, 4))[-1].round(3).item()
        0.304
        """
        youngest, oldest = int(self.ages[0]), int(self.ages[-1])
        first, last = (youngest, oldest) if ages is None else age_range(ages)
        _checks.vector("ages", [first, last], at_least=youngest, at_most=oldest)
        rows = slice(first - youngest, last - youngest + 1)
        return np.asarray(self.fishing_mortality[rows].mean(axis=0))

    def stock_recruit_pairs(self) -> pd.DataFrame:
        """The columns ``year``, ``ssb`` and ``recruits``, with a row for each year class.

        Recruits at first age k come from the SSB of k years earlier. ``year`` is the year of
        spawning, so the last k years, whose offspring are not yet seen, have no row. Hatchery
        fish count as spawners, but not as recruits.
        """
        lag = int(self.ages[0])
        count = max(len(self.years) - lag, 0)
        years, ssb, recruits = self.years[:count], self.ssb[:count], self.wild_recruits[lag:]
        return pd.DataFrame({"year": years, "ssb": ssb, "recruits": recruits})

    def to_frame(self) -> pd.DataFrame:
        """One row for each year. Its ``catch`` is the catch in weight."""
        columns = {
            "recruits": self.recruits,
            "biomass": self.biomass,
            "ssb": self.ssb,
            "catch": self.total_catch,
            "harvest_rate": self.harvest_rate,
            "percent_spr": self.percent_spr,
        }
        return pd.DataFrame(columns, index=pd.Index(self.years, name="year"))

    def _mean(self, table: Floats, years: ArrayLike | None) -> Floats:
        chosen = self.years[-RECENT_YEARS:] if years is None else years
        return np.asarray(table[:, positions("years", chosen, self.years)].mean(axis=1))

    def _summary(self) -> Summary:
        rows = [
            (tr("Age"), f"{self.ages[0]}–{self.ages[-1]}{'+' if self.plus_group else ''}"),
            (tr("Catch equation"), self.catch_equation.capitalize()),
        ]
        if self.f_before_spawning.any() or self.m_before_spawning.any():
            rows.append((tr("SSB is taken"), tr("at spawning")))
        return Summary(tr("Stock assessment"), rows, self.to_frame(), self.notes)
