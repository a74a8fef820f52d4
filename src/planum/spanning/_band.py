"""A random spanning tree of a graph of small bandwidth, in O(m width³).

On such a graph a random walk would need n² steps.

Each edge in turn is taken with its probability given the earlier decisions: its share of the
effective conductance between its ends. No edge joins nodes more than `width` apart, except to node
0. So the later edges act as a small network (a Schur complement), and the earlier ones only merge
some of its nodes. Nothing is subtracted, so there is no cancellation.

A node's *slot* is its number modulo width + 1; that of node 0 is width + 1.

start[v]      node -> edge    those from v to later nodes or to node 0 are start[v] .. start[v+1]-1
far[e]        edge -> slot    of its other end
ahead[v]      node -> matrix  the conductances between slots by the edges of all later nodes
group[s]      slot -> slot    the representative of its component in the tree so far
work          a scratch matrix
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, poll
else:
    from planum.core.kernel import ConstFloats, ConstInts, poll


@cython.final
@cython.cclass
class Band:
    def __init__(self, width: int, start: ConstInts, far: ConstInts, weight: ConstFloats) -> None:
        self.n, self.slots = len(start) - 1, width + 2
        self.start, self.far, self.weight = start, far, weight
        self.ahead = np.zeros(self.n * self.slots**2)
        self.work = np.zeros(self.slots**2)
        self.group = np.arange(self.slots, dtype=np.int32)
        with cython.nogil:
            self.look_ahead()

    def tree(self, chances: ConstFloats) -> np.ndarray:
        """Return whether each edge is in the tree, given a uniform random number for each."""
        self.taken = np.zeros(len(chances), np.uint8)
        self.group = np.arange(self.slots, dtype=np.int32)
        with cython.nogil:
            self.decide(chances)
        return np.asarray(self.taken).view(bool)

    def look_ahead(self) -> cython.int:
        size: cython.int = self.slots * self.slots
        v: cython.int
        i: cython.int
        for v in range(self.n - 1, 1, -1):
            poll(v)
            self.load(v, self.start[v])
            self.eliminate((v - 1) % (self.slots - 1))  # the last node that v can reach
            for i in range(size):
                self.ahead[(v - 1) * size + i] = self.work[i]
        return 0

    def decide(self, chances: ConstFloats) -> cython.int:
        v: cython.int
        e: cython.int
        s: cython.int
        for v in range(1, self.n):
            poll(v)
            own: cython.int = v % (self.slots - 1)
            for e in range(self.start[v], self.start[v + 1]):
                a: cython.int = self.group[own]
                b: cython.int = self.group[self.far[e]]
                if a == b:
                    continue
                self.load(v, e + 1)
                for s in range(self.slots):
                    if s != a and s != b and self.group[s] == s:
                        self.eliminate(s)
                beside: cython.double = self.work[a * self.slots + b]
                if chances[e] < self.weight[e] / (self.weight[e] + beside):
                    self.taken[e] = 1
                    self.rename(a, b)
            for s in range(self.slots):  # the slot is freed for a later node
                if s != own and self.group[s] == own:
                    self.rename(own, s)
            self.group[own] = own
        return 0

    def rename(self, old: cython.int, heir: cython.int) -> cython.void:
        s: cython.int
        for s in range(self.slots):
            if self.group[s] == old:
                self.group[s] = heir

    def load(self, v: cython.int, first: cython.int) -> cython.void:
        """Load into `work` the network between the groups, of the edges from `first`, v's, on."""
        k: cython.int = self.slots
        i: cython.int
        j: cython.int
        for i in range(k * k):
            self.work[i] = 0
        for i in range(k):
            for j in range(k):
                self.work[self.group[i] * k + self.group[j]] += self.ahead[(v * k + i) * k + j]
        own: cython.int = self.group[v % (k - 1)]
        for i in range(first, self.start[v + 1]):
            self.work[own * k + self.group[self.far[i]]] += self.weight[i]
            self.work[self.group[self.far[i]] * k + own] += self.weight[i]

    def eliminate(self, s: cython.int) -> cython.void:
        """Eliminate slot s by a star-mesh transform. The diagonal is not used."""
        k: cython.int = self.slots
        total: cython.double = 0
        i: cython.int
        j: cython.int
        self.work[s * k + s] = 0
        for i in range(k):
            total += self.work[s * k + i]
        for i in range(k):
            if self.work[i * k + s] > 0:
                share: cython.double = self.work[i * k + s] / total
                self.work[i * k + s] = 0
                for j in range(k):
                    self.work[i * k + j] += share * self.work[s * k + j]
        for i in range(k):
            self.work[s * k + i] = 0
