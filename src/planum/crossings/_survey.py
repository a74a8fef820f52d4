"""Bit-parallel shortest paths in the dual of a small Sketch: a node's cost in every face.

An ordinary search spends its time on unpredictable branches. Here the distances from all the node's
neighbours share one word for each face, a *lane* of bits for each neighbour, and bit k of a lane
says "within k". Crossing a segment is a shift, and Bellman-Ford sweeps relax all the lanes at once,
without a branch. The node stays in place, and its own edges cost nothing to cross. The weights must
be whole multiples of the least.

whole[e]      edge -> its weight in those multiples; ~that for the edges of the current node
near[f]       face -> the lanes
left[i], right[i], step[i]   the faces beside the ith segment, and its owner's `whole`
passing[t]    the bits that stay in their lane when they are shifted by t
keep[i]       passing[step[i]]
face[i]       the faces within the budget, at the cost total[i], for i < count (output)
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, low_64
    from cython.cimports.planum.crossings._sketch import Sketch
else:
    from planum.core.kernel import Ints, low_64
    from planum.crossings._sketch import Sketch

MOST_SEGMENTS = cython.declare(cython.int, 600)  # beyond that, searches that stay local are faster
WIDEST = cython.declare(cython.int, 21)


@cython.final
@cython.cclass
class BitParallelCosts:
    def __init__(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.unit = np.min(sketch.weight)
        multiples = np.minimum(np.asarray(sketch.weight) / self.unit, WIDEST)
        usable = sketch.m <= MOST_SEGMENTS and (multiples == multiples.round()).all()
        self.whole = multiples.astype(np.int32) if usable else ints(0)
        room = 2 * MOST_SEGMENTS * usable
        self.left, self.right, self.step, self.face = (ints(room) for _ in range(4))
        self.total = np.empty(room)
        self.near = np.empty(room, np.uint64)
        self.keep = np.empty(room, np.uint64)
        self.passing = np.empty(WIDEST + 1, np.uint64)

    def run(
        self,
        arcs: Ints,
        begin: cython.int,
        end: cython.int,
        farthest: cython.double,
        budget: cython.double,
    ) -> cython.bint:
        """Find the faces within `budget` for the node of arcs[begin:end]; return whether it could.

        It cannot if the sketch is too large, or the lanes too narrow for `farthest`, the most that
        any one of those arcs crosses now.
        """
        plane_size: cython.int = self.sketch.m + 2 * self.sketch.crossings
        if len(self.whole) == 0 or max(plane_size, self.sketch.plane.faces) > MOST_SEGMENTS:
            return False
        self.width = min(WIDEST, 64 // (end - begin))
        self.width = cython.cast(cython.int, min(budget / (self.unit * self.unit) + 1, self.width))
        if farthest >= (self.width - 0.5) * self.unit:
            return False
        i: cython.int
        f: cython.int
        one: cython.ulonglong = 1
        lane: cython.ulonglong = (one << self.width) - 1
        lowest: cython.ulonglong = 0
        for f in range(self.sketch.plane.faces):
            self.near[f] = 0
        for i in range(begin, end):
            lowest |= one << self.width * (i - begin)
            self.whole[arcs[i] >> 1] = ~self.whole[arcs[i] >> 1]
            d: cython.int = self.sketch.first[arcs[i] ^ 1]
            while True:
                self.near[self.sketch.plane.face[d]] |= lane << self.width * (i - begin)
                d = self.sketch.plane.succ[d]
                if d == self.sketch.first[arcs[i] ^ 1]:
                    break
        self.list_segments(lowest)
        for i in range(begin, end):
            self.whole[arcs[i] >> 1] = ~self.whole[arcs[i] >> 1]
        self.relax()
        reached: cython.ulonglong = lowest << (self.width - 1)
        self.count = 0
        full: cython.ulonglong = lowest * lane
        affordable: cython.double = budget / (self.unit * self.unit)
        for f in range(self.sketch.plane.faces):
            lacking: cython.int = _count_bits(full & ~self.near[f])  # the cost, if weights are even
            if (lacking <= affordable) & (self.near[f] & reached == reached):
                self.face[self.count] = f
                self.total[self.count] = self.cost_of(self.near[f], arcs, begin, end)
                self.count += self.total[self.count] <= budget
        return True

    def list_segments(self, lowest: cython.ulonglong) -> cython.void:
        one: cython.ulonglong = 1
        t: cython.int
        s: cython.int
        for t in range(self.width + 1):
            self.passing[t] = lowest * ((one << self.width) - (one << t))
        i: cython.int = 0
        for s in range(self.sketch.segments):
            t = min(max(self.whole[self.sketch.owner[s]], 0), self.width)
            self.left[i] = self.sketch.plane.face[2 * s]
            self.right[i] = self.sketch.plane.face[2 * s + 1]
            self.step[i] = t
            self.keep[i] = self.passing[t]
            i += self.sketch.plane.tail[2 * s] >= 0
        self.segments = i

    def relax(self) -> cython.void:
        """A distance that would need more sweeps stays too high, which only hides a face."""
        i: cython.int
        changed: cython.ulonglong = 1
        sweeps: cython.int = 0
        while changed and sweeps < 2 + self.width // 2:
            sweeps += 1
            changed = 0
            self.sketch.search.work += self.segments // 4
            for i in range(self.segments):
                a: cython.ulonglong = self.near[self.left[i]]
                b: cython.ulonglong = self.near[self.right[i]]
                to_a: cython.ulonglong = low_64(b << self.step[i]) & self.keep[i]
                to_b: cython.ulonglong = low_64(a << self.step[i]) & self.keep[i]
                changed |= (to_a & ~a) | (to_b & ~b)
                self.near[self.left[i]] = a | to_a
                self.near[self.right[i]] = b | to_b

    def cost_of(
        self, near: cython.ulonglong, arcs: Ints, begin: cython.int, end: cython.int
    ) -> cython.double:
        """Return the cost of a face. A neighbour's distance is the count of 0 bits in its lane."""
        cost: cython.double = 0
        i: cython.int
        for i in range(begin, end):
            distance: cython.int = 0
            for _ in range(self.width):
                distance += ~near & 1
                near >>= 1
            cost += distance * self.sketch.weight[arcs[i] >> 1]
        return cost * self.unit


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _count_bits(word: cython.ulonglong) -> cython.int:
    """Return the population count, by adding bits, then pairs, then nibbles, then bytes."""
    bytewise: cython.ulonglong = 0x0101010101010101
    word -= word >> 1 & 0x55 * bytewise
    word = (word & 0x33 * bytewise) + (word >> 2 & 0x33 * bytewise)
    word = word + (word >> 4) & 0x0F * bytewise
    return cython.cast(cython.int, low_64(word * bytewise) >> 56)
