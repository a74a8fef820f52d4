"""A mutable planarization of a simple graph: a plane rotation with a node for each crossing.

The graph's darts are called *arcs* here, and the rotation's edges *segments*. Nodes below n are the
graph's. A segment has the direction of its edge, so a dart and its arc are both even or both odd.
What is drawn must stay connected, except for isolated nodes.

tail[a]       arc -> node    the graph (input)
weight[e]     edge -> weight, above 0 (input); a crossing costs the product of two
first[a]      arc -> dart    its first segment; -1 if it is not drawn
owner[s]      segment -> edge   none from `segments` on is in use
segment_weight[s]   segment -> the weight of its owner
spare[i]      segments not in use, for i < spare_count
pool[i]       the nodes from n up: first the `crossings` that are in use, then the others
place[x]      node -> i      the inverse of `pool`
anchor        a dart that tracks its face while other edges are erased

Edges are drawn from one node at a time, along one shortest-path tree in the dual.

wanted[u]     node -> the arc to it that is to be drawn; else -1
target[i]     those nodes, for i < targets
used[d]       dart -> the search's stamp, if a path crosses d from left to right
stack[i]      the darts by which the tour of that tree has entered the faces above it
listed[3i..]  in the order of the tour: an arc, its first corner, and the arc that it ends after
path[i]the darts that the paths cross, each from its far end, and ended by -1
"""

import cython
import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.dual_search import most_common

if cython.compiled:
    from cython.cimports.planum.core.dual_search import DualSearch
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints
    from cython.cimports.planum.core.rotation import Rotation
else:
    from planum.core.dual_search import DualSearch
    from planum.core.kernel import ConstFloats, ConstInts, Ints
    from planum.core.rotation import Rotation

Picture = tuple[np.ndarray, np.ndarray, np.ndarray]  # `tail`, `succ` and `owner`; -1 in a gap


