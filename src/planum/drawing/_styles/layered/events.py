"""A layered embedding as constraints: what must lie above what, and what left of what.

Nodes and crossings are *events*, and the edges between them are *pieces*. Any rows that keep each
piece running down give the same crossings. A source must also stay below the event that opens its
face, and a sink above the one that closes it, for which it gets a dummy piece. That makes
the drawing an st-planar graph, whose left-first topological order sorts every row.

Events are numbered from 0, the nodes first, and pieces after all of them. The last two pieces are
the left and the right edge of the page.

level[x]             event -> its row; for a crossing, the row above it
edge[p], start[p], stop[p]   piece -> its edge or -1, and its events, where -1 is none
left[p], right[p]    piece -> its neighbours on the sweep line; alive[e] is that of edge e
opener[p], anchor[p] piece -> the event that opens the face on its left, and the object before
                     which a source in that face is listed
above[v]             source -> the opener of its face; else -1
before[x], later[x]  event or piece -> its neighbours in the left-first order
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.drawing._styles.layered.rows import RowOrder

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
    from cython.cimports.planum.drawing._styles.layered.rows import LayeredRows
else:
    from planum.core.kernel import ConstInts, Ints
    from planum.drawing._styles.layered.rows import LayeredRows


@cython.final
@cython.cclass
class Events:
    def __init__(self, rows: LayeredRows) -> None:
        self.rows = rows
        crossings: cython.int = 0
        r: cython.int
        f: cython.int
        for r in range(rows.count - 1):
            rows.lay_wires(r, 0)
            for f in range(1, rows.wires):
                i: cython.int = f
                while i > 0 and rows.goal[i - 1] > rows.goal[i]:
                    rows.swap(i)
                    crossings, i = crossings + 1, i - 1
        size = 2 * rows.n + rows.m + 3 * crossings + 2
        arrays = np.full((9, size), -1, np.int32)
        self.edge, self.start, self.stop, self.left, self.right = arrays[:5]
        self.anchor, self.opener, self.before, self.later = arrays[5:]
        self.level, self.alive = ints(rows.n + crossings), ints(rows.m)
        self.above = np.full(rows.n, -1, np.int32)
        self.events, self.pieces, self.last = rows.n, rows.n + crossings, size - 1
        with cython.nogil:
            self.sweep()

    def levels(self) -> np.ndarray:
        return np.asarray(self.level)

    def rules(self) -> np.ndarray:
        """Return the constraints as rows (a, b, gap): level[b] >= level[a] + gap."""
        rules: Ints = ints(3 * self.pieces)
        size: cython.int = 0
        x: cython.int
        for x in range(self.pieces):
            above: cython.int = self.above[x] if x < self.rows.n else self.start[x]
            below: cython.int = x if x < self.rows.n else self.stop[x]
            if above >= 0 and below >= 0:
                rules[size], rules[size + 1], rules[size + 2] = above, below, below < self.rows.n
                size += 3
        return np.asarray(rules)[:size].reshape(-1, 3)

    def order(self, level: np.ndarray) -> RowOrder:
        """Return the embedding on these levels, which satisfy `rules()`."""
        row: ConstInts = (level - level.min()).astype(np.int32)
        next_place: Ints = np.zeros(int(level.max() - level.min()) + 2, np.int32)
        items: Ints = next_place
        rows: Ints = next_place
        r: cython.int
        is_counted: cython.int
        for is_counted in range(2):  # a counting sort by rows
            x: cython.int = self.later[self.last - 1]
            while x != self.last:
                if x < self.rows.n or self.edge[x] >= 0:
                    first: cython.int = row[x] if x < self.rows.n else row[self.start[x]] + 1
                    end: cython.int = x if x < self.rows.n else self.stop[x]
                    for r in range(first, row[end] + (end == x or end >= self.rows.n)):
                        if is_counted:
                            items[next_place[r]] = x if x < self.rows.n else ~self.edge[x]
                            rows[next_place[r]] = r
                        next_place[r + 1 - is_counted] += 1
                x = self.later[x]
            if not is_counted:
                for r in range(1, len(next_place)):
                    next_place[r] += next_place[r - 1]
                items, rows = np.empty((2, next_place[len(next_place) - 1]), np.int32)
        return RowOrder(np.asarray(items), np.asarray(rows))

    def sweep(self) -> cython.void:
        page: cython.int = self.last - 1
        self.right[page] = self.later[page] = self.anchor[self.last] = self.last
        self.left[self.last] = self.before[self.last] = page
        r: cython.int
        i: cython.int
        f: cython.int
        for r in range(self.rows.count):
            self.rows.wires = 0
            if r + 1 < self.rows.count:
                self.rows.lay_wires(r, 0)
            cursor: cython.int = page
            for i in range(self.rows.size[r]):
                item: cython.int = self.rows.cell[r * self.rows.capacity + i]
                cursor = self.alive[~item] if item < 0 else self.pass_node(item, cursor, i)
            for i in range(1, self.rows.wires):
                f = i
                while f > 0 and self.rows.goal[f - 1] > self.rows.goal[f]:
                    x: cython.int = self.events
                    first: cython.int = self.alive[self.rows.wire[f - 1]]
                    self.events += 1
                    self.level[x] = r
                    self.absorb(x, first, self.alive[self.rows.wire[f]])
                    self.rows.swap(f)
                    cursor = self.emit(x, self.rows.wire[f - 1], self.left[first], first)
                    self.emit(x, self.rows.wire[f], cursor, -1)
                    f -= 1

    def pass_node(self, v: cython.int, cursor: cython.int, gap: cython.int) -> cython.int:
        """Pass the node that is next after the piece `cursor`, and return its rightmost piece."""
        self.level[v] = self.rows.rank[v]
        heir: cython.int = self.right[cursor]
        k: cython.int
        if self.rows.degree[2 * v + 1]:
            while self.edge[heir] < 0:
                heir = self.right[heir]
            cursor = self.left[heir]
            last: cython.int = cursor
            for _ in range(self.rows.degree[2 * v + 1]):
                last = self.right[last]
                while self.edge[last] < 0:
                    last = self.right[last]
            self.absorb(v, heir, last)
        else:
            self.list_after(self.before[self.anchor[heir]], v)
            self.above[v] = self.opener[v] = self.opener[heir]
            self.anchor[v] = heir = v
        if not self.rows.degree[2 * v]:
            return self.emit(v, -1, cursor, heir)
        for k in range(self.rows.near_face[gap], self.rows.near_face[gap + 1]):
            cursor, heir = self.emit(v, self.rows.wire[k], cursor, heir), -1
        return cursor

    def absorb(self, x: cython.int, first: cython.int, last: cython.int) -> cython.void:
        """End these pieces, and those between them, at event x."""
        p: cython.int = first
        while p != self.right[last]:
            self.stop[p] = x
            p = self.right[p]
        self.right[self.left[first]], self.left[p] = p, self.left[first]
        self.list_after(last, x)

    def emit(
        self, x: cython.int, e: cython.int, cursor: cython.int, heir: cython.int
    ) -> cython.int:
        """Return a new piece from x, right of `cursor`. The first takes the face of `heir`."""
        p: cython.int = self.pieces
        self.pieces += 1
        self.edge[p], self.start[p] = e, x
        self.opener[p] = self.opener[heir] if heir >= 0 else x
        self.anchor[p] = self.anchor[heir] if heir >= 0 else p
        self.left[p], self.right[p] = cursor, self.right[cursor]
        self.left[self.right[p]] = p
        self.right[cursor] = p
        self.list_after(x if heir >= 0 else cursor, p)
        if e >= 0:
            self.alive[e] = p
        return p

    def list_after(self, place: cython.int, x: cython.int) -> cython.void:
        self.before[x], self.later[x] = place, self.later[place]
        self.before[self.later[x]] = x
        self.later[place] = x
