"""Shortest paths in the dual of a Rotation. The cost of crossing an edge is its `toll`.

This is Dijkstra's algorithm. Steps across edges of the `usual` cost arise in ascending order of
distance, so they wait in a plain queue, and only the others in a heap: with equal costs it is a
breadth-first search.

toll[e]        edge -> what crossing it costs, above 0 (input)
state[f]       face -> `stamp` once this search has reached it, and `stamp` + 1 once it is settled
distance[f]    face -> the length of the shortest path so far
via[f]         face -> the dart of f that this path crosses last; ~corner where it starts
order[i]       the faces that are settled, nearest first, for i < settled
queue[i]       faces reached across the usual toll, for head <= i < queued
heap           the other faces reached
arrival[v]     node -> AIMED while it is a goal; then the corner at which the search met it
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstInts, Floats, Ints, low_64
    from cython.cimports.planum.core.rotation import Rotation
else:
    from planum.core.heap import Heap
    from planum.core.kernel import ConstInts, Floats, Ints, low_64
    from planum.core.rotation import Rotation

AIMED = cython.declare(cython.int, -2)


@cython.final
@cython.cclass
class DualSearch:
    """A reusable search, each run of which takes time only for the faces that it reaches.

    No toll may be below `least`. `coins` holds random bits that break ties between paths.
    """

    def __init__(self, rotation: Rotation, toll: Floats, usual: float, least: float) -> None:
        self.rotation = rotation
        self.usual = usual
        self.least = least
        self.stamp = self.work = self.coins = 0
        self.fit(toll)

    def fit(self, toll: Floats) -> None:
        """Reallocate the arrays after the rotation has grown."""
        darts = len(self.rotation.tail)
        self.toll = toll
        self.state = np.zeros(darts, np.int64)
        self.distance = np.empty(darts)
        self.via = ints(darts)
        self.order = ints(darts)
        self.queue = ints(darts)
        self.heap = Heap(darts)
        self.arrival = np.full(len(self.rotation.out), -1, np.int32)

    def shortest_path(self, source: cython.int, goal: cython.int) -> list[int]:
        """Return the edges crossed by a shortest path between two nodes of one component."""
        with cython.nogil:
            self.begin()
            self.start_at(source)
            self.aim_at(goal)
            self.seek()
        crossed = []
        d: cython.int = self.via[self.rotation.face[self.arrival[goal]]]
        while d >= 0:
            crossed.append(d >> 1)
            d = self.via[self.rotation.face[d ^ 1]]
        return crossed[::-1]

    def detours(self, darts: ConstInts) -> tuple[np.ndarray, np.ndarray]:
        """Return, for each dart, a shortest dual path from its left face to its right face.

        The darts' edges must have an infinite toll, and lie in different components. The result is
        the darts crossed from right to left, path after path, and the index at which each path
        starts.
        """
        crossed: Ints = ints(self.rotation.darts // 2)
        start: Ints = np.zeros(len(darts) + 1, np.int32)
        anywhere: cython.double = np.finfo(float).max
        i: cython.int
        with cython.nogil:
            for i in range(len(darts)):
                self.begin()
                self.start_in(darts[i])
                self.spread(anywhere)
                start[i + 1] = start[i]
                d: cython.int = self.via[self.rotation.face[darts[i] ^ 1]]
                while d >= 0:
                    crossed[start[i + 1]] = d
                    start[i + 1] += 1
                    d = self.via[self.rotation.face[d ^ 1]]
        return np.asarray(crossed)[: start[len(darts)]], np.asarray(start)

    def begin(self) -> cython.void:
        self.stamp += 2
        self.settled = self.head = self.queued = self.goals = 0
        self.heap.size = 0

    def start_in(self, corner: cython.int) -> cython.void:
        f: cython.int = self.rotation.face[corner]
        if self.state[f] < self.stamp:
            self.state[f] = self.stamp
            self.distance[f] = 0
            self.via[f] = ~corner
            self.queue[self.queued] = f
            self.queued += 1

    def start_at(self, v: cython.int) -> cython.void:
        """Start the search in every face at node v, which must have an edge."""
        d: cython.int = self.rotation.out[v]
        while True:
            self.start_in(d)
            d = self.rotation.succ[d]
            if d == self.rotation.out[v]:
                return

    def aim_at(self, v: cython.int) -> cython.void:
        assert self.arrival[v] != AIMED
        self.arrival[v] = AIMED
        self.goals += 1

    def spread(self, radius: cython.double) -> cython.void:
        """Settle the faces within `radius`."""
        f: cython.int = self.settle_next()
        while f >= 0:
            here: cython.double = self.distance[f]
            self.work += 1
            if here + self.least <= radius:
                first: cython.int = self.rotation.leader[f]
                d: cython.int = first
                while True:
                    self.work += 1
                    if here + self.toll[d >> 1] <= radius:
                        self.reach(d ^ 1, here + self.toll[d >> 1], self.toll[d >> 1])
                    d = self.rotation.pred[d ^ 1]
                    if d == first:
                        break
            f = self.settle_next()

    def seek(self) -> cython.void:
        """Settle faces until each goal lies on one."""
        while self.goals > 0:
            f: cython.int = self.settle_next()
            assert f >= 0
            here: cython.double = self.distance[f]
            first: cython.int = self.rotation.leader[f]
            d: cython.int = first
            while True:
                self.work += 1
                if self.arrival[self.rotation.tail[d]] == AIMED:
                    self.arrival[self.rotation.tail[d]] = d
                    self.goals -= 1
                beyond: cython.int = self.rotation.face[d ^ 1]
                far: cython.double = here + self.toll[d >> 1]
                if self.state[beyond] == self.stamp and self.distance[beyond] == far:
                    self.coins = low_64(self.coins << 1 | self.coins >> 63)
                    if self.coins & 1 and self.via[beyond] >= 0:
                        self.via[beyond] = d ^ 1
                else:
                    self.reach(d ^ 1, far, self.toll[d >> 1])
                d = self.rotation.pred[d ^ 1]
                if d == first:
                    break

    def settle_next(self) -> cython.int:
        """Settle and return the nearest face that is reached but not settled; -1 if none is."""
        f: cython.int
        while self.head < self.queued or self.heap.size > 0:
            if self.head == self.queued or (
                self.heap.size > 0 and self.heap.key[0] < self.distance[self.queue[self.head]]
            ):
                f = self.heap.pop()
            else:
                f = self.queue[self.head]
                self.head += 1
            if self.state[f] == self.stamp:
                self.state[f] = self.stamp + 1
                self.order[self.settled] = f
                self.settled += 1
                return f
        return -1

    def reach(self, d: cython.int, far: cython.double, toll: cython.double) -> cython.void:
        """Relax the face of d with a path of length `far`. No face enters the queue twice."""
        f: cython.int = self.rotation.face[d]
        if self.state[f] < self.stamp or far < self.distance[f]:
            assert self.state[f] <= self.stamp
            self.state[f] = self.stamp
            self.distance[f] = far
            self.via[f] = d
            if toll == self.usual:
                self.queue[self.queued] = f
                self.queued += 1
            else:
                self.heap.push(f, far)


def dual_search(rotation: Rotation, toll: np.ndarray) -> DualSearch:
    """Return a search for tolls that do not change."""
    return DualSearch(rotation, toll, most_common(toll), toll.min(initial=np.inf))


def most_common(tolls: np.ndarray) -> float:
    values, times = np.unique(tolls, return_counts=True)
    return float(values[times.argmax()]) if len(values) else 1.0
