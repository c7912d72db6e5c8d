"""The sections of a type-1 report, with every table and figure that ``--out`` writes."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from shigen._cli import _type1_findings as found
from shigen._cli import _type1_verdict as verdict
from shigen._cli._common import bare, drawing
from shigen._cli._html import Figure, Section
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.recruitment import RecruitmentFit, RegimeFit
from shigen.recruitment._internal import curve_name
from shigen.runs import Advice, Run
from shigen.type1 import ProjectionSummary
from shigen.type1._internal import TABLES


def sections(run: Run) -> Iterator[Section]:
    """All that have figures or tables."""
    yield from checks(run)
    yield from steps(run)


def steps(run: Run) -> Iterator[Section]:
    """From the data to the advice, in the order of the work."""
    yield _history(run)
    yield _recruitment(run)
    yield _reference_points(run)
    yield _projection(run)
    yield _betas(run)
    yield _performance(run)


def checks(run: Run) -> Iterator[Section]:
    """The diagnostics, from those of the advice back to those of the fits."""
    if others := run.alternatives:
        words = tr("The status and the ABC when one choice at a time is changed.")
        figure = _figure("runs.plot_alternatives", words, others)
        yield _of_one("alternatives", tr("Other choices"), others.finding, others, figure)
    yield from _errors(run)
    yield from _refits(run)
    yield from _tuning(run)
    yield from _regimes(run)


def front_figures(run: Run) -> dict[str, Figure]:
    """The stock's history and the Kobe plot, small enough for the first screen."""
    rule, band = run.advice.rule, run.bootstrap and run.bootstrap.interval("ssb")
    ends = run.intervals.interval() if run.intervals and not _agreed(run) else None
    history = tr("The stock's history, with the levels of the rule.")
    kobe = tr("Kobe plot. Red is low SSB with high F.")
    if _agreed(run):
        kobe = tr("Kobe plot, on the computed reference points and not the agreed ones.")
    return {
        "summary_history.png": _figure("_report.plot_stock", history, run.assessment, rule, band),
        "summary_kobe.png": _figure("_report.plot_status", kobe, run.advice.points, rule, ends),
    }


def units(run: Run) -> tuple[str, str]:
    """Those of biomass and of numbers: the user's names for them, or else what is known."""
    return (
        run.settings["biomass_unit"] or tr("numbers × weight"),
        run.settings["number_unit"] or tr("as in the data"),
    )


def _agreed(run: Run) -> bool:
    """Whether the rule and the intervals use points that the Kobe plot does not know of."""
    return run.settings["target"] is not None or run.settings["f_msy"] is not None


def _figure(plot: str, description: str, *inputs: Any, **options: Any) -> Figure:
    return Figure(drawing(plot, *inputs, **options), description)


def _of_one(name: str, title: str, finding: str, result: Result, figure: Figure) -> Section:
    files = {f"{name}.png": figure}, {f"{name}.csv": result.to_frame}
    return Section(name, title, finding, [bare(result)], *files)


def history_table(run: Run) -> pd.DataFrame:
    """The assessment by year, with F̄."""
    return run.assessment.to_frame().join(verdict.f_bar(run))


