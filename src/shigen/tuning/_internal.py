"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.tuning._again import YearlyRefits
from shigen.tuning._counts import abundance
from shigen.tuning._index import Kind
from shigen.tuning._targets import FEWEST_VALUES, target_of
from shigen.tuning._words import index_rows

__all__ = ["FEWEST_VALUES", "Kind", "YearlyRefits", "abundance", "index_rows", "target_of"]
