"""The starting state that the snow crab report does not print, inferred from one of its rows."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from shigen._checks import Floats, InputError, Ints, instance_of
from shigen._language import tr
from shigen.snow_crab._model import SnowCrab
from shigen.snow_crab._report import TONNES, report_table
from shigen.snow_crab._start import StartingState
from shigen.type1 import HarvestRule, Projection, project

_BETA = 0.8
_FIRST_YEAR = 2019
_SURVEY_YEARS = [2020, 2021]  # their recruits come from a survey of young crabs, not the curve
_SURVEY_SDS = np.arange(41) / 50


def infer_start(
    model: SnowCrab, rule: HarvestRule, *, replicates: int = 10_000, seed: int = 0
) -> StartingState:
    """Infer the 2019 stock and its coming recruits from the report's projection with β = 0.8.

    Only that row of its tables is read, so the other ten rows can test the model. Their first
    years test little, as they mostly rescale the fitted row.

    - Mean SSB in 2019-2026 (table 7) gives the females, and the recruits of 2019-2025.
    - Mean catch in 2019-2021 (table 8) gives the immature males of instars 11 and 12, and the
      mature males, whose two instars keep their steady-state proportions.
    - The chance of being above the target in 2021 and 2022 (table 4) gives the standard deviation
      of the surveyed recruits of 2020 and 2021, to the nearest 0.02.

    Each mean is taken at the middle of the range that rounds to it. SSB in 2020 has no spread and
    table 4 puts it above the target, which narrows its range. There are as many means as
    unknowns, so the fit is exact and proves nothing. The result is not an observation: it carries
    the report's rounding, and the males absorb any error in the model's catch.

    Parameters
    ----------
    model
        Its own `start` is ignored.
    rule
        Gives Fmsy and the three levels of SSB. Its β is ignored.
    replicates, seed
        For the chances.

    Examples
    --------
    >>> rule = HarvestRule(f_msy_multiplier=1.68, ssb_target=3010, ssb_limit=1489, ssb_ban=137)
    >>> start = infer_start(SnowCrab(), rule)
    >>> round(start.females, -2), start.recruit_sd[:3]
    (29800.0, (0.0, 0.4, 0.4))
    >>> project(SnowCrab(start=start), rule, n_years=3).to_frame()["ssb"].round(-2).tolist()
    [3700.0, 3000.0, 2700.0]
    """
    model = replace(instance_of("model", model, SnowCrab), start=None)
    rule = replace(instance_of("rule", rule, HarvestRule), beta=_BETA)
    means = _fit_means(model, rule)

    def with_survey_sd(survey_sd: float) -> StartingState:
        sds = np.full(model.lag, model.stock_recruit.marginal_sd)
        sds[0] = 0.0
        sds[np.subtract(_SURVEY_YEARS, _FIRST_YEAR)] = survey_sd
        return replace(means, recruit_sd=sds.tolist())

    def misfit(start: StartingState) -> float:
        future = _project(model, start, rule, years=4, replicates=replicates, seed=seed)
        spawning = np.add(_SURVEY_YEARS, 1)
        chances = 100 * future.probability_above(rule.ssb_target).loc[spawning].to_numpy()
        return float(((chances - _row(4, spawning)) ** 2).sum())

    note = tr("Inferred from the β = 0.8 row of the report's tables, not observed.")
    return replace(min(map(with_survey_sd, _SURVEY_SDS), key=misfit), notes=(note,))


def _fit_means(model: SnowCrab, rule: HarvestRule) -> StartingState:
    """The start that gives the printed means, as factors on the steady state."""
    steady = model._steady_start()
    years = model.lag + 1
    if years > 12:
        raise InputError(tr("The report's yearly tables are too short for a lag above 11."))
    ssb = TONNES * _row(7, _FIRST_YEAR + np.arange(years))
    catch = TONNES * _row(8, _FIRST_YEAR + np.arange(3))
    if abs(rule.ssb_target - ssb[1]) < TONNES / 2:
        ssb[1] = (rule.ssb_target + ssb[1] + TONNES / 2) / 2

    def start(log_factors: Floats) -> StartingState:
        factors = np.exp(log_factors)
        return StartingState(
            year=_FIRST_YEAR,
            females=factors[0] * steady.females,
            immature_males=(factors[1:3] * steady.immature_males).tolist(),
            mature_males=np.multiply(factors[3], steady.mature_males).tolist(),
            recruits=(factors[4:] * steady.recruits).tolist(),
            recruit_sd=[0.0] * model.lag,
        )

    def errors(log_factors: Floats) -> Floats:
        future = _project(model, start(log_factors), rule, years=years, replicates=1, seed=0)
        return np.append(future.ssb[:, 0] - ssb, future.catch[:3, 0] - catch)

    fit = least_squares(errors, np.zeros(4 + model.lag), bounds=(-5, 5), max_nfev=50)
    if np.abs(fit.fun).max() > TONNES / 2:
        raise InputError(
            tr(
                "No starting state gives the report's β = 0.8 row with this model and rule. "
                "Infer it with parameters nearer the report's, then change them."
            )
        )
    return start(fit.x)


def _row(table: int, years: Ints) -> Floats:
    return report_table(table)[list(years)].loc[_BETA].to_numpy(dtype=float)


def _project(
    model: SnowCrab, start: StartingState, rule: HarvestRule, years: int, replicates: int, seed: int
) -> Projection:
    return project(replace(model, start=start), rule, years=years, replicates=replicates, seed=seed)
