"""Programs written for earlier releases, which the list of public names cannot express."""

import pickle
from copy import deepcopy
from dataclasses import asdict, dataclass, replace

import pandas as pd
import pytest

from shigen.per_recruit import LifeHistory, percent_spr
from shigen.rule_testing import Procedure

BIOLOGY = pd.DataFrame({"weight": [0.1, 1, 2, 3], "maturity": [0, 0.5, 1, 1]})
FISH = LifeHistory(list(BIOLOGY.weight), list(BIOLOGY.maturity), 0.2)
OLDEST_FIRST = pd.DataFrame({"age": [3, 2, 1, 0], "F": [0.8, 0.6, 0.3, 0.05]})
RIGHT = pytest.approx(21.6, abs=0.05)


@pytest.mark.parametrize("fish", [FISH, LifeHistory(BIOLOGY.weight, BIOLOGY.maturity, 0.2)])
def test_the_row_numbers_of_a_sorted_table_are_not_ages(fish):
    with pytest.warns(UserWarning, match="taken as row numbers"):
        assert percent_spr(fish, OLDEST_FIRST.sort_values("age").F) == RIGHT


def test_the_keys_of_a_bare_series_are_ages():
    with pytest.warns(UserWarning, match="taken as ages"):
        assert percent_spr(FISH, pd.Series({3: 0.8, 2: 0.6, 1: 0.3, 0: 0.05})) == RIGHT


@pytest.mark.filterwarnings("error")
def test_both_remedies_leave_no_doubt():
    by_age = pd.Series({3: 0.8, 2: 0.6, 1: 0.3, 0: 0.05}, name="F")
    assert percent_spr(FISH, by_age.rename_axis("age")) == RIGHT
    assert percent_spr(FISH, OLDEST_FIRST.sort_values("age").F.to_numpy()) == RIGHT


def test_a_procedure_is_a_plain_dataclass():
    @dataclass(frozen=True)
    class Named(Procedure):
        name: str = ""

        def __post_init__(self):
            super().__post_init__()

    basic = Procedure("basic")
    assert (asdict(basic)["years_ahead"], asdict(basic)["last_catch_known"]) == (2, True)
    assert Procedure(**vars(basic)) == basic == Procedure("basic", years_ahead=2)
    assert (Named("next_year", "mine").years_ahead, Named("basic", "mine").name) == (1, "mine")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("copy", [lambda p: p, deepcopy, lambda p: pickle.loads(pickle.dumps(p))])
def test_replace_tells_a_lag_that_was_asked_for_from_the_old_rules(copy):
    basic = copy(Procedure("basic"))
    assert replace(basic, rule="next_year").years_ahead == 1
    assert replace(basic, rule="next_year", years_ahead=2).years_ahead == 2
    assert Procedure("next_year", years_ahead=basic.years_ahead).years_ahead == 2
    assert not replace(basic, last_catch_known=False).last_catch_known


def test_replace_warns_where_it_cannot_tell():
    with pytest.warns(UserWarning, match="last_catch_known is now False"):
        assert not replace(Procedure("basic"), rule="next_year_no_catch").last_catch_known
