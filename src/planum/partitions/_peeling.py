"""Five-colouring and an independent set, by removing vertices of low degree: O(n + m).

Peeling works on the simple graph, which it never changes.

first[v]      vertex -> i       its distinct neighbours are adjacent[first[v] .. first[v + 1] - 1]
degree[v]     vertex -> count   of remaining neighbours; negative once v is chosen or discarded
order[i]      the vertices as they were peeled, for i < peeled
link[2v], link[2v + 1]          before and after v in the circular list of degree k, headed by n + k

Merging takes over where every remaining vertex has five or more neighbours, and edits that core.

head[d]              dart -> vertex
after[d], before[d]  dart -> dart     in a circular list around its tail, in no particular order
some[v]              vertex -> dart   any dart of that list
stack[i]             vertices to be tried, for i < waiting; stacked[v] says whether v is one
log[8i..]            step -> the vertex removed, its five neighbours (-1 if fewer), and the
                     neighbours x and y that were then merged into x (-1 if none)
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.compact import CompactMap
    from cython.cimports.planum.core.kernel import Bytes, Ints, poll
else:
    from planum.core.compact import CompactMap
    from planum.core.kernel import Bytes, Ints, poll

UNCOLORED = cython.declare(cython.int, 7)
SMALL = cython.declare(cython.int, 11)


def colors(compact: CompactMap) -> np.ndarray:
    """Return the colour of each vertex of a plane map."""
    peeling: Peeling = Peeling(compact)
    color: Bytes = np.full(compact.n, UNCOLORED, np.uint8)
    with cython.nogil:
        peeling.peel()
    if peeling.peeled < compact.n:
        in_core = np.asarray(peeling.degree) > 4
        np.asarray(color)[in_core] = _color_core(peeling.first, peeling.adjacent, in_core)
    with cython.nogil:
        peeling.color_peeled(color)
    return np.asarray(color)


def _color_core(first: Ints, adjacent: Ints, in_core: np.ndarray) -> np.ndarray:
    tails = np.repeat(np.arange(len(in_core), dtype=np.int32), np.diff(first))
    heads = np.asarray(adjacent)[: len(tails)]
    kept = (tails < heads) & in_core[tails] & in_core[heads]
    number = np.cumsum(in_core, dtype=np.int32) - 1
    ends = np.column_stack((number[tails[kept]], number[heads[kept]]))
    merging: Merging = Merging(int(in_core.sum()), ends.ravel())
    color: Bytes = np.full(merging.n, UNCOLORED, np.uint8)
    with cython.nogil:
        merging.reduce()
        merging.unwind(color)
    return np.asarray(color)


def independent_vertices(compact: CompactMap) -> np.ndarray:
    """Return 1 for each vertex that Kirkpatrick and Snoeyink's greedy rule chooses, else 0."""
    peeling: Peeling = Peeling(compact)
    chosen: Bytes = np.zeros(compact.n, np.uint8)
    with cython.nogil:
        peeling.choose_greedily(chosen)
    return np.asarray(chosen)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _first_free(taken: cython.int) -> cython.int:
    """Return the lowest colour whose bit is clear."""
    return (taken & 1) + (taken & 3 == 3) + (taken & 7 == 7) + (taken & 15 == 15)


