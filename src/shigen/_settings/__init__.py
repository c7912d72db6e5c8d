"""The settings of a type-1 run. They load no model, so that ``shigen --help`` stays quick.

`_table` describes each setting once. The flags, the run file with its comments, and the checks
on types are all made from it.
"""

from shigen._settings._advice import AUTOCORRELATIONS, CURVES, LOSSES
from shigen._settings._assessment import DECIMAL_MARKS
from shigen._settings._forms import BY_YEAR, NUMBERS, SWITCH, YEARS, Form
from shigen._settings._in_use import idle, in_section, is_tuned, refuse_idle
from shigen._settings._run_file import from_text, read, to_text, with_paths
from shigen._settings._setting import Setting
from shigen._settings._table import SECTIONS, SETTINGS, key_of
from shigen._settings._values import Settings

__all__ = [
    "AUTOCORRELATIONS",
    "BY_YEAR",
    "CURVES",
    "DECIMAL_MARKS",
    "LOSSES",
    "NUMBERS",
    "SECTIONS",
    "SETTINGS",
    "SWITCH",
    "YEARS",
    "Form",
    "Setting",
    "Settings",
    "from_text",
    "idle",
    "in_section",
    "is_tuned",
    "key_of",
    "read",
    "refuse_idle",
    "to_text",
    "with_paths",
]
