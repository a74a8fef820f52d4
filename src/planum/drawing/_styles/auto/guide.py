"""The guide of the default style: a stress layout that ignores crossings, or the user's hint."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.drawing._styles.auto.stress import Stress, anneal, hops_from
from planum.drawing._styles.spring import refined_points

_ALL_PIVOTS = 128  # up to this many nodes, each is a pivot
_MEAN_DISTANCE = 0.68  # over sqrt(n), among n nodes that have unit area each
_HUB_LENGTH = 1 / 7  # a hub's edge length per unit of degree, if it is adjacent to all nodes
_HUB_TRUST = 0.02  # where a hub needs such long edges, the distances say little
_HINTED_ROOM = 0.4  # a node's size, over the length of its edges in the hint


class Pivots(NamedTuple):
    """The pivots of sparse stress: evenly spread nodes, whose distances approximate all pairs."""

    nodes: Ints
    share: Floats  # how many nodes each represents
    spacing: Floats  # graph distances, by node and pivot


class Guide(NamedTuple):
    points: Floats  # in units in which nodes are about 1 apart
    pivots: Pivots
    stretch: float = 1.0  # the length of an edge in those units: more in a bushy graph
    trust: float = 1.0  # how much the pivots' distances count
    pins: Floats | None = None  # by node, as the user gave them
    origin: Any = 0.0  # the user's units are origin + unit * points
    unit: float = 1.0
    spacing: Floats | None = None  # by node: the room that it has in the hint, if this is one

    @property
    def is_hint(self) -> bool:
        return self.spacing is not None

    @property
    def is_placed(self) -> bool:
        """Whether the user has said where the drawing lies."""
        return self.pins is not None or self.is_hint

    @property
    def pinned(self) -> np.ndarray:
        return np.empty(0, int) if self.pins is None else np.flatnonzero(~np.isnan(self.pins[:, 0]))

    def as_given(self, points: Floats) -> Floats:
        """Return the points in the user's units, with the pins exactly in their places."""
        placed: Floats = self.origin + self.unit * points
        if self.pins is not None:
            placed[self.pinned] = self.pins[self.pinned]
        return placed


def adjacency(n: int, tail: Ints, lengths: Floats) -> Any:
    """Return the weighted adjacency matrix of a simple graph, as a sparse matrix."""
    from scipy.sparse import csr_array

    head = tail.reshape(-1, 2)[:, ::-1].ravel()
    return csr_array((np.repeat(lengths, 2), (tail, head)), (n, n))


def find_guide(
    n: int, tail: Ints, lengths: Floats, rng: Generator, clock: Clock, pins: Floats | None = None
) -> Guide:
    """Return the stress layout of a connected simple graph with an edge, bent towards any pins."""
    pivots = _pivots(adjacency(n, tail, lengths), rng, clock.share(0, 0.4))
    mean = np.average(pivots.spacing.mean(axis=0), weights=pivots.share)
    fan = _HUB_LENGTH * np.bincount(tail).max() ** 2 / n
    stretch = max(1.0, _MEAN_DISTANCE * (np.sqrt(n) - 3) / mean, fan)
    pivots.spacing[:] *= stretch
    points = _initial_layout(pivots, rng) + rng.normal(0, 0.2, (n, 2))
    guide = Guide(points, pivots, stretch, _HUB_TRUST if stretch == fan else 1.0)
    _run(_stress(guide, tail, lengths), n, 1, 0, clock.share(0.4, 0.9))
    if pins is not None:
        guide = _pinned(guide._replace(pins=pins))
        _run(_stress(guide, tail, lengths), n, 1, 0, clock.share(0.9, 1))
        _run(_stress(guide, tail, lengths), n, 0.3 / n, 0, clock.share(1, 1))
    return guide


