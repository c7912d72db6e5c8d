"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.plots._style import COLORS, japanese_font_file, style, styled

__all__ = ["COLORS", "japanese_font_file", "style", "styled"]
