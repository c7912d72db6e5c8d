"""What ``shigen type1`` prints and writes."""

import argparse
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from shigen import __version__
from shigen._cli import _type1_sections as sections
from shigen._cli import _type1_verdict as verdict
from shigen._cli._common import bare, drawing, images, show
from shigen._cli._flags import as_typed, flag_form, flag_name
from shigen._cli._folder import write
from shigen._cli._html import Figure, Front, Section, page
from shigen._cli._output import csv_bytes
from shigen._cli._type1_brief import brief, lines_of
from shigen._cli._type1_findings import of_refits
from shigen._language import heading, tr
from shigen._notes import Caution
from shigen._settings import SETTINGS, key_of, to_text
from shigen._summary import Summary
from shigen.recruitment import RegimeFit
from shigen.runs import Run
from shigen.type1._internal import TABLES

# Enough to tell, before the long work, that a folder holds an earlier run.
ALWAYS_WRITTEN = ("report.html", "run.toml", "abc.csv", "settings.csv", "assessment.csv")


def report(arguments: argparse.Namespace, run: Run) -> None:
    """Write the files of ``--out``, then print the summary or the JSON."""
    if arguments.out is not None:
        write(arguments, _files(run, to_text(run.settings, arguments.out)))
    if arguments.json:
        show(arguments, summary="", data=_data(run), notes=run.notes)
    elif arguments.full:
        show(arguments, summary=_summary(run), data={}, notes=run.notes)
    else:
        print(brief(run))


def _summary(run: Run) -> list[Summary]:
    return [
        bare(run),
        Summary(verdict.verdict(run), verdict.basis(run).rows),
        Summary(tr("Settings"), table=_settings(run)),
        *(bare(result) for result in (run.tuned, run.intervals, run.alternatives) if result),
        sections.history_summary(run),
        sections.curve_summary(run.advice),
        bare(run.advice.points),
        bare(run.advice),
        replace(bare(run.future), rows=()),
        bare(run.tables),
        *([bare(run.performance)] if run.closed_loop else []),
    ]


def _settings(run: Run) -> pd.DataFrame:
    """Each setting by its flag or, if it has none, by its key."""
    given, rows = run.settings.given, []
    for name, value in run._in_force().items():
        if name == "index":  # the tuned fit has a table of them
            value = list(dict.fromkeys(index["file"] for index in value))
        label = flag_name(name) if flag_form(SETTINGS[name]) else key_of(name)
        rows.append((label, as_typed(value), name not in given))
    return pd.DataFrame(rows, columns=["setting", "value", "by_default"])


def _data(run: Run) -> dict[str, Any]:
    advice, fit, settings = run.advice, run.advice.fit, run._in_force()
    curve = asdict(advice.model.stock_recruit) | {"aicc": fit.aicc if fit else None}
    curve["boundary"] = getattr(fit, "boundary", None)
    if isinstance(fit, RegimeFit):
        curve["boundary"] = fit.boundaries[settings["future_regime"]]
    tuning = run.tuned and {
        "indices": run.tuned.index_table.join(run.tuned.fitted_to()),
        "log_likelihood": run.tuned.log_likelihood,
        "ridge": run.tuned.settings.ridge and run.tuned.settings.ridge.strength,
    }
    return run._numbers() | {
        "last_f": run.assessment.fishing_mortality[:, -1],
        "verdict": verdict.verdict(run),
        "status": verdict.status(run),
        "f_bar_ages": verdict.f_bar_ages(run),
        "history": sections.history_table(run),
        "ssb_at_spawning": verdict.spawns_late(run),
        "alternatives": run.alternatives and run.alternatives.to_frame(),
        "mohns_rho": run.retrospective and run.retrospective.mohns_rho,
        "tuning": tuning,
        "intervals": run.intervals and run.intervals.interval().to_dict("index"),
        "stock_recruit": curve,
        "curves": sections.curve_table(advice),
        "reference_points": advice.points.to_frame(),
        "kobe": advice.points.kobe(),
        "projection": sections.with_intervals(run.future),
        "beta_summary": run.tables.to_frame(),
        "beta_tables": {name: getattr(run.tables, name) for name in TABLES},
        "performance": run.performance.to_frame(),
        "settings": settings,
        "defaults": [name for name in settings if name not in run.settings.given],
    }


