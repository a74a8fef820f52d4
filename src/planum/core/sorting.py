"""Counting sorts: O(items + keys)."""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
else:
    from planum.core.kernel import ConstInts, Ints


def group_by(keys: ConstInts, bound: cython.int) -> tuple[np.ndarray, np.ndarray]:
    """The stable order of keys in 0..bound-1, and where the run of each key starts in it.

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