@cython.final
@cython.cclass
class Sketch:
    def __init__(self, n: int, tail: ConstInts, weight: ConstFloats) -> None:
        self.n = n
        self.m = len(weight)
        self.tail = tail
        self.weight = weight
        self.first = ints(2 * self.m)
        self.wanted = np.full(n, -1, np.int32)
        self.target = ints(n)
        self.listed = ints(3 * n)
        self.path = ints(n)
        self.targets = self.anchor = 0
        self.allocate(0, 0)

    def allocate(self, crossings: int, work: int) -> None:
        nodes, segments = self.n + crossings, self.m + 2 * crossings
        self.plane = Rotation(nodes, segments, faces=True)
        self.plane.nodes = nodes
        self.plane.darts = 2 * segments
        self.owner = np.zeros(segments, np.int32)
        self.segment_weight = np.empty(segments)
        self.spare = ints(segments)
        self.pool = ints(crossings)
        self.place = ints(nodes)
        self.used = np.zeros(2 * segments, np.int64)
        self.stack = ints(2 * segments)
        weights = np.asarray(self.weight)
        self.search = DualSearch(
            self.plane, self.segment_weight, most_common(weights), weights.min()
        )
        self.search.work = work

    def load(self, picture: Picture, room: int = 0) -> None:
        """Start from a drawing of some of the edges, with capacity for `room` more crossings."""
        tail: ConstInts = picture[0]
        succ: ConstInts = picture[1]
        owner: ConstInts = picture[2]
        held = np.count_nonzero(picture[0] >= self.n) // 4
        most = max((len(owner) - self.m + 1) // 2, picture[0].max() + 1 - self.n, held + room)
        if len(self.plane.out) < self.n + max(most, 1):
            self.allocate(int(most + most // 2 + 16), self.search.work)
        plane: Rotation = self.plane
        d: cython.int
        x: cython.int
        with cython.nogil:
            plane.clear()
            self.cost = self.crossings = self.spare_count = 0
            self.segments = len(owner)
            for d in range(2 * self.m):
                self.first[d] = -1
            for d in range(plane.darts - 1, -1, -1):
                if d < len(tail) and tail[d] >= 0:
                    plane.tail[d] = tail[d]
                    plane.succ[d] = succ[d]
                    plane.pred[succ[d]] = d
                    plane.out[tail[d]] = d
                    self.owner[d >> 1] = owner[d >> 1]
                    self.segment_weight[d >> 1] = self.weight[owner[d >> 1]]
                    if tail[d] < self.n:
                        self.first[2 * owner[d >> 1] + (d & 1)] = d
                elif d & 1:
                    self.free_segment(d)
            unused: cython.int = plane.nodes - self.n
            for x in range(self.n, plane.nodes):
                d = plane.out[x]
                if d >= 0:
                    self.cost += (
                        self.segment_weight[d >> 1] * self.segment_weight[plane.succ[d] >> 1]
                    )
                    self.place[x] = self.crossings
                    self.crossings += 1
                else:
                    unused -= 1
                    self.place[x] = unused
                self.pool[self.place[x]] = x
            plane.trace_faces()

    def picture(self) -> Picture:
        """Return a copy, for `load`."""
        tail, succ = self.plane.arrays()
        size = len(tail) - int(np.argmax(tail[::-1] >= 0))
        return tail[:size].copy(), succ[:size].copy(), np.asarray(self.owner)[: size // 2].copy()

    def passages(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the arrays of `Passages`: the crossings along each edge, from its first end on.

        For each: the number of the crossing, and 1 if the other edge runs from right to left.
        """
        crossing: Ints = ints(2 * self.crossings)
        leftwards: Ints = ints(2 * self.crossings)
        count: Ints = np.zeros(self.m, np.int32)
        i: cython.int = 0
        e: cython.int
        for e in range(self.m):
            d: cython.int = self.first[2 * e]
            while self.plane.tail[d ^ 1] >= self.n:
                d = self.onward(d)
                crossing[i] = self.place[self.plane.tail[d]]
                leftwards[i] = 1 - (self.plane.succ[d] & 1)
                count[e] += 1
                i += 1
        return np.asarray(crossing), np.asarray(leftwards), offsets(count)

    def onward(self, d: cython.int) -> cython.int:
        """Return the dart that goes straight on from the crossing at the head of d."""
        after: cython.int = self.plane.succ[self.plane.succ[d ^ 1]]
        return after

    def length(self, a: cython.int) -> cython.double:
        """Return the weight of what an arc crosses."""
        total: cython.double = 0
        d: cython.int = self.first[a]
        while self.plane.tail[d ^ 1] >= self.n:
            total += self.segment_weight[self.plane.succ[d ^ 1] >> 1]
            d = self.onward(d)
        return total

    def end_of(self, d: cython.int) -> cython.int:
        """Return the node at which the arc of this dart ends."""
        v: cython.int = self.tail[(2 * self.owner[d >> 1] + (d & 1)) ^ 1]
        return v

    def erase(self, e: cython.int) -> cython.int:
        """Remove edge e, and return the merged face that is left where it was."""
        d: cython.int = self.first[2 * e]
        left: cython.int = -1
        self.first[2 * e] = self.first[2 * e + 1] = -1
        while d >= 0:
            behind: cython.int = self.plane.tail[d]
            after: cython.int = -1
            if self.plane.tail[d ^ 1] >= self.n:
                after = self.onward(d)
                self.cost -= self.weight[e] * self.segment_weight[self.plane.succ[d ^ 1] >> 1]
            self.plane.remove(d)
            left = self.plane.face[d]
            self.free_segment(d)
            self.search.work += 8
            if behind >= self.n:
                self.dissolve(behind)
            d = after
        return left

    def dissolve(self, x: cython.int) -> cython.void:
        """Smooth a former crossing: join its two remaining segments."""
        gone: cython.int = self.plane.out[x] ^ 1
        stays: cython.int = self.plane.succ[gone ^ 1]
        assert self.plane.succ[stays] == gone ^ 1
        if self.plane.tail[gone] < self.n:
            self.first[2 * self.owner[gone >> 1] + (gone & 1)] = stays
        if self.anchor >> 1 == gone >> 1:
            self.anchor = stays ^ (self.anchor ^ gone)
        self.plane.contract(gone)
        self.free_segment(gone)
        self.crossings -= 1
        last: cython.int = self.pool[self.crossings]
        self.pool[self.place[x]] = last
        self.place[last] = self.place[x]
        self.pool[self.crossings] = x
        self.place[x] = self.crossings

    def want(self, a: cython.int) -> cython.void:
        """Make the head of an arc a goal of the search, which must have begun."""
        assert self.first[a] < 0
        u: cython.int = self.tail[a ^ 1]
        self.wanted[u] = a
        self.target[self.targets] = u
        self.targets += 1
        self.search.aim_at(u)

    def draw_wanted(self, v: cython.int) -> cython.int:
        """Draw the wanted arcs of v along shortest paths from the search's source.

        They share a tree of faces. Taken clockwise round it, each runs beside the one before, so
        they do not cross each other, and each segment to be crossed still has its old number.
        """
        self.search.seek()
        needed: cython.int = self.plan()
        i: cython.int
        d: cython.int
        if needed + self.targets > len(self.path):
            with cython.gil:
                self.path = ints(2 * (needed + self.targets))
        steps: cython.int = 0
        for i in range(self.targets):
            self.path[steps] = -1
            steps += 1
            d = self.search.via[
                self.plane.face[self.search.arrival[self.tail[self.listed[3 * i] ^ 1]]]
            ]
            while d >= 0:
                self.path[steps] = d ^ 1
                steps += 1
                d = self.search.via[self.plane.face[d ^ 1]]
        if self.crossings + needed > len(self.pool):
            with cython.gil:
                self.load(self.picture(), needed)
        is_isolated: cython.bint = self.plane.out[v] < 0
        here: cython.int = -1
        for i in range(self.targets - 1, -1, -1):
            a: cython.int = self.listed[3 * i]
            self.targets = i
            self.wanted[self.tail[a ^ 1]] = -1
            steps = self.draw(a, here if is_isolated else self.listed[3 * i + 1], steps)
            here = self.plane.pred[self.first[a]]
        return 0

    def plan(self) -> cython.int:
        """Fill `used` and `listed`, and return the number of the crossings to come."""
        needed: cython.int = 0
        i: cython.int
        for i in range(self.targets):
            d: cython.int = self.search.via[self.plane.face[self.search.arrival[self.target[i]]]]
            while d >= 0:
                self.used[d ^ 1] = self.search.stamp
                needed += 1
                d = self.search.via[self.plane.face[d ^ 1]]
        count: cython.int = 0
        i = 0
        while count < self.targets:  # the faces where the search started were settled first
            count = self.tour(~self.search.via[self.search.order[i]], count)
            i += 1
        return needed

    def tour(self, start: cython.int, count: cython.int) -> cython.int:
        """List the targets counter-clockwise round the tree at corner `start`; return the count."""
        depth: cython.int = 0
        self.stack[0] = start
        d: cython.int = start
        while True:
            self.search.work += 1
            u: cython.int = self.plane.tail[d]
            if u < self.n and self.wanted[u] >= 0 and self.search.arrival[u] == d:
                self.listed[3 * count] = self.wanted[u]
                self.listed[3 * count + 1] = start
                self.listed[3 * count + 2] = 2 * self.owner[d >> 1] + (d & 1)
                count += 1
            if depth > 0 and d == self.stack[depth]:
                depth -= 1
                d = self.plane.pred[d]
            elif self.used[d] == self.search.stamp:
                depth += 1
                self.stack[depth] = d ^ 1
                d = self.plane.pred[d]
            else:
                d = self.plane.pred[d ^ 1]
            if d == start:
                return count

    def draw(self, a: cython.int, here: cython.int, steps: cython.int) -> cython.int:
        """Draw the arc listed[3 * targets] along the last path; return what is left of `path`."""
        at: cython.int = self.tail[a]
        d: cython.int = self.new_segment(a)
        self.first[a] = d
        steps -= 1
        while self.path[steps] >= 0:
            crossed: cython.int = self.path[steps]
            steps -= 1
            other: cython.int = 2 * self.owner[crossed >> 1] + (crossed & 1)
            x: cython.int = self.new_crossing()
            rest: cython.int = self.new_segment(other)
            self.plane.split_edge(crossed, x, rest)
            if self.first[other ^ 1] == crossed ^ 1:
                self.first[other ^ 1] = rest ^ 1
            self.plane.insert(d, at, here, x, rest)
            self.cost += self.weight[a >> 1] * self.weight[other >> 1]
            at = x
            here = crossed ^ 1
            d = self.new_segment(a)
        there: cython.int = self.first[self.listed[3 * self.targets + 2]]
        assert here < 0 or self.plane.face[here] == self.plane.face[there]
        self.plane.insert(d, at, here, self.tail[a ^ 1], there)
        self.first[a ^ 1] = d ^ 1
        return steps

    def new_segment(self, a: cython.int) -> cython.int:
        """Return the dart of a new segment that has the direction of arc a."""
        self.spare_count -= 1
        s: cython.int = self.spare[self.spare_count]
        self.segments = max(self.segments, s + 1)
        self.owner[s] = a >> 1
        self.segment_weight[s] = self.weight[a >> 1]
        self.search.work += 4
        return 2 * s + (a & 1)

    def free_segment(self, d: cython.int) -> cython.void:
        self.spare[self.spare_count] = d >> 1
        self.spare_count += 1

    def new_crossing(self) -> cython.int:
        self.crossings += 1
        x: cython.int = self.pool[self.crossings - 1]
        return x
