"""The yearly loop that every projection, closed loop and trial of the MSY search goes through."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize.elementwise import find_root

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Caution
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, RecruitsOf, Stock

_HARD_FISHING = np.geomspace(0.1, MAX_MULTIPLIER, 51)


@dataclass(frozen=True, eq=False, repr=False)
class Year:
    """One year of a projection, once its recruits are in and before its fishing is decided.

    A function that takes a `Year` and returns the multiple of current F can be given to `project`
    as its `fishing`. Each array has one value for each replicate.

    Attributes
    ----------
    year
        The calendar year.
    last_catch
        The catch in weight of the year before; NaN if the model's history lacks it.
    model, state, recruits
        What `PopulationModel.step` is about to be given. Where recruits of age 0 are spawned after
        some of the year's fishing, these are the recruits of an unfished year. The methods allow
        for the fewer that fishing leaves.
    memory
        A dictionary that lasts for the whole run, for whatever must be kept from year to year.
    notes
        A list to which to add remarks for the reader of the result.

    Examples
    --------
    Catch a fifth of the spawning biomass each year:

    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> def a_fifth(now):
    ...     return now.multiplier_for(0.2 * now.ssb)
    >>> future = project(model, a_fifth, n_years=3, replicates=2)
    >>> (future.catch[-1] / future.ssb[-1]).round(3)
    array([0.2, 0.2])
    """

    year: int
    last_catch: Floats
    model: PopulationModel
    state: Floats
    recruits: Floats
    memory: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _offspring: Callable[[Floats | float], Floats] | None = field(default=None, kw_only=True)

    @property
    def ssb(self) -> Floats:
        """The spawning biomass, if the year were not fished."""
        return self.model.rule_ssb(self.state, self.recruits, 0.0)

    def catch_at(self, multiplier: Floats | float) -> Floats:
        """The catch in weight that a multiple of current F would take."""
        step = self.model.step(self.state, self._recruits_at(multiplier), multiplier)
        return np.asarray(step.catch.sum(axis=0))

    def multiplier_for(self, catch: ArrayLike) -> Floats:
        """The multiple of current F that takes `catch`, or all there is if that is too little."""
        multiplier, short = self._solve_for(catch)
        if short.any():
            self.notes.append(
                Caution(
                    "catch_not_reached",
                    "In {year}, the stock cannot give the fixed catch in {short:,} of "
                    "{replicates:,} replicates. There, all that can be caught is taken.",
                    year=self.year,
                    short=int(short.sum()),
                    replicates=len(multiplier),
                )
            )
        return multiplier

    def _recruits_at(self, multiplier: Floats | float) -> Floats:
        """The year's recruits, if it is fished at `multiplier`."""
        return self._offspring(multiplier) if self._offspring else self.recruits

    def _solve_for(self, catch: ArrayLike) -> tuple[Floats, NDArray[np.bool_]]:
        """The multiplier that takes `catch`, and the replicates in which it falls short."""
        wanted = np.broadcast_to(check.array("catch", catch, at_least=0), self.recruits.shape)

        def excess(multiplier: Floats, replicate: Floats) -> Floats:
            at = replicate.astype(np.int64)  # find_root drops the replicates that it has solved
            everywhere = np.zeros_like(self.recruits)
            everywhere[at] = multiplier
            step = self.model.step(self.state[:, at], self._recruits_at(everywhere)[at], multiplier)
            return np.asarray(step.catch.sum(axis=0) / wanted[at] - 1)

        multiplier, fished = np.zeros_like(self.recruits), np.flatnonzero(wanted)
        most = multiplier + MAX_MULTIPLIER
        if self._offspring and (self.catch_at(most) < wanted).any():
            # Past some F, more is lost in recruits than is gained in older fish.
            most = _HARD_FISHING[np.argmax([self.catch_at(x) for x in _HARD_FISHING], axis=0)]
        if len(fished):
            root = find_root(
                excess,
                (0 * most[fished], most[fished]),
                args=(1.0 * fished,),
                tolerances={"fatol": 1e-10},
            )
            multiplier[fished] = np.where(root.success, root.x, most[fished])
        return multiplier, multiplier == most


Fishing: TypeAlias = Callable[[Year], Floats | float]


class Paths(NamedTuple):
    """What happened, years by replicates. The last is a mean, years by parts of the catch."""

    ssb: Floats
    catch: Floats
    biomass: Floats
    recruits: Floats
    multiplier: Floats
    catch_by_category: Floats


def simulate(
    model_in: Callable[[int], PopulationModel],
    stock: Stock,
    n_years: int,
    recruits_of: RecruitsOf,
    fishing: Fishing,
) -> Paths:
    """Move `stock` on by `n_years`. Two parts say where recruits come from and how much is fished.

    `model_in` gives the model of a year, since weights and selectivity may change on the way.
    """
    ssb, catch, biomass, joined, effort = np.empty((5, n_years, len(stock.last_catch)))
    by_category = []
    for row in range(n_years):
        now = _begin_year(model_in(stock.year), stock, recruits_of)
        multiplier = fishing(now)
        step = now.model.step(now.state, now._recruits_at(multiplier), multiplier)

        ssb[row], catch[row], biomass[row] = step.ssb, step.catch.sum(axis=0), step.biomass
        joined[row], effort[row] = step.recruits, multiplier
        by_category.append(step.catch.mean(axis=1))

        stock.year, stock.state, stock.last_catch = now.year + 1, step.state, catch[row].copy()
        stock.parents = [*stock.parents, step.ssb][1:]
    for path in (ssb, catch, biomass, joined, effort):
        path.flags.writeable = False
    return Paths(ssb, catch, biomass, joined, effort, np.array(by_category))


def _begin_year(model: PopulationModel, stock: Stock, recruits_of: RecruitsOf) -> Year:
    """Recruits come from an earlier year's SSB or, at age 0, from this year's."""
    offspring = partial(_recruits_without_lag, model, stock, recruits_of)
    recruits = recruits_of(stock.year, stock.parents[0]) if stock.parents else offspring(0.0)
    depend_on_f = not stock.parents and model._fished_before_spawning
    known = stock.year, stock.last_catch, model, stock.state, recruits, stock.memory, stock.notes
    return Year(*known, _offspring=offspring if depend_on_f else None)


def _recruits_without_lag(
    model: PopulationModel, stock: Stock, recruits_of: RecruitsOf, multiplier: Floats | float
) -> Floats:
    """The recruits from this year's SSB. If they are part of it, solve for both."""
    none = np.zeros_like(stock.last_catch)
    older = model.rule_ssb(stock.state, none, multiplier)
    each = model.rule_ssb(np.zeros_like(stock.state), none + 1, multiplier)
    if not each.any():
        return recruits_of(stock.year, older)

    def offspring(recruits: Floats) -> Floats:
        return recruits_of(stock.year, older + each * recruits)

    recruits = none
    for _ in range(40):  # quick, and enough unless the recruits are much of the SSB
        before, recruits = recruits, offspring(recruits)
        if (np.abs(recruits - before) <= 1e-10 * recruits).all():
            return recruits

    def shortfall(some: Floats, replicate: Floats) -> Floats:
        at, trial = replicate.astype(np.int64), none.copy()
        trial[at] = some
        return offspring(trial)[at] - some

    bracket = none, 1e6 * np.maximum(recruits, offspring(none))
    root = find_root(shortfall, bracket, args=(np.arange(len(none), dtype=np.float64),))
    if not root.success.all():
        raise InputError(
            tr(
                "Recruits spawn in the year of their birth, and their numbers do not converge. "
                "Check the maturity of age 0."
            )
        )
    return np.asarray(root.x)
