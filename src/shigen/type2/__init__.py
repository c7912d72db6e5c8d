"""Type-2 stocks: an allowable biological catch (ABC) from catch and CPUE alone."""

from shigen.type2._rules import PRESETS, OlderRule, Rule

__all__ = ["PRESETS", "OlderRule", "Rule"]
