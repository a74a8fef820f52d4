"""The shapes that every format can draw. Points are complex numbers, in pixels, with y up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planum.drawing.pictures.palette import INK
from planum.drawing.pictures.text import FONT, text_width
from planum.graph import Graph

MARGIN = 8.0


class Step(NamedTuple):
    """A line to `end`, or a quadratic Bézier curve if there is a `control` point."""

    end: complex
    control: complex | None = None


Curve = list[Step]  # the first step gives the start


class Stroke(NamedTuple):
    color: str
    width: float  # with 0, nothing is drawn
    dash: str = "solid"  # or "dashed", or "dotted"


class Link(NamedTuple):
    """What a page does with a shape under the pointer."""

    address: str
    tooltip: str


class Lines(NamedTuple):
    curves: list[Curve]
    stroke: Stroke
    link: Link | None = None


class Area(NamedTuple):
    curve: Curve
    fill: str


class Mark(NamedTuple):
    """A "disc", "box", "rounded" box, "ellipse" or "diamond"; or a "rule" from corner to corner."""

    centre: complex
    half: complex  # from the centre to the upper right corner of the box around it
    fill: str | None
    stroke: Stroke
    shape: str = "disc"
    link: Link | None = None


class Text(NamedTuple):
    """One line, whose middle is at the height of `at`. With a `halo` it is legible over lines."""

    at: complex
    text: str
    size: float = FONT
    color: str = INK
    halo: bool = False
    align: str = "center"  # which part of it is at `at`; or "left", or "right"
    bold: bool = False
    link: Link | None = None
    node: int = -1  # the one whose whole label it is, and in whose middle it stands

    @property
    def box(self) -> tuple[complex, complex]:
        """The text's centre, and half its size."""
        half = complex(text_width(self.text, self.size, self.bold), 1.2 * self.size) / 2
        return self.at + half.real * {"left": 1, "center": 0, "right": -1}[self.align], half


class Edges(NamedTuple):
    """The graph's edges by id, for a format that has arrows and joins nodes by itself."""

    curves: Sequence[Curve] = ()
    strokes: Sequence[Stroke] = ()
    arrows: Sequence[tuple[bool, bool]] | None = None  # at the first end, and at the second


@dataclass
class Scene:
    """Shapes, drawn in the order of the fields. Pixel p is the point origin + p / scale.

    Before that, the y of a pixel is divided by `aspect`.
    """

    graph: Graph
    origin: complex
    scale: float
    bands: list[Lines] = field(default_factory=list)  # the outer face, and highlights
    frames: list[Mark] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    arrowheads: list[Area] = field(default_factory=list)
    edge_lines: list[Lines] = field(default_factory=list)  # up to their arrowheads
    lines: list[Lines] = field(default_factory=list)
    discs: list[Mark] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    edges: Edges = field(default_factory=Edges)
    first_node: int = 0  # the discs from here on are the nodes, in order
    names: list[str] = field(default_factory=list)  # by node
    is_named: bool = False  # whether the texts show them
    caption: str = ""
    aspect: float = 1.0
    page: tuple[complex, complex] | None = None  # the bounds, once nothing more is added
    unit: tuple[str, float] = ("", 1.0)  # in which the user gave the width, and its pixels

    def bounds(self) -> tuple[complex, complex]:
        """Return the lower left and upper right corners, with a margin."""
        if self.page is not None:
            return self.page
        points = [0j] if not self.discs else []
        for curve in (curve for lines in self.edge_lines + self.lines for curve in lines.curves):
            points += (step.end for step in curve)
            points += (
                (before.end + 2 * step.control + step.end) / 4
                for before, step in pairwise(curve)
                if step.control is not None
            )
        boxes = [mark[:2] for mark in self.discs + self.frames] + [t.box for t in self.texts]
        for curves, stroke, _ in self.bands:
            half = stroke.width * (0.5 + 0.5j)
            boxes += ((step.end, half) for curve in curves for step in curve)
        centres, halves = np.array(boxes, complex).reshape(-1, 2).T
        z = np.concatenate((points, centres - halves, centres + halves))
        low, high = complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())
        return low - MARGIN * (1 + 1j), high + MARGIN * (1 + 1j)

    def add(self, other: "Scene", zoom: float = 1.0, shift: complex = 0j) -> Edges:
        """Add the shapes of another scene, scaled and then moved, and return its moved edges."""

        def moved(curve: Curve) -> Curve:
            return [Step(zoom * p + shift, c if c is None else zoom * c + shift) for p, c in curve]

        def wider(stroke: Stroke) -> Stroke:
            return stroke._replace(width=zoom * stroke.width)

        for name in ("bands", "edge_lines", "lines"):
            for curves, stroke, link in getattr(other, name):
                getattr(self, name).append(Lines(list(map(moved, curves)), wider(stroke), link))
        for name in ("areas", "arrowheads"):
            getattr(self, name).extend(Area(moved(a.curve), a.fill) for a in getattr(other, name))
        for name in ("frames", "discs"):
            getattr(self, name).extend(
                m._replace(
                    centre=zoom * m.centre + shift, half=zoom * m.half, stroke=wider(m.stroke)
                )
                for m in getattr(other, name)
            )
        self.texts += (t._replace(at=zoom * t.at + shift, size=zoom * t.size) for t in other.texts)
        curves, strokes, arrows = other.edges
        return Edges(list(map(moved, curves)), list(map(wider, strokes)), arrows)

    def add_panel(self, other: "Scene", shift: complex) -> None:
        """Add the shapes of another scene, whose nodes and edges are not those of this graph."""
        first = len(self.texts)
        curves, strokes, arrows = self.add(other, 1.0, shift)
        self.texts[first:] = (text._replace(node=-1) for text in self.texts[first:])
        before = self.edges
        self.edges = Edges(
            [*before.curves, *curves],
            [*before.strokes, *strokes],
            [*(before.arrows or ()), *(arrows or [(False, False)] * len(curves))],
        )

    def zoomed(self, zoom: float) -> "Scene":
        scene = Scene(self.graph, self.origin, zoom * self.scale)
        scene.edges = scene.add(self, zoom)
        for name in ("first_node", "names", "is_named", "caption", "aspect", "unit"):
            setattr(scene, name, getattr(self, name))
        low, high = self.bounds()
        scene.page = zoom * low, zoom * high
        return scene


def aspect_at(latitudes: np.ndarray) -> float:
    """Return how much longer a degree of latitude is there than one of longitude."""
    middle = (latitudes.min() + latitudes.max()) / 2 if len(latitudes) else 0.0
    return 1 / max(math.cos(math.radians(middle)), 0.01)
