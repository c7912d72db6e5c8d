"""The age-structured stock, carried on from the last year of an assessment."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, Ints
from shigen._language import tr
from shigen._mortality import share_caught, survival_to_spawning
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary, format_runs, format_value
from shigen.assessment import Assessment
from shigen.per_recruit import LifeHistory, fishing_by_year
from shigen.per_recruit._internal import survivorship
from shigen.recruitment import StockRecruit
from shigen.recruitment._internal import curve_name
from shigen.type1._population import age_inputs as inputs
from shigen.type1._population.age_inputs import Relation
from shigen.type1._population.model import (
    PopulationModel,
    Setup,
    Step,
    overrides,
    settled,
)
from shigen.type1._population.pairs import Pairs


@dataclass(frozen=True, init=False, repr=False, eq=False)
class AgeModel(PopulationModel, Result):
    """An assessed stock and its stock-recruit curve, ready to be projected.

    Each year, N(age + 1) = N(age)·exp(−F − M), and a plus group keeps its own survivors. Biomass
    is counted at the start of the year, and the catch follows the assessment's catch equation.
    Recruits at first age k come from the SSB of k years earlier. F and M are per year, and
    recruits, SSB and catch keep the assessment's units.

    SSB = Σ N·weight·maturity·exp(−pf·F − pm·M) is counted at spawning, where pf and pm are the
    assessment's shares of F and M before then. So are the reference points. If pf is above 0, SSB
    depends on the F that the rule has yet to set, and the rule sees the SSB that its full rate,
    β·Fmsy, would leave. That is the true SSB wherever it is at the limit or above. Below, F is
    cut, and a little more is left to spawn than the rule saw.

    `dataclasses.replace` makes a changed copy, in which whatever was left to its default is worked
    out anew. To carry such a value over to another assessment, pass a copy of it:
    ``current_f=model.current_f.copy()``.

    Parameters
    ----------
    assessment
        The projection starts from the survivors of its last year, and its `next_recruits`.
    stock_recruit
        The curve, with its sd and autocorrelation, or a fit that holds one. It may also be
        `Regimes`, or a fit with regimes.
    regime
        With regimes, the key of the one that holds in future. Each past residual is taken from the
        curve of its own year's regime.
    biology_years
        The years whose mean weight, maturity, M, pf and pm hold: the last three by default.
    current_f_years, current_f
        Current F at age: the mean over some years (the last three by default), or given outright.
    selectivity
        The pattern of F over the ages under the rule and in MSY, if it is not that of current F.
        It is scaled to the mean of current F, so a multiplier is still a ratio of mean Fs.
    future_weight
        Year → the weight at age from that year on. MSY uses the last. Catch weights, if the
        assessment has its own, change in proportion.
    residual_years
        The years of spawning whose residuals may be resampled: by default those that the fit used,
        or else all of them.

    Attributes
    ----------
    life_history
        The biology that holds in the long run.
    future_f
        F at age under the rule and in MSY, at a multiplier of 1.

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
    regime: int | str | None
    selectivity: Floats | None
    future_weight: Mapping[int, Floats] | None
    future_f: Floats = field(init=False)
    _given: inputs.Given
    _pairs: Pairs = field(init=False)

    def __init__(
        self,
        assessment: Assessment,
        stock_recruit: Relation,
        *,
        regime: int | str | None = None,
        biology_years: ArrayLike | None = None,
        current_f_years: ArrayLike | None = None,
        current_f: ArrayLike | None = None,
        residual_years: ArrayLike | None = None,
        selectivity: ArrayLike | None = None,
        future_weight: Mapping[int, ArrayLike] | None = None,
        _given: inputs.Given | None = None,
    ) -> None:
        given = inputs.Choices(
            stock_recruit, regime, biology_years, current_f_years, current_f, residual_years
        )
        if _given:
            given = _given.restore(given)
        inputs.check_kinds(assessment, given.stock_recruit)
        pairs = inputs.pairs(assessment, given)
        used = inputs.resolve(assessment, given, pairs)

        future_f = np.asarray(used.current_f)
        if selectivity is not None:
            selectivity = inputs.by_age("selectivity", selectivity, assessment)
            total = check.number("sum(selectivity)", selectivity.sum(), above=0)
            future_f = check.vector("selectivity", selectivity * future_f.sum() / total)
        weights = inputs.future_weights(future_weight, assessment)
        life = assessment.life_history(used.biology_years)
        inputs.check_oldest_age(life)
        check.set_fields(
            self,
            **used._asdict(),
            assessment=assessment,
            selectivity=selectivity,
            future_weight=weights or None,
            future_f=future_f,
            life_history=inputs.with_weight(life, weights[max(weights)]) if weights else life,
            _given=inputs.Given(given, used),
            _pairs=pairs,
        )

    @classmethod
    def without_curve(
        cls, assessment: Assessment, recruit_years: ArrayLike | None = None, **options: Any
    ) -> Self:
        """A type-1B stock, whose recruits do not depend on SSB. See `proxy` in `find_msy`.

        Future recruits have the mean of the wild recruits of `recruit_years`, and the sd of their
        logs; resampling draws those very recruits. By default these are all the years whose
        parents were assessed. The `options` are those of `AgeModel`.

        Examples
        --------
        >>> from shigen import simulated
        >>> from shigen.type1 import find_msy
        >>> model = AgeModel.without_curve(simulated.stock().truth, range(2014, 2024))
        >>> round(find_msy(model, proxy="F30%SPR").target.percent_spr)
        30
        """
        return cls(assessment, inputs.NoCurve(recruit_years), **options)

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
        first_year = int(past.years[-1]) + 1
        residuals, last_residual = self._pairs.residuals(
            inputs.regimes_in(self._given.given.stock_recruit) or self.stock_recruit
        )
        ages = [str(age) for age in past.ages]
        return Setup(
            first_year=first_year,
            first_rule_year=first_year + 1,
            state=check.array("numbers", self._aged(past.numbers[:, -1] * np.exp(-last_z))),
            stock_recruit=self.stock_recruit,
            lag=lag,
            history=pd.DataFrame(columns, pd.Index(past.years, name="year")),
            categories=(*ages[:-1], ages[-1] + "+" * past.plus_group),
            category_kind="age",
            generation_time=self.life_history.generation_time,
            known_recruits={}
            if past.next_recruits is None
            else {first_year: (past.next_recruits, 0)},
            residuals=residuals,
            last_residual=last_residual,
            notes=self._notes(),
            _pairs=self._pairs,
        )

    def step(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Step:
        """One year. `state` holds the numbers at age."""
        life = self.life_history
        numbers = state.copy()
        numbers[0] += recruits
        f, m = self.future_f[:, None] * multiplier, life.natural_mortality[:, None]
        weight_caught = share_caught(f, m, life.catch_equation) * life.weight_in_catch[:, None]
        return Step(
            state=self._aged(numbers * np.exp(-f - m)),
            ssb=_weighed(self._spawning_weight(multiplier), numbers),
            biomass=life.weight @ numbers,
            catch=numbers * weight_caught,
            recruits=recruits,
        )

    def rule_ssb(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Floats:
        """The SSB at spawning, if the year is fished at `multiplier`."""
        if overrides(self, AgeModel, "step"):
            return super().rule_ssb(state, recruits, multiplier)
        spawning = self._spawning_weight(multiplier)
        return np.asarray(_weighed(spawning, state) + spawning[0] * recruits)

    def per_recruit(self, multipliers: Floats) -> Step:
        """The steady state with one recruit a year, in closed form."""
        life = self.life_history
        z = np.outer(multipliers, self.future_f) + life.natural_mortality
        state = survivorship(z, life.plus_group).T
        state[0] -= 1
        if overrides(self, AgeModel, "step"):  # then the closed form is only a first guess
            return settled(self, state, multipliers)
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
        frame = self.life_history.to_frame().assign(fishing_mortality=self.current_f)
        return frame if self.selectivity is None else frame.assign(future_f=self.future_f)

    def _notes(self) -> tuple[str, ...]:
        if not self._has_no_curve:
            return ()
        note = Note(
            "no_curve",
            "Recruits do not depend on SSB here: they are like those of {years}. So this future "
            "cannot show recruitment overfishing.",
            years=years_text(self._pairs.years[self._pairs.fitted] + self._pairs.lag),
        )
        return (note,)

    def _rule_notes(self) -> list[str]:
        note = Note(
            "rule_sees_spawning_ssb",
            "SSB and its reference points are counted at spawning, after some of the year's "
            "fishing. The rule sees the SSB that would be left to spawn at its full rate, β·Fmsy.",
        )
        return [note] if self._fished_before_spawning else []

    @property
    def _has_no_curve(self) -> bool:
        return isinstance(self._given.given.stock_recruit, inputs.NoCurve)

    def _summary(self) -> Summary:
        curve = self.stock_recruit
        numbers = {"a": curve.a, "b": curve.b, "σ": curve.sd, "ρ": curve.rho}
        rows: list[tuple[str, object]] = [
            (tr("Stock-recruit curve"), curve_name(curve.curve)),
            (tr("Parameters"), ", ".join(f"{k} = {format_value(v)}" for k, v in numbers.items())),
        ]
        if self._has_no_curve:
            rows = [(tr("Mean recruits"), curve.max_recruits), ("σ", curve.sd)]
        if self.regime is not None:
            rows.append((tr("Future regime"), self.regime))
        f_years = self.current_f_years
        rows += [
            (tr("Years for biology"), years_text(self.biology_years)),
            (tr("Years for current F"), None if f_years is None else years_text(f_years)),
            (tr("Generation time (years)"), self.life_history.generation_time),
        ]
        if self.future_weight:
            rows.append((tr("New weights from"), ", ".join(map(str, self.future_weight))))
        return Summary(tr("Age-structured model"), rows, self.to_frame(), self._notes())

    @property
    def _fished_before_spawning(self) -> bool:
        return bool(self.life_history.f_before_spawning.any())

    def _spawning_weight(self, multiplier: Floats | float) -> Floats:
        """The SSB from one fish at the start of the year: by age, and by replicate if F matters."""
        life = self.life_history
        f = np.multiply.outer(multiplier, self.future_f) if self._fished_before_spawning else 0.0
        shares = life.f_before_spawning, life.m_before_spawning
        alive = survival_to_spawning(f, life.natural_mortality, *shares)
        return np.transpose(life.weight * life.maturity * alive)

    def _aged(self, survivors: Floats) -> Floats:
        """Survivors moved up one age, along the first axis."""
        older = np.zeros_like(survivors)
        older[1:] = survivors[:-1]
        if self.life_history.plus_group:
            older[-1] += survivors[-1]
        return older

    def _in_year(self, year: int, *, managed: bool) -> "AgeModel":
        model = self if managed else self._at_current_f()
        weights = self.future_weight
        if not weights or year >= max(weights):
            return model
        life = self.assessment.life_history(self.biology_years)
        if begun := [start for start in weights if start <= year]:
            life = inputs.with_weight(life, weights[max(begun)])
        return model._with("life_history", life)

    def _at_current_f(self) -> "AgeModel":
        """The model with the selectivity of current F in every year."""
        return self if self.selectivity is None else self._with("future_f", self.current_f)

    def _with(self, name: str, value: object) -> "AgeModel":
        """A copy that differs in one derived attribute, which `replace` cannot set."""
        changed = copy(self)
        object.__setattr__(changed, name, value)
        return changed


def _weighed(weight: Floats, numbers: Floats) -> Floats:
    """Σ weight·N over the ages, in each replicate."""
    return np.asarray(weight @ numbers if weight.ndim == 1 else (weight * numbers).sum(axis=0))


def years_text(years: Ints) -> str:
    """Years as a list, in which each run without a gap is a range."""
    return ", ".join(format_runs(years.tolist()))
