"""What the projection, the MSY search, the tables and the plots ask of a population model."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen.recruitment import StockRecruit
from shigen.type1._population.pairs import Pairs

MAX_MULTIPLIER = 1e4
_SETTLING_YEARS = 5000
# (year, the parents' SSB in each replicate) → that year's recruits
RecruitsOf: TypeAlias = Callable[[int, Floats], Floats]


@dataclass(frozen=True, kw_only=True, eq=False)
class Setup:
    """The facts about a `PopulationModel` that do not change as it runs.

    Attributes
    ----------
    first_year
        The first projected year.
    first_rule_year
        The year in which a rule starts by default. Current F applies until then.
    state
        The stock at the start of `first_year`, before that year's recruits join it: a flat array.
        Only the model reads it, so it may hold whatever the model must remember.
    stock_recruit, lag
        The recruits of year t come from this curve at the SSB of year t − `lag`.
    history
        The past, indexed by year. It must give ``ssb`` for each of the `lag` years before
        `first_year`, unless their recruits are known. ``catch``, ``biomass``, ``recruits`` and
        ``multiplier`` (F over current F) are optional, and used in figures. NaN means unknown.
    categories, category_kind
        The names of the parts of the catch, and what they are, such as ``"age"``.
    generation_time
        In years. MSY is measured after 20 generations by default.
    known_recruits
        Year → (mean, sd): recruits that do not come from the curve, such as those seen in a
        survey. They are lognormal with that mean, and sd is on the log scale; 0 makes them exact.
    residuals
        Past log residuals from the curve, oldest first, for resampling.
    last_residual
        The log residual of the year before `first_year`, from which autocorrelation starts.
    notes
        Remarks on the model, which pass on to its projections and reference points.

    Examples
    --------
    `PopulationModel` shows how to make one.

    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> model.setup().first_year, model.setup().category_kind
    (2024, 'age')
    """

    first_year: int
    first_rule_year: int
    state: Floats
    stock_recruit: StockRecruit
    lag: int
    history: pd.DataFrame
    categories: Sequence[str]
    category_kind: str = "category"
    generation_time: float
    known_recruits: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    residuals: Sequence[float] | Floats = ()
    last_residual: float = 0.0
    notes: Sequence[str] = ()
    _pairs: Pairs | None = field(default=None, repr=False)  # for residuals from other curves


@dataclass(eq=False)
class Stock:
    """Where all the replicates stand at the start of `year`. The yearly loop moves it on.

    `parents` holds the SSB of the last `lag` years, oldest first. `memory` and `notes` are for
    the part that decides the fishing.
    """

    year: int
    state: Floats
    parents: list[Floats]
    last_catch: Floats
    memory: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def at_start(cls, setup: Setup, n_years: int, replicates: int) -> "Stock":
        """The stock in the first projected year, if its history is enough for `n_years`."""
        ones, first = np.ones(replicates), setup.first_year
        ssb = past(setup, "ssb")
        parents = [ssb.get(year, np.nan) for year in range(first - setup.lag, first)]
        for year, spawners in enumerate(parents[:n_years], first):
            if np.isnan(spawners) and year not in setup.known_recruits:
                raise InputError(
                    tr(
                        "The recruits of {year} come from the SSB of {parents}, which the model's "
                        "history lacks. Give that SSB, or give those recruits.",
                        year=year,
                        parents=year - setup.lag,
                    )
                )
        catch = past(setup, "catch").get(first - 1, np.nan)
        return cls(first, np.outer(setup.state, ones), [s * ones for s in parents], catch * ones)

    def copy(self, replicates: Ints | None = None) -> "Stock":
        """The stock, or some of its replicates, to be moved on apart from this one."""
        if replicates is None:
            return Stock(self.year, self.state.copy(), list(self.parents), self.last_catch)
        parents = [ssb[replicates] for ssb in self.parents]
        state = self.state.take(replicates, axis=1)
        return Stock(self.year, state, parents, self.last_catch[replicates])


class Step(NamedTuple):
    """One year of a `PopulationModel`. The last axis of each array runs over the replicates.

    Attributes
    ----------
    state
        The stock at the start of the next year, before its recruits join.
    ssb
        The spawning biomass that is reported, and that makes recruits. The model chooses when in
        the year to count it, so it may depend on this year's fishing.
    biomass
        The biomass that the harvest rate is a share of: harvest rate = catch / biomass.
    catch
        Catch in weight, categories by replicates.
    recruits
        The recruits that are reported: those given, unless the model thins them on the way in.

    Examples
    --------
    `PopulationModel` shows how to make one.

    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> year = model.step(model.setup().state[:, None], np.array([1000.0]), 0.0)
    >>> year.recruits, float(year.catch.sum())
    (array([1000.]), 0.0)
    """

    state: Floats
    ssb: Floats
    biomass: Floats
    catch: Floats
    recruits: Floats


class PopulationModel(ABC):
    """A stock that can be moved on by a year. Subclass it to project a model of your own.

    Write `setup` and `step`; the other methods have defaults that follow from those two. Fishing
    is always a *multiplier* on the model's own current F. The caller keeps the calendar, draws
    the recruits and applies the rule. All density dependence must lie in the stock-recruit curve,
    so that twice the recruits give twice the SSB and catch.

    Examples
    --------
    One pool of 1 kg adults, half of which die naturally each year after spawning and fishing:

    >>> class Pool(PopulationModel):
    ...     def setup(self):
    ...         return Setup(
    ...             first_year=2025,
    ...             first_rule_year=2026,
    ...             state=np.array([100.0]),
    ...             stock_recruit=StockRecruit("beverton_holt", a=2.0, b=0.01),
    ...             lag=1,
    ...             history=pd.DataFrame({"ssb": [200.0]}, index=[2024]),
    ...             categories=["adults"],
    ...             generation_time=2.0,
    ...         )
    ...
    ...     def step(self, state, recruits, multiplier):
    ...         adults = state + recruits
    ...         catch = adults * (1 - np.exp(-0.3 * multiplier))
    ...         return Step((adults - catch) / 2, adults[0], adults[0], catch, recruits)
    >>> Pool().percent_spr(np.array([0.0, 1.0])).round(1)
    array([100. ,  79.4])
    """

    @abstractmethod
    def setup(self) -> Setup:
        """Where the model starts, and how it gets its recruits."""

    @abstractmethod
    def step(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Step:
        """Add a year's recruits to `state`, fish it, and move it on to the next year.

        `state` has one column for each replicate, and `recruits` one value. `multiplier` is one
        number for all, or one for each; it may be as large as 10,000. Change none of them: the
        same year may be tried more than once.
        """

    def rule_ssb(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Floats:
        """The SSB that the harvest control rule looks at, before it sets this year's F.

        `multiplier` is the rule's full rate, β·Fmsy. The default is the SSB that `step` would
        report at that rate. With a lag of 0, the year's recruits come from this SSB at F = 0; in
        an `AgeModel`, at the F that is fished.
        """
        return self.step(state, recruits, multiplier).ssb

    def per_recruit(self, multipliers: Floats) -> Step:
        """The steady state with one recruit a year, with a column for each multiplier.

        The default repeats `step` until nothing changes.
        """
        return settled(self, np.outer(self.setup().state, np.ones(len(multipliers))), multipliers)

    def percent_spr(self, multipliers: Floats) -> Floats:
        """SSB per recruit at each multiplier, as a percentage of that with no fishing."""
        spr = self.per_recruit(np.append(multipliers, 0.0)).ssb
        return np.asarray(100 * spr[:-1] / spr[-1])

    def past_f_ratio(self, f_msy_multiplier: float) -> "pd.Series[float]":
        """F/Fmsy in each year of the history. The default uses its ``multiplier`` column."""
        return past(self.setup(), "multiplier") / f_msy_multiplier

    @property
    def _fished_before_spawning(self) -> bool:
        """Whether a year's F would change the recruits of that same year."""
        return False

    def _rule_notes(self) -> list[str]:
        """What the reader of a projection should know about `rule_ssb`."""
        return []

    def _in_year(self, year: int, *, managed: bool) -> "PopulationModel":
        """The model as it is in one year, before the rule has started or after."""
        return self


