"""Layouts, and pictures of them."""

from planum.drawing._crossings import Crossing
from planum.drawing._diagram import DIRECTIONS
from planum.drawing._draw import draw, lies_on_the_ground
from planum.drawing._drawing import Drawing, bent_drawing
from planum.drawing._layout import layout
from planum.drawing._placing import is_partly_placed
from planum.drawing._styles import STYLES
from planum.drawing._surface_drawing import SurfaceDrawing

__all__ = [
    "DIRECTIONS",
    "STYLES",
    "Crossing",
    "Drawing",
    "SurfaceDrawing",
    "bent_drawing",
    "draw",
    "is_partly_placed",
    "layout",
    "lies_on_the_ground",
]
