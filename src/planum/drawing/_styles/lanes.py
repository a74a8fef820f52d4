"""Straightening the edges of a level drawing, while each keeps its lane on every level.

x[k]        where an edge crosses a level; the same edge is at k - 1 below and at k + 1 above
lane[i]     the k of the crossings, outwards from a level's node
start[r]    row -> i   row 2v is left of the node on level v, and row 2v + 1 right of it
column[v]   level -> the x of its node
"""

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import Floats, Ints, poll
else:
    from planum.core.kernel import Floats, Ints, poll


def straighten(x: Floats, lane: Ints, start: Ints, column: Floats) -> None:
    """Move each point midway between its neighbours, or as near as the inner lanes allow."""
    passes: cython.int = min(2000, 50 * len(column), 1 + 50_000_000 // len(x))
    row: cython.int
    i: cython.int
    with cython.nogil:
        for _ in range(passes):
            poll(-1)
            for row in range(len(start) - 1):
                sign: cython.double = 1 if row & 1 else -1
                reach: cython.double = 0.3
                for i in range(start[row], start[row + 1]):
                    wanted: cython.double = (x[lane[i] - 1] + x[lane[i] + 1]) / 2 - column[row >> 1]
                    reach = max(reach + 0.3, sign * wanted)
                    x[lane[i]] = column[row >> 1] + sign * reach
