"""Estimates of a, b, sd and ρ for many series of recruits that share their SSB and years."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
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
from shigen.recruitment._search import Axis, Optimum, search

Autocorrelation: TypeAlias = Literal["none", "two_step", "joint"]
AUTOCORRELATIONS: tuple[Autocorrelation, ...] = ("none", "two_step", "joint")
Boundary: TypeAlias = Literal["lowest_ssb", "highest_ssb", "b_zero", "b_infinite"]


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
        start, *_, end = self.axis.nodes
        names: dict[float, Boundary] = {start: "b_zero", end: "b_infinite"}
        if self.axis.curve == "hockey_stick":
            names = {start: "lowest_ssb", end: "highest_ssb"}
        return [names.get(t) for t in self.optimum.t]


def estimate(
    axis: Axis, log_recruits: Floats, years: Ints, loss: Loss, autocorrelation: Autocorrelation
) -> Estimates:
    """Fit each row of `log_recruits`."""
    if np.ptp(axis.ssb) <= EXACT * axis.unit:
        raise InputError(
            tr(
                "ssb is constant, so it cannot show how recruits depend on it. "
                "A curve needs years of both low and high spawning biomass."
            )
        )
    count, offset = len(log_recruits), log_recruits.mean(axis=1, keepdims=True)
    relative = log_recruits - offset
    rho, errors = np.zeros(count), None
    if autocorrelation == "joint":

        def spread(rows: Ints, trial: Errors, slack: float = 0.0) -> Floats:
            return search(axis, relative[rows], loss, trial, slack).loss

        # Only Beverton-Holt has no closed form, and so anything to gain from a rough search.
        rough = partial(spread, slack=ROUGH) if axis.curve == "beverton_holt" else None
        rho = best_rho(spread, count, years, negative=False, rough=rough)
        errors = Errors.of(rho, years)

    optimum = search(axis, relative, loss, errors)
    if axis.curve == "ricker" and (optimum.t == axis.nodes[-1]).any():
        raise InputError(tr("ssb varies too little to fit a Ricker curve. Choose another curve."))
    departures = relative - axis.log_curve(optimum.t)
    log_a = level(departures, loss, errors)
    residuals = departures - log_a
    likelihood = log_likelihood(optimum.loss, len(years), loss, errors)

    if autocorrelation == "two_step":
        rho = rho_of(residuals, years, negative=True)
    return Estimates(
        axis,
        optimum,
        a=np.exp(log_a + offset)[:, 0] / axis.unit,
        sd=scale(Errors.of(rho, years).innovations(residuals), "L2"),
        rho=rho,
        residuals=residuals,
        log_likelihood=np.where(optimum.loss < EXACT, np.inf, likelihood),
    )


def rho_of(residuals: Floats, years: Ints, *, negative: bool) -> Floats:
    """The exact maximum-likelihood ρ of a zero-mean AR(1), for each row of `residuals`."""
    return best_rho(
        lambda rows, errors: scale(errors.innovations(residuals[rows]), "L2"),
        len(residuals),
        years,
        negative=negative,
    )
