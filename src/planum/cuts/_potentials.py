"""Shortest paths in the dual, whose distances are the potentials of a circulation: O(m log m).

Dual dart d leads from face[d] to face[d ^ 1], and its length is the capacity of dart d. A flow of
distance[face[d ^ 1]] - distance[face[d]] on each dart d is conserved at every node and exceeds no
capacity (Hassin, 1981).

face[d]       dart -> face    the one on its left
darts[i]      those of face f are darts[start[f] : start[f + 1]]
distance[f]   face -> length  infinite until it is reached
parent[f]     face -> dart    the last on its shortest path; -1 for a root
order[i]      the faces that are settled, for i < settled
stack[i]      in a search, faces reached at no extra length, which need not wait in the heap
state[f]      face -> FLAT once its distance is final; BORDER if that of a neighbour is
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import Bytes, ConstFloats, ConstInts, Floats, poll
else:
    from planum.core.heap import Heap
    from planum.core.kernel import Bytes, ConstFloats, ConstInts, Floats, poll


BORDER = cython.declare(cython.uchar, 1)
FLAT = cython.declare(cython.uchar, 2)


@cython.final
@cython.cclass
class Potentials:
    """Dijkstra's algorithm, which can be started once in each component."""

    def __init__(self, faces: tuple[np.ndarray, ...], length: ConstFloats) -> None:
        self.face, self.darts, self.start = faces
        count = len(self.start) - 1
        self.length = length
        self.distance = np.full(count, np.inf)
        self.parent = np.full(count, -1, np.int32)
        self.order, self.stack = ints(count), ints(count)
        self.heap = Heap(len(length) + 1)
        self.settled = 0

    def search(self, root: cython.int, goal: cython.int) -> cython.int:
        """Settle faces from `root` on, until `goal` is next or none is left."""
        self.distance[root] = 0
        self.heap.size = 0
        self.stack[0] = root
        ties: cython.int = 1
        f: cython.int
        i: cython.int
        while ties > 0 or self.heap.size > 0:
            if ties > 0:
                ties -= 1
                f = self.stack[ties]
            else:
                key: cython.double = self.heap.key[0]
                f = self.heap.pop()
                if key > self.distance[f]:
                    continue
            if f == goal:
                break
            self.order[self.settled] = f
            self.settled += 1
            poll(self.settled)
            for i in range(self.start[f], self.start[f + 1]):
                d: cython.int = self.darts[i]
                g: cython.int = self.face[d ^ 1]
                reach: cython.double = self.distance[f] + self.length[d]
                if reach < self.distance[g]:
                    self.distance[g] = reach
                    self.parent[g] = d
                    if self.length[d] == 0:
                        self.stack[ties] = g
                        ties += 1
                    else:
                        self.heap.push(g, reach)
        return 0

    def circulation(self, roots: ConstInts) -> np.ndarray:
        """Return the flow on each edge, from the distances to one root in some components."""
        flow: Floats = np.zeros(len(self.face) // 2)
        i: cython.int
        with cython.nogil:
            for i in range(len(roots)):
                self.search(roots[i], -1)
            self.read_off(flow)
        return np.asarray(flow)

    def across(self, banks: ConstInts) -> np.ndarray:
        """Return the flow on each edge that passes between each pair of faces in `banks`.

        Its value is the distance of the second face. Flow would circulate around any other local
        maximum of the distances, so those are flattened, from the highest saddle down.
        """
        state: Bytes = np.zeros(len(self.distance), np.uint8)
        flow: Floats = np.zeros(len(self.face) // 2)
        i: cython.int
        k: cython.int
        with cython.nogil:
            for i in range(len(banks) // 2):
                first: cython.int = self.settled
                self.search(banks[2 * i], banks[2 * i + 1])
                self.flatten(banks[2 * i + 1], state)
                for k in range(self.settled - 1, first - 1, -1):
                    if state[self.order[k]] == BORDER:
                        self.flatten(self.order[k], state)
            self.read_off(flow)
        return np.asarray(flow)

    def flatten(self, f: cython.int, state: Bytes) -> cython.void:
        """Lower to the distance of f all the faces that it reaches without going below that."""
        level: cython.double = self.distance[f]
        state[f] = FLAT
        self.stack[0] = f
        size: cython.int = 1
        i: cython.int
        while size > 0:
            size -= 1
            f = self.stack[size]
            self.distance[f] = level
            for i in range(self.start[f], self.start[f + 1]):
                g: cython.int = self.face[self.darts[i] ^ 1]
                if state[g] != FLAT:
                    state[g] = BORDER
                    if self.distance[g] >= level:
                        state[g] = FLAT
                        self.stack[size] = g
                        size += 1

    def read_off(self, flow: Floats) -> cython.void:
        e: cython.int
        for e in range(len(flow)):
            left: cython.double = self.distance[self.face[2 * e]]
            right: cython.double = self.distance[self.face[2 * e + 1]]
            flow[e] = 0 if left == right else right - left  # both may be infinite
