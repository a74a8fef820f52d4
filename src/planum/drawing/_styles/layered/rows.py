"""A layered embedding: the order of the nodes and of the long edges (dummy nodes) in each row.

Dart 2e leaves the upper end of edge e, and dart 2e + 1 the lower. A *direction* is 0 for down and 1
for up. Between two rows each edge is a straight *wire*, and face f lies left of wire f. Sorting the
wires by insertion, from their order in one row to that in the next, meets each crossing once.

end[d]                 dart -> the node that it leaves
darts[first[2v + direction] .. first[2v + direction + 1] - 1]   v's darts in that direction
cross_weight[e]        edge -> its weight; a crossing costs the product of two
cell[r * capacity + i] row, position -> an item: node v, or ~e for an edge that passes
size[r], rank[v]       row -> its items; node -> its row
gone[e]                edge -> 1 while it is removed; `degree`, by 2v + direction, counts the others
wire[f], goal[f]       of the last strip: wire -> its edge, and its position in the far row
near_face[i], far_face[i]   gap -> face, where gap i lies left of position i
slot[v], slot[n + e]   item of the near row -> its next wire
"""

from typing import NamedTuple

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Floats, Ints
else:
    from planum.core.kernel import ConstInts, Floats, Ints


class RowOrder(NamedTuple):
    """The items of all rows, top down and from left to right."""

    items: np.ndarray
    rows: np.ndarray


