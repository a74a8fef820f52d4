"""The default style for one connected graph, which may have loops and parallel edges."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.drawing._crossings import is_plane
from planum.drawing._styles.auto.pace import Pace
from planum.drawing._styles.auto.plane import SMALL, plane_points
from planum.drawing._styles.auto.repair import repaired
from planum.drawing._styles.auto.shape import Pins, Shape, extended, find_shape, spread
from planum.drawing._styles.auto.unfolding import Wishes
from planum.drawing._styles.grid import grid_points
from planum.drawing._styles.tutte import tutte_points
from planum.drawing.pieces import Bends, bends_needed, joined_bends, subdivided, subdivided_map
from planum.graph import InputError, tail_of
from planum.maps import Map, compact_map, drawn_as

_BENT_LENGTH = 0.6  # of each segment of a loop or a parallel edge
_BEND_SIZE = 0.6
_CROSSING_SIZE = 0.4
_PINNED_TRIES = 4


class Placed(NamedTuple):
    points: Floats
    bends: Bends
    succ: Ints | None = None  # the rotation, if there are no crossings


class Job(NamedTuple):
    rng: Generator
    pace: Pace
    pins: Pins | None = None
    is_retry: bool = False


class UnreachablePinsError(Exception):
    """No drawing without crossings was found that has the pinned nodes in their places."""


def planar(plane: Map, outer: int | None, job: Job) -> Placed:
    """Without `outer` the embedding is free to choose."""
    if plane.graph.m == plane.graph.n - 1 < 2 and job.pins is None:
        return Placed(np.array([[0.0, 0.0], [1.0, 0.0]])[: plane.graph.n], {}, plane.succ)
    for i in range(_PINNED_TRIES - 1 if job.pins is not None else 0):
        try:
            return unfolded(plane, outer, job._replace(is_retry=i > 0))
        except UnreachablePinsError:
            if not job.pace.seconds_left:
                raise
    return unfolded(plane, outer, job._replace(is_retry=job.pins is not None))


def unfolded(
    plane: Map,
    outer: int | None,
    job: Job,
    shape: Shape | None = None,
    origin: Ints | None = None,
) -> Placed:
    """Give loops and parallel edges nodes to bend at, and draw the simple map that results.

    A `shape` holds for the first nodes. The others are then crossings, on the edges `origin`.
    """
    graph, counts = plane.graph, bends_needed(plane.graph)
    split = subdivided(graph, counts)
    simple = subdivided_map(split, plane)
    lengths = np.where(counts[split.edge] > 0, _BENT_LENGTH, 1.0)
    sizes = np.where(np.arange(split.n) < graph.n, 1.0, _BEND_SIZE)
    onward = np.full(len(split.tail), -1, np.int32)
    if origin is not None and shape is not None:
        sizes[len(shape.points) : graph.n] = _CROSSING_SIZE
        pieces = np.bincount(origin)[origin[split.edge]]
        lengths = np.minimum(lengths, 0.35 + 0.65 / pieces)
        through = np.flatnonzero((split.tail >= len(shape.points)) & (split.tail < graph.n))
        onward[through] = simple.succ[simple.succ[through]]
    if shape is None:
        shape = find_shape(split.n, split.tail, lengths, job.rng, job.pace.part(0, 0.25), job.pins)
        job = job._replace(pace=job.pace.part(0.25, 1))
    wishes = Wishes(extended(shape, split.n, split.tail), lengths, sizes, onward)
    points, drawn = _checked(simple, None if outer is None else int(split.dart[outer]), wishes, job)
    return Placed(points[: graph.n], joined_bends(split, points, {}), split.old_succ(drawn.succ))


def _checked(plane: Map, outer: int | None, wishes: Wishes, job: Job) -> tuple[Floats, Map]:
    """The best drawing that passes the exact test for crossings."""
    graph, tail, shape = plane.graph, tail_of(plane.graph), wishes.shape
    if graph.n == 2:
        return as_pinned(shape.points, shape, job.pins), plane
    if wishes.is_plain and (graph.degrees() == 2).all():
        return graph.n / (2 * np.pi) * tutte_points(plane, outer or 0), plane
    points, drawn = plane_points(plane, outer, wishes, job.rng, job.pace, job.is_retry)
    points = upright(points, graph.ends) if job.pins is None else as_pinned(points, shape, job.pins)
    if is_plane(points, tail) and (
        job.pins is None or np.array_equal(_rotation(plane, points), drawn.succ)
    ):
        return points, drawn
    if job.pins is None:
        return _fall_back(plane, outer), plane
    forces = as_pinned(spread(shape, tail, wishes.lengths, job.pace.part(1, 1)), shape, job.pins)
    for start in (points, forces):
        if (found := repaired(start, tail, job.pins.nodes, job.rng)) is not None:
            drawn = Map(graph, _rotation(plane, found))
            if outer is None or np.array_equal(drawn.succ, plane.succ):
                return found, drawn
    raise UnreachablePinsError


def _rotation(plane: Map, points: Floats) -> Ints:
    return drawn_as(plane.graph, points).succ


def _fall_back(plane: Map, outer: int | None) -> Floats:
    outer = int(plane.faces[int(plane.faces.sizes.argmax())].darts[0]) if outer is None else outer
    try:
        return tutte_points(plane, outer) * (1 << plane.graph.n.bit_length() // 2)
    except InputError:
        return np.asarray(grid_points(compact_map(plane), outer) / 16)


def as_pinned(points: Floats, shape: Shape, pins: Pins | None) -> Floats:
    """From the units of the shape to those of the pins, which are put exactly in their places."""
    if pins is None:
        return points
    placed: Floats = points * shape.unit + pins.points.mean(axis=0)
    placed[pins.nodes] = pins.points
    return placed


def upright(points: Floats, ends: Ints) -> Floats:
    """Turn the drawing so that it is wide rather than tall, and a lattice follows the axes."""
    z = points @ (1, 1j)
    z -= z.mean()
    if abs((z**2).sum()) > 0.15 * (abs(z) ** 2).sum():
        z *= np.exp(-0.5j * np.angle((z**2).sum()))
    elif len(z) > SMALL:  # a large round one takes the smallest box
        turns = np.exp(1j * np.radians(np.arange(0, 180, 2)))
        widths = np.array([np.ptp((z * turn).real) for turn in turns])
        heights = np.roll(widths, len(turns) // 2)
        z *= turns[np.argmin(widths * heights**1.01)]
    else:  # a small round one stands on its longest edge
        a, b = z[ends[np.abs(z[ends[:, 0]] - z[ends[:, 1]]).argmax()]]
        z *= np.exp(-1j * np.angle(b - a)) * (1 if (a.conjugate() * b).imag > 0 else -1)
    directions = np.angle(z[ends[:, 0]] - z[ends[:, 1]])
    for fold in (4, 6):
        if abs(agreement := np.exp(1j * fold * directions).mean()) > 0.6:
            z *= np.exp(-1j * np.angle(agreement) / fold)
            break
    return np.column_stack((z.real, z.imag))
