"""An explorer's controls. Each offers a fixed list of values, so that all can be computed ahead."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError
from shigen._summary import format_value


class Stops(NamedTuple):
    """A control's values, the text shown for each, and the position that it starts at."""

    values: list[object]
    texts: list[str]
    start: int


@dataclass(frozen=True, eq=False)
class Slider:
    """A slider over `values`. It starts at the one nearest `start`, or else at the first.

    `format` is a format specification for the value shown, such as ``".2f"``.

    Examples
    --------
    >>> Slider("F (per year)", np.linspace(0, 1, 11), start=0.3).start
    0.3
    """

    label: str
    values: ArrayLike
    _: KW_ONLY
    start: float | None = None
    format: str | None = None

    def _stops(self) -> Stops:
        numbers = _checks.vector("values", self.values)
        start = numbers[0] if self.start is None else _checks.number("start", self.start)
        # Twelve digits turn linspace's 0.30000000000000004 into the 0.3 that the reader sees.
        whole = np.issubdtype(np.asarray(self.values).dtype, np.integer)
        values: list[object] = [int(x) if whole else float(f"{x:.12g}") for x in numbers]
        texts = [format(x, self.format) if self.format else format_value(x) for x in values]
        if len(set(texts)) < max(len(texts), 2):
            raise InputError(
                f"The slider {self.label!r} needs two values or more, all shown differently."
            )
        return Stops(values, texts, int(np.argmin(abs(numbers - start))))


@dataclass(frozen=True, eq=False)
class Choice:
    """A menu. `options` maps the text shown to the value passed; `start` is one of either.

    Examples
    --------
    >>> Choice("Gear", {"Trawl": "trawl", "Gillnet": "gillnet"}, start="gillnet").start
    'gillnet'
    """

    label: str
    options: Mapping[str, object]
    _: KW_ONLY
    start: object = None

    def _stops(self) -> Stops:
        texts, values = list(self.options), list(self.options.values())
        if len(texts) < 2:
            raise InputError(f"The choice {self.label!r} needs two options or more.")
        if self.start is None:
            return Stops(values, texts, 0)
        both = [*texts, *values]
        start = both.index(_checks.one_of("start", self.start, both))
        return Stops(values, texts, start % len(texts))


Control: TypeAlias = Slider | Choice
