"""The steps of a run, in order."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from shigen import tuning
from shigen._checks import InputError, instance_of, integer
from shigen._language import tr
from shigen._notes import Caution, Note, cautions_first, kind_of
from shigen._settings import Settings, is_tuned, refuse_idle
from shigen.assessment import Assessment, Retrospective, retrospective
from shigen.recruitment import RegimeFit, StockRecruit, compare_regimes, scan_shift
from shigen.recruitment._internal import excluded_note
from shigen.runs import _assess, _choices, _doubts
from shigen.runs._advice import Advice, advise, options
from shigen.runs._alternatives import better_fits, compare_choices
from shigen.runs._recruitment import as_arguments, regimes
from shigen.runs._result import Run
from shigen.type1 import ClosedLoop, Reassessment, beta_tables, closed_loop, performance
from shigen.type1._internal import STANDARD_BETAS, year_in

Progress: TypeAlias = Callable[[str, int, int], None]
LARGE_RHO = 0.2  # a rule of thumb


def run(settings: Settings, *, progress: Progress | None = None) -> Run:
    """Assess the stock, fit the curve, find MSY, project the rule, and check each step.

    `progress` is called with (the name of the step, work done in it, its work in all).

    Examples
    --------
    >>> import pandas as pd, tempfile
    >>> from shigen import simulated
    >>> stock = simulated.stock().assessment
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name in ("catch", "weight", "maturity"):
    ...         table = pd.DataFrame(getattr(stock, name), stock.ages, stock.years)
    ...         table.to_csv(f"{folder}/{name}.csv")
    ...     result = run(Settings(path=folder, natural_mortality=0.3, replicates=20))
    >>> result.future.abc_year, result.notes[0].kind
    (2025, 'last_f_assumed')
    """
    refuse_idle(instance_of("settings", settings, Settings))
    integer("peels", settings["peels"], at_least=1)
    integer("bootstrap", settings["bootstrap"], at_least=0)
    steps = _Steps(progress or (lambda *_: None))

    tuned = ridge_choice = None
    if is_tuned(settings):
        tuned, ridge_choice = _assess.tuned(settings, steps.named(tr("Choosing λ")))
    stock = tuned.assessment if tuned else _assess.untuned(settings)
    _refuse_years_beyond(settings, int(stock.years[-1]))
    advice = advise(stock, settings, progress=steps.named(tr("Finding MSY")))

    tables = beta_tables(
        advice.model,
        advice.management,
        betas=sorted({advice.rule.beta, *STANDARD_BETAS}, reverse=True),
        progress=steps.named(tr("Projecting")),
        **options(settings, advice.recruitment),
    )
    future = advice.project()
    futures, loop = {tr("Projection"): future}, None
    if settings["closed_loop"]:
        loop = _closed_loop(advice, tuned, steps.named(tr("Testing the rule")))
        futures[tr("Closed loop")] = loop

    checks = _check_tuned(tuned, advice, steps) if tuned else _check_untuned(stock, settings, steps)
    if isinstance(advice.fit, RegimeFit) and settings["diagnostics"]:
        checks |= _check_regimes(advice, steps)
    alternatives, doubts = None, list[str]()
    if settings["diagnostics"]:
        name = tr("Other choices")
        alternatives = steps.attempt(
            name, compare_choices, advice, tuned, progress=steps.named(name)
        )
        doubts += alternatives.notes if alternatives else ()
    elif tuned:  # a few fits cost little, and a wrong method can double the stock unseen
        doubts += better_fits(list(_choices.of_method(tuned)))
    results = [*advice.curves, advice.points, future, tables, ridge_choice, *checks.values(), loop]
    theirs = (note for result in results for note in getattr(result, "notes", ()))
    notes = [
        *([] if tuned else [_doubts.last_f_note(stock, settings, alternatives)]),
        *doubts,
        *stock.notes,
        *(note for note in theirs if kind_of(note) != "excluded_years"),  # `_remarks` adds the lag
        *_remarks(advice, checks.get("retrospective")),
        *steps.notes,
    ]
    return Run(
        advice=advice,
        future=future.summarise(),
        tables=tables,
        performance=performance(futures),
        tuned=tuned,
        ridge_choice=ridge_choice,
        closed_loop=loop,
        alternatives=alternatives,
        notes=tuple(cautions_first(notes)),
        **checks,
    )


class _Steps:
    """Reports progress by step, and keeps a note of each check that could not be made."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.notes: list[str] = []

    def named(self, name: str) -> Callable[[int, int], None]:
        return partial(self.progress, name)

    def attempt(self, name: str, check: Callable[..., Any], *inputs: Any, **how: Any) -> Any:
        try:
            return check(*inputs, **how)
        except InputError as error:
            self.notes.append(
                Note("check_left_out", "Left out: {name}. {error}", name=name, error=error)
            )
            return None


