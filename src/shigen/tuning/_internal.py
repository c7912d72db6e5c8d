"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.tuning._counts import abundance
from shigen.tuning._fit import objective_of
from shigen.tuning._index import Kind
from shigen.tuning._newton import HIGH, LOW, descend
from shigen.tuning._objective import Objective
from shigen.tuning._targets import FEWEST_VALUES, target_of
from shigen.tuning._words import index_rows

__all__ = [
    "FEWEST_VALUES",
    "HIGH",
    "LOW",
    "Kind",
    "Objective",
    "abundance",
    "descend",
    "index_rows",
    "objective_of",
    "target_of",
]