def hinted_guide(tail: Ints, near: Floats, pins: Floats | None, rng: Generator) -> Guide:
    """Return the hint as a guide. A bend, which has no point in it, goes to its neighbours'
    mean.
    """
    n, known = len(near), near[~np.isnan(near[:, 0])]
    points = _interpolated(n, tail, known - known.mean(axis=0))
    lengths = np.repeat(np.hypot(*(points[tail[::2]] - points[tail[1::2]]).T), 2)
    unit = float(np.median(lengths[lengths > 0])) if lengths.any() else 1.0
    local = np.exp(np.bincount(tail, np.log(lengths / unit + 0.05)) / np.bincount(tail))
    points = points / unit + rng.normal(0, 1e-3, (n, 2))
    spacing = _HINTED_ROOM * local
    return Guide(points, no_pivots(n), 1.0, 0.0, pins, known.mean(axis=0), unit, spacing)


def force_layout(guide: Guide, tail: Ints, lengths: Floats, clock: Clock) -> Floats:
    """Return a force-directed layout that starts from the guide and keeps the nodes apart."""
    guide, n = guide._replace(points=guide.points.copy()), len(guide.points)
    if guide.is_hint:
        return guide.points
    if guide.pins is not None:
        stress, far = _stress(guide, tail, lengths), min(1.0, 300 / n) ** 0.5
        _run(stress, n, far, 1, clock.share(0, 0.5))
        _run(stress, n, far, 6, clock.share(0.5, 1))
        return guide.points
    steps = int(np.clip(150 * (5000 / n) ** 0.3, 40, 200))
    return _separated(refined_points(tail, guide.points, steps, clock.proceed), tail)


def _separated(points: Floats, tail: Ints) -> Floats:
    """Return the layout scaled so that most nodes are 1 apart, with the others pushed apart."""
    from scipy.spatial import KDTree

    points = points / np.quantile(KDTree(points).query(points, [2])[0], 0.6)
    lengths = np.hypot(*(points[tail[::2]] - points[tail[1::2]]).T).clip(1)
    _stress(Guide(points, no_pivots(len(points))), tail, lengths).run(20, 0, 2)
    return points


def no_pivots(n: int) -> Pivots:
    return Pivots(np.empty(0, np.int32), np.empty(0), np.empty((n, 0)))


def stress_of(z: np.ndarray, pivots: np.ndarray, spacing: Floats) -> float:
    """Return the stress of complex points at their best scale, given distances to the pivots."""
    ratios = np.abs(z[:, None] - z[pivots])[spacing > 0] / spacing[spacing > 0]
    return float(1 - ratios.mean() ** 2 / (ratios**2).mean())


def extended(guide: Guide, n: int, tail: Ints) -> Guide:
    """Return the guide extended to subdivision nodes, which are interpolated from neighbours."""
    if n == len(guide.points):
        return guide
    room = np.ones(len(guide.points)) if guide.spacing is None else guide.spacing
    rows = _interpolated(n, tail, np.column_stack((guide.points, room, guide.pivots.spacing)))
    return guide._replace(
        points=rows[:, :2].copy(),
        pivots=guide.pivots._replace(spacing=rows[:, 3:].copy()),
        spacing=rows[:, 2] if guide.is_hint else None,
    )


