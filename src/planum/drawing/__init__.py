"""Layouts, and pictures of them."""

from planum.drawing._crossings import Crossing
from planum.drawing._draw import draw
from planum.drawing._drawing import Drawing, bent_drawing
from planum.drawing._layout import STYLES, layout

__all__ = ["STYLES", "Crossing", "Drawing", "bent_drawing", "draw", "layout"]
