"""The settings of the current rule and of the older ones."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from types import MappingProxyType
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen._checks import (
    Floats,
    InputError,
    array,
    fixed_length,
    integer,
    number,
    one_of,
    set_fields,
)
from shigen._language import tr
from shigen.type2._series import LONGEST_SPAN

Level: TypeAlias = Literal["low", "middle", "high"]
LEVELS: tuple[Level, ...] = ("low", "middle", "high")

# Thresholds are compared to this many decimals, so that a value which is on one in decimal
# arithmetic is on it in binary too.
DECIMALS = 12
# Far above any sensible δ or β: more is a percentage typed in place of a share.
LARGEST_FACTOR = 10


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The current type-2 harvest control rule. The defaults are FRA's basic rule.

    ABC = α·(mean catch), with α = β·exp(k·(D − BT)) at the stock level D, where

    - k = δ₁ above the limit BL;
    - k = δ₁ + δ₂·(AAV² + 1)^δ₃·(BL − D)/(D − BB) between the ban level BB and the limit;
    - α = 0 at or below BB.

    Parameters
    ----------
    target
        The target level BT, between 0 and 1.
    limit_ratio, ban_ratio
        BL and BB as shares of BT.
    delta
        δ₁, δ₂ and δ₃. FRA takes each from 0 to 1; up to 10 is accepted, with a note.
    beta
        β, which scales the whole rule. Above 1 it gets a note, and above 10 it is refused.
    catch_years
        The number of calendar years in the mean catch. Missing ones are left out.
    years_ahead
        The ABC is for the last year of data plus this.
    max_change
        If given, the ABC stays within this share of the latest known catch: 0.4 is ±40%.
    index_years
        The number of calendar years, up to the latest CPUE, whose mean CPUE sets the level.
    distribution
        ``"normal"``: D = Φ((CPUE − mean)/sd). ``"empirical"``: D is the share of years at or below
        the CPUE.
    reference_until
        If given, the distribution comes from the years up to this one. AAV still uses them all.

    Examples
    --------
    >>> rule = Rule(ban_ratio=0.2)
    >>> rule.target, rule.limit, rule.ban
    (0.8, 0.56, 0.16)
    """

    target: float = 0.8
    limit_ratio: float = 0.7
    ban_ratio: float = 0.0
    delta: tuple[float, float, float] = (0.5, 0.4, 0.4)
    beta: float = 1.0
    catch_years: int = 5
    years_ahead: int = 2
    max_change: float | None = None
    index_years: int = 1
    distribution: Literal["normal", "empirical"] = "normal"
    reference_until: int | None = None

    def __post_init__(self) -> None:
        clean: dict[str, object] = {}
        clean["target"] = number("target", self.target, above=0, below=1)
        clean["limit_ratio"] = number("limit_ratio", self.limit_ratio, above=0, at_most=1)
        clean["ban_ratio"] = number("ban_ratio", self.ban_ratio, at_least=0)
        if self.ban_ratio >= self.limit_ratio:
            raise InputError(
                tr(
                    "ban_ratio ({ban:g}) must be below limit_ratio ({limit:g}).",
                    ban=self.ban_ratio,
                    limit=self.limit_ratio,
                )
            )
        clean["delta"] = fixed_length("delta", self.delta, 3, at_least=0, at_most=LARGEST_FACTOR)
        clean["beta"] = number("beta", self.beta, at_least=0, at_most=LARGEST_FACTOR)
        for name in ("catch_years", "index_years"):
            clean[name] = integer(name, getattr(self, name), at_least=1, at_most=LONGEST_SPAN)
        clean["years_ahead"] = integer("years_ahead", self.years_ahead, at_least=1, at_most=10)
        if self.max_change is not None:
            clean["max_change"] = number("max_change", self.max_change, at_least=0, at_most=1)
        one_of("distribution", self.distribution, ("normal", "empirical"))
        if self.reference_until is not None:
            clean["reference_until"] = integer("reference_until", self.reference_until)
        set_fields(self, **clean)

    @property
    def limit(self) -> float:
        """The limit level, BL = BT·limit_ratio."""
        return round(self.target * self.limit_ratio, DECIMALS)

    @property
    def ban(self) -> float:
        """The ban level, BB = BT·ban_ratio."""
        return round(self.target * self.ban_ratio, DECIMALS)

    def alpha(self, level: ArrayLike, aav: ArrayLike) -> Floats:
        """The multiplier α on the mean catch, β included, at stock levels from 0 to 1.

        Examples
        --------
        >>> Rule().alpha([0, 0.3, 0.8, 1], aav=0.2).round(3).tolist()
        [0.0, 0.653, 1.0, 1.105]
        """
        level = array("level", level, at_least=0, at_most=1)
        aav = array("aav", aav, at_least=0, at_most=2)
        try:
            np.broadcast(level, aav)
        except ValueError:
            raise InputError(tr("aav must be one number, or one for each level.")) from None
        return self._alpha(level, aav)

    def _alpha(self, level: Floats, aav: Floats) -> Floats:
        """α = β·exp(k·(D − BT)), unchecked."""
        return np.asarray(self.beta * np.exp(self._k(level, aav) * (level - self.target)))

    def _k(self, level: Floats, aav: Floats) -> Floats:
        """k = δ₁ + δ₂·(AAV² + 1)^δ₃·max(BL − D, 0)/(D − BB), and ∞ at D ≤ BB."""
        first, second, third = self.delta
        # The floor prevents overflow, and acts only where α has long since vanished.
        depth = np.maximum(self.limit - level, 0) / np.maximum(level - self.ban, 1e-100)
        return np.where(level <= self.ban, np.inf, first + second * (aav**2 + 1) ** third * depth)


