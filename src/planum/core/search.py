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

alias[u]        node -> the number under which a large graph's node is searched (see clusters.py)
aliased_tail[d] dart -> alias[tail[d]]
adjacent[i]     pairs (neighbour, 2 * dart + LAST if no pair of that node follows)
cursor[u]       node -> where its pairs begin in `adjacent`, so far; plus LAST while it has none
state[u]        node -> ~vertex if it is reached, or else its final `cursor`
waiting[2k]     entry -> node    the lower end of an entry that the search has not tried yet

Fresh memory is slow, so `state` takes over the storage of `cursor`, and `down` that of
`aliased_tail` and `waiting`. Between runs, other kernels may use `state` and `adjacent` for arrays
of their own.
"""

import cython

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.clusters import number_by_clusters
    from cython.cimports.planum.core.kernel import ConstInts, low_32, poll, prefetch
else:
    from planum.core.clusters import number_by_clusters
    from planum.core.kernel import ConstInts, low_32, poll, prefetch

    LAST = 1  # an enum in the .pxd


@cython.final
@cython.cclass
class DepthFirstSearch:
    """Can be run again and again, on graphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.label = ints(max_nodes)
        self.parent = ints(max_nodes)
        self.entry = ints(max_nodes)
        self.least = ints(max_nodes)
        self.low = ints(max_nodes)
        self.first = ints(max_nodes + 1)
        self.down = self.waiting = self.aliased_tail = ints(2 * max_edges + 2)
        self.state = self.cursor = ints(max_nodes)
        self.adjacent = ints(4 * max_edges)
        self.alias = ints(max_nodes if max_nodes > 250_000 else 0)

    def run(self, n: cython.int, m: cython.int, tail: ConstInts, start: cython.int) -> cython.int:
        """Each node tries its edges in the order of their ids."""
        self.n = n
        self.m = m
        clustered: cython.bint = n > 250_000  # below that the cache holds the graph anyway
        i: cython.int
        if clustered:
            number_by_clusters(n, m, tail, self.cursor, self.alias)
            for i in range(2 * m):
                self.aliased_tail[i] = self.alias[tail[i]]
            self.list_neighbours(self.aliased_tail)
        else:
            self.list_neighbours(tail)
        self.first[0] = 0
        reached: cython.int = 0
        i = -1
        while reached < n:
            u: cython.int = start if i < 0 else i
            u = self.alias[u] if clustered else u
            if self.state[u] >= 0:
                reached = self.explore(u, reached)
            i += 1
        assert self.first[n] <= m
        if clustered:
            for i in range(n):
                self.label[~self.state[self.alias[i]]] = i
        return 0

    def list_neighbours(self, tail: ConstInts) -> cython.void:
        """Sort the darts by tail, by counting. Each node's pairs fill from the back."""
        darts: cython.int = 2 * self.m
        u: cython.int
        d: cython.int
        for u in range(self.n):
            self.cursor[u] = 0
        for d in range(darts):
            self.cursor[tail[d]] += 2
        end: cython.int = 0
        for u in range(self.n):
            end += self.cursor[u]
            self.cursor[u] = end + LAST
        for d in range(darts - 1, -1, -1):
            if d >= 64:
                prefetch(self.cursor, tail[d - 64])
                prefetch(self.adjacent, self.cursor[tail[d - 32]] - 2)
            u = tail[d]
            last: cython.int = self.cursor[u] & LAST
            i: cython.int = self.cursor[u] - last - 2
            self.cursor[u] = i
            self.adjacent[i] = tail[d ^ 1]
            self.adjacent[i + 1] = 2 * d + last

    def explore(self, u: cython.int, root: cython.int) -> cython.int:
        """Number the component of node u from `root` on, and return the next free number.

        `parent` and `entry` are the stack.
        """
        self.enter(u, root, -1, -1)
        reached: cython.int = root + 1
        v: cython.int = root
        k: cython.int = self.first[v]
        while True:
            if k + 16 < self.first[v + 1]:  # what `enter` fetched for a hub is long gone
                prefetch(self.state, self.waiting[2 * k + 32])
                prefetch(self.adjacent, max(self.state[self.waiting[2 * k + 16]], 0))
            if k == self.first[v + 1]:
                if v == root:
                    return reached
                above: cython.int = self.parent[v]
                self.low[above] = min(self.low[above], self.low[v])
                k = self.entry[v] + 1
                v = above
            elif self.state[self.waiting[2 * k]] < 0:
                self.down[2 * k] = ~self.state[self.waiting[2 * k]]
                k += 1
            else:
                poll(reached)
                self.enter(self.waiting[2 * k], reached, v, k)
                self.down[2 * k] = ~reached
                v = reached
                reached += 1
                k = self.first[v]

    def enter(
        self, u: cython.int, v: cython.int, parent: cython.int, entry: cython.int
    ) -> cython.void:
        """Read all neighbours of u at once, without a branch, so that the cache misses overlap.

        Those reached already are ancestors; the others will be descendants, and get an entry.
        """
        i: cython.int = self.state[u]
        assert i >= 0  # a node is entered once
        self.state[u] = ~v
        k: cython.int = self.first[v]
        least: cython.uint = v
        done: cython.int = i & LAST
        while not done:
            neighbour: cython.int = self.adjacent[i]
            packed: cython.int = self.adjacent[i + 1]
            state: cython.int = self.state[neighbour]
            prefetch(self.adjacent, max(state, 0))
            prefetch(self.adjacent, max(state, 0) + 10)
            self.waiting[2 * k] = neighbour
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


def depth_first(n: int, tail: ConstInts, start: int = 0) -> DepthFirstSearch:
    """Search the graph whose dart d leaves tail[d]: from `start`, then from each node left."""
    nodes: cython.int = n
    edges: cython.int = len(tail) // 2
    root: cython.int = start
    search: DepthFirstSearch = DepthFirstSearch(nodes, edges)
    with cython.nogil:
        search.run(nodes, edges, tail, root)
    return search
