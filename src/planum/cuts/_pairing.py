"""A minimum-cost pairing of the edges of a graph, by Edmonds' weighted blossom algorithm.

A *vertex* here is an edge of that graph. Two darts d and x out of one node form a *link* between
the vertices d >> 1 and x >> 1, which costs cost[d] + cost[x]. The goal is a perfect matching,
except that a vertex may do without a mate by using an *exit*, a dart d that costs cost[d].

All alternating trees grow at once. Their duals change at a `rate` of 1 or -1, and an event queue
holds the time at which each vertex may next have a tight link. With equal costs, many links are
tight at once and blossoms nest thousands deep. Three things keep that cheap. Ties are served first
in, first out, so the trees stay of similar size. A blossom takes over the *group* of its largest
child, so only the smaller ones are relabelled. And its vertices are scanned a few at a time, since
an augmentation often makes the rest of the scan unnecessary.

succ[d]       dart -> dart      the next out of the same node; EXIT for an exit
group[v]      vertex -> group   of its outermost blossom; groups are numbered like vertices
offset[v]     vertex -> number  its dual and those of its blossoms sum to this plus `value(group)`
after[v]      vertex -> vertex  the next in its blossoms, each of which is a run of this list

rate[g]       group -> 1 if it is even in a tree, -1 if it is odd, and else 0
start[g]      group -> number   its value at time 0, if it had always had this rate
state[g]      group -> its outermost `blossom`; the darts of the link to its `mate`, -1 for a root,
              and if odd to its `parent`; `mate_far` is EXIT for an exit; its `tree`, in whose list
              it is between `left` and `right`; the last `stamp` at which a walk `passed` it

A blossom is a vertex, or a number from n up.

part[b]       blossom -> its `group` while outermost; its `size`, and `first` and `last` vertex; the
              next vertex to be scanned, its `cursor`; a `child`; and its `sibling` on the cycle of
              its parent, with the darts of the link to it, `here` and `there`
dual[b]       blossom -> its dual; while it is outermost, its group's value minus that
"""

import cython
import numpy as np

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, Longs, poll
    from cython.cimports.planum.cuts._events import EventQueue
else:
    from planum.core.kernel import Ints, Longs, poll
    from planum.cuts._events import EventQueue

    BATCH, EXIT = 8, -2

NEVER = cython.declare(cython.longlong, 2**63 - 1)


