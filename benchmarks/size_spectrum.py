"""Time for all the reference points of one species, against integrating afresh for each F.

The baseline is table A.1 written out directly: for each trial F it rebuilds growth, mortality and
survival on a logarithmic grid and applies the trapezoid rule, inside scipy's usual searches. It is
timed on 1,000 points, and on the coarsest grid that is as accurate as Shigen promises (0.1%).

Run: python benchmarks/size_spectrum.py
"""

import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq, minimize_scalar

from shigen.size_spectrum import Fishery, Species

NAMES = ("f_msy", "msy", "f_max", "f_lim", "f_crash")


def afresh(largest: float, points: int, f: float) -> tuple[float, float]:
    """R₀ and yield per recruit, for the default species and trawl."""
    w = np.geomspace(0.001, largest, points)
    mature = 1 / (1 + (w / (0.28 * largest)) ** -5)
    growth = 5.35 * w**0.75 * (1 - mature * (w / largest) ** 0.25)
    fishing = f / (1 + (w / (0.05 * largest)) ** -3)
    deaths = cumulative_trapezoid((0.42 * 5.35 * w**-0.25 + fishing) / growth, w, initial=0)
    biomass = w / growth * np.exp(-deaths)
    eggs = 0.03 * 0.22 / 0.001 * 5.35 * largest**-0.25 * np.trapezoid(mature * biomass, w)
    return float(eggs), float(np.trapezoid(fishing * biomass, w))


def baseline(largest: float, points: int) -> list[float]:
    state = partial(afresh, largest, points)

    def lost_yield(f: float) -> float:
        eggs, caught = state(f)
        return (1 / eggs - 1) * caught

    f_lim = brentq(lambda f: state(f)[0] - 2, 0, 10, rtol=1e-6)
    f_crash = brentq(lambda f: state(f)[0] - 1, 0, 10, rtol=1e-6)
    best = minimize_scalar(lost_yield, bounds=(0, f_crash))
    f_max = minimize_scalar(lambda f: -state(f)[1], bounds=(0, 10)).x
    return [best.x, -best.fun, f_max, f_lim, f_crash]


def ours(largest: float) -> list[float]:
    found = Fishery(Species(largest)).reference_points()
    return [getattr(found, name) for name in NAMES]


def milliseconds(run: Callable[[], object]) -> float:
    return 1000 * min(timeit.repeat(run, timer=time.process_time, number=1, repeat=7))


def main() -> None:
    print("W∞ (g)  method                   time (ms)  ratio to Shigen  largest error")
    for largest in (10, 333, 10_000):
        exact = np.array(baseline(largest, 200_000))
        points = 1000
        while np.abs(baseline(largest, points) / exact - 1).max() > 1e-3:
            points += 1000
        runs = {"Shigen": partial(ours, largest)}
        for count in (1000, points):
            runs[f"afresh, {count:,} points"] = partial(baseline, largest, count)
        times = {name: milliseconds(run) for name, run in runs.items()}
        for name, run in runs.items():
            ratio, error = times[name] / times["Shigen"], np.abs(run() / exact - 1).max()
            print(f"{largest:<7} {name:<24} {times[name]:>9.1f}  {ratio:>15.1f}  {error:>13.3%}")


if __name__ == "__main__":
    main()
