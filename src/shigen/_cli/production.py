"""``shigen production``: a surplus-production model, and the ABC of a type-1C stock."""

import argparse
from collections import ChainMap
from pathlib import Path
from typing import TYPE_CHECKING

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import (
    add_file_options,
    add_output_options,
    attributes,
    bare,
    drawing,
    emit,
    file_options,
    progress,
)
from shigen._cli._flags import (
    Flags,
    add_group,
    errors_with_flags,
    given_flags,
    year_and_value,
    year_range,
)
from shigen._cli._folder import check_out
from shigen._language import tr
from shigen._notes import Note

if TYPE_CHECKING:
    import pandas as pd

    from shigen.production import ProductionAdvice, ProductionBootstrap

FILES = ("fit.csv", "estimates.csv", "profile.csv", "abc.csv", "fit.png", "profile.png", "abc.png")


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


MODEL_FLAGS: Flags = {
    "shape": (float, "N", "2 for Schaefer's model, 1 for Fox's, or another shape (2)"),
    "initial_depletion": (
        _number_or_text,
        "SHARE",
        "B/K in the first year, or the word estimate (1: unfished)",
    ),
}
RULE_FLAGS: Flags = {
    "beta": (float, "X", "the safety factor (0.8)"),
    "limit": (_number_or_text, "LEVEL", "the limit: a biomass, or a share of MSY (60%%)"),
    "ban": (_number_or_text, "LEVEL", "the ban level, written in the same way (10%%)"),
    "years_ahead": (int, "N", "the ABC is for the last year of data plus N (2)"),
}
BOOTSTRAP_FLAGS: Flags = {
    "replicates": (int, "N", "the number of refits (1000)"),
    "coverage": (float, "SHARE", "the share of refits that an interval holds (0.9)"),
    "seed": (int, "N", "the seed of the random draws (0)"),
}
SETTINGS = MODEL_FLAGS | RULE_FLAGS | BOOTSTRAP_FLAGS


def register(commands: Commands) -> None:
    """Add ``shigen production``."""
    about = "a surplus-production model, its MSY and the type-1C ABC, from catch and CPUE"
    parser = commands.add_parser("production", help=about, description=f"Fit {about}.")
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx table of year, catch and CPUE"
    )
    model, rule, refits = map(parser.add_argument_group, ("the model", "the rule", "intervals"))
    for group, flags in ((model, MODEL_FLAGS), (rule, RULE_FLAGS), (refits, BOOTSTRAP_FLAGS)):
        add_group(group, flags)
    model.add_argument(
        "--years", type=year_range, metavar="YEARS", help="the years to fit, as in 1990-2020 (all)"
    )
    rule.add_argument(
        "--fixed-catch",
        type=year_and_value,
        action="append",
        default=[],
        metavar="YEAR=X",
        help="the catch of a year between the data and the ABC; may be repeated",
    )
    add_file_options(parser, "year", "catch", "cpue")
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Fit the model, refit it to resampled indices, and apply the rule."""
    from shigen.production import abc, bootstrap, fit_production
    from shigen.type1._internal import refuse_share

    check_out(arguments, FILES)
    series, notes = _read(arguments)
    start, catches = arguments.initial_depletion, dict(ChainMap(*arguments.fixed_catch))
    if len(catches) < len(arguments.fixed_catch):
        raise InputError(tr("--fixed-catch gives a year twice."))
    if start is None:
        start = 1.0
        notes.append(
            Note(
                "unfished_start_assumed",
                "The stock is assumed to be unfished in {year}. If it was not, give "
                "--initial-depletion.",
                year=series.index[0],
            )
        )
    with errors_with_flags(arguments, SETTINGS):
        fit = fit_production(
            series.index,
            series["catch"],
            series["cpue"],
            initial_depletion=None if start == "estimate" else start,
            **given_flags(arguments, ["shape"]),
        )
        for name in ("limit", "ban"):
            refuse_share(name, getattr(arguments, name), fit.model.k)
        with progress(tr("Bootstrap refits")) as advance:
            spread = bootstrap(fit, progress=advance, **given_flags(arguments, BOOTSTRAP_FLAGS))
        advice = abc(spread, catches=catches, **given_flags(arguments, RULE_FLAGS))
    # What is wrong with this fit comes before the condition that holds for every fit.
    _report(arguments, spread, advice, [*fit.notes, *advice.notes, *notes])


def _read(arguments: argparse.Namespace) -> tuple["pd.DataFrame", list[str]]:
    """Catch and CPUE for every year from the first catch to the last, and notes on them."""
    from shigen._summary import format_runs
    from shigen.files import read_catch_cpue

    def listed(years: "pd.Index[int]") -> str:
        return ", ".join(format_runs(years))

    file = arguments.file
    table = read_catch_cpue(file, **file_options(arguments))
    rows, notes = table.to_frame().set_index("year"), list(table.notes)
    if arguments.years is not None:
        rows = rows[rows.index.isin(arguments.years)]
    caught = rows["catch"].dropna().index
    if caught.empty:
        raise InputError(tr("{file} has no catch in the years of --years.", file=file))
    series = rows.reindex(range(caught[0], caught[-1] + 1))
    if len(gaps := series.index.difference(caught)):
        raise InputError(
            tr(
                "{file} has no catch for {years}. A production model needs the catch of every "
                "year: fill it in, or choose a stretch without gaps with --years.",
                file=file,
                years=listed(gaps),
            )
        )
    if len(zeros := series.index[series["cpue"] == 0]):
        raise InputError(
            tr(
                "{file} has a CPUE of 0 in {years}, which has no logarithm. Leave the cell blank "
                "to fit without it.",
                file=file,
                years=listed(zeros),
            )
        )
    if len(ends := rows.index.difference(caught)):
        notes.append(
            Note(
                "years_left_out",
                "These years have no catch, and are left out: {years}.",
                years=listed(ends),
            )
        )
    return series, notes


def _report(
    arguments: argparse.Namespace,
    spread: "ProductionBootstrap",
    advice: "ProductionAdvice",
    notes: list[str],
) -> None:
    fit, rule = spread.fit, advice.rule
    tables = spread.by_year(), spread.to_frame(), fit.profile, advice.to_frame()
    data = attributes(fit.model, "r k shape b_msy f_msy msy")
    data |= attributes(fit, "catchability index_error initial_depletion log_likelihood")
    data |= attributes(fit, "r_range separates_r_from_k")
    data |= attributes(advice, "abc abc_year biomass harvest_rate current_harvest_rate")
    data |= {"beta": rule.beta, "limit": rule.ssb_limit, "ban": rule.ssb_ban}
    intervals = {name: spread.interval(name) for name in spread.samples.columns}
    intervals |= {name: advice.interval(name) for name in ("biomass", "abc")}
    emit(
        arguments,
        summary=[bare(fit), bare(spread), bare(advice)],
        data=data | {"coverage": spread.coverage, "intervals": intervals, "table": tables[0]},
        notes=notes,
        tables=dict(zip(FILES, tables, strict=False)),
        figures={
            "fit.png": drawing("production.plot_fit", spread),
            "profile.png": drawing("production.plot_profile", fit),
            "abc.png": drawing("production.plot_advice", advice),
        },
    )
