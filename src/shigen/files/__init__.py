"""Read a stock's data from the CSV, TSV and Excel files that people really keep.

An ordinary file gives the same result as a clean one. What was inferred or left out is in the
result's ``notes``. A file that could be read in two ways raises `shigen.InputError`, which names
the file, the row, the column and the cause.
"""

from shigen.files._assessment import read_assessment
from shigen.files._series import (
    CatchCpueTable,
    StockRecruitTable,
    read_catch_cpue,
    read_stock_recruit,
)

__all__ = [
    "CatchCpueTable",
    "StockRecruitTable",
    "read_assessment",
    "read_catch_cpue",
    "read_stock_recruit",
]
