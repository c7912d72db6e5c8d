"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.size_spectrum._gears import Gear

__all__ = ["Gear"]
