"""The performance table, by which rules are compared."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shigen._checks import Floats, InputError, instance_of
from shigen._language import heading, tr
from shigen._notes import Caution, Note, kind_of
from shigen._result import Result
from shigen._summary import Summary
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.projection import Projection


@dataclass(frozen=True, repr=False, eq=False)
class Performance(Result):
    """How one or more ways of fishing do, made by `performance`.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> performance(project(model, find_msy(model).rule())).to_frame().shape
    (1, 11)
    """

    _table: pd.DataFrame
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each projection, and a column for each measure."""
        return self._table.copy()

    def _summary(self) -> Summary:
        table = self._table.rename(columns=heading).T.rename_axis(index="quantity", columns=None)
        title = tr("Performance: means over the replicates")
        return Summary(title, table=table, notes=self.notes, estimates=True)


def performance(
    futures: Projection | Mapping[str, Projection], *, levels: HarvestRule | None = None
) -> Performance:
    """Catch, risk and steadiness over the first ten years of fishing, from the year T.

    Each measure is taken within a replicate, and then averaged over the replicates.

    =========================================== ==================================================
    ``mean_catch_year_1``                       The catch in T
    ``mean_catch_years_2_to_5``, ``…_6_to_10``  The mean catch in T+1 to T+4, and T+5 to T+9
    ``probability_above_target_after_10_years`` SSB is above the target in T+10
    ``risk_below_limit``, ``risk_below_ban``    SSB is below the level at least once in T+1 to T+10
    ``risk_catch_halved``                       Some yearly change v = Cₜ/Cₜ₋₁ − 1 is below −0.5
    ``aav``                                     The mean of abs(v), over the nine changes to T+9
    ``mean_decrease``, ``largest_decrease``     The mean and the least of those v that are 0 or less
    ``lowest_catch``                            In T to T+9
    =========================================== ==================================================

    A change from a catch of 0 is left out. A measure whose years were not all projected is NaN.

    Parameters
    ----------
    futures
        A projection or a closed loop, or several by name.
    levels
        The rule whose target, limit and ban level judge all of them. By default each is judged by
        its own rule, or else by the first rule among them.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> futures = {"Rule": project(model, find_msy(model).rule()), "Current F": project(model)}
    >>> performance(futures).to_frame()["probability_above_target_after_10_years"].round(1).tolist()
    [0.8, 0.0]
    """
    named = futures if isinstance(futures, Mapping) else {tr("Projection"): futures}
    for future in named.values():
        instance_of("futures", future, Projection)
    if levels is not None:
        instance_of("levels", levels, HarvestRule)
    first = levels or next((future.rule for future in named.values() if future.rule), None)
    if first is None:
        raise InputError(tr("No projection has a rule. Give levels, such as points.rule()."))
    rows = {name: _measures(each, levels or each.rule or first) for name, each in named.items()}
    notes = [
        note if all(note in each.notes for each in named.values()) else _of_one(name, note)
        for name, future in named.items()
        for note in future.notes
    ]
    if any(future.years[-1] < future.abc_year + 10 for future in named.values()):
        notes.append(
            Note("too_few_years", "Some measures need 11 years of the rule. Project more years.")
        )
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")
    return Performance(table, tuple(dict.fromkeys(notes)))


def _of_one(name: str, note: str) -> str:
    """A note that does not hold for every projection, with the name of one for which it does."""
    if isinstance(note, Caution):
        return Caution(note.kind, "For {name}: {note}", name=name, note=note)
    return Note(kind_of(note), "For {name}: {note}", name=name, note=note)


def _measures(future: Projection, rule: HarvestRule) -> dict[str, float]:
    start = future.abc_year - future.years[0]
    catch, ssb = future.catch[start : start + 10], future.ssb[start + 1 : start + 11]
    with np.errstate(divide="ignore", invalid="ignore"):
        change = np.where(catch[:-1] > 0, catch[1:] / catch[:-1] - 1, np.nan)
    change = change.round(9)  # a catch that is held steady, or at a limit, is solved to 1e-10
    decrease = np.where(change <= 0, change, np.nan)

    measures = {  # name: (years of the rule that it needs, its value in each replicate)
        "mean_catch_year_1": (1, catch[0]),
        "mean_catch_years_2_to_5": (5, _mean(catch[1:5])),
        "mean_catch_years_6_to_10": (10, _mean(catch[5:])),
        "probability_above_target_after_10_years": (11, (ssb[9:] > rule.ssb_target).any(axis=0)),
        "risk_below_limit": (11, (ssb < rule.ssb_limit).any(axis=0)),
        "risk_below_ban": (11, (ssb < rule.ssb_ban).any(axis=0)),
        "risk_catch_halved": (10, (change < -0.5).any(axis=0)),
        "aav": (10, _mean(np.abs(change))),
        "mean_decrease": (10, _mean(decrease)),
        "largest_decrease": (10, np.nan_to_num(decrease).min(axis=0, initial=0)),
        "lowest_catch": (10, catch.min(axis=0)),
    }
    return {
        name: float(_mean(1.0 * values)) if start + needs <= len(future.years) else np.nan
        for name, (needs, values) in measures.items()
    }


def _mean(values: Floats) -> Floats:
    """The mean along the first axis of the values that are not NaN; NaN if there are none."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(values, axis=0) / (~np.isnan(values)).sum(axis=0))
