"""Walks for the outerplanarity test and the search for subdivisions: O(n + m).

state[v]   node -> the dart by which the search reached it, or one of the marks below
queue[i]   the nodes that the search has reached, for i < size
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
else:
    from planum.core.kernel import ConstInts, Ints

_FREE = cython.declare(cython.int, -1)
_TARGET = cython.declare(cython.int, -2)
_CLOSED = cython.declare(cython.int, -3)


def shortest_path(
    n: int, tail: ConstInts, sources: np.ndarray, targets: np.ndarray, avoided: np.ndarray
) -> np.ndarray:
    """Return the edges of a shortest path from a source to a target; empty if there is none."""
    marks = np.full(n, _FREE, np.int32)
    marks[targets] = _TARGET
    marks[avoided] = marks[sources] = _CLOSED
    state: Ints = marks
    queue: Ints = np.concatenate((sources, ints(n)), dtype=np.int32)
    darts: Ints
    first: Ints
    darts, first = group_by(tail, n)
    size: cython.int = len(sources)
    head: cython.int = 0
    last: cython.int = -1
    k: cython.int
    with cython.nogil:
        while head < size and last < 0:
            for k in range(first[queue[head]], first[queue[head] + 1]):
                w: cython.int = tail[darts[k] ^ 1]
                if state[w] == _TARGET:
                    last = darts[k]
                elif state[w] == _FREE:
                    state[w] = darts[k]
                    queue[size] = w
                    size += 1
            head += 1
        size = 0
        while last >= 0:
            queue[size] = last >> 1
            size += 1
            last = state[tail[last]]
    return np.asarray(queue)[:size].copy()


def heads_around(tail: ConstInts, succ: ConstInts, d: cython.int, count: cython.int) -> np.ndarray:
    """Return the heads of `count` consecutive darts around the tail of d, starting at d."""
    heads: Ints = ints(count)
    i: cython.int
    with cython.nogil:
        for i in range(count):
            heads[i] = tail[d ^ 1]
            d = succ[d]
    return np.asarray(heads)
