"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.recruitment._curves import chosen_coverage, curve_name, shape
from shigen.recruitment._fit import fit_name
from shigen.recruitment._likelihood import Errors
from shigen.recruitment._profile import SHOWN_DROP
from shigen.recruitment._refits import new_residuals
from shigen.recruitment._words import boundary_name, excluded_note, regime_method_name

__all__ = [
    "SHOWN_DROP",
    "Errors",
    "boundary_name",
    "chosen_coverage",
    "curve_name",
    "excluded_note",
    "fit_name",
    "new_residuals",
    "regime_method_name",
    "shape",
]
