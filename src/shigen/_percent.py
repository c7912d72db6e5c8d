"""The one reader of a percentage that a user has typed."""

import re
import unicodedata


def percentage(text: str) -> float | None:
    """The number in a text such as "60%", or None unless it is from 0% to 100%.

    >>> [percentage(text) for text in (".5%", "100 %", "６０％", "160%", "60")]
    [0.5, 100.0, 60.0, None, None]
    """
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *%", unicodedata.normalize("NFKC", text).strip())
    return float(found[1]) if found and float(found[1]) <= 100 else None
