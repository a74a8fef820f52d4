"""A planar graph that grows edge by edge, with its block-cut tree.

A new edge uv fits if each block on the path from u to v can take an edge between the two nodes at
which the path meets it. Those blocks then become one. An offer takes O(log² n) amortised, and if
u and v lie in one rigid skeleton, also the smaller of their degrees there.

In `tree`, vertex v is node v, and the vertices from n on are blocks. Port p (see darts.py) is the
tree edge with the side 2p at its node and the side 2p + 1 at its block.

port[v]     node -> port   the one that was used last; -1 for an isolated node
kept[d]     dart -> node   the m edges that were kept, in order
"""

from collections.abc import Callable

import cython
import numpy as np

from planum.core.arrays import grown, ints, require_size
from planum.core.errors import InputError

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, poll
    from cython.cimports.planum.core.union_find import UnionFind
    from cython.cimports.planum.planarity.incremental.forest import Forest
    from cython.cimports.planum.planarity.incremental.skeletons import SERIES, Skeletons
else:
    from planum.core.kernel import Bytes, ConstInts, poll
    from planum.core.union_find import UnionFind
    from planum.planarity.incremental.forest import Forest
    from planum.planarity.incremental.skeletons import SERIES, Skeletons

MOST_NODES = 200_000_000  # a node may take ten darts
_BATCH = 16_384  # offers between two ticks


