"""The mathematics of a stock-recruit fit.

    R = a·f(S, b)·exp(d)

S is spawning biomass, R recruits, f the curve's `shape`, and d a residual. The fit is the a and b
whose residuals have the least loss. `fit_at` states that for one b. `estimate` finds the best b,
for many series at once.
"""

from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from shigen._checks import Floats, Ints
from shigen.recruitment._best_b import Axis, Boundary, Optimum, search
from shigen.recruitment._curves import Curve, shape
from shigen.recruitment._likelihood import (
    EXACT,
    ROUGH,
    Errors,
    Loss,
    best_rho,
    level,
    log_likelihood,
    scale,
)

Autocorrelation: TypeAlias = Literal["none", "two_step", "joint"]
AUTOCORRELATIONS: tuple[Autocorrelation, ...] = ("none", "two_step", "joint")


def fit_at(
    curve: Curve, b: float, ssb: Floats, recruits: Floats, loss: Loss
) -> tuple[float, float]:
    """The best a for this b, and the loss that is left. `estimate` gives the b of the least loss.

    ::

        y = ln R − ln f(S, b)
        ln a = mean y (L2), or median y (L1)
        d = y − ln a
        loss = Σ d² (L2), or Σ |d| (L1)

    >>> a, left = fit_at("hockey_stick", 20, np.array([10, 20, 40]), np.array([30, 60, 60]), "L2")
    >>> round(a, 6), round(left, 6)
    (3.0, 0.0)
    """
    y = np.log(recruits) - np.log(shape(curve, ssb, b))
    log_a = np.mean(y) if loss == "L2" else np.median(y)
    d = y - log_a
    return float(np.exp(log_a)), float(np.sum(d**2) if loss == "L2" else np.sum(np.abs(d)))


@dataclass(frozen=True)
class Estimates:
    """One value, or one row of residuals, for each series."""

    axis: Axis
    optimum: Optimum
    a: Floats
    sd: Floats
    rho: Floats
    residuals: Floats
    log_likelihood: Floats

    @property
    def b(self) -> Floats:
        """b in the data's units, which is finite even at a boundary."""
        return self.axis.b(self.optimum.t)

    @property
    def boundaries(self) -> list[Boundary | None]:
        """The end of b's range at which each fit lies, if any."""
        return [self.axis.boundary(t) for t in self.optimum.t]


def estimate(
    axis: Axis, log_recruits: Floats, years: Ints, loss: Loss, autocorrelation: Autocorrelation
) -> Estimates:
    """Fit each row of `log_recruits`: the steps of `fit_at`, at the b that `search` finds.

    With autocorrelation, dₜ = ρ·dₜ₋₁ + εₜ. A joint fit takes the loss of ε in place of that of d.
    A two-step fit leaves the curve as it is, and then fits ρ to its residuals.
    """
    axis.check_range()
    offset = log_recruits.mean(axis=1, keepdims=True)  # so that the units play no part
    log_r = log_recruits - offset
    joint = autocorrelation == "joint"
    rho = _joint_rho(axis, log_r, years) if joint else np.zeros(len(log_r))
    errors = Errors.of(rho, years) if joint else None

    optimum = search(axis, log_r, loss, errors)
    axis.check_steepness(optimum.t)
    y = log_r - axis.log_curve(optimum.t)
    log_a = level(y, loss, errors)
    d = y - log_a
    likelihood = log_likelihood(optimum.loss, len(years), loss, errors)

    if autocorrelation == "two_step":
        rho = rho_of(d, years, negative=True)
    return Estimates(
        axis,
        optimum,
        a=np.exp(log_a + offset)[:, 0] / axis.unit,
        sd=scale(Errors.of(rho, years).innovations(d), "L2"),
        rho=rho,
        residuals=d,
        log_likelihood=np.where(optimum.loss < EXACT, np.inf, likelihood),
    )


def _joint_rho(axis: Axis, log_r: Floats, years: Ints) -> Floats:
    """The likeliest ρ ≥ 0 of each row, with the curve fitted anew at every ρ that is tried."""

    def spread(rows: Ints, trial: Errors, slack: float = 0.0) -> Floats:
        return search(axis, log_r[rows], "L2", trial, slack).loss

    # Only Beverton-Holt has no closed form, and so anything to gain from a rough search.
    rough = partial(spread, slack=ROUGH) if axis.curve == "beverton_holt" else None
    return best_rho(spread, len(log_r), years, negative=False, rough=rough)


def rho_of(residuals: Floats, years: Ints, *, negative: bool) -> Floats:
    """The exact maximum-likelihood ρ of a zero-mean AR(1), for each row of `residuals`."""
    return best_rho(
        lambda rows, errors: scale(errors.innovations(residuals[rows]), "L2"),
        len(residuals),
        years,
        negative=negative,
    )
