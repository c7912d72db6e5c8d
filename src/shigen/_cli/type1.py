"""``shigen type1``: from catch at age, or frasyr's export, to reference points and an ABC."""

import argparse
import unicodedata
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shigen._checks import InputError, number, years
from shigen._cli import Commands
from shigen._cli._common import (
    FIT_METHODS,
    add_assessment_options,
    add_output_options,
    assessment_options,
    check_out,
    given_flags,
    progress,
    year_range,
)
from shigen._language import tr

if TYPE_CHECKING:
    from shigen.assessment import Assessment
    from shigen.recruitment import RecruitmentFit
    from shigen.type1 import AgeModel, MsyPoints

# None leaves the choice to the library, or to the data.
DEFAULTS: dict[str, Any] = {
    "curve": "hockey_stick",
    "loss": "L2",
    "autocorrelation": "none",
    "exclude": [],
    "resample": False,
    "biology_years": None,
    "current_f_years": None,
    "horizon": None,
    "beta": 0.8,
    "limit": "60%",
    "ban": "10%",
    "first_rule_year": None,
    "years": 30,
    "known_recruits": [],
    "fixed_catch": [],
    "replicates": 1000,
    "seed": 0,
}
PERIODS = ("biology_years", "current_f_years")


def register(commands: Commands) -> None:
    """Add ``shigen type1``."""
    about = "MSY reference points and an ABC from catch at age, by the type-1 rule"
    parser = commands.add_parser("type1", help=about, description=f"Calculate {about}.")
    parser.add_argument(
        "path",
        type=Path,
        metavar="PATH",
        help="a folder of catch, weight and maturity tables, or frasyr's vpa.csv",
    )

    def add(group: Any, flag: str, text: str, metavar: str | None = None, **how: Any) -> None:
        if (default := DEFAULTS[flag.replace("-", "_")]) not in (None, []):
            text += f" (default: {default})"
        group.add_argument(f"--{flag}", metavar=metavar, help=text.replace("%", "%%"), **how)

    group = parser.add_argument_group("recruitment")
    add(group, "curve", "the curve", choices=FIT_METHODS["curve"])
    add(group, "loss", "least squares, or least absolute deviations", choices=FIT_METHODS["loss"])
    add(group, "autocorrelation", "how to estimate it", choices=FIT_METHODS["autocorrelation"])
    add(group, "exclude", "years of spawning to leave out of the fit", "YEARS", type=year_range)
    group.add_argument(
        "--resample",
        action="store_true",
        default=None,
        help="draw from past residuals instead of a lognormal",
    )

    group = parser.add_argument_group("reference points and the rule")
    for flag, what in (("biology-years", "weight, maturity and M"), ("current-f-years", "F")):
        text = f"the years whose mean {what} hold in future (default: the last three)"
        add(group, flag, text, "YEARS", type=year_range)
    add(group, "horizon", "years until MSY is measured (default: 20 generations)", "N", type=int)
    add(group, "beta", "the safety factor", "X", type=float)
    text = "an SSB, a share of MSY such as 75%, or 'lowest' for the lowest observed SSB"
    add(group, "limit", f"the limit: {text}", "LEVEL", type=_level)
    add(group, "ban", "the ban level, written in the same way", "LEVEL", type=_level)

    group = parser.add_argument_group("projection")
    text = "the ABC year, when the rule starts (default: two years after the last of the data)"
    add(group, "first-rule-year", text, "YEAR", type=int)
    add(group, "years", "how many years to project", "N", type=int)
    for flag, what in (("known-recruits", "recruits"), ("fixed-catch", "catch in weight")):
        text = f"one year's {what}; repeat the flag for more years"
        add(group, flag, text, "YEAR=X", type=_year_and_value, action="append")
    add(group, "replicates", "the number of simulated futures", "N", type=int)
    add(group, "seed", "the seed of the random draws", "N", type=int)
    add_assessment_options(parser)
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Assess, fit the curve, find MSY, then project the rule."""
    from shigen._cli._type1_report import CSV, PNG, Run, report
    from shigen.type1 import beta_tables, find_msy, project
    from shigen.type1._digest import Digest
    from shigen.type1._noise import check_size
    from shigen.type1._projection import PROJECTION_ARRAYS
    from shigen.type1._tables import STANDARD_BETAS

    chosen = DEFAULTS | given_flags(arguments, DEFAULTS)
    chosen["known_recruits"] = _by_year("--known-recruits", chosen["known_recruits"])
    chosen["fixed_catch"] = _by_year("--fixed-catch", chosen["fixed_catch"])
    check_out(arguments, [*CSV, *PNG])
    fit, model = _model(arguments, chosen)

    draws = {name: chosen[name] for name in ("replicates", "seed", "resample")}
    options: dict[str, Any] = {
        "years": chosen["years"],
        "first_rule_year": chosen["first_rule_year"],
        "recruits": chosen["known_recruits"],
        "catches": chosen["fixed_catch"],
    }
    project(model, replicates=1, **options)  # refuse bad settings before the long work
    check_size(model.setup(), chosen["years"], chosen["replicates"], arrays=PROJECTION_ARRAYS)

    with progress(tr("Finding MSY")) as advance:
        points = find_msy(model, horizon=chosen["horizon"], progress=advance, **draws)
    limit, ban = (_ssb(f"--{name}", chosen[name], points, model) for name in ("limit", "ban"))
    rule = points.rule(beta=chosen["beta"], limit=limit, ban=ban)
    with progress(tr("Projecting")) as advance:
        betas = sorted({rule.beta, *STANDARD_BETAS}, reverse=True)
        tables = beta_tables(model, rule, betas=betas, progress=advance, **options, **draws)
        future = Digest.of(project(model, rule, **options, **draws))

    chosen |= {name: list(map(int, getattr(model, name))) for name in PERIODS}
    chosen |= {"horizon": points.horizon, "first_rule_year": future.abc_year}
    chosen = _assessment_settings(arguments, model.assessment) | chosen
    defaults = [name for name in chosen if getattr(arguments, name) is None]
    at_current_f = cache(lambda: Digest.of(project(model, **options, **draws)))
    found = fit, points, rule, tables, future, at_current_f
    report(arguments, Run(chosen, defaults, model.assessment, *found))


def _model(
    arguments: argparse.Namespace, chosen: dict[str, Any]
) -> tuple["RecruitmentFit", "AgeModel"]:
    from shigen.files import read_assessment
    from shigen.recruitment import fit_curve
    from shigen.type1 import AgeModel

    assessment = read_assessment(arguments.path, **assessment_options(arguments))
    pairs = assessment.stock_recruit_pairs()
    method = {name: chosen[name] for name in ("curve", "loss", "autocorrelation", "exclude")}
    fit = fit_curve(pairs["ssb"], pairs["recruits"], years=pairs["year"], **method)
    return fit, AgeModel(assessment, fit, **{name: chosen[name] for name in PERIODS})


def _assessment_settings(arguments: argparse.Namespace, stock: "Assessment") -> dict[str, Any]:
    """What the cohort analysis used, less the settings that played no part."""
    settings = {
        "natural_mortality": arguments.natural_mortality,
        "plus_group": stock.plus_group,
        "catch_equation": stock.catch_equation,
        "terminal_years": None if stock.terminal_years is None else stock.terminal_years.tolist(),
        "terminal_f": arguments.terminal_f,
    }
    return {name: value for name, value in settings.items() if value is not None}


def _level(text: str) -> float | str:
    text = unicodedata.normalize("NFKC", text)
    try:
        if text == "lowest" or (text.endswith("%") and 0 < float(text[:-1]) <= 100):
            return text
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        f"cannot read {text!r}: write an SSB such as 25000, a share of MSY such as 60%, or lowest"
    )


def _ssb(flag: str, level: float | str, points: "MsyPoints", model: "AgeModel") -> float:
    """The spawning biomass that a ``--limit`` or ``--ban`` stands for."""
    from shigen.type1._msy import ssb_level

    if not isinstance(level, str):
        # 0.6 or 60 for 60% would be an SSB so low that it switches the safeguard off.
        if 0 < level <= 100 and level < points.ssb_msy * (0.01 if level < 1 else 0.001):
            raise InputError(
                tr(
                    "{flag} {level:g} is read as an SSB, and is next to nothing beside SBmsy "
                    "({target:.6g}). For a share of MSY write {percent:g}%, and for no level 0.",
                    flag=flag,
                    level=level,
                    target=points.ssb_msy,
                    percent=100 * level if level < 1 else level,
                )
            )
        return number(flag, level)
    if level == "lowest":
        return float(model.assessment.ssb.min())
    standard = {"60%": points.limit, "10%": points.ban}
    point = standard[level] if level in standard else points.at_share(float(level[:-1]) / 100)
    return ssb_level(flag, None, point)


def _year_and_value(text: str) -> tuple[int, float]:
    year, _, value = text.partition("=")
    try:
        return int(year), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"cannot read {text!r}: write 2024=15000") from None


def _by_year(flag: str, pairs: list[tuple[int, float]]) -> dict[int, float]:
    if pairs:
        years(flag, [year for year, _ in pairs])
    return dict(pairs)
