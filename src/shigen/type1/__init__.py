"""Type-1 stocks: MSY, the harvest control rule, projections and the ABC.

An `AgeModel` joins an assessment to a stock-recruit curve. `find_msy` gives its reference points,
which make a `HarvestRule`; `project` then gives the ABC, and `beta_tables` compares values of β.
All of them work on any `PopulationModel`.

A projection is one yearly loop with two parts that can be replaced. A `Recruitment` says where
recruits come from, and a rule, a `Management` or a function of a `Year` says how much is fished.
`closed_loop` tests a rule that sees the stock late and with error, and `performance` scores it.
"""

from shigen.type1._intervals import AdviceIntervals, advice_intervals
from shigen.type1._population.age_model import AgeModel
from shigen.type1._population.average import ModelAverage
from shigen.type1._population.loop import Year
from shigen.type1._population.model import PopulationModel, Setup, Step
from shigen.type1._population.recruitment import Lognormal, Recruitment, Resampling
from shigen.type1._population.releases import Releases
from shigen.type1._reference_points.equilibrium import equilibrium
from shigen.type1._reference_points.find import MsyPoints, find_msy
from shigen.type1._reference_points.points import MsyPoint
from shigen.type1._rule.harvest_rule import HarvestRule
from shigen.type1._rule.management import CarryOver, CatchLimits, Management
from shigen.type1._rule.project import project
from shigen.type1._rule.projection import Projection, ProjectionSummary
from shigen.type1._rule.tables import BetaTables, beta_tables
from shigen.type1._testing.closed_loop import ClosedLoop, closed_loop
from shigen.type1._testing.performance import Performance, performance
from shigen.type1._testing.reassessment import Reassessment

__all__ = [
    "AdviceIntervals",
    "AgeModel",
    "BetaTables",
    "CarryOver",
    "CatchLimits",
    "ClosedLoop",
    "HarvestRule",
    "Lognormal",
    "Management",
    "ModelAverage",
    "MsyPoint",
    "MsyPoints",
    "Performance",
    "PopulationModel",
    "Projection",
    "ProjectionSummary",
    "Reassessment",
    "Recruitment",
    "Releases",
    "Resampling",
    "Setup",
    "Step",
    "Year",
    "advice_intervals",
    "beta_tables",
    "closed_loop",
    "equilibrium",
    "find_msy",
    "performance",
    "project",
]
