"""The test of Lempel, Even and Cederbaum on the PQ-tree of Booth and Lueker (1976).

It follows Mehlhorn and Näher, LEDA, 8.7. Vertices are added in st-order. The leaves of the tree are
the edges from those added to those not yet, and the edges into the next vertex must be made
consecutive. The embedding is that of Chiba, Nishizeki, Abe and Ozawa. Levels, edges and darts are
those of the StGraph.

top          the last level, or the one that could not be added
order[i]     the edges into v from left to right, for i in first_in[v] .. first_in[v + 1] - 1
bearing[v]   level -> tells whether that order was mirrored after it was read
cursor[v]    level -> the next i that the leftmost search takes from v
stack[i]     the levels on that search's path
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.planarity._classic.runner import Runner

if cython.compiled:
    from cython.cimports.planum.core.kernel import poll
    from cython.cimports.planum.orderings.pq import PQKernel
    from cython.cimports.planum.orderings.st_graph import StGraph
    from cython.cimports.planum.planarity._classic.blockwise import BlockwiseTest
    from cython.cimports.planum.planarity._classic.obstruction import Obstruction
else:
    from planum.core.kernel import poll
    from planum.orderings.pq import PQKernel
    from planum.orderings.st_graph import StGraph
    from planum.planarity._classic.blockwise import BlockwiseTest
    from planum.planarity._classic.obstruction import Obstruction


@cython.cclass
class BoothLueker(BlockwiseTest):
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        BlockwiseTest.__init__(self, max_nodes, max_edges)
        self.graph = StGraph(max_nodes, max_edges)
        self.tree = PQKernel(max_edges)
        self.order = ints(max_edges)
        self.bearing = self.entry  # the search tree is done with once the levels are known
        self.cursor = self.low
        self.sorted_dart = self.tail  # `dart` in the order of `graph`, while it is being copied
        self.stack = self.parent
        self.obstruction = Obstruction(self.graph, self.search, self.succ)

    def test(self) -> cython.int:
        self.graph.number_vertices(self.n, self.parent, self.low)
        self.graph.sort_edges(self.n, self.m, self.tail)
        self.tree.plant(self.graph.out, 0, self.graph.first_out[1])
        v: cython.int
        e: cython.int
        for v in range(1, self.n - 1):
            poll(v)
            self.tree.start_subset()
            for e in range(self.graph.first_in[v], self.graph.first_in[v + 1]):
                self.tree.add(e)
            if not self.tree.reduce():
                self.top = v
                return 0
            self.bearing[v] = self.tree.replace(
                self.graph.out,
                self.graph.first_out[v],
                self.graph.first_out[v + 1],
                self.order,
                self.graph.first_in[v],
            )
        self.top = self.n - 1
        return 1

    def embed(self) -> cython.int:
        """Embed the bush form: all leaves that are left are taken to end at `top`.

        A search downwards from there that always takes the leftmost edge meets the edges out of
        each vertex from left to right.
        """
        e: cython.int
        for e in range(self.m):
            d: cython.int = self.graph.origin[e]
            self.sorted_dart[e] = self.dart[d >> 1] ^ (d & 1)
        for e in range(self.m):
            self.dart[e] = self.sorted_dart[e]
        v: cython.int = self.top
        self.graph.first_in[v + 1] = self.tree.take_frontier(self.order, self.graph.first_in[v])
        self.bearing[0] = -1
        self.bearing[v] = -1
        self.enter(v)
        self.stack[0] = v
        depth: cython.int = 0
        while depth >= 0:
            v = self.stack[depth]
            if self.cursor[v] == self.graph.first_in[v + 1]:
                depth -= 1
                continue
            e = self.order[self.cursor[v]]
            poll(e)
            self.cursor[v] += 1
            v = self.graph.tail[2 * e]
            if self.last[v] < 0:
                self.enter(v)
                depth += 1
                self.stack[depth] = v
            self.append(v, 2 * e)
        return 0

    def enter(self, v: cython.int) -> cython.void:
        """Fix the order of the edges into v, and start its rotation with them, right to left."""
        begin: cython.int = self.graph.first_in[v]
        end: cython.int = self.graph.first_in[v + 1]
        i: cython.int
        if end - begin > 1 and self.tree.frames.is_mirrored(self.bearing[v]):
            for i in range((end - begin) // 2):
                e: cython.int = self.order[begin + i]
                self.order[begin + i] = self.order[end - 1 - i]
                self.order[end - 1 - i] = e
        for i in range(end - 1, begin - 1, -1):
            self.append(v, 2 * self.order[i] + 1)
        self.cursor[v] = begin

    def isolate(self) -> np.ndarray:
        v: cython.int
        stop: cython.int = self.graph.first_in[self.top + 1]
        with cython.nogil:
            for v in range(self.n):
                self.last[v] = -1
            self.embed()
            self.graph.first_in[self.top + 1] = stop
        return self.obstruction.run(self.top)


_runner = Runner(BoothLueker)
is_planar, prove = _runner.is_planar, _runner.prove
