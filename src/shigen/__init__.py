"""From a fish's life history to a catch limit.

Each topic is a module of its own, such as ``shigen.per_recruit`` or ``shigen.type2``.
"""

from shigen import _checks, _language
from shigen._checks import InputError
from shigen._result import Absent

__version__ = "0.3.0"
__all__ = ["Absent", "InputError", "set_language"]


def set_language(language: str) -> None:
    """Choose the language of figures, displayed tables and messages: ``"en"`` or ``"ja"``.

    Attribute names, JSON keys and the columns of ``to_frame()`` are the same in both.

    Examples
    --------
    >>> set_language("ja")
    >>> print(Absent("ピークがありません"))
    なし：ピークがありません
    """
    _language.use_language(_checks.one_of("language", language, _language.LANGUAGES))