def _files(run: Run, run_file: str) -> dict[str, bytes]:
    front, settings = _front(run), _settings(run)
    parts = {
        tr("How far to trust it"): list(sections.checks(run)),
        tr("From the data to the advice"): list(sections.steps(run)),
        tr("What it rests on"): _record(run, settings, run_file),
    }
    every = [section for part in parts.values() for section in part]
    tables = {
        "abc.csv": run.to_frame(),
        "settings.csv": settings.replace({"setting": {"^--": ""}}, regex=True),
        **{name: make() for section in every for name, make in section.tables.items()},
    }
    figures = {**front.figures, **{n: f for section in every for n, f in section.figures.items()}}
    drawn = images({name: _with_units(figure, run) for name, figure in figures.items()})
    return {
        "report.html": page(front, parts, drawn),
        "run.toml": run_file.encode(),
        **{name: csv_bytes(table) for name, table in tables.items()},
        **drawn,
    }


def _front(run: Run) -> Front:
    years, (biomass, numbers) = run.assessment.years, sections.units(run)
    byline = tr(
        "Calculated by Shigen {version} from data of {first}–{last}.",
        version=__version__,
        first=years[0],
        last=years[-1],
    )
    byline += " " + tr(
        "Biomass and catch: {biomass}. Numbers of fish: {numbers}.",
        biomass=biomass,
        numbers=numbers,
    )
    change = verdict.what_could_change(run)
    if run.sensitivity:
        change = tr(
            "{change} Sensitivity analysis: {found}",
            change=change,
            found=of_refits(run.sensitivity),
        )
    return Front(
        title=run.settings["name"] or tr("A type-1 stock"),
        byline=byline,
        verdict=verdict.verdict(run),
        answers={
            tr("How sure is that?"): verdict.certainty(run),
            tr("What could change it?"): change,
        },
        figures=sections.front_figures(run),
        numbers=verdict.key_numbers(run),
        warnings=list(lines_of(run, [note for note in run.notes if isinstance(note, Caution)])),
    )


def _record(run: Run, settings: pd.DataFrame, run_file: str) -> list[Section]:
    """What was read, every note in full, and the settings."""
    basis, warnings = verdict.basis(run), sum(isinstance(note, Caution) for note in run.notes)
    read = tr(
        "Read: {data}. Indices fitted: {count}.",
        data=basis.rows[0][1],
        count=len(run.tuned.indices) if run.tuned else 0,
    )
    remarks = tr(
        "Warnings: {warnings}. Other notes, on what was assumed or left out: {count}.",
        warnings=warnings,
        count=len(run.notes) - warnings,
    )
    given = tr(
        "Of the {count} that played a part, {defaults} are defaults.",
        count=len(settings),
        defaults=settings["by_default"].sum(),
    )
    folded = {tr("The run file, run.toml"): run_file}
    return [
        Section("input", tr("Input"), read, [basis]),
        Section("notes", tr("Notes"), remarks, [Summary(notes=run.notes)]),
        Section("settings", tr("Settings"), given, [Summary(table=settings)], folded=folded),
    ]


def _with_units(figure: Figure, run: Run) -> Callable[[], Any]:
    """The figure's drawing, with the unit on each axis that has one."""
    biomass, numbers = sections.units(run)
    weights = [heading("ssb"), tr("Spawning biomass"), tr("Catch"), tr("SSB and catch"), "ABC"]
    weights.append(tr("SSB in {year}", year=run.assessment.years[-1]))
    units = dict.fromkeys(weights, biomass) | {tr("Recruits"): numbers}
    units |= {tr("Mean F"): tr("per year"), heading("harvest_rate"): tr("catch / biomass")}
    return lambda: drawing("_report.add_units", figure.draw().figure, units)()
