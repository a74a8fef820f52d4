"""The default style for a connected plane graph: choose an embedding, draw it, and relax it."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.core.parts import blocks
from planum.core.rotation import rotation_of
from planum.drawing._styles.grid import grid_points
from planum.drawing._styles.relaxation import Relaxation
from planum.drawing._styles.tutte import tutte_points
from planum.drawing.pictures.curves import distances
from planum.drawing.pieces import numbered_map
from planum.graph import InputError, tail_of
from planum.maps import Map, compact_map
from planum.planarity.edge_addition import prove

_PIVOTS = 48
_SMALL_POLYHEDRON = 64
_EMBEDDINGS = 16  # are drawn at random, and the most promising of them tried out
_TRIAL_WORK = 400  # nodes times trials
_TRIAL = (50, 1.0)  # sweeps, and the pull of the pivots
_FINISH = ((120, 0.6), (150, 0.05))


def relaxed_points(
    plane: Map, outer: int, lengths: Floats, rng: Generator | None
) -> tuple[Floats, Map]:
    """The points of a connected simple plane map whose edges would like these `lengths`.

    With `rng` the embedding and the outer face are free to choose; the map drawn is returned.
    """
    n = plane.graph.n
    pivots = _pivots(n, tail_of(plane.graph), lengths)
    candidates = [(plane, outer)] if rng is None else _promising(plane, rng)
    trials = [_start(*candidate, lengths, pivots) for candidate in candidates]
    effort = max(1, min(4, n // 100))
    strains = [trial.run(effort * _TRIAL[0], _TRIAL[1]) for trial in trials]
    best = int(np.argmin(strains))
    for sweeps, far in _FINISH:
        trials[best].run(effort * sweeps, far)
    points = trials[best].points()
    if n <= _SMALL_POLYHEDRON and plane.graph.degrees().min() >= 3:
        points = _barycentric_if_roomy(points, *candidates[best])
    return _upright(points, plane.graph.ends), candidates[best][0]


def _barycentric_if_roomy(relaxed: Floats, plane: Map, outer: int) -> Floats:
    """Forces buckle a polyhedron that Tutte's drawing shows convex and symmetric."""
    try:
        convex = tutte_points(plane, outer)
    except InputError:
        return relaxed
    side, ends = np.ptp(relaxed, axis=0).max(), plane.graph.ends
    convex *= side / np.ptp(convex, axis=0).max()
    enough = max(0.025 * side, 0.55 * _least_gap(relaxed, ends))
    return convex if _least_gap(convex, ends) > enough else relaxed


def _least_gap(points: Floats, ends: Ints) -> float:
    z = points @ (1, 1j)
    gaps = distances(z[:, None], z[ends[:, 0]], z[ends[:, 1]])
    gaps[ends.T, np.arange(len(ends))] = np.inf
    return float(gaps.min())


