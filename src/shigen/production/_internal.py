"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.production._fit import DEVIANCE_95
from shigen.production._model import next_biomass

__all__ = ["DEVIANCE_95", "next_biomass"]
