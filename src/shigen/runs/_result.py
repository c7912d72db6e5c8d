"""Everything that one run chose and found."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from shigen._language import tr
from shigen._result import Result
from shigen._settings import Settings, idle, in_section, with_paths
from shigen._summary import Summary, format_estimate
from shigen.assessment import Assessment, Retrospective
from shigen.recruitment import RegimeComparison, ShiftScan
from shigen.runs._advice import Advice, options
from shigen.runs._alternatives import Alternatives
from shigen.runs._recruitment import future_regime
from shigen.tuning import Refits, RidgeChoice, TunedBootstrap, TunedVpa
from shigen.type1 import (
    AdviceIntervals,
    BetaTables,
    ClosedLoop,
    Performance,
    ProjectionSummary,
    project,
)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Run(Result):
    """What `run` returns. A part that the settings did not ask for, or that failed, is None.

    Attributes
    ----------
    advice
        The curve, the model, the reference points and the rule.
    future, tables, performance, closed_loop
        The rule's projection with its ABC, the tables by β, and the tests of the rule.
    tuned, ridge_choice
        The tuned cohort analysis, and the search for its λ.
    retrospective, jackknife, sensitivity, bootstrap
        The checks of the assessment.
    intervals
        The stock's status and the ABC, with the assessment's error.
    alternatives
        The status and the ABC under other choices of method, estimator, curve and M.
    regime_ranking, shift_scan
        The checks of a fit with regimes.
    notes
        The notes of all the parts, warnings first.

    Examples
    --------
    See `run`.
    """

    advice: Advice
    future: ProjectionSummary
    tables: BetaTables
    performance: Performance
    notes: tuple[str, ...]
    closed_loop: ClosedLoop | None = None
    tuned: TunedVpa | None = None
    ridge_choice: RidgeChoice | None = None
    retrospective: Retrospective | None = None
    jackknife: Refits | None = None
    sensitivity: Refits | None = None
    bootstrap: TunedBootstrap | None = None
    intervals: AdviceIntervals | None = None
    alternatives: Alternatives | None = None
    regime_ranking: RegimeComparison | None = None
    shift_scan: ShiftScan | None = None

    @property
    def settings(self) -> Settings:
        """What was asked for."""
        return self.advice.settings

    @property
    def assessment(self) -> Assessment:
        """The stock's history."""
        return self.advice.model.assessment

    @cached_property
    def at_current_f(self) -> ProjectionSummary:
        """The future if current F goes on, with the same random draws."""
        advice = self.advice
        return project(advice.model, **options(self.settings, advice.recruitment)).summarise()

    def to_frame(self) -> pd.DataFrame:
        """The main numbers, in one row."""
        return pd.DataFrame([self._numbers()])

    def _numbers(self) -> dict[str, Any]:
        stock, points = self.assessment, self.advice.points
        lower, upper = self.future.abc_interval()
        return {
            "abc": self.future.abc,
            "abc_year": self.future.abc_year,
            "abc_lower": lower,
            "abc_upper": upper,
            "expected_catch": self.future.expected_catch,
            **{name: getattr(points, name) for name in ("msy", "ssb_msy", "u_msy", "ssb_unfished")},
            **asdict(self.advice.rule),
            "last_year": int(stock.years[-1]),
            "last_ssb": float(stock.ssb[-1]),
            "last_biomass": float(stock.biomass[-1]),
        }

    def _in_force(self) -> dict[str, Any]:
        """The settings that played a part, with what the data decided filled in."""
        settings, stock, model = self.settings, self.assessment, self.advice.model
        terminal = self.tuned.settings.terminal_years if self.tuned else stock.terminal_years
        periods = {
            "terminal_years": terminal,
            "biology_years": model.biology_years,
            "current_f_years": model.current_f_years,
        }
        limit, ban = self.advice.points._usual_levels
        decided = {
            **{name: list(map(int, years)) for name, years in periods.items() if years is not None},
            "plus_group": stock.plus_group,
            "catch_equation": stock.catch_equation,
            "future_regime": future_regime(settings),
            "horizon": self.advice.points.horizon,
            "limit": limit,
            "ban": ban,
            "first_rule_year": self.future.abc_year,
        }
        unused = {*idle(settings), *in_section("stock"), "path"}
        unused |= set() if self.tuned else set(in_section("tuning"))
        unused |= set() if self.retrospective else {"peels"}
        unused |= {"alpha"} if not self.tuned and stock.terminal_years is None else set()
        values = {**settings, **decided, **settings.given}
        used = {k: value for k, value in values.items() if value is not None and k not in unused}
        return dict(with_paths(used, lambda path: path.name))

    def _summary(self) -> Summary:
        stock, year, unit = (
            self.assessment,
            self.assessment.years[-1],
            self.settings["biomass_unit"],
        )
        status = self.advice.points.kobe().iloc[-1]

        def weight(*values: Any) -> str:
            return " – ".join(map(format_estimate, values)) + (f" {unit}" if unit else "")

        spread = weight(*self.future.abc_interval())
        if math.isclose(*self.future.abc_interval(), rel_tol=1e-9):
            spread = tr("none: that year's catch is the same in every future")
        rows: list[tuple[str, object]] = [
            (self.future._summary().rows[0][0], weight(self.future.abc)),
            (tr("80% interval, from future recruitment"), spread),
        ]
        if self.intervals:
            ends = self.intervals.interval().loc["abc", ["lower", "upper"]]
            rows.append((tr("80% interval, from the assessment's error"), weight(*ends)))
        abc_year, betas = self.future.abc_year, self.settings["beta_by_year"] or {}
        rows += [
            (tr("β in {year}", year=abc_year), betas.get(abc_year, self.advice.rule.beta)),
            ("MSY", weight(self.advice.points.msy)),
            ("SBmsy", weight(self.advice.points.ssb_msy)),
            (tr("SSB in {year}", year=year), weight(stock.ssb[-1])),
            (tr("Biomass in {year}", year=year), weight(stock.biomass[-1])),
        ]
        # The intervals are measured against the rule's points, which may be agreed ones.
        label, ratio = tr("SSB/SBmsy in {year}", year=year), status["ssb_ratio"]
        if target := self.settings["target"]:
            rows.append((label, ratio))
            label = tr("SSB/agreed target in {year}", year=year)
            ratio = stock.ssb[-1] / target
        rows.append((label, self._with_error(ratio, "ssb_ratio")))
        ratio = status["f_ratio"]
        if self.settings["f_msy"] is None:
            ratio = self._with_error(ratio, "f_ratio")
        rows.append((tr("F/Fmsy in {year}", year=year), ratio))
        if self.retrospective:
            rows.append((tr("Mohn’s ρ of SSB"), round(self.retrospective.mohns_rho["ssb"], 3)))
        return Summary(self.settings["name"] or "", rows, notes=self.notes, estimates=True)

    def _with_error(self, value: float, name: str) -> object:
        if not self.intervals:
            return value
        lower, upper = self.intervals.interval().loc[name, ["lower", "upper"]]
        return tr(
            "{value:.3g} (80% interval {lower:.3g} – {upper:.3g})",
            value=value,
            lower=lower,
            upper=upper,
        )
