"""Canonical arrangements for the tree of a planar graph: O(m log m).

This is Hopcroft and Tarjan's isomorphism test for planar graphs, in the manner of Aho, Hopcroft and
Ullman's for trees. The *parts* of the tree are the nodes v < n and the skeletons n + s. The parent
of a node is the topmost skeleton that holds it in the block above, and that of a block is its
anchor. Level by level from the leaves, each part is encoded as a string of the ranks of its
children, and the sorted strings give the new ranks: two parts have the same rank exactly if their
subtrees are isomorphic.

Ranks are only compared, so the arrangements of one component do not depend on the others.

color[d]      dart -> colour   of a real link; of a virtual one, the rank of the child behind it,
                               plus 1 if that side has the greater code; 0 towards the parent
behind[d]     dart -> item     that child, as seen from the tail of d; -1 if there is none
parent[x]     part -> part     -1 for a root
pending[x]    part -> count    of its children without a rank
size[x]       part -> count    of the parts in its subtree, once they have ranks
queue[i]      the parts, level by level, for i < queued
rank[x]       part -> rank     above every colour, POLE and ANCHOR (output)
latest[v]     node -> the last of its blocks s to be ranked, or of its loops, count + k; -1 if none
sibling[c]    the one before that
facing[s]     skeleton -> the dart (0 or 1) of its link `up` from which it has the lesser code;
                          BOTH if they tie
factor[s]     skeleton -> the number of its own symmetries that fix its poles (output)

Skeleton s is item n + 2s + k of the arrangements when seen from dart k; a root is n + 2s.
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, poll
    from cython.cimports.planum.symmetry._arrangements import Arrangements
    from cython.cimports.planum.symmetry._search import FlagSearch
    from cython.cimports.planum.symmetry._sorting import Pairs, Strings
    from cython.cimports.planum.symmetry._walks import COLOR, DEGREE, NODE_COLOR
else:
    from planum.core.kernel import ConstInts, Index, poll
    from planum.symmetry._arrangements import Arrangements
    from planum.symmetry._search import FlagSearch
    from planum.symmetry._sorting import Pairs, Strings
    from planum.symmetry._walks import COLOR, DEGREE, NODE_COLOR

    # Enums in the .pxd. A string begins with NODE, or with twice the kind, plus 1 for a root.
    PARALLEL, RIGID, NODE = 1, 2, 6
    POLE, ANCHOR, BOTH = 0, 1, 2


@cython.final
@cython.cclass
class Ranking:
    """The ranks of all parts. It overwrites `color`. A loop is given by its node and colour."""

    def __init__(
        self,
        tree: Any,
        node_color: ConstInts,
        color: np.ndarray,
        loop_node: ConstInts,
        loop_color: np.ndarray,
        noting: bool,
    ) -> None:
        self.kind, self.start, self.tail, self.twin = tree.kind, tree.start, tree.tail, tree.twin
        self.succ, self.up, self.above, self.anchor = tree.succ, tree.up, tree.above, tree.anchor
        self.node_color, self.color, self.loop_color = node_color, color, loop_color
        self.n = n = len(node_color)
        self.count = count = len(tree.kind)
        loops, links = len(loop_node), np.diff(tree.start)
        self.next_rank = 2 + int(max(color.max(initial=0), loop_color.max(initial=0)))
        self.behind = np.full(len(color), -1, np.int32)
        self.parent = np.full(n + count, -1, np.int32)
        self.pending = np.zeros(n + count, np.int32)
        self.size = np.ones(n + count, np.int32)
        self.queue = ints(n + count)
        self.rank = ints(n + count)
        self.latest = np.full(n, -1, np.int32)
        self.sibling = ints(count + loops)
        self.facing = np.zeros(count, np.int32)
        self.factor = np.ones(count, np.int32)
        self.arranged = Arrangements(n, n + 2 * count, noting)
        self.search = FlagSearch(2 * int(links.max(initial=0, where=tree.kind != PARALLEL)))
        self.walks = self.search.walks
        self.codes = Strings(n + count, 2 * n + 2 * count + loops + 3 * len(color))
        self.forward = Pairs(len(tree.edge) + loops)
        self.backward = Pairs(len(tree.edge))
        self.queued, self.ranks_roots, self.has_links = 0, True, False
        k: Index
        for k in range(len(loop_node)):
            self.sibling[self.count + k] = self.latest[loop_node[k]]
            self.latest[loop_node[k]] = self.count + k

    def run(self, graphs: int) -> np.ndarray:
        """Return the roots, as parts. If each of the graphs has just one, they need no ranks."""
        with cython.nogil:
            self.link_tree()
        roots = np.flatnonzero(np.asarray(self.parent) < 0)
        self.ranks_roots = len(roots) > graphs
        begin: Index = 0
        with cython.nogil:
            while begin < self.queued:
                end: Index = self.queued
                self.rank_level(begin, end)
                begin = end
        return roots

    def link_tree(self) -> cython.int:
        s: Index
        d: Index
        x: Index
        for s in range(self.count):
            poll(s)
            self.parent[self.n + s] = self.anchor[s] if self.up[s] < 0 else self.n + self.above[s]
            u: cython.int = self.tail[2 * self.up[s]] if self.up[s] >= 0 else -1
            v: cython.int = self.tail[2 * self.up[s] + 1] if self.up[s] >= 0 else -1
            for d in range(2 * self.start[s], 2 * self.start[s + 1]):
                x = self.tail[d]
                if x != u and x != v and x != self.anchor[s]:
                    self.parent[x] = self.n + s
        for x in range(self.n + self.count):
            if self.parent[x] >= 0:
                self.pending[self.parent[x]] += 1
        for x in range(self.n + self.count):
            self.queue[self.queued] = x
            self.queued += not self.pending[x]
        return 0

    def role(self, s: Index, v: cython.int) -> cython.int:
        """Return the colour of node v in skeleton s: its rank if s is its parent."""
        rank: cython.int = self.rank[v]
        if self.parent[v] == self.n + s:
            return rank
        link: Index = self.up[s]
        if link >= 0 and (v == self.tail[2 * link] or v == self.tail[2 * link + 1]):
            return POLE
        return ANCHOR

    def rank_level(self, begin: Index, end: Index) -> cython.int:
        self.codes.clear()
        i: Index
        for i in range(begin, end):
            poll(i)
            x: Index = self.queue[i]
            if x < self.n:
                self.encode_node(x)
            elif self.kind[x - self.n] == PARALLEL:
                self.encode_bond(x - self.n)
            else:
                self.encode_map(x - self.n)
            self.codes.close()
        self.codes.sort()
        for i in range(end - begin):
            x = self.queue[begin + self.codes.order[i]]
            if i == 0 or self.codes.compare(self.codes.order[i - 1], self.codes.order[i]):
                self.next_rank += 1 + (x >= self.n)
            self.rank[x] = self.next_rank - (x >= self.n)
        for i in range(begin, end):
            self.pass_up(self.queue[i])
        return 0

    def pass_up(self, x: Index) -> cython.void:
        parent: Index = self.parent[x]
        if parent < 0:
            return
        s: Index = x - self.n
        k: cython.int
        if parent < self.n:
            self.sibling[s] = self.latest[parent]
            self.latest[parent] = s
        elif s >= 0:
            for k in range(2):
                d: Index = 2 * self.twin[self.up[s]] + k
                best: cython.int = k if self.facing[s] == BOTH else self.facing[s]
                self.color[d] = self.rank[x] + (k != best)
                self.behind[d] = self.n + 2 * s + best
        self.size[parent] += self.size[x]
        self.pending[parent] -= 1
        if not self.pending[parent]:
            self.queue[self.queued] = parent
            self.queued += 1

    def encode_node(self, v: Index) -> cython.int:
        """Encode node v by its colour and the multiset of its loops and blocks."""
        self.codes.put(NODE)
        self.codes.put(self.node_color[v])
        begin: Index = self.arranged.size
        c: Index = self.latest[v]
        if c >= 0:
            self.forward.count = 0
            while c >= 0:
                if c < self.count:
                    self.forward.put(self.rank[self.n + c], self.n + 2 * c + 1)
                else:
                    self.forward.put(self.loop_color[c - self.count], 0)
                c = self.sibling[c]
            self.forward.sort()
            for c in range(self.forward.count):
                self.codes.put(self.forward.key(c))
            self.arrange_sorted(self.forward, True)
        self.arranged.close(v, begin)
        return 0

    def encode_bond(self, s: Index) -> cython.int:
        """Encode a bond by its poles and its multiset of links, from the pole of lesser code."""
        link: Index = self.up[s] if self.up[s] >= 0 else self.start[s]
        u: cython.int = self.tail[2 * link]
        v: cython.int = self.tail[2 * link + 1]
        self.forward.count = self.backward.count = 0
        i: Index
        for i in range(self.start[s], self.start[s + 1]):
            if i != self.up[s]:
                d: Index = 2 * i + (self.tail[2 * i] != u)
                self.forward.put(self.color[d], self.behind[d] + 1)
                self.backward.put(self.color[d ^ 1], self.behind[d ^ 1] + 1)
        self.forward.sort()
        self.backward.sort()
        at_u: cython.int = self.role(s, u)
        at_v: cython.int = self.role(s, v)
        sign: cython.int = at_u - at_v or self.compare_sides()
        self.codes.put(2 * PARALLEL + (self.up[s] < 0))
        self.codes.put(min(at_u, at_v))
        self.codes.put(max(at_u, at_v))
        for i in range(self.forward.count):
            self.codes.put(self.backward.key(i) if sign > 0 else self.forward.key(i))
        self.facing[s] = BOTH if sign == 0 else sign > 0
        item: Index = self.n + 2 * s
        begin: Index = self.arranged.size
        if sign > 0:
            self.arrange_bond(s, self.backward, v, u)
            self.arranged.close(item + (self.up[s] >= 0), begin)
            return 0
        self.arrange_bond(s, self.forward, u, v)
        self.arranged.close(item, begin)
        if sign == 0:
            middle: Index = self.arranged.size
            self.arrange_bond(s, self.backward, v, u)
            self.arranged.close(item + 1, middle)
            if self.up[s] < 0:
                self.factor[s] = 2
                self.arranged.note(begin, middle, middle - begin)
        return 0

    def compare_sides(self) -> cython.int:
        i: Index
        for i in range(self.forward.count):
            if self.forward.key(i) != self.backward.key(i):
                return self.forward.key(i) - self.backward.key(i)
        return 0

    def arrange_bond(self, s: Index, links: Pairs, u: cython.int, v: cython.int) -> cython.int:
        """Arrange a bond from pole u. Only its first arrangement notes permutable links."""
        if self.role(s, u) > ANCHOR:
            self.arranged.put(u)
        if self.role(s, v) > ANCHOR:
            self.arranged.put(v)
        return self.arrange_sorted(links, links is self.forward or self.facing[s] != BOTH)

    def arrange_sorted(self, pairs: Pairs, noting: cython.bint) -> cython.int:
        """Arrange sorted pairs (rank, 1 + item), skipping the pairs (colour, 0) of plain edges."""
        run: Index = 0
        i: Index
        for i in range(pairs.count):
            if pairs.value(i):
                self.arranged.put(pairs.value(i) - 1)
                run += 1
            if i + 1 == pairs.count or pairs.key(i + 1) != pairs.key(i):
                if run > 1 and noting:
                    self.arranged.note(self.arranged.size - run, -1, run)
                run = 0
        return 0

    def encode_map(self, s: Index) -> cython.int:
        """Encode a cycle or rigid skeleton by the least code of its embedding or its mirror."""
        first: Index = 2 * self.start[s]
        self.walks.load(self.succ, first, 2 * self.start[s + 1])
        self.has_links = False  # to skeletons below
        d: Index
        for d in range(first, first + self.walks.darts):
            self.has_links |= self.behind[d] >= 0
            self.walks.paint(d - first, self.color[d], self.role(s, self.tail[d]))
        self.codes.put(2 * self.kind[s] + (self.up[s] < 0))
        return self.orient_root(s) if self.up[s] < 0 else self.orient_child(s)

    def orient_root(self, s: Index) -> cython.int:
        """Arrange a root skeleton. On the sphere, a cycle's reflections are also rotations."""
        self.search.run(self.kind[s] == RIGID)
        self.factor[s] = self.search.order
        if self.ranks_roots or self.anchor[s] >= 0:
            self.write_map(s, self.search.best)
        begin: Index = self.arranged.size
        self.arrange_map(s, self.search.best)
        self.arranged.close(self.n + 2 * s, begin)
        k: Index
        for k in range(self.search.generators if self.arranged.noting else 0):
            begin = self.arranged.size
            self.arrange_map(s, self.search.source[k])
            middle: Index = self.arranged.size
            self.arrange_map(s, self.search.target[k])
            self.arranged.note(begin, middle, middle - begin)
        return 0

    def orient_child(self, s: Index) -> cython.int:
        """Arrange a child skeleton by the least of the four walks from its link to the parent."""
        forward: cython.int = 4 * (self.up[s] - self.start[s])
        backward: cython.int = forward + 2
        sense: cython.int = -1
        if self.kind[s] == RIGID:
            backward += self.walks.compare(backward, backward + 1) > 0
            sense = self.walks.compare(forward, forward + 1)
            forward += sense > 0
        sign: cython.int = self.walks.compare(forward, backward)
        self.facing[s] = BOTH if sign == 0 else sign > 0
        best: cython.int = backward if sign > 0 else forward
        self.write_map(s, best)
        begin: Index = self.arranged.size
        self.arrange_map(s, best)
        self.arranged.close(self.n + 2 * s + (sign > 0), begin)
        length: Index = self.arranged.size - begin
        if sign == 0:
            self.arrange_map(s, backward)
            self.arranged.close(self.n + 2 * s + 1, begin + length)
        if sense == 0 and self.arranged.noting:  # a reflection fixes both poles
            self.factor[s] = 2
            self.arranged.note(begin, self.arranged.size, length)
            self.arrange_map(s, best ^ 1)
            if sign == 0:
                self.choose_flip(s, backward ^ 1)
        return 0

    def choose_flip(self, s: Index, flag: cython.int) -> cython.int:
        """Of two symmetries that swap the poles, keep the one that moves fewer descendants.

        Otherwise each generator in a chain of such skeletons might flip all the rest of it.
        """
        item: Index = self.n + 2 * s
        begin: Index = self.arranged.size
        self.arrange_map(s, flag)
        gain: Index = 0
        i: Index
        for i in range(self.arranged.size - begin):
            child: Index = self.arranged.children[self.arranged.first[item] + i]
            size: Index = self.size[child if child < self.n else (child + self.n) >> 1]
            gain += size if child == self.arranged.children[begin + i] else 0
            gain -= (
                size if child == self.arranged.children[self.arranged.first[item + 1] + i] else 0
            )
        if gain > 0:
            self.arranged.close(item + 1, begin)
        return 0

    def arrange_map(self, s: Index, flag: cython.int) -> cython.int:
        """Put the children in the order in which the walk from a flag meets them."""
        self.walks.walk(flag)
        first: Index = 2 * self.start[s]
        next_node: Index = 0
        i: Index = 0
        while i < self.walks.darts:
            d: Index = self.walks.dart(i)
            if i == next_node:
                next_node += self.walks.at[8 * d + DEGREE]
                if self.walks.at[8 * d + NODE_COLOR] > ANCHOR:
                    self.arranged.put(self.tail[first + d])
            if self.has_links and self.behind[first + d] >= 0 and self.walks.place(d ^ 1) > i:
                self.arranged.put(self.behind[first + d])
            i = i + 1 if self.has_links else next_node
        return 0

    def write_map(self, s: Index, flag: cython.int) -> cython.int:
        """Write the code of s, or only its length if that exceeds all others and so decides."""
        others: Index = 3 * (len(self.color) - self.walks.darts) + len(self.sibling) + 3
        if 2 * self.walks.darts > others:
            self.codes.size += 2 * self.walks.darts
            return 0
        self.walks.walk(flag)
        next_node: Index = 0
        i: Index
        for i in range(self.walks.darts):
            d: Index = self.walks.dart(i)
            if i == next_node:
                next_node += self.walks.at[8 * d + DEGREE]
                self.codes.put(self.walks.at[8 * d + DEGREE])
                self.codes.put(self.walks.at[8 * d + NODE_COLOR])
            self.codes.put(self.walks.at[8 * d + COLOR])
            self.codes.put(self.walks.place(d ^ 1))
        return 0
