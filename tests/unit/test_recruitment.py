"""Stock-recruit curves and their fits, against closed forms and brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from shigen import InputError
from shigen.recruitment import StockRecruit, compare_curves, fit_curve, lagged_pairs

SHAPES = {
    "hockey_stick": np.minimum,
    "beverton_holt": lambda s, b: s / (1 + b * s),
    "ricker": lambda s, b: s * np.exp(-b * s),
}
SSB, RECRUITS = [10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74]
SEEDS = st.integers(0, 10**6)
every_curve = pytest.mark.parametrize("curve", SHAPES)
every_loss = pytest.mark.parametrize("loss", ["L2", "L1"])


def awkward(seed):
    """Series of any shape and noise, with outliers, repeated values and gaps in the years."""
    random = np.random.default_rng(seed)
    count = random.integers(8, 40)
    ssb = np.exp(random.normal(0, random.uniform(0.1, 1.2), count))
    shape = random.choice(list(SHAPES.values()))(ssb, random.uniform(0.05, 2))
    noise = random.uniform(0.05, 0.8) * random.standard_t(4, count)
    recruits = (shape + 1e-3) * np.exp(noise + random.choice([0, 0.3]) * noise.cumsum())
    if random.random() < 0.3:
        ssb, recruits = np.ceil(10 * ssb) / 10, np.ceil(20 * recruits)
    return ssb, recruits, np.sort(random.permutation(count + 2)[:count])


def departures_on_a_grid(curve, ssb, recruits, points):
    if curve == "hockey_stick":
        b = np.r_[ssb, np.geomspace(ssb.min(), ssb.max(), points)]
    else:
        b = np.r_[
            0, np.geomspace(1e-4, 1e6 if curve == "beverton_holt" else 300 / ssb.max(), points)
        ]
    return np.log(recruits / SHAPES[curve](ssb, b[:, None]))


def covariance(rho, years):
    return rho ** abs(years[:, None] - years) / (1 - rho**2)


@every_curve
@every_loss
@settings(max_examples=60)
@given(SEEDS)
def test_no_point_of_a_fine_grid_fits_better(curve, loss, seed):
    ssb, recruits, _ = awkward(seed)
    fit, grid = (
        fit_curve(ssb, recruits, curve, loss=loss),
        departures_on_a_grid(curve, ssb, recruits, 5000),
    )
    residuals = np.log(recruits / fit.stock_recruit(ssb))
    if loss == "L2":
        ours, best, law = np.sqrt(np.mean(residuals**2)), grid.std(axis=1).min(), stats.norm
    else:
        best = abs(grid - np.median(grid, axis=1, keepdims=True)).mean(axis=1).min()
        ours, law = abs(residuals).mean(), stats.laplace
    assert ours <= best + 1e-9
    assert fit.log_likelihood == pytest.approx(law.logpdf(residuals, scale=ours).sum())
    assert fit.sd == pytest.approx(np.sqrt(np.mean(residuals**2)))


@every_curve
@settings(max_examples=10)
@given(SEEDS)
def test_no_b_and_rho_on_a_grid_beat_the_joint_fit(curve, seed):
    ssb, recruits, years = awkward(seed)
    fit = fit_curve(ssb, recruits, curve, years=years, autocorrelation="joint")
    law = stats.multivariate_normal(cov=fit.sd**2 * covariance(fit.rho, years))
    assert fit.log_likelihood == pytest.approx(
        law.logpdf(np.log(recruits / fit.stock_recruit(ssb)))
    )

    grid, n = departures_on_a_grid(curve, ssb, recruits, 400), len(ssb)
    for rho in np.arange(0, 1, 0.01):  # generalised least squares, by matrices
        inverse = np.linalg.inv(covariance(rho, years))
        residuals = grid - (grid @ inverse.sum(axis=1) / inverse.sum())[:, None]
        variance = ((residuals @ inverse) * residuals).sum(axis=1).min() / n
        best = np.linalg.slogdet(inverse)[1] / 2 - n / 2 * (np.log(2 * np.pi * variance) + 1)
        assert fit.log_likelihood >= best - 1e-7


@settings(max_examples=10)
@given(SEEDS)
def test_two_step_rho_is_the_likeliest(seed):
    ssb, recruits, years = awkward(seed)
    plain = fit_curve(ssb, recruits, years=years)
    fit = fit_curve(ssb, recruits, years=years, autocorrelation="two_step")
    assert (fit.a, fit.b, fit.aicc) == (plain.a, plain.b, plain.aicc)

    def cost(rho):
        matrix = covariance(rho, years)
        squares = fit.residuals @ np.linalg.solve(matrix, fit.residuals)
        return len(years) * np.log(squares) + np.linalg.slogdet(matrix)[1]

    assert cost(fit.rho) <= min(map(cost, np.linspace(-0.99, 0.99, 199))) + 1e-7


@every_curve
@every_loss
@settings(max_examples=12)
@given(SEEDS, st.integers(-9, 12), st.integers(-9, 12))
def test_units_and_order_do_not_matter(curve, loss, seed, x, y):
    ssb, recruits, years = awkward(seed)
    one = fit_curve(ssb, recruits, curve, years=years, loss=loss)
    scaled = ssb[::-1] * 10.0**x, recruits[::-1] * 10.0**y
    other = fit_curve(*scaled, curve, years=years[::-1], loss=loss)
    assert other.aicc == pytest.approx(one.aicc, abs=1e-6)
    assert (other.boundary, other.ties.keys()) == (one.boundary, one.ties.keys())
    assert_allclose(other.residuals, one.residuals, atol=1e-4)


def test_ricker_by_least_squares_is_a_regression():
    line = stats.linregress(SSB, np.log(np.divide(RECRUITS, SSB)))
    fit = fit_curve(SSB, RECRUITS, "ricker")
    assert (fit.a, fit.b) == pytest.approx((np.exp(line.intercept), -line.slope))
    assert fit.aicc == pytest.approx(-2 * fit.log_likelihood + 6 + 24 / 2)


@every_loss
@pytest.mark.parametrize(
    ("curve", "power", "boundary", "b"),
    [
        ("hockey_stick", -0.5, "lowest_ssb", 10),
        ("hockey_stick", 2, "highest_ssb", 70),
        ("beverton_holt", -0.5, "b_infinite", np.inf),
        ("beverton_holt", 2, "b_zero", 0),
        ("ricker", 2, "b_zero", 0),
    ],
)
def test_boundaries_are_flagged(curve, power, boundary, b, loss):
    ssb = np.arange(10.0, 80, 10)
    fit = fit_curve(ssb, ssb**power, curve, loss=loss)
    assert (fit.boundary, fit.b) == (boundary, b)
    assert "boundary" in fit.notes[0]


def test_a_flat_top_is_reported_with_its_middle():
    # Any slope from 1 to 4 is a median of the first two points; the plateau is 100.
    fit = fit_curve([1, 2, 200, 300, 400], [1, 8, 90, 100, 110], loss="L1")
    assert fit.ties["a"] == pytest.approx((1, 4))
    assert fit.ties["b"] == pytest.approx((25, 100))
    assert (fit.a, fit.b) == pytest.approx((2, 50))
    assert "not unique" in fit.notes[0]
    assert fit_curve(SSB, RECRUITS).ties == {}


@every_curve
def test_exact_data_give_back_the_curve(curve):
    truth = StockRecruit(curve, 3, 35 if curve == "hockey_stick" else 0.02)
    fit = fit_curve(SSB, truth(SSB), curve)
    assert (fit.a, fit.b) == pytest.approx((truth.a, truth.b))
    assert "exactly on the curve" in fit.notes[0]


def test_an_excluded_year_may_be_zero_or_missing():
    fit = fit_curve([*SSB, 5, np.nan], [*RECRUITS, 0, 9], exclude=[7, 8])
    assert fit.aicc == fit_curve(SSB, RECRUITS).aicc
    assert fit.notes == ("Left out: 7, 8.",)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"exclude": [1, 2]}, "at least 5 pairs .* has 4"),
        ({"exclude": SSB}, "exclude holds 10"),
        ({"exclude": range(1, 7)}, "has 0"),
        ({"exclude": 1, "autocorrelation": "joint"}, "at least 6 pairs"),
        ({"recruits": [21, 0, 63, 70, 66, 74]}, "recruits is 0 in year 2"),
        ({"ssb": [10, 20, np.nan, 40, 50, 60]}, "ssb is NaN in year 3"),
        ({"ssb": [7] * 6}, "ssb is constant"),
        ({"ssb": SSB[1:]}, "same length"),
        ({"years": [1, 1, 2, 3, 4, 5]}, "duplicate"),
        ({"years": SSB, "autocorrelation": "two_step"}, "consecutive years"),
        ({"loss": "L1", "autocorrelation": "joint"}, "needs least squares"),
        ({"curve": "shepherd"}, "curve must be one of"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        fit_curve(**{"ssb": SSB, "recruits": RECRUITS} | changes)


@pytest.mark.parametrize(
    ("curve", "b", "steepness", "top"),
    [
        ("hockey_stick", 50, 1 - 1 / 6, 150),
        ("beverton_holt", 0.02, 6 / (4 + 6), 150),
        ("ricker", 0.02, 0.2 * 6**0.8, 150 / np.e),
    ],
)
def test_equilibrium_and_steepness(curve, b, steepness, top):
    relation = StockRecruit(curve, 3, b)
    unfished = relation.unfished_ssb(2)
    assert 2 * relation(unfished) == pytest.approx(unfished)
    assert (relation.steepness(2), relation.max_recruits) == pytest.approx((steepness, top))
    assert "cannot replace itself" in relation.steepness(0.3).reason


def test_the_prediction_band_holds_its_share_with_autocorrelation():
    band = StockRecruit("hockey_stick", 1, 10, sd=0.3, rho=0.8).prediction_band(20)
    assert_allclose(band, stats.lognorm(0.5, scale=10).interval(0.8))


def test_the_table_is_ranked_and_says_what_it_left_out():
    table = compare_curves(SSB, RECRUITS, unfished_spr=2).to_frame()
    assert len(table) == 15
    assert table["rank"].is_monotonic_increasing
    assert_allclose(table["delta_aicc"], table["aicc"] - table["aicc"].min(), atol=1e-4)
    assert table.loc[0, "steepness"] == fit_curve(SSB, RECRUITS, unfished_spr=2).steepness
    short = compare_curves(SSB, RECRUITS, exclude=6)
    assert len(short.fits) == 12
    assert sum("Not fitted" in note for note in short.notes) == 3


def test_a_lag_counts_calendar_years():
    pairs = lagged_pairs([4, 1, 2, 5], [40, 10, 20, 50], years=[4, 1, 2, 5], lag=1)
    assert_allclose(pairs, [[1, 1, 20], [2, 2, np.nan], [4, 4, 50]])
    with pytest.raises(InputError, match="lag must be at most 1"):
        lagged_pairs([1, 2], [1, 2], years=[1, 2], lag=2)
