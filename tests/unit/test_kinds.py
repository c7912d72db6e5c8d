"""A figure of a rule or a production model names the kind of result that it needs."""

import matplotlib.pyplot as plt
import pytest

from shigen import InputError
from shigen.older_rules import rule_1_2
from shigen.plots import older_rules, production, rule_testing, type2
from shigen.type2 import older_abc

OLDER = older_abc([2021, 2022, 2023], [90, 110, 100], [6, 2, 4])
FIGURES = [
    getattr(module, name)
    for module in (older_rules, production, rule_testing, type2)
    for name in module.__all__
    if name != "plot_rules"
]


@pytest.mark.parametrize("plot", FIGURES)
def test_a_table_in_place_of_a_result_is_refused_before_drawing(plot):
    data = ([1], [1]) if plot is older_rules.plot_b_limit else ()
    before = plt.get_fignums()
    with pytest.raises(InputError, match="but is of type DataFrame"):
        plot(OLDER.to_frame(), *data)
    assert plt.get_fignums() == before


def test_the_two_kinds_of_advice_are_told_apart():
    with pytest.raises(InputError, match=r"type2\.Advice, but is of type older_rules\.Advice"):
        type2.plot_advice(rule_1_2(400, 1000, 0.25))
