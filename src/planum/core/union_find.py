"""Disjoint sets of the integers 0..n-1, with union by size and path halving.

parent[v]   element -> element   towards the root of its set; at a root, minus the size of the set
"""

import cython
import numpy as np


@cython.final
@cython.cclass
class UnionFind:
    """Disjoint sets, which start as singletons."""

    def __init__(self, n: int) -> None:
        self.parent = np.full(n, -1, np.int32)

    def reset(self, n: cython.int) -> cython.void:
        """Separate the first n elements again."""
        v: cython.int
        for v in range(n):
            self.parent[v] = -1

    def find(self, v: cython.int) -> cython.int:
        """Return the root of the set of v."""
        while self.parent[v] >= 0:
            if self.parent[self.parent[v]] >= 0:
                self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    def size(self, v: cython.int) -> cython.int:
        """Return the number of elements in the set of v."""
        root: cython.int = self.find(v)
        count: cython.int = -self.parent[root]
        return count

    def union(self, u: cython.int, v: cython.int) -> cython.bint:
        """Merge the sets of u and v, and return whether they were different."""
        u, v = self.find(u), self.find(v)
        if u == v:
            return False
        if self.parent[u] > self.parent[v]:
            u, v = v, u
        self.link(v, u)
        return True

    def link(self, root: cython.int, into: cython.int) -> cython.void:
        """Merge the set of `root` into another set, whose root stays."""
        into = self.find(into)
        self.parent[into] += self.parent[root]
        self.parent[root] = into
