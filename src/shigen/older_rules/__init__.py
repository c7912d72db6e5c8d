"""Japan's older ABC rules for stocks with an estimate of abundance: rules 1-1, 1-2 and 1-3.

Use `rule_1_1` with a stock-recruit relation, `rule_1_2` with a production model, and `rule_1_3`
with abundance and biology alone. The other functions find what those rules start from.

They follow the Fisheries Agency of Japan and FRA (2022), Basic rules for calculating ABC. The
older rules 2-1 and 2-2, which need no estimate of abundance, are in `shigen.type2`.
"""

from shigen.older_rules._advice import Advice
from shigen.older_rules._b_limit import Blimit, b_limit_r50, b_limit_sb
from shigen.older_rules._recovery import Recovery, f_rec
from shigen.older_rules._reference import reference_f
from shigen.older_rules._rule_1_1 import rule_1_1
from shigen.older_rules._rule_1_2 import rule_1_2
from shigen.older_rules._rule_1_3 import rule_1_3
from shigen.older_rules._state import StockState, level_and_trend

__all__ = [
    "Advice",
    "Blimit",
    "Recovery",
    "StockState",
    "b_limit_r50",
    "b_limit_sb",
    "f_rec",
    "level_and_trend",
    "reference_f",
    "rule_1_1",
    "rule_1_2",
    "rule_1_3",
]
