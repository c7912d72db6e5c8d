"""What each of the older rules gives: a limit, and a more careful target."""

from dataclasses import dataclass

import pandas as pd

from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.older_rules._recovery import Measure, Recovery
from shigen.older_rules._state import Trend, state_rows
from shigen.type2._internal import Level


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Advice(Result):
    """The outcome of rule 1-1, 1-2 or 1-3.

    In rules 1-1 and 1-3 each F is a multiplier on current F at age. In rule 1-2 it is a harvest
    rate: the share of the biomass that is caught.

    Attributes
    ----------
    rule
        ``"1-1"``, ``"1-2"`` or ``"1-3"``.
    case
        The numbered case of the rule that applied.
    reference, f_reference
        The name of the reference F that the rule starts from, if it has one, and its value.
    f_limit, f_target, alpha
        The most that may be fished, α times that, and α.
    abc_limit, abc_target
        The catches that they give.
    abc_year
        The year of those catches; None in rule 1-2.
    judged_by, biomass, b_limit, b_ban
        ``"ssb"`` or ``"biomass"``, its value, and the thresholds that it was held against; None
        in rule 1-3.
    recovery
        The plan that sets Frec under rule 1-1, if there is one.
    level, trend, beta
        The state of the stock under rule 1-3, and the β₁ or β₂ that was applied.
    notes
        Choices that were made, and anything else that the reader should know.

    Examples
    --------
    >>> from shigen.older_rules import rule_1_2
    >>> rule_1_2(biomass=800, b_msy=1000, f_msy=0.25).abc_target
    160.0
    """

    rule: str
    case: int
    reference: str | None = None
    f_reference: float
    f_limit: float
    f_target: float
    alpha: float
    abc_limit: float
    abc_target: float
    abc_year: int | None = None
    judged_by: Measure | None = None
    biomass: float | None = None
    b_limit: float | None = None
    b_ban: float | None = None
    recovery: Recovery | None = None
    level: Level | None = None
    trend: Trend | None = None
    beta: float | None = None
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """One row, with a column for each attribute that the rule uses, but for plan and notes."""
        used = {name: value for name, value in vars(self).items() if value is not None}
        return pd.DataFrame([used]).drop(columns=["recovery", "notes"], errors="ignore")

    def _summary(self) -> Summary:
        rows = [
            (measure_name(self.judged_by), self.biomass),
            ("Blimit", self.b_limit),
            ("Bban", self.b_ban or None),
            *(state_rows(self.level, self.trend) if self.level and self.trend else []),
            (self.reference or tr("Reference F"), self.f_reference),
            ("β₁" if self.case == 2 else "β₂", self.beta),
            ("Flimit", self.f_limit),
            ("Ftarget", self.f_target),
            ("ABClimit", self.abc_limit),
            ("ABCtarget", self.abc_target),
        ]
        if self.abc_year is None:
            title = tr(
                "Rule {rule}, case {case} (F is a harvest rate)", rule=self.rule, case=self.case
            )
        else:
            title = tr(
                "Rule {rule}, case {case}, for {year} (F is a multiple of current F)",
                rule=self.rule,
                case=self.case,
                year=self.abc_year,
            )
        return Summary(title, [row for row in rows if row[1] is not None], notes=self.notes)


def measure_name(measure: Measure | None) -> str:
    """What the stock was judged by, as a reader sees it."""
    return tr("Spawning biomass") if measure == "ssb" else tr("Biomass")
