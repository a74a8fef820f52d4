"""minimize_crossings: reduce each block to its core, search there, and expand again."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from planum.core.arrays import offsets
from planum.core.breadth_first import breadth_first
from planum.core.clock import Clock, Progress
from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks as blocks_of
from planum.core.seeds import Seed, random_source
from planum.core.sorting import group_by
from planum.crossings._bounds import bound_by_counting, bound_by_search
from planum.crossings._expansion import Meetings, count_meetings, meetings, plane_pieces, runs_of
from planum.crossings._keeping import require_planar, why_crossed
from planum.crossings._planarization import Planarization, pieces_of
from planum.crossings._search import MOST_CROSSINGS, CrossingSearch, too_many
from planum.crossings._sketch import Picture
from planum.crossings._starts import from_points, from_subgraph
from planum.graph import Graph, GraphLike, InputError, as_graph, tail_of, warn_of_doubling
from planum.maps import Map, trusted_map, warn_of_handles
from planum.planarity.nonplanar_core import NonplanarCore, nonplanar_core
from planum.subgraphs import WeightedCore, forced_edges, nonplanar_blocks

_WIDEST_RATIO = 2.0**20  # of a weight to the median, as the search sees it
_KEPT_OVER_ALL = 1024  # a kept edge weighs this many times the sum of all weights
_FITS_THE_CACHE = 5000  # nodes
# After this fraction of a time limit, and this many blocks, the other blocks share one search.
_SETUP_PART, _ALWAYS_APART = 0.25, 16
_BOUND_PART = 0.2  # of a time limit
_SMALL_GRAPH, _RESTARTS = 50, 5  # edges; each restart takes some hundredths of a second at most


def minimize_crossings(
    g: GraphLike,
    *,
    keep: Iterable[Any] = (),
    weighted: bool = True,
    seed: Seed = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
    rotation: Any = None,
) -> Planarization:
    """Return a planarization of `g` with few crossings. `draw(result, path)` makes the picture.

    With weights, a crossing costs the product of the two; `weighted=False` ignores them. The edges
    in `keep` are never crossed: pairs of labels, edge ids or an EdgeSet. If that cannot be, an
    error says why. `rotation` is as for `check`: no node's order is changed to save a crossing.

    Without `time_limit` it does a fixed amount of work, and the same `seed` gives the same result.
    With one it searches for that many seconds, unless it proves its result optimal or has long
    stopped improving. A first drawing is always completed. `progress(done, total)` may raise
    StopIteration to end the search. A graph that needs over a million crossings is refused.

    >>> minimize_crossings([(u, v) for u in range(6) for v in range(u)])
    <Planarization: 3 crossings (optimal)>
    """
    rng, clock = random_source(seed), Clock(time_limit, progress)
    graph = as_graph(g)
    warn_of_doubling(graph, "crossings")
    kept = forced_edges(graph, keep)
    if rotation is not None:
        from planum.crossings.ordered import planarize_in_order
        from planum.maps.orders import as_orders

        orders = as_orders(graph, rotation)
        return planarize_in_order(orders, rng, clock, weighted=weighted, keep=kept, thorough=True)
    warn_of_handles(g)
    result = planarize(graph, rng, clock, weighted=weighted, keep=kept, thorough=True)
    if isinstance(g, Map) and not result.count and not g.genus:
        result._embedding = g
    return result


def planarize(
    graph: Graph,
    rng: Generator,
    clock: Clock,
    *,
    weighted: bool = False,
    keep: np.ndarray | None = None,
    effort: float = 1.0,
    points: Floats | None = None,
    thorough: bool = False,
) -> Planarization:
    """Return what `minimize_crossings` does, for other packages. `effort` scales the work budget.

    With `points`, local moves start from that straight-line layout, and each non-planar core keeps
    its overall shape. The flips of planar parts and the order around cut nodes are left to chance.
    If `thorough`, it also searches for a better lower bound, and restarts on a small graph.
    """
    keep = np.empty(0, np.int32) if keep is None else keep
    true_weights = _weights(graph, weighted)
    weights, scale = _scaled(true_weights)
    heavy = _KEPT_OVER_ALL * weights.sum()
    if len(keep):
        require_planar(graph, keep)
        weights[keep] = heavy
    blocks: list[_CrossingBlock] = []
    searches: list[CrossingSearch] = []
    least, setup = 0, clock.share(0, _SETUP_PART)

    def one_by_one() -> bool:
        return len(blocks) < _ALWAYS_APART or setup.seconds_left > 0

    for found_block in nonplanar_blocks(graph, weights, one_by_one):
        blocks.append(block := _CrossingBlock(graph, found_block, one_by_one()))
        if (least := least + block.fewest) > MOST_CROSSINGS:
            raise too_many(least)
        searches.append(block.start(heavy, points, rng, clock))
    if thorough:
        _raise_bounds(blocks, searches, clock)
        least = sum(block.fewest for block in blocks)
    _round_robin(searches, effort, points is not None, clock)
    if thorough and graph.m <= _SMALL_GRAPH:
        for search in searches:
            search.restart(_RESTARTS)
    found = [block.expanded(search) for block, search in zip(blocks, searches, strict=True)]
    ends, succ, origin, pairs = plane_pieces(graph.n, tail_of(graph), found)
    if len(broken := pairs[np.isin(pairs, keep).any(axis=1)]):
        raise why_crossed(graph, keep, broken)

    cost = math.fsum(true_weights[pairs].prod(axis=1))
    # The search's bounds on the cost hold only if no weight was clipped.
    faithful = np.array_equal(np.delete(weights * scale, keep), np.delete(true_weights, keep))
    cost_bound = scale**2 * sum(block.least_cost for block in blocks) if faithful else 0
    if (true_weights == true_weights[:1]).all() and faithful and blocks:
        least = max(least, round(cost_bound / true_weights[0] ** 2))
    facts = {"lower_bound": least, "cost": cost, "optimal": bool(cost <= cost_bound * (1 + 1e-12))}
    facts["weighted"] = bool(weighted) and graph.weights is not None
    embedding = trusted_map(pieces_of(graph, ends, origin, len(pairs)), succ)
    return Planarization(graph, embedding, origin, pairs, facts)


class _CrossingBlock:
    """A non-planar block, its core, and lower bounds: `fewest` crossings, and `least_cost`.

    Unless it `is_single`, it may be many blocks. They are then cut apart, and not reduced.
    """

    def __init__(self, graph: Graph, block: WeightedCore, is_single: bool) -> None:
        self._graph, self._block = graph, block
        parts = block.n, block.tail, block.weights
        core = _renumbered_for_cache(nonplanar_core(*parts)) if is_single else _cut_apart(*parts)
        self._core = core
        everything = np.arange(len(core.weights))
        forms = [WeightedCore(len(core.node), core.tail, core.weights, everything, everything)]
        forms += [block] * (block.m > len(core.weights))
        self.fewest = max(map(bound_by_counting, forms))
        self._form = forms[0] if is_single else None
        self._removed_weight = forms[0].lower_bound

    @property
    def least_cost(self) -> float:
        # Taking out one edge at each crossing leaves a planar graph.
        lightest, second = np.partition(self._core.weights, 1)[:2].tolist()
        return float(lightest * max(self.fewest * second, self._removed_weight))

    def raise_bound(self, search: CrossingSearch, clock: Clock, use_time: bool) -> None:
        if self._form is not None and not search.optimal:
            self.fewest = bound_by_search(
                self._form, self.fewest, search.crossings, clock, use_time
            )
            search.bound = self.least_cost

    def start(
        self, heavy: float, points: Floats | None, rng: Generator, clock: Clock
    ) -> CrossingSearch:
        core, block = self._core, self._block
        if points is None:
            keep = np.flatnonzero(core.weights >= heavy)

            def start() -> Picture:
                return from_subgraph(core, keep, rng, clock)

        else:
            node = np.empty(block.n, np.int64)
            node[block.tail] = self._graph.ends[self._first_members()].ravel()
            start = partial(from_points, core, points[node[core.node]], rng)
        return CrossingSearch(core, start, self.least_cost, rng, clock)

    def expanded(self, search: CrossingSearch) -> Meetings:
        """Return the crossings of the input's edges, given the search's result on the core.

        A strand of the core is an edge of the block, which represents a bundle of parallel edges.
        """
        core, block, ends = self._core, self._block, self._graph.ends
        passages = search.finish()
        order, start = group_by(block.owners.astype(np.int32), block.m)
        strand, place = runs_of(start, core.strands >> 1)
        bundle = core.strands[strand] >> 1
        member = block.members[order[start[bundle] + place]]
        backwards = ends[member, 0] != ends[self._first_members()[bundle], 0]
        darts = 2 * member + (core.strands[strand] & 1 ^ backwards)
        ribbons = np.searchsorted(strand, core.start)
        if (count := count_meetings(passages, ribbons)) > MOST_CROSSINGS:
            raise too_many(count)
        return meetings(passages, ribbons, darts)

    def _first_members(self) -> np.ndarray:
        """Return, for each edge of the block, the user's edge whose direction it has."""
        first: np.ndarray = self._block.members[np.unique(self._block.owners, return_index=True)[1]]
        return first


