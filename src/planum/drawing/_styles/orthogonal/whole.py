"""An orthogonal drawing of a whole graph: each component by itself, and then side by side."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.drawing._styles.orthogonal.metrics import Frame, Placement
from planum.drawing._styles.orthogonal.topology import Topology, best_topologies, topology
from planum.drawing.pieces import Bends, connected_pieces, packed_offsets
from planum.graph import InputError, tail_of
from planum.maps import Map

MOST_PIECES = 200_000  # edges, cut at their crossings
# The more edges there are, the fewer embeddings and shapes are tried.
_MOST_STEPS, _STEP_WORK = 200, 100_000  # steps times edges
_MOST_SHAPES, _SHAPE_WORK = 12, 3_000  # shapes times edges


class Diagram(NamedTuple):
    points: Floats  # node -> its point, or the centre of its box
    boxes: dict[int, tuple[float, float, float, float]]  # node -> left, bottom, right, top
    bends: Bends  # with the port first or last, where an edge ends at a box
    succ: Ints  # the rotation of the map as it is drawn
    outer: int | None  # a dart of its outer face


def too_many_pieces(count: int) -> InputError:
    return InputError(
        f"an orthogonal drawing is made of up to {MOST_PIECES:,} edges, counting each part between "
        f"crossings, and this one has {count:,}"
    )


def diagram(
    plane: Map,
    origin: np.ndarray,
    sizes: np.ndarray,
    is_fixed: bool,
    rng: Generator,
    clock: Clock,
) -> Diagram:
    """Of a planarization, whose edges are pieces of the edges `origin`, in order along each.

    `sizes` has, for each node that is no crossing, the least width and height of its box; with
    zeros it is a point if its degree allows. A map that `is_fixed` keeps its rotation and its
    outer face.
    """
    g, n = plane.graph, len(sizes)
    if g.m > MOST_PIECES:
        raise too_many_pieces(g.m)
    gap = 2 if n and sizes.all() else 1  # between labelled boxes, an arrowhead needs room
    sizes = np.vstack((sizes, np.zeros((g.n - n, 2), int)))
    sizes[(g.degrees() > 4) & (sizes[:, 0] == 0)] = 1
    chosen = int(plane.outer_face.darts[0]) if is_fixed and plane.outer_face else -1
    low, high = np.zeros((2, g.n, 2))
    succ, outer = plane.succ.copy(), None
    drawn: list[tuple[Ints, Ints, Placement | None]] = []
    done = 0
    for nodes, darts, piece in connected_pieces(plane):
        if not len(darts):
            high[nodes] = sizes[nodes]
            drawn.append((nodes, darts, None))
            continue
        is_box = sizes[nodes, 0] > 0
        if is_fixed:
            own = int(np.searchsorted(darts, chosen)) if chosen in darts else None
            found = [topology(tail_of(piece.graph), piece.succ, own, is_box)]
        else:
            steps = min(_MOST_STEPS, 8 * piece.graph.m, _STEP_WORK * piece.graph.m // g.m**2)
            found = best_topologies(piece, is_box, nodes >= n, steps, rng, clock)
        shapes = 1 + min(_MOST_SHAPES, piece.graph.m, _SHAPE_WORK * piece.graph.m // g.m**2)
        best, placement = _smallest(
            tail_of(piece.graph), found[:shapes], shapes, sizes[nodes], gap, rng, clock
        )
        succ[darts], low[nodes], high[nodes] = darts[best.succ], placement.low, placement.high
        if outer is None or chosen in darts:
            outer = int(darts[best.outer])
        drawn.append((nodes, darts, placement))
        clock.report(done := done + piece.graph.m, g.m)

    extents = [
        np.vstack((low[nodes] - (gap - 1), high[nodes], *([placed.route] if placed else [])))
        for nodes, _, placed in drawn
    ]
    shifts = np.floor(packed_offsets(extents)) if len(drawn) > 1 else np.zeros((len(drawn), 2))
    routes: list[Floats] = [np.empty((0, 2))] * g.m
    for (nodes, darts, placed), shift in zip(drawn, shifts, strict=True):
        low[nodes] += shift
        high[nodes] += shift
        if placed:
            for e, route in enumerate(np.split(placed.route + shift, placed.start[1:-1])):
                routes[darts[2 * e] >> 1] = route
    boxes = {v: (*low[v].tolist(), *high[v].tolist()) for v in np.flatnonzero(sizes[:, 0]).tolist()}
    return Diagram(
        (low + high)[:n] / 2, boxes, _joined(routes, g.ends, origin, sizes[:, 0] > 0), succ, outer
    )


def _smallest(
    tail: Ints,
    found: list[Topology],
    shapes: int,
    sizes: np.ndarray,
    gap: int,
    rng: Generator,
    clock: Clock,
) -> tuple[Topology, Placement]:
    """Of so many shapes, that of least area, and then of shortest edges. It lies along the page."""
    tried = []
    for i in range(shapes):
        chosen = found[i % len(found)]
        shape = chosen.network.shape(chosen.outer, rng, noise=min(i, 4))
        frame = Frame(tail, chosen.succ, chosen.outer, shape, sizes, gap)
        tried.append((chosen, frame.placed(first_way=i % 4, first_axis=i // 4 % 2)))
        if not clock.seconds_left:
            break
    best, placed = min(tried, key=lambda pair: (pair[1].area, pair[1].length))
    width, height = np.vstack((placed.high, placed.route)).max(axis=0)
    if height <= width or (sizes[:, 0] != sizes[:, 1]).any():
        return best, placed
    a, b, route = (np.column_stack((height - xy[:, 1], xy[:, 0])) for xy in placed[:3])
    return best, placed._replace(low=np.minimum(a, b), high=np.maximum(a, b), route=route)


def _joined(routes: list[Floats], ends: Ints, origin: np.ndarray, is_box: np.ndarray) -> Bends:
    """A point of a piece counts unless it is a node: edges run straight through their crossings."""
    found: dict[int, list[Floats]] = {}
    for route, (from_box, to_box), e in zip(
        routes, is_box[ends].tolist(), origin.tolist(), strict=True
    ):
        if len(inner := route[1 - from_box : len(route) - 1 + to_box]):
            found.setdefault(e, []).append(inner)
    return {e: np.vstack(parts) for e, parts in found.items()}
