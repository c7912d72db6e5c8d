"""The random part of recruitment, drawn once so that every trial meets the same futures."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.type1._model import Setup

MAX_YEARS = 5000
MAX_BYTES = 2e9


@dataclass(frozen=True, eq=False)
class Noise:
    """`factors`, years by replicates, multiply the curve; `known` years have their own recruits."""

    factors: Floats
    known: Mapping[int, Floats]
    rho: float
    correction: float


def check_size(setup: Setup, years: int, replicates: object, *, arrays: int) -> int:
    """The number of replicates, if `arrays` tables of years by replicates will fit in memory."""
    count = check.integer("replicates", replicates, at_least=1)
    working = 8 * len(setup.state) + setup.lag + 80  # one year's temporaries, and recent trials
    need = 8.0 * count * (arrays * years + working)
    if need > MAX_BYTES:
        raise InputError(
            tr(
                "{replicates:,} replicates of {years:,} years would need about {need:,.1f} GB of "
                "memory, and the limit is {limit:g} GB. Use fewer replicates or years.",
                replicates=count,
                years=years,
                need=need / 1e9,
                limit=MAX_BYTES / 1e9,
            )
        )
    return count


def draw(
    setup: Setup,
    years: int,
    replicates: int,
    seed: int,
    resample: bool,
    known: Mapping[int, tuple[float, float]],
) -> Noise:
    """Factors whose long-run mean is 1. More years leave the earlier years' draws as they were."""
    seeds = np.random.SeedSequence(check.integer("seed", seed, at_least=0))
    generator = np.random.default_rng(seeds)
    relation = setup.stock_recruit
    if check.one_of("resample", resample, (True, False)):
        if len(setup.residuals) == 0:
            raise InputError(tr("This model has no past residuals to resample."))
        pool = np.exp(check.vector("residuals", setup.residuals))
        factors = generator.choice(pool / pool.mean(), size=(years, replicates))
        rho, correction = 0.0, float(np.log(pool.mean()))
    else:
        rho, correction = relation.rho, relation.marginal_sd**2 / 2
        factors = generator.standard_normal((years, replicates))
        factors *= relation.sd
        if rho:
            factors[0] += rho * setup.last_residual
            for year in range(1, years):
                factors[year] += rho * factors[year - 1]
        factors -= correction
        np.exp(factors, out=factors)

    recruits = {}
    for year, (mean, sd) in known.items():
        if 0 <= year - setup.first_year < years:
            own = np.random.default_rng([seed, 1, year - setup.first_year])
            recruits[year] = mean * own.lognormal(-(sd**2) / 2, sd, replicates)
    return Noise(factors, recruits, rho, correction)


def noise_notes(setup: Setup, resample: bool) -> list[str]:
    """What the user should know about the draws."""
    if resample and setup.stock_recruit.rho:
        return [tr("Resampled residuals are drawn independently, so autocorrelation is not used.")]
    return []
