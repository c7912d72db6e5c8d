"""Rule 1-1, for a stock whose spawners and recruits are known."""

from dataclasses import replace
from typing import Unpack

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._result import Absent
from shigen.older_rules._advice import Advice
from shigen.older_rules._b_limit import Blimit, as_level
from shigen.older_rules._future import Options, age_model, run
from shigen.older_rules._recovery import MEASURES, Measure, Recovery, highest_f
from shigen.older_rules._reference import as_multiplier
from shigen.older_rules._thresholds import ban_note, share_of_reference, thresholds
from shigen.type1 import AgeModel
from shigen.type2._internal import reaches


def rule_1_1(
    model: AgeModel,
    reference: str | float,
    *,
    b_limit: Blimit | float,
    b_ban: float = 0.0,
    alpha: float = 0.8,
    recovery: Recovery | None = None,
    judge_by: Measure = "ssb",
    **options: Unpack[Options],
) -> Advice:
    """The ABC from a reference F, cut back when the stock is below Blimit.

    Flimit is the reference F at or above Blimit (case 1), and Frec below it (case 2). Frec is the
    reference F · B/Blimit, where B is the stock in the last assessed year. Ftarget = α · Flimit.
    Each ABC is the mean catch at its F in the ABC year, with current F until then. A note warns
    if, in case 1, Flimit leaves the mean stock below Blimit in the year after.

    Parameters
    ----------
    model
        The stock and its future recruitment.
    reference
        A name that `reference_f` knows, such as ``"Fmed"``, or a multiple of current F.
    b_limit
        The level below which the stock is rebuilt: a number, `b_limit_r50` or `b_limit_sb`.
    b_ban
        Below this level the fishery closes.
    alpha
        The safety factor α, above 0 and at most 1.
    recovery
        A deadline. Frec is then found by `f_rec` instead, but is never above the reference F.
    judge_by
        Whether B and the levels are spawning biomass, ``"ssb"``, or total ``"biomass"``.
    **options
        `first_rule_year`, `replicates`, `seed`, `resample`, `recruitment`, `recruits` and
        `catches`, as for `shigen.type1.project`.

    Examples
    --------
    >>> from shigen import simulated
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> advice = rule_1_1(model, "Fcurrent", b_limit=40_000)
    >>> advice.case, round(advice.biomass), round(advice.f_limit, 2), advice.abc_year
    (2, 30418, 0.76, 2025)
    """
    model = age_model(model)
    alpha = _checks.number("alpha", alpha, above=0, at_most=1)
    history = getattr(model.assessment, _checks.one_of("judge_by", judge_by, MEASURES))
    biomass = float(history[-1])
    level, notes = as_level("b_limit", b_limit, judge_by)
    level, b_ban = thresholds(level, b_ban, history.mean())
    if recovery is not None:
        if not isinstance(recovery, Recovery):
            raise InputError(tr("recovery must be a plan, such as Recovery(years=5)."))
        recovery = replace(recovery, target=recovery.target or level)

    f_reference = as_multiplier(model, reference)
    f_limit = f_reference * share_of_reference(biomass, level, b_ban)
    healthy, closed = reaches(biomass, level), not reaches(biomass, b_ban)
    rebuilding = not (healthy or closed)
    if rebuilding and recovery:
        f_limit = _require_f_rec(highest_f(model, recovery, judge_by, f_reference, options))
    more = recovery.years if recovery else 1  # known recruits may run up to the deadline
    limit, target = (run(model, share * f_limit, more, **options) for share in (1, alpha))

    if closed:
        notes.append(ban_note())
    after_abc = getattr(limit, judge_by)[limit.years == limit.abc_year + 1].mean()
    if healthy and not reaches(after_abc, level):
        notes.append(
            Caution(
                "falls_below_limit",
                "At Flimit, the mean stock is below Blimit in {year}. Where a fall near Blimit is "
                "feared, the rules ask for a measure such as an Flimit of Fsus or less.",
                year=limit.abc_year + 1,
            )
        )
    if rebuilding and recovery:
        notes.append(_plan_note(recovery, limit.abc_year, held=f_limit == f_reference))
    if rebuilding and len(history) > 1 and biomass < history[:-1].min():
        notes.append(
            Caution(
                "lowest_on_record",
                "The stock is below both Blimit and its lowest on record. If it is far below "
                "them, the rules ask that a closure be considered.",
            )
        )
    return Advice(
        rule="1-1",
        case=1 if healthy else 2,
        reference=reference if isinstance(reference, str) else None,
        f_reference=f_reference,
        f_limit=f_limit,
        f_target=alpha * f_limit,
        alpha=alpha,
        abc_limit=limit.abc,
        abc_target=target.abc,
        abc_year=limit.abc_year,
        judged_by=judge_by,
        biomass=biomass,
        b_limit=level,
        b_ban=b_ban,
        recovery=recovery,
        notes=(*notes, *limit.notes),
    )


def _require_f_rec(found: float | Absent) -> float:
    if isinstance(found, Absent):
        raise InputError(
            tr(
                "There is no Frec: {reason}. Allow more years, or lower the probability or target.",
                reason=found.reason,
            )
        )
    return found


def _plan_note(plan: Recovery, abc_year: int, held: bool) -> str:
    """What Frec achieves; it is `held` if the reference F is already low enough."""
    goal = {"target": plan.target, "year": abc_year + plan.years, "chance": 100 * plan.probability}
    if held:
        return Note(
            "recovery_held",
            "The reference F already gives a {chance:g}% chance or more of reaching "
            "{target:.6g} by {year}, so Frec is held at it.",
            **goal,
        )
    return Note(
        "recovery", "Frec gives a {chance:g}% chance of reaching {target:.6g} by {year}.", **goal
    )
