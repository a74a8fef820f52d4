"""The edges nearest to some nodes, by a breadth-first search in time linear in its output.

darts[start[v]:start[v + 1]]   the darts that leave v
state[v]   node -> `stamp` once this search has reached it, and `stamp` + 1 once it is finished
queue[i]   the nodes that are reached
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstBytes, ConstInts, Ints, Longs, poll
else:
    from planum.core.kernel import ConstBytes, ConstInts, Ints, Longs, poll


class Balls:
    def __init__(self, n: int, tail: ConstInts) -> None:
        self._tail, self._stamp = tail, 0
        self._darts, self._start = group_by(tail, n)
        self._state, self._queue = np.zeros(n, np.int64), ints(n)

    def around(self, centres: ConstInts, usable: ConstBytes, limit: cython.int) -> np.ndarray:
        """Return up to `limit` of the edges that are `usable`, the nearest first."""
        self._stamp += 2
        stamp: cython.longlong = self._stamp
        tail: ConstInts = self._tail
        darts: Ints = self._darts
        start: Ints = self._start
        state: Longs = self._state
        queue: Ints = self._queue
        edges: Ints = ints(limit)
        count: cython.int = 0
        queued: cython.int = 0
        done: cython.int = 0
        i: cython.int
        with cython.nogil:
            for i in range(len(centres)):
                if state[centres[i]] < stamp:
                    state[centres[i]] = stamp
                    queue[queued] = centres[i]
                    queued += 1
            while done < queued and count < limit:
                poll(done)
                v: cython.int = queue[done]
                for i in range(start[v], start[v + 1]):
                    d: cython.int = darts[i]
                    w: cython.int = tail[d ^ 1]
                    is_listed: cython.bint = state[w] > stamp or (w == v and d & 1 == 1)
                    if usable[d >> 1] and not is_listed and count < limit:
                        edges[count] = d >> 1
                        count += 1
                        if state[w] < stamp:
                            state[w] = stamp
                            queue[queued] = w
                            queued += 1
                state[v] = stamp + 1
                done += 1
        return np.asarray(edges)[:count]
