"""A connected plane subgraph of a simple graph, with its faces kept up to date.

It does without core's Rotation, whose more general edits make annealing a fifth slower.

tail[d]     dart -> node   the whole graph (input, never written)
edge[i]     the edges: first the `count` that are in the subgraph, then the others
place[e]    edge -> i      the inverse of `edge`
succ, pred, face, out      as in core's Rotation, on the darts of the whole graph
spare[i]    the face numbers that are free, for i < spare_count
packed[j]   the tails of edge[0], edge[1], ...: the input of the planarity test
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.core.kernel import ConstInts
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.replay import Replay


@cython.final
@cython.cclass
class PlaneSubgraph:
    """The subgraph. It never holds more than 3n edges, and face numbers are below 2n."""

    def __init__(self, n: int, tail: ConstInts) -> None:
        self.n = n
        self.m = len(tail) // 2
        self.tail = tail
        self.count = 0
        self.edge = np.arange(self.m, dtype=np.int32)
        self.place = np.arange(self.m, dtype=np.int32)
        self.succ, self.pred, self.face = ints(2 * self.m), ints(2 * self.m), ints(2 * self.m)
        self.out = ints(n)
        self.spare = ints(2 * n)
        self.packed = ints(6 * n)
        self.test = EdgeAddition(n, 3 * n)
        self.replay = Replay(self.test, ints(6 * n))

    def kept(self) -> np.ndarray:
        """Return, for each edge, whether it is in the subgraph."""
        return np.asarray(self.place) < self.count

    def become(self, edges: ConstInts) -> None:
        """Reset to these edges, which must make a connected planar graph on all the nodes."""
        i: cython.int
        with cython.nogil:
            self.count = 0
            for i in range(len(edges)):
                self.enlist(edges[i])
            self.is_planar()
            self.adopt_embedding()

    def has(self, e: cython.int) -> cython.bint:
        inside: cython.bint = self.place[e] < self.count
        return inside

    def swap(self, i: cython.int, j: cython.int) -> cython.void:
        self.edge[i], self.edge[j] = self.edge[j], self.edge[i]
        self.place[self.edge[i]] = i
        self.place[self.edge[j]] = j

    def enlist(self, e: cython.int) -> cython.void:
        """List e without embedding it."""
        self.swap(self.place[e], self.count)
        self.count += 1

    def is_planar(self) -> cython.int:
        """Return whether the listed edges are planar; the embedding stays as it is."""
        i: cython.int
        for i in range(self.count):
            self.packed[2 * i] = self.tail[2 * self.edge[i]]
            self.packed[2 * i + 1] = self.tail[2 * self.edge[i] + 1]
        return self.test.test(self.n, self.count, self.packed)

    def adopt_embedding(self) -> cython.int:
        """Take the embedding of the last test, which must have succeeded."""
        self.replay.embed(self.packed)
        j: cython.int
        d: cython.int
        for j in range(2 * self.count):
            after: cython.int = self.replay.succ[j]
            after = 2 * self.edge[after >> 1] + (after & 1)
            d = 2 * self.edge[j >> 1] + (j & 1)
            self.face[d] = -1
            self.succ[d] = after
            self.pred[after] = d
            self.out[self.packed[j]] = d
        self.spare_count = 2 * self.n
        for j in range(self.spare_count):
            self.spare[j] = j
        for j in range(2 * self.count):
            d = 2 * self.edge[j >> 1] + (j & 1)
            if self.face[d] < 0:
                self.spare_count -= 1
                self.paint(d, self.spare[self.spare_count])
        return 0

    def insert(self, d: cython.int, here: cython.int, there: cython.int) -> cython.void:
        """Draw dart d between two corners of one face; `here` is -1 if its tail has no edge."""
        assert here < 0 or self.face[here] == self.face[there]
        self.enlist(d >> 1)
        self.link(d, here)
        self.link(d ^ 1, there)
        self.face[d] = self.face[d ^ 1] = self.face[there]
        if here >= 0:
            self.spare_count -= 1
            self.paint(self.shorter_side(d), self.spare[self.spare_count])

    def remove(self, e: cython.int) -> cython.void:
        """Remove e, which must not be a bridge unless one of its ends has no other edge."""
        if self.face[2 * e] != self.face[2 * e + 1]:
            d: cython.int = self.shorter_side(2 * e)
            self.spare[self.spare_count] = self.face[d]
            self.spare_count += 1
            self.paint(d, self.face[d ^ 1])
        self.unlink(2 * e)
        self.unlink(2 * e + 1)
        self.count -= 1
        self.swap(self.place[e], self.count)

    def link(self, d: cython.int, corner: cython.int) -> cython.void:
        self.out[self.tail[d]] = d
        if corner < 0:
            self.succ[d] = self.pred[d] = d
        else:
            self.succ[d] = self.succ[corner]
            self.pred[d] = corner
            self.pred[self.succ[d]] = self.succ[corner] = d

    def unlink(self, d: cython.int) -> cython.void:
        self.out[self.tail[d]] = -1 if self.succ[d] == d else self.succ[d]
        self.succ[self.pred[d]] = self.succ[d]
        self.pred[self.succ[d]] = self.pred[d]

    def shorter_side(self, d: cython.int) -> cython.int:
        """Return d or its reversal, whichever has the shorter face, in the time of that face."""
        left: cython.int = self.pred[d ^ 1]
        right: cython.int = self.pred[d]
        while left != d and right != d ^ 1:
            left = self.pred[left ^ 1]
            right = self.pred[right ^ 1]
        return d if left == d else d ^ 1

    def paint(self, d: cython.int, f: cython.int) -> cython.void:
        while self.face[d] != f:
            self.face[d] = f
            d = self.pred[d ^ 1]