@cython.final
@cython.cclass
class LayeredRows:
    def __init__(self, n: int, ends: np.ndarray, cross_weight: np.ndarray) -> None:
        self.n, self.m = n, len(ends)
        self.end = np.ascontiguousarray(ends, np.int32).ravel()
        self.cross_weight = cross_weight.astype(np.int32)
        self.darts, self.first = group_by((2 * ends + (0, 1)).astype(np.int32).ravel(), 2 * n)
        self.degree = np.diff(self.first).astype(np.int32)
        self.most_degree = int(np.max(self.degree))
        self.gone = np.zeros(self.m, np.int32)
        self.rank, self.slot = ints(n), ints(n + self.m)
        self.wire, self.goal = ints(self.m), ints(self.m)
        self.near_face, self.far_face = ints(n + self.m + 1), ints(n + self.m + 1)
        self.cell = self.size = ints(0)
        self.count = self.capacity = self.wires = self.work = 0

    def load(self, order: RowOrder, spare: cython.int) -> None:
        """Load this order, with `spare` empty rows above it and below."""
        items: ConstInts = np.asarray(order.items, np.int32)
        rows: ConstInts = np.asarray(order.rows, np.int32)
        self.count = rows[len(rows) - 1] + 1 + 2 * spare
        self.size = np.zeros(self.count, np.int32)
        widest: cython.int = 0
        i: cython.int
        for i in range(len(rows)):
            self.size[rows[i] + spare] += 1
            widest = max(widest, self.size[rows[i] + spare])
        self.capacity = min(self.n + self.m, widest + widest // 2 + 2 * self.most_degree + 4)
        self.cell = ints(cython.cast(cython.longlong, self.count) * self.capacity)
        place: cython.int = 0
        for i in range(len(rows)):
            place = place + 1 if i and rows[i] == rows[i - 1] else 0
            self.cell[(rows[i] + spare) * self.capacity + place] = items[i]
            if items[i] >= 0:
                self.rank[items[i]] = rows[i] + spare

    def order(self) -> RowOrder:
        total: cython.int = 0
        top: cython.int = 0
        r: cython.int
        i: cython.int
        for r in range(self.count):
            total += self.size[r]
            top += total == 0
        found = RowOrder(ints(total), ints(total))
        items: Ints = found.items
        rows: Ints = found.rows
        total = 0
        for r in range(self.count):
            for i in range(self.size[r]):
                items[total], rows[total] = self.cell[r * self.capacity + i], r - top
                total += 1
        return found

    def span(self, weight: ConstInts) -> int:
        """Return the weighted sum of the rows that the edges span."""
        total: cython.longlong = 0
        e: cython.int
        for e in range(self.m):
            total += weight[e] * (self.rank[self.end[2 * e + 1]] - self.rank[self.end[2 * e]])
        return total

    def crossings(self) -> int:
        """Return the sum of the crossings' costs."""
        total: cython.longlong = 0
        r: cython.int
        f: cython.int
        with cython.nogil:
            for r in range(self.count - 1):
                self.lay_wires(r, 0)
                for f in range(1, self.wires):
                    i: cython.int = f
                    while i > 0 and self.goal[i - 1] > self.goal[i]:
                        total += (
                            self.cross_weight[self.wire[i - 1]] * self.cross_weight[self.wire[i]]
                        )
                        self.swap(i)
                        i -= 1
        return total

    def sweep_barycentres(self, direction: cython.int) -> None:
        """Sort each row by the mean position of its items' neighbours in the row before."""
        cells = np.asarray(self.cell).reshape(self.count, -1)
        r: cython.int
        i: cython.int
        f: cython.int
        for r in range(self.count - 2, -1, -1) if direction else range(1, self.count):
            self.lay_wires(r, 1 - direction)
            keys: Floats = np.empty(self.size[r])
            key: cython.double = -1
            for i in range(self.size[r]):
                begin: cython.int = self.near_face[i]
                stop: cython.int = self.near_face[i + 1]
                key = 0 if stop > begin else key  # one without neighbours stays behind the last
                for f in range(begin, stop):
                    key += self.goal[f] / cython.cast(cython.double, stop - begin)
                keys[i] = key
            cells[r, : self.size[r]] = cells[r, np.argsort(keys, kind="stable")]

    def lay_wires(self, r: cython.int, direction: cython.int) -> cython.void:
        """List the wires from row r to the next in that direction, in their order at row r."""
        far: cython.int = r + 1 - 2 * direction
        count: cython.int = 0
        i: cython.int
        k: cython.int
        item: cython.int
        for i in range(self.size[r]):
            item = self.cell[r * self.capacity + i]
            self.near_face[i] = count
            self.slot[item if item >= 0 else self.n + ~item] = count
            count += self.degree[2 * item + direction] if item >= 0 else 1
        self.near_face[self.size[r]] = count
        self.wires = 0
        for i in range(self.size[far]):
            item = self.cell[far * self.capacity + i]
            self.far_face[i] = self.wires
            if item < 0:
                self.lay(2 * ~item + direction, r, i)
                continue
            for k in range(
                self.first[2 * item + 1 - direction], self.first[2 * item + 2 - direction]
            ):
                if not self.gone[self.darts[k] >> 1]:
                    self.lay(self.darts[k] ^ 1, r, i)
        self.far_face[self.size[far]] = self.wires
        self.work += self.wires + self.size[r] + 8
        assert self.wires == count

    def lay(self, d: cython.int, r: cython.int, position: cython.int) -> cython.void:
        owner: cython.int = self.end[d] if self.rank[self.end[d]] == r else self.n + (d >> 1)
        self.wire[self.slot[owner]] = d >> 1
        self.goal[self.slot[owner]] = position
        self.slot[owner] += 1
        self.wires += 1

    def swap(self, i: cython.int) -> cython.void:
        """Let the wires on either side of face i cross."""
        self.wire[i - 1], self.wire[i] = self.wire[i], self.wire[i - 1]
        self.goal[i - 1], self.goal[i] = self.goal[i], self.goal[i - 1]
        self.work += 1

    def insert(self, r: cython.int, gap: cython.int, item: cython.int) -> cython.void:
        row: cython.Py_ssize_t = r * self.capacity
        i: cython.int
        assert self.size[r] < self.capacity
        for i in range(self.size[r], gap, -1):
            self.cell[row + i] = self.cell[row + i - 1]
        self.cell[row + gap] = item
        self.size[r] += 1

    def take_out(self, v: cython.int, top: cython.int, bottom: cython.int) -> cython.void:
        """Remove a node and its edges, which lie within these rows."""
        self.set_gone(v, 1)
        r: cython.int
        i: cython.int
        for r in range(top, bottom + 1):
            kept: cython.int = 0
            for i in range(self.size[r]):
                item: cython.int = self.cell[r * self.capacity + i]
                self.cell[r * self.capacity + kept] = item
                kept += item != v and not (item < 0 and self.gone[~item])
            self.size[r] = kept

    def set_gone(self, v: cython.int, gone: cython.int) -> cython.void:
        k: cython.int
        for k in range(self.first[2 * v], self.first[2 * v + 2]):
            d: cython.int = self.darts[k]
            self.gone[d >> 1] = gone
            self.degree[2 * v + (d & 1)] += 1 - 2 * gone
            self.degree[2 * self.end[d ^ 1] + (1 - (d & 1))] += 1 - 2 * gone

    def position(self, r: cython.int, item: cython.int) -> cython.int:
        i: cython.int = 0
        while self.cell[r * self.capacity + i] != item:
            i += 1
        return i
