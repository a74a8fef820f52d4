"""Loops and parallel edges, for a style that draws only simple graphs."""

from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._spacing import nearest_nodes
from planum.drawing._styles.interface import Constraints, Place, Placement
from planum.drawing.pieces import (
    Bends,
    bends_needed,
    first_of_bundle,
    joined_bends,
    numbered_graph,
    restricted_succ,
    subdivided,
    subdivided_map,
)
from planum.graph import Graph
from planum.maps import trusted_map

_BUNDLE_WIDTH = 0.15  # over the usual distance between nodes


def place_subdivided(
    place: Place, graph: Graph, constraints: Constraints, clock: Clock
) -> Placement:
    """Return a placement that keeps the embedding, by subdividing loops and parallel edges."""
    assert constraints.embedding is not None
    split = subdivided(graph, bends_needed(graph))
    plane, outer = subdivided_map(split, constraints.embedding), constraints.outer
    padded: dict[str, Any] = {
        name: np.pad(values, ((0, split.n - graph.n), (0, 0)), constant_values=gap)
        for name, gap in (("pins", np.nan), ("near", np.nan), ("sizes", 0))
        if (values := getattr(constraints, name)) is not None
    }
    if constraints.label_sizes is not None:  # each segment leaves a share of the room
        padded["label_sizes"] = (constraints.label_sizes / np.bincount(split.edge)[:, None] ** 0.5)[
            split.edge
        ]
    inner = constraints._replace(
        embedding=plane,
        outer=None if outer is None else int(split.dart[outer]),
        is_bend=np.arange(split.n) >= graph.n,
        **padded,
    )
    placed = place(plane.graph, inner, clock)
    assert placed.succ is not None
    return Placement(
        placed.points[: graph.n],
        lambda: joined_bends(split, placed.points, placed.route()),
        split.old_succ(placed.succ),
    )


def place_merged(place: Place, graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return a placement with parallel edges merged. Pictures fan out those without bends."""
    first = first_of_bundle(graph)
    kept = np.flatnonzero(bends_needed(graph) == 0)
    simple = numbered_graph(graph.n, graph.ends[kept].ravel())
    inner = constraints._replace(multiplicity=np.bincount(first)[kept], planarization=None)
    if constraints.label_sizes is not None:
        sizes = [np.bincount(first, side)[kept] for side in constraints.label_sizes.T]
        inner = inner._replace(label_sizes=np.column_stack(sizes))
    if (plane := constraints.embedding) is not None:
        darts = (2 * kept[:, None] + (0, 1)).ravel()
        inner = inner._replace(embedding=trusted_map(simple, restricted_succ(plane.succ, darts)))
        if constraints.outer is not None:
            rim = np.flatnonzero(np.isin(darts, plane.face_of(constraints.outer).darts))
            inner = inner._replace(outer=int(rim[0]) if len(rim) else None)
    placed = place(simple, inner, clock)
    route = partial(_side_by_side, graph, first, kept, placed)
    return Placement(placed.points, route, note=placed.note)


def _side_by_side(graph: Graph, first: np.ndarray, kept: np.ndarray, placed: Placement) -> Bends:
    """Return the bends, where each edge of a bundle runs beside its first."""
    bends = {int(kept[e]): polyline for e, polyline in placed.route().items()}
    if not bends:
        return bends
    ends, points, sizes, lanes = graph.ends, placed.points, np.bincount(first), Counter[int]()
    width = _BUNDLE_WIDTH / 2 * float(np.median(nearest_nodes(points @ (1, 1j))))
    for e in np.flatnonzero(np.isin(first, list(bends)) & (first != np.arange(graph.m))).tolist():
        leader = int(first[e])
        lanes[leader] += 1
        line = np.vstack((points[ends[leader, 0]], bends[leader], points[ends[leader, 1]]))
        headings = np.exp(1j * np.angle(np.diff(line @ (1, 1j))))
        aside = 1j * (headings[1:] + headings[:-1]) * width * lanes[leader] / sizes[leader]
        polyline: Floats = bends[leader] + np.column_stack((aside.real, aside.imag))
        bends[e] = polyline if ends[e, 0] == ends[leader, 0] else polyline[::-1]
    return bends
