"""The cheapest exchange of one edge of a spanning tree for another: O(m log n), and near O(m).

The edges are numbered from the lightest up.

first[v]     node -> slot     the darts out of v are dart[first[v] .. first[v + 1] - 1]
lightest[e]  edge -> state    in the lightest tree
state[e]     edge -> state    INSIDE if it is in the current tree, plus FIXED if it must stay so
above[v]     node -> dart     towards node 0 in that tree, from depth[v]
done         the subtrees whose edges need no other look, each with its top node as the root
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts
    from cython.cimports.planum.core.union_find import UnionFind
else:
    from planum.core.kernel import ConstFloats, ConstInts
    from planum.core.union_find import UnionFind

    INSIDE, FIXED = 1, 2  # enums in the .pxd


def change(edge: int, inside: bool, fixed: bool) -> int:
    """Return the code of one change. A tree is a list of changes to the minimum spanning tree."""
    return 4 * edge + INSIDE * inside + FIXED * fixed


@cython.final
@cython.cclass
class Exchanges:
    def __init__(self, n: int, tail: ConstInts, weight: ConstFloats, lightest: np.ndarray) -> None:
        self.n, self.tail, self.weight = n, tail, weight
        self.dart, self.first = group_by(tail, n)
        self.lightest = lightest.astype(np.uint8)
        self.state = lightest.astype(np.uint8)
        self.above, self.depth, self.queue = ints(n), ints(n), ints(n)
        self.done = UnionFind(n)

    def edges(self) -> np.ndarray:
        """Return the edges of the current tree."""
        return np.asarray(self.above)[1:] >> 1

    def cheapest(self, changes: ConstInts) -> tuple[int, int]:
        """Load a tree, and return the leaving and entering edge of its best exchange, or -1s."""
        i: cython.int
        with cython.nogil:
            for i in range(len(self.state)):
                self.state[i] = self.lightest[i]
            for i in range(len(changes)):
                self.state[changes[i] >> 2] = changes[i] & 3
            self.root_tree()
            self.search()
        return self.leaving, self.entering

    def root_tree(self) -> cython.void:
        self.above[0], self.depth[0], self.queue[0] = -1, 0, 0
        self.done.reset(self.n)
        queued: cython.int = 1
        done: cython.int
        i: cython.int
        for done in range(self.n):
            v: cython.int = self.queue[done]
            for i in range(self.first[v], self.first[v + 1]):
                d: cython.int = self.dart[i]
                if self.state[d >> 1] & INSIDE and d != self.above[v]:
                    w: cython.int = self.tail[d ^ 1]
                    self.above[w], self.depth[w], self.queue[queued] = d ^ 1, self.depth[v] + 1, w
                    if self.state[d >> 1] & FIXED:
                        self.done.link(w, v)
                    queued += 1

    def search(self) -> cython.void:
        """Find the best exchange: a tree edge's is the lightest edge whose cycle passes it."""
        self.leaving = self.entering = -1
        least: cython.double = 0
        least_rest: cython.double = 0
        least_halved: cython.bint = False
        f: cython.int
        for f in range(len(self.state)):
            if self.state[f]:
                continue
            u: cython.int = self.done.find(self.tail[2 * f])
            v: cython.int = self.done.find(self.tail[2 * f + 1])
            while u != v:
                if self.depth[u] < self.depth[v]:
                    u, v = v, u
                e: cython.int = self.above[u] >> 1
                gain: cython.double = self.weight[f]
                loss: cython.double = self.weight[e]
                halved: cython.bint = abs(gain - loss) > 1.7976931348623157e308
                if halved:  # then both are huge, so this is exact
                    gain, loss = gain / 2, loss / 2
                rise: cython.double = gain - loss
                rest: cython.double = (  # what rounding lost (Dekker, 1971)
                    (gain - rise) - loss if abs(gain) > abs(loss) else gain - (rise + loss)
                )
                is_less: cython.bint = rise < least or (rise == least and rest < least_rest)
                if self.leaving < 0 or (is_less if halved == least_halved else least_halved):
                    self.leaving, self.entering = e, f
                    least, least_rest, least_halved = rise, rest, halved
                self.done.link(u, self.tail[self.above[u] ^ 1])
                u = self.done.find(u)
