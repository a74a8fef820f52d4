"""Graphs and maps on the numbers 0..n-1, and putting nodes on edges where they bend."""

from collections.abc import Mapping

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles
from planum.core.subdivision import SubdividedGraph
from planum.graph import Graph, Parts, assemble, tail_of
from planum.maps import Map, drawn_as, trusted_map

Bends = dict[int, Floats]  # edge -> the points that it passes, from its first end to its second


def numbered_graph(n: int, tail: np.ndarray) -> Graph:
    """Return the graph on nodes 0..n-1 of darts that are known to be valid."""
    return assemble(Parts(np.ascontiguousarray(tail, np.int32), range(n)))


def numbered_map(n: int, tail: np.ndarray, succ: np.ndarray) -> Map:
    """Return the map on nodes 0..n-1 of a rotation that is known to be valid."""
    return trusted_map(numbered_graph(n, tail), np.asarray(succ, np.int32))


def restricted_succ(succ: Ints, darts: np.ndarray) -> Ints:
    """Return the rotation of these darts without the others, numbered in their order."""
    number = np.full(len(succ), -1, np.int32)
    number[darts] = np.arange(len(darts))
    onward = np.where(number >= 0, np.arange(len(succ)), succ)
    while (number[after := onward[succ[darts]]] < 0).any():
        onward = onward[onward]
    return np.asarray(number[after])


def first_of_bundle(graph: Graph) -> np.ndarray:
    """Return for each edge the first edge between the same nodes."""
    of_edge, first = bundles(graph.n, tail_of(graph))
    return np.take(first, of_edge)


def bends_needed(graph: Graph) -> np.ndarray:
    """Return the bends of each edge that make the graph simple: 2 for a loop, 1 for a parallel."""
    loop = graph.ends[:, 0] == graph.ends[:, 1]
    return np.where(loop, 2, first_of_bundle(graph) != np.arange(graph.m))


def subdivided(graph: Graph, counts: np.ndarray) -> SubdividedGraph:
    return SubdividedGraph(graph.n, tail_of(graph), counts)


def subdivided_map(split: SubdividedGraph, plane: Map) -> Map:
    return numbered_map(split.n, split.tail, split.succ(plane.succ))


def straightened(
    graph: Graph, points: Floats, bends: Mapping[int, Floats]
) -> tuple[SubdividedGraph, Floats]:
    """Return the graph with a node at each bend, and the points of its nodes."""
    counts = np.zeros(graph.m, np.int32)
    counts[list(bends)] = [len(route) for route in bends.values()]
    return subdivided(graph, counts), np.vstack((points, *(bends[e] for e in sorted(bends))))


def joined_bends(split: SubdividedGraph, points: Floats, segment_bends: Bends) -> Bends:
    """Return the bends of the old edges, given every node's place and the segments' own bends."""
    found: dict[int, list[Floats]] = {}
    joints = set(split.joints.tolist())
    for s in sorted(joints | segment_bends.keys()):
        route = found.setdefault(int(split.edge[s]), [])
        if s in segment_bends:
            route.append(segment_bends[s])
        if s in joints:
            route.append(points[split.tail[2 * s + 1], None])
    return {e: np.vstack(route) for e, route in found.items()}


def drawn_succ(split: SubdividedGraph, points: Floats) -> Ints:
    """Return the order in which the old edges leave each node, given every node's place."""
    return split.old_succ(drawn_as(numbered_graph(split.n, split.tail), points).succ)


def outer_dart(plane: Map) -> int:
    return 0 if plane.outer_face is None else int(plane.outer_face.darts[0])
