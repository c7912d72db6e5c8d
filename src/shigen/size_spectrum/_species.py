"""A species described by its asymptotic weight, and the same species in classic parameters."""

from dataclasses import KW_ONLY, asdict, dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from shigen._checks import Floats, InputError, array, number
from shigen._language import heading, tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.size_spectrum._grid import SizeGrid

_BOUNDS: dict[str, dict[str, float]] = {
    "metabolic_exponent": {"below": 1},
    "eta_m": {"below": 1},
    "reproductive_efficiency": {"at_most": 1},
    "recruitment_efficiency": {"at_most": 1},
}


@dataclass(frozen=True, repr=False, eq=False)
class ClassicParameters(Result):
    """A species in the terms of classic fisheries science. See `Species.to_classic`.

    Attributes
    ----------
    asymptotic_length
        L∞, in cm.
    growth_constant
        Von Bertalanffy's K, per year.
    natural_mortality
        M, the predation mortality at the weight of maturation, per year.
    age_at_maturity
        In years.
    alpha
        α, the recruits per year from a gram of spawners, before density dependence.

    Examples
    --------
    >>> round(Species(10_000).to_classic().asymptotic_length)
    100
    """

    asymptotic_length: float
    growth_constant: float
    natural_mortality: float
    age_at_maturity: float
    alpha: float

    def to_frame(self) -> pd.DataFrame:
        """One row, with a column for each parameter."""
        return pd.DataFrame([asdict(self)]).rename(columns={"alpha": "recruits_per_gram"})

    def _summary(self) -> Summary:
        return Summary(rows=[(heading(key), x) for key, x in self.to_frame().iloc[0].items()])


