"""The level drawing of Jayakumar's thesis (chapter 8): each node on its own row and column.

A node's row is its st-number, or *level*, and its column is its place in the *vertex order*. That
is built from the tau-orders: each node's lower neighbours from left to right, in a left, a centre
and a right part. The thesis reads those off the PQ-tree. Here they come from a given embedding,
and the tree of blocks and cut nodes of the levels so far replaces the PQ-tree.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from planum.core.arrays import require_size
from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.union_find import UnionFind
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing._styles.lanes import straighten
from planum.drawing.pieces import Bends, outer_dart
from planum.graph import Graph, tail_of
from planum.maps import Map, rotation_lists
from planum.orderings import st_numbering


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the level drawing, in which the outer dart joins the lowest node to the highest."""
    plane = constraints.embedding
    assert plane is not None
    outer = outer_dart(plane) if constraints.outer is None else constraints.outer
    if graph.n < 3:
        points = np.array([[0.0, 0.0], [1.0, 1.0]])[: graph.n]
        return Placement(
            points[::-1] if graph.m and tail_of(graph)[outer] else points, succ=plane.succ
        )
    levels = Levels(plane, outer, constraints.level)
    return Placement(levels.points(), levels.bends, plane.succ)


class Tau(NamedTuple):
    left: list[int]
    centre: list[int]
    right: list[int]


