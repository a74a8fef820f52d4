"""Node reinsertion for the layered search: a node and its edges move to where they cross least.

Shortest paths over the gaps of the rows give the cost of each place, in O(wires + crossings) for
each strip and edge. The edges then follow one shortest-path tree, so they do not cross each other.
A distance is packed above SHIFT bits, which hold the gap at which its path entered the strip.

min_span[e], weight[e]   edge -> the least number of rows that it spans, and the weight of each
freedom[v]       node -> 0 if it stays, 1 if it stays in its row, and 2 if it may leave that
sibling[v]       node -> its first parent, or -1
group[v]         node -> its group. They are numbered in preorder, from 0 for the whole graph
parent[g], after[g]   group -> the one around it, and the first one past those inside it
side[v], side[n + e]  item -> g on the left border of group g, -g on its right border, and else 0
owner[i]         gap -> the group that it lies in, in the last row given to `find_owners`
low, high        the rows that the current node may go to; its edges lie within `top` to `bottom`
total[(r - low) * stride + i]   row, gap -> the cost of that place
at_gap[i * paths + j], at_face[f * paths + j]   the distance along path j
origin[(r - top) * stride + i]  row, gap -> the gap of the row before on the shortest path
via[e], key[e]   edge -> its gap in the current row, and its order in the row beyond
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, poll
    from cython.cimports.planum.core.random import Random
    from cython.cimports.planum.drawing._styles.layered.rows import LayeredRows
else:
    from planum.core.kernel import ConstInts, poll
    from planum.core.random import Random
    from planum.drawing._styles.layered.rows import LayeredRows

    REACH, SHIFT = 4, 24  # REACH: the rows that a node may go up or down in one move

FAR = cython.declare(cython.longlong, 1 << 56)
_MOST_DISTANCES = 1 << 24


@cython.final
@cython.cclass
class Reinsertion:
    """The reinsertion kernel. Without `noise`, ties are broken by the order of siblings."""

    def __init__(self, rows: LayeredRows, problem: Any, random: Random) -> None:
        self.rows, self.random, self.n = rows, random, rows.n
        self.min_span, self.weight = problem.min_span, problem.weight.astype(float)
        self.freedom, self.sibling = problem.freedom, problem.sibling
        self.group, self.side = problem.group, problem.side
        self.parent, self.after = problem.parent, problem.after
        self.has_groups = len(problem.parent) > 1
        self.via, self.active = ints(rows.m), ints(rows.m)
        self.key = np.empty(rows.m, np.int64)
        self.at_face = np.empty(
            min(_MOST_DISTANCES, (rows.m + 1) * (1 + rows.most_degree)), np.int64
        )
        self.at_gap, self.origin, self.owner = np.empty(0, np.int64), ints(0), ints(0)
        self.total = np.empty(0)
        self.stride = self.low = self.high = self.top = self.bottom = 0
        self.span_cost = self.noise = 0.0

    def run(self, nodes: ConstInts) -> None:
        """Move each of these nodes once."""
        self.stride = self.rows.capacity + 1
        if len(self.origin) < self.stride * self.rows.count or len(self.owner) < self.stride:
            self.origin, self.owner = ints(self.stride * self.rows.count), ints(self.stride)
            self.total = np.empty(self.stride * (2 * REACH + 1))
            paths = 1 + self.rows.most_degree
            self.at_gap = np.empty(min(_MOST_DISTANCES, self.stride * paths), np.int64)
        i: cython.int
        with cython.nogil:
            for i in range(len(nodes)):
                poll(-1 if i & 63 == 63 else 0)
                self.move(nodes[i])

    def move(self, v: cython.int) -> cython.void:
        if not self.freedom[v] or not self.find_rows(v):
            return
        self.rows.take_out(v, self.top, self.bottom)
        r: cython.int
        i: cython.int
        for r in range(self.low, self.high + 1):
            for i in range(self.rows.size[r] + 1):
                self.total[(r - self.low) * self.stride + i] = 0
        self.add_costs(v, 0)
        self.add_costs(v, 1)
        self.put_back(v)
        self.route(v, 0)
        self.route(v, 1)
        self.rows.set_gone(v, 0)

    def find_rows(self, v: cython.int) -> cython.bint:
        """Set the rows of the move, and return whether there is room for it."""
        reach: cython.int = REACH if self.freedom[v] > 1 else 0
        self.low = max(0, self.rows.rank[v] - reach)
        self.high = min(self.rows.count - 1, self.rows.rank[v] + reach)
        self.top = self.bottom = self.rows.rank[v]
        k: cython.int
        for k in range(self.rows.first[2 * v], self.rows.first[2 * v + 2]):
            d: cython.int = self.rows.darts[k]
            there: cython.int = self.rows.rank[self.rows.end[d ^ 1]]
            self.top, self.bottom = min(self.top, there), max(self.bottom, there)
            if d & 1:
                self.low = max(self.low, there + self.min_span[d >> 1])
            else:
                self.high = min(self.high, there - self.min_span[d >> 1])
        self.top, self.bottom = min(self.top, self.low), max(self.bottom, self.high)
        paths: cython.Py_ssize_t = 1 + max(self.rows.degree[2 * v], self.rows.degree[2 * v + 1])
        is_whole: cython.bint = self.rows.capacity == self.n + self.rows.m
        for k in range(self.top, self.bottom + 1):
            if self.rows.size[k] + paths > self.rows.capacity and not is_whole:
                return False
        return paths * self.stride <= len(self.at_gap) and paths * (self.rows.m + 1) <= len(
            self.at_face
        )

    def add_costs(self, v: cython.int, direction: cython.int) -> cython.void:
        """Add to each position the crossings of the edges that reach v in this direction."""
        begin: cython.int = self.rows.first[2 * v + 1 - direction]
        paths: cython.int = self.rows.first[2 * v + 2 - direction] - begin
        if not paths:
            return
        step: cython.int = 1 - 2 * direction
        r: cython.int = self.rows.rank[self.rows.end[self.rows.darts[begin] ^ 1]]
        i: cython.int
        j: cython.int
        for j in range(paths):
            there: cython.int = self.rows.rank[self.rows.end[self.rows.darts[begin + j] ^ 1]]
            r = there if step * there < step * r else r
        for i in range((self.rows.size[r] + 1) * paths):
            self.at_gap[i] = FAR
        while r != (self.low if direction else self.high):
            for j in range(paths):
                u: cython.int = self.rows.end[self.rows.darts[begin + j] ^ 1]
                self.active[j] = u if self.rows.rank[u] == r else -1
            self.cross_strip(r, direction, paths)
            r += step
            for i in range(self.rows.size[r] + 1 if self.low <= r <= self.high else 0):
                cost: cython.longlong = 0
                for j in range(paths):
                    cross_weight: cython.int = self.rows.cross_weight[
                        self.rows.darts[begin + j] >> 1
                    ]
                    cost += cross_weight * (self.at_gap[i * paths + j] >> SHIFT)
                self.total[(r - self.low) * self.stride + i] += cost
            self.charge_frames(v, r, paths)

    def cross_strip(self, r: cython.int, direction: cython.int, paths: cython.int) -> cython.void:
        """Extend the distances to the next row. Path j also starts at node active[j], if any."""
        self.rows.lay_wires(r, direction)
        wires: cython.int = self.rows.wires
        f: cython.int
        i: cython.int
        j: cython.int
        left: cython.longlong
        for i in range((wires + 1) * paths):
            self.at_face[i] = FAR
        for i in range(self.rows.size[r] + 1):
            f = self.rows.near_face[i] * paths
            for j in range(paths):
                self.at_face[f + j] = min(self.at_face[f + j], self.at_gap[i * paths + j])
        for j in range(paths):
            if self.active[j] >= 0:
                i = self.rows.slot[self.active[j]]
                for f in range(i - self.rows.degree[2 * self.active[j] + direction], i + 1):
                    self.at_face[f * paths + j] = 0
        for f in range(wires):
            left = cython.cast(cython.longlong, self.rows.cross_weight[self.rows.wire[f]]) << SHIFT
            for i in range(f * paths, (f + 1) * paths):
                self.at_face[i + paths] = min(self.at_face[i + paths], self.at_face[i] + left)
        for f in range(wires - 1, -1, -1):
            left = cython.cast(cython.longlong, self.rows.cross_weight[self.rows.wire[f]]) << SHIFT
            for i in range(f * paths, (f + 1) * paths):
                self.at_face[i] = min(self.at_face[i], self.at_face[i + paths] + left)
        for j in range(1, wires):
            f = j
            while f > 0 and self.rows.goal[f - 1] > self.rows.goal[f]:
                self.rows.swap(f)
                left = (
                    cython.cast(cython.longlong, self.rows.cross_weight[self.rows.wire[f - 1]])
                    << SHIFT
                )
                right: cython.longlong = self.rows.cross_weight[self.rows.wire[f]]
                right <<= SHIFT
                for i in range(f * paths, (f + 1) * paths):
                    self.at_face[i] = min(
                        self.at_face[i - paths] + left, self.at_face[i + paths] + right
                    )
                f -= 1
        for i in range(self.rows.size[r + 1 - 2 * direction] + 1):
            f = self.rows.far_face[i] * paths
            for j in range(paths):
                self.at_gap[i * paths + j] = self.at_face[f + j]
        self.rows.work += wires * paths // 3

    def find_owners(self, r: cython.int) -> cython.void:
        self.owner[0] = 0
        i: cython.int
        for i in range(self.rows.size[r]):
            item: cython.int = self.rows.cell[r * self.rows.capacity + i]
            side: cython.int = self.side[item if item >= 0 else self.n + ~item]
            self.owner[i + 1] = self.parent[-side] if side < 0 else side or self.owner[i]

    def charge_frames(self, v: cython.int, r: cython.int, paths: cython.int) -> cython.void:
        """Penalize the paths for passing row r inside the frame of a group that does not hold v."""
        if not self.has_groups:
            return
        self.find_owners(r)
        i: cython.int
        j: cython.int
        for i in range(self.rows.size[r] + 1):
            if not self.owner[i] <= self.group[v] < self.after[self.owner[i]]:
                for j in range(i * paths, (i + 1) * paths):
                    self.at_gap[j] += 1 << SHIFT

    def put_back(self, v: cython.int) -> cython.void:
        """Insert v at the position of least cost in its group."""
        pull: cython.double = 0  # the cost of going down a row
        k: cython.int
        for k in range(self.rows.first[2 * v], self.rows.first[2 * v + 2]):
            pull += self.weight[self.rows.darts[k] >> 1] * (2 * (self.rows.darts[k] & 1) - 1)
        pull = self.span_cost * pull + (0 if self.noise else 1e-3)
        least: cython.double = 1e300
        row: cython.int = -1
        gap: cython.int = 0
        r: cython.int
        for r in range(self.low, self.high + 1):
            if self.has_groups:
                self.find_owners(r)
            disorder: cython.double = 0
            for k in range(self.rows.size[r] + 1):
                cost: cython.double = self.total[(r - self.low) * self.stride + k] + pull * r
                if cost + disorder < least and not (
                    self.has_groups and self.owner[k] != self.group[v]
                ):
                    cost += self.noise * self.random.uniform() if self.noise else disorder
                    if cost < least:
                        least, row, gap = cost, r, k
                if not self.noise and k < self.rows.size[r]:
                    u: cython.int = self.rows.cell[r * self.rows.capacity + k]
                    if u >= 0:
                        amount: cython.double = (
                            1e-7 if self.sibling[u] == self.sibling[v] else 1e-11
                        )
                        disorder += amount if u > v else -amount
        self.rows.insert(row, gap, v)
        self.rows.rank[v] = row

    def route(self, v: cython.int, direction: cython.int) -> cython.void:
        """Grow the shortest-path tree from v in this direction, as far as its last neighbour."""
        step: cython.int = 1 - 2 * direction
        r: cython.int = self.rows.rank[v]
        left: cython.int = (
            self.rows.first[2 * v + direction + 1] - self.rows.first[2 * v + direction]
        )
        mask: cython.int = (1 << SHIFT) - 1
        flip: cython.int = mask * self.random.below(2)  # whether ties go to the left or the right
        i: cython.int
        k: cython.int
        for i in range(self.rows.size[r] + 1):
            self.at_gap[i] = FAR
        while left:
            self.active[0] = v if r == self.rows.rank[v] else -1
            self.cross_strip(r, direction, 1)
            r += step
            for k in range(
                self.rows.first[2 * v + direction], self.rows.first[2 * v + direction + 1]
            ):
                d: cython.int = self.rows.darts[k]
                if self.rows.rank[self.rows.end[d ^ 1]] == r:
                    at: cython.int = self.rows.position(r, self.rows.end[d ^ 1])
                    best: cython.longlong = FAR
                    for i in range(self.rows.far_face[at], self.rows.far_face[at + 1] + 1):
                        best = min(best, self.at_face[i])
                    self.via[d >> 1] = cython.cast(cython.int, best & mask) ^ flip
                    self.key[d >> 1] = cython.cast(cython.longlong, 2 * at + 1) << 32
                    left -= 1
            for i in range(self.rows.size[r] + 1):
                k = cython.cast(cython.int, self.at_gap[i] & mask)
                self.origin[(r - self.top) * self.stride + i] = k ^ flip
                self.at_gap[i] += (i ^ flip) - k
            self.charge_frames(v, r, 1)
        self.lay_paths(v, direction, r)

    def lay_paths(self, v: cython.int, direction: cython.int, last: cython.int) -> cython.void:
        """Follow the tree back from row `last`. Edges in one gap keep the order beyond it."""
        step: cython.int = 1 - 2 * direction
        count: cython.int = 0
        r: cython.int = last - step
        i: cython.int
        k: cython.int
        e: cython.int
        while step * r > step * self.rows.rank[v]:
            for k in range(
                self.rows.first[2 * v + direction], self.rows.first[2 * v + direction + 1]
            ):
                if self.rows.rank[self.rows.end[self.rows.darts[k] ^ 1]] == r + step:
                    self.active[count] = self.rows.darts[k] >> 1
                    count += 1
            for k in range(1, count):
                e, i = self.active[k], k
                while i > 0 and (
                    self.via[self.active[i - 1]] > self.via[e]
                    or (
                        self.via[self.active[i - 1]] == self.via[e]
                        and self.key[self.active[i - 1]] > self.key[e]
                    )
                ):
                    self.active[i] = self.active[i - 1]
                    i -= 1
                self.active[i] = e
            for k in range(count - 1, -1, -1):
                e = self.active[k]
                self.rows.insert(r, self.via[e], ~e)
                self.key[e] = (cython.cast(cython.longlong, 2 * self.via[e]) << 32) + k
                self.via[e] = self.origin[(r - self.top) * self.stride + self.via[e]]
            r -= step
