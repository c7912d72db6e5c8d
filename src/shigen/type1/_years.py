"""The yearly loop that every projection and every trial of the MSY search goes through."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np
from scipy.optimize.elementwise import find_root

from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._result import Absent
from shigen.recruitment import StockRecruit
from shigen.recruitment._curves import shape
from shigen.type1._model import PopulationModel, Setup, Step
from shigen.type1._noise import Noise

# (year, state, recruits) → that year's multiplier on current F
Fishing: TypeAlias = Callable[[int, Floats, Floats], Floats | float]


def parent_ssb(setup: Setup, noise: Noise) -> list[float]:
    """The SSB of the `lag` years before the projection, oldest first."""
    years = range(setup.first_year - setup.lag, setup.first_year)
    past = setup.history.reindex(index=years, columns=["ssb"])["ssb"]
    for year, ssb in zip(years, past, strict=True):
        needed = year + setup.lag < setup.first_year + len(noise.factors)
        if needed and np.isnan(ssb) and year + setup.lag not in noise.known:
            raise InputError(
                tr(
                    "The recruits of {year} come from the SSB of {parents}, which the model's "
                    "history lacks. Give that SSB, or give those recruits.",
                    year=year + setup.lag,
                    parents=year,
                )
            )
    return [float(ssb) for ssb in past]


def run(
    model: PopulationModel,
    setup: Setup,
    noise: Noise,
    fishing: Fishing,
    state: Floats,
    parents: deque[Floats | float],
    skipped: int = 0,
) -> Iterator[tuple[Step, Floats | float]]:
    """Each year and its multiplier, from `state` and `parents` after `skipped` years."""
    relation = setup.stock_recruit
    surprise: Floats | None = None  # how far known recruits have moved the autocorrelated series
    for year, factor in enumerate(noise.factors[skipped:], setup.first_year + skipped):
        if surprise is not None:
            surprise = noise.rho * surprise
            factor = factor * np.exp(surprise)
        if year in noise.known:
            recruits = noise.known[year]
        elif setup.lag:
            recruits = _curve(relation, parents[0]) * factor
        else:
            recruits = _same_year_recruits(model, relation, state, factor)

        multiplier = fishing(year, state, recruits)
        step = model.step(state, recruits, multiplier)
        yield step, multiplier

        state = step.state
        parents.append(step.ssb)
        spawners = parents.popleft()
        if year in noise.known and noise.rho:
            with np.errstate(divide="ignore", invalid="ignore"):
                seen = np.log(recruits / _curve(relation, spawners))
                shift = seen - (np.log(factor) + noise.correction)
            shift = np.where(np.isfinite(shift), shift, 0.0)
            surprise = shift if surprise is None else surprise + shift


def _curve(relation: StockRecruit, ssb: Floats | float) -> Floats:
    return relation.a * shape(relation.curve, ssb, relation.b)


def _same_year_recruits(
    model: PopulationModel, relation: StockRecruit, state: Floats, factor: Floats
) -> Floats:
    """With no lag, mature recruits are part of the SSB that makes them: solve for both."""
    older = model.rule_ssb(state, np.zeros_like(factor), 0.0)
    each = model.rule_ssb(np.zeros_like(state), np.ones_like(factor), 0.0)
    if not each.any():
        return _curve(relation, older) * factor

    def shortfall(recruits: Floats, replicate: Floats) -> Floats:
        at = replicate.astype(np.int64)  # find_root drops the replicates that it has solved
        return _curve(relation, older[at] + each[at] * recruits) * factor[at] - recruits

    replicates = np.arange(len(factor), dtype=np.float64)
    recruits = np.zeros_like(factor)
    for _ in range(40):  # quick, and enough unless the recruits are much of the SSB
        change = shortfall(recruits, replicates)
        recruits += change
        if (np.abs(change) <= 1e-10 * recruits).all():
            return recruits
    if isinstance(most := relation.max_recruits, Absent):
        raise InputError(
            tr(
                "Recruits spawn in the year of their birth, and their numbers do not converge. "
                "Check the maturity of age 0."
            )
        )
    bracket = np.zeros_like(factor), 2 * most * factor
    return np.asarray(find_root(shortfall, bracket, args=(replicates,)).x)
