"""Multilevel placement of a mesh, from coarse to fine.

Tutte's drawing shrinks what is nested exponentially, soon below rounding. So nodes are first
contracted into neighbours until few are left, and then put back level by level, with smoothing in
between. That is the progressive embedding of Shen, Jiang, Zorin and Panozzo (2019), a whole level
at a time.
"""

from typing import NamedTuple

import numpy as np

from planum.core.clock import Clock
from planum.drawing._styles.surface.mesh import SurfaceMesh, areas_of

_HIGHEST_DEGREE = 12  # of a node that is merged
# Triangles; a larger mesh keeps Tutte's drawing if no area is less.
_LARGE, _LEAST_AREA = 20_000, 1e-6
_SWEEPS, _LEVEL_BATCHES, _LAST_BATCHES = 10, 6, 30
_MOST_WORK = 2_000_000  # sweeps times triangles, on a level


class _MeshLevel(NamedTuple):
    mesh: SurfaceMesh
    host: np.ndarray  # node -> the one into which it merges; itself if it stays
    shift: np.ndarray  # node -> the offset of its host from it


def spread(mesh: SurfaceMesh, clock: Clock) -> None:
    """Give the mesh points at which no triangle is inverted, and all are about as large."""
    if len(mesh.nodes) > _LARGE:
        mesh.place_barycentric()
        if (areas := areas_of(mesh.sides())).min() > _LEAST_AREA * areas.mean():
            return _smooth(mesh, _LAST_BATCHES, clock)
    levels, coarse = [], mesh
    while ((host := _hosts(coarse)) != np.arange(mesh.n)).any():
        levels.append(_MeshLevel(coarse, host, _shifts(coarse, host)))
        coarse = coarse.merged(host, levels[-1].shift)
    coarse.place_barycentric()
    for done, level in enumerate(reversed(levels)):
        _smooth(coarse, _LEVEL_BATCHES, clock.share(0, 1, silent=True))
        clock.share(0, 0.5).proceed(done / len(levels))
        _put_back(level, coarse.points)
        coarse = level.mesh
    return _smooth(mesh, _LAST_BATCHES, clock.share(0.5, 1), flips=True)


def _smooth(mesh: SurfaceMesh, most: int, clock: Clock, flips: bool = False) -> None:
    """Smooth the mesh in up to `most` batches of sweeps: at least one, even if time is up."""
    count = max(1, min(most, _MOST_WORK // (_SWEEPS * len(mesh.nodes))))
    for batch in range(count):
        if flips:
            mesh.flip()
        mesh.smooth(_SWEEPS)
        if not clock.proceed(batch / count):
            return


def _hosts(mesh: SurfaceMesh) -> np.ndarray:
    """Return each node's host: an independent set of free nodes contract into free neighbours.

    The two have just two neighbours in common, so the mesh stays simple.
    """
    around: list[set[int]] = [set() for _ in range(mesh.n)]
    for a, b, c in mesh.nodes.tolist():
        around[a].update((b, c))
        around[b].update((a, c))
        around[c].update((a, b))
    host, is_free = np.arange(mesh.n), np.isnan(mesh.fixed).tolist()
    stays = {v for v, free in enumerate(is_free) if not free}
    for v in np.argsort(list(map(len, around)), kind="stable").tolist():
        own = around[v]
        if v in stays or not 0 < len(own) <= _HIGHEST_DEGREE:
            continue
        fitting = [(len(around[u]), u) for u in own if is_free[u] and len(own & around[u]) == 2]
        if fitting:
            host[v] = u = min(fitting)[1]
            stays |= own
            for w in own:
                around[w].remove(v)
            for w in own - {u}:
                around[w].add(u)
                around[u].add(w)
    return host


def _shifts(mesh: SurfaceMesh, host: np.ndarray) -> np.ndarray:
    to_host = host[mesh.nodes] == np.roll(mesh.nodes, -1, axis=1)
    shift = np.zeros(mesh.n, complex)
    shift[mesh.nodes[to_host]] = (np.roll(mesh.offsets, -1, axis=1) - mesh.offsets)[to_host]
    return shift


def _put_back(level: _MeshLevel, points: np.ndarray) -> None:
    """Undo a level's contractions: each node leaves its host, half as far as it can."""
    mesh, host, nodes = level.mesh, level.host, level.mesh.nodes
    mesh.points = points[host] + level.shift
    sides, is_back = mesh.sides(), host[nodes] != nodes
    slopes = 0.5j * np.roll(sides, -1, axis=1)  # of a triangle's area, as each corner moves
    is_flat = (host[nodes] == np.roll(host[nodes], 1, axis=1)).any(axis=1)[:, None]
    direction = np.zeros(mesh.n, complex)
    opening = slopes[is_back & is_flat]
    np.add.at(direction, nodes[is_back & is_flat], opening / np.abs(opening))
    loss = -(slopes.conjugate() * direction[nodes]).real
    limits = is_back & ~is_flat & (loss > 0)
    reach = np.full(mesh.n, np.inf)
    np.minimum.at(reach, nodes[limits], areas_of(sides)[np.nonzero(limits)[0]] / loss[limits])
    mesh.points += direction * np.where(reach < np.inf, reach / 2, 0)