class Levels:
    """The levels of a connected simple plane map with n >= 3. Dart `outer` joins s to t.

    `level` is an st-numbering by node, from 0; without it, one is found.
    """

    def __init__(self, plane: Map, outer: int, level: np.ndarray | None = None) -> None:
        self._m = plane.graph.m
        plane = plane.biconnect()
        g = plane.graph
        if level is None:
            numbers = st_numbering(g, plane.tail(outer), plane.head(outer))
            level = np.array([numbers[label] - 1 for label in g.nodes])
        self.level = level
        self._tail = self.level[tail_of(g)].tolist()
        self._up: list[list[int]] = [[] for _ in range(g.n)]  # darts by level, from left to right
        lower: list[list[int]] = [[] for _ in range(g.n)]
        for v, darts in zip(self.level.tolist(), rotation_lists(plane), strict=True):
            rising = [self._tail[d ^ 1] > v for d in darts]
            turns = (i for i in range(len(darts)) if rising[i - 1] and not rising[i])
            begin = darts.index(outer) + 1 if v == 0 else next(turns, None)
            begin = darts.index(outer ^ 1) if begin is None else begin
            darts = darts[begin:] + darts[:begin]
            lower[v] = [self._tail[d ^ 1] for d in darts if self._tail[d ^ 1] < v]
            self._up[v] = darts[len(lower[v]) :][::-1]
        self._in_degree = [len(below) for below in lower]
        lower[-1].pop(0)  # the edge from s to t goes round the outside
        self.taus = _Bush([len(darts) for darts in self._up]).split_all(lower)
        self.column = np.argsort(vertex_order(self.taus))

    def points(self) -> Floats:
        return np.column_stack((self.column[self.level], self.level)).astype(float)

    def bends(self) -> Bends:
        """Return the bends. An edge crosses each level that it passes in a lane of its own."""
        tail = np.array(self._tail)
        rising = np.arange(0, 2 * self._m, 2)
        rising += tail[rising] > tail[rising + 1]
        low, high = tail[rising], tail[rising ^ 1]
        spans = high - low + 1
        require_size(int(spans.sum()), "bends")
        begin = np.cumsum(spans) - spans
        edge = np.repeat(np.arange(self._m), spans)
        y = np.arange(len(edge)) + (low - begin)[edge]
        share = (y - low[edge]) / (spans - 1)[edge]
        x = self.column[low][edge] * (1 - share) + self.column[high][edge] * share
        offset = begin - low
        lanes = [offset[darts >> 1] + v for v, darts in self._lanes(tail)]
        start = np.cumsum([0, *map(len, lanes)], dtype=np.int32)
        straighten(x, np.concatenate(lanes).astype(np.int32), start, self.column.astype(float))
        turning = np.flatnonzero((np.abs(np.diff(x, 2)) > 1e-9) & (edge[:-2] == edge[2:])) + 1
        bent, first = np.unique(edge[turning], return_index=True)
        routes = np.split(np.column_stack((x, y))[turning], first)[1:]
        pairs = zip(bent.tolist(), routes, strict=True)
        return {e: route[::-1] if rising[e] & 1 else route for e, route in pairs}

    def _lanes(self, tail: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
        """Yield for each level the darts that pass left of its node, then right; nearest first."""
        passing = np.empty(0, np.int32)
        for v, up in enumerate(self._up):
            first = int(np.argmax(tail[passing ^ 1] == v)) if v else 0
            left, right = passing[:first], passing[first + self._in_degree[v] :]
            for side in (left[::-1], right):
                yield v, side[side < 2 * self._m]
            passing = np.concatenate((left, np.array(up, np.int32), right))


class _Bush:
    """The bush form: the blocks of the levels so far, as a tree rooted at level 0.

    A block is named by one of its nodes, in a union-find forest, and hangs from its `top` node. A
    node or block is *live* while some edge still leads up from it or from what hangs from it.
    """

    def __init__(self, out_degrees: list[int]) -> None:
        self._blocks = UnionFind(len(out_degrees))
        self._block = self._blocks.find
        self._top = [-1] * len(out_degrees)
        self._live_at = list(out_degrees)  # open edges, and live blocks that hang from the node
        self._live_in = [1] * len(out_degrees)  # live nodes of the block, but for its top

    def split_all(self, lower: list[list[int]]) -> list[Tau]:
        return [Tau([], [], []), *(self._add(v, lower[v]) for v in range(1, len(lower)))]

    def _add(self, v: int, lower: list[int]) -> Tau:
        """Add v, and return its tau-order. Live branches of the pertinent root are partial."""
        root_node, root_block = self._pertinent_root(lower[0], lower[-1])
        branch: dict[int, int] = {}  # node -> its branch: a node of the root block, or else a block
        merged = set() if root_block < 0 else {root_block}
        for u in lower:
            path = []
            while u not in branch and u != root_node and self._block(u) != root_block:
                path.append(u)
                merged.add(self._block(u))
                u = self._top[self._block(u)]
            if u == root_node and path:
                branch.update(dict.fromkeys(path, self._block(path[-1])))
            else:
                branch.update(dict.fromkeys([*path, u], branch.get(u, u)))
        for u in lower:
            self._close_edge(u, root_node, root_block)
        groups = [list(group) for _, group in groupby(lower, branch.get)]
        live = self._live_at if root_block >= 0 else self._live_in
        partial = [group[0] != root_node and live[branch[group[0]]] > 0 for group in groups]
        left = groups.pop(0) if partial[0] else []
        right = groups.pop() if partial[-1] and groups else []

        if root_block < 0:  # the branches below the root node become one
            self._live_at[root_node] += 1 - sum(partial)
        for block in merged:  # a block on the way down no longer hangs from its top
            top = self._top[block]
            if block != root_block and top != root_node and self._live_in[block] > 0:
                self._live_at[top] -= 1
                self._live_in[self._block(top)] -= self._live_at[top] == 0
        self._top[v] = root_node if root_block < 0 else self._top[root_block]
        for block in merged:
            self._blocks.link(block, v)
            self._live_in[v] += self._live_in[block]
        return Tau(left, [u for group in groups for u in group], right)

    def _pertinent_root(self, a: int, b: int) -> tuple[int, int]:
        """Return the lowest common ancestor: (node, -1) or (-1, block)."""
        while a != b:
            first, second = self._block(a), self._block(b)
            if first == second:
                return -1, first
            top = max(self._top[first], self._top[second])
            a, b = (top if self._top[first] == top else a), (top if self._top[second] == top else b)
        return a, -1

    def _close_edge(self, u: int, root_node: int, root_block: int) -> None:
        while True:
            self._live_at[u] -= 1
            if self._live_at[u] or u == root_node:
                return
            block = self._block(u)
            self._live_in[block] -= 1
            if self._live_in[block] or block == root_block:
                return
            u = self._top[block]


def vertex_order(taus: list[Tau]) -> list[int]:
    """Return the levels from left to right: top down, each beside its highest neighbour."""
    top = len(taus) - 1
    after, before = {-1: top, top: -1}, {-1: top, top: -1}
    for v in range(top, 0, -1):
        left, centre, right = ([u for u in part if u not in after] for part in taus[v])
        half = len(centre) // 2
        row = [before[v], *left, *centre[:half], v, *centre[half:], *right, after[v]]
        for a, b in pairwise(row):
            after[a], before[b] = b, a
    order = [after[-1]]
    while after[order[-1]] >= 0:
        order.append(after[order[-1]])
    return order
