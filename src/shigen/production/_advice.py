"""Type 1C: the type-1 harvest control rule, applied to a fitted production model."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen._percent import percentage
from shigen._result import Result
from shigen._summary import Summary, format_estimate, format_runs
from shigen.production._model import ProductionModel, msy_points, next_biomass
from shigen.production._results import ProductionBootstrap, ProductionFit
from shigen.type1 import HarvestRule

CURRENT_YEARS = 3
LIMIT, BAN = "60%", "10%"


@dataclass(frozen=True, repr=False, eq=False)
class ProductionAdvice(Result):
    """What `abc` returns. Biomass and catch have the unit of the catch that was fitted.

    Attributes
    ----------
    abc, abc_year
        The allowable biological catch, and the year that it is for.
    biomass, harvest_rate
        The biomass at the start of that year, and the share of it that the rule allows.
    current_harvest_rate
        The mean share caught in the last three years of data.
    rule
        The `shigen.type1.HarvestRule`. Its SSBs are biomasses here, and its multipliers are on the
        current harvest rate, or on Fmsy if that is 0.
    fit, bootstrap, notes
        The fit, its bootstrap if one was given, and what a user of the result should know.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12)
    >>> rule = abc(fit_production(data.year, data.catch, data.cpue)).rule
    >>> round(rule.ssb_target), round(rule.ssb_limit), round(rule.ssb_ban)
    (500, 184, 26)
    """

    abc: float
    abc_year: int
    biomass: float
    harvest_rate: float
    current_harvest_rate: float
    rule: HarvestRule
    fit: ProductionFit
    bootstrap: ProductionBootstrap | None
    notes: tuple[str, ...]
    _table: pd.DataFrame
    _refits: Mapping[str, Floats]

    def interval(self, quantity: str, coverage: float | None = None) -> tuple[float, float]:
        """The central interval of ``"abc"`` or ``"biomass"``, over the bootstrap's refits.

        Each refit has its own Fmsy, and a limit and ban level at the same shares of its own K.
        This leaves out errors in the catches and in the model's form, and chance in growth.
        """
        if self.bootstrap is None:
            raise InputError(tr("An interval needs a bootstrap. Use abc(bootstrap(fit))."))
        values = self._refits[check.one_of("quantity", quantity, self._refits)]
        low, high = self.bootstrap._bounds(values, coverage)
        return float(low), float(high)

    def to_frame(self) -> pd.DataFrame:
        """``biomass``, ``catch`` and ``harvest_rate`` by year, from the data's end to the ABC."""
        return self._table.copy()

    def _summary(self) -> Summary:
        rule, model = self.rule, self.fit.model
        rows: list[tuple[str, object]] = [
            (tr("Target biomass (Bmsy)"), rule.ssb_target),
            (tr("Limit biomass"), rule.ssb_limit),
            (tr("Ban level"), rule.ssb_ban),
            ("β", rule.beta),
            (tr("Current harvest rate / Fmsy"), self.current_harvest_rate / model.f_msy),
            (tr("Biomass in year {year}", year=self.abc_year), self.biomass),
            (tr("Biomass / Bmsy"), self.biomass / model.b_msy),
            (tr("Harvest rate by the rule"), self.harvest_rate),
            (tr("ABC for {year}", year=self.abc_year), self.abc),
        ]
        if self.bootstrap is not None:
            label = tr("{level:g}% interval", level=100 * self.bootstrap.coverage)
            rows.append((label, " – ".join(map(format_estimate, self.interval("abc")))))
        return Summary(tr("Type-1C ABC"), rows, notes=self.notes, estimates=True)


