"""Simulated annealing on a rotation system, to maximize its number of faces.

A move takes three corners of one node and exchanges two of the three runs of darts between them.
That splits a face into three, joins three, or moves a path from one face to another. Which, and the
new lengths, follow in constant time from each dart's place in its face, so only accepted moves
walk. A face is worth more the shorter it is, which gives a gradient to the moves that keep the
count.

ring[start[v]:start[v + 1]]   the darts around v, in order; `succ` says the same
face[d]    dart -> the dart that names its face, which has length[face[d]] darts
place[d]   dart -> its number of steps from that dart
best[d]    the `succ` with the most faces so far, once a move has lost some
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.libc.math import log
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.core.random import Random
else:
    from math import log

    from planum.core.kernel import ConstInts
    from planum.core.random import Random


@cython.final
@cython.cclass
class GenusAnnealing:
    """The kernel, for a graph of minimum degree 3. `work` counts steps of about 10 ns."""

    def __init__(self, n: int, tail: ConstInts, random: Random) -> None:
        size = len(tail)
        self.tail, self.random = tail, random
        self.ring, self.start = group_by(tail, n)
        self.succ, self.best = ints(size), ints(size)
        self.face, self.place, self.length = ints(size), ints(size), ints(size)
        self.worth = 1 + 3 / np.maximum(np.arange(size + 1), 1)
        self.faces = self.best_faces = self.work = 0

    def load(self, succ: ConstInts) -> None:
        v: cython.int
        d: cython.int
        with cython.nogil:
            self.faces = self.best_faces = 0
            for d in range(len(succ)):
                self.succ[d], self.face[d] = succ[d], -1
            for v in range(len(self.start) - 1):
                for d in range(self.start[v] + 1, self.start[v + 1]):
                    self.ring[d] = succ[self.ring[d - 1]]
            for d in range(len(succ)):
                self.trace(d)

    def result(self) -> np.ndarray:
        """Return the rotation with the most faces since `load`."""
        self.remember()
        return np.array(self.best)

    def run(self, until: cython.longlong, temperature: cython.double, enough: cython.int) -> None:
        """Make moves until `work` reaches this, or there are `enough` faces."""
        with cython.nogil:
            while self.work < until and self.faces < enough:
                self.try_move(self.tail[self.random.below(len(self.tail))], temperature)

    def try_move(self, v: cython.int, temperature: cython.double) -> cython.void:
        degree: cython.int = self.start[v + 1] - self.start[v]
        i: cython.int = 0
        j: cython.int = 1
        k: cython.int = 2
        if degree > 3:
            i, j = self.random.below(degree), self.random.below(degree - 1)
            i, j = min(i, j), (j + 1 if j >= i else i)
            k = self.random.below(degree - 2)
            k += k >= i
            k += k >= j
            i, j, k = min(i, k), max(i, min(j, k)), max(j, k)
        i, j, k = i + self.start[v], j + self.start[v], k + self.start[v]
        self.work += 4
        gain: cython.double = self.gain(self.ring[i] ^ 1, self.ring[j] ^ 1, self.ring[k] ^ 1)
        if gain >= 0 or (
            gain > -16 * temperature and gain > temperature * log(1 - self.random.uniform())
        ):
            self.exchange(i, j, k)

    def gain(self, x: cython.int, y: cython.int, z: cython.int) -> cython.double:
        """Return the worth gained if x goes on as y does now, y as z does, and z as x does."""
        f: cython.int = self.face[x]
        g: cython.int = self.face[y]
        h: cython.int = self.face[z]
        if f == g and g == h:
            if self.steps(x, y) < self.steps(x, z):
                return 0
            parts: cython.double = self.worth[self.steps(y, x)] + self.worth[self.steps(z, y)]
            rest: cython.double = self.worth[self.steps(x, z)] - self.worth[self.length[f]]
            return parts + rest
        if f == g:
            return self.trade(self.steps(y, x), f, h)
        if g == h:
            return self.trade(self.steps(z, y), g, f)
        if h == f:
            return self.trade(self.steps(x, z), f, g)
        f, g, h = self.length[f], self.length[g], self.length[h]
        whole: cython.double = self.worth[f + g + h] - self.worth[f] - self.worth[g] - self.worth[h]
        return whole

    def steps(self, a: cython.int, b: cython.int) -> cython.int:
        count: cython.int = self.place[b] - self.place[a]
        count += self.length[self.face[a]] if count < 0 else 0
        return count

    def trade(self, kept: cython.int, f: cython.int, g: cython.int) -> cython.double:
        """Return the gain if face f keeps `kept` darts, and g gets the others."""
        new: cython.double = self.worth[kept] + self.worth[self.length[f] + self.length[g] - kept]
        old: cython.double = self.worth[self.length[f]] + self.worth[self.length[g]]
        return new - old

    def exchange(self, i: cython.int, j: cython.int, k: cython.int) -> cython.void:
        """Exchange the runs that follow slots i and j of `ring`, and end at j and k."""
        a: cython.int = self.ring[i]
        b: cython.int = self.ring[j]
        c: cython.int = self.ring[k]
        f: cython.int = self.face[a ^ 1]
        g: cython.int = self.face[b ^ 1]
        h: cython.int = self.face[c ^ 1]
        touched: cython.int = 1 + (g != f) + (h != f and h != g)
        if touched == 3:
            self.remember()
        self.faces -= touched
        self.succ[a], self.succ[b], self.succ[c] = self.succ[b], self.succ[c], self.succ[a]
        slot: cython.int
        for slot in range(i, k):
            self.ring[slot + 1] = self.succ[self.ring[slot]]
        self.work += 4 + (k - i) // 4
        self.face[a ^ 1] = self.face[b ^ 1] = self.face[c ^ 1] = -1
        self.trace(a ^ 1)
        self.trace(b ^ 1)
        self.trace(c ^ 1)

    def trace(self, f: cython.int) -> cython.void:
        """Name a face after f, unless that dart has one."""
        if self.face[f] >= 0:
            return
        count: cython.int = 0
        d: cython.int = f
        while count == 0 or d != f:
            self.face[d], self.place[d] = f, count
            count += 1
            d = self.succ[d ^ 1]
        self.length[f] = count
        self.faces += 1
        self.work += 1 + count // 3

    def remember(self) -> cython.void:
        d: cython.int
        if self.faces > self.best_faces:
            self.best_faces = self.faces
            for d in range(len(self.succ)):
                self.best[d] = self.succ[d]
            self.work += len(self.succ) // 8
