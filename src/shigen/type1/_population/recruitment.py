"""Where future recruits come from: the part that can be replaced, and scatter about one curve."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._notes import Note
from shigen.recruitment import StockRecruit
from shigen.recruitment._internal import shape
from shigen.type1._population.model import RecruitsOf, Setup


class Recruitment(ABC):
    """Where future recruits come from. Subclass it, and write `draw`, for a source of your own.

    Examples
    --------
    One year class in five fails, and the others lie on the model's curve:

    >>> class Failures(Recruitment):
    ...     def draw(self, setup, n_years, replicates, rng):
    ...         survives = rng.random((n_years, replicates)) > 0.2
    ...
    ...         def recruits(year, ssb):
    ...             return setup.stock_recruit(ssb) * survives[year - setup.first_year]
    ...
    ...         return recruits
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> future = project(AgeModel(stock.truth, stock.stock_recruit), recruitment=Failures())
    >>> round(float((future.recruits == 0).mean()), 1)
    0.2
    """

    @abstractmethod
    def draw(
        self, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
    ) -> RecruitsOf:
        """A function from (year, the parents' SSB in each replicate) to that year's recruits.

        Draw every random number here, and none in the function: the search for MSY calls it again
        for each trial F, and must meet the same good and bad years.
        """

    def _notes(self, setup: Setup) -> list[str]:
        return []


class Draws(ABC):
    """What the parts of this package return from `draw`."""

    @abstractmethod
    def __call__(self, year: int, ssb: Floats) -> Floats:
        """The year's recruits."""

    @abstractmethod
    def follow(self, year: int, ssb: Floats, recruits: Floats) -> None:
        """Take in that the year's recruits are known, so that autocorrelation goes on from them."""


@dataclass(frozen=True)
class Lognormal(Recruitment):
    """Recruits = curve(SSB)·exp(dₜ − σ²/(2(1 − ρ²))), with dₜ = ρ·dₜ₋₁ + Normal(0, σ).

    This is the default. dₜ starts from the last fitted residual, and the second term makes the
    curve the long-run mean.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> project(model, recruitment=Lognormal()).abc == project(model).abc
    True
    """

    def draw(
        self, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
    ) -> RecruitsOf:
        """See `Recruitment.draw`. More years leave the earlier years' draws as they were."""
        normal = rng.standard_normal((n_years, replicates))
        return lognormal(setup.stock_recruit, setup.first_year, normal, setup.last_residual)


@dataclass(frozen=True)
class Resampling(Recruitment):
    """Recruits = curve(SSB)·exp(d)/mean(exp(d)), with d drawn from the past residuals.

    The curve's σ and ρ are not used. `AgeModel` chooses the residuals, by `residual_years`.

    Parameters
    ----------
    block_length
        For backward resampling; FRA uses 5. The residuals are cut into blocks of so many years,
        newest first, and those left over join the oldest. The first such span of the future draws
        from the newest block, the second from one of the newest two, and so on. Recent good or bad
        recruitment thus lasts for a while. By default, every year draws from all the residuals.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel, project
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> future = project(model, recruitment=Resampling(block_length=5))
    >>> len(set(future.recruits[0]))
    5
    """

    block_length: int | None = None

    def __post_init__(self) -> None:
        if self.block_length is not None:
            length = check.integer("block_length", self.block_length, at_least=2)
            object.__setattr__(self, "block_length", length)

    def draw(
        self, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
    ) -> RecruitsOf:
        """See `Recruitment.draw`."""
        if len(setup.residuals) == 0:
            raise InputError(tr("This model has no past residuals to resample."))
        pool = np.exp(check.vector("residuals", setup.residuals))
        pool = pool / pool.mean()
        if self.block_length is None:
            factors = rng.choice(pool, size=(n_years, replicates))
        else:
            factors = _backward(pool[::-1], self.block_length, n_years, replicates, rng)
        return Scatter(setup.stock_recruit, setup.first_year, factors, rho=0.0)

    def _notes(self, setup: Setup) -> list[str]:
        if not setup.stock_recruit.rho:
            return []
        return [
            Note(
                "rho_unused",
                "Resampled residuals are drawn independently, so autocorrelation is not used.",
            )
        ]


def _backward(
    newest_first: Floats, length: int, n_years: int, replicates: int, rng: np.random.Generator
) -> Floats:
    if length > len(newest_first):
        raise InputError(
            tr(
                "block_length is {length}, but there are only {count} residuals. Shorten it.",
                length=length,
                count=len(newest_first),
            )
        )
    sizes = np.full(len(newest_first) // length, length)
    sizes[-1] += len(newest_first) % length
    factors = np.empty((n_years, replicates))
    for row in range(n_years):
        if row % length == 0:
            within_reach = sizes[: row // length + 1]
            block = rng.choice(len(within_reach), replicates, p=within_reach / within_reach.sum())
        factors[row] = newest_first[block * length + rng.integers(sizes[block])]
    return factors


def lognormal(
    curve: StockRecruit, first_year: int, normal: Floats, last_residual: Floats | float
) -> "Scatter":
    """The equation of `Lognormal`. `normal`, years by replicates, is overwritten."""
    d = normal
    d *= curve.sd
    if curve.rho:
        d[0] += curve.rho * last_residual
        for row in range(1, len(d)):
            d[row] += curve.rho * d[row - 1]
    d -= curve.marginal_sd**2 / 2
    return Scatter(curve, first_year, np.exp(d, out=d), curve.rho)


class Scatter(Draws):
    """Recruits = curve(SSB) × a factor for each year and replicate. `factors` is overwritten."""

    def __init__(self, curve: StockRecruit, first_year: int, factors: Floats, rho: float) -> None:
        self.curve, self.rho = curve, rho
        # The search for MSY comes here thousands of times, so it skips the curve's checks and has
        # a in the factors, unless a subclass has changed the curve.
        self.own_curve = curve._has_own_curve
        factors *= curve.a
        self.factors = dict(enumerate(factors, first_year))
        # For each known year, how far its residual is from the one drawn. Each trial sets it anew.
        self.corrections: dict[int, Floats] = {}

    def __call__(self, year: int, ssb: Floats) -> Floats:
        recruits = self._drawn(year, ssb)
        if self.corrections:
            recruits *= np.exp(self._correction_in(year))
        return recruits

    def follow(self, year: int, ssb: Floats, recruits: Floats) -> None:
        if self.rho:
            with np.errstate(divide="ignore", invalid="ignore"):
                seen = np.log(recruits / self._drawn(year, ssb)) - self.curve.marginal_sd**2 / 2
            self.corrections[year] = np.where(np.isfinite(seen), seen, self._correction_in(year))

    def _drawn(self, year: int, ssb: Floats) -> Floats:
        curve = self.curve
        if self.own_curve:  # the parents of a year whose recruits are known may be NaN
            recruits = np.where(np.isnan(ssb), np.nan, curve(np.nan_to_num(ssb)) / curve.a)
        else:
            recruits = shape(curve.curve, ssb, curve.b)
        recruits *= self.factors[year]
        return recruits

    def _correction_in(self, year: int) -> Floats | float:
        latest = max((known for known in self.corrections if known < year), default=None)
        return 0.0 if latest is None else self.rho ** (year - latest) * self.corrections[latest]


def drawn_by(
    part: Recruitment, setup: Setup, n_years: int, replicates: int, rng: np.random.Generator
) -> Draws:
    """What `part` draws. The recruits of a user's own function are checked each year."""
    recruits_of = part.draw(setup, n_years, replicates, rng)
    if isinstance(recruits_of, Draws):
        return recruits_of
    if not callable(recruits_of):
        raise InputError(tr("draw must return a function of the year and the SSB."))
    return _Checked(recruits_of)


@dataclass(frozen=True)
class _Checked(Draws):
    recruits_of: RecruitsOf

    def __call__(self, year: int, ssb: Floats) -> Floats:
        name = tr("The recruits of {year}", year=year)
        return for_each_replicate(name, self.recruits_of(year, ssb.copy()), len(ssb))

    def follow(self, year: int, ssb: Floats, recruits: Floats) -> None:
        """A plain function has no memory to correct."""


def for_each_replicate(name: str, value: Floats | float, replicates: int, **most: float) -> Floats:
    """What a user's own part returned, as a number from 0 up for each replicate."""
    values = check.array(name, value, missing=False, at_least=0, **most)
    if values.shape not in ((), (replicates,)):
        raise InputError(
            tr(
                "{name} must be one number, or one for each of the {replicates:,} replicates.",
                name=name,
                replicates=replicates,
            )
        )
    return np.broadcast_to(values, replicates).copy()
