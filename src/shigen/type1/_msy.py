"""Maximum sustainable yield under random recruitment, and the reference points that follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import count
from typing import Literal

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import InputError
from shigen._language import heading, tr
from shigen._result import Absent, Result
from shigen._summary import Summary
from shigen.type1._equilibrium import Equilibria
from shigen.type1._model import MAX_MULTIPLIER, PopulationModel, setup_of
from shigen.type1._noise import MAX_YEARS, check_size, draw, noise_notes
from shigen.type1._points import MsyPoint, PointFinder
from shigen.type1._rule import HarvestRule
from shigen.type1._search import LongRun

_TRIALS = 40  # about as many as a search takes; only the progress report uses it


@dataclass(frozen=True, repr=False, eq=False)
class MsyPoints(Result):
    """MSY and the standard reference points, made by `find_msy`.

    Its methods find further points with the same random draws. SSB is in the model's unit of
    biomass, and catch in that unit per year.

    Attributes
    ----------
    target, limit, ban, unfished
        SBmsy, SB0.6msy, SB0.1msy and SB₀, each an `MsyPoint`. The limit or the ban level is
        `Absent` if no F brings the catch that low.
    model, horizon, replicates
        What was run.
    notes
        Anything that the reader should know.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> points = find_msy(model, replicates=50)
    >>> round(points.limit.catch / points.msy, 2), points.rule().beta
    (0.6, 0.8)
    """

    target: MsyPoint
    limit: MsyPoint | Absent
    ban: MsyPoint | Absent
    unfished: MsyPoint
    model: PopulationModel
    horizon: int
    replicates: int
    notes: tuple[str, ...]
    _finder: PointFinder

    @property
    def msy(self) -> float:
        """The highest mean catch that a constant F gives."""
        return self.target.catch

    @property
    def f_msy_multiplier(self) -> float:
        """Fmsy as a multiple of current F."""
        return self.target.multiplier

    @property
    def ssb_msy(self) -> float:
        """SBmsy, the mean spawning biomass at Fmsy."""
        return self.target.ssb

    @property
    def u_msy(self) -> float:
        """Umsy, the harvest rate at Fmsy."""
        return self.target.harvest_rate

    @property
    def ssb_unfished(self) -> float:
        """SB₀, the mean spawning biomass with no fishing."""
        return self.unfished.ssb

    def at_share(self, share: float) -> MsyPoint | Absent:
        """The point beyond Fmsy where the mean catch is `share` of MSY, such as 0.6."""
        return self._finder.at_share(check.number("share", share, above=0, at_most=1))

    def at_ssb(self, ssb: float) -> MsyPoint | Absent:
        """The point whose mean spawning biomass is `ssb`."""
        return self._finder.at_ssb(check.number("ssb", ssb, above=0))

    def at_multiplier(self, multiplier: float) -> MsyPoint:
        """The point at a given multiple of current F."""
        multiplier = check.number("multiplier", multiplier, at_least=0, at_most=MAX_MULTIPLIER)
        return self._finder.at_multiplier(multiplier)

    def rule(
        self,
        *,
        beta: float = 0.8,
        limit: float | Literal["lowest"] | None = None,
        ban: float | None = None,
    ) -> HarvestRule:
        """The harvest control rule on these points.

        `limit` is SB0.6msy by default, and may be any SSB or ``"lowest"``, the lowest observed.
        `ban` is SB0.1msy by default.
        """
        if isinstance(limit, str):
            check.one_of("limit", limit, ["lowest"])
            limit = float(self._past("ssb").min())
            if math.isnan(limit):
                raise InputError(tr("The model has no past SSB, so give limit as a number."))
        return HarvestRule(
            f_msy_multiplier=self.f_msy_multiplier,
            ssb_target=self.ssb_msy,
            ssb_limit=ssb_level("limit", limit, self.limit),
            ssb_ban=ssb_level("ban", ban, self.ban),
            beta=beta,
        )

    def yield_curve(self, *, points: int = 40) -> pd.DataFrame:
        """Long-run mean SSB and catch by multiplier, then the catch of each age or category.

        The multipliers run from 0 to past the ban level, closest where the curve moves most.
        """
        points = check.integer("points", points, at_least=5, at_most=1000)

        def row(multiplier: float) -> list[float]:
            trial = self._finder.long_run(multiplier)
            return [trial.ssb.mean(), trial.catch.mean(), *trial.catch_by_category]

        known = [point.multiplier for point in self._named().values() if point]
        last = min(max(known) * (1.25 if self.ban else 5), MAX_MULTIPLIER)
        rows = {multiplier: row(multiplier) for multiplier in [*known, last]}
        while len(rows) < points:
            grid = sorted(rows)
            path = np.array([[multiplier, *rows[multiplier][:2]] for multiplier in grid])
            gaps = np.linalg.norm(np.diff(path / path.max(axis=0), axis=0), axis=1)
            widest = int((gaps * (np.diff(grid) > 1e-9 * last)).argmax())
            middle = (grid[widest] + grid[widest + 1]) / 2
            rows[middle] = row(middle)
        columns = ["ssb", "catch", *self._finder.long_run.setup.categories]
        frame = pd.DataFrame(list(rows.values()), index=list(rows), columns=columns)
        return frame.sort_index().rename_axis("multiplier")

    def kobe(self) -> pd.DataFrame:
        """For each past year, SSB/SBmsy, F/Fmsy and U/Umsy; NaN where the model cannot say."""
        columns = {
            "ssb_ratio": self._past("ssb") / self.ssb_msy,
            "f_ratio": self.model.past_f_ratio(self.f_msy_multiplier),
            "harvest_rate_ratio": self._past("catch") / self._past("biomass") / self.u_msy,
        }
        return pd.DataFrame(columns).rename_axis("year")

    def to_frame(self) -> pd.DataFrame:
        """A row for each of the four points, with its SSB as a share of SB₀."""
        rows = [vars(point) if point else {} for point in self._named().values()]
        frame = pd.DataFrame(
            rows,
            index=pd.Index(list(self._named()), name="reference_point"),
            columns=[field.name for field in fields(MsyPoint)],
        )
        frame.insert(2, "share_of_unfished", frame["ssb"] / self.ssb_unfished)
        return frame

    def _named(self) -> dict[str, MsyPoint | Absent]:
        return _by_name(self.target, self.limit, self.ban, self.unfished)

    def _past(self, column: str) -> "pd.Series[float]":
        return self._finder.long_run.setup.history.reindex(columns=[column])[column]

    def _summary(self) -> Summary:
        title = tr(
            "Reference points: means of {replicates:,} replicates after {horizon} years",
            replicates=self.replicates,
            horizon=self.horizon,
        )
        frame = self.to_frame()
        errors = [name for name in frame.columns if name.endswith("_se")]
        frame[errors] = frame[errors].map(lambda error: float(f"{error:.2g}"))
        table = frame.rename(columns=heading).T.rename_axis(index="quantity", columns=None)
        return Summary(title, table=table, notes=self.notes)


def find_msy(
    model: PopulationModel,
    *,
    replicates: int = 1000,
    horizon: int | None = None,
    mean_years: int = 1,
    seed: int = 0,
    resample: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> MsyPoints:
    """Find MSY and the reference points, with random recruitment.

    Fmsy is the multiple of current F that gives the highest mean catch at the horizon, when it is
    held from the first projected year. That catch is MSY, and the mean SSB there is SBmsy.
    SB0.6msy and SB0.1msy are the mean SSB at the higher F that gives 60% and 10% of MSY. Every
    trial F meets the same random draws, so the searches run along a smooth curve.

    A stock with no equilibrium, or whose catch has no peak, gets an `InputError` that says so.

    Parameters
    ----------
    model
        An `AgeModel`, or any other `PopulationModel`.
    replicates, seed, resample
        As in `project`. Four times the replicates halve the standard errors.
    horizon
        The number of years to run: 20 generation times by default.
    mean_years
        Average over this many years up to the horizon, such as one period of a stock that cycles.
    progress
        Called with (trials done, trials expected).

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> points = find_msy(model)
    >>> round(points.f_msy_multiplier, 2), round(points.msy), round(points.target.catch_se)
    (0.72, 13522, 46)
    >>> round(points.at_share(0.9).ssb / points.ssb_msy, 2)
    0.57
    """
    setup = setup_of(model)
    if horizon is None:
        horizon = max(round(20 * setup.generation_time), 20)
    horizon = check.integer("horizon", horizon, at_least=2, at_most=MAX_YEARS)
    mean_years = check.integer("mean_years", mean_years, at_least=1, at_most=horizon)
    replicates = check_size(setup, horizon, replicates, arrays=2 if resample else 1)
    equilibria = Equilibria(model, setup.stock_recruit)
    noise = draw(setup, horizon, replicates, seed, resample, setup.known_recruits)
    long_run = LongRun(model, setup, noise, mean_years)
    if progress:
        done = count(1)
        long_run.on_trial = lambda: progress(min(next(done), _TRIALS - 1), _TRIALS)

    finder = PointFinder(long_run, equilibria)
    points = (finder.peak, finder.at_share(0.6), finder.at_share(0.1), finder.at_multiplier(0.0))
    notes = noise_notes(setup, resample) + _point_notes(
        long_run, _by_name(*points), finder.peak.ssb
    )
    long_run.on_trial = None
    if progress:
        progress(_TRIALS, _TRIALS)
    return MsyPoints(*points, model, horizon, replicates, tuple(notes), finder)


def _by_name(*points: MsyPoint | Absent) -> dict[str, MsyPoint | Absent]:
    return dict(zip(["SBmsy", "SB0.6msy", "SB0.1msy", "SB0"], points, strict=True))


def ssb_level(name: str, given: float | None, default: MsyPoint | Absent) -> float:
    """The SSB given, or else that of the default point, which must then exist."""
    if given is not None:
        return check.number(name, given, at_least=0)
    if isinstance(default, Absent):
        raise InputError(tr("Give {name} as an SSB: {reason}.", name=name, reason=default.reason))
    return default.ssb


def _point_notes(
    long_run: LongRun, points: dict[str, MsyPoint | Absent], ssb_msy: float
) -> list[str]:
    """Which points are absent, which have not settled, and whether SBmsy is an extrapolation."""
    notes, moving = [], []
    for name, point in points.items():
        if isinstance(point, Absent):
            notes.append(tr("There is no {name}: {reason}.", name=name, reason=point.reason))
        elif long_run.mean_years == 1 and long_run.is_moving(point.multiplier):
            moving.append(name)
    if moving:
        notes.append(
            tr(
                "The stock is still drifting or cycling at the horizon at {names}, so the values "
                "there depend on the horizon.",
                names=", ".join(moving),
            )
        )
    past = long_run.setup.history.reindex(columns=["ssb"])["ssb"].dropna()
    if len(past) > long_run.setup.lag and ssb_msy > past.max():
        notes.append(
            tr("SBmsy is above every observed SSB, so it rests on the curve beyond the data.")
        )
    return notes
