"""A rule together with the data that reach it, in the form that the closed loop calls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen.rule_testing._scenarios import HISTORY_YEARS
from shigen.type2 import PRESETS, OlderRule, Rule, _core
from shigen.type2._internal import expects_no_last_catch

RuleFunction: TypeAlias = Callable[[Floats, Floats], ArrayLike]
AnyRule: TypeAlias = str | Rule | OlderRule | RuleFunction
NAMED: dict[str, Rule | OlderRule] = {**PRESETS, "2-1": OlderRule("2-1"), "2-2": OlderRule("2-2")}


@dataclass(frozen=True, init=False, repr=False)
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

    rule: Rule | OlderRule | RuleFunction
    use_target: bool
    vectorised: bool
    # `replace` hands on the timing that was asked for, so what came from the old rule is not kept.
    _asked: tuple[int | None, bool | None] = field(compare=False)
    _timing: tuple[int, bool] = field(init=False)

    def __init__(
        self,
        rule: AnyRule,
        *,
        years_ahead: int | EllipsisType | None = ...,
        last_catch_known: bool | EllipsisType | None = ...,
        use_target: bool = False,
        vectorised: bool = True,
        _asked: tuple[int | None, bool | None] = (None, None),
    ) -> None:
        if not (isinstance(rule, Rule | OlderRule) or callable(rule)):
            rule = NAMED[check.one_of("rule", rule, NAMED)]
        if isinstance(rule, type):
            raise InputError(
                tr("rule is a class. Give one made from it: {name}().", name=rule.__name__)
            )
        lag = _asked[0] if years_ahead is ... else years_ahead
        known = _asked[1] if last_catch_known is ... else last_catch_known
        own_lag = rule.years_ahead if isinstance(rule, Rule | OlderRule) else 2
        timing = (
            own_lag if lag is None else check.integer("years_ahead", lag, at_least=1, at_most=10),
            not expects_no_last_catch(rule) if known is None else _flag("last_catch_known", known),
        )
        check.set_fields(
            self,
            rule=rule,
            use_target=_flag("use_target", use_target),
            vectorised=_flag("vectorised", vectorised),
            _asked=(lag, known),
            _timing=timing,
        )
        self._require_workable()

    @property
    def years_ahead(self) -> int:
        """The number of years from the last data to the ABC."""
        return self._timing[0]

    @property
    def last_catch_known(self) -> bool:
        """Whether the rule is told the catch of the last year of data."""
        return self._timing[1]

    def __repr__(self) -> str:
        names = ("rule", "years_ahead", "last_catch_known", "use_target", "vectorised")
        return f"Procedure({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    def _require_workable(self) -> None:
        rule = self.rule
        if self.use_target and not isinstance(rule, OlderRule):
            raise InputError(tr("use_target is for the older rules, 2-1 and 2-2, only."))
        if isinstance(rule, Rule) and rule.reference_until is not None:
            last = HISTORY_YEARS + 1 - self.years_ahead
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
            abc = _core.decide_older(rule, catch, cpue if rule.name == "2-1" else catch).abc_limit
            abc = abc * rule.alpha if self.procedure.use_target else abc
        else:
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
                self.variation = self.variation + _core.aav_terms(cpue[:, year - 1], cpue[:, year])
        self.seen = cpue.shape[1]

        index = _core.latest(cpue, rule.index_years)
        if rule.distribution == "normal" and rule.reference_until is None:
            level = _core.normal_level(index, self.mean, np.sqrt(self.squares / (self.seen - 1)))
        else:
            level = _core.level_among(rule, index, cpue[:, : rule.reference_until])
        mean_catch = _core.known_mean(catch[:, -rule.catch_years :])
        aav = np.fmax(self.variation / (self.seen - 1), 0)  # NaN after a collapse
        return _core.allowable_catch(rule, level, aav, mean_catch, _core.latest(catch[:, -2:]))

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
