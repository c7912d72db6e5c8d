"""Snow crab in the Sea of Japan: a stage-structured model rebuilt from a published report.

`SnowCrab` is a population model for the MSY search, rule, tables and plots of `shigen.type1`.
"""

from shigen.snow_crab._inference import infer_start
from shigen.snow_crab._model import SnowCrab
from shigen.snow_crab._report import report_table
from shigen.snow_crab._start import StartingState

__all__ = ["SnowCrab", "StartingState", "infer_start", "report_table"]
