"""Time for 1,000 bootstrap refits of a simulated 30-year series, against a general optimiser.

The baseline is one call of scipy's Nelder-Mead on log a and log b for each refit, started at the
original estimate, with its default tolerances. It is run on the same series as Shigen. The last
columns count the refits in which one method's log-likelihood is more than 0.001 below the other's.

Run: python benchmarks/recruitment.py
"""

import time
import timeit
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import minimize

from shigen import simulated
from shigen._checks import Floats
from shigen.recruitment import RecruitmentFit, bootstrap, fit_curve
from shigen.recruitment._curves import CURVES, shape

REFITS, YEARS, SEED = 1000, 30, 0


def spread(fit: RecruitmentFit, recruits: Floats, predicted: Floats) -> float:
    """The log of the residuals' scale. The log-likelihood is a constant less n times this."""
    residuals = np.log(recruits / predicted)
    return float(
        np.log(np.sqrt(np.mean(residuals**2)) if fit.loss == "L2" else abs(residuals).mean())
    )


def baseline(fit: RecruitmentFit, recruits: Floats) -> float:
    def cost(x: Floats) -> float:
        return spread(fit, recruits, np.exp(x[0]) * shape(fit.curve, fit.ssb, np.exp(x[1])))

    return float(minimize(cost, np.log([fit.a, fit.b]), method="Nelder-Mead").fun)


def main() -> None:
    pairs = simulated.stock().assessment.stock_recruit_pairs().head(YEARS)
    print("curve          loss  Shigen (s)  baseline (s)  ratio  baseline worse  Shigen worse")
    for loss, curve in product(("L2", "L1"), CURVES):
        fit = fit_curve(pairs["ssb"], pairs["recruits"], curve, loss=loss)
        run = partial(bootstrap, fit, replicates=REFITS, seed=SEED)
        ours = min(timeit.repeat(run, timer=time.process_time, number=1, repeat=3))

        draws = np.random.default_rng(SEED).choice(fit.residuals, (REFITS, YEARS))
        series = fit.stock_recruit(fit.ssb) * np.exp(draws)
        start = time.process_time()
        found = np.array([baseline(fit, recruits) for recruits in series])
        theirs = time.process_time() - start

        best = [spread(fit, r, one(fit.ssb)) for r, one in zip(series, run().curves, strict=True)]
        gap = YEARS * (found - best)
        print(
            f"{curve:<14} {loss:<4} {ours:>11.3f} {theirs:>13.2f} {theirs / ours:>6.0f}"
            f" {(gap > 1e-3).sum():>15} {(gap < -1e-3).sum():>13}"
        )


if __name__ == "__main__":
    main()
