"""Enumerating the closed walks of low total price that could be faces.

A face uses each of its darts, and at each corner an *angle*: an unordered pair of darts at a node.
Where all degrees are at least 3, no dart and no angle is used twice in a whole map. Both are called
*rows*, and have prices. The darts are rows 0 to 2m - 1, and the angles follow, node by node.

darts[start[v]:start[v + 1]]   the darts that leave v; d has the place slot[d] among them
first_angle[v]   node -> row
rest[d]      dart -> the least price of closing a walk after d, if known[d] is the walk's first dart
path[i]      the darts of the walk that is being grown, which cost paid[i] and go on by tried[i]
busy[r]      row -> 1 if that walk uses it
rows[begin[c]:begin[c + 1]]   walk c: its first dart, the angle after it, the next dart, and so on
"""

import cython
import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.sorting import group_by, pairs_within

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import ConstInts
else:
    from planum.core.heap import Heap
    from planum.core.kernel import ConstInts


@cython.final
@cython.cclass
class Walks:
    """The enumeration kernel, for a simple graph. `work` counts steps of about 10 ns."""

    def __init__(self, n: int, tail: ConstInts) -> None:
        size = len(tail)
        darts, start = group_by(tail, n)
        degree = np.diff(start)
        self.tail, self.darts, self.start = tail, darts, start
        self.slot = (np.argsort(darts) - start[tail]).astype(np.int32)
        self.first_angle = size + offsets(degree * (degree - 1) // 2)
        self.row_count = self.first_angle[n]
        self.rest, self.known = ints(size), ints(size)
        self.path, self.paid, self.tried = ints(size), ints(size), ints(size)
        self.busy = np.zeros(self.row_count, np.uint8)
        self.heap = Heap(2 * self.row_count)
        self.price = self.rows = self.begin = ints(0)
        self.limit = self.count = self.next_dart = self.work = 0
        self.overflowed = False

    def angles(self) -> np.ndarray:
        """Return the two darts of each angle, in the order of the rows."""
        pairs = pairs_within(self.tail, len(self.start) - 1).astype(np.int32)
        node = np.asarray(self.tail)[pairs[:, 0]]
        return pairs[np.lexsort((pairs[:, 0], pairs[:, 1], node))]

    def prepare(self, price: ConstInts, limit: int, room: int) -> None:
        """Start on the walks that cost less than `limit`. They may use `room` rows in all."""
        self.price, self.limit = price, limit
        self.rows, self.begin = ints(room), ints(room // 6 + 1)
        self.count = self.next_dart = self.begin[0] = 0
        self.overflowed = False
        np.asarray(self.known).fill(-1)
        np.asarray(self.busy).fill(0)

    def run(self, until: cython.longlong) -> bool:
        """Go on until `work` reaches this. Return whether the list is whole, or `overflowed`."""
        with cython.nogil:
            while self.next_dart < len(self.tail) and self.work < until and not self.overflowed:
                self.measure(self.next_dart)
                self.list_from(self.next_dart)
                self.next_dart += 1
        return bool(self.overflowed or self.next_dart == len(self.tail))

    def result(self) -> tuple[np.ndarray, np.ndarray]:
        """Return `rows` and `begin`."""
        begin = np.array(self.begin[: self.count + 1])
        return np.array(self.rows[: begin[self.count]]), begin

    def angle(self, a: cython.int, b: cython.int) -> cython.int:
        high: cython.int = max(self.slot[a], self.slot[b])
        low: cython.int = min(self.slot[a], self.slot[b])
        row: cython.int = self.first_angle[self.tail[a]] + high * (high - 1) // 2 + low
        return row

    def measure(self, first: cython.int) -> cython.void:
        """Fill `rest` by Dijkstra's algorithm, backwards over the darts above `first`."""
        self.relax(first, first, self.price[first])
        while self.heap.size:
            key: cython.double = self.heap.key[0]
            d: cython.int = self.heap.pop()
            self.work += 3
            if key == self.rest[d]:
                self.relax(first, d, self.rest[d] + self.price[d])

    def relax(self, first: cython.int, d: cython.int, cost: cython.int) -> cython.void:
        v: cython.int = self.tail[d]
        i: cython.int
        self.work += 1 + (self.start[v + 1] - self.start[v]) // 2
        for i in range(self.start[v], self.start[v + 1]):
            x: cython.int = self.darts[i] ^ 1
            if x > first and x != d ^ 1:
                total: cython.int = cost + self.price[self.angle(x ^ 1, d)]
                if total + self.price[x] < self.limit and (
                    self.known[x] != first or total < self.rest[x]
                ):
                    self.known[x], self.rest[x] = first, total
                    self.heap.push(x, total)

    def list_from(self, first: cython.int) -> cython.void:
        """List the walks whose least dart this is. `rest` holds its price, so `paid` does not."""
        end: cython.longlong = self.work + 2_000_000 + len(self.rows) // 4
        top: cython.int = 0
        self.path[0], self.paid[0], self.tried[0] = first, 0, self.start[self.tail[first ^ 1]]
        while top >= 0 and not self.overflowed:
            x: cython.int = self.path[top]
            self.work += 1
            self.overflowed = self.work > end
            if self.tried[top] == self.start[self.tail[x ^ 1] + 1]:
                if top:
                    self.busy[x] = self.busy[self.angle(self.path[top - 1] ^ 1, x)] = 0
                top -= 1
                continue
            y: cython.int = self.darts[self.tried[top]]
            self.tried[top] += 1
            if y == x ^ 1 or self.busy[y] or (y != first and self.known[y] != first):
                continue
            angle: cython.int = self.angle(x ^ 1, y)
            cost: cython.int = self.paid[top] + self.price[angle] + self.price[y]
            if self.busy[angle] or cost + (self.rest[y] if y != first else 0) >= self.limit:
                continue
            if y == first:
                self.record(top + 1)
                continue
            self.busy[y] = self.busy[angle] = 1
            top += 1
            self.path[top], self.paid[top] = y, cost
            self.tried[top] = self.start[self.tail[y ^ 1]]

    def record(self, length: cython.int) -> cython.void:
        at: cython.int = self.begin[self.count]
        if at + 2 * length > len(self.rows):
            self.overflowed = True
            return
        i: cython.int
        for i in range(length):
            after: cython.int = self.path[i + 1 if i + 1 < length else 0]
            self.rows[at + 2 * i] = self.path[i]
            self.rows[at + 2 * i + 1] = self.angle(self.path[i] ^ 1, after)
        self.count += 1
        self.begin[self.count] = at + 2 * length
        self.work += length // 2
