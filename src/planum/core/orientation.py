"""The exact orientation of three points with finite double coordinates.

See Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric predicates"
(1997).

Floating-point arithmetic decides unless the result is within its error bound. Then the determinant
is summed without error, as an *expansion*: doubles of increasing magnitude whose bits do not
overlap, so that the last has the sign of the sum (Shewchuk's method). Extreme coordinates fall back
on fractions.
"""

from fractions import Fraction
from typing import Any

import cython


def orientation(
    ax: cython.double,
    ay: cython.double,
    bx: cython.double,
    by: cython.double,
    cx: cython.double,
    cy: cython.double,
) -> cython.int:
    """Return 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are collinear."""
    left: cython.double = (bx - ax) * (cy - ay)
    right: cython.double = (by - ay) * (cx - ax)
    bound: cython.double = 4e-16 * (abs(left) + abs(right)) + 1e-300
    if left - right > bound:
        return 1
    if right - left > bound:
        return -1
    if not (
        _in_range(ax)
        and _in_range(ay)
        and _in_range(bx)
        and _in_range(by)
        and _in_range(cx)
        and _in_range(cy)
    ):
        with cython.gil:
            return _by_fractions(ax, ay, bx, by, cx, cy)
    parts = cython.declare(cython.double[12])  # type: ignore[misc, valid-type]
    size: cython.int = _add_product(parts, 0, ax, by)
    size = _add_product(parts, size, -ax, cy)
    size = _add_product(parts, size, -ay, bx)
    size = _add_product(parts, size, ay, cx)
    size = _add_product(parts, size, bx, cy)
    size = _add_product(parts, size, -by, cx)
    if size == 0:
        return 0
    return 1 if parts[size - 1] > 0 else -1


def _by_fractions(*coordinates: Any) -> int:
    ax, ay, bx, by, cx, cy = map(Fraction, coordinates)
    determinant = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    return (determinant > 0) - (determinant < 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _in_range(x: cython.double) -> cython.bint:
    """Return whether products of such numbers, and their rounding errors, are all within range."""
    return x == 0 or 1e-120 < abs(x) < 1e120


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_product(
    parts: cython.p_double,  # type: ignore[name-defined]
    size: cython.int,
    a: cython.double,
    b: cython.double,
) -> cython.int:
    """Add a * b and its exact rounding error to the expansion, and return the new size."""
    a_high: cython.double = 134217729.0 * a - (134217729.0 * a - a)
    b_high: cython.double = 134217729.0 * b - (134217729.0 * b - b)
    a_low: cython.double = a - a_high
    b_low: cython.double = b - b_high
    product: cython.double = a * b
    rest: cython.double = product - a_high * b_high - a_low * b_high - a_high * b_low
    return _add(parts, _add(parts, size, a_low * b_low - rest), product)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add(
    parts: cython.p_double,  # type: ignore[name-defined]
    size: cython.int,
    term: cython.double,
) -> cython.int:
    """Add a double to the expansion, dropping zeros, and return the new size."""
    kept: cython.int = 0
    i: cython.int
    for i in range(size):
        total: cython.double = term + parts[i]
        absorbed: cython.double = total - term
        error: cython.double = (term - (total - absorbed)) + (parts[i] - absorbed)
        term = total
        if error != 0:
            parts[kept] = error
            kept += 1
    if term != 0:
        parts[kept] = term
        kept += 1
    return kept
