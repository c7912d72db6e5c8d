"""Surplus-production models (Schaefer, Fox, Pella-Tomlinson), fitted to catch and CPUE.

`ProductionModel` gives Bmsy, Fmsy and MSY. `fit_production` estimates them, warns when the data
cannot tell r from K, and leads on to bootstrap intervals.
"""

from shigen.production._bootstrap import ProductionBootstrap
from shigen.production._fit import ProductionFit, fit_production
from shigen.production._model import ProductionModel

__all__ = ["ProductionBootstrap", "ProductionFit", "ProductionModel", "fit_production"]
