"""Likelihoods of log residuals. Years run along the last axis, so many series go at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from scipy.optimize.elementwise import find_minimum

from shigen._checks import Floats, Ints

Loss: TypeAlias = Literal["L2", "L1"]
LOSSES: tuple[Loss, ...] = ("L2", "L1")
EXACT = 1e-9  # residuals smaller than this are rounding error
ROUGH = 3e-3  # how far above the least spread a quick search may stop

# Trial values of artanh(ρ), which crowd towards ρ = 1 as the likelihood narrows.
_RHO_GRID = np.concatenate([np.arange(0, 2, 0.125), np.arange(2, 8.1, 0.5)])


@dataclass(frozen=True)
class Errors:
    """AR(1) errors dₜ = ρ·dₜ₋₁ + innovation, seen in years that may have gaps.

    After a gap of g years, d given the last has mean ρᵍ·d and variance (1 − ρ²ᵍ)/(1 − ρ²) times
    the innovations'. The first year follows an endless gap. A row of each array is one series.
    """

    correlation: Floats  # ρᵍ
    sd_ratio: Floats  # the sd of d given the last, over that of the innovations

    @classmethod
    def of(cls, rho: Floats | float, years: Ints) -> "Errors":
        """The errors with each of these autocorrelations."""
        column = np.reshape(rho, (-1, 1))
        correlation = np.concatenate([0 * column, column ** np.diff(years)], axis=-1)
        return cls(correlation, np.sqrt((1 - correlation**2) / (1 - column**2)))

    def __getitem__(self, rows: Ints | tuple[slice, None]) -> "Errors":
        return Errors(self.correlation[rows], self.sd_ratio[rows])

    @cached_property
    def unit(self) -> Floats:
        """The innovations of residuals that are all 1."""
        return (1 - self.correlation) / self.sd_ratio

    def innovations(self, residuals: Floats) -> Floats:
        """The independent, equally variable part of each residual."""
        return (residuals - self.correlation * np.roll(residuals, 1, axis=-1)) / self.sd_ratio

    def residuals(self, innovations: Floats) -> Floats:
        """The inverse of `innovations`."""
        result = innovations * self.sd_ratio
        for year in range(1, result.shape[-1]):
            result[..., year] += self.correlation[..., year] * result[..., year - 1]
        return result


Spread: TypeAlias = Callable[[Ints, Errors], Floats]


def level(values: Floats, loss: Loss, errors: Errors | None = None) -> Floats:
    """The constant that fits best: a median, a mean, or a weighted mean under AR(1) errors."""
    if loss == "L1":
        return np.asarray(middle_pair(values).mean(axis=-1, keepdims=True))
    if errors is None:
        return np.asarray(values.mean(axis=-1, keepdims=True))
    return _weighted_mean(errors.innovations(values), errors)


def middle_pair(values: Floats) -> Floats:
    """The two middle values. Anything between them is a median."""
    count = values.shape[-1]
    return np.sort(values, axis=-1)[..., [(count - 1) // 2, count // 2]]


def centred(values: Floats, loss: Loss, errors: Errors | None = None) -> Floats:
    """The innovations that remain once the best constant is taken out."""
    if errors is None:
        return values - level(values, loss)
    innovations = errors.innovations(values)
    return innovations - errors.unit * _weighted_mean(innovations, errors)


def _weighted_mean(innovations: Floats, errors: Errors) -> Floats:
    unit = errors.unit
    return np.expand_dims(np.vecdot(innovations, unit) / np.vecdot(unit, unit), -1)


def scale(innovations: Floats, loss: Loss) -> Floats:
    """The root mean square (L2) or the mean absolute value (L1)."""
    if loss == "L1":
        return np.asarray(np.abs(innovations).mean(axis=-1))
    return np.asarray(np.sqrt(np.vecdot(innovations, innovations) / innovations.shape[-1]))


def log_likelihood(spread: Floats, count: int, loss: Loss, errors: Errors | None = None) -> Floats:
    """The normal (L2) or Laplace (L1) log-likelihood of `count` innovations of this `scale`."""
    spread = np.maximum(spread, EXACT)
    if loss == "L1":
        return np.asarray(-count * (np.log(2 * spread) + 1))
    jacobian = 0.0 if errors is None else np.log(errors.sd_ratio).sum(axis=-1)
    return np.asarray(-count / 2 * (np.log(2 * np.pi * spread**2) + 1) - jacobian)


def aicc(likelihood: Floats | float, k: int, n: int) -> Floats:
    """−2·logL + 2k + 2k(k + 1)/(n − k − 1), for k parameters and n points."""
    return np.asarray(-2 * likelihood + 2 * k + 2 * k * (k + 1) / (n - k - 1))


def best_rho(
    spread: Spread, count: int, years: Ints, *, negative: bool, rough: Spread | None = None
) -> Floats:
    """The likeliest ρ of each of `count` series, from 0 up unless it may be `negative`.

    `spread(rows, errors)` gives the root mean square innovation of those rows. Every peak on a
    grid of ρ is refined, as there can be several. `rough` is a quicker `spread`, up to `ROUGH` too
    high, which serves for the points of the grid that it shows cannot be peaks.
    """

    def cost_of(spreads: Floats, errors: Errors) -> Floats:
        return -log_likelihood(spreads, len(years), "L2", errors)

    def cost(z: Floats, rows: Ints) -> Floats:
        errors = Errors.of(np.tanh(z), years)
        return cost_of(spread(rows.astype(np.int64), errors), errors)

    below_zero = -_RHO_GRID[:0:-1] if negative else -_RHO_GRID[1:2]
    grid, every = np.concatenate([below_zero, _RHO_GRID]), np.arange(count)
    costs, floors = np.empty((2, count, len(grid)))
    for i, trial in enumerate(grid):
        errors = Errors.of(np.full(count, np.tanh(trial)), years)
        spreads = (rough or spread)(every, errors)
        costs[:, i], floors[:, i] = cost_of(spreads, errors), cost_of(spreads - ROUGH, errors)
    if rough:
        beside = np.pad(costs, ((0, 0), (1, 1)), constant_values=np.inf)
        possible = floors <= np.minimum(beside[:, :-2], beside[:, 2:])
        possible[:, 1] |= floors[:, 1] <= costs[:, 2]  # the end of the range, if ρ ≥ 0
        for i in np.flatnonzero(possible.any(axis=0)).tolist():
            rows = np.flatnonzero(possible[:, i])
            costs[rows, i] = cost(np.full(len(rows), grid[i]), rows)
    rows, left = np.nonzero((costs[:, 1:-1] < costs[:, :-2]) & (costs[:, 1:-1] <= costs[:, 2:]))
    z = np.tile(grid, (count, 1))
    if len(rows):
        bracket = grid[left], grid[left + 1], grid[left + 2]
        peaks = find_minimum(cost, bracket, args=(rows,), tolerances={"xatol": 1e-6})
        better = (peaks.f_x < costs[rows, left + 1]) & (negative | (peaks.x > 0))
        cells = rows[better], left[better] + 1
        z[cells], costs[cells] = peaks.x[better], peaks.f_x[better]
    if not negative:
        costs[:, 0] = np.inf
    return np.asarray(np.tanh(z[every, costs.argmin(axis=1)]))
