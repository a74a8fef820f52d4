"""Colourings, independent sets and separators of planar graphs."""

from planum.partitions._color import color
from planum.partitions._coloring import Coloring
from planum.partitions._partitions import five_color, independent_set, separator

__all__ = ["Coloring", "color", "five_color", "independent_set", "separator"]
