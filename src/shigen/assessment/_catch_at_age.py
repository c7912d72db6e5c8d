"""The data of a cohort analysis: the catch at age, and the biology that goes with it."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CatchEquation
from shigen._notes import kind_of
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment._biology import biology_of, checked_biology
from shigen.assessment._consistency import DOUBTS, check_numbers, check_weights, doubts
from shigen.assessment._tables import at_age, consecutive
from shigen.per_recruit._internal import no_share, shares

HIGHEST_M = 10.0  # per year; it stops a percentage, under which the numbers would overflow


@dataclass(frozen=True, init=False, repr=False, eq=False)
class CatchAtAge(Result):
    """What a cohort analysis starts from. Give it to `vpa`, or with indices to `tuning.tune`.

    It refuses proportions in place of numbers, and a weight of 0 that would erase spawners or
    catch. Its notes warn of a table that looks like another, or of mixed units.

    Parameters
    ----------
    catch
        Fish caught, in numbers, with a row for each age and a column for each year.
    ages, years, weight, maturity, natural_mortality, catch_weight, plus_group, catch_equation
        As for `Assessment`.
    f_before_spawning, m_before_spawning
        As for `Assessment`. They change the SSB, and what an index of SSB is fitted to.
    next_weight, next_maturity
        One value for each age in the year after the last catch, where they are known. Only an
        index of that year uses them.
    notes
        Remarks that pass on to the assessment.

    Examples
    --------
    >>> data = CatchAtAge(
    ...     [[300, 280, 310], [200, 210, 190]],
    ...     ages=[1, 2],
    ...     years=[2020, 2021, 2022],
    ...     weight=[0.1, 0.4],
    ...     maturity=[0, 1],
    ...     natural_mortality=0.4,
    ... )
    >>> data.to_frame().loc[2021].tolist()
    [280.0, 210.0]
    """

    catch: Floats
    _: KW_ONLY
    ages: Ints
    years: Ints
    weight: Floats
    maturity: Floats
    natural_mortality: Floats
    catch_weight: Floats | None
    plus_group: bool
    catch_equation: CatchEquation
    next_weight: Floats | None
    next_maturity: Floats | None
    f_before_spawning: Floats = field(default_factory=no_share)
    m_before_spawning: Floats = field(default_factory=no_share)
    notes: tuple[str, ...]

    def __init__(
        self,
        catch: ArrayLike,
        *,
        ages: ArrayLike,
        years: ArrayLike,
        weight: ArrayLike,
        maturity: ArrayLike,
        natural_mortality: ArrayLike,
        f_before_spawning: ArrayLike = 0.0,
        m_before_spawning: ArrayLike = 0.0,
        catch_weight: ArrayLike | None = None,
        plus_group: bool = True,
        catch_equation: CatchEquation = "pope",
        next_weight: ArrayLike | None = None,
        next_maturity: ArrayLike | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        ages, years = consecutive("ages", ages), consecutive("years", years)
        catch = at_age("catch", catch, ages, years)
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
        _checks.number("natural_mortality", biology["natural_mortality"].max(), at_most=HIGHEST_M)
        if len(ages) < 2 or len(years) < 2:
            raise InputError(tr("Cohort analysis needs at least two ages and two years."))
        ahead = years[-1:] + 1
        if next_weight is not None:
            next_weight = at_age("next_weight", next_weight, ages, ahead, spread=True)[:, 0]
        if next_maturity is not None:
            next_maturity = at_age("next_maturity", next_maturity, ages, ahead, spread=True)
            next_maturity = shares("next_maturity", next_maturity[:, 0])
        tables = biology["weight"], biology["maturity"], biology["catch_weight"]
        check_weights(catch, *tables, ages, years)
        warnings = [*check_numbers(catch), *doubts(catch, *tables, ages)]
        notes = [notes] if isinstance(notes, str) else notes
        _checks.set_fields(
            self,
            catch=catch,
            **biology,
            next_weight=next_weight,
            next_maturity=next_maturity,
            notes=(*warnings, *(note for note in notes if kind_of(note) not in DOUBTS)),
        )

    def between(self, first: int | None = None, last: int | None = None) -> "CatchAtAge":
        """The data of the years `first` to `last`, both included."""
        start, end = int(self.years[0]), int(self.years[-1])
        first = start if first is None else first
        first = _checks.integer("first", first, at_least=start, at_most=end)
        last = _checks.integer("last", end if last is None else last, at_least=first, at_most=end)
        kept, ahead = slice(first - start, last - start + 1), np.s_[:, last - start + 1]
        return CatchAtAge(
            self.catch[:, kept],
            **biology_of(self, kept),
            next_weight=self.next_weight if last == end else self.weight[ahead],
            next_maturity=self.next_maturity if last == end else self.maturity[ahead],
            notes=self.notes,
        )

    def to_frame(self) -> pd.DataFrame:
        """The catch in numbers, with a row for each year and a column for each age."""
        return pd.DataFrame(self.catch.T, pd.Index(self.years, name="year"), self.ages)

    def _summary(self) -> Summary:
        title = tr("Catch in numbers, by year and age")
        return Summary(title, table=self.to_frame(), notes=self.notes)
