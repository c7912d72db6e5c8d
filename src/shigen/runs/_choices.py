"""The other choices that an analyst could well have made, each fitted to the same data."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from shigen._checks import InputError
from shigen._notes import Text, kind_of
from shigen._settings import Settings
from shigen.assessment import Assessment, vpa
from shigen.assessment._internal import data_of
from shigen.recruitment._internal import curve_name
from shigen.runs._advice import Advice
from shigen.runs._assess import is_export
from shigen.runs._recruitment import curves_of
from shigen.tuning import TunedVpa

M_FACTORS = (0.75, 1.25)
F_FACTORS = (0.5, 2)


@dataclass(frozen=True)
class Choice:
    """One alternative: another `stock`, or other `settings`, or the `error` that stopped it."""

    name: str
    kind: str
    value: str
    remedy: str = ""  # how to ask for it
    stock: Assessment | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    delta_aic: float = math.nan
    runaway: bool = False
    error: InputError | None = None


def of_method(fit: TunedVpa) -> Iterator[Choice]:
    """The other methods, with no ridge: a λ that suits one method means nothing to another."""
    names = {
        "selectivity_update": Text("Method: selectivity update"),
        "two_step": Text("Method: two steps"),
        "all_ages": Text("Method: F at all ages"),
    }
    for method, name in names.items():
        if method != fit.settings.method:
            choice = Choice(name, "method", method, f"--method {method}")
            yield _retuned(choice, fit, method=method, selectivity=None, ridge=None)


def of_fit(fit: TunedVpa) -> Iterator[Choice]:
    """The same method with no ridge, with the other estimator, and with another M."""
    if fit.settings.ridge and fit.settings.ridge.strength:
        yield _retuned(Choice(Text("No ridge"), "ridge", "0", "--ridge 0"), fit, ridge=None)
    if len(fit.indices) > 1:  # with one index, the estimators agree
        yield _other_estimator(fit)
    for factor in M_FACTORS:
        m = factor * fit.data.natural_mortality
        yield _retuned(_other_m(factor), fit, natural_mortality=m)


def of_untuned(stock: Assessment, settings: Settings) -> Iterator[Choice]:
    """Another last F, and another M. Estimates that were made elsewhere cannot be made again."""
    if is_export(stock, settings):
        return
    data, last_f = data_of(stock), stock.fishing_mortality[:, -1]

    def assessed(choice: Choice, m: float, **terminal: Any) -> Choice:
        try:
            other = replace(data, natural_mortality=m * data.natural_mortality)
            return replace(choice, stock=vpa(other, alpha=settings["alpha"], **terminal))
        except InputError as error:
            return replace(choice, error=error)

    for factor in F_FACTORS:
        choice = Choice(Text("Last F × {factor:g}", factor=factor), "last_f", f"{factor:g}")
        yield assessed(choice, 1, terminal_f=factor * last_f)
    given = {"terminal_f": last_f} if stock.terminal_years is None else {}
    for factor in M_FACTORS:
        yield assessed(_other_m(factor), factor, terminal_years=stock.terminal_years, **given)


def of_curve(advice: Advice) -> Iterator[Choice]:
    """The other curves; or all three, in place of one that was given or of an average."""
    settings, stock = advice.settings, advice.model.assessment
    if not advice.curves:
        return
    for curve in ("hockey_stick", "beverton_holt", "ricker"):
        if curve == settings["curve"] and not (settings["published"] or settings["average"]):
            continue
        changes = {"curve": curve, "published": None, "average": None}
        name = Text("Curve: {curve}", curve=curve_name(curve))
        choice = Choice(name, "curve", curve, f"--curve {curve}", settings=changes)
        try:
            pairs, lag = stock.stock_recruit_pairs(), int(stock.ages[0])
            fit = curves_of(pairs, lag, settings.replace(**changes))[0]
        except InputError as error:
            yield replace(choice, error=error)
        else:
            yield replace(choice, delta_aic=_aicc(fit) - _aicc(advice.fit))


def _aicc(curve: object) -> float:
    aicc = getattr(curve, "aicc", None)
    return aicc if isinstance(aicc, float) and math.isfinite(aicc) else math.nan


def _other_m(factor: float) -> Choice:
    remedy = Text("checking M")
    return Choice(f"M × {factor:g}", "natural_mortality", f"{factor:g}", remedy)


def _other_estimator(fit: TunedVpa) -> Choice:
    """Near the fit, a sum of squares is 2σ² times minus the log-likelihood, so λ is rescaled."""
    scale = 2 * float((fit.to_frame()["residual"] ** 2).mean())
    name, estimator = Text("Estimator: least squares"), "least_squares"
    if fit.settings.estimator == estimator:
        name, estimator, scale = Text("Estimator: likelihood"), "likelihood", 1 / scale
    if ridge := fit.settings.ridge:
        weight = scale * ridge.strength
        ridge = replace(ridge, strength=weight / (weight + 1 - ridge.strength))
    indices = [replace(index, weight=1) for index in fit.indices]
    choice = Choice(name, "estimator", estimator, f"--estimator {estimator}")
    return _retuned(choice, fit, estimator=estimator, ridge=ridge, indices=indices)


def _retuned(choice: Choice, fit: TunedVpa, **changes: Any) -> Choice:
    if "ridge" in changes and changes["ridge"] is None:  # terminal_years may then be idle
        unused = changes.get("method", fit.settings.method) == "all_ages"
        unused |= changes.get("selectivity", fit.settings.selectivity) is not None
        changes |= {"terminal_years": None} if unused else {}
    try:
        other = fit.refit(**changes)
    except InputError as error:
        return replace(choice, error=error)
    exact = [note for note in other.notes if kind_of(note) == "index_exact"]
    if 0 < len(exact) < len(other.indices):  # its likelihood has no bound, and so is no evidence
        return replace(choice, error=InputError(exact[0]))
    runaway = bool(other.runaway) or not other.converged
    return replace(
        choice, stock=other.assessment, delta_aic=_aic(other) - _aic(fit), runaway=runaway
    )


def _aic(fit: TunedVpa) -> float:
    """With each estimated F counted, and each weight taken as σ²/weight for its index."""
    estimated_f = len(fit.data.ages) - 1 if fit.settings.method == "all_ages" else 1
    counts = zip(fit.indices, fit.index_table["n"], strict=True)
    return float(fit.aic + 2 * estimated_f - sum(n * math.log(i.weight) for i, n in counts))
