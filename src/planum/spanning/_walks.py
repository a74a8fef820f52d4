"""Building one spanning tree of a connected graph: by a search, or by Wilson's random walks.

See Wilson, "Generating random spanning trees more quickly than the cover time" (1996).

tail[d]        dart -> node
first[v]       node -> slot    the darts out of v are dart[first[v] .. first[v + 1] - 1]

The search:

order[i]       slot -> node    in the order reached, for i < reached
arrival[v]     node -> dart    the one into v; -1 for the root, -2 until v is reached
seen[v]        node -> count   edges to nodes reached: while v waits, these are its ancestors
tried[v]       node -> slot    its darts are sorted by rank, and those before this slot are tried

The walks:

length[e]      edge -> count   without weights, it is crossed as often as a path this long would be
cumulative[i]  slot -> sum     with weights, those of the darts of its node, up to dart[i]
leaving[v]     node -> dart    by which a walk last left v, which erases its loops
inside[v]      node -> flag    1 once v is in the tree
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.heap import Heap
    from cython.cimports.planum.core.kernel import poll
    from cython.cimports.planum.core.random import Random
else:
    from planum.core.heap import Heap
    from planum.core.kernel import poll
    from planum.core.random import Random


@cython.final
@cython.cclass
class GuidedSearch:
    """A breadth-first or ranked depth-first search. It can run once, and reorders `dart`."""

    def __init__(self, first: np.ndarray, dart: np.ndarray, tail: np.ndarray) -> None:
        n = len(first) - 1
        self.first, self.dart, self.tail = first, dart, tail
        self.order, self.tried = ints(n), first.copy()
        self.arrival = np.full(n, -2, np.int32)
        self.seen = np.zeros(n, np.int32)
        self.heap = Heap(int(np.diff(first).max(initial=0)))
        self.reached = 0

    def run(self, root: cython.int, ranking: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return `order` and `arrival`: breadth-first if `ranking` is None, else depth-first.

        `ranking` gives what an ancestor and what a unit of degree add to the rank of a neighbour.
        """
        self.reach(root, -1)
        if ranking is None:
            with cython.nogil:
                self.breadth_first()
        else:
            self.per_ancestor, self.per_degree = ranking
            with cython.nogil:
                self.depth_first(root)
        return np.asarray(self.order), np.asarray(self.arrival)

    def breadth_first(self) -> cython.int:
        done: cython.int = 0
        i: cython.int
        while done < self.reached:
            poll(done)
            v: cython.int = self.order[done]
            for i in range(self.first[v], self.first[v + 1]):
                if self.arrival[self.tail[self.dart[i] ^ 1]] == -2:
                    self.reach(self.tail[self.dart[i] ^ 1], self.dart[i])
            done += 1
        return 0

    def depth_first(self, v: cython.int) -> cython.int:
        """Search depth-first. Ranks are set once: finished subtrees touch no unreached node."""
        self.rank_neighbours(v)
        while True:
            if self.tried[v] == self.first[v + 1]:
                if self.arrival[v] < 0:
                    return 0
                v = self.tail[self.arrival[v]]
                continue
            d: cython.int = self.dart[self.tried[v]]
            self.tried[v] += 1
            if self.arrival[self.tail[d ^ 1]] == -2:
                poll(self.reached)
                v = self.tail[d ^ 1]
                self.reach(v, d)
                self.rank_neighbours(v)

    def reach(self, v: cython.int, d: cython.int) -> cython.void:
        self.arrival[v] = d
        self.order[self.reached] = v
        self.reached += 1

    def rank_neighbours(self, v: cython.int) -> cython.void:
        i: cython.int
        for i in range(self.first[v], self.first[v + 1]):
            self.seen[self.tail[self.dart[i] ^ 1]] += 1
        for i in range(self.first[v], self.first[v + 1]):
            w: cython.int = self.tail[self.dart[i] ^ 1]
            degree: cython.int = self.first[w + 1] - self.first[w]
            rank: cython.longlong = self.per_ancestor * self.seen[w] + self.per_degree * degree
            self.heap.push(self.dart[i], rank)
        for i in range(self.first[v], self.first[v + 1]):
            self.dart[i] = self.heap.pop()


@cython.final
@cython.cclass
class Wilson:
    """Loop-erased walks towards node 0, for a graph without loops."""

    def __init__(
        self,
        first: np.ndarray,
        dart: np.ndarray,
        tail: np.ndarray,
        length: np.ndarray,
        weights: Any,
    ) -> None:
        n = len(first) - 1
        self.first, self.dart, self.tail, self.length = first, dart, tail, length
        self.leaving, self.inside = ints(n), ints(n)
        self.weighted = weights is not None
        self.cumulative = np.empty(0) if weights is None else weights[dart >> 1]
        v: cython.int
        i: cython.int
        for v in range(n if self.weighted else 0):
            for i in range(self.first[v] + 1, self.first[v + 1]):
                self.cumulative[i] += self.cumulative[i - 1]

    def tree(self, rng: np.random.Generator, budget: cython.longlong) -> Any:
        """Return the edges of a random tree, or None if it takes more than `budget` steps."""
        self.random = Random(rng)
        with cython.nogil:
            done: cython.bint = self.walk(budget)
        return np.asarray(self.leaving)[1:] >> 1 if done else None

    def walk(self, budget: cython.longlong) -> cython.bint:
        steps: cython.longlong = 0
        start: cython.int
        for start in range(len(self.inside)):
            self.inside[start] = start == 0
        for start in range(len(self.inside)):
            v: cython.int = start
            while not self.inside[v]:
                steps += 1
                poll(steps)
                if steps > budget:
                    return False
                d: cython.int = self.step(v)
                if d >= 0:
                    self.leaving[v] = d
                    v = self.tail[d ^ 1]
            v = start
            while not self.inside[v]:
                self.inside[v] = 1
                v = self.tail[self.leaving[v] ^ 1]
        return True

    def step(self, v: cython.int) -> cython.int:
        """Return a random dart out of v, or -1 to stay. Without weights nothing is rounded."""
        low: cython.int = self.first[v]
        high: cython.int = self.first[v + 1] - 1
        if not self.weighted:
            d: cython.int = self.dart[low + self.random.below(high - low + 1)]
            length: cython.int = self.length[d >> 1]
            return d if length == 1 or self.random.below(length) == 0 else -1
        point: cython.double = self.random.uniform() * self.cumulative[high]
        while low < high:
            middle: cython.int = (low + high) >> 1
            if self.cumulative[middle] > point:
                high = middle
            else:
                low = middle + 1
        chosen: cython.int = self.dart[low]
        return chosen
