"""Read a stock's data from the text files and workbooks that people really keep.

An ordinary file gives the same result as a clean one. What was inferred or left out is in the
result's ``notes``. A file that could be read in two ways raises `shigen.InputError`, which names
the file, the row, the column and the cause.
"""

from shigen.files._assessment import read_assessment, read_at_age, read_catch_at_age
from shigen.files._index_table import IndexTable
from shigen.files._indices import read_indices
from shigen.files._series import (
    CatchCpueTable,
    StockRecruitTable,
    read_catch_cpue,
    read_stock_recruit,
)

__all__ = [
    "CatchCpueTable",
    "IndexTable",
    "StockRecruitTable",
    "read_assessment",
    "read_at_age",
    "read_catch_at_age",
    "read_catch_cpue",
    "read_indices",
    "read_stock_recruit",
]