def _interpolated(n: int, tail: Ints, known: Floats) -> Floats:
    """Return the rows of the first nodes, and for each other the mean of its neighbours' rows."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu

    if (old := len(known)) == n:
        return known
    rows = adjacency(n, tail, np.ones(len(tail) // 2))[old:]
    solve = splu((diags_array(rows.sum(axis=1)) - rows[:, old:]).tocsc()).solve
    return np.vstack((known, solve(rows[:, :old] @ known)))


def _run(stress: Stress, n: int, far: float, repulsion: float, clock: Clock) -> None:
    sweeps, batch = 40 if n < 20_000 else 24, 40 if n < 200 else 2
    for done in range(0, sweeps, batch):
        stress.run(batch, far, repulsion)
        if not clock.proceed((done + batch) / sweeps) and n * (done + batch) > 8000:
            break


def _stress(guide: Guide, tail: Ints, lengths: Floats) -> Stress:
    n = len(guide.points)
    matrix = adjacency(n, tail, lengths * guide.stretch)
    pinned = np.zeros(n, np.uint8)
    pinned[guide.pinned] = 1
    start, head = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    return Stress(guide.points.reshape(-1), start, head, matrix.data, pinned, guide.pivots)


def _pivots(matrix: Any, rng: Generator, clock: Clock) -> Pivots:
    """Return pivots sampled as in k-means++: by the squared distance from those before."""
    from scipy.sparse.csgraph import dijkstra

    n = matrix.shape[0]
    if n <= _ALL_PIVOTS:
        return Pivots(np.arange(n, dtype=np.int32), np.ones(n), dijkstra(matrix))
    count = 96 if n < 20_000 else 64 if n < 200_000 else 32
    nodes, spacing = np.empty(count, np.int32), np.empty((count, n))
    nearest, region = np.full(n, float(n)), np.zeros(n, np.int32)
    start, head = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    is_uniform = not np.ptp(matrix.data)
    for i in range(count):
        chances = np.cumsum(nearest**2)
        nodes[i] = np.searchsorted(chances, rng.random() * chances[-1], "right")
        if is_uniform:
            spacing[i] = row = matrix.data[0] * hops_from(start, head, nodes[i])
        else:
            spacing[i] = row = dijkstra(matrix, indices=nodes[i])
        region[row < nearest] = i
        nearest = np.minimum(nearest, row)
        if i % 8 == 7 and not clock.proceed(i / count) and i > min(30, 10**6 // n):
            break
    share = (np.bincount(region, minlength=i + 1) + n / (i + 1)).clip(2) / 2
    return Pivots(nodes[: i + 1], share, np.ascontiguousarray(spacing[: i + 1].T))


def _initial_layout(pivots: Pivots, rng: Generator) -> Floats:
    """Return an initial layout: the best of a few of the pivots, with the others interpolated."""
    spacing = pivots.spacing[pivots.nodes]
    count, layouts = len(spacing), []
    pairs = np.flatnonzero(np.triu(spacing, 1)).astype(np.int32)
    for _ in range(1 if count == len(pivots.spacing) else 6):
        points = rng.random((count, 2))
        anneal(points.reshape(-1), spacing.ravel(), rng.permutation(pairs), 30)
        layouts.append(points)
    weights = (pivots.spacing + 0.01) ** -4.0
    best = min(layouts, key=lambda points: stress_of(points @ (1, 1j), np.arange(count), spacing))
    return np.asarray(weights @ best / weights.sum(axis=1, keepdims=True))


def _pinned(guide: Guide) -> Guide:
    """Return the guide aligned to the pins by a Procrustes fit, then warped to meet them."""
    from scipy.spatial import KDTree

    assert guide.pins is not None
    held = guide.pinned
    origin = guide.pins[held].mean(axis=0)
    places = guide.pins[held] - origin
    z = guide.points @ (1, 1j)
    z -= z[held].mean()
    ours, theirs = z[held], places @ (1, 1j)
    if abs((theirs * ours).sum()) > 1.001 * abs((theirs * ours.conjugate()).sum()):
        z, ours = z.conjugate(), ours.conjugate()
    unit = float(np.abs(theirs).sum() / (np.abs(ours).sum() + 1e-9)) or 1.0
    z *= np.exp(1j * np.angle((theirs * ours.conjugate()).sum()))
    points = np.column_stack((z.real, z.imag))
    gaps, near = KDTree(points[held]).query(points, range(1, min(4, len(places)) + 1))
    weights = 1 / (gaps**2 + 1e-9)
    moves = places / unit - points[held]
    points += (weights[:, :, None] * moves[near]).sum(axis=1) / weights.sum(axis=1, keepdims=True)
    points[held] = places / unit
    return guide._replace(points=points, origin=origin, unit=unit)