@dataclass(frozen=True)
class Species:
    """A fish species. Only its asymptotic weight is needed: the defaults are an average fish.

    Weights are in grams and time is in years. Every parameter is above zero.

    Parameters
    ----------
    asymptotic_weight
        W∞, the weight that the oldest fish approach.
    growth_coefficient
        A, in g^(1−n) per year. It sets the pace of growth, predation and spawning alike.
    physiological_mortality
        a, predation mortality over a juvenile's growth per gram.
    metabolic_exponent
        n, below 1.
    eta_m
        η_m, the weight at which half of the fish are mature, as a share of W∞.
    maturation_sharpness
        u_m, the exponent of the maturity curve.
    reproductive_efficiency
        ε_egg, the share of the energy spent on reproduction that becomes eggs.
    recruitment_efficiency
        ε_R, the share of eggs that are viable: with no crowding, they would become recruits.
    egg_weight
        w₀.
    recruit_weight
        w_R, where the spectrum starts: at least w₀, and below W∞.
    length_weight_constant
        c in weight = c·length³, in g per cm³. Only the classic parameters depend on it.

    Examples
    --------
    >>> slow = Species(10_000, growth_coefficient=3.0)
    >>> slow.weight_at_age([5, 10]).round()
    array([ 238., 2984.])
    """

    asymptotic_weight: float
    _: KW_ONLY
    growth_coefficient: float = 5.35
    physiological_mortality: float = 0.42
    metabolic_exponent: float = 0.75
    eta_m: float = 0.28
    maturation_sharpness: float = 5.0
    reproductive_efficiency: float = 0.22
    recruitment_efficiency: float = 0.03
    egg_weight: float = 0.001
    recruit_weight: float = 0.001
    length_weight_constant: float = 0.01

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            object.__setattr__(self, name, number(name, value, above=0, **_BOUNDS.get(name, {})))
        number("recruit_weight", self.recruit_weight, at_least=self.egg_weight)
        number("asymptotic_weight", self.asymptotic_weight, above=self.recruit_weight)

    @classmethod
    def from_classic(
        cls,
        asymptotic_length: float,
        growth_constant: float,
        natural_mortality: float,
        *,
        age_at_maturity: float | None = None,
        alpha: float | None = None,
        **others: float,
    ) -> Self:
        """A species from L∞ (cm), K and M (per year): the inverse of `to_classic`.

        W∞ = c·L∞³, A = 3·K·η_m^(2/3 − n)·W∞^(1−n) and a = M·η_m^(1/3) / (3·K).

        Parameters
        ----------
        age_at_maturity
            t_mat in years. If given, it sets η_m = (3·(1 − n)·K·t_mat)³.
        alpha
            Recruits per year from a gram of spawners. If given, it sets ε_R.
        **others
            Any parameter of `Species` that the classic ones leave open.

        Examples
        --------
        >>> fish = Species.from_classic(100, 0.16, 0.3)
        >>> round(fish.asymptotic_weight), round(fish.physiological_mortality, 2)
        (10000, 0.41)
        """
        length = number("asymptotic_length", asymptotic_length, above=0)
        k = number("growth_constant", growth_constant, above=0)
        m = number("natural_mortality", natural_mortality, above=0)
        for name, source, given in (
            ("asymptotic_weight", "asymptotic_length", length),
            ("growth_coefficient", "growth_constant", k),
            ("physiological_mortality", "natural_mortality", m),
            ("eta_m", "age_at_maturity", age_at_maturity),
            ("recruitment_efficiency", "alpha", alpha),
        ):
            if name in others and given is not None:
                raise InputError(
                    tr("{name} follows from {source}: leave it out.", name=name, source=source)
                )
        c = others.get("length_weight_constant", cls.length_weight_constant)
        fish = cls(number("length_weight_constant", c, above=0) * length**3, **others)
        if age_at_maturity is not None:
            oldest = 1 / (3 * (1 - fish.metabolic_exponent) * k)  # matures at W∞
            age = number("age_at_maturity", age_at_maturity, above=0, below=oldest)
            fish = replace(fish, eta_m=(age / oldest) ** 3)
        # K is proportional to A, M to a and α to ε_R, so each needs only rescaling.
        pace = k / fish.to_classic().growth_constant
        fish = replace(fish, growth_coefficient=fish.growth_coefficient * pace)
        danger = m / fish.to_classic().natural_mortality
        fish = replace(fish, physiological_mortality=fish.physiological_mortality * danger)
        if alpha is not None:
            most = replace(fish, recruitment_efficiency=1)._alpha
            alpha = number("alpha", alpha, above=0, at_most=most)
            fish = replace(fish, recruitment_efficiency=alpha / most)
        return fish

    def to_classic(self) -> ClassicParameters:
        """The classic parameters that describe nearly the same fish.

        L∞ = (W∞/c)^(1/3), K = A·η_m^(n − 2/3)·W∞^(n−1) / 3, M = 3·a·η_m^(−1/3)·K,
        t_mat = η_m^(1/3) / (3·(1 − n)·K) and α = ε_R·ε_egg·(w_R/w₀)^(−a)·A·W∞^(n−1) / w₀.

        K and t_mat are approximations. K matches the two models' energy intake at maturation, and
        t_mat lets a fish grow as a juvenile from weight zero; `age_at_weight` is exact.

        Examples
        --------
        >>> classic = Species(10_000).to_classic()
        >>> round(classic.growth_constant, 3), round(classic.natural_mortality, 3)
        (0.16, 0.309)
        """
        n = self.metabolic_exponent
        k = self._pace * self.eta_m ** (n - 2 / 3) / 3
        return ClassicParameters(
            asymptotic_length=(self.asymptotic_weight / self.length_weight_constant) ** (1 / 3),
            growth_constant=k,
            natural_mortality=float(self.predation_mortality(self.eta_m * self.asymptotic_weight)),
            age_at_maturity=self.eta_m ** (1 / 3) / (3 * (1 - n) * k),
            alpha=self._alpha,
        )

    def maturity(self, weight: ArrayLike) -> Floats:
        """The share that is mature, ψ_m(w) = 1 / (1 + (w / (η_m·W∞))^(−u_m)).

        >>> Species(1000).maturity([140, 280]).round(2)
        array([0.03, 0.5 ])
        """
        return expit(self._maturity_odds(self._log_size(array("weight", weight, above=0))))

    def growth(self, weight: ArrayLike) -> Floats:
        """Growth in g per year, g(w) = A·wⁿ·(1 − ψ_m(w)·(w/W∞)^(1−n)), and 0 above W∞.

        >>> Species(1000).growth([1, 100, 900]).round(1)
        array([  5.3, 168.6,  25.3])
        """
        w = array("weight", weight, above=0)
        share = self._share_for_growth(np.minimum(self._log_size(w), 0))
        intake: Floats = self.growth_coefficient * w**self.metabolic_exponent
        return intake * share * (w <= self.asymptotic_weight)

    def predation_mortality(self, weight: ArrayLike) -> Floats:
        """Natural mortality per year, μ_p(w) = a·A·w^(n−1).

        >>> Species(1000).predation_mortality([1, 100]).round(2)
        array([2.25, 0.71])
        """
        w = array("weight", weight, above=0)
        level = self.physiological_mortality * self.growth_coefficient
        return level * w ** (self.metabolic_exponent - 1)

    def age_at_weight(self, weight: ArrayLike) -> Floats:
        """The years since recruitment, ∫ dw / g(w) from w_R, for weights from w_R to W∞.

        >>> Species(1000).age_at_weight([280, 900]).round(1)
        array([ 3. , 11.2])
        """
        w = array("weight", weight, at_least=self.recruit_weight, at_most=self.asymptotic_weight)
        grid = SizeGrid(self, [self.maturity])
        return grid.total_up_to(w, grid.years)

    def weight_at_age(self, age: ArrayLike) -> Floats:
        """The weight in g at each age in years since recruitment. It never passes W∞.

        >>> Species(1000).weight_at_age([0, 3, 100]).round()
        array([   0.,  277., 1000.])
        """
        return SizeGrid(self, [self.maturity]).weight_after(array("age", age, at_least=0))

    @property
    def _pace(self) -> float:
        """A·W∞^(n−1): what a gram of mature fish spends on reproduction in a year."""
        scale: float = self.asymptotic_weight ** (self.metabolic_exponent - 1)
        return self.growth_coefficient * scale

    @property
    def _alpha(self) -> float:
        eggs = self.reproductive_efficiency * self._pace / self.egg_weight
        survival: float = (self.recruit_weight / self.egg_weight) ** -self.physiological_mortality
        return self.recruitment_efficiency * eggs * survival

    def _log_size(self, weight: Floats) -> Floats:
        return np.log(weight / self.asymptotic_weight)

    def _maturity_odds(self, log_size: Floats) -> Floats:
        odds: Floats = self.maturation_sharpness * (log_size - np.log(self.eta_m))
        return odds

    def _growth_per_gram(self, log_size: Floats) -> Floats:
        """g(w)/w, where `log_size` is ln(w/W∞)."""
        intake = self._pace * np.exp((self.metabolic_exponent - 1) * log_size)
        return intake * self._share_for_growth(log_size)

    def _share_for_growth(self, log_size: Floats) -> Floats:
        """1 − ψ_m·z with z = (w/W∞)^(1−n), as (1 − z) + z·(1 − ψ_m) to keep digits near W∞."""
        log_z = (1 - self.metabolic_exponent) * log_size
        return np.exp(log_z) * expit(-self._maturity_odds(log_size)) - np.expm1(log_z)
