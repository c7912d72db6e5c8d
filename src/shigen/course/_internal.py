"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.course._embed import embedded
from shigen.course._explore import BUILD_FLAG, RUNS_FLAG
from shigen.course._markdown import blocks, inline
from shigen.course._paths import COURSE_FLAG, ROOT, STATIC, course_root
from shigen.course._pieces import LETTERS, PIECE_KEY, Piece, render, title
from shigen.course._published import METADATA_KEY, kinds, verdicts
from shigen.course._svg import render as drawing_svg
from shigen.course._view import Layer
from shigen.course._widgets import figure_of

__all__ = [
    "BUILD_FLAG",
    "COURSE_FLAG",
    "LETTERS",
    "METADATA_KEY",
    "PIECE_KEY",
    "ROOT",
    "RUNS_FLAG",
    "STATIC",
    "Layer",
    "Piece",
    "blocks",
    "course_root",
    "drawing_svg",
    "embedded",
    "figure_of",
    "inline",
    "kinds",
    "render",
    "title",
    "verdicts",
]
