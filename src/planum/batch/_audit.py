"""Certificate checkers for streams. Like `certificates`, they share no code with the test.

circled[v]      node -> 1 once a cycle of `succ` has been met at v
follows[d]      dart -> 1 if it is the successor of some dart
on_cycle[d]     dart -> 1 once its cycle around a node has been walked; likewise on_face[d]
listed[e]       edge -> 1 if it is in the subdivision
degree[v]       node -> its darts in the subdivision
dart_sum[v]     node -> the sum of those darts: at degree 2, subtracting one gives the other
number[v]       branch node -> 0..5
joined[6i + j]  1 if a path joins branch nodes i and j
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.core.union_find import UnionFind
else:
    from planum.core.kernel import ConstInts
    from planum.core.union_find import UnionFind


def holds(n: int, tail: np.ndarray, planar: bool, proof: np.ndarray) -> bool:
    """Return whether `proof`, as a planarity method returns it, is valid."""
    m = len(tail) // 2
    audit: Audit = Audit(n, m)
    if planar:
        return len(proof) == 2 * m and bool(audit.is_plane(n, m, tail, proof))
    return bool(audit.is_kuratowski(n, m, tail, proof, len(proof)))


@cython.final
@cython.cclass
class Audit:
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.components = UnionFind(max_nodes)
        self.circled = ints(max_nodes)
        self.follows = ints(2 * max_edges)
        self.on_cycle = ints(2 * max_edges)
        self.on_face = ints(2 * max_edges)
        self.listed = ints(max_edges)
        self.degree = ints(max_nodes)
        self.dart_sum = np.empty(max_nodes, np.int64)
        self.number = ints(max_nodes)
        self.joined = ints(36)

    def is_plane(
        self, n: cython.int, m: cython.int, tail: ConstInts, succ: ConstInts
    ) -> cython.bint:
        """Return whether `succ` has one cycle at each node, and satisfies Euler's formula."""
        if not self.permutes_at_nodes(m, tail, succ):
            return False
        nodes: cython.int = self.count_node_cycles(n, m, tail, succ)
        components: cython.int = nodes - self.count_tree_edges(n, m, tail)
        return nodes >= 0 and nodes - m + self.count_faces(m, succ) == 2 * components

    def permutes_at_nodes(self, m: cython.int, tail: ConstInts, succ: ConstInts) -> cython.bint:
        d: cython.int
        for d in range(2 * m):
            self.follows[d] = self.on_cycle[d] = self.on_face[d] = 0
        for d in range(2 * m):
            if not 0 <= succ[d] < 2 * m or tail[succ[d]] != tail[d] or self.follows[succ[d]]:
                return False
            self.follows[succ[d]] = 1
        return True

    def count_node_cycles(
        self, n: cython.int, m: cython.int, tail: ConstInts, succ: ConstInts
    ) -> cython.int:
        """Return the number of cycles of `succ`, or -1 if a node has two."""
        cycles: cython.int = 0
        v: cython.int
        first: cython.int
        for v in range(n):
            self.circled[v] = 0
        for first in range(2 * m):
            if not self.on_cycle[first]:
                if self.circled[tail[first]]:
                    return -1
                self.circled[tail[first]] = 1
                cycles += 1
                d: cython.int = first
                while not self.on_cycle[d]:
                    self.on_cycle[d] = 1
                    d = succ[d]
        return cycles

    def count_faces(self, m: cython.int, succ: ConstInts) -> cython.int:
        faces: cython.int = 0
        first: cython.int
        for first in range(2 * m):
            if not self.on_face[first]:
                faces += 1
                d: cython.int = first
                while not self.on_face[d]:
                    self.on_face[d] = 1
                    d = succ[d ^ 1]
        return faces

    def count_tree_edges(self, n: cython.int, m: cython.int, tail: ConstInts) -> cython.int:
        """Return the number of edges in a spanning forest."""
        count: cython.int = 0
        e: cython.int
        self.components.reset(n)
        for e in range(m):
            count += self.components.union(tail[2 * e], tail[2 * e + 1])
        return count

    def is_kuratowski(
        self, n: cython.int, m: cython.int, tail: ConstInts, edges: ConstInts, count: cython.int
    ) -> cython.bint:
        """Return whether the edges are distinct and form exactly a subdivision of K5 or K3,3."""
        if not self.list_edges(n, m, tail, edges, count):
            return False
        branches: cython.int = self.number_branch_nodes(n)
        if branches < 0 or self.follow_paths(tail, edges, count) != 2 * count:
            return False
        return self.is_k5() if branches == 5 else self.is_k33()

    def list_edges(
        self, n: cython.int, m: cython.int, tail: ConstInts, edges: ConstInts, count: cython.int
    ) -> cython.bint:
        i: cython.int
        d: cython.int
        for i in range(n):
            self.degree[i] = 0
            self.dart_sum[i] = 0
        for i in range(m):
            self.listed[i] = 0
        for i in range(count):
            if not 0 <= edges[i] < m or self.listed[edges[i]]:
                return False
            self.listed[edges[i]] = 1
            for d in range(2 * edges[i], 2 * edges[i] + 2):
                self.degree[tail[d]] += 1
                self.dart_sum[tail[d]] += d
        return True

    def number_branch_nodes(self, n: cython.int) -> cython.int:
        """Number the branch nodes.

        Return 5 for five of degree 4, 6 for six of degree 3, else -1.
        """
        of_degree_3: cython.int = 0
        of_degree_4: cython.int = 0
        v: cython.int
        for v in range(n):
            self.number[v] = of_degree_3 + of_degree_4
            if self.degree[v] == 3:
                of_degree_3 += 1
            elif self.degree[v] == 4:
                of_degree_4 += 1
            elif self.degree[v] != 0 and self.degree[v] != 2:
                return -1
        if (of_degree_4 == 5 and of_degree_3 == 0) or (of_degree_3 == 6 and of_degree_4 == 0):
            return of_degree_3 + of_degree_4
        return -1

    def follow_paths(self, tail: ConstInts, edges: ConstInts, count: cython.int) -> cython.int:
        """Walk the paths between branch nodes, and return the steps taken: two for each edge."""
        steps: cython.int = 0
        i: cython.int
        for i in range(36):
            self.joined[i] = 0
        for i in range(2 * count):
            d: cython.int = 2 * edges[i // 2] + i % 2
            start: cython.int = tail[d]
            if self.degree[start] != 2:
                steps += 1
                while self.degree[tail[d ^ 1]] == 2:
                    d = cython.cast(cython.int, self.dart_sum[tail[d ^ 1]] - (d ^ 1))
                    steps += 1
                self.joined[6 * self.number[start] + self.number[tail[d ^ 1]]] = 1
        return steps

    def is_k5(self) -> cython.bint:
        i: cython.int
        j: cython.int
        for i in range(5):
            for j in range(5):
                if self.joined[6 * i + j] != (i != j):
                    return False
        return True

    def is_k33(self) -> cython.bint:
        """Return whether the paths form a K3,3, one side of which is the neighbours of node 0."""
        far_side: cython.int = 0
        i: cython.int
        j: cython.int
        for i in range(6):
            far_side += self.joined[i]
            for j in range(6):
                if self.joined[6 * i + j] != (self.joined[i] != self.joined[j]):
                    return False
        return far_side == 3
