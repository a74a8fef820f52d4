"""What a style is given and what it returns: `place(component, constraints, clock)`."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.arrays import spans
from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.drawing._gluing import Gluing
from planum.drawing.looks.model import Group
from planum.drawing.pieces import Bends, numbered_map, restricted_succ
from planum.graph import Graph, tail_of
from planum.maps import Map


class Planarized(NamedTuple):
    """A plane map with a node for each crossing, whose edges are the pieces of edges `origin`."""

    plane: Map
    origin: Ints

    def restricted(self, nodes: np.ndarray, darts: np.ndarray) -> "Planarized":
        """Return the planarization of a subgraph that crosses no other edge, in this numbering."""
        first = np.searchsorted(self.origin, darts[::2] >> 1)
        sizes = np.searchsorted(self.origin, darts[::2] >> 1, "right") - first
        origin = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        pieces, is_reversed = spans(first, sizes), darts[2 * origin] & 1
        pieces = np.where(is_reversed, (2 * first + sizes - 1)[origin] - pieces, pieces)
        kept = ((2 * pieces + is_reversed)[:, None] ^ (0, 1)).ravel()
        tail = tail_of(self.plane.graph)[kept]
        own = np.append(nodes, np.setdiff1d(tail, nodes))
        order = np.argsort(own)
        tail = order[np.searchsorted(own, tail, sorter=order)]
        succ = restricted_succ(self.plane.succ, kept)
        return Planarized(numbered_map(len(own), tail, succ), origin)


class LayeredOptions(NamedTuple):
    """What a layered drawing must respect, as a whole."""

    direction: str
    is_directed: bool
    groups: Sequence[Group] | None  # by node
    titles: Mapping[Group, tuple[float, float]]  # the size of each group's title
    ranks: Sequence[tuple[str, Sequence[int]]]  # as in `Looks`
    uses_all_time: bool  # whether the search goes on until the time limit


class Constraints(NamedTuple):
    """What a drawing must respect. A style reads those that it takes, and the rest are None."""

    rng: Generator
    embedding: Map | None = None  # a plane map of the graph, if it is planar
    outer: int | None = None  # a dart of the outer face; with it, the embedding must be kept
    planarization: Planarized | None = None
    straight: bool = False
    part: float = 1.0  # the fraction of the whole graph's edges, for work budgets
    # By node. A row of NaN means that a node has no such point.
    pins: Floats | None = None
    near: Floats | None = None
    sizes: Floats | None = None  # the width and height of its box; zeros for a plain node
    level: np.ndarray | None = None  # an st-numbering, from 0
    is_bend: np.ndarray | None = None  # whether the driver put it on a loop or a parallel edge
    # Whether `rotation` names it; any face may then be outside.
    is_ordered: np.ndarray | None = None
    # By edge.
    multiplicity: np.ndarray | None = None  # how many parallel edges it represents
    label_sizes: Floats | None = None  # the width and height of its label
    arcs: np.ndarray | None = None  # its weight and least span; whether ranked, and visible
    # At each end, its cell's two offsets, and the sides that it touches.
    ports: Floats | None = None
    diagram: LayeredOptions | None = None
    # For the spring embedder.
    box: Any = None
    iterations: int | None = None


BY_NODE = ("pins", "near", "sizes", "level", "is_bend", "is_ordered")
BY_EDGE = ("multiplicity", "label_sizes", "arcs", "ports")


class Placement(NamedTuple):
    """A drawing of the graph that a style was given."""

    points: Floats
    route: Callable[[], Bends] = dict  # called on demand, since a level drawing has very many bends
    succ: Ints | None = None  # the rotation, if the style claims that nothing crosses
    outer: int | None = None  # a dart of the outer face, if the style chose one
    extents: Floats | None = None  # by node: half the width and height of its box, or zeros
    note: str = ""  # what the user should know about it
    labels: Floats | None = None  # by edge: the centre and half the size of its label, or NaN
    frames: Mapping[Group, Floats] = MappingProxyType({})  # two corners of each group's frame
    gluing: Gluing | None = None  # of a drawing on a surface


Place = Callable[[Graph, Constraints, Clock], Placement]


class Style(NamedTuple):
    """A layout style, and what it needs from the driver.

    `edges` says what becomes of loops and parallel edges. With "own" the style draws them itself.
    Otherwise it sees a simple graph: with "bent" they are subdivided, and with "merged" they are
    merged into one, unless the embedding must be kept.

    `packing` places the components: in "rows", in rows with their "tops" in line and their
    numbering kept, in rows on the integer "grid", or on a "diagonal" so that they share no row or
    column. With None the style draws them all at once.
    """

    place: Place
    options: tuple[str, ...] = ()  # the arguments of `layout` that it takes
    # "unembedded" needs no embedding, and "handles" one of a genus above 0.
    graphs: Literal["planar", "any", "unembedded", "handles"] = "any"
    edges: Literal["own", "bent", "merged"] = "bent"
    packing: Literal["rows", "tops", "grid", "diagonal"] | None = "rows"
    is_exact: bool = False  # whether its arithmetic is exact, so that nothing needs checking
    has_fallback: bool = False  # whether the grid drawing may replace it
    is_renumbered: bool = False  # whether a large component is numbered breadth-first, for speed


class PinsError(Exception):
    """No drawing without crossings was found that has the pinned nodes in their places."""


def pinned_nodes(constraints: Constraints) -> np.ndarray:
    pins = constraints.pins
    return np.empty(0, int) if pins is None else np.flatnonzero(~np.isnan(pins[:, 0]))


def transformed(placed: Placement, move: Callable[[Floats], Floats]) -> Placement:
    """Return the placement with each point and bend moved."""
    bends = {e: move(polyline) for e, polyline in placed.route().items()}
    return placed._replace(points=move(placed.points), route=lambda: bends)