@cython.final
@cython.cclass
class Peeling:
    def __init__(self, compact: CompactMap) -> None:
        self.n = compact.n
        self.peeled = 0
        self.first = ints(compact.n + 1)
        self.adjacent = ints(compact.slots)
        self.degree = ints(compact.n)
        self.link = ints(2 * compact.n + 20)
        self.order = np.full(compact.n + 1, -1, np.int32)
        with cython.nogil:
            self.list_neighbours(compact)

    def list_neighbours(self, compact: CompactMap) -> cython.void:
        """List the distinct neighbours. Meanwhile order[w] is the last vertex that listed w."""
        size: cython.int = 0
        v: cython.int
        k: cython.int
        self.first[0] = 0
        for v in range(self.n):
            self.order[v] = v
            for k in range(compact.first[v], compact.first[v + 1]):
                w: cython.int = compact.head[k]
                self.adjacent[size] = w
                size += self.order[w] != v
                self.order[w] = v
            self.first[v + 1] = size
            self.degree[v] = size - self.first[v]

    def peel(self) -> cython.int:
        """Remove vertices of degree at most 4. Degrees only fall, so none is queued twice."""
        size: cython.int = 0
        v: cython.int
        i: cython.int
        for v in range(self.n):
            self.order[size] = v
            size += 1 if self.degree[v] <= 4 else 0
        while self.peeled < size:
            poll(self.peeled)
            v = self.order[self.peeled]
            self.peeled += 1
            for i in range(self.first[v], self.first[v + 1]):
                w: cython.int = self.adjacent[i]
                self.degree[w] -= 1
                self.order[size] = w
                size += self.degree[w] == 4
        return 0

    def color_peeled(self, color: Bytes) -> cython.int:
        """Colour the peeled vertices in reverse: each has at most four coloured neighbours."""
        step: cython.int
        i: cython.int
        for step in range(self.peeled - 1, -1, -1):
            poll(step)
            v: cython.int = self.order[step]
            taken: cython.int = 0
            for i in range(self.first[v], self.first[v + 1]):
                taken |= 1 << cython.cast(cython.int, color[self.adjacent[i]])
            color[v] = _first_free(taken)
        return 0

    def choose_greedily(self, chosen: Bytes) -> cython.int:
        """Discard degrees above 9, then keep choosing a least degree and discarding neighbours."""
        v: cython.int
        i: cython.int
        j: cython.int
        for v in range(self.n, self.n + 10):
            self.link[2 * v] = v
            self.link[2 * v + 1] = v
        for v in range(self.n):
            if self.first[v + 1] - self.first[v] > 9:
                self.degree[v] = -1
                for i in range(self.first[v], self.first[v + 1]):
                    self.degree[self.adjacent[i]] -= 1
        for v in range(self.n - 1, -1, -1):
            if self.degree[v] == 0:
                chosen[v] = 1
            elif self.degree[v] > 0:
                self.enqueue(v)
        anchor: cython.int = self.n
        while anchor < self.n + 10:
            v = self.link[2 * anchor + 1]
            if v == anchor:
                anchor += 1
                continue
            self.peeled += 1
            poll(self.peeled)
            chosen[v] = 1
            self.dequeue(v)
            self.degree[v] = -1
            for i in range(self.first[v], self.first[v + 1]):
                w: cython.int = self.adjacent[i]
                if self.degree[w] >= 0:
                    self.dequeue(w)
                    self.degree[w] = -1
                    for j in range(self.first[w], self.first[w + 1]):
                        x: cython.int = self.adjacent[j]
                        if self.degree[x] >= 0:
                            self.dequeue(x)
                            self.degree[x] -= 1
                            self.enqueue(x)
            anchor = self.n
        return 0

    def enqueue(self, v: cython.int) -> cython.void:
        anchor: cython.int = self.n + self.degree[v]
        following: cython.int = self.link[2 * anchor + 1]
        self.link[2 * v] = anchor
        self.link[2 * v + 1] = following
        self.link[2 * following] = v
        self.link[2 * anchor + 1] = v

    def dequeue(self, v: cython.int) -> cython.void:
        self.link[2 * self.link[2 * v] + 1] = self.link[2 * v + 1]
        self.link[2 * self.link[2 * v + 1]] = self.link[2 * v]


