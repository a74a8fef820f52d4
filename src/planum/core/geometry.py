"""Exact tests on a straight-line drawing: angular order and a plane sweep, in O(m log m).

xy[2v], xy[2v + 1]  node -> coordinates (input)
tail[d]             dart -> node (input)
rank[v]             node -> its position in the order by x, then y; all points differ (input)

The sweep keeps the edges that it cuts in a treap, bottom to top. -1 means no edge.

child[2e], child[2e + 1]    edge -> the subtrees below and above it
up[e]                       edge -> its parent in the treap, whose root is `top`
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints, low_32, poll
    from cython.cimports.planum.core.orientation import orientation
else:
    from planum.core.kernel import ConstFloats, ConstInts, Ints, low_32, poll
    from planum.core.orientation import orientation


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _priority(e: cython.int) -> cython.uint:
    """Return a hash of e, so that the treap's shape is random but repeatable."""
    x: cython.uint = low_32(e)
    x = low_32((x + 1) * 0x45D9F3B1)
    x = low_32((x ^ x >> 16) * 0x45D9F3B)
    x = low_32((x ^ x >> 16) * 0x45D9F3B)
    return x ^ x >> 16


@cython.final
@cython.cclass
class PlaneSweep:
    """The sweep. `culprit` and `other` locate an intersection; `culprit` is -1 if there is none."""

    def __init__(self, xy: ConstFloats, tail: ConstInts, rank: ConstInts) -> None:
        self.xy = xy
        self.tail = tail
        self.rank = rank
        self.culprit = -1

    def turn(self, a: cython.int, b: cython.int, c: cython.int) -> cython.int:
        return orientation(
            self.xy[2 * a],
            self.xy[2 * a + 1],
            self.xy[2 * b],
            self.xy[2 * b + 1],
            self.xy[2 * c],
            self.xy[2 * c + 1],
        )

    def sort_by_angle(self, darts: Ints, start: ConstInts) -> None:
        """Sort each node's darts: loops, then counter-clockwise from just after straight down.

        Two edges that overlap are recorded in `culprit` and `other`.
        """
        spare: Ints = ints(len(darts))
        v: cython.int
        with cython.nogil:
            for v in range(len(start) - 1):
                poll(v)
                self.sort_run(darts, spare, start[v], start[v + 1])

    def sort_run(self, darts: Ints, spare: Ints, begin: cython.int, end: cython.int) -> cython.int:
        """Sort darts[begin:end] by a bottom-up merge sort."""
        width: cython.int = 1
        k: cython.int
        while width < end - begin:
            low: cython.int = begin
            while low + width < end:
                high: cython.int = min(low + 2 * width, end)
                i: cython.int = low
                j: cython.int = low + width
                for k in range(low, high):
                    if j == high or (i < low + width and self.precedes(darts[i], darts[j])):
                        spare[k] = darts[i]
                        i += 1
                    else:
                        spare[k] = darts[j]
                        j += 1
                for k in range(low, high):
                    darts[k] = spare[k]
                low = high
            width *= 2
            if width > 1024:
                poll(0xFFFF)
        return 0

    def precedes(self, a: cython.int, b: cython.int) -> cython.bint:
        """Return whether dart a comes before b. Parallel edges are ordered so that they nest."""
        v: cython.int = self.tail[a]
        p: cython.int = self.tail[a ^ 1]
        q: cython.int = self.tail[b ^ 1]
        leftward: cython.bint = self.rank[p] < self.rank[v]
        if p == q:
            return (a < b) != leftward
        if p == v or q == v:
            return p == v
        if leftward != (self.rank[q] < self.rank[v]):
            return not leftward
        side: cython.int = self.turn(v, p, q)
        if side == 0:
            self.culprit = a >> 1
            self.other = b >> 1
        return side > 0

    def sweep(self, order: ConstInts, darts: ConstInts, start: ConstInts) -> np.ndarray:
        """Return for each node the rightward dart of the edge just below it, or -1.

        `order` inverts `rank`, and `darts` is sorted by angle. The sweep stops at an edge `culprit`
        that crosses edge `other` or passes through node `~other`.
        """
        below: Ints = ints(len(order))
        self.child = ints(len(darts))
        self.up = ints(len(darts) // 2)
        self.top = -1
        i: cython.int
        with cython.nogil:
            for i in range(len(order)):
                poll(i)
                v: cython.int = order[i]
                if not self.pass_node(v, darts, start[v], start[v + 1], below):
                    break
        return np.asarray(below)

    def pass_node(
        self, v: cython.int, darts: ConstInts, begin: cython.int, end: cython.int, below: Ints
    ) -> cython.bint:
        """Advance the sweep over node v; return False at an intersection.

        Only neighbours are tested, since the leftmost crossing is between two (Shamos and Hoey).
        """
        i: cython.int
        d: cython.int
        for i in range(begin, end):
            if self.rank[self.tail[darts[i] ^ 1]] < self.rank[v]:
                self.remove(darts[i] >> 1)
        lower: cython.int = -1
        upper: cython.int = -1
        e: cython.int = self.top
        while e >= 0:
            d = self.rightward(e)
            side: cython.int = self.turn(self.tail[d], self.tail[d ^ 1], v)
            if side == 0:
                self.culprit = e
                self.other = ~v
                return False
            if side > 0:
                lower = e
            else:
                upper = e
            e = self.child[2 * e + (side > 0)]
        below[v] = self.rightward(lower) if lower >= 0 else -1
        for i in range(begin, end):
            if self.rank[self.tail[darts[i] ^ 1]] > self.rank[v]:
                e = darts[i] >> 1
                if self.cross(lower, e):
                    return False
                self.insert(e, lower, upper)
                lower = e
        return not self.cross(lower, upper)

    def insert(self, e: cython.int, lower: cython.int, upper: cython.int) -> cython.void:
        """Put e between two neighbours. One of them has room for a child on that side."""
        self.child[2 * e] = -1
        self.child[2 * e + 1] = -1
        self.up[e] = -1
        if lower >= 0 and self.child[2 * lower + 1] < 0:
            self.child[2 * lower + 1] = e
            self.up[e] = lower
        elif upper >= 0:
            self.child[2 * upper] = e
            self.up[e] = upper
        else:
            self.top = e
        while self.up[e] >= 0 and _priority(e) > _priority(self.up[e]):
            self.rotate_up(e)

    def remove(self, e: cython.int) -> cython.void:
        while self.child[2 * e] >= 0 and self.child[2 * e + 1] >= 0:
            higher: cython.int = _priority(self.child[2 * e + 1]) > _priority(self.child[2 * e])
            self.rotate_up(self.child[2 * e + higher])
        self.replace(e, max(self.child[2 * e], self.child[2 * e + 1]))

    def rotate_up(self, e: cython.int) -> cython.void:
        parent: cython.int = self.up[e]
        side: cython.int = self.child[2 * parent + 1] == e
        inner: cython.int = self.child[2 * e + 1 - side]
        self.replace(parent, e)
        self.child[2 * parent + side] = inner
        if inner >= 0:
            self.up[inner] = parent
        self.child[2 * e + 1 - side] = parent
        self.up[parent] = e

    def replace(self, old: cython.int, new: cython.int) -> cython.void:
        """Put `new` in the place of `old` under its parent."""
        parent: cython.int = self.up[old]
        if new >= 0:
            self.up[new] = parent
        if parent < 0:
            self.top = new
        else:
            self.child[2 * parent + (self.child[2 * parent + 1] == old)] = new

    def rightward(self, e: cython.int) -> cython.int:
        return 2 * e + (1 if self.rank[self.tail[2 * e]] > self.rank[self.tail[2 * e + 1]] else 0)

    def cross(self, e: cython.int, f: cython.int) -> cython.bint:
        """Return whether e and f cross properly. An end on the other edge is found at that node."""
        if e < 0 or f < 0:
            return False
        a: cython.int = self.tail[2 * e]
        b: cython.int = self.tail[2 * e + 1]
        p: cython.int = self.tail[2 * f]
        q: cython.int = self.tail[2 * f + 1]
        if p in (a, b) or q in (a, b) or self.turn(a, b, p) * self.turn(a, b, q) >= 0:
            return False
        if self.turn(p, q, a) * self.turn(p, q, b) >= 0:
            return False
        self.culprit = e
        self.other = f
        return True
