"""The backward pass along the cohorts, which serves tuned and untuned analyses alike."""

import numpy as np
from scipy.special import exprel

from shigen._checks import Floats
from shigen._mortality import CatchEquation, share_caught

F_RANGE = LOWEST_F, HIGHEST_F = 1e-6, 50.0  # where the last year's F is sought, per year


def work_back(
    catch: Floats,
    natural_mortality: Floats,
    last_f: Floats,
    plus_group: bool,
    equation: CatchEquation,
    alpha: float = 1.0,
    *,
    split_by_catch: bool = False,
) -> tuple[Floats, Floats]:
    """Numbers N and fishing mortality F by age and year, from the catch C and the last year's F.

    In the last year, N = C / share caught. Before it, with N′ the cohort's survivors a year later,
    Pope's equation gives::

        N = N′·exp(M) + C·exp(M/2)
        F = −ln(1 − C·exp(M/2) / N)

    The oldest age takes α times the F of the age below. Tables are ages by years and `last_f` is
    by age. Any further axes are separate analyses, all done at once.

    Next year's plus group comes from the oldest two ages. Under Pope's equation it is split between
    them as α·C·exp(−M/2) to C·exp(−M/2), which is exact if α is 1. `split_by_catch` leaves out the
    M, as FRA's tuned analyses do. The two are the same unless those ages differ in M.

    >>> catch, m = np.array([[30.0, 40], [20, 10]]), np.zeros((2, 2))
    >>> numbers, f = work_back(catch, m, np.log([2, 2]), plus_group=False, equation="pope")
    >>> numbers.round(1)
    array([[50. , 80. ],
           [33.3, 20. ]])
    """
    shape = np.broadcast_shapes(catch.shape, last_f[:, None].shape)
    n, f = np.empty(shape), np.empty(shape)
    f[:, -1] = last_f
    n[:, -1] = catch[:, -1] / share_caught(last_f, natural_mortality[:, -1], equation)

    # Without a plus group, no survivor of the oldest age is ever seen.
    ages = slice(None) if plus_group else slice(-1)
    for year in reversed(range(shape[1] - 1)):
        c, m = catch[ages, year], natural_mortality[ages, year]
        survivors = n[1:, year + 1]
        if plus_group:
            if equation == "pope":
                parts = c[-2:] if split_by_catch else c[-2:] * np.exp(-m[-2:] / 2)
                younger = alpha * parts[0] / (alpha * parts[0] + parts[1])
            else:
                younger = _baranov_split(survivors[-1], c[-2:], m[-2:], alpha)
            group = survivors[-1:]
            survivors = np.concatenate([survivors[:-1], younger * group, (1 - younger) * group])

        if equation == "pope":
            n[ages, year] = survivors * np.exp(m) + c * np.exp(m / 2)
            f[ages, year] = -np.log(1 - c * np.exp(m / 2) / n[ages, year])
        else:
            f[ages, year] = _baranov_f(survivors, [(c, m, 1.0)])
            n[ages, year] = survivors * np.exp(f[ages, year] + m)

        f[-1, year] = alpha * f[-2, year]
        if not plus_group:
            share = share_caught(f[-1, year], natural_mortality[-1, year], equation)
            n[-1, year] = catch[-1, year] / share
    return n, f


def one_year_on(n: Floats, z: Floats, plus_group: bool) -> Floats:
    """The survivors of total mortality Z, each a year older. The first age is left empty.

    >>> one_year_on(np.array([100.0, 60, 20]), np.log(2), plus_group=True)
    array([ 0., 50., 40.])
    """
    survivors = n * np.exp(-z)
    older = np.zeros_like(survivors)
    older[1:] = survivors[:-1]
    if plus_group:
        older[-1] += survivors[-1]
    return older


def _baranov_split(group: Floats, c: Floats, m: Floats, alpha: float) -> Floats:
    """The share of next year's plus group that comes from the younger of the oldest two ages."""
    f = _baranov_f(group, [(c[0], m[0], 1.0), (c[1], m[1], alpha)])
    return np.asarray(c[0] / (f * exprel(f + m[0])) / group)


def _baranov_f(survivors: Floats, ages: list[tuple[Floats, Floats, float]]) -> Floats:
    """The F at which `ages`, each given as (C, M, its F over this F), leave `survivors` in all.

    Baranov's equation leaves N′ = C/F · Z/(exp(Z) − 1). Newton's method solves it, from Pope's F.
    """
    f = np.log1p(sum(c * np.exp(-m / 2) / ratio for c, m, ratio in ages) / survivors)
    for _ in range(50):
        excess, slope = survivors * f, survivors
        for c, m, ratio in ages:
            z = np.maximum(ratio * f + m, 1e-12)
            grown = np.expm1(z)
            excess = excess - c / ratio * z / grown
            slope = slope + c * (z + z / grown - 1) / grown
        step = excess / slope
        f = f - step
        if not (np.abs(step) > 1e-8 * f).any():  # the error left is about the square of this
            break
    return np.asarray(f)
