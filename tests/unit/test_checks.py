"""The argument checks that every model shares."""

import numpy as np
import pandas as pd
import pytest

from shigen import InputError, _checks, simulated
from shigen.recruitment import fit_curve
from shigen.type2 import abc

DATES = ["2021", "2022", "2023"]


@pytest.mark.parametrize(
    "years",
    [np.array(DATES, "datetime64[Y]"), pd.to_datetime(DATES), pd.Series(pd.to_datetime(DATES))],
)
def test_dates_are_not_counted_from_1970(years):
    with pytest.raises(InputError, match="years must hold numbers only"):
        abc(years, [1, 2, 3], [4, 5, 7])


@pytest.mark.parametrize("value", [[1 + 2j], [10**400], [[1], [1, 2]], ["many"]])
def test_what_is_no_array_of_real_numbers_is_refused(value):
    with pytest.raises(InputError, match="weight must hold numbers only"):
        _checks.array("weight", value)


@pytest.mark.parametrize(
    "gapped",
    [[1, pd.NA], [1, None], pd.Series([1, None], dtype="Int64"), np.ma.array([1, 9], mask=[0, 1])],
)
def test_every_kind_of_gap_is_missing(gapped):
    np.testing.assert_equal(_checks.array("cpue", gapped, missing=True), [1, np.nan])
    with pytest.raises(InputError, match=r"cpue\[1\] must be a finite number"):
        _checks.array("cpue", gapped)


@pytest.mark.parametrize("value", [pd.NA, pd.Series(["L2"] * 500), np.array(["L2"]), 10**400])
def test_a_wrong_object_gets_a_short_message(value):
    with pytest.raises(InputError, match=r"^loss must be one of .{0,80}$"):
        _checks.one_of("loss", value, ["L1", "L2"])
    with pytest.raises(InputError, match=r"^beta must .{0,80}$"):
        _checks.number("beta", value)


def test_spawners_and_recruits_are_paired_by_their_labels():
    pairs = simulated.stock().assessment.stock_recruit_pairs()
    ssb, recruits = (pairs.set_index("year")[name] for name in ("ssb", "recruits"))
    right = fit_curve(pairs["ssb"], pairs["recruits"], years=pairs["year"])
    for fit in (
        fit_curve(ssb, recruits[::-1]),
        fit_curve(ssb[::-1], recruits, years=ssb.index),
        fit_curve(pairs["ssb"][::-1], pairs["recruits"], years=pairs["year"]),
        fit_curve(ssb, recruits.rename(lambda year: year + 1), years=ssb.index),
    ):
        np.testing.assert_equal(fit.ssb, right.ssb)
        np.testing.assert_equal(fit.recruits, right.recruits)
