"""Regions that face each other across a narrow gap, or across the antimeridian.

Rays are cast at right angles from each outline that no other region shares. If one hits such an
outline of another region within a short distance, the two nearly touch. In a map without gaps only
the coast casts rays, so regions that meet in a corner are not found.
"""

from typing import Any, NamedTuple

import numpy as np

from planum.core.extras import import_extra
from planum.core.kernel import Floats

_BATCH = 100_000  # rays
_MOST_RAYS_A_SIDE = 64
_RAYS_A_STEP = 16  # along a finely drawn outline
_SEAM = 1e-9  # degrees: the largest distance at which a side counts as on the antimeridian


class Sides(NamedTuple):
    """Straight pieces of outlines, as complex numbers. Each has its region on the left."""

    start: np.ndarray
    end: np.ndarray
    row: np.ndarray
    size: Floats  # the square root of the area of its polygon


def facing(sides: Sides, reach: Floats, step: Floats) -> tuple[np.ndarray, Floats]:
    """Return the pairs of rows that face each other, lower row first, and the gap of each.

    For each side, `reach` is the widest gap that counts, and `step` the distance between rays.
    """
    shapely = import_extra("shapely", "geo")
    tree = shapely.STRtree(_boxes(sides.start, sides.end))
    side, origin = _origins(sides, step)
    found = [(np.empty((0, 2), int), np.empty(0))]
    for first in range(0, len(side), _BATCH):
        some = slice(first, first + _BATCH)
        found.append(_hits(sides, tree, side[some], origin[some], reach))
    pairs, gaps = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(gaps, kind="stable")
    pairs, narrowest = np.unique(np.sort(pairs[order], axis=1), axis=0, return_index=True)
    return pairs, gaps[order][narrowest]


def _origins(sides: Sides, step: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Return the side and the starting point of each ray. A long side has one near each end."""
    with np.errstate(all="ignore"):
        steps = np.nan_to_num(np.abs(sides.end - sides.start) / step, posinf=0).clip(0, 1e6)
    passed = np.floor(_RAYS_A_STEP * np.cumsum(steps))
    is_due = (np.diff(passed, prepend=-1) > 0) | (np.diff(sides.row, prepend=-1) != 0)
    count = is_due * np.where(steps < 0.5, 1, np.ceil(steps).clip(0, _MOST_RAYS_A_SIDE) + 1)
    side = np.repeat(np.arange(len(steps)), count.astype(int))
    place = np.arange(len(side)) - np.searchsorted(side, side)
    inset = np.where(count[side] > 1, 0.1 / np.maximum(steps[side], 0.5), 0.5)
    part = inset + (1 - 2 * inset) * place / np.maximum(count[side] - 1, 1)
    return side, sides.start[side] + part * (sides.end - sides.start)[side]


def _hits(
    sides: Sides, tree: Any, side: np.ndarray, origin: np.ndarray, reach: Floats
) -> tuple[np.ndarray, Floats]:
    along = sides.end[side] - sides.start[side]
    outward = -1j * along / np.abs(along)
    ray, met = tree.query(_boxes(origin, origin + reach[side] * outward))
    # Rotated so that the ray runs along the positive real axis.
    a, b = ((end[met] - origin[ray]) * outward[ray].conj() for end in (sides.start, sides.end))
    enters = (a.imag >= 0) & (b.imag <= 0) & (a.imag > b.imag)
    ray, met, a, b = ray[enters], met[enters], a[enters], b[enters]
    gap = a.real + (b - a).real * a.imag / (a - b).imag
    order = np.lexsort((gap, ray))
    order = order[gap[order] >= 0]
    first = order[np.diff(ray[order], prepend=-1) != 0]
    own, met, gap = side[ray[first]], met[first], gap[first]
    counts = (sides.row[own] != sides.row[met]) & (gap <= np.minimum(reach[own], reach[met]))
    return sides.row[np.column_stack((own, met))[counts]], gap[counts]


def _boxes(one: np.ndarray, other: np.ndarray) -> Any:
    """Return line strings for an STRtree, which uses only their bounding boxes."""
    corners = np.column_stack((one, other)).view(float).reshape(-1, 2, 2)
    return import_extra("shapely", "geo").linestrings(corners)


def across_antimeridian(sides: Sides, tolerance: float) -> tuple[np.ndarray, Floats]:
    """Return the rows of the sides that meet at ±180°, or at 0° and 360°, and the overlaps."""
    x = np.column_stack((sides.start.real, sides.end.real))
    slack = max(tolerance, _SEAM)
    if not len(x) or abs(np.ptp(x) - 360) > 2 * slack:
        return np.empty((0, 2), int), np.empty(0)
    west, east = (
        np.flatnonzero((np.abs(x - x0) <= slack).all(axis=1)) for x0 in (x.min(), x.max())
    )
    y = np.sort(np.column_stack((sides.start.imag, sides.end.imag)))
    tree = import_extra("shapely", "geo").STRtree(_boxes(*(1j * y[west].T)))
    i, j = tree.query(_boxes(*(1j * y[east].T)))
    pairs = np.column_stack((east[i], west[j]))
    lengths = y[pairs, 1].min(axis=1) - y[pairs, 0].max(axis=1)
    rows = np.sort(sides.row[pairs], axis=1)
    return rows[rows[:, 0] != rows[:, 1]], lengths[rows[:, 0] != rows[:, 1]]
