"""Rotating a finished drawing."""

import numpy as np

from planum.core.kernel import Floats

_MOST_SIDES = 200  # of the convex hull that are tried: the longest


def rotated_to_fit(points: Floats) -> Floats:
    """Return the drawing rotated to its smallest bounding box, in landscape orientation."""
    from scipy.spatial import ConvexHull

    z = (points - points.mean(axis=0)) @ (1, 1j)
    hull = z[ConvexHull(np.column_stack((z.real, z.imag)), qhull_options="QJ").vertices]
    sides = np.roll(hull, -1) - hull
    turns = np.exp(-1j * np.angle(sides[np.argsort(-np.abs(sides))[:_MOST_SIDES]]))
    turned = np.outer(turns := np.append(turns, 1j * turns), hull)
    width, height = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    area = (width + 1) * (height + 1) ** 1.01  # of equal boxes, the wide one
    area[len(area) // 2 :] *= 1.0015  # a hull side is made vertical only for a clear gain
    z *= turns[np.argmax(area < area.min() * (1 + 1e-6))]
    return np.column_stack((z.real, z.imag))
