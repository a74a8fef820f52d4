"""The styles that are one call of a kernel: "grid" and "spring"."""

from typing import Any

import numpy as np

from planum.core.clock import Clock
from planum.core.compact import CompactMap
from planum.core.kernel import Floats
from planum.drawing._styles.grid import grid_points
from planum.drawing._styles.interface import Constraints, Placement, pinned_nodes
from planum.drawing._styles.spring import spring_points
from planum.drawing.pieces import outer_dart
from planum.graph import Graph, InputError, tail_of

_MOST_ITERATIONS = 10**7
_MOST_WITH_FACES = 10_000  # nodes; listing the faces of more would slow the grid drawing down


def place_on_grid(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    plane, outer = constraints.embedding, constraints.outer
    assert plane is not None
    if outer is None:
        outer = outer_dart(plane) if graph.n < _MOST_WITH_FACES else 0
    points = grid_points(CompactMap(graph.n, tail_of(graph), plane.succ), outer)
    return Placement(points, succ=plane.succ)


def place_by_springs(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    held, box = pinned_nodes(constraints), constraints.box
    places = np.empty((0, 2)) if constraints.pins is None else constraints.pins[held]
    iterations = 250 if constraints.iterations is None else constraints.iterations
    if not isinstance(iterations, int | np.integer) or not 0 <= iterations <= _MOST_ITERATIONS:
        raise InputError(
            f"iterations must be an integer from 0 to {_MOST_ITERATIONS:,}, not {iterations!r}"
        )
    low, high = _corners(box, places)
    if len(outside := np.flatnonzero(((places < low) | (places > high)).any(axis=1))):
        raise InputError(f"node {graph.nodes[held[outside[0]]]!r} is fixed outside the box {box}")
    with np.errstate(all="ignore"):
        scale = (high - low).max()
        size = (high - low) / scale
    if not size.min() > 1e-100:  # or the forces would not be finite
        raise InputError(f"the area from {low} to {high} is too large or too thin to draw in")
    start = constraints.rng.random((graph.n, 2)) * size
    start[held] = (places - low) / scale
    is_held = np.zeros(graph.n, np.uint8)
    is_held[held] = 1
    moved = spring_points(tail_of(graph), start, is_held, size, int(iterations), clock.proceed)
    points = (low + scale * moved).clip(low, high)
    points[held] = places
    return Placement(points)


def _corners(box: Any, fixed: Floats) -> tuple[Floats, Floats]:
    """Return the corners of `box`; by default the unit square, grown to hold the fixed nodes."""
    if box is None:
        return fixed.min(axis=0, initial=0), fixed.max(axis=0, initial=1)
    try:
        low, high = np.array(box, float).reshape(2, 2)
        if (low < high).all() and np.isfinite([low, high]).all():
            return low, high
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"box must be (left, bottom, right, top) of a finite rectangle, not {box!r}")
