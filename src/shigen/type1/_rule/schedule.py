"""The calendar of a projection: current F, then the rule, and any catches that are fixed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note
from shigen._result import Result
from shigen.type1._arguments import biomass_level, dict_by_year, numbers_by_year, year_in
from shigen.type1._population.loop import Fishing, Year
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, Setup, past
from shigen.type1._population.recruitment import for_each_replicate
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import Management, as_management, rule_in

KnownRecruits: TypeAlias = Mapping[int, float | tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Schedule:
    """The fishing of every projected year. `plan` takes over from current F in the year `start`."""

    model: PopulationModel
    plan: Fishing
    start: int
    catches: dict[int, float]

    def __call__(self, now: Year) -> Floats | float:
        if now.year in self.catches:
            return now.multiplier_for(self.catches[now.year])
        return self.plan(now) if now.year >= self.start else 1.0

    def model_in(self, year: int) -> PopulationModel:
        return self.model._in_year(year, managed=year >= self.start)

    def notes(self) -> list[str]:
        if self.start not in self.catches:
            return []
        year = self.start
        return [
            Note("fixed_abc_year", "The catch of {year} was fixed, so it is not an ABC.", year=year)
        ]


def schedule_of(
    model: PopulationModel,
    setup: Setup,
    calendar: range,
    fishing: HarvestRule | Fishing | float,
    first_rule_year: int | None,
    catches: Mapping[int, float] | None,
) -> Schedule:
    """The schedule that the arguments of `project` describe, checked."""
    start = setup.first_rule_year if first_rule_year is None else first_rule_year
    start = year_in("first_rule_year", start, calendar)
    fixed = numbers_by_year("catches", catches)
    for year in fixed:
        year_in("catches", year, calendar)
    rule, usual = rule_in(fishing), past(setup, "ssb").mean()
    if rule and usual > 100 * rule.ssb_target:  # so the rule could not check its own levels
        for name in ("ssb_target", "ssb_limit", "ssb_ban"):
            biomass_level(name, getattr(rule, name), usual)
    if isinstance(fishing, Management):
        _check_years(fishing, start)
    return Schedule(model, _as_function(fishing), start, fixed)


def constant_multiplier(fishing: object) -> float:
    """`fishing`, if it is a multiple of current F."""
    if isinstance(fishing, Result):
        raise InputError(
            tr("fishing must be a number or a HarvestRule, such as find_msy(model).rule().")
        )
    return check.number("fishing", fishing, at_least=0, at_most=MAX_MULTIPLIER)


def _check_years(plan: Management, start: int) -> None:
    limited = (plan.limits and plan.limits.years) or ()
    for name, years in (("betas", plan.betas), ("limits", limited)):
        if min(years, default=start) < start:
            raise InputError(
                tr(
                    "{name} names {year}, but the rule starts in {start}. Leave that year out, or "
                    "set first_rule_year.",
                    name=name,
                    year=min(years),
                    start=start,
                )
            )


def _as_function(fishing: HarvestRule | Fishing | float) -> Fishing:
    if isinstance(fishing, HarvestRule | Management):
        return as_management(fishing)
    if not callable(fishing):
        return lambda now: fishing

    def checked(now: Year) -> Floats:
        name = tr("The multiplier of {year}", year=now.year)
        return for_each_replicate(name, fishing(now), len(now.recruits), at_most=MAX_MULTIPLIER)

    return checked


def with_known_recruits(setup: Setup, recruits: KnownRecruits | None, calendar: range) -> Setup:
    """`setup`, with the caller's known recruits laid over the model's own."""
    known = dict(setup.known_recruits)
    for year, value in dict_by_year("recruits", recruits).items():
        mean, sd = value if isinstance(value, tuple | list) and len(value) == 2 else (value, 0.0)
        known[year_in("recruits", year, calendar)] = (
            check.number(f"recruits[{year}]", mean, at_least=0),
            check.number(f"recruits[{year}][1]", sd, at_least=0, at_most=5),
        )
    return replace(setup, known_recruits=known)
