"""Named graphs, maps with handles, and the genus by brute force."""

import itertools

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from planum import Map


def coxeter():
    rings = [((k, i), (k, (i + k) % 7)) for k in (1, 2, 3) for i in range(7)]
    return nx.Graph(rings + [((k, i), (0, i)) for k in (1, 2, 3) for i in range(7)])


def torus_grid(*sides):
    return nx.grid_graph(sides, periodic=True)


def torus_mesh(n, seed):
    """The Delaunay triangulation of random points on a flat torus."""
    points = np.random.default_rng(seed).random((n, 2))
    shifts = [(x, y) for x in (0, -1, 1) for y in (0, -1, 1)]
    triangles = Delaunay(np.vstack([points + shift for shift in shifts])).simplices
    own = np.take_along_axis(triangles, (triangles % n).argmin(axis=1)[:, None], 1)[:, 0] < n
    return Map.from_faces(triangles[own] % n, range(n))


def brute_force_genus(g):
    """Of a connected simple graph: it counts the faces of every rotation, up to mirroring."""
    darts = {arc: d for d, arc in enumerate(g.to_directed().edges)}
    steps = np.zeros((1, len(darts)), np.uint8)
    for place, v in enumerate(sorted(g, key=g.degree, reverse=True)):
        first, *others = g[v]
        orders = [(first, *rest) for rest in itertools.permutations(others)]
        orders = [x for x in orders if place or others.index(x[1]) <= others.index(x[-1])]
        copies = [steps.copy() for _ in orders]
        for copy, order in zip(copies, orders, strict=True):
            for u, w in zip(order, order[1:] + order[:1], strict=True):
                copy[:, darts[u, v]] = darts[v, w]
        steps = np.vstack(copies)
    rows = len(darts) * np.arange(len(steps), dtype=np.int32)[:, None]
    least = own = np.arange(steps.size, dtype=np.int32)
    steps = (steps + rows).ravel()
    for _ in range(len(darts).bit_length()):
        least, steps = np.minimum(least, least[steps]), steps[steps]
    faces = (least == own).reshape(-1, len(darts)).sum(axis=1).max()
    return (2 - len(g) + g.size() - faces) // 2
