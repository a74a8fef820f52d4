"""One perfect matching of any graph, by Edmonds' blossom algorithm after a greedy start.

See his "Paths, trees, and flowers" (1965).

Each search grows one alternating tree, and costs only as much as that tree: O(n m) at worst.

darts[i]     those that leave node v are darts[start[v] : start[v + 1]]
mate[v]      node -> node    -1 while it is free
parity[v]    node -> EVEN or ODD in the tree; 0 outside it
back[v]      node -> node    the one before it, on an alternating path that ends unmatched at v
place[v]     node -> its index in `tree`, which lists the tree's nodes
blossoms     sets of those indices, whose roots are their bases
queue[i]     the even nodes, for i < queued
passed[v]    node -> the last `stamp` at which a walk to the root passed it
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, poll
    from cython.cimports.planum.core.union_find import UnionFind
else:
    from planum.core.kernel import ConstInts, poll
    from planum.core.union_find import UnionFind

    EVEN, ODD = 1, 2


@cython.final
@cython.cclass
class Blossom:
    """The search for augmenting paths, in a graph without loops."""

    def __init__(self, n: int, tail: ConstInts) -> None:
        self.tail = tail
        self.darts, self.start = group_by(tail, n)
        self.mate = np.full(n, -1, np.int32)
        self.parity, self.passed = np.zeros(n, np.uint8), np.zeros(n, np.int64)
        self.back, self.place, self.tree, self.queue = ints(n), ints(n), ints(n), ints(n)
        self.blossoms = UnionFind(n)
        self.size = self.queued = self.stamp = self.steps = 0

    def perfect_matching(self) -> np.ndarray | None:
        """Return the mate of each node, or None if there is no perfect matching."""
        v: cython.int
        found: cython.bint = True
        with cython.nogil:
            self.match_greedily()
            for v in range(len(self.mate)):
                if self.mate[v] < 0 and not self.augment(v):
                    found = False
                    break
        return np.asarray(self.mate) if found else None

    def match_greedily(self) -> cython.void:
        v: cython.int
        i: cython.int
        for v in range(len(self.mate)):
            for i in range(self.start[v], self.start[v + 1]):
                w: cython.int = self.tail[self.darts[i] ^ 1]
                if self.mate[v] < 0 and self.mate[w] < 0:
                    self.mate[v], self.mate[w] = w, v

    def augment(self, root: cython.int) -> cython.int:
        """Match `root` along an alternating path, and return whether there is one."""
        i: cython.int
        for i in range(self.size):
            self.parity[self.tree[i]] = 0
        self.blossoms.reset(self.size)
        self.size = self.queued = 0
        self.grow(root, EVEN)
        done: cython.int = 0
        while done < self.queued:
            v: cython.int = self.queue[done]
            done += 1
            self.steps += 1
            poll(self.steps)
            for i in range(self.start[v], self.start[v + 1]):
                w: cython.int = self.tail[self.darts[i] ^ 1]
                if self.parity[w] == 0:
                    self.back[w] = v
                    if self.mate[w] < 0:
                        self.flip(w)
                        return 1
                    self.grow(w, ODD)
                    self.grow(self.mate[w], EVEN)
                elif self.parity[w] == EVEN and self.base(v) != self.base(w):
                    base: cython.int = self.common_base(v, w)
                    self.shrink(v, w, base)
                    self.shrink(w, v, base)
        return 0

    def grow(self, v: cython.int, parity: cython.int) -> cython.void:
        if self.parity[v] == 0:
            self.place[v] = self.size
            self.tree[self.size] = v
            self.size += 1
        self.parity[v] = parity
        if parity == EVEN:
            self.queue[self.queued] = v
            self.queued += 1

    def base(self, v: cython.int) -> cython.int:
        found: cython.int = self.tree[self.blossoms.find(self.place[v])]
        return found

    def common_base(self, v: cython.int, w: cython.int) -> cython.int:
        """Return the base of the lowest common ancestor, walking up from v and w in turn."""
        self.stamp += 1
        while True:
            if v >= 0:
                v = self.base(v)
                if self.passed[v] == self.stamp:
                    return v
                self.passed[v] = self.stamp
                v = -1 if self.mate[v] < 0 else self.back[self.mate[v]]
            v, w = w, v

    def shrink(self, v: cython.int, w: cython.int, base: cython.int) -> cython.void:
        """Contract the path from v up to `base` into its blossom, which can be entered from w."""
        while self.base(v) != base:
            self.back[v] = w
            w = self.mate[v]
            if self.parity[w] == ODD:
                self.grow(w, EVEN)
            if self.base(v) == v:
                self.blossoms.link(self.place[v], self.place[base])
            if self.base(w) == w:
                self.blossoms.link(self.place[w], self.place[base])
            v = self.back[w]

    def flip(self, w: cython.int) -> cython.void:
        while w >= 0:
            v: cython.int = self.back[w]
            following: cython.int = self.mate[v]
            self.mate[v], self.mate[w] = w, v
            w = following
