"""What a graph's positions say when its edges are drawn straight."""

import numpy as np

from planum.core.arrays import ints
from planum.core.cycles import close_cycles
from planum.core.errors import warn
from planum.core.geometry import Geometry
from planum.core.kernel import Ints
from planum.core.sorting import group_by
from planum.graph import Graph, InputError, tail_of


class StraightLines:
    """`order` lists the nodes by x, then y; `darts` and `start` give each one's darts by angle."""

    def __init__(self, graph: Graph) -> None:
        points = graph.positions
        if points is None:
            raise InputError("the graph has no positions: give a point for each node")
        if points.shape[1] != 2:
            raise InputError("the positions must be in the plane, not in space")
        self.graph = graph
        self.order = np.lexsort(points.T[::-1]).astype(np.int32)
        ordered = points[self.order]
        if len(same := np.flatnonzero((ordered[1:] == ordered[:-1]).all(axis=1))):
            u, v = (graph.nodes[w] for w in self.order[same[0] : same[0] + 2])
            raise InputError(
                f"nodes {u!r} and {v!r} are both at {tuple(ordered[same[0]].tolist())}"
            )
        rank = ints(graph.n)
        rank[self.order] = np.arange(graph.n)
        self._points = points.reshape(-1), tail_of(graph), rank
        self.darts, self.start = group_by(tail_of(graph), graph.n)
        geometry = Geometry(*self._points)
        geometry.sort_by_angle(self.darts, self.start)
        if geometry.culprit >= 0:
            a, b = graph.edges[geometry.culprit], graph.edges[geometry.other]
            raise InputError(f"edges {a!r} and {b!r} overlap: they leave a node in one direction")

    def succ(self) -> Ints:
        return close_cycles(self.darts, self.start)

    def westward(self, nodes: Ints) -> Ints:
        """For nodes with edges but none to the left, the dart of the face that lies to the left."""
        darts: Ints = self.darts[self.start[nodes + 1] - 1]
        return darts

    def darts_below(self) -> Ints:
        """For each node, the dart of the face above the nearest edge below it; -1 if none is."""
        below, fault = self._sweep()
        if fault:
            raise InputError(fault)
        return below

    def warn_of_crossings(self) -> None:
        if fault := self._sweep()[1]:
            warn(
                f"{fault}, so the faces are not the areas that it shows. Add a node where edges "
                "meet, or remove one of them; Drawing(g, positions).crossings() lists the "
                "places. Or do without the positions: embed(g) if the graph is planar, and "
                "minimize_crossings(g).embedding if it is not"
            )

    def _sweep(self) -> tuple[Ints, str | None]:
        """The darts below, or the leftmost fault, at which the sweep stops."""
        geometry, g = Geometry(*self._points), self.graph
        below = geometry.sweep(self.order, self.darts, self.start)
        if geometry.culprit < 0:
            return below, None
        fault = (
            f"crosses edge {g.edges[geometry.other]!r}"
            if geometry.other >= 0
            else f"passes through node {g.nodes[~geometry.other]!r}"
        )
        return below, f"the drawing is not plane: edge {g.edges[geometry.culprit]!r} {fault}"
