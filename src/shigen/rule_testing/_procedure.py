"""A rule together with the data that reach it, in the form that the closed loop calls."""

import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.rule_testing._scenarios import HISTORY_YEARS
from shigen.type2 import PRESETS, OlderRule, Rule
from shigen.type2._internal import expects_no_last_catch, formulas

RuleFunction: TypeAlias = Callable[[Floats, Floats], ArrayLike]
AnyRule: TypeAlias = str | Rule | OlderRule | RuleFunction
NAMED: dict[str, Rule | OlderRule] = {**PRESETS, "2-1": OlderRule("2-1"), "2-2": OlderRule("2-2")}


class _OwnLag(int):
    """A `years_ahead` that came from the rule, and was not asked for."""


@dataclass(frozen=True)
class Procedure:
    """A rule, and how it is applied. A bare rule stands for ``Procedure(rule)`` everywhere.

    Parameters
    ----------
    rule
        A name in `shigen.type2.PRESETS`, ``"2-1"`` or ``"2-2"``; a `shigen.type2.Rule` or
        `shigen.type2.OlderRule`; or a function ``rule(catch, cpue)``. The function gets two
        read-only arrays, with a row for each run that has not collapsed and a column for each
        year of data so far. It returns an ABC for each row. Years are numbered from 1, so a
        `Rule` with ``reference_until=15`` freezes its distribution after 15 of them.
    years_ahead
        The ABC is for the last year of data plus this. The default is the rule's own, or 2.
    last_catch_known
        If False, the catch of the last year of data is NaN. By default it is False only for the
        preset ``next_year_no_catch``, and any `Rule` with its `catch_years` and `years_ahead`.
    use_target
        An older rule's catch is its ABCtarget, and not its ABClimit.
    vectorised
        If False, the function gets one run at a time, as two flat arrays, and returns one number.
        That is simpler to write, and far slower.

    Examples
    --------
    >>> Procedure("basic").years_ahead, Procedure("next_year").years_ahead
    (2, 1)
    >>> def cut_if_falling(catch, cpue):
    ...     return 0.8 * catch[-1] if cpue[-1] < cpue[-2] else catch[-1]
    >>> Procedure(cut_if_falling, years_ahead=1, vectorised=False).last_catch_known
    True
    """

    rule: AnyRule
    _: KW_ONLY
    years_ahead: int | None = None
    last_catch_known: bool | None = None
    use_target: bool = False
    vectorised: bool = True
    # The timing that came from the rule. `replace` hands it on, so a new rule can bring its own.
    _from_rule: dict[str, int] = field(default_factory=dict, repr=False, compare=False)

    def __post_init__(self) -> None:
        rule = self.rule
        if not (isinstance(rule, Rule | OlderRule) or callable(rule)):
            rule = NAMED[check.one_of("rule", rule, NAMED)]
        if isinstance(rule, type):
            raise InputError(
                tr("rule is a class. Give one made from it: {name}().", name=rule.__name__)
            )
        lag, known, own = self.years_ahead, self.last_catch_known, dict[str, int]()
        if lag is None or (isinstance(lag, _OwnLag) and "years_ahead" in self._from_rule):
            lag = rule.years_ahead if isinstance(rule, Rule | OlderRule) else 2
            lag = own["years_ahead"] = _OwnLag(lag)
        else:
            lag = check.integer("years_ahead", lag, at_least=1, at_most=10)
        if known is None or known == self._from_rule.get("last_catch_known"):
            known = own["last_catch_known"] = not expects_no_last_catch(rule)
            if self.last_catch_known not in (None, known):
                doubt = tr(
                    "last_catch_known is now {known}, as is usual for the new rule. To have the "
                    "other, give it to a new Procedure, and not to replace.",
                    known=known,
                )
                warnings.warn(doubt, stacklevel=4)
        check.set_fields(
            self,
            rule=rule,
            years_ahead=lag,
            last_catch_known=_flag("last_catch_known", known),
            use_target=_flag("use_target", self.use_target),
            vectorised=_flag("vectorised", self.vectorised),
            _from_rule=own,
        )
        self._require_workable(lag)

    def _require_workable(self, lag: int) -> None:
        rule = self.rule
        if self.use_target and not isinstance(rule, OlderRule):
            raise InputError(tr("use_target is for the older rules, 2-1 and 2-2, only."))
        if isinstance(rule, Rule) and rule.reference_until is not None:
            last = HISTORY_YEARS + 1 - lag
            check.integer("reference_until", rule.reference_until, at_least=2, at_most=last)
        if isinstance(rule, Rule) and not self.last_catch_known:
            check.integer("catch_years", rule.catch_years, at_least=2)
        if isinstance(rule, OlderRule) and rule.name == "2-2" and not self.last_catch_known:
            check.integer("trend_years", rule.trend_years, at_least=3)


