"""How far the advice can be trusted: the chain again, on other assessments."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from shigen._notes import Caution, Note, Text
from shigen._settings import Settings
from shigen._summary import format_estimate, format_runs
from shigen.assessment import Assessment
from shigen.runs._advice import Advice, advise_roughly, lighter
from shigen.runs._alternatives import Alternatives
from shigen.runs._assess import is_export
from shigen.runs._recruitment import curves_of
from shigen.tuning import TunedBootstrap
from shigen.type1 import AdviceIntervals, MsyPoints, Projection, advice_intervals


def with_assessment_error(
    refits: TunedBootstrap, advice: Advice, progress: Callable[[int, int], None]
) -> AdviceIntervals:
    """Carry the bootstrap's refits through the curve, MSY and the projection."""
    settings = lighter(advice.settings, refits.fit.data.years[-1])
    # Recruits are drawn anew about the curve only if it is fitted, and to all of them.
    redraw = advice.fit is not None and not settings["hatchery_recruits"]

    def fit(pairs: pd.DataFrame) -> Any:
        curves = curves_of(pairs, int(refits.fit.data.ages[0]), settings)
        return curves[advice.weights.index(max(advice.weights))]

    def chain(stock: Assessment, pairs: pd.DataFrame, seed: int) -> tuple[MsyPoints, Projection]:
        again = advise_roughly(stock, settings.replace(seed=seed), pairs if redraw else None)
        return again.points, again.project()

    return advice_intervals(
        refits,
        fit=fit if redraw else None,
        advise=chain,
        seed=settings["seed"],
        progress=progress,
    )


def last_f_note(stock: Assessment, settings: Settings, alternatives: Alternatives | None) -> str:
    """What an untuned run must say first."""
    if is_export(stock, settings):
        return Note(
            "estimates_as_given",
            "The export's estimates are taken as exact. The interval covers future recruitment "
            "only, and leaves out the error of the assessment and the curve.",
        )
    source = Text("it was given")
    if stock.terminal_years is not None:
        source = Text(
            "it is the mean of {years}", years=", ".join(format_runs(stock.terminal_years))
        )
    effect: str = ""
    if alternatives and settings["target"] is None:  # else its ratios are not to SBmsy
        rows = alternatives.to_frame().query("choice == 'last_f'")
        half, twice = (_at_other_f(row) for _, row in rows.iterrows())
        effect = Text(
            "With half that F, {half}; with twice that F, {twice}. ", half=half, twice=twice
        )
    return Caution(
        "last_f_assumed",
        "The F of {year} is assumed, not estimated: {source}. {effect}The interval covers future "
        "recruitment only, and leaves out the error of this F, the catches and the curve. To "
        "estimate F, tune to an index of abundance.",
        year=stock.years[-1],
        source=source,
        effect=effect,
    )


def _at_other_f(row: "pd.Series[float]") -> str:
    if pd.isna(row["abc"]):
        return Text("no ABC can be found")
    return Text(
        "the ABC is about {abc} and SSB/SBmsy {ratio:.2f}",
        abc=format_estimate(row["abc"]),
        ratio=row["ssb_ratio"],
    )
