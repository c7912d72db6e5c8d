"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.datasets._fetch import RUN_FILE, run_file_text

__all__ = ["RUN_FILE", "run_file_text"]
