"""A fish's biology, age by age."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._labelled import Labels, is_named, lined_up, numbers_in
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary


def no_share() -> Floats:
    """The default share of F or M before spawning."""
    return np.zeros(1)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LifeHistory(Result):
    """Weight, maturity and natural mortality at each age, and how the year is laid out.

    Use `dataclasses.replace` to make a changed copy. Series are lined up by their labels.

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
        Oldest ages that weigh 0 are empty, and the plus group is then the last age before them.
    first_age
        The age of a recruit, in years. By default 0, or the lowest of an index named ``age``.
    catch_weight
        The mean weight of a caught fish at each age, where it differs from `weight`.
    spawning_time
        When the fish spawn: 0 is the start of the year, 0.5 its middle and 1 its end.
    f_before_spawning, m_before_spawning
        Instead of `spawning_time`: the shares of the year's F and M that come before spawning,
        from 0 to 1. Each is one value for each age, or one for all.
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
    f_before_spawning: Floats = field(default_factory=no_share)
    m_before_spawning: Floats = field(default_factory=no_share)
    _rows: "Labels | None" = None  # of the table that gave the columns, so that its F can follow

    def __init__(
        self,
        weight: ArrayLike,
        maturity: ArrayLike,
        natural_mortality: ArrayLike,
        *,
        plus_group: bool = True,
        first_age: int | None = None,
        catch_weight: ArrayLike | None = None,
        spawning_time: float = 0.0,
        f_before_spawning: ArrayLike = 0.0,
        m_before_spawning: ArrayLike = 0.0,
        catch_equation: CatchEquation = "pope",
        _rows: "Labels | None" = None,
    ) -> None:
        count = len(_checks.vector("weight", weight, at_least=0))
        columns = [weight, maturity, catch_weight, natural_mortality]
        labelled = next((one for one in columns if isinstance(one, pd.Series)), None)
        if labelled is not None:
            _rows = _youngest_first(labelled, rises=labelled is not natural_mortality)
            if first_age is None and is_named(_rows):
                first_age = min(numbers_in(_rows), default=0)
        first_age = _checks.integer("first_age", 0 if first_age is None else first_age, at_least=0)
        ages = first_age + np.arange(count)

        def by_age(name: str, value: ArrayLike) -> ArrayLike:
            return lined_up(name, value, ages, rows=_rows, shifted=True)

        at_age = {
            "weight": _checks.vector("weight", by_age("weight", weight)),
            "maturity": _checks.vector(
                "maturity", shares("maturity", by_age("maturity", maturity))
            ),
        }
        for name, value in (
            ("natural_mortality", natural_mortality),
            ("f_before_spawning", zero_if_unused(f_before_spawning)),
            ("m_before_spawning", zero_if_unused(m_before_spawning)),
        ):
            given = _checks.array(name, by_age(name, value), at_least=0)
            at_age[name] = _checks.vector(name, given if given.ndim else np.full(count, given))
        if catch_weight is not None:
            catch_weight = by_age("catch_weight", catch_weight)
            at_age["catch_weight"] = _checks.vector("catch_weight", catch_weight, at_least=0)
        late = {
            name: shares(name, at_age.pop(name))
            for name in ("f_before_spawning", "m_before_spawning")
        }
        _checks.same_length(**at_age)
        _checks.same_length(weight=at_age["weight"], **late)
        _checks.set_fields(
            self,
            **{"catch_weight": None} | at_age | late,
            plus_group=bool(_checks.one_of("plus_group", plus_group, (True, False))),
            first_age=first_age,
            spawning_time=_checks.number("spawning_time", spawning_time, at_least=0, at_most=1),
            catch_equation=_checks.one_of("catch_equation", catch_equation, CATCH_EQUATIONS),
            _rows=_rows,
        )
        if self.spawning_time and self._has_shares:
            raise InputError(
                tr("Give spawning_time, or the shares of F and M before spawning, but not both.")
            )
        if not (self.weight * self.maturity).any():
            raise InputError(tr("No age spawns: some age needs both weight and maturity above 0."))
        if self.plus_group and self.natural_mortality[self._oldest] == 0:
            raise InputError(
                tr(
                    "natural_mortality is 0 in the plus group, so its fish would live for ever. "
                    "Give the last age some mortality, or set plus_group=False."
                )
            )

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
            ages[self._oldest] += 1 / np.expm1(self.natural_mortality[self._oldest])
        mature = self._alive(self.natural_mortality) * self.maturity
        return float(np.average(ages, weights=mature))

    @property
    def notes(self) -> tuple[str, ...]:
        """Says so if the plus group was moved to a younger age."""
        if self._oldest == len(self.weight) - 1:
            return ()
        note = Note(
            "empty_oldest_age",
            "Fish older than {age} weigh 0, so those ages are taken as empty, and {age} as the "
            "plus group.",
            age=self.ages[self._oldest],
        )
        return (note,)

    @property
    def _has_shares(self) -> bool:
        return bool(self.f_before_spawning.any() or self.m_before_spawning.any())

    @cached_property
    def _oldest(self) -> int:
        """The position of the plus group, or else of the last age."""
        filled = np.flatnonzero(self.weight + self.weight_in_catch)
        return int(filled[-1]) if self.plus_group else len(self.weight) - 1

    def _alive(self, z: Floats) -> Floats:
        """`survivorship`, with no fish in the empty ages past the plus group."""
        alive, filled = np.zeros(z.shape), np.s_[..., : self._oldest + 1]
        alive[filled] = survivorship(z[filled], self.plus_group)
        return alive

    def to_frame(self) -> pd.DataFrame:
        """One row for each age."""
        names = ["weight", "catch_weight", "maturity", "natural_mortality"]
        names += ["f_before_spawning", "m_before_spawning"] if self._has_shares else []
        columns = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        return pd.DataFrame(columns, index=pd.Index(self.ages, name="age"))

    def _summary(self) -> Summary:
        time = [(tr("Spawning time (share of the year)"), self.spawning_time)]
        rows = [
            (tr("Plus group"), self.plus_group),
            *([] if self._has_shares else time),
            (tr("Catch equation"), self.catch_equation.capitalize()),
        ]
        return Summary(tr("Life history"), rows, self.to_frame(), self.notes)


def _youngest_first(column: "pd.Series[Any]", *, rises: bool) -> Labels:
    """The labels of a table's rows, from the youngest age up.

    Bare numbers out of order may be ages, or the row numbers of a table that was sorted by age.
    They are row numbers if a `column` that `rises` with age, as weight does, rises as it stands.
    M may go either way. Its labels are row numbers if it has a name, as a table's column does.
    """
    labels, numbers = column.index, numbers_in(column.index)
    steps = np.sign(pd.to_numeric(column, errors="coerce").astype(float).diff())
    as_it_stands = steps.sum() > 0 if rises else column.name is not None
    if not numbers or (as_it_stands and not is_named(labels)):
        return labels
    return labels[np.argsort(numbers, kind="stable")]


def survivorship(z: Floats, plus_group: bool) -> Floats:
    """Survivors of one recruit under total mortality `z`, of shape (..., ages). Unchecked."""
    alive = np.ones(z.shape)
    alive[..., 1:] = np.exp(-np.cumsum(z[..., :-1], axis=-1))
    if plus_group:
        alive[..., -1] /= -np.expm1(-z[..., -1])
    return alive


def zero_if_unused(share: ArrayLike) -> ArrayLike:
    """An array of zeros as one 0, so that `dataclasses.replace` may change the ages or years."""
    return 0.0 if isinstance(share, np.ndarray) and share.size and (share == 0).all() else share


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
