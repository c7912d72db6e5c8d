"""The three stock-recruit curves, and the equilibria that follow from them."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Text
from shigen._peaks import crossing, peak
from shigen._result import Absent

Curve: TypeAlias = Literal["hockey_stick", "beverton_holt", "ricker"]
CURVES: tuple[Curve, ...] = ("hockey_stick", "beverton_holt", "ricker")
_TRIAL_SSB = np.geomspace(1e-12, 1e24, 1441)  # wide enough for any unit


def curve_name(curve: Curve) -> str:
    """The curve's name as a reader sees it."""
    names = {
        "hockey_stick": Text("Hockey stick"),
        "beverton_holt": Text("Beverton-Holt"),
        "ricker": Text("Ricker"),
    }
    return names[curve]


def chosen_coverage(coverage: float | None, level: float | None) -> float:
    """The share that an interval holds, by default 0.8. `level` is another name for `coverage`."""
    if level is None:
        return _checks.number("coverage", 0.8 if coverage is None else coverage, above=0, below=1)
    if coverage is not None:
        raise InputError(tr("level is another name for coverage, so give only one of them."))
    return _checks.number("level", level, above=0, below=1)


def normal_deviate(coverage: float) -> float:
    """The z for which the share `coverage` of a standard normal lies between −z and z."""
    return NormalDist().inv_cdf(_checks.tails(coverage)[1])


def shape(curve: Curve, ssb: Floats | float, b: Floats | float) -> Floats:
    """Recruits when a = 1. It checks nothing, and broadcasts `ssb` against `b`."""
    if curve == "hockey_stick":
        return np.asarray(np.minimum(ssb, b))
    if curve == "beverton_holt":
        return np.asarray(ssb / (1 + b * ssb))
    return np.asarray(ssb * np.exp(-b * ssb))


