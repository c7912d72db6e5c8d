"""The deterministic equilibrium: where a stock would settle if recruitment had no noise."""

from collections.abc import Callable
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._result import Absent
from shigen.recruitment import StockRecruit
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, setup_of

_GRID = np.append(0.0, np.geomspace(1 / MAX_MULTIPLIER, MAX_MULTIPLIER, 321))


class Balance(NamedTuple):
    """One deterministic equilibrium."""

    multiplier: float
    ssb: float
    catch: float


def equilibrium(model: PopulationModel, multipliers: ArrayLike) -> pd.DataFrame:
    """Where the stock settles without noise, at each multiple of current F.

    SSB solves S = SPR·curve(S). Recruits are then S/SPR, and the catch is recruits × yield per
    recruit. A Ricker stock may cycle about this point rather than settle on it.

    Examples
    --------
    >>> from shigen import simulated
    >>> from shigen.type1 import AgeModel
    >>> stock = simulated.stock()
    >>> model = AgeModel(stock.truth, stock.stock_recruit)
    >>> equilibrium(model, [0, 0.5, 1])[["ssb", "catch"]].round()
                     ssb    catch
    multiplier
    0.0         174231.0      0.0
    0.5          77154.0  12908.0
    1.0          39756.0  12977.0
    """
    values = check.array("multipliers", multipliers, at_least=0, at_most=MAX_MULTIPLIER)
    values = check.vector("multipliers", np.atleast_1d(values))
    relation = setup_of(model).stock_recruit
    if isinstance(relation.max_recruits, Absent):
        raise _no_equilibrium(relation.max_recruits)
    unit = model.per_recruit(values)
    recruits = _recruits(relation, unit.ssb)
    catch = unit.catch.sum(axis=0)
    columns = {
        "ssb": recruits * unit.ssb,
        "catch": recruits * catch,
        "biomass": recruits * unit.biomass,
        "recruits": recruits * unit.recruits,
        "harvest_rate": catch / unit.biomass,
        "percent_spr": model.percent_spr(values),
    }
    return pd.DataFrame(columns, pd.Index(values, name="multiplier"))


class Equilibria:
    """Finds the deterministic twin of each reference point."""

    def __init__(self, model: PopulationModel, relation: StockRecruit) -> None:
        self.model, self.relation = model, relation
        unfished = relation.unfished_ssb(float(model.per_recruit(np.zeros(1)).ssb[0]))
        if isinstance(unfished, Absent):
            raise _no_equilibrium(unfished)

    @cached_property
    def peak(self) -> Balance:
        catch = self._values(_GRID)["catch"]
        if catch.max() <= catch[-1] * (1 + 1e-9):
            raise no_peak()
        return self.at(_zoom(_GRID, lambda grid: self._values(grid)["catch"].argmax()))

    def at(self, multiplier: float) -> Balance:
        values = self._values(np.array([multiplier]))
        return Balance(multiplier, float(values["ssb"][0]), float(values["catch"][0]))

    def falling_to(
        self, quantity: Literal["ssb", "catch"], level: float, start: float
    ) -> Balance | None:
        """The first equilibrium past the multiplier `start` at which `quantity` is `level`."""
        grid = np.append(start, _GRID[start < _GRID])
        values = self._values(grid)[quantity]
        if values[0] < level * (1 - 1e-12) or values.min() >= level:
            return None

        def last_above(grid: Floats) -> int:
            return max(int((self._values(grid)[quantity] < level).argmax()) - 1, 0)

        # A hockey stick drops from its break point to nothing at one F, where any SSB is steady.
        found = self.at(_zoom(grid, last_above))
        scale = level / getattr(found, quantity)
        return Balance(found.multiplier, found.ssb * scale, found.catch * scale)

    def _values(self, multipliers: Floats) -> dict[str, Floats]:
        unit = self.model.per_recruit(multipliers)
        recruits = _recruits(self.relation, unit.ssb)
        return {"ssb": recruits * unit.ssb, "catch": recruits * unit.catch.sum(axis=0)}


def no_peak() -> InputError:
    return InputError(
        tr(
            "There is no MSY: the long-run catch has no peak, however hard the stock is fished. "
            "Check the stock-recruit curve, and whether the fish all spawn before they are caught."
        )
    )


def _no_equilibrium(why: Absent) -> InputError:
    return InputError(
        tr("There is no equilibrium: {reason}. Try another stock-recruit curve.", reason=why.reason)
    )


def _recruits(relation: StockRecruit, spr: Floats) -> Floats:
    ssb = relation.equilibrium_ssb(spr)
    return np.divide(ssb, spr, out=np.zeros_like(spr), where=ssb > 0)


def _zoom(grid: Floats, pick: Callable[[Floats], int | np.intp]) -> float:
    """Narrow a grid about the point picked, which is sound at a hockey stick's kink and cliff."""
    for _ in range(4):
        best = int(pick(grid))
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 129)
    return float(grid[pick(grid)])
