"""The share of fish that are mature, by length or by age."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import expit, logit

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Caution
from shigen.samples._estimates import Estimates, complete_rows

LOGIT_95 = float(logit(0.95))
WORDS = {"mature": 1, "immature": 0, "成熟": 1, "未成熟": 0, "未熟": 0, "": np.nan}


def logistic(x: Floats, at_50: float, at_95: float) -> Floats:
    """1/(1 + exp(−ln 19·(x − x₅₀)/(x₉₅ − x₅₀)))."""
    return np.asarray(expit(LOGIT_95 * (x - at_50) / (at_95 - at_50)))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class MaturityFit(Estimates):
    """A logistic maturity curve, as `fit_maturity` returns it.

    Attributes
    ----------
    by
        ``"length"`` or ``"age"``.
    at_50, at_95
        The length or age at which 50% and 95% of fish are mature.
    data, notes
        The fish that were used, and what a user should know.

    Examples
    --------
    >>> fit = fit_maturity([0, 0, 1, 0, 1, 1], age=[1, 2, 3, 4, 5, 6])
    >>> fit.share_at([fit.at_50, fit.at_95]).round(3).tolist()
    [0.5, 0.95]
    """

    by: Literal["length", "age"]
    at_50: float
    at_95: float

    def share_at(self, length_or_age: ArrayLike) -> Floats:
        """The share that is mature at each length, or each age if the fit is `by` age."""
        return logistic(check.array(self.by, length_or_age, at_least=0), self.at_50, self.at_95)

    def _title(self) -> str:
        if self.by == "age":
            return tr("Maturity at age of {count} fish", count=len(self.data))
        return tr("Maturity at length of {count} fish", count=len(self.data))


def fit_maturity(
    mature: ArrayLike, *, length: ArrayLike | None = None, age: ArrayLike | None = None
) -> MaturityFit:
    """Fit logit(share mature) = α + β·x by binomial likelihood, where x is `length` or `age`.

    `mature` is 1, True or "mature" for each mature fish, 0, False or "immature" for each immature
    one, and NaN for one that was not staged. A bare ``stage >= 3`` calls those immature, so write
    ``(stage >= 3).where(stage.notna())``.

    Examples
    --------
    >>> round(fit_maturity([0, 0, 1, 0, 1, 1], length=[10, 20, 30, 40, 50, 60]).at_50, 3)
    35.0
    """
    by: Literal["length", "age"]
    mature = _coded(mature)
    if length is not None and age is None:
        by, (data, notes) = "length", complete_rows(length=length, mature=mature)
    elif age is not None and length is None:
        by, (data, notes) = "age", complete_rows(age=age, mature=mature)
    else:
        raise InputError(tr("Give either length or age, for the fish in mature."))
    x, y = data.to_numpy().T
    _require_overlap(by, x, y)

    design = np.column_stack([np.ones(len(x)), (x - x.mean()) / x.std()])

    def score(coefficients: Floats) -> Floats:
        return np.asarray(design.T @ (y - expit(design @ coefficients)))

    def curvature(coefficients: Floats) -> Floats:
        share = expit(design @ coefficients)
        return np.asarray(-design.T * (share * (1 - share)) @ design)

    # The likelihood has one peak, where its slope, the score, is 0.
    best = least_squares(score, np.zeros(2), curvature, method="lm").x
    alpha, beta = best
    covariance = np.linalg.inv(-curvature(best))
    estimates, errors = {}, {}
    for name, log_odds in (("at_50", 0.0), ("at_95", LOGIT_95)):
        scaled = (log_odds - alpha) / beta
        slopes = np.array([1, scaled]) * x.std() / beta
        estimates[name] = float(x.mean() + x.std() * scaled)
        errors[name] = float(np.sqrt(slopes @ covariance @ slopes))
    if not x.min() <= estimates["at_50"] <= x.max():
        outside = Caution(
            "outside_the_data",
            "The point of 50% maturity, {at_50:.3g}, lies outside the data, which run from "
            "{first:g} to {last:g}. Do not use it. Sample fish on both sides of maturing.",
            at_50=estimates["at_50"],
            first=x.min(),
            last=x.max(),
        )
        notes.insert(0, outside)
    return MaturityFit(
        by=by,
        **estimates,
        data=data,
        standard_errors=errors,
        degrees_of_freedom=np.inf,  # no variance is estimated
        notes=tuple(notes),
    )


def _coded(mature: ArrayLike) -> ArrayLike:
    """`mature` with 1 and 0 in place of words."""

    def code(value: object) -> object:
        if not isinstance(value, str) or value.strip().replace(".", "", 1).isdigit():
            return value
        if (word := value.strip().casefold()) in WORDS:
            return WORDS[word]
        raise InputError(
            tr(
                "mature holds the word {word!r}. Give 1 for each word that means mature and 0 for "
                "the others, as in column.map({{{word!r}: 1, …}}).",
                word=value,
            )
        )

    column = mature if isinstance(mature, pd.Series) else np.array(mature, dtype=object)
    if column.ndim != 1 or not any(isinstance(value, str) for value in column):
        return mature
    codes = np.array([code(value) for value in column], dtype=object)
    return pd.Series(codes, column.index) if isinstance(column, pd.Series) else codes


def _require_overlap(by: str, x: Floats, y: Floats) -> None:
    if set(y) != {0, 1}:
        raise InputError(
            tr(
                "mature must be 0 or 1 for each fish, and hold both. For maturity stages, give a "
                "comparison that keeps unstaged fish out, such as "
                "(stage >= 3).where(stage.notna())."
            )
        )
    mature, immature = x[y == 1], x[y == 0]
    if mature.mean() <= immature.mean():
        raise InputError(
            tr("Maturity does not rise with {name}. Check that 1 means mature.", name=by)
        )
    if immature.max() <= mature.min():
        raise InputError(
            tr(
                "No immature fish has a {name} above {last:g}, and no mature one below {first:g}. "
                "With no overlap, the steepness cannot be estimated. Sample more fish, or give "
                "life_history an assumed share for each age.",
                name=by,
                last=immature.max(),
                first=mature.min(),
            )
        )
