"""The sections of a type-1 report, with every table and figure that ``--out`` writes."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import pandas as pd

from shigen._cli._common import bare, drawing
from shigen._cli._html import Figure, Section
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.recruitment import RecruitmentFit, RegimeFit, StockRecruit
from shigen.recruitment._internal import curve_name
from shigen.runs import Advice, Run
from shigen.type1 import ProjectionSummary
from shigen.type1._internal import TABLES


def sections(run: Run) -> Iterator[Section]:
    """In the order of the work."""
    yield _history(run)
    yield from _tuning(run)
    yield from _checks(run)
    yield from _recruitment(run)
    yield _reference_points(run)
    yield _projection(run)
    yield _betas(run)
    yield _performance(run)


def _figure(plot: str, description: str, *inputs: Any, **options: Any) -> Figure:
    return Figure(drawing(plot, *inputs, **options), description)


def _of_one(name: str, title: str, result: Result, figure: Figure) -> Section:
    files = {f"{name}.png": figure}, {f"{name}.csv": result.to_frame}
    return Section(name, title, [bare(result)], *files)


def _history(run: Run) -> Section:
    stock = run.assessment
    words = tr(
        "SSB, recruits, harvest rate and %SPR by year, as the cohort analysis estimates them."
    )
    years = pd.Index(stock.years, name="year")
    numbers, f = (
        pd.DataFrame(table.T, years, stock.ages)
        for table in (stock.numbers, stock.fishing_mortality)
    )
    return Section(
        "assessment",
        tr("The stock's history"),
        [Summary(table=stock.to_frame().tail(5))],
        {"assessment.png": _figure("assessment.plot_history", words, stock)},
        {
            "assessment.csv": stock.to_frame,
            "numbers_at_age.csv": numbers.copy,
            "f_at_age.csv": f.copy,
        },
        {
            tr("Every year"): Summary(table=stock.to_frame()),
            tr("Numbers at age"): Summary(table=numbers),
            tr("F at age"): Summary(table=f, digits=3),
        },
    )


def _tuning(run: Run) -> Iterator[Section]:
    if fit := run.tuned:
        fits = tr("Each index by year, and the values that the analysis predicts for it.")
        residuals = tr("Each index's log residuals by year. A long run of one sign is a warning.")
        figures = {
            "index_fits.png": _figure("tuning.plot_index_fits", fits, fit),
            "index_residuals.png": _figure("tuning.plot_index_residuals", residuals, fit),
        }
        tables = {"index_parameters.csv": fit.index_table.copy, "index_fits.csv": fit.to_frame}
        yield Section("tuning", tr("Tuning"), [bare(fit)], figures, tables)
    if choice := run.ridge_choice:
        words = tr("Mohn’s ρ and the last SSB at each λ that was tried.")
        figure = _figure("tuning.plot_ridge_choice", words, choice)
        yield _of_one("ridge_choice", tr("The choice of λ"), choice, figure)


def _checks(run: Run) -> Iterator[Section]:
    checks = {
        "retrospective": (
            tr("Retrospective analysis"),
            "assessment.plot_retrospective",
            tr("SSB, recruits and F as they would have been estimated in each earlier year."),
        ),
        "jackknife": (
            tr("Jackknife"),
            "tuning.plot_refits",
            tr("How far the last SSB moves when each part of the indices is left out."),
        ),
        "sensitivity": (
            tr("Sensitivity analysis"),
            "tuning.plot_refits",
            tr("How far the last SSB moves when each assumption is changed."),
        ),
        "bootstrap": (
            tr("Bootstrap"),
            "tuning.plot_bootstrap",
            tr("The estimates by year, in the band that holds the middle 80% of the refits."),
        ),
    }
    for name, (title, plot, words) in checks.items():
        if result := getattr(run, name):
            yield _of_one(name, title, result, _figure(plot, words, result))
    if intervals := run.intervals:
        words = tr("Each refit's status on a Kobe plot, and the spread of their ABCs.")
        agreed = run.settings["target"] or run.settings["f_msy"]  # kobe() does not know of them
        own = None if agreed else {**run.advice.points.kobe().iloc[-1], "abc": run.future.abc}
        figure = _figure("tuning.plot_advice_intervals", words, intervals, estimate=own)
        yield _of_one("intervals", tr("Intervals with the assessment's error"), intervals, figure)


def _curves(advice: Advice) -> list[StockRecruit]:
    """Each curve that future recruits follow."""
    averaged: list[Any] = [getattr(curve, "stock_recruit", curve) for curve in advice.curves]
    return averaged if len(averaged) > 1 else [advice.model.stock_recruit]


def curve_table(advice: Advice) -> pd.DataFrame:
    """A row for each curve, with its share of the replicates."""
    return pd.DataFrame(map(asdict, _curves(advice))).assign(share=advice.weights or 1.0)


def _labels(advice: Advice) -> list[str]:
    if not advice.curves:
        return [tr("Mean of the chosen years")]
    shares = [f" ({weight:.0%})" if weight < 1 else "" for weight in advice.weights]
    return [curve_name(c.curve) + share for c, share in zip(_curves(advice), shares, strict=True)]


def curve_summary(advice: Advice) -> Summary:
    """The fit, or else the curves that were given or are averaged."""
    if advice.fit and len(advice.curves) == 1:
        return bare(advice.fit)
    if not advice.curves:
        level = advice.model.stock_recruit
        rows = [(tr("Mean of the chosen years"), level.a * level.b), ("sd", level.sd)]
        return Summary(tr("Type 1B: recruits do not depend on SSB"), rows)
    table = curve_table(advice)
    table["curve"] = table["curve"].map(curve_name)
    if len(table) > 1:
        return Summary(tr("The curves that are averaged"), table=table)
    return Summary(tr("The curve, as given"), table=table.drop(columns="share"))


def _recruitment(run: Run) -> Iterator[Section]:
    advice, pairs = run.advice, run.assessment.stock_recruit_pairs()
    words = tr("Recruits against the SSB of their parents, with what is assumed for the future.")
    if isinstance(advice.fit, RegimeFit):
        figure = _figure("recruitment.plot_regimes", words, advice.fit)
    elif isinstance(advice.fit, RecruitmentFit) and len(advice.curves) == 1:
        figure = _figure("recruitment.plot_fit", words, advice.fit)
    else:
        curves = list(zip(_labels(advice), _curves(advice), strict=True))
        figure = _figure("_curves_in_use.plot_curves_in_use", words, pairs, curves)
    table = advice.fit.to_frame if advice.fit else pairs.copy
    files = {"stock_recruit.png": figure}, {"stock_recruit.csv": table}
    yield Section("recruitment", tr("Recruitment"), [curve_summary(advice)], *files)
    if ranking := run.regime_ranking:
        tables = {"regime_ranking.csv": ranking.to_frame}
        yield Section("ranking", tr("Regimes beside one curve"), [bare(ranking)], tables=tables)
    if scan := run.shift_scan:
        words = tr("The gain in AICc from a shift in each year, beside what chance alone can give.")
        figure = _figure("recruitment.plot_shift_scan", words, scan)
        yield _of_one("shift_scan", tr("The year of the shift"), scan, figure)


def _reference_points(run: Run) -> Section:
    points, rule = run.advice.points, run.advice.rule
    curve = tr("Long-run catch at age against long-run SSB, with the stock's past and its future.")
    kobe = tr("Kobe plot: the stock's path in SSB/SBmsy and {ratio}.", ratio="F/Fmsy")
    by_rate = tr("Kobe plot: the stock's path in SSB/SBmsy and {ratio}.", ratio="U/Umsy")
    as_f = tr("The rule: F/Fmsy against SSB.")
    as_catch = tr("The rule: the catch to expect against SSB.")
    figures = {
        "yield_curve.png": _figure(
            "type1.plot_yield_curve", curve, points, rule=rule, future=run.future
        ),
        "kobe_f.png": _figure("type1.plot_kobe", kobe, points, rule=rule),
        "kobe_harvest_rate.png": _figure(
            "type1.plot_kobe", by_rate, points, by="harvest_rate", rule=rule
        ),
        "rule_f.png": _figure("type1.plot_rule", as_f, rule),
        "rule_catch.png": _figure("type1.plot_rule_catch", as_catch, rule, points.model),
    }
    tables = {
        "reference_points.csv": points.to_frame,
        "yield_curve.csv": points.yield_curve,
        "kobe.csv": points.kobe,
    }
    summaries = [bare(points), bare(run.advice)]
    return Section("points", tr("Reference points and the rule"), summaries, figures, tables)


def with_intervals(future: ProjectionSummary) -> pd.DataFrame:
    """The means by year, and the ends of the intervals of SSB and catch."""
    ends = (
        future.interval(name)[["lower", "upper"]].add_prefix(f"{name}_")
        for name in ("ssb", "catch")
    )
    return pd.concat([future.to_frame(), *ends], axis=1)


def _projection(run: Run) -> Section:
    words = tr(
        "The future under the rule and under current F: means, 80% intervals and a few paths."
    )
    units = {name: run.settings[name] for name in ("biomass_unit", "number_unit")}
    options = {"against": run.at_current_f, "points": run.advice.points, **units}
    tables = {
        "projection.csv": lambda: with_intervals(run.future),
        "projection_current_f.csv": lambda: with_intervals(run.at_current_f),
    }
    return Section(
        "projection",
        tr("Projection"),
        [bare(run.future)],
        {"projection.png": _figure("type1.plot_projection", words, run.future, **options)},
        tables,
        {tr("Every year"): Summary(table=run.future.to_frame())},
    )


def _betas(run: Run) -> Section:
    words = {
        "above_target": tr("The chance that SSB is above the target, by β and year."),
        "above_limit": tr("The chance that SSB is above the limit, by β and year."),
        "above_ban": tr("The chance that SSB is above the ban level, by β and year."),
        "ssb": tr("Mean SSB, by β and year."),
        "catch": tr("Mean catch, by β and year."),
    }
    figures = {
        f"beta_{name}.png": _figure("type1.plot_beta_table", words[name], run.tables, name)
        for name in TABLES
    }
    tables = {f"beta_{name}.csv": getattr(run.tables, name).copy for name in TABLES}
    tables["beta_summary.csv"] = run.tables.to_frame
    return Section("beta", tr("The choice of β"), [bare(run.tables)], figures, tables)


def _performance(run: Run) -> Section:
    figures = {}
    if loop := run.closed_loop:
        words = tr("The future when each ABC is set two years ahead, beside the plain projection.")
        figures["closed_loop.png"] = _figure(
            "type1.plot_closed_loop", words, loop, against=run.advice.project()
        )
    tables = {"performance.csv": run.performance.to_frame}
    title = tr("How the rule performs")
    return Section("performance", title, [bare(run.performance)], figures, tables)
