"""The shapes that every format can draw. Points are complex numbers, in pixels, with y up."""

import math
import unicodedata
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planum.graph import Graph

_LONGEST_LABEL = 60
_WITHOUT_WIDTH = ("Cf", "Mn", "Me")  # joiners, direction marks and the like; accents

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
VERMILION, SKY, YELLOW = "#d55e00", "#56b4e9", "#f0e442"
INK, FAINT, PAPER = "#26323c", "#c3c9cf", "#ffffff"


class Step(NamedTuple):
    """A line to `end`, or a quadratic Bézier curve if there is a `control` point."""

    end: complex
    control: complex | None = None


Curve = list[Step]  # the first step gives the start


class Stroke(NamedTuple):
    color: str
    width: float
    dashed: bool = False


class Lines(NamedTuple):
    curves: list[Curve]
    stroke: Stroke


class Area(NamedTuple):
    curve: Curve
    fill: str


class Disc(NamedTuple):
    centre: complex
    radius: float
    fill: str
    stroke: Stroke
    square: bool = False
    beyond: complex = 0j  # how far a box reaches past its square, to the sides and up and down

    @property
    def half(self) -> complex:
        """From the centre to the upper right corner."""
        return self.radius * (1 + 1j) + self.beyond


class Text(NamedTuple):
    """Centred on `centre`, or else starting there. With a `halo` it stays legible over lines."""

    centre: complex
    text: str
    size: float
    color: str
    halo: bool = False
    from_left: bool = False


@dataclass
class Scene:
    """Drawn in the order of the fields. Pixel p stands for the point origin + p / scale.

    Before that, the y of a pixel is divided by `aspect`.
    """

    graph: Graph
    origin: complex
    scale: float
    areas: list[Area] = field(default_factory=list)
    lines: list[Lines] = field(default_factory=list)
    discs: list[Disc] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    first_node: int = 0  # the discs from here on are the nodes, in order
    names: list[str] = field(default_factory=list)  # by node
    is_named: bool = False  # whether the texts show them
    caption: str = ""
    aspect: float = 1.0

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners, with a margin."""
        points = [0j] if not self.discs else []
        for curve in (curve for lines in self.lines for curve in lines.curves):
            points += (step.end for step in curve)
            points += (
                (before.end + 2 * step.control + step.end) / 4
                for before, step in pairwise(curve)
                if step.control is not None
            )
        for disc in self.discs:
            points += disc.centre - disc.half, disc.centre + disc.half
        for text in self.texts:
            half = complex(text_width(text.text, text.size), text.size) / 2
            centre = text.centre + half.real * text.from_left
            points += centre - half, centre + half
        xs, ys = [p.real for p in points], [p.imag for p in points]
        return complex(min(xs) - 12, min(ys) - 12), complex(max(xs) + 12, max(ys) + 12)


def aspect_at(latitudes: np.ndarray) -> float:
    """How much longer a degree of latitude is there than one of longitude."""
    middle = (latitudes.min() + latitudes.max()) / 2 if len(latitudes) else 0.0
    return 1 / max(math.cos(math.radians(middle)), 0.01)


def printable(label: object) -> str:
    """The label as one line of text that every format can hold."""
    text = str(label)
    return text if text.isprintable() else "".join(map(_printable, text))


def _printable(c: str) -> str:
    if c.isprintable() or unicodedata.category(c) == "Cf":
        return c
    return " " if c.isspace() else "\ufffd"


def shortened(label: object) -> str:
    name = printable(label)
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 3] + "..."


def text_width(text: str, size: float) -> float:
    """An estimate, since the font is the viewer's."""
    seen = [c for c in text if unicodedata.category(c) not in _WITHOUT_WIDTH]
    wide = sum(unicodedata.east_asian_width(c) in "WF" or c in "MWmw@%" for c in seen)
    return size * (0.62 * len(seen) + 0.33 * wide + 0.08 * sum(map(str.isupper, seen)))


def blend(color: str, part: float) -> str:
    """`part` of the colour, on white."""
    channels = (round(255 - part * (255 - c)) for c in bytes.fromhex(color[1:]))
    return "#" + bytes(channels).hex()


def class_color(number: int) -> str:
    """Past the end of the palette, it comes again paler."""
    palette = SKY, ORANGE, GREEN, PURPLE, YELLOW, VERMILION, BLUE, FAINT
    cycle, place = divmod(number, len(palette))
    return blend(palette[place], 1 / (1 + cycle))


def ink_on(fill: str) -> str:
    red, green, blue = bytes.fromhex(fill[1:])
    return PAPER if 0.3 * red + 0.59 * green + 0.11 * blue < 128 else INK
