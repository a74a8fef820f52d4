"""Greedy colouring in smallest-last order, with Kempe chain interchanges to free colours.

The graph is simple. A *vertex* is a node's position in the order of colouring.

first[v]      vertex -> i       its neighbours, sorted, are adjacent[first[v] .. first[v + 1] - 1]
color[v]      vertex -> colour  -1 for the *hole*, the one vertex up to `latest` without a colour
uses[c]       colour -> count   among the neighbours of the hole
chain[i]      the vertices of the chain being followed, for i < length
flags[v]      vertex -> BESIDE the hole, and CHAINED

Steps are counted against a budget for each number of colours, so the time is O(n + m).
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
    from cython.cimports.planum.core.random import Random
else:
    from planum.core.kernel import ConstInts, Ints, poll
    from planum.core.random import Random

BESIDE = cython.declare(cython.int, 1)
CHAINED = cython.declare(cython.int, 2)


def depth_parity(parent: ConstInts) -> np.ndarray:
    """Return the parity of the depth of each vertex of a forest in preorder."""
    parity: Ints = ints(len(parent))
    v: cython.int
    with cython.nogil:
        for v in range(len(parent)):
            parity[v] = 0 if parent[v] < 0 else 1 - parity[parent[v]]
    return np.asarray(parity)


def kempe_colors(n: int, tail: np.ndarray, planar: bool, rng: np.random.Generator) -> np.ndarray:
    """Return a proper colour for each node of a non-bipartite graph, from one random attempt."""
    darts, first = group_by(tail, n)
    vertex = _smallest_last(first, tail[darts ^ 1], rng.permutation(n).astype(np.int32))
    tail = vertex[tail]
    darts, first = group_by(tail, n)
    by_head = darts ^ 1
    adjacent = tail[darts][group_by(tail[by_head], n)[0]]
    search: Kempe = Kempe(first, adjacent, planar, Random(rng))
    with cython.nogil:
        search.run()
    found = np.asarray(search.color)[vertex]
    colors: np.ndarray = (np.cumsum(np.bincount(found) > 0) - 1)[found]  # swaps may drop a colour
    return colors


def _smallest_last(first: ConstInts, adjacent: ConstInts, shuffled: ConstInts) -> np.ndarray:
    """Return each node's position in Matula and Beck's smallest-last order, by a bucket queue."""
    n: cython.int = len(shuffled)
    place: Ints = np.full(n, -1, np.int32)
    degree: Ints = np.diff(first)
    after: Ints = np.full(2 * n, -1, np.int32)  # the list of degree k has its head at n + k
    before: Ints = ints(n)
    least: cython.int = 0
    i: cython.int
    k: cython.int
    with cython.nogil:
        for i in range(n):
            _link(after, before, shuffled[i], n + degree[shuffled[i]])
        for i in range(n - 1, -1, -1):
            poll(i)
            while after[n + least] < 0:
                least += 1
            v: cython.int = after[n + least]
            _unlink(after, before, v)
            place[v] = i
            for k in range(first[v], first[v + 1]):
                w: cython.int = adjacent[k]
                if place[w] < 0:
                    degree[w] -= 1
                    _unlink(after, before, w)
                    _link(after, before, w, n + degree[w])
            least = max(least - 1, 0)
    return np.asarray(place)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _link(after: Ints, before: Ints, v: cython.int, anchor: cython.int) -> cython.void:
    after[v] = after[anchor]
    before[v] = anchor
    if after[v] >= 0:
        before[after[v]] = v
    after[anchor] = v


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _unlink(after: Ints, before: Ints, v: cython.int) -> cython.void:
    after[before[v]] = after[v]
    if after[v] >= 0:
        before[after[v]] = before[v]


@cython.final
@cython.cclass
class Kempe:
    """The search. It starts with three colours, and adds one only when it cannot free any."""

    def __init__(self, first: ConstInts, adjacent: ConstInts, planar: bool, random: Random) -> None:
        n = len(first) - 1
        self.first = first
        self.adjacent = adjacent
        self.planar = planar
        self.random = random
        self.color = np.full(n, -1, np.int32)
        self.uses = ints(n + 1)
        self.chain = ints(n)
        self.flags = np.zeros(n, np.uint8)
        self.palette = 2
        self.latest = self.hole = self.end = self.length = self.rounds = 0
        self.budget = 0

    def run(self) -> cython.int:
        v: cython.int
        self.add_color()
        for v in range(len(self.color)):
            poll(v)
            self.latest = v
            self.move_hole(v)
            c: cython.int = self.free_color()
            if c < 0:
                c = self.search()
            if c < 0:
                c = self.palette
                self.add_color()
            self.color[self.hole] = c
        return 0

    def add_color(self) -> cython.void:
        """Add a colour and set its budget, which is large only for a planar graph's fourth."""
        self.palette += 1
        size: cython.longlong = len(self.adjacent) + 10_000
        if self.planar and self.palette == 4:
            self.rounds = 4096
            self.budget = 400 * size
        else:
            self.rounds = 16 if self.palette == 3 else 256
            self.budget = 256 * size // self.palette // self.palette + 500_000

    def move_hole(self, v: cython.int) -> cython.void:
        """Uncolour v and make it the hole. Its neighbours up to `latest` end at adjacent[end]."""
        self.hole = v
        self.color[v] = -1
        self.end = self.first[v]
        while self.end < self.first[v + 1] and self.adjacent[self.end] <= self.latest:
            self.end += 1

    def free_color(self) -> cython.int:
        """Return the lowest colour that no neighbour of the hole has, or -1 with `uses` set."""
        i: cython.int
        enough: cython.int = min(self.palette, self.end - self.first[self.hole] + 1)
        for i in range(enough):
            self.uses[i] = 0
        for i in range(self.first[self.hole], self.end):
            if self.color[self.adjacent[i]] < enough:
                self.uses[self.color[self.adjacent[i]]] += 1
        for i in range(enough):
            if self.uses[i] == 0:
                return i
        return -1

    def search(self) -> cython.int:
        """Return a colour for the hole, which may have moved, or -1.

        Chains can span the graph, and a short one is usually a few random changes away. So most
        rounds follow only short chains: every 2^k-th goes 4^k times as far.
        """
        turn: cython.int
        for turn in range(1, self.rounds + 1):
            if self.budget <= 0:
                break
            reach: cython.longlong = turn & -turn
            reach *= 4 * self.palette * self.palette * reach
            if reach > 1024:
                poll(0xFFFF)
            c: cython.int = self.free_by_swap(reach)
            if c < 0:
                self.perturb(reach)
                c = self.free_color()
            if c >= 0:
                return c
        return -1

    def free_by_swap(self, reach: cython.longlong) -> cython.int:
        """Return a colour a freed by an a-b interchange, or -1.

        The interchange works if no a-b chain joins neighbours of the hole that have both colours.
        """
        i: cython.int
        j: cython.int
        k: cython.int
        freed: cython.int = -1
        offset: cython.int = self.random.below(self.palette)
        self.flag_neighbours(BESIDE)
        for i in range(self.palette):
            a: cython.int = (i + offset) % self.palette
            if self.palette > 4 and self.uses[a] > 1:
                continue  # among many colours, the steps are better spent on the rare ones
            starts: cython.int = 0
            self.budget -= self.end - self.first[self.hole]
            for k in range(self.first[self.hole], self.end):
                if self.color[self.adjacent[k]] == a:
                    self.chain[starts] = self.adjacent[k]
                    starts += 1
            for j in range(1, self.palette):
                if freed >= 0 or self.budget <= 0:
                    break
                self.budget -= starts
                for k in range(starts):
                    self.extend(self.chain[k])
                if self.swap(a, (a + j) % self.palette, reach):
                    freed = a
        self.flag_neighbours(0)
        return freed

    def perturb(self, reach: cython.longlong) -> cython.void:
        """Take the colour of a random neighbour if it alone has it, or swap a chain through it."""
        begin: cython.int = self.first[self.hole]
        w: cython.int = self.adjacent[begin + self.random.below(self.end - begin)]
        a: cython.int = self.color[w]
        if self.uses[a] == 1 and self.first[w + 1] - self.first[w] <= reach:
            self.color[self.hole] = a
            self.move_hole(w)
        else:
            self.extend(w)
            self.swap(a, (a + 1 + self.random.below(self.palette - 1)) % self.palette, reach)

    def flag_neighbours(self, flag: cython.int) -> cython.void:
        k: cython.int
        for k in range(self.first[self.hole], self.end):
            self.flags[self.adjacent[k]] = flag

    def extend(self, v: cython.int) -> cython.void:
        self.flags[v] |= CHAINED
        self.chain[self.length] = v
        self.length += 1

    def swap(self, a: cython.int, b: cython.int, reach: cython.longlong) -> cython.bint:
        """Interchange a and b if the chain can be completed, and return whether it could.

        The chain is emptied either way.
        """
        whole: cython.bint = self.follow(a, b, reach)
        i: cython.int
        for i in range(self.length):
            v: cython.int = self.chain[i]
            self.flags[v] &= BESIDE
            if whole:
                self.color[v] = a + b - self.color[v]
        self.length = 0
        return whole

    def follow(self, a: cython.int, b: cython.int, reach: cython.longlong) -> cython.bint:
        """Grow the chain. It fails after `reach` steps, or at a new vertex BESIDE the hole."""
        i: cython.int = 0
        k: cython.int
        while i < self.length:
            v: cython.int = self.chain[i]
            other: cython.int = a + b - self.color[v]
            for k in range(self.first[v], self.first[v + 1]):
                w: cython.int = self.adjacent[k]
                if w > self.latest:
                    break
                reach -= 1
                self.budget -= 1
                if reach < 0:
                    return False
                if self.color[w] == other and not self.flags[w] & CHAINED:
                    if self.flags[w] & BESIDE:
                        return False
                    self.extend(w)
            i += 1
        return True
