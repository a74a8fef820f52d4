"""Segment intersections in double-double arithmetic (Dekker, 1971), rounded only at the end.

So three lines through one point give one point, and not a tiny triangle. A number is the sum of a
pair of arrays.
"""

import numpy as np

from planum.core.kernel import Floats

Double = tuple[Floats, Floats]


def crossing_points(corners: Floats) -> Floats:
    """Return the intersections of segments ab and cd, from the (k, 4, 2) array of a, b, c, d."""
    a, b, c, d = corners.transpose(1, 2, 0)
    ab, cd, ac = ([_sum(q[k], -p[k]) for k in (0, 1)] for p, q in ((a, b), (c, d), (a, c)))
    with np.errstate(all="ignore"):
        part = _quotient(_cross(ac, cd), _cross(ab, cd))
        point = np.array([_plus((a[k], 0 * a[k]), _times(part, ab[k]))[0] for k in (0, 1)])
    point[np.abs(point) < 1e-25 * np.abs(a)] = 0  # only rounding error is left
    low = np.maximum(np.minimum(a, b), np.minimum(c, d))
    high = np.minimum(np.maximum(a, b), np.maximum(c, d))
    return np.asarray(np.nan_to_num(point).clip(low, high).T)


def _sum(a: Floats, b: Floats) -> Double:
    total = a + b
    absorbed = total - a
    return total, (a - (total - absorbed)) + (b - absorbed)


def _halves(a: Floats) -> Double:
    high = 134217729.0 * a - (134217729.0 * a - a)
    return high, a - high


def _plus(a: Double, b: Double) -> Double:
    high, low = _sum(a[0], b[0])
    return _sum(high, low + (a[1] + b[1]))


def _times(a: Double, b: Double) -> Double:
    (p, q), (r, s), product = _halves(a[0]), _halves(b[0]), a[0] * b[0]
    error = p * r - product + p * s + q * r + q * s
    return _sum(product, error + (a[0] * b[1] + a[1] * b[0]))


def _quotient(a: Double, b: Double) -> Double:
    first = a[0] / b[0]
    return _sum(first, _plus(a, _times(b, (-first, 0 * first)))[0] / b[0])


def _cross(u: list[Double], v: list[Double]) -> Double:
    high, low = _times(u[1], v[0])
    return _plus(_times(u[0], v[1]), (-high, -low))
