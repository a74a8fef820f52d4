"""Random perfect matchings, by nested dissection (Wilson, 1997).

Edge (u, v) is in a random matching with probability K[u, v] K^-1[v, u]. Choosing it changes the
inverse by a matrix of rank two. So one factorisation serves to match all the nodes of a separator,
and then its sides are matched one after the other.
"""

import math
from typing import Any, Self

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.kernel import Floats, Ints
from planum.core.seeds import Seed, random_source
from planum.core.sorting import group_by
from planum.core.words import counted
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    InputError,
    Result,
    saved_edges,
    with_columns,
)
from planum.matchings._counting import log_sum, prepared
from planum.matchings._dimers import Dimers
from planum.matchings._factors import Factors, best_factors
from planum.partitions import separator

_PIECE = 200  # nodes; up to here a piece is matched whole
_ERROR = 1e-7  # the largest error allowed in a probability
_LARGEST = 1e4  # of an entry of the changed inverse; its square magnifies the rounding


class PerfectMatching(EdgeSet, Result):
    """The result of `random_perfect_matching`: an EdgeSet that can be saved, verified and drawn."""

    __slots__ = ()

    def verify(self) -> None:
        """Raise CertificateError unless exactly one of the edges meets each node."""
        degrees = np.bincount(self.graph.ends[self.ids].ravel(), minlength=self.graph.n)
        for v in np.flatnonzero(degrees != 1)[:1]:
            raise CertificateError(
                f"node {self.graph.nodes[v]!r} is matched {counted(degrees[v], 'time')}"
            )

    def __account__(self) -> Account:
        return Account(self.graph, {"highlight": self}, claim="the edges make a perfect matching")

    def __caption__(self) -> str:
        return f"perfect matching: {len(self):,} of {counted(self.graph.m, 'edge')}"

    def __findings__(self) -> Document:
        return {"matching": self.ids.tolist()}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        return cls(graph, saved_edges(graph, document.get("matching"), "matching").ids)

    def __annotated__(self) -> Graph:
        matched = np.zeros(self.graph.m, bool)
        matched[self.ids] = True
        return with_columns(self.graph, edge_data={"matched": matched})

    def __reduce__(self) -> tuple[Any, ...]:
        return PerfectMatching, (self.graph, self.ids)

    def __repr__(self) -> str:
        return super().__repr__().replace("EdgeSet", "PerfectMatching", 1)


