"""The simulated stocks on which a rule is tested."""

from dataclasses import KW_ONLY, dataclass, fields
from functools import lru_cache
from itertools import product

from scipy.optimize import brentq

from shigen import _checks as check
from shigen._checks import InputError
from shigen._language import tr
from shigen.production import ProductionModel
from shigen.production._internal import next_biomass

HISTORY_YEARS = 20
RULE_YEARS = 30
YEARS = HISTORY_YEARS + RULE_YEARS


@dataclass(frozen=True, repr=False)
class Scenario:
    """One guess at the truth: a stock, how noisy it and its index are, and its history.

    Each year's new biomass is multiplied by exp(ε), and CPUE = (B/K)·exp(η), where ε and η are
    independent and normal with mean 0. During the 20 years of history the stock is fished at one
    harvest rate: the one that would take it from `start` to `end` if there were no process error.
    With process error, the runs scatter around that path.

    Parameters
    ----------
    model
        The stock's `ProductionModel`.
    process_error, index_error
        The standard deviations of ε and η, from 0 to 2.
    start, end
        B/K in years 1 and 20.
    mean_corrected
        Lower ε by half its variance, so that exp(ε) has mean 1 and not median 1. This is a harsher
        test, but histories with much process error then end far below `end`.

    Examples
    --------
    >>> steady = Scenario(ProductionModel(r=0.5, k=1000), start=0.5, end=0.5)
    >>> round(steady.history_harvest_rate, 6)  # Fmsy holds a Schaefer stock at K/2
    0.25
    """

    model: ProductionModel
    _: KW_ONLY
    process_error: float = 0.2
    index_error: float = 0.2
    start: float = 0.5
    end: float = 0.5
    mean_corrected: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.model, ProductionModel):
            raise InputError(
                tr("model must be a ProductionModel, such as ProductionModel(r=0.5, k=1000).")
            )
        self.model._require_own_surplus()
        clean: dict[str, object] = {}
        for name in ("process_error", "index_error"):
            clean[name] = check.number(name, getattr(self, name), at_least=0, at_most=2)
        clean["start"] = check.number("start", self.start, above=0, at_most=1)
        clean["end"] = check.number("end", self.end, above=0, below=1)
        corrected = check.one_of("mean_corrected", self.mean_corrected, (False, True))
        clean["mean_corrected"] = bool(corrected)
        check.set_fields(self, **clean)
        _ = self.history_harvest_rate  # refuses a history that cannot happen

    def __repr__(self) -> str:
        """On one line: the model alone would show itself as a table."""
        model, settings = (
            ", ".join(f"{one.name}={getattr(of, one.name)}" for one in fields(of)[first:])
            for of, first in ((self.model, 0), (self, 1))
        )
        return f"Scenario(ProductionModel({model}), {settings})"

    @property
    def history_harvest_rate(self) -> float:
        """The share of the stock that is caught in each year of the history."""
        return _harvest_rate(self.model.r, self.model.shape, self.start, self.end)


@lru_cache(maxsize=1024)
def _harvest_rate(r: float, shape: float, start: float, end: float) -> float:
    def overshoot(rate: float) -> float:
        depletion = start
        for _ in range(HISTORY_YEARS - 1):
            depletion = float(next_biomass(depletion, rate * depletion, r, 1.0, shape))
        return depletion - end

    highest = 1 - 1e-9
    if not overshoot(0) > 0 > overshoot(highest):
        raise InputError(
            tr(
                "With r = {r:g}, no harvest rate takes the stock from start ({start:g}) to end "
                "({end:g}) in 20 years. Change one of them.",
                r=r,
                start=start,
                end=end,
            )
        )
    return float(brentq(overshoot, 0, highest, xtol=1e-15))


def standard_scenarios(*, shape: float = 2.0, mean_corrected: bool = False) -> tuple[Scenario, ...]:
    """The 108 scenarios of FRA's lecture Type2-02 (2022).

    They cross r (0.3, 0.5, 0.7), process error (0.2, 0.4), index error (0.2, 0.4), and histories
    that start and end at 1/4, 1/2 or 3/4 of K. K is 1,000; no score depends on it.

    Examples
    --------
    >>> scenarios = standard_scenarios()
    >>> len(scenarios), len([one for one in scenarios if one.end < one.start])
    (108, 36)
    """
    errors, levels = (0.2, 0.4), (0.25, 0.5, 0.75)
    return tuple(
        Scenario(
            ProductionModel(r, 1000, shape),
            process_error=process,
            index_error=index,
            start=start,
            end=end,
            mean_corrected=mean_corrected,
        )
        for r, process, index, start, end in product(
            (0.3, 0.5, 0.7), errors, errors, levels, levels
        )
    )
