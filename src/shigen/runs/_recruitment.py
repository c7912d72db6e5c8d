"""From the settings to the stock-recruit curves, and to where future recruits come from."""

from typing import Any, TypeAlias

import pandas as pd

from shigen._checks import InputError
from shigen._language import tr
from shigen._settings import Settings
from shigen.recruitment import RecruitmentFit, RegimeFit, StockRecruit, fit_curve, fit_regimes
from shigen.type1 import Lognormal, ModelAverage, Recruitment, Releases, Resampling

Curve: TypeAlias = StockRecruit | RecruitmentFit | RegimeFit


def curves_of(pairs: pd.DataFrame, lag: int, settings: Settings) -> list[Curve]:
    """The curve, fitted to `pairs` or given; several to average; or none, for type 1B."""
    if settings["curve"] == "none":
        return []
    if settings["published"]:
        return [StockRecruit(**settings["published"])]
    points = as_arguments(pairs, settings)
    if settings["average"]:
        return [_to_average(entry, points) for entry in settings["average"]]
    method = {name: settings[name] for name in ("curve", "loss")}
    if settings["regime_starts"]:
        differing = settings["regime_differing"]
        return [fit_regimes(**points, **method, **regimes(settings), lag=lag, differing=differing)]
    return [fit_curve(**points, **method, autocorrelation=settings["autocorrelation"])]


def as_arguments(pairs: pd.DataFrame, settings: Settings) -> dict[str, Any]:
    """The points, as every function that fits a curve takes them."""
    points = {"ssb": pairs["ssb"], "recruits": pairs["recruits"], "years": pairs["year"]}
    return points | {"exclude": settings["exclude"]}


def regimes(settings: Settings) -> dict[str, Any]:
    """When each period starts, and the name of its regime."""
    starts = settings["regime_starts"]
    names = settings["regime_names"] or [str(period) for period in range(len(starts) + 1)]
    return {"start_years": starts, "keys": names}


def future_regime(settings: Settings) -> str | None:
    """The name of the regime that holds in future, if there are regimes."""
    if not settings["regime_starts"]:
        return None
    return str(settings["future_regime"] or regimes(settings)["keys"][-1])


def _to_average(entry: dict[str, Any], points: dict[str, Any]) -> Curve:
    keys = entry.keys() - {"weight"}
    chosen = {key: entry[key] for key in keys}
    if keys <= {"curve", "loss", "autocorrelation"}:
        return fit_curve(**points, **chosen)
    if keys - {"rho"} == {"curve", "a", "b", "sd"}:
        return StockRecruit(**chosen)
    raise InputError(
        tr(
            "In recruitment.average, give a curve either all of a, b and sd, or none of them so "
            "that it is fitted. Only a fit takes loss and autocorrelation."
        )
    )


def average_of(curves: list[Any], settings: Settings) -> ModelAverage | None:
    """The curves with their weights, if they are to be averaged."""
    if not settings["average"]:
        return None
    weights = [entry["weight"] for entry in settings["average"] if "weight" in entry]
    if 0 < len(weights) < len(curves):
        raise InputError(tr("In recruitment.average, give every curve a weight, or none."))
    return ModelAverage(curves, weights or None, _scatter(settings))


def recruitment_of(curves: list[Curve], settings: Settings) -> Recruitment:
    """Where future recruits come from."""
    wild = average_of(curves, settings) or _scatter(settings)
    if settings["released"] is None or settings["release_survival"] is None:
        return wild
    return Releases(settings["released"], settings["release_survival"], wild)


def _scatter(settings: Settings) -> Recruitment:
    return Resampling(settings["block_length"]) if settings["resample"] else Lognormal()
