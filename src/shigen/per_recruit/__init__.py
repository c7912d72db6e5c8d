"""Per-recruit analysis: what one young fish is expected to spawn and to yield in its life.

Describe the fish with a `LifeHistory`. Then `spr`, `percent_spr` and `ypr` say what a given fishing
mortality does to it, and `reference_points` finds the fishing that meets each standard.
"""

from shigen.per_recruit._by_year import FishingByYear, fishing_by_year
from shigen.per_recruit._curves import percent_spr, spr, survivors, ypr
from shigen.per_recruit._life_history import LifeHistory
from shigen.per_recruit._rates import to_annual_rate, to_coefficient
from shigen.per_recruit._reference_points import (
    ReferencePoint,
    ReferencePoints,
    f_0_1,
    f_max,
    f_med,
    f_percent_spr,
    f_sus,
    reference_points,
)

__all__ = [
    "FishingByYear",
    "LifeHistory",
    "ReferencePoint",
    "ReferencePoints",
    "f_0_1",
    "f_max",
    "f_med",
    "f_percent_spr",
    "f_sus",
    "fishing_by_year",
    "percent_spr",
    "reference_points",
    "spr",
    "survivors",
    "to_annual_rate",
    "to_coefficient",
    "ypr",
]
