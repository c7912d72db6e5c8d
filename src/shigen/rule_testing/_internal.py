"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.rule_testing._scenarios import HISTORY_YEARS, YEARS
from shigen.rule_testing._scores import LEAST_CATCH, MOST_COLLAPSES, MOST_VARIABILITY

__all__ = ["HISTORY_YEARS", "LEAST_CATCH", "MOST_COLLAPSES", "MOST_VARIABILITY", "YEARS"]
