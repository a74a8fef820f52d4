"""Nanotubes, open and capped."""

import math

import numpy as np

from planum.core.arrays import require_size
from planum.generate._sizes import size
from planum.graph import Graph, InputError

# The corners of a hexagon, counter-clockwise: a neighbouring lattice point, and which of its two.
_CORNERS = np.array([(0, 0, 0), (-1, 0, 1), (-1, 0, 0), (-1, -1, 1), (0, -1, 0), (0, -1, 1)])


def nanotube(n: int, m: int, length: int) -> Graph:
    """Return the open (n, m) nanotube of `length` belts of n + m hexagons, with 3D positions.

    (n, 0) is a zigzag tube and (n, n) an armchair; n + m must be at least 3. It has
    2 (n + m) (length + 1) nodes, and a bond is 1 long before the sheet is rolled up.
    """
    n, m, length = size(n, "n"), size(m, "m"), size(length, "length", 1)
    if n + m < 3:
        raise InputError(f"n + m must be at least 3, not {n + m}")
    require_size((n + m) * (3 * length + 2), "edges")
    # In the basis (p, q), (a, b) of the lattice, the tube closes after `around` steps of the first.
    around = math.gcd(n, m)
    p, q = n // around, m // around
    a = pow(q, -1, p) if p else 1
    b = (a * q - 1) // p if p else 0
    row, place = np.divmod(np.arange(length * (n + m)), around)
    i, j, kind = _CORNERS.T
    rows, places = row[:, None] + i * q - j * p, (place[:, None] + j * a - i * b) % around
    atoms, corners = np.unique(2 * (rows * around + places) + kind, return_inverse=True)
    corners = corners.reshape(-1, 6)
    sides = np.sort(np.stack((corners, np.roll(corners, 1, axis=1)), axis=2).reshape(-1, 2), axis=1)
    ends = np.column_stack(np.divmod(np.unique(sides @ (len(atoms), 1)), len(atoms)))
    row, place = np.divmod(atoms // 2, around)
    shift = (1 + atoms % 2) / 3
    points = _rolled(place * p + row * a + shift, place * q + row * b + shift, n, m)
    return Graph(ends, range(len(atoms)), positions=points)


def _rolled(i: np.ndarray, j: np.ndarray, n: int, m: int) -> np.ndarray:
    """Return points of the sheet, given in its lattice, on the cylinder that joins 0 to (n, m)."""
    step = math.sqrt(3) * np.exp(1j * np.pi / 3 * np.arange(2))
    chiral = n * step[0] + m * step[1]
    flat = (i * step[0] + j * step[1]) / chiral
    ring = abs(chiral) / (2 * np.pi) * np.exp(2j * np.pi * flat.real)
    return np.column_stack((ring.real, ring.imag, abs(chiral) * flat.imag))


def capped_nanotube(length: int, around: int = 5) -> Graph:
    """Return the cubic (around, 0) nanotube of `length` belts of hexagons, with both ends capped.

    A cap is a ring of pentagons around one face, so with 5 or 6 it is a fullerene. It has
    2 around (length + 2) nodes, and `capped_nanotube(0)` is the dodecahedron.
    """
    length, around = size(length, "length"), size(around, "around", 3)
    require_size(3 * around * (length + 2), "edges")
    rings = np.arange(2 * around * (length + 2)).reshape(-1, around)
    turned = np.roll(rings, 1, axis=1)
    pairs = (
        (rings[:-1], rings[1:]),
        (rings[1:-1:2], turned[2:-1:2]),
        (rings[[0, -1]], turned[[0, -1]]),
    )
    ends = np.vstack([np.column_stack((u.ravel(), v.ravel())) for u, v in pairs])
    return Graph(ends, range(rings.size))
