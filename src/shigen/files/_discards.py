"""The catch as landings plus discards, where the files keep the two apart."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from shigen._checks import Floats
from shigen._notes import Caution, Note
from shigen.files._at_age import AgeTable


def with_discards(
    tables: Mapping[str, AgeTable], years: list[int], notes: list[str]
) -> dict[str, AgeTable]:
    """The tables with the discards taken into the catch, if they are known in all of `years`."""
    kept = {kind: table for kind, table in tables.items() if not kind.startswith("discards")}
    if "discards" not in tables:
        return kept
    landings, weight = tables["catch"], tables.get("catch_weight")

    def aligned(kind: str) -> Floats:
        if kind in tables and tables[kind].ages == landings.ages:
            return tables[kind].at(landings.years or [])
        return landings.values * np.nan

    landed, discarded = landings.values, aligned("discards")
    catch = replace(landings, values=landed + discarded)
    discarded_mass = np.where(discarded == 0, 0, discarded * aligned("discards_weight"))
    unknown = np.isnan(discarded_mass if weight else discarded) & ~np.isnan(landed)
    if unknown[:, np.isin(landings.years or [], years)].any() or (
        weight and (weight.ages, weight.years) != (landings.ages, landings.years)
    ):
        notes.append(
            Caution(
                "discards_left_out",
                "The catch holds the landings alone. The discards are added only if their numbers "
                "and weights cover the same ages, in all the years that are used.",
            )
        )
        return kept
    if weight:
        mass = np.where(landed == 0, 0, landed * weight.values) + discarded_mass
        mean = mass / np.where(catch.values > 0, catch.values, np.nan)
        kept["catch_weight"] = replace(weight, values=mean)
    notes.append(Note("discards_added", "The catch is the landings plus the discards."))
    return kept | {"catch": catch}
