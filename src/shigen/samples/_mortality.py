"""Total mortality Z, from how fast numbers fall with age."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError, Ints
from shigen._labelled import lined_up
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._summary import format_runs
from shigen.samples._estimates import Estimates, complete_rows, straight_line

Method = Literal["regression", "weighted_regression", "chapman_robson"]
FEW_FISH = 5
OLDEST_AGE = 500  # more is a calendar year
_AGE = re.compile(r"(?<![a-z])ages?(?![a-z])|齢|歳", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class MortalityFit(Estimates):
    """Total mortality, as `catch_curve` and `chapman_robson` return it.

    Both assume that recruitment and mortality have had no trend, and that the gear catches all of
    `ages` equally well. Z is F + M: one sample cannot tell the two apart.

    Attributes
    ----------
    z, survival
        Z per year, and the share that survives a year.
    method, ages
        How they were estimated, and from which ages.
    data, notes
        The ``number`` at every age with the ``fitted`` one, and what a user should know.

    Examples
    --------
    >>> fit = catch_curve([1, 2, 3, 4], [30, 80, 40, 20])
    >>> fit.ages.tolist(), round(fit.survival, 3)
    ([2, 3, 4], 0.5)
    """

    z: float
    survival: float
    method: Method
    ages: Ints

    _ON_LOG_SCALE = ("survival",)

    def _name(self) -> str:
        return {
            "regression": tr("Catch curve"),
            "weighted_regression": tr("Weighted catch curve"),
            "chapman_robson": tr("Chapman-Robson"),
        }[self.method]

    def _title(self) -> str:
        ages = ", ".join(format_runs(self.ages))
        return tr("{method} on ages {ages}", method=self._name(), ages=ages)


def catch_curve(
    age: ArrayLike,
    number: ArrayLike | None = None,
    *,
    ages: ArrayLike | None = None,
    weighted: bool = False,
) -> MortalityFit:
    """Z as minus the slope of ln(number) on age. Ages with no fish have no logarithm, and drop out.

    Parameters
    ----------
    age, number
        Whole ages and the number of fish at each. Without `number`, the age of each fish, or
        the Series that ``value_counts()`` makes of them.
    ages
        The ages that the gear catches fully, such as ``range(2, 7)``. By default they run from
        the commonest age to the oldest. Leave out a plus group.
    weighted
        Weight each age by the ln(number) that the plain regression predicts for it, so that the
        few old fish count less. An age with one fish or fewer predicted drops out.

    Examples
    --------
    >>> round(catch_curve([2, 3, 4, 5], [800, 400, 200, 100]).z, 3)  # ln 2
    0.693
    """
    counts, chosen, notes = _numbers_at_age(age, number, ages)
    used = chosen[counts[chosen].to_numpy() > 0]
    (intercept, slope), errors = _line(counts, used)
    if check.one_of("weighted", weighted, (False, True)):
        weights = intercept + slope * used
        used = used[weights > 0]
        (intercept, slope), errors = _line(counts, used, weights[weights > 0])
    if dropped := set(chosen) - set(used):
        notes.append(
            Note(
                "ages_left_out",
                "These ages have no count or too few fish, and are left out: {ages}.",
                ages=", ".join(format_runs(dropped)),
            )
        )
    if not weighted and 1 <= counts[used[-1]] < FEW_FISH:
        notes.append(
            Caution(
                "sparse_tail",
                "The oldest age has under {count} fish. Such a tail tends to put Z too low, often "
                "by more than its interval shows. Use weighted=True, or chapman_robson.",
                count=FEW_FISH,
            )
        )
    if slope >= 0:
        raise _no_decline()
    z, survival, error = float(-slope), float(np.exp(slope)), float(errors[1])
    return MortalityFit(
        z=z,
        survival=survival,
        method="weighted_regression" if weighted else "regression",
        ages=used,
        data=counts.to_frame().assign(fitted=pd.Series(np.exp(intercept - z * used), used)),
        standard_errors={"z": error, "survival": survival * error},
        degrees_of_freedom=len(used) - 2,
        notes=tuple(notes),
    )


def chapman_robson(
    age: ArrayLike, number: ArrayLike | None = None, *, ages: ArrayLike | None = None
) -> MortalityFit:
    """Z from the mean age of the fully caught fish. The arguments are those of `catch_curve`.

    With ages counted from the first of `ages`, n fish and a total age T::

        S = T/(n + T − 1)
        Z = −ln S − (n − 1)(n − 2)/(n·(T + 1)·(n + T − 1))

    The second term corrects a bias, so Z is not quite −ln S. Its variance is (1 − S)²/(n·S), times
    the dispersion χ²/(ages − 2) where that is above 1, since year classes differ in strength.
    `number` must count the fish that were aged, and `ages` should run on to the oldest of them.

    Examples
    --------
    >>> round(chapman_robson([2, 3, 4, 5], [8, 4, 2, 1]).survival, 2)  # 11/(15 + 11 − 1)
    0.44
    """
    counts, chosen, notes = _numbers_at_age(age, number, ages)
    if (np.diff(chosen) != 1).any():
        raise InputError(tr("chapman_robson needs consecutive ages, such as range(2, 7)."))
    if unknown := [int(one) for one in chosen if np.isnan(counts[one])]:
        raise InputError(
            tr(
                "The number at age {age} is missing, and Chapman-Robson needs every age. Give 0 if "
                "no fish had that age. Otherwise start ages after it, or use catch_curve.",
                age=unknown[-1],
            )
        )
    observed, recoded = counts[chosen].to_numpy(), chosen - chosen[0]
    _require_three(int((observed > 0).sum()))
    if observed[observed > 0].min() < 1 and observed.sum() < 100.5:
        raise InputError(tr("chapman_robson needs the number of fish at each age, not shares."))
    n, total = float(observed.sum()), float(observed @ recoded)
    if total / n >= recoded[observed > 0].max() / 2:
        raise _no_decline()
    survival = total / (n + total - 1)
    z = float(-np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1)))

    expected = n * (1 - survival) * survival**recoded
    telling = (expected >= 1) | (recoded < 3)  # one very old fish would swamp χ²
    chi_square = np.sum((observed - expected)[telling] ** 2 / expected[telling])
    freedom = int(telling.sum()) - 2
    error = float((1 - survival) * np.sqrt(max(chi_square / freedom, 1) / (n * survival)))
    if counts.loc[chosen[-1] + 1 :].any():
        notes.append(
            Caution(
                "old_fish_left_out",
                "Fish older than {age} are left out. Chapman-Robson takes them to be dead, which "
                "puts Z too high. Let ages run on to the oldest fish.",
                age=chosen[-1],
            )
        )
    return MortalityFit(
        z=z,
        survival=survival,
        method="chapman_robson",
        ages=chosen,
        data=counts.to_frame().assign(fitted=pd.Series(expected, chosen)),
        standard_errors={"z": error, "survival": survival * error},
        degrees_of_freedom=freedom,
        notes=tuple(notes),
    )


def _numbers_at_age(
    age: ArrayLike, number: ArrayLike | None, ages: ArrayLike | None
) -> tuple["pd.Series[float]", Ints, list[str]]:
    """The number at every age from the youngest to the oldest, the fully caught ages, and notes."""
    doubts: list[str] = []
    if number is None and isinstance(age, pd.Series) and not _AGE.search(str(age.name)):
        if age.name in ("count", "proportion") or _AGE.search(str(age.index.name)):
            age, number = age.index, age
        elif not age.index.equals(pd.RangeIndex(len(age))):
            doubt = Caution(
                "ages_or_counts",
                "Each value was taken as the age of one fish. If the values are numbers of fish "
                "and their labels are the ages, give both: (counts.index, counts).",
            )
            doubts.append(doubt)
    elif isinstance(number, pd.Series) and not isinstance(age, pd.Series):
        number = lined_up("number", number, np.array(check.integers("age", age)))
    given = {"age": age} if number is None else {"age": age, "number": number}
    data, notes = complete_rows(["age"], **given)
    notes += doubts
    whole = check.integers("age", data["age"], at_most=OLDEST_AGE)
    # A missing number makes its age's total missing too: it is not a count of 0.
    totals = np.bincount(whole, None if number is None else data["number"]).astype(np.float64)
    counts = pd.Series(totals, name="number").rename_axis("age").loc[min(whole) :]
    if ages is not None:
        chosen = np.unique(check.integers("ages", ages, at_least=min(whole)))
        return counts, chosen[chosen <= max(whole)], notes
    first = int(np.nan_to_num(totals).argmax())
    note = Note(
        "full_age_assumed",
        "Fish are assumed to be fully caught from age {age}, the commonest. Give ages to choose.",
        age=first,
    )
    return counts, np.arange(first, max(whole) + 1), [*notes, note]


def _line(
    counts: "pd.Series[float]", ages: Ints, weights: Floats | None = None
) -> tuple[Floats, Floats]:
    _require_three(len(ages))
    return straight_line(ages.astype(np.float64), np.log(counts[ages].to_numpy()), weights)


def _require_three(count: int) -> None:
    if count < 3:
        raise InputError(
            tr(
                "Z needs three or more fully caught ages with enough fish, but there are {count}. "
                "Give numbers of fish, not shares, and list every such age, as in "
                "ages=range(2, 7).",
                count=count,
            )
        )


def _no_decline() -> InputError:
    return InputError(
        tr(
            "Numbers do not fall over these ages, so they give no Z. Start ages where the gear "
            "catches the fish fully, at or after the commonest age."
        )
    )
