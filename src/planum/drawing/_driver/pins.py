"""Up to three pins: an affine image of any drawing has them in place, and gains no crossing."""

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._crossings import is_plane
from planum.drawing._styles.interface import (
    Constraints,
    PinsError,
    Place,
    Placement,
    pinned_nodes,
    transformed,
)
from planum.drawing.pieces import straightened
from planum.graph import Graph

_FLAT = 1e-6  # the height of a triangle over its longest side, below which it counts as a line
_OPEN = 1e-2  # the height that a flat triangle is given, if there is room


def place_pinned(place: Place, graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the placement of a component that has a hint, or two pins or more."""
    held = pinned_nodes(constraints)
    if constraints.near is not None or len(held) > 3:
        return place(graph, constraints, clock)
    if len(held) == 3:  # bending the layout towards them looks better than shearing it
        try:
            return place(graph, constraints, clock.share(0, 0.5))
        except PinsError:
            clock = clock.share(0.5, 1)
    free = place(graph, constraints._replace(pins=None), clock)
    if (moved := affine_image(graph, free, constraints)) is None:
        raise PinsError
    return moved


def affine_image(graph: Graph, placed: Placement, constraints: Constraints) -> Placement | None:
    """Return the image that has the pins in place; None if there is none that keeps the embedding.

    With two pins the map is a similarity."""
    held = pinned_nodes(constraints)
    assert constraints.pins is not None
    goals = constraints.pins[held]
    if len(held) == 3:
        if abs(_height(goals)) < _FLAT:
            return None
        placed = _opened(graph, placed, held, np.sign(_height(goals)))
        if abs(_height(placed.points[held])) < _FLAT**2:
            return None
    ours, theirs = _frame(placed.points[held]), _frame(goals)
    matrix, origin = np.linalg.solve(ours, theirs), placed.points[held[0]]
    moved = transformed(placed, lambda points: (points - origin) @ matrix + goals[0])
    moved.points[held] = goals
    if moved.succ is None:
        return moved
    if np.linalg.det(ours) * np.linalg.det(theirs) < 0:
        if constraints.outer is not None:
            return None
        moved = moved._replace(succ=np.argsort(moved.succ).astype(np.int32))
    return moved if _is_plane(graph, moved) else None


def _frame(points: Floats) -> Floats:
    """Return two vectors from the first point: to the others, or else at right angles."""
    steps = points[1:] - points[0] if len(points) > 1 else np.array([[1.0, 0.0]])
    return steps if len(steps) == 2 else np.vstack((steps, steps[0, ::-1] * (-1, 1)))


def _height(corners: Floats) -> float:
    """Return a triangle's height over its longest side; negative if it runs clockwise."""
    sides = np.diff(corners, axis=0, append=corners[:1]) @ (1, 1j)
    sides /= np.abs(sides).max()
    return float((sides[0].conjugate() * sides[1]).imag)


def _opened(graph: Graph, placed: Placement, held: np.ndarray, sign: float) -> Placement:
    """Return the placement with one of three nodes moved off the line of the others."""
    if abs(_height(placed.points[held])) >= _OPEN / 2:
        return placed
    sides = np.roll(placed.points[held], -1, axis=0) - placed.points[held]
    longest = int(np.hypot(*sides.T).argmax())
    step = _OPEN * sign * sides[longest, ::-1] * (-1, 1)
    for halvings in range(12):
        points = placed.points.copy()
        points[held[longest - 1]] += step / 2**halvings
        if placed.succ is None or _is_plane(graph, placed._replace(points=points)):
            return placed._replace(points=points)
    return placed


def _is_plane(graph: Graph, placed: Placement) -> bool:
    split, points = straightened(graph, placed.points, placed.route())
    return is_plane(points, split.tail)
