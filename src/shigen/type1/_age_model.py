"""The age-structured stock, carried on from the last year of an assessment."""

from collections import deque
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import share_caught
from shigen._result import Result
from shigen._summary import Summary, format_value
from shigen.assessment import Assessment
from shigen.assessment._assessment import RECENT_YEARS
from shigen.assessment._tables import in_age_order, positions
from shigen.per_recruit import LifeHistory, fishing_by_year
from shigen.per_recruit._life_history import survivorship
from shigen.recruitment import RecruitmentFit, StockRecruit
from shigen.recruitment._curves import curve_name, shape
from shigen.type1._model import PopulationModel, Setup, Step


@dataclass(frozen=True, init=False, repr=False, eq=False)
class AgeModel(PopulationModel, Result):
    """An assessed stock and its stock-recruit curve, ready to be projected.

    Each year, N(age + 1) = N(age)·exp(−F − M), and a plus group keeps its own survivors. SSB and
    biomass are counted at the start of the year, and the catch follows the assessment's catch
    equation. Recruits at first age k come from the SSB of k years earlier. F and M are per year,
    and recruits, SSB and catch keep the assessment's units. Use `dataclasses.replace` to make a
    changed copy.

    Parameters
    ----------
    assessment
        The projection starts from the survivors of its last year.
    stock_recruit
        The curve, with its sd and autocorrelation, or a fit that holds one.
    biology_years
        The years whose mean weight, maturity and M hold in future: the last three by default.
    current_f_years, current_f
        Current F at age: the mean over some years (the last three by default), or given outright.
        Its pattern over the ages is the selectivity of all future fishing.
    residual_years
        The years of spawning whose residuals may be resampled: by default those that the fit used,
        or else all of them.

    Attributes
    ----------
    life_history
        The biology that holds in future.

    Examples
    --------
    >>> stock = Assessment(
    ...     ages=[1, 2],
    ...     years=[2020, 2021],
    ...     numbers=[[1000, 1200], [500, 900]],
    ...     fishing_mortality=[[0.1, 0.1], [0.5, 0.6]],
    ...     weight=[0.2, 1.0],
    ...     maturity=[0, 1],
    ...     natural_mortality=0.2,
    ... )
    >>> model = AgeModel(stock, StockRecruit("hockey_stick", a=2, b=600, sd=0.3))
    >>> model.current_f, model.setup().first_rule_year
    (array([0.1 , 0.55]), 2023)
    """

    assessment: Assessment
    stock_recruit: StockRecruit
    life_history: LifeHistory = field(init=False)
    biology_years: Ints
    current_f: Floats
    current_f_years: Ints | None
    residual_years: Ints | None

    def __init__(
        self,
        assessment: Assessment,
        stock_recruit: StockRecruit | RecruitmentFit,
        *,
        biology_years: ArrayLike | None = None,
        current_f_years: ArrayLike | None = None,
        current_f: ArrayLike | None = None,
        residual_years: ArrayLike | None = None,
    ) -> None:
        fit = None
        if isinstance(stock_recruit, RecruitmentFit):
            fit, stock_recruit = stock_recruit, stock_recruit.stock_recruit
        if not isinstance(assessment, Assessment) or not isinstance(stock_recruit, StockRecruit):
            raise InputError(
                tr(
                    "AgeModel needs an Assessment and a curve, but got {first} and {second}.",
                    first=type(assessment).__name__,
                    second=type(stock_recruit).__name__,
                )
            )

        def chosen(name: str, years: ArrayLike | None) -> Ints:
            years = assessment.years[-RECENT_YEARS:] if years is None else years
            return np.sort(assessment.years[positions(name, years, assessment.years)])

        if current_f is not None:
            current_f = in_age_order("current_f", current_f, assessment.ages)
        if current_f is None or current_f_years is not None:
            current_f_years = chosen("current_f_years", current_f_years)
            mean_f = assessment.mean_f(current_f_years)
            if current_f is not None and not np.array_equal(current_f, mean_f):
                raise InputError(tr("current_f and current_f_years disagree. Set one to None."))
            current_f = mean_f
        current_f = check.vector("current_f", current_f, at_least=0)
        check.same_length(current_f=current_f, ages=assessment.ages)
        if not current_f.any():
            raise InputError(
                tr("Current F is 0 at every age. Choose years in which there was fishing.")
            )
        biology_years = chosen("biology_years", biology_years)
        spawned = assessment.stock_recruit_pairs()["year"].to_numpy()
        if residual_years is not None:
            residual_years = spawned[positions("residual_years", residual_years, spawned)]
        elif fit is not None and np.isin(fit.years, spawned).all():  # a fit may have no calendar
            residual_years = fit.years
        vars(self).update(
            assessment=assessment,
            stock_recruit=stock_recruit,
            life_history=assessment.life_history(biology_years),
            biology_years=biology_years,
            current_f=current_f,
            current_f_years=current_f_years,
            residual_years=residual_years,
        )

    def setup(self) -> Setup:
        """The survivors of the last assessed year, and the past that leads to them."""
        return replace(self._setup, history=self._setup.history.copy())

    @cached_property
    def _setup(self) -> Setup:
        past, lag = self.assessment, self.life_history.first_age
        last_z = past.fishing_mortality[:, -1] + past.natural_mortality[:, -1]
        columns = {
            "ssb": past.ssb,
            "catch": past.total_catch,
            "biomass": past.biomass,
            "recruits": past.recruits,
        }
        pairs = past.stock_recruit_pairs()
        with np.errstate(divide="ignore", invalid="ignore"):  # a failed year class has no log
            residuals = np.log(pairs["recruits"].to_numpy() / self.stock_recruit(pairs["ssb"]))
        finite = np.isfinite(residuals)
        pool = finite if self.residual_years is None else pairs["year"].isin(self.residual_years)
        ages = [str(age) for age in past.ages]
        return Setup(
            first_year=int(past.years[-1]) + 1,
            first_rule_year=int(past.years[-1]) + 2,
            state=check.array("numbers", self._aged(past.numbers[:, -1] * np.exp(-last_z))),
            stock_recruit=self.stock_recruit,
            lag=lag,
            history=pd.DataFrame(columns, pd.Index(past.years, name="year")),
            categories=(*ages[:-1], ages[-1] + "+" * past.plus_group),
            category_kind="age",
            generation_time=self.life_history.generation_time,
            residuals=residuals[finite & np.asarray(pool)],
            last_residual=float(residuals[-1]) if finite[-1:].any() else 0.0,
        )

    def step(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Step:
        """One year. `state` holds the numbers at age."""
        life = self.life_history
        numbers = state.copy()
        numbers[0] += recruits
        f, m = self.current_f[:, None] * multiplier, life.natural_mortality[:, None]
        weight_caught = share_caught(f, m, life.catch_equation) * life.weight_in_catch[:, None]
        return Step(
            state=self._aged(numbers * np.exp(-f - m)),
            ssb=self._spawning_weight @ numbers,
            biomass=life.weight @ numbers,
            catch=numbers * weight_caught,
            recruits=recruits,
        )

    def rule_ssb(self, state: Floats, recruits: Floats, multiplier: float) -> Floats:
        """The SSB at the start of the year, which this year's fishing does not change."""
        return np.asarray(self._spawning_weight @ state + self._spawning_weight[0] * recruits)

    def per_recruit(self, multipliers: Floats) -> Step:
        """The steady state with one recruit a year, in closed form."""
        life = self.life_history
        z = np.outer(multipliers, self.current_f) + life.natural_mortality
        state = survivorship(z, life.plus_group).T
        state[0] -= 1
        return self.step(state, np.ones(len(multipliers)), multipliers)

    def past_f_ratio(self, f_msy_multiplier: float) -> "pd.Series[float]":
        """F/Fmsy by year, through %SPR: see `shigen.per_recruit.fishing_by_year`."""
        past = self.assessment
        lives = {int(year): past.life_history(year) for year in past.years}
        target = self.percent_spr(np.array([f_msy_multiplier]))[0]
        years = fishing_by_year(lives, past.fishing_mortality, target, years=past.years)
        return years.to_frame()["f_ratio"]

    def to_frame(self) -> pd.DataFrame:
        """Future biology and current F, with a row for each age."""
        return self.life_history.to_frame().assign(fishing_mortality=self.current_f)

    def _summary(self) -> Summary:
        curve = self.stock_recruit
        numbers = {"a": curve.a, "b": curve.b, "σ": curve.sd, "ρ": curve.rho}
        f_years = self.current_f_years
        rows = [
            (tr("Stock-recruit curve"), curve_name(curve.curve)),
            (tr("Parameters"), ", ".join(f"{k} = {format_value(v)}" for k, v in numbers.items())),
            (tr("Years for biology"), years_text(self.biology_years)),
            (tr("Years for current F"), None if f_years is None else years_text(f_years)),
            (tr("Generation time (years)"), self.life_history.generation_time),
        ]
        return Summary(tr("Age-structured model"), rows, self.to_frame())

    @cached_property
    def _spawning_weight(self) -> Floats:
        return self.life_history.weight * self.life_history.maturity

    def _aged(self, survivors: Floats) -> Floats:
        """Survivors moved up one age, along the first axis."""
        older = np.zeros_like(survivors)
        older[1:] = survivors[:-1]
        if self.life_history.plus_group:
            older[-1] += survivors[-1]
        return older

    def _fast_forward(
        self, state: Floats, parents: deque[Floats | float], multiplier: float, factors: Floats
    ) -> tuple[Floats, int]:
        """At constant F a year is one matrix product, and no catch need be worked out."""
        life, curve, spawning = self.life_history, self.stock_recruit, self._spawning_weight
        lag = life.first_age
        if len(spawning) == 1 or (lag == 0 and spawning[0]):
            return state, 0
        survival = np.exp(-multiplier * self.current_f - life.natural_mortality)
        # The first age is carried as recruits / a. Once it has aged, its row is free for the SSB.
        matrix = self._aged(np.diag(survival))
        matrix[0] = spawning if lag else spawning @ matrix
        matrix[:, 0] *= curve.a
        if not lag:
            state[0] = spawning @ state
        for factor in factors:
            spawners = parents.popleft() if lag else state[0]
            np.multiply(shape(curve.curve, spawners, curve.b), factor, out=state[0])
            state = matrix @ state
            if lag:
                parents.append(state[0].copy())
        state[0] = 0
        return state, len(factors)


def years_text(years: Ints) -> str:
    """Years as a range if they run without a gap, and otherwise as a list."""
    if len(years) > 1 and (np.diff(years) == 1).all():
        return f"{years[0]}–{years[-1]}"
    return ", ".join(map(str, years))
