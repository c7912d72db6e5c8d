"""What an index counts. Tuning, the simulated surveys and the closed loop all ask here."""

from typing import NamedTuple, TypeAlias

import numpy as np

from shigen._checks import Floats, Ints
from shigen._mortality import survival_to_spawning
from shigen.assessment import Assessment, CatchAtAge
from shigen.per_recruit import LifeHistory
from shigen.tuning._index import Index


class Biology(NamedTuple):
    """Some years of a stock's biology, with each table by age and year."""

    ages: Ints
    weight: Floats
    maturity: Floats
    natural_mortality: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats


Fish: TypeAlias = Biology | LifeHistory | CatchAtAge | Assessment


def abundance(index: Index, fish: Fish, n: Floats, f: Floats) -> Floats:
    """X = Σ N·exp(−t_F·F − t_M·M)·u, over the ages of the index.

    What a fish adds, u, is 1, its weight, or its weight times its maturity. Both t are the index's
    timing. But an SSB index with no timing is taken at spawning, and they are then the shares of F
    and M before spawning. The one replaces the other, so no death is counted twice.

    The numbers N at the start of the year, and F, have the axes of `fish.weight` (ages, or ages by
    years) and then any others.

    >>> fish = LifeHistory([1, 2], [0, 1], np.log(4), m_before_spawning=0.5)
    >>> n, f = np.array([100.0, 80]), np.zeros(2)
    >>> [float(abundance(Index({2020: 1}, "ssb", timing=t), fish, n, f).round()) for t in (0, 1)]
    [80.0, 40.0]
    """
    first, last = age_ends(index, fish.ages)
    ages = slice(first - fish.ages[0], last - fish.ages[0] + 1)

    def own(table: Floats) -> Floats:
        return table[ages].reshape(table[ages].shape + (1,) * (n.ndim - table.ndim))

    alive = n[ages]
    if index.timing:
        t = index.timing
        alive = alive * survival_to_spawning(f[ages], own(fish.natural_mortality), t, t)
    elif waits_for_spawning(index, fish):
        t_f, t_m = own(fish.f_before_spawning), own(fish.m_before_spawning)
        alive = alive * survival_to_spawning(f[ages], own(fish.natural_mortality), t_f, t_m)
    if index.kind == "numbers":
        return np.asarray(alive.sum(axis=0))
    u = fish.weight if index.kind == "biomass" else fish.weight * fish.maturity
    return np.asarray(np.einsum("a...,a...->...", own(u), alive))


def age_ends(index: Index, ages: Ints) -> tuple[int, int]:
    """The first and last age that the index counts, in a stock with these `ages`."""
    first, last = index.ages or (int(ages[0]), None)
    return first, max(first, int(ages[-1])) if last is None else last


def waits_for_spawning(index: Index, fish: Fish) -> bool:
    """Whether the index is taken at a spawning that comes after the start of the year."""
    at_spawning = index.kind == "ssb" and not index.timing
    return at_spawning and bool(fish.f_before_spawning.any() or fish.m_before_spawning.any())
