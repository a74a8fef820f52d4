"""min_cut: between nodes, between sets of nodes, or over the whole graph."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.cycles import face_cycles
from planum.core.errors import warn
from planum.core.kernel import Floats, Ints
from planum.core.parity import side_of_cut
from planum.core.parts import components
from planum.cuts._flow import maximum_flow
from planum.cuts._girth import shortest_cycle
from planum.cuts._results import MinCut
from planum.cuts._terminals import SINK, SOURCE
from planum.graph import (
    Graph,
    GraphLike,
    InputError,
    is_a,
    tail_of,
    weights_or_ones,
)
from planum.maps import Map
from planum.planarity import as_plane_map


def min_cut(
    g: GraphLike,
    s: Any = None,
    t: Any = None,
    *,
    weighted: bool = True,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> MinCut:
    """Return a minimum cut that separates `s` from `t`, with a maximum flow as its proof.

    `s` and `t` are nodes, or sets of nodes. Without them, it is a global minimum cut. Weights are
    non-negative capacities; each is 1 if there are none, or without `weighted`. In a directed graph
    only the arcs that leave the side of `s` count.

    A graph that is not planar raises NotPlanarError. If `time_limit` runs out, or `progress`
    raises StopIteration, the call raises StoppedError.

    >>> cut = min_cut([("a", "b", 3), ("b", "c", 1), ("a", "c", 1)], "a", "c")
    >>> cut.value, sorted(cut.side), cut.flow.tolist()
    (2, ['a', 'b'], [1.0, 1.0, 1.0])
    """
    clock = Clock(time_limit, progress)
    if (s is None) != (t is None):
        raise InputError("give both s and t, or neither for the global minimum cut")
    plane = as_plane_map(g)
    graph, weights = plane.graph, weights_or_ones(plane.graph, weighted)
    if weighted:
        _check_capacities(g, graph)
    capacity = np.repeat(weights, 2)
    if graph.directed:
        capacity[1::2] = 0
    if s is None:
        result = MinCut(graph, _global_minimum_side(plane, capacity, clock), weighted)
    else:
        sources, sinks = _terminals(graph, s, "s"), _terminals(graph, t, "t")
        role = np.zeros(graph.n, np.uint8)
        role[sources] = SOURCE
        for v in sinks[role[sinks] == SOURCE][:1]:
            raise InputError(f"node {graph.nodes[v]!r} is in both s and t: no cut separates them")
        role[sinks] = SINK
        flow, side = maximum_flow(graph.n, tail_of(graph), plane.succ, role, capacity, clock)
        result = MinCut(graph, side, weighted, (sources, sinks, flow))
    clock.report(1, 1)
    return result


def _check_capacities(given: GraphLike, graph: Graph) -> None:
    """Catch NetworkX's conventions: capacities named "capacity", and infinite if missing."""
    if graph.weights is None and "capacity" in graph.edge_data:
        warn(
            "the edges have a 'capacity' but no weights, so each counts as 1: "
            "Graph(g, weights='capacity') makes those the weights"
        )
    elif graph.weights is not None and is_a(given, "networkx", "Graph"):
        for u, v, weight in given.edges(data="weight"):
            if weight is None:
                raise InputError(
                    f"the edge {(u, v)!r} has no weight, though others have: give each a capacity, "
                    "and a huge one if it must not be cut"
                )


def _terminals(graph: Graph, given: Any, name: str) -> Ints:
    """Return the node numbers of `given`. A frozenset or range that is a label means that node."""
    is_label = isinstance(given, str | bytes | tuple) or not isinstance(given, Iterable)
    if not is_label and isinstance(given, Hashable) and not isinstance(graph.nodes, range):
        is_label = given in graph.nodes
    given = [given] if is_label else given
    nodes = np.unique(np.array([graph.index(label) for label in given], np.int32))
    if not len(nodes):
        raise InputError(f"{name} is empty: it needs at least one node")
    return nodes


def _global_minimum_side(plane: Map, capacity: Floats, clock: Clock) -> np.ndarray:
    """Return the side that a global minimum cut leaves, as a mask of nodes."""
    graph, tail = plane.graph, tail_of(plane.graph)
    if graph.n < 2:
        raise InputError(f"a cut needs two nodes, and the graph has {graph.n}")
    if (closed := _closed_side(graph, capacity[::2] > 0)) is not None:
        return closed
    proper = capacity * np.repeat(tail[::2] != tail[1::2], 2)
    leaving = np.bincount(tail, proper)
    faces = face_cycles(plane.succ, np.empty(0, np.int32))
    if not len(darts := shortest_cycle(faces, capacity, graph.directed, leaving.min(), clock)):
        return np.asarray(np.arange(graph.n) == leaving.argmin())
    is_cut = np.zeros(graph.m, np.uint8)
    is_cut[darts >> 1] = 1
    side = side_of_cut(graph.n, tail, is_cut)
    return np.asarray(side == side[tail[darts[0]]])


def _closed_side(graph: Graph, usable: np.ndarray) -> np.ndarray | None:
    """Return some nodes, not all, that no usable edge leaves; None if there are none."""
    ends = graph.ends[usable]
    if not graph.directed:
        count, component = components(graph.n, ends.ravel())
        return component == 0 if count > 1 else None
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    arcs = csr_array((np.ones(len(ends)), tuple(ends.T)), (graph.n, graph.n))
    arcs.sum_duplicates()  # SciPy's search may not end with them
    count, component = connected_components(arcs, connection="strong")
    before, after = component[ends].T
    has_exit = np.bincount(before[before != after], minlength=count) > 0
    return component == has_exit.argmin() if count > 1 else None