def _promising(plane: Map, rng: Generator) -> list[tuple[Map, int]]:
    """Embeddings with a long outer face, since whatever lies inside a face is cramped."""
    n, tail = plane.graph.n, tail_of(plane.graph)
    trials = max(1, min(6, _TRIAL_WORK // n))
    found: dict[tuple[bytes, int], tuple[float, Map, int]] = {}
    for succ in _embeddings(n, tail, rng, _EMBEDDINGS if n < 500 else 4):
        candidate = numbered_map(n, tail, succ)
        faces = candidate.faces
        busy = np.bincount(faces.of_dart, plane.graph.degrees()[tail])
        promise = faces.sizes + busy / (4 * len(tail))  # of equally long ones, that with the hubs
        for f in np.argsort(-promise)[:2]:
            found.setdefault((succ.tobytes(), f), (promise[f], candidate, int(faces[f].darts[0])))
    ranked = sorted(found.values(), key=lambda entry: -entry[0])
    return [(candidate, outer) for _, candidate, outer in ranked[:trials]]


def _embeddings(n: int, tail: Ints, rng: Generator, count: int) -> Iterator[Ints]:
    """Each block is embedded at random; at a cut node, the blocks turn their longest faces out."""
    block = np.repeat(blocks(n, tail)[1], 2).astype(np.int64)
    copies, copy = np.unique(block * n + tail, return_inverse=True)  # a node for each of its blocks
    node = copies % n
    by_node = np.argsort(node, kind="stable")
    next_copy = np.empty_like(by_node)
    last = np.append(node[by_node][1:] != node[by_node][:-1], True)
    next_copy[by_node] = np.roll(by_node, -1)
    next_copy[by_node[last]] = by_node[np.roll(last, 1)]
    hanging = np.bincount(node)[node][copy] - 1
    for _ in range(count):
        edges = 2 * rng.permutation(len(tail) // 2)
        darts = np.column_stack((edges, edges + 1)).ravel()
        shuffled = rng.permutation(len(copies)).astype(np.int32)[copy[darts]]
        succ = np.empty_like(tail)
        succ[darts] = darts[prove(len(copies), shuffled)[1]]
        face = numbered_map(len(copies), copy, succ).faces.of_dart
        roominess = np.bincount(face, 1 + hanging) + rng.random(face.max() + 1)
        corner = np.empty(len(copies), np.int32)
        order = np.argsort(roominess[face])
        corner[copy[order]] = order
        succ[corner] = succ[corner[next_copy]]
        yield succ


def _pivots(n: int, tail: Ints, lengths: Floats) -> tuple[Ints, Floats, Floats]:
    """Nodes far apart, the distance from each node to each, and the weight of that distance."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    matrix = csr_array((np.repeat(lengths, 2), (tail, tail[np.arange(len(tail)) ^ 1])), (n, n))
    if n <= 2 * _PIVOTS:
        chosen, spacing = list(range(n)), dijkstra(matrix)
    else:
        chosen, rows, nearest = [], [], np.full(n, np.inf)
        for _ in range(_PIVOTS):
            chosen.append(int(nearest.argmax()))
            rows.append(dijkstra(matrix, indices=chosen[-1]))
            nearest = np.minimum(nearest, rows[-1])
        spacing = np.column_stack(rows)
    stands_for = np.minimum(n / len(chosen), np.maximum(spacing, 1) ** 2)
    pull = np.where(spacing > 0, stands_for / np.maximum(spacing, 1) ** 2, 0)
    return np.array(chosen, np.int32), np.ascontiguousarray(spacing), pull


def _start(
    plane: Map, outer: int, lengths: Floats, pivots: tuple[Ints, Floats, Floats]
) -> Relaxation:
    """Hang the map inside a triangle, triangulate it all, and draw that on the grid."""
    n, tail = plane.graph.n, tail_of(plane.graph)
    framed = rotation_of(n, tail, plane.succ)
    a, b, c = (framed.new_node() for _ in range(3))
    ab, bc, ca, hook = (framed.new_edge() for _ in range(4))
    framed.insert(ab, a, -1, b, -1)
    framed.insert(bc, b, ab ^ 1, c, -1)
    framed.insert(ca, c, bc ^ 1, a, ab)
    framed.insert(hook, a, ab, tail[outer], outer)
    mesh = numbered_map(n + 3, *framed.arrays()).triangulate()
    points = grid_points(compact_map(mesh), ab ^ 1) * (1, 2) / np.sqrt(n)
    return Relaxation(tail_of(mesh.graph), mesh.succ, points, lengths, pivots)


def _upright(points: Floats, ends: Ints) -> Floats:
    """Turn the drawing so that it is wide rather than tall, and a lattice follows the axes."""
    z = points @ (1, 1j)
    z -= z.mean()
    if abs((z**2).sum()) > 0.15 * (abs(z) ** 2).sum():
        z *= np.exp(-0.5j * np.angle((z**2).sum()))
    else:  # a round one stands on its longest edge
        a, b = z[ends[np.abs(z[ends[:, 0]] - z[ends[:, 1]]).argmax()]]
        z *= np.exp(-1j * np.angle(b - a)) * (1 if (a.conjugate() * b).imag > 0 else -1)
    directions = np.angle(z[ends[:, 0]] - z[ends[:, 1]])
    for fold in (4, 6):
        if abs(agreement := np.exp(1j * fold * directions).mean()) > 0.6:
            z *= np.exp(-1j * np.angle(agreement) / fold)
            break
    return np.column_stack((z.real, z.imag))
