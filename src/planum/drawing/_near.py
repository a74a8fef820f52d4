"""The option `near`: a layout that stays close to rough positions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.parts import components
from planum.core.union_find import UnionFind
from planum.drawing._crossings import is_plane
from planum.drawing._drawing import Drawing, drawing_of
from planum.drawing._driver import lay_out
from planum.drawing._placing import aspect_of, completed_points, partial_points
from planum.drawing._styles.interface import Constraints, Placement, Style, transformed
from planum.drawing.pieces import bends_needed, numbered_graph, restricted_succ
from planum.graph import Graph, InputError, InputTypeError, position_array, tail_of
from planum.maps import Map, drawn_as, trusted_map
from planum.planarity.edge_addition import prove


def place_near(
    graph: Graph, style: Style, constraints: Constraints, clock: Clock, near: Any
) -> Drawing:
    """Return the drawing, in the units of `near`. Degrees are laid out in true proportions."""
    points = _hint(graph, near)
    if constraints.pins is not None:
        points = np.where(np.isnan(constraints.pins), points, constraints.pins)
    if graph.n and np.isnan(points).all():
        raise InputError("near gives no node of the graph a position")
    if np.isnan(points).any():
        points = completed_points(graph, points)
    if graph.n > 1 and not 1e-100 < np.ptp(points, axis=0).max() < 1e100:
        raise InputError("the positions in near are too far apart or too close together")
    aspect = near._aspect if isinstance(near, Drawing) else aspect_of(graph, points)
    if (placed := _unmoved(graph, constraints, points)) is None:
        scale = np.array([1, aspect])
        pins = None if constraints.pins is None else constraints.pins * scale
        hinted = constraints._replace(near=points * scale, pins=pins)
        placed = transformed(_as_one(graph, style, hinted, clock), lambda xy: xy / scale)
        if constraints.pins is not None:
            np.copyto(placed.points, constraints.pins, where=~np.isnan(constraints.pins))
    drawing = drawing_of(graph, style, constraints, placed)
    drawing._aspect = aspect
    return drawing


def _hint(graph: Graph, near: Any) -> Floats:
    """Return a point for each node, or NaN. Nodes that the graph no longer has are ignored."""
    if isinstance(near, str):
        if near != "stored":
            raise InputTypeError(f"near must be positions or 'stored', not {near!r}")
        points = partial_points(graph) if graph.positions is None else graph.positions[:, :2]
        if graph.n and np.isnan(points).all():
            raise InputError("near='stored' needs a graph with positions, and this one has none")
        return points
    near = near.positions if isinstance(near, Drawing) else near
    if not isinstance(near, Mapping):
        return np.array(Graph(graph, positions=near).positions)[:, :2]
    known = [v for v, label in enumerate(graph.nodes) if label in near]
    points = np.full((graph.n, 2), np.nan)
    points[known] = position_array(near, [graph.nodes[v] for v in known])[:, :2]
    return points


def _unmoved(graph: Graph, constraints: Constraints, points: Floats) -> Placement | None:
    """Return the hint itself, if it is a drawing without crossings that keeps the embedding."""
    plane, outer = constraints.embedding, constraints.outer
    if plane is None or not is_plane(points, tail_of(graph)):
        return None
    if outer is None and bends_needed(graph).any():
        return Placement(points)
    drawn = drawn_as(graph, points)
    if outer is not None and graph.m:
        is_kept = np.array_equal(drawn.succ, plane.succ) and not bends_needed(graph).any()
        if not is_kept or drawn.outer_face != drawn.face_of(outer):
            return None
    return Placement(points, succ=drawn.succ)


def _as_one(graph: Graph, style: Style, constraints: Constraints, clock: Clock) -> Placement:
    """Return a placement with the components joined by hidden edges, so they cannot overlap."""
    assert constraints.near is not None
    count, component = components(graph.n, tail_of(graph))
    if count == 1:
        return lay_out(graph, style, constraints, clock)
    plane: Map | None = constraints.embedding
    if plane is not None and constraints.outer is not None:
        plane = plane.connect()
        joined = plane.graph
    else:
        tail = np.append(tail_of(graph), _bridges(constraints.near, component))
        joined = numbered_graph(graph.n, tail)
        plane = plane and trusted_map(joined, prove(graph.n, tail_of(joined))[1])
    placed = lay_out(
        joined, style, constraints._replace(embedding=plane, planarization=None), clock
    )
    bends = {e: polyline for e, polyline in placed.route().items() if e < graph.m}
    succ = None if placed.succ is None else restricted_succ(placed.succ, np.arange(2 * graph.m))
    return placed._replace(route=lambda: bends, succ=succ)


def _bridges(points: Floats, component: np.ndarray) -> np.ndarray:
    """Return the ends of the shortest edges that join all components, by Kruskal's algorithm."""
    from scipy.spatial import Delaunay

    corners = np.arange(len(points))[None]
    if len(points) > 3:
        corners = Delaunay(points - points.mean(axis=0), qhull_options="QJ").simplices
    pairs = np.stack((corners, np.roll(corners, 1, axis=1)), axis=2).reshape(-1, 2)
    pairs = pairs[component[pairs[:, 0]] != component[pairs[:, 1]]]
    pairs = pairs[np.argsort(np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T))]
    joined = UnionFind(len(points))
    return np.ravel(pairs[[joined.union(a, b) for a, b in component[pairs].tolist()]])
