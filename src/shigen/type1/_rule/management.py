"""What managers add to the rule: β by year, carry-over, and limits on the change in catch."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, InputError, instance_of
from shigen._language import tr
from shigen._notes import Caution
from shigen.type1._arguments import numbers_by_year
from shigen.type1._population.loop import Year
from shigen.type1._rule.harvest_rule import HarvestRule

FIRST_ABC = "the first ABC, before any was left unused"  # a key of `Year.memory`


@dataclass(frozen=True, kw_only=True)
class CatchLimits:
    """Holds the catch between `lower` and `upper` times the catch that was taken the year before.

    The lower limit overrides a ban, and the upper one keeps a catch of 0 at 0. A projection warns
    when either happens.

    Parameters
    ----------
    lower, upper
        Ratios, such as 0.9 and 1.1 for ±10%. Either may be left out.
    years
        The calendar years in which the limits apply: by default, every year of the rule.

    Examples
    --------
    >>> CatchLimits(lower=0.9, upper=1.1, years=range(2025, 2028))
    CatchLimits(lower=0.9, upper=1.1, years=(2025, 2026, 2027))
    """

    lower: float | None = None
    upper: float | None = None
    years: Sequence[int] | None = None

    def __post_init__(self) -> None:
        if self.lower is None and self.upper is None:
            raise InputError(tr("Give lower, upper or both, such as 0.9 and 1.1 for ±10%."))
        if self.lower is not None:
            check.number("lower", self.lower, at_least=0, at_most=1)
        if self.upper is not None:
            check.number("upper", self.upper, at_least=1, below=10)  # 10 and 110 are percentages
        if self.years is not None:
            object.__setattr__(self, "years", tuple(check.years("years", self.years).tolist()))

    def _bounds(self, now: Year) -> tuple[Floats | float, Floats | float]:
        if self.years is not None and now.year not in self.years:
            return 0.0, np.inf
        if np.isnan(now.last_catch).any():
            raise InputError(
                tr(
                    "The limits need the catch of {year}, which the model's history lacks. Start "
                    "them a year later.",
                    year=now.year - 1,
                )
            )
        highest = np.inf if self.upper is None else self.upper * now.last_catch
        return (self.lower or 0) * now.last_catch, highest

    def _apply(self, now: Year, catch: Floats) -> Floats:
        held = np.clip(catch, *self._bounds(now))
        if ((catch == 0) & (held > 0)).any():
            now.notes.append(
                Caution(
                    "limit_overrides_ban",
                    "The lower limit on the catch keeps the fishery open where the rule closes it.",
                )
            )
        if ((catch > 0) & (held == 0)).any():
            now.notes.append(
                Caution(
                    "limit_holds_zero",
                    "After a catch of 0, the upper limit keeps the fishery closed.",
                )
            )
        return held


@dataclass(frozen=True, kw_only=True)
class CarryOver:
    """Part of each year's quota goes unused, and some of that may be caught the year after.

    With A the rule's catch and K the quota carried in, the catch is C = (A + K)(1 − unused share),
    or A + K − unused amount. Next year's K is A − C, between 0 and the cap, so nothing is carried
    twice. A projection's `abc` is what the rule allows, and its `expected_catch` is C.

    Parameters
    ----------
    unused_share, unused_amount
        What is left uncaught each year: a share from 0 to 1, or a weight. Give one of them.
    max_share, max_amount
        The cap on what is carried: a share of A, or a weight. Give one of them.

    Examples
    --------
    >>> CarryOver(unused_share=0.2, max_share=0.1).max_share
    0.1
    """

    unused_share: float | None = None
    unused_amount: float | None = None
    max_share: float | None = None
    max_amount: float | None = None

    def __post_init__(self) -> None:
        pairs = {
            "unused": (self.unused_share, self.unused_amount),
            "max": (self.max_share, self.max_amount),
        }
        for name, (share, amount) in pairs.items():
            if (share is None) == (amount is None):
                raise InputError(
                    tr("Give exactly one of {name}_share and {name}_amount.", name=name)
                )
            if share is None:
                check.number(f"{name}_amount", amount, at_least=0)
            else:
                check.number(f"{name}_share", share, at_least=0, at_most=1)

    def _apply(self, now: Year, allowed: Floats) -> Floats:
        quota = allowed + now.memory.pop(f"carried into {now.year}", 0.0)
        catch = np.maximum(quota * (1 - (self.unused_share or 0)) - (self.unused_amount or 0), 0)
        cap = self.max_amount if self.max_share is None else self.max_share * allowed
        now.memory[f"carried into {now.year + 1}"] = np.clip(allowed - catch, 0, cap)
        return np.asarray(catch)


@dataclass(frozen=True, eq=False)
class Management:
    """A harvest control rule as it is applied. Give it wherever a `HarvestRule` is taken.

    Each year, the rule's F gives a catch. Carry-over changes that catch, then the limits do, and
    the stock is fished at whatever F takes it. MSY is not affected by any of this.

    Parameters
    ----------
    rule
        The rule, with the β of all years but those in `betas`.
    betas
        Year → the β of that year alone.
    limits, carry_over
        `CatchLimits` and `CarryOver`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> plan = Management(find_msy(model).rule(), limits=CatchLimits(lower=0.9, upper=1.1))
    >>> future = project(model, plan, n_years=3)
    >>> round(future.abc / float(future.catch[0].mean()), 3)
    0.9
    """

    rule: HarvestRule
    _: KW_ONLY
    betas: Mapping[int, float] = field(default_factory=dict)
    limits: CatchLimits | None = None
    carry_over: CarryOver | None = None

    def __post_init__(self) -> None:
        instance_of("rule", self.rule, HarvestRule)
        object.__setattr__(self, "betas", numbers_by_year("betas", self.betas, at_most=2))
        if self.limits is not None:
            instance_of("limits", self.limits, CatchLimits)
        if self.carry_over is not None:
            instance_of("carry_over", self.carry_over, CarryOver)

    def __call__(self, now: Year) -> Floats:
        """This year's multiple of current F."""
        multiplier = self._by_rule(now)
        if self.limits is None and self.carry_over is None:
            return multiplier
        allowed = now.catch_at(multiplier)
        catch = self._agreed(now, allowed)
        changed = catch != allowed
        return np.where(changed, self._multiplier_for(now, catch * changed), multiplier)

    def _by_rule(self, now: Year) -> Floats:
        rule = self.rule
        if now.year in self.betas:
            rule = replace(rule, beta=self.betas[now.year])
        full_rate = rule.beta * rule.f_msy_multiplier
        ssb = now.model.rule_ssb(now.state, now._recruits_at(full_rate), full_rate)
        return rule.multiplier(ssb)

    def _agreed(self, now: Year, allowed: Floats) -> Floats:
        """The catch to take, where the rule has `allowed` another."""
        catch = allowed
        if self.carry_over:
            abc = np.clip(allowed, *self.limits._bounds(now)) if self.limits else allowed
            now.memory.setdefault(FIRST_ABC, abc)
            catch = self.carry_over._apply(now, allowed)
        return self.limits._apply(now, catch) if self.limits else catch

    def _multiplier_for(self, now: Year, catch: Floats) -> Floats:
        """As `Year.multiplier_for`, with one warning for each cause, whatever the year."""
        multiplier, short = now._solve_for(catch)
        held_up = catch == (self.limits._bounds(now)[0] if self.limits else 0.0)
        if (short & held_up).any():
            now.notes.append(
                Caution(
                    "catch_not_reached",
                    "In some futures, the lower limit on the catch asks for more than the stock "
                    "can give. There, all that can be caught is taken.",
                )
            )
        if (short & ~held_up).any():
            now.notes.append(
                Caution(
                    "catch_not_reached",
                    "In some futures, the quota is more than the stock can give. There, all that "
                    "can be caught is taken.",
                )
            )
        return multiplier


def rule_in(fishing: object) -> HarvestRule | None:
    """The harvest control rule that `fishing` is or holds."""
    if isinstance(fishing, Management):
        return fishing.rule
    return fishing if isinstance(fishing, HarvestRule) else None


def as_management(rule: object) -> Management:
    """A rule, with or without additions."""
    if isinstance(rule, HarvestRule):
        return Management(rule)
    if not isinstance(rule, Management):
        raise InputError(tr("rule must be a HarvestRule, such as find_msy(model).rule()."))
    return rule
