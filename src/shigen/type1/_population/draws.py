"""The random futures of recruitment, drawn once so that every trial meets the same ones."""

from dataclasses import dataclass

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._notes import Caution
from shigen.type1._population.model import RecruitsOf, Setup
from shigen.type1._population.recruitment import Draws, Lognormal, Recruitment, Resampling, drawn_by
from shigen.type1._population.releases import releases_in

MAX_YEARS = 5000
MAX_BYTES = 2e9


def check_size(setup: Setup, years: int, replicates: object, *, arrays: float) -> int:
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


def chosen_recruitment(recruitment: Recruitment | None, resample: bool) -> Recruitment:
    """The part that the two arguments ask for."""
    check.one_of("resample", resample, (True, False))
    if recruitment is None:
        return Resampling() if resample else Lognormal()
    if resample:
        raise InputError(tr("Give resample or recruitment, not both. Leave out resample."))
    return instance_of("recruitment", recruitment, Recruitment)


def draw(
    setup: Setup, recruitment: Recruitment, n_years: int, replicates: int, seed: int
) -> RecruitsOf:
    """Each year's recruits as a function of SSB: those known, or else those of `recruitment`."""
    seed = check.integer("seed", seed, at_least=0)
    draws = drawn_by(recruitment, setup, n_years, replicates, np.random.default_rng(seed))
    known = {}
    for year, (mean, sd) in setup.known_recruits.items():
        if 0 <= year - setup.first_year < n_years:
            own = np.random.default_rng([seed, 1, year - setup.first_year])
            known[year] = mean * own.lognormal(-(sd**2) / 2, sd, replicates)
    return _WithKnown(draws, known) if known else draws


@dataclass(frozen=True, eq=False)
class _WithKnown:
    draws: Draws
    known: dict[int, Floats]

    def __call__(self, year: int, ssb: Floats) -> Floats:
        if year not in self.known:
            return self.draws(year, ssb)
        self.draws.follow(year, ssb, self.known[year])
        return self.known[year]


def recruitment_notes(setup: Setup, recruitment: Recruitment) -> list[str]:
    """What the user should know about the model and the draws."""
    notes = [*setup.notes, *recruitment._notes(setup)]
    if setup._pairs and setup._pairs.stocked and not releases_in(recruitment):
        notes.append(
            Caution(
                "no_future_releases",
                "Past recruits include hatchery fish, but this future has none. If releases go "
                "on, give them with Releases.",
            )
        )
    return notes
