"""Testing type-2 rules in a closed loop, also called management strategy evaluation (MSE).

A simulated stock is fished for 20 years, and then for 30 at the ABC that a rule sets from its catch
and CPUE. `simulate` gives the runs of one scenario, `evaluate` scores a rule over many, and
`compare` scores several rules. With the same seed, every rule meets the same random draws.

The scenarios, and the stock and catch scores, follow a summary of FRA's training lecture Type2-02
(2022). The rest is our own choice, stated in `Scenario`, `Procedure`, `simulate` and `Evaluation`,
so the scores are not FRA's.

Examples
--------
>>> def recent_catch(catch, cpue):
...     return catch[:, -5:].mean(axis=1)
>>> scores = compare({"Basic": "basic", "Mine": recent_catch}, replicates=50).to_frame()
>>> scores["stock_score"].idxmax()
'Basic'
"""

from shigen.rule_testing._loop import Runs, simulate
from shigen.rule_testing._procedure import Procedure
from shigen.rule_testing._scenarios import Scenario, standard_scenarios
from shigen.rule_testing._scores import Comparison, Evaluation, compare, evaluate

__all__ = [
    "Comparison",
    "Evaluation",
    "Procedure",
    "Runs",
    "Scenario",
    "compare",
    "evaluate",
    "simulate",
    "standard_scenarios",
]
