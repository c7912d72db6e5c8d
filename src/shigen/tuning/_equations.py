"""The mathematics of tuning: from a trial F in the last year to how well the indices fit.

Start at `trial`. Tuning is the search for the p that gives it the least value. As in `work_back`,
tables are ages by years, and any further axes are separate analyses, all done at once.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shigen._checks import Floats, Ints
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import work_back
from shigen.tuning._settings import Settings, selectivity_of
from shigen.tuning._targets import Target

_SMALLEST_VARIANCE = 1e-16  # an exact fit has no finite likelihood
_SETTLED = 1e-10  # the change in selectivity at which its update stops
_MOST_UPDATES = 1000


class Given(NamedTuple):
    """What the search holds fixed. `catch` and `m` may leave out early years that play no part."""

    data: CatchAtAge
    targets: Sequence[Target]
    settings: Settings
    catch: Floats
    m: Floats
    selectivity: Floats | None  # of the two-step method
    log_indices: Sequence[Floats]
    b: Sequence[Floats | None]
    strength: Floats  # λ
    eta: Floats


class Line(NamedTuple):
    """One index's regression, ln I = ln q + b·ln X + residual."""

    log_q: Floats
    b: Floats
    log_x: Floats
    residuals: Floats


class Trial(NamedTuple):
    """What follows from one p. There is a line and a variance σ² for each index."""

    n: Floats
    f: Floats
    lines: list[Line]
    variances: list[Floats]
    log_likelihood: Floats
    value: Floats


def trial(p: Floats, given: Given) -> Trial:
    """The history that follows from the parameters p, and how far it is from the indices I.

    Index k has nₖ values, and follows the abundance X of `shigen.tuning._counts.abundance`::

        N, F     the backward pass, from the last year's F that p gives
        ln I     = ln q + b·ln X + residual
        Sₖ       = weightₖ·Σ residual²
        σₖ²      = ΣS/Σn over the indices that share it
        logL     = −Σ nₖ/2·(ln 2πσₖ² + 1)
        L        = −logL, or ΣSₖ under least squares
        value    = (1 − λ)·L + λ·P

    >>> from shigen import simulated
    >>> from shigen.tuning._fit import objective_of, tune
    >>> stock = simulated.surveyed_stock()
    >>> given = objective_of(tune(stock.data, stock.indices)).single()
    >>> low, middle, high = (trial(np.array([p]), given).value for p in (0.3, 0.7, 1.5))
    >>> bool(middle < min(low, high))
    True
    """
    n, f = cohorts(last_f(p, given), given)
    indices = zip(given.targets, given.log_indices, given.b, strict=True)
    lines = [regress(log_i, np.log(target.by_year(n, f)), b) for target, log_i, b in indices]

    weights = [target.index.weight for target in given.targets]
    s = [w * _dot(line.residuals, line.residuals) for w, line in zip(weights, lines, strict=True)]
    counts = [len(line.residuals) for line in lines]
    variances, log_likelihood = list(s), np.zeros(())
    for group in sigma_groups(given):
        count = sum(counts[k] for k in group)
        variance = np.maximum(sum(s[k] for k in group) / count, _SMALLEST_VARIANCE)
        log_likelihood = log_likelihood - count / 2 * (np.log(2 * np.pi * variance) + 1)
        for k in group:
            variances[k] = variance

    value = -log_likelihood if given.settings.estimator == "likelihood" else np.asarray(sum(s))
    if given.settings.ridge is not None:
        value = (1 - given.strength) * value + given.strength * penalty(p, f, given)
    return Trial(n, f, lines, variances, log_likelihood, value)


def last_f(p: Floats, given: Given) -> Floats:
    """F at age in the last year, by one of three methods.

    ::

        all_ages              F = p at each age, and α times the last p at the oldest
        two_step              F = p·s, with a fixed selectivity s
        selectivity_update    F = p·s, where s is its own mean over the terminal years

    The last is found by iterating from a flat s. It is NaN where that does not settle.
    """
    if given.settings.method == "all_ages":
        return np.concatenate([p, given.settings.alpha * p[-1:]])
    if given.selectivity is not None:
        return p * given.selectivity

    scale, terminal = given.settings.selectivity_scale, _terminal_columns(given)
    terminal = terminal[terminal < -1]  # the last year's selectivity is s itself
    recent = given._replace(catch=given.catch[:, terminal[0] :], m=given.m[:, terminal[0] :])
    s = selectivity_of(np.ones((len(given.catch), *p.shape[1:])), scale)
    for _ in range(_MOST_UPDATES):
        _, f = cohorts(p * s, recent)
        s, before = selectivity_of(selectivity_of(f[:, terminal], scale).mean(axis=1), scale), s
        moving = np.abs(s - before).max(axis=0) > _SETTLED
        if not moving.any():
            break
    return p * np.where(moving, np.nan, s)


def cohorts(last_f: Floats, given: Given) -> tuple[Floats, Floats]:
    """N and F by age and year, by the backward pass."""
    model = given.data.plus_group, given.data.catch_equation, given.settings.alpha
    return work_back(given.catch, given.m, last_f, *model, split_by_catch=True)


def regress(log_i: Floats, log_x: Floats, b: Floats | None) -> Line:
    """The line through the means, with the slope b, or with the best slope if b is None.

    With i and x the logs less their means::

        b           = Σ x·i / Σ x²
        ln q        = mean(ln I) − b·mean(ln X)
        residual    = i − b·x
    """
    mean_i, mean_x = log_i.mean(axis=0), log_x.mean(axis=0)
    i, x = log_i - mean_i, log_x - mean_x
    if b is None:
        b = _dot(x, i) / _dot(x, x)
    return Line(mean_i - b * mean_x, b, log_x, i - b * x)


def penalty(p: Floats, f: Floats, given: Given) -> Floats:
    """The ridge penalty P, as a sum over every age but the oldest.

    ::

        f                     P = Σ p^β, with the weights η and 1 − η if there is an η
        f_change              P = Σ |the last F − its mean over the terminal years|^β
        selectivity_change    the same, for selectivity
    """
    ridge = given.settings.ridge
    assert ridge is not None
    if ridge.penalty == "f":
        terms = p**ridge.power
        if ridge.eta_ages:
            chosen = np.isin(given.data.ages[:-1], ridge.eta_ages)
            own, others = terms[chosen].sum(axis=0), terms[~chosen].sum(axis=0)
            return np.asarray(given.eta * own + (1 - given.eta) * others)
        return np.asarray(terms.sum(axis=0))
    if ridge.penalty == "selectivity_change":
        f = selectivity_of(f, given.settings.selectivity_scale)
    change = f[:-1, -1] - f[:-1, _terminal_columns(given)].mean(axis=1)
    return np.asarray((np.abs(change) ** ridge.power).sum(axis=0))


def sigma_groups(given: Given) -> list[list[int]]:
    """The positions of the indices that share each σ. Under least squares, all share one."""
    if given.settings.estimator == "least_squares":
        return [list(range(len(given.targets)))]
    groups: dict[object, list[int]] = {}
    for k, target in enumerate(given.targets):
        label = target.index.sigma_group
        groups.setdefault(target if label is None else label, []).append(k)
    return list(groups.values())


def _terminal_columns(given: Given) -> Ints:
    """The terminal years, counted back from the end."""
    assert given.settings.terminal_years is not None
    return np.asarray(given.settings.terminal_years - given.data.years[-1] - 1)


def _dot(a: Floats, b: Floats) -> Floats:
    """Σ a·b over the years."""
    return np.asarray(np.einsum("y...,y...->...", a, b))
