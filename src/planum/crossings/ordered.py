"""Crossing minimization under prescribed edge orders. Only a call with `rotation=` imports it."""

import math

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.crossings._expansion import Meetings, Pieces, plane_pieces
from planum.crossings._keeping import why_crossed
from planum.crossings._minimize import _weights, planarize
from planum.crossings._planarization import Planarization, pieces_of
from planum.crossings._search import MOST_CROSSINGS, too_many
from planum.maps import trusted_map
from planum.maps.orders import Orders
from planum.planarity.ordered.annealing import anneal, scaled_weights
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.rerouting import Rerouting
from planum.planarity.ordered.solving import Solution
from planum.subgraphs import PlanarSubgraph
from planum.subgraphs.ordered.bounding import Bounding
from planum.subgraphs.ordered.search import OrderedCore, annealed, require_fitting

_HOT, _COLD = 1.0, 0.25  # in units of a typical crossing's cost
_BOUNDING_WORK = 100_000
_BATCH = 64  # edges that are inserted between two checks of the number of crossings


def planarize_in_order(
    orders: Orders,
    rng: Generator,
    clock: Clock,
    *,
    weighted: bool = False,
    keep: np.ndarray | None = None,
    thorough: bool = False,
) -> Planarization:
    """Return what `planarize` does, with these orders."""
    graph, whole = orders.graph, OrderProblem.of(orders)
    if not whole.bound_nodes().any():
        found = planarize(graph, rng, clock, weighted=weighted, keep=keep, thorough=thorough)
        found._orders = orders
        return found
    keep = np.empty(0, np.int32) if keep is None else keep
    require_fitting(orders, keep)
    weights, meetings, least = _weights(graph, weighted), [], 0
    if not Solution(whole).fits:
        costs = weights.copy()
        costs[keep] = np.inf
        met, least = _search(OrderedCore.of(whole, costs), rng, clock, thorough)
        meetings.append(met)
    pieces = _plane_pieces(whole, meetings)
    if len(broken := pieces.pairs[np.isin(pieces.pairs, keep).any(axis=1)]):
        raise why_crossed(graph, keep, broken)
    return _result(orders, pieces, weights, least, bool(weighted) and graph.weights is not None)


def planarize_over(orders: Orders, part: PlanarSubgraph, rng: Generator) -> Planarization:
    """Return a planarization in which each crossing is one of a removed edge."""
    whole, weights, meetings = OrderProblem.of(orders), np.ones(orders.graph.m), []
    if len(part.removed):
        drawing = Rerouting(whole, weights, part.kept.ids, part.embedding.succ, True, rng)
        _complete(drawing, part.removed.ids, Clock())
        edge, crossing = drawing.passages()
        meetings.append(Meetings(edge, np.arange(len(edge)), crossing))
    return _result(orders, _plane_pieces(whole, meetings), weights, 0, False)


def _search(
    core: OrderedCore, rng: Generator, clock: Clock, thorough: bool
) -> tuple[Meetings, int]:
    """Return the crossings of a core that is not planar with its orders, and a lower bound."""
    problem = core.problem
    # Taking out one edge at each crossing leaves a subgraph that fits.
    counted = core._replace(weights=np.where(np.isinf(core.weights), np.inf, 1))
    kept, bound = annealed(counted, rng, clock, 0.3)
    bounding = Bounding(problem, counted.weights, kept, bound)
    if thorough:
        bounding.run(_BOUNDING_WORK, clock.share(0.3, 0.4))
    least, edges = math.ceil(bounding.bound - 1e-9), np.flatnonzero(bounding.kept)
    weights = scaled_weights(core.weights)[0]
    succ = Solution(problem.with_edges(edges)).succ()
    drawing = Rerouting(problem, weights, edges, succ, True, rng)
    _complete(drawing, rng.permutation(np.flatnonzero(~bounding.kept)), clock)
    faults, floor = len(drawing.passages()[0]) // 2, least * weights.min() ** 2
    anneal(drawing, faults, _HOT, _COLD, floor, clock.share(0.4, 1), clock.limited)
    edge, crossing = drawing.passages()
    darts, rank = core.darts[edge], np.arange(len(edge))
    return Meetings(darts >> 1, np.where(darts & 1, -rank, rank), crossing), least


def _complete(drawing: Rerouting, missing: np.ndarray, clock: Clock) -> None:
    """Insert the missing edges. Paths only get longer, so the first few predict the total."""
    begun = drawing.segments
    for done in range(0, len(missing), _BATCH):
        before, batch = drawing.segments, missing[done : done + _BATCH].astype(np.int32)
        drawing.complete(batch)
        each = (drawing.segments - before - len(batch)) / len(batch)
        estimate = (before - begun - done + each * (len(missing) - done)) / 2
        if estimate > MOST_CROSSINGS:
            raise too_many(estimate)
        clock.share(0, 0, silent=True).report(0, None)


def _plane_pieces(whole: OrderProblem, meetings: list[Meetings]) -> Pieces:
    def embed(n: int, tail: Ints, first: np.ndarray) -> Ints:
        rank = np.zeros(len(tail), np.int32)
        rank[first] = whole.rank
        solution = Solution(OrderProblem(tail, rank, np.pad(whole.kind, (0, n - whole.n))))
        assert solution.fits
        return solution.succ()

    return plane_pieces(whole.n, whole.tail, meetings, embed)


def _result(
    orders: Orders, pieces: Pieces, weights: Floats, least: int, weighted: bool
) -> Planarization:
    graph, (ends, succ, origin, pairs) = orders.graph, pieces
    cost = math.fsum(weights[pairs].prod(axis=1))
    least_cost = least * float(np.sort(weights)[:2].prod())
    facts = {"lower_bound": least, "cost": cost, "optimal": cost <= least_cost * (1 + 1e-12)}
    embedding = trusted_map(pieces_of(graph, ends, origin, len(pairs)), succ)
    found = Planarization(graph, embedding, origin, pairs, facts | {"weighted": weighted})
    found._orders = orders
    return found
