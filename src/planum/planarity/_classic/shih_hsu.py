"""Shih and Hsu's (1999) test on a PC-tree, with the cases that their paper leaves out.

Vertices are added from the leaves of the search tree up. Each finished subtree has a PC-tree
whose leaves are the edges that leave it, the tree edge at its root. The *bundle* of v is the edges
between its subtree and its parent. They must be made consecutive, and then shrink to one edge of
the parent's P-node.

vertex[v].depth    in the search tree; path[i] is the current ancestor at depth i
vertex[v].node     its P-node; -1 before it has one
vertex[v].closing  the first back edge of v's bundle, then next_closing[k]; -1 after the last
order[i]           the bundle of v round its parent, for i in vertex[v].start .. vertex[v].stop - 1
vertex[v].bearing  tells whether that order was mirrored after it was read
vertex[v].middle   the i of the tree edge
"""

import cython

from planum.core.arrays import ints, records
from planum.planarity._classic.runner import Runner

if cython.compiled:
    from cython.cimports.planum.core.kernel import poll
    from cython.cimports.planum.orderings.pc import PCKernel
    from cython.cimports.planum.planarity._classic.blockwise import BlockwiseTest
else:
    from planum.core.kernel import poll
    from planum.orderings.pc import PCKernel
    from planum.planarity._classic.blockwise import BlockwiseTest


@cython.cclass
class ShihHsu(BlockwiseTest):
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        BlockwiseTest.__init__(self, max_nodes, max_edges)
        self.tree = PCKernel(max_edges)
        self.vertex = records(max_nodes, "depth node closing start stop bearing middle")
        self.path = ints(max_nodes)
        self.next_closing = self.succ  # free until the embedding
        self.order = ints(max_edges)

    def test(self) -> cython.int:
        self.list_bundles()
        self.tree.clear()
        written: cython.int = 0
        v: cython.int
        k: cython.int
        for v in range(self.n - 1, 0, -1):
            poll(v)
            x: cython.int = self.node_of(v)
            for k in range(self.entry[v - 1] + 1, self.entry[v]):
                self.tree.add_leaf(x, k)
            up: cython.int = self.tree.add_leaf(x, self.entry[v])
            self.tree.node[x].up = up
            self.tree.start_subset()
            self.vertex[v].start = written
            if v > 1:
                self.tree.add(self.entry[v])
            else:  # the last bundle is all leaves, so one stays out and the circle is cut there
                self.order[written] = self.entry[v]
                written += 1
            k = self.vertex[v].closing
            while k >= 0:
                self.tree.add(k)
                k = self.next_closing[k]
            self.vertex[v].stop = written + self.tree.size
            if not self.tree.reduce():
                return 0
            self.vertex[v].bearing = self.tree.collapse(self.order, written)
            written = self.vertex[v].stop
            self.tree.attach(self.node_of(self.parent[v]), self.tree.seed)
        return 1

    def list_bundles(self) -> cython.void:
        v: cython.int
        k: cython.int
        self.vertex[0].depth = 0
        self.vertex[0].node = -1
        for v in range(1, self.n):
            self.vertex[v].depth = self.vertex[self.parent[v]].depth + 1
            self.vertex[v].node = -1
            self.vertex[v].closing = -1
            self.path[self.vertex[v].depth] = v
            for k in range(self.entry[v - 1] + 1, self.entry[v]):
                child: cython.int = self.path[self.vertex[self.tail[2 * k]].depth + 1]
                self.next_closing[k] = self.vertex[child].closing
                self.vertex[child].closing = k

    def node_of(self, v: cython.int) -> cython.int:
        x: cython.int = self.vertex[v].node
        if x < 0:
            x = self.tree.new_node()
            self.vertex[v].node = x
        return x

    def embed(self) -> cython.int:
        """Fill `succ` from the orders within the bundles, which determine all the rest.

        Going round any subtree from its tree edge, one meets the back edges that end left of the
        tree, nearest first, and then those that end right of it, farthest first.
        """
        v: cython.int
        i: cython.int
        for v in range(1, self.n):
            self.append(v, 2 * self.entry[v] + 1)
            self.settle(v)
        for v in range(self.n - 1, 0, -1):
            poll(v)
            for i in range(self.vertex[v].middle - 1, self.vertex[v].start - 1, -1):
                self.add_back_edge(self.order[i])
        for v in range(1, self.n):
            poll(v)
            for i in range(self.vertex[v].stop - 1, self.vertex[v].middle, -1):
                self.add_back_edge(self.order[i])
        self.add_bundle(1)
        return 0

    def settle(self, v: cython.int) -> cython.void:
        start: cython.int = self.vertex[v].start
        last: cython.int = self.vertex[v].stop - 1
        i: cython.int
        if last > start and self.tree.frames.is_mirrored(self.vertex[v].bearing):
            for i in range((last + 1 - start) // 2):
                k: cython.int = self.order[start + i]
                self.order[start + i] = self.order[last - i]
                self.order[last - i] = k
        while self.order[start] != self.entry[v]:
            start += 1
        self.vertex[v].middle = start

    def add_back_edge(self, k: cython.int) -> cython.void:
        """Place the lower end of edge k, and each bundle above it whose lowpoint k first attains.

        A placed bundle loses its lowpoint, so each is visited only once.
        """
        upper: cython.int = self.tail[2 * k]
        v: cython.int = self.tail[2 * k + 1]
        self.append(v, 2 * k + 1)
        while self.low[v] == upper and self.parent[v] != upper:
            self.low[v] = -1
            self.add_bundle(v)
            v = self.parent[v]

    def add_bundle(self, v: cython.int) -> cython.void:
        i: cython.int
        for i in range(self.vertex[v].start, self.vertex[v].stop):
            self.append(self.parent[v], 2 * self.order[i])


_runner = Runner(ShihHsu)
is_planar, prove = _runner.is_planar, _runner.prove
