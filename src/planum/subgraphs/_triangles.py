"""The filters' inner loops.

score[u * n + v]   of a pair of nodes
waiting[i]         the nodes that are not yet in the graph, in increasing order
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints
    from cython.cimports.planum.planarity.incremental.blocks import Growth
else:
    from planum.core.kernel import ConstFloats, ConstInts, Ints
    from planum.planarity.incremental.blocks import Growth


def best_node(
    score: ConstFloats,
    n: cython.Py_ssize_t,
    waiting: ConstInts,
    a: cython.int,
    b: cython.int,
    c: cython.int,
) -> tuple[float, int]:
    """Return the highest sum of a waiting node's scores with a, b and c, and the first such
    node.
    """
    best: cython.int = -1
    most: cython.double = 0
    i: cython.int
    for i in range(len(waiting)):
        v: cython.int = waiting[i]
        gain: cython.double = score[a * n + v] + score[b * n + v] + score[c * n + v]
        if gain > most or best < 0:
            most, best = gain, v
    return most, best


def corners_of(growth: Growth) -> np.ndarray:
    """Return rows (v, a, b), where b follows a around v. A triangulation is one rigid skeleton."""
    corners: Ints = ints(6 * growth.m)
    count: cython.int = 0
    v: cython.int
    for v in range(growth.n):
        first: cython.int = growth.darts.home[growth.port[v]]
        d: cython.int = first
        while True:
            corners[count] = v
            corners[count + 1] = growth.darts.at[d ^ 1].tail
            d = growth.darts.at[d].succ
            corners[count + 2] = growth.darts.at[d ^ 1].tail
            count += 3
            if d == first:
                break
    assert count == len(corners)
    return np.asarray(corners).reshape(-1, 3)
