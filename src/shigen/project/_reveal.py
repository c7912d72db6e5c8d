"""The truth, and what a learner's advice would have done to the stock."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import pandas as pd
from scipy.optimize import brentq

from shigen import _checks, runs
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.project._case import CREEP_YEARS, Case
from shigen.project._folder import reopen
from shigen.recruitment._internal import curve_name
from shigen.simulated import SimulatedStock, TrueAdvice
from shigen.type1 import Projection, project

LEAST, MOST = 1e-9, 20  # times the true rule's F


@dataclass(frozen=True, repr=False, eq=False)
class Outcome(Result):
    """What `reveal` returns.

    Attributes
    ----------
    trap, explanation
        The trap's name, as `check` takes it; what it was, and its remedy.
    stock, truth
        The simulated stock, and its true reference points, status and ABC.
    futures
        Ten years of the true stock under your advice, the first run's, that of a run with the trap
        dealt with, and the true advice.

    Examples
    --------
    See `reveal`.
    """

    trap: str
    explanation: str
    stock: SimulatedStock
    truth: TrueAdvice
    futures: dict[str, Projection]

    def to_frame(self) -> pd.DataFrame:
        """A row for each advice, with what it leads to.

        ``abc`` is the catch of the first year, and ``f_factor`` its F over the true rule's.
        ``ssb_ratio`` is the mean SSB/SBmsy in the tenth year, and ``catch`` the mean catch then.
        """
        rule, rows = self.truth.rule, {}
        for name, future in self.futures.items():
            assert future.rule is not None
            rows[name] = {
                "abc": future.abc,
                "f_factor": future.rule.f_msy_multiplier / rule.f_msy_multiplier,
                "ssb_ratio": future.ssb[-1].mean() / rule.ssb_target,
                "catch": future.catch[-1].mean(),
            }
        return pd.DataFrame.from_dict(rows, orient="index")

    def _summary(self) -> Summary:
        truth, table = self.truth, self.to_frame().round({"f_factor": 2, "ssb_ratio": 2})
        last, tenth = self.stock.truth.years[-1], next(iter(self.futures.values())).years[-1]
        rows = [
            (tr("SSB in {year}", year=last), self.stock.truth.ssb[-1]),
            ("SBmsy", truth.points.ssb_msy),
            ("MSY", truth.points.msy),
            (tr("SSB/SBmsy in {year}", year=last), truth.ssb_ratio),
            (tr("F/Fmsy in {year}", year=last), truth.f_ratio),
        ]
        table.columns = [
            "ABC",
            tr("F/true rule's F"),
            tr("SSB/SBmsy in {year}", year=tenth),
            tr("Catch in {year}", year=tenth),
        ]
        notes = [
            self.explanation,
            tr(
                "Each ABC is taken from the true stock. For ten years F then stays that many times "
                "the true rule's, which still lowers it below the limit. Weights are in tonnes."
            ),
        ]
        if table.iloc[0, 1] == MOST:
            notes.append(tr("Your ABC is too large to take: F is held at {most} times.", most=MOST))
        return Summary(tr("Simulated stock: true values"), rows, table, notes, estimates=True)


def reveal(folder: str | PathLike[str], abc: float, *, secret: str = "") -> Outcome:
    """Show the truth of a folder's stock, and fish it by your `abc`, in tonnes.

    The true rule's F is multiplied by the factor that makes its ABC equal yours, and the true stock
    is projected under that rule for ten years. So the same error is made every year. A class's
    stock needs its `secret`.

    Examples
    --------
    >>> import tempfile
    >>> from shigen.project import create
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     outcome = reveal(create("Ada", folder), 0)
    >>> outcome.to_frame()["f_factor"][["Your advice", "True advice"]].round(2).tolist()
    [0.0, 1.0]
    """
    abc = _checks.number("abc", abc, at_least=0)
    case = reopen(Path(folder), secret)
    truth = case.stock.true_advice()
    advised = {
        tr("Your advice"): abc,
        tr("First run"): runs.advise(*case.first).project().abc,
        tr("Trap dealt with"): runs.advise(*case.careful).project().abc,
        tr("True advice"): truth.abc,
    }
    futures = {name: _future(truth, catch) for name, catch in advised.items()}
    return Outcome(case.trap, explanation(case), case.stock, truth, futures)


def _future(truth: TrueAdvice, abc: float) -> Projection:
    def fished(factor: float, n_years: int) -> Projection:
        rule = replace(truth.rule, f_msy_multiplier=factor * truth.rule.f_msy_multiplier)
        return project(truth.points.model, rule, n_years=n_years)

    def excess(factor: float) -> float:
        return fished(factor, 2).abc - abc

    if excess(LEAST) >= 0:
        return fished(LEAST, 11)
    return fished(brentq(excess, LEAST, MOST, rtol=1e-6) if excess(MOST) > 0 else MOST, 11)


def explanation(case: Case) -> str:
    """What the trap was, and its remedy."""
    curve = case.stock.stock_recruit.curve
    return {
        "catch": tr(
            "The trap: the catch at age left out a fleet, and held {share:.0%} of the catch. Raise "
            "it to the landings.",
            share=case.share,
        ),
        "cpue": tr(
            "The trap: the fleet became {factor:.1f} times as good at catching fish in the last "
            "{count} years, so its CPUE flattered the stock. Tune to the surveys alone.",
            factor=1 / case.share,
            count=CREEP_YEARS,
        ),
        "regime": tr(
            "The trap: from {year} on, the same SSB gave {share:.0%} of the recruits. Start a "
            "regime in that year.",
            year=case.shift_year,
            share=case.share,
        ),
        "curve": tr(
            "The trap: the true curve was {curve}, not the run file's hockey stick. Use the curve "
            "with the lowest AICc.",
            curve=curve_name(curve),
        ),
    }[case.trap]