def equilibrium(curve: Curve, gain: Floats, b: Floats | float) -> Floats:
    """The SSB that replaces itself, where `gain` is a·SPR. Like `shape`, it broadcasts."""
    if curve == "hockey_stick":
        return np.where(gain > 1, gain * b, 0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(gain > 1, (gain - 1 if curve == "beverton_holt" else np.log(gain)) / b, 0.0)


def steepness_at(curve: Curve, unfished_ssb: Floats | float, b: Floats | float) -> Floats:
    """Steepness, or NaN where SB₀ is 0 or infinite. Like `shape`, it broadcasts."""
    ssb = np.where(np.isfinite(unfished_ssb) & (unfished_ssb > 0), unfished_ssb, np.nan)
    if curve == "hockey_stick":
        return np.asarray(1 - b / ssb)
    return np.asarray(shape(curve, 0.2 * ssb, b) / shape(curve, ssb, b))


def unfished(curve: Curve, a: ArrayLike, b: ArrayLike, spr: float | None) -> dict[str, Floats]:
    """Steepness and SB₀ for each a and b, if the unfished `spr` is known."""
    if spr is None:
        return {}
    a, b = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
    ssb = equilibrium(curve, a * spr, b)
    return {"steepness": steepness_at(curve, ssb, b), "unfished_ssb": ssb}


@dataclass(frozen=True)
class StockRecruit:
    """A stock-recruit curve, and the scatter of recruits about it.

    Call it with spawning biomass S to get the median recruits R::

        hockey_stick     R = a·min(S, b)
        beverton_holt    R = a·S / (1 + b·S)
        ricker           R = a·S·exp(−b·S)

    A subclass may override ``__call__`` with another curve. Its equilibria and its top are then
    found by a search.

    Parameters
    ----------
    curve
        ``"hockey_stick"``, ``"beverton_holt"`` or ``"ricker"``.
    a
        The slope at the origin, in recruits per unit of spawning biomass.
    b
        The hockey stick's break point, in units of biomass. For the other two, the strength of
        density dependence, per unit of biomass; 0 gives a straight line.
    sd, rho
        Log recruits deviate from the curve by dₜ = rho·dₜ₋₁ + Normal(0, sd).

    Examples
    --------
    >>> relation = StockRecruit("beverton_holt", a=4, b=0.001)
    >>> relation([0, 1000, 3000])
    array([   0., 2000., 3000.])
    >>> float(relation.equilibrium_ssb(spr=2)), round(relation.steepness(unfished_spr=2), 3)
    (7000.0, 0.667)
    """

    curve: Curve
    a: float
    b: float
    sd: float = 0.0
    rho: float = 0.0

    def __post_init__(self) -> None:
        _checks.one_of("curve", self.curve, CURVES)
        bounds: dict[str, dict[str, float]] = {
            "a": {"above": 0},
            "b": {"above": 0} if self.curve == "hockey_stick" else {"at_least": 0},
            "sd": {"at_least": 0},
            "rho": {"above": -1, "below": 1},
        }
        for name, bound in bounds.items():
            object.__setattr__(self, name, _checks.number(name, getattr(self, name), **bound))

    def __call__(self, ssb: ArrayLike) -> Floats:
        """Median recruits from spawning biomass `ssb`, a number or an array of any shape."""
        return self.a * shape(self.curve, _checks.array("ssb", ssb, at_least=0), self.b)

    @property
    def marginal_sd(self) -> float:
        """The long-run standard deviation of log recruits about the curve, sd/√(1 − rho²)."""
        return self.sd / math.sqrt(1 - self.rho**2)

    @property
    def max_recruits(self) -> float | Absent:
        """The top of the curve: a·b, a/b or a/(b·e). A straight line has none."""
        if self._has_own_curve:
            return self._searched_top()
        if self.b == 0:
            return Absent(Text("with b = 0, recruits rise without limit"))
        if self.curve == "beverton_holt":
            return self.a / self.b
        return float(self(self.b if self.curve == "hockey_stick" else 1 / self.b))

    def prediction_band(
        self, ssb: ArrayLike, *, coverage: float | None = None, level: float | None = None
    ) -> tuple[Floats, Floats]:
        """The range R·exp(±z·`marginal_sd`) that holds the share `coverage` (0.8) of year classes.

        It takes the scatter as lognormal, and leaves out the uncertainty of the curve itself.
        `level` is another name for `coverage`.
        """
        factor = math.exp(normal_deviate(chosen_coverage(coverage, level)) * self.marginal_sd)
        return self(ssb) / factor, self(ssb) * factor

    def equilibrium_ssb(self, spr: ArrayLike) -> Floats:
        """The spawning biomass S that replaces itself without noise: S = spr·R(S).

        `spr` is spawning biomass per recruit, and the unfished SPR gives SB₀. The result is 0
        where a·spr ≤ 1, as the stock dies out, and otherwise infinite if b = 0.
        """
        spr = _checks.array("spr", spr, at_least=0)
        if self._has_own_curve:
            return np.reshape([self._searched_equilibrium(one) for one in spr.flat], spr.shape)[()]
        return equilibrium(self.curve, self.a * spr, self.b)[()]

    def unfished_ssb(self, unfished_spr: float) -> float | Absent:
        """SB₀, the equilibrium without fishing or noise, or the reason why there is none."""
        ssb = float(self.equilibrium_ssb(_checks.number("unfished_spr", unfished_spr, above=0)))
        if ssb == 0:
            return Absent(Text("the stock cannot replace itself even without fishing"))
        if math.isinf(ssb):
            return Absent(Text("with b = 0, recruits rise without limit"))
        return ssb

    def steepness(self, unfished_spr: float) -> float | Absent:
        """Steepness h = R(0.2·SB₀)/R(SB₀); for the hockey stick, 1 − b/SB₀, as FRA defines it."""
        ssb = self.unfished_ssb(unfished_spr)
        if isinstance(ssb, Absent):
            return ssb
        if self._has_own_curve and self.curve != "hockey_stick":
            return float(self(0.2 * ssb) / self(ssb))
        return float(steepness_at(self.curve, ssb, self.b))

    @property
    def _has_own_curve(self) -> bool:
        return type(self).__call__ is not StockRecruit.__call__

    def _searched_equilibrium(self, spr: float) -> float:
        """The highest S that replaces itself, which is the stable one if there are two."""

        def shortfall(ssb: Floats) -> Floats:
            return 1 - spr * self(ssb) / ssb

        downwards = _TRIAL_SSB[::-1]
        values = shortfall(downwards)
        return math.inf if values[0] <= 0 else crossing(shortfall, 0, downwards, values) or 0.0

    def _searched_top(self) -> float | Absent:
        recruits = self(_TRIAL_SSB)
        if best := peak(self, _TRIAL_SSB, recruits):
            return float(self(best))
        if recruits[-1] > recruits[-2] * (1 + 1e-9):
            return Absent(Text("recruits rise without limit"))
        return float(recruits.max())
