"""Which crossings the default style draws: the fewest, or more that let it keep the overall shape.

Only the blocks that are not planar count here, so planar attachments change nothing.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.crossings import Planarization, planarize
from planum.drawing._styles.auto.guide import Guide
from planum.drawing._styles.auto.routes import mean_crossings
from planum.drawing._styles.interface import Planarized
from planum.graph import Graph, InputError, Parts, assemble, tail_of
from planum.subgraphs import nonplanar_blocks, subgraph_within

_SHAPELESS = 120  # nodes: up to here, no overall shape is worth an extra crossing
_MOST_SEARCHED, _SPARSE = 500, 2.5  # nodes, and edges to a node: these always get few crossings
_PRICE = 1.1, 2  # keeping the shape may cost this factor on the crossings, plus this many
_FOLDED, _TANGLED = 1.5, 4  # crossings on an edge of the force layout
_NEARLY_PLANAR, _FAR_FROM_PLANAR = 1 / 12, 1 / 8  # the fraction of edges that greedy removes
_MOST_TRIED_AS_PLANAR = 20_000  # edges
_EFFORT = 0.3  # of the search for a large graph; more would save few crossings, and bend the shape
_TIES = 6


def choose_planarization(
    graph: Graph,
    multiplicity: np.ndarray | None,
    guide: Guide,
    forces: Callable[[], Floats],
    rng: Generator,
    clock: Clock,
) -> Planarized | None:
    """Return a planarization; None if the force layout is as good, or if time is up."""
    weights = np.ones(graph.m) if multiplicity is None else multiplicity.astype(float)
    graph = assemble(Parts(tail_of(graph), range(graph.n), weights))
    cores = [graph.ends[core.members] for core in nonplanar_blocks(graph, weights)]
    ends = np.vstack(cores)
    n, m = len(np.unique(ends)), len(ends)

    def fewest(effort: float, clock: Clock) -> Planarization:
        return planarize(graph, rng, clock, weighted=True, effort=effort)

    is_sparse = n <= _MOST_SEARCHED and m <= _SPARSE * n
    is_shapeless = n <= _SHAPELESS and not guide.is_placed
    if is_sparse and is_shapeless:
        return _own_part(fewest(1, clock), graph)
    busy = mean_crossings(forces(), ends.ravel())
    surplus = _surplus(graph, rng, clock) / m if busy > _FOLDED and m <= 3.1 * n + 20 else 1.0
    is_tangled = busy > _TANGLED + 100 / m and surplus > _FAR_FROM_PLANAR
    if (is_tangled and not is_sparse) or not (clock.seconds_left or is_shapeless):
        return None
    drawn, best = busy * m / 2, None
    if is_shapeless or (is_sparse and not guide.is_placed):
        best = fewest(1, clock.share(0.1, 0.7))
        if is_shapeless or is_tangled:
            return _own_part(best, graph)
    # A force layout of a closed surface overlaps itself, which no local search undoes.
    if best is None and surplus < _NEARLY_PLANAR and not guide.is_placed:
        found = fewest(_EFFORT / 3, clock.share(0.1, 0.7))
        if found.count < drawn / 10:
            return _own_part(found, graph)
    least = min(_SHAPELESS, n // 2)
    shaped = _in_shape(graph, cores, least, forces(), rng, clock.share(0.7, 1))
    if best is not None and (not shaped or shaped.cost > _PRICE[0] * best.cost + _PRICE[1]):
        return _own_part(best, graph)
    is_futile = shaped is None or (best is None and shaped.count > max(m / 2, 0.6 * drawn))
    return None if shaped is None or is_futile else _own_part(shaped, graph)


def _surplus(graph: Graph, rng: Generator, clock: Clock) -> float:
    """Return how many edges a quick planar subgraph leaves out; all, if there is no quick one."""
    if graph.m > _MOST_TRIED_AS_PLANAR or not clock.seconds_left:
        return graph.m
    return len(subgraph_within(graph, rng, clock.share(0, 0, silent=True), "greedy").removed)


def _in_shape(
    graph: Graph, cores: list[np.ndarray], least: int, points: Floats, rng: Generator, clock: Clock
) -> Planarization | None:
    """Return a planarization that a local search reaches from a straight-line drawing.

    Each block of over `least` nodes gets a ring around it, joined to its outermost nodes. Those
    edges are never crossed, so that no edge can save a crossing by a detour round the whole block.
    """
    directions = np.exp(2j * np.pi * np.arange(_TIES) / _TIES)
    z, tails, posts = points @ (1, 1j), [tail_of(graph)], []
    large = [nodes for nodes in map(np.unique, cores) if len(nodes) > least]
    for i, nodes in enumerate(large):
        tied = nodes[(z[nodes, None] * directions.conjugate()).real.argmax(axis=0)]
        posts.append(z[tied] + 4 * np.ptp(points[nodes], axis=0).max() * directions)
        ring = graph.n + _TIES * i + np.arange(_TIES)
        tails.append(np.column_stack((tied, ring, ring, np.roll(ring, 1))).ravel())
    z, tail = np.append(z, posts), np.concatenate(tails).astype(np.int32)
    frame = np.arange(graph.m, len(tail) // 2, dtype=np.int32)
    weights = np.append(graph.weights, np.ones(len(frame)))  # type: ignore[arg-type]
    framed, points = (
        assemble(Parts(tail, range(len(z)), weights)),
        np.column_stack((z.real, z.imag)),
    )
    try:
        return planarize(
            framed, rng, clock, weighted=True, keep=frame, effort=_EFFORT, points=points
        )
    except InputError:  # the search ended with a ring crossed, or there are too many crossings
        return None


def _own_part(found: Planarization, graph: Graph) -> Planarized:
    whole = Planarized(found.embedding, found.origin)
    return whole.restricted(np.arange(graph.n), np.arange(2 * graph.m))
