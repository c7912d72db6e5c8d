"""What the chapters are made with: explorers, questions, pictures, tables and checks.

This module needs the ``notebook`` extra, which the ``book`` extra includes.
"""

from shigen._language import tr

try:
    import ipywidgets  # noqa: F401
    import mdit_py_plugins  # noqa: F401
except ModuleNotFoundError as error:
    _message = tr(
        "shigen.course needs the notebook extra ({module} is missing). "
        'In Shigen\'s folder, run: pip install ".[notebook]"',
        module=error.name,
    )
    raise ModuleNotFoundError(_message, name=error.name) from None

from shigen.course._controls import Choice, Slider
from shigen.course._explore import explore
from shigen.course._feedback import ask, check_answer, check_result, predict
from shigen.course._margin import input_rounding, monte_carlo
from shigen.course._notebook import setup, table
from shigen.course._pictures import case_figure, drawing, show_figure, you_are_here
from shigen.course._published import Published, Source, check_published
from shigen.course._view import Band, Line, Marker, Panel, Points, View

__all__ = [
    "Band",
    "Choice",
    "Line",
    "Marker",
    "Panel",
    "Points",
    "Published",
    "Slider",
    "Source",
    "View",
    "ask",
    "case_figure",
    "check_answer",
    "check_published",
    "check_result",
    "drawing",
    "explore",
    "input_rounding",
    "monte_carlo",
    "predict",
    "setup",
    "show_figure",
    "table",
    "you_are_here",
]
