"""The driver of every layout: components, then the style, then packing, then the exact check."""

from functools import partial

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.parts import has_parallel_edges
from planum.drawing._crossings import is_plane
from planum.drawing._driver import multigraphs, pins
from planum.drawing._driver.components import place_components, place_renumbered
from planum.drawing._repair import repaired
from planum.drawing._spacing import floor_ratio
from planum.drawing._styles.interface import (
    Constraints,
    PinsError,
    Placement,
    Style,
    pinned_nodes,
    transformed,
)
from planum.drawing._styles.simple import place_on_grid
from planum.drawing.pieces import joined_bends, numbered_graph, straightened
from planum.graph import Graph, InputError, tail_of
from planum.maps import drawn_as

_GRID = Style(place_on_grid, edges="merged")
_MOST_CACHED = 1000  # nodes: up to here, any numbering fits the cache
_MOST_HURRIED = 100  # nodes: once the time is up, a component up to this size gets the fallback


def lay_out(graph: Graph, style: Style, constraints: Constraints, clock: Clock) -> Placement:
    """Return the placement of a whole graph. If it has a rotation, nothing crosses."""
    diagram = constraints.diagram
    is_tied = diagram is not None and (diagram.groups or diagram.ranks)  # these join components
    if style.packing is None or is_tied or not graph.n:
        return _place(style, graph, constraints, clock) if graph.n else _empty(style)
    try:
        return _checked(graph, style, constraints, clock)
    except PinsError:
        if len(pinned_nodes(constraints)) <= 3:
            free = _checked(graph, style, constraints._replace(pins=None), clock)
            if moved := pins.affine_image(graph, free, constraints):
                return moved
    raise InputError(
        "found no drawing without crossings that keeps the fixed nodes in place: "
        "fix fewer, try another seed, or let edges cross with the style 'spring'"
    )


def _empty(style: Style) -> Placement:
    succ = None if style.graphs == "unembedded" else np.empty(0, np.int32)
    return Placement(np.empty((0, 2)), succ=succ)


def _checked(graph: Graph, style: Style, constraints: Constraints, clock: Clock) -> Placement:
    placed = place_components(graph, constraints, clock, partial(_component, style), style.packing)
    if style.is_exact or constraints.embedding is None:
        return placed
    split, points = straightened(graph, placed.points, placed.route())
    if is_plane(points, split.tail):
        return placed
    if constraints.pins is None:  # shifting a component has rounded its closest nodes together
        if not style.has_fallback:
            raise InputError("rounding makes nodes collide in this drawing: use the style 'grid'")
        return _place(_GRID, graph, constraints, clock)
    held, rng = pinned_nodes(constraints), constraints.rng
    moved = repaired(points, split.tail, held, rng, clock) if constraints.outer is None else None
    if moved is None:  # pinned components overlap
        raise PinsError
    succ = split.old_succ(drawn_as(numbered_graph(split.n, split.tail), moved).succ)
    route = partial(joined_bends, split, moved, {})
    return Placement(moved[: graph.n], route, None if placed.succ is None else succ)


def _component(
    style: Style, graph: Graph, constraints: Constraints, clock: Clock, is_late: bool
) -> Placement:
    """Return the placement of one component, with the closest nodes at least side / 2n apart."""
    if style.is_renumbered and graph.n > _MOST_CACHED:
        as_it_is = style._replace(is_renumbered=False)
        return place_renumbered(
            graph, constraints, lambda copy, own: _component(as_it_is, copy, own, clock, is_late)
        )
    if not style.has_fallback:
        return _place(style, graph, constraints, clock)
    if constraints.near is not None or len(pinned_nodes(constraints)) > 1:
        return pins.place_pinned(partial(_place, style), graph, constraints, clock)
    constraints = constraints._replace(pins=None)
    if not is_late or graph.n > _MOST_HURRIED or constraints.planarization is not None:
        placed = _place(style, graph, constraints, clock)
        if constraints.embedding is None or floor_ratio(placed.points) >= 1:
            return placed
    if constraints.embedding is None:
        return Placement(_on_a_circle(graph.n))
    placed = _place(_GRID, graph, constraints, clock)
    return transformed(placed, lambda points: points / 2)  # as the default style scales them


def _on_a_circle(n: int) -> Floats:
    z = n / 6 * np.exp(2j * np.pi * np.arange(n) / n)
    return np.column_stack((z.real, z.imag))


def _place(style: Style, graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the style's placement, on a simple graph unless it takes loops and parallel edges."""
    if style.edges == "own" or (constraints.planarization is not None and not constraints.straight):
        return style.place(graph, constraints, clock)
    tail = tail_of(graph)
    if not ((tail[::2] == tail[1::2]).any() or has_parallel_edges(graph.n, tail)):
        return style.place(graph, constraints, clock)
    is_bent = style.edges == "bent" or constraints.outer is not None
    if is_bent and constraints.embedding is not None and not constraints.straight:
        return multigraphs.place_subdivided(style.place, graph, constraints, clock)
    return multigraphs.place_merged(style.place, graph, constraints, clock)
