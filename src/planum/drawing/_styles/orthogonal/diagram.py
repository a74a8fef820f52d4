"""An orthogonal drawing of a connected graph: planarize, choose a topology, try some shapes."""

from itertools import product

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.crossings import planarize
from planum.drawing._styles.interface import Constraints, Placement, Planarized
from planum.drawing._styles.orthogonal.metrics import Compaction, OrthogonalFrame
from planum.drawing._styles.orthogonal.shape import Shape
from planum.drawing._styles.orthogonal.topology import (
    OrthogonalTopology,
    best_outer_faces,
    best_topologies,
    topology,
)
from planum.drawing.pieces import Bends
from planum.graph import Graph, InputError, tail_of

_MOST_PIECES = 200_000  # edges, cut at their crossings
# The more edges there are, the fewer embeddings and shapes are tried.
_MOST_STEPS, _STEP_WORK = 200, 100_000  # steps times edges
_MOST_SHAPES, _SHAPE_WORK = 12, 3_000  # shapes times edges
_STRETCHED, _TOO_LARGE, _ALLOWED = 4, 7, 10  # times the usual area of a box
_MOST_SHRINKINGS, _MOST_SHRUNK = 16, 6000  # rounds; darts


def require_drawable(pieces: int) -> None:
    if pieces > _MOST_PIECES:
        raise InputError(
            f"an orthogonal drawing is made of up to {_MOST_PIECES:,} edges, counting each part "
            f"between crossings, and this one has {pieces:,}"
        )


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the orthogonal placement. Sizes are in grid steps.

    A node without a size is a point, if its degree allows.
    """
    rng, given, planarized = constraints.rng, constraints.sizes, constraints.planarization
    if constraints.embedding is not None:
        planarized = Planarized(constraints.embedding, np.arange(graph.m, dtype=np.int32))
    elif planarized is None:
        crossed = planarize(graph, rng, clock.share(0, 0.5))
        planarized, clock = Planarized(crossed.embedding, crossed.origin), clock.share(0.5, 1)
    plane, g = planarized.plane, planarized.plane.graph
    require_drawable(g.m)
    sizes = np.zeros((g.n, 2), int)
    if given is not None:
        sizes[: graph.n] = given
    natural = sizes.prod(axis=1)  # 0 where a box holds no text, and so may grow
    sizes[(g.degrees() > 4) & (sizes[:, 0] == 0)] = 1
    if not g.m:
        return Placement(sizes / 2, succ=plane.succ, extents=sizes / 2)
    is_box, budget = sizes[:, 0] > 0, constraints.part**2 / g.m
    if constraints.is_ordered is not None:
        tries = 1 + min(_MOST_STEPS, int(_STEP_WORK * budget))
        found = best_outer_faces(plane, is_box, tries, clock.share(0, 0.5))
    elif constraints.outer is not None:
        found = [topology(tail_of(g), plane.succ, constraints.outer, is_box)]
    else:
        steps = min(_MOST_STEPS, 8 * g.m, int(_STEP_WORK * budget))
        is_crossing = np.arange(g.n) >= graph.n
        found = best_topologies(plane, is_box, is_crossing, steps, rng, clock.share(0, 0.5))
    shapes = 1 + min(_MOST_SHAPES, g.m, int(_SHAPE_WORK * budget))
    gap = 1 if given is None else 2  # between labelled boxes, an arrowhead needs room
    best, (low, high, route, start, _, _) = _smallest(
        tail_of(g), found[:shapes], shapes, sizes, natural, gap, rng, clock.share(0.5, 1)
    )
    routes = np.split(route.astype(float), start[1:-1])
    bends = _joined(routes, g.ends, planarized.origin, is_box)
    succ, outer = (best.succ, best.outer) if g.n == graph.n else (None, None)
    points, extents = (low + high)[: graph.n] / 2, (high - low)[: graph.n] / 2
    return Placement(points, lambda: bends, succ, outer, extents)


def _smallest(
    tail: Ints,
    found: list[OrthogonalTopology],
    shapes: int,
    sizes: np.ndarray,
    natural: np.ndarray,
    gap: int,
    rng: Generator,
    clock: Clock,
) -> tuple[OrthogonalTopology, Compaction]:
    """Return the best of `shapes` shapes by area, then by edge length, turned to landscape."""
    tried, jog = [], np.zeros(len(tail), int)

    def compacted(i: int, shape: Shape) -> Compaction:
        chosen = found[i % len(found)]
        frame = OrthogonalFrame(tail, chosen.succ, chosen.outer, shape, sizes, gap, jog)
        return frame.placed(first_direction=i % 4, first_axis=i // 4 % 2)

    for i in range(shapes):
        chosen = found[i % len(found)]
        shape = chosen.network.shape(chosen.outer, rng, noise=min(i, 4))
        tried.append((i, shape, compacted(i, shape)))
        if not clock.proceed((i + 1) / shapes):
            break
    tried.sort(key=lambda one: (one[2].area, one[2].length))
    rounds, can_shrink = [], natural.any() and len(tail) < _MOST_SHRUNK
    for i, shape, placed in tried:  # a box may be stretched in only some shapes
        rounds.append((i, placed))
        jog[:] = 0
        for _ in range(_MOST_SHRINKINGS * can_shrink):
            if not (clock.seconds_left and _step_aside(tail, rounds[-1][1], natural, jog)):
                break
            rounds.append((i, compacted(i, shape)))
        i, placed = min(rounds, key=lambda one: _areas(one[1])[natural > 0].max(initial=0))
        if not (can_shrink and clock.seconds_left and _are_over(_ALLOWED, placed, natural).any()):
            break
    best = found[i % len(found)]
    width, height = np.vstack((placed.high, placed.route)).max(axis=0)
    if height <= width or (sizes[:, 0] != sizes[:, 1]).any():
        return best, placed
    a, b, route = (np.column_stack((height - xy[:, 1], xy[:, 0])) for xy in placed[:3])
    return best, placed._replace(low=np.minimum(a, b), high=np.maximum(a, b), route=route)


def _areas(placed: Compaction) -> np.ndarray:
    return np.asarray((placed.high - placed.low).prod(axis=1))


def _are_over(factor: float, placed: Compaction, natural: np.ndarray) -> np.ndarray:
    """Return a mask of the boxes over `factor` times the usual area, and twice their own."""
    most = np.maximum(factor * np.median(natural[natural > 0]), 2 * natural)
    return np.asarray((_areas(placed) > most) & (natural > 0))


def _step_aside(tail: Ints, placed: Compaction, natural: np.ndarray, jog: np.ndarray) -> bool:
    """Set `jog` for the darts of overstretched boxes; return whether any box is too large.

    Along each axis, the middle one runs straight, and the others step away from it.
    """
    if not _are_over(_TOO_LARGE, placed, natural).any():
        return False
    stretched = np.flatnonzero(_are_over(_STRETCHED, placed, natural))
    z, inwards = placed.route @ (1, 1j), np.tile((1, -1), len(tail) // 2)
    port = np.column_stack((placed.start[:-1], placed.start[1:] - 1)).ravel()
    directions, lanes = np.sign(z[port + inwards] - z[port]), z[port + 2 * inwards * (jog != 0)]
    for v, axis in product(stretched.tolist(), (1, 1j)):
        along = np.flatnonzero((tail == v) & ((directions / axis).imag == 0))
        order = along[np.argsort((lanes[along] / axis).imag)]  # from right to left
        jog[order] = (
            np.sign(np.arange(len(order)) - len(order) // 2) * (directions[order] / axis).real
        )
    return True


def _joined(routes: list[Floats], ends: Ints, origin: np.ndarray, is_box: np.ndarray) -> Bends:
    """Return the bends of the edges, given the routes of their pieces. Crossings are no bends."""
    found: dict[int, list[Floats]] = {}
    for route, (from_box, to_box), e in zip(
        routes, is_box[ends].tolist(), origin.tolist(), strict=True
    ):
        if len(inner := route[1 - from_box : len(route) - 1 + to_box]):
            found.setdefault(e, []).append(inner)
    return {e: np.vstack(parts) for e, parts in found.items()}
