"""Stock-recruit curves: fitting them to the global optimum, and checking the fit."""

from shigen.recruitment._compare import Comparison, compare_curves
from shigen.recruitment._curves import StockRecruit
from shigen.recruitment._fit import RecruitmentFit, fit_curve

__all__ = ["Comparison", "RecruitmentFit", "StockRecruit", "compare_curves", "fit_curve"]
