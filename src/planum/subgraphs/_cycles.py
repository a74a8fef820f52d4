"""The shortest cycle through each edge of a simple graph, by a bounded breadth-first search.

heads[start[v]:start[v + 1]]   the neighbours of v
seen[v]     node -> the last edge whose search reached v, at depth[v]
length[e]   edge -> the output
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
else:
    from planum.core.kernel import ConstInts, Ints, poll


def cycle_lengths(n: int, tail: ConstInts) -> np.ndarray:
    """For each edge that length; or, where the search gave up, minus a lower bound of it."""
    start: Ints
    darts, start = group_by(tail, n)
    heads: Ints = np.asarray(tail)[darts ^ 1]
    seen: Ints = np.full(n, -1, np.int32)
    depth: Ints = ints(n)
    queue: Ints = ints(n)
    length: Ints = ints(len(tail) // 2)
    e: cython.int
    i: cython.int
    with cython.nogil:
        for e in range(len(length)):
            poll(e)
            u: cython.int = tail[2 * e]
            v: cython.int = tail[2 * e + 1]
            if start[u + 1] - start[u] < start[v + 1] - start[v]:
                u, v = v, u  # the busier end is the easier to find
            seen[v], depth[v], queue[0] = e, 0, v
            done: cython.int = 0
            queued: cython.int = 1
            budget: cython.int = 400
            while done < queued and budget > 0 and seen[u] != e:
                a: cython.int = queue[done]
                done += 1
                length[e] = -max(3, depth[a] + 2)
                for i in range(start[a], min(start[a + 1], start[a] + budget)):
                    b: cython.int = heads[i]
                    if seen[b] != e and (a != v or b != u):
                        seen[b], depth[b], queue[queued] = e, depth[a] + 1, b
                        queued += 1
                budget -= start[a + 1] - start[a]
            if seen[u] == e:
                length[e] = depth[u] + 1
    return np.asarray(length)
