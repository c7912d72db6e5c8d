"""Rule 1-3, for a stock with known abundance and biology but no usable stock-recruit relation."""

from typing import Literal, Unpack

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Note
from shigen.assessment import Assessment
from shigen.older_rules._advice import Advice
from shigen.older_rules._future import Options, run
from shigen.older_rules._reference import as_multiplier
from shigen.older_rules._state import FLAT_WITHIN, TREND_YEARS, TRENDS, Trend, level_and_trend
from shigen.type1 import AgeModel
from shigen.type1._internal import level_line
from shigen.type2._internal import LEVELS, Level

_CASES = {
    "high": {"increasing": 1, "flat": 1, "decreasing": 2},
    "middle": {"increasing": 2, "flat": 2, "decreasing": 3},
    "low": {"increasing": 3, "flat": 3, "decreasing": 3},
}
_OUTLOOKS = {"maintained": 2, "falling": 3}
_RECRUIT_YEARS = 5


def rule_1_3(
    stock: Assessment | AgeModel,
    reference: str | float = "F30%SPR",
    *,
    level: Level | None = None,
    trend: Trend | None = None,
    outlook: Literal["maintained", "falling"] | None = None,
    beta_1: float | None = None,
    beta_2: float | None = None,
    alpha: float = 0.8,
    **options: Unpack[Options],
) -> Advice:
    """The ABC from a reference F, cut back according to the stock's level and trend.

    ==== ====================================================== ==================
    Case Level and trend                                        Flimit
    ==== ====================================================== ==================
    1    High, and increasing or flat                           reference F
    2    High and decreasing; middle, and increasing or flat    β₁ · reference F
    3    Middle and decreasing; low                             β₂ · reference F
    ==== ====================================================== ==================

    Ftarget = α · Flimit. Each ABC is the mean catch at its F in the ABC year, with current F until
    then.

    Parameters
    ----------
    stock
        An assessment, whose future recruits are then the mean of its last five years. For any
        other recruitment, biology or current F, give an `AgeModel`.
    reference
        A name that `reference_f` knows, such as ``"F0.1"``, or a multiple of current F.
    level, trend
        ``"low"``, ``"middle"`` or ``"high"``; ``"decreasing"``, ``"flat"`` or ``"increasing"``.
        By default `level_and_trend` judges them from the total biomass.
    outlook
        What a simulation has shown, which then decides the case: the level can be
        ``"maintained"`` (case 2), or is likely to be ``"falling"`` (case 3).
    beta_1, beta_2
        β₁ is at most 1, and β₂ below 1. They reflect how readily the stock recovers. The rules
        give no standard values, so the one that the case needs must be given.
    alpha
        The safety factor α, above 0 and at most 1.
    **options
        `first_rule_year`, `replicates`, `seed`, `resample`, `recruitment`, `recruits` and
        `catches`, as for `shigen.type1.project`.

    Examples
    --------
    >>> from shigen import simulated
    >>> advice = rule_1_3(simulated.stock().truth, "Fcurrent", beta_1=0.9, beta_2=0.7)
    >>> advice.level, advice.case, advice.f_limit
    ('low', 3, 0.7)
    """
    model, notes = _as_model(stock)
    if model is not stock and str(reference) == "Fmsy":
        raise InputError(
            tr("Fmsy needs a stock-recruit curve. Give an AgeModel, or use Fmax or F0.1.")
        )
    alpha = _checks.number("alpha", alpha, above=0, at_most=1)
    betas = {
        2: None if beta_1 is None else _checks.number("beta_1", beta_1, at_least=0, at_most=1),
        3: None if beta_2 is None else _checks.number("beta_2", beta_2, at_least=0, below=1),
    }
    if level is None or trend is None:
        state = level_and_trend(model.assessment.years, model.assessment.biomass)
        notes += _judgement_notes(level, trend)
        level, trend = (
            state.level if level is None else level,
            state.trend if trend is None else trend,
        )
    case = _CASES[_checks.one_of("level", level, LEVELS)][_checks.one_of("trend", trend, TRENDS)]
    if outlook is not None:
        case = _OUTLOOKS[_checks.one_of("outlook", outlook, _OUTLOOKS)]
        notes.append(
            Note("outlook_given", "The case follows the outlook given, and not level and trend.")
        )
    beta = betas.get(case, 1.0)
    if beta is None:
        raise InputError(
            tr(
                "The stock is in case {case}, so give {name}. The rules set no standard value.",
                case=case,
                name=f"beta_{case - 1}",
            )
        )

    f_reference = as_multiplier(model, reference)
    f_limit = beta * f_reference
    limit, target = (run(model, share * f_limit, 0, **options) for share in (1, alpha))
    return Advice(
        rule="1-3",
        case=case,
        reference=reference if isinstance(reference, str) else None,
        f_reference=f_reference,
        f_limit=f_limit,
        f_target=alpha * f_limit,
        alpha=alpha,
        abc_limit=limit.abc,
        abc_target=target.abc,
        abc_year=limit.abc_year,
        level=level,
        trend=trend,
        beta=betas.get(case),
        notes=(*notes, *limit.notes),
    )


def _as_model(stock: Assessment | AgeModel) -> tuple[AgeModel, list[str]]:
    if isinstance(stock, AgeModel):
        return stock, []
    if not isinstance(stock, Assessment):
        raise InputError(
            tr(
                "stock must be an Assessment or an AgeModel, but is of type {kind}.",
                kind=type(stock).__name__,
            )
        )
    years, recruits = stock.years[-_RECRUIT_YEARS:], stock.recruits[-_RECRUIT_YEARS:].mean()
    if recruits == 0:
        raise InputError(tr("The last years have no recruits. Give an AgeModel with a curve."))
    note = Note(
        "mean_recruits",
        "Future recruits are taken to be {recruits:.6g}, the mean of {first}–{last}.",
        recruits=recruits,
        first=years[0],
        last=years[-1],
    )
    return AgeModel(stock, level_line(stock, recruits)), [note]


def _judgement_notes(level: Level | None, trend: Trend | None) -> list[str]:
    notes: list[str] = []
    if level is None:
        notes.append(
            Note("level_by_thirds", "The level is by thirds of the past range of biomass.")
        )
    if trend is None:
        notes.append(
            Note(
                "trend_estimated",
                "The trend is that of the last {count} years; up to {change:.0%} a year is flat.",
                count=TREND_YEARS,
                change=FLAT_WITHIN,
            )
        )
    return notes
