"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.older_rules._advice import measure_name
from shigen.older_rules._state import trend_name
from shigen.older_rules._thresholds import share_of_reference

__all__ = ["measure_name", "share_of_reference", "trend_name"]
