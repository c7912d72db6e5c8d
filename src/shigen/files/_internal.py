"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.files._sheet import with_used
from shigen.files._text import decode

__all__ = ["decode", "with_used"]
