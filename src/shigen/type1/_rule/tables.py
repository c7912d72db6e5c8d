"""The tables by β and year from which managers choose β."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._language import tr
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary
from shigen.type1._population.model import PopulationModel
from shigen.type1._population.recruitment import Recruitment
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import Management, as_management
from shigen.type1._rule.project import project
from shigen.type1._rule.schedule import KnownRecruits

TABLES = ("above_target", "above_limit", "above_ban", "ssb", "catch")
STANDARD_BETAS = tuple(tenths / 10 for tenths in range(10, -1, -1))


@dataclass(frozen=True, repr=False, eq=False)
class BetaTables(Result):
    """The future under each β, made by `beta_tables`. Rows are β and columns are years.

    Attributes
    ----------
    above_target, above_limit, above_ban
        The probability, from 0 to 1, that SSB is above each level.
    ssb, catch
        Mean spawning biomass and mean yearly catch, in the model's unit of biomass.
    first_rule_year
        Year 1 of the rule.
    notes
        Anything that the reader should know.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> rule = find_msy(model, replicates=50).rule()
    >>> tables = beta_tables(model, rule, n_years=4, replicates=50)
    >>> tables.catch.shape, float(tables.catch.loc[0.0, tables.first_rule_year])
    ((11, 4), 0.0)
    """

    above_target: pd.DataFrame
    above_limit: pd.DataFrame
    above_ban: pd.DataFrame
    ssb: pd.DataFrame
    catch: pd.DataFrame
    first_rule_year: int
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """The summary: the stock in year 10 of the rule, and the catch in years 1, 5 and 10.

        A year that the projection did not reach is NaN.
        """
        wanted = [
            ("ssb", 10),
            ("above_target", 10),
            ("catch", 1),
            ("catch", 5),
            ("catch", 10),
            ("above_limit", 10),
        ]
        columns = {
            f"{name}_year_{year}": getattr(self, name).get(self.first_rule_year + year - 1, np.nan)
            for name, year in wanted
        }
        return pd.DataFrame(columns, self.ssb.index)

    def _summary(self) -> Summary:
        title = tr("The rule under each β (year 1 is {year})", year=self.first_rule_year)
        return Summary(title, table=self.to_frame(), notes=self.notes, estimates=True)


def beta_tables(
    model: PopulationModel,
    rule: HarvestRule | Management,
    *,
    betas: ArrayLike | None = None,
    n_years: int | None = None,
    first_rule_year: int | None = None,
    replicates: int = 1000,
    seed: int = 0,
    resample: bool = False,
    recruitment: Recruitment | None = None,
    recruits: KnownRecruits | None = None,
    catches: Mapping[int, float] | None = None,
    progress: Callable[[int, int], None] | None = None,
    years: int | None = None,
) -> BetaTables:
    """Project `rule` with each of `betas` in place of its own β: 1, 0.9, … 0 by default.

    Every β meets the same random draws, so the rows differ by β alone. `progress` is called with
    (done, total), and the other arguments are those of `project`. A `Management` keeps its
    limits, its carry-over and its `betas` of single years.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, find_msy
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> tables = beta_tables(model, find_msy(model).rule(), betas=[1, 0.8], n_years=11)
    >>> tables.above_target[2034].round(1).tolist()
    [0.2, 0.8]
    """
    plan = as_management(rule)
    values = check.vector("betas", STANDARD_BETAS if betas is None else betas)
    rules = [replace(plan, rule=replace(plan.rule, beta=beta)) for beta in values]
    frames = []
    notes: dict[object, str] = {}
    for done, each in enumerate(rules, 1):
        future = project(
            model,
            each,
            n_years=n_years,
            years=years,
            first_rule_year=first_rule_year,
            replicates=replicates,
            seed=seed,
            resample=resample,
            recruitment=recruitment,
            recruits=recruits,
            catches=catches,
        )
        frames.append(future.to_frame())
        for note in future.notes:
            # A fixed catch fails more often with some β: keep one note a year, the rule's own.
            key = note.values["year"] if isinstance(note, Note) and "short" in note.values else note
            if key not in notes or each.rule == plan.rule:
                notes[key] = note
        start = future.abc_year
        del future  # so that two projections are never in memory together
        if progress:
            progress(done, len(rules))
    index = pd.Index(values, name="beta")
    tables = {name: pd.DataFrame([frame[name] for frame in frames], index) for name in TABLES}
    return BetaTables(**tables, first_rule_year=start, notes=tuple(notes.values()))
