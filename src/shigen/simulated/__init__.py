"""A simulated stock whose truth is known, for learning and for testing methods."""

from shigen.simulated._stock import SimulatedStock, stock

__all__ = ["SimulatedStock", "stock"]
