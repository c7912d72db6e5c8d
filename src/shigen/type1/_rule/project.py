"""Stochastic projections under a constant F or the harvest control rule."""

from collections.abc import Mapping

from shigen import _checks as check
from shigen._checks import InputError
from shigen._language import tr
from shigen._result import Result
from shigen.type1._arguments import count_of_years
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.draws import (
    MAX_YEARS,
    chosen_recruitment,
)
from shigen.type1._population.loop import Fishing, simulate
from shigen.type1._population.model import (
    MAX_MULTIPLIER,
    PopulationModel,
)
from shigen.type1._population.recruitment import Recruitment
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.projection import Projection
from shigen.type1._rule.schedule import KnownRecruits, Schedule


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
        a `Year`. By default current F goes on, with its own selectivity. A rule sees the SSB at
        spawning that its full rate would leave: see `AgeModel`.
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
    if isinstance(fishing, Result) and not (callable(fishing) or isinstance(fishing, HarvestRule)):
        raise InputError(
            tr("fishing must be a number or a HarvestRule, such as find_msy(model).rule().")
        )
    if not callable(fishing) and not isinstance(fishing, HarvestRule):
        fishing = 1.0 if fishing is None else fishing
        fishing = check.number("fishing", fishing, at_least=0, at_most=MAX_MULTIPLIER)
    schedule = Schedule(
        fished, fishing, n_years, first_rule_year, replicates, seed, recruitment, recruits, catches
    )
    paths = simulate(schedule.model_in, schedule.stock, n_years, schedule.recruits_of, schedule)
    return Projection(**schedule.outcome(paths), fishing=fishing, model=model)
