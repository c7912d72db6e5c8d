"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.type2 import _core as formulas  # the rules on plain arrays, for many runs at once
from shigen.type2._core import reaches
from shigen.type2._older import level_name
from shigen.type2._rules import LEVELS, Level, as_rule, expects_no_last_catch, rule_in_words
from shigen.type2._series import latest_year

__all__ = [
    "LEVELS",
    "Level",
    "as_rule",
    "expects_no_last_catch",
    "formulas",
    "latest_year",
    "level_name",
    "reaches",
    "rule_in_words",
]
