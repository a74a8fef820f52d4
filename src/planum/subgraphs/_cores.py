"""Preprocessing: reducing a graph to its non-planar cores."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks, bundles, renumbered
from planum.core.sorting import group_by
from planum.graph import Graph, tail_of
from planum.planarity.edge_addition import is_planar
from planum.planarity.nonplanar_core import nonplanar_core
from planum.subgraphs._cycles import cycle_lengths, girth

Mask = np.ndarray  # one bool for each edge
_SMALL = 10_000  # edges; above that the girth is far quicker to find than a cycle through each


@dataclass(frozen=True)
class WeightedCore:
    """A simple, biconnected, non-planar graph that represents part of the input.

    Leaving out its edge e costs weights[e], which is infinite if e must stay, and removes the
    user's edges `members[owners == e]`.
    """

    n: int
    tail: Ints
    weights: Floats
    members: np.ndarray
    owners: np.ndarray

    @property
    def m(self) -> int:
        return len(self.weights)

    def cost(self, kept: Mask) -> float:
        return float(self.weights[~kept].sum())

    def removed(self, kept: Mask) -> np.ndarray:
        """Return the input's edges that are removed if only `kept` stay."""
        return np.compress(~kept[self.owners], self.members)

    @cached_property
    def cycle_lengths(self) -> np.ndarray:
        return cycle_lengths(self.n, self.tail)

    @cached_property
    def girth(self) -> int:
        """The length of the shortest cycle; on a large graph perhaps only a lower bound of it."""
        lengths = self.cycle_lengths if self.m <= _SMALL else np.array([-3])
        least = int(np.abs(lengths).min())
        if least not in lengths:  # those searches gave up
            least = max(least, girth(self.n, self.tail))
        return least

    @cached_property
    def most_edges(self) -> int:
        """How many edges a planar subgraph can have, by Euler's formula and the girth."""
        return max(self.n - 1, self.girth * (self.n - 2) // (self.girth - 2))

    @cached_property
    def lower_bound(self) -> float:
        """A lower bound on the cost of any planar subgraph."""
        return float(self._lightest.sum())

    @cached_property
    def _lightest(self) -> Floats:
        return np.sort(self.weights)[: max(1, self.m - self.most_edges)]

    def meets_bound(self, kept: Mask) -> bool:
        """Return whether `kept` meets the lower bound, summed exactly so no weight is lost."""
        gone = self.weights[~kept]
        if gone.sum() > self.lower_bound * (1 + 1e-9):
            return False
        return math.fsum(np.append(gone, -self._lightest).tolist()) <= 0


def nonplanar_blocks(
    graph: Graph, weights: Floats, one_by_one: Callable[[], bool] = lambda: True
) -> Iterator[WeightedCore]:
    """Yield each block that is not planar, with its parallel edges merged. Order is kept.

    Once `one_by_one` returns false, all that are left come as one core, which is not biconnected.
    """
    count, block = blocks(graph.n, tail_of(graph))
    by_block, start = group_by(block + 1, count + 1)
    start = start[1:]  # past the loops
    large = np.diff(start) >= 9  # K3,3 has nine edges
    for b in np.flatnonzero(large):
        alone = one_by_one()
        members = (
            by_block[start[b] : start[b + 1]]
            if alone
            else np.flatnonzero((block >= b) & large[block])
        )
        nodes, ends = renumbered(graph.ends[members])
        if not is_planar(len(nodes), ends.ravel()):
            owners, first = bundles(len(nodes), ends.ravel())
            merged = np.bincount(owners, weights[members]).astype(np.float64)
            yield WeightedCore(len(nodes), ends[first].ravel(), merged, members, owners)
        if not alone:
            return


def shrunk(core: WeightedCore) -> WeightedCore:
    """Return the core after series and parallel reductions, which keep the optimum.

    A path becomes its lightest edge, and edges that become parallel add up.
    """
    pending = np.flatnonzero(np.bincount(core.tail) == 2).tolist()
    if not pending:
        return core
    weights = core.weights.tolist()
    around: list[dict[int, int]] = [{} for _ in range(core.n)]
    for e, (u, v) in enumerate(core.tail.reshape(-1, 2).tolist()):
        around[u][v] = around[v][u] = e
    merges = []
    while pending:
        v = pending.pop()
        if len(around[v]) != 2:
            continue
        (a, e), (b, other) = around[v].items()
        around[v].clear()
        del around[a][v], around[b][v]
        e = e if weights[e] <= weights[other] else other
        if b in around[a]:
            weights[around[a][b]] += weights[e]
            merges.append((e, around[a][b]))
            pending += a, b
        else:
            around[a][b] = around[b][a] = e
    left = np.array([(e, u, v) for u, near in enumerate(around) for v, e in near.items() if u < v])
    fate = np.full(core.m, -1)  # -1: it stays whatever happens
    fate[left[:, 0]] = np.arange(len(left))
    for e, into in reversed(merges):
        fate[e] = fate[into]
    owners = fate[core.owners]
    nodes, ends = renumbered(left[:, 1:])
    new_weights = np.array(weights)[left[:, 0]]
    stays = owners >= 0
    return WeightedCore(len(nodes), ends.ravel(), new_weights, core.members[stays], owners[stays])


def reduced(core: WeightedCore) -> WeightedCore:
    """Return the non-planar core, with the same optimum. Each edge represents a minimum cut."""
    free = np.isfinite(core.weights)
    if not core.weights.all():  # a minimum cut could then hold needless edges
        return core
    prohibitive = 2 * core.weights[free].sum()
    inner = nonplanar_core(core.n, core.tail, np.where(free, core.weights, prohibitive))
    if len(inner.weights) == core.m:
        return core
    fate = np.full(core.m, -1)
    fate[inner.strands >> 1] = np.repeat(np.arange(len(inner.weights)), np.diff(inner.start))
    owners = fate[core.owners]
    weights = np.where(inner.weights < prohibitive, inner.weights, np.inf)
    stays = owners >= 0
    return WeightedCore(len(inner.node), inner.tail, weights, core.members[stays], owners[stays])