@cython.final
@cython.cclass
class Growth:
    """A growing planar graph on n nodes. It validates no node, and is not thread-safe."""

    def __init__(self, n: int) -> None:
        if n > MOST_NODES:
            raise InputError(f"{n:,} nodes are too many: the limit is {MOST_NODES:,}")
        self.n = n
        self.tree = Forest(2 * n, 4 * n)
        self.skeletons = Skeletons(n)
        self.darts = self.skeletons.darts
        self.components = UnionFind(n)
        self.port = ints(n)
        self.kept = ints(6 * n)
        self.clear()

    def clear(self) -> cython.void:
        self.m = self.bridges = 0
        self.skeletons.clear()
        self.components.reset(self.n)
        v: cython.int
        for v in range(self.n):
            self.port[v] = -1
            self.tree.plant(v, True)

    def tail(self) -> np.ndarray:
        """Return the `tail` of the edges that were kept: a view that only `clear` changes."""
        return np.asarray(self.kept)[: 2 * self.m]

    def can_add(self, u: cython.int, v: cython.int) -> bool:
        return self.offer(u, v, False)

    def add(self, u: cython.int, v: cython.int) -> bool:
        self.make_room(1)
        return self.offer(u, v, True)

    def add_all(
        self,
        tail: ConstInts,
        simple: cython.bint = False,
        tick: Callable[[int, int], None] | None = None,
    ) -> np.ndarray:
        """Offer edges in order, and return whether each was kept.

        If all edges ever offered are `simple`, it stops at 3n - 6. `tick(done, total)` is called
        before each batch.
        """
        total: cython.int = len(tail) // 2
        answers: Bytes = np.zeros(total, np.uint8)
        full: cython.int = 3 * self.n - 6 if simple and self.n > 2 else -1
        e: cython.int = 0
        while e < total and self.m != full:
            if tick is not None:
                tick(e, total)
            end: cython.int = min(total, e + _BATCH)
            self.make_room(end - e)
            with cython.nogil:
                while e < end and self.m != full:
                    poll(e)
                    answers[e] = self.offer(tail[2 * e], tail[2 * e + 1], True)
                    e += 1
        return np.asarray(answers).view(bool)

    def make_room(self, edges: cython.int) -> None:
        while 2 * (self.m + edges) > len(self.kept):
            require_size(self.m + edges, "edges")
            self.kept = grown(self.kept)

    def offer(self, u: cython.int, v: cython.int, keep: cython.bint) -> cython.bint:
        """Return whether uv keeps the graph planar. If so, and if `keep`, add it."""
        p: cython.int = self.port[u]
        q: cython.int = self.port[v]
        if u == v:
            pass
        elif p >= 0 and q >= 0 and self.tree.holder(2 * p + 1) == self.tree.holder(2 * q + 1):
            if not self.offer_in_block(p, q, keep):
                return False
        elif self.components.find(u) != self.components.find(v):
            if keep:
                self.add_bridge(u, v)
        elif not self.offer_across_blocks(u, v, keep):
            return False
        if keep:
            self.kept[2 * self.m], self.kept[2 * self.m + 1] = u, v
            self.m += 1
        return True

    def add_bridge(self, u: cython.int, v: cython.int) -> cython.void:
        """Join two components by a bridge, linking the smaller tree below the larger."""
        if self.components.size(u) < self.components.size(v):
            u, v = v, u
        self.components.union(u, v)
        block: cython.int = self.n + self.bridges
        p: cython.int = 2 * self.bridges
        self.bridges += 1
        self.tree.plant(block, True)
        self.tree.owner[2 * p], self.tree.owner[2 * p + 2] = u, v
        self.tree.owner[2 * p + 1] = self.tree.owner[2 * p + 3] = block
        self.darts.home[p] = self.darts.home[p + 1] = -1
        self.port[u] = p if self.port[u] < 0 else self.port[u]
        self.port[v] = p + 1 if self.port[v] < 0 else self.port[v]
        self.tree.hang(block, 2 * p + 1, 2 * p)
        self.tree.hang(v, 2 * p + 2, 2 * p + 3)

    def offer_in_block(self, p: cython.int, q: cython.int, keep: cython.bint) -> cython.bint:
        if self.darts.home[p] < 0:  # beside a bridge
            return True
        if not self.skeletons.fits(p, q):
            return False
        if keep:
            self.skeletons.insert(False)
            self.tree.forget(self.tree.holder(2 * p + 1))
        return True

    def offer_across_blocks(self, u: cython.int, v: cython.int, keep: cython.bint) -> cython.bint:
        self.tree.expose(u, v)
        q: cython.int = self.tree.at[v].up >> 1
        self.tree.splay(u)
        p: cython.int = self.tree.at[u].down >> 1
        self.port[u], self.port[v] = p, q
        if self.tree.holder(2 * p + 1) == self.tree.holder(2 * q + 1):
            return self.offer_in_block(p, q, keep)
        x: cython.int = self.tree.next_unknown()
        while x >= 0:
            self.tree.settle(
                self.skeletons.fits(self.tree.at[x].up >> 1, self.tree.at[x].down >> 1)
            )
            x = self.tree.next_unknown()
        if self.tree.is_blocked():
            return False
        if keep:
            self.close_cycle()
        return True

    def close_cycle(self) -> cython.void:
        """Join the ends of the exposed path. Each block on it becomes one link of a new cycle."""
        length: cython.int = self.tree.dissolve()
        cycle: cython.int = self.skeletons.new_skeleton(SERIES)
        block: cython.int = self.tree.path[1].vertex
        self.tree.plant(block, False)
        closing: cython.int = self.skeletons.new_link(
            cycle, self.tree.path[length - 1].vertex, self.tree.path[0].vertex
        )
        last: cython.int = closing
        q: cython.int = -1
        i: cython.int
        for i in range(1, length, 2):
            u: cython.int = self.tree.path[i - 1].vertex
            p: cython.int = self.tree.path[i].up >> 1
            q = self.tree.path[i].down >> 1
            d: cython.int = self.skeletons.new_link(cycle, u, self.tree.path[i + 1].vertex)
            self.darts.make_ring(last ^ 1, d)
            if self.darts.home[p] >= 0:
                self.skeletons.fits(p, q)
                self.skeletons.hang(self.skeletons.insert(True), d)
            if i > 1:
                self.tree.merge(self.tree.path[i].vertex, block)
                self.darts.move_home(self.tree.path[i - 2].down >> 1, -1)  # u needs one port only
            self.join_block(u, p, d)
            last = d
        self.darts.make_ring(last ^ 1, closing)
        self.join_block(self.tree.path[length - 1].vertex, q, closing)

    def join_block(self, v: cython.int, p: cython.int, home: cython.int) -> cython.void:
        self.port[v] = p
        if self.darts.home[p] < 0:
            self.darts.move_home(p, home)
        self.tree.hang(v, 2 * p, 2 * p + 1)
