"""A stock-recruit curve fitted to data that span several regimes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary, format_estimate, format_runs
from shigen._yearly import is_constant
from shigen.recruitment import _words
from shigen.recruitment._best_b import Boundary
from shigen.recruitment._curves import CURVES, Curve, StockRecruit, shape, unfished
from shigen.recruitment._likelihood import LOSSES, Loss, aicc, scale
from shigen.recruitment._pairs import select_pairs
from shigen.recruitment._regime_estimate import PARAMETERS, Design, Parameter, estimate_regimes
from shigen.recruitment._regimes import Key, Regimes, periods

FEWEST_YEARS = 3  # a curve can pass through two points exactly
NO_SCATTER = 1e-6  # an sd below this is the error of the search
LEVEL = 1e5  # the b·S beyond which a Beverton-Holt curve is level


@dataclass(frozen=True, repr=False, eq=False)
class RegimeFit(Result):
    """What `fit_regimes` returns.

    Attributes
    ----------
    regimes
        The curve and sd of each regime. A projection takes one, ``regimes.curves[key]``.
    years, ssb, recruits
        The points that were fitted. `years` are years of spawning, `lag` before recruitment.
    excluded
        The points that were left out, as for `RecruitmentFit`.
    boundaries
        For each regime, None or the end of its range at which b lies, as for `RecruitmentFit`.
    tied_b
        For each regime whose b was found not to be unique, a range that fits equally well.

    Examples
    --------
    >>> ssb, recruits = [10, 30, 50, 70] * 2, [41, 118, 165, 155, 11, 29, 42, 38]
    >>> fit = fit_regimes(
    ...     ssb, recruits, years=range(2000, 2008), lag=1, start_years=2005, differing="a"
    ... )
    >>> fit.estimates()[["years", "a", "b"]].round(1).to_numpy().tolist()
    [['2001–2004', 4.0, 39.3], ['2005–2008', 1.0, 39.3]]
    """

    regimes: Regimes
    loss: Loss
    differing: tuple[Parameter, ...]
    lag: int
    years: Ints
    ssb: Floats
    recruits: Floats
    excluded: pd.DataFrame
    boundaries: dict[Key, Boundary | None]
    tied_b: dict[Key, tuple[float, float]]
    unfished_spr: float | None = None

    @property
    def curve(self) -> Curve:
        """The kind of curve."""
        return self.regimes.curves[self.regimes.keys[0]].curve

    @property
    def recruitment_years(self) -> Ints:
        """The year in which each point's recruits were counted, which decides its regime."""
        return self.years + self.lag

    @property
    def residuals(self) -> Floats:
        """log(recruits / curve), with the curve of each year's own regime."""
        return self.regimes.residuals(self.ssb, self.recruits, self.recruitment_years)

    @property
    def log_likelihood(self) -> float:
        """Normal (L2) or Laplace (L1), summed over the groups of years that share an sd."""
        return float(self._design().log_likelihood(self.residuals))

    @property
    def parameter_count(self) -> int:
        """k: every distinct a, b and sd. The start years are not counted."""
        return self._design().parameter_count

    @property
    def aicc(self) -> float:
        """−2·logL + 2k + 2k(k + 1)/(n − k − 1), where n counts the years of all regimes."""
        return float(aicc(self.log_likelihood, self.parameter_count, len(self.years)))

    @property
    def notes(self) -> tuple[str, ...]:
        """What to know before using the fit: its dating, boundaries, ties and excluded years."""
        notes = [_words.dating_note(self.regimes.start_years[0], self.lag)] if self.lag else []
        for key, boundary in self.boundaries.items():
            own = [_words.boundary_note(boundary)] if boundary else []
            own += [_words.tie_note("b", *self.tied_b[key])] if key in self.tied_b else []
            for note in own:
                notes.append(Note("regime_fit", "Regime {key}: {note}", key=key, note=note))
        if len(self.excluded):
            notes.append(_words.excluded_note(self.excluded["year"], self.lag))
        return tuple(notes)

    def estimates(self) -> pd.DataFrame:
        """One row for each regime. Its ``years`` are the years of recruitment that were fitted."""
        rows = []
        for number, (key, one) in enumerate(self.regimes.curves.items()):
            years = self.recruitment_years[self._design().regime == number]
            a, b = (math.inf, math.inf) if self.boundaries[key] == "b_infinite" else (one.a, one.b)
            extra = unfished(one.curve, one.a, one.b, self.unfished_spr)
            rows.append(
                {"regime": key, "years": ", ".join(format_runs(years)), "points": len(years)}
                | {"a": a, "b": b, "sd": one.sd}
                | {name: float(value) for name, value in extra.items()}
                | {"boundary": self.boundaries[key]}
            )
        return pd.DataFrame(rows).set_index("regime")

    def to_frame(self) -> pd.DataFrame:
        """One row for each fitted year of spawning."""
        columns = {
            "recruitment_year": self.recruitment_years,
            "regime": [self.regimes.key_in(year) for year in self.recruitment_years],
            "ssb": self.ssb,
            "recruits": self.recruits,
            "predicted": self.recruits / np.exp(self.residuals),
            "residual": self.residuals,
        }
        return pd.DataFrame(columns, index=pd.Index(self.years, name="year"))

    def _design(self) -> Design:
        regime = _numbered(self.recruitment_years, self.regimes.start_years, self.regimes.keys)
        return Design(self.curve, self.loss, self.differing, self.ssb, regime)

    def _summary(self) -> Summary:
        rows = [(tr("Log-likelihood"), self.log_likelihood), ("AICc", self.aicc)]
        table = self.estimates().drop(columns="boundary")
        table["b"] = table["b"].map(lambda b: format_estimate(b) if b >= 10_000 else b)
        table = table.rename(columns={"years": tr("Years of recruitment")})
        title = _words.regime_method_name(self.curve, self.loss, self.differing)
        return Summary(title, rows, table, self.notes)


