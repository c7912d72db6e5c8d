"""Type-1 stocks: MSY, the harvest control rule, projections and the ABC.

An `AgeModel` joins an assessment to a stock-recruit curve. `find_msy` gives its reference points,
which make a `HarvestRule`; `project` then gives the ABC, and `beta_tables` compares values of β.
All of them work on any `PopulationModel`.
"""

from shigen.type1._age_model import AgeModel
from shigen.type1._equilibrium import equilibrium
from shigen.type1._model import PopulationModel, Setup, Step
from shigen.type1._msy import MsyPoints, find_msy
from shigen.type1._points import MsyPoint
from shigen.type1._projection import Projection, project
from shigen.type1._rule import HarvestRule
from shigen.type1._tables import BetaTables, beta_tables

__all__ = [
    "AgeModel",
    "BetaTables",
    "HarvestRule",
    "MsyPoint",
    "MsyPoints",
    "PopulationModel",
    "Projection",
    "Setup",
    "Step",
    "beta_tables",
    "equilibrium",
    "find_msy",
    "project",
]
