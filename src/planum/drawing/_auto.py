"""The style "auto": from a graph or a result to a Drawing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.rotation import rotation_of
from planum.drawing._crossings import is_plane
from planum.drawing._drawing import Drawing, crossed, marked
from planum.drawing._styles.auto.component import Job, Placed, UnreachablePinsError, planar
from planum.drawing._styles.auto.crossed import nonplanar, part_of
from planum.drawing._styles.auto.repair import repaired
from planum.drawing._styles.auto.shape import Pins
from planum.drawing._styles.auto.whole import side_by_side
from planum.drawing.pieces import bends_needed, joined_bends, numbered_map, outer_dart, part_of_map
from planum.graph import (
    Account,
    Graph,
    InputError,
    InputTypeError,
    Parts,
    assemble,
    position_array,
    tail_of,
)
from planum.maps import Map, drawn_as, trusted_map
from planum.planarity import check
from planum.planarity.edge_addition import prove

_WIDEST = 1e100  # pins further out, or nearer together than its inverse, overflow the geometry


def auto(account: Account, job: Job, straight: bool) -> Drawing:
    graph, part = account.graph, account.planar_part
    given = account.plane if account.plane is not None and not account.plane.genus else None
    if straight and (simple := graph.simple()).m < graph.m:
        plain = auto(Account(simple, plane=given and _simple_map(given)), job, straight)
        drawing = Drawing._trusted(graph, plain.coordinates, None)
        return drawing if plain._given is not None else crossed(drawing)
    if part is not None and len(part.removed):
        kept = _planar(part.embedding, False, job)
        bends = {int(part.kept.ids[e]): route for e, route in kept.bends.items()}
        drawing = Drawing._trusted(graph, kept.coordinates, None, lambda: bends)
        return marked(drawing, {"removed": part.removed})
    if (plane := given or check(graph).embedding) is not None:
        return _planar(plane, given is not None, job)

    def draw(nodes: np.ndarray, darts: np.ndarray, tail: Ints, job: Job) -> Placed:
        is_planar, succ = prove(len(nodes), tail)
        if is_planar:
            return planar(numbered_map(len(nodes), tail, succ), None, job)
        found = account.planarization
        return nonplanar(len(nodes), tail, job, straight, found and part_of(found, darts[::2] >> 1))

    try:
        placed = side_by_side(graph.n, tail_of(graph), np.zeros(2 * graph.m), draw, job)
    except UnreachablePinsError:
        raise _unreachable() from None
    return crossed(Drawing._trusted(graph, placed.points, None, lambda: placed.bends))


def _planar(plane: Map, is_given: bool, job: Job) -> Drawing:
    """Unless the map `is_given`, its embedding may be changed."""
    graph = plane.graph
    chosen = outer_dart(plane) if is_given else -1

    def draw(nodes: np.ndarray, darts: np.ndarray, tail: Ints, job: Job) -> Placed:
        piece = part_of_map(plane, nodes, darts, tail)
        if not is_given:
            return planar(piece, None, job)
        is_chosen = np.flatnonzero(darts == chosen)
        return planar(piece, int(is_chosen[0]) if len(is_chosen) else outer_dart(piece), job)

    darts = np.arange(2 * graph.m)
    tags = np.column_stack((plane.succ - darts, darts == chosen)) * is_given
    try:
        placed = side_by_side(graph.n, tail_of(graph), tags, draw, job)
    except UnreachablePinsError:
        raise _unreachable() from None
    assert placed.succ is not None
    kept = plane if np.array_equal(placed.succ, plane.succ) else trusted_map(graph, placed.succ)
    drawing = Drawing._trusted(graph, placed.points, kept, lambda: placed.bends)
    split, points = drawing._straightened()
    if is_plane(points, split.tail):
        return drawing
    if job.pins is None:
        raise RoundingError
    moved = None if is_given else repaired(points, split.tail, job.pins.nodes, job.rng)
    if moved is None:  # pinned components are in each other's way
        raise _unreachable()
    drawn = drawn_as(assemble(Parts(split.tail, range(split.n))), moved)
    kept, bends = trusted_map(graph, split.old_succ(drawn.succ)), joined_bends(split, moved, {})
    return Drawing._trusted(graph, moved[: graph.n], kept, lambda: bends)


class RoundingError(Exception):
    """Shifting a component rounded its closest nodes together."""


def _unreachable() -> InputError:
    return InputError(
        "found no drawing without crossings that keeps the fixed nodes in place: "
        "fix fewer, try another seed, or let edges cross with the style 'spring'"
    )


def _simple_map(plane: Map) -> Map:
    """Without loops, and with one edge of each bundle."""
    graph, extra = plane.graph, bends_needed(plane.graph) > 0
    rotation = rotation_of(graph.n, tail_of(graph), plane.succ)
    for e in np.flatnonzero(extra).tolist():
        rotation.remove(2 * e)
    darts = np.flatnonzero(~np.repeat(extra, 2))
    succ = np.searchsorted(darts, rotation.arrays()[1][darts])
    simple = numbered_map(graph.n, tail_of(graph)[darts], succ)
    rim = np.flatnonzero(np.isin(darts, plane.face_of(outer_dart(plane)).darts))
    return simple.with_outer_face(simple.face_of(int(rim[0]))) if len(rim) else simple


def fixed_points(graph: Graph, fixed: Any) -> tuple[list[int], Floats]:
    """The nodes that the argument `fixed` names, and their points."""
    if fixed is not None and not isinstance(fixed, Mapping):
        raise InputTypeError(f"fixed must be a dict of points by node, not {type(fixed).__name__}")
    held = [graph.index(label) for label in fixed or {}]
    return held, position_array(fixed or {}, list(fixed or {}))[:, :2]


def pins_of(graph: Graph, fixed: Any) -> Pins | None:
    held, places = fixed_points(graph, fixed)
    at: dict[tuple[float, ...], int] = {}
    for v, place in zip(held, map(tuple, places.tolist()), strict=True):
        if at.setdefault(place, v) != v:
            first, second = graph.nodes[at[place]], graph.nodes[v]
            raise InputError(f"nodes {first!r} and {second!r} are both fixed at {place}")
    if len(held) > 1 and not (np.abs(places).max() < _WIDEST > 1 / np.ptp(places, axis=0).max()):
        raise InputError("the fixed nodes are too far apart or too close together: scale them")
    return Pins(np.array(held), places) if held else None
