"""Subproblems for spanning trees, and their reductions: loops, bridges, blocks and chains."""

from typing import NamedTuple, Self

import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.kernel import Ints
from planum.core.parts import blocks, components
from planum.core.sorting import group_by
from planum.graph import Graph


class GraphPiece(NamedTuple):
    """A connected graph without loops, whose trees, each with `fixed`, are trees of the input."""

    n: int
    ends: Ints
    ids: Ints  # edge -> its id in the input
    fixed: Ints

    @classmethod
    def of(cls, n: int, ends: np.ndarray, ids: np.ndarray, fixed: Ints) -> Self:
        proper = ends[:, 0] != ends[:, 1]
        return cls(n, ends[proper].astype(np.int32), ids[proper].astype(np.int32), fixed)

    @property
    def tail(self) -> Ints:
        return self.ends.reshape(-1)

    def darts_by_node(self) -> tuple[Ints, Ints]:
        """Return `first` and `dart`: the darts out of v are dart[first[v] : first[v + 1]]."""
        dart, first = group_by(self.tail, self.n)
        return first, dart


class ChainCore(NamedTuple):
    """A piece with each *chain*, a path through nodes of degree 2, replaced by one edge.

    A chain that is a whole cycle is a loop at node 0. The other nodes have degree 3 or more.
    """

    n: int
    ends: Ints  # chain -> its two nodes
    start: Ints  # the edges of chain c are member[start[c] : start[c + 1]]
    member: Ints  # edges of the piece

    @property
    def lengths(self) -> Ints:
        return np.diff(self.start)


def whole(graph: Graph, usable: np.ndarray | None = None) -> GraphPiece | None:
    """Return the graph, or its `usable` edges, as a piece; None if it has no spanning tree."""
    ids = np.arange(graph.m) if usable is None else np.flatnonzero(usable)
    piece = GraphPiece.of(graph.n, graph.ends[ids], ids, ints(0))
    return piece if components(piece.n, piece.tail)[0] == 1 else None


def why_no_tree(graph: Graph, usable: np.ndarray | None = None) -> str:
    if graph.n == 0:
        return "the empty graph has no spanning tree"
    for ends, lack, path in (
        (graph.ends, "no spanning tree", ""),
        (graph.ends[usable], "no spanning tree of positive weight", " by edges of positive weight"),
    ):
        count, component = components(graph.n, ends.reshape(-1))
        if count > 1:
            u, v = graph.nodes[0], graph.nodes[int(np.argmax(component > 0))]
            return f"the graph has {lack}: nodes {u!r} and {v!r} are not connected{path}"
    raise AssertionError("the graph is connected")


def bouquet(piece: GraphPiece, weights: np.ndarray | None = None) -> GraphPiece:
    """Return a piece with the same trees: bridges fixed, all other blocks attached at node 0.

    A tree is any choice of one tree for each block, so it does not matter where blocks touch.
    Each is attached by its node of greatest degree, or greatest weight if `weights` are given by
    id.
    """
    _, block = blocks(piece.n, piece.tail)
    bridge = np.bincount(block)[block] == 1
    fixed = np.concatenate([piece.fixed, piece.ids[bridge]])
    ids = piece.ids[~bridge]
    keys = block[~bridge, None].astype(np.int64) * piece.n + piece.ends[~bridge]
    copies, tail = np.unique(keys.reshape(-1), return_inverse=True)
    owner = copies // piece.n
    strength = np.bincount(tail, None if weights is None else np.repeat(weights[ids], 2))
    hangs = np.zeros(len(copies), bool)
    hangs[np.lexsort((-strength, owner))[np.flatnonzero(np.diff(owner, prepend=-1))]] = True
    number = np.where(hangs, 0, np.cumsum(~hangs)).astype(np.int32)
    return GraphPiece(1 + int((~hangs).sum()), number[tail].reshape(-1, 2), ids, fixed)


def core_of(piece: GraphPiece) -> ChainCore:
    """Return the core of a bouquet."""
    first, dart = piece.darts_by_node()
    inner = np.diff(first) == 2
    inner[0] = False
    joints = first[:-1][inner, None] + np.arange(2)
    _, chain = components(len(piece.ids), (dart[joints] >> 1).reshape(-1))
    outer = np.flatnonzero(~inner[piece.tail])
    outer = outer[np.argsort(chain[outer >> 1], kind="stable")]
    number = (np.cumsum(~inner) - 1).astype(np.int32)
    return ChainCore(
        int((~inner).sum()),
        number[piece.tail[outer]].reshape(-1, 2),
        offsets(np.bincount(chain)),
        np.argsort(chain, kind="stable").astype(np.int32),
    )
