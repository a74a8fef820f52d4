"""A graph's own positions: their aspect ratio, and positions for the nodes that have none."""

import math
from itertools import product
from numbers import Real
from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.core.parts import components
from planum.core.random import Random
from planum.core.sorting import group_by
from planum.drawing._driver.components import place_components
from planum.drawing._sheet import SegmentGrid
from planum.drawing._styles.auto.guide import adjacency, find_guide, force_layout, no_pivots
from planum.drawing._styles.auto.stress import Stress
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing.pictures.scene import aspect_at
from planum.drawing.pieces import numbered_graph
from planum.graph import Graph, parts_of, tail_of

_MOST_UNTANGLED = 2000


def is_partly_placed(graph: Graph) -> bool:
    """Return whether the node column "pos" has a point for some node."""
    return any(map(_is_point, graph.node_data.get("pos", ())))


def _is_point(value: Any) -> bool:
    is_pair = isinstance(value, tuple | list) and len(value) == 2
    return is_pair and all(isinstance(x, Real) and math.isfinite(x) for x in value)


def partial_points(graph: Graph) -> Floats:
    """Return the points of the node column "pos", with NaN where there is none."""
    column = graph.node_data.get("pos", [None] * graph.n)
    return np.array([x if _is_point(x) else (np.nan,) * 2 for x in column], float).reshape(-1, 2)


def aspect_of(graph: Graph, points: Floats) -> float:
    """Return how much longer a unit of y is than one of x: 1, unless the points are degrees.

    They are if the graph says so of its positions, or has them in columns with such names.
    """
    ground = parts_of(graph).ground
    if ground and graph.positions is not None and np.array_equal(points, graph.positions):
        return aspect_at(points[:, 1]) if ground.degrees else 1.0
    columns = {str(name).lower(): column for name, column in graph.node_data.items()}
    for x, y in product(("longitude", "lon", "lng", "long"), ("latitude", "lat")):
        if x in columns and y in columns:
            places = list(zip(columns[x].tolist(), columns[y].tolist(), strict=True))
            known = [v for v, place in enumerate(places) if _is_point(place)]
            if known and np.allclose([places[v] for v in known], points[known], 0, 1e-9):
                return aspect_at(points[known, 1].clip(-90, 90))
    return 1.0


def completed_points(graph: Graph, given: Floats) -> Floats:
    """Return the points, with a free place near the node's neighbours for each row of NaN."""
    is_known, tail = ~np.isnan(given[:, 0]), tail_of(graph.simple())
    origin, unit = given[is_known].min(axis=0), _unit(given, is_known, tail)
    points, rng = np.nan_to_num((given - origin) / unit), np.random.default_rng(0)
    component = components(graph.n, tail)[1]
    is_tied = np.isin(component, component[is_known])
    _grow(points, is_known, tail, rng)
    if len(loose := np.flatnonzero(~is_tied)):
        rest = numbered_graph(len(loose), np.searchsorted(loose, tail[~is_tied[tail]]))
        aside = place_components(rest, Constraints(rng), Clock(), _by_forces, "rows").points
        points[loose] = aside - aside.min(axis=0) + (points[is_tied, 0].max() + 1, 0)
    if len(moved := np.flatnonzero(is_tied & ~is_known).astype(np.int32)) <= _MOST_UNTANGLED:
        sheet = SegmentGrid(points, tail, graph.n, 0.2)
        sheet.untangle(moved, *group_by(tail, graph.n), 30, Random(rng), True)
        points = sheet.points()
    return np.where(is_known[:, None], given, origin + unit * points)


def _unit(given: Floats, is_known: np.ndarray, tail: Ints) -> float:
    """Return the length for new edges: a little under that of the known ones."""
    lengths = np.hypot(*(given[tail[::2]] - given[tail[1::2]]).T)
    extent = np.ptp(given[is_known], axis=0).max()
    if (lengths > 0).any():
        return float(max(0.7 * np.median(lengths[lengths > 0]), 1e-6 * extent))
    return float(extent / np.sqrt(len(given))) or 1.0


def _grow(points: Floats, is_known: np.ndarray, tail: Ints, rng: np.random.Generator) -> None:
    """Place the unknown nodes by stress, starting each at the nearest known one."""
    from scipy.sparse.csgraph import dijkstra

    n = len(points)
    matrix = adjacency(n, tail, np.ones(len(tail) // 2))
    known = np.flatnonzero(is_known)
    hops, _, source = dijkstra(matrix, indices=known, min_only=True, return_predecessors=True)
    new = np.flatnonzero((source >= 0) & ~is_known)
    points[new] = points[source[new]] + rng.normal(0, 0.3, (len(new), 2)) * hops[new, None] ** 0.5
    start, head = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    stays = (is_known | (source < 0)).view(np.uint8)
    stress = Stress(points.reshape(-1), start, head, matrix.data, stays, no_pivots(n))
    stress.run(100, 0, 0)
    stress.run(60, 0, 1)


def _by_forces(graph: Graph, constraints: Constraints, clock: Clock, is_late: bool) -> Placement:
    if graph.n == 1:
        return Placement(np.zeros((1, 2)))
    tail, lengths = tail_of(graph), np.ones(graph.m)
    guide = find_guide(graph.n, tail, lengths, constraints.rng, clock)
    return Placement(force_layout(guide, tail, lengths, clock))
