"""The size spectrum against Andersen's own R code, run on a 100,000-point grid."""

import pytest

from shigen.size_spectrum import Fishery, Gillnet, KnifeEdge, Species, Trawl

GEARS = {"trawl": Trawl, "gillnet": Gillnet, "knife_edge": KnifeEdge}


def test_equilibrium_and_reference_points(case):
    given = dict(case["input"])
    gear = GEARS[given.pop("gear")](given.pop("eta_f"))
    f = given.pop("fishing_mortality")
    fishery = Fishery(Species(**given), gear)
    results = vars(fishery.equilibrium(f)) | vars(fishery.reference_points())
    ours = {name: results[name] for name in case["expected"]}
    assert ours == pytest.approx(case["expected"], rel=case["tolerance"]["relative"])