def random_perfect_matching(
    g: GraphLike,
    seed: Seed = None,
    *,
    weighted: bool = True,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> PerfectMatching:
    """Return a random perfect matching, with probability proportional to its product of weights.

    Without weights, or without `weighted`, all are equally likely. No Markov chain is involved: the
    distribution is exact except for rounding, which is controlled as in
    `log_count_perfect_matchings`. If there is no perfect matching, it raises InputError.

    A graph that is not planar raises NotPlanarError. `progress(done, total)` counts nodes. If it
    raises StopIteration, or `time_limit` runs out, the call raises StoppedError.

    >>> random_perfect_matching([("a", "b"), ("b", "c"), ("c", "d")])
    <PerfectMatching: [('a', 'b'), ('c', 'd')]>
    """
    clock, rng = Clock(time_limit, progress), random_source(seed)
    return MatchingSampler(g, weighted).draw(rng, clock)


class MatchingSampler:
    """Draws any number of matchings, after one preparation."""

    def __init__(self, g: GraphLike, weighted: bool) -> None:
        self._graph, weights, dimers = prepared(g, weighted)
        if (parts := dimers.reduced()) is None:
            lack = " of positive weight" * (not weights.all())
            cause = f": it has {counted(self._graph.n, 'node')}, an odd number" * (dimers.n % 2)
            raise InputError(f"the graph has no perfect matching{cause or lack}")
        self._parts = parts

    def draw(self, rng: np.random.Generator, clock: Clock) -> PerfectMatching:
        free, forced = self._parts
        chosen, waiting = [forced.ids], list(free.pieces(_PIECE))
        done, n = forced.n, forced.n + free.n
        stage = clock.share(0, 1, silent=True)
        stage.limited = clock.limited
        while waiting:
            clock.insist(done, n)
            factors = best_factors(waiting.pop(), stage)
            piece = factors.dimers
            with np.errstate(all="ignore"):
                edges = _match_separator(factors, rng, stage)
            if not edges or (parts := _without(piece, edges).reduced()) is None:
                edges = [_match_one_node(factors, rng, stage)]
                parts = _without(piece, edges).reduced()
                assert parts is not None
            chosen += piece.ids[edges], parts[1].ids
            waiting += parts[0].pieces(_PIECE)
            done += piece.n - parts[0].n
        clock.report(n, n)
        ids = np.concatenate(chosen)
        return PerfectMatching(self._graph, np.sort(ids[ids >= 0]))


def _without(piece: Dimers, edges: list[int]) -> Dimers:
    """Return the piece without the ends of `edges`."""
    is_left = np.ones(piece.n, bool)
    is_left[piece.ends[edges]] = False
    return piece.with_nodes(is_left)


class _Inverse:
    """Some rows of K^-1, as pairs of nodes are removed from K."""

    def __init__(self, factors: Factors, rows: np.ndarray, pairs: int) -> None:
        self._factors, self._rows = factors, rows
        self._place = np.empty(factors.dimers.n, np.int32)
        self._place[rows] = np.arange(len(rows))
        self._left, self._right = np.empty((2, 2 * pairs, len(rows)))
        self._rank, self._latest = 0, np.empty(0)

    def chances(self, v: int, darts: Ints, heads: Ints) -> Floats:
        """Return the probability of each of some darts out of v."""
        self._latest = self._column(v)
        entries = self._factors.entries[darts >> 1] * (1 - 2 * (darts & 1))
        return np.asarray(entries * self._latest[self._place[heads]])

    def remove(self, w: int) -> None:
        """Remove w, and the node whose probabilities were asked for last."""
        of_v, of_w = self._latest, self._column(w) / self._latest[self._place[w]]
        self._left[self._rank : self._rank + 2] = of_v, of_w
        self._right[self._rank : self._rank + 2] = of_w, -of_v
        self._rank += 2

    def has_grown(self) -> bool:
        """Return whether the updates are so large that their rounding may matter."""
        return self._rank > 0 and not np.abs(self._latest).max() < _LARGEST

    def _column(self, v: int) -> Floats:
        change = self._right[: self._rank, self._place[v]] @ self._left[: self._rank]
        return np.asarray(self._factors.column(v)[self._rows] + change)


def _match_separator(factors: Factors, rng: np.random.Generator, clock: Clock) -> list[int]:
    """Return edges at those nodes of a separator whose probabilities are accurate.

    Unless the factors are reliable, twin factors must agree. Skipping a node adds no bias.
    """
    piece = factors.dimers
    sources = [factors] if factors.is_reliable else [factors, next(factors.twins())]
    if any(source.error == math.inf for source in sources):
        return []
    n, tail = piece.n, piece.ends.ravel()
    nodes = np.arange(n) if n <= _PIECE else np.array(separator(Graph(piece.ends, range(n)))[2])
    near = np.union1d(nodes, piece.ends[np.isin(piece.ends, nodes).any(axis=1)])
    inverses = [_Inverse(source, near, len(nodes)) for source in sources]
    darts, start = group_by(tail, n)
    is_free = np.ones(n, bool)
    edges: list[int] = []
    for v in nodes.tolist():
        if not is_free[v]:
            continue
        clock.insist(0, None)
        own = darts[start[v] : start[v + 1]]
        own = own[is_free[tail[own ^ 1]]]
        chances, *others = (inverse.chances(v, own, tail[own ^ 1]) for inverse in inverses)
        if not others and inverses[0].has_grown():
            break
        chances = np.maximum(chances, 0)
        if abs(chances.sum() - 1) + sum(np.abs(x - chances).sum() for x in others) < _ERROR:
            sums = np.cumsum(chances)
            d = own[np.searchsorted(sums, rng.random() * sums[-1], "right")]
            edges.append(d >> 1)
            is_free[v] = is_free[tail[d ^ 1]] = False
            for inverse in inverses:
                inverse.remove(tail[d ^ 1])
    return edges


def _match_one_node(factors: Factors, rng: np.random.Generator, clock: Clock) -> int:
    """Return a random edge at the worst-conditioned node, by the weighted sum that each leaves."""
    piece, sizes = factors.dimers, factors.log_sizes()
    edges = np.flatnonzero((piece.ends == (0 if sizes is None else sizes.argmax())).any(axis=1))
    logs = np.array([log_sum(_without(piece, [e]), clock) for e in edges.tolist()])
    logs += piece.log_weights[edges]
    chances = np.exp(logs - logs.max())
    return int(rng.choice(edges, p=chances / math.fsum(chances)))
