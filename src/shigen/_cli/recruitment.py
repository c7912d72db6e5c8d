"""``shigen recruitment``: stock-recruit curves, ranked, with the diagnostics of one of them."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shigen import _checks
from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import (
    add_file_options,
    add_output_options,
    attributes,
    drawing,
    emit,
    file_options,
    progress,
)
from shigen._cli._flags import given_flags, year_range
from shigen._cli._folder import check_out
from shigen._language import tr
from shigen._notes import Caution, Note, kind_of
from shigen._settings import AUTOCORRELATIONS, CURVES, LOSSES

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
    "regime_candidates": {},
    "regimes": {"regimes.png": "plot_regimes"},
    "shift_scan": {"shift_scan.png": "plot_shift_scan"},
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
    add("--curve", choices=CURVES, help="the curve")
    add("--loss", choices=LOSSES, help="least squares (L2) or absolute deviations (L1)")
    add("--autocorrelation", choices=AUTOCORRELATIONS, help="how to estimate it")
    add = parser.add_argument_group("regimes, which are dated by year of recruitment").add_argument
    add("--regimes", type=year_range, metavar="YEARS", help="the years that open a new period")
    add("--regime-keys", type=_names, metavar="KEYS", help="each period's regime, as in 0,1,0")
    add("--differing", type=_names, metavar="NAMES", help="those of a,b,sd that differ by regime")
    add("--scan-shift", action="store_true", help="try every year as that of one shift")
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
    _check_regime_flags(arguments)
    asked = {"regime_candidates": arguments.regimes, "shift_scan": arguments.scan_shift}
    asked["regimes"] = any(asked.values())
    names = [name for name in FIGURES if asked.get(name, True)]
    check_out(arguments, [file for name in names for file in (f"{name}.csv", *FIGURES[name])])

    notes: list[str] = []
    data, dated = _read(arguments, notes)
    try:
        comparison, fit = _fit(arguments, data, dated, notes)
        results = _fit_regimes(arguments, data)
    except InputError as error:
        dating = [note for note in notes if kind_of(note) == "years_of_spawning"]
        raise InputError(" ".join([f"{arguments.file}: {error}", *dating])) from None
    results.update(candidates=comparison, fit=fit, **_diagnose(arguments, fit, dated, notes))
    emit(
        arguments,
        summary=list(results.values()),
        data={"lag": arguments.lag or 0, **_data(results)},
        notes=[*notes, *(note for result in results.values() for note in result.notes)],
        tables={f"{name}.csv": result.to_frame() for name, result in results.items()},
        figures={
            image: drawing(f"recruitment.{function}", result)
            for name, result in results.items()
            for image, function in FIGURES[name].items()
        },
    )


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _check_regime_flags(arguments: argparse.Namespace) -> None:
    for name in arguments.differing or ():
        _checks.one_of("--differing", name, ("a", "b", "sd"))
    if arguments.differing and not (arguments.regimes or arguments.scan_shift):
        raise InputError(tr("--differing needs --regimes or --scan-shift."))
    keys = arguments.regime_keys
    if keys and (len(keys) != len(arguments.regimes or ()) + 1 or len(set(keys)) < 2):
        raise InputError(
            tr(
                "--regime-keys needs one key more than --regimes has years, and not all the same, "
                "as in --regimes 1988,2010 --regime-keys 0,1,0."
            )
        )


def _read(arguments: argparse.Namespace, notes: list[str]) -> tuple[dict[str, Any], bool]:
    """The arguments that every fit takes, and whether the file has years."""
    from shigen.files import read_stock_recruit
    from shigen.recruitment import lagged_pairs
    from shigen.recruitment._internal import excluded_note

    table, lag = read_stock_recruit(arguments.file, **file_options(arguments)), arguments.lag
    dated = table.years is not None
    years = range(1, len(table.ssb) + 1) if table.years is None else table.years
    needs_years = {
        "--exclude": arguments.exclude,
        "--autocorrelation": arguments.autocorrelation not in (None, "none"),
        "--regimes": arguments.regimes,
        "--scan-shift": arguments.scan_shift,
    }
    for flag, given in needs_years.items():
        if given and not dated:
            raise InputError(
                tr(
                    "{flag} needs years, and {file} has none. Add a column of years, or leave "
                    "the flag out.",
                    flag=flag,
                    file=arguments.file,
                )
            )

    notes += [note for note in table.notes if lag is None or kind_of(note) != "recruit_age"]
    if lag is None:
        notes.append(
            Note(
                "no_lag", "Each row's recruits were paired with its own SSB. If wrong, give --lag."
            )
        )
    elif lag and dated:
        notes.append(
            Note(
                "years_of_spawning",
                "Years are those of spawning: the recruits of {year} are in the row of {row}.",
                year=years[0],
                row=years[0] + lag,
            )
        )
    elif lag:
        notes.append(
            Caution("rows_as_years", "For --lag, the rows were taken as one a year, oldest first.")
        )
    pairs = lagged_pairs(table.ssb, table.recruits, years=years, lag=lag or 0)
    exclude = {*(arguments.exclude or ()), *pairs.loc[pairs.isna().any(axis=1), "year"]}
    if exclude and lag and dated:
        notes.append(excluded_note(exclude, lag))
    data = {"ssb": pairs["ssb"], "recruits": pairs["recruits"], "years": pairs["year"]}
    return data | {"exclude": sorted(exclude)}, dated


def _fit(
    arguments: argparse.Namespace, data: dict[str, Any], dated: bool, notes: list[str]
) -> tuple["Comparison", "RecruitmentFit"]:
    from shigen.recruitment import compare_curves

    compare = partial(compare_curves, **data, unfished_spr=arguments.unfished_spr)
    possible: Any = AUTOCORRELATIONS if dated else "none"
    comparison = chosen = compare(autocorrelations=possible)
    if arguments.curve or arguments.loss or arguments.autocorrelation:
        curves: Any = arguments.curve or CURVES
        losses: Any = arguments.loss or LOSSES
        chosen = compare(
            curves=curves, losses=losses, autocorrelations=arguments.autocorrelation or possible
        )
    else:
        notes.append(
            Note(
                "lowest_aicc_checked",
                "The fit with the lowest AICc was checked. Choose another with --curve and --loss.",
            )
        )
    if arguments.regimes or arguments.scan_shift:
        notes.append(
            Note(
                "diagnostics_are_pooled",
                "The residual checks, jackknife, bootstrap and profile are those of the fit "
                "without regimes.",
            )
        )
    return comparison, chosen.fits[0]


def _fit_regimes(arguments: argparse.Namespace, data: dict[str, Any]) -> dict[str, Any]:
    """What --regimes and --scan-shift ask for. The fit is the best that the flags allow."""
    from shigen.recruitment import RegimeFit, compare_regimes, fit_regimes, scan_shift

    data, results = data | {"lag": arguments.lag or 0}, dict[str, Any]()
    method = given_flags(arguments, ("curve", "loss", "differing"))
    periods = {"start_years": arguments.regimes, "keys": arguments.regime_keys}
    if arguments.scan_shift:
        with progress(tr("Scanning for a shift")) as advance:
            scan = scan_shift(**data, **method, seed=arguments.seed, progress=advance)
        results["shift_scan"] = scan
    if arguments.regimes:
        data |= periods | {"unfished_spr": arguments.unfished_spr}
        comparison = compare_regimes(**data)
        allowed = (
            fit
            for fit in comparison.fits
            if isinstance(fit, RegimeFit)
            and arguments.curve in (None, fit.curve)
            and arguments.loss in (None, fit.loss)
            and set(arguments.differing or fit.differing) == set(fit.differing)
        )
        results["regime_candidates"] = comparison
        results["regimes"] = next(allowed, None) or fit_regimes(**data, **method)  # says why not
    elif arguments.scan_shift:
        results["regimes"] = replace(scan.best, unfished_spr=arguments.unfished_spr)
    return results


def _diagnose(
    arguments: argparse.Namespace, fit: "RecruitmentFit", dated: bool, notes: list[str]
) -> dict[str, Any]:
    """Every diagnostic that these data allow, with a note on any other."""
    from shigen.recruitment import bootstrap, check_residuals, jackknife, profile_likelihood

    results = {}
    with progress(tr("Bootstrap refits")) as advance:
        options = attributes(arguments, "replicates seed")
        diagnostics: dict[str, Callable[[RecruitmentFit], object]] = {
            "residuals": partial(check_residuals, dated=dated),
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
                notes.append(
                    Note(
                        "not_reported", "Not reported: {name}. {error}", name=name, error=str(error)
                    )
                )
    return results


def _data(results: dict[str, Any]) -> dict[str, object]:
    """The JSON object. A diagnostic that could not be made, or was not asked for, is null."""
    estimates = "a b sd rho log_likelihood aicc steepness unfished_ssb boundary ties excluded"
    tests = "trend trend_p lags correlations correlation_bound shapiro_p ks_p"
    parts: dict[str, Callable[[Any], object]] = {
        "candidates": lambda table: table.to_frame(),
        "fit": lambda fit: (
            attributes(fit, f"curve loss autocorrelation {estimates}") | {"table": fit.to_frame()}
        ),
        "residuals": lambda check: attributes(check, tests),
        "jackknife": lambda refits: refits.to_frame(),
        "bootstrap": lambda refits: {
            "method": refits.method,
            "replicates": len(refits.to_frame()),
            "intervals": refits.interval(),
        },
        "profile": lambda profile: attributes(profile, "level coverage interval threshold"),
        "regime_candidates": lambda table: table.to_frame(),
        "regimes": lambda fit: (
            attributes(fit.regimes, "start_years keys")
            | attributes(fit, "curve loss differing parameter_count log_likelihood aicc excluded")
            | {"estimates": fit.estimates(), "table": fit.to_frame()}
        ),
        "shift_scan": lambda scan: (
            attributes(scan.best, "curve loss differing")
            | attributes(scan, "gain chance_gain flattery p_value rho autocorrelated_p_value")
            | {"start_year": scan.best.regimes.start_years[0], "table": scan.to_frame()}
        ),
    }
    return {name: part(results[name]) if name in results else None for name, part in parts.items()}
