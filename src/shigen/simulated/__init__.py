"""Simulated stocks whose truth is known, for learning and for testing methods."""

from shigen.simulated._advice import TrueAdvice, true_advice
from shigen.simulated._awkward import awkward_stock
from shigen.simulated._stock import SimulatedStock, stock
from shigen.simulated._survey import survey, surveyed_stock

__all__ = [
    "SimulatedStock",
    "TrueAdvice",
    "awkward_stock",
    "stock",
    "survey",
    "surveyed_stock",
    "true_advice",
]
