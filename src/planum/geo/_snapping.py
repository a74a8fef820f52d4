"""Snapping: closing gaps of up to a tolerance."""

from numbers import Real
from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.core.kernel import Floats, Ints
from planum.core.parts import components
from planum.geo._lines import Polylines, Segments
from planum.geo._noding import noded
from planum.graph import InputError, InputTypeError

_FREE_PAIRS, _PAIRS_A_POINT = 2_000_000, 50
_MERGING_ROUNDS = 4


def checked_tolerance(tolerance: Any) -> float:
    if not isinstance(tolerance, Real) or isinstance(tolerance, bool):
        raise InputTypeError(f"tolerance must be a distance, not {tolerance!r}")
    if not 0 <= float(tolerance) < np.inf:
        raise InputError(f"tolerance must be a finite, non-negative distance, not {tolerance!r}")
    return float(tolerance)


def joined(lines: Polylines, tolerance: float, onto_lines: bool) -> tuple[Polylines, Ints]:
    """Return the lines with nearby ends snapped together, and the new number of each point.

    Each cluster of ends linked by distances of up to `tolerance` moves to its first point. With
    `onto_lines`, a line that passes that near to a junction or to a bend is snapped to it.
    """
    target = np.arange(len(lines.points), dtype=np.int32)
    if not tolerance or not len(lines.path):
        return lines, target
    ends = np.unique(lines.path[lines.tips])
    chain = components(len(ends), _near_pairs(lines.points[ends], tolerance).reshape(-1))[1]
    junctions = ends[np.unique(chain, return_index=True)[1]]
    target[ends] = junctions[chain]
    if not onto_lines:
        return _with_ends_at(lines, target, tolerance), target
    bends = np.setdiff1d(lines.path, ends)
    gap, nearest = _tree(lines.points[junctions]).query(lines.points[bends])
    target[bends[gap <= tolerance]] = junctions[nearest[gap <= tolerance]]
    return snapped(lines.along(target[lines.path]), tolerance), target


def noded_within(lines: Polylines, tolerance: float) -> tuple[Polylines, Segments]:
    """Return `noded(lines)`, in which crossings within `tolerance` of each other are one.

    Merging bends the lines, which can make new crossings, so it is repeated a few times.
    """
    crossed, segments = noded(lines)
    for _ in range(_MERGING_ROUNDS if tolerance else 0):
        if len(crossed.points) == len(lines.points):
            break
        lines = snapped(crossed, tolerance)
        crossed, segments = noded(lines)
    return crossed, segments


def snapped(lines: Polylines, tolerance: float) -> Polylines:
    """Return the lines snapped so that they share points where they run within `tolerance`.

    Snapping is not transitive here, or a whole finely drawn border could collapse to a point.
    """
    used = np.unique(lines.path)
    pairs = used[_near_pairs(lines.points[used], tolerance)]
    moved: dict[int, int] = {}
    for first, second in pairs[np.lexsort(pairs.T[::-1])].tolist():
        if first not in moved:
            moved.setdefault(second, first)
    target = np.arange(len(lines.points), dtype=np.int32)
    target[list(moved)] = list(moved.values())
    return _snapped_to_points(lines.along(target[lines.path]), tolerance)


def _with_ends_at(lines: Polylines, target: Ints, tolerance: float) -> Polylines:
    """Return the lines with ends moved to `target`, without those that collapse to a junction."""
    path, line = lines.path.copy(), lines.line
    before = path[lines.tips]
    path[lines.tips] = after = target[before]
    gaps = np.hypot(*(lines.points[path] - lines.points[after[line, 0]]).T)
    is_gone = (after[:, 0] == after[:, 1]) & (before[:, 0] != before[:, 1])
    is_gone[line[gaps > tolerance]] = False
    return lines.along(np.where(is_gone[line], after[line, 0], path))


def _snapped_to_points(lines: Polylines, tolerance: float) -> Polylines:
    points = np.unique(lines.path)
    shapely, segments = import_extra("shapely", "geo"), lines.segments()
    tree = shapely.STRtree(shapely.linestrings(lines.points[segments.ends]))
    near, segment = tree.query(shapely.points(lines.points[points]), "dwithin", tolerance)
    point, ends = points[near], segments.ends[segment]
    p, a, b = (lines.points[ids] @ (1, 1j) for ids in (point, *ends.T))
    part = ((p - a) / (b - a)).real
    beside = (part > 0) & (part < 1) & (point[:, None] != ends).all(axis=1)
    return lines.through(segments, segment[beside], point[beside])


def _near_pairs(points: Floats, tolerance: float) -> Ints:
    tree = _tree(points)
    if tree.count_neighbors(tree, tolerance) > _FREE_PAIRS + _PAIRS_A_POINT * len(points):
        raise InputError(
            f"a tolerance of {tolerance:g} would join most of the map: it is in the units of the "
            "coordinates, and a metre is about 0.00001 degrees"
        )
    return np.asarray(tree.query_pairs(tolerance, output_type="ndarray"), np.int32)


def _tree(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points)
