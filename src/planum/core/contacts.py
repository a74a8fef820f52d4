"""All pairs of intersecting segments, by exact tests on those whose bounding boxes overlap.

The plane is cut into horizontal strips, and each strip is swept from left to right. A pair is
tested in the lowest strip that holds both.

xy[2v], xy[2v + 1]   point -> its coordinates
tail[2s], tail[2s + 1]   segment -> its ends, sorted by x. A point is among them as a segment from
                     itself to itself. A segment comes once for each strip that it touches, sorted
                     by strip, and then by its first x.
strip[s]             segment -> twice its strip, plus 1 if it has come from the strip below
"""

import cython
import numpy as np

from planum.core.arrays import spans
from planum.core.sorting import group_by, stable_order

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, poll
    from cython.cimports.planum.core.orientation import orientation
else:
    from planum.core.kernel import ConstFloats, ConstInts, poll
    from planum.core.orientation import orientation


def meeting_segments(points: np.ndarray, ends: np.ndarray, limit: int) -> np.ndarray:
    """Return up to `limit` intersecting pairs, lower id first, as `contacts` defines them.

    `ends` is an (m, 2) array, in any order.
    """
    one, other = points[:, 0].take(ends).T
    ends = np.where((one > other)[:, None], ends[:, ::-1], ends).astype(np.int32)
    order = stable_order(np.minimum(one, other))
    lowest, sizes = _strips(points[:, 1], ends.take(order, axis=0))
    level = spans(lowest, sizes).astype(np.int32)
    by_strip = group_by(level, level.max(initial=0) + 1)[0]
    strip = (2 * level + (level > np.repeat(lowest, sizes))).astype(np.int32)[by_strip]
    order = np.repeat(order, sizes)[by_strip]
    tail = ends.take(order, axis=0).ravel()
    pairs = np.array(contacts(points.ravel(), tail, strip, limit), np.int64)
    return np.sort(order[pairs.reshape(-1, 2)], axis=1)


def _strips(heights: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each segment's lowest strip, and how many it touches: at most three on average."""
    walls = np.unique(heights[ends[:: max(64, 4 * int(len(ends) ** 0.5)), 0]])
    one, other = np.searchsorted(walls, heights, "right").astype(np.int32).take(ends).T
    lowest, highest = np.minimum(one, other), np.maximum(one, other)
    while (highest - lowest).sum() > 2 * len(ends):
        lowest, highest = lowest >> 1, highest >> 1
    return lowest, highest - lowest + 1


def contacts(
    xy: ConstFloats, tail: ConstInts, strip: ConstInts, limit: int
) -> list[tuple[int, int]]:
    """Return up to `limit` pairs: equal points, a point in a segment, or crossing segments."""
    found: list[tuple[int, int]] = []
    count: cython.int = len(tail) // 2
    pairs: cython.longlong = 0
    s: cython.int
    t: cython.int
    for s in range(count):
        a: cython.int = 2 * tail[2 * s]
        b: cython.int = 2 * tail[2 * s + 1]
        low: cython.double = min(xy[a + 1], xy[b + 1])
        high: cython.double = max(xy[a + 1], xy[b + 1])
        for t in range(s + 1, count):
            c: cython.int = 2 * tail[2 * t]
            d: cython.int = 2 * tail[2 * t + 1]
            pairs += 1
            poll(pairs)
            if xy[c] > xy[b] or strip[t] >> 1 != strip[s] >> 1:
                break
            if min(xy[c + 1], xy[d + 1]) > high or max(xy[c + 1], xy[d + 1]) < low:
                continue
            if a in (c, d) or b in (c, d) or strip[s] & strip[t] & 1:
                continue
            side_c: cython.int = orientation(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1])
            side_d: cython.int = orientation(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[d], xy[d + 1])
            if side_c * side_d > 0:
                continue
            side_a: cython.int = orientation(xy[c], xy[c + 1], xy[d], xy[d + 1], xy[a], xy[a + 1])
            side_b: cython.int = orientation(xy[c], xy[c + 1], xy[d], xy[d + 1], xy[b], xy[b + 1])
            if side_a * side_b <= 0 and (a == b or c == d or side_a * side_b * side_c * side_d):
                found.append((s, t))
                if len(found) >= limit:
                    return found
    return found
