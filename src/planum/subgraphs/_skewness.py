"""A lower bound on the skewness of a small graph, by a bounded search tree.

To refute that `bound` edges suffice, it takes out each edge of a Kuratowski subgraph in turn, and
goes on below. A branch also ends once Euler's formula needs more shortest cycles than are left.
It sets up in microseconds, where the linear program of `_exact.py` takes a tenth of a second.

state[e]      edge -> FREE, GONE, or the level whose branch on it is done, so that it stays
choice[level * m + i]   the edges still to be tried at a level, for i < left[level]
taken[level]  the edge that is out
through[first[e]:first[e + 1]]   the shortest cycles that hold edge e
cuts[c]       cycle -> how many of its edges are out
listed[i], packed[d]   the edges that are in, and their tails: the input of the planarity test
met[e]        edge -> 1 if it is in the last Kuratowski subgraph
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by
from planum.subgraphs._cycles import short_cycles

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.isolation import Isolation
else:
    from planum.core.kernel import ConstInts
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.isolation import Isolation

    FREE, GONE = -1, -2


@cython.final
@cython.cclass
class Skewness:
    """Raises `bound`, a lower bound on the skewness of a simple connected graph.

    It is `exact` once that many edges are known to suffice. No cycle may be shorter than `girth`.
    """

    def __init__(self, n: int, tail: ConstInts, girth: int, bound: int) -> None:
        m = len(tail) // 2
        self.n, self.m, self.tail, self.girth = n, m, tail, girth
        self.bound, self.exact, self.level = bound, False, -1
        cycles = short_cycles(n, tail, girth, 4 * m)
        self.whole = 4 * m if cycles is None else len(cycles)
        members = ints(0) if cycles is None else cycles.ravel()
        places, self.first = group_by(members, m)
        self.through = places // girth
        self.cuts = np.zeros(self.whole, np.int32)
        self.state = np.full(m, FREE, np.int32)
        self.choice, self.left, self.taken = ints(m * m), ints(m), ints(m)
        self.listed, self.packed, self.met = ints(m), ints(2 * m), ints(m)
        self.test = EdgeAddition(n, m)
        self.isolation = Isolation(self.test)

    def run(self, work: cython.longlong, enough: cython.int) -> None:
        """Continue for `work` steps of about ten nanoseconds, or until the bound is `enough`."""
        with cython.nogil:
            while work > 0 and self.bound < enough and not self.exact:
                work -= 12 * self.m * self.step()

    def step(self) -> cython.int:
        """Visit the next node of the search tree, and return how many tests that took."""
        level: cython.int = self.level
        if level >= 0:
            if self.taken[level] >= 0:
                self.put_back(self.taken[level], level)
            if self.left[level] == 0:
                self.leave()
                return 0
            self.left[level] -= 1
            self.taken[level] = self.choice[level * self.m + self.left[level]]
            self.take_out(self.taken[level])
        edges: cython.int = self.m - self.bound
        if self.whole < (self.girth + 1) * (edges - self.n + 2) - 2 * edges:
            self.bound += level < 0
            return 0
        if self.is_planar():
            self.exact = True
        elif level + 1 < self.bound:
            self.enter()
        else:
            self.narrow()
        return 1

    def is_planar(self) -> cython.int:
        """Return whether the remaining edges are planar; if not, `met` marks an obstruction."""
        count: cython.int = 0
        e: cython.int
        for e in range(self.m):
            self.met[e] = 0
            if self.state[e] != GONE:
                self.listed[count] = e
                self.packed[2 * count] = self.tail[2 * e]
                self.packed[2 * count + 1] = self.tail[2 * e + 1]
                count += 1
        if self.test.test(self.n, count, self.packed):
            return 1
        for e in range(self.isolation.isolate()):
            self.met[self.listed[self.isolation.edges[e]]] = 1
        return 0

    def enter(self) -> cython.void:
        self.level += 1
        count: cython.int = 0
        e: cython.int
        for e in range(self.m):
            if self.met[e] and self.state[e] == FREE:
                self.choice[self.level * self.m + count] = e
                count += 1
        self.left[self.level], self.taken[self.level] = count, -1

    def narrow(self) -> cython.void:
        """Narrow the last level's choices: that edge must lie on every Kuratowski subgraph."""
        base: cython.int = self.level * self.m
        count: cython.int = 0
        i: cython.int
        for i in range(self.left[self.level]):
            self.choice[base + count] = self.choice[base + i]
            count += self.met[self.choice[base + i]]
        self.left[self.level] = count

    def leave(self) -> cython.void:
        e: cython.int
        for e in range(self.m):
            if self.state[e] == self.level:
                self.state[e] = FREE
        self.level -= 1
        self.bound += self.level < 0

    def take_out(self, e: cython.int) -> cython.void:
        self.state[e] = GONE
        i: cython.int
        for i in range(self.first[e], self.first[e + 1]):
            self.whole -= self.cuts[self.through[i]] == 0
            self.cuts[self.through[i]] += 1

    def put_back(self, e: cython.int, level: cython.int) -> cython.void:
        self.state[e] = level
        i: cython.int
        for i in range(self.first[e], self.first[e + 1]):
            self.cuts[self.through[i]] -= 1
            self.whole += self.cuts[self.through[i]] == 0
