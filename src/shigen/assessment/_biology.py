"""The biology that the data of a cohort analysis and its result both hold."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import Floats, Ints
from shigen._mortality import CATCH_EQUATIONS, CatchEquation
from shigen.assessment._tables import at_age
from shigen.per_recruit._internal import shares, zero_if_unused

TABLES = ("weight", "maturity", "natural_mortality", "f_before_spawning", "m_before_spawning")


def checked_biology(
    ages: Ints,
    years: Ints,
    *,
    weight: ArrayLike,
    maturity: ArrayLike,
    natural_mortality: ArrayLike,
    f_before_spawning: ArrayLike,
    m_before_spawning: ArrayLike,
    catch_weight: ArrayLike | None,
    plus_group: bool,
    catch_equation: CatchEquation,
) -> dict[str, Any]:
    """The arguments as fields, with each table spread to ages by years."""

    def table(name: str, value: ArrayLike) -> Floats:
        return at_age(name, value, ages, years, spread=True)

    def share(name: str, value: ArrayLike) -> Floats:
        return shares(name, table(name, value))

    return {
        "ages": ages,
        "years": years,
        "natural_mortality": table("natural_mortality", natural_mortality),
        "weight": table("weight", weight),
        "maturity": share("maturity", maturity),
        "f_before_spawning": share("f_before_spawning", zero_if_unused(f_before_spawning)),
        "m_before_spawning": share("m_before_spawning", zero_if_unused(m_before_spawning)),
        "catch_weight": None if catch_weight is None else table("catch_weight", catch_weight),
        "plus_group": bool(_checks.one_of("plus_group", plus_group, (True, False))),
        "catch_equation": _checks.one_of("catch_equation", catch_equation, CATCH_EQUATIONS),
    }


def biology_of(stock: Any, columns: slice = np.s_[:]) -> dict[str, Any]:
    """The fields that `checked_biology` gave to `stock`, in all or some of its years."""
    tables = {name: getattr(stock, name) for name in (*TABLES, "catch_weight")}
    return {
        **{name: table[:, columns] for name, table in tables.items() if table is not None},
        "ages": stock.ages,
        "years": stock.years[columns],
        "plus_group": stock.plus_group,
        "catch_equation": stock.catch_equation,
    }
