"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.type1._arguments import biomass_level, count_of_years, refuse_share, year_in
from shigen.type1._intervals import status_and_abc
from shigen.type1._population.age_inputs import level_line
from shigen.type1._population.draws import check_size
from shigen.type1._population.model import MAX_MULTIPLIER, overrides, settled
from shigen.type1._reference_points.find import rough_msy
from shigen.type1._reference_points.proxy import per_recruit_point
from shigen.type1._rule.projection import PROJECTION_ARRAYS, QUANTITIES, Quantity
from shigen.type1._rule.schedule import KnownRecruits
from shigen.type1._rule.tables import STANDARD_BETAS, TABLES

__all__ = [
    "MAX_MULTIPLIER",
    "PROJECTION_ARRAYS",
    "QUANTITIES",
    "STANDARD_BETAS",
    "TABLES",
    "KnownRecruits",
    "Quantity",
    "biomass_level",
    "check_size",
    "count_of_years",
    "level_line",
    "overrides",
    "per_recruit_point",
    "refuse_share",
    "rough_msy",
    "settled",
    "status_and_abc",
    "year_in",
]
