"""Zeros in the catch at age where the backward pass starts a cohort."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, assessment, simulated, tuning
from shigen._notes import kind_of
from shigen.assessment import vpa
from shigen.tuning import tune

STOCK = simulated.surveyed_stock(catch_sd=0)
WHOLE = tune(STOCK.data, STOCK.indices)


def without(*cells, **changes):
    catch = STOCK.data.catch.copy()
    for cell in cells:
        catch[cell] = 0
    return replace(STOCK.data, catch=catch, **changes)


@pytest.mark.parametrize("cell", [(-1, 20), (-2, -3), (-1, -1), (4, -1), np.s_[-2:, 25], (-1, 0)])
def test_a_zero_that_would_erase_a_cohort_barely_moves_the_stock(cell):
    data = without(cell)
    fit = tune(data, STOCK.indices)
    assert_allclose(fit.assessment.ssb[1:], WHOLE.assessment.ssb[1:], rtol=0.05)
    assert_array_equal(fit.assessment.catch, data.catch)
    assert "zero_catch_replaced" in map(kind_of, fit.notes)


def test_recruits_that_were_not_caught_are_called_a_guess():
    stock = vpa(without((0, -1)))
    assert "last_year_uncaught" in map(kind_of, stock.notes)
    assert 0.5 < stock.recruits[-1] / vpa(STOCK.data).recruits[-1] < 2


@pytest.mark.parametrize("changes", [{}, {"catch_equation": "baranov"}, {"plus_group": False}])
def test_many_zeros_pass_through_every_diagnostic(changes):
    data = without(np.s_[-1, 1::2], np.s_[-2, ::3], (0, -2), (2, -3), **changes)
    fit = tune(data, STOCK.indices)
    assert fit.converged
    assert "--plus-age 5" in repr(fit).split("\n\n")[1]  # among the warnings, which come first
    assert np.isfinite(tuning.bootstrap(fit, replicates=5).numbers).all()
    assert np.isfinite(tuning.retrospective(fit, peels=2).to_frame()).all(axis=None)
    if data.plus_group:  # these catches hold one, and without it the untuned F has no solution
        assert np.isfinite(assessment.retrospective(vpa(data), peels=2).to_frame()).all(axis=None)


@pytest.mark.parametrize(
    ("cells", "remedy"), [(np.s_[:2, -4:], "--first-age 3"), (np.s_[4, -4:-1], "--plus-age 4")]
)
def test_an_age_that_is_no_longer_caught_is_refused_with_a_remedy(cells, remedy):
    for analyse in vpa, lambda data: tune(data, STOCK.indices):
        with pytest.raises(InputError, match=remedy):
            analyse(without(cells))
