"""Andersen's size-spectrum model of one stock: from asymptotic weight to reference points.

A `Species` grows, dies and spawns by its weight. A `Fishery` adds a gear, and gives the stock's
equilibrium at any fishing mortality F. Weights are in grams and time is in years. Recruitment
follows a Beverton-Holt curve whose ceiling R_max is unknown, so amounts are relative to it.

Integrals run from the weight of a recruit to W∞, over weight classes that narrow towards W∞ and
around any jump in selectivity. With the default parameters, results are within 0.1% of the
converged solution from 1 g to 1 t. The exception is a quantity that is about to vanish, such as
recruitment just short of Fcrash: its error is as small as elsewhere, but is a larger share of it.

The equations are tables A.1 to A.3 of K. H. Andersen (2019), *Fish Ecology, Evolution, and
Exploitation*, as shown in study slides on its chapter 5.

Examples
--------
>>> points = Fishery(Species(10_000), Trawl()).reference_points()
>>> round(points.f_msy, 2), round(points.ssb_msy / points.ssb_unfished, 2)
(0.33, 0.17)
"""

from shigen.size_spectrum._fishery import Fishery
from shigen.size_spectrum._gears import Gillnet, KnifeEdge, Trawl
from shigen.size_spectrum._results import (
    Economics,
    EggShares,
    Equilibrium,
    PrettyGoodYield,
    ReferencePoints,
)
from shigen.size_spectrum._species import ClassicParameters, Species

__all__ = [
    "ClassicParameters",
    "Economics",
    "EggShares",
    "Equilibrium",
    "Fishery",
    "Gillnet",
    "KnifeEdge",
    "PrettyGoodYield",
    "ReferencePoints",
    "Species",
    "Trawl",
]
