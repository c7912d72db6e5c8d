"""``shigen type2``: an ABC from a file of catch and CPUE."""

import argparse
from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import add_file_options, add_output_options, drawing, emit, file_options
from shigen._cli._flags import (
    Flags,
    add_group,
    errors_with_flags,
    flag_name,
    given_flags,
    numbers,
    with_flags,
)
from shigen._language import tr
from shigen._notes import kind_of

if TYPE_CHECKING:
    from shigen.files import CatchCpueTable

CURRENT = ("basic", "next_year", "next_year_no_catch", "capped", "target_70", "target_65")
OLDER = ("2-1", "2-2")
# The levels at which frasyr23 reports the CPUE.
PERCENTILES = (0.05, 0.2, 0.25, 0.4, 0.5, 0.6, 0.75, 0.8, 0.95)

SHARED_FLAGS: Flags = {
    "delta": (
        numbers,
        "A,B,C",
        "delta 1, 2 and 3 (basic: 0.5,0.4,0.4); older rules: delta at the low, middle and high "
        "levels (0.8,1,1)",
    ),
    "years_ahead": (int, "N", "the ABC is for the last year of data plus N (basic and older: 2)"),
}
CURRENT_FLAGS: Flags = {
    "target": (float, "LEVEL", "the target level, between 0 and 1 (0.8)"),
    "limit_ratio": (float, "SHARE", "the limit level as a share of the target (0.7)"),
    "ban_ratio": (float, "SHARE", "the ban level as a share of the target (0)"),
    "beta": (float, "X", "scales the whole rule (1)"),
    "catch_years": (int, "N", "years in the mean catch (5)"),
    "max_change": (float, "SHARE", "keep the ABC within this share of the latest catch (no cap)"),
    "index_years": (int, "N", "set the level by the mean CPUE of N years (1)"),
    "distribution": (("normal", "empirical"), None, "what turns CPUE into a level (normal)"),
    "reference_until": (int, "YEAR", "freeze the distribution at this year (use every year)"),
    "alpha_at": (numbers, "LEVELS", "also report the multiplier at these levels, as in 0.2,0.5"),
}
OLDER_FLAGS: Flags = {
    "k": (float, "X", "the weight of the trend (2-1: 1; 2-2: 0.5)"),
    "trend_years": (int, "N", "years that give the trend (3)"),
    "average_catch": (bool, None, "use the mean catch of 3 years; delta is 0.7 at the low level"),
    "narrow_low": (bool, None, "the low level is narrow; delta is 0.9 at the middle level"),
    "light_fishing": (bool, None, "fishing hardly affects the stock; delta is 1 at every level"),
    "boundaries": (numbers, "A,B", "where the middle and high levels begin (thirds of the range)"),
    "level": (("low", "middle", "high"), None, "the level, if judged in some other way"),
    "previous_abc": (float, "X", "an earlier ABC to take the place of the catch"),
    "alpha": (float, "X", "the safety factor that gives ABCtarget (0.8)"),
}
ALL_FLAGS = SHARED_FLAGS | CURRENT_FLAGS | OLDER_FLAGS


