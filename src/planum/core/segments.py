"""The distance from a point to a line segment, in floating point."""

from typing import Any

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstFloats, Floats
else:
    from math import sqrt

    from planum.core.kernel import ConstFloats, Floats


def nearest_along(
    px: cython.double, py: cython.double, ex: cython.double, ey: cython.double
) -> cython.double:
    """Return the t in 0..1 for which t e is nearest to p. The segment runs from 0 to e."""
    return max(0.0, min(1.0, (px * ex + py * ey) / (ex * ex + ey * ey + 1e-300)))


def distance(
    px: cython.double, py: cython.double, ex: cython.double, ey: cython.double
) -> cython.double:
    """Return the distance from p to the segment from 0 to e."""
    along: cython.double = nearest_along(px, py, ex, ey)
    px -= along * ex
    py -= along * ey
    return sqrt(px * px + py * py)


def distances(points: Any, starts: Any, ends: Any) -> np.ndarray:
    """Return the distances from points to segments, all complex numbers. The arrays broadcast."""
    offsets, steps = np.broadcast_arrays(np.subtract(points, starts), np.subtract(ends, starts))
    p: ConstFloats = np.array(offsets, complex, order="C").ravel().view(float)
    e: ConstFloats = np.array(steps, complex, order="C").ravel().view(float)
    found: Floats = np.empty(offsets.size)
    i: cython.Py_ssize_t
    for i in range(len(found)):
        found[i] = distance(p[2 * i], p[2 * i + 1], e[2 * i], e[2 * i + 1])
    return np.asarray(found).reshape(offsets.shape)
