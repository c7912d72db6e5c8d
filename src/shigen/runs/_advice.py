"""The chain from an assessment to the advice: the curve, the model, MSY and the rule."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from shigen._checks import InputError, instance_of, number
from shigen._language import tr
from shigen._result import Result
from shigen._settings import Settings, refuse_idle
from shigen._summary import Summary
from shigen.assessment import Assessment
from shigen.recruitment import RecruitmentFit, RegimeFit
from shigen.runs._recruitment import Curve, average_of, curves_of, future_regime, recruitment_of
from shigen.type1 import (
    AgeModel,
    CarryOver,
    CatchLimits,
    HarvestRule,
    Management,
    MsyPoints,
    Projection,
    Recruitment,
    find_msy,
    project,
)
from shigen.type1._internal import PROJECTION_ARRAYS, check_size, refuse_share, rough_msy

FEW_FUTURES = 200  # quick, and enough for a chain that is repeated


@dataclass(frozen=True, repr=False, eq=False)
class Advice(Result):
    """What `advise` returns.

    Attributes
    ----------
    curves, weights
        The stock-recruit curve, fitted or given, with a weight of 1. There are several if they
        are averaged, and none for a type-1B stock.
    fit
        The curve of the greatest weight, if it was fitted.
    model, recruitment
        The stock in future, and where the projection's recruits come from.
    points
        The reference points as computed.
    rule
        The harvest control rule, on those points or on agreed ones.
    management
        The rule with any β by year, catch limits and carry-over.
    """

    settings: Settings
    curves: tuple[Curve, ...]
    weights: tuple[float, ...]
    fit: RecruitmentFit | RegimeFit | None
    model: AgeModel
    recruitment: Recruitment
    points: MsyPoints
    rule: HarvestRule
    management: HarvestRule | Management

    def project(self) -> Projection:
        """The future under the rule, which gives the ABC."""
        return project(self.model, self.management, **options(self.settings, self.recruitment))

    def to_frame(self) -> pd.DataFrame:
        """The reference points."""
        return self.points.to_frame()

    def _summary(self) -> Summary:
        summary = self.rule._summary()
        rows = list(summary.rows)
        for year, beta in (self.settings["beta_by_year"] or {}).items():
            rows.append((tr("β in {year}", year=year), beta))
        return replace(summary, rows=rows)


def advise(
    assessment: Assessment,
    settings: Settings,
    *,
    pairs: pd.DataFrame | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Advice:
    """Fit the curve, find MSY and set the rule, as the settings say. It reads no file.

    Parameters
    ----------
    assessment, settings
        The stock's history, and the choices from ``[recruitment]`` on.
    pairs
        Points to fit the curve to, in place of ``assessment.stock_recruit_pairs()``.
    progress
        As in `shigen.type1.find_msy`.

    Examples
    --------
    >>> from shigen import simulated
    >>> settings = Settings(path=".", curve="ricker", beta=0.7, replicates=50)
    >>> advice = advise(simulated.stock().assessment, settings)
    >>> advice.fit.curve, advice.rule.beta, advice.project().abc_year
    ('ricker', 0.7, 2025)
    """
    instance_of("assessment", assessment, Assessment)
    refuse_idle(instance_of("settings", settings, Settings))
    return _advise(assessment, settings, pairs, partial(find_msy, progress=progress))


def advise_roughly(
    assessment: Assessment, settings: Settings, pairs: pd.DataFrame | None = None
) -> Advice:
    """As `advise`, for a chain that is repeated: the reference points are found to about 1%."""
    return _advise(assessment, settings, pairs, rough_msy)


def _advise(
    assessment: Assessment,
    settings: Settings,
    pairs: pd.DataFrame | None,
    find: Callable[..., MsyPoints],
) -> Advice:
    if settings["hatchery_recruits"]:
        assessment = replace(assessment, hatchery_recruits=settings["hatchery_recruits"])
    pairs = assessment.stock_recruit_pairs() if pairs is None else pairs
    curves = curves_of(pairs, int(assessment.ages[0]), settings)
    average = average_of(curves, settings)
    weights = average.weights if average else (1.0,) * len(curves)
    main = curves[int(np.argmax(weights))] if curves else None
    model, recruitment = _model(assessment, main, settings), recruitment_of(curves, settings)

    if (futures := settings["replicates"]) > FEW_FUTURES:  # refuse bad settings before long work
        project(model, **options(settings.replace(replicates=1), recruitment))
        check_size(model.setup(), settings["years"], futures, arrays=PROJECTION_ARRAYS)

    search = {name: settings[name] for name in ("replicates", "seed", "horizon", "proxy")}
    for_msy = settings if settings["resample_msy"] else settings.replace(resample=False)
    points = find(model, recruitment=recruitment_of(curves, for_msy), **search)
    rule = _rule(points, model, settings)
    fit = main if isinstance(main, RecruitmentFit | RegimeFit) else None
    found = model, recruitment, points, rule, _management(rule, settings)
    return Advice(settings, tuple(curves), weights, fit, *found)


def options(settings: Settings, recruitment: Recruitment) -> dict[str, Any]:
    """The arguments that `project`, `beta_tables` and `closed_loop` share."""
    return {name: settings[name] for name in ("first_rule_year", "replicates", "seed")} | {
        "n_years": settings["years"],
        "recruits": settings["known_recruits"],
        "catches": settings["fixed_catch"],
        "recruitment": recruitment,
    }


def lighter(settings: Settings, last_year: int) -> Settings:
    """Few futures, and no more years than the ABC and the settings need."""
    years = [settings["first_rule_year"] or last_year + 2]
    for name in ("known_recruits", "fixed_catch", "beta_by_year"):
        years += settings[name] or []
    years += (settings["catch_limits"] or {}).get("years", [])
    futures = min(settings["replicates"], FEW_FUTURES)
    return settings.replace(replicates=futures, years=max(years) - last_year)


def _model(assessment: Assessment, curve: Curve | None, settings: Settings) -> AgeModel:
    def by_age(value: float | list[float] | None) -> list[float] | None:
        return [value] * len(assessment.ages) if isinstance(value, float) else value

    chosen = {name: settings[name] for name in ("biology_years", "current_f_years")}
    chosen["current_f"] = by_age(settings["current_f"])
    chosen["residual_years"] = settings["residual_years"] if settings["resample"] else None
    chosen["selectivity"] = by_age(settings["f_msy"] or settings["rule_selectivity"])
    if (weight := settings["future_weight"]) is not None:
        periods = weight if isinstance(weight, dict) else {int(assessment.years[-1]) + 1: weight}
        chosen["future_weight"] = {year: by_age(value) for year, value in periods.items()}
    if curve is not None:
        return AgeModel(assessment, curve, regime=future_regime(settings), **chosen)
    if settings["proxy"] is None:
        raise InputError(
            tr("With no curve, Fmsy needs a stand-in. Give one, as in --proxy F30%SPR.")
        )
    return AgeModel.without_curve(assessment, settings["recruit_years"], **chosen)


def _rule(points: MsyPoints, model: AgeModel, settings: Settings) -> HarvestRule:
    for name in ("limit", "ban", "target"):
        refuse_share(name, settings[name], points.ssb_msy)
    rule = points.rule(**{name: settings[name] for name in ("beta", "limit", "ban")})
    if settings["f_msy"] is not None:
        rule = replace(rule, f_msy_multiplier=np.mean(settings["f_msy"]) / model.current_f.mean())
    if settings["target"] is not None:
        rule = replace(rule, ssb_target=number("target", settings["target"], above=0))
    return rule


def _management(rule: HarvestRule, settings: Settings) -> HarvestRule | Management:
    betas, limits, carry = (settings[n] for n in ("beta_by_year", "catch_limits", "carry_over"))
    if not (betas or limits or carry):
        return rule
    return Management(
        rule,
        betas=betas or {},
        limits=CatchLimits(**limits) if limits else None,
        carry_over=CarryOver(**carry) if carry else None,
    )
