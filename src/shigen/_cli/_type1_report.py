"""What ``shigen type1`` prints and writes."""

import argparse
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import partial
from importlib import import_module
from operator import attrgetter
from typing import Any

import pandas as pd

from shigen._cli._common import emit, flag_name
from shigen._language import tr
from shigen._summary import Summary, format_value
from shigen.assessment import Assessment
from shigen.recruitment import RecruitmentFit
from shigen.type1 import BetaTables, HarvestRule, MsyPoints, Projection
from shigen.type1._tables import TABLES


@dataclass(frozen=True)
class Run:
    """Everything that one run chose and found."""

    settings: dict[str, Any]
    defaults: list[str]
    assessment: Assessment
    fit: RecruitmentFit
    points: MsyPoints
    rule: HarvestRule
    tables: BetaTables
    future: Projection
    at_current_f: Callable[[], Projection]


def _main_numbers(run: Run) -> dict[str, object]:
    lower, upper = run.future.abc_interval()
    points = {
        name: getattr(run.points, name) for name in ("msy", "ssb_msy", "u_msy", "ssb_unfished")
    }
    abc = {"abc": run.future.abc, "abc_year": run.future.abc_year}
    return abc | {"abc_lower": lower, "abc_upper": upper} | points | asdict(run.rule)


def _settings(run: Run) -> pd.DataFrame:
    rows = [
        (flag_name(name), _as_typed(value), name in run.defaults)
        for name, value in run.settings.items()
    ]
    return pd.DataFrame(rows, columns=["setting", "value", "by_default"])


def _as_typed(value: object) -> str:
    if isinstance(value, dict):
        return " ".join(f"{year}={amount:.12g}" for year, amount in value.items()) or "–"
    if isinstance(value, list):
        return ",".join(map(str, value)) or "–"
    return f"{value:.12g}" if isinstance(value, float) else format_value(value)


def _with_intervals(future: Projection) -> pd.DataFrame:
    ends = (
        future.interval(name)[["lower", "upper"]].add_prefix(f"{name}_")
        for name in ("ssb", "catch")
    )
    return pd.concat([future.to_frame(), *ends], axis=1)


def _plots(topic: str = "type1") -> Any:
    """Matplotlib is loaded only if a figure is drawn."""
    return import_module(f"shigen.plots.{topic}")


def _beta_figure(name: str, run: Run) -> Any:
    return _plots().plot_beta_table(run.tables, name)


CSV: dict[str, Callable[[Run], pd.DataFrame]] = {
    "abc.csv": lambda run: pd.DataFrame([_main_numbers(run)]),
    "settings.csv": lambda run: _settings(run).replace({"setting": {"^--": ""}}, regex=True),
    "assessment.csv": lambda run: run.assessment.to_frame(),
    "stock_recruit.csv": lambda run: run.fit.to_frame(),
    "reference_points.csv": lambda run: run.points.to_frame(),
    "yield_curve.csv": lambda run: run.points.yield_curve(),
    "kobe.csv": lambda run: run.points.kobe(),
    "projection.csv": lambda run: _with_intervals(run.future),
    "projection_current_f.csv": lambda run: _with_intervals(run.at_current_f()),
    "beta_summary.csv": lambda run: run.tables.to_frame(),
    **{f"beta_{name}.csv": attrgetter(f"tables.{name}") for name in TABLES},
}
PNG: dict[str, Callable[[Run], Any]] = {
    "stock_recruit.png": lambda run: _plots("recruitment").plot_fit(run.fit),
    "yield_curve.png": lambda run: _plots().plot_yield_curve(
        run.points, rule=run.rule, future=run.future
    ),
    "kobe_f.png": lambda run: _plots().plot_kobe(run.points, rule=run.rule),
    "kobe_harvest_rate.png": lambda run: _plots().plot_kobe(
        run.points, by="harvest_rate", rule=run.rule
    ),
    "rule_f.png": lambda run: _plots().plot_rule(run.rule),
    "rule_catch.png": lambda run: _plots().plot_rule_catch(run.rule, run.points.model),
    "projection.png": lambda run: _plots().plot_projection(
        run.future, against=run.at_current_f(), points=run.points
    ),
    **{f"beta_{name}.png": partial(_beta_figure, name) for name in TABLES},
}


def report(arguments: argparse.Namespace, run: Run) -> None:
    """Print the summary or the JSON, and write the files of ``--out``."""
    kobe, future, fit = run.points.kobe(), run.future._summary(), run.fit
    year, (label, abc) = run.future.abc_year, future.rows[0]
    if year in run.settings["fixed_catch"]:
        label = tr("Mean catch in {year}", year=year)
    headline = [
        (label, abc),
        future.rows[1],
        ("MSY", run.points.msy),
        (tr("SSB/SBmsy in {year}", year=kobe.index[-1]), kobe["ssb_ratio"].iloc[-1]),
        (tr("F/Fmsy in {year}", year=kobe.index[-1]), kobe["f_ratio"].iloc[-1]),
    ]
    parts = [
        Summary(rows=headline),
        Summary(tr("Settings"), table=_settings(run), notes=run.assessment.notes),
        *(result._summary() for result in (fit, run.points, run.rule)),
        replace(future, rows=()),
        run.tables._summary(),
    ]
    notes = [note for part in parts for note in part.notes]
    if run.rule.ssb_limit > run.rule.ssb_target:
        notes.append(tr("The limit is above the target. Check that this is what you mean."))
    details = {
        "stock_recruit": asdict(fit.stock_recruit) | {"aicc": fit.aicc, "boundary": fit.boundary},
        "reference_points": run.points.to_frame(),
        "kobe": kobe,
        "projection": _with_intervals(run.future),
        "beta_summary": run.tables.to_frame(),
        "beta_tables": {name: getattr(run.tables, name) for name in TABLES},
        "settings": run.settings,
        "defaults": run.defaults,
    }
    emit(
        arguments,
        summary=[replace(part, notes=()) for part in parts],
        data=_main_numbers(run) | details,
        notes=notes,
        tables={name: make(run) for name, make in CSV.items()} if arguments.out else {},
        figures={name: partial(draw, run) for name, draw in PNG.items()},
    )
