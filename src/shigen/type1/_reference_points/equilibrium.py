"""The deterministic equilibrium: where a stock would settle if recruitment had no noise."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import tr
from shigen._result import Absent
from shigen.recruitment import StockRecruit
from shigen.type1._population.model import MAX_MULTIPLIER, PopulationModel, setup_of
from shigen.type1._reference_points.msy import no_peak

Quantity: TypeAlias = Literal["ssb", "catch"]
_GRID = np.append(0.0, np.geomspace(1 / MAX_MULTIPLIER, MAX_MULTIPLIER, 321))


class Equilibrium(NamedTuple):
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
    columns = _steady(model, relation, values) | {"percent_spr": model.percent_spr(values)}
    return pd.DataFrame(columns, pd.Index(values, name="multiplier"))


def _steady(model: PopulationModel, relation: StockRecruit, x: Floats) -> dict[str, Floats]:
    """The equations of `equilibrium`, at the multipliers `x`."""
    unit = model.per_recruit(x)
    ssb, catch = relation.equilibrium_ssb(unit.ssb), unit.catch.sum(axis=0)
    recruits = np.divide(ssb, unit.ssb, out=np.zeros_like(x), where=ssb > 0)
    return {
        "ssb": recruits * unit.ssb,
        "catch": recruits * catch,
        "biomass": recruits * unit.biomass,
        "recruits": recruits * unit.recruits,
        "harvest_rate": np.divide(catch, unit.biomass, out=x * np.nan, where=unit.biomass > 0),
    }


class Equilibria:
    """Finds the deterministic twin of each reference point."""

    def __init__(self, model: PopulationModel, relation: StockRecruit) -> None:
        self.steady = partial(_steady, model, relation)
        unfished = relation.unfished_ssb(float(model.per_recruit(np.zeros(1)).ssb[0]))
        if isinstance(unfished, Absent):
            raise _no_equilibrium(unfished)

    @cached_property
    def peak(self) -> Equilibrium:
        catch = self.steady(_GRID)["catch"]
        if catch.max() <= catch[-1] * (1 + 1e-9):
            raise no_peak()
        return self._zoom(_GRID, catch, "catch", np.argmax)

    def at(self, multiplier: float) -> Equilibrium:
        values = self.steady(np.array([multiplier], dtype=float))
        return Equilibrium(multiplier, float(values["ssb"][0]), float(values["catch"][0]))

    def falling_to(self, quantity: Quantity, level: float, start: float) -> Equilibrium | None:
        """The first equilibrium past the multiplier `start` at which `quantity` is `level`."""
        grid = np.append(start, _GRID[start < _GRID])
        values = self.steady(grid)[quantity]
        if values[0] < level * (1 - 1e-12) or values.min() >= level:
            return None
        found = self._zoom(grid, values, quantity, lambda v: max((v < level).argmax() - 1, 0))
        # A hockey stick drops from its break point to nothing at one F, where any SSB is steady.
        scale = level / getattr(found, quantity)
        return Equilibrium(found.multiplier, found.ssb * scale, found.catch * scale)

    def _zoom(
        self, grid: Floats, values: Floats, quantity: Quantity, pick: Callable[[Floats], Any]
    ) -> Equilibrium:
        """Narrow a grid about the value picked, which is sound at a hockey stick's kink too."""
        for _ in range(4):
            best = pick(values)
            grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 129)
            values = self.steady(grid)[quantity]
        return self.at(float(grid[pick(values)]))


def _no_equilibrium(why: Absent) -> InputError:
    return InputError(
        tr("There is no equilibrium: {reason}. Try another stock-recruit curve.", reason=why.reason)
    )
