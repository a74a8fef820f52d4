"""The shape of a connected graph: its distances, and a layout of them that ignores crossings."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.drawing._styles.auto.pace import Pace
from planum.drawing._styles.auto.stress import Stress, anneal
from planum.drawing._styles.spring import refined_points

DOUBTED = 0.02
_ALL_PIVOTS = 128  # up to so many nodes, each is a pivot
_MEAN_DISTANCE = 0.68  # over the root of n, among n nodes that have a unit of room each


class Pivots(NamedTuple):
    """Nodes spread evenly, whose distances to the others stand in for those of all pairs."""

    nodes: Ints
    share: Floats  # for how many nodes each stands
    spacing: Floats  # by node and pivot


class Pins(NamedTuple):
    nodes: np.ndarray
    points: Floats


class Shape(NamedTuple):
    points: Floats
    pivots: Pivots
    stretch: float  # the length of an edge, where nodes are 1 apart: more in a bushy graph
    trust: float = 1.0  # how much the distances count; little if no plane drawing can follow them
    pins: Pins | None = None  # in the units of `points`, about their mean
    unit: float = 1.0  # of `points`, in the units in which the pins were given


def adjacency(n: int, tail: Ints, lengths: Floats) -> Any:
    """Of a simple graph, as a sparse matrix."""
    from scipy.sparse import csr_array

    head = tail.reshape(-1, 2)[:, ::-1].ravel()
    return csr_array((np.repeat(lengths, 2), (tail, head)), (n, n))


def find_shape(
    n: int, tail: Ints, lengths: Floats, rng: Generator, pace: Pace, pins: Pins | None = None
) -> Shape:
    """For a connected simple graph with an edge."""
    pivots = _pivots(adjacency(n, tail, lengths), rng, pace.part(0, 0.4))
    mean = np.average(pivots.spacing.mean(axis=0), weights=pivots.share)
    fan = np.bincount(tail).max() ** 2 / (7 * n)  # a hub that has most nodes needs a wide circle
    stretch = max(1.0, _MEAN_DISTANCE * (np.sqrt(n) - 3) / mean, fan)
    pivots.spacing[:] *= stretch
    points = _rough(pivots, rng) + rng.normal(0, 0.2, (n, 2))
    shape = Shape(points, pivots, stretch, DOUBTED if stretch == fan else 1.0)
    _run(_stress(shape, tail, lengths), n, 1, 0, pace.part(0.4, 0.9))
    if pins is not None:
        shape = _pinned(shape, pins)
        _run(_stress(shape, tail, lengths), n, 1, 0, pace.part(0.9, 1))
        _run(_stress(shape, tail, lengths), n, 0.3 / n, 0, pace.part(1, 1))
    return shape


def spread(shape: Shape, tail: Ints, lengths: Floats, pace: Pace) -> Floats:
    """The shape as a drawing in its own right, in which nodes keep apart."""
    shape, n = shape._replace(points=shape.points.copy()), len(shape.points)
    if n <= 24 or shape.pins is not None:
        stress, far = _stress(shape, tail, lengths), min(1.0, 300 / n) ** 0.5
        _run(stress, n, far, 1, pace.part(0, 0.5))
        _run(stress, n, far, 6, pace.part(0.5, 1))
        return shape.points
    steps = int(np.clip(150 * (5000 / n) ** 0.3, 40, 200))
    return _parted(refined_points(tail, shape.points, steps, pace.goes_on), tail)


def _parted(points: Floats, tail: Ints) -> Floats:
    """Scale a layout so that most nodes are 1 apart, and push apart those that are not."""
    from scipy.spatial import KDTree

    points = points / np.quantile(KDTree(points).query(points, [2])[0], 0.6)
    lengths = np.hypot(*(points[tail[::2]] - points[tail[1::2]]).T).clip(1)
    _stress(Shape(points, no_pivots(len(points)), 1.0), tail, lengths).run(20, 0, 2)
    return points


def no_pivots(n: int) -> Pivots:
    return Pivots(np.empty(0, np.int32), np.empty(0), np.empty((n, 0)))


def misfit(points: Floats, spacing: Floats) -> float:
    """The stress of some points at their best scale, given the distances between them all."""
    z, apart = points @ (1, 1j), spacing > 0
    ratios = np.abs(z[:, None] - z)[apart] / spacing[apart]
    return float(1 - ratios.mean() ** 2 / (ratios**2).mean())


def extended(shape: Shape, n: int, tail: Ints) -> Shape:
    """For a graph with further nodes on the edges. Each of them is like its neighbours."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu

    old = len(shape.points)
    if n == old:
        return shape
    rows = adjacency(n, tail, np.ones(len(tail) // 2))[old:]
    solve = splu((diags_array(rows.sum(axis=1)) - rows[:, old:]).tocsc()).solve
    points, spacing = (
        np.ascontiguousarray(np.vstack((known, solve(rows[:, :old] @ known))))
        for known in (shape.points, shape.pivots.spacing)
    )
    return shape._replace(points=points, pivots=shape.pivots._replace(spacing=spacing))


def _run(stress: Stress, n: int, far: float, repulsion: float, pace: Pace) -> None:
    sweeps, batch = 40 if n < 20_000 else 24, 40 if n < 1000 else 2
    for done in range(0, sweeps, batch):
        stress.run(batch, far, repulsion)
        if not pace.goes_on((done + batch) / sweeps) and n * (done + batch) > 50_000:
            break


def _stress(shape: Shape, tail: Ints, lengths: Floats) -> Stress:
    n = len(shape.points)
    matrix = adjacency(n, tail, lengths * shape.stretch)
    pinned = np.zeros(n, np.uint8)
    if shape.pins is not None:
        pinned[shape.pins.nodes] = 1
    start, head = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    return Stress(shape.points.reshape(-1), start, head, matrix.data, pinned, shape.pivots)


def _pivots(matrix: Any, rng: Generator, pace: Pace) -> Pivots:
    """Each is drawn with a chance that grows with its distance from those before it."""
    from scipy.sparse.csgraph import dijkstra

    n = matrix.shape[0]
    if n <= _ALL_PIVOTS:
        return Pivots(np.arange(n, dtype=np.int32), np.ones(n), dijkstra(matrix))
    count = 96 if n < 20_000 else 64 if n < 200_000 else 32
    nodes, spacing = np.empty(count, np.int32), np.empty((n, count))
    nearest, region = np.full(n, float(n)), np.zeros(n, np.int32)
    for i in range(count):
        chances = np.cumsum(nearest**2)
        nodes[i] = np.searchsorted(chances, rng.random() * chances[-1], "right")
        spacing[:, i] = row = dijkstra(matrix, indices=nodes[i])
        region[row < nearest] = i
        nearest = np.minimum(nearest, row)
        if i % 8 == 7 and i > min(30, 10**6 // n) and not pace.goes_on(i / count):
            break
    share = (np.bincount(region, minlength=i + 1) + n / (i + 1)).clip(2) / 2
    return Pivots(nodes[: i + 1], share, np.ascontiguousarray(spacing[:, : i + 1]))


def _rough(pivots: Pivots, rng: Generator) -> Floats:
    """The best of some layouts of the pivots, with each other node amid those nearest to it."""
    spacing = pivots.spacing[pivots.nodes]
    count, layouts = len(spacing), []
    pairs = np.flatnonzero(np.triu(spacing, 1)).astype(np.int32)
    for _ in range(1 if count == len(pivots.spacing) else 6):
        points = rng.random((count, 2))
        anneal(points.reshape(-1), spacing.ravel(), rng.permutation(pairs), 30)
        layouts.append(points)
    weights = (pivots.spacing + 0.01) ** -4.0
    best = min(layouts, key=lambda points: misfit(points, spacing))
    return np.asarray(weights @ best / weights.sum(axis=1, keepdims=True))


def _pinned(shape: Shape, pins: Pins) -> Shape:
    """Turn, mirror and shift the shape onto the pins; the nodes between them follow."""
    from scipy.spatial import KDTree

    places = pins.points - pins.points.mean(axis=0)
    z = shape.points @ (1, 1j)
    z -= z[pins.nodes].mean()
    ours, theirs = z[pins.nodes], places @ (1, 1j)
    if abs((theirs * ours).sum()) > 1.001 * abs((theirs * ours.conjugate()).sum()):
        z, ours = z.conjugate(), ours.conjugate()
    unit = float(np.abs(theirs).sum() / (np.abs(ours).sum() + 1e-9)) or 1.0
    z *= np.exp(1j * np.angle((theirs * ours.conjugate()).sum()))
    points = np.column_stack((z.real, z.imag))
    gaps, near = KDTree(points[pins.nodes]).query(points, range(1, min(4, len(places)) + 1))
    weights = 1 / (gaps**2 + 1e-9)
    moves = places / unit - points[pins.nodes]
    points += (weights[:, :, None] * moves[near]).sum(axis=1) / weights.sum(axis=1, keepdims=True)
    points[pins.nodes] = places / unit
    return shape._replace(points=points, pins=Pins(pins.nodes, places / unit), unit=unit)
