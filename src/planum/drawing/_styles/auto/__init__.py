"""The default style: a stress layout guides candidates without crossings, and the best is kept.

A graph that is not planar first gets a node at each crossing of a planarization. One that is far
from planar would gain little from that, and is drawn by forces alone.
"""

from functools import cache

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._spacing import floor_ratio, nearest_nodes
from planum.drawing._styles.auto.candidates import best_drawing
from planum.drawing._styles.auto.guide import Guide, find_guide, force_layout, hinted_guide
from planum.drawing._styles.auto.orientation import rotated_to_fit
from planum.drawing._styles.auto.planarization import choose_planarization
from planum.drawing._styles.auto.problem import Room, crossed_problem, plain_problem
from planum.drawing._styles.auto.routes import fewest_bends, untangled
from planum.drawing._styles.interface import (
    Constraints,
    PinsError,
    Placement,
    Planarized,
    pinned_nodes,
    transformed,
)
from planum.drawing.pieces import bends_needed, joined_bends, outer_dart, subdivided, subdivided_map
from planum.graph import Graph

_BY_FORCES = (
    "The graph is {}, so it is drawn by forces alone, with more crossings than it needs. Drawing "
    "the result of minimize_crossings (planum crossings) gives few, and that of layers "
    "(planum layers) gives planar layers."
)


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the placement of a connected graph, which is simple unless it is planarized
    already.
    """
    plane, rng = constraints.embedding, constraints.rng
    is_free = constraints.near is None and not len(pinned_nodes(constraints))
    if plane is not None and graph.n < 3 and is_free:
        return Placement(np.array([[0.0, 0.0], [1.0, 0.0]])[: graph.n], succ=plane.succ)
    if constraints.planarization is not None and graph.n == 1:
        return _crossing_loops(constraints.planarization, rng, clock)
    room = Room.of(graph, constraints)
    is_simple = slice(None) if constraints.planarization is None else bends_needed(graph) == 0
    tail, lengths = graph.ends[is_simple].ravel(), room.lengths[is_simple]
    if constraints.near is not None:
        guide = hinted_guide(tail, constraints.near, constraints.pins, rng)
    else:
        stage = clock.share(0, 0.1 if plane is None else 0.25)
        guide = find_guide(graph.n, tail, lengths, rng, stage, constraints.pins)
    if plane is None:
        placed = _nonplanar(graph, constraints, guide, room, tail, clock.share(0.1, 1))
        return transformed(placed, lambda points: points * (room.widening, 1))
    problem = plain_problem(plane, guide, room)
    points, plane, _, symmetries = best_drawing(
        problem, constraints.outer, rng, clock.share(0.25, 1)
    )
    if symmetries == 1 and room.widening > 1 and floor_ratio(points) > room.widening:
        points = points * (room.widening, 1)
    return Placement(_in_units(points) if is_free else points, succ=plane.succ)


def _crossing_loops(planarized: Planarized, rng: Generator, clock: Clock) -> Placement:
    """Return the placement of one node whose order makes its loops cross. They bend at
    crossings.
    """
    pieces = planarized.plane.graph
    split = subdivided(pieces, bends_needed(pieces))
    plane = subdivided_map(split, planarized.plane)
    points = place(plane.graph, Constraints(rng, plane, outer_dart(plane)), clock).points
    heads, loop = split.tail[1::2], planarized.origin[split.edge]
    corners = points[heads] + rng.normal(0, 1e-7, (len(heads), 2))  # perturbed, so that they cross
    bends = {e: corners[loop == e][:-1] for e in np.unique(loop).tolist()}
    return Placement(points[:1], lambda: bends)


def _in_units(points: Floats) -> Floats:
    """Return a component scaled so that it keeps its minimum node distance once packed.

    See `floor_ratio`.
    """
    closest, side = nearest_nodes(points @ (1, 1j)).min(), np.ptp(points, axis=0).max()
    return np.asarray(points * min(max(1, 0.5 / closest), (len(points) - 1) / side))


def _nonplanar(
    graph: Graph, constraints: Constraints, guide: Guide, room: Room, tail: np.ndarray, clock: Clock
) -> Placement:
    rng, planarized, n = constraints.rng, constraints.planarization, graph.n
    lengths, held = np.ones(len(tail) // 2), pinned_nodes(constraints)
    forces = cache(lambda: force_layout(guide, tail, lengths, clock.share(0, 0.1)))
    if planarized is None:
        stage = clock.share(0, 0.5)
        planarized = choose_planarization(
            graph, constraints.multiplicity, guide, forces, rng, stage
        )
    reason = "far from planar" if clock.seconds_left else "not planar and the time is up"
    if planarized is not None:
        split, problem = crossed_problem(planarized, guide, room)
        outer = None if constraints.is_ordered is None else outer_dart(problem.plane)
        try:
            points = best_drawing(problem, outer, rng, clock.share(0.5, 0.95)).points
        except PinsError:
            if len(held) == 3:
                raise
            reason = "not planar and has pins that get in the way"
        else:
            pieces = joined_bends(split, points, {})
            bends = fewest_bends(
                graph, planarized, points, pieces, room.has_text, constraints.is_ordered, rng
            )
            if not (constraints.straight and bends):
                return Placement(points[:n], lambda: bends)
            return Placement(
                untangled(points[:n], tail, held, True, room.has_text, rng, clock.share(0.95, 1))
            )
    points = guide.as_given(forces()) if guide.is_placed else rotated_to_fit(forces())
    points = untangled(points, tail, held, False, room.has_text, rng, clock.share(0.95, 1))
    return Placement(points, note=_BY_FORCES.format(reason))
