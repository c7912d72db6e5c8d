"""A stock-recruit curve fitted to data."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import Note
from shigen._result import Absent, Result
from shigen._summary import Summary, format_estimate
from shigen.recruitment import _words
from shigen.recruitment._best_b import TIE_WIDTH, Axis, Boundary
from shigen.recruitment._curves import CURVES, Curve, StockRecruit
from shigen.recruitment._estimate import (
    AUTOCORRELATIONS,
    Autocorrelation,
    Estimates,
    estimate,
)
from shigen.recruitment._likelihood import (
    LOSSES,
    Errors,
    Loss,
    aicc,
    log_likelihood,
    middle_pair,
    scale,
)
from shigen.recruitment._pairs import select_pairs


@dataclass(frozen=True, repr=False, eq=False)
class RecruitmentFit(Result):
    """What `fit_curve` returns.

    Attributes
    ----------
    stock_recruit
        The fitted curve with its sd and rho, ready for a projection.
    years, ssb, recruits, residuals
        The points that were fitted, in order of year. A residual is log(recruits / curve).
    excluded
        The points that were left out, with the columns ``year``, ``ssb`` and ``recruits``.
    boundary
        None, or the end of its range at which b lies: ``"lowest_ssb"`` or ``"highest_ssb"`` for
        the hockey stick, ``"b_zero"``, or ``"b_infinite"`` for Beverton-Holt. In that last case
        `a` and `b` are infinite, and `stock_recruit` has finite ones that draw the same level line.
    ties
        For ``"a"`` and ``"b"``, if the optimum is not unique, the range that fits equally well.

    Examples
    --------
    >>> fit = fit_curve([10, 20, 30, 40, 50], [52, 47, 50, 45, 41], "beverton_holt")
    >>> fit.boundary, fit.b, round(fit.stock_recruit.max_recruits)
    ('b_infinite', inf, 47)
    """

    stock_recruit: StockRecruit
    loss: Loss
    autocorrelation: Autocorrelation
    years: Ints
    ssb: Floats
    recruits: Floats
    residuals: Floats
    log_likelihood: float
    excluded: pd.DataFrame
    boundary: Boundary | None = None
    ties: dict[str, tuple[float, float]] = field(default_factory=dict)
    unfished_spr: float | None = None
    _own_residuals: Floats | None = None  # those of the fit, as against any that a caller gave

    def __post_init__(self) -> None:
        """After `dataclasses.replace` with another curve or other data, derive the rest again."""
        if self.residuals is not self._own_residuals:
            return
        residuals = np.log(self.recruits / self.stock_recruit(self.ssb))
        if residuals.shape == self.residuals.shape and np.allclose(residuals, self.residuals):
            return
        errors = Errors.of(self.rho if self.autocorrelation == "joint" else 0, self.years)
        spread = scale(errors.innovations(residuals), self.loss)
        likelihood = float(log_likelihood(spread, len(residuals), self.loss, errors)[0])
        _checks.set_fields(
            self,
            residuals=residuals,
            _own_residuals=residuals,
            boundary=None,
            ties={},
            log_likelihood=likelihood,
        )

    @property
    def curve(self) -> Curve:
        """The kind of curve."""
        return self.stock_recruit.curve

    @property
    def a(self) -> float:
        """The slope at the origin."""
        return math.inf if self.boundary == "b_infinite" else self.stock_recruit.a

    @property
    def b(self) -> float:
        """The break point, or the strength of density dependence."""
        return math.inf if self.boundary == "b_infinite" else self.stock_recruit.b

    @property
    def sd(self) -> float:
        """The root mean square residual; with autocorrelation, that of the innovations."""
        return self.stock_recruit.sd

    @property
    def rho(self) -> float:
        """The autocorrelation of residuals one year apart, or 0 if it was not estimated."""
        return self.stock_recruit.rho

    @property
    def aicc(self) -> float:
        """−2·logL + 2k + 2k(k + 1)/(n − k − 1), with k = 3, or 4 for a joint fit."""
        k = parameter_count(self.autocorrelation)
        return float(aicc(self.log_likelihood, k, len(self.years)))

    @property
    def steepness(self) -> float | Absent:
        """See `StockRecruit.steepness`. It needs `unfished_spr`."""
        if self.unfished_spr is None:
            return Absent(tr("it needs the unfished SPR"))
        return self.stock_recruit.steepness(self.unfished_spr)

    @property
    def unfished_ssb(self) -> float | Absent:
        """SB₀. It needs `unfished_spr`."""
        if self.unfished_spr is None:
            return Absent(tr("it needs the unfished SPR"))
        return self.stock_recruit.unfished_ssb(self.unfished_spr)

    @property
    def notes(self) -> tuple[str, ...]:
        """What to know before using the fit: boundaries, ties and excluded years."""
        notes = [_words.boundary_note(self.boundary)] if self.boundary else []
        notes += [_words.tie_note(name, *ends) for name, ends in self.ties.items()]
        if math.isinf(self.log_likelihood):
            notes.append(
                Note("exact_fit", "The points lie exactly on the curve, so AICc has no meaning.")
            )
        if len(self.excluded):
            notes.append(_words.excluded_note(self.excluded["year"]))
        return tuple(notes)

    def to_frame(self) -> pd.DataFrame:
        """One row for each fitted year."""
        columns = {
            "ssb": self.ssb,
            "recruits": self.recruits,
            "predicted": self.stock_recruit(self.ssb),
            "residual": self.residuals,
        }
        return pd.DataFrame(columns, index=pd.Index(self.years, name="year"))

    def _summary(self) -> Summary:
        b = format_estimate(self.b) if self.b >= 10_000 else self.b
        rows: list[tuple[str, object]] = [("a", self.a), ("b", b), ("sd", self.sd)]
        if self.autocorrelation != "none":
            rows.append(("ρ", round(self.rho, 3)))
        rows += [(tr("Log-likelihood"), self.log_likelihood), ("AICc", self.aicc)]
        if self.unfished_spr is not None:
            rows += [(tr("Steepness"), self.steepness), ("SB₀", self.unfished_ssb)]
        rows.append((tr("Years fitted"), len(self.years)))
        return Summary(fit_name(self), rows, notes=self.notes)


def fit_curve(
    ssb: ArrayLike,
    recruits: ArrayLike,
    curve: Curve = "hockey_stick",
    *,
    years: ArrayLike | None = None,
    loss: Loss = "L2",
    autocorrelation: Autocorrelation = "none",
    exclude: ArrayLike = (),
    unfished_spr: float | None = None,
) -> RecruitmentFit:
    """Fit a stock-recruit curve to log recruits, at the global optimum.

    It needs no starting values, and the result does not depend on the units. A hockey stick's
    break point is kept within the observed SSB, and the other curves' b is at least 0. Where a
    range of values fits equally well, the fit takes its middle, and gives the range in ``ties``.

    Parameters
    ----------
    ssb, recruits
        Spawning biomass, and the recruits that came from it: five pairs or more, all above 0.
    curve
        ``"hockey_stick"``, ``"beverton_holt"`` or ``"ricker"``; see `StockRecruit`.
    years
        The year of each pair, in any order, and with gaps if need be. By default the years
        that index a Series, or else 1, 2, 3, …
    loss
        ``"L2"`` is least squares, a normal likelihood. ``"L1"`` is least absolute deviations, a
        Laplace likelihood whose scale is the mean absolute residual.
    autocorrelation
        ``"two_step"`` fits the curve without it, then an AR(1) to the residuals; logL and AICc
        stay those of the first step. ``"joint"`` (L2 only) fits both at once, with 0 ≤ ρ < 1.
    exclude
        Years to leave out. Their values may be 0 or missing.
    unfished_spr
        Spawning biomass per recruit without fishing, in the units of `ssb` per unit of
        `recruits`. It gives steepness and SB₀.

    Examples
    --------
    >>> ssb = [10, 20, 30, 40, 50, 60]
    >>> fit = fit_curve(ssb, [21, 38, 63, 70, 66, 74], unfished_spr=2)
    >>> round(fit.a, 2), round(fit.b, 1), round(fit.steepness, 2)
    (2.03, 34.4, 0.75)
    """
    _checks.one_of("curve", curve, CURVES)
    _checks.one_of("loss", loss, LOSSES)
    _checks.one_of("autocorrelation", autocorrelation, AUTOCORRELATIONS)
    if unfished_spr is not None:
        unfished_spr = _checks.number("unfished_spr", unfished_spr, above=0)
    years, ssb, recruits, excluded = select_pairs(ssb, recruits, years, exclude)
    if reason := obstacle(years, loss, autocorrelation):
        raise InputError(reason)

    found = estimate(Axis(curve, ssb), np.log(recruits)[None], years, loss, autocorrelation)
    residuals = _checks.array("residuals", found.residuals[0])
    return RecruitmentFit(
        stock_recruit=StockRecruit(curve, found.a[0], found.b[0], found.sd[0], found.rho[0]),
        loss=loss,
        autocorrelation=autocorrelation,
        years=years,
        ssb=ssb,
        recruits=recruits,
        residuals=residuals,
        log_likelihood=float(found.log_likelihood[0]),
        excluded=excluded,
        boundary=found.boundaries[0],
        ties=_ties(found, recruits, loss),
        unfished_spr=unfished_spr,
        _own_residuals=residuals,
    )


def fit_name(fit: RecruitmentFit) -> str:
    """The fit's curve and method, as a reader sees them."""
    return _words.method_name(fit.curve, fit.loss, fit.autocorrelation)


