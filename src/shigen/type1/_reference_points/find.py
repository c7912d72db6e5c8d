"""Maximum sustainable yield under random recruitment, and the reference points that follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from itertools import count

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import InputError
from shigen._language import heading, tr
from shigen._notes import Caution, Note
from shigen._percent import percentage
from shigen._result import Absent, Result
from shigen._summary import Summary
from shigen.type1._arguments import biomass_level
from shigen.type1._population.draws import (
    MAX_YEARS,
    check_size,
    chosen_recruitment,
    draw,
    recruitment_notes,
)
from shigen.type1._population.model import (
    MAX_MULTIPLIER,
    PopulationModel,
    Setup,
    Stock,
    past,
    setup_of,
)
from shigen.type1._population.recruitment import Lognormal, Recruitment, Resampling
from shigen.type1._reference_points.equilibrium import Equilibria
from shigen.type1._reference_points.points import MsyPoint, PointFinder
from shigen.type1._reference_points.proxy import proxy_multiplier
from shigen.type1._reference_points.short_cut import FastLongRun, RoughLongRun
from shigen.type1._rule.harvest_rule import HarvestRule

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
    proxy
        What stands in for Fmsy, if anything does.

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
    proxy: str | float | None = None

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
        ssb = check.number("ssb", ssb, above=0)
        return self._finder.at_ssb(biomass_level("ssb", ssb, self.ssb_msy, percent=False))

    def at_multiplier(self, multiplier: float) -> MsyPoint:
        """The point at a given multiple of current F."""
        multiplier = check.number("multiplier", multiplier, at_least=0, at_most=MAX_MULTIPLIER)
        return self._finder.at_multiplier(multiplier)

    def rule(
        self,
        *,
        beta: float = 0.8,
        limit: float | str | None = None,
        ban: float | str | None = None,
    ) -> HarvestRule:
        """The harvest control rule on these points.

        `limit` and `ban` may each be an SSB, a share of MSY such as ``"75%"``, or ``"lowest"``,
        the lowest observed SSB. They are ``"60%"`` and ``"10%"`` by default. With a proxy for
        Fmsy they are ``"lowest"`` and 0, which is this package's choice and not FRA's.
        """
        usual_limit, usual_ban = self._usual_levels
        return HarvestRule(
            f_msy_multiplier=self.f_msy_multiplier,
            ssb_target=self.ssb_msy,
            ssb_limit=self._level("limit", usual_limit if limit is None else limit),
            ssb_ban=self._level("ban", usual_ban if ban is None else ban),
            beta=beta,
        )

    @property
    def _usual_levels(self) -> tuple[str, str | float]:
        return ("60%", "10%") if self.proxy is None else ("lowest", 0.0)

    def yield_curve(self, *, points: int = 40) -> pd.DataFrame:
        """Long-run mean SSB and catch by multiplier, then the catch of each age or category.

        The multipliers run from 0 to past the ban level, closest where the curve moves most.
        """
        points = check.integer("points", points, at_least=5, at_most=1000)

        def row(multiplier: float) -> list[float]:
            trial = self._finder.long_run.trial(multiplier)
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
        columns = ["ssb", "catch", *self.model.setup().categories]
        frame = pd.DataFrame(list(rows.values()), index=list(rows), columns=columns)
        return frame.sort_index().rename_axis("multiplier")

    def kobe(self) -> pd.DataFrame:
        """For each past year, SSB/SBmsy, F/Fmsy and U/Umsy; NaN where the model cannot say."""
        return self._kobe.copy()

    @cached_property
    def _kobe(self) -> pd.DataFrame:
        setup = self.model.setup()
        columns = {
            "ssb_ratio": past(setup, "ssb") / self.ssb_msy,
            "f_ratio": self.model.past_f_ratio(self.f_msy_multiplier),
            "harvest_rate_ratio": past(setup, "catch") / past(setup, "biomass") / self.u_msy,
        }
        return pd.DataFrame(columns).rename_axis("year")

    def to_frame(self) -> pd.DataFrame:
        """A row for each point, with its SSB as a share of SB₀."""
        rows = [vars(point) if point else {} for point in self._named().values()]
        frame = pd.DataFrame(
            rows,
            index=pd.Index(list(self._named()), name="reference_point"),
            columns=[field.name for field in fields(MsyPoint)],
        )
        frame.insert(2, "share_of_unfished", frame["ssb"] / self.ssb_unfished)
        return frame

    def _level(self, name: str, level: float | str) -> float:
        if not isinstance(level, str):
            return check.number(name, level, at_least=0)
        if level == "lowest":
            lowest = float(past(self.model.setup(), "ssb").min())
            if math.isnan(lowest):
                raise InputError(tr("The model has no past SSB, so give limit as a number."))
            return lowest
        if (percent := percentage(level)) is None:
            raise InputError(
                tr(
                    '{name} must be an SSB, a share of MSY such as "60%", or "lowest", but is '
                    "{level!r}.",
                    name=name,
                    level=level,
                )
            )
        if percent == 0:
            return 0.0
        found = {60.0: self.limit, 10.0: self.ban}
        point = found[percent] if percent in found else self.at_share(percent / 100)
        if isinstance(point, Absent):
            raise InputError(tr("Give {name} as an SSB: {reason}.", name=name, reason=point.reason))
        return point.ssb

    def _named(self) -> dict[str, MsyPoint | Absent]:
        if self.proxy is not None:
            return {"SBmsy": self.target, "SB0": self.unfished}
        points = self.target, self.limit, self.ban, self.unfished
        return dict(zip(["SBmsy", "SB0.6msy", "SB0.1msy", "SB0"], points, strict=True))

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
        return Summary(title, table=table, notes=self.notes, estimates=True)


def find_msy(
    model: PopulationModel,
    *,
    replicates: int = 1000,
    horizon: int | None = None,
    mean_years: int = 1,
    seed: int = 0,
    resample: bool = False,
    recruitment: Recruitment | None = None,
    proxy: str | float | None = None,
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
    replicates, seed, resample, recruitment
        As in `project`. Four times the replicates halve the standard errors.
    horizon
        The number of years to run: 20 generation times by default.
    mean_years
        Average over this many years up to the horizon, such as one period of a stock that cycles.
    proxy
        For a type-1B stock, the F that stands in for Fmsy: ``"F0.1"``, ``"Fmax"``, a percentage
        such as ``"F30%SPR"``, or a multiple of current F. See `AgeModel.without_curve`.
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
    recruitment = chosen_recruitment(recruitment, resample)
    return _find(
        FastLongRun, model, replicates, seed, horizon, recruitment, proxy, progress, mean_years
    )


def _find(
    kind: type[FastLongRun],
    model: PopulationModel,
    replicates: int,
    seed: int = 0,
    horizon: int | None = None,
    recruitment: Recruitment | None = None,
    proxy: str | float | None = None,
    progress: Callable[[int, int], None] | None = None,
    mean_years: int = 1,
) -> MsyPoints:
    setup, recruitment = setup_of(model), recruitment or Lognormal()
    if horizon is None:
        horizon = max(round(20 * setup.generation_time), 20)
    horizon = check.integer("horizon", horizon, at_least=2, at_most=MAX_YEARS)
    mean_years = check.integer("mean_years", mean_years, at_least=1, at_most=horizon)
    about_the_curve = type(recruitment) in (Lognormal, Resampling)
    arrays = (1 if type(recruitment) is Lognormal else 2) + 5 * mean_years / horizon
    replicates = check_size(setup, horizon, replicates, arrays=arrays)
    stand_in = None if proxy is None else proxy_multiplier(model, proxy)
    equilibria = Equilibria(model, setup.stock_recruit) if about_the_curve else None
    recruits_of = draw(setup, recruitment, horizon, replicates, seed)
    start = Stock.at_start(setup, horizon, replicates)
    long_run = kind(model, start, recruits_of, horizon, mean_years)
    if progress:
        done = count(1)
        long_run.on_trial = lambda: progress(min(next(done), _TRIALS - 1), _TRIALS)

    finder = PointFinder(long_run, equilibria, stand_in)
    found = (finder.peak, finder.at_share(0.6), finder.at_share(0.1), finder.at_multiplier(0.0))
    points = MsyPoints(*found, model, horizon, replicates, (), finder, proxy)
    notes = recruitment_notes(setup, recruitment) + _point_notes(setup, long_run, points)
    long_run.on_trial = None
    if progress:
        progress(_TRIALS, _TRIALS)
    return replace(points, notes=tuple(notes))


# For a chain that is repeated: F to about 1%, with no standard errors and no check for drift.
rough_msy = partial(_find, RoughLongRun)


def _point_notes(setup: Setup, long_run: FastLongRun, points: MsyPoints) -> list[str]:
    """Which points are absent, which have not settled, and whether SBmsy is an extrapolation."""
    notes: list[str] = []
    moving = []
    for name, point in points._named().items():
        if isinstance(point, Absent):
            why = point.reason
            notes.append(Note("point_absent", "There is no {name}: {why}.", name=name, why=why))
        elif long_run.mean_years == 1 and long_run.is_moving(
            point.multiplier, setup.generation_time
        ):
            moving.append(name)
    if moving:
        notes.append(
            Note(
                "still_moving",
                "The stock is still drifting or cycling at the horizon at {names}, so the values "
                "there depend on the horizon.",
                names=", ".join(moving),
            )
        )
    ssb = past(setup, "ssb").dropna()
    if points.proxy is not None:
        notes.append(
            Note(
                "proxy",
                "{proxy} stands in for Fmsy, so MSY and SBmsy are the means at that F.",
                proxy=points.proxy if isinstance(points.proxy, str) else f"F × {points.proxy:g}",
            )
        )
    elif len(ssb) > setup.lag and points.ssb_msy > ssb.max():
        notes.append(
            Caution(
                "beyond_data",
                "SBmsy is above every observed SSB, so it rests on the curve beyond the data.",
            )
        )
    return notes
