"""Isolating a Kuratowski subgraph after edge addition has failed: O(n + m).

The test stopped at vertex v, in a block whose outer face runs from its root past an active
vertex x, a pertinent w and an active y. Boyer and Myrvold's minors A to E say which paths then
make a subdivision. x, w, y, px and py are kept as *places* on that face, the root's being 0. An
*exit* is a path from an active vertex, outside the block, to an ancestor of v.

Entry k of the search has dart 2k down and dart 2k + 1 up.

succ[d]    dart -> dart     the rotation within each block
upper[k]   entry -> vertex  its upper end
place[u]   vertex -> place  0 off the outer face; -1 while on `path`
cycle[i]   place -> dart    from place i to place i + 1, for i < length
path[i]    darts of the crossing path, from py to px: the highest x-y path, between w and the root
taken[k]   entry -> 1 if it is in the subgraph
edges[i]   the output: input edge ids, for i < count
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.planarity.edge_addition.addition import APART, EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.planarity.edge_addition.addition import APART, EdgeAddition
    from planum.planarity.edge_addition.replay import Replay


@cython.final
@cython.cclass
class Isolation:
    """The isolator, which can be run once after each failed run of `test`."""

    def __init__(self, test: EdgeAddition) -> None:
        max_nodes, max_edges = len(test.parent), len(test.link)
        self.test = test
        self.search = test.search
        self.succ = ints(2 * max_edges)
        self.replay = Replay(test, self.succ)
        self.upper = test.link  # the replay is done with it
        self.place = test.search.label
        self.cycle = ints(max_nodes)
        self.path = ints(max_nodes)
        self.taken = np.empty(max_edges, np.uint8)
        self.edges = self.found = ints(max_nodes + 5)  # a K5 has five more edges than nodes

    def run(self) -> np.ndarray:
        with cython.nogil:
            self.isolate()
        ids: np.ndarray = self.found[: self.count].copy()
        ids.sort()
        return ids

    def isolate(self) -> cython.int:
        """Fill `edges`, and return how many there are."""
        self.replay.embed_blocks()
        self.v = self.test.current
        self.count = 0
        k: cython.int
        for k in range(self.search.m):
            self.taken[k] = 0
        self.trace_outer_face()
        root: cython.int = self.search.parent[self.test.blocked]
        w: cython.int = self.at(self.w)
        child: cython.int = self.test.vertex[w].roots
        if root != self.v:  # minor A: the block hangs below v
            self.take_arc(0, self.length)
            self.take_pertinent_path()
            self.take_tree_path(root, self.take_exits())
        elif child >= 0 and self.search.low[child] < self.v:  # minor B: w's path forks
            self.take_arc(0, self.length)
            self.take_pertinent_path()
            ux: cython.int = self.take_exit(self.at(self.x))
            uy: cython.int = self.take_exit(self.at(self.y))
            uw: cython.int = self.take_exit_below(w, child)
            self.take_tree_path(max(ux, uy, uw), min(ux, uy, uw))
        else:
            self.trace_crossing_path()
            self.isolate_with_crossing_path()
        return self.count

    def trace_outer_face(self) -> cython.void:
        """Fill `upper`, `place` and `cycle`, and find x, w and y."""
        root: cython.int = self.search.parent[self.test.blocked]
        u: cython.int
        k: cython.int
        end: cython.int = self.search.first[self.search.n]
        for k in range(self.search.first[root], end):
            self.upper[k] = 0
        for u in range(root, self.search.n):  # a loop over each one's entries would mispredict
            self.place[u] = 0
            if self.search.first[u] < end:
                self.upper[self.search.first[u]] = u
        u = root
        for k in range(self.search.first[root], end):
            u = max(u, self.upper[k])
            self.upper[k] = u
        d: cython.int = self.replay.tip[4 * self.test.blocked + 2]
        self.cycle[0] = d
        self.length = 1
        while self.head(d) != root:
            self.place[self.head(d)] = self.length
            d = self.succ[d ^ 1]
            self.cycle[self.length] = d
            self.length += 1
        self.x = 1
        while self.reach(self.at(self.x)) >= self.v:
            self.x += 1
        self.y = self.length - 1
        while self.reach(self.at(self.y)) >= self.v:
            self.y -= 1
        self.w = self.x + 1
        while not self.test.is_pertinent(self.at(self.w)):
            self.w += 1

    def trace_crossing_path(self) -> cython.void:
        """Walk from y's side to x's along the face that removing the root's inner edges opens."""
        d: cython.int = self.replay.tip[4 * self.test.blocked + 3]
        size: cython.int = 0
        while True:
            u: cython.int = self.head(d)
            if self.place[u] == 0:
                self.place[u] = -1
                self.path[size] = d
                size += 1
            elif 0 < self.place[u] <= self.w:
                self.px = self.place[u]
                self.path[size] = d
                self.path_length = size + 1
                return
            else:  # back on the path, or on y's side again: drop the detour
                while size > 0 and self.head(self.path[size - 1]) != u:
                    size -= 1
                    self.place[self.head(self.path[size])] = 0
                if self.place[u] > 0:
                    self.py = self.place[u]
            d = self.succ[d ^ 1]
            while self.head(d) == self.v:
                d = self.succ[d]

    def isolate_with_crossing_path(self) -> cython.void:
        if self.px >= self.x and self.py <= self.y:
            if self.take_path_to_root():  # minor D
                self.take_arc(self.x, self.y)
            else:  # minor E: some vertex under the crossing path is active
                z: cython.int = self.px + 1
                while self.reach(self.at(z)) >= self.v:
                    z += 1
                if z == self.w:
                    self.isolate_with_active_w()
                    return
                if z < self.w:  # E1: with z in the role of x or y, this is minor C
                    self.x = z
                else:
                    self.y = z
        if self.px < self.x:  # minor C: the crossing path starts above x or y
            self.take_arc(0, max(self.y, self.py))
        elif self.py > self.y:
            self.take_arc(self.x, self.length)
        self.take_crossing_path()
        self.take_pertinent_path()
        self.take_tree_path(self.v, self.take_exits())

    def isolate_with_active_w(self) -> cython.void:
        """Finish minor E, whose cases differ in where the three exits end."""
        ux: cython.int = self.take_exit(self.at(self.x))
        uy: cython.int = self.take_exit(self.at(self.y))
        uw: cython.int = self.take_exit(self.at(self.w))
        bottom: cython.int = self.v
        if uw > max(ux, uy):  # E2: minor A, with uw in the role of v
            self.take_arc(0, self.length)
            self.take_tree_path(bottom, min(ux, uy))
            return
        if uw < uy and ux < uy:  # E3
            self.take_arc(0, self.px)
            self.take_arc(self.w, self.y)
        elif uw < ux and uy < ux:
            self.take_arc(self.x, self.w)
            self.take_arc(self.py, self.length)
        elif self.px != self.x:  # E4
            self.take_arc(0, self.w)
            self.take_arc(self.py, self.length)
            bottom = max(ux, uy)
        elif self.py != self.y:
            self.take_arc(0, self.px)
            self.take_arc(self.w, self.length)
            bottom = max(ux, uy)
        else:  # the one K5
            self.take_arc(0, self.length)
        self.take_crossing_path()
        self.take_pertinent_path()
        self.take_tree_path(bottom, min(ux, uy, uw))

    def take_path_to_root(self) -> cython.bint:
        """Take a path from inside the crossing path to the root; return False if none exists."""
        i: cython.int
        for i in range(self.path_length - 1):
            d: cython.int = self.succ[self.path[i] ^ 1]
            if d != self.path[i + 1]:
                self.take(d >> 1)
                while self.head(d) != self.v:
                    d = self.succ[d ^ 1]
                    self.take(d >> 1)
                return True
        return False

    def take_exits(self) -> cython.int:
        """Take the exits of x and y, and return the higher of their ends."""
        ux: cython.int = self.take_exit(self.at(self.x))
        uy: cython.int = self.take_exit(self.at(self.y))
        return min(ux, uy)

    def take_exit(self, u: cython.int) -> cython.int:
        """Take an exit from u, and return the ancestor at which it ends."""
        ancestor: cython.int = self.reach(u)
        if self.search.least[u] != ancestor:
            return self.take_exit_below(u, self.lowest_child(u))
        self.take_back_edge(ancestor, u)
        return ancestor

    def take_exit_below(self, u: cython.int, child: cython.int) -> cython.int:
        ancestor: cython.int = self.search.low[child]
        lower: cython.int = child
        while self.search.least[lower] != ancestor:  # a subtree is a run of numbers
            lower += 1
        self.take_back_edge(ancestor, lower)
        self.take_tree_path(lower, u)
        return ancestor

    def take_pertinent_path(self) -> cython.void:
        """Take a path from w to v, through w's last pertinent block if it has one."""
        w: cython.int = self.at(self.w)
        lower: cython.int = max(w, self.test.vertex[w].roots)
        while self.test.vertex[lower].edge < 0:
            lower += 1
        self.take(self.test.vertex[lower].edge)
        self.take_tree_path(lower, w)

    def take_back_edge(self, upper: cython.int, lower: cython.int) -> cython.void:
        k: cython.int = self.search.first[upper]
        while self.search.down[2 * k] != lower:
            k += 1
        self.take(k)

    def take_tree_path(self, lower: cython.int, upper: cython.int) -> cython.void:
        while lower != upper:
            self.take(self.search.entry[lower])
            lower = self.search.parent[lower]

    def take_arc(self, start: cython.int, stop: cython.int) -> cython.void:
        i: cython.int
        for i in range(start, stop):
            self.take(self.cycle[i] >> 1)

    def take_crossing_path(self) -> cython.void:
        i: cython.int
        for i in range(self.path_length):
            self.take(self.path[i] >> 1)

    def take(self, k: cython.int) -> cython.void:
        if not self.taken[k]:
            self.taken[k] = 1
            self.edges[self.count] = self.search.down[2 * k + 1] >> 1
            self.count += 1

    def head(self, d: cython.int) -> cython.int:
        lower: cython.int = self.search.down[d & ~1]
        u: cython.int = self.upper[d >> 1] if d & 1 else max(lower, ~lower)
        return u

    def at(self, place: cython.int) -> cython.int:
        u: cython.int = self.head(self.cycle[place - 1])
        return u

    def lowest_child(self, u: cython.int) -> cython.int:
        """Return u's child of least lowpoint among those in unmerged blocks; -1 if none."""
        best: cython.int = -1
        k: cython.int
        for k in range(self.search.first[u], self.search.first[u + 1]):
            child: cython.int = ~self.search.down[2 * k]
            apart: cython.bint = child >= 0 and self.test.flip[child] & APART != 0
            if apart and (best < 0 or self.search.low[child] < self.search.low[best]):
                best = child
        return best

    def reach(self, u: cython.int) -> cython.int:
        """Return the highest ancestor that u reaches without another vertex of its block."""
        child: cython.int = self.lowest_child(u)
        least: cython.int = self.search.least[u]
        through_child: cython.int = least if child < 0 else self.search.low[child]
        return min(least, through_child)
