"""The exact test, in linear time (Gutwenger, Klein and Mutzel, JGAA 12, 2008).

Each ordered node becomes the hub of a wheel, which leaves it only its order and the mirror image. A
wheel is 3-connected, so its hub lies in one rigid skeleton of the SPQR-trees, and can be mirrored
only with that whole skeleton. So the orders can be kept if and only if all skeletons are planar,
and in each of them the fixed hubs have the same orientation.

The paper's wheels have twice as many rim nodes, to keep the rest of the graph out of them. Here
something may be embedded inside a wheel, but then it hangs from one rim edge, and can be moved
across that edge unchanged. Writing the node's own order into the result does just that.
"""

import numpy as np

from planum.connectivity.triconnected import decompose
from planum.core.kernel import Ints
from planum.graph import Parts, assemble
from planum.planarity._embeddings import glued
from planum.planarity.methods import method_named
from planum.planarity.ordered.problem import FIXED, OrderProblem


class Solution:
    """The outcome of the test: `fits` is the verdict, and `is_planar` that on the wheels alone.

    If those are planar, `against` has the fixed nodes whose orientation is in the minority in their
    skeleton.
    """

    def __init__(self, problem: OrderProblem, method: str = "auto") -> None:
        self.problem, self.wheels = problem, problem.expanded()
        self._trees = trees = decompose(self.wheels.n, self.wheels.tail)
        apart = trees.separated()
        self.is_planar, self._plain = method_named(method).prove(len(apart.node), apart.tail)
        self.fits = False
        if not self.is_planar:
            return
        link = np.empty(len(self.wheels.tail) // 2 + 1, np.int32)  # the last takes the virtual ones
        link[trees.edge] = np.arange(len(trees.edge))
        spoke = problem.m + self.wheels.first
        self._skeleton = np.searchsorted(trees.start, link[spoke], "right") - 1
        is_mirrored = self._plain[2 * link[spoke]] != 2 * link[spoke + 1]
        self._is_fixed = problem.kind[self.wheels.hubs] == FIXED
        votes = np.bincount(self._skeleton, (2 * is_mirrored - 1) * self._is_fixed)
        self._to_mirror = np.flatnonzero(votes > 0)
        self._is_mirrored = is_mirrored ^ (votes > 0)[self._skeleton]
        self.against: np.ndarray = self.wheels.hubs[self._is_mirrored & self._is_fixed]
        self.fits = not len(self.against)

    def opponent(self, v: int) -> int:
        """Return a fixed node of the majority in the skeleton of v, a node of `against`."""
        hubs = self.wheels.hubs
        is_beside = self._skeleton == self._skeleton[np.searchsorted(hubs, v)]
        return int(hubs[np.argmax(is_beside & self._is_fixed & ~self._is_mirrored)])

    def succ(self) -> Ints:
        """Return a plane rotation that has all the orders, except that `against` are mirrored."""
        n, tail, pins, following, first, _ = self.wheels
        graph = assemble(Parts(tail.reshape(-1, 2), range(n)))
        succ = glued(graph, self._trees, self._plain, self._to_mirror)[: 2 * self.problem.m].copy()
        backwards = np.repeat(self._is_mirrored, np.diff(first, append=len(pins)))
        after = pins[following]
        succ[np.where(backwards, after, pins)] = np.where(backwards, pins, after)
        return succ


def fits(problem: OrderProblem, edges: np.ndarray) -> bool:
    """Return whether these edges have a plane map with the orders, in time linear in them."""
    is_few = 8 * len(edges) < problem.n
    return Solution(problem.piece(edges)[0] if is_few else problem.with_edges(edges)).fits
