"""A Gomory-Hu tree of the dual, by local maximum flows.

It follows Gusfield, "Very simple methods for all pairs network flow analysis" (1990).

The faces that no cut has separated yet form a *group*. A group is split by a minimum cut between
one of its faces and the nearest other. With the faces in ascending order of perimeter, most of
these cuts are small, and a bidirectional search finds the smaller side without visiting the larger.
As in Gusfield's method nothing is contracted: each tree edge joins two faces of which its cut is a
minimum cut, and a subtree moves with the face that it is attached to.

A flow augments along wide paths first (capacity scaling), or it could need many long narrow ones.

A *slot* is a dart of the dual. Those of face f are first[f] .. first[f + 1] - 1, in cyclic order.

head[k], twin[k]   slot -> face; slot -> its reversal
capacity[k]        slot -> a whole number above 0, the same as that of its twin
flow[k]            slot -> number   0 between flows, except for the slots in touched[: changed]
group[f], size[g]  face -> group; group -> how many faces it has
mark[f]            face -> `stamp` + 0 or 1, once the search from the source or the sink has it
entry[f]           face -> slot     by which it leads back to that end; -1 for the end itself
scanned[f]         face -> how many of its slots that search has tried
queue[i]           each search has half; a face with many slots comes again for every BATCH of them
front, back        search -> its next index in the queue, and the index after its last
width, widest      the least residual capacity that a search follows; the most that it has skipped
end[j]             tree dart -> face; those at f are linked from latest[f] by older[j] and newer[j]
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints, poll
else:
    from planum.core.kernel import ConstFloats, ConstInts, Ints, poll

    BATCH, STRIDE, NOTHING, TOO_LONG = 12, 4, -1, 2


@cython.final
@cython.cclass
class GomoryHu:
    """The tree under construction. `group` starts as the components.

    A flow gives up after `patience` steps. No cut is lighter than `girth`, so a face whose
    perimeter is at most that needs no flow.
    """

    def __init__(
        self,
        first: ConstInts,
        head: ConstInts,
        twin: ConstInts,
        capacity: ConstFloats,
        group: np.ndarray,
        patience: int,
        girth: float,
    ) -> None:
        n, slots = len(group), len(head)
        self.first, self.head, self.twin, self.capacity = first, head, twin, capacity
        self.group, self.groups = group, int(group.max(initial=-1)) + 1
        self.size = np.bincount(group, minlength=n).astype(np.int32)
        self.flow, self.touched = np.zeros(slots), ints(slots)
        self.is_touched = np.zeros(slots, np.uint8)
        self.mark, self.entry, self.scanned = np.zeros(n, np.int64), ints(n), ints(n)
        self.half = n + slots // BATCH + 1
        self.queue, self.front, self.back = ints(2 * self.half), ints(2), ints(2)
        self.end, self.older, self.newer = ints(2 * n), ints(2 * n), ints(2 * n)
        self.latest = np.full(n, -1, np.int32)
        self.patience, self.girth = patience, girth
        self.width, self.widest = 1, np.zeros(2)
        self.stamp = self.work = self.changed = self.edges = 0
        self.stuck = NOTHING

    def tree(self) -> np.ndarray:
        """Return the ends of the tree's edges so far, flattened."""
        return np.asarray(self.end)[: 2 * self.edges]

    def advance(self, faces: ConstInts, work: cython.longlong) -> int:
        """Put `faces` in groups of their own, for about `work` steps; return how many are done.

        If the flow from the next one gave up, `stuck` is its sink, and `split` must follow.
        """
        done: cython.int = 0
        work += self.work
        self.stuck = NOTHING
        with cython.nogil:
            while done < len(faces) and self.work < work:
                s: cython.int = faces[done]
                if self.size[self.group[s]] == 1:
                    done += 1
                    continue
                t: cython.int = self.nearest(s)
                side: cython.int = self.minimum_cut(s, t)
                if side == TOO_LONG:
                    self.stuck = t
                    break
                self.divide(side, t if side else s, s if side else t)
        return done

    def split(self, s: cython.int, t: cython.int, side: ConstInts) -> None:
        """Apply a minimum cut that was found elsewhere, given as the faces on the `side` of s."""
        self.restart()
        i: cython.int
        for i in range(len(side)):
            self.reach(0, side[i], -1)
        self.divide(0, s, t)

    def restart(self) -> cython.void:
        self.stamp += 2
        self.widest[0] = self.widest[1] = 0
        self.front[0] = self.back[0] = 0
        self.front[1] = self.back[1] = self.half

    def reach(self, side: cython.int, f: cython.int, entry: cython.int) -> cython.void:
        self.mark[f] = self.stamp + side
        self.entry[f] = entry
        self.scanned[f] = 0
        self.queue[self.back[side]] = f
        self.back[side] += 1

    def expand(self, side: cython.int) -> cython.int:
        """Scan a batch of the next face's slots; return one that meets the other search, if any.

        A long face is scanned outwards from its entry, since a shortest path tends to leave near
        there.
        """
        f: cython.int = self.queue[self.front[side]]
        self.front[side] += 1
        begin: cython.int = self.first[f]
        degree: cython.int = self.first[f + 1] - begin
        middle: cython.int = max(self.entry[f], begin)
        stop: cython.int = min(degree, self.scanned[f] + BATCH)
        self.work += stop - self.scanned[f]
        i: cython.int
        for i in range(self.scanned[f], stop):
            k: cython.int = begin + i
            if degree > BATCH:
                k = middle + (-((i + 1) >> 1) if i & 1 else i >> 1)
                k += degree if k < begin else -degree if k >= begin + degree else 0
            g: cython.int = self.head[k]
            if self.mark[g] != self.stamp + side:
                room: cython.double = self.capacity[k] + (self.flow[k] if side else -self.flow[k])
                if room < self.width:
                    self.widest[side] = max(self.widest[side], room)
                elif self.mark[g] < self.stamp:
                    self.reach(side, g, self.twin[k])
                else:
                    return k
        self.scanned[f] = stop
        if stop < degree:
            self.queue[self.back[side]] = f
            self.back[side] += 1
        return NOTHING

    def nearest(self, s: cython.int) -> cython.int:
        """Return another face of the group of s, few steps away."""
        self.width = 1
        self.restart()
        self.reach(0, s, -1)
        i: cython.int = 1
        while True:
            self.expand(0)
            while i < self.back[0]:
                f: cython.int = self.queue[i]
                if f != s and self.group[f] == self.group[s]:
                    return f
                i += 1

    def minimum_cut(self, s: cython.int, t: cython.int) -> cython.int:
        """Augment until one search is exhausted, and return which (0 or 1), or TOO_LONG."""
        limit: cython.longlong = self.work + self.patience
        perimeter: cython.double = 0
        i: cython.int
        for i in range(self.first[s], self.first[s + 1]):
            perimeter += self.capacity[i]
            self.width = max(self.width, self.capacity[i] / STRIDE)
        if perimeter <= self.girth:
            self.restart()
            self.reach(0, s, -1)
            return 0
        side: cython.int = NOTHING
        while side == NOTHING:
            side = self.augment(s, t) if self.work < limit else TOO_LONG
            if 0 <= side < TOO_LONG and self.widest[side] > 0:
                self.width = self.widest[side] / STRIDE
                side = NOTHING
        for i in range(self.changed):
            self.flow[self.touched[i]] = 0
            self.is_touched[self.touched[i]] = 0
        self.changed = 0
        return side

    def augment(self, s: cython.int, t: cython.int) -> cython.int:
        """Augment along one path and return NOTHING, or return the search that is exhausted."""
        self.restart()
        poll(self.stamp >> 1)
        self.reach(0, s, -1)
        self.reach(1, t, -1)
        side: cython.int = 1
        k: cython.int = NOTHING
        while k == NOTHING:
            side ^= 1
            k = self.expand(side)
            if k == NOTHING and self.front[side] == self.back[side]:
                return side
        if side:
            k = self.twin[k]
        self.along_path(k, self.along_path(k, 0))
        return NOTHING

    def along_path(self, middle: cython.int, amount: cython.double) -> cython.double:
        """Push `amount` along the path through a slot; return its remaining bottleneck capacity."""
        room: cython.double = min(self.send(middle, amount), self.capacity[middle])  # stays exact
        k: cython.int = self.entry[self.head[middle]]
        while k >= 0:
            room = min(room, self.send(k, amount))
            k = self.entry[self.head[k]]
        k = self.entry[self.head[self.twin[middle]]]
        while k >= 0:
            room = min(room, self.send(self.twin[k], amount))
            k = self.entry[self.head[k]]
        return room

    def send(self, k: cython.int, amount: cython.double) -> cython.double:
        if not self.is_touched[k]:
            self.is_touched[k] = self.is_touched[self.twin[k]] = 1
            self.touched[self.changed] = k
            self.touched[self.changed + 1] = self.twin[k]
            self.changed += 2
        self.flow[k] += amount
        self.flow[self.twin[k]] -= amount
        room: cython.double = self.capacity[k] - self.flow[k]
        return room

    def divide(self, side: cython.int, inner: cython.int, outer: cython.int) -> cython.void:
        """Split the group of `inner` and `outer` by the cut around what search `side` reached."""
        old: cython.int = self.group[inner]
        i: cython.int
        f: cython.int
        for i in range(side * self.half, self.back[side]):
            f = self.queue[i]
            j: cython.int = self.latest[f] if self.scanned[f] >= 0 else -1
            self.scanned[f] = -1  # it may be in the queue again
            while j >= 0:
                following: cython.int = self.older[j]
                if self.mark[self.end[j ^ 1]] != self.stamp + side:
                    if self.group[f] == old:
                        self.move(j, outer)
                    elif self.group[self.end[j ^ 1]] == old:
                        self.move(j ^ 1, inner)
                j = following
        for i in range(side * self.half, self.back[side]):
            f = self.queue[i]
            if self.group[f] == old:
                self.group[f] = self.groups
                self.size[old] -= 1
                self.size[self.groups] += 1
        self.groups += 1
        self.attach(2 * self.edges, inner)
        self.attach(2 * self.edges + 1, outer)
        self.edges += 1

    def attach(self, j: cython.int, f: cython.int) -> cython.void:
        self.end[j], self.older[j], self.newer[j] = f, self.latest[f], -1
        if self.latest[f] >= 0:
            self.newer[self.latest[f]] = j
        self.latest[f] = j

    def move(self, j: cython.int, f: cython.int) -> cython.void:
        if self.newer[j] >= 0:
            self.older[self.newer[j]] = self.older[j]
        else:
            self.latest[self.end[j]] = self.older[j]
        if self.older[j] >= 0:
            self.newer[self.older[j]] = self.newer[j]
        self.attach(j, f)


def crossing_edges(face: ConstInts, parent: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairs of an edge and a face, such that the edge leaves that face's subtree.

    Faces are numbered in preorder, so of two different ones the later is not the other's ancestor.
    """
    count: cython.longlong = 0
    edge: Ints = ints(0)
    below: Ints = ints(0)
    filling: cython.int
    e: cython.int
    for filling in range(2):
        edge, below = ints(count), ints(count)
        count = 0
        with cython.nogil:
            for e in range(len(face) // 2):
                f: cython.int = face[2 * e]
                g: cython.int = face[2 * e + 1]
                while f != g:
                    f, g = max(f, g), min(f, g)
                    if filling:
                        edge[count], below[count] = e, f
                    count += 1
                    poll(count)
                    f = parent[f]
        if count >= 2147483647:
            raise MemoryError(f"the cycles have {count:,} edges in all")
    return np.asarray(edge), np.asarray(below)