@cython.final
@cython.cclass
class Merging:
    """Remove a vertex of degree 5, and merge two of its neighbours so that they share a colour.

    Call degrees up to 11 small. A planar graph of minimum degree 5 has a vertex of degree 5 with
    four small neighbours: give each vertex the charge degree - 6, which sums to less than 0, and
    let each large one pass 1/2 to every neighbour; only such a vertex can stay negative. Two of the
    four are not adjacent, or there would be a K5. Only short lists are walked, so a step is O(1).
    """

    def __init__(self, n: int, head: Ints) -> None:
        self.n = n
        self.head = head
        self.after = ints(len(head))
        self.before = ints(len(head))
        self.some = ints(n)
        self.degree = np.zeros(n, np.int32)
        self.stack = ints(n)
        self.stacked = np.zeros(n, np.uint8)
        self.log = ints(8 * n)
        self.waiting = 0
        self.logged = 0

    def reduce(self) -> cython.int:
        """Remove all vertices. Invariant: every removable vertex is on the stack."""
        v: cython.int
        d: cython.int
        for d in range(len(self.head)):
            self.link(d, self.head[d ^ 1])
        for v in range(self.n):
            self.offer(v)
        while self.waiting > 0:
            poll(self.logged >> 3)
            self.waiting -= 1
            v = self.stack[self.waiting]
            if 0 <= self.degree[v] <= 5 and self.remove(v):
                self.degree[v] = -1
            else:
                self.stacked[v] = 0
        return 0

    def remove(self, v: cython.int) -> cython.bint:
        """Remove v and return True, unless it has degree 5 and no two neighbours can be merged."""
        at: cython.int = self.logged
        degree: cython.int = self.degree[v]
        d: cython.int = self.some[v]
        i: cython.int
        j: cython.int
        for i in range(1, 8):
            self.log[at + i] = -1
        for i in range(degree):
            self.log[at + 1 + i] = self.head[d]
            d = self.after[d]
        for i in range(2, 6 if degree == 5 else 0):
            for j in range(1, i):
                x: cython.int = self.log[at + i]
                y: cython.int = self.log[at + j]
                small: cython.bint = self.degree[x] <= SMALL and self.degree[y] <= SMALL
                if self.log[at + 6] < 0 and small and not self.adjacent(x, y):
                    self.log[at + 6] = x
                    self.log[at + 7] = y
        if degree == 5 and self.log[at + 6] < 0:
            return False
        self.log[at] = v
        self.logged += 8
        while self.degree[v] > 0:
            d = self.some[v]
            self.unlink(d)
            self.unlink(d ^ 1)
        if degree == 5:
            self.merge(self.log[at + 6], self.log[at + 7])
        return True

    def merge(self, x: cython.int, y: cython.int) -> cython.void:
        while self.degree[y] > 0:
            d: cython.int = self.some[y]
            self.unlink(d)
            if self.adjacent(x, self.head[d]):
                self.unlink(d ^ 1)
            else:
                self.head[d ^ 1] = x
                self.link(d, x)
                self.offer(self.head[d])
        self.degree[y] = -1

    def adjacent(self, x: cython.int, y: cython.int) -> cython.bint:
        d: cython.int = self.some[x]
        _: cython.int
        for _ in range(self.degree[x]):
            if self.head[d] == y:
                return True
            d = self.after[d]
        return False

    def link(self, d: cython.int, v: cython.int) -> cython.void:
        if self.degree[v] == 0:
            self.some[v] = d
            self.after[d] = d
        following: cython.int = self.after[self.some[v]]
        self.after[d] = following
        self.before[following] = d
        self.after[self.some[v]] = d
        self.before[d] = self.some[v]
        self.degree[v] += 1

    def unlink(self, d: cython.int) -> cython.void:
        """Detach d from its tail, and push the vertices that this may have made removable."""
        v: cython.int = self.head[d ^ 1]
        self.after[self.before[d]] = self.after[d]
        self.before[self.after[d]] = self.before[d]
        self.some[v] = self.after[d]
        self.degree[v] -= 1
        self.offer(v)
        _: cython.int
        for _ in range(SMALL if self.degree[v] == SMALL else 0):
            d = self.after[d]
            self.offer(self.head[d])

    def offer(self, v: cython.int) -> cython.void:
        if self.degree[v] <= 5 and not self.stacked[v]:
            self.stacked[v] = 1
            self.stack[self.waiting] = v
            self.waiting += 1

    def unwind(self, color: Bytes) -> cython.void:
        at: cython.int
        i: cython.int
        for at in range(self.logged - 8, -1, -8):
            if self.log[at + 6] >= 0:
                color[self.log[at + 7]] = color[self.log[at + 6]]
            taken: cython.int = 0
            for i in range(at + 1, at + 6):
                if self.log[i] >= 0:
                    taken |= 1 << cython.cast(cython.int, color[self.log[i]])
            color[self.log[at]] = _first_free(taken)
