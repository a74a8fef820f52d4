"""The search for few edges to remove, so that the orders can be kept."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.certificates.conflict import ConflictError
from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.graph import CertificateError, EdgeSet, Graph
from planum.maps import Map, trusted_map
from planum.maps.orders import Orders
from planum.planarity.ordered.annealing import anneal, scaled_weights
from planum.planarity.ordered.conflicts import conflict_among
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.rerouting import Rerouting
from planum.planarity.ordered.solving import Solution
from planum.subgraphs._cores import nonplanar_blocks
from planum.subgraphs._subgraph import subgraph_within
from planum.subgraphs.ordered.bounding import Bounding
from planum.subgraphs.ordered.filling import fill

_HOT, _COLD = 0.3, 0.15  # in units of a typical edge's weight
_BOUNDING_WORK = 150_000
_SMALL = 400  # edges; up to here, a quick start will do
# A node with many pins hardly moves, so where it starts matters more than a longer search.
_STARTS, _MOST_RESTARTED = 16, 1000  # starts; edges


class OrderedRemoval(NamedTuple):
    removed: np.ndarray
    lower_bound: float
    maximal: bool
    optimal: bool


class OrderedCore(NamedTuple):
    """The problem with each path contracted to one edge, which represents its lightest."""

    problem: OrderProblem
    weights: Floats
    darts: np.ndarray  # edge -> the dart of that lightest edge in its direction

    @classmethod
    def of(cls, whole: OrderProblem, weights: Floats) -> "OrderedCore":
        problem, along = whole.reduced()
        darts = np.flatnonzero((along >= 0) & (along & 1 == 0))
        darts = darts[np.argsort(weights[darts >> 1], kind="stable")]
        darts = darts[np.unique(along[darts], return_index=True)[1]]
        return cls(problem, weights[darts >> 1], darts)


def require_fitting(orders: Orders, edges: np.ndarray) -> None:
    """Raise ConflictError unless these edges have a plane map with the orders."""
    if len(edges) and not Solution(OrderProblem.of(orders).with_edges(edges)).fits:
        raise ConflictError(conflict_among(orders, edges))


def embedding_of(orders: Orders, kept: EdgeSet) -> Map:
    """Return a plane map of these edges that has the orders."""
    if not (solution := Solution(OrderProblem.of(orders).with_edges(kept.ids))).fits:
        conflict = conflict_among(orders, kept.ids)
        raise CertificateError(f"the kept edges cannot have the orders: see {conflict:summary}")
    return trusted_map(kept.to_graph(), solution.succ())


def search(
    orders: Orders, method: str, weights: Floats, rng: Generator, clock: Clock
) -> list[OrderedRemoval] | None:
    """Return what to remove, or None if the orders rule nothing out. Infinite weights stay."""
    whole = OrderProblem.of(orders)
    if not whole.bound_nodes().any():
        return None
    if Solution(whole).fits:
        return []
    if method == "greedy":
        return [_greedy(whole, weights, clock)]
    return [_by_annealing(OrderedCore.of(whole, weights), rng, clock, method == "exact")]


def _greedy(whole: OrderProblem, weights: Floats, clock: Clock) -> OrderedRemoval:
    """Return the greedy result: one pass by decreasing weight, ties by id, whatever the limit."""
    kept, offers = np.isinf(weights), np.argsort(-weights, kind="stable")
    fill(whole, kept, offers[~kept[offers]], Clock(None, clock.report))
    bound = _plain_bound(whole, weights.clip(0))
    return OrderedRemoval(np.flatnonzero(~kept), bound, True, bool(weights[~kept].sum() <= bound))


def _by_annealing(
    core: OrderedCore, rng: Generator, clock: Clock, is_exact: bool
) -> OrderedRemoval:
    """Return the result of annealing, with a quick bound, or an exact one if `is_exact`."""
    spare = clock.limited and not is_exact
    kept, bound = annealed(core, rng, clock, 0.3 if is_exact else 0.7, spare)
    maximal = _fill_up(core, kept, clock.share(0, 1, silent=True))
    bounding = Bounding(core.problem, core.weights, kept, bound)
    if is_exact:
        bounding.run(math.inf, clock)
    else:
        bounding.run(_BOUNDING_WORK * (1 + 20 * spare), clock.share(0.7, 1, silent=True))
    if bounding.kept is not kept:
        maximal = _fill_up(core, kept := bounding.kept, clock.share(0, 1, silent=True))
    optimal = bool(core.weights[~kept].sum() <= bounding.bound * (1 + 1e-12))
    return OrderedRemoval(core.darts[~kept] >> 1, bounding.bound, maximal, optimal)


def _plain_bound(problem: OrderProblem, weights: Floats) -> float:
    """Return a bound for a problem that does not fit: that of Euler's formula, or one edge."""
    graph = Graph.from_indices(problem.tail.reshape(-1, 2), range(problem.n))
    return max(float(weights.min()), sum(x.lower_bound for x in nonplanar_blocks(graph, weights)))


