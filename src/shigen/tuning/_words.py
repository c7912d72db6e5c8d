"""The settings and indices of a tuned analysis, as a reader sees them."""

import pandas as pd

from shigen._language import tr
from shigen.assessment import CatchAtAge
from shigen.tuning._settings import Settings


def setting_rows(settings: Settings) -> list[tuple[str, object]]:
    """The method and the estimator, and α and the penalty where they play a part."""
    methods = {
        "two_step": tr("two steps"),
        "selectivity_update": tr("selectivity update"),
        "all_ages": tr("F at all ages"),
    }
    estimators = {"least_squares": tr("least squares"), "likelihood": tr("maximum likelihood")}
    rows: list[tuple[str, object]] = [
        (tr("Tuning"), f"{methods[settings.method]}, {estimators[settings.estimator]}")
    ]
    if settings.alpha != 1:
        rows.append(("α", settings.alpha))
    if ridge := settings.ridge:
        penalties = {
            "f": tr("Ridge λ, on F"),
            "f_change": tr("Ridge λ, on the change in F"),
            "selectivity_change": tr("Ridge λ, on the change in selectivity"),
        }
        rows.append((penalties[ridge.penalty], ridge.strength))
        if ridge.eta is not None:
            rows.append(("η", ridge.eta))
    return rows


def index_rows(fitted_to: pd.DataFrame, data: CatchAtAge) -> list[tuple[str, object]]:
    """Each index's name, and its row of `TunedVpa.fitted_to` in words."""
    kinds = {"numbers": tr("numbers of fish"), "biomass": tr("total weight"), "ssb": tr("SSB")}
    rows: list[tuple[str, object]] = []
    for name, row in fitted_to.iterrows():
        first, last = row["first_age"], row["last_age"]
        plus = "+" if data.plus_group and last == data.ages[-1] else ""
        if first == last:
            ages = tr("age {age}", age=f"{last}{plus}")
        else:
            ages = tr("ages {ages}", ages=f"{first}–{last}{plus}")
        timing = tr("at {share:.3g} of the year", share=row["timing"])
        if not row["timing"]:
            timing = tr("at spawning") if row["at_spawning"] else tr("at the start of the year")
        years = f"{row['first_year']}–{row['last_year']}"
        parts = {"kind": kinds[row["kind"]], "ages": ages, "timing": timing, "years": years}
        for part in row["inferred"]:
            parts[part] = tr("{value} (inferred)", value=parts[part])
        rows.append((str(name), ", ".join(parts.values())))
    return rows