def abc(
    fit: ProductionFit | ProductionBootstrap,
    *,
    beta: float = 0.8,
    limit: float | str = LIMIT,
    ban: float | str = BAN,
    years_ahead: int = 2,
    catches: Mapping[int, float] | None = None,
) -> ProductionAdvice:
    """The ABC of a type-1C stock: β·γ·Fmsy·B, with γ = (B − ban)/(limit − ban) held within 0 to 1.

    FRA allows this only with reliable prior knowledge of absolute biomass. Without it, the fitted
    trend goes to the type-2 rule: ``type2.abc(fit.years, fit.catch, fit.biomass)``.

    B and Bmsy stand in for SSB and SBmsy. FRA's lectures give no more detail, so the default limit
    and ban level, and the years between the data and the ABC, are our own choices.

    Parameters
    ----------
    fit
        A fit, or its `bootstrap`, which adds intervals.
    beta
        The safety factor β.
    limit, ban
        Each is a biomass, or a share such as ``"60%"``: the biomass below Bmsy whose surplus is
        that share of MSY.
    years_ahead
        The ABC is for the last year of data plus this. Until then the stock follows the model,
        with no chance in it, at the mean harvest rate of the last three years.
    catches
        Known catches of those years in between, by year, to take the place of that rate.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12)
    >>> advice = abc(fit_production(data.year, data.catch, data.cpue))
    >>> advice.abc_year, round(advice.harvest_rate, 3)  # 0.8·Fmsy
    (26, 0.16)
    """
    instance_of("fit", fit, ProductionFit, ProductionBootstrap)
    spread, fit = (fit, fit.fit) if isinstance(fit, ProductionBootstrap) else (None, fit)
    model, last = fit.model, int(fit.years[-1])
    abc_year = last + check.integer("years_ahead", years_ahead, at_least=1, at_most=10)
    between = range(last + 1, abc_year)
    known = _known_catches(catches, between)

    # Row 0 is the fit itself, and any further rows are its refits.
    past = model.project(fit.catch, initial_depletion=fit.initial_depletion)[None]
    r, k = np.array([[model.r], [model.k]])
    if spread is not None:
        past = np.vstack([past, np.column_stack([spread.biomass, spread.samples["next_biomass"]])])
        r, k = np.append(r, spread.samples["r"]), np.append(k, spread.samples["k"])
    if past[0, -1] == 0:
        raise InputError(tr("The model's stock cannot supply the catches. Use a fitted model."))
    current = np.mean(fit.catch[-CURRENT_YEARS:] / past[:, -CURRENT_YEARS - 1 : -1], axis=1)
    rule = HarvestRule(
        f_msy_multiplier=model.f_msy / current[0] if current[0] else 1,
        ssb_target=model.b_msy,
        ssb_limit=_level("limit", limit, model),
        ssb_ban=_level("ban", ban, model),
        beta=beta,
    )

    biomass, rows = past[:, -1], {last: (past[0, -2], fit.catch[-1])}
    for year in between:
        catch = np.full_like(biomass, known[year]) if year in known else current * biomass
        if catch[0] >= biomass[0]:
            raise InputError(
                tr(
                    "The catch of {year} ({catch:g}) is more than the fitted stock "
                    "({biomass:.4g}). Give it in the unit of the other catches.",
                    year=year,
                    catch=catch[0],
                    biomass=biomass[0],
                )
            )
        rows[year] = biomass[0], catch[0]
        biomass = np.where(catch < biomass, next_biomass(biomass, catch, r, k, model.shape), 0)

    beta_gamma = rule.multiplier(biomass * model.k / k) / rule.f_msy_multiplier
    rate = np.minimum(beta_gamma * msy_points(r, k, model.shape)["f_msy"], 1)
    allowed = rate * biomass
    rows[abc_year] = biomass[0], allowed[0]
    table = pd.DataFrame.from_dict(rows, "index", columns=["biomass", "catch"]).rename_axis("year")
    assumed = [year for year in between if year not in known]
    return ProductionAdvice(
        abc=float(allowed[0]),
        abc_year=abc_year,
        biomass=float(biomass[0]),
        harvest_rate=float(rate[0]),
        current_harvest_rate=float(current[0]),
        rule=rule,
        fit=fit,
        bootstrap=spread,
        notes=_notes((spread or fit).notes, assumed, limit == LIMIT or ban == BAN),
        _table=table.assign(harvest_rate=table["catch"] / table["biomass"]),
        _refits={"abc": allowed[1:], "biomass": biomass[1:]},
    )


def _level(name: str, given: float | str, model: ProductionModel) -> float:
    """The limit or the ban level, as a biomass."""
    if isinstance(given, str):
        if (percent := percentage(given)) is None:
            raise InputError(
                tr(
                    '{name} must be a biomass, or a share of MSY from "0%" to "100%", but is '
                    "{level!r}.",
                    name=name,
                    level=given,
                )
            )
        if percent == 100:
            return model.b_msy
        wanted, top = percent / 100 * model.msy, model.b_msy / model.k
        return model.k * brentq(
            lambda share: float(model.surplus(share * model.k)) - wanted, 0, top
        )
    biomass = check.number(name, given, at_least=0)
    if biomass > model.k:
        raise InputError(
            tr(
                "{name} is {value:g}, but K is only {k:.4g}. Give it in the unit of the catch.",
                name=name,
                value=biomass,
                k=model.k,
            )
        )
    return biomass


def _known_catches(catches: Mapping[int, float] | None, between: range) -> dict[int, float]:
    given = {} if catches is None else dict(instance_of("catches", catches, Mapping, pd.Series))
    if stray := [year for year in given if year not in between]:
        raise InputError(
            tr(
                "A catch is given for {year!r}, which is not between the last year of data "
                "({last}) and that of the ABC ({abc_year}). Leave it out, or change years_ahead.",
                year=stray[0],
                last=between.start - 1,
                abc_year=between.stop,
            )
        )
    return {year: check.number(f"catches[{year}]", given[year], at_least=0) for year in given}


def _notes(of_fit: tuple[str, ...], assumed: list[int], own_levels: bool) -> tuple[str, ...]:
    notes = [
        Caution(
            "needs_absolute_biomass",
            "FRA allows an ABC from a production model (type 1C) only with reliable prior "
            "knowledge of absolute biomass. Without it, give the fitted trend to the type-2 rule.",
        ),
        *of_fit,
    ]
    if own_levels:
        notes.append(
            Note(
                "own_levels",
                "Unless given, the limit and the ban level are the biomasses that yield 60% and "
                "10% of MSY. This is Shigen's choice for type 1C, not FRA's.",
            )
        )
    if assumed:
        notes.append(
            Note(
                "interim_harvest_rate",
                "The harvest rate of {years} is assumed to be the mean of the last three years.",
                years=", ".join(format_runs(assumed)),
            )
        )
    return tuple(notes)
