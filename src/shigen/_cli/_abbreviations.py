"""An abbreviation keeps its meaning when a newer flag begins in the same way."""

import re
from collections.abc import Iterator, Sequence

# The shortest form of each flag that has gained such a rival.
_SHORTEST = {
    "recruitment": {"--d": "--decimal"},
    "type1": {
        "--a": "--autocorrelation",
        "--be": "--beta",
        "--bi": "--biology-years",
        "--ca": "--catch-equation",
        "--curr": "--current-f-years",
        "--d": "--decimal",
        "--e": "--exclude",
        "--f-": "--f-msy",
        "--fir": "--first-rule-year",
        "--he": "--help",
        "--lo": "--loss",
        "--me": "--method",
        "--na": "--natural-mortality",
        "--no": "--no-plus-group",
        "--p": "--plus-group",
        "--res": "--resample",
        "--se": "--seed",
    },
}


def spelt_out(words: Sequence[str]) -> Iterator[str]:
    """A command line with those flags in full. ``--current-f`` is short only if years follow it.

    >>> print(*spelt_out(["type1", "--bio=2020", "--current-f", "2019-2020", "--current-f", "0.3"]))
    type1 --biology-years=2020 --current-f-years 2019-2020 --current-f 0.3
    """
    shortest = next((_SHORTEST[word] for word in words if word in _SHORTEST), {})
    for word, following in zip(words, [*words[1:], ""], strict=False):
        typed, mark, value = word.partition("=")
        meant = [f for short, f in shortest.items() if typed.startswith(short) and typed in f]
        is_whole = typed == "--current-f" and not re.match(r"\d{4}", value or following)
        yield meant[0] + mark + value if meant and not is_whole else word
