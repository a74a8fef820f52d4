"""How far apart the nodes of a drawing are."""

import numpy as np

from planum.core.kernel import Floats


def nearest_nodes(z: np.ndarray) -> np.ndarray:
    """Return the distance from each complex point to the nearest other; 1 if there is none."""
    from scipy.spatial import KDTree

    if len(z) < 2:
        return np.ones(len(z))
    places, place, count = np.unique(z, return_inverse=True, return_counts=True)
    points = np.column_stack((places.real, places.imag))
    return np.asarray(np.where(count > 1, 0, KDTree(points).query(points, [2])[0].ravel())[place])


def floor_ratio(points: Floats) -> float:
    """Return the distance of the closest two nodes over side / (2n - 2). The grid style reaches 1.

    That is a little above side / 2n, so that the gaps between components cannot break that
    guarantee.
    """
    if len(points) < 2:
        return np.inf
    closest = nearest_nodes(points @ (1, 1j)).min()
    return float(closest * (2 * len(points) - 2) / (np.ptp(points, axis=0).max() or 1))
