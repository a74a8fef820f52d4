"""The shortest cycle of the dual, which is the global minimum cut of a connected plane graph.

Each face in turn is the root of a search that goes no further than the best cycle so far, and is
then deleted. A cycle must not come back over the edge that it left by, so with directions each face
keeps two *labels*, 2f and 2f + 1: its shortest paths from the root with different first edges.
Without directions one label suffices, and two paths that meet make a cycle.

darts[i]       those of face f are darts[start[f] : start[f + 1]]
labels[f]      face -> how many of its labels are settled; 2 once it is deleted
distance[x]    label -> length
first[x]       label -> edge    the first of its path; -1 for the root
step[x]        label -> 2d + r  its path ends with dart d, after label r of face[d]
visited[i]     the faces that have a label in this search, for i < count
cycle[i]       the darts of the best cycle, for i < size
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.clock import Clock

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, poll
else:
    from planum.core.heap import Heap
    from planum.core.kernel import ConstFloats, ConstInts, poll

_LABELS = 500_000  # between two checks of the clock


def shortest_cycle(
    faces: tuple[np.ndarray, ...], length: np.ndarray, directed: bool, bound: float, clock: Clock
) -> np.ndarray:
    """Return the darts of a shortest dual cycle, directed alike; none unless it beats `bound`.

    For a cycle of the graph itself, give the nodes in place of the faces.
    """
    girth, sizes = Girth(faces, length, directed, bound), np.diff(faces[2])
    # Long faces are deleted first, or every search would scan them. Ties are broken at random.
    roots = np.argsort(np.random.default_rng(0).random(len(sizes)) - sizes).astype(np.int32)
    done = 0
    while done < len(roots):
        clock.insist(done, len(roots))
        done += girth.advance(roots[done:], _LABELS)
    return girth.shortest()


@cython.final
@cython.cclass
class Girth:
    """A search for cycles shorter than `best`. Dual dart d has the length `length[d]`."""

    def __init__(
        self, faces: tuple[np.ndarray, ...], length: ConstFloats, directed: bool, best: float
    ) -> None:
        self.face, self.darts, self.start = faces
        count = len(self.start) - 1
        self.length, self.directed, self.best = length, directed, best
        self.labels = np.zeros(count, np.int32)
        self.distance = np.empty(2 * count)
        self.first, self.step = ints(2 * count), ints(2 * count)
        self.visited, self.cycle = ints(count), ints(count + 1)
        self.heap = Heap(2 * len(length))
        self.size = self.count = self.work = 0

    def shortest(self) -> np.ndarray:
        return np.asarray(self.cycle)[: self.size]

    def advance(self, roots: ConstInts, work: cython.longlong) -> int:
        """Search from `roots` until about `work` labels are settled; return how many are done."""
        done: cython.int = 0
        work += self.work
        with cython.nogil:
            while done < len(roots) and self.work < work:
                self.search(roots[done])
                done += 1
        return done

    def search(self, root: cython.int) -> cython.int:
        self.heap.size = self.count = 0
        self.settle(root, root, 0, -1, -1)
        while self.heap.size > 0:
            distance: cython.double = self.heap.key[0]
            if (1 if self.directed else 2) * distance >= self.best:
                break
            step: cython.int = self.heap.pop()
            d: cython.int = step >> 1
            f: cython.int = self.face[d ^ 1]
            first: cython.int = self.first[2 * self.face[d] + (step & 1)]
            if first < 0:
                first = d >> 1
            if self.is_new(f, first):
                self.settle(root, f, distance, first, step)
        i: cython.int
        for i in range(self.count):
            self.labels[self.visited[i]] = 0
        self.labels[root] = 2
        return 0

    def is_new(self, f: cython.int, first: cython.int) -> cython.bint:
        found: cython.bint = self.labels[f] == 0 or (
            self.directed and self.labels[f] == 1 and self.first[2 * f] != first
        )
        return found

    def settle(
        self,
        root: cython.int,
        f: cython.int,
        distance: cython.double,
        first: cython.int,
        step: cython.int,
    ) -> cython.int:
        self.work += 1
        poll(self.work)
        x: cython.int = 2 * f + self.labels[f]
        if self.labels[f] == 0:
            self.visited[self.count] = f
            self.count += 1
        self.labels[f] += 1
        self.distance[x], self.first[x], self.step[x] = distance, first, step
        i: cython.int
        for i in range(self.start[f], self.start[f + 1]):
            d: cython.int = self.darts[i]
            g: cython.int = self.face[d ^ 1]
            reach: cython.double = distance + self.length[d]
            if reach >= self.best:
                continue
            if g == root:
                if d >> 1 != first:
                    self.keep(x, d, reach)
            elif self.is_new(g, first):
                self.heap.push(2 * d + (x & 1), reach)
            elif not self.directed and self.labels[g] == 1 and self.first[2 * g] != first:
                reach += self.distance[2 * g]
                if reach < self.best:
                    self.keep(x, d, reach)
        return 0

    def keep(self, x: cython.int, d: cython.int, length: cython.double) -> cython.void:
        """Record the cycle of label x, dart d, and the reversed path to the head of d."""
        self.best = length
        self.cycle[0] = d
        self.size = 1
        turn: cython.int
        for turn in range(2):
            while self.step[x] >= 0:
                self.cycle[self.size] = (self.step[x] >> 1) ^ turn
                self.size += 1
                x = 2 * self.face[self.step[x] >> 1] + (self.step[x] & 1)
            x = 2 * self.face[d ^ 1]
