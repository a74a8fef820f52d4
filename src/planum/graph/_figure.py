"""A drawing for export to other programs. Points are complex numbers, in pixels, with y up."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from planum.graph._markup import GroupPath


class Caption(NamedTuple):
    """The text of a node or an edge."""

    text: str = ""
    at: complex | None = None  # its centre, unless it is inside a node
    is_as_given: bool = True  # whether the graph's file shows the same


class Paint(NamedTuple):
    color: str | None  # of the line; None without one
    fill: str | None = None
    text_color: str | None = None
    width: float = 1.0
    dash: str = "solid"
    is_as_given: bool = True


class NodeFigure(NamedTuple):
    centre: complex
    size: complex  # its width and height
    shape: str  # "disc", "box", "rounded", "ellipse" or "diamond"
    caption: Caption
    paint: Paint


class EdgeFigure(NamedTuple):
    curve: Sequence[complex]  # a cubic Bézier spline, clipped at outlines and arrowheads
    bends: Sequence[complex]  # for a program that joins the centres by a polyline
    tips: Sequence[complex | None]  # of the arrowheads at its two ends
    caption: Caption
    paint: Paint


class GroupFrame(NamedTuple):
    low: complex
    high: complex
    title: str


class GraphFigure(NamedTuple):
    """A whole drawing, as the `__figure__` hook of its graph returns it."""

    nodes: Sequence[NodeFigure]
    edges: Sequence[EdgeFigure]
    frames: Mapping[GroupPath, GroupFrame]
    font: float
    arrow: float  # the length of an arrowhead


def figure_of(thing: object) -> GraphFigure | None:
    figure: GraphFigure | None = thing.__figure__() if hasattr(thing, "__figure__") else None
    return figure
