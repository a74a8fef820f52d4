"""The greedy maximal planar subgraph of a connected simple graph, with few planarity tests.

An edge that joins two components is kept and never hinders another, so that spanning tree goes in
first. An edge between two corners of one face needs no test either. Nor do most edges that do not
fit. To bring u and v to one face, an embedding can only flip or move a part that is cut off by a
closed curve through at most two nodes and two faces, with u on one side and v on the other. So a
search goes from the faces at u across such curves, and if it finds no face at v, uv is refused.

A curve separates u from v if it crosses the tree path between them once. Number the corners along
a tour round the tree: a curve crosses that path at a node just when one of its two corners there
lies between u and v on the tour and the other does not.

waiting[i]    the edges outside the tree, in order; those before `done` are decided
tour[d]       corner -> its place on the tour
root[v]       node -> node  union-find of the components, while the tree is planted
up[v]         node -> dart  to its parent on the tour
queue[i]      a dart of each face that the search has reached
goal[f]       face -> the last query whose v is on f, at corner[f]
reached[f]    face -> the last query that reached f
met[2f + c]   the last stamp at which f shared a node with the face in hand, crossing (c = 1) or not
scanned[2a + s]  the last stamp at which node a was looked at from a corner on side s
"""

from collections.abc import Callable

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints
    from cython.cimports.planum.subgraphs._plane import PlaneSubgraph
else:
    from planum.core.kernel import Ints
    from planum.subgraphs._plane import PlaneSubgraph


