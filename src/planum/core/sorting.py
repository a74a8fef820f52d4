"""Sorting. The counting sort takes O(items + keys)."""

import cython
import numpy as np

from planum.core.arrays import ints, spans

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
else:
    from planum.core.kernel import ConstInts, Ints


def group_by(keys: ConstInts, bound: cython.int) -> tuple[np.ndarray, np.ndarray]:
    """Return the stable order of keys in 0..bound-1, and where each key's run starts in it.

    `group_by(tail, n)` lists the darts by node.
    """
    order: Ints = ints(len(keys))
    start: Ints = np.zeros(bound + 2, np.int32)
    i: cython.int
    with cython.nogil:
        for i in range(len(keys)):
            start[keys[i] + 2] += 1
        for i in range(bound):
            start[i + 2] += start[i + 1]
        for i in range(len(keys)):
            order[start[keys[i] + 1]] = i
            start[keys[i] + 1] += 1
    return np.asarray(order), np.asarray(start)[: bound + 1]


def pairs_within(keys: ConstInts, bound: cython.int) -> np.ndarray:
    """Return all pairs i < j with the same key, as rows."""
    order, start = group_by(keys, bound)
    place = np.arange(len(order))
    later = start[np.asarray(keys)[order] + 1] - place - 1
    return np.column_stack((np.repeat(order, later), order[spans(place + 1, later)]))


def stable_order(values: np.ndarray) -> np.ndarray:
    """Return NumPy's stable argsort, computed several times faster by its vectorised sorts."""
    order = np.argsort(values)
    ordered = values[order]
    rises = ordered[1:] != ordered[: len(ordered) - 1]
    if rises.all():
        return order
    order[1:] += np.cumsum(rises) << 32
    return np.sort(order) & 0xFFFFFFFF


def order_of_points(points: np.ndarray) -> np.ndarray:
    """Return the stable order of points by x, then by y."""
    order = stable_order(np.ascontiguousarray(points[:, 0]))
    x, y = points.take(order, axis=0).T
    last = len(order) - 1
    if ((x[1:] == x[:last]) & (y[1:] < y[:last])).any():  # measured points seldom share an x
        by_y = stable_order(np.ascontiguousarray(y))
        order = order[by_y[stable_order(x[by_y])]]
    return np.asarray(order, np.int32)
