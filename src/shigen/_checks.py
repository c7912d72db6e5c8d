"""Checks on arguments. Each returns the clean value, or raises an error that names the argument."""

import reprlib
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import TypeAlias, TypeVar, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from shigen._language import tr

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
T = TypeVar("T")


class InputError(ValueError):
    """An argument or a file that cannot be used. The message says which, and what to do.

    Examples
    --------
    >>> import shigen
    >>> try:
    ...     shigen.set_language("fr")
    ... except shigen.InputError as error:
    ...     print(error)
    language must be one of 'en', 'ja', but is 'fr'.
    """


def array(
    name: str,
    value: ArrayLike,
    *,
    at_least: float | None = None,
    above: float | None = None,
    at_most: float | None = None,
    below: float | None = None,
    missing: bool = False,
) -> Floats:
    """A read-only copy of `value` as finite floats within bounds; `missing` lets NaN through."""
    try:
        result = _as_floats(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            tr("{name} must hold numbers only, in rows of equal length.", name=name)
        ) from None
    if np.ma.isMaskedArray(value):
        result[np.ma.getmaskarray(value)] = np.nan

    def refuse(wrong: NDArray[np.bool_], need: str) -> None:
        if wrong.any():
            index = tuple(int(i) for i in np.argwhere(wrong)[0]) if result.ndim else ()
            where = f"{name}{list(index)}" if index else name
            shown = "NaN" if np.isnan(result[index]) else f"{result[index]:.12g}"
            raise InputError(
                tr("{name} must be {need}, but is {value}.", name=where, need=need, value=shown)
            )

    refuse(np.isinf(result) if missing else ~np.isfinite(result), tr("a finite number"))
    if at_least is not None:
        refuse(result < at_least, tr("at least {bound:g}", bound=at_least))
    if above is not None:
        refuse(result <= above, tr("above {bound:g}", bound=above))
    if at_most is not None:
        refuse(result > at_most, tr("at most {bound:g}", bound=at_most))
    if below is not None:
        refuse(result >= below, tr("below {bound:g}", bound=below))
    result.flags.writeable = False
    return result


def _as_floats(value: ArrayLike) -> Floats:
    given = np.asarray(value)
    if given.dtype.kind in "mMc":  # NumPy would count a date from 1970, and drop an imaginary part
        raise TypeError
    if given.dtype == object:
        given = np.where(pd.isna(given), np.nan, given)
    return np.array(given, dtype=np.float64)


def vector(name: str, value: ArrayLike, *, missing: bool = False, **bounds: float) -> Floats:
    """As `array`, for a list of one number or more."""
    result = array(name, value, missing=missing, **bounds)
    if result.ndim != 1 or result.size == 0:
        raise InputError(tr("{name} must be a flat list of one number or more.", name=name))
    return result


def number(name: str, value: object, **bounds: float) -> float:
    """As `array`, for a single number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(
            tr("{name} must be a single number, but is {value}.", name=name, value=_short(value))
        )
    return float(array(name, cast(float, value), missing=False, **bounds))


def integer(name: str, value: object, **bounds: float) -> int:
    """As `number`, for a whole number."""
    result = number(name, value, **bounds)
    if not result.is_integer():
        raise InputError(
            tr("{name} must be a whole number, but is {value}.", name=name, value=result)
        )
    return value if isinstance(value, int) else int(result)


def integers(name: str, value: ArrayLike, **bounds: float) -> list[int]:
    """As `vector`, for whole numbers."""
    values = vector(name, value, missing=False, **bounds)
    if (values % 1).any():
        integer(name, values[values % 1 != 0][0])  # refuses it
    return [int(each) for each in values]


def years(name: str, value: ArrayLike) -> Ints:
    """Whole years, none of them twice, in the order given."""
    result = np.array(integers(name, value), dtype=np.int64)
    distinct, counts = np.unique(result, return_counts=True)
    if (counts > 1).any():
        raise InputError(
            tr(
                "{name} has a duplicate: {year} appears more than once. Give each year once.",
                name=name,
                year=distinct[counts > 1][0],
            )
        )
    result.flags.writeable = False
    return result


def tails(coverage: float) -> tuple[float, float]:
    """The two quantiles between which the middle `coverage` lies.

    >>> tails(0.5)
    (0.25, 0.75)
    """
    tail = (1 - number("coverage", coverage, above=0, below=1)) / 2
    return tail, 1 - tail


def same_length(**arrays: NDArray[np.generic]) -> None:
    """Refuse arrays of unequal length, naming each with its length."""
    if len({len(values) for values in arrays.values()}) > 1:
        lengths = ", ".join(f"{name} ({len(values)})" for name, values in arrays.items())
        raise InputError(tr("These must have the same length: {lengths}.", lengths=lengths))


def one_of(name: str, value: T, choices: Iterable[object]) -> T:
    """`value`, if it is among `choices`."""
    choices = list(choices)
    if not isinstance(value, Hashable) or value not in set(choices):
        raise InputError(
            tr(
                "{name} must be one of {choices}, but is {value}.",
                name=name,
                choices=", ".join(map(repr, choices)),
                value=_short(value),
            )
        )
    return value


def instance_of(name: str, value: T, *kinds: type) -> T:
    """`value`, if it is of one of the `kinds`."""
    if not isinstance(value, kinds):
        raise InputError(
            tr(
                "{name} must be of type {kinds}, but is of type {kind}.",
                name=name,
                kinds=" | ".join(map(_public_name, kinds)),
                kind=_public_name(type(value)),
            )
        )
    return value


def fixed_length(name: str, value: ArrayLike, count: int, **bounds: float) -> tuple[float, ...]:
    """`value` as a tuple of exactly `count` numbers within bounds."""
    values = array(name, value, missing=False, **bounds)
    if values.shape != (count,):
        raise InputError(
            tr(
                "{name} must hold {count} numbers, but holds {got}.",
                name=name,
                count=count,
                got=values.size,
            )
        )
    return tuple(values.tolist())


def _public_name(kind: type) -> str:
    """With the topic, for our own types: two topics have an ``Advice``."""
    package, *inside = kind.__module__.split(".")
    topic = [part for part in inside[:1] if package == "shigen" and not part.startswith("_")]
    return ".".join([*topic, kind.__name__])


def set_fields(frozen: object, /, **values: object) -> None:
    """Give a frozen dataclass its checked values, from its own ``__init__``."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def _short(value: object) -> str:
    return " ".join(reprlib.repr(value).split())
