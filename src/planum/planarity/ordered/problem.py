"""A multigraph with prescribed orders, in integers, and the graphs that are derived from it."""

from typing import NamedTuple, Self

import numpy as np

from planum.core.arrays import require_size
from planum.core.kernel import Ints
from planum.core.parts import blocks, components
from planum.core.sorting import group_by
from planum.graph import tail_of
from planum.maps.orders import Orders

FREE, FIXED, FLIPS = range(3)


class WheelExpansion(NamedTuple):
    """The graph in which each node whose order matters is the hub of a wheel.

    There are k *pins*, the darts of those nodes, hub by hub and in order. Pin i now leaves the rim
    node `n - k + i`. The m edges keep their ids; edge m + i is the spoke from the hub to that rim
    node, and edge m + k + i goes on from there along the rim.
    """

    n: int
    tail: Ints
    pins: np.ndarray  # pin -> dart
    following: np.ndarray  # pin -> the next pin of its hub
    first: np.ndarray  # wheel -> its first pin
    hubs: np.ndarray  # wheel -> node


class OrderProblem(NamedTuple):
    """`kind[v]` is FREE, FIXED or FLIPS. Unless v is free, `rank[d]` must increase around it."""

    tail: Ints
    rank: Ints
    kind: np.ndarray

    @classmethod
    def of(cls, orders: Orders) -> Self:
        kind = np.zeros(orders.graph.n, np.int8)
        kind[orders.nodes] = np.where(orders.flips, FLIPS, FIXED)
        return cls(tail_of(orders.graph), orders.ranks(), kind)

    @property
    def n(self) -> int:
        return len(self.kind)

    @property
    def m(self) -> int:
        return len(self.tail) // 2

    def with_edges(self, edges: np.ndarray) -> "OrderProblem":
        """Return the subgraph with all the nodes and these edges, numbered in this order."""
        tail, rank = (x.reshape(-1, 2)[edges].ravel() for x in (self.tail, self.rank))
        return OrderProblem(tail, rank, self.kind)

    def piece(self, edges: np.ndarray) -> tuple["OrderProblem", np.ndarray]:
        """Return the subgraph of these edges without other nodes, and its nodes' old numbers."""
        tail, rank, _ = self.with_edges(edges)
        nodes, copies = np.unique(tail, return_inverse=True)
        return OrderProblem(copies.astype(np.int32), rank, self.kind[nodes]), nodes

    def bound_nodes(self) -> np.ndarray:
        """Return a mask of the nodes whose order rules something out."""
        degree = np.bincount(self.tail, minlength=self.n)
        return np.asarray((self.kind != FREE) & (degree > 2 + (self.kind == FLIPS)))

    def expanded(self) -> WheelExpansion:
        pins = np.flatnonzero(self.bound_nodes()[self.tail])
        pins = pins[np.argsort(self.tail[pins].astype(np.int64) << 32 | self.rank[pins])]
        hub, k = self.tail[pins], len(pins)
        require_size(max(self.n + k, self.m + 2 * k), "edges, with two more for each pin,")
        first = np.flatnonzero(np.diff(hub, prepend=-1))
        following = np.arange(1, k + 1)
        following[np.roll(first, -1) - 1] = first
        rim = self.n + np.arange(k)
        wheels = np.column_stack((np.append(hub, rim), np.append(rim, rim[following])))
        tail = np.concatenate((self.tail, wheels.ravel()), dtype=np.int32)
        tail[pins] = rim
        return WheelExpansion(self.n + k, tail, pins, following, first, hub[first])

    def reduced(self) -> tuple["OrderProblem", Ints]:
        """Return the problem without bridges, and with each path of degree-2 nodes as one edge.

        The second value gives, for each dart, the new dart of its path, or -1. Neither change
        affects planarity, the edges to remove, or the crossings.
        """
        block = blocks(self.n, self.tail)[1] + 1
        edges = np.flatnonzero((np.bincount(block)[block] > 1) | (block == 0))
        tail, rank, _ = self.with_edges(edges)
        darts, start = group_by(tail, self.n)
        is_inner = np.diff(start) == 2
        one, other = darts[start[:-1][is_inner]], darts[start[:-1][is_inner] + 1]
        steps = np.column_stack((one ^ 1, other, other ^ 1, one)).ravel()
        count, path = components(len(tail), steps)
        ends = np.flatnonzero(~is_inner[tail])
        ends = ends[np.argsort(np.minimum(path[ends], path[ends ^ 1]), kind="stable")]
        new_dart = np.full(count, -1, np.int32)
        new_dart[path[ends]] = np.arange(len(ends))
        along = np.full((self.m, 2), -1, np.int32)
        along[edges] = new_dart[path].reshape(-1, 2)
        core = OrderProblem(tail[ends], rank[ends], self.kind)
        return core.piece(np.arange(core.m))[0], along.ravel()
