"""A connected plane subgraph of a simple graph, with its faces kept up to date.

tail[d]     dart -> node   the whole graph (input, never written)
edge[i]     the edges: first the `count` that are in the subgraph, then the others
place[e]    edge -> i      the inverse of `edge`
succ, pred, face, out      those of `rotation`, whose darts are the whole graph's
packed[j]   the tails of edge[0], edge[1], ...: the input of the planarity test
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.core.rotation import Rotation
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.core.kernel import ConstInts
    from planum.core.rotation import Rotation
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.replay import Replay


@cython.final
@cython.cclass
class PlaneSubgraph:
    """It never holds more than 3n edges. Face numbers are below 2n."""

    def __init__(self, n: int, tail: ConstInts) -> None:
        self.n = n
        self.m = len(tail) // 2
        self.tail = tail
        self.count = 0
        self.edge = np.arange(self.m, dtype=np.int32)
        self.place = np.arange(self.m, dtype=np.int32)
        self.rotation = Rotation(n, self.m, faces=True)
        self.rotation.nodes = n
        self.rotation.darts = 2 * self.m
        self.succ = self.rotation.succ
        self.pred = self.rotation.pred
        self.face = self.rotation.face
        self.out = self.rotation.out
        self.packed = ints(6 * n)
        self.test = EdgeAddition(n, 3 * n)
        self.replay = Replay(self.test, ints(6 * n))

    def kept(self) -> np.ndarray:
        """For each edge, whether it is in the subgraph."""
        return np.asarray(self.place) < self.count

    def become(self, edges: ConstInts) -> None:
        """Hold just these edges, which must make a connected planar graph on all the nodes."""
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
        """Test the listed edges; the embedding stays as it is."""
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
        self.rotation.clear()
        for j in range(2 * self.count):
            after: cython.int = self.replay.succ[j]
            after = 2 * self.edge[after >> 1] + (after & 1)
            d = 2 * self.edge[j >> 1] + (j & 1)
            self.rotation.tail[d] = self.packed[j]
            self.succ[d] = after
            self.pred[after] = d
            self.out[self.packed[j]] = d
        self.rotation.trace_faces()
        return 0

    def insert(self, d: cython.int, here: cython.int, there: cython.int) -> cython.void:
        """Draw dart d between two corners of one face; `here` is -1 if its tail has no edge."""
        assert here < 0 or self.face[here] == self.face[there]
        self.enlist(d >> 1)
        self.rotation.insert(d, self.tail[d], here, self.tail[d ^ 1], there)
        self.out[self.tail[d]] = d  # so that searches around a node start where it changed last
        self.out[self.tail[d ^ 1]] = d ^ 1

    def remove(self, e: cython.int) -> cython.void:
        """The edge must be no bridge, unless one of its ends has no other edge."""
        assert self.has(e)
        self.out[self.tail[2 * e]] = self.succ[2 * e]
        self.out[self.tail[2 * e + 1]] = self.succ[2 * e + 1]
        self.rotation.remove(2 * e)
        self.count -= 1
        self.swap(self.place[e], self.count)
