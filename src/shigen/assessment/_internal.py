"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.assessment._assessment import RECENT_YEARS
from shigen.assessment._biology import TABLES, biology_of
from shigen.assessment._cohorts import F_RANGE, one_year_on, work_back
from shigen.assessment._consistency import doubts
from shigen.assessment._retrospective import QUANTITIES, peeled, series, totals
from shigen.assessment._tables import age_range, at_age, consecutive, in_age_order, positions
from shigen.assessment._vpa import assess, check_alpha, data_of
from shigen.assessment._zeros import usable_catch

__all__ = [
    "F_RANGE",
    "QUANTITIES",
    "RECENT_YEARS",
    "TABLES",
    "age_range",
    "assess",
    "at_age",
    "biology_of",
    "check_alpha",
    "consecutive",
    "data_of",
    "doubts",
    "in_age_order",
    "one_year_on",
    "peeled",
    "positions",
    "series",
    "totals",
    "usable_catch",
    "work_back",
]
