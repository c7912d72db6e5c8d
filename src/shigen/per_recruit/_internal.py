"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.per_recruit._curves import f_at_age, spawning_at_age
from shigen.per_recruit._life_history import no_share, shares, survivorship, zero_if_unused
from shigen.per_recruit._reference_points import at_percent_spr

__all__ = [
    "at_percent_spr",
    "f_at_age",
    "no_share",
    "shares",
    "spawning_at_age",
    "survivorship",
    "zero_if_unused",
]
