"""Rule 1-2, for a stock that is assessed with a production model."""

from shigen import _checks
from shigen._notes import Note
from shigen.older_rules._advice import Advice
from shigen.older_rules._thresholds import ban_note, share_of_reference, thresholds
from shigen.type2._internal import reaches


def rule_1_2(
    biomass: float,
    b_msy: float,
    f_msy: float,
    *,
    b_limit: float | None = None,
    b_ban: float = 0.0,
    alpha: float = 0.8,
) -> Advice:
    """The ABC from a production model's biomass, Bmsy and Fmsy.

    Flimit is Fmsy at or above Blimit (case 1), and Fmsy · B/Blimit below it (case 2).
    Ftarget = α · Flimit. Here F is a harvest rate, so each ABC is F · B.

    Parameters
    ----------
    biomass
        B, the biomass at the start of the year of the catch. The ABC has its unit.
    b_msy, f_msy
        The biomass and the harvest rate, from 0 to 1, that give the maximum sustainable yield.
    b_limit
        The biomass below which the stock is rebuilt. The default is half of Bmsy, which the rules
        ask for where spawners and recruits give no Blimit.
    b_ban
        Below this biomass the fishery closes.
    alpha
        The safety factor α, above 0 and at most 1.

    Examples
    --------
    >>> advice = rule_1_2(biomass=400, b_msy=1000, f_msy=0.25)
    >>> advice.case, advice.f_limit, advice.abc_limit, round(advice.abc_target, 1)
    (2, 0.2, 80.0, 64.0)

    From a fit, whose `notes` say whether its Bmsy and Fmsy can be trusted:

    >>> from shigen.production import ProductionModel, fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12)
    >>> fit = fit_production(data.year, data.catch, data.cpue)
    >>> round(rule_1_2(fit.next_biomass, fit.model.b_msy, fit.model.f_msy).f_limit, 3)
    0.2
    """
    biomass = _checks.number("biomass", biomass, at_least=0)
    b_msy = _checks.number("b_msy", b_msy, above=0)
    f_msy = _checks.number("f_msy", f_msy, above=0, at_most=1)
    alpha = _checks.number("alpha", alpha, above=0, at_most=1)
    notes: list[str] = []
    if b_limit is None:
        notes.append(Note("b_limit_assumed", "Blimit was not given, so it is half of Bmsy."))
    b_limit, b_ban = thresholds(b_msy / 2 if b_limit is None else b_limit, b_ban, b_msy)
    if not reaches(biomass, b_ban):
        notes.append(ban_note())
    f_limit = f_msy * share_of_reference(biomass, b_limit, b_ban)
    return Advice(
        rule="1-2",
        case=1 if reaches(biomass, b_limit) else 2,
        reference="Fmsy",
        f_reference=f_msy,
        f_limit=f_limit,
        f_target=alpha * f_limit,
        alpha=alpha,
        abc_limit=f_limit * biomass,
        abc_target=alpha * f_limit * biomass,
        judged_by="biomass",
        biomass=biomass,
        b_limit=b_limit,
        b_ban=b_ban,
        notes=tuple(notes),
    )
