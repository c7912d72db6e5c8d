"""What the fits to samples share: paired columns, least squares, and intervals."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from shigen import _checks as check
from shigen._checks import Floats, InputError
from shigen._language import heading, tr
from shigen._notes import Note
from shigen._result import Result
from shigen._summary import Summary


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Estimates(Result):
    """Estimates with standard errors. Each key of `standard_errors` names an attribute."""

    data: pd.DataFrame
    standard_errors: Mapping[str, float]
    degrees_of_freedom: float
    notes: tuple[str, ...]

    _ON_LOG_SCALE: ClassVar[tuple[str, ...]] = ()

    def interval(self, quantity: str, coverage: float = 0.95) -> tuple[float, float]:
        """The estimate ± t standard errors; on the log scale for what is fitted on it."""
        error = self.standard_errors[check.one_of("quantity", quantity, self.standard_errors)]
        estimate = getattr(self, quantity)
        reach = stdtrit(self.degrees_of_freedom, check.tails(coverage)) * error
        on_logs = quantity in self._ON_LOG_SCALE
        lower, upper = estimate * np.exp(reach / estimate) if on_logs else estimate + reach
        return float(lower), float(upper)

    def to_frame(self, coverage: float = 0.95) -> pd.DataFrame:
        """A row for each quantity: ``estimate``, ``standard_error``, ``lower`` and ``upper``."""
        rows = [
            (getattr(self, name), error, *self.interval(name, coverage))
            for name, error in self.standard_errors.items()
        ]
        names = pd.Index(list(self.standard_errors), name="quantity")
        return pd.DataFrame(rows, names, ["estimate", "standard_error", "lower", "upper"])

    @abstractmethod
    def _title(self) -> str: ...

    def _summary(self) -> Summary:
        title = tr("{fit}, with 95% intervals", fit=self._title())
        return Summary(title, table=self.to_frame().rename(index=heading), notes=self.notes)


def complete_rows(
    needed: list[str] | None = None, /, **columns: ArrayLike
) -> tuple[pd.DataFrame, list[str]]:
    """The columns side by side, less rows that lack a value in any, or in those `needed`.

    Series are paired by their labels.
    """
    labels = next((c.index for c in columns.values() if isinstance(c, pd.Series)), pd.Index([]))
    clean = {}
    for name, column in columns.items():
        if isinstance(column, pd.Series) and not column.index.equals(labels):
            if not (labels.is_unique and column.index.is_unique) or set(labels) ^ set(column.index):
                raise InputError(
                    tr(
                        "{names} have different rows. Take them from one table, or give "
                        "{name}.to_numpy() to pair them by position.",
                        names=", ".join(columns),
                        name=name,
                    )
                )
            column = column.reindex(labels)
        clean[name] = check.vector(name, column, missing=True, at_least=0)
    check.same_length(**clean)
    table = pd.DataFrame(clean)
    complete = table.dropna(subset=needed, ignore_index=True)
    if len(complete) == len(table):
        return complete, []
    note = Note(
        "incomplete_rows",
        "{count} of {total} rows lack a value, and are left out.",
        count=len(table) - len(complete),
        total=len(table),
    )
    return complete, [note]


def require_enough(name: str, values: Floats, parameters: int) -> None:
    """Refuse a sample that cannot fix so many parameters and leave a scatter to measure."""
    if len(np.unique(values)) < parameters or len(values) <= parameters:
        raise InputError(
            tr(
                "This fit needs at least {fish} fish, with {count} different values of {name}.",
                fish=parameters + 1,
                count=parameters,
                name=name,
            )
        )


def straight_line(x: Floats, y: Floats, weights: Floats | None = None) -> tuple[Floats, Floats]:
    """The intercept and the slope by least squares, and their standard errors."""
    root = None if weights is None else np.sqrt(weights)
    coefficients, covariance = np.polyfit(x, y, 1, w=root, cov=True)
    return coefficients[::-1], np.sqrt(np.diag(covariance))[::-1]
