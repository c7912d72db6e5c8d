"""What tuning minimises: from the parameters p to the last F, the cohorts, and the misfit.

It works on many *runs* at once, such as bootstrap replicates, and tries many p in each. So after
their own axes, arrays have one for the trials and one for the runs. An axis of length 1 is shared.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shigen._checks import Floats, Ints
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import work_back
from shigen.tuning._settings import Settings, fixed_selectivity, selectivity_of
from shigen.tuning._targets import Target

_SMALLEST_VARIANCE = 1e-16  # an exact fit has no finite likelihood
_SETTLED = 1e-10  # the change in selectivity at which its update stops
_MOST_UPDATES = 1000


class Line(NamedTuple):
    """One index's regression, ln I = ln q + b·ln X + residual."""

    log_q: Floats
    b: Floats
    log_x: Floats
    residuals: Floats


@dataclass(frozen=True, eq=False)
class Objective:
    """Call it with ln p. `of` makes one run, and `dataclasses.replace` gives it more."""

    data: CatchAtAge
    targets: Sequence[Target]
    settings: Settings
    selectivity: Floats | None
    # The last axis of each of these runs over the runs.
    catch: Floats
    log_indices: Sequence[Floats]
    b: Sequence[Floats | None]
    strength: Floats
    eta: Floats

    @classmethod
    def of(cls, data: CatchAtAge, targets: Sequence[Target], settings: Settings) -> "Objective":
        """The objective of one analysis."""
        ridge = settings.ridge
        return cls(
            data,
            targets,
            settings,
            selectivity=fixed_selectivity(data, settings),
            catch=data.catch[..., None],
            log_indices=[target.log_values[:, None] for target in targets],
            b=[None if t.index.b is None else np.array([t.index.b]) for t in targets],
            strength=np.array([ridge.strength if ridge else 0.0]),
            eta=np.array([np.nan if ridge is None or ridge.eta is None else ridge.eta]),
        )

    @property
    def size(self) -> int:
        """How many p there are."""
        return len(self.data.ages) - 1 if self.settings.method == "all_ages" else 1

    @property
    def runs(self) -> int:
        """How many runs there are."""
        by_run = (self.catch, *self.log_indices, self.strength, self.eta)
        return int(max(values.shape[-1] for values in by_run))

    def only(self, runs: Ints) -> "Objective":
        """The same objective for some of its runs, which may be repeated."""

        def pick(values: Floats) -> Floats:
            return values if values.shape[-1] == 1 else values[..., runs]

        return replace(
            self,
            catch=pick(self.catch),
            log_indices=[pick(values) for values in self.log_indices],
            b=[None if b is None else pick(b) for b in self.b],
            strength=pick(self.strength),
            eta=pick(self.eta),
        )

    def __call__(self, log_p: Floats) -> Floats:
        """(1 − λ)·L + λ·P, by trials and runs. It is infinite where a residual is not finite."""
        p = np.exp(log_p)
        with np.errstate(all="ignore"):
            n, f = self.cohorts(self.last_f(p), since=self._first_year)
            value = self.loss(self.lines(n, f))
            if self.settings.ridge is not None:
                value = (1 - self.strength) * value + self.strength * self.penalty(p, f)
        return np.where(np.isfinite(value), value, np.inf)

    def last_f(self, p: Floats) -> Floats:
        """F at age in the last year: p at each age, or p times a selectivity."""
        if self.settings.method == "all_ages":
            return np.concatenate([p, self.settings.alpha * p[-1:]])
        if self.selectivity is not None:
            return p * self.selectivity[:, None, None]
        return p * self._updated_selectivity(p)

    def cohorts(self, last_f: Floats, since: int) -> tuple[Floats, Floats]:
        """Numbers and F from the year `since` on."""
        data, years = self.data, slice(since - self.data.years[0], None)
        return work_back(
            self.catch[:, years, None],
            data.natural_mortality[:, years, None, None],
            last_f,
            data.plus_group,
            data.catch_equation,
            self.settings.alpha,
            split_by_catch=True,
        )

    def history(self, log_p: Floats) -> tuple[Floats, Floats]:
        """Numbers and F by age, year and run, from ln p by parameter and run."""
        n, f = self.cohorts(self.last_f(np.exp(log_p[:, None])), since=self.data.years[0])
        return n[:, :, 0], f[:, :, 0]

    def lines(self, n: Floats, f: Floats) -> list[Line]:
        """Each index regressed on the abundance that it follows."""
        return [
            _regress(np.log(target.by_year(n, f)), log_i[:, None], b)
            for target, log_i, b in zip(self.targets, self.log_indices, self.b, strict=True)
        ]

    def loss(self, lines: Sequence[Line]) -> Floats:
        """L: the weighted sum of squares, or minus the log-likelihood."""
        if self.settings.estimator == "likelihood":
            return -self.log_likelihood(lines)
        return np.asarray(sum(len(t.years) * v for t, v in self._with_variances(lines)))

    def log_likelihood(self, lines: Sequence[Line]) -> Floats:
        """−Σ n/2·(ln 2πσ² + 1) over the indices."""
        pairs = self._with_variances(lines)
        return np.asarray(-sum(len(t.years) / 2 * (np.log(2 * np.pi * v) + 1) for t, v in pairs))

    def variances(self, lines: Sequence[Line]) -> list[Floats]:
        """Each index's σ²: the mean square residual of its group, weighted under least squares."""
        variances = [np.empty(0)] * len(lines)
        for group in self.sigma_groups():
            squares = sum(
                self.targets[k].index.weight * _sum_of_products(*[lines[k].residuals] * 2)
                for k in group
            )
            count = sum(len(self.targets[k].years) for k in group)
            for k in group:
                variances[k] = np.maximum(squares / count, _SMALLEST_VARIANCE)
        return variances

    def sigma_groups(self) -> list[list[int]]:
        """The positions of the indices that share each σ. Under least squares, all share one."""
        groups: dict[object, list[int]] = {}
        for k, target in enumerate(self.targets):
            label = target if target.index.sigma_group is None else target.index.sigma_group
            groups.setdefault(self.settings.estimator == "likelihood" and (label,), []).append(k)
        return list(groups.values())

    def penalty(self, p: Floats, f: Floats) -> Floats:
        """P, as `Ridge` defines it."""
        ridge = self.settings.ridge
        assert ridge is not None
        if ridge.penalty == "f":
            terms = p**ridge.power
            if ridge.eta_ages:
                chosen = np.isin(self.data.ages[:-1], ridge.eta_ages)[:, None, None]
                terms = terms * np.where(chosen, self.eta, 1 - self.eta)
            return np.asarray(terms.sum(axis=0))
        if ridge.penalty == "selectivity_change":
            f = selectivity_of(f, self.settings.selectivity_scale)
        change = f[:-1, -1] - f[:-1, self._terminal].mean(axis=1)
        return np.asarray((np.abs(change) ** ridge.power).sum(axis=0))

    def _with_variances(self, lines: Sequence[Line]) -> list[tuple[Target, Floats]]:
        return list(zip(self.targets, self.variances(lines), strict=True))

    def _updated_selectivity(self, p: Floats) -> Floats:
        """The selectivity that equals its own recent mean, found by iterating from a flat one."""
        scale, terminal = self.settings.selectivity_scale, self._terminal[self._terminal < -1]
        s = selectivity_of(np.ones((len(self.data.ages), *p.shape[1:])), scale)
        for _ in range(_MOST_UPDATES):
            _, f = self.cohorts(p * s, since=self.data.years[terminal[0]])
            s, before = selectivity_of(selectivity_of(f[:, terminal], scale).mean(axis=1), scale), s
            moving = np.abs(s - before).max(axis=0) > _SETTLED
            if not moving.any():
                break
        return np.where(moving, np.nan, s)

    @property
    def _terminal(self) -> Ints:
        """The columns of the terminal years, counted from the end."""
        assert self.settings.terminal_years is not None
        return np.asarray(self.settings.terminal_years - self.data.years[-1] - 1)

    @property
    def _first_year(self) -> int:
        """No earlier year affects the objective, so the search need not work further back."""
        terminal = () if self.settings.terminal_years is None else self.settings.terminal_years
        return int(min([*(target.years[0] for target in self.targets), *terminal]))


def _regress(log_x: Floats, log_i: Floats, b: Floats | None) -> Line:
    """With b = None it is the least-squares slope. Either way, ln q = mean(ln I − b·ln X)."""
    mean_x, mean_i = log_x.mean(axis=0), log_i.mean(axis=0)
    x, i = log_x - mean_x, log_i - mean_i
    if b is None:
        b = _sum_of_products(x, i) / _sum_of_products(x, x)
    return Line(mean_i - b * mean_x, b, log_x, i - b * x)


def _sum_of_products(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("y...,y...->...", a, b))