@cython.final
@cython.cclass
class Pairing:
    """The solver. Costs are even, non-negative and below 2^60 in total. A solution must exist."""

    def __init__(self, succ: np.ndarray, cost: Longs, is_exit: np.ndarray) -> None:
        n = len(succ) // 2
        blossoms = n + n // 2
        self.n, self.succ, self.cost = n, np.where(is_exit, EXIT, succ), cost
        self.group, self.after = np.arange(n, dtype=np.int32), ints(n)
        self.offset, self.start = np.zeros(n, np.int64), np.zeros(n, np.int64)
        self.rate, self.dual = np.zeros(n, np.int32), np.zeros(blossoms, np.int64)
        self.state = records(n, "blossom mate mate_far parent parent_far tree left right passed")
        self.part = records(blossoms, "group size first last cursor child sibling here there")
        self.spare = np.arange(blossoms - 1, n - 1, -1, dtype=np.int32)
        self.spares, self.cycle = n // 2, ints(n + 1)
        self.events = EventQueue(blossoms)
        self.trees = self.stamp = 0
        with cython.nogil:
            self.match_for_free()

    def advance(self, steps: cython.int) -> int:
        """Process at most `steps` events, and return how many vertices are still unmatched."""
        i: cython.int
        with cython.nogil:
            for i in range(steps):
                if self.trees == 0:
                    break
                poll(i)
                self.serve(self.events.next_due())
        return self.trees

    def matched_darts(self) -> np.ndarray:
        """Return the dart by which each vertex is matched, once all are."""
        darts: Ints = ints(self.n)
        v: cython.int
        with cython.nogil:
            for v in range(self.n):
                poll(v)
                while self.state[self.group[v]].blossom != v:
                    self.open(self.group[v])
                darts[v] = self.state[v].mate
        return np.asarray(darts)

    def match_for_free(self) -> cython.void:
        """Match along zero-cost links, and start a tree at each vertex that is left."""
        v: cython.int
        d: cython.int
        for v in range(self.n):
            self.state[v].blossom = self.part[v].group = self.part[v].first = self.part[v].last = v
            self.state[v].mate = self.state[v].mate_far = self.state[v].passed = -1
            self.part[v].size = 1
        for d in range(2 * self.n):
            x: cython.int = self.succ[d]
            while x != d and self.cost[d] == 0 and self.state[d >> 1].mate < 0:
                if x == EXIT:
                    self.state[d >> 1].mate, self.state[d >> 1].mate_far = d, EXIT
                    break
                if self.cost[x] == 0 and self.state[x >> 1].mate < 0 and x != d ^ 1:
                    self.match(d, x)
                x = self.succ[x]
        for v in range(self.n):
            if self.state[v].mate < 0:
                self.state[v].tree = self.state[v].left = self.state[v].right = v
                self.rate[v] = 1
                self.trees += 1
                self.events.add(v)

    def serve(self, b: cython.int) -> cython.void:
        if b < self.n:
            self.scan(b)
            return
        g: cython.int = self.part[b].group
        if self.state[g].blossom == b and self.rate[g] < 0:
            if self.value(g) == self.dual[b]:
                self.expand(g)
            else:
                self.events.schedule(b, self.events.now + self.value(g) - self.dual[b])
            return
        _: cython.int
        for _ in range(BATCH):
            v: cython.int = self.part[b].cursor
            if v < 0:
                return
            self.part[b].cursor = -1 if v == self.part[b].last else self.after[v]
            self.scan(v)
        self.events.add(b)

    def scan(self, v: cython.int) -> cython.void:
        """Use the tight links of v, and schedule it for the next that will be."""
        now: cython.longlong = self.events.now
        soonest: cython.longlong = NEVER
        g: cython.int = self.group[v]
        total: cython.longlong = self.offset[v] + self.value(g)
        d: cython.int
        for d in range(2 * v, 2 * v + 2):
            x: cython.int = self.succ[d]
            if x == EXIT:
                if self.rate[g] > 0 and self.cost[d] == total:
                    self.augment(g)
                    self.state[g].mate, self.state[g].mate_far = d, EXIT
                elif self.rate[g] > 0:
                    soonest = min(soonest, now + self.cost[d] - total)
                continue
            while x != d and self.rate[g] >= 0:
                h: cython.int = self.group[x >> 1]
                speed: cython.int = self.rate[g] + self.rate[h]
                if speed > 0 and h != g:
                    slack: cython.longlong = self.cost[d] + self.cost[x] - total
                    slack -= self.offset[x >> 1] + self.start[h] + self.rate[h] * now
                    assert slack >= 0
                    if slack > 0:
                        soonest = min(soonest, now + (slack >> (speed - 1)))
                    else:
                        self.use(d, x)
                        g = self.group[v]
                x = self.succ[x]
        if soonest != NEVER:
            self.events.schedule(v, soonest)

    def use(self, d: cython.int, x: cython.int) -> cython.void:
        g: cython.int = self.group[d >> 1]
        h: cython.int = self.group[x >> 1]
        if self.rate[g] == 0:
            g, h, d, x = h, g, x, d
        if self.rate[h] == 0 and self.state[h].mate_far == EXIT:
            self.augment(g)
            self.match(d, x)
        elif self.rate[h] == 0:
            self.grow(d, x)
        elif self.state[g].tree == self.state[h].tree:
            self.shrink(d, x)
        else:
            self.augment(g)
            self.augment(h)
            self.match(d, x)

    def grow(self, d: cython.int, x: cython.int) -> cython.void:
        """Add the group of x, and its mate, to the tree of d."""
        g: cython.int = self.group[x >> 1]
        self.state[g].parent, self.state[g].parent_far = x, d
        self.enter(g, -1, self.group[d >> 1])
        self.enter(self.group[self.state[g].mate_far >> 1], 1, g)

    def augment(self, g: cython.int) -> cython.void:
        """Flip the path from an even group to its root, and dissolve the tree."""
        far: cython.int = self.state[g].mate_far
        while far >= 0:
            odd: cython.int = self.group[far >> 1]
            far = self.state[self.group[self.state[odd].parent_far >> 1]].mate_far
            self.match(self.state[odd].parent, self.state[odd].parent_far)
        self.trees -= 1
        while self.rate[g] != 0:
            self.set_rate(g, 0)
            g = self.state[g].right

    def above(self, g: cython.int) -> cython.int:
        """Return the parent of a group in its tree; -1 for a root."""
        far: cython.int = self.state[g].mate_far if self.rate[g] > 0 else self.state[g].parent_far
        return -1 if far < 0 else self.group[far >> 1]

    def common_ancestor(self, g: cython.int, h: cython.int) -> cython.int:
        """Return the lowest common ancestor. Walking up in turn costs O(length of the cycle)."""
        self.stamp = (self.stamp + 1) & 0x7FFFFFFF
        while g < 0 or self.state[g].passed != self.stamp:
            if g >= 0:
                self.state[g].passed = self.stamp
                g = self.above(g)
            g, h = h, g
        return g

    def shrink(self, d: cython.int, x: cython.int) -> cython.void:
        """Make a blossom of the cycle that a link closes in a tree."""
        base: cython.int = self.common_ancestor(self.group[d >> 1], self.group[x >> 1])
        self.chain(d, x)
        largest: cython.int = base
        self.cycle[0] = base
        count: cython.int = 1
        side: cython.int
        i: cython.int
        for side in range(2):
            g: cython.int = self.group[(x if side else d) >> 1]
            while g != base:
                is_even: cython.bint = self.rate[g] > 0
                near: cython.int = self.state[g].mate if is_even else self.state[g].parent
                far: cython.int = self.state[g].mate_far if is_even else self.state[g].parent_far
                self.chain(near if side else far, far if side else near)
                if (
                    self.part[self.state[g].blossom].size
                    > self.part[self.state[largest].blossom].size
                ):
                    largest = g
                self.cycle[count] = g
                count += 1
                g = self.group[far >> 1]
        self.spares -= 1
        b: cython.int = self.spare[self.spares]
        self.part[b].group, self.part[b].size, self.part[b].cursor = largest, 0, -1
        for i in range(count):
            self.absorb(self.cycle[i], b)
        self.dual[b] = self.value(largest)
        self.state[largest].blossom = b
        self.state[largest].mate = self.state[base].mate
        self.state[largest].mate_far = self.state[base].mate_far

    def chain(self, d: cython.int, x: cython.int) -> cython.void:
        """Let the blossom of x follow that of d on a new cycle."""
        c: cython.int = self.state[self.group[d >> 1]].blossom
        self.part[c].sibling = self.state[self.group[x >> 1]].blossom
        self.part[c].here, self.part[c].there = d, x

    def absorb(self, g: cython.int, b: cython.int) -> cython.void:
        c: cython.int = self.state[g].blossom
        self.set_rate(g, 1)
        self.dual[c] = self.value(g) - self.dual[c]
        if self.part[b].size == 0:
            self.part[b].first, self.part[b].child = self.part[c].first, c
        else:
            self.after[self.part[b].last] = self.part[c].first
        self.part[b].last = self.part[c].last
        self.part[b].size += self.part[c].size
        if g != self.part[b].group:
            self.leave(g)
            self.rename(c, self.part[b].group, self.value(g) - self.value(self.part[b].group))

    def rename(self, b: cython.int, g: cython.int, shift: cython.longlong) -> cython.void:
        v: cython.int = self.part[b].first
        _: cython.int
        for _ in range(self.part[b].size):
            self.group[v] = g
            self.offset[v] += shift
            v = self.after[v]

    def open(self, g: cython.int) -> cython.int:
        """Replace a blossom by its children, matched and in no tree, and return their number.

        `cycle` lists them from the base on, and ends with the base again.
        """
        b: cython.int = self.state[g].blossom
        value: cython.longlong = self.value(g)
        mate: cython.int = self.state[g].mate
        far: cython.int = self.state[g].mate_far
        self.part[b].cursor = -1
        self.spare[self.spares] = b
        self.spares += 1
        c: cython.int = self.part[b].child
        count: cython.int = 0
        while count == 0 or c != self.part[b].child:
            h: cython.int = self.part[c].group
            if h != g:
                self.rename(c, h, 0)
            self.state[h].blossom, self.rate[h], self.start[h] = c, 0, value
            self.dual[c] = value - self.dual[c]
            c = self.part[c].sibling
            count += 1
        h = self.group[mate >> 1]
        self.state[h].mate, self.state[h].mate_far = mate, far
        c = self.state[h].blossom
        i: cython.int
        for i in range(count + 1):
            self.cycle[i] = c
            if i & 1 and i < count:
                self.match(self.part[c].here, self.part[c].there)
            c = self.part[c].sibling
        return count

    def expand(self, g: cython.int) -> cython.void:
        """Expand an odd blossom whose dual is 0. The tree keeps the even path around its cycle."""
        near: cython.int = self.state[g].parent
        far: cython.int = self.state[g].parent_far
        self.leave(g)
        count: cython.int = self.open(g)
        i: cython.int = 0
        while self.cycle[i] != self.state[self.group[near >> 1]].blossom:
            i += 1
        step: cython.int = 1 if i & 1 else -1
        while 0 < i < count:
            self.grow(far, near)
            i += 2 * step
            c: cython.int = self.cycle[i - 1 if step > 0 else i]
            near = self.part[c].there if step > 0 else self.part[c].here
            far = self.part[c].here if step > 0 else self.part[c].there
        g = self.group[near >> 1]
        self.state[g].parent, self.state[g].parent_far = near, far
        self.enter(g, -1, self.group[far >> 1])
        for i in range(count):
            if self.rate[self.part[self.cycle[i]].group] == 0:
                self.wake(self.cycle[i])

    def match(self, d: cython.int, x: cython.int) -> cython.void:
        g: cython.int = self.group[d >> 1]
        h: cython.int = self.group[x >> 1]
        self.state[g].mate = self.state[h].mate_far = d
        self.state[h].mate = self.state[g].mate_far = x

    def enter(self, g: cython.int, rate: cython.int, beside: cython.int) -> cython.void:
        self.state[g].tree = self.state[beside].tree
        self.state[g].left, self.state[g].right = beside, self.state[beside].right
        self.state[self.state[g].right].left = g
        self.state[beside].right = g
        self.set_rate(g, rate)

    def leave(self, g: cython.int) -> cython.void:
        self.state[self.state[g].left].right = self.state[g].right
        self.state[self.state[g].right].left = self.state[g].left

    def value(self, g: cython.int) -> cython.longlong:
        found: cython.longlong = self.start[g] + self.rate[g] * self.events.now
        return found

    def set_rate(self, g: cython.int, rate: cython.int) -> cython.void:
        """Set the rate. Invariant: a link with falling slack is scanned before it is tight."""
        b: cython.int = self.state[g].blossom
        if rate > self.rate[g] or (rate < 0 and b >= self.n):
            self.wake(b)
        self.start[g] += (self.rate[g] - rate) * self.events.now
        self.rate[g] = rate

    def wake(self, b: cython.int) -> cython.void:
        self.part[b].cursor = self.part[b].first
        self.events.add(b)
