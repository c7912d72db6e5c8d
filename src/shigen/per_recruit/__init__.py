"""Per-recruit analysis: what one young fish is expected to spawn and to yield in its life."""

from shigen.per_recruit._curves import percent_spr, spr, survivors, ypr
from shigen.per_recruit._life_history import LifeHistory
from shigen.per_recruit._rates import to_annual_rate, to_coefficient

__all__ = [
    "LifeHistory",
    "percent_spr",
    "spr",
    "survivors",
    "to_annual_rate",
    "to_coefficient",
    "ypr",
]
