"""Local search for many faces: short cycles are packed into a partial rotation.

A move takes a dart that is in no face, finds a short cycle through it by a bidirectional
breadth-first search, and makes that a face. The cycle may displace one other face. It is the
hill-climbing that Stinson (1985) used for triple systems, with cycles of any length. Its cost does
not depend on the long faces, which are left open until the rotation is completed.

darts[start[v]:start[v + 1]]   the darts that leave v
succ[d]      dart -> dart, or -1: the partial rotation, in which no node closes too short a cycle
face[d]      dart -> the dart that names its face, which has length[face[d]] darts; -1 if it is free
pool[i]      the darts, of which the first `free` are free; place is its inverse
seen[v]      node -> twice the last search that reached it, plus 1 if that came backwards
via[v]       node -> its dart towards the root of that search, which is depth[v] edges away
victim[v]    node -> the face that the path there displaces, or -1
waiting[d]   dart -> 1 if it has been queued because the face across it was closed
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.core.random import Random
else:
    from planum.core.heap import Heap
    from planum.core.kernel import ConstInts
    from planum.core.random import Random

    BLOCKED = -2
    REACH = 1000  # the most work of one search
    MOST_SCANNED = 256  # darts of one node, from a random one on; most searches `scan` fewer


@cython.final
@cython.cclass
class Packing:
    """The packing kernel: it holds `faces` faces of a simple graph of minimum degree 3.

    A new face has at most `longest` darts. `work` counts steps of about ten nanoseconds.
    """

    def __init__(self, n: int, tail: ConstInts, random: Random) -> None:
        size = len(tail)
        self.tail, self.random = tail, random
        self.darts, self.start = group_by(tail, n)
        self.succ, self.face, self.length = ints(size), ints(size), ints(size)
        self.pool, self.place = np.tile(np.arange(size, dtype=np.int32), (2, 1))
        self.waiting = np.zeros(size, np.uint8)
        self.seen = np.zeros(n, np.int64)
        self.via, self.depth, self.victim, self.queue = ints(n), ints(n), ints(n), ints(n)
        self.heap = Heap(2 * size)
        self.stamp = self.work = self.meeting = self.displaced = self.free = self.faces = 0
        self.cycles = self.scan = 0
        self.longest, self.reluctance, self.age = n, 0.0, 0.0

    def partial(self) -> np.ndarray:
        return np.array(self.succ)

    def reset(self, succ: ConstInts, kept: ConstInts, reluctance: cython.double) -> None:
        """Hold just the faces of the rotation `succ` that have a dart in `kept`, ready to `grow`.

        A face that touches no other counts as longer by `reluctance`: it may be mirrored.
        """
        size: cython.int = len(self.tail)
        i: cython.int
        d: cython.int
        with cython.nogil:
            self.free, self.faces, self.age, self.reluctance = size, 0, 0, reluctance
            for d in range(size):
                self.succ[d] = self.face[d] = -1
            for i in range(len(kept)):
                d = kept[i]
                if self.face[d] < 0:
                    while self.succ[d ^ 1] < 0:
                        self.succ[d ^ 1] = succ[d ^ 1]
                        d = succ[d ^ 1]
                    self.enlist(d)
            self.heap.size = 0
            for i in range(self.free):
                d = self.pool[i]
                self.waiting[d] = self.face[d ^ 1] >= 0
                guess: cython.int = (
                    3 if self.waiting[d] else 5
                )  # a seed may have its mirror as a rival
                self.heap.push(d, self.priority(d, guess) + 0.2 * self.random.uniform())
            self.work += 2 * size

    def grow(self, until: cython.longlong) -> bool:
        """Close faces, the shortest first, until `work` reaches this. Return whether all are."""
        with cython.nogil:
            self.scan = MOST_SCANNED
            while self.heap.size and self.free and self.work < until:
                key: cython.double = self.heap.key[0]
                self.work += 10
                self.offer(self.heap.pop(), key)
        return not (self.heap.size and self.free)

    def offer(self, d: cython.int, key: cython.double) -> cython.void:
        """Close a face through d, or requeue d if there are rival cycles: one may be separating."""
        length: cython.int = self.search(d, False, 3) if self.face[d] < 0 else 0
        if length == 0:
            return
        own: cython.double = self.priority(d, length + 2 * (self.cycles - 1))
        if own > key + 0.25:
            self.heap.push(d, own)
            return
        self.close(d)
        for _ in range(length):
            if self.face[d ^ 1] < 0 and not self.waiting[d ^ 1]:
                self.waiting[d ^ 1] = 1
                self.heap.push(d ^ 1, self.priority(d ^ 1, 3))
            d = self.succ[d ^ 1]

    def priority(self, d: cython.int, length: cython.int) -> cython.double:
        """Return the heap key of d. Among equals the oldest is first, so a patch stays compact."""
        self.age += 1
        waited: cython.double = 0.2 * self.age / (self.age + len(self.tail))
        key: cython.double = length + waited + (0 if self.waiting[d] else self.reluctance)
        return key

    def improve(self, until: cython.longlong, kick: cython.double, enough: cython.int) -> None:
        """Make moves until `work` reaches this, or there are `enough` faces.

        With the chance `kick`, a move first removes a face nearby, to leave a local optimum.
        """
        with cython.nogil:
            while self.work < until and self.free and self.faces < enough:
                d: cython.int = self.pool[self.random.below(self.free)]
                self.scan = MOST_SCANNED if self.random.below(16) == 0 else MOST_SCANNED // 8
                if self.random.uniform() < kick:
                    self.evict(self.face[self.random_dart(self.tail[d])])
                if self.search(d, self.random.below(4) > 0, 1):
                    self.evict(self.displaced)
                    self.close(d)

    def random_dart(self, v: cython.int) -> cython.int:
        d: cython.int = self.darts[self.start[v] + self.random.below(self.degree(v))]
        return d

    def degree(self, v: cython.int) -> cython.int:
        count: cython.int = self.start[v + 1] - self.start[v]
        return count

    def search(self, d: cython.int, displace: cython.bint, most: cython.int) -> cython.int:
        """Return the length of a cycle through the free dart d that can be a face; else 0.

        It counts up to `most` such `cycles`, none of them longer than the first.
        """
        longest: cython.int = self.longest
        self.cycles = 0
        self.stamp += 2
        self.visit(0, d ^ 1, 0, 0, -1)
        self.visit(1, d, 1, 0, -1)
        queued: cython.int = 2
        done: cython.int = 0
        end: cython.longlong = self.work + REACH
        self.work += 5
        while done < queued and self.work < end:
            a: cython.int = self.queue[done]
            if 2 * self.depth[a] + 2 + (self.seen[a] & 1) > longest:
                break
            done += 1
            side: cython.int = self.seen[a] & 1
            slot: cython.int = self.start[a] + self.random.below(self.degree(a))
            for _ in range(min(self.degree(a), self.scan)):
                slot = slot + 1 if slot + 1 < self.start[a + 1] else self.start[a]
                y: cython.int = self.darts[slot]
                b: cython.int = self.tail[y ^ 1]
                self.work += 1
                if self.seen[b] == self.stamp + side or y == self.via[a]:
                    continue
                f: cython.int = self.either(self.victim[a], self.face[y ^ side])
                if f == BLOCKED or (f >= 0 and not displace):
                    continue
                f = self.turn(y, side, f, displace)
                if f == BLOCKED:
                    continue
                if self.seen[b] < self.stamp:
                    self.visit(queued, y ^ 1, side, self.depth[a] + 1, f)
                    queued += 1
                    continue
                length: cython.int = self.depth[a] + self.depth[b] + 2
                if length <= longest and self.meet(y, side, f, displace):
                    longest = length if self.cycles == 1 else longest
                    if self.cycles == most:
                        return longest
        return longest if self.cycles else 0

    def visit(
        self, i: cython.int, via: cython.int, side: cython.int, depth: cython.int, f: cython.int
    ) -> cython.void:
        v: cython.int = self.tail[via]
        self.queue[i], self.seen[v], self.via[v] = v, self.stamp + side, via
        self.depth[v], self.victim[v] = depth, f

    def either(self, f: cython.int, g: cython.int) -> cython.int:
        """Return the one face that two stretches of a cycle displace, -1 or BLOCKED."""
        return g if f < 0 or f == g else (f if g < 0 else BLOCKED)

    def turn(
        self, y: cython.int, side: cython.int, f: cython.int, displace: cython.bint
    ) -> cython.int:
        """Return `victim` for a search that leaves a node by y, given that f is gone; or BLOCKED.

        If the new corner would close too short a cycle, one of that cycle's corners must go.
        """
        v: cython.int = self.tail[y]
        first: cython.int = self.via[v] if side else y
        last: cython.int = y if side else self.via[v]
        count: cython.int = 1
        d: cython.int = first
        while d != last:
            if self.face[d ^ 1] < 0 or self.face[d ^ 1] == f:
                self.work += count
                return f
            d = self.succ[d]
            count += 1
        self.work += count
        if count == self.degree(v):
            return f
        if f >= 0 or not displace:
            return BLOCKED
        for _ in range(self.random.below(count - 1)):
            first = self.succ[first]
        chosen: cython.int = self.face[first ^ 1]
        return chosen

    def meet(
        self, y: cython.int, side: cython.int, f: cython.int, displace: cython.bint
    ) -> cython.bint:
        """Return whether the two searches join by y. A longer face seldom displaces a shorter."""
        b: cython.int = self.tail[y ^ 1]
        length: cython.int = self.depth[self.tail[y]] + self.depth[b] + 2
        f = self.either(f, self.victim[b])
        if f != BLOCKED:
            f = self.turn(y ^ 1, 1 - side, f, displace)
        if f == BLOCKED:
            return False
        if f >= 0:
            ratio: cython.double = self.length[f] / cython.cast(cython.double, length)
            if ratio < 1 and self.random.uniform() > ratio * ratio * ratio * ratio:
                return False
        if self.cycles == 0:
            self.meeting, self.displaced = y ^ side, f
        elif self.meeting == y ^ side:
            return False
        self.cycles += 1
        return True

    def close(self, d: cython.int) -> cython.void:
        """Make a face of the cycle that the search from d has found."""
        x: cython.int = self.meeting
        while x != d:
            self.succ[self.via[self.tail[x]]] = x
            x = self.via[self.tail[x]] ^ 1
        x = self.meeting
        while x != d:
            self.succ[x ^ 1] = self.via[self.tail[x ^ 1]]
            x = self.succ[x ^ 1]
        self.enlist(d)

    def enlist(self, f: cython.int) -> cython.void:
        d: cython.int = f
        self.length[f] = 0
        while self.face[d] < 0:
            self.face[d] = f
            self.length[f] += 1
            self.free -= 1
            self.move_to(d, self.free)
            d = self.succ[d ^ 1]
        self.faces += 1
        self.work += self.length[f]

    def evict(self, f: cython.int) -> cython.void:
        if f < 0:
            return
        d: cython.int = f
        for _ in range(self.length[f]):
            after: cython.int = self.succ[d ^ 1]
            self.succ[d ^ 1] = self.face[d] = -1
            self.move_to(d, self.free)
            self.free += 1
            d = after
        self.faces -= 1
        self.work += self.length[f]

    def move_to(self, d: cython.int, i: cython.int) -> cython.void:
        other: cython.int = self.pool[i]
        self.pool[self.place[d]], self.place[other] = other, self.place[d]
        self.pool[i], self.place[d] = d, i
