"""Assessment error in the closed loop: simulated data, and the tuned analysis run on them again."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._mortality import share_caught
from shigen._notes import Caution, Note
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import TABLES, one_year_on, totals
from shigen.tuning import Index, TunedVpa
from shigen.tuning._internal import YearlyRefits, abundance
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


@dataclass(frozen=True)
class _Survey:
    """How one index is simulated: ln I = ln q + b·ln X + Normal(0, sd)."""

    index: Index
    log_q: float
    b: float
    sd: float
    goes_on: bool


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
        self.how, self.model, self.lag = how, model, start.setup.lag
        self.rng = np.random.default_rng([start.seed, 3])
        self.refits = YearlyRefits(fit, start.replicates)
        self.surveys = list(self._surveys())
        self.failures = self.assessments = 0

    def observe(self, now: Year, multiplier: Floats) -> None:
        """Add one year's catch at age and indices, with their errors."""
        assert isinstance(now.model, AgeModel)
        life, sd = now.model.life_history, self.how.catch_sd
        n = now.state.copy()
        n[0] += now._recruits_at(multiplier)
        f = np.outer(now.model.future_f, np.maximum(multiplier, _SAMPLING))
        caught = n * share_caught(f, life.natural_mortality[:, None], life.catch_equation)
        self.refits.catch.append(caught * self.rng.lognormal(-(sd**2) / 2, sd, n.shape))
        for survey, log_i in zip(self.surveys, self.refits.log_indices, strict=True):
            errors = self.rng.normal(0, survey.sd, len(multiplier))
            if survey.goes_on and now.year not in log_i:
                with np.errstate(divide="ignore"):
                    log_x = np.log(abundance(survey.index, life, n, f))
                log_i[now.year] = survey.log_q + survey.b * log_x + errors

    def view(self, year: int) -> View:
        """The survivors of `year` as the data up to then give them, or of the last real year."""
        data = self._data(year)
        n, f, failed = self.refits.refit(data)
        n[..., failed], f[..., failed] = 0, 0
        self.failures += int(failed.sum())
        self.assessments += len(failed)

        state = one_year_on(n[:, -1], f[:, -1] + data.natural_mortality[:, -1:], data.plus_group)
        with np.errstate(all="ignore"):  # in earlier years, which play no part
            ssb, *parents = totals(data, n, f, "ssb")[-1 - self.lag :]
        stock = Stock(int(data.years[-1]) + 1, state, parents, np.full(len(failed), np.nan))
        return View(stock, None if data is self.how.fit.data else (ssb, n[0, -1]), failed)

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

    def _surveys(self) -> Iterator[_Survey]:
        """Each index as the fit found it, with q set by the true past."""
        fit, truth = self.how.fit, self.model.assessment
        for target in self.refits.targets:
            name, x = target.index.name, target.by_year(truth.numbers, truth.fishing_mortality)
            b = float(fit.index_table["b"][name])
            sigma = float(np.sqrt((fit.to_frame()["residual"][name] ** 2).mean()))
            yield _Survey(
                target.index,
                log_q=float((target.log_values - b * np.log(x)).mean()),
                b=b,
                sd=sigma if self.how.index_sd is None else self.how.index_sd,
                goes_on=target.years[-1] > truth.years[-1] - _STILL_RUN,
            )

    def _data(self, year: int) -> CatchAtAge:
        """The biology up to `year`. Its catch only holds a place: each replicate has its own."""
        real = self.how.fit.data
        if year <= real.years[-1]:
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
