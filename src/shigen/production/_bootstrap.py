"""Bootstrap intervals for a fitted production model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import Floats
from shigen._language import heading, tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.production._model import msy_points
from shigen.production._search import Search, centred

if TYPE_CHECKING:
    from shigen.production._fit import ProductionFit

BATCH = 250
MOST_REFITS = 100_000


@dataclass(frozen=True, repr=False, eq=False)
class ProductionBootstrap(Result):
    """Refits to resampled indices, as `ProductionFit.bootstrap` returns them.

    Attributes
    ----------
    fit
        The fit to the real index.
    level
        The share of the refits that an interval holds.
    samples
        A row for each refit: ``r``, ``k``, ``b_msy``, ``f_msy``, ``msy``, ``initial_depletion``
        if it was estimated, ``next_biomass``, and ``b_over_b_msy`` for that same year.
    biomass
        Refits by years.
    notes
        The fit's warnings, and how many refits stopped at a limit of the search.

    Examples
    --------
    >>> from shigen.production import ProductionModel, fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, index_error=0.1)
    >>> spread = fit_production(data.year, data.catch, data.cpue).bootstrap(100)
    >>> len(spread.samples), [round(msy) for msy in spread.interval("msy")]
    (100, [100, 106])
    """

    fit: "ProductionFit"
    level: float
    samples: pd.DataFrame
    biomass: Floats
    notes: tuple[str, ...]

    def interval(self, quantity: str) -> tuple[float, float]:
        """The central interval of one column of `samples`."""
        values = self.samples[check.one_of("quantity", quantity, self.samples.columns)]
        low, high = self._bounds(values.to_numpy())
        return float(low), float(high)

    def to_frame(self) -> pd.DataFrame:
        """A row for each quantity: its ``estimate``, and the ``lower`` and ``upper`` bound."""
        fit = self.fit
        point = np.log([[fit.model.r, fit.model.k, fit.initial_depletion]])
        estimate = _quantities(fit._search, point).iloc[0]
        lower, upper = self._bounds(self.samples.to_numpy())
        table = pd.DataFrame({"estimate": estimate, "lower": lower, "upper": upper})
        return table.rename_axis("quantity")

    def _bounds(self, samples: Floats) -> Floats:
        return np.quantile(samples, [(1 - self.level) / 2, (1 + self.level) / 2], axis=0)

    def _summary(self) -> Summary:
        title = tr(
            "{level:g}% intervals from {count} bootstrap fits",
            level=100 * self.level,
            count=len(self.samples),
        )
        return Summary(title, (), self.to_frame().rename(index=heading), self.notes, digits=3)


def _quantities(search: Search, points: Floats) -> pd.DataFrame:
    r, k, start = np.exp(points).T
    table = pd.DataFrame({"r": r, "k": k, **msy_points(r, k, search.shape)})
    if search.free[2]:
        table["initial_depletion"] = start
    table["next_biomass"] = search.biomass(points)[:, -1]
    table["b_over_b_msy"] = table["next_biomass"] / table["b_msy"]
    return table


def bootstrap(
    fit: "ProductionFit",
    replicates: int,
    level: float,
    seed: int,
    progress: Callable[[int, int], object] | None,
) -> ProductionBootstrap:
    """The work of `ProductionFit.bootstrap`."""
    replicates = check.integer("replicates", replicates, at_least=20, at_most=MOST_REFITS)
    level = check.number("level", level, above=0, below=1)
    random = np.random.default_rng(check.integer("seed", seed, at_least=0))
    search = fit._search
    fitted = np.log(fit.biomass[search.observed])
    residuals = centred(np.log(fit.cpue[search.observed]) - fitted)
    n, parameters = len(residuals), search.free.sum() + 1  # one more for catchability
    residuals *= np.sqrt(n / (n - parameters))
    indices = centred(fitted + random.choice(residuals, (replicates, n)))

    points = np.empty((replicates, 3))
    for first in range(0, replicates, BATCH):
        points[first : first + BATCH] = search.best(indices[first : first + BATCH])
        if progress:
            progress(min(first + BATCH, replicates), replicates)

    notes = fit.notes
    if stopped := int(search.at_limit(points)[:, :2].any(axis=1).sum()):
        notes += (
            tr(
                "In {stopped} of {count} bootstrap fits, r or K stopped at a limit of the search. "
                "The intervals may be too narrow.",
                stopped=stopped,
                count=replicates,
            ),
        )
    biomass = check.array("biomass", search.biomass(points)[:, :-1])
    return ProductionBootstrap(fit, level, _quantities(search, points), biomass, notes)
