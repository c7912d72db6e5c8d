"""Scores: in what share of the scenarios does a rule do well enough?"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd

from shigen._checks import InputError
from shigen._language import tr
from shigen._result import Result
from shigen._summary import Summary
from shigen.rule_testing._loop import Runs, draws, run_all
from shigen.rule_testing._procedure import AnyRule, Procedure, as_procedure
from shigen.rule_testing._scenarios import Scenario, standard_scenarios

Progress: TypeAlias = Callable[[int, int], object]

MOST_COLLAPSES = 0.2
LEAST_CATCH = 0.2
MOST_VARIABILITY = 0.3
MEASURES = ("collapse_rate", "relative_catch", "catch_variability", "relative_biomass")
SCORES = ("stock_score", "catch_score", "variability_score")


@dataclass(frozen=True, repr=False, eq=False)
class Evaluation(Result):
    """How one rule did in each scenario, as `evaluate` returns it.

    A score is the share of the scenarios that pass a test, so it runs from 0 to 1, and higher is
    better. The stock and catch tests are FRA's, and the variability test is ours.

    Attributes
    ----------
    procedure, scenarios, replicates
        What was run.

    Examples
    --------
    >>> result = evaluate("basic", standard_scenarios()[:4], replicates=20)
    >>> table = result.to_frame()
    >>> len(table), bool(table["stock_passes"].mean() == result.stock_score)
    (4, True)
    """

    procedure: Procedure
    scenarios: tuple[Scenario, ...]
    replicates: int
    _table: pd.DataFrame

    @property
    def stock_score(self) -> float:
        """The share of scenarios in which at most 20% of the runs collapse."""
        return float(self._table["stock_passes"].mean())

    @property
    def catch_score(self) -> float:
        """The share of scenarios with a mean catch above 0.2·MSY."""
        return float(self._table["catch_passes"].mean())

    @property
    def variability_score(self) -> float:
        """The share of scenarios with a `Runs.catch_variability` of at most 0.3."""
        return float(self._table["variability_passes"].mean())

    def to_frame(self) -> pd.DataFrame:
        """A row for each scenario: its settings, the measures of `Runs`, and the tests passed."""
        return self._table.copy()

    def _summary(self) -> Summary:
        rows = [
            (tr("Stock score"), self.stock_score),
            (tr("Catch score"), self.catch_score),
            (tr("Variability score"), self.variability_score),
        ]
        title = tr(
            "{scenarios} simulated scenarios, {runs} runs each",
            scenarios=len(self.scenarios),
            runs=self.replicates,
        )
        return Summary(title, rows, digits=2)


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """Several rules on the same scenarios and random draws, as `compare` returns them.

    Attributes
    ----------
    evaluations
        Each rule's `Evaluation`, under its name.

    Examples
    --------
    >>> results = compare(["basic", "next_year"], standard_scenarios()[:4], replicates=20)
    >>> results.evaluations["next_year"].procedure.years_ahead
    1
    """

    evaluations: Mapping[str, Evaluation]

    def to_frame(self) -> pd.DataFrame:
        """A row for each rule: its scores, and the mean over scenarios of each measure."""
        rows = [
            {name: getattr(one, name) for name in SCORES}
            | {name: one._table[name].mean() for name in MEASURES}
            for one in self.evaluations.values()
        ]
        labels = pd.Index(list(self.evaluations), name="rule", tupleize_cols=False)
        return pd.DataFrame(rows, index=labels)

    def _summary(self) -> Summary:
        title = next(iter(self.evaluations.values()))._summary().title
        shown = self.to_frame()[[*SCORES, "collapse_rate", "relative_catch"]]
        return Summary(title, table=shown.map("{:.2f}".format))


def evaluate(
    rule: AnyRule | Procedure,
    scenarios: Iterable[Scenario] | None = None,
    *,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress | None = None,
) -> Evaluation:
    """Score a rule by running `simulate` in every scenario.

    Parameters
    ----------
    rule
        A `Procedure`, or anything that one takes as its rule.
    scenarios
        By default, the 108 `standard_scenarios`.
    replicates, seed
        The runs in each scenario, up to 200,000, and the seed of their random draws.
    progress
        Called with the scenarios done and their total.

    Examples
    --------
    >>> no_fishing = evaluate(lambda catch, cpue: 0 * catch[:, -1], replicates=20)
    >>> no_fishing.stock_score, no_fishing.catch_score
    (1.0, 0.0)
    """
    procedure, scenarios, normal = as_procedure(rule), _listed(scenarios), draws(replicates, seed)
    rows = []
    for runs in run_all(procedure, scenarios, normal):
        rows.append(_row(runs))
        if progress:
            progress(len(rows), len(scenarios))
    table = pd.DataFrame(rows)
    table["stock_passes"] = table["collapse_rate"] <= MOST_COLLAPSES
    table["catch_passes"] = table["relative_catch"] > LEAST_CATCH
    table["variability_passes"] = table["catch_variability"] <= MOST_VARIABILITY
    return Evaluation(procedure, scenarios, normal.shape[-1], table)


def compare(
    rules: Mapping[str, AnyRule | Procedure] | Iterable[str],
    scenarios: Iterable[Scenario] | None = None,
    *,
    replicates: int = 1000,
    seed: int = 0,
    progress: Progress | None = None,
) -> Comparison:
    """`evaluate` several rules on the same scenarios and the same random draws.

    `rules` maps a label to each rule, or lists names such as ``["basic", "2-1"]``. `progress` is
    called with the rules done and their total.

    Examples
    --------
    >>> compare(["basic", "2-1"], replicates=20).to_frame().index.tolist()
    ['basic', '2-1']
    """
    if not isinstance(rules, Mapping):
        names = list(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else []
        rules = {name: name for name in names} if all(isinstance(n, str) for n in names) else {}
    if not rules:
        raise InputError(
            tr("rules must be a list of names, or a dictionary with a label for each rule.")
        )
    procedures = {label: as_procedure(rule) for label, rule in rules.items()}
    scenarios = _listed(scenarios)
    evaluations = {}
    for label, procedure in procedures.items():
        evaluations[label] = evaluate(procedure, scenarios, replicates=replicates, seed=seed)
        if progress:
            progress(len(evaluations), len(procedures))
    return Comparison(evaluations)


def _listed(scenarios: Iterable[Scenario] | None) -> tuple[Scenario, ...]:
    if scenarios is None:
        return standard_scenarios()
    if not isinstance(scenarios, Iterable) or not (listed := tuple(scenarios)):
        raise InputError(tr("scenarios must be a list of one Scenario or more."))
    return listed


def _row(runs: Runs) -> dict[str, object]:
    scenario = runs.scenario
    return {
        "r": scenario.model.r,
        "k": scenario.model.k,
        "shape": scenario.model.shape,
        "process_error": scenario.process_error,
        "index_error": scenario.index_error,
        "mean_corrected": scenario.mean_corrected,
        "start": scenario.start,
        "end": scenario.end,
    } | {name: getattr(runs, name) for name in MEASURES}
