"""Stocks that nobody chose: a seed draws the fish, its curve, its fishery and its surveys."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.special import expit

from shigen import _checks
from shigen._checks import Floats, Ints
from shigen._language import tr
from shigen.assessment import Assessment
from shigen.assessment._internal import age_range, consecutive
from shigen.per_recruit import LifeHistory, f_percent_spr, spr
from shigen.recruitment import StockRecruit
from shigen.simulated._population import sampled_catch, work_forwards
from shigen.simulated._stock import SimulatedStock
from shigen.simulated._survey import survey
from shigen.tuning import Index
from shigen.tuning._internal import Kind

_HIGHEST_MODERATE_F = 0.5  # per year, for a stock that spawns much before it is caught


def awkward_stock(
    seed: int,
    *,
    noise: float = 1.0,
    ages: tuple[int, int] | None = None,
    years: ArrayLike | None = None,
    curve: str | None = None,
    spawning_time: float | None = None,
    fishing: ArrayLike | None = None,
    selectivity_shift: float | None = None,
) -> SimulatedStock:
    """Simulate a whole stock, with its `indices`, drawing every trait that is not given.

    M falls with age, weights vary by year, and selectivity drifts until five years before the end.
    A trawl survey gives an index of numbers for each of several ages, an acoustic survey one of
    biomass, and an egg survey one of SSB at spawning, perhaps not every year. Each has its own
    years, timing and error. The last age is a plus group with the F of the age below, and catches
    follow Pope's equation, as `shigen.tuning.tune` assumes by default.

    Parameters
    ----------
    seed
        Each gives another stock. Fixing one trait does not draw the others again.
    noise
        It multiplies the log sd of the catch's error (0.03 to 0.15), of each survey's (0.15 to
        0.4), and of F's scatter about the selectivity (up to 0.15). With 0 and no
        `selectivity_shift`, tuning finds the truth. Recruits keep their own sd, of 0.2 to 0.7.
    ages
        The first and the last, of four or more. By default 5 to 11 ages, from between 0 and 3.
    years
        Twelve or more in a row. By default 22 to 45, which end between 2012 and 2024.
    curve
        ``"hockey_stick"``, ``"beverton_holt"`` or ``"ricker"``. Half of the stocks have
        autocorrelated recruits.
    spawning_time
        The share of both F and M that comes before spawning. By default it is 0 in a quarter of
        the stocks, and in the others the two shares differ.
    fishing
        Multiples of a moderate F, near or below Fmsy, at evenly spaced times from the first year
        to the last. By default five: a low one, and then any from 0.6 to 3.
    selectivity_shift
        How many years younger the age at half selection is in the last year. By default a quarter
        of the stocks shift, by up to a year either way.

    Examples
    --------
    >>> from shigen.tuning import tune
    >>> stock = awkward_stock(1, noise=0, selectivity_shift=0)
    >>> fit = tune(stock.data, stock.indices)
    >>> round(float(fit.assessment.ssb[-1] / stock.truth.ssb[-1]), 3)
    1.0
    """
    noise = _checks.number("noise", noise, at_least=0, at_most=5)
    seeds = np.random.SeedSequence(_checks.integer("seed", seed, at_least=0)).spawn(7)
    calendar, life, parents, fleet, nature, samples, surveys = map(np.random.default_rng, seeds)

    end, count = calendar.integers(2012, 2025), calendar.integers(22, 46)
    years = consecutive("years", range(end - count + 1, end + 1) if years is None else years)
    _checks.integer("len(years)", len(years), at_least=12)
    fish = _spawning(_fish(life, ages), life, spawning_time)
    relation = _curve(parents, fish, curve)

    effort = np.r_[fleet.uniform(0.2, 0.6), np.exp(fleet.uniform(np.log(0.6), np.log(3), 4))]
    if fishing is not None:
        effort = _checks.vector("fishing", fishing, above=0, at_most=5)
    effort = np.interp(years, np.linspace(years[0], years[-1], len(effort)), effort)
    selectivity = _selectivity(fleet, fish, years, selectivity_shift)
    scatter = fleet.lognormal(0, noise * fleet.uniform(0, 0.15), selectivity.shape)
    f = _moderate_f(fish, relation, selectivity[:, 0]) * effort * selectivity * scatter
    f[-1] = f[-2]

    truth = work_forwards(fish, relation, years, f, nature, life.lognormal(0, 0.05, len(years)))
    catch_sd = noise * samples.uniform(0.03, 0.15)
    catch = sampled_catch(truth, catch_sd, samples)
    indices = _surveys(surveys, truth, noise)
    return SimulatedStock(fish, selectivity[:, -1], relation, truth, catch, catch_sd, indices)


def _fish(random: Generator, given: tuple[int, int] | None) -> LifeHistory:
    """A fish that grows, matures and dies on the time scale of its ages."""
    youngest = int(random.choice([0, 0, 1, 1, 1, 2, 3]))
    drawn = youngest, youngest + int(random.integers(4, 11))
    first, last = drawn if given is None else age_range(given)
    ages = np.arange(first, _checks.integer("ages[1]", last, at_least=first + 3) + 1)
    length = -np.expm1(-random.uniform(1.5, 3) * (ages + 1) / (last + 1))
    weight = 10 ** random.uniform(-1, 1) * length**3
    maturity = expit(2.5 * (ages - first - random.uniform(0.25, 0.5) * (last - first))).round(2)
    maturity[0] = 0
    m = random.uniform(1.2, 2.2) / last * np.minimum(length / length[-2], 1) ** -random.uniform()
    return LifeHistory(weight, maturity, m.round(2), first_age=first)


def _spawning(fish: LifeHistory, random: Generator, time: float | None) -> LifeHistory:
    m_share = random.uniform(0.1, 0.75) * (random.uniform() > 0.25)
    f_share = m_share * random.uniform(0.5, 1.3)
    shares: Any = round(f_share, 2), round(m_share, 2)
    if time is not None:
        shares = 2 * (_checks.number("spawning_time", time, at_least=0, at_most=1),)
    return replace(fish, f_before_spawning=shares[0], m_before_spawning=shares[1])


def _curve(random: Generator, fish: LifeHistory, given: str | None) -> StockRecruit:
    """A curve under which a recruit leaves k recruits when the stock is small and unfished."""
    k, unfished = random.uniform(4, 12), 10 ** random.uniform(4, 6)
    b: dict[Any, float] = {
        "hockey_stick": unfished / k,
        "beverton_holt": (k - 1) / unfished,
        "ricker": np.log(k) / unfished,
    }
    drawn = list(b)[random.integers(len(b))]
    curve: Any = drawn if given is None else _checks.one_of("curve", given, b)
    rho = random.uniform(0.2, 0.6) * (random.uniform() < 0.5)
    sd = random.uniform(0.2, 0.7) * np.sqrt(1 - rho**2)
    return StockRecruit(curve, a=k / spr(fish), b=b[curve], sd=sd, rho=rho)


def _selectivity(random: Generator, fish: LifeHistory, years: Ints, shift: float | None) -> Floats:
    """A logistic curve in each year, which is 1 at the oldest two ages."""
    ages = np.minimum(fish.ages, fish.ages[-2]) - fish.first_age
    half = np.interp(years, years[[0, -6]], random.uniform(0.15, 0.5, 2) * ages[-1])
    drawn = random.uniform(-1, 1) * (random.uniform() < 0.25)
    if shift is not None:
        drawn = _checks.number("selectivity_shift", shift, at_least=-5, at_most=5)
    half[-1] -= drawn
    selected = expit(random.uniform(1, 2) * np.subtract.outer(ages, half))
    return np.asarray(selected / selected[-1])


def _moderate_f(fish: LifeHistory, curve: StockRecruit, selectivity: Floats) -> float:
    """The full F that leaves 1/√k of the unfished SPR, near the MSY of a Beverton-Holt stock."""
    point = f_percent_spr(fish, selectivity, 100 / np.sqrt(curve.a * spr(fish)))
    return min(point.multiplier, _HIGHEST_MODERATE_F) if point else _HIGHEST_MODERATE_F


def _surveys(random: Generator, truth: Assessment, noise: float) -> tuple[Index, ...]:
    def cruise(
        kind: Kind, names: dict[str, tuple[int, int] | None], timing: float, every: int = 1
    ) -> list[Index]:
        """Indices that share their years, timing and sd."""
        years = truth.years[::-every][: random.integers(10, 26)]
        sd = noise * random.uniform(0.15, 0.4)
        return [
            survey(
                truth,
                kind,
                ages=ages,
                years=years,
                sd=sd,
                q=10 ** random.uniform(-3, 0),
                timing=round(timing, 2),
                name=name,
                seed=int(random.integers(2**32)),
            )
            for name, ages in names.items()
        ]

    ages, (trawl, acoustic) = truth.ages.tolist(), random.uniform(0, 0.9, 2)
    adults, every = (ages[random.integers(1, 3)], ages[-1]), int(random.integers(1, 4))
    trawled = ages[random.integers(2) : len(ages) - random.integers(1, len(ages) // 2)]
    return (
        *cruise("numbers", {tr("Trawl survey age {age}", age=a): (a, a) for a in trawled}, trawl),
        *cruise("biomass", {tr("Acoustic survey"): adults}, acoustic),
        *cruise("ssb", {tr("Egg survey"): None}, 0, every),
    )
