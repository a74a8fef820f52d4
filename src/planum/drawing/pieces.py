"""Cutting a map into the simple, connected pieces that the styles draw, and packing those."""

from collections.abc import Iterator, Sequence

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.parts import bundles, components
from planum.core.sorting import group_by
from planum.core.subdivision import Subdivision
from planum.graph import Graph, Parts, assemble, tail_of
from planum.maps import Map, trusted_map

Bends = dict[int, Floats]  # edge -> the points that it passes, from its first end to its second


def numbered_map(n: int, tail: np.ndarray, succ: np.ndarray) -> Map:
    """The map on nodes 0..n-1 of a rotation that is known to be valid."""
    graph = assemble(Parts(np.asarray(tail, np.int32), range(n)))
    return trusted_map(graph, np.asarray(succ, np.int32))


def first_of_bundle(graph: Graph) -> np.ndarray:
    """For each edge, the first edge between the same nodes."""
    of_edge, first = bundles(graph.n, tail_of(graph))
    return np.take(first, of_edge)


def bends_needed(graph: Graph) -> np.ndarray:
    """Two bends make a loop a triangle, and one parts an edge from the first that it parallels."""
    loop = graph.ends[:, 0] == graph.ends[:, 1]
    return np.where(loop, 2, first_of_bundle(graph) != np.arange(graph.m))


def subdivided(graph: Graph, counts: np.ndarray) -> Subdivision:
    return Subdivision(graph.n, tail_of(graph), counts)


def subdivided_map(split: Subdivision, plane: Map) -> Map:
    return numbered_map(split.n, split.tail, split.succ(plane.succ))


def joined_bends(split: Subdivision, points: Floats, segment_bends: Bends) -> Bends:
    """The bends of the old edges, given the place of every node and the segments' own bends."""
    found: dict[int, list[Floats]] = {}
    joints = set(split.joints.tolist())
    for s in sorted(joints | segment_bends.keys()):
        route = found.setdefault(int(split.edge[s]), [])
        if s in segment_bends:
            route.append(segment_bends[s])
        if s in joints:
            route.append(points[split.tail[2 * s + 1], None])
    return {e: np.vstack(route) for e, route in found.items()}


def connected_parts(n: int, tail: Ints) -> Iterator[tuple[np.ndarray, np.ndarray, Ints]]:
    """Each component's nodes and darts, both in rising order, and its tails in its own numbers."""
    count, component = components(n, tail)
    if count == 1:
        yield np.arange(n), np.arange(len(tail)), tail
        return
    number = np.empty(n, np.int32)
    for nodes, darts in zip(
        _groups(component, count), _groups(component[tail], count), strict=True
    ):
        number[nodes] = np.arange(len(nodes))
        yield nodes, darts, number[tail[darts]]


def part_of_map(plane: Map, nodes: np.ndarray, darts: np.ndarray, tail: Ints) -> Map:
    """One of the `connected_parts`, as a map of its own."""
    if len(nodes) == plane.graph.n:
        return plane
    return numbered_map(len(nodes), tail, np.searchsorted(darts, plane.succ[darts]))


def connected_pieces(plane: Map) -> Iterator[tuple[np.ndarray, np.ndarray, Map]]:
    """Each component as a map of its own, after its nodes and its darts."""
    for nodes, darts, tail in connected_parts(plane.graph.n, tail_of(plane.graph)):
        yield nodes, darts, part_of_map(plane, nodes, darts, tail)


def outer_dart(plane: Map) -> int:
    return 0 if plane.outer_face is None else int(plane.outer_face.darts[0])


def _groups(keys: np.ndarray, count: int) -> list[np.ndarray]:
    order, start = group_by(keys, count)
    return np.split(order, start[1:])[:-1]


def packed_offsets(shapes: Sequence[Floats]) -> Floats:
    """Where to shift each set of points, so that they stand in rows a unit apart, tallest first."""
    low = np.array([shape.min(axis=0) for shape in shapes]).reshape(-1, 2)
    size = np.array([shape.max(axis=0) for shape in shapes]).reshape(-1, 2) - low + 1
    width = max(size[:, 0].max(initial=0), 1.5 * np.sqrt(size.prod(axis=1).sum()))
    offsets = np.empty_like(low)
    x = top = height = 0.0
    for i in np.argsort(-size[:, 1], kind="stable"):
        if x + size[i, 0] > width:
            x, top, height = 0.0, top - height, 0.0
        height = max(height, size[i, 1])
        offsets[i] = np.array([x, top - (height + size[i, 1]) / 2]) - low[i]
        x += size[i, 0]
    offsets[:, 1] += height - top
    return offsets
