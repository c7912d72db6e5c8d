"""The true history of a simulated stock, worked forwards. No estimator takes part in it."""

import numpy as np

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import survival_to_spawning
from shigen.assessment import Assessment
from shigen.per_recruit import LifeHistory, spr, survivors
from shigen.recruitment import StockRecruit
from shigen.recruitment._internal import Errors


def work_forwards(
    fish: LifeHistory,
    curve: StockRecruit,
    years: Ints,
    f: Floats,
    random: np.random.Generator,
    condition: Floats | float = 1.0,
    regime: Floats | float = 1.0,
) -> Assessment:
    """The stock under F by age and year, from the equilibrium of its first year's F.

    With k the first age, which must be immature if it is 0::

        SSB           Σ N·weight·maturity·(survival to spawning)
        recruits      curve(the SSB of k years earlier)·exp(d)
        survivors     N·exp(−F − M), a year older, with a plus group

    So the curve is the median of the recruits. `condition` multiplies each year's weights, and
    `regime` its recruits.
    """
    start = float(curve.equilibrium_ssb(spr(fish, f[:, 0])))
    if not 0 < start < np.inf:
        raise InputError(tr("stock_recruit has no equilibrium to start from at the first full_f."))
    d = Errors.of(curve.rho, years).residuals(curve.sd * random.standard_normal((1, len(years))))[0]
    weight = np.outer(fish.weight, condition * np.ones(len(years)))
    m, shares = fish.natural_mortality, (fish.f_before_spawning, fish.m_before_spawning)

    numbers, ssb = np.empty(f.shape), [start] * fish.first_age
    n = curve(start) * survivors(fish, f[:, 0])
    for year, deviation in enumerate(d + np.log(regime)):
        spawning = weight[:, year] * fish.maturity * survival_to_spawning(f[:, year], m, *shares)
        n[0] = curve(ssb[year] if fish.first_age else n @ spawning) * np.exp(deviation)
        numbers[:, year] = n
        ssb.append(float(n @ spawning))
        left = n * np.exp(-f[:, year] - m)
        n = np.r_[0, left[:-2], left[-2:].sum()]

    return Assessment(
        ages=fish.ages,
        years=years,
        numbers=numbers,
        fishing_mortality=f,
        weight=weight,
        maturity=fish.maturity,
        natural_mortality=m,
        f_before_spawning=fish.f_before_spawning,
        m_before_spawning=fish.m_before_spawning,
        notes=[tr("These are the true values of a simulated stock.")],
    )


def sampled_catch(truth: Assessment, sd: float, random: np.random.Generator) -> Floats:
    """The true catch at age, times exp(Normal(0, sd))."""
    observed = truth.catch * np.exp(sd * random.standard_normal(truth.catch.shape))
    observed.flags.writeable = False
    return observed
