"""From a fish's life history to a catch limit.

Each topic is a module of its own, such as ``shigen.per_recruit`` or ``shigen.type2``.
"""

from shigen._checks import InputError
from shigen._language import set_language
from shigen._result import Absent

__version__ = "0.1.0"
__all__ = ["Absent", "InputError", "set_language"]
