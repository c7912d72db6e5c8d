"""Checks on what kind of thing an argument is, in the manner of `_checks`."""

from numpy.typing import ArrayLike

from shigen._checks import InputError, T, array
from shigen._language import tr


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