def history_summary(run: Run) -> Summary:
    """That table, with the ages of F̄ in its heading."""
    table = history_table(run).rename(columns={"f_bar": verdict.f_bar_name(run)})
    return Summary(tr("The stock's history"), table=table, estimates=True)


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
        found.of_history(run),
        [],
        {"assessment.png": _figure("assessment.plot_history", words, stock)},
        {
            "assessment.csv": history_table(run).copy,
            "numbers_at_age.csv": numbers.copy,
            "f_at_age.csv": f.copy,
        },
        {
            tr("Every year"): replace(history_summary(run), title=""),
            tr("Numbers at age"): Summary(table=numbers, estimates=True),
            tr("F at age"): Summary(table=f, estimates=True),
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
        tables["index_meanings.csv"] = fit.fitted_to
        yield Section("tuning", tr("Tuning"), found.of_tuning(fit), [bare(fit)], figures, tables)
    if choice := run.ridge_choice:
        words = tr("Mohn’s ρ and the last SSB at each λ that was tried.")
        figure = _figure("tuning.plot_ridge_choice", words, choice)
        yield _of_one(
            "ridge_choice", tr("The choice of λ"), found.of_ridge_choice(choice), choice, figure
        )


def _refits(run: Run) -> Iterator[Section]:
    if peels := run.retrospective:
        title = tr("Retrospective analysis")
        words = tr("SSB, recruits and F as they would have been estimated in each earlier year.")
        figure = _figure("assessment.plot_retrospective", words, peels)
        yield _of_one("retrospective", title, found.of_retrospective(peels), peels, figure)
    if refits := run.sensitivity:
        title = tr("Sensitivity analysis")
        words = tr("How far the last SSB moves when each assumption is changed.")
        figure = _figure("tuning.plot_refits", words, refits)
        yield _of_one("sensitivity", title, found.of_refits(refits), refits, figure)
    if refits := run.jackknife:
        words = tr("How far the last SSB moves when each part of the indices is left out.")
        figure = _figure("tuning.plot_refits", words, refits)
        yield _of_one("jackknife", tr("Jackknife"), found.of_refits(refits), refits, figure)


def _errors(run: Run) -> Iterator[Section]:
    if intervals := run.intervals:
        title = tr("Intervals with the assessment's error")
        words = tr("Each refit's status on a Kobe plot, and the spread of their ABCs.")
        own = verdict.status(run) | {"abc": run.future.abc}
        figure = _figure("tuning.plot_advice_intervals", words, intervals, estimate=own)
        yield _of_one("intervals", title, found.of_intervals(run, intervals), intervals, figure)
    if refits := run.bootstrap:
        words = tr("The estimates by year, with their 80% intervals.")
        figure = _figure("tuning.plot_bootstrap", words, refits)
        yield _of_one("bootstrap", tr("Bootstrap"), found.of_bootstrap(refits), refits, figure)


def curve_table(advice: Advice) -> pd.DataFrame:
    """A row for each curve, with its share of the replicates."""
    return pd.DataFrame(map(asdict, verdict.curves(advice))).assign(share=advice.weights or 1.0)


def curve_summary(advice: Advice) -> Summary:
    """The fit, or else the curves that were given or are averaged."""
    if advice.fit and len(advice.curves) == 1:
        return bare(advice.fit)
    if not advice.curves:
        level = advice.model.stock_recruit
        rows = [(tr("Mean of the chosen years"), level.a * level.b), ("sd", level.sd)]
        return Summary(tr("Type 1B: recruits do not depend on SSB"), rows, estimates=True)
    table = curve_table(advice)
    table["curve"] = table["curve"].map(curve_name)
    if len(table) > 1:
        return Summary(tr("The curves that are averaged"), table=table)
    return Summary(tr("The curve, as given"), table=table.drop(columns="share"))


def _recruitment(run: Run) -> Section:
    advice, pairs = run.advice, run.assessment.stock_recruit_pairs()
    words = tr("Recruits against the SSB of their parents, with what is assumed for the future.")
    if isinstance(advice.fit, RegimeFit):
        figure = _figure("recruitment.plot_regimes", words, advice.fit)
    elif isinstance(advice.fit, RecruitmentFit) and len(advice.curves) == 1:
        figure = _figure("recruitment.plot_fit", words, advice.fit)
    else:
        curves = list(zip(verdict.curve_labels(advice), verdict.curves(advice), strict=True))
        figure = _figure("_report.plot_curves_in_use", words, pairs, curves)
    table = advice.fit.to_frame if advice.fit else pairs.copy
    files = {"stock_recruit.png": figure}, {"stock_recruit.csv": table}
    finding = found.of_recruitment(run)
    return Section("recruitment", tr("Recruitment"), finding, [curve_summary(advice)], *files)


def _regimes(run: Run) -> Iterator[Section]:
    if ranking := run.regime_ranking:
        tables = {"regime_ranking.csv": ranking.to_frame}
        title, finding = tr("Regimes beside one curve"), found.of_regime_ranking(ranking)
        yield Section("ranking", title, finding, [bare(ranking)], tables=tables)
    if scan := run.shift_scan:
        words = tr("The gain in AICc from a shift in each year, beside what chance alone can give.")
        figure = _figure("recruitment.plot_shift_scan", words, scan)
        yield _of_one(
            "shift_scan", tr("The year of the shift"), found.of_shift_scan(scan), scan, figure
        )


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
    title, summaries = tr("Reference points and the rule"), [bare(points), bare(run.advice)]
    return Section("points", title, found.of_points(run), summaries, figures, tables)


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
    named = {name: run.settings[name] for name in ("biomass_unit", "number_unit")}
    options = {"against": run.at_current_f, "points": run.advice.points, **named}
    tables = {
        "projection.csv": lambda: with_intervals(run.future),
        "projection_current_f.csv": lambda: with_intervals(run.at_current_f),
    }
    return Section(
        "projection",
        tr("Projection"),
        found.of_projection(run),
        [bare(run.future)],
        {"projection.png": _figure("type1.plot_projection", words, run.future, **options)},
        tables,
        {tr("Every year"): Summary(table=run.future.to_frame(), estimates=True)},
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
        f"beta_{name}.png": _figure(
            "type1.plot_beta_table", words[name], run.tables, name, biomass_unit=units(run)[0]
        )
        for name in TABLES
    }
    tables = {f"beta_{name}.csv": getattr(run.tables, name).copy for name in TABLES}
    tables["beta_summary.csv"] = run.tables.to_frame
    return Section(
        "beta", tr("The choice of β"), found.of_betas(run), [bare(run.tables)], figures, tables
    )


def _performance(run: Run) -> Section:
    figures = {}
    if loop := run.closed_loop:
        words = tr("The future when each ABC is set two years ahead, beside the plain projection.")
        figures["closed_loop.png"] = _figure(
            "type1.plot_closed_loop",
            words,
            loop,
            against=run.advice.project(),
            biomass_unit=units(run)[0],
        )
    tables = {"performance.csv": run.performance.to_frame}
    title, finding = tr("How the rule performs"), found.of_performance(run)
    return Section("performance", title, finding, [bare(run.performance)], figures, tables)