def _cut_apart(n: int, tail: Ints, weights: Floats) -> NonplanarCore:
    """Return the graph with a copy of each cut node for each of its blocks."""
    block = np.repeat(blocks_of(n, tail)[1], 2).astype(np.int64)
    copies, copy = np.unique(block * n + tail, return_inverse=True)
    edges = np.arange(len(weights))
    start = offsets(np.ones_like(edges))
    return NonplanarCore(copies % n, copy.astype(np.int32), weights, start, 2 * edges)


def _renumbered_for_cache(core: NonplanarCore) -> NonplanarCore:
    """Return the core, renumbered breadth-first if it is large, for cache locality."""
    if (n := len(core.node)) <= _FITS_THE_CACHE:
        return core
    nodes, edges, ends = breadth_first(n, core.tail.reshape(-1, 2))
    which, place = runs_of(core.start, edges)
    strands, start = core.strands[core.start[edges[which]] + place], np.diff(core.start)[edges]
    return NonplanarCore(
        core.node[nodes], ends.ravel(), core.weights[edges], offsets(start), strands
    )


def _raise_bounds(
    blocks: list[_CrossingBlock], searches: list[CrossingSearch], clock: Clock
) -> None:
    stage = clock.share(0, _BOUND_PART, silent=True)
    for i, (block, search) in enumerate(zip(blocks, searches, strict=True)):
        block.raise_bound(
            search, stage.share(i / len(blocks), (i + 1) / len(blocks)), clock.limited
        )


