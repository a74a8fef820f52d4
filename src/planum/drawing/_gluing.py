"""A surface as a convex polygon whose sides are glued in pairs, and the edges that cross them.

An edge that leaves at a point of one side, its *gate*, returns at the same point of the paired
side. So it is drawn in *pieces*. With the gates and the corners as nodes, those make an ordinary
plane drawing.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from planum.core.kernel import Floats
from planum.core.segments import distances
from planum.core.subdivision import SubdividedGraph
from planum.drawing.pieces import Bends, numbered_graph
from planum.graph import CertificateError, Graph

_ROUNDING = 1e-9  # of the polygon's size


class Gluing(NamedTuple):
    """Side i runs counter-clockwise from corner i, and is glued backwards to side `twin[i]`."""

    corners: Floats
    twin: np.ndarray
    routes: Mapping[int, list[Floats]]  # edge -> the polyline of each piece, unless it is straight


class CutOpen:
    """The plane drawing of the pieces, edge by edge, and then of the polygon's outline.

    Its nodes are the graph's, then the two ends of each passage through a side, then the corners.

    edge[p]    piece -> its edge
    dart[d]    dart of the graph -> that of its first piece
    gates[i]   the point of gate i, which lies on side[i], at the fraction along[i] of it
    outline    the nodes of the gates and corners, counter-clockwise
    """

    def __init__(self, graph: Graph, points: Floats, gluing: Gluing) -> None:
        self.gluing, routes = gluing, dict(sorted(gluing.routes.items()))
        passages = np.zeros(graph.m, int)
        passages[list(routes)] = [len(route) - 1 for route in routes.values()]
        split = SubdividedGraph(graph.n, graph.ends.ravel(), passages)
        self.edge, self.dart, tail = split.edge, split.dart, split.tail
        self._n = graph.n
        tail[(2 * split.joints[:, None] + (1, 2)).ravel()] = graph.n + np.arange(2 * passages.sum())
        ends = [end for route in routes.values() for end in _inner_ends(route)]
        self.gates = np.array(ends).reshape(-1, 2) @ (1, 1j)
        self.bends: Bends = {
            int(self.dart[2 * e]) // 2 + i: piece[1:-1]
            for e, route in routes.items()
            for i, piece in enumerate(route)
            if len(piece) > 2
        }
        self.points = np.vstack((points, *ends, gluing.corners))
        self._starts = corners = gluing.corners @ (1, 1j)
        self._ends = np.roll(corners, -1)
        self.side = self._side_towards(self.gates)
        lengths = np.abs(self._ends - corners)
        self.along = np.abs(self.gates - corners[self.side]) / lengths[self.side]
        sides = np.append(self.side, np.arange(len(corners)))
        self.outline = graph.n + np.lexsort((np.append(self.along, -lengths), sides))
        outline = np.column_stack((self.outline, np.roll(self.outline, -1)))
        self.graph = numbered_graph(len(self.points), np.append(tail, outline))

    def _side_towards(self, points: np.ndarray) -> np.ndarray:
        """Return the side that each ray from the polygon's centre through a point meets."""
        centre = self._starts.mean()
        first = (self._starts[0] - centre).conjugate()
        limits, turns = (np.angle((z - centre) * first) % math.tau for z in (self._starts, points))
        return np.asarray(np.searchsorted(limits[1:], turns, "right"))

    def verify_polygon(self) -> None:
        """Raise CertificateError unless all lies inside it, and each passage obeys the gluing."""
        starts, ends, twin = self._starts, self._ends, self.gluing.twin
        bends = np.angle(np.roll(ends - starts, -1) / (ends - starts))
        if not ((bends > 0).all() and bends.sum() < 3 * np.pi):
            raise CertificateError("the corners do not make a convex polygon, counter-clockwise")
        slack = _ROUNDING * np.abs(starts - starts.mean()).max()
        if (distances(self.gates, starts[self.side], ends[self.side]) > slack).any():
            raise CertificateError("a piece of an edge ends neither at a node nor on a side")
        order = np.lexsort((self.along, self.side))
        place, count = np.empty_like(order), np.bincount(self.side, minlength=len(twin))
        place[order] = np.arange(len(order)) - (np.cumsum(count) - count)[self.side[order]]
        is_glued = twin[self.side[::2]] == self.side[1::2]
        is_glued &= place[::2] + place[1::2] == count[self.side[::2]] - 1
        if not (is_glued & (np.abs(self.along[::2] + self.along[1::2] - 1) < 1e-6)).all():
            raise CertificateError("an edge does not come back at the place that it left by")
        inner = np.vstack((self.points[: self._n], *self.bends.values())) @ (1, 1j)
        side = self._side_towards(inner)
        if (((inner - starts[side]) / (ends - starts)[side]).imag <= 0).any():
            raise CertificateError("a node or a bend lies outside the polygon")


def _inner_ends(route: list[Floats]) -> list[Floats]:
    return [end for piece in route for end in (piece[0], piece[-1])][1:-1]
