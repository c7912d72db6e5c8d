"""Finding the best p of every run at once, by Newton's method with short steps.

SciPy's optimisers take one problem at a time, and a bootstrap has a thousand small ones.
"""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shigen._checks import Floats, Ints
from shigen.assessment._internal import F_RANGE
from shigen.tuning._objective import Objective

LOW, HIGH = np.log(F_RANGE)
_LONGEST_STEP = 1.0  # in ln p. A longer one could strand the search where the objective is flat.
_SHORTEST_STEP = 1e-6
_GAP = 2e-4  # between the points of a finite difference
_MOST_STEPS = 200
_TRIALS_AT_ONCE = 1500  # more would not fit the processor's cache


class Optimum(NamedTuple):
    """For each run: ln p (by parameters and runs), the objective, and whether it settled."""

    log_p: Floats
    value: Floats
    converged: NDArray[np.bool_]


def best_of_many_starts(
    objective: Objective, descents: int = 8, progress: Callable[[int, int], None] | None = None
) -> Optimum:
    """Try a wide spread of p, descend from the most promising, and keep each run's best."""
    size, runs = objective.size, objective.runs
    starts = np.tile(np.linspace(np.log(0.003), np.log(8), 18), (size, 1))
    if size > 1:  # F seldom falls much with age, so the scattered starts are sorted
        scatter = np.random.default_rng(0).uniform(np.log(0.003), np.log(8), (size, 200))
        starts = np.hstack([starts, scatter[:, :100], np.sort(scatter[:, 100:], axis=0)])
    values = np.hstack(
        [objective.only(some)(starts[:, :, None]) for some in _batches(runs, starts.shape[1])]
    )
    promising = np.argsort(values, axis=0)[: descents if size > 1 else 2]

    owner = np.tile(np.arange(runs), len(promising))
    found = descend(objective.only(owner), starts[:, promising.ravel()], progress)
    best = found.value.reshape(-1, runs).argmin(axis=0) * runs + np.arange(runs)
    return Optimum(found.log_p[:, best], found.value[best], found.converged[best])


def descend(
    objective: Objective, start: Floats, progress: Callable[[int, int], None] | None = None
) -> Optimum:
    """The nearest minimum from each column of `start`."""
    runs, parts = start.shape[1], []
    for some in _batches(runs, _stencil(len(start)).shape[1]):
        parts.append(_descend(objective.only(some), start[:, some]))
        if progress:
            progress(int(some[-1]) + 1, runs)
    return Optimum(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))


def _batches(runs: int, trials_each: int) -> list[Ints]:
    return np.array_split(np.arange(runs), min(runs * trials_each // _TRIALS_AT_ONCE + 1, runs))


def _descend(objective: Objective, start: Floats) -> Optimum:
    """A step that gains nothing is taken back, and tried again at a quarter of its length."""
    x = start.T.copy()  # runs by parameters, as NumPy's linear algebra wants them
    value, slope, curvature = _expand(objective, x)
    reach = np.full(len(x), _LONGEST_STEP)
    moving: Ints = np.flatnonzero(np.isfinite(value))
    for _ in range(_MOST_STEPS):
        step = _newton_step(x[moving], slope[moving], curvature[moving], reach[moving])
        length, gain = np.abs(step).max(axis=1), -(step * slope[moving]).sum(axis=1)
        worthwhile = (length > _SHORTEST_STEP) & (np.abs(gain) > 1e-11)
        moving, step, length = moving[worthwhile], step[worthwhile], length[worthwhile]
        if not len(moving):
            break
        trial = _expand(objective.only(moving), x[moving] + step)
        better = trial[0] < value[moving]
        taken = moving[better]
        x[taken] += step[better]
        value[taken], slope[taken], curvature[taken] = (each[better] for each in trial)
        reach[moving] = np.where(better, np.minimum(2 * reach[moving], _LONGEST_STEP), length / 4)
    converged = np.isfinite(value)
    converged[moving] = False
    return Optimum(x.T, value, converged)


def _newton_step(x: Floats, slope: Floats, curvature: Floats, reach: Floats) -> Floats:
    """−slope / |curvature| along each principal axis, within `reach` and the range of F."""
    free = ~(((x <= LOW + 1e-9) & (slope > 0)) | ((x >= HIGH - 1e-9) & (slope < 0)))
    bends, axes = np.linalg.eigh(curvature * free[:, :, None] * free[:, None, :])
    along = -np.einsum("rpa,rp->ra", axes, slope * free) / np.maximum(np.abs(bends), 1e-9)
    step = np.einsum("rpa,ra->rp", axes, np.clip(along, -reach[:, None], reach[:, None]))
    return np.asarray(np.clip(x + step, LOW, HIGH) - x)


def _stencil(size: int) -> Floats:
    """Offsets: none, up each axis, down each axis, then up each pair of axes."""
    up = np.eye(size)
    return np.array([0 * up[0], *up, *-up, *(a + b for a, b in combinations(up, 2))]).T


def _expand(objective: Objective, x: Floats) -> tuple[Floats, Floats, Floats]:
    """The value, slope and curvature at each row of `x`, by finite differences."""
    size = x.shape[1]
    values = objective(x.T[:, None] + _GAP * _stencil(size)[:, :, None]).T
    usable = np.isfinite(values).all(axis=1)
    values[~usable] = 0
    here, up, down, both = np.split(values, [1, 1 + size, 1 + 2 * size], axis=1)

    curvature = np.empty((len(x), size, size))
    each, (i, j) = np.arange(size), np.triu_indices(size, 1)
    curvature[:, each, each] = up - 2 * here + down
    curvature[:, i, j] = curvature[:, j, i] = both - up[:, i] - up[:, j] + here
    return np.where(usable, here[:, 0], np.inf), (up - down) / (2 * _GAP), curvature / _GAP**2
