"""Running a classic test on one simple block at a time: O(n + m) besides the test.

One depth-first search numbers the vertices and finds the blocks. Loops and parallel edges are set
aside, and put back once the rotations of the blocks are joined.

block_above[v]   vertex -> block   of the tree edge from its parent
local[v]         vertex -> its number in that block
size[b]          block -> how many vertices
grouped[3i..]    upper end, local number of the lower end, and input dart of an edge of block b,
                 for i in start[b] .. start[b + 1] - 1
copies[2i..]     the input dart of an edge set aside and of its twin that stays, for i < copied
result[d]        input dart -> input dart  the output

The current block has n vertices, in preorder, and m edges, in order of their lower ends and then
of their upper ends. So the back edges from v come just before its tree edge, and a node of high
degree causes no scattered accesses. Vertex 1 is the only child of vertex 0. Dart 2k points down.

tail[d]     dart -> vertex
dart[k]     edge -> the input dart of dart 2k
parent[v]   vertex -> vertex
entry[v]    vertex -> edge    the tree edge from parent[v]; -1 for vertex 0
low[v]      vertex -> vertex  the lowpoint: the smallest neighbour of the subtree of v
succ[d]     dart -> dart      the rotation, which `embed` fills
last[v]     vertex -> dart    the latest that `append` put around v; -1 if none

These serve before or after the blocks are tested, in the storage of `last`, `dart` and `succ`:

entries_to[v]    vertex -> how many entries lead down to v
next_place[v]    vertex -> i    where the next of those goes in `grouped`
block_of[e]      input edge -> block
result_before[d] input dart -> input dart   the inverse of `result`
some_dart[u]     node -> input dart         one that leaves u; -1 if none does
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.planarity import edge_addition

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, poll
    from cython.cimports.planum.core.parts import number_blocks
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import ConstInts, poll
    from planum.core.parts import number_blocks
    from planum.core.search import DepthFirstSearch


@cython.cclass
class BlockwiseTest:
    """The base of the classic tests, which supply `test` and `embed`.

    It can be reused, on graphs of up to the given size.
    """

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.search = DepthFirstSearch(max_nodes, max_edges)
        self.block_above = ints(max_nodes)
        self.local = ints(max_nodes)
        self.size = ints(max_nodes)
        self.start = ints(max_nodes + 2)
        self.grouped = self.search.adjacent
        self.copies = ints(2 * max_edges)
        self.tail = ints(2 * max_edges)
        self.dart = self.block_of = ints(max_edges)
        self.parent = self.search.least  # these two are free once the blocks are known
        self.low = self.search.low
        self.entry = ints(max_nodes)
        self.succ = self.result_before = ints(2 * max_edges)
        self.last = self.entries_to = self.next_place = self.some_dart = self.search.state

    def run(self, n: cython.int, tail: ConstInts, succ: np.ndarray | None) -> bool:
        """Return whether the graph is planar.

        If so `succ`, unless it is None, gets an embedding.
        """
        m: cython.int = len(tail) // 2
        self.proving = succ is not None
        if succ is not None:
            self.result = succ
        with cython.nogil:
            self.search.run(n, m, tail, 0)
            planar: cython.int = self.test_blocks()
            if planar and self.proving:
                self.join_blocks()
                self.restore_parallel_edges()
                self.restore_loops(tail)
        return planar == 1

    def kuratowski(self) -> np.ndarray:
        """Return the input edges of a Kuratowski subgraph in the block that failed."""
        edges: np.ndarray = np.asarray(self.dart)[self.isolate()] >> 1
        edges.sort()
        return edges

    def isolate(self) -> np.ndarray:
        """Return a Kuratowski subgraph as edges of the block; by default, by edge addition."""
        planar, edges = edge_addition.prove(self.n, np.asarray(self.tail)[: 2 * self.m])
        if planar:
            raise AssertionError(f"{type(self).__name__} rejected a planar block")
        return edges

    def test(self) -> cython.int:
        """Return 1 if the current block, which has three vertices or more, is planar; else 0."""
        raise NotImplementedError

    def embed(self) -> cython.int:
        """Fill `succ`, after `test` has passed."""
        raise NotImplementedError

    def test_blocks(self) -> cython.int:
        self.group_edges()
        self.copied = 0
        block: cython.int
        v: cython.int
        for block in range(self.blocks):
            if (self.start[block] ^ self.start[block + 1]) >> 16:
                poll(-1)  # once in 65,536 edges, whatever the size of the blocks
            self.load(block)
            if self.n > 2 and not self.test():
                return 0
            if self.proving:
                for v in range(self.n):
                    self.last[v] = -1
                if self.n > 2:
                    self.embed()
                else:
                    self.append(0, 0)
                    self.append(1, 1)
                self.store_rotation()
        return 1

    def group_edges(self) -> cython.int:
        """Sort the search's entries by block and lower end, by counting."""
        self.blocks = number_blocks(self.search, self.block_above, self.block_of)
        block: cython.int
        v: cython.int
        k: cython.int
        for v in range(self.search.n):
            self.entries_to[v] = 0
        for k in range(self.search.first[self.search.n]):
            self.entries_to[max(self.search.down[2 * k], ~self.search.down[2 * k])] += 1
        self.start[0] = 0
        self.start[1] = 0
        for block in range(self.blocks):
            self.size[block] = 1
            self.start[block + 2] = 0
        for v in range(self.search.n):
            if self.block_above[v] >= 0:
                self.start[self.block_above[v] + 2] += self.entries_to[v]
        for block in range(self.blocks):
            self.start[block + 2] += self.start[block + 1]
        for v in range(self.search.n):
            block = self.block_above[v]
            if block >= 0:
                self.local[v] = self.size[block]
                self.size[block] += 1
                i: cython.int = self.start[block + 1]
                self.start[block + 1] += self.entries_to[v]
                self.next_place[v] = i
                for k in range(i, self.start[block + 1]):
                    self.grouped[3 * k + 1] = self.local[v]
        for v in range(self.search.n):
            poll(v)
            for k in range(self.search.first[v], self.search.first[v + 1]):
                w: cython.int = max(self.search.down[2 * k], ~self.search.down[2 * k])
                i = self.next_place[w]
                self.next_place[w] = i + 1
                self.grouped[3 * i] = v
                self.grouped[3 * i + 2] = self.search.down[2 * k + 1]
        return 0

    def load(self, block: cython.int) -> cython.void:
        """Make `block` current. Of parallel edges only the first, perhaps a tree edge, stays."""
        self.n = self.size[block]
        self.entry[0] = -1
        self.low[0] = 0
        k: cython.int = 0
        v: cython.int = 0
        i: cython.int
        for i in range(self.start[block], self.start[block + 1]):
            upper: cython.int = self.grouped[3 * i]
            upper = self.local[upper] if self.block_above[upper] == block else 0
            if self.grouped[3 * i + 1] > v:
                v += 1
                self.low[v] = upper
            elif upper == self.parent[v]:
                self.copies[2 * self.copied] = self.grouped[3 * i + 2]
                self.copies[2 * self.copied + 1] = self.dart[k - 1]
                self.copied += 1
                continue
            self.parent[v] = upper  # until a deeper neighbour comes
            self.entry[v] = k
            self.tail[2 * k] = upper
            self.tail[2 * k + 1] = v
            self.dart[k] = self.grouped[3 * i + 2]
            k += 1
        assert v == self.n - 1
        self.m = k
        for v in range(self.n - 1, 0, -1):
            self.low[self.parent[v]] = min(self.low[self.parent[v]], self.low[v])

    def append(self, v: cython.int, d: cython.int) -> cython.void:
        """Make d the next dart around v."""
        last: cython.int = self.last[v]
        if last < 0:
            self.succ[d] = d
        else:
            self.succ[d] = self.succ[last]
            self.succ[last] = d
        self.last[v] = d

    def store_rotation(self) -> cython.void:
        d: cython.int
        for d in range(2 * self.m):
            after: cython.int = self.succ[d]
            assert 0 <= after < 2 * self.m
            self.result[self.dart[d >> 1] ^ (d & 1)] = self.dart[after >> 1] ^ (after & 1)

    def join_blocks(self) -> cython.void:
        """Merge the rotations at each cut vertex, by swapping two successors."""
        v: cython.int
        for v in range(self.search.n):
            if self.block_above[v] >= 0 and self.local[v] == 1:
                a: cython.int = self.anchor(self.search.parent[v])
                b: cython.int = self.search.down[2 * self.search.entry[v] + 1]
                self.result[a], self.result[b] = self.result[b], self.result[a]

    def anchor(self, v: cython.int) -> cython.int:
        """Return an input dart that leaves v along a tree edge; -1 if there is none."""
        d: cython.int = -1
        if self.search.parent[v] >= 0:
            d = self.search.down[2 * self.search.entry[v] + 1] ^ 1
        elif self.search.first[v] < self.search.first[v + 1]:
            d = self.search.down[2 * self.search.first[v] + 1]
        return d

    def restore_parallel_edges(self) -> cython.void:
        """Insert each parallel edge after its twin at one end and before it at the other."""
        if self.copied == 0:
            return
        i: cython.int
        d: cython.int
        for i in range(self.copied):
            self.result[self.copies[2 * i]] = -1
        for i in range(self.search.first[self.search.n]):
            d = self.search.down[2 * i + 1]
            if self.result[d] >= 0:
                self.result_before[self.result[d]] = d
                self.result_before[self.result[d ^ 1]] = d ^ 1
        for i in range(self.copied):
            d = self.copies[2 * i]
            twin: cython.int = self.copies[2 * i + 1]
            self.result[d] = self.result[twin]
            self.result_before[self.result[twin]] = d
            self.result[twin] = d
            self.result[self.result_before[twin ^ 1]] = d ^ 1
            self.result[d ^ 1] = twin ^ 1
            self.result_before[twin ^ 1] = d ^ 1

    def restore_loops(self, tail: ConstInts) -> cython.void:
        if self.search.first[self.search.n] == self.search.m:
            return
        i: cython.int
        for i in range(self.search.n):
            self.some_dart[self.search.label[i]] = self.anchor(i)
        for i in range(self.search.m):
            if tail[2 * i] == tail[2 * i + 1]:
                anchor: cython.int = self.some_dart[tail[2 * i]]
                self.result[2 * i] = 2 * i + 1
                if anchor < 0:
                    self.result[2 * i + 1] = 2 * i
                    self.some_dart[tail[2 * i]] = 2 * i + 1
                else:
                    self.result[2 * i + 1] = self.result[anchor]
                    self.result[anchor] = 2 * i
