"""Can the closing project be done? A learner's steps, from the files alone, over many names.

    python benchmarks/project.py [NAMES]

It follows the project's page, and then opens the truth. Each search for MSY has 200 futures.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from shigen import project, recruitment, runs, tuning
from shigen.project._folder import reopen

FUTURES = 200


def learner(folder: Path) -> tuple[float, str, float]:
    """The first ABC, the trap that the signs point to, and the ABC once it is dealt with."""
    settings = runs.read(folder / "stock.toml").replace(replicates=FUTURES, years=2)
    first = runs.run(settings.replace(diagnostics=False, peels=1))
    fit, stock = first.tuned, first.assessment
    landings = pd.read_csv(folder / "landings.csv", skiprows=1, index_col=0)
    ratio = stock.total_catch.sum() / landings.to_numpy().sum()
    surveyed = tuning.tune(fit.data, fit.indices[:2]).assessment
    pairs = stock.stock_recruit_pairs()
    points = pairs["ssb"], pairs["recruits"]
    fits = [recruitment.fit_curve(*points, c) for c in ("hockey_stick", "beverton_holt", "ricker")]
    best = min(fits, key=lambda each: each.aicc)
    if abs(ratio - 1) > 0.1:
        raised = replace(fit.data, catch=fit.data.catch / ratio)
        trap, stock = "catch", tuning.tune(raised, fit.indices).assessment
    elif stock.ssb[-1] / surveyed.ssb[-1] > 1.2:
        trap, stock = "cpue", surveyed
    elif best.residuals[-8:].mean() < -0.2:
        how = {"years": pairs["year"], "lag": int(stock.ages[0]), "differing": "a"}
        scan = recruitment.scan_shift(*points, replicates=20, **how)
        year = int(scan.start_years[scan.gains.argmax()])
        trap, settings = "regime", settings.replace(regime_starts=[year], regime_differing=["a"])
    elif fits[0].aicc - best.aicc > 4:
        trap, settings = "curve", settings.replace(curve=best.curve)
    else:
        trap = "none"
    return first.future.abc, trap, runs.advise(stock, settings).project().abc


def trial(name: str) -> dict[str, object]:
    with TemporaryDirectory() as scratch:
        start = time.process_time()
        folder = project.create(name, Path(scratch))
        seconds = time.process_time() - start
        first, trap, careful = learner(folder)
        case = reopen(folder, "")
    true = case.stock.true_advice(replicates=FUTURES).abc
    row = {"trap": case.trap, "found": trap == case.trap, "seconds": seconds}
    row |= {"first": first / true, "careful": careful / true}
    return row | {"closer": abs(careful - true) < abs(first - true)}


if __name__ == "__main__":
    names = range(int(sys.argv[1]) if sys.argv[1:] else 60)
    table = pd.DataFrame(trial(f"Student {number}") for number in names)
    by_trap = table.groupby("trap")
    print(by_trap[["found", "closer"]].sum().assign(stocks=by_trap.size()), end="\n\n")
    print("ABC over the true ABC, and the CPU seconds to make a stock:")
    spread = by_trap[["first", "careful", "seconds"]].quantile([0, 0.1, 0.5, 0.9, 1])
    print(spread.round(2).to_string())
