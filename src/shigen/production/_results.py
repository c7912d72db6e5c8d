"""A fitted production model, and its bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shigen import _checks as check
from shigen._checks import Floats, InputError, Ints, instance_of
from shigen._language import heading, tr
from shigen._notes import Caution
from shigen._quantiles import quantiles
from shigen._result import Result
from shigen._summary import Summary, format_value
from shigen.production._least_squares import LeastSquares, centred
from shigen.production._model import ProductionModel, msy_points

BATCH = 250
MOST_REFITS = 100_000
COVERAGE = 0.9


@dataclass(frozen=True, repr=False, eq=False)
class ProductionFit(Result):
    """A fitted production model, as `fit_production` returns it.

    Attributes
    ----------
    model
        The fitted `ProductionModel`, with its reference points.
    catchability, index_error, initial_depletion
        q, the root mean square of the log residuals, and B/K in the first year.
    years, catch, cpue
        The data, in order of year.
    biomass
        Fitted biomass at the start of each of those years, in the unit of the catch.
    next_biomass
        Biomass at the start of the year after the last catch.
    log_likelihood
        The normal log-likelihood of log CPUE.
    profile
        For each ``r`` tried, the best ``k``, its ``msy``, and the ``deviance``: twice the
        log-likelihood lost against the best fit.
    r_range
        The 95% profile-likelihood range of r, where the deviance is below 3.84. It is cut off
        at the limits of the search.
    separates_r_from_k
        False if that range spans more than a factor of 3, or reaches a limit of the search.
    notes
        Warnings about the fit.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, catchability=0.01)
    >>> fit = fit_production(data.year, data.catch, data.cpue)
    >>> round(fit.model.msy), round(fit.catchability, 4), fit.biomass[:2].round().tolist()
    (100, 0.01, [1000.0, 650.0])
    """

    model: ProductionModel
    catchability: float
    index_error: float
    initial_depletion: float
    years: Ints
    catch: Floats
    cpue: Floats
    biomass: Floats
    next_biomass: float
    log_likelihood: float
    profile: pd.DataFrame
    r_range: tuple[float, float]
    separates_r_from_k: bool
    notes: tuple[str, ...]
    _search: LeastSquares = field(kw_only=True)

    def bootstrap(
        self,
        replicates: int = 1000,
        *,
        level: float | None = None,
        coverage: float | None = None,
        seed: int = 0,
        progress: Callable[[int, int], object] | None = None,
    ) -> "ProductionBootstrap":
        """The same as ``bootstrap(fit)``. `level` is another name for `coverage`."""
        if level is not None and coverage is not None:
            raise InputError(tr("level is another name for coverage. Give coverage alone."))
        if coverage is None:
            coverage = COVERAGE if level is None else _share("level", level)
        return bootstrap(self, replicates, coverage=coverage, seed=seed, progress=progress)

    def by_year(self) -> pd.DataFrame:
        """`to_frame`, with the year as its index."""
        return self.to_frame().set_index("year")

    def to_frame(self) -> pd.DataFrame:
        """A row for each year: the data, the fitted CPUE and biomass, and the harvest rate."""
        return pd.DataFrame(
            {
                "year": self.years,
                "catch": self.catch,
                "cpue": self.cpue,
                "fitted_cpue": self.catchability * self.biomass,
                "biomass": self.biomass,
                "harvest_rate": self.catch / self.biomass,
            }
        )

    def _summary(self) -> Summary:
        rows = [
            *self.model._rows(),
            (tr("95% range of r"), " – ".join(format_value(r, 2) for r in self.r_range)),
            (tr("Catchability q"), self.catchability),
            (tr("Index error (SD of logs)"), self.index_error),
            (tr("B/K in year {year}", year=self.years[0]), self.initial_depletion),
            (tr("Biomass in year {year}", year=self.years[-1] + 1), self.next_biomass),
        ]
        return Summary(self.model._title(), rows, notes=self.notes, estimates=True)


@dataclass(frozen=True, repr=False, eq=False)
class ProductionBootstrap(Result):
    """Refits to resampled indices, as `bootstrap` returns them.

    Attributes
    ----------
    fit
        The fit to the real index.
    coverage, level
        Two names for the share of the refits that an interval holds.
    samples
        A row for each refit: ``r``, ``k``, ``b_msy``, ``f_msy``, ``msy``, ``initial_depletion``
        if it was estimated, ``next_biomass``, and ``b_over_b_msy`` for that same year.
    biomass
        Refits by years.
    notes
        The fit's warnings, and how many refits stopped at a limit of the search.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, index_error=0.1)
    >>> spread = bootstrap(fit_production(data.year, data.catch, data.cpue), 100)
    >>> len(spread.samples), [round(msy) for msy in spread.interval("msy")]
    (100, [100, 106])
    """

    fit: ProductionFit
    level: float
    samples: pd.DataFrame
    biomass: Floats
    notes: tuple[str, ...]

    @property
    def coverage(self) -> float:
        """The share of the refits that an interval holds, unless another is asked for."""
        return self.level

    def interval(self, quantity: str, coverage: float | None = None) -> tuple[float, float]:
        """The central interval of one column of `samples`."""
        values = self.samples[check.one_of("quantity", quantity, self.samples.columns)]
        low, high = self._bounds(values.to_numpy(), coverage)
        return float(low), float(high)

    def by_year(self, coverage: float | None = None) -> pd.DataFrame:
        """The fit's table by year, with the ``lower`` and ``upper`` bound of the biomass."""
        lower, upper = self._bounds(self.biomass, coverage)
        return self.fit.by_year().assign(lower=lower, upper=upper)

    def to_frame(self) -> pd.DataFrame:
        """A row for each quantity: its ``estimate``, and the ``lower`` and ``upper`` bound."""
        fit = self.fit
        point = np.log([[fit.model.r, fit.model.k, fit.initial_depletion]])
        estimate = _quantities(fit._search, point).iloc[0]
        lower, upper = self._bounds(self.samples.to_numpy())
        table = pd.DataFrame({"estimate": estimate, "lower": lower, "upper": upper})
        return table.rename_axis("quantity")

    def _bounds(self, samples: Floats, coverage: float | None = None) -> Floats:
        tails = check.tails(self.coverage if coverage is None else coverage)
        return quantiles(samples, tails)

    def _summary(self) -> Summary:
        title = tr(
            "{level:g}% intervals from {count} bootstrap fits",
            level=100 * self.level,
            count=len(self.samples),
        )
        return Summary(title, (), self.to_frame().rename(index=heading), self.notes, estimates=True)


