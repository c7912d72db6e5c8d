"""Type-1 stocks: MSY, the harvest control rule, projections and the ABC."""

from shigen.type1._model import PopulationModel, Setup, Step

__all__ = ["PopulationModel", "Setup", "Step"]
