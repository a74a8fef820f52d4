"""Routes inside a polygon, from one point to many sides, that cross neither it nor each other.

A polygon is an array of complex corners with its inside on the left. It may touch itself, as a
face does at a bridge or a cut node. Side i runs from corner i to the next.
"""

from bisect import bisect_left

import numpy as np

Apexes = dict[tuple[int, int], int]  # a directed side or diagonal -> the third corner on its left


def routes(corners: np.ndarray, centre: complex, sides: list[int]) -> list[list[complex]]:
    """Return a polyline to the middle of each of `sides`, which are sorted.

    The routes go from triangle to triangle, and those through a diagonal share its width evenly.
    """
    z, k = corners.tolist(), len(corners)
    apexes = _triangulation(corners)
    found = [[centre] for _ in sides]
    twice = sides + [side + k for side in sides]

    def depth(side: tuple[int, int]) -> float:
        a, b, c = z[side[0]], z[side[1]], z[apexes[side]]
        return min(_turn(a, b, centre), _turn(b, c, centre), _turn(c, a, centre))

    a, b = max(apexes, key=depth)
    pending = [(a, b), (b, apexes[a, b]), (apexes[a, b], a)]
    while pending:
        a, b = pending.pop()
        beyond = range(bisect_left(twice, a), bisect_left(twice, b if b > a else b + k))
        for lane, i in enumerate(beyond, 1):
            found[i % len(sides)].append(z[a] + (z[b] - z[a]) * lane / (len(beyond) + 1))
        if beyond and (b, a) in apexes and b != (a + 1) % k:
            pending += (a, apexes[b, a]), (apexes[b, a], b)
    return found


def _triangulation(corners: np.ndarray) -> Apexes:
    """Return a triangulation by ear clipping, then flips to the constrained Delaunay one."""
    z, ring = corners.tolist(), list(range(len(corners)))
    apexes: Apexes = {}
    i = misses = 0
    while len(ring) > 2:
        a, b, c = (ring[j % len(ring)] for j in (i - 1, i, i + 1))
        if misses > len(ring) or _is_ear(corners, z[a], z[b], z[c]):  # rounding may hide every ear
            _add(apexes, a, b, c)
            ring.remove(b)
            misses = 0
        else:
            misses += 1
        i = (i + 1) % len(ring)
    unsure = list(apexes)
    while unsure:
        a, b = unsure.pop()
        if (a, b) in apexes and (b, a) in apexes:
            c, d = apexes[a, b], apexes[b, a]
            facing = np.angle((z[b] - z[c]) * (z[a] - z[c]).conjugate())
            facing += np.angle((z[a] - z[d]) * (z[b] - z[d]).conjugate())
            if facing > np.pi + 1e-6 and min(_turn(z[c], z[a], z[d]), _turn(z[d], z[b], z[c])) > 0:
                del apexes[a, b], apexes[b, a]
                _add(apexes, c, a, d)
                _add(apexes, d, b, c)
                unsure += (c, a), (a, d), (d, b), (b, c)
    return apexes


def _is_ear(corners: np.ndarray, a: complex, b: complex, c: complex) -> bool:
    if _turn(a, b, c) <= 1e-9:
        return False
    inside = (corners != a) & (corners != b) & (corners != c)
    for start, end in ((a, b), (b, c), (c, a)):
        inside &= ((end - start).conjugate() * (corners - start)).imag >= -1e-9
    return not inside.any()


def _add(apexes: Apexes, a: int, b: int, c: int) -> None:
    apexes[a, b], apexes[b, c], apexes[c, a] = c, a, b


def _turn(a: complex, b: complex, c: complex) -> float:
    return ((b - a).conjugate() * (c - a)).imag