def settled(model: PopulationModel, state: Floats, multipliers: Floats) -> Step:
    """Repeat `step` from `state`, with one recruit a year, until nothing changes."""
    recruits = np.ones(len(multipliers))
    for _ in range(_SETTLING_YEARS):
        year = model.step(state, recruits, multipliers)
        if (np.abs(year.state - state) <= 1e-12 * np.abs(state).max(axis=0)).all():
            return year
        state = year.state
    raise InputError(tr("The model does not settle with constant recruits. Check survival."))


def overrides(instance: object, base: type, *methods: str) -> bool:
    """Whether a subclass has changed any of these methods, so that short cuts no longer hold."""
    return any(getattr(type(instance), name) is not getattr(base, name) for name in methods)


def past(setup: Setup, column: str) -> "pd.Series[float]":
    """One column of the history, which is all NaN if the model does not give it."""
    history = setup.history
    return history[column] if column in history else pd.Series(np.nan, history.index, name=column)


def setup_of(model: PopulationModel) -> Setup:
    """The model's `Setup`, with a clear error for something that is not a model."""
    if not isinstance(model, PopulationModel):
        raise InputError(
            tr(
                "model must be a PopulationModel, such as AgeModel(assessment, stock_recruit), "
                "but is of type {kind}.",
                kind=type(model).__name__,
            )
        )
    return model.setup()
