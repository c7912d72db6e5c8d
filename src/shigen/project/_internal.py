"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.project._class import folder_name, read_class, student
from shigen.project._folder import refuse_used

__all__ = ["folder_name", "read_class", "refuse_used", "student"]
