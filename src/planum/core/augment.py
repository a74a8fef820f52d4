"""Adding edges to a map until it is connected, biconnected or triangulated: O(n + m).

The work is done on the slots of a CompactMap; new slots pair up as darts do, and keep their ids.
*Corner* k is the angle from slot k to the next, and `step` goes clockwise around its face.
It does not use `Rotation`, which costs more to build than all of this: `benchmarks/maps.py
rotation`.

tail[k]     slot -> vertex
succ[k]     slot -> slot     the next counter-clockwise
corner[v]   vertex -> slot   one of its slots, if possible not a loop's; -1 if it has none
mark[v]     vertex -> the face (biconnect) or neighbour (triangulate) from which v was last seen
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.compact import CompactMap
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch
else:
    from planum.core.compact import CompactMap
    from planum.core.kernel import Bytes, ConstInts, Ints, poll, prefetch


def augment(compact: CompactMap, tail: ConstInts, goal: str) -> tuple[np.ndarray, np.ndarray]:
    """Return the new `tail` and `succ`. Goals other than "connect" need a plane map."""
    # Connecting takes under n edges. Then the sides of the faces, less two each, sum to 2n - 4;
    # only a face inside a loop counts below zero.
    loops = int(np.count_nonzero(np.asarray(tail)[::2] == np.asarray(tail)[1::2]))
    room = compact.components if goal == "connect" else 3 * compact.n + loops
    work: Augmentation = Augmentation(compact, 2 * room + compact.slots)
    with cython.nogil:
        work.connect()
    if goal == "biconnect":
        seen: Bytes = np.zeros(len(work.succ), np.uint8)
        with cython.nogil:
            work.biconnect(seen)
    elif goal == "triangulate":
        with cython.nogil:
            work.triangulate()
    old_succ: Ints = np.array(np.asarray(work.succ)[: work.old])
    with cython.nogil:
        work.translate(tail, old_succ)
    return np.asarray(work.tail)[: work.size], np.asarray(work.succ)[: work.size]


@cython.final
@cython.cclass
class Augmentation:
    def __init__(self, compact: CompactMap, capacity: int) -> None:
        self.compact = compact
        self.twin = compact.twin
        self.old = compact.slots
        self.size = compact.slots
        self.tail = ints(capacity)
        self.succ = ints(capacity)
        self.corner = ints(compact.n)
        self.mark = ints(compact.n)

    def connect(self) -> cython.void:
        """Link the slots, and chain the roots of the components together."""
        v: cython.int
        k: cython.int
        for v in range(self.compact.n):
            begin: cython.int = self.compact.first[v]
            end: cython.int = self.compact.first[v + 1]
            self.mark[v] = -1
            self.corner[v] = begin if begin < end else -1
            for k in range(begin, end):
                self.tail[k] = v
                self.succ[k] = k + 1 if k + 1 < end else begin
                if self.compact.head[k] != v:
                    self.corner[v] = k
        for k in range(1, self.compact.components):
            self.attach(self.size, self.compact.root[k - 1])
            self.attach(self.size + 1, self.compact.root[k])
            self.size += 2

    def biconnect(self, seen: Bytes) -> cython.int:
        """Add edges until no face passes a node twice, so that the plane map has no cut node."""
        k: cython.int
        for k in range(self.size):
            poll(k)
            if not seen[k] and self.tail[self.step(k)] != self.tail[k]:
                self.cut_repeats(self.step(k), seen)
        return 0

    def cut_repeats(self, start: cython.int, seen: Bytes) -> cython.void:
        """Bypass each repeated visit of a node on a face. It separates the new edge's two ends.

        So the edge is not parallel to an old one. Corners with only loops between them count as one
        visit, and `start` begins a visit.
        """
        before: cython.int = start
        c: cython.int = start
        while True:
            v: cython.int = self.tail[c]
            last: cython.int = c
            while self.tail[c] == v:
                seen[c] = 1
                last = c
                c = self.step(c)
            done: cython.bint = c == start
            if self.mark[v] == start:
                seen[c] = 1
                c = self.insert(before, c) + 1
            else:
                self.mark[v] = start
                before = last
            if done:
                return

    def triangulate(self) -> cython.int:
        """Triangulate as Hagerup and Uhrig do: mark each vertex's neighbours, then do its faces."""
        v: cython.int
        for v in range(self.compact.n if self.size else 0):
            poll(v)
            begin: cython.int = self.corner[v]
            marked: cython.bint = False
            c: cython.int = begin
            while True:
                after: cython.int = self.succ[c]
                c3: cython.int = self.step(self.step(c))
                if c3 != c and self.step(c3) != c:
                    k: cython.int = c
                    while not marked:
                        self.mark[self.tail[self.step(k)]] = v
                        k = self.succ[k]
                        marked = k == c
                    self.mark[v] = v
                    self.clip_ears(v, c)
                c = after
                if c == begin:
                    break
        return 0

    def clip_ears(self, v: cython.int, c1: cython.int) -> cython.void:
        """Cut triangles off the face c1, c2, c3, ... of four or more sides, where c1 is at v.

        If v is c3's neighbour or c3's own node, a closed curve separates c2 from c4. If v is at c4,
        one separates c3 from c5. So in a plane map without loops no new edge is a loop or parallel.
        """
        while True:
            c2: cython.int = self.step(c1)
            c3: cython.int = self.step(c2)
            c4: cython.int = self.step(c3)
            if c4 == c1:
                return
            if self.mark[self.tail[c3]] != v:
                self.mark[self.tail[c3]] = v
                self.insert(c1, c3)
            elif self.tail[c4] != v or self.step(c4) == c1:
                self.insert(c2, c4)
            else:
                self.insert(c3, self.step(c4))

    def step(self, c: cython.int) -> cython.int:
        k: cython.int = self.succ[c]
        return self.twin[k] if k < self.old else k ^ 1

    def insert(self, a: cython.int, b: cython.int) -> cython.int:
        """Add an edge from corner a to corner b, and return its slot at a."""
        k: cython.int = self.size
        self.size += 2
        self.tail[k] = self.tail[a]
        self.tail[k + 1] = self.tail[b]
        self.succ[k] = self.succ[a]
        self.succ[k + 1] = self.succ[b]
        self.succ[a] = k
        self.succ[b] = k + 1
        return k

    def attach(self, k: cython.int, v: cython.int) -> cython.void:
        self.tail[k] = v
        if self.corner[v] < 0:
            self.corner[v] = k
            self.succ[k] = k
        else:
            self.succ[k] = self.succ[self.corner[v]]
            self.succ[self.corner[v]] = k

    def translate(self, tail: ConstInts, old_succ: Ints) -> cython.void:
        """Convert slots and vertices back to darts and nodes, in place."""
        k: cython.int
        after: cython.int
        for k in range(self.old):
            if k + 32 < self.old:
                prefetch(self.succ, self.compact.dart[k + 32])
            after = old_succ[k]
            self.succ[self.compact.dart[k]] = (
                self.compact.dart[after] if after < self.old else after
            )
        for k in range(self.old):
            self.tail[k] = tail[k]
        for k in range(self.old, self.size):
            after = self.succ[k]
            self.succ[k] = self.compact.dart[after] if after < self.old else after
            self.tail[k] = self.compact.node[self.tail[k]]