PRESETS: Mapping[str, Rule] = MappingProxyType(
    {
        "basic": Rule(),
        "next_year": Rule(target=0.6, delta=(0.4, 0.7, 1.0), years_ahead=1),
        # Six years, so that five remain when the last catch is not yet known.
        "next_year_no_catch": Rule(
            target=0.65, delta=(0.5, 0.7, 1.0), years_ahead=1, catch_years=6
        ),
        "capped": Rule(delta=(0.3, 0.6, 0.3), max_change=0.4),
        "target_70": Rule(target=0.7, delta=(0.4, 0.7, 1.0)),
        "target_65": Rule(target=0.65, delta=(0.4, 0.7, 1.0)),
    }
)
"""FRA's basic rule and its five additional rules, by name."""


@dataclass(frozen=True)
class OlderRule:
    """The older rule 2-1, which follows CPUE, or 2-2, which follows the catch itself.

    ABClimit = δ·C·γ and ABCtarget = α·ABClimit. C is the latest catch, and γ = 1 + k·b/I, where b
    is the recent slope of the series that the rule follows and I is its recent mean. δ depends on
    whether the latest value is low, middle or high: by default, on its third of the series' range.
    A value on a boundary belongs to the level above it.

    Parameters
    ----------
    name
        ``"2-1"`` or ``"2-2"``.
    k
        The weight of the trend. The standard value is 1 for rule 2-1 and 0.5 for rule 2-2.
    trend_years
        The number of calendar years that give b and I.
    average_catch
        C is the mean catch of the last three years. δ at the low level falls from 0.8 to 0.7.
    narrow_low
        The levels are defined with a low level narrower than a third of the range. δ at the middle
        level falls from 1 to 0.9.
    light_fishing
        Fishing is judged to have little effect on the stock. δ is 1 at every level.
    delta
        δ at the low, middle and high levels, in place of the standard values.
    boundaries
        Where the middle and the high level begin, in the series' units, in place of thirds.
    alpha
        The safety factor α.
    years_ahead
        The ABC is for the last year of data plus this.

    Examples
    --------
    >>> OlderRule("2-1").delta_by_level
    (0.8, 1.0, 1.0)
    >>> OlderRule("2-2", average_catch=True, narrow_low=True).delta_by_level
    (0.7, 0.9, 1.0)
    """

    name: Literal["2-1", "2-2"] = "2-1"
    _: KW_ONLY
    k: float | None = None
    trend_years: int = 3
    average_catch: bool = False
    narrow_low: bool = False
    light_fishing: bool = False
    delta: tuple[float, float, float] | None = None
    boundaries: tuple[float, float] | None = None
    alpha: float = 0.8
    years_ahead: int = 2

    def __post_init__(self) -> None:
        clean: dict[str, object] = {}
        one_of("name", self.name, ("2-1", "2-2"))
        if self.k is not None:
            clean["k"] = number("k", self.k, at_least=0)
        clean["trend_years"] = integer(
            "trend_years", self.trend_years, at_least=2, at_most=LONGEST_SPAN
        )
        for name in ("average_catch", "narrow_low", "light_fishing"):
            clean[name] = bool(one_of(name, getattr(self, name), (False, True)))
        if self.delta is not None:
            clean["delta"] = fixed_length(
                "delta", self.delta, 3, at_least=0, at_most=LARGEST_FACTOR
            )
            if self.narrow_low or self.light_fishing:
                raise InputError(
                    tr("delta replaces what narrow_low and light_fishing set. Give delta alone.")
                )
        if self.boundaries is not None:
            lower, upper = clean["boundaries"] = fixed_length(
                "boundaries", self.boundaries, 2, at_least=0
            )
            if lower >= upper:
                raise InputError(tr("boundaries must rise: give the lower one first."))
        clean["alpha"] = number("alpha", self.alpha, above=0, at_most=1)
        clean["years_ahead"] = integer("years_ahead", self.years_ahead, at_least=1, at_most=10)
        set_fields(self, **clean)

    @property
    def delta_by_level(self) -> tuple[float, float, float]:
        """The δ in force at the low, middle and high levels."""
        if self.delta is not None:
            return self.delta
        if self.light_fishing:
            return (1.0, 1.0, 1.0)
        return (0.7 if self.average_catch else 0.8, 0.9 if self.narrow_low else 1.0, 1.0)

    @property
    def trend_weight(self) -> float:
        """The k in force."""
        return {"2-1": 1.0, "2-2": 0.5}[self.name] if self.k is None else self.k

    @property
    def catch_years(self) -> int:
        """The number of years whose mean catch is C."""
        return 3 if self.average_catch else 1


