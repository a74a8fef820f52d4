"""The rotation, outer face and nesting of a drawing whose edges are segments or polylines."""

import numpy as np

from planum.core.arrays import ints
from planum.core.cycles import close_cycles
from planum.core.errors import warn
from planum.core.geometry import PlaneSweep
from planum.core.kernel import Floats, Ints
from planum.core.parts import components
from planum.core.sorting import group_by, order_of_points
from planum.core.subdivision import SubdividedGraph
from planum.graph import EdgeBends, Graph, InputError, Pair, is_traced, parts_of, tail_of

_SPLIT = "geo.network(lines, split=True) makes a node wherever lines meet"


class StraightLines:
    """A polyline drawing. Its *points* are the nodes, then the bends; *segments* join them.

    `order` lists the points by x, then y; `darts` and `start` give each one's darts by angle.
    """

    def __init__(self, graph: Graph) -> None:
        points = graph.positions
        if points is None:
            raise InputError("the graph has no positions: give a point for each node")
        if points.shape[1] != 2:
            raise InputError("the positions must be in the plane, not in space")
        self.graph, self._tail, self._split = graph, tail_of(graph), None
        if bends := parts_of(graph).bends:
            self._split, points = _at_bends(graph, points, bends)
            self._tail = self._split.tail
        self.order = order_of_points(points)
        self._fault = self._coincidence(points)
        rank = ints(len(points))
        rank[self.order] = np.arange(len(points))
        self._points = points.reshape(-1), self._tail, rank
        self.darts, self.start = group_by(self._tail, len(points))
        geometry = PlaneSweep(*self._points)
        geometry.sort_by_angle(self.darts, self.start[: graph.n + 1])
        if geometry.culprit >= 0:
            a, b = self._edge(geometry.culprit), self._edge(geometry.other)
            advice = f". {_SPLIT}" * is_traced(graph)
            raise InputError(
                f"edges {a!r} and {b!r} overlap: they leave a node in one direction{advice}"
            )
        geometry.sort_by_angle(self.darts, self.start[graph.n :])
        if geometry.culprit >= 0:
            self._fault = f"edge {self._edge(geometry.culprit)!r} turns back on itself"

    def succ(self) -> Ints:
        succ = close_cycles(self.darts, self.start)
        return succ if self._split is None else self._split.old_succ(succ)

    def outer_dart(self) -> int:
        """Return a dart of the unbounded face. The graph must have an edge."""
        return int(self._westward(self.order[np.diff(self.start)[self.order] > 0][:1])[0])

    def nesting(self, face_of_dart: Ints) -> tuple[np.ndarray, Ints, list[int]]:
        """Return for each component its leftmost point, outer face and enclosing inner face.

        -1 means no face. A component lies in the region just below its leftmost point.
        """
        below, order = self.darts_below(), self.order
        component = components(len(order), self._tail)[1]
        leftmost = order[np.sort(np.unique(component[order], return_index=True)[1])]
        has_edges = np.diff(self.start)[leftmost] > 0
        outer = np.full(len(leftmost), -1, np.int32)
        outer[has_edges] = face_of_dart[self._westward(leftmost[has_edges])]
        homes: list[int] = []
        home_of_hole: dict[int, int] = {}
        for d, hole in zip(below[leftmost].tolist(), outer.tolist(), strict=True):
            f = -1 if d < 0 else int(face_of_dart[d])
            homes.append(home_of_hole.get(f, f))  # a hole below starts further left: it is placed
            if hole >= 0:
                home_of_hole[hole] = homes[-1]
        return leftmost, outer, homes

    def darts_below(self) -> Ints:
        """Return for each point the dart on the upper side of the nearest edge below, or -1."""
        below, fault = self._sweep()
        if fault:
            raise InputError(fault)
        return np.where(below < 0, below, self._of_graph(below)) if self._split else below

    def warn_of_crossings(self) -> None:
        if not (fault := self._sweep()[1]):
            return
        advice = (
            f"geo.crossings(lines) lists the places, and {_SPLIT}. geo.city_blocks(lines) "
            "(planum city-blocks) gives the areas, and can leave out bridges and tunnels"
            if is_traced(self.graph)
            else "Add a node where edges meet, or remove one of them; "
            "Drawing(g, positions).crossings() lists the places. For streets, use "
            "geo.network(g, split=True) or geo.city_blocks(g). Or do without the positions: "
            "embed(g) if the graph is planar, and minimize_crossings(g).embedding if it is not"
        )
        warn(f"{fault}, so the faces are not the areas that it shows. {advice}")

    def _westward(self, points: Ints) -> Ints:
        """Return a dart of the face to the left of each point, which has no edge leftwards."""
        return self._of_graph(self.darts[self.start[points + 1] - 1])

    def _of_graph(self, darts: Ints) -> Ints:
        """Return the dart of the graph's edge for each dart of a segment."""
        if self._split is None:
            return darts
        return np.asarray(2 * self._split.edge[darts >> 1] + (darts & 1), np.int32)

    def _edge(self, segment: int) -> Pair:
        return self.graph.edges[segment if self._split is None else self._split.edge[segment]]

    def _named(self, point: int) -> str:
        if self._split is None or point < self.graph.n:
            return f"node {self.graph.nodes[point]!r}"
        return f"a bend of edge {self._edge(self._split.joints[point - self.graph.n])!r}"

    def _coincidence(self, points: Floats) -> str | None:
        """Return a message if a bend coincides with another point. Raise if two nodes coincide."""
        ordered = points.take(self.order, axis=0)
        same = np.flatnonzero(np.logical_and(*(ordered[1:] == ordered[:-1]).T))
        if not len(same):
            return None
        i = same[np.argmin(self.order[same + 1] >= self.graph.n)]
        u, v = self.order[i : i + 2].tolist()
        where = f"are both at {tuple(ordered[i].tolist())}"
        if v < self.graph.n:
            raise InputError(f"nodes {self.graph.nodes[u]!r} and {self.graph.nodes[v]!r} {where}")
        return f"{self._named(u)} and {self._named(v)} {where}"

    def _sweep(self) -> tuple[Ints, str | None]:
        """Return the darts below the points, and a message for the leftmost intersection."""
        geometry, below, fault = PlaneSweep(*self._points), ints(0), self._fault
        if fault is None:
            below = geometry.sweep(self.order, self.darts, self.start)
        if geometry.culprit >= 0:
            fault = f"edge {self._edge(geometry.culprit)!r} " + (
                f"crosses edge {self._edge(geometry.other)!r}"
                if geometry.other >= 0
                else f"passes through {self._named(~geometry.other)}"
            )
        return below, fault and f"the drawing is not plane: {fault}"


def _at_bends(graph: Graph, points: Floats, bends: EdgeBends) -> tuple[SubdividedGraph, Floats]:
    """Return the graph subdivided at its bends, and the points. Repeated points are skipped."""
    edge = np.repeat(np.arange(graph.m), np.diff(bends.start))
    is_first = np.arange(len(edge)) == bends.start[edge]
    before = np.where(is_first[:, None], points[graph.ends[edge, 0]], np.roll(bends.points, 1, 0))
    kept = np.flatnonzero((bends.points != before).any(axis=1))
    is_last = np.diff(edge[kept], append=-1) != 0
    kept = kept[~is_last | (bends.points[kept] != points[graph.ends[edge[kept], 1]]).any(axis=1)]
    split = SubdividedGraph(graph.n, tail_of(graph), np.bincount(edge[kept], minlength=graph.m))
    return split, np.vstack((points, bends.points[kept]))
