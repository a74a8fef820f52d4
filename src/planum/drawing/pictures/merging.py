"""Bundled routes inside a very long polygon, from one point to many sides.

Side by side they would have a quadratic number of corners. Merged, they take O(k log k) time.
"""

from functools import partial
from typing import Any

import numpy as np

from planum.core.outside import call_outside

_MOST_ROUNDS = 5
_UNSEEN = 1.0  # pixels: a route may slip through a shorter side


def merged_routes(corners: np.ndarray, centre: complex, sides: list[int]) -> list[list[complex]]:
    """Return a polyline to the middle of each of `sides`, from `centre` or an earlier polyline."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    z, mesh, starts, stops = _conforming(corners, centre)
    triangles, count = mesh.simplices.astype(np.int64), len(z)
    tails, heads = triangles[:, [1, 2, 0]].ravel(), triangles[:, [2, 0, 1]].ravel()
    here, there = np.arange(len(tails)) // 3, mesh.neighbors.ravel()
    is_open = (there >= 0) & ~np.isin(tails * count + heads, starts * count + stops)
    centres = z[triangles].mean(axis=1)
    lengths = np.abs(centres[here] - centres[there]) + 1e-9
    links = csr_array((lengths[is_open], (here[is_open], there[is_open])), (len(centres),) * 2)
    roots = np.flatnonzero((triangles == np.searchsorted(z, centre)).any(axis=1))
    parent = dijkstra(links, indices=roots, min_only=True, return_predecessors=True)[1]
    leads_up = is_open & (parent[here] == there)
    exits = np.full(len(centres), centre)
    exits[here[leads_up]] = (z[tails] + z[heads])[leads_up] / 2
    left_of = dict(zip((tails * count + heads).tolist(), here.tolist(), strict=True))
    found, taken = [], set()
    for side in sides:
        route = [complex(corners[side] + corners[(side + 1) % len(corners)]) / 2]
        t = left_of.get(int(starts[side] * count + stops[side]), -1)
        while t >= 0:
            route.append(complex(exits[t]))
            if t in taken:
                break
            taken.add(t)
            t = int(parent[t])
        found.append(route[::-1] if len(route) > 1 else [centre, *route])
    return found


def _conforming(
    corners: np.ndarray, centre: complex
) -> tuple[np.ndarray, Any, np.ndarray, np.ndarray]:
    """Return a conforming Delaunay triangulation, made by trisecting the missing sides.

    The result is its sorted points, the triangulation, and the ends of the pieces. Piece i is the
    middle of side i.
    """
    from scipy.spatial import Delaunay

    hub = corners.mean()
    turns = np.exp(2j * np.pi * np.arange(32) / 32)
    reach = (np.append(corners, centre)[:, None] * turns.conjugate()).real.max(axis=0)
    fence = hub + turns * (1.15 * (reach - (hub * turns.conjugate()).real) + 20)
    a, b = corners.copy(), np.roll(corners, -1)
    for round_ in range(_MOST_ROUNDS):
        z = np.unique(np.concatenate((a, b, fence, [centre])))
        points = np.column_stack((z.real, z.imag))
        mesh = call_outside(partial(Delaunay, points, qhull_options="QJ"), slow=True)
        starts, stops = np.searchsorted(z, a), np.searchsorted(z, b)
        triangles = mesh.simplices.astype(np.int64)
        have = triangles * len(z) + np.roll(triangles, -1, axis=1)
        lacking = np.flatnonzero(~np.isin(starts * len(z) + stops, have) & (abs(b - a) > _UNSEEN))
        if not len(lacking) or round_ == _MOST_ROUNDS - 1 or len(a) > 3 * len(corners):
            break
        first, last = a[lacking], b[lacking]
        a[lacking], b[lacking] = (2 * first + last) / 3, (first + 2 * last) / 3
        a, b = np.concatenate((a, first, b[lacking])), np.concatenate((b, a[lacking], last))
    return z, mesh, starts, stops
