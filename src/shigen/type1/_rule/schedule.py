"""The calendar of a projection: current F, then the rule, and any catches that are fixed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note
from shigen.type1._arguments import (
    dict_by_year,
    like_a_share,
    numbers_by_year,
    year_in,
    year_outside,
)
from shigen.type1._population.draws import MAX_YEARS, check_size, draw, recruitment_notes
from shigen.type1._population.loop import Fishing, Paths, Year
from shigen.type1._population.model import (
    MAX_MULTIPLIER,
    PopulationModel,
    Setup,
    Stock,
    past,
    setup_of,
)
from shigen.type1._population.recruitment import Recruitment, for_each_replicate
from shigen.type1._population.releases import releases_in
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import FIRST_ABC, Management, as_management, rule_in
from shigen.type1._rule.projection import PROJECTION_ARRAYS

KnownRecruits: TypeAlias = Mapping[int, float | tuple[float, float]]


class Schedule:
    """The arguments of `project`, checked, with the random draws and the stock at the start.

    Call it for the fishing of any year: `plan` takes over from current F in `first_rule_year`.
    """

    def __init__(
        self,
        model: PopulationModel,
        fishing: HarvestRule | Fishing | float,
        n_years: int,
        first_rule_year: int | None,
        replicates: int,
        seed: int,
        recruitment: Recruitment,
        recruits: KnownRecruits | None,
        catches: Mapping[int, float] | None,
    ) -> None:
        setup = setup_of(model)
        n_years = check.integer("n_years", n_years, at_least=1, at_most=MAX_YEARS)
        self.calendar = range(setup.first_year, setup.first_year + n_years)
        start = setup.first_rule_year if first_rule_year is None else first_rule_year
        self.first_rule_year = year_in("first_rule_year", start, self.calendar)
        self.catches = numbers_by_year("catches", catches)
        for year in self.catches:
            year_in("catches", year, self.calendar)
        self.model, self.fishing, self.plan = model, fishing, _as_function(fishing)
        self._check_plan_years()
        self.setup = _with_known_recruits(setup, recruits, self.calendar)
        self.replicates = check_size(setup, n_years, replicates, arrays=PROJECTION_ARRAYS)
        self.recruitment, self.seed = recruitment, check.integer("seed", seed, at_least=0)
        self.recruits_of = draw(self.setup, recruitment, n_years, self.replicates, self.seed)
        self.stock = Stock.at_start(self.setup, n_years, self.replicates)

    def __call__(self, now: Year) -> Floats | float:
        if now.year in self.catches:
            return now.multiplier_for(self.catches[now.year])
        return self.plan(now) if now.year >= self.first_rule_year else 1.0

    def model_in(self, year: int) -> PopulationModel:
        """The model with that year's weights and selectivity."""
        return self.model._in_year(year, managed=year >= self.first_rule_year)

    def outcome(self, paths: Paths, *notes: str) -> dict[str, Any]:
        """The fields of a `Projection` but its model, once `stock` has run along `paths`."""
        fields = paths._asdict()
        del fields["catch_by_category"]
        if isinstance(self.fishing, Management) and self.first_rule_year not in self.catches:
            fields["_allowed"] = self.stock.memory.get(FIRST_ABC)
        return fields | {
            "years": np.array(self.calendar),
            "abc_year": self.first_rule_year,
            "notes": tuple(dict.fromkeys([*self._notes(), *self.stock.notes, *notes])),
        }

    def _plan_years(self) -> dict[str, list[int]]:
        if not isinstance(plan := self.fishing, Management):
            return {}
        limited = (plan.limits and plan.limits.years) or ()
        return {"betas": list(plan.betas), "limits": list(limited)}

    def _check_plan_years(self) -> None:
        for name, years in self._plan_years().items():
            if years and min(years) < self.first_rule_year:
                raise InputError(
                    tr(
                        "{name} names {year}, but the rule starts in {start}. Leave that year out, "
                        "or set first_rule_year.",
                        name=name,
                        year=min(years),
                        start=self.first_rule_year,
                    )
                )

    def _notes(self) -> list[str]:
        notes = recruitment_notes(self.setup, self.recruitment)
        if (year := self.first_rule_year) in self.catches:
            notes.append(
                Note(
                    "fixed_abc_year",
                    "The catch of {year} was fixed, so it is not an ABC.",
                    year=year,
                )
            )
        released = [one.released for one in releases_in(self.recruitment)]
        named = self._plan_years() | {
            "future_weight": list(getattr(self.model, "future_weight", None) or ()),
            "released": [year for one in released if isinstance(one, Mapping) for year in one],
        }
        for name, years in named.items():
            if years and max(years) > self.calendar[-1]:
                notes.append(year_outside(name, max(years), self.calendar))
        if rule := rule_in(self.fishing):
            usual, seen = max(rule.ssb_target, rule.ssb_limit), past(self.setup, "ssb").mean()
            usual = seen if seen > 100 * rule.ssb_target else usual  # all may be shares
            levels = ("ssb_target", "ssb_limit", "ssb_ban")
            doubts = (like_a_share(name, getattr(rule, name), usual) for name in levels)
            notes += [*filter(None, doubts), *self.model._rule_notes()]
        return notes


def _as_function(fishing: HarvestRule | Fishing | float) -> Fishing:
    if isinstance(fishing, HarvestRule | Management):
        return as_management(fishing)
    if not callable(fishing):
        return lambda now: fishing

    def checked(now: Year) -> Floats:
        name = tr("The multiplier of {year}", year=now.year)
        return for_each_replicate(name, fishing(now), len(now.recruits), at_most=MAX_MULTIPLIER)

    return checked


def _with_known_recruits(setup: Setup, recruits: KnownRecruits | None, calendar: range) -> Setup:
    """`setup`, with the caller's known recruits laid over the model's own."""
    known = dict(setup.known_recruits)
    for year, value in dict_by_year("recruits", recruits).items():
        mean, sd = value if isinstance(value, tuple | list) and len(value) == 2 else (value, 0.0)
        known[year_in("recruits", year, calendar)] = (
            check.number(f"recruits[{year}]", mean, at_least=0),
            check.number(f"recruits[{year}][1]", sd, at_least=0, at_most=5),
        )
    return replace(setup, known_recruits=known)
