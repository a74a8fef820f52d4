"""Extracting a Kuratowski subgraph from a bush form that cannot be extended: O(n + m).

This follows Mehlhorn and Näher, LEDA, 8.7.3.

The *bush* is the levels below k, the one that could not be added. Its *leaves* are the edges that
leave it: of kind 0 if they end at k, and of kind 1, *large*, if they end higher. A part of the bush
with both kinds is *mixed*. Either an articulation point has three mixed components, or the
boundary of a block has four attachments of alternating kinds, or three mixed ones.

Paths come from two trees. One is a depth-first search of the bush, whose vertices are 0..k-1. The
other joins each higher level u to a higher neighbour; there u is vertex k + n - 1 - u. In both a
parent has the smaller number. The *upper part* of v is all that hangs from it in other blocks.

vertex[u]              level -> vertex, in the bush
part[v].parent, .edge  v's parent in its tree, and the edge to it
below[2v + kind]       a leaf in the subtree of v; -1 if none. below_count counts kind 0
upper[2v + kind]       a leaf in the upper part of v; -1 if none. upper_count counts kind 0
part[v].mixed          how many components of that upper part are mixed
boundary[b]            block -> the dart of its boundary that leaves from its lowest vertex
after[d]               dart -> the next on that boundary; -1 after the last
cycle[i]               *place* -> the dart from there to place i + 1, in the current block
place[j], leaf[j]      the attachments chosen on it, and a leaf for each
taken[e]               edge -> 1 if it is in the subgraph
"""

import cython
import numpy as np

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints
    from cython.cimports.planum.core.parts import number_blocks
    from cython.cimports.planum.core.search import DepthFirstSearch
    from cython.cimports.planum.orderings.st_graph import StGraph
else:
    from planum.core.kernel import Ints
    from planum.core.parts import number_blocks
    from planum.core.search import DepthFirstSearch
    from planum.orderings.st_graph import StGraph


