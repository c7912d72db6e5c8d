"""Stochastic projections under a constant F or the harvest control rule."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shigen import _checks as check
from shigen.type1._arguments import count_of_years
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.draws import (
    MAX_YEARS,
    check_size,
    chosen_recruitment,
    draw,
    recruitment_notes,
)
from shigen.type1._population.loop import Fishing, simulate
from shigen.type1._population.model import PopulationModel, RecruitsOf, Setup, Stock, setup_of
from shigen.type1._population.recruitment import Recruitment
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.projection import PROJECTION_ARRAYS, Projection
from shigen.type1._rule.schedule import (
    KnownRecruits,
    Schedule,
    constant_multiplier,
    schedule_of,
    with_known_recruits,
)


def project(
    model: PopulationModel,
    fishing: HarvestRule | Fishing | float | None = None,
    *,
    n_years: int | None = None,
    first_rule_year: int | None = None,
    replicates: int = 1000,
    seed: int = 0,
    resample: bool = False,
    recruitment: Recruitment | None = None,
    recruits: KnownRecruits | None = None,
    catches: Mapping[int, float] | None = None,
    years: int | None = None,
) -> Projection:
    """Project a stock into the future, many times over, with random recruitment.

    Each year recruits join, the fishing is decided, and the model moves the stock on. The first two
    are parts that can be replaced: `recruitment` and `fishing`.

    Parameters
    ----------
    model
        An `AgeModel`, or any other `PopulationModel`.
    fishing
        A `HarvestRule` or `Management`, a constant multiple of current F, or your own function of
        a `Year`. By default current F goes on, with its own selectivity.
    n_years
        How many years to project: 30 by default. A request for over 2 GB of memory is refused.
        `years` is another name for it.
    first_rule_year
        When `fishing` takes over from current F; also the ABC year. By default the model says:
        for an `AgeModel`, two years after the last assessed year.
    replicates, seed
        The number of futures. Runs that share both meet the same good and bad years.
    recruitment, resample
        Where recruits come from: `Lognormal` by default, `Resampling`, `ModelAverage`, `Releases`
        or your own `Recruitment`. ``resample=True`` is short for ``Resampling()``.
    recruits
        Year → recruits already known, or (mean, sd on the log scale) if they are uncertain.
        Autocorrelation goes on from the residual that they imply.
    catches
        Year → a catch in weight to be taken that year, whatever F it needs.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> future = project(model, find_msy(model).rule(), n_years=12)
    >>> future.abc_year, round(future.abc, -2)
    (2025, 6000.0)
    """
    n_years = count_of_years(n_years, years, default=30, most=MAX_YEARS)
    recruitment = chosen_recruitment(recruitment, resample)
    fished = model._at_current_f() if fishing is None and isinstance(model, AgeModel) else model
    if not callable(fishing) and not isinstance(fishing, HarvestRule):
        fishing = 1.0 if fishing is None else constant_multiplier(fishing)
    start = start_of(
        fished, fishing, n_years, first_rule_year, replicates, seed, recruitment, recruits, catches
    )
    schedule = start.schedule
    paths = simulate(schedule.model_in, start.stock, n_years, start.recruits_of, schedule)
    return Projection(
        np.array(start.calendar),
        *paths[:5],
        abc_year=schedule.start,
        fishing=fishing,
        model=model,
        notes=tuple(start.notes()),
    )


@dataclass(frozen=True, eq=False)
class Start:
    """All that the yearly loop needs, from the checked arguments of a projection."""

    setup: Setup
    calendar: range
    replicates: int
    seed: int
    stock: Stock
    recruitment: Recruitment
    recruits_of: RecruitsOf
    schedule: Schedule

    def notes(self) -> list[str]:
        """The notes on the model and its parts, and those made so far on the way."""
        notes = recruitment_notes(self.setup, self.recruitment) + self.schedule.notes()
        return list(dict.fromkeys(notes + self.stock.notes))


def start_of(
    model: PopulationModel,
    fishing: HarvestRule | Fishing | float,
    n_years: int,
    first_rule_year: int | None,
    replicates: int,
    seed: int,
    recruitment: Recruitment | None,
    recruits: KnownRecruits | None,
    catches: Mapping[int, float] | None,
) -> Start:
    """Check the arguments of `project`, and draw the random numbers."""
    setup = setup_of(model)
    n_years = check.integer("n_years", n_years, at_least=1, at_most=MAX_YEARS)
    calendar = range(setup.first_year, setup.first_year + n_years)
    schedule = schedule_of(model, setup, calendar, fishing, first_rule_year, catches)
    setup = with_known_recruits(setup, recruits, calendar)
    recruitment = chosen_recruitment(recruitment, resample=False)
    replicates = check_size(setup, n_years, replicates, arrays=PROJECTION_ARRAYS)
    seed = check.integer("seed", seed, at_least=0)
    recruits_of = draw(setup, recruitment, n_years, replicates, seed)
    stock = Stock.at_start(setup, n_years, replicates)
    return Start(setup, calendar, replicates, seed, stock, recruitment, recruits_of, schedule)
