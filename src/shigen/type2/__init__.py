"""Type-2 stocks: an allowable biological catch (ABC) from catch and CPUE alone.

`abc` applies the current rule, as set out in FRA's training lecture Type2-01 (2022). `older_abc`
applies rules 2-1 and 2-2 of the Basic rules for calculating ABC (Fisheries Agency of Japan and FRA,
2022). `PRESETS` holds the lecture's rules:

====================== ====== ============= ====================================================
Name                   Target δ₁, δ₂, δ₃    Use
====================== ====== ============= ====================================================
``basic``              0.8    0.5, 0.4, 0.4 The default; the ABC is for two years after the data
``next_year``          0.6    0.4, 0.7, 1   Catch and CPUE arrive in time for next year's ABC
``next_year_no_catch`` 0.65   0.5, 0.7, 1   CPUE arrives in time, but the last catch does not
``capped``             0.8    0.3, 0.6, 0.3 The ABC stays within ±40% of the latest catch
``target_70``          0.7    0.4, 0.7, 1   Heavier fishing
``target_65``          0.65   0.4, 0.7, 1   Heavier still
====================== ====== ============= ====================================================

Examples
--------
>>> from dataclasses import replace
>>> rule = replace(PRESETS["capped"], beta=0.9)
>>> advice = abc([2021, 2022, 2023], catch=[90, 110, 100], cpue=[6, 4, 2], rule=rule)
>>> advice.abc, advice.abc_year, advice.capped
(60.0, 2025, True)
"""

from shigen.type2._current import Advice, abc
from shigen.type2._older import OlderAdvice, older_abc
from shigen.type2._rules import PRESETS, OlderRule, Rule

__all__ = ["PRESETS", "Advice", "OlderAdvice", "OlderRule", "Rule", "abc", "older_abc"]
