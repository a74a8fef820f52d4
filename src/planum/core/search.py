"""Depth-first search, renumbering a multigraph so that later passes stay in the cache: O(n + m).

A *node* is a number of the input; a *vertex* is its position in preorder. Each edge but a loop is
listed once, as an *entry* of its upper end: it leads to a child or, as a back edge, further down.

label[v]       vertex -> node
parent[v]      vertex -> vertex  -1 for a root
entry[v]       vertex -> entry   the tree edge from parent[v]; -1 for a root
least[v]       vertex -> vertex  the smallest of v and its neighbours, its parent included
low[v]         vertex -> vertex  the lowpoint: the smallest `least` in the subtree of v
first[v]       vertex -> entry   the entries of v are first[v] .. first[v + 1] - 1
down[2k]       entry -> vertex   the lower end: ~child for a tree edge, so negative
down[2k + 1]   entry -> dart     the input dart that points down

Scratch:

alias[u]        node -> the number under which a large graph's node is searched (neighbours.py)
adjacent[i]     pairs (neighbour, 2 * dart + LAST if no pair of that node follows), darts descending
cursor[u]       node -> where its pairs begin in `adjacent`, so far; plus LAST while it has none
state[u]        node -> ~vertex if it is reached, or else its final `cursor`
stack[3i]       the edges still to try, as triples (lower node, dart, upper vertex)
offset[v]       vertex -> the edge of v at place i of the stack becomes entry offset[v] - i

Fresh memory is slow, so `state` takes over the storage of `cursor`, and `low` that of `offset`.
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


@cython.final
@cython.cclass
class DepthFirstSearch:
    """A search whose buffers are reused for graphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        # Two blocks, since only large ones get huge pages.
        rows = ints(7 * (max_nodes + 1)).reshape(7, -1)
        self.label, self.parent, self.entry, self.least, self.low, self.state = rows[:6, :max_nodes]
        self.first = rows[6]
        self.cursor, self.offset = self.state, self.low
        by_edge = ints(9 * max_edges + 5)
        self.adjacent = by_edge[: 4 * max_edges]
        self.down = by_edge[4 * max_edges : 6 * max_edges + 2]
        self.stack = by_edge[6 * max_edges + 2 :]
        self.alias = self.label
        self.cached_nodes = CACHED_NODES

    def run(self, n: cython.int, m: cython.int, tail: ConstInts, start: cython.int) -> cython.int:
        """Search the whole graph from `start`. Each node tries its edges in the order of ids."""
        self.traverse(n, m, tail, start)
        self.restore_labels()
        return 0

    def traverse(
        self, n: cython.int, m: cython.int, tail: ConstInts, start: cython.int
    ) -> cython.int:
        """Do all of `run` except `restore_labels`."""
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
        for d in range(0, darts, 2):
            u = tail[d]
            w: Index = tail[d + 1]
            self.list_dart(d, u, w)
            self.list_dart(d + 1, w, u)

    def list_dart(self, d: Index, u: Index, head: Index) -> cython.void:
        last: Index = self.cursor[u] & LAST
        i: Index = self.cursor[u] - last - 2
        self.cursor[u] = i
        self.adjacent[i] = head
        self.adjacent[i + 1] = 2 * d + last

    def explore(self, u: cython.int, root: cython.int) -> cython.int:
        """Number the component of node u from `root` on, and return the next free number.

        The stack holds edges, not vertices, so going back up the tree costs no branch.
        """
        top: Index = self.enter(u, root, -1, -1, 0)
        reached: Index = root + 1
        far: cython.bint = self.large
        while top:
            top -= 1
            if far and top >= 32:  # what `enter` fetched for these is long gone
                prefetch(self.state, self.stack[3 * (top - 32)])
                prefetch(self.adjacent, max(self.state[self.stack[3 * (top - 16)]], 0))
            w: Index = self.stack[3 * top]
            v: Index = self.stack[3 * top + 2]
            k: Index = self.offset[v] - top
            self.down[2 * k + 1] = self.stack[3 * top + 1]
            if self.state[w] < 0:
                self.down[2 * k] = ~self.state[w]
            else:
                poll(reached)
                self.down[2 * k] = ~reached
                top = self.enter(w, reached, v, k, top)
                reached += 1
        self.find_low_points(root, reached)
        return reached

    def enter(self, u: Index, v: Index, parent: Index, entry: Index, bottom: Index) -> Index:
        """Read all neighbours of u at once, without a branch, so that the cache misses overlap.

        Those reached already are ancestors; the others will be descendants, and go on the stack
        from `bottom` on. Return the new top.
        """
        i: Index = self.state[u]
        assert i >= 0  # a node is entered once
        self.state[u] = ~v
        top: Index = bottom
        least: cython.uint = v
        done: Index = i & LAST
        far: cython.bint = self.large
        while not done:
            neighbour: Index = self.adjacent[i]
            packed: Index = self.adjacent[i + 1]
            state: Index = self.state[neighbour]
            if far:
                prefetch(self.adjacent, max(state, 0))
                prefetch(self.adjacent, max(state, 0) + 10)
            self.stack[3 * top] = neighbour
            self.stack[3 * top + 1] = packed >> 1
            self.stack[3 * top + 2] = v
            top += state >= 0
            least = min(least, low_32(~state))  # huge if not reached
            done = packed & LAST
            i += 2
        self.offset[v] = self.first[v] + top - 1
        self.first[v + 1] = self.first[v] + top - bottom
        self.label[v] = u
        self.parent[v] = parent
        self.entry[v] = entry
        self.least[v] = least
        return top

    def find_low_points(self, root: Index, end: Index) -> cython.void:
        v: Index
        for v in range(root, end):
            self.low[v] = self.least[v]
        for v in range(end - 1, root, -1):
            self.low[self.parent[v]] = min(self.low[self.parent[v]], self.low[v])


def depth_first(n: int, tail: ConstInts, start: int = 0) -> DepthFirstSearch:
    """Return the finished search of a graph: from `start`, then from each unreached node."""
    nodes: cython.int = n
    edges: cython.int = len(tail) // 2
    root: cython.int = start
    search: DepthFirstSearch = DepthFirstSearch(nodes, edges)
    with cython.nogil:
        search.run(nodes, edges, tail, root)
    return search
