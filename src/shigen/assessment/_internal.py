"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.assessment._assessment import RECENT_YEARS
from shigen.assessment._biology import TABLES, biology_of
from shigen.assessment._cohorts import HIGHEST_F, LOWEST_F, one_year_on, work_back
from shigen.assessment._consistency import doubts
from shigen.assessment._retrospective import (
    QUANTITIES,
    WITH_NUMBERS,
    check_peels,
    peel_failed,
    series,
    totals,
)
from shigen.assessment._tables import age_range, at_age, consecutive, in_age_order, positions
from shigen.assessment._vpa import assess, check_alpha, data_of
from shigen.assessment._zeros import check_caught_in, usable_catch

__all__ = [
    "HIGHEST_F",
    "LOWEST_F",
    "QUANTITIES",
    "RECENT_YEARS",
    "TABLES",
    "WITH_NUMBERS",
    "age_range",
    "assess",
    "at_age",
    "biology_of",
    "check_alpha",
    "check_caught_in",
    "check_peels",
    "consecutive",
    "data_of",
    "doubts",
    "in_age_order",
    "one_year_on",
    "peel_failed",
    "positions",
    "series",
    "totals",
    "usable_catch",
    "work_back",
]