def register(commands: Commands) -> None:
    """Add ``shigen type2``."""
    about = "an ABC from catch and CPUE, by the type-2 rule"
    parser = commands.add_parser("type2", help=about, description=f"Calculate {about}.")
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx table of year, catch and CPUE"
    )
    parser.add_argument(
        "--rule",
        choices=CURRENT + OLDER,
        default="basic",
        metavar="NAME",
        help=f"a preset of the current rule ({', '.join(CURRENT)}) or an older rule (2-1, 2-2); "
        "other flags change its settings (default: basic)",
    )
    for title, flags in (
        ("any rule", SHARED_FLAGS),
        ("the current rule (basic values in brackets)", CURRENT_FLAGS),
        ("the older rules (standard values in brackets)", OLDER_FLAGS),
    ):
        add_group(parser.add_argument_group(title), flags)
    add_file_options(parser, "year", "catch", "cpue")
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Apply the chosen rule. A flag of the other kind of rule is refused, never ignored."""
    from shigen.files import read_catch_cpue

    older = arguments.rule in OLDER
    if stray := given_flags(arguments, CURRENT_FLAGS if older else OLDER_FLAGS):
        raise InputError(
            tr(
                "{flags} cannot be used with --rule {rule}. See shigen type2 --help.",
                flags=", ".join(map(flag_name, stray)),
                rule=arguments.rule,
            )
        )
    table = read_catch_cpue(
        arguments.file, ignore_cpue=arguments.rule == "2-2", **file_options(arguments)
    )
    # The rule reports the missing values itself, and only those that it would have used.
    notes = [note for note in table.notes if kind_of(note) != "missing_years"]
    (_run_older if older else _run_current)(arguments, replace(table, notes=tuple(notes)))


def _run_current(arguments: argparse.Namespace, table: "CatchCpueTable") -> None:
    import numpy as np

    from shigen._checks import array
    from shigen.type2 import PRESETS, abc

    settings = given_flags(arguments, SHARED_FLAGS | CURRENT_FLAGS)
    levels = np.atleast_1d(array("--alpha-at", settings.pop("alpha_at", []), at_least=0, at_most=1))
    with errors_with_flags(arguments, ALL_FLAGS):
        rule = replace(PRESETS[arguments.rule], **settings)
        advice = abc(table.years, table.catch, table.cpue, rule=rule)
    alphas = list(zip(levels, advice.alpha_at(levels), strict=True))
    extra = [(tr("α at level {level:g}", level=level), alpha) for level, alpha in alphas]
    derived = "capped target_cpue limit_cpue ban_cpue lowest_year lowest_cpue lowest_level"
    data = _scalars(advice, derived.split()) | {
        "percentiles": [{"level": p, "cpue": float(advice.cpue_at(p))} for p in PERCENTILES],
        "alpha_at": [{"level": level, "alpha": alpha} for level, alpha in alphas],
        "rule": asdict(rule) | {"limit": rule.limit, "ban": rule.ban},
    }
    _report(arguments, table, advice, data, extra)


def _run_older(arguments: argparse.Namespace, table: "CatchCpueTable") -> None:
    from shigen.type2 import OlderRule, older_abc

    settings = given_flags(arguments, SHARED_FLAGS | OLDER_FLAGS)
    facts = {name: settings.pop(name, None) for name in ("level", "previous_abc")}
    with errors_with_flags(arguments, ALL_FLAGS):
        rule = OlderRule(arguments.rule, **settings)
        advice = older_abc(table.years, table.catch, table.cpue, rule=rule, **facts)
    in_force = {"k": rule.trend_weight, "delta": rule.delta_by_level}
    data = {"abc": advice.abc_limit, **_scalars(advice), "rule": asdict(rule) | in_force}
    _report(arguments, table, advice, data)


def _report(
    arguments: argparse.Namespace,
    table: "CatchCpueTable",
    advice: Any,
    data: dict[str, object],
    extra_rows: Iterable[tuple[str, object]] = (),
) -> None:
    plot = "type2.plot_older_advice" if arguments.rule in OLDER else "type2.plot_advice"
    summary = advice._summary()
    rows = [(tr("Rule"), _rule_text(arguments)), *summary.rows, *extra_rows]
    frame = advice.to_frame()
    emit(
        arguments,
        summary=replace(summary, rows=rows, notes=()),
        data=data | {"table": frame},
        notes=[*table.notes, *(with_flags(note, ALL_FLAGS) for note in advice.notes)],
        tables={"abc.csv": frame},
        figures={"abc.png": drawing(plot, advice)},
    )


def _rule_text(arguments: argparse.Namespace) -> str:
    """The rule's name and the flags that changed it, so that a printed summary can be rerun."""
    words = [arguments.rule]
    for name, value in given_flags(arguments, ALL_FLAGS).items():
        words.append(flag_name(name))
        if value is not True:
            words.append(",".join(map(str, value if isinstance(value, list) else [value])))
    return " ".join(words)


def _scalars(advice: Any, derived: Iterable[str] = ()) -> dict[str, object]:
    """A result's fields and `derived` properties, less the data, the rule and the notes."""
    names = [field.name for field in fields(advice)] + list(derived)
    apart = ("years", "catch", "cpue", "rule", "notes")
    return {name: getattr(advice, name) for name in names if name not in apart}
