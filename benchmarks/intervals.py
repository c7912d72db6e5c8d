"""How often the 80% intervals of a tuned assessment hold the truth, on simulated stocks.

An awkward stock is `simulated.awkward_stock`, with its `true_advice`. A stock like a real one takes
a fit to the real data as its true history, with the hockey stick fitted to that, and has new
indices drawn with the fit's σ. Each is tuned and given 59 bootstrap refits, of which 9 are carried
on to the advice: the lowest and highest of 9 are the ends of an 80% interval. "Raw SSB" is the
middle 80% of the refits as they came, and "bias" the mean of ln(estimated / true SSB).

Run: python benchmarks/intervals.py [--stocks 200] [--like mackerel/stock.toml ...]
It takes under a second for each stock and analysis. `shigen data` fetches the run files.
"""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from shigen import InputError, runs, simulated, tuning
from shigen.assessment import Assessment
from shigen.recruitment import RecruitmentFit, fit_curve
from shigen.type1 import advice_intervals

FIRST_SEED = 1000  # the method was chosen on seeds below this
REFITS, CARRIED, TRUE_FUTURES = 59, 9, 1000
RIDGE = {"method": "all_ages", "ridge": tuning.Ridge(0.4)}
# Name → (the share of the stocks that get it, the changes to the default analysis, the curve)
AWKWARD = {
    "Selectivity update": (1, {}, None),
    "All ages, λ = 0.4": (1, RIDGE, None),
    "All ages, no ridge": (0.2, {"method": "all_ages"}, None),
    "Always a hockey stick": (0.2, {}, "hockey_stick"),
    "M a third too high": (0.2, {"m": 4 / 3}, None),
}


def curve_of(pairs: pd.DataFrame, curve: Any = "hockey_stick") -> RecruitmentFit:
    return fit_curve(pairs["ssb"], pairs["recruits"], curve, years=pairs["year"])


def true_values(truth: Assessment, curve: Any) -> pd.Series:
    advice = simulated.true_advice(truth, curve, replicates=TRUE_FUTURES)
    status = advice.to_frame().iloc[0][["ssb_ratio", "f_ratio", "abc"]]
    return pd.Series({"ssb": truth.ssb[-1], **status})


def held(fit: tuning.TunedVpa, curve: str, true: pd.Series, seed: int) -> dict[str, float]:
    """100 for each interval that holds the truth, and 0 for one that does not."""
    refits = tuning.bootstrap(fit, replicates=REFITS, seed=seed)
    intervals = advice_intervals(
        refits, partial(curve_of, curve=curve), replicates=CARRIED, seed=seed
    )
    ends = intervals.interval().loc[true.index]
    ends.loc["ssb", ["lower", "upper"]] = refits.interval("ssb").iloc[-1]
    low, high = np.quantile(refits.to_frame()["ssb"], [0.1, 0.9], method="weibull")
    return {
        "runaway": 100.0 * bool(fit.runaway),
        "bias": np.log(fit.assessment.ssb[-1] / true["ssb"]),
        "raw ssb": 100.0 * (low <= true["ssb"] <= high),
        **100.0 * true.between(ends["lower"], ends["upper"]),
    }


def awkward(count: int) -> dict[str, list[dict[str, float]]]:
    found: dict[str, list[dict[str, float]]] = {name: [] for name in AWKWARD}
    for number, seed in enumerate(range(FIRST_SEED, FIRST_SEED + count)):
        stock, true = simulated.awkward_stock(seed), None
        for name, (share, changes, curve) in AWKWARD.items():
            if number >= share * count:
                continue
            options: dict[str, Any] = dict(changes)
            m = options.pop("m", 1) * stock.data.natural_mortality
            try:
                true = true_values(stock.truth, stock.stock_recruit) if true is None else true
                fit = tuning.tune(
                    replace(stock.data, natural_mortality=m), stock.indices, **options
                )
                found[name].append(held(fit, curve or stock.stock_recruit.curve, true, seed))
            except InputError:
                found[name].append({})
    return found


def like(real: tuning.TunedVpa, count: int) -> list[dict[str, float]]:
    """The same analysis, of new indices."""
    curve = curve_of(real.assessment.stock_recruit_pairs()).stock_recruit
    true, fitted, found = true_values(real.assessment, curve), real.to_frame(), []
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        random, indices = np.random.default_rng([seed, 1]), []
        for index, sd in zip(real.indices, real.index_table["sigma"], strict=True):
            mean = fitted.loc[index.name]["predicted"]
            indices.append(replace(index, values=mean * random.lognormal(0, sd, len(mean))))
        try:
            found.append(held(real.refit(indices=indices), "hockey_stick", true, seed))
        except InputError:
            found.append({})
    return found


def show(name: str, found: list[dict[str, float]]) -> None:
    table = pd.DataFrame(found)
    means = "  ".join(f"{k} {v:.{2 if k == 'bias' else 0}f}" for k, v in table.mean().items())
    print(f"{name}: {len(table)} stocks, {table['ssb'].isna().sum()} failed.  {means}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=200, help="awkward ones")
    parser.add_argument("--like", nargs="*", default=[], help="run files of real stocks")
    parser.add_argument("--each", type=int, default=100, help="stocks like each real one")
    arguments = parser.parse_args()
    for path in arguments.like:
        settings = runs.read(path).replace(diagnostics=False, replicates=10)
        real = runs.run(settings).tuned
        assert real is not None
        other = {"method": "selectivity_update", "ridge": None} if real.settings.ridge else RIDGE
        for fit in (real, real.refit(**other)):
            how = f"{fit.settings.method}, λ = {getattr(fit.settings.ridge, 'strength', 0):.2g}"
            show(f"{settings['name']}, {how}", like(fit, arguments.each))
    for name, found in awkward(arguments.stocks).items():
        if found:
            show(f"Awkward, {name}", found)
        if any(each.get("runaway") for each in found):
            show("  those whose F does not run away", [x for x in found if x.get("runaway") == 0])


if __name__ == "__main__":
    main()