@cython.final
@cython.cclass
class Obstruction:
    """Reads the rotation of the bush form from `succ`, and overwrites `search`."""

    def __init__(self, graph: StGraph, search: DepthFirstSearch, succ: Ints) -> None:
        max_nodes, max_edges = len(graph.number), len(graph.origin)
        self.graph = graph
        self.search = search
        self.succ = succ
        self.part = records(max_nodes, "parent edge below_count upper_count mixed")
        self.vertex = ints(max_nodes)
        self.block_above = ints(max_nodes)
        self.below = ints(2 * max_nodes)
        self.upper = ints(2 * max_nodes)
        self.after = search.adjacent
        self.boundary = search.state
        self.cycle = ints(max_nodes)
        self.place = ints(4)
        self.leaf = ints(4)
        self.taken = np.empty(max_edges, np.uint8)

    def run(self, k: cython.int) -> np.ndarray:
        self.k = k
        with cython.nogil:
            found: cython.int = self.isolate()
        if not found:
            raise AssertionError("a bush form that cannot be extended has no obstruction")
        return np.asarray(self.taken)[: self.graph.m].nonzero()[0]

    def isolate(self) -> cython.int:
        self.inner = self.graph.first_in[self.k]
        self.st_edge = self.graph.out[self.graph.first_out[1] - 1]
        v: cython.int
        e: cython.int
        for e in range(self.graph.m):
            self.taken[e] = 0
        for v in range(self.k, self.graph.n - 1):
            e = self.graph.out[self.graph.first_out[v]]
            self.part[self.k + self.graph.n - 1 - v].parent = self.head(e)
            self.part[self.k + self.graph.n - 1 - v].edge = e
        self.survey(0)
        v = self.obstructing_articulation_point()
        if v >= 0:
            self.survey(self.search.label[v])
            self.take_three_components()
            return 1
        self.trace_boundaries()
        for v in range(1, self.k):
            if self.opens_block(v) and self.take_obstructing_block(v):
                return 1
        return 0

    def survey(self, root: cython.int) -> cython.int:
        """Search the bush from a level, and propagate the leaves up the tree."""
        self.search.run(self.k, self.inner, self.graph.tail, root)
        v: cython.int
        e: cython.int
        kind: cython.int
        for v in range(self.k):
            self.vertex[self.search.label[v]] = v
            self.part[v].parent = self.search.parent[v]
            self.part[v].edge = self.search.down[2 * self.search.entry[v] + 1] >> 1 if v else -1
            self.part[v].below_count = 0
            self.part[v].upper_count = 0
            self.part[v].mixed = 0
            for kind in range(2):
                self.below[2 * v + kind] = -1
                self.upper[2 * v + kind] = -1
        for e in range(self.inner, self.graph.m):
            if self.graph.tail[2 * e] < self.k:
                v = self.foot(e)
                kind = self.graph.tail[2 * e + 1] > self.k
                self.below[2 * v + kind] = e
                self.upper[2 * v + kind] = e
                self.part[v].below_count += 1 - kind
                self.part[v].upper_count += 1 - kind
        for v in range(self.k - 1, 0, -1):
            parent: cython.int = self.part[v].parent
            self.part[parent].below_count += self.part[v].below_count
            for kind in range(2):
                e = self.below[2 * v + kind]
                self.below[2 * parent + kind] = max(self.below[2 * parent + kind], e)
                if self.opens_block(v):
                    self.upper[2 * parent + kind] = max(self.upper[2 * parent + kind], e)
            if self.opens_block(v):
                self.part[parent].upper_count += self.part[v].below_count
                self.part[parent].mixed += (self.below[2 * v] | self.below[2 * v + 1]) >= 0
        return 0

    def opens_block(self, v: cython.int) -> cython.bint:
        opens: cython.bint = self.search.low[v] >= self.search.parent[v]
        return opens

    def obstructing_articulation_point(self) -> cython.int:
        """Return a cut vertex with three mixed components, or -1.

        The component that holds s has a large leaf, the edge to t, so one of kind 0 makes it mixed.
        """
        v: cython.int
        for v in range(self.k):
            if self.part[v].mixed + (self.part[v].upper_count < self.part[0].below_count) >= 3:
                return v
        return -1

    def take_three_components(self) -> cython.void:
        """Take three mixed components. The search is rooted at the cut vertex: one per child."""
        found: cython.int = 0
        v: cython.int = 0
        while found < 3:
            v += 1
            if self.part[v].parent == 0 and (self.below[2 * v] | self.below[2 * v + 1]) >= 0:
                self.take_paths(0, self.below[2 * v], self.below[2 * v + 1])
                self.leaf[found] = self.below[2 * v + 1]
                found += 1
        self.join(self.head(self.leaf[0]), self.head(self.leaf[1]), self.head(self.leaf[2]), True)

    def trace_boundaries(self) -> cython.void:
        """Trace the boundary of every block, by one walk around the bush from s.

        The boundaries are linked against that walk, so each starts where the walk left it.
        """
        blocks: cython.int = number_blocks(self.search, self.block_above, self.graph.origin)
        block: cython.int
        for block in range(blocks):
            self.boundary[block] = -1
        d: cython.int = self.succ[2 * self.st_edge]
        while d != 2 * self.st_edge:
            if d >> 1 < self.inner:
                d ^= 1
                block = self.graph.origin[d >> 1]
                self.after[d] = self.boundary[block]
                self.boundary[block] = d
            d = self.succ[d]

    def take_obstructing_block(self, child: cython.int) -> cython.bint:
        """Try the block that `child` opens. Its lowest vertex, at place 0, is always chosen."""
        self.length = 0
        d: cython.int = self.boundary[self.block_above[child]]
        while d >= 0:
            self.cycle[self.length] = d
            self.length += 1
            d = self.after[d]
        self.place[0] = 0
        if self.find_attachments(0, False):
            self.leaf[0] = self.st_edge
            self.take_four_attachments(1)
            return True
        if self.part[child].below_count == self.part[0].below_count:
            return False
        if self.find_attachments(1, False):
            self.leaf[0] = self.leaf_outside(child)
            self.take_four_attachments(0)
            return True
        if self.find_attachments(1, True):
            self.leaf[0] = self.st_edge
            self.take_three_attachments(self.leaf_outside(child))
            return True
        return False

    def find_attachments(self, kind: cython.int, mixed: cython.bint) -> cython.bint:
        """Choose two more mixed attachments, or three of alternating kinds from `kind` on."""
        found: cython.int = 1
        place: cython.int
        for place in range(1, self.length):
            v: cython.int = self.at(place)
            if self.upper[2 * v + kind] >= 0 and (not mixed or self.upper[2 * v] >= 0):
                self.place[found] = place
                self.leaf[found] = self.upper[2 * v + kind]
                found += 1
                if found == 4 - mixed:
                    return True
                kind ^= not mixed
        return False

    def leaf_outside(self, child: cython.int) -> cython.int:
        """Return a leaf of kind 0 outside the subtree of `child`. There is one."""
        stop: cython.int = child + 1
        while stop < self.k and self.part[stop].parent >= child:
            stop += 1
        e: cython.int = self.inner
        while child <= self.foot(e) < stop:
            e += 1
        return e

    def take_four_attachments(self, kind: cython.int) -> cython.void:
        """Take the edges of a K3,3. The first leaf is of the given kind."""
        self.take_arc(0, self.length)
        j: cython.int
        for j in range(4):
            self.take_paths(self.at(self.place[j]), self.leaf[j], self.leaf[j])
        self.join(
            self.head(self.leaf[kind]),
            self.head(self.leaf[1 - kind]),
            self.head(self.leaf[3 - kind]),
            True,
        )

    def take_three_attachments(self, outside: cython.int) -> cython.void:
        """Take a K5, or a K3,3 without the arc opposite one attachment: Figures 8.27 to 8.29.

        `leaf` holds the large leaves, and `outside` is the other leaf of the first attachment.
        """
        j: cython.int
        forked: cython.int = -1  # its two paths leave it together
        paired: cython.int = -1  # its large leaf meets the path from k before it meets the others
        pairings: cython.int = 0
        k: cython.int = self.head(outside)
        centre: cython.int = self.join(
            self.head(self.leaf[0]), self.head(self.leaf[1]), self.head(self.leaf[2]), True
        )
        for j in range(3):
            v: cython.int = self.at(self.place[j])
            e: cython.int = self.upper[2 * v] if j else outside
            if self.join(v, self.foot(e), self.foot(self.leaf[j]), False) != v:
                forked = j
            b: cython.int = self.head(self.leaf[(j + 1) % 3])
            if self.join(k, b, self.head(self.leaf[(j + 2) % 3]), False) == centre:
                paired = j
                pairings += 1
        if forked >= 0 or pairings == 3:
            paired = -1
        if forked < 0:
            self.join(k, centre, centre, True)
        self.place[3] = self.length
        for j in range(3):
            v = self.at(self.place[j])
            e = self.upper[2 * v] if j else outside
            self.take_paths(v, self.leaf[j] if j == paired else e, self.leaf[j])
            if (j + 2) % 3 != max(forked, paired):
                self.take_arc(self.place[j], self.place[j + 1])

    def take_arc(self, start: cython.int, stop: cython.int) -> cython.void:
        place: cython.int
        for place in range(start, stop):
            self.taken[self.cycle[place] >> 1] = 1

    def take_paths(self, v: cython.int, a: cython.int, b: cython.int) -> cython.void:
        """Join v to the leaves a and b, which may be one."""
        self.taken[a] = 1
        self.taken[b] = 1
        self.join(v, self.foot(a), self.foot(b), True)

    def join(self, a: cython.int, b: cython.int, c: cython.int, take: cython.bint) -> cython.int:
        """Return where the paths between three vertices of a tree meet; if `take`, take them."""
        meeting: cython.int = -1
        while True:
            if meeting < 0 and (a in (b, c) or b == c):
                meeting = b if b == c else a
            if a == b == c:
                return meeting
            deepest: cython.int = max(a, b, c)
            parent: cython.int = self.part[deepest].parent
            if take:
                self.taken[self.part[deepest].edge] = 1
            a = parent if a == deepest else a
            b = parent if b == deepest else b
            c = parent if c == deepest else c

    def at(self, place: cython.int) -> cython.int:
        v: cython.int = self.vertex[self.graph.tail[self.cycle[place]]]
        return v

    def foot(self, e: cython.int) -> cython.int:
        """Return the vertex of the bush from which a leaf hangs."""
        v: cython.int = self.vertex[self.graph.tail[2 * e]]
        return v

    def head(self, e: cython.int) -> cython.int:
        """Return the vertex of the upper tree at which an edge ends."""
        v: cython.int = self.k + self.graph.n - 1 - self.graph.tail[2 * e + 1]
        return v
