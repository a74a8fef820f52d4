"""Random spanning trees."""

from functools import cached_property
from typing import Any

import numpy as np

from planum.core.arrays import ints
from planum.core.kernel import Floats, Ints
from planum.core.seeds import Seed, random_source
from planum.graph import (
    EdgeSet,
    Graph,
    GraphLike,
    InputError,
    as_graph,
    trusted_edges,
    usable_weights,
    warn_of_doubling,
)
from planum.spanning._thin import BandSampler
from planum.spanning._walks import Wilson
from planum.spanning.pieces import GraphPiece, bouquet, core_of, whole, why_no_tree

_SMALL_CORE = 1000  # nodes; up to here, the O(n^4) fallback is affordable
_SHORT_WALK = 64  # steps for each edge; a longer walk suggests a long, thin graph
_WIDEST_RATIO = 1e280  # of two weights, so that sums of their reciprocals stay finite


def random_spanning_tree(g: GraphLike, seed: Seed = None, *, weighted: bool = True) -> EdgeSet:
    """Return a random spanning tree, by Wilson's algorithm.

    Without weights, or with `weighted=False`, the distribution is exactly uniform. With weights, a
    tree's probability is proportional to the product of its weights, which must not be negative. A
    disconnected graph raises an InputError that names two nodes with no path between them.

    >>> len(random_spanning_tree([(0, 1), (1, 2), (2, 0)], seed=1))
    2
    """
    graph, rng = as_graph(g), random_source(seed)
    warn_of_doubling(graph, "trees")
    return trusted_edges(graph, TreeSampler(graph, weighted).draw(rng))


class TreeSampler:
    """A sampler that walks on the core, since a walk needs k^2 steps to cross a chain of k."""

    def __init__(self, graph: Graph, weighted: bool) -> None:
        weights = usable_weights(graph, weighted)
        usable = None if weights is None else weights > 0
        if (piece := whole(graph, usable)) is None:
            raise InputError(why_no_tree(graph, usable))
        piece = bouquet(piece, weights)
        core = core_of(piece)
        self.fixed, self.member = piece.fixed, piece.ids[core.member]
        self.start, self.lengths = core.start[:-1], core.lengths
        self.inner = GraphPiece.of(core.n, core.ends, np.arange(len(core.ends)), ints(0))
        self.resistance: Floats | None = None  # of each member
        self.conductance = 1 / self.lengths[self.inner.ids]  # of each inner edge
        if weights is not None and len(self.member):
            self.resistance = _resistances(weights[self.member])
            self.conductance = 1 / np.add.reduceat(self.resistance, self.start)[self.inner.ids]
        self.walks = Wilson(
            *self.inner.darts_by_node(),
            self.inner.tail,
            self.lengths[self.inner.ids],
            None if self.resistance is None else self.conductance,
        )
        # Heavy edges can trap a walk for ever. The number of steps is independent of the tree
        # that they end in, so giving up after too many adds no bias.
        self.budget = 2**62 if self.resistance is None else _walk_budget(core.n, len(core.ends))

    def draw(self, rng: np.random.Generator) -> Ints:
        """Return the edge ids of a random tree, in ascending order."""
        tree = self._inner_tree(rng)
        absent = np.ones(len(self.start), bool)
        absent[self.inner.ids[tree]] = False
        kept = np.delete(self.member, self._gaps(rng)[absent])
        return np.sort(np.concatenate([self.fixed, kept]))

    def _inner_tree(self, rng: np.random.Generator) -> Any:
        if self.inner.n <= _SMALL_CORE:
            tree = self.walks.tree(rng, self.budget)
            return self._tree_without_loops(rng) if tree is None else tree
        short = min(self.budget, _SHORT_WALK * len(self.inner.ids))
        if (tree := self.walks.tree(rng, short)) is not None:
            return tree
        if (tree := self.walks.tree(rng, min(self.budget, self._thin.steps))) is not None:
            return tree
        if self._thin.steps > self.budget:
            raise InputError(
                f"the weights are too uneven to sample with: after {self.budget:,} steps the "
                "random walk is still held by heavy edges"
            )
        return self._thin.tree(rng)

    @cached_property
    def _thin(self) -> BandSampler:
        return BandSampler(self.inner, self.conductance)

    def _gaps(self, rng: np.random.Generator) -> np.ndarray:
        """Return the edge that each chain would lack, drawn in proportion to its resistance."""
        if self.resistance is None:
            return self.start + rng.integers(self.lengths)
        clock = rng.exponential(size=len(self.member)) / self.resistance
        earliest = np.repeat(np.minimum.reduceat(clock, self.start), self.lengths)
        winners = np.flatnonzero(clock == earliest)
        return winners[np.searchsorted(winners, self.start)]

    def _tree_without_loops(self, rng: np.random.Generator) -> list[int]:
        """Return a tree by Laplacian random walks, which are Wilson's without loops to erase."""
        n, (u, v) = self.inner.n, self.inner.ends.T
        links = np.zeros((n, n))
        np.add.at(links, (np.r_[u, v], np.r_[v, u]), np.tile(self.conductance, 2))
        inside, tree = np.arange(n) == 0, []
        for node in range(n):
            path = np.zeros(n, bool)
            while not inside[node]:
                path[node] = True
                edges = np.flatnonzero((u == node) | (v == node))
                heads = u[edges] + v[edges] - node
                chance = _chance_to_reach(links, inside, path)[heads]
                odds = self.conductance[edges] * (chance / chance.max())
                step = rng.choice(len(edges), p=odds / odds.sum())
                tree.append(int(edges[step]))
                node = int(heads[step])
            inside |= path
        return tree


def _walk_budget(n: int, m: int) -> int:
    """Return the walk's budget: the fallback's cost, or far more than even weights ever need."""
    return 10**4 + 200 * n**2 + n**4 // 100 if n <= _SMALL_CORE else min(2**30 + 10 * n * m, 2**62)


def _chance_to_reach(links: Floats, goal: np.ndarray, barred: np.ndarray) -> Floats:
    """Return each node's probability that a walk reaches `goal` before a `barred` node.

    Nothing is subtracted, so there is no cancellation.
    """
    free = ~goal & ~barred
    rows = links[free]
    table = np.column_stack([rows[:, barred].sum(1), rows[:, goal].sum(1), rows[:, free]])
    for k in reversed(range(len(table))):
        table[k, : k + 2] /= table[k, : k + 2].sum()
        table[:k, : k + 2] += np.outer(table[:k, k + 2], table[k, : k + 2])
    solved = np.r_[0.0, 1.0, np.zeros(len(table))]
    for k in range(len(table)):
        solved[k + 2] = table[k, : k + 2] @ solved[: k + 2]
    chance = goal.astype(float)
    chance[free] = solved[2:]
    return chance


def _resistances(weights: Floats) -> Floats:
    least, most = float(weights.min()), float(weights.max())
    if most / _WIDEST_RATIO > least:
        raise InputError(f"the weights {least:g} and {most:g} are too far apart to sample with")
    return most / weights