def _round_robin(searches: list[CrossingSearch], effort: float, gentle: bool, clock: Clock) -> None:
    """Run the searches round-robin, so that a time limit leaves all blocks equally advanced."""
    share = [search.work_budget for search in searches]
    running = {i: search.anneal(effort, gentle) for i, search in enumerate(searches)}
    part, total, done = [0.0] * len(searches), sum(share), 0.0
    while running:
        for i in list(running):
            if (now := next(running[i], None)) is None:
                del running[i]
            now = 1.0 if now is None else min(max(now, part[i]), 1.0)
            done, part[i] = done + (now - part[i]) * share[i], now
            spare_time = clock.limited and done > 0.999 * total
            clock.report(min(round(100 * done / total), 100), None if spare_time else 100)


def _weights(graph: Graph, weighted: bool) -> Floats:
    if not weighted or graph.weights is None:
        return np.ones(graph.m)
    if len(negative := np.flatnonzero(graph.weights < 0)):
        raise InputError(
            f"edge {graph.edges[negative[0]]} has a negative weight, which rewards crossings: "
            "change the weights, or ignore them with weighted=False (--unweighted)"
        )
    if graph.m and graph.weights.max() > 1e140:
        raise InputError("the weights are too large to multiply: scale them down")
    return graph.weights


def _scaled(weights: Floats) -> tuple[Floats, float]:
    """Return the weights scaled and clipped to near 1, so that sums stay accurate, and the
    scale.
    """
    positive = weights[weights > 0]
    scale = 2.0 ** math.frexp(np.median(positive))[1] / 2 if len(positive) else 1.0
    return np.clip(weights / scale, 1 / _WIDEST_RATIO, _WIDEST_RATIO), scale
