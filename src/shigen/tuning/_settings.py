"""The choices of a tuned cohort analysis, checked."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen.assessment import CatchAtAge, vpa
from shigen.assessment._internal import (
    RECENT_YEARS,
    at_age,
    check_alpha,
    positions,
)

Method: TypeAlias = Literal["two_step", "selectivity_update", "all_ages"]
Estimator: TypeAlias = Literal["least_squares", "likelihood"]
Scale: TypeAlias = Literal["max", "oldest", "sum"]
Penalty: TypeAlias = Literal["f", "f_change", "selectivity_change"]
METHODS: tuple[Method, ...] = ("two_step", "selectivity_update", "all_ages")
ESTIMATORS: tuple[Estimator, ...] = ("least_squares", "likelihood")
SCALES: tuple[Scale, ...] = ("max", "oldest", "sum")
PENALTIES: tuple[Penalty, ...] = ("f", "f_change", "selectivity_change")


@dataclass(frozen=True)
class Ridge:
    """A penalty P that holds the last year's F back. `tune` minimises (1 − λ)·L + λ·P.

    Parameters
    ----------
    strength
        λ, from 0 up to but not including 1. `choose_ridge` finds one by Mohn's ρ.
    penalty
        ``"f"`` is P = Σ p^β over the estimated F. ``"f_change"`` and ``"selectivity_change"`` are
        P = Σ abs(the last value − its mean over terminal_years)^β, over all but the oldest age.
    power
        β. With 1, the penalty is a lasso.
    eta, eta_ages
        For ``"f"`` with the method ``"all_ages"``: these ages weigh η, and the others 1 − η.

    Examples
    --------
    >>> Ridge(0.2, eta=0.9, eta_ages=[0]).eta_ages
    (0,)
    """

    strength: float
    _: KW_ONLY
    penalty: Penalty = "f"
    power: float = 2.0
    eta: float | None = None
    eta_ages: Sequence[int] = ()

    def __post_init__(self) -> None:
        _checks.number("strength", self.strength, at_least=0, below=1)
        _checks.one_of("penalty", self.penalty, PENALTIES)
        _checks.number("power", self.power, at_least=1, at_most=10)
        ages = np.atleast_1d(_checks.array("eta_ages", self.eta_ages))
        if (self.eta is None) != (len(ages) == 0) or (len(ages) and self.penalty != "f"):
            raise InputError(tr('Give eta and eta_ages together, and only with the penalty "f".'))
        if self.eta is not None:
            _checks.number("eta", self.eta, at_least=0, at_most=1)
        object.__setattr__(self, "eta_ages", tuple(_checks.integer("eta_ages", a) for a in ages))


@dataclass(frozen=True, kw_only=True, eq=False)
class Settings:
    """The keyword arguments of `tune`. `checked` makes them."""

    method: Method
    estimator: Estimator
    alpha: float
    terminal_years: Ints | None  # None if nothing uses them
    selectivity: Floats | None
    selectivity_scale: Scale
    ridge: Ridge | None


def checked(
    data: CatchAtAge,
    *,
    method: Method,
    estimator: Estimator,
    alpha: float,
    terminal_years: ArrayLike | None,
    selectivity: ArrayLike | None,
    selectivity_scale: Scale,
    ridge: Ridge | None,
) -> Settings:
    """The settings, if they suit the data and one another."""
    _checks.one_of("method", method, METHODS)
    if ridge is not None:
        _check_ridge(_checks.instance_of("ridge", ridge, Ridge), method, data.ages)
    if selectivity is not None:
        if method != "two_step":
            raise InputError(tr('A given selectivity needs method="two_step".'))
        _checks.vector("selectivity", selectivity, above=0)
        selectivity = at_age("selectivity", selectivity, data.ages, data.years, spread=True)[:, 0]
    if uses_terminal_years(method, selectivity, ridge):
        terminal_years = _terminal_years(terminal_years, data.years)
    elif terminal_years is not None:
        raise InputError(
            tr(
                "terminal_years would play no part, since no selectivity is derived and no change "
                "is penalised. Leave it out."
            )
        )
    return Settings(
        method=method,
        estimator=_checks.one_of("estimator", estimator, ESTIMATORS),
        alpha=check_alpha(alpha),
        terminal_years=terminal_years,
        selectivity=selectivity,
        selectivity_scale=_checks.one_of("selectivity_scale", selectivity_scale, SCALES),
        ridge=ridge,
    )


def uses_terminal_years(method: Method, selectivity: object, ridge: object) -> bool:
    """Whether a selectivity is derived from them, or a change since them is penalised."""
    derived = method != "all_ages" and selectivity is None
    return derived or (isinstance(ridge, Ridge) and ridge.penalty != "f")


def selectivity_of(f: Floats, scale: Scale) -> Floats:
    """F over its largest, its oldest or its summed value. Ages run along the first axis."""
    if scale == "oldest":
        return np.asarray(f / f[-1])
    return np.asarray(f / (f.max(axis=0) if scale == "max" else f.sum(axis=0)))


def fixed_selectivity(data: CatchAtAge, settings: Settings) -> Floats | None:
    """The selectivity of the two-step method: as given, or from the untuned analysis."""
    years = settings.terminal_years
    if settings.method != "two_step" or settings.selectivity is not None or years is None:
        return settings.selectivity
    try:
        untuned = vpa(data, terminal_years=years[years < data.years[-1]], alpha=settings.alpha)
    except InputError:
        raise InputError(
            tr(
                "The two-step method takes its selectivity from the untuned analysis, which has no "
                'solution here. Give selectivity, or choose method="selectivity_update".'
            )
        ) from None
    f = untuned.fishing_mortality[:, years - data.years[0]]
    return np.asarray(selectivity_of(f, settings.selectivity_scale).mean(axis=1))


def _terminal_years(given: ArrayLike | None, years: Ints) -> Ints:
    chosen = years[-RECENT_YEARS - 1 : -1] if given is None else given
    terminal = np.sort(years[positions("terminal_years", chosen, years)])
    if terminal[0] == years[-1]:
        raise InputError(tr("terminal_years must hold a year before the last."))
    return terminal


def _check_ridge(ridge: Ridge, method: Method, ages: Ints) -> None:
    if ridge.eta is not None and (method != "all_ages" or set(ridge.eta_ages) - set(ages[:-1])):
        raise InputError(
            tr(
                'eta needs method="all_ages", and eta_ages from {first} to {last}.',
                first=ages[0],
                last=ages[-2],
            )
        )
    if ridge.penalty == "selectivity_change" and method == "selectivity_update":
        raise InputError(
            tr(
                "Selectivity update allows no change in selectivity, so there is none to penalise. "
                'Choose another penalty, or method="all_ages".'
            )
        )
