"""The fast search for a curve against the plain statement of what it minimises."""

import numpy as np
import pytest

from shigen.recruitment import StockRecruit, fit_curve
from shigen.recruitment._curves import CURVES
from shigen.recruitment._estimate import fit_at


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("loss", ["L2", "L1"])
@pytest.mark.parametrize("curve", CURVES)
def test_no_b_has_less_loss_than_the_fitted_one(curve, loss, seed):
    random = np.random.default_rng(seed)
    ssb = random.uniform(10, 200, 21)
    recruits = StockRecruit("beverton_holt", 3, 0.02)(ssb) * random.lognormal(0, 0.3, 21)
    fit = fit_curve(ssb, recruits, curve, loss=loss).stock_recruit
    a, least = fit_at(curve, fit.b, ssb, recruits, loss)
    assert a == pytest.approx(fit.a, rel=1e-9)
    trials = np.geomspace(*((ssb.min(), ssb.max()) if curve == "hockey_stick" else (1e-5, 1)), 300)
    on_grid = min(fit_at(curve, b, ssb, recruits, loss)[1] for b in trials)
    assert least - 1e-9 <= on_grid <= 1.01 * least
