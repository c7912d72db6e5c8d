"""Assessment error in the closed loop: simulated data, and the tuned analysis run on them again."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._mortality import share_caught
from shigen._notes import Caution, Note
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import TABLES, one_year_on, totals
from shigen.tuning import Index, TunedVpa
from shigen.tuning._internal import (
    HIGH,
    LOW,
    Objective,
    abundance,
    descend,
    objective_of,
    target_of,
)
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.draws import check_size
from shigen.type1._population.loop import Year
from shigen.type1._population.model import Stock, overrides
from shigen.type1._rule.schedule import Schedule

_SAMPLING = 1e-3  # of current F. A cohort analysis needs some catch, even in a closed year.
_STILL_RUN = 2  # an index goes on if it has a value in one of the last so many years of catch


@dataclass(frozen=True, eq=False)
class Reassessment:
    """How the stock is assessed in each year of a `closed_loop`.

    Each year adds a catch at age and a value of each index to the real data, and the tuned analysis
    is run again with the same settings. The errors are lognormal and independent::

        catch at age    C·exp(Normal(0, catch_sd) − catch_sd²/2)
        index           q·Xᵇ·exp(Normal(0, σ))

    The true past is the model's assessment. If that is the fit's own, the first ABC has no
    assessment error, and error builds up as simulated years replace the last real ones. An index
    with no value in the last two years of catch has ended, and is not simulated. M, weights and
    maturity are known exactly, and a two-step selectivity stays as it is.

    Parameters
    ----------
    fit
        The result of `shigen.tuning.tune`, for the same ages and years as the model.
    catch_sd
        The error of the catch at age, on the log scale.
    index_sd
        One σ for every index. By default each has the σ that was estimated for it.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.tuning import tune
    >>> from shigen.type1 import closed_loop, find_msy
    >>> stock = simulated.surveyed_stock()
    >>> fit = tune(stock.data, stock.indices)
    >>> model = AgeModel(fit.assessment, stock.stock_recruit)
    >>> rule, size = find_msy(model).rule(), {"n_years": 8, "replicates": 30}
    >>> ways = None, Reassessment(fit)
    >>> loops = [closed_loop(model, rule, reassess=how, **size) for how in ways]
    >>> exact, assessed = (np.log(loop.forecast_ssb / loop.ssb)[-1].std() for loop in loops)
    >>> bool(assessed > exact)
    True
    """

    fit: TunedVpa
    _: KW_ONLY
    catch_sd: float = 0.1
    index_sd: float | None = None

    def __post_init__(self) -> None:
        instance_of("fit", self.fit, TunedVpa)
        check.number("catch_sd", self.catch_sd, at_least=0, at_most=2)
        if self.index_sd is not None:
            check.number("index_sd", self.index_sd, at_least=0, at_most=2)


class View(NamedTuple):
    """The stock as the manager sees it. `last_pair` is last year's (parents' SSB, recruits)."""

    stock: Stock
    last_pair: tuple[Floats, Floats] | None = None
    failed: NDArray[np.bool_] | None = None


@dataclass(eq=False)
class _Survey:
    """One index, with ln I by year in each replicate."""

    index: Index
    log_q: float
    b: float
    sd: float
    goes_on: bool
    lead: int  # 1 if it is known for the year after the last catch
    log_values: dict[int, Floats]


class Assessor:
    """Collects the data of every replicate, and assesses them all at once."""

    def __init__(self, how: Reassessment, start: Schedule) -> None:
        model, fit = start.model, instance_of("reassess", how, Reassessment).fit
        if not isinstance(model, AgeModel) or overrides(model, AgeModel, "step"):
            raise InputError(tr("reassess needs an AgeModel whose step is not overridden."))
        truth, data = model.assessment, fit.data
        if not (np.array_equal(truth.ages, data.ages) and np.array_equal(truth.years, data.years)):
            raise InputError(
                tr("The fit and the model differ in ages or years. Build it on fit.assessment.")
            )
        tables = 6 * len(data.ages)
        check_size(
            start.setup, len(data.years) + len(start.calendar), start.replicates, arrays=tables
        )
        self.how, self.model, self.start = how, model, start
        self.rng = np.random.default_rng([start.seed, 3])
        self.ones = np.ones(start.replicates)
        self.first = objective_of(fit)
        self.catch = [np.outer(catch, self.ones) for catch in data.catch.T]
        self.surveys = [self._survey(index) for index in fit.indices]
        self.log_p, self.assessed = fit._optimum.log_p * self.ones, int(data.years[-1])
        self.failures = self.assessments = 0

    def observe(self, now: Year, multiplier: Floats) -> None:
        """Add one year's catch at age and indices, with their errors."""
        assert isinstance(now.model, AgeModel)
        life, sd = now.model.life_history, self.how.catch_sd
        n = now.state.copy()
        n[0] += now._recruits_at(multiplier)
        f = np.outer(now.model.future_f, np.maximum(multiplier, _SAMPLING))
        m = life.natural_mortality[:, None]
        errors = self.rng.lognormal(-(sd**2) / 2, sd, n.shape)
        self.catch.append(n * share_caught(f, m, life.catch_equation) * errors)

        for survey in self.surveys:
            errors = self.rng.normal(0, survey.sd, len(self.ones))
            if survey.goes_on and now.year not in survey.log_values:
                with np.errstate(divide="ignore"):
                    log_x = np.log(abundance(survey.index, life, n, f))
                survey.log_values[now.year] = survey.log_q + survey.b * log_x + errors

    def view(self, year: int) -> View:
        """The survivors of `year` as the data up to then give them, or of the last real year."""
        year = max(year, int(self.first.data.years[-1]))
        objective = self._objective(year)
        data, lag = objective.data, self.start.setup.lag
        with np.errstate(all="ignore"):
            # The search starts from the last estimate of F, scaled as the catch has changed.
            before, after = (
                self.catch[y - data.years[0]].sum(axis=0) for y in (self.assessed, year)
            )
            guess = np.clip(self.log_p + np.nan_to_num(np.log(after / before)), LOW, HIGH)
            optimum = descend(objective, guess)
            n, f = objective.history(optimum.log_p)
            z = f[:, -1] + data.natural_mortality[:, -1:]
            state = one_year_on(n[:, -1], z, data.plus_group)
            ssb = totals(data, n, f, "ssb")
        failed = ~(optimum.converged & np.isfinite(state + ssb[-lag - 1 :].sum(axis=0)).all(axis=0))
        state[:, failed], ssb[:, failed] = 0, 0
        self.log_p, self.assessed = np.where(failed, guess, optimum.log_p), year
        self.failures += int(failed.sum())
        self.assessments += len(failed)

        stock = Stock(year + 1, state, list(ssb[len(ssb) - lag :]), np.nan * self.ones)
        is_simulated = year > self.first.data.years[-1]
        return View(stock, (ssb[-lag - 1], n[0, -1]) if is_simulated else None, failed)

    def notes(self) -> list[str]:
        """What the simulated assessments leave out, and how many of them failed."""
        notes: list[str] = [
            Note(
                "reassessment_scope",
                "The simulated assessments know M, weights and maturity, and their data have no "
                "bias or trend. Real assessments err more.",
            )
        ]
        if self.failures:
            notes.append(
                Caution(
                    "reassessment_failed",
                    "{count:,} of {total:,} simulated assessments failed. There, the ABC is the "
                    "catch of the year before.",
                    count=self.failures,
                    total=self.assessments,
                )
            )
        return notes

    def _survey(self, index: Index) -> _Survey:
        """The index as the fit found it, with q set by the true past."""
        fit, truth = self.how.fit, self.model.assessment
        target, last_year = target_of(fit.data, index), truth.years[-1]
        x = target.by_year(truth.numbers, truth.fishing_mortality)
        b = float(fit.index_table["b"][index.name])
        sigma = float(np.sqrt((fit.to_frame()["residual"][index.name] ** 2).mean()))
        values = zip(target.years.tolist(), target.log_values, strict=True)
        return _Survey(
            index,
            log_q=float((target.log_values - b * np.log(x)).mean()),
            b=b,
            sd=sigma if self.how.index_sd is None else self.how.index_sd,
            goes_on=target.years[-1] > last_year - _STILL_RUN,
            lead=int(target.years[-1] > last_year),
            log_values={year: value * self.ones for year, value in values},
        )

    def _objective(self, year: int) -> Objective:
        """The first fit's objective, with the data up to `year` in every replicate."""
        data, settings = self._data(year), self.first.settings
        targets, log_indices = [], []
        for survey in self.surveys:
            years = [each for each in survey.log_values if each <= year + survey.lead]
            targets.append(target_of(data, replace(survey.index, values=pd.Series(1.0, years))))
            log_indices.append(np.array([survey.log_values[each] for each in years]))
        if settings.terminal_years is not None:
            later = settings.terminal_years + year - self.first.data.years[-1]
            settings = replace(settings, terminal_years=later)
        return replace(
            self.first,
            data=data,
            targets=targets,
            settings=settings,
            catch=np.stack(self.catch[: len(data.years)], axis=1),
            log_indices=log_indices,
        )

    def _data(self, year: int) -> CatchAtAge:
        """The biology up to `year`. Its catch only holds a place: each replicate has its own."""
        real = self.first.data
        if year == real.years[-1]:
            return real
        future = range(real.years[-1] + 1, year + 2)
        *lives, ahead = (self.model._in_year(each, managed=True).life_history for each in future)
        tables = {
            name: np.column_stack([getattr(real, name), *(getattr(life, name) for life in lives)])
            for name in TABLES
        }
        return CatchAtAge(
            np.column_stack([real.catch, *[real.catch[:, -1]] * len(lives)]),
            ages=real.ages,
            years=range(real.years[0], year + 1),
            **tables,
            plus_group=real.plus_group,
            catch_equation=real.catch_equation,
            next_weight=ahead.weight,
            next_maturity=ahead.maturity,
        )
