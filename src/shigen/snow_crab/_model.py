"""The stage-structured model of the snow crab report: its table 2 and appendix 2."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import Floats, InputError, fixed_length, instance_of
from shigen._language import tr
from shigen._mortality import share_caught
from shigen.recruitment import StockRecruit
from shigen.snow_crab._start import StartingState
from shigen.type1 import PopulationModel, Setup, Step
from shigen.type1._internal import overrides, settled

_RICKER = StockRecruit("ricker", a=22.2, b=3.68e-4, sd=0.182)
_STAGES = 5  # of a `StartingState`; the state adds last year's multiplier and the one before


@dataclass(frozen=True, kw_only=True, eq=False)
class SnowCrab(PopulationModel):
    """Snow crab in area A of the Sea of Japan, as a model for `shigen.type1`.

    Crabs moult once a year, from one instar to the next, until a terminal moult makes them mature.
    With x the multiplier on current F, N thousands of crabs at the survey, and S a transition
    rate, a year does this::

        immature     N·S·exp(−α·F·(x − 1))  move up an instar, and a share γ of them mature
        mature       N·S·exp(−F·x)          stay where they are
        biomass      B = N·exp(−M·months/12)·weight
        catch        Y = B·(1 − exp(−F·x))
        SSB          B − Y of mature females

    The curve gives instar-10 recruits of each sex under current bycatch. Other fishing changes
    them by exp(−α·F·(x − 1)) in each of the two years before, at instars 8 and 9. Immature males
    of instars 11 and 12 moult before the season and are landed as soft-shell crabs of 12 and 13.
    Mature males of 12 and 13 are landed as hard-shell crabs; those that mature at 11 never are.

    The defaults are from Japan Fisheries Research and Education Agency (2020), *Reference points
    for snow crab, Sea of Japan stock, area A*, except for M, which it does not print and is
    assumed. They give the report's SSB, but catches 4 to 5% below its own; the cause is not known.

    Parameters
    ----------
    stock_recruit, lag
        Thousands of recruits from tonnes of SSB, `lag` years later.
    bycatch
        α: the death rate of discarded crabs as a share of F.
    overall_f
        Current F over all crabs, which sets the bycatch of instars 8 to 10.
    female_f, soft_shell_f, hard_shell_f
        Current F. The last also sets the bycatch of immature males in instars 11 and 12.
    immature_transition
        S for instar 10 and for males of instars 11 and 12, current bycatch included. The first
        exceeds 1 because the survey net catches larger crabs better.
    female_transition, male_transition
        S for mature crabs, before fishing.
    terminal_moult
        γ for males that enter instars 11 and 12. All mature at 13, and all females at 11.
    female_weight, soft_shell_weight, hard_shell_weight
        In grams; for males, at instars 12 and 13.
    immature_m, mature_m
        Natural mortality per year between the survey and the season.
    months_to_season
        From the survey, for females, soft-shell males and hard-shell males.
    generation_time
        In years.
    start
        By default, the steady state under current F in 2019. See also `infer_start`.

    Examples
    --------
    >>> crab = SnowCrab()
    >>> spr = crab.per_recruit(np.array([1.68, 2.68])).ssb
    >>> crab.stock_recruit.equilibrium_ssb(spr).round()
    array([3036., 1489.])
    >>> SnowCrab(bycatch=0).percent_spr(np.array([1.68])).round(1)
    array([52.2])
    """

    stock_recruit: StockRecruit = _RICKER
    lag: int = 7
    bycatch: float = 0.5
    overall_f: float = 0.152
    female_f: float = 0.271
    soft_shell_f: float = 0.023
    hard_shell_f: float = 0.625
    immature_transition: Sequence[float] = (1.191, 0.610, 0.282)
    female_transition: float = 0.370
    male_transition: float = 0.067
    terminal_moult: Sequence[float] = (0.089, 0.216)
    female_weight: float = 177.0
    soft_shell_weight: Sequence[float] = (373.0, 728.0)
    hard_shell_weight: Sequence[float] = (403.0, 799.0)
    immature_m: float = 0.35
    mature_m: float = 0.2
    months_to_season: Sequence[float] = (5.0, 8.0, 6.0)
    generation_time: float = 10.0
    start: StartingState | None = None

    def __post_init__(self) -> None:
        def keep(name: str, length: int | None = None, **bounds: float) -> None:
            value = getattr(self, name)
            if length is None:
                value = check.number(name, value, **bounds)
            else:
                value = fixed_length(name, value, length, **bounds)
            object.__setattr__(self, name, value)

        for name in ("bycatch", "overall_f", "female_f", "soft_shell_f", "hard_shell_f"):
            keep(name, at_least=0)
        for name in ("immature_m", "mature_m"):
            keep(name, at_least=0)
        for name in ("female_transition", "male_transition"):
            keep(name, at_least=0, below=1)
        for name in ("female_weight", "generation_time"):
            keep(name, above=0)
        for name in ("soft_shell_weight", "hard_shell_weight"):
            keep(name, 2, above=0)
        keep("immature_transition", 3, above=0)
        keep("terminal_moult", 2, at_least=0, at_most=1)
        keep("months_to_season", 3, at_least=0, at_most=12)
        # Recruits spend two years in instars 8 and 9, so they are at least three years old.
        object.__setattr__(self, "lag", check.integer("lag", self.lag, at_least=3))
        instance_of("stock_recruit", self.stock_recruit, StockRecruit)
        if self.start is not None:
            instance_of("start", self.start, StartingState)
            fixed_length("start.recruits", self.start.recruits, self.lag)

    def transitions_without_bycatch(self) -> dict[str, float]:
        """Transition rates with current bycatch taken out, S·exp(α·F), by instar.

        These are the report's equations 5, 6, 9 and 10. The curve's recruits have already passed
        instars 8 and 9, so there S is 1, and ``"8-9"`` spans both years.

        Examples
        --------
        >>> {k: round(v, 2) for k, v in SnowCrab().transitions_without_bycatch().items()}
        {'9': 1.08, '8-9': 1.16, '10': 1.29, '11': 0.83, '12': 0.39}
        """
        young = float(self._spared(self.overall_f, 0.0))
        males = float(self._spared(self.hard_shell_f, 0.0))
        s10, s11, s12 = self.immature_transition
        return {
            "9": young,
            "8-9": young**2,
            "10": s10 * young,
            "11": s11 * males,
            "12": s12 * males,
        }

    def setup(self) -> Setup:
        """The starting state and the recruits already born. The report prints no history."""
        start = self.start or self._steady_start()
        known = zip(start.recruits, start.recruit_sd, strict=True)
        soft = [tr("Soft-shell males, instar {instar}", instar=instar) for instar in (12, 13)]
        hard = [tr("Hard-shell males, instar {instar}", instar=instar) for instar in (12, 13)]
        return Setup(
            first_year=start.year,
            first_rule_year=start.year + 2,
            state=np.array([start.females, *start.immature_males, *start.mature_males, 1.0, 1.0]),
            stock_recruit=self.stock_recruit,
            lag=self.lag,
            history=pd.DataFrame({"ssb": []}, index=pd.Index([], dtype=int), dtype=float),
            categories=[tr("Mature females, instar 11"), *soft, *hard],
            category_kind="stage",
            generation_time=self.generation_time,
            known_recruits=dict(enumerate(known, start.year)),
        )

    def step(self, state: Floats, recruits: Floats, multiplier: Floats | float) -> Step:
        """One year, from survey to survey: the equations of the report's appendix 2."""
        females, immature_11, immature_12, mature_12, mature_13, last, before_last = state
        x = np.broadcast_to(multiplier, females.shape)
        recruits = recruits * self._spared(self.overall_f, last)
        recruits = recruits * self._spared(self.overall_f, before_last)

        f = np.repeat([self.female_f, self.soft_shell_f, self.hard_shell_f], [1, 2, 2])
        biomass = state[:_STAGES] * self._season_weight()[:, None]
        # M has acted by the time the short season opens, so none is left to act during it.
        catch = biomass * share_caught(f[:, None] * multiplier, 0.0, "pope")

        s10, s11, s12 = self.immature_transition
        mature_at_11, mature_at_12 = self.terminal_moult
        males_spared = self._spared(self.hard_shell_f, multiplier)
        enter_11 = recruits * s10 * self._spared(self.overall_f, multiplier)
        enter_12 = immature_11 * s11 * males_spared
        enter_13 = immature_12 * s12 * males_spared
        females_stay, males_stay = self._stay(multiplier)
        following = [
            enter_11 + females * females_stay,
            enter_11 * (1 - mature_at_11),
            enter_12 * (1 - mature_at_12),
            enter_12 * mature_at_12 + mature_12 * males_stay,
            enter_13 + mature_13 * males_stay,
            x,
            last,
        ]
        return Step(
            np.array(following), biomass[0] - catch[0], biomass.sum(axis=0), catch, recruits
        )

    def per_recruit(self, multipliers: Floats) -> Step:
        """The steady state with a thousand recruits of each sex from the curve, at each multiplier.

        Examples
        --------
        >>> SnowCrab().per_recruit(np.array([1.0])).ssb.round(3)  # tonnes
        array([0.206])
        """
        x = check.vector("multipliers", multipliers, at_least=0)
        recruits = np.ones_like(x)
        state = np.vstack([np.zeros((_STAGES, len(x))), x, x])
        if overrides(self, SnowCrab, "step"):
            return settled(self, state, x)
        for _ in range(2):  # fills the immature stages
            state = self.step(state, recruits, x).state
        mature = [0, 3, 4]
        state[mature] = 0
        state = self.step(state, recruits, x).state  # one year's newly mature crabs
        females_stay, males_stay = self._stay(x)
        state[mature] /= 1 - np.array([females_stay, males_stay, males_stay])
        return self.step(state, recruits, x)

    def _stay(self, multiplier: Floats | float) -> tuple[Floats, Floats]:
        """The shares of mature females and of mature males that are there a year later."""
        return (
            np.asarray(self.female_transition * np.exp(-self.female_f * multiplier)),
            np.asarray(self.male_transition * np.exp(-self.hard_shell_f * multiplier)),
        )

    def _spared(self, f: float, multiplier: Floats | float) -> Floats:
        """A year's survival from bycatch, relative to that under current fishing."""
        return np.asarray(np.exp(-self.bycatch * f * (multiplier - 1)))

    def _season_weight(self) -> Floats:
        """Tonnes at the opening of the season for each thousand crabs at the survey, by stage."""
        m = np.array([self.mature_m, self.immature_m, self.mature_m])
        alive = np.repeat(np.exp(-m * np.array(self.months_to_season) / 12), [1, 2, 2])
        grams = np.array([self.female_weight, *self.soft_shell_weight, *self.hard_shell_weight])
        return np.asarray(alive * grams / 1000)

    def _steady_start(self) -> StartingState:
        steady = self.per_recruit(np.ones(1))
        ssb = float(self.stock_recruit.equilibrium_ssb(steady.ssb[0]))
        if not 0 < ssb < np.inf:
            raise InputError(
                tr("These crabs have no steady state under current F to start from. Give a start.")
            )
        recruits = ssb / steady.ssb[0]
        crabs = recruits * steady.state[:_STAGES, 0]
        return StartingState(
            females=crabs[0],
            immature_males=crabs[1:3].tolist(),
            mature_males=crabs[3:].tolist(),
            recruits=[recruits] * self.lag,
            recruit_sd=[self.stock_recruit.marginal_sd] * self.lag,
        )
