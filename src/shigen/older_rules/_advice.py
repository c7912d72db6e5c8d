"""What each of the older rules gives: a limit, and a more careful target."""

from dataclasses import dataclass

import pandas as pd

from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary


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
    f_reference
        The reference F that the rule starts from.
    f_limit, f_target
        The most that may be fished, and α times that.
    abc_limit, abc_target
        The catches that they give.
    abc_year
        The year of those catches; None in rule 1-2.
    biomass, b_limit, b_ban
        The state of the stock and the thresholds that it was held against; None in rule 1-3.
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
    f_reference: float
    f_limit: float
    f_target: float
    abc_limit: float
    abc_target: float
    abc_year: int | None = None
    biomass: float | None = None
    b_limit: float | None = None
    b_ban: float | None = None
    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """One row, with a column for each attribute that the rule uses."""
        row = {name: value for name, value in vars(self).items() if value is not None}
        del row["notes"]
        return pd.DataFrame([row])

    def _summary(self) -> Summary:
        by_rate = self.rule == "1-2"
        rows = [
            (tr("Biomass") if by_rate else tr("Spawning biomass"), self.biomass),
            ("Blimit", self.b_limit),
            ("Bban", self.b_ban or None),
            (
                tr("F is given as"),
                tr("a harvest rate") if by_rate else tr("a multiple of current F"),
            ),
            (tr("Reference F"), self.f_reference),
            ("Flimit", self.f_limit),
            ("Ftarget", self.f_target),
            (tr("ABC year"), self.abc_year),
            ("ABClimit", self.abc_limit),
            ("ABCtarget", self.abc_target),
        ]
        title = tr("Rule {rule}, case {case}", rule=self.rule, case=self.case)
        return Summary(title, [row for row in rows if row[1] is not None], notes=self.notes)
