"""A map renumbered breadth-first, so that later passes stay in the cache: O(n + m).

A *vertex* is a node's position in the search, and a *slot* is a dart's: the slots of a vertex are
consecutive and counter-clockwise. Isolated nodes come last, from vertex `reached` on.

node[v]    vertex -> node
first[v]   vertex -> slot      the slots of v are first[v] .. first[v + 1] - 1
entry[v]   vertex -> slot      of its parent, leading to v; -1 for a root
root[c]    component -> vertex the vertices of c are root[c] .. root[c + 1] - 1
head[k]    slot -> vertex
twin[k]    slot -> slot        the reversal
dart[k]    slot -> dart

The search reads the darts sorted by the *cycle* around their node, each at its *place* p:

record[3p..]    place -> the dart, the cycle at its head, and the place of its reversal
state[2c]       cycle -> its first place; ~vertex once reached
state[2c + 1]   cycle -> the place after its last; once reached, slot minus place
source[v]       vertex -> its first place
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.cycles import locate_darts

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch
else:
    from planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch


@cython.final
@cython.cclass
class CompactMap:
    """A map in breadth-first numbering. It is read-only after construction."""

    def __init__(self, n: cython.int, tail: ConstInts, succ: ConstInts) -> None:
        located: Ints
        start: Ints
        located, start = locate_darts(succ)
        self.n = n
        self.components = 0
        self.slots = len(succ)
        self.reached = len(start) - 1
        self.node = ints(n)
        self.first = ints(n + 1)
        self.entry = ints(n)
        self.root = ints(n + 1)
        self.source = ints(n)
        self.state = ints(2 * n)
        record: Ints = ints(3 * self.slots)
        # The search overwrites `located`: memory that is new to the process costs more.
        self.head = located[: self.slots]
        self.twin = located[self.slots :]
        self.dart = ints(self.slots)
        v: cython.int
        with cython.nogil:
            self.sort_darts(located, start, record)
            self.search(record)
            for v in range(self.reached):
                self.node[v] = tail[self.dart[self.first[v]]]
        if self.reached < n:
            isolated = np.ones(n, bool)
            isolated[np.asarray(self.node)[: self.reached]] = False
            np.asarray(self.node)[self.reached :] = np.flatnonzero(isolated)
            for v in range(self.reached, n):
                self.first[v + 1] = self.slots
                self.entry[v] = -1
                self.root[self.components] = v
                self.components += 1
        self.root[self.components] = n

    def sort_darts(self, located: Ints, start: Ints, record: Ints) -> cython.void:
        d: cython.int
        c: cython.int
        for d in range(self.slots):
            if d + 32 < self.slots:
                prefetch(record, 3 * located[2 * d + 65] + 1)
            at: cython.int = 3 * located[2 * d + 1]
            record[at] = d
            record[at + 1] = located[2 * (d ^ 1)]
            record[at + 2] = located[2 * (d ^ 1) + 1]
        for c in range(self.reached):
            self.state[2 * c] = start[c]
            self.state[2 * c + 1] = start[c + 1]

    def search(self, record: Ints) -> cython.int:
        """Run the breadth-first search in batches, so that the cache misses overlap."""
        scan: cython.int = 0
        queued: cython.int = 0
        done: cython.int = 0
        v: cython.int
        k: cython.int
        self.first[0] = 0
        while done < self.reached:
            if done == queued:
                while self.state[2 * scan] < 0:
                    scan += 1
                self.root[self.components] = queued
                self.components += 1
                self.enter(scan, queued, -1)
                queued += 1
            stop: cython.int = min(queued, done + 256)
            for v in range(done, stop):
                poll(v)
                if v + 16 < queued:
                    prefetch(record, 3 * self.source[v + 16])
                    prefetch(record, 3 * self.source[v + 16] + 14)
                at: cython.int = 3 * self.source[v]
                for k in range(self.first[v], self.first[v + 1]):
                    self.dart[k] = record[at]
                    self.head[k] = record[at + 1]
                    self.twin[k] = record[at + 2]
                    prefetch(self.state, 2 * record[at + 1])
                    if queued - done < 16:  # too few are waiting to look ahead in the queue
                        prefetch(record, 3 * record[at + 2])
                    at += 3
            for k in range(self.first[done], self.first[stop]):
                c: cython.int = self.head[k]
                if self.state[2 * c] >= 0:
                    self.enter(c, queued, k)
                    queued += 1
                self.head[k] = ~self.state[2 * c]
                self.twin[k] += self.state[2 * c + 1]
            done = stop
        return 0

    def enter(self, c: cython.int, v: cython.int, entry: cython.int) -> cython.void:
        place: cython.int = self.state[2 * c]
        self.source[v] = place
        self.entry[v] = entry
        self.first[v + 1] = self.first[v] + self.state[2 * c + 1] - place
        self.state[2 * c] = ~v
        self.state[2 * c + 1] = self.first[v] - place

    def genus(self) -> int:
        """Return the genus, by Euler's formula. An isolated node has a face but no face cycle."""
        seen: Bytes = np.zeros(self.slots, np.uint8)
        with cython.nogil:
            faces: cython.int = self.count_faces(seen) + self.n - self.reached
        return (2 * self.components - self.n + self.slots // 2 - faces) // 2

    def count_faces(self, seen: Bytes) -> cython.int:
        faces: cython.int = 0
        begin: cython.int
        for begin in range(self.slots):
            poll(begin)
            faces += not seen[begin]
            k: cython.int = begin
            while not seen[k]:
                seen[k] = 1
                w: cython.int = self.head[k]
                k = self.twin[k] + 1
                if k == self.first[w + 1]:
                    k = self.first[w]
        return faces
