"""What the chapters are made with: explorers, questions, pictures, tables and checks.

This module needs the ``book`` extra.
"""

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