def _flag(name: str, value: bool) -> bool:
    return bool(check.one_of(name, value, (False, True)))


def as_procedure(rule: AnyRule | Procedure) -> Procedure:
    """`rule` itself, or that rule applied in its usual way."""
    return rule if isinstance(rule, Procedure) else Procedure(rule)


class Manager:
    """Applies a procedure year after year to one batch of runs.

    The current rule needs the mean, spread and AAV of the whole index. They are kept up to date
    here, as working them out afresh each year would take most of a simulation's time.
    """

    def __init__(self, procedure: Procedure) -> None:
        self.procedure = procedure
        self.seen = 0
        self.mean: Floats = np.zeros(1)
        self.squares: Floats = np.zeros(1)
        self.variation: Floats = np.zeros(1)

    def decide(self, catch: Floats, cpue: Floats, alive: NDArray[np.bool_]) -> Floats:
        """The ABC of each run (row), given its data so far; NaN for a run that has collapsed."""
        rule = self.procedure.rule
        if not self.procedure.last_catch_known:
            catch = catch.copy(order="K")
            catch[:, -1] = np.nan
        if isinstance(rule, Rule):
            abc = self._current(rule, catch, cpue)
        elif isinstance(rule, OlderRule):
            abc = formulas.decide_older(
                rule, catch, cpue if rule.name == "2-1" else catch
            ).abc_limit
            abc = abc * rule.alpha if self.procedure.use_target else abc
        else:
            assert callable(rule)
            abc = np.zeros(len(alive))
            if alive.any():
                abc[alive] = self._ask(rule, catch[alive], cpue[alive])
        return np.where(alive, abc, np.nan)

    def _current(self, rule: Rule, catch: Floats, cpue: Floats) -> Floats:
        for year in range(self.seen, cpue.shape[1]):  # Welford's update
            change = cpue[:, year] - self.mean
            self.mean = self.mean + change / (year + 1)
            self.squares = self.squares + change * (cpue[:, year] - self.mean)
            if year:
                self.variation = self.variation + formulas.aav_terms(
                    cpue[:, year - 1], cpue[:, year]
                )
        self.seen = cpue.shape[1]

        index = formulas.latest(cpue, rule.index_years)
        if rule.distribution == "normal" and rule.reference_until is None:
            level = formulas.normal_level(index, self.mean, np.sqrt(self.squares / (self.seen - 1)))
        else:
            level = formulas.level_among(rule, index, cpue[:, : rule.reference_until])
        mean_catch = formulas.known_mean(catch[:, -rule.catch_years :])
        aav = np.fmax(self.variation / (self.seen - 1), 0)  # NaN after a collapse
        return formulas.allowable_catch(
            rule, level, aav, mean_catch, formulas.latest(catch[:, -2:])
        )

    def _ask(self, rule: RuleFunction, catch: Floats, cpue: Floats) -> Floats:
        catch.flags.writeable = cpue.flags.writeable = False
        vectorised = self.procedure.vectorised
        try:
            answer: Any = rule(catch, cpue) if vectorised else list(map(rule, catch, cpue))
        except (TypeError, ValueError, LookupError, AttributeError) as error:
            raise _failure(error, cpue.shape, vectorised) from error
        name = tr("The rule's ABC from {count} years of data", count=cpue.shape[1])
        abc = check.array(name, answer, at_least=0)
        if abc.shape != (len(cpue),):
            raise InputError(
                tr(
                    "The rule must return one ABC for each of {runs} runs, but its answer has "
                    "shape {shape}. Runs are rows, so the last catch is catch[:, -1]. For a "
                    "function of one run, use Procedure(rule, vectorised=False).",
                    runs=len(cpue),
                    shape=abc.shape,
                )
            )
        return abc


def _failure(error: Exception, shape: tuple[int, ...], vectorised: bool) -> InputError:
    """What went wrong in a user's function, beside what it was given."""
    given = (
        tr(
            "They have {runs} runs as rows and {count} years as columns. For a function of one "
            "run, use Procedure(rule, vectorised=False).",
            runs=shape[0],
            count=shape[1],
        )
        if vectorised
        else tr(
            "They are flat, with {count} years of one run. For a function of many runs, leave "
            "out vectorised=False.",
            count=shape[1],
        )
    )
    return InputError(
        tr(
            "The rule failed ({error}). It is called as rule(catch, cpue), with two read-only "
            "NumPy arrays. {given}",
            error=f"{type(error).__name__}: {error}",
            given=given,
        )
    )
