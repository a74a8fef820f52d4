"""Subdividing the edges of a graph, and mapping rotations to and from the result."""

import numpy as np

from planum.core.kernel import Ints


class SubdividedGraph:
    """A graph with counts[e] new nodes on each edge e. They follow the old nodes, edge by edge.

    n, tail    the new graph, whose edges are called *segments*
    dart[d]    old dart -> the new dart that leaves its tail
    edge[s]    segment -> old edge
    joints[i]  the segment that ends at the ith new node; the next segment starts there
    """

    def __init__(self, n: int, tail: Ints, counts: np.ndarray) -> None:
        self.edge = np.repeat(np.arange(len(counts)), counts + 1)
        last = np.cumsum(counts + 1) - 1
        self.dart = np.column_stack((2 * (last - counts), 2 * last + 1)).ravel()
        self.joints = np.flatnonzero(self.edge[1:] == self.edge[:-1])
        self.n = n + len(self.joints)
        self.tail: Ints = np.empty(2 * len(self.edge), np.int32)
        self.tail[self.dart] = tail
        self.tail[2 * self.joints + 1] = self.tail[2 * self.joints + 2] = range(n, self.n)

    def succ(self, old_succ: Ints) -> Ints:
        """Return the rotation of the new graph that draws it as `old_succ` draws the old one."""
        succ = np.empty_like(self.tail)
        succ[self.dart] = self.dart[old_succ]
        succ[2 * self.joints + 1] = 2 * self.joints + 2
        succ[2 * self.joints + 2] = 2 * self.joints + 1
        return succ

    def old_succ(self, succ: Ints) -> Ints:
        after = succ[self.dart]
        result: Ints = (2 * self.edge[after >> 1] + (after & 1)).astype(np.int32)
        return result