def check_fit(fit: object) -> None:
    """Refuse anything but one fit."""
    if not isinstance(fit, RecruitmentFit):
        raise InputError(
            tr(
                "fit must come from fit_curve, or be one of a comparison's fits, but is of type "
                "{kind}.",
                kind=type(fit).__name__,
            )
        )


def innovations(fit: RecruitmentFit) -> Floats:
    """The part of each residual that the one before it does not predict."""
    check_fit(fit)
    if math.isinf(fit.log_likelihood):
        raise InputError(tr("The points lie exactly on the curve, so there is nothing to check."))
    return np.asarray(Errors.of(fit.rho, fit.years).innovations(fit.residuals)[0])


def parameter_count(autocorrelation: Autocorrelation) -> int:
    """k in AICc."""
    return 4 if autocorrelation == "joint" else 3


def obstacle(years: Ints, loss: Loss, autocorrelation: Autocorrelation) -> str | None:
    """Why this method cannot be used on these years, if it cannot."""
    need = parameter_count(autocorrelation) + 2  # or AICc divides by 0
    if loss == "L1" and autocorrelation == "joint":
        return tr("Joint autocorrelation needs least squares (L2). With L1, use two_step.")
    if len(years) < need:
        return _words.too_few(need, len(years))
    if autocorrelation != "none" and (np.diff(years) == 1).sum() < 2:
        return tr("Autocorrelation needs at least two pairs of consecutive years.")
    return None


def _ties(found: Estimates, recruits: Floats, loss: Loss) -> dict[str, tuple[float, float]]:
    axis, optimum = found.axis, found.optimum
    ends = np.concatenate([optimum.first, optimum.last])
    departures = np.log(recruits / axis.unit) - axis.log_curve(ends)
    log_a = middle_pair(departures) if loss == "L1" else departures.mean(axis=1)
    ties = {}
    if np.ptp(log_a) > TIE_WIDTH and found.boundaries[0] != "b_infinite":
        ties["a"] = (math.exp(log_a.min()), math.exp(log_a.max()))
    if ends[1] > ends[0]:
        ties["b"] = (float(axis.b(ends)[0]), float(axis.b(ends)[1]))
    return ties
