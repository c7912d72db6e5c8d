"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.files._open import only_sheet, open_sheets
from shigen.files._sheet import Sheet, with_used
from shigen.files._text import decode

__all__ = ["Sheet", "decode", "only_sheet", "open_sheets", "with_used"]