def _refuse_years_beyond(settings: Settings, last_year: int) -> None:
    """A year after the projection's last, such as 2205 for 2025, would be ignored."""
    n_years = integer("years", settings["years"], at_least=1)
    calendar = range(last_year + 1, last_year + 1 + n_years)
    names = ("beta_by_year", "known_recruits", "fixed_catch", "future_weight", "released")
    named = {name: list(settings[name]) for name in names if isinstance(settings[name], dict)}
    named["catch_limits"] = (settings["catch_limits"] or {}).get("years", [])
    for name, years in named.items():
        if max(years, default=0) > calendar[-1]:
            year_in(name, max(years), calendar)


def _check_untuned(stock: Assessment, settings: Settings, steps: _Steps) -> dict[str, Any]:
    if stock.terminal_years is None:  # earlier years have no given F, so there is nothing to redo
        return {}
    name = tr("Retrospective analysis")
    return {"retrospective": steps.attempt(name, retrospective, stock, peels=settings["peels"])}


def _check_tuned(fit: tuning.TunedVpa, advice: Advice, steps: _Steps) -> dict[str, Any]:
    settings, name = advice.settings, tr("Retrospective analysis")
    peels = {key: settings[key] for key in ("peels", "refit_b")}
    checks = {"retrospective": steps.attempt(name, tuning.retrospective, fit, **peels)}
    if not settings["diagnostics"]:
        return checks

    def check(key: str, name: str, work: Callable[..., Any], *inputs: Any, **how: Any) -> None:
        checks[key] = steps.attempt(name, work, *inputs, progress=steps.named(name), **how)

    each = "index" if len(fit.indices) > 1 else "observation"
    check("jackknife", tr("Jackknife"), tuning.jackknife, fit, each)
    check("sensitivity", tr("Sensitivity analysis"), tuning.sensitivity, fit)
    if settings["bootstrap"]:
        draws = {"replicates": settings["bootstrap"], "residuals": settings["bootstrap_residuals"]}
        check("bootstrap", tr("Bootstrap"), tuning.bootstrap, fit, seed=settings["seed"], **draws)
    if refits := checks.get("bootstrap"):
        name = tr("Intervals with the assessment's error")
        check("intervals", name, _doubts.with_assessment_error, refits, advice)
    return checks


def _check_regimes(advice: Advice, steps: _Steps) -> dict[str, Any]:
    settings, stock = advice.settings, advice.model.assessment
    points = as_arguments(stock.stock_recruit_pairs(), settings) | {"lag": int(stock.ages[0])}
    ranking, scan = tr("Regimes beside one curve"), tr("The year of the shift")
    return {
        "regime_ranking": steps.attempt(
            ranking, compare_regimes, **points, **regimes(settings), losses=settings["loss"]
        ),
        "shift_scan": steps.attempt(
            scan,
            scan_shift,
            **points,
            **{name: settings[name] for name in ("curve", "loss", "seed")},
            differing=settings["regime_differing"],
            progress=steps.named(scan),
        ),
    }


def _closed_loop(
    advice: Advice, tuned: tuning.TunedVpa | None, progress: Callable[[int, int], None]
) -> ClosedLoop:
    settings = advice.settings
    how = options(settings, advice.recruitment)
    how |= {name: settings[name] for name in ("inner_replicates", "interim")}
    if settings["loop_replicates"] is not None:
        how["replicates"] = settings["loop_replicates"]
    if settings["assumed_curve"]:
        how["assumed"] = StockRecruit(**settings["assumed_curve"])
    if tuned and settings["reassess"]:
        errors = {name: settings[name] for name in ("catch_sd", "index_sd")}
        how["reassess"] = Reassessment(tuned, **errors)
    return closed_loop(advice.model, advice.management, progress=progress, **how)


def _remarks(advice: Advice, peels: Retrospective | None) -> list[str]:
    settings, rule, notes = advice.settings, advice.rule, list[str]()
    if peels and abs(rho := peels.mohns_rho["ssb"]) > LARGE_RHO:
        notes.append(
            Caution(
                "retrospective_pattern",
                "Mohn’s ρ of SSB is {rho:.2f}: in recent years the first estimate of a year's SSB "
                "has differed from today's by {percent:+.0f}% on average. The last year's may be "
                "off in the same way.",
                rho=rho,
                percent=100 * rho,
            )
        )
    if rule.ssb_limit > rule.ssb_target:
        notes.append(
            Caution(
                "limit_above_target",
                "The limit is above the target. Check that this is what you mean.",
            )
        )
    if settings["target"] is not None or settings["f_msy"] is not None:
        notes.append(
            Note(
                "agreed_points",
                "The rule uses agreed reference points. MSY, SBmsy and the Kobe plot are those "
                "computed here.",
            )
        )
    if settings["exclude"]:
        notes.append(excluded_note(settings["exclude"], int(advice.model.assessment.ages[0])))
    return notes
