"""Layouts, and pictures of them."""

from planum.drawing._crossings import Crossing
from planum.drawing._draw import draw, lies_on_the_ground
from planum.drawing._drawing import Drawing, bent_drawing
from planum.drawing._layout import STYLES, layout
from planum.drawing._placing import is_partly_placed

__all__ = [
    "STYLES",
    "Crossing",
    "Drawing",
    "bent_drawing",
    "draw",
    "is_partly_placed",
    "layout",
    "lies_on_the_ground",
]
