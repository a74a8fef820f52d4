"""Schlegel diagrams: barycentric drawings whose weights are tuned until no part is crowded.

Tutte's drawing has every symmetry that keeps the outer face, but shrinks exponentially inwards.
With a hub in each face, any positive weights still give a drawing without crossings (Floater,
1997). Each step takes the mean-value weights of a roomier copy of the last drawing.
"""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.outside import call_outside
from planum.drawing._styles.auto.embeddings import EmbeddingChoice
from planum.drawing._styles.auto.score import Candidate
from planum.drawing._styles.auto.symmetry import FaceSymmetry
from planum.graph import tail_of

_MOST_STEPS = 40
_RESOLVED = 1e-8  # nearer than this to the centre, a drawing is rounding noise
_RING = 6  # nodes, at least, between two radii that are fitted
_LOCAL_GAIN = 0.15  # the exponent of the area around a node in its weight
_RADIAL_GAIN = 0.6  # the fraction of the move to evenly spaced rings that one step makes


def schlegel_drawings(choice: EmbeddingChoice, clock: Clock) -> Iterator[Candidate]:
    """Yield increasingly uniform drawings of a biconnected map, beginning with about Tutte's."""
    plane, outer = choice
    n, tail, face = plane.graph.n, tail_of(plane.graph), plane.faces.of_dart
    symmetry, rim = FaceSymmetry(plane, outer), tail[plane.face_of(outer).darts]
    darts = np.flatnonzero(face != face[outer])
    is_split = plane.faces.sizes[face[darts]] > 3
    hubs, hub = np.unique(face[darts[is_split]], return_inverse=True)
    triangles = tail[np.column_stack((darts, darts ^ 1, plane.succ[darts] ^ 1))]
    triangles[is_split, 2] = n + hub
    triangles = triangles[is_split | (triangles[:, 0] == triangles.min(axis=1))]
    z = np.zeros(n + len(hubs), complex)
    z[rim] = np.exp(-2j * np.pi * np.arange(len(rim)) / len(rim))
    is_free = z == 0
    # Each corner of a triangle weighs its two sides: from `node` to `end`, beside `other`.
    node, end, other = triangles[:, list(permutations(range(3)))].reshape(-1, 3).T
    weights = np.where(end < n, 1.0, 1e-9)
    for step in range(_MOST_STEPS):
        if not _solve(z, is_free, node, end, weights):
            return
        points = symmetry.averaged(np.column_stack((z.real, z.imag))[:n])
        yield Candidate(points * np.sqrt(n), plane, outer, symmetry.order)
        if not clock.proceed(step / _MOST_STEPS):
            return
        roomier, radius = _with_even_rings(z, triangles, n, len(rim))
        side, beside = roomier[end] - roomier[node], roomier[other] - roomier[node]
        angle = np.abs(np.angle(beside * side.conjugate())).clip(1e-6, np.pi - 1e-6)
        areas = np.repeat(_areas(roomier, triangles), 3)
        around = np.bincount(triangles.ravel(), areas) / np.bincount(triangles.ravel())
        tuned = np.tan(angle / 2) / (np.abs(side) + 1e-30) * around[end] ** _LOCAL_GAIN
        weights = np.where(radius[node] > _RESOLVED, tuned, weights)


def _areas(z: np.ndarray, triangles: np.ndarray) -> Floats:
    a, b, c = z[triangles.T]
    return np.asarray(np.abs(((b - a).conjugate() * (c - a)).imag) + 1e-40)


def _solve(
    z: np.ndarray, is_free: np.ndarray, node: np.ndarray, end: np.ndarray, weights: Floats
) -> bool:
    """Put each free node at the weighted mean of its neighbours; False if rounding prevents it."""
    from scipy.sparse import csc_array, eye_array
    from scipy.sparse.linalg import splu

    shares = weights / np.bincount(node, weights)[node] * is_free[node]
    matrix = eye_array(len(z), format="csc") - csc_array((shares, (node, end)), (len(z),) * 2)
    rim = np.column_stack((z.real, z.imag)) * ~is_free[:, None]
    try:
        found = call_outside(
            lambda: splu(matrix, diag_pivot_thresh=0).solve(rim), slow=len(z) > 2000
        )
    except RuntimeError:
        return False
    z[is_free] = found[is_free] @ (1, 1j)
    return bool(np.abs(z).max() < 1 + 1e-6)


def _with_even_rings(
    z: np.ndarray, triangles: np.ndarray, n: int, sides: int
) -> tuple[np.ndarray, Floats]:
    """Return the points moved out from the most crowded spot, and their radii before.

    A radius is measured in scaled copies of the outer polygon, which has radius 1. The rings are
    even if the number of nodes within a radius is proportional to it.
    """
    crowding = _areas(z, triangles) ** -2
    centre = z[triangles].mean(axis=1) @ crowding / crowding.sum()
    corners = np.exp(2j * np.pi * np.arange(sides) / sides) - centre
    turns = np.angle((z - centre) / corners[0]) % (2 * np.pi)
    side = np.searchsorted(np.angle(corners[1:] / corners[0]) % (2 * np.pi), turns)
    normal = np.exp(-2j * np.pi * (side + 0.5) / sides)
    radius = ((z - centre) * normal).real / (corners[side] * normal).real
    depth = np.log(radius.clip(_RESOLVED / 10, 1))
    ranked = np.sort(depth[:n].round(6))  # symmetric nodes differ by rounding
    marks = np.unique(np.append(ranked[_RING - 1 :: _RING], 0))
    within = np.searchsorted(ranked, marks, "right")
    growth = (np.log(within / within[-1]) - marks).clip(0)
    return centre + (z - centre) * np.exp(_RADIAL_GAIN * np.interp(depth, marks, growth)), radius
