"""The last steps of a drawing with crossings: dropping bends, and moving nodes off edges."""

import numpy as np
from numpy.random import Generator

from planum.core.arrays import offsets
from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks
from planum.core.random import Random
from planum.core.sorting import group_by
from planum.drawing._sheet import SegmentGrid
from planum.drawing._spacing import nearest_nodes
from planum.drawing._styles.interface import Planarized
from planum.drawing.pieces import Bends, bends_needed, drawn_succ, joined_bends, subdivided
from planum.graph import Graph, tail_of

_SAMPLE = 300  # edges whose crossings are counted
_MOST_UNTANGLED = 20_000  # crossings
_CLEARANCE = 0.25  # between a node and an edge, over the usual distance between nodes
_BOXED, _TEXT_ROUNDS = 2.5, 6  # times that, and times the rounds, where there is text
_JITTER = 1e-6


def mean_crossings(points: Floats, tail: Ints) -> float:
    """Return the number of crossings on a straight edge, from a sample."""
    sample = np.unique(np.linspace(0, len(tail) // 2 - 1, _SAMPLE).astype(np.int32))
    return float(SegmentGrid(points, tail, len(points), 0.0).crossings(sample).mean())


def _clearance(points: Floats) -> float:
    return _CLEARANCE * float(np.median(nearest_nodes(points @ (1, 1j))))


def untangled(
    points: Floats,
    tail: Ints,
    held: np.ndarray,
    boldly: bool,
    has_text: bool,
    rng: Generator,
    clock: Clock,
) -> Floats:
    """Return the points with nodes moved off edges; if `boldly`, further, to save crossings."""
    n, m = len(points), len(tail) // 2
    crossings = m * mean_crossings(points, tail) / 2
    if crossings > max(_MOST_UNTANGLED, m):
        return points
    free = np.setdiff1d(np.arange(n), held).astype(np.int32)
    rounds = int(np.clip(_MOST_UNTANGLED / (crossings + 1), 2, 10 if boldly else 3)) * (
        _TEXT_ROUNDS if has_text else 1
    )
    (darts, start), clearance = group_by(tail, n), _clearance(points)
    for done in range(rounds):
        sheet = SegmentGrid(points, tail, n, clearance)
        for nodes in np.array_split(rng.permutation(free), 1 + n // 100):
            if not clock.proceed(done / rounds):
                return sheet.points()
            sheet.untangle(nodes, darts, start, 24, Random(rng), boldly)
        points = sheet.points()
    return points


def fewest_bends(
    graph: Graph,
    planarized: Planarized,
    points: Floats,
    piece_bends: Bends,
    has_text: bool,
    is_ordered: np.ndarray | None,
    rng: Generator,
) -> Bends:
    """Return the bends that save a crossing or avoid a node, given a drawing of the planarization.

    Each edge bends at its crossings to begin with, slightly perturbed, so that they cross. The
    edges of a node that `is_ordered` keep their bends if its order would change without them.
    """
    clearance, ends = (
        _clearance(points[: graph.n]) * (_BOXED if has_text else 1),
        planarized.plane.graph.ends,
    )
    at_crossing = ends[:, 1] >= graph.n
    counts = at_crossing.astype(np.int64)
    counts[list(piece_bends)] += np.array(
        [len(polyline) for polyline in piece_bends.values()], np.int64
    )
    corners, stop = np.empty((counts.sum(), 2)), np.cumsum(counts)
    corners[stop[at_crossing] - 1] = points[ends[at_crossing, 1]]
    for piece, polyline in piece_bends.items():
        corners[stop[piece] - counts[piece] :][: len(polyline)] = polyline
    corners += rng.normal(0, _JITTER * clearance, corners.shape)
    split = subdivided(graph, counts := np.bincount(planarized.origin, counts).astype(np.int64))
    bent = np.vstack((points[: graph.n], corners))
    is_single = (counts > 0) & (bends_needed(graph) == 0)
    block = blocks(graph.n, tail_of(graph))[1] + 1
    is_bridge = (np.bincount(block)[block] == 1).view(np.uint8)
    while True:
        single = np.flatnonzero(is_single).astype(np.int32)
        sheet = SegmentGrid(bent.copy(), split.tail, graph.n, clearance)
        used = sheet.straighten(single, offsets(counts + 1), is_bridge)
        is_kept = np.isin(np.arange(graph.n, split.n), used)
        left = np.bincount(split.edge[split.joints], is_kept, graph.m).astype(np.int64)
        straight = subdivided(graph, left), np.vstack((points[: graph.n], corners[is_kept]))
        if is_ordered is None:
            break
        turned = tail_of(graph)[drawn_succ(*straight) != drawn_succ(split, bent)]
        if not len(turned := turned[is_ordered[turned]]):
            break
        is_single &= ~np.isin(graph.ends, turned).any(axis=1)
    return joined_bends(*straight, {})
