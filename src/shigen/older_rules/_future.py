"""The short projections that turn an F into a catch, and their options."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypedDict, Unpack

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import kind_of
from shigen.type1 import AgeModel, Projection, Recruitment, project
from shigen.type1._internal import KnownRecruits


class Options(TypedDict, total=False):
    """The options of `shigen.type1.project` that are passed on to it."""

    first_rule_year: int | None
    replicates: int
    seed: int
    resample: bool
    recruitment: Recruitment | None
    recruits: KnownRecruits | None
    catches: Mapping[int, float] | None


def age_model(model: object) -> AgeModel:
    """`model`, if it is an `AgeModel`."""
    if not isinstance(model, AgeModel):
        raise InputError(
            tr(
                "model must be AgeModel(assessment, stock_recruit), but is of type {kind}.",
                kind=type(model).__name__,
            )
        )
    return model


def run(model: AgeModel, multiplier: float, more: int, **options: Unpack[Options]) -> Projection:
    """A projection at a constant F, which ends `more` years after the ABC year."""
    for name in options:
        _checks.one_of(tr("An option's name"), name, Options.__annotations__)
    setup, given = model.setup(), options.get("first_rule_year")
    start = setup.first_rule_year if given is None else given
    first = setup.first_year
    start = _checks.integer("first_rule_year", start, at_least=first, at_most=first + 100)
    future = project(model, multiplier, n_years=start - first + 1 + more, **options)
    notes = (note for note in future.notes if kind_of(note) != "year_beyond_projection")
    return replace(future, notes=tuple(notes))  # it is short by design