def rule_in_words(label: object, rule: object) -> str:
    """For a legend: a rule that is labelled by its own name in words, and any other as labelled."""
    if isinstance(rule, OlderRule) and label == rule.name:
        return tr("Older rule {name}", name=label)
    words = {
        "basic": tr("Basic rule"),
        "next_year": tr("Timely catch and CPUE"),
        "next_year_no_catch": tr("Timely CPUE only"),
        "capped": tr("Change capped at ±40%"),
        "target_70": tr("Target level 70%"),
        "target_65": tr("Target level 65%"),
    }
    name = str(label)
    return words[name] if name in words and rule == PRESETS[name] else name


def expects_no_last_catch(rule: object) -> bool:
    """Whether a rule has the timing of ``next_year_no_catch``, whatever its other settings."""
    late = PRESETS["next_year_no_catch"]
    timing = late.catch_years, late.years_ahead
    return isinstance(rule, Rule) and (rule.catch_years, rule.years_ahead) == timing


def as_rule(rule: Rule | str) -> Rule:
    """`rule` itself, or the preset of that name."""
    if isinstance(rule, OlderRule) or str(rule) in ("2-1", "2-2"):
        raise InputError(tr("rule is one of the older rules. Apply it with older_abc."))
    return rule if isinstance(rule, Rule) else PRESETS[one_of("rule", rule, PRESETS)]


def as_older_rule(rule: OlderRule | str) -> OlderRule:
    """`rule` itself, or the older rule of that name with its standard values."""
    if isinstance(rule, OlderRule):
        return rule
    if isinstance(rule, Rule) or str(rule) in PRESETS:
        raise InputError(tr("rule is a form of the current rule. Apply it with abc."))
    return OlderRule("2-1" if one_of("rule", rule, ("2-1", "2-2")) == "2-1" else "2-2")