def _quantities(search: LeastSquares, points: Floats) -> pd.DataFrame:
    r, k, start = np.exp(points).T
    table = pd.DataFrame({"r": r, "k": k, **msy_points(r, k, search.shape)})
    if search.free[2]:
        table["initial_depletion"] = start
    table["next_biomass"] = search.biomass(points)[:, -1]
    table["b_over_b_msy"] = table["next_biomass"] / table["b_msy"]
    return table


def _share(name: str, value: float) -> float:
    return check.number(name, value, above=0, below=1)


def bootstrap(
    fit: ProductionFit,
    replicates: int = 1000,
    *,
    coverage: float = COVERAGE,
    seed: int = 0,
    progress: Callable[[int, int], object] | None = None,
) -> ProductionBootstrap:
    """Percentile intervals, from fits to new indices made by resampling the log residuals.

    Residuals are drawn with replacement, and widened by √(n/(n − p)) to make up for the p
    parameters fitted to n years. `progress` is called with the fits done and their total.
    `replicates` runs from 20 to 100,000, and `coverage` is the share that an interval holds.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, index_error=0.1)
    >>> low, high = bootstrap(fit_production(data.year, data.catch, data.cpue), 200).interval("msy")
    >>> low < 100 < high
    True
    """
    instance_of("fit", fit, ProductionFit)
    replicates = check.integer("replicates", replicates, at_least=20, at_most=MOST_REFITS)
    coverage = _share("coverage", coverage)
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
            Caution(
                "refits_at_limit",
                "In {stopped} of {count} bootstrap fits, r or K stopped at a limit of the search. "
                "The intervals may be too narrow.",
                stopped=stopped,
                count=replicates,
            ),
        )
    biomass = check.array("biomass", search.biomass(points)[:, :-1])
    return ProductionBootstrap(fit, coverage, _quantities(search, points), biomass, notes)
