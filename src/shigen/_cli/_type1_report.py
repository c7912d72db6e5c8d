"""What ``shigen type1`` prints and writes."""

import argparse
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from shigen import __version__
from shigen._cli._common import bare, images, show
from shigen._cli._flags import as_typed, flag_form, flag_name
from shigen._cli._folder import write
from shigen._cli._html import Section, page
from shigen._cli._output import csv_bytes
from shigen._cli._type1_sections import curve_summary, curve_table, sections, with_intervals
from shigen._language import tr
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
    show(arguments, summary=_summary(run), data=_data(run), notes=run.notes)


def _summary(run: Run) -> list[Summary]:
    return [
        bare(run),
        Summary(tr("Settings"), table=_settings(run)),
        *(bare(result) for result in (run.tuned, run.intervals) if result),
        curve_summary(run.advice),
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
        "indices": run.tuned.index_table,
        "log_likelihood": run.tuned.log_likelihood,
        "ridge": run.tuned.settings.ridge and run.tuned.settings.ridge.strength,
    }
    return run._numbers() | {
        "last_f": run.assessment.fishing_mortality[:, -1],
        "mohns_rho": run.retrospective and run.retrospective.mohns_rho,
        "tuning": tuning,
        "intervals": run.intervals and run.intervals.interval().to_dict("index"),
        "stock_recruit": curve,
        "curves": curve_table(advice),
        "reference_points": advice.points.to_frame(),
        "kobe": advice.points.kobe(),
        "projection": with_intervals(run.future),
        "beta_summary": run.tables.to_frame(),
        "beta_tables": {name: getattr(run.tables, name) for name in TABLES},
        "performance": run.performance.to_frame(),
        "settings": settings,
        "defaults": [name for name in settings if name not in run.settings.given],
    }


def _files(run: Run, run_file: str) -> dict[str, bytes]:
    parts, settings = list(sections(run)), _settings(run)
    tables = {
        "abc.csv": run.to_frame(),
        "settings.csv": settings.replace({"setting": {"^--": ""}}, regex=True),
        **{name: make() for part in parts for name, make in part.tables.items()},
    }
    drawn = images({name: each.draw for part in parts for name, each in part.figures.items()})

    if notes := [note for note in run.notes if not isinstance(note, Caution)]:
        parts.insert(0, Section("notes", tr("Notes"), [Summary(notes=notes)]))
    folded = {tr("The run file, run.toml"): run_file}
    parts.append(Section("settings", tr("Settings"), [Summary(table=settings)], folded=folded))
    top = replace(bare(run), title="", notes=[note for note in run.notes if note not in notes])
    byline = tr(
        "Calculated by Shigen {version} from data of {first}–{last}.",
        version=__version__,
        first=run.assessment.years[0],
        last=run.assessment.years[-1],
    )
    byline += " " + tr(
        "Biomass and catch: {biomass}. Numbers of fish: {numbers}.",
        biomass=run.settings["biomass_unit"] or tr("numbers times weight"),
        numbers=run.settings["number_unit"] or tr("as in the data"),
    )
    title = run.settings["name"] or tr("A type-1 stock")
    return {
        "report.html": page(title, byline, top, parts, drawn),
        "run.toml": run_file.encode(),
        **{name: csv_bytes(table) for name, table in tables.items()},
        **drawn,
    }
