"""The signs that a tuned analysis should not be trusted as it stands."""

from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shigen._checks import Floats
from shigen._notes import Caution, Note
from shigen._summary import format_runs
from shigen.assessment._internal import F_RANGE
from shigen.tuning._newton import Optimum
from shigen.tuning._objective import Objective

Runaway: TypeAlias = Literal["zero", "infinity", "undetermined"]
# Beyond these the objective is level: an F of 10 already leaves 1 fish in 20,000.
AS_ZERO, AS_INFINITY = 10 * F_RANGE[0], 10.0


def has_run_away(log_p: Floats) -> NDArray[np.bool_]:
    """For each run, whether any p has run to zero or infinity."""
    return np.asarray(((log_p < np.log(AS_ZERO)) | (log_p > np.log(AS_INFINITY))).any(axis=0))


def runaway_ages(objective: Objective, optimum: Optimum) -> dict[int, Runaway]:
    """The ages of a single run whose last F is at an end of its range, or changes nothing."""
    ages, size = objective.data.ages.tolist(), objective.size
    moved = objective(optimum.log_p[:, None] + np.eye(size)[:, :, None]).ravel()
    unseen = np.zeros(size, dtype=bool)
    if (ridge := objective.settings.ridge) and ridge.strength and ridge.penalty == "f":
        # An F that no index sees is left to the penalty, which takes it to zero.
        loss = replace(objective, strength=np.zeros(1))
        steps = np.column_stack([np.zeros(size), np.eye(size)])[:, :, None]
        here, *there = loss(optimum.log_p[:, None] + steps).ravel()
        unseen = np.abs(np.array(there) - here) < 1e-10
    found: dict[int, Runaway] = {}
    for k, p in enumerate(np.exp(optimum.log_p.ravel())):
        its_ages = ages[k:] if k == size - 1 else [ages[k]]
        if p < AS_ZERO or unseen[k]:
            found |= dict.fromkeys(its_ages, "zero")
        elif p > AS_INFINITY:
            found |= dict.fromkeys(its_ages, "infinity")
        elif abs(moved[k] - optimum.value[0]) < 1e-10:
            found |= dict.fromkeys(its_ages, "undetermined")
    return found


def search_notes(runaway: dict[int, Runaway], converged: bool, year: int) -> list[str]:
    """Warnings about the last year's F."""

    def ages(way: Runaway) -> str:
        return ", ".join(format_runs(age for age in runaway if runaway[age] == way))

    notes: list[str] = []
    if ages("zero"):
        notes.append(
            Caution(
                "f_runs_to_zero",
                "F in {year} runs to zero at age {ages}, so those cohorts come out far too large. "
                "Add an index of them, fix b, or tie F to recent years by the method "
                "selectivity_update or the penalty f_change.",
                year=year,
                ages=ages("zero"),
            )
        )
    if ages("infinity"):
        notes.append(
            Caution(
                "f_runs_to_infinity",
                "F in {year} runs to infinity at age {ages}: the best fit has every one of those "
                "fish caught. Add a ridge penalty, or an index of them.",
                year=year,
                ages=ages("infinity"),
            )
        )
    if ages("undetermined"):
        notes.append(
            Caution(
                "f_undetermined",
                "No index says anything about F in {year} at age {ages}, so its value is "
                "arbitrary. Add an index of those fish, or use the method selectivity_update.",
                year=year,
                ages=ages("undetermined"),
            )
        )
    if not converged:
        notes.append(Caution("not_converged", "The search for the last year's F did not settle."))
    return notes


def index_notes(table: pd.DataFrame) -> list[str]:
    """Indices that run against the stock, that fit too well, or whose residuals come in runs."""
    notes: list[str] = []
    for name, row in table.iterrows():
        if row["b"] <= 0:
            notes.append(
                Caution(
                    "index_reversed",
                    "{name} falls as the stock rises (b = {b:.2f}). Fix its b, or leave it out.",
                    name=name,
                    b=row["b"],
                )
            )
        if row["sigma"] < 1e-3:
            notes.append(
                Caution(
                    "index_exact",
                    "{name} is fitted exactly, and so outweighs every other index. If it is short, "
                    "let it share a sigma_group.",
                    name=name,
                )
            )
        elif abs(row["autocorrelation"]) > 1.96 / np.sqrt(row["n"]):
            notes.append(
                Note(
                    "index_autocorrelated",
                    "The residuals of {name} are correlated from year to year ({value:.2f}), "
                    "which the fit and its bootstrap assume that they are not.",
                    name=name,
                    value=row["autocorrelation"],
                )
            )
    return notes
