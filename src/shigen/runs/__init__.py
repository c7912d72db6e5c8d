"""A whole type-1 run, from the files to the advice, as ``shigen type1`` makes it.

`read` loads a run file as `Settings`, and `run` carries it out. `advise` is the part of that from
an assessment to the harvest control rule, and `compare_choices` shows which choices decide it.
"""

from shigen._settings import Settings, read
from shigen.runs._advice import Advice, advise
from shigen.runs._alternatives import Alternatives, compare_choices
from shigen.runs._result import Run
from shigen.runs._run import run

__all__ = ["Advice", "Alternatives", "Run", "Settings", "advise", "compare_choices", "read", "run"]
