"""Cutting a graph down to the parts that make it non-planar."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks, bundles, renumbered
from planum.core.sorting import group_by
from planum.graph import Graph, tail_of
from planum.planarity.edge_addition import is_planar
from planum.subgraphs._cycles import cycle_lengths

Mask = np.ndarray  # one bool for each edge


@dataclass(frozen=True)
class Core:
    """A simple, biconnected, non-planar graph that stands for part of the user's.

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
        """The user's edges that go if only `kept` stay."""
        return np.compress(~kept[self.owners], self.members)

    @cached_property
    def cycle_lengths(self) -> np.ndarray:
        return cycle_lengths(self.n, self.tail)

    @property
    def most_edges(self) -> int:
        """How many edges a planar subgraph can have, by Euler's formula and the girth."""
        girth = int(np.abs(self.cycle_lengths).min())
        return max(self.n - 1, girth * (self.n - 2) // (girth - 2))

    @cached_property
    def lower_bound(self) -> float:
        """No planar subgraph costs less."""
        return float(np.sort(self.weights)[: max(1, self.m - self.most_edges)].sum())


def nonplanar_blocks(graph: Graph, weights: Floats) -> Iterator[Core]:
    """Each block that is not planar, with its parallel edges merged. Order is kept."""
    count, block = blocks(graph.n, tail_of(graph))
    by_block, start = group_by(block + 1, count + 1)
    start = start[1:]  # past the loops
    for b in np.flatnonzero(np.diff(start) >= 9):  # K3,3 has nine edges
        members = by_block[start[b] : start[b + 1]]
        nodes, ends = renumbered(graph.ends[members])
        if is_planar(len(nodes), ends.ravel()):
            continue
        owners, first = bundles(len(nodes), ends.ravel())
        merged = np.bincount(owners, weights[members]).astype(np.float64)
        yield Core(len(nodes), ends[first].ravel(), merged, members, owners)


def shrunk(core: Core) -> Core:
    """Without nodes of degree 2, and with the same optimum.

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
    return Core(len(nodes), ends.ravel(), new_weights, core.members[stays], owners[stays])
