"""``shigen recruitment``: stock-recruit curves, ranked, with the diagnostics of one of them."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shigen import _checks
from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import (
    FIT_METHODS,
    add_file_options,
    add_output_options,
    check_out,
    emit,
    file_options,
    progress,
    year_range,
)
from shigen._language import tr

if TYPE_CHECKING:
    from shigen.recruitment import Comparison, RecruitmentFit

# Each result is written as NAME.csv, and drawn by these functions of shigen.plots.recruitment.
FIGURES = {
    "candidates": {"candidates.png": "plot_comparison"},
    "fit": {"fit.png": "plot_fit"},
    "residuals": {"residuals.png": "plot_residuals", "normality.png": "plot_normality"},
    "jackknife": {"jackknife.png": "plot_jackknife", "jackknife_curves.png": "plot_refits"},
    "bootstrap": {"bootstrap.png": "plot_bootstrap", "bootstrap_curves.png": "plot_refits"},
    "profile": {"profile.png": "plot_profile"},
}


def register(commands: Commands) -> None:
    """Add ``shigen recruitment``."""
    parser = commands.add_parser(
        "recruitment",
        help="fit and check stock-recruit curves",
        description="Fit every stock-recruit curve, rank the fits by AICc, and check one of them.",
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx table of year, SSB, recruits")
    add("--lag", type=int, metavar="N", help="recruits come from the SSB N years before (0)")
    add("--exclude", type=year_range, metavar="YEARS", help="years of spawning to leave out")
    add(
        "--unfished-spr",
        type=float,
        metavar="X",
        help="SSB per recruit without fishing, in the file's units; gives steepness and SB0",
    )
    add = parser.add_argument_group("the fit to check (default: the lowest AICc)").add_argument
    add("--curve", choices=FIT_METHODS["curve"], help="the curve")
    add(
        "--loss", choices=FIT_METHODS["loss"], help="least squares (L2) or absolute deviations (L1)"
    )
    add("--autocorrelation", choices=FIT_METHODS["autocorrelation"], help="how to estimate it")
    add = parser.add_argument_group("the bootstrap").add_argument
    add("--bootstrap", choices=("residual", "parametric"), default="residual", help="(residual)")
    add("--replicates", type=int, default=1000, metavar="N", help="the number of refits (1000)")
    add("--seed", type=int, default=0, metavar="N", help="the seed of its random numbers (0)")
    add_file_options(parser, "year", "ssb", "recruits")
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Rank the candidates, and check the best of those that the flags allow."""
    _checks.integer("--replicates", arguments.replicates, at_least=1, at_most=1e6)
    _checks.integer("--seed", arguments.seed, at_least=0)
    images = [image for figures in FIGURES.values() for image in figures]
    check_out(arguments, [*(f"{name}.csv" for name in FIGURES), *images])

    notes: list[str] = []
    comparison, fit = _fit(arguments, notes)
    results = {"candidates": comparison, "fit": fit, **_diagnose(arguments, fit, notes)}
    emit(
        arguments,
        summary=list(results.values()),
        data={"lag": arguments.lag or 0, **_data(results)},
        notes=[*notes, *(note for result in results.values() for note in result.notes)],
        tables={f"{name}.csv": result.to_frame() for name, result in results.items()},
        figures={
            image: partial(_draw, function, result)
            for name, result in results.items()
            for image, function in FIGURES[name].items()
        },
    )


def _fit(arguments: argparse.Namespace, notes: list[str]) -> tuple["Comparison", "RecruitmentFit"]:
    from shigen.files import read_stock_recruit
    from shigen.recruitment import compare_curves, lagged_pairs

    table = read_stock_recruit(arguments.file, **file_options(arguments))
    pairs = lagged_pairs(table.ssb, table.recruits, years=table.years, lag=arguments.lag or 0)
    notes += table.notes
    if arguments.lag is None:
        notes.append(tr("Each row's recruits were paired with its own SSB. If wrong, give --lag."))
    elif arguments.lag:
        notes.append(
            tr(
                "Years are those of spawning: the recruits of {year} are in the row of {row}.",
                year=table.years[0],
                row=table.years[0] + arguments.lag,
            )
        )
    compare = partial(
        compare_curves,
        pairs["ssb"],
        pairs["recruits"],
        years=pairs["year"],
        exclude=[*(arguments.exclude or ()), *pairs.loc[pairs.isna().any(axis=1), "year"]],
        unfished_spr=arguments.unfished_spr,
    )
    try:
        comparison = chosen = compare()
    except InputError as error:
        lag_note = f" {notes[-1]}" if arguments.lag else ""
        raise InputError(f"{arguments.file}: {error}{lag_note}") from None
    if any(getattr(arguments, name) for name in FIT_METHODS):
        curves, losses, methods = (
            getattr(arguments, name) or FIT_METHODS[name] for name in FIT_METHODS
        )
        chosen = compare(curves=curves, losses=losses, autocorrelations=methods)
    else:
        notes.append(
            tr("The fit with the lowest AICc was checked. Choose another with --curve and --loss.")
        )
    return comparison, chosen.fits[0]


def _diagnose(
    arguments: argparse.Namespace, fit: "RecruitmentFit", notes: list[str]
) -> dict[str, Any]:
    """Every diagnostic that these data allow, with a note on any other."""
    from shigen.recruitment import bootstrap, check_residuals, jackknife, profile_likelihood

    results = {}
    with progress(tr("Bootstrap refits")) as advance:
        options = {name: getattr(arguments, name) for name in ("replicates", "seed")}
        diagnostics: dict[str, Callable[[RecruitmentFit], object]] = {
            "residuals": check_residuals,
            "jackknife": jackknife,
            "bootstrap": partial(
                bootstrap, method=arguments.bootstrap, progress=advance, **options
            ),
            "profile": profile_likelihood,
        }
        for name, diagnostic in diagnostics.items():
            try:
                results[name] = diagnostic(fit)
            except InputError as error:
                notes.append(tr("Not reported: {name}. {error}", name=name, error=error))
    return results


def _data(results: dict[str, Any]) -> dict[str, object]:
    """The JSON object. A diagnostic that could not be made is null."""

    def fields(result: object, names: str) -> dict[str, object]:
        return {name: getattr(result, name) for name in names.split()}

    estimates = "a b sd rho log_likelihood aicc steepness unfished_ssb boundary ties excluded"
    tests = "trend trend_p lags correlations correlation_bound shapiro_p ks_p"
    parts: dict[str, Callable[[Any], object]] = {
        "candidates": lambda table: table.to_frame(),
        "fit": lambda fit: (
            fields(fit, f"{' '.join(FIT_METHODS)} {estimates}") | {"table": fit.to_frame()}
        ),
        "residuals": lambda check: fields(check, tests),
        "jackknife": lambda refits: refits.to_frame(),
        "bootstrap": lambda refits: {
            "method": refits.method,
            "replicates": len(refits.to_frame()),
            "intervals": refits.interval(),
        },
        "profile": lambda profile: fields(profile, "level interval threshold"),
    }
    return {name: part(results[name]) if name in results else None for name, part in parts.items()}


def _draw(function: str, result: object) -> object:
    from shigen.plots import recruitment

    return getattr(recruitment, function)(result)