def _fill_up(core: OrderedCore, kept: np.ndarray, clock: Clock) -> bool:
    missing = np.flatnonzero(~kept)
    return fill(core.problem, kept, missing[np.argsort(-core.weights[missing])], clock)


def annealed(
    core: OrderedCore, rng: Generator, clock: Clock, part: float, spare: bool = False
) -> tuple[np.ndarray, float]:
    """Return a mask of edges that fit, in a core that does not; and a lower bound.

    The annealing gets this `part` of the time. The start may take all, as it matters most."""
    edges, succ, bound = _first_subgraph(core, rng, clock.share(0, 1, silent=True))
    bound = max(bound, _plain_bound(core.problem, core.weights))
    weights, scale = scaled_weights(core.weights)
    clock, floor = clock.share(0, part), bound / scale
    starts, drawings = _STARTS if core.problem.m <= _MOST_RESTARTED else 1, []
    for i in range(starts):
        drawings.append(drawing := Rerouting(core.problem, weights, edges, succ, False, rng))
        missing = rng.permutation(np.flatnonzero(~drawing.kept()).astype(np.int32))
        drawing.complete(missing[np.argsort(-weights[missing], kind="stable")])
        stage = clock.share(i / starts, (i + 1) / starts)
        faults = int(np.count_nonzero(~drawing.kept()))
        anneal(drawing, faults, _HOT, _COLD, floor, stage, spare, 1 / starts)
        if drawing.cost <= floor * (1 + 1e-9) or not clock.seconds_left:
            break
        edges = np.flatnonzero(np.isinf(core.weights))
        succ = Solution(core.problem.with_edges(edges)).succ()
    return min(drawings, key=lambda each: each.cost).kept(), bound


def _first_subgraph(
    core: OrderedCore, rng: Generator, clock: Clock
) -> tuple[np.ndarray, Ints, float]:
    """Return some edges that fit, their rotation, and a lower bound.

    The plain search runs on the wheels, and so lets any node flip. Those that do so against the
    majority then lose all but two of their edges.
    """
    problem, wheels = core.problem, core.problem.expanded()
    weights = np.append(core.weights, np.full(2 * len(wheels.pins), np.inf))
    forced = np.isinf(weights)
    graph = Graph.from_indices(
        wheels.tail.reshape(-1, 2), range(wheels.n), weights=np.where(forced, 1, weights)
    )
    found = subgraph_within(
        graph, rng, clock if problem.m > _SMALL else Clock(0), keep=np.flatnonzero(forced)
    )
    edges = found.kept.ids[found.kept.ids < problem.m]
    edges = edges[np.argsort(-core.weights[edges], kind="stable")]
    while not (solution := Solution(part := problem.with_edges(edges))).fits:
        darts = np.flatnonzero(np.isin(part.tail, solution.against))
        darts = darts[np.argsort(part.tail[darts], kind="stable")]
        surplus = darts[2:][part.tail[darts[2:]] == part.tail[darts[:-2]]] >> 1
        if not len(surplus := surplus[~forced[edges[surplus]]]):  # the wrong side was outvoted
            surplus = np.flatnonzero(~forced[edges])
        edges = np.delete(edges, surplus)
    return edges, solution.succ(), found.lower_bound
