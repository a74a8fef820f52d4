"""The default style for a connected graph that is not planar.

Each crossing of a planarization becomes a node, that plane map is drawn in the shape of the graph,
and the edges are then pulled straight where they can be. A graph that is far from planar would gain
little from that, and is drawn by forces alone.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from planum.core.arrays import offsets
from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.core.random import Random
from planum.core.sorting import group_by
from planum.core.subdivision import Subdivision
from planum.crossings import Planarization, planarize
from planum.drawing._sheet import Sheet
from planum.drawing._styles.auto.component import (
    Job,
    Placed,
    UnreachablePinsError,
    as_pinned,
    unfolded,
    upright,
)
from planum.drawing._styles.auto.pace import Pace
from planum.drawing._styles.auto.shape import Shape, find_shape, spread
from planum.drawing.pictures.sizes import nearest_nodes
from planum.drawing.pieces import Bends, bends_needed, first_of_bundle, joined_bends, numbered_map
from planum.graph import Graph, InputError, Parts, assemble, tail_of
from planum.maps import Map
from planum.subgraphs import planar_subgraph

_SHAPELESS = 120  # up to so many nodes, few crossings matter more than the shape
_TIES = 8
_FOLDED, _TANGLED = 1.5, 4  # crossings on an edge of the force layout
_EFFORT = 0.3  # of the search for a large graph; more would save few crossings, and bend the shape
_SAMPLE = 300  # edges whose crossings are counted
_MOST_TRIED_AS_PLANAR = 20_000  # edges
_MOST_UNTANGLED = 20_000  # crossings
_CLEARANCE = 0.25  # between a node and an edge, over the usual distance between nodes
_JITTER = 1e-6


class Planarized(NamedTuple):
    """A plane map with a node for each crossing, whose edges are the pieces of edges `origin`."""

    plane: Map
    origin: Ints


def nonplanar(n: int, tail: Ints, job: Job, straight: bool, given: Planarized | None) -> Placed:
    """With `straight`, the graph must be simple."""
    graph = assemble(Parts(tail, range(n)))
    simple = tail_of(graph.simple())
    if given is None and n > _SHAPELESS and len(simple) < len(tail):
        return _bundled(graph, job)
    lengths = np.ones(len(simple) // 2)
    shape = find_shape(n, simple, lengths, job.rng, job.pace.part(0, 0.1), job.pins)
    if given is None:
        points = spread(shape, simple, lengths, job.pace.part(0.1, 0.2))
        given = _planarized(graph, simple, points, job._replace(pace=job.pace.part(0.2, 0.55)))
        if given is None:
            return _by_forces(points, simple, shape, job)
    try:
        rest = job._replace(pace=job.pace.part(0.55, 0.95))
        placed = unfolded(given.plane, None, rest, shape, given.origin)
    except UnreachablePinsError:
        return _by_forces(spread(shape, simple, lengths, job.pace.part(1, 1)), simple, shape, job)
    bends = _fewest_bends(graph, given, placed, job)
    if straight and bends:
        return Placed(_untangled(placed.points[:n], tail, job, True), {})
    return Placed(placed.points[:n], bends)


def _bundled(graph: Graph, job: Job) -> Placed:
    """Parallel edges follow the first of their bundle. Straight ones, and loops, take no room."""
    ends, first = graph.ends, first_of_bundle(graph)
    drawn = np.flatnonzero(bends_needed(graph) == 0)
    points, ways, _ = nonplanar(graph.n, ends[drawn].ravel(), job, False, None)
    bends = {int(drawn[e]): way for e, way in ways.items()}
    lane, lanes = 0.3 * _clearance(points), Counter[int]()
    sizes = np.bincount(first)
    for e in np.flatnonzero(np.isin(first, list(bends)) & (first != np.arange(graph.m))).tolist():
        leader = int(first[e])
        lanes[leader] += 1
        line = np.vstack((points[ends[leader, 0]], bends[leader], points[ends[leader, 1]]))
        headings = np.exp(1j * np.angle(np.diff(line @ (1, 1j))))
        aside = 1j * (headings[1:] + headings[:-1]) * lane * lanes[leader] / sizes[leader]
        way = bends[leader] + np.column_stack((aside.real, aside.imag))
        bends[e] = way if ends[e, 0] == ends[leader, 0] else way[::-1]
    return Placed(points, bends)


def _mean_crossings(points: Floats, tail: Ints) -> float:
    """On an edge, from a sample."""
    m = len(tail) // 2
    sample = np.unique(np.linspace(0, m - 1, _SAMPLE).astype(np.int32))
    return float(Sheet(points, tail, len(points), 0.0).crossings(sample).mean())


def _surplus(n: int, tail: Ints, job: Job) -> float:
    """The part of the edges that a quick planar subgraph leaves out; 1 if there is no quick one.

    Forces give a triangulation many crossings too, so those alone do not tell.
    """
    m = len(tail) // 2
    if m > min(3.1 * n + 20, _MOST_TRIED_AS_PLANAR) or not job.pace.seconds_left:
        return 1.0
    graph = assemble(Parts(tail, range(n)))
    return len(planar_subgraph(graph, method="greedy", seed=job.rng).removed) / m


def _planarized(graph: Graph, simple: Ints, points: Floats, job: Job) -> Planarized | None:
    """None if the force layout `points` is as good, or there is no time for better."""
    m, edges = len(simple) // 2, np.arange(graph.m)
    busy = _mean_crossings(points, simple)
    surplus = _surplus(graph.n, simple, job) if busy > _FOLDED else 1.0
    if busy > _TANGLED + 100 / m and surplus > 1 / 8:
        return None
    if job.pins is None and graph.n <= _SHAPELESS:
        return part_of(planarize(graph, job.rng, _clock(job.pace)), edges)
    drawn = busy * m / 2
    if not job.pace.seconds_left and graph.n > _SHAPELESS:
        return None
    if job.pins is None and surplus < 1 / 12:  # a closed surface, which forces draw front over back
        found = planarize(graph, job.rng, _clock(job.pace.part(0, 0.5)), effort=_EFFORT / 3)
        if found.count < drawn / 10:
            return part_of(found, edges)
    framed, corners = _framed(graph, points)
    ring, clock = np.arange(graph.m, framed.m, dtype=np.int32), _clock(job.pace.part(0.5, 1))
    try:
        found = planarize(framed, job.rng, clock, keep=ring, effort=_EFFORT, points=corners)
    except InputError:  # the search ended with the ring crossed, or there are too many crossings
        return None
    is_futile = graph.m == m and found.count > max(m / 2, 0.6 * drawn)
    return None if is_futile else part_of(found, edges)


def _clock(pace: Pace) -> Clock:
    """It stops the search when the stage is over. A time limit would be used up in full."""

    def progress(done: float, total: float | None) -> None:
        if not pace.goes_on(done / (total or 100)):
            raise StopIteration

    return Clock(None if pace.seconds_left else 0, progress)


def _framed(graph: Graph, points: Floats) -> tuple[Graph, Floats]:
    """With a ring around it, tied to its outermost nodes.

    If those edges are never crossed, no edge can save a crossing by a way round the whole drawing.
    """
    ways = np.exp(2j * np.pi * np.arange(_TIES) / _TIES)
    z = points @ (1, 1j)
    tied = (z[:, None] * ways.conjugate()).real.argmax(axis=0)
    posts = z[tied] + 4 * np.ptp(points, axis=0).max() * ways
    ring = graph.n + np.arange(_TIES)
    added = np.column_stack((tied, ring, ring, np.roll(ring, 1))).ravel()
    tail = np.append(tail_of(graph), added).astype(np.int32)
    framed = assemble(Parts(tail, range(graph.n + _TIES)))
    return framed, np.vstack((points, np.column_stack((posts.real, posts.imag))))


def part_of(found: Planarization, edges: np.ndarray) -> Planarized:
    """That of some edges, in rising order, which cross no others."""
    whole, is_own = found.embedding, np.isin(found.origin, edges)
    is_kept, succ = np.repeat(is_own, 2), whole.succ.copy()
    pieces = np.flatnonzero(is_kept)
    while len(skipping := pieces[~is_kept[succ[pieces]]]):
        succ[skipping] = whole.succ[succ[skipping]]
    own, tail = np.unique(tail_of(whole.graph)[pieces], return_inverse=True)
    plane = numbered_map(len(own), tail, np.searchsorted(pieces, succ[pieces]))
    return Planarized(plane, np.searchsorted(edges, found.origin[is_own]).astype(np.int32))


def _by_forces(points: Floats, tail: Ints, shape: Shape, job: Job) -> Placed:
    if job.pins is None:
        points = upright(points, tail.reshape(-1, 2))
    return Placed(_untangled(as_pinned(points, shape, job.pins), tail, job, False), {})


def _clearance(points: Floats) -> float:
    return _CLEARANCE * float(np.median(nearest_nodes(points @ (1, 1j))))


def _untangled(points: Floats, tail: Ints, job: Job, boldly: bool) -> Floats:
    """Move single nodes off the straight edges, and `boldly` further, if that saves a crossing."""
    n, m, pace = len(points), len(tail) // 2, job.pace.part(0.95, 1)
    crossings = m * _mean_crossings(points, tail) / 2
    if crossings > max(_MOST_UNTANGLED, m):
        return points
    free = np.setdiff1d(np.arange(n), [] if job.pins is None else job.pins.nodes).astype(np.int32)
    rounds = int(np.clip(20_000 / (crossings + 1), 2, 10 if boldly else 3))
    (darts, start), clearance = group_by(tail, n), _clearance(points)
    for done in range(rounds):
        if not pace.goes_on(done / rounds):
            break
        sheet = Sheet(points, tail, n, clearance)
        sheet.untangle(job.rng.permutation(free), darts, start, 24, Random(job.rng), boldly)
        points = sheet.points()
    return points


def _fewest_bends(graph: Graph, given: Planarized, placed: Placed, job: Job) -> Bends:
    """Each edge bends at its crossings to begin with, a hair off the other, so that they cross."""
    clearance = _clearance(placed.points[: graph.n])
    ends, origin = given.plane.graph.ends, given.origin
    at_crossing = ends[:, 1] >= graph.n
    counts = at_crossing.astype(np.int64)
    counts[list(placed.bends)] += np.array([len(way) for way in placed.bends.values()], np.int64)
    corners, stop = np.empty((counts.sum(), 2)), np.cumsum(counts)
    corners[stop[at_crossing] - 1] = placed.points[ends[at_crossing, 1]]
    for piece, way in placed.bends.items():
        corners[stop[piece] - counts[piece] :][: len(way)] = way
    corners += job.rng.normal(0, _JITTER * clearance, corners.shape)
    counts = np.bincount(origin, counts).astype(np.int64)
    split = Subdivision(graph.n, tail_of(graph), counts)
    points = np.vstack((placed.points[: graph.n], corners))
    sheet = Sheet(points, split.tail, graph.n, clearance)
    single = np.flatnonzero((counts > 0) & (bends_needed(graph) == 0)).astype(np.int32)
    is_kept = np.isin(np.arange(graph.n, split.n), sheet.straighten(single, offsets(counts + 1)))
    counts = np.bincount(split.edge[split.joints], is_kept, graph.m).astype(np.int64)
    points = np.vstack((points[: graph.n], corners[is_kept]))
    return joined_bends(Subdivision(graph.n, tail_of(graph), counts), points, {})