def fit_regimes(
    ssb: ArrayLike,
    recruits: ArrayLike,
    curve: Curve = "hockey_stick",
    *,
    years: ArrayLike | None = None,
    lag: int,
    start_years: ArrayLike,
    keys: Sequence[Key] | None = None,
    differing: Parameter | Iterable[Parameter] = PARAMETERS,
    loss: Loss = "L2",
    exclude: ArrayLike = (),
    unfished_spr: float | None = None,
) -> RegimeFit:
    """Fit a stock-recruit curve whose parameters change between regimes.

    Like `fit_curve`, whose other arguments it takes, it searches the whole range of each parameter
    and needs no starting values. A break point lies within the SSB of the years that share it.
    Residuals are taken as independent. Each regime needs three years or more.

    Parameters
    ----------
    ssb, recruits, years
        Pairs that already match, each dated by its year of *spawning*, as `lagged_pairs` and
        ``Assessment.stock_recruit_pairs`` give them. So is `exclude`.
    lag
        The age of a recruit. It moves no data: it says that a pair's year of recruitment is
        ``year + lag``. Give 0 if `years` are already years of recruitment.
    start_years, keys
        The years of *recruitment* that open a new period, and each period's regime: see `Regimes`.
    differing
        Those of ``"a"``, ``"b"`` and ``"sd"`` that differ between regimes. The others are shared.

    Examples
    --------
    >>> ssb, recruits = [10, 30, 50, 70] * 2, [41, 118, 165, 155, 11, 29, 42, 38]
    >>> fit = fit_regimes(ssb, recruits, years=range(2000, 2008), lag=1, start_years=2005)
    >>> round(fit.regimes.curve_in(2004).a, 1), round(fit.regimes.curve_in(2005).a, 1)
    (4.0, 1.0)
    """
    _checks.one_of("curve", curve, CURVES)
    _checks.one_of("loss", loss, LOSSES)
    differing = tuple(_words.options("differing", differing, PARAMETERS))
    lag = _checks.integer("lag", lag, at_least=0, at_most=100)
    if unfished_spr is not None:
        unfished_spr = _checks.number("unfished_spr", unfished_spr, above=0)
    starts, keys = periods(start_years, keys)
    years, ssb, recruits, excluded = select_pairs(ssb, recruits, years, exclude)
    design = Design(curve, loss, differing, ssb, _numbered(years + lag, starts, keys))
    names = list(dict.fromkeys(keys))
    _check_design(design, names, years + lag, starts)

    optima, (residuals,) = estimate_regimes(design, np.log(recruits)[None])
    curves, boundaries, tied_b = {}, {}, {}
    for number, key in enumerate(names):
        own, which = design.regime == number, number if "b" in differing else 0
        axis, optimum = design.parts[which].axis, optima[which]
        b = float(axis.b(optimum.t)[0])
        log_a = np.log(recruits[own] / shape(curve, ssb[own], b)) - residuals[own]
        sd = float(scale(residuals[own] if "sd" in differing else residuals, "L2"))
        if sd < NO_SCATTER:
            raise InputError(
                tr(
                    "The points of regime {key} lie exactly on a curve, so the likelihood has no "
                    "maximum. Check that they are not values from a fitted curve.",
                    key=key,
                )
            )
        axis.check_steepness(optimum.t)
        curves[key] = StockRecruit(curve, math.exp(log_a.mean()), b, sd)
        level = curve == "beverton_holt" and b * axis.ssb.min() > LEVEL
        boundaries[key] = "b_infinite" if level else axis.boundary(optimum.t[0])
        if optimum.last[0] > optimum.first[0]:
            tied_b[key] = float(axis.b(optimum.first)[0]), float(axis.b(optimum.last)[0])
    return RegimeFit(
        Regimes(curves, starts, keys),
        loss=loss,
        differing=differing,
        lag=lag,
        years=years,
        ssb=ssb,
        recruits=recruits,
        excluded=excluded,
        boundaries=boundaries,
        tied_b=tied_b,
        unfished_spr=unfished_spr,
    )


def _numbered(recruitment_years: Ints, starts: Sequence[int], keys: Sequence[Key]) -> Ints:
    """Each year's regime, numbered from 0 in order of first appearance."""
    names = list(dict.fromkeys(keys))
    numbers = np.array([names.index(key) for key in keys])
    return numbers[np.searchsorted(starts, recruitment_years, side="right")]


def _check_design(
    design: Design, names: list[Key], recruitment_years: Ints, starts: Sequence[int]
) -> None:
    if len(names) < 2:
        raise InputError(tr("keys name only one regime. For one curve, use fit_curve."))
    need = design.parameter_count + 2  # or AICc divides by 0
    if len(design.ssb) < need:
        raise InputError(_words.too_few(need, len(design.ssb)))
    for number, key in enumerate(names):
        ssb = design.ssb[design.regime == number]
        if len(ssb) < FEWEST_YEARS:
            raise InputError(
                tr(
                    "Regime {key} needs at least {need} years, but has {count}. The years of "
                    "recruitment run from {first} to {last}: choose start years well inside "
                    "them, in place of {starts}.",
                    key=key,
                    need=FEWEST_YEARS,
                    count=len(ssb),
                    first=recruitment_years[0],
                    last=recruitment_years[-1],
                    starts=", ".join(map(str, starts)),
                )
            )
        if is_constant(ssb):
            raise InputError(
                tr("ssb is constant in regime {key}, so it cannot show a curve.", key=key)
            )
