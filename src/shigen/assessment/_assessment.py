"""A stock's history, age by age and year by year."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation, share_caught
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._consistency import check_weights
from shigen.assessment._tables import at_age, consecutive, in_some_years, positions
from shigen.per_recruit import LifeHistory, percent_spr
from shigen.per_recruit._internal import shares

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
        grid = consecutive("ages", ages), consecutive("years", years)
        _checks.one_of("catch_equation", catch_equation, CATCH_EQUATIONS)
        n = at_age("numbers", numbers, *grid)
        f = at_age("fishing_mortality", fishing_mortality, *grid)
        m = at_age("natural_mortality", natural_mortality, *grid, spread=True)
        derived = catch is None or catch is _derived_catch
        if catch is None or derived:
            catch = n * share_caught(f, m, catch_equation)
        catch = at_age("catch", catch, *grid)
        if catch_weight is not None:
            catch_weight = at_age("catch_weight", catch_weight, *grid, spread=True)
        if terminal_years is not None:
            terminal_years = grid[1][positions("terminal_years", terminal_years, grid[1])]
        if next_recruits is not None:
            next_recruits = _checks.number("next_recruits", next_recruits, at_least=0)
        if hatchery_recruits is not None:
            hatchery_recruits = in_some_years("hatchery_recruits", hatchery_recruits, grid[1])
        _checks.set_fields(
            self,
            ages=grid[0],
            years=grid[1],
            numbers=n,
            fishing_mortality=f,
            weight=at_age("weight", weight, *grid, spread=True),
            maturity=shares("maturity", at_age("maturity", maturity, *grid, spread=True)),
            natural_mortality=m,
            catch=catch,
            catch_weight=catch_weight,
            plus_group=bool(_checks.one_of("plus_group", plus_group, (True, False))),
            catch_equation=catch_equation,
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
        """Spawning biomass, Σ numbers · weight · maturity, at the start of each year."""
        return np.asarray((self.numbers * self.weight * self.maturity).sum(axis=0))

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
        """Weight, maturity and M, averaged over `years`: one, several, or the last three."""
        catch_weight = None if self.catch_weight is None else self._mean(self.catch_weight, years)
        return LifeHistory(
            self._mean(self.weight, years),
            self._mean(self.maturity, years),
            self._mean(self.natural_mortality, years),
            plus_group=self.plus_group,
            first_age=int(self.ages[0]),
            catch_weight=catch_weight,
            catch_equation=self.catch_equation,
        )

    def mean_f(self, years: ArrayLike | None = None) -> Floats:
        """F at age, averaged over `years`: one, several, or the last three ("current F")."""
        return self._mean(self.fishing_mortality, years)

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
        return Summary(tr("Stock assessment"), rows, self.to_frame(), self.notes)
