"""An st-numbering, by Tarjan's list method, and the graph renumbered by it: O(n + m).

See his "Two streamlined depth-first search algorithms" (1986).

A *level* is an st-number, from 0. An edge points from its lower level to its higher one, and the
edges are numbered in order of their heads.

number[v]      vertex -> level
tail[d]        dart -> level    dart 2e points up
origin[e]      edge -> the given dart that points the same way
first_in[v]    level -> edge    the edges into v are first_in[v] .. first_in[v + 1] - 1
out[i]         the edges out of v, for i in first_out[v] .. first_out[v + 1] - 1
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import ConstInts, Ints
    from planum.core.search import DepthFirstSearch


def st_levels(search: DepthFirstSearch) -> np.ndarray:
    """Return the level of each node of a biconnected graph. The search began with the edge s-t."""
    graph: StGraph = StGraph(search.n, 0)
    with cython.nogil:
        graph.number_vertices(search.n, search.parent, search.low)
    levels = ints(search.n)
    levels[np.asarray(search.label)] = graph.number
    return levels


@cython.final
@cython.cclass
class StGraph:
    """An st-numbered graph, whose buffers are reused for graphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.number = ints(max_nodes)
        self.first_in = ints(max_nodes + 2)
        self.first_out = ints(max_nodes + 2)
        self.tail = ints(2 * max_edges)
        self.origin = ints(max_edges)
        self.out = ints(max_edges)

    def number_vertices(self, n: cython.int, parent: Ints, low: Ints) -> cython.void:
        """Compute the st-number of each vertex. Vertices are in preorder, with s = 0 and t = 1.

        Each is inserted into a list beside its parent, on the side of its lowpoint. Until the end,
        first_in and first_out are the backward and forward links of that list, and number[u] is 1
        if u comes after its latest child.
        """
        self.first_out[0] = 1
        self.first_in[1] = 0
        self.first_out[1] = -1
        self.number[0] = 0
        v: cython.int
        for v in range(2, n):
            before: cython.int = parent[v]
            after: cython.int = parent[v]
            if self.number[low[v]]:
                after = self.first_out[before]
            else:
                before = self.first_in[after]
            self.number[parent[v]] = after == parent[v]
            self.first_out[before] = v
            self.first_in[v] = before
            self.first_out[v] = after
            self.first_in[after] = v
        v = 0
        level: cython.int
        for level in range(n):
            self.number[v] = level
            v = self.first_out[v]

    def sort_edges(self, n: cython.int, m: cython.int, tail: ConstInts) -> cython.void:
        """Counting-sort the edges of a graph without loops, whose vertices have their `number`."""
        self.n = n
        self.m = m
        v: cython.int
        e: cython.int
        for v in range(n + 2):
            self.first_in[v] = 0
            self.first_out[v] = 0
        for e in range(m):
            a: cython.int = self.number[tail[2 * e]]
            b: cython.int = self.number[tail[2 * e + 1]]
            self.first_in[max(a, b) + 2] += 1
            self.first_out[min(a, b) + 2] += 1
        for v in range(2, n + 2):
            self.first_in[v] += self.first_in[v - 1]
            self.first_out[v] += self.first_out[v - 1]
        given: cython.int
        for given in range(m):
            a = self.number[tail[2 * given]]
            b = self.number[tail[2 * given + 1]]
            self.first_in[max(a, b) + 1] += 1
            e = self.first_in[max(a, b) + 1] - 1
            self.tail[2 * e] = min(a, b)
            self.tail[2 * e + 1] = max(a, b)
            self.origin[e] = 2 * given + (a > b)
        for e in range(m):
            v = self.tail[2 * e]
            self.out[self.first_out[v + 1]] = e
            self.first_out[v + 1] += 1
