"""From a name to a stock with one trap. Any change here changes every student's stock."""

import hashlib
import json
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from shigen._language import tr
from shigen._settings import CURVES, Settings
from shigen.assessment import Assessment
from shigen.per_recruit import spr
from shigen.recruitment import fit_curve, fit_regimes
from shigen.simulated import SimulatedStock, awkward_stock, survey
from shigen.simulated._internal import sampled_catch, work_forwards
from shigen.tuning import Index, tune

TRAPS = ("catch", "cpue", "regime", "curve")
LAST_YEAR = 2024
CREEP_YEARS = 6


@dataclass(frozen=True)
class Case:
    """A stock, whose curve is that of the future, and its trap.

    `share` is the trap's size: the share of the catch that is in the table, of the last CPUE that
    the old gear would have caught, or of the recruits that are left from `shift_year` on.
    """

    stock: SimulatedStock
    trap: str
    share: float
    shift_year: int
    attempt: int

    @cached_property
    def first(self) -> tuple[Assessment, Settings]:
        """The analysis of the run file as it comes."""
        return tune(self.stock.data, self.stock.indices).assessment, Settings(path=".")

    @cached_property
    def careful(self) -> tuple[Assessment, Settings]:
        """The same, with the trap dealt with."""
        stock, (assessment, settings) = self.stock, self.first
        if self.trap == "catch":
            raised = replace(stock.data, catch=stock.data.catch / self.share)
            return tune(raised, stock.indices).assessment, settings
        if self.trap == "cpue":
            return tune(stock.data, stock.indices[:-1]).assessment, settings
        if self.trap == "regime":
            settings = settings.replace(regime_starts=[self.shift_year], regime_differing=["a"])
        return assessment, settings.replace(curve=stock.stock_recruit.curve)


def plain(name: str) -> str:
    """A name without its case, spaces and invisible marks, and in one Unicode form.

    >>> plain("Ｊｏｓｅ\u0301  Ito") == plain("josé ito")
    True
    """
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
    return "".join(c for c in folded if not c.isspace() and unicodedata.category(c) != "Cf")


def choose(name: str, secret: str) -> Case:
    """The first of a name's stocks that makes a fair project."""
    start = int.from_bytes(_digest(name, secret)[-3:])  # a count from 0 would hint at the trap
    cases = (draw(name, secret, attempt) for attempt in count(start))
    return next(case for case in cases if _has_contrast(case) and _is_fair(case))


def draw(name: str, secret: str, attempt: int) -> Case:
    """One of a name's stocks. They all have the same kind of trap."""
    digest = _digest(name, secret)
    trap = TRAPS[digest[0] % len(TRAPS)]
    random = np.random.default_rng([int.from_bytes(digest), attempt])

    years = np.arange(LAST_YEAR - random.integers(37, 45), LAST_YEAR + 1)
    youngest, smooth = int(random.integers(3)), ("beverton_holt", "ricker")[digest[1] % 2]
    base = awkward_stock(
        int(random.integers(2**63)),
        noise=0.3,
        ages=(youngest, youngest + int(random.integers(5, 9))),
        years=years,
        curve=smooth if trap == "curve" else "hockey_stick",
        spawning_time=0,
        # Fished down, left to recover, and then fished harder again.
        fishing=random.uniform([0.2, 0.8, 3.3, 3.3, 0.8, 0.8, 1], [0.4, 1.6, 5, 5, 1.5, 1.5, 2.4]),
        selectivity_shift=0,
    )
    share, shift_year = round(random.uniform(0.35, 0.5), 2), LAST_YEAR - int(random.integers(9, 13))
    curve = replace(base.stock_recruit, sd=random.uniform(0.15, 0.25), rho=0)
    regime = np.where((trap == "regime") & (years >= shift_year), share, 1)
    f = base.truth.fishing_mortality
    truth = work_forwards(base.life_history, curve, years, f, random, regime=regime)
    stock = replace(
        base,
        stock_recruit=replace(curve, a=curve.a * regime[-1]),
        truth=truth,
        observed_catch=sampled_catch(truth, 0.05, random) * (share if trap == "catch" else 1),
        catch_sd=0.05,
        indices=_indices(truth, 1 / share if trap == "cpue" else 1, random),
    )
    return Case(stock, trap, share, shift_year, attempt)


