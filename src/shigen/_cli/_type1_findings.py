"""What each part of a type-1 run found, in a line."""

import math

import numpy as np

from shigen._cli._type1_verdict import chance, curve_labels, curves, weight
from shigen._language import tr
from shigen._summary import format_estimate
from shigen.assessment import Retrospective
from shigen.recruitment import RegimeComparison, RegimeFit, ShiftScan
from shigen.recruitment._internal import curve_name
from shigen.runs import Run
from shigen.tuning import Refits, RidgeChoice, TunedBootstrap, TunedVpa
from shigen.type1 import AdviceIntervals


def of_history(run: Run) -> str:
    """The last SSB among the past's."""
    ssb, years = run.assessment.ssb, run.assessment.years
    return tr(
        "SSB was highest in {high} and lowest in {low}. In {year} it was {share:.0%} of its peak.",
        high=years[ssb.argmax()],
        low=years[ssb.argmin()],
        year=years[-1],
        share=ssb[-1] / ssb.max(),
    )


def of_tuning(fit: TunedVpa) -> str:
    """The worst scatter, and the strongest pattern."""
    sigma, pattern = fit.index_table["sigma"], fit.index_table["autocorrelation"].fillna(0)
    return tr(
        "The loosest fit is that of {loosest} (σ = {sigma:.2f}). The residuals' autocorrelation "
        "is strongest in {name} ({rho:+z.2f}).",
        loosest=sigma.idxmax(),
        sigma=sigma.max(),
        name=pattern.abs().idxmax(),
        rho=max(pattern, key=abs),
    )


def of_ridge_choice(choice: RidgeChoice) -> str:
    """The λ that won."""
    return tr(
        "Of the penalties tried, λ = {strength:g} gives the Mohn’s ρ nearest to 0, {rho:z.2f}.",
        strength=choice.ridge.strength,
        rho=min(choice.to_frame()["mohns_rho"], key=abs),
    )


def of_retrospective(result: Retrospective) -> str:
    """Mohn's ρ of SSB, and the worst peel, which a mean can hide."""
    return tr(
        "A year's first estimate of SSB has differed from today's by {rho:+z.0%} on average "
        "(Mohn’s ρ), and by {worst:+z.0%} at worst.",
        rho=result.mohns_rho["ssb"],
        worst=max(result.to_frame()["ssb"], key=abs),
    )


def of_refits(result: Refits) -> str:
    """How far a jackknife or a sensitivity analysis moves the last SSB."""
    change = result.to_frame()["ssb_to_full"].dropna() - 1
    if change.empty:
        return tr("No refit could be made.")
    return tr(
        "The last SSB moves by {low:+z,.0%} to {high:+z,.0%}, and most in this case: {name}.",
        low=change.min(),
        high=change.max(),
        name=change.abs().idxmax(),
    )


def of_bootstrap(result: TunedBootstrap) -> str:
    """The interval of the last SSB, beside the estimate."""
    last = result.interval("ssb").iloc[-1]
    return tr(
        "The 80% interval of the last SSB runs from {low:.2f} to {high:.2f} times the estimate.",
        low=last["lower"] / last["estimate"],
        high=last["upper"] / last["estimate"],
    )


def of_intervals(run: Run, result: AdviceIntervals) -> str:
    """The interval of the ABC."""
    abc = result.interval().loc["abc"]
    return tr(
        "Carried through the curve, MSY and the rule, the error gives an ABC of {low} to {high}.",
        low=weight(run, abc["lower"]),
        high=weight(run, abc["upper"]),
    )


def of_recruitment(run: Run) -> str:
    """The latest recruits beside what is assumed for the future."""
    advice, recent = run.advice, run.assessment.stock_recruit_pairs().tail(5)
    each = [curve(recent["ssb"].to_numpy()) for curve in curves(advice)]
    assumed = np.average(each, axis=0, weights=advice.weights or None)
    return tr(
        "Assumed for the future: {curves}. The last {count} year classes were typically "
        "{ratio:.2f} times what that gives.",
        curves="; ".join(curve_labels(advice)),
        count=len(recent),
        ratio=(recent["recruits"] / assumed).median(),
    )


def of_regime_ranking(result: RegimeComparison) -> str:
    """Whether regimes earn their parameters."""
    best = result.fits[0]
    if isinstance(best, RegimeFit):
        return tr("The lowest AICc is with regimes: {curve}.", curve=curve_name(best.curve))
    return tr("The lowest AICc is without regimes: {curve}.", curve=curve_name(best.curve))


def of_shift_scan(scan: ShiftScan) -> str:
    """The best year's gain beside that of chance."""
    return tr(
        "A shift in {year} gains most, {gain:.1f} in AICc. Chance alone gains {chance:.1f} or "
        "more 1 time in 20.",
        year=scan.best.regimes.start_years[0],
        gain=scan.gain,
        chance=scan.chance_gain,
    )


def of_points(run: Run) -> str:
    """Fmsy, or its proxy, and what it gives."""
    points = run.advice.points
    return tr(
        "{name} is {times} times current F. In the long run it gives a catch of {catch} a year "
        "and an SSB of {ssb}.",
        name=points.proxy or "Fmsy",
        times=format_estimate(points.f_msy_multiplier),
        catch=weight(run, points.msy),
        ssb=weight(run, points.ssb_msy),
    )


def _tenth_year(run: Run) -> int:
    """Year 10 of the rule, or the last of a shorter projection."""
    return int(min(run.future.abc_year + 9, run.future.years[-1]))


def of_projection(run: Run) -> str:
    """Where the rule leads, beside current F."""
    year = _tenth_year(run)
    return tr(
        "In {year} the mean SSB is {ssb} under the rule, and {other} under current F.",
        year=year,
        ssb=weight(run, run.future.to_frame()["ssb"][year]),
        other=weight(run, run.at_current_f.to_frame()["ssb"][year]),
    )


def of_betas(run: Run) -> str:
    """The chosen β, and the highest that reaches the target as often as not."""
    year, beta = _tenth_year(run), run.advice.rule.beta
    above = run.tables.above_target[year]
    enough = above.index[above >= 0.5]
    return tr(
        "With β = {beta:g}, the chance that SSB is above the target in {year} is {chance}. {best}",
        beta=beta,
        year=year,
        chance=chance(above[beta], run.future.replicates),
        best=tr("The highest β tried that gives 50% is {beta:g}.", beta=max(enough))
        if len(enough)
        else tr("No β tried gives 50%."),
    )


def of_performance(run: Run) -> str:
    """The risk to the stock, in the projection and in any closed loop."""
    risks = run.performance.to_frame()["risk_below_limit"]
    if any(map(math.isnan, risks)):
        return tr("The projection is too short to judge the rule's first ten years.")
    counts = [run.future.replicates, *([run.closed_loop.ssb.shape[1]] if run.closed_loop else [])]
    each = list(map(chance, risks, counts))
    if run.closed_loop:
        each = [f"{text} ({name})" for text, name in zip(each, risks.index, strict=True)]
    return tr(
        "The chance that SSB is below the limit at least once in ten years is {chance}.",
        chance=", ".join(each),
    )
