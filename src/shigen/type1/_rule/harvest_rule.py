"""The harvest control rule for type-1 stocks."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.type1._arguments import biomass_level


@dataclass(frozen=True, kw_only=True, repr=False)
class HarvestRule(Result):
    """F = β·γ·Fmsy, where γ = (SSB − ban)/(limit − ban), held between 0 and 1.

    `MsyPoints.rule` makes one from the reference points, and `dataclasses.replace` changes it.
    Points that were agreed earlier can be given outright. `Management` adds to it.

    Parameters
    ----------
    f_msy_multiplier
        Fmsy as a multiple of current F.
    ssb_target
        The SSB aimed at. Projections are judged against it, but it does not change F.
    ssb_limit, ssb_ban
        F is cut below the limit, and is 0 at and below the ban level.
    beta
        The safety factor β.

    Examples
    --------
    >>> rule = HarvestRule(f_msy_multiplier=0.5, ssb_target=900, ssb_limit=300, ssb_ban=100)
    >>> rule.multiplier([50, 200, 1000])
    array([0. , 0.2, 0.4])
    """

    f_msy_multiplier: float
    ssb_target: float
    ssb_limit: float
    ssb_ban: float
    beta: float = 0.8

    def __post_init__(self) -> None:
        for name in ("f_msy_multiplier", "ssb_target", "ssb_limit", "ssb_ban", "beta"):
            object.__setattr__(self, name, check.number(name, getattr(self, name), at_least=0))
        check.number("f_msy_multiplier", self.f_msy_multiplier, above=0)
        check.number("beta", self.beta, at_most=2)  # 80 for 80% would empty the sea
        for name in ("ssb_target", "ssb_limit", "ssb_ban"):
            biomass_level(name, getattr(self, name), max(self.ssb_target, self.ssb_limit))
        if self.ssb_ban > self.ssb_limit:
            raise InputError(
                tr(
                    "The ban level ({ban:.6g}) must not be above the limit ({limit:.6g}). "
                    "Lower the ban level or raise the limit.",
                    ban=self.ssb_ban,
                    limit=self.ssb_limit,
                )
            )

    def multiplier(self, ssb: ArrayLike) -> Floats:
        """The multiple of current F that the rule allows at each spawning biomass."""
        above_ban = check.array("ssb", ssb, at_least=0) - self.ssb_ban
        span = self.ssb_limit - self.ssb_ban
        gamma = np.clip(above_ban, 0, span) / span if span else above_ban > 0
        return np.asarray(self.beta * self.f_msy_multiplier * gamma)[()]

    def to_frame(self) -> pd.DataFrame:
        """The rule's five numbers, in one row."""
        return pd.DataFrame([asdict(self)])

    def _summary(self) -> Summary:
        rows = [
            (tr("Fmsy / current F"), self.f_msy_multiplier),
            ("β", self.beta),
            (tr("Target SSB"), self.ssb_target),
            (tr("Limit SSB"), self.ssb_limit),
            (tr("Ban level"), self.ssb_ban),
        ]
        return Summary(tr("Harvest control rule"), rows, estimates=True)
