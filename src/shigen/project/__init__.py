"""The closing project: a simulated stock of your own, with a hidden truth and one trap.

`create` writes the stock's files, `check` marks each stage of your work, and `reveal` shows the
truth and what your advice would have done. ``shigen project`` does the same for a whole class.
"""

from shigen.project._check import check
from shigen.project._folder import create
from shigen.project._reveal import Outcome, reveal

__all__ = ["Outcome", "check", "create", "reveal"]
