"""Model averaging: several stock-recruit curves share out the replicates."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError, fixed_length, instance_of
from shigen._language import tr
from shigen.recruitment import RecruitmentFit, StockRecruit
from shigen.type1._population.model import RecruitsOf, Setup
from shigen.type1._population.recruitment import Draws, Lognormal, Recruitment, drawn_by


@dataclass(frozen=True, init=False, eq=False)
class ModelAverage(Recruitment):
    """Each curve takes its weight's share of the replicates, and they keep it for life.

    Curves are never blended. Each has its own σ, ρ and past residuals, and the model's own curve
    plays no part. Means pool all the replicates, so one Fmsy maximises the pooled catch.

    Parameters
    ----------
    curves
        Each a `StockRecruit`, or a fit that holds one.
    weights
        They are scaled to sum to 1. For fits, the default is Akaike's: exp(−ΔAICc/2).
    scatter
        How recruits vary about each curve: `Lognormal` by default, or `Resampling`.

    Examples
    --------
    >>> curves = [StockRecruit("ricker", 3, 1e-5), StockRecruit("beverton_holt", 5, 5e-5)]
    >>> ModelAverage(curves, weights=[3, 1]).weights
    (0.75, 0.25)
    """

    curves: tuple[StockRecruit | RecruitmentFit, ...]
    weights: tuple[float, ...]
    scatter: Recruitment
    _akaike: tuple[float, ...] | None  # tells `dataclasses.replace` to derive the weights again

    def __init__(
        self,
        curves: Iterable[StockRecruit | RecruitmentFit],
        weights: ArrayLike | None = None,
        scatter: Recruitment | None = None,
        *,
        _akaike: tuple[float, ...] | None = None,
    ) -> None:
        curves = tuple(instance_of("curves", curves, Iterable))
        if not curves:
            raise InputError(tr("curves must hold one curve or more."))
        for place, curve in enumerate(curves):
            instance_of(f"curves[{place}]", curve, StockRecruit, RecruitmentFit)
        derived = weights is None or weights is _akaike
        if weights is None or derived:
            weights = _akaike_weights(curves)
        given = fixed_length("weights", weights, len(curves), at_least=0)
        total = check.number("sum(weights)", sum(given), above=0)
        shares = tuple(weight / total for weight in given)
        check.set_fields(
            self,
            curves=curves,
            weights=shares,
            scatter=instance_of("scatter", scatter or Lognormal(), Recruitment),
            _akaike=shares if derived else None,
        )

    def draw(
        self, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
    ) -> RecruitsOf:
        """See `Recruitment.draw`. The first curve has the first replicates, and so on."""
        ends = [0, *(round(replicates * share) for share in np.cumsum(self.weights))]
        groups = []
        streams = rng.spawn(len(self.curves))
        for curve, (start, end), stream in zip(self.curves, pairwise(ends), streams, strict=True):
            if end > start:
                own = with_curve(setup, curve)
                draws = drawn_by(self.scatter, own, n_years, end - start, stream)
                groups.append((slice(start, end), draws))
        return _Pooled(groups)

    def _notes(self, setup: Setup) -> list[str]:
        notes = (self.scatter._notes(with_curve(setup, curve)) for curve in self.curves)
        return list(dict.fromkeys(note for each in notes for note in each))


def _akaike_weights(curves: tuple[StockRecruit | RecruitmentFit, ...]) -> Floats:
    fits = [curve for curve in curves if isinstance(curve, RecruitmentFit)]
    same_data = all(np.array_equal(fit.recruits, fits[0].recruits) for fit in fits)
    aicc = np.array([fit.aicc for fit in fits])
    if len(fits) < len(curves) or not same_data or not np.isfinite(aicc).all():
        raise InputError(
            tr("Give weights. Akaike weights need fits to the same points, each with an AICc.")
        )
    return np.asarray(np.exp(-(aicc - aicc.min()) / 2))


def with_curve(setup: Setup, curve: StockRecruit | RecruitmentFit) -> Setup:
    """`setup` under another curve, with the past residuals from that curve."""
    pairs = setup._pairs
    if isinstance(curve, RecruitmentFit):
        pairs, curve = pairs and pairs.used_by(curve), curve.stock_recruit
    if pairs is None and curve == setup.stock_recruit:
        return setup
    residuals, last = pairs.residuals(curve) if pairs else (np.empty(0), 0.0)
    return replace(setup, stock_recruit=curve, residuals=residuals, last_residual=last)


@dataclass(frozen=True, eq=False)
class _Pooled(Draws):
    groups: list[tuple[slice, Draws]]

    def __call__(self, year: int, ssb: Floats) -> Floats:
        return np.concatenate([draws(year, ssb[own]) for own, draws in self.groups])

    def follow(self, year: int, ssb: Floats, recruits: Floats) -> None:
        for own, draws in self.groups:
            draws.follow(year, ssb[own], recruits[own])