@cython.final
@cython.cclass
class Greedy:
    """Fills `plane`, as often as it is run."""

    def __init__(self, plane: PlaneSubgraph) -> None:
        self.plane = plane
        self.waiting = ints(plane.m)
        self.tour = ints(2 * plane.m)
        self.root = ints(plane.n)
        self.up = ints(plane.n)
        self.corner = ints(2 * plane.n)
        self.queue = ints(2 * plane.n)
        self.goal = np.zeros(2 * plane.n, np.int64)
        self.reached = np.zeros(2 * plane.n, np.int64)
        self.met = np.zeros(4 * plane.n, np.int64)
        self.scanned = np.zeros(2 * plane.n, np.int64)
        self.stamp = 0
        self.streak = 0
        self.work = 0

    def run(self, order: np.ndarray, tick: Callable[[int, int], None]) -> np.ndarray:
        """Offer every edge in `order`, and say for each edge whether it was kept."""
        edges: Ints = np.array(order, np.int32)
        with cython.nogil:
            self.plant_tree(edges)
            self.take_longest_run(self.size)
        while self.done < self.size:
            tick(self.done, self.size)
            with cython.nogil:
                self.advance()
        return self.plane.kept()

    def plant_tree(self, order: Ints) -> cython.void:
        self.plane.count = self.size = self.done = 0
        i: cython.int
        for i in range(self.plane.n):
            self.root[i] = i
        for i in range(self.plane.m):
            u: cython.int = self.find(self.plane.tail[2 * order[i]])
            v: cython.int = self.find(self.plane.tail[2 * order[i] + 1])
            if u != v:
                self.root[u] = v
                self.plane.enlist(order[i])
            else:
                self.waiting[self.size] = order[i]
                self.size += 1

    def find(self, v: cython.int) -> cython.int:
        while self.root[v] != v:
            self.root[v] = self.root[self.root[v]]
            v = self.root[v]
        return v

    def advance(self) -> cython.int:
        """Decide edges for some hundredths of a second.

        After 32 in a row have fitted, one test tries as many at once, and twice as many next.
        """
        self.work = 0
        while self.done < self.size and self.work < 2_000_000:
            if self.plane.count == 3 * self.plane.n - 6:
                self.done = self.size
            elif self.streak >= 32:
                self.take_longest_run(self.streak)
            else:
                self.streak = self.streak + 1 if self.offer(self.waiting[self.done]) else 0
                self.done += 1
        return 0

    def take_longest_run(self, most: cython.int) -> cython.int:
        """Keep as many of the next `most` edges as fit together, found by bisection."""
        most = min(most, self.size - self.done, 3 * self.plane.n - self.plane.count)
        good: cython.int = most if self.fits(most) else 0
        bad: cython.int = most
        while bad - good > 1:
            middle: cython.int = (good + bad) // 2
            if self.fits(middle):
                good = middle
            else:
                bad = middle
        if good < most:
            self.fits(good)
        self.streak = 2 * good if good == most else 0
        self.plane.count += good
        self.done += good
        return self.reembed()

    def fits(self, length: cython.int) -> cython.int:
        i: cython.int
        for i in range(self.done, self.done + length):
            self.plane.enlist(self.waiting[i])
        planar: cython.int = self.plane.is_planar()
        self.work += 4 * self.plane.count
        self.plane.count -= length
        return planar

    def offer(self, e: cython.int) -> cython.int:
        """Keep e, the next edge, if it fits."""
        u: cython.int = self.plane.tail[2 * e]
        v: cython.int = self.plane.tail[2 * e + 1]
        self.stamp += 1
        query: cython.longlong = self.stamp
        d: cython.int = self.plane.out[v]
        while True:
            self.goal[self.plane.face[d]] = query
            self.corner[self.plane.face[d]] = d
            d = self.plane.succ[d]
            if d == self.plane.out[v]:
                break
        self.queued = 0
        d = self.plane.out[u]
        while True:
            f: cython.int = self.plane.face[d]
            if self.goal[f] == query:
                self.tour[2 * e] = self.tour[d]
                self.tour[2 * e + 1] = self.tour[self.corner[f]]
                self.plane.insert(2 * e, d, self.corner[f])
                return 1
            if self.reached[f] != query:
                self.reached[f] = query
                self.queue[self.queued] = d
                self.queued += 1
            d = self.plane.succ[d]
            if d == self.plane.out[u]:
                break
        if not self.may_fit(u, v, query) or not self.fits(1):
            return 0
        self.plane.count += 1
        self.reembed()
        return 1

    def may_fit(self, u: cython.int, v: cython.int, query: cython.longlong) -> cython.bint:
        """False proves that uv does not fit. The search gives up when a test would be cheaper."""
        self.low = min(self.tour[self.plane.out[u]], self.tour[self.plane.out[v]])
        self.high = max(self.tour[self.plane.out[u]], self.tour[self.plane.out[v]])
        limit: cython.longlong = self.work + 8 * cython.cast(cython.longlong, self.plane.count)
        i: cython.int = 0
        while i < self.queued:
            if self.work > limit or self.flip_from(self.queue[i], u, query):
                return True
            i += 1
        return False

    def flip_from(self, first: cython.int, u: cython.int, query: cython.longlong) -> cython.bint:
        """Queue each face that meets this one both with and without crossing. True at a goal."""
        self.stamp += 1
        here: cython.int = first
        while True:
            a: cython.int = self.plane.tail[here]
            if a != u and self.scanned[2 * a + self.side(here)] != self.stamp:
                self.scanned[2 * a + self.side(here)] = self.stamp
                there: cython.int = self.plane.succ[here]
                while there != here:
                    self.work += 1
                    f: cython.int = self.plane.face[there]
                    meeting: cython.int = 2 * f + (self.side(here) ^ self.side(there))
                    self.met[meeting] = self.stamp
                    if self.met[meeting ^ 1] == self.stamp and self.reached[f] != query:
                        if self.goal[f] == query:
                            return True
                        self.reached[f] = query
                        self.queue[self.queued] = there
                        self.queued += 1
                    there = self.plane.succ[there]
            here = self.plane.pred[here ^ 1]
            if here == first:
                return False

    def side(self, corner: cython.int) -> cython.int:
        between: cython.int = (self.low <= self.tour[corner]) & (self.tour[corner] < self.high)
        return between

    def reembed(self) -> cython.int:
        """Adopt the last test's embedding, and tour a tree of it."""
        self.plane.adopt_embedding()
        i: cython.int
        for i in range(self.plane.n):
            self.up[i] = -1
        self.up[0] = -2
        place: cython.int = 0
        d: cython.int = self.plane.out[0]
        for _ in range(2 * self.plane.count):
            if self.up[self.plane.tail[d ^ 1]] == -1:
                self.up[self.plane.tail[d ^ 1]] = d ^ 1
            if self.up[self.plane.tail[d ^ 1]] == d ^ 1 or self.up[self.plane.tail[d]] == d:
                d ^= 1
                place += 1
            self.tour[d] = place
            d = self.plane.succ[d]
        return 0
