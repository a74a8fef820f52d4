"""Counting the spanning trees of a small graph in floating point, yet exactly: O(m + n^3).

link[n * u + v]   for v < u, the weight between these nodes; at first the number of edges

The nodes are condensed from the last down, and the count is the product of their pivots. As with
Grassmann, Taksar and Heyman, a pivot is the sum of the node's weights, so nothing is subtracted.
Condensing one of k + 1 nodes then changes each new weight by at most k + 2 roundings, and a sum
over the trees by k - 1 times as many. With the pivots that makes under n^3 roundings of 2^-53.
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Floats
else:
    from planum.core.kernel import ConstInts, Floats

MOST_NODES = 32


def count_small(n: cython.int, tail: ConstInts) -> tuple[int | None, bool]:
    """Return the count, unless rounding may have changed it; and whether edges are parallel.

    There are from 1 to MOST_NODES nodes, so that nothing overflows or underflows.
    """
    link: Floats = np.zeros(n * n)
    has_parallels: cython.bint = False
    count: cython.double = 1
    d: cython.int
    u: cython.int
    v: cython.int
    w: cython.int
    with cython.nogil:
        for d in range(0, len(tail), 2):
            u, v = max(tail[d], tail[d + 1]), min(tail[d], tail[d + 1])
            has_parallels = has_parallels or link[n * u + v] > 0
            link[n * u + v] += 1
        for u in range(n - 1, 0, -1):
            pivot: cython.double = 0
            for v in range(u):
                pivot += link[n * u + v]
            count *= pivot
            for v in range(1, u):
                if link[n * u + v] > 0:
                    part: cython.double = link[n * u + v] / pivot
                    for w in range(v):
                        link[n * v + w] += part * link[n * u + w]
    return (round(count) if count < 2.0**51 / (n * n * n) else None), bool(has_parallels)
