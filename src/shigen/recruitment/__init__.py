"""Stock-recruit curves: fitting them to the global optimum, and checking the fit."""

from shigen.recruitment._curves import StockRecruit

__all__ = ["StockRecruit"]
