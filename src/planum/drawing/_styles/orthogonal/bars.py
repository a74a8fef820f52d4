"""The constraint graph of one-dimensional compaction.

Its nodes are *bars*: maximal runs of edges perpendicular to the direction of compaction.

A *rule* (a, b, gap) is a separation constraint: bar b lies at least `gap` beyond bar a.

low[b], high[b]   bar -> the first and the last row that it covers
latest[row]       the bar that the sweep has met last in that row; -1 if none
seen_by[a]        bar -> the last bar that got a rule from it
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
else:
    from planum.core.kernel import ConstInts, Ints, poll


def facing_bars(order: ConstInts, low: ConstInts, high: ConstInts) -> np.ndarray:
    """Return the pairs of bars that see each other along a row, given them sorted by position."""
    latest: Ints = np.full(np.max(high) + 1, -1, np.int32)
    seen_by: Ints = np.full(len(order), -1, np.int32)
    pairs: Ints = ints(6 * len(order))  # the visibility graph is planar
    size: cython.int = 0
    i: cython.int
    row: cython.int
    with cython.nogil:
        for i in range(len(order)):
            poll(i)
            b: cython.int = order[i]
            for row in range(low[b], high[b] + 1):
                a: cython.int = latest[row]
                latest[row] = b
                if a >= 0 and seen_by[a] != b:
                    seen_by[a] = b
                    pairs[size] = a
                    pairs[size + 1] = b
                    size += 2
    return np.asarray(pairs)[:size].reshape(-1, 2)


def least_places(
    bars: cython.int, before: ConstInts, after: ConstInts, gap: ConstInts
) -> np.ndarray:
    """Return each bar's least coordinate, by longest paths. Rules on or after a cycle may fail."""
    rules: Ints
    start: Ints
    rules, start = group_by(before, bars)
    blocked: Ints = np.bincount(after, minlength=bars).astype(np.int32)
    place: Ints = np.zeros(bars, np.int32)
    ready: Ints = ints(bars)
    count: cython.int = 0
    done: cython.int
    i: cython.int
    with cython.nogil:
        for i in range(bars):
            if blocked[i] == 0:
                ready[count] = i
                count += 1
        for done in range(bars):
            if done == count:
                break
            a: cython.int = ready[done]
            for i in range(start[a], start[a + 1]):
                b: cython.int = after[rules[i]]
                place[b] = max(place[b], place[a] + gap[rules[i]])
                blocked[b] -= 1
                if blocked[b] == 0:
                    ready[count] = b
                    count += 1
    return np.asarray(place)
