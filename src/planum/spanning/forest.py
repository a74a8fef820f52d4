"""Kruskal's spanning forest.

leader[v]   node -> node   towards the root of its tree; at the root, minus its size
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints, poll
else:
    from planum.core.kernel import Bytes, ConstInts, Ints, poll


def first_forest(n: int, tail: ConstInts, order: ConstInts) -> np.ndarray:
    """Return for each edge, whether it joins two trees when the edges come in this order."""
    leader: Ints = np.full(n, -1, np.int32)
    joins: Bytes = np.zeros(len(tail) // 2, np.uint8)
    i: cython.int
    with cython.nogil:
        for i in range(len(order)):
            poll(i)
            u: cython.int = tail[2 * order[i]]
            v: cython.int = tail[2 * order[i] + 1]
            while leader[u] >= 0:
                u = leader[u]
            while leader[v] >= 0:
                v = leader[v]
            if u != v:
                if leader[u] > leader[v]:
                    u, v = v, u
                leader[u] += leader[v]
                leader[v] = u
                joins[order[i]] = 1
    return np.asarray(joins).view(bool)
