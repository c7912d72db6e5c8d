"""Time one rule on 108 scenarios × 1,000 replicates, against a plain loop over replicates.

The plain loop works on Python floats, one run and one year at a time, and shares no arithmetic with
the package. It is timed on a few replicates and scaled up, and must give the package's catches.
"""

from itertools import pairwise
from math import erfc, exp, sqrt
from time import process_time

import numpy as np

from shigen.rule_testing import Scenario, evaluate, simulate, standard_scenarios
from shigen.rule_testing._loop import draws
from shigen.rule_testing._scenarios import HISTORY_YEARS, YEARS

REPLICATES = 1000
PLAIN_REPLICATES = 20


def basic_abc(catch: list[float], cpue: list[float]) -> float:
    """The basic rule, for one run."""
    mean = sum(cpue) / len(cpue)
    sd = sqrt(sum((value - mean) ** 2 for value in cpue) / (len(cpue) - 1))
    level = erfc((mean - cpue[-1]) / sd / sqrt(2)) / 2
    aav = sum(2 * abs(b - a) / (a + b) for a, b in pairwise(cpue)) / (len(cpue) - 1)
    k = 0.5 + 0.4 * (aav**2 + 1) ** 0.4 * max(0.56 - level, 0) / level
    return exp(k * (level - 0.8)) * sum(catch[-5:]) / 5


def plain_run(scenario: Scenario, process: list[float], index: list[float]) -> list[float]:
    """The catches of one run of a Schaefer stock, given its standard normal draws."""
    r, k, history_rate = scenario.model.r, scenario.model.k, scenario.history_harvest_rate
    catch, cpue, stock = [0.0] * YEARS, [0.0] * YEARS, scenario.start * k
    for year in range(YEARS):
        cpue[year] = stock / k * exp(scenario.index_error * index[year])
        if year < HISTORY_YEARS:
            catch[year] = history_rate * stock
        elif (abc := basic_abc(catch[: year - 1], cpue[: year - 1])) < stock:
            catch[year] = abc
        else:
            break
        growth, left = r * (1 - stock / k), stock - catch[year]
        stock = left + growth * stock if growth > 0 else left / (1 - growth)
        stock *= exp(scenario.process_error * process[year])
    return catch


def main() -> None:
    rules = {
        "basic rule": "basic",
        "older rule 2-1": "2-1",
        "a user's function": lambda catch, cpue: 0.8 * catch[:, -5:].mean(axis=1),
    }
    seconds = {}
    for name, rule in rules.items():
        start = process_time()
        evaluate(rule, replicates=REPLICATES)
        seconds[name] = process_time() - start
        print(f"108 scenarios × {REPLICATES:,} replicates, {name}: {seconds[name]:.2f} s")

    scenarios = standard_scenarios()
    runs = np.moveaxis(draws(PLAIN_REPLICATES, seed=0), -1, 0).tolist()
    start = process_time()
    catches = [[plain_run(scenario, *normal) for normal in runs] for scenario in scenarios]
    plain = (process_time() - start) * REPLICATES / PLAIN_REPLICATES
    fast = [simulate("basic", one, replicates=PLAIN_REPLICATES).catch for one in scenarios]
    np.testing.assert_allclose(catches, fast, rtol=1e-8, atol=1e-9)
    print(f"plain loop, basic rule, scaled up from {PLAIN_REPLICATES} replicates: {plain:.0f} s")
    print(f"ratio: {plain / seconds['basic rule']:.0f}×")


if __name__ == "__main__":
    main()
