"""Depth-first search, renumbering a multigraph so that later passes stay in the cache: O(n + m).

A *node* is a number of the input; a *vertex* is its place in preorder. Each edge but a loop is
listed once, as an *entry* of its upper end: it leads to a child or, as a back edge, further down.

label[v]       vertex -> node
parent[v]      vertex -> vertex  -1 for a root
entry[v]       vertex -> entry   the tree edge from parent[v]; -1 for a root
least[v]       vertex -> vertex  the smallest of v and its neighbours, its parent included
low[v]         vertex -> vertex  the smallest `least` in the subtree of v
first[v]       vertex -> entry   the entries of v are first[v] .. first[v + 1] - 1
down[2k]       entry -> vertex   the lower end: ~child for a tree edge, so negative
down[2k + 1]   entry -> dart     the input dart that points down

Scratch:

alias[u]        node -> the number under which a large graph's node is searched (neighbours.py)
adjacent[i]     pairs (neighbour, 2 * dart + LAST if no pair of that node follows)
cursor[u]       node -> where its pairs begin in `adjacent`, so far; plus LAST while it has none
state[u]        node -> ~vertex if it is reached, or else its final `cursor`
down[2k]        entry -> node    the lower end, until the search has tried the entry

Fresh memory is slow, so `state` takes over the storage of `cursor`.
Between runs, other kernels may use `state` and `adjacent` for arrays of their own.
"""

import cython

from planum.core import neighbours
from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, low_32, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Index, low_32, poll, prefetch

    LAST = 1  # an enum in the .pxd

CACHED_NODES = 60_000  # a larger graph outgrows the cache
_NEAR_EDGES = cython.declare(cython.int, 2000)  # fewer fit in the nearest cache


@cython.final
@cython.cclass
class DepthFirstSearch:
    """Can be run again and again, on graphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        # One block, since only a large one gets huge pages.
        rows = ints(7 * (max_nodes + 1)).reshape(7, -1)
        self.label, self.parent, self.entry, self.least, self.low, self.state = rows[:6, :max_nodes]
        self.first = rows[6]
        self.cursor = self.state
        self.down = ints(2 * max_edges + 2)
        self.adjacent = ints(4 * max_edges)
        self.alias = self.label
        self.cached_nodes = CACHED_NODES

    def run(self, n: cython.int, m: cython.int, tail: ConstInts, start: cython.int) -> cython.int:
        """Each node tries its edges in the order of their ids."""
        self.traverse(n, m, tail, start)
        self.restore_labels()
        return 0

    def traverse(
        self, n: cython.int, m: cython.int, tail: ConstInts, start: cython.int
    ) -> cython.int:
        """All of `run` but `restore_labels`."""
        self.n = n
        self.m = m
        self.large = n > self.cached_nodes
        if self.large:
            with cython.gil:
                self.alias = neighbours.list_by_clusters(
                    tail[: 2 * m], self.adjacent, self.cursor, self.down, self.low[:n]
                )
        else:
            self.list_neighbours(tail)
        self.first[0] = 0
        reached: cython.int = 0
        i: cython.int = -1
        while reached < n:
            u: cython.int = start if i < 0 else i
            if self.large:
                prefetch(self.state, self.alias[min(i + 32, n - 1)])
                u = self.alias[u]
            if self.state[u] >= 0:
                reached = self.explore(u, reached)
            i += 1
        assert self.first[n] <= m
        return 0

    def restore_labels(self) -> cython.void:
        """Turn the aliases in `label` into nodes."""
        i: Index
        if self.large:
            for i in range(self.n):
                prefetch(self.state, self.alias[i])
                self.state[self.alias[i]] = i
            for i in range(self.n):
                self.label[i] = self.state[self.label[i]]

    def list_neighbours(self, tail: ConstInts) -> cython.void:
        """Sort the darts by tail, by counting. Each node's pairs fill from the back."""
        darts: Index = 2 * self.m
        u: Index
        d: Index
        for u in range(self.n):
            self.cursor[u] = 0
        for d in range(darts):
            self.cursor[tail[d]] += 2
        end: Index = 0
        for u in range(self.n):
            end += self.cursor[u]
            self.cursor[u] = end + LAST
        for d in range(darts - 1, -1, -1):
            u = tail[d]
            last: Index = self.cursor[u] & LAST
            i: Index = self.cursor[u] - last - 2
            prefetch(self.adjacent, i)
            self.cursor[u] = i
            self.adjacent[i] = tail[d ^ 1]
            self.adjacent[i + 1] = 2 * d + last

    def explore(self, u: cython.int, root: cython.int) -> cython.int:
        """Number the component of node u from `root` on, and return the next free number.

        `parent` and `entry` are the stack.
        """
        self.enter(u, root, -1, -1)
        reached: Index = root + 1
        v: Index = root
        k: Index = self.first[v]
        end: Index = self.first[v + 1]
        while True:
            if k == end:
                if v == root:
                    return reached
                above: Index = self.parent[v]
                self.low[above] = min(self.low[above], self.low[v])
                k, end = self.entry[v] + 1, self.first[above + 1]
                v = above
                continue
            if k + 32 < end:  # what `enter` fetched for a hub is long gone
                prefetch(self.state, self.down[2 * k + 64])
                prefetch(self.adjacent, max(self.state[self.down[2 * k + 32]], 0))
            u = self.down[2 * k]
            if self.state[u] < 0:
                self.down[2 * k] = ~self.state[u]
                k += 1
            else:
                poll(reached)
                self.down[2 * k] = ~reached
                end = self.enter(u, reached, v, k)
                v, k = reached, self.first[reached]
                reached += 1

    def enter(self, u: Index, v: Index, parent: Index, entry: Index) -> Index:
        """Read all neighbours of u at once, without a branch, so that the cache misses overlap.

        Those reached already are ancestors; the others will be descendants, and get an entry.
        Returns where the entries end.
        """
        i: Index = self.state[u]
        assert i >= 0  # a node is entered once
        self.state[u] = ~v
        k: Index = self.first[v]
        least: cython.uint = v
        done: Index = i & LAST
        far: cython.bint = self.m > _NEAR_EDGES
        while not done:
            neighbour: Index = self.adjacent[i]
            packed: Index = self.adjacent[i + 1]
            state: Index = self.state[neighbour]
            if far:
                prefetch(self.adjacent, max(state, 0))
                prefetch(self.adjacent, max(state, 0) + 10)
            self.down[2 * k] = neighbour
            self.down[2 * k + 1] = packed >> 1
            k += state >= 0
            least = min(least, low_32(~state))  # huge if not reached
            done = packed & LAST
            i += 2
        self.first[v + 1] = k
        self.label[v] = u
        self.parent[v] = parent
        self.entry[v] = entry
        self.least[v] = least
        self.low[v] = least
        return k


def depth_first(n: int, tail: ConstInts, start: int = 0) -> DepthFirstSearch:
    """Search the graph whose dart d leaves tail[d]: from `start`, then from each node left."""
    nodes: cython.int = n
    edges: cython.int = len(tail) // 2
    root: cython.int = start
    search: DepthFirstSearch = DepthFirstSearch(nodes, edges)
    with cython.nogil:
        search.run(nodes, edges, tail, root)
    return search
