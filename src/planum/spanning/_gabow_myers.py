"""Gabow and Myers's algorithm (section 6.1 of Jayakumar's thesis): O(n + m) a tree.

See their "Finding all spanning trees of directed and undirected graphs" (1978).

A tree T grows depth-first from node 0. When all trees with T and its newest dart are listed, that
dart is deleted and the next one tried, until the dart deleted was a bridge. The *frontier*, the
thesis's F, is a stack of the darts that leave T. Darts taken from its middle go back to the same
places: the bridge test is right only for a tree grown depth-first.

tail[d]       dart -> node    no edge is a loop
edge[e]       edge -> edge id
first[v]      node -> slot    the darts out of v are dart[first[v] .. first[v + 1] - 1]
below[d]      dart -> dart    the frontier, as a ring through the sentinel `top`; above[d] reverses
inside[v]     node -> flag    1 if v is in T, which has `size` nodes
deleted[d]    dart -> flag    1 from when d joins T until its level is done
chosen[i]     level -> dart   the one that brought the i-th node into T, for 0 < i < size
tried[j]      slot -> dart    the deleted darts, for j < count: the lists FF, one after another
base[i]       level -> slot   where the list of level i starts
place[v]      node -> level   in the last tree listed; this is a preorder
extent[v]     node -> count   the size of its subtree there
row[i]        level -> edge id of chosen[i + 1]; after these come the edges that every tree has
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, poll
    from cython.cimports.planum.spanning._rows import copy_row
else:
    from planum.core.kernel import Ints, poll
    from planum.spanning._rows import copy_row


@cython.final
@cython.cclass
class GabowMyers:
    """The enumerator, for a connected graph. `accesses` counts those to edges and to lists."""

    def __init__(
        self,
        first: np.ndarray,
        dart: np.ndarray,
        tail: np.ndarray,
        edge: np.ndarray,
        fixed: np.ndarray,
    ) -> None:
        n, darts = len(first) - 1, len(tail)
        self.n, self.top = n, darts
        self.first, self.dart, self.tail, self.edge = first, dart, tail, edge
        self.below = np.full(darts + 1, darts, np.int32)
        self.above = np.full(darts + 1, darts, np.int32)
        self.inside = np.zeros(n, np.int32)
        self.deleted = np.zeros(darts, np.int32)
        self.tried = ints(darts)
        self.chosen, self.base, self.place, self.extent = ints(n), ints(n), ints(n), ints(n)
        self.row = np.concatenate([ints(n - 1), fixed])
        self.size = self.count = self.accesses = self.grown = 0
        self.finished = False

    def fill(self, out: Ints) -> int:
        """Write the next trees into `out`, row after row, and return their number."""
        width: cython.Py_ssize_t = len(self.row)
        room: cython.Py_ssize_t = len(out) // width
        rows: cython.Py_ssize_t = 0
        with cython.nogil:
            while rows < room and not self.finished:
                if self.next_tree():
                    copy_row(out, rows * width, self.row)
                    rows += 1
                else:
                    self.finished = True
        return rows

    def next_tree(self) -> cython.bint:
        if self.size == 0:
            self.enter(0)
        else:
            while True:
                if self.size == 1:
                    return False
                v: cython.int = self.tail[self.chosen[self.size - 1] ^ 1]
                self.leave(v)
                if not self.is_bridge(v):
                    break
                while self.count > self.base[self.size]:
                    self.count -= 1
                    self.deleted[self.tried[self.count]] = 0
                    self.push(self.tried[self.count])
                    self.accesses += 2
            self.grow()
        while self.size < self.n:
            self.base[self.size] = self.count
            self.grow()
            self.grown += 1
            poll(self.grown)
        self.remember_tree()
        return True

    def grow(self) -> cython.void:
        d: cython.int = self.below[self.top]
        self.unlink(d)
        self.deleted[d] = 1
        self.tried[self.count] = d
        self.count += 1
        self.chosen[self.size] = d
        self.row[self.size - 1] = self.edge[d >> 1]
        self.accesses += 4  # into T; later out of T, out of the graph, and onto FF
        self.enter(self.tail[d ^ 1])

    def enter(self, v: cython.int) -> cython.void:
        self.inside[v] = 1
        self.size += 1
        self.accesses += self.first[v + 1] - self.first[v]
        i: cython.int
        for i in range(self.first[v], self.first[v + 1]):
            d: cython.int = self.dart[i]
            if not self.inside[self.tail[d ^ 1]]:
                self.push(d)
            elif not self.deleted[d ^ 1]:
                self.unlink(d ^ 1)

    def leave(self, v: cython.int) -> cython.void:
        """Undo `enter`, step by step in reverse, so that each dart finds its old place."""
        self.accesses += self.first[v + 1] - self.first[v]
        i: cython.int
        for i in range(self.first[v + 1] - 1, self.first[v] - 1, -1):
            d: cython.int = self.dart[i]
            if not self.inside[self.tail[d ^ 1]]:
                self.unlink(d)
            elif not self.deleted[d ^ 1]:
                self.relink(d ^ 1)
        self.inside[v] = 0
        self.size -= 1

    def remember_tree(self) -> cython.void:
        self.accesses += self.n - 1
        self.place[0] = 0
        i: cython.int
        for i in range(self.n):
            self.extent[i] = 1
        for i in range(self.n - 1, 0, -1):
            v: cython.int = self.tail[self.chosen[i] ^ 1]
            self.place[v] = i
            self.extent[self.tail[self.chosen[i]]] += self.extent[v]

    def is_bridge(self, v: cython.int) -> cython.bint:
        """Return whether every dart still leading into v starts below v in the last tree."""
        i: cython.int
        for i in range(self.first[v], self.first[v + 1]):
            d: cython.int = self.dart[i] ^ 1
            offset: cython.int = self.place[self.tail[d]] - self.place[v]
            self.accesses += 1
            if not self.deleted[d] and (offset < 0 or offset >= self.extent[v]):
                return False
        return True

    def push(self, d: cython.int) -> cython.void:
        self.below[d] = self.below[self.top]
        self.above[d] = self.top
        self.relink(d)

    def unlink(self, d: cython.int) -> cython.void:
        self.below[self.above[d]] = self.below[d]
        self.above[self.below[d]] = self.above[d]
        self.accesses += 1

    def relink(self, d: cython.int) -> cython.void:
        self.below[self.above[d]] = d
        self.above[self.below[d]] = d
        self.accesses += 1
