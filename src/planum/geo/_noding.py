"""Noding: giving lines a common point wherever they intersect.

The tests are exact, but the point of a crossing must be rounded. That bends both lines a little,
and may make a new crossing, so the search repeats until it finds none.
"""

import numpy as np

from planum.core.arrays import MAX_SIZE
from planum.core.contacts import meeting_segments
from planum.core.kernel import Floats
from planum.geo._lines import Polylines, Segments, first_equal
from planum.geo._precise import crossing_points
from planum.graph import InputError

_EXACT_ROUNDS, _ROUNDS = 2, 24
_MOST_MEETINGS = MAX_SIZE // 8


def noded(lines: Polylines) -> tuple[Polylines, Segments]:
    """Return the noded lines and their segments, which meet only at their ends.

    New points are numbered after the old ones.
    """
    for turn in range(_ROUNDS):
        segments = lines.segments()
        touches, crosses = meetings(lines, segments)
        if not len(touches) and not len(crosses):
            return lines, segments
        corners = segments.ends[crosses].reshape(-1, 4)
        exact = crossing_points(lines.points[corners])
        points = np.vstack((lines.points, exact))
        point = first_equal(points)[len(lines.points) :]
        if turn >= _EXACT_ROUNDS:  # nearly coincident lines would keep crossing
            reach = 4.0 ** (turn - _EXACT_ROUNDS) * np.spacing(np.abs(exact).max(axis=1))
            nearest, gap = _nearest_corner(lines.points, corners)
            point = np.where(gap <= 2 * reach, nearest, point)
        segment = np.concatenate((touches[:, 1], crosses.reshape(-1)))
        point = np.concatenate((touches[:, 0], np.repeat(point, 2)))
        lines = lines._replace(points=points).through(segments, segment, point)
    raise InputError(
        f"lines near {tuple(lines.points[point[0]].tolist())} nearly coincide, and their "
        "crossings cannot be told apart: give a tolerance, or round them with shapely.set_precision"
    )


def meetings(lines: Polylines, segments: Segments) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairs (point, segment that contains it), and the pairs of crossing segments."""
    used = np.flatnonzero(np.bincount(lines.path, minlength=len(lines.points)))
    things = np.vstack((np.column_stack((used, used)), segments.ends))
    pairs = meeting_segments(lines.points, things, _MOST_MEETINGS) - len(used)
    if len(pairs) == _MOST_MEETINGS:
        raise InputError(f"the lines cross more than {_MOST_MEETINGS:,} times")
    touches = pairs[pairs[:, 0] < 0]
    touches[:, 0] = used[touches[:, 0]]
    return touches, pairs[pairs[:, 0] >= 0]


def _nearest_corner(points: Floats, corners: np.ndarray) -> tuple[np.ndarray, Floats]:
    """Return which end of two segments is nearest to the other segment, and its distance."""
    z = points[corners] @ (1, 1j)
    start, step = z[:, [2, 2, 0, 0]], z[:, [3, 3, 1, 1]] - z[:, [2, 2, 0, 0]]
    gaps = np.abs(z - start - ((z - start) / step).real.clip(0, 1) * step)
    return corners[np.arange(len(z)), gaps.argmin(axis=1)], gaps.min(axis=1)
