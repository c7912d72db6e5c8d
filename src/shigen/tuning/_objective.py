"""The fast way through `_equations.trial`, for the search.

It works on many *runs* at once, such as bootstrap replicates, and tries many p in each. So after
their own axes, arrays have one for the trials and one for the runs. An axis of length 1 is shared.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from shigen._checks import Floats, Ints
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import usable_catch
from shigen.tuning._equations import Given, cohorts, last_f, trial
from shigen.tuning._settings import Settings, fixed_selectivity, uses_terminal_years
from shigen.tuning._targets import Target


@dataclass(frozen=True, eq=False)
class Objective:
    """Call it with ln p. `of` makes one run, and `dataclasses.replace` gives it more."""

    data: CatchAtAge
    targets: Sequence[Target]
    settings: Settings
    selectivity: Floats | None
    # The last axis of each of these runs over the runs.
    catch: Floats
    log_indices: Sequence[Floats]
    b: Sequence[Floats | None]
    strength: Floats
    eta: Floats

    @classmethod
    def of(cls, data: CatchAtAge, targets: Sequence[Target], settings: Settings) -> "Objective":
        """The objective of one analysis."""
        ridge = settings.ridge
        derived = uses_terminal_years(settings.method, settings.selectivity, ridge=None)
        catch = usable_catch(data, settings.terminal_years if derived else None)
        return cls(
            data,
            targets,
            settings,
            selectivity=fixed_selectivity(data, settings),
            catch=catch[..., None],
            log_indices=[target.log_values[:, None] for target in targets],
            b=[None if t.index.b is None else np.array([t.index.b]) for t in targets],
            strength=np.array([ridge.strength if ridge else 0.0]),
            eta=np.array([np.nan if ridge is None or ridge.eta is None else ridge.eta]),
        )

    @property
    def size(self) -> int:
        """How many p there are."""
        return len(self.data.ages) - 1 if self.settings.method == "all_ages" else 1

    @property
    def runs(self) -> int:
        """How many runs there are."""
        by_run = (self.catch, *self.log_indices, self.strength, self.eta)
        return int(max(values.shape[-1] for values in by_run))

    def only(self, runs: Ints) -> "Objective":
        """The same objective for some of its runs, which may be repeated."""

        def pick(values: Floats) -> Floats:
            return values if values.shape[-1] == 1 else values[..., runs]

        return replace(
            self,
            catch=pick(self.catch),
            log_indices=[pick(values) for values in self.log_indices],
            b=[None if b is None else pick(b) for b in self.b],
            strength=pick(self.strength),
            eta=pick(self.eta),
        )

    def __call__(self, log_p: Floats) -> Floats:
        """The value, by trials and runs. It is infinite where a residual is not finite."""
        terminal = () if self.settings.terminal_years is None else self.settings.terminal_years
        since = min([*(target.years[0] for target in self.targets), *terminal])
        with np.errstate(all="ignore"):
            value = trial(np.exp(log_p), self.batch(since)).value
        return np.where(np.isfinite(value), value, np.inf)

    def history(self, log_p: Floats) -> tuple[Floats, Floats]:
        """Numbers and F by age, year and run, from ln p by parameter and run."""
        given = self.batch(self.data.years[0])
        n, f = cohorts(last_f(np.exp(log_p[:, None]), given), given)
        return n[:, :, 0], f[:, :, 0]

    def batch(self, since: int) -> Given:
        """All the runs from the year `since` on, with an axis for the trials."""
        years = slice(since - self.data.years[0], None)
        return Given(
            self.data,
            self.targets,
            self.settings,
            catch=self.catch[:, years, None],
            m=self.data.natural_mortality[:, years, None, None],
            selectivity=None if self.selectivity is None else self.selectivity[:, None, None],
            log_indices=[values[:, None] for values in self.log_indices],
            b=self.b,
            strength=self.strength,
            eta=self.eta,
        )

    def single(self) -> Given:
        """The first run in all its years, with no further axes."""
        return Given(
            self.data,
            self.targets,
            self.settings,
            catch=self.catch[..., 0],
            m=self.data.natural_mortality,
            selectivity=self.selectivity,
            log_indices=[values[:, 0] for values in self.log_indices],
            b=[None if b is None else b[0] for b in self.b],
            strength=self.strength[0],
            eta=self.eta[0],
        )
