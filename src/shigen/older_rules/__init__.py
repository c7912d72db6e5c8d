"""Japan's older ABC rules for stocks with an estimate of abundance: rules 1-1, 1-2 and 1-3.

They follow the Fisheries Agency of Japan and FRA (2022), Basic rules for calculating ABC. The
older rules 2-1 and 2-2, which need no such estimate, are in `shigen.type2`.
"""

from shigen.older_rules._advice import Advice
from shigen.older_rules._rule_1_2 import rule_1_2

__all__ = ["Advice", "rule_1_2"]
