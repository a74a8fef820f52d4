"""Smoothing a triangulation node by node, so that no triangle is inverted.

A triangle with the area A, whose sides' squares add up to S, has the energy S (1 + 1 / A^2): the
symmetric Dirichlet energy of Smith and Schaefer (2015), in units of about the mean area. It grows
without bound as a corner nears the opposite side. Each node in turn takes a damped Newton step.

nodes[c]     corner -> node; the corners of triangle t are 3t, 3t + 1 and 3t + 2
offsets[2c], offsets[2c + 1]   what a corner adds to its node's point
points[2v], points[2v + 1]     the node's point
corners[start[v]:start[v + 1]]   those of node v
far[4i..4i + 3]   the two other corners of the ith triangle at the current node, as seen from it
"""

import cython
import numpy as np

from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Floats
else:
    from planum.core.kernel import ConstFloats, ConstInts, Floats


def relax(
    nodes: ConstInts, offsets: ConstFloats, points: Floats, free: ConstInts, sweeps: cython.int
) -> None:
    """Move the `free` nodes in `sweeps` sweeps. The triangles' mean area should be near 1."""
    corners: ConstInts
    start: ConstInts
    corners, start = group_by(nodes, len(points) // 2)
    far: Floats = np.empty(4 * int(np.diff(start).max()))
    i: cython.int
    j: cython.int
    k: cython.int
    with cython.nogil:
        for _ in range(sweeps):
            for j in range(len(free)):
                v: cython.int = free[j]
                for i in range(start[v + 1] - start[v]):
                    c: cython.int = corners[start[v] + i]
                    for k in range(4):
                        other: cython.int = c - c % 3 + (c + 1 + k // 2) % 3
                        far[4 * i + k] = points[2 * nodes[other] + k % 2] - points[2 * v + k % 2]
                        far[4 * i + k] += offsets[2 * other + k % 2] - offsets[2 * c + k % 2]
                move_node(far, start[v + 1] - start[v], points, v)


def move_node(far: Floats, count: cython.int, points: Floats, v: cython.int) -> cython.void:
    fx: cython.double = 0
    fy: cython.double = 0
    xx: cython.double = 0
    xy: cython.double = 0
    yy: cython.double = 0
    i: cython.int
    for i in range(0, 4 * count, 4):
        gx: cython.double = (far[i + 1] - far[i + 3]) / 2  # the gradient of the area
        gy: cython.double = (far[i + 2] - far[i]) / 2
        area: cython.double = (far[i] * far[i + 3] - far[i + 1] * far[i + 2]) / 2
        if not area > 0:  # by rounding; the exact check will see it
            return
        spring: cython.double = 2 + 2 / (area * area)
        push: cython.double = 2 * squares(far, i, 0, 0) / (area * area * area)
        fx += spring * (far[i] + far[i + 2]) + push * gx
        fy += spring * (far[i + 1] + far[i + 3]) + push * gy
        xx += 2 * spring + 2 * push / area * gx * gx
        xy += 2 * push / area * gx * gy
        yy += 2 * spring + 2 * push / area * gy * gy
    determinant: cython.double = xx * yy - xy * xy
    if not determinant > 0:
        return
    dx: cython.double = 1.5 * (yy * fx - xy * fy) / determinant
    dy: cython.double = 1.5 * (xx * fy - xy * fx) / determinant
    before: cython.double = energy(far, count, 0, 0)
    for _ in range(8):
        if energy(far, count, dx, dy) < before:
            points[2 * v] += dx
            points[2 * v + 1] += dy
            return
        dx, dy = dx / 2, dy / 2


def energy(far: Floats, count: cython.int, x: cython.double, y: cython.double) -> cython.double:
    """Return the energy of the node's triangles, if it moves by (x, y)."""
    total: cython.double = 0
    i: cython.int
    for i in range(0, 4 * count, 4):
        twice: cython.double = (far[i] - x) * (far[i + 3] - y) - (far[i + 1] - y) * (far[i + 2] - x)
        if not twice > 0:
            return 1e300
        total += squares(far, i, x, y) * (1 + 4 / (twice * twice))
    return total


def squares(far: Floats, i: cython.int, x: cython.double, y: cython.double) -> cython.double:
    ax: cython.double = far[i] - x
    ay: cython.double = far[i + 1] - y
    bx: cython.double = far[i + 2] - x
    by: cython.double = far[i + 3] - y
    return 2 * (ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by)