def _digest(name: str, secret: str) -> bytes:
    return hashlib.sha256(json.dumps([plain(name), plain(secret)]).encode()).digest()


def _indices(truth: Assessment, creep: float, random: np.random.Generator) -> tuple[Index, ...]:
    """Two surveys and a CPUE, whose q rises by the factor `creep` over the last years."""
    ages, years = truth.ages.tolist(), truth.years[-20:]
    designs: list[dict[str, Any]] = [
        {"name": tr("Recruit survey"), "kind": "numbers", "ages": ages[0], "sd": 0.2},
        {"name": tr("Egg survey"), "kind": "ssb", "sd": 0.2},
        {"name": "CPUE", "kind": "biomass", "ages": (ages[1], ages[-1]), "sd": 0.08},
    ]
    *surveys, cpue = (
        survey(truth, years=years, seed=int(random.integers(2**32)), **design) for design in designs
    )
    rise = creep ** np.interp(years, [LAST_YEAR - CREEP_YEARS, LAST_YEAR], [0, 1])
    return *surveys, replace(cpue, values=cpue.values * rise)


def _has_contrast(case: Case) -> bool:
    """Whether the stock was once low enough to show its curve, and is not near collapse now."""
    truth, curve = case.stock.truth, case.stock.stock_recruit
    unfished_spr = spr(case.stock.life_history)
    k = curve.a * unfished_spr  # the recruits that one recruit leaves, at best
    if k < 2.2 or truth.fishing_mortality.max() > 1.7:
        return False
    bend = curve.equilibrium_ssb(unfished_spr) / k  # a hockey stick's break point
    ssb = truth.ssb / bend
    # A regime hardly changes the ABC where growth sets Fmsy, or where the rule cuts F anyway.
    if case.trap == "regime" and (k > 3.3 or ssb[-1] < 0.9):
        return False
    return bool(0.2 < ssb[:-12].min() < 0.65 and ssb[-1] > 0.6)


def _is_fair(case: Case) -> bool:
    """Whether the trap's sign is clear, no sign before it misleads, and care finds the truth.

    The signs come in the order of the analysis. Nothing here depends on simulated futures.
    """
    stock, true, first = case.stock, case.stock.stock_recruit, case.first[0]
    with_cpue = first.ssb[-1] / tune(stock.data, stock.indices[:-1]).assessment.ssb[-1]
    if not (with_cpue > 1.3 if case.trap == "cpue" else 0.85 < with_cpue < 1.15):
        return False
    careful = case.careful[0]
    if abs(careful.ssb[-1] / stock.truth.ssb[-1] - 1) > 0.15:
        return False
    pairs = careful.stock_recruit_pairs()
    curves: Any = CURVES
    fits = {name: fit_curve(pairs["ssb"], pairs["recruits"], name) for name in curves}
    best = min(fits.values(), key=lambda fit: fit.aicc)
    recent = best.residuals[-8:].mean()
    if case.trap == "regime":
        shift: dict[str, Any] = {"years": pairs["year"], "start_years": case.shift_year}
        fit = fit_regimes(
            pairs["ssb"], pairs["recruits"], lag=careful.ages[0], differing="a", **shift
        )
        return bool(recent < -0.3 and abs(fit.regimes.curves[1].a / true.a - 1) < 0.1)
    lead = fits["hockey_stick"].aicc - best.aicc
    clear = lead > 6 or case.trap != "curve"
    return bool(abs(recent) < 0.15 and best.curve == true.curve and clear)
