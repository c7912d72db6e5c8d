"""A fish's biology, age by age."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation
from shigen._result import Result
from shigen._summary import Summary


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LifeHistory(Result):
    """Weight, maturity and natural mortality at each age, and how the year is laid out.

    Use `dataclasses.replace` to make a changed copy.

    Parameters
    ----------
    weight
        The mean weight of one fish at each age. Results come back in the same unit.
    maturity
        The share of each age that spawns, from 0 to 1.
    natural_mortality
        The coefficient M (per year): one for each age, or one for all. `to_coefficient` converts
        an annual rate, such as "20% die each year".
    plus_group
        Whether the last age stands for that age and all older ones. If not, no fish outlives it.
    first_age
        The age of a recruit, in years.
    catch_weight
        The mean weight of a caught fish at each age, where it differs from `weight`.
    spawning_time
        When the fish spawn: 0 is the start of the year, 0.5 its middle and 1 its end.
    catch_equation
        ``"pope"`` takes the catch at mid-year, as is usual in Japan. ``"baranov"`` spreads it
        over the year.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2, 3], [0, 0.5, 1, 1], 0.2, plus_group=False)
    >>> fish.ages
    array([0, 1, 2, 3])
    >>> round(fish.generation_time, 2)
    2.09
    """

    weight: Floats
    maturity: Floats
    natural_mortality: Floats
    _: KW_ONLY
    plus_group: bool
    first_age: int
    catch_weight: Floats | None
    spawning_time: float
    catch_equation: CatchEquation

    def __init__(
        self,
        weight: ArrayLike,
        maturity: ArrayLike,
        natural_mortality: ArrayLike,
        *,
        plus_group: bool = True,
        first_age: int = 0,
        catch_weight: ArrayLike | None = None,
        spawning_time: float = 0.0,
        catch_equation: CatchEquation = "pope",
    ) -> None:
        at_age = {
            "weight": _checks.vector("weight", weight, at_least=0),
            "maturity": _checks.vector("maturity", shares("maturity", maturity)),
        }
        mortality = _checks.array("natural_mortality", natural_mortality, at_least=0)
        if mortality.ndim == 0:
            mortality = np.full(len(at_age["weight"]), mortality)
        at_age["natural_mortality"] = _checks.vector("natural_mortality", mortality)
        if catch_weight is not None:
            at_age["catch_weight"] = _checks.vector("catch_weight", catch_weight, at_least=0)
        _checks.same_length(**at_age)
        vars(self).update(
            {"catch_weight": None} | at_age,
            plus_group=bool(_checks.one_of("plus_group", plus_group, (True, False))),
            first_age=_checks.integer("first_age", first_age, at_least=0),
            spawning_time=_checks.number("spawning_time", spawning_time, at_least=0, at_most=1),
            catch_equation=_checks.one_of("catch_equation", catch_equation, CATCH_EQUATIONS),
        )
        if self.plus_group and self.natural_mortality[-1] == 0:
            raise InputError(
                tr(
                    "natural_mortality is 0 in the plus group, so its fish would live for ever. "
                    "Give the last age some mortality, or set plus_group=False."
                )
            )
        if not (self.weight * self.maturity).any():
            raise InputError(tr("No age spawns: some age needs both weight and maturity above 0."))

    @property
    def ages(self) -> Ints:
        """Each age, in years."""
        return self.first_age + np.arange(len(self.weight), dtype=np.int64)

    @property
    def weight_in_catch(self) -> Floats:
        """`catch_weight` if it was given, and `weight` if not."""
        return self.weight if self.catch_weight is None else self.catch_weight

    @property
    def generation_time(self) -> float:
        """The mean age of mature fish, by number, at the start of a year with no fishing.

        The fish of a plus group count at their true ages, whose mean is 1/(exp(M) − 1) years
        above the group's own.
        """
        ages = self.ages.astype(np.float64)
        if self.plus_group:
            ages[-1] += 1 / np.expm1(self.natural_mortality[-1])
        mature = survivorship(self.natural_mortality, self.plus_group) * self.maturity
        return float(np.average(ages, weights=mature))

    def to_frame(self) -> pd.DataFrame:
        """One row for each age."""
        names = ["weight", "catch_weight", "maturity", "natural_mortality"]
        columns = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        return pd.DataFrame(columns, index=pd.Index(self.ages, name="age"))

    def _summary(self) -> Summary:
        rows = [
            (tr("Plus group"), self.plus_group),
            (tr("Spawning time (share of the year)"), self.spawning_time),
            (tr("Catch equation"), self.catch_equation.capitalize()),
        ]
        return Summary(tr("Life history"), rows, self.to_frame())


def survivorship(z: Floats, plus_group: bool) -> Floats:
    """Survivors of one recruit under total mortality `z`, of shape (..., ages). Unchecked."""
    alive = np.ones(z.shape)
    alive[..., 1:] = np.exp(-np.cumsum(z[..., :-1], axis=-1))
    if plus_group:
        alive[..., -1] /= -np.expm1(-z[..., -1])
    return alive


def shares(name: str, value: ArrayLike) -> Floats:
    """Checked shares from 0 to 1, with a hint for those given in percent."""
    result = _checks.array(name, value, at_least=0)
    if (result > 1).any():
        raise InputError(
            tr(
                "{name} must be a share from 0 to 1, but reaches {value:.12g}. "
                "If it is in percent, divide it by 100.",
                name=name,
                value=result.max(),
            )
        )
    return result
