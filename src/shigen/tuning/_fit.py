"""A tuned cohort analysis, and what to know before using it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import Assessment, CatchAtAge
from shigen.assessment._internal import assess
from shigen.tuning import _words
from shigen.tuning._counts import age_ends, waits_for_spawning
from shigen.tuning._equations import sigma_groups, trial
from shigen.tuning._index import Index
from shigen.tuning._newton import Optimum, best_of_many_starts
from shigen.tuning._objective import Objective
from shigen.tuning._settings import (
    Estimator,
    Method,
    Ridge,
    Scale,
    Settings,
    checked,
    uses_terminal_years,
)
from shigen.tuning._targets import line_up
from shigen.tuning._warnings import Runaway, index_notes, runaway_ages, search_notes


@dataclass(frozen=True, repr=False, eq=False)
class TunedVpa(Result):
    """What `tune` returns.

    Attributes
    ----------
    assessment
        The stock's history, ready for a stock-recruit fit and `shigen.type1.AgeModel`.
    data, indices
        What was fitted. An index without a name has been given its number.
    settings
        The other arguments of `tune`, as attributes.
    index_table
        A row for each index: ``q``, ``b``, ``sigma``, its number of values ``n``, and the
        ``autocorrelation`` of its residuals, Σrₜrₜ₊₁/Σrₜ² with any gaps closed up.
    objective
        The minimum of (1 − λ)·L + λ·P.
    log_likelihood, aic
        Both leave out the penalty. As in FRA's course, AIC counts only each σ and each estimated b,
        so it compares fits with the same method and data.
    runaway
        The ages whose last F the indices do not hold: age → ``"zero"``, ``"infinity"`` or
        ``"undetermined"``. It is empty for a sound fit.
    converged
        Whether the search settled.
    notes
        What to know before using the fit.

    Examples
    --------
    >>> from shigen import simulated
    >>> stock = simulated.surveyed_stock()
    >>> fit = tune(stock.data, stock.indices)
    >>> fit.runaway, fit.index_table["sigma"].round(2).tolist()
    ({}, [0.27, 0.18, 0.17])
    """

    assessment: Assessment
    data: CatchAtAge
    indices: tuple[Index, ...]
    settings: Settings
    index_table: pd.DataFrame
    objective: float
    log_likelihood: float
    aic: float
    runaway: dict[int, Runaway]
    converged: bool
    notes: tuple[str, ...]
    _fitted: pd.DataFrame
    _optimum: Optimum
    _default_years: bool = False  # whether the terminal years were left to their default

    def to_frame(self) -> pd.DataFrame:
        """For each index and year: its ``observed`` and ``predicted`` value, X and the residual."""
        return self._fitted.copy()

    def fitted_to(self) -> pd.DataFrame:
        """What each index was fitted to, with a row for each.

        The columns are ``kind``, ``first_age``, ``last_age``, ``timing``, ``at_spawning`` (true if
        the shares of F and M before spawning stand in for the timing), ``first_year``,
        ``last_year``, and ``inferred``, a tuple as in `Index`.

        Examples
        --------
        >>> from shigen import simulated
        >>> stock = simulated.surveyed_stock()
        >>> tune(stock.data, stock.indices).fitted_to()["first_age"].to_dict()
        {'Recruit survey': 1, 'Adult survey': 3, 'Egg survey': 1}
        """
        rows = []
        for index in self.indices:
            first, last = age_ends(index, self.data.ages)
            years = self._fitted.loc[index.name].index
            rows.append(
                {
                    "kind": index.kind,
                    "first_age": int(first),
                    "last_age": int(last),
                    "timing": index.timing,
                    "at_spawning": waits_for_spawning(index, self.data),
                    "first_year": years[0],
                    "last_year": years[-1],
                    "inferred": index.inferred,
                }
            )
        return pd.DataFrame(rows, self.index_table.index)

    def refit(self, **changes: Any) -> "TunedVpa":
        """The same analysis with some changes.

        A change is an argument of `tune`, a field of `CatchAtAge` such as ``natural_mortality``,
        or ``b`` for all the indices. Terminal years that were left to their default move with the
        data, and a setting that a change leaves with no part to play is dropped.

        Examples
        --------
        >>> from shigen import simulated
        >>> stock = simulated.surveyed_stock()
        >>> fit = tune(stock.data, stock.indices)
        >>> bool(fit.refit(natural_mortality=0.4).assessment.ssb[-1] > fit.assessment.ssb[-1])
        True
        """
        data, indices = changes.pop("data", self.data), changes.pop("indices", self.indices)
        if of_data := {field.name for field in fields(CatchAtAge)} & set(changes):
            data = replace(data, **{name: changes.pop(name) for name in of_data})
        if "b" in changes:
            b = changes.pop("b")
            indices = [replace(index, b=b) for index in indices]
        options = dict(vars(self.settings))
        if unknown := set(changes) - set(options):
            raise InputError(tr("There is no setting {name} to change.", name=min(unknown)))
        options |= changes
        if options["method"] != "two_step" and "selectivity" not in changes:
            options["selectivity"] = None
        unused = not uses_terminal_years(*(options[k] for k in ("method", "selectivity", "ridge")))
        if (self._default_years or unused) and "terminal_years" not in changes:
            options["terminal_years"] = None
        return tune(data, indices, **options)

    def _summary(self) -> Summary:
        stock, year = self.assessment, self.assessment.years[-1]
        rows = [
            *_words.setting_rows(self.settings),
            (tr("Log-likelihood"), f"{self.log_likelihood:.2f}"),
            (tr("SSB in {year}", year=year), stock.ssb[-1]),
            (tr("Biomass in {year}", year=year), stock.biomass[-1]),
            (
                tr("F at age in {year}", year=year),
                ", ".join(f"{f:.3g}" for f in stock.fishing_mortality[:, -1]),
            ),
            *_words.index_rows(self.fitted_to(), self.data),
        ]
        table = self.index_table.round({"b": 2, "sigma": 2, "autocorrelation": 2})
        return Summary(tr("Tuned cohort analysis"), rows, table, self.notes, estimates=True)


def tune(
    data: CatchAtAge,
    indices: Index | Iterable[Index],
    *,
    method: Method = "selectivity_update",
    estimator: Estimator = "likelihood",
    alpha: float = 1.0,
    terminal_years: ArrayLike | None = None,
    selectivity: ArrayLike | None = None,
    selectivity_scale: Scale = "max",
    ridge: Ridge | None = None,
) -> TunedVpa:
    """Find the last year's F whose cohorts follow the indices best.

    Each trial F gives a history by the backward pass of `shigen.assessment.vpa`, and so the
    abundance X that each index I should follow: ln I = ln q + b·ln X + residual. With Sₖ the sum of
    squares of index k's nₖ residuals, the search minimises::

        least_squares    L = Σ weightₖ·Sₖ
        likelihood       L = Σ nₖ/2·(ln 2πσₖ² + 1),  σₖ² = ΣS/Σn over its sigma_group

    It needs no starting values. It descends from several, with F between 10⁻⁶ and 50 per year, and
    warns if the best F runs to zero or infinity.

    Parameters
    ----------
    data
        The catch at age and the biology.
    indices
        One `Index` or more. They may run a year beyond the catch.
    method
        ``"two_step"``: F = p·s, with the selectivity s given, or else the mean over
        `terminal_years` in the untuned analysis. ``"selectivity_update"``: the same, but s is that
        mean in this very analysis. ``"all_ages"``: one p for each age but the oldest, which needs
        indices that tell the ages apart, or a `ridge`.
    estimator
        Likelihood lets the data weigh the indices, and least squares uses each one's `weight`.
    alpha
        α, the F of the oldest age over that of the age below.
    terminal_years
        By default, the three years before the last.
    selectivity
        One value for each age, for ``"two_step"``.
    selectivity_scale
        Selectivity is a year's F over its ``"max"``, its ``"oldest"`` age's or its ``"sum"``.
    ridge
        A penalty on the last year's F.

    Examples
    --------
    The true last SSB of a simulated stock, the tuned estimate and the untuned one:

    >>> from shigen import simulated
    >>> stock = simulated.surveyed_stock()
    >>> tuned = tune(stock.data, stock.indices).assessment
    >>> [round(float(each.ssb[-1]), -3) for each in (stock.truth, tuned, stock.assessment)]
    [40000.0, 35000.0, 89000.0]
    """
    _checks.instance_of("data", data, CatchAtAge)
    settings = checked(
        data,
        method=method,
        estimator=estimator,
        alpha=alpha,
        terminal_years=terminal_years,
        selectivity=selectivity,
        selectivity_scale=selectivity_scale,
        ridge=ridge,
    )
    targets, notes = line_up(data, _named(indices, estimator))
    objective = Objective.of(data, targets, settings)
    fit = _result(objective, best_of_many_starts(objective), notes)
    return replace(fit, _default_years=terminal_years is None)


def objective_of(fit: TunedVpa) -> Objective:
    """What `fit` minimised."""
    _checks.instance_of("fit", fit, TunedVpa)
    return Objective.of(fit.data, line_up(fit.data, fit.indices)[0], fit.settings)


def _named(indices: Index | Iterable[Index], estimator: Estimator) -> list[Index]:
    """The indices, each with a name of its own."""
    named = []
    for number, index in enumerate(indices if isinstance(indices, Iterable) else [indices], 1):
        _checks.instance_of(f"indices[{number - 1}]", index, Index)
        named.append(index if index.name else replace(index, name=tr("Index {n}", n=number)))
    names = [index.name for index in named]
    if not names or len(set(names)) < len(names):
        raise InputError(tr("Give one index or more, each with a name of its own."))
    if estimator == "likelihood" and any(index.weight != 1 for index in named):
        raise InputError(
            tr(
                "Likelihood weighs each index by its σ, and takes no weight. Leave out the "
                'weights, or choose estimator="least_squares".'
            )
        )
    return named


def _result(objective: Objective, optimum: Optimum, notes: Sequence[str]) -> TunedVpa:
    if not np.isfinite(optimum.value[0]):
        raise InputError(
            tr(
                "No F in the last year gives a finite fit. Check that each age has a catch in "
                'terminal_years, or choose method="all_ages".'
            )
        )
    data, targets = objective.data, objective.targets
    given = objective.single()
    best = trial(np.exp(optimum.log_p[:, 0]), given)
    fitted, rows = {}, {}
    for target, line, variance in zip(targets, best.lines, best.variances, strict=True):
        r, log_q, b = line.residuals, line.log_q.item(), line.b.item()
        log_predicted = target.log_values - r
        columns = {
            "observed": np.exp(target.log_values),
            "predicted": np.exp(log_predicted),
            "abundance": np.exp(line.log_x),
            "residual": r,
        }
        fitted[target.index.name] = pd.DataFrame(columns, pd.Index(target.years, name="year"))
        rows[target.index.name] = {
            "q": np.exp(log_q),
            "b": b,
            "sigma": np.sqrt(variance.item()),
            "n": len(r),
            "autocorrelation": r[1:] @ r[:-1] / (r @ r or np.inf),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("index_name")

    runaway, converged = runaway_ages(objective, optimum), bool(optimum.converged[0])
    own = [*search_notes(runaway, converged, int(data.years[-1])), *index_notes(table), *notes]
    stock = assess(data, best.n, best.f, notes=own)
    log_likelihood = best.log_likelihood.item()
    counted = len(sigma_groups(given)) + sum(b is None for b in objective.b)
    return TunedVpa(
        assessment=stock,
        data=data,
        indices=tuple(target.index for target in targets),
        settings=objective.settings,
        index_table=table,
        objective=float(optimum.value[0]),
        log_likelihood=log_likelihood,
        aic=2 * counted - 2 * log_likelihood,
        runaway=runaway,
        converged=converged,
        notes=stock.notes,
        _fitted=pd.concat(fitted, names=["index_name"]),
        _optimum=optimum,
    )
