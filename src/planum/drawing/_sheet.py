"""A uniform grid index of a drawing's segments, for crossing and near-miss queries.

The arithmetic is floating-point: this serves to improve drawings, and `_crossings` to check them
exactly.

xy[2p], xy[2p + 1]       point -> its coordinates; the first n points are nodes, and the rest bends
tail[2s], tail[2s + 1]   segment -> its ends; after `segments` comes one from each node to itself
live[s]                  segment -> whether it counts
first[c], after[k]       the entries of cell c, as a list that -1 ends
item[k]                  entry -> a segment that passes the cell, or did before it was moved
near[i]                  the segments that the last walk met, for i < found; `seen` marks them
crossed, gap             of the last segment inspected: its crossings, and its gap to a node
edge[s], met[e]          segment -> edge; edge -> the last `tally` in which it was crossed
spared[e]                edge -> whether crossing it counts as more than all other crossings
others                   how many edges have been crossed in this tally
"""

import cython
import numpy as np

from planum.core.arrays import grown, ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
    from cython.cimports.planum.core.random import Random
    from cython.cimports.planum.core.segments import distance
else:
    from planum.core.kernel import ConstInts, Ints, poll
    from planum.core.random import Random
    from planum.core.segments import distance


@cython.final
@cython.cclass
class SegmentGrid:
    """The grid. A node within `clearance` of a segment that is not its own is a *near miss*."""

    def __init__(self, points: np.ndarray, tail: np.ndarray, n: int, clearance: float) -> None:
        self.n = n
        self.segments = len(tail) // 2
        self.clearance = clearance
        self.xy = points.flatten()
        self.tail = np.append(tail, np.repeat(np.arange(n), 2)).astype(np.int32)
        self.live = np.ones(self.segments + n, np.uint8)
        self.seen = np.zeros(self.segments + n, np.int32)
        self.edge = np.zeros(self.segments, np.int32)
        self.met = np.zeros(self.segments + 1, np.int32)
        self.spared = np.zeros(1, np.uint8)
        self.near = ints(self.segments + n)
        self.left, self.bottom = points.min(axis=0)
        size = np.ptp(points, axis=0)
        ink = np.abs(points[tail[::2]] - points[tail[1::2]]).sum()
        self.cell = max(size.max() / np.sqrt(4 * len(points)), ink / (4 * len(tail) + 1), 1e-300)
        self.columns, self.rows = (size / self.cell + 1).astype(int).tolist()
        self.first = np.full(self.columns * self.rows, -1, np.int32)
        self.after = ints(4 * len(self.live))
        self.item = ints(4 * len(self.live))
        self.entries = self.stamp = self.found = self.crossed = self.others = self.tally = 0
        self.gap = self.crossing_cost = 0.0
        s: cython.int
        for s in range(len(self.live)):
            self.walk(self.tail[2 * s], self.tail[2 * s + 1], 0, s)

    def points(self) -> np.ndarray:
        return np.asarray(self.xy).reshape(-1, 2)

    def walk(
        self, a: cython.int, b: cython.int, margin: cython.double, entering: cython.int
    ) -> cython.int:
        """Add segment `entering` to the cells within `margin` of a-b; if -1, list their
        segments.
        """
        if self.xy[2 * a] > self.xy[2 * b]:
            a, b = b, a
        x: cython.double = self.xy[2 * a]
        y: cython.double = self.xy[2 * a + 1]
        dx: cython.double = self.xy[2 * b] - x
        dy: cython.double = self.xy[2 * b + 1] - y
        begin: cython.int = self.column(x - margin)
        end: cython.int = self.column(x + dx + margin)
        self.stamp += 1
        self.found = 0
        poll(self.stamp)
        i: cython.int
        j: cython.int
        for i in range(begin, end + 1):
            side: cython.double = self.left + i * self.cell - x
            low: cython.double = 0
            high: cython.double = dy
            if dx > 0 and i > begin:
                low = dy * max(0.0, min(1.0, (side - margin) / dx))
            if dx > 0 and i < end:
                high = dy * max(0.0, min(1.0, (side + self.cell + margin) / dx))
            for j in range(
                self.row(y + min(low, high) - margin), self.row(y + max(low, high) + margin) + 1
            ):
                if entering >= 0:
                    self.enter(i * self.rows + j, entering)
                    continue
                k: cython.int = self.first[i * self.rows + j]
                while k >= 0:
                    if self.seen[self.item[k]] != self.stamp and self.live[self.item[k]]:
                        self.seen[self.item[k]] = self.stamp
                        self.near[self.found] = self.item[k]
                        self.found += 1
                    k = self.after[k]
        return 0

    def enter(self, cell: cython.int, s: cython.int) -> cython.int:
        if self.entries == len(self.item):
            self.item = grown(self.item)
            self.after = grown(self.after)
        self.item[self.entries] = s
        self.after[self.entries] = self.first[cell]
        self.first[cell] = self.entries
        self.entries += 1
        return 0

    def column(self, x: cython.double) -> cython.int:
        return cython.cast(
            cython.int, max(0.0, min(self.columns - 1.0, (x - self.left) / self.cell))
        )

    def row(self, y: cython.double) -> cython.int:
        return cython.cast(
            cython.int, max(0.0, min(self.rows - 1.0, (y - self.bottom) / self.cell))
        )

    def inspect(self, a: cython.int, b: cython.int) -> cython.int:
        """Set `crossed` and `gap`. If a is b, the gap is that from the node to the segments."""
        self.walk(a, b, self.clearance, -1)
        self.crossed = 0
        self.gap = self.clearance
        i: cython.int
        for i in range(self.found):
            c: cython.int = self.tail[2 * self.near[i]]
            d: cython.int = self.tail[2 * self.near[i] + 1]
            if a in (c, d) or b in (c, d):
                continue
            if c == d:
                self.gap = min(self.gap, self.distance(c, a, b))
            elif a == b:
                self.gap = min(self.gap, self.distance(a, c, d))
            elif self.cross(a, b, c, d):
                self.crossed += self.segments if self.spared[self.edge[self.near[i]]] else 1
                self.others += self.met[self.edge[self.near[i]]] != self.tally
                self.met[self.edge[self.near[i]]] = self.tally
        return 0

    def cross(self, a: cython.int, b: cython.int, c: cython.int, d: cython.int) -> cython.bint:
        """Return whether the segments a-b and c-d cross or touch."""
        ux: cython.double = self.xy[2 * b] - self.xy[2 * a]
        uy: cython.double = self.xy[2 * b + 1] - self.xy[2 * a + 1]
        vx: cython.double = self.xy[2 * d] - self.xy[2 * c]
        vy: cython.double = self.xy[2 * d + 1] - self.xy[2 * c + 1]
        wx: cython.double = self.xy[2 * c] - self.xy[2 * a]
        wy: cython.double = self.xy[2 * c + 1] - self.xy[2 * a + 1]
        turn: cython.double = ux * vy - uy * vx
        return (
            turn != 0
            and 0 <= (wx * vy - wy * vx) / turn <= 1
            and 0 <= (wx * uy - wy * ux) / turn <= 1
        )

    def distance(self, p: cython.int, a: cython.int, b: cython.int) -> cython.double:
        x: cython.double = self.xy[2 * a]
        y: cython.double = self.xy[2 * a + 1]
        return distance(
            self.xy[2 * p] - x, self.xy[2 * p + 1] - y, self.xy[2 * b] - x, self.xy[2 * b + 1] - y
        )

    def crossings(self, segments: ConstInts) -> np.ndarray:
        """Return how many others each of these crosses."""
        counts: Ints = ints(len(segments))
        i: cython.int
        for i in range(len(segments)):
            self.inspect(self.tail[2 * segments[i]], self.tail[2 * segments[i] + 1])
            counts[i] = self.crossed
        return np.asarray(counts)

    def gaps(self) -> np.ndarray:
        """Return each node's distance to the nearest node or foreign segment, up to `clearance`."""
        found = np.empty(self.n)
        for v in range(self.n):
            self.inspect(v, v)
            found[v] = self.gap
        return found

    def left_over(self, order: ConstInts, start: ConstInts) -> list[int]:
        """Return the edges that cross an accepted one, when inserted greedily in this order.

        Edge e has the segments from start[e] up to start[e + 1].
        """
        np.asarray(self.first)[:] = -1
        refused = []
        i: cython.int
        s: cython.int
        for i in range(len(order)):
            e: cython.int = order[i]
            for s in range(start[e], start[e + 1]):
                self.inspect(self.tail[2 * s], self.tail[2 * s + 1])
                if self.crossed:
                    refused.append(e)
                    break
            else:
                for s in range(start[e], start[e + 1]):
                    self.walk(self.tail[2 * s], self.tail[2 * s + 1], 0, s)
        return refused

    def straighten(self, edges: ConstInts, start: ConstInts, spared: np.ndarray) -> np.ndarray:
        """Drop the bends of these edges that avoid no crossing or node; return the points in use.

        No edge of the mask `spared` gets a crossing."""
        self.spared = spared
        onward: Ints = np.arange(1, self.segments + 1, dtype=np.int32)  # the next live segment
        self.edge = np.repeat(np.arange(len(start) - 1, dtype=np.int32), np.diff(start))
        i: cython.int
        for _ in range(3):
            for i in range(len(edges)):
                s: cython.int = start[edges[i]]
                end: cython.int = start[edges[i] + 1]
                last: cython.int = s
                while onward[last] < end:
                    last = onward[last]
                if last != s and not self.shortcut(s, last, onward):
                    while onward[s] < end:
                        if not self.shortcut(s, onward[s], onward):
                            s = onward[s]
        return np.unique(np.asarray(self.tail).reshape(-1, 2)[np.asarray(self.live) > 0])

    def shortcut(self, s: cython.int, last: cython.int, onward: Ints) -> cython.bint:
        """Replace the segments from s to `last` by one if that is hardly worse; return whether."""
        crossed: cython.int = 0
        gap: cython.double = self.clearance
        t: cython.int = s
        self.tally, self.others = self.tally + 1, 0
        while t <= last:
            self.inspect(self.tail[2 * t], self.tail[2 * t + 1])
            crossed += self.crossed
            gap = min(gap, self.gap)
            self.live[t] = 0
            t = onward[t]
        others: cython.int = self.others
        self.tally, self.others = self.tally + 1, 0
        self.inspect(self.tail[2 * s], self.tail[2 * last + 1])
        better: cython.bint = (
            self.crossed <= crossed and self.others <= others and self.gap >= 0.8 * gap
        )
        if better:
            self.tail[2 * s + 1] = self.tail[2 * last + 1]
            onward[s] = onward[last]
            self.walk(self.tail[2 * s], self.tail[2 * s + 1], 0, s)
        t = s
        while t <= last:
            self.live[t] = 1
            t = onward[t]
        return better

    def untangle(
        self,
        nodes: ConstInts,
        darts: ConstInts,
        start: ConstInts,
        tries: cython.int,
        random: Random,
        boldly: cython.bint,
    ) -> None:
        """Move each of `nodes` to the best of some random points nearby. There must be no bends.

        Unless `boldly`, they are very near, and crossings do not count: only near misses do.
        The darts of node v are darts[start[v]] .. darts[start[v + 1] - 1].
        """
        i: cython.int
        k: cython.int
        self.crossing_cost = boldly
        for i in range(len(nodes)):
            v: cython.int = nodes[i]
            least: cython.double = self.cost(v, darts, start[v], start[v + 1])
            if least == 0:
                continue
            x: cython.double = self.xy[2 * v]
            y: cython.double = self.xy[2 * v + 1]
            for _ in range(tries):
                k = start[v] + random.below(start[v + 1] - start[v])
                w: cython.int = self.tail[darts[k] ^ 1]
                along: cython.double = boldly * random.uniform() * random.uniform()
                reach: cython.double = (16 if boldly else 3) * self.clearance * random.uniform()
                self.xy[2 * v] = x + along * (self.xy[2 * w] - x) + reach * (random.uniform() - 0.5)
                self.xy[2 * v + 1] = y + along * (self.xy[2 * w + 1] - y)
                self.xy[2 * v + 1] += reach * (random.uniform() - 0.5)
                cost: cython.double = self.cost(v, darts, start[v], start[v + 1])
                if cost < least - 0.01:
                    least, x, y = cost, self.xy[2 * v], self.xy[2 * v + 1]
            self.xy[2 * v] = x
            self.xy[2 * v + 1] = y
            self.walk(v, v, 0, self.segments + v)
            for k in range(start[v], start[v + 1]):
                self.walk(v, self.tail[darts[k] ^ 1], 0, darts[k] >> 1)

    def cost(
        self, v: cython.int, darts: ConstInts, begin: cython.int, end: cython.int
    ) -> cython.double:
        """Return the crossings on the edges of v, plus a barrier penalty for near misses."""
        total: cython.double = 0
        k: cython.int
        for k in range(begin, end + 1):
            self.inspect(v, self.tail[darts[k] ^ 1] if k < end else v)
            total += self.crossing_cost * self.crossed + self.clearance / (
                self.gap + 1e-9 * self.clearance
            )
            total -= 1 / (1 + 1e-9)
        return total if total > 1e-6 else 0
