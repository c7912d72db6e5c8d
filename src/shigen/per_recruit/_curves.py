"""What one recruit goes on to spawn and to yield, under a given fishing mortality."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._labelled import lined_up
from shigen._language import tr
from shigen._mortality import share_caught, survival_to_spawning
from shigen.per_recruit._life_history import LifeHistory

# A float for one F at age, and an array for several. The argument's type cannot tell which.
FloatOrArray: TypeAlias = Any


def survivors(life: LifeHistory, fishing_mortality: ArrayLike = 0.0) -> Floats:
    """The share of recruits alive at the start of each age.

    The first is 1, and each next one is the last times exp(−Z), with Z = F + M. A plus group
    gathers all later ages, so it is divided by 1 − exp(−Z) and may be above 1.

    Parameters
    ----------
    life
        The fish's biology.
    fishing_mortality
        F (per year): one number for all ages, one for each age, or an array of shape (..., ages)
        that holds many cases. A column, of shape (cases, 1), fishes all ages alike.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2], [0.5, 1, 1], 0.2, plus_group=False)
    >>> survivors(fish, [0.9, 0, 0]).round(3)
    array([1.   , 0.333, 0.273])
    """
    z = f_at_age(life, fishing_mortality) + life.natural_mortality
    return life._alive(z)


def spr(life: LifeHistory, fishing_mortality: ArrayLike = 0.0) -> FloatOrArray:
    """Spawning biomass per recruit, in the unit of `life.weight`.

    SPR = Σ survivors · weight · maturity · exp(−τZ), where τ is the spawning time. If `life` has
    shares of F and M before spawning instead, τZ is the sum of each share times its mortality. The
    arguments are those of `survivors`. One F at age gives a float, and many give an array.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2], [0.5, 1, 1], 0.2, plus_group=False, spawning_time=1)
    >>> round(spr(fish), 3)
    1.809
    >>> spr(fish, [[0, 0, 3], [0.9, 0, 0]]).round(4)
    array([0.7659, 0.7354])
    """
    return plain(spawning_at_age(life, f_at_age(life, fishing_mortality)).sum(axis=-1))


def percent_spr(life: LifeHistory, fishing_mortality: ArrayLike) -> FloatOrArray:
    """SPR as a percentage of the SPR with no fishing: 100 · SPR(F) / SPR(0).

    The arguments are those of `survivors`.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2], [0.5, 1, 1], 0.2, plus_group=False, spawning_time=1)
    >>> round(percent_spr(fish, [0, 0, 3]), 1)
    42.3
    """
    return 100 * (spr(life, fishing_mortality) / spr(life))


def ypr(life: LifeHistory, fishing_mortality: ArrayLike) -> FloatOrArray:
    """Yield per recruit, in the unit of the catch weights.

    YPR = Σ survivors · share caught · catch weight. The share caught is Pope's
    (1 − exp(−F))·exp(−M/2) or Baranov's F/Z·(1 − exp(−Z)), as `life` says. The arguments are those
    of `survivors`.

    Examples
    --------
    >>> fish = LifeHistory([0.1, 1, 2], [0.5, 1, 1], 0.2, plus_group=False)
    >>> round(ypr(fish, [0, 0, 3]), 3)
    1.153
    """
    return plain(yield_at_age(life, f_at_age(life, fishing_mortality)).sum(axis=-1))


def spawning_at_age(life: LifeHistory, f: Floats) -> Floats:
    """The terms of SPR, for an `f` of shape (..., ages). Unchecked."""
    m, tau = life.natural_mortality, life.spawning_time  # it is 0 if the shares are given
    f_share, m_share = tau + life.f_before_spawning, tau + life.m_before_spawning
    at_spawning = life._alive(f + m) * survival_to_spawning(f, m, f_share, m_share)
    return at_spawning * life.weight * life.maturity


def yield_at_age(life: LifeHistory, f: Floats) -> Floats:
    """The terms of YPR, for an `f` of shape (..., ages). Unchecked."""
    m = life.natural_mortality
    caught = life._alive(f + m) * share_caught(f, m, life.catch_equation)
    return caught * life.weight_in_catch


def f_at_age(life: LifeHistory, value: ArrayLike, name: str = "fishing_mortality") -> Floats:
    """A checked F, spread to the shape (..., ages)."""
    if isinstance(value, pd.DataFrame) and value.index.name == "age":
        raise InputError(
            tr("{name} needs a column for each age, not a row. Transpose it with .T.", name=name)
        )
    f = _checks.array(name, in_order_of_age(life, value, name), at_least=0)
    ages = len(life.weight)
    alike = f.ndim == 0 or (f.ndim > 1 and f.shape[-1] == 1)
    if not alike and f.shape[-1] != ages:
        raise InputError(
            tr(
                "{name} has {got} values along its last axis, but the life history has {ages} "
                "ages. Give one for each age.",
                name=name,
                got=f.shape[-1],
                ages=ages,
            )
        )
    return np.broadcast_to(f, (*f.shape[:-1], ages))


def in_order_of_age(life: LifeHistory, value: ArrayLike, name: str) -> ArrayLike:
    """A Series, or the columns of a data frame, lined up with the ages of `life`."""
    if not isinstance(value, pd.Series | pd.DataFrame) or value.shape[-1] != len(life.ages):
        return value
    return np.transpose(
        lined_up(name, value.T, life.ages, rows=life._rows, shifted=True, rising=True)
    )


def plain(values: Floats) -> FloatOrArray:
    """A Python float in place of a lone numpy one."""
    return float(values) if np.ndim(values) == 0 else values
