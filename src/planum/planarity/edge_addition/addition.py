"""Planarity testing by edge addition: O(n + m).

Boyer and Myrvold (2004), "On the cutting edge: simplified O(n) planarity by edge addition".

Vertices and entries are those of the depth-first search. From the last vertex to the first, the
back edges down from the *current* vertex v are added to a forest of embedded blocks, of which only
the outer faces are kept. Each block hangs from a *root*, a copy of a parent that is named after its
one child. A vertex is *pertinent* if it or a block hanging from it has an edge to v still to add,
and (externally) *active* if one has an edge past v: then it must stay on the outer face.

A *slot* is one side of a vertex w, 4w + side, or of the root above w, 4w + ROOT + side. No
rotation is built here: `log` records each step, and replay.py builds one on demand.

face[s]              slot -> slot    leaving by s along the outer face, one enters by face[s]
vertex[w].visited    the last current vertex whose walks up passed w; n if none
vertex[w].edge       entry  an edge from v to w still to add; -1 if none
vertex[w].roots      child  the last in the ring of w's pertinent roots; -1 if none
vertex[w].exits      how many of the blocks that hang from w have an edge past v
vertex[w].earlier    the last vertex before w with two entries or more, and so a turn; -1 if none
vertex[w].least      the search's, like vertex[w].parent: here they share a cache line
vertex[c].next_root  child  the next in that ring, which has the active roots last; -1 outside it
flip[c]              APART until c's block is merged; then MIRRORED if that mirrored it, else 0
log[2i], log[2i + 1] a step: a slot, and the back edge (entry) added or root (~child) merged there
link[k]              entry -> another edge from v to the same vertex, or -1; once k is added, the
                     slot of the root where it was

`flip`, `log` and `link` use the storage of the search's scratch. Most of the time goes to
mispredicted branches, so choices are made by arithmetic where that is short.

A vertex's *turn*, which adds its back edges, touches only its descendants. So a large graph is cut
at a vertex `middle`: the vertices from there on, and those before it but for its ancestors, are two
halves for two cores. The ancestors come last. The log has the steps of the first half up to
`first_end`, and those of the second from `second_begin` to `second_end`.
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints, records
from planum.core.threads import in_parallel

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, pick, poll
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import ConstInts, Index, pick, poll
    from planum.core.search import DepthFirstSearch

    ROOT, MIRRORED, APART = 2, 1, 2  # enums in the .pxd

_HUB = 4096  # entries


@cython.final
@cython.cclass
class EdgeAddition:
    """The test, which can be reused on multigraphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.search = DepthFirstSearch(max_nodes, max_edges)
        self.vertex = records(max_nodes, "visited edge roots exits next_root least parent earlier")
        self.face = ints(4 * max_nodes)
        self.down = self.search.down
        self.parent = self.search.parent
        self.flip = self.search.state
        self.log = self.search.adjacent
        self.link = self.search.adjacent[3 * max_edges :]
        self.leader: Any = None
        self.current = self.blocked = -1

    def test(self, n: cython.int, m: cython.int, tail: ConstInts) -> cython.int:
        """Return 1 if planar.

        If not, `current` failed at the block whose root is above `blocked`.
        """
        self.logged = self.first_end = self.second_begin = self.second_end = 0
        self.current = -1
        if n > self.search.cached_nodes:
            with cython.gil:
                self.test_on_two_cores(n, tail[: 2 * m])
        else:
            self.search.traverse(n, m, tail, 0)
            self.start_blocks(n)
            self.start_vertices()
            self.add_vertices(0, n, -1)
        return self.current < 0

    def test_on_two_cores(self, n: Index, tail: Any) -> None:
        in_parallel(
            lambda: self.search_alone(n, tail), lambda: self.start_blocks_alone(n), size=4 * n
        )
        self.search.alias = self.search.label  # frees it
        first = np.asarray(self.search.first)[: n + 1]
        self.sort_hubs(first)
        with cython.nogil:
            self.start_vertices()
        middle: Index = min(np.searchsorted(first, first[n] // 2), n - 1)
        other: EdgeAddition = self.partner()
        begin: Index = 2 * first[middle]
        self.logged = begin
        in_parallel(
            lambda: self.add_half(middle, n, -1),
            lambda: other.add_half(0, middle, self.parent[middle]),
            size=4 * n,
        )
        log = np.asarray(self.log)
        self.second_begin = other.logged
        self.second_end = other.logged + self.logged - begin
        log[self.second_begin : self.second_end] = log[begin : self.logged]
        self.logged = self.second_end
        if self.current >= 0:
            return
        v: Index = self.parent[middle]
        with cython.nogil:
            while v > other.current:
                poll(v)
                self.first_end = self.vertex[v].visited  # if v fails, later steps are dropped
                self.vertex[v].visited = n
                if not self.add_vertex(v):
                    self.current = v
                    break
                v = self.parent[v]
        if self.current < 0:
            self.first_end = other.logged
            self.current, self.blocked = other.current, other.blocked

    def sort_hubs(self, first: np.ndarray) -> None:
        """Sort the back edges of each vertex of high degree by lower end, for locality."""
        pairs = np.asarray(self.down).reshape(-1, 2)
        most: Index = _HUB
        v: Index
        for v in range(self.search.n):
            if self.search.first[v + 1] - self.search.first[v] <= most:
                continue
            entries = pairs[first[v] : first[v + 1]]
            back = np.flatnonzero(entries[:, 0] >= 0)
            packed = np.sort(entries[back, 0].astype(np.int64) << 32 | entries[back, 1])
            entries[back, 0], entries[back, 1] = packed >> 32, packed & 0xFFFFFFFF

    def partner(self) -> Any:
        """Return a test for the other half, which shares the arrays and stops with this."""
        other: EdgeAddition = EdgeAddition.__new__(EdgeAddition)
        other.search, other.vertex, other.face = self.search, self.vertex, self.face
        other.down, other.parent, other.flip = self.down, self.parent, self.flip
        other.log, other.link, other.leader = self.log, self.link, self
        other.logged, other.current, other.blocked = 0, -1, -1
        return other

    def search_alone(self, n: cython.int, tail: ConstInts) -> None:
        with cython.nogil:
            self.search.traverse(n, len(tail) // 2, tail, 0)
            if self.search.first[n] < self.search.m:  # only loops need the labels
                self.search.restore_labels()

    def start_blocks_alone(self, n: Index) -> None:
        with cython.nogil:
            self.start_blocks(n)

    def add_half(self, begin: cython.int, end: cython.int, left_out: cython.int) -> None:
        with cython.nogil:
            self.add_vertices(begin, end, left_out)

    def start_blocks(self, n: Index) -> cython.void:
        """Make each tree edge a block of its own. This needs nothing from the search."""
        v: Index
        for v in range(n):
            self.vertex[v].visited = n
            self.vertex[v].edge = self.vertex[v].roots = self.vertex[v].next_root = -1
            self.vertex[v].exits = 0
            self.face[4 * v] = 4 * v + ROOT + 1
            self.face[4 * v + 1] = 4 * v + ROOT
            self.face[4 * v + ROOT] = 4 * v + 1
            self.face[4 * v + ROOT + 1] = 4 * v

    def start_vertices(self) -> cython.void:
        earlier: Index = -1
        v: Index
        for v in range(self.search.n):
            parent: Index = self.parent[v]
            self.flip[v] = APART
            self.vertex[v].parent = parent
            self.vertex[v].least = self.search.least[v]
            self.vertex[v].earlier = earlier
            self.vertex[max(parent, 0)].exits += self.search.low[v] < parent
            earlier = pick(self.search.first[v + 1] - self.search.first[v] > 1, v, earlier)

    def add_vertices(self, begin: cython.int, end: cython.int, left_out: Index) -> cython.int:
        """Add each vertex but `left_out` and its ancestors, which note the log's length."""
        v: Index = end - 1
        turns: Index = 0
        while True:
            while left_out > v:
                self.vertex[left_out].visited = self.logged
                left_out = self.parent[left_out]
            if v < begin:
                return 0
            turns += 1
            poll(turns)
            if turns & 0xFFF == 0 and self.leader is not None and self.leader.current >= 0:
                return 0
            if v != left_out and not self.add_vertex(v):
                self.current = v
                return 0
            v = self.vertex[v].earlier

    def add_vertex(self, v: Index) -> cython.bint:
        begin: Index = self.search.first[v]
        end: Index = self.search.first[v + 1]
        k: Index
        self.pending = 0
        for k in range(begin + 1, end):  # the first entry is a tree edge
            w: Index = self.down[2 * k]
            if w >= 0:
                self.link[k] = self.vertex[w].edge
                self.vertex[w].edge = k
                self.pending += 1
                self.walk_up(v, w)
        for k in range(begin, end):
            if self.pending == 0:
                return True
            child: Index = ~self.down[2 * k]
            if child >= 0 and self.is_pertinent(child) and not self.walk_down(v, child):
                return False
        if self.pending > 0:
            self.blocked = self.child_with_pending_edge(v)
        return self.pending == 0

    def walk_up(self, v: Index, w: Index) -> cython.void:
        """Mark the roots between w and v as pertinent.

        Going both ways round each block costs twice the shorter side, and the walk down is about
        to take at least that much off the outer face. No `visited` or `parent` here is below v,
        and no slot of a block below its child's, so `min` replaces two comparisons.
        """
        while min(self.vertex[w].parent, self.vertex[w].visited) > v:
            self.vertex[w].visited = v
            left: Index = self.face[4 * w]
            right: Index = self.face[4 * w + 1]
            while not (left | right) & ROOT:
                if min(self.vertex[left >> 2].visited, self.vertex[right >> 2].visited) == v:
                    return
                self.vertex[left >> 2].visited = v
                self.vertex[right >> 2].visited = v
                left = self.face[left ^ 1]
                right = self.face[right ^ 1]
            child: Index = min(left, right) >> 2
            if self.vertex[child].next_root >= 0:
                return
            self.mark_root(v, child)
            w = self.vertex[child].parent

    def mark_root(self, v: Index, child: Index) -> cython.void:
        """Put child's root in its parent's ring: last if it is active, else first."""
        w: Index = self.vertex[child].parent
        active: cython.bint = self.search.low[child] < v
        last: Index = self.vertex[w].roots
        before: Index = pick(last < 0, child, last)
        self.vertex[child].next_root = self.vertex[before].next_root
        self.vertex[before].next_root = child
        self.vertex[w].roots = pick(active, child, before)
        self.vertex[w].exits -= not active

    def walk_down(self, v: Index, child: Index) -> cython.bint:
        """Add the edges into child's subtree, on either side as far as the first active vertex.

        The root is then linked straight to that vertex, so no vertex is ever passed twice.
        """
        root: Index
        for root in range(4 * child + ROOT, 4 * child + ROOT + 2):
            at: Index = self.face[root]
            while True:
                if at & ROOT:
                    return True  # all the way round: nothing here is needed again
                w: Index = at >> 2
                self.add_edges(root, at)
                if self.vertex[w].roots >= 0:
                    at = self.descend(v, at)
                    if at < 0:
                        return False
                elif self.is_active(v, w):
                    break
                else:
                    at = self.face[at ^ 1]
            assert self.pending >= 0
            self.face[root] = at
            self.face[at] = root
        return True

    def add_edges(self, root: Index, at: Index) -> cython.void:
        """Add the edges, if any, from slot `root` to slot `at`."""
        k: Index = self.vertex[at >> 2].edge
        self.vertex[at >> 2].edge = -1
        while k >= 0:
            self.record(at, k)
            self.pending -= 1
            parallel: Index = self.link[k]
            self.link[k] = root
            k = parallel

    def descend(self, v: Index, at: Index) -> Index:
        """Merge the first pertinent block below slot `at`; return the slot that the walk enters.

        A side without an active vertex goes first. The result is -1 if both sides are blocked.
        """
        child: Index = self.vertex[self.vertex[at >> 2].roots].next_root
        out: Index = 4 * child + ROOT
        x: Index = self.face[out] >> 2
        y: Index = self.face[out + 1] >> 2
        to_x: cython.bint = self.is_pertinent(x)
        to_y: cython.bint = self.is_pertinent(y)
        if not to_x | to_y:
            self.blocked = child
            return -1
        out += to_y & ((not to_x) | self.is_active(v, x))
        self.vertex[at >> 2].exits -= self.search.low[child] < v
        self.merge(at, out)
        entered: Index = self.face[out]
        return entered

    def merge(self, at: Index, out: Index) -> cython.void:
        """Join the root that is left by slot `out` to the vertex that was entered by slot `at`."""
        w: Index = at >> 2
        child: Index = out >> 2
        assert out & ROOT
        assert self.parent[child] == w
        assert self.flip[child] == APART
        last: Index = self.vertex[w].roots
        self.vertex[last].next_root = self.vertex[child].next_root
        self.vertex[w].roots = pick(last == child, -1, last)
        beyond: Index = self.face[out ^ 1]
        self.face[at] = beyond
        self.face[beyond] = at
        self.flip[child] = ~(at ^ out) & MIRRORED
        self.record(at, ~child)

    def is_pertinent(self, w: Index) -> cython.bint:
        """Return whether `edge` or `roots` is not -1, without a branch."""
        pertinent: cython.bint = (self.vertex[w].edge & self.vertex[w].roots) >= 0
        return pertinent

    def is_active(self, v: Index, w: Index) -> cython.bint:
        """Return whether `least` is past v or there are `exits`, without a branch."""
        active: cython.bint = ((self.vertex[w].least - v) | -self.vertex[w].exits) < 0
        return active

    def record(self, at: Index, subject: Index) -> cython.void:
        i: Index = self.logged
        self.log[i] = at
        self.log[i + 1] = subject
        self.logged = i + 2

    def child_with_pending_edge(self, v: cython.int) -> cython.int:
        k: Index = self.search.first[v]
        while self.down[2 * k] < 0 or self.vertex[self.down[2 * k]].edge < 0:
            k += 1
        w: Index = self.down[2 * k]
        while self.parent[w] != v:
            w = self.parent[w]
        return w
