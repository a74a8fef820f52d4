"""A fast path for the canonical order of small polyhedra, which needs no SPQR-tree.

Most censuses consist of them. A 3-connected graph is a single rigid skeleton, so the order is the
one that the ranking would give.

own[d]      dart -> node   of the current graph, numbered from 0; `tail` is the same memory
succ[d]     dart -> dart   its embedding; `rotation` is the same memory
face[d]     dart -> face
side[f]     face -> one of its darts
met[f]      face -> the last face around which this one was met
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Index, Ints, poll
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
    from cython.cimports.planum.symmetry._search import FlagSearch
    from cython.cimports.planum.symmetry._walks import DEGREE, SIDES
else:
    from planum.core.kernel import Bytes, ConstInts, Index, Ints, poll
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.replay import Replay
    from planum.symmetry._search import FlagSearch
    from planum.symmetry._walks import DEGREE, SIDES

_MOST_DEGREE = cython.declare(cython.int, 64)  # the polyhedron test is quadratic in the degree


@cython.final
@cython.cclass
class Polyhedra:
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.own = ints(2 * max_edges)
        self.succ = ints(2 * max_edges)
        self.tail, self.rotation = self.own, self.succ
        self.degree = ints(max_nodes)
        self.side = ints(2 * max_edges)
        self.met = ints(2 * max_edges)
        self.test = EdgeAddition(max_nodes, max_edges)
        self.replay = Replay(self.test, self.succ)
        self.search = FlagSearch(2 * max_edges)
        self.walks = self.search.walks
        self.face = self.walks.face

    def run(
        self, first_node: ConstInts, first_edge: ConstInts, tail: ConstInts, order: Ints
    ) -> np.ndarray:
        """Return which graphs are polyhedra, and fill their slices of `order`."""
        done: Bytes = np.zeros(len(first_node) - 1, np.uint8)
        g: Index
        with cython.nogil:
            for g in range(len(done)):
                poll(g << 8 | 255)
                n: cython.int = first_node[g + 1] - first_node[g]
                m: cython.int = first_edge[g + 1] - first_edge[g]
                if not self.load(tail, 2 * first_edge[g], first_node[g], n, m):
                    continue
                if self.test.test(n, m, self.tail):
                    self.replay.embed(self.tail)
                    self.walks.load(self.rotation, 0, 2 * m)
                    if self.is_polyhedron(n, m):
                        done[g] = 1
                        self.list_nodes(order, first_node[g])
        return np.asarray(done).view(bool)

    def load(
        self, tail: ConstInts, first: Index, base: cython.int, n: cython.int, m: cython.int
    ) -> cython.bint:
        """Return whether the degrees allow a polyhedron."""
        i: Index
        for i in range(n):
            self.degree[i] = 0
        for i in range(2 * m):
            self.own[i] = tail[first + i] - base
            self.degree[self.own[i]] += 1
        for i in range(n):
            if not 3 <= self.degree[i] <= _MOST_DEGREE:
                return False
        return n >= 4

    def is_polyhedron(self, n: cython.int, m: cython.int) -> cython.bint:
        """Return whether the map is plane and 3-connected: each face meets only distinct faces."""
        if n - m + self.walks.faces != 2:
            return False
        f: Index
        d: Index
        for f in range(self.walks.faces):
            self.met[f] = -1
        for d in range(2 * m):
            self.side[self.face[d]] = d
        for f in range(self.walks.faces):
            self.met[f] = f
            d = self.side[f]
            sides: Index = self.walks.at[8 * d + SIDES]
            repeats: cython.bint = sides < 3
            for _ in range(sides):
                around: Index = self.succ[d]
                while self.succ[around] != d:  # the last face at a node is the first at the next
                    repeats |= self.met[self.face[around]] == f
                    self.met[self.face[around]] = f
                    around = self.succ[around]
                d = self.succ[d] ^ 1
            if repeats:
                return False
        return True

    def list_nodes(self, order: Ints, base: cython.int) -> cython.int:
        self.search.run(True)
        self.walks.walk(self.search.best)
        v: Index = base
        i: Index = 0
        while i < self.walks.darts:
            d: Index = self.walks.dart(i)
            order[v] = base + self.own[d]
            v += 1
            i += self.walks.at[8 * d + DEGREE]
        return 0
