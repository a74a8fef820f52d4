"""Triangulations grown one node at a time: O(n).

tail[d], succ[d]   the map so far, for d < size
picks[i]           the dart into whose face node i + 2 goes (input)
chain[i]           the lower or upper hull of the points so far, from left to right
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints, poll, prefetch
    from cython.cimports.planum.core.orientation import orientation
else:
    from planum.core.kernel import ConstFloats, ConstInts, Ints, poll, prefetch
    from planum.core.orientation import orientation


def stack_nodes(picks: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    """Return `tail` and `succ` of a stacked triangulation: each node is joined to one face."""
    # Not a Rotation: keeping `pred` too takes over twice the time.
    tail: Ints = ints(max(2, 6 * len(picks)))
    succ: Ints = ints(len(tail))
    tail[0] = succ[0] = 0
    tail[1] = succ[1] = 1
    size: cython.int = 2
    i: cython.int
    j: cython.int
    with cython.nogil:
        for i in range(len(picks)):
            poll(i)
            if i + 8 < len(picks):
                prefetch(succ, picks[i + 8])
                prefetch(tail, picks[i + 8])
            sides: cython.int = 3 if i > 0 else 2
            corner: cython.int = picks[i]
            for j in range(sides):  # clockwise around the face
                d: cython.int = size + 2 * j
                tail[d] = tail[corner]
                tail[d + 1] = i + 2
                succ[d] = succ[corner]
                succ[d + 1] = d - 1 if j > 0 else size + 2 * sides - 1
                succ[corner] = d
                corner = succ[d] ^ 1
            size += 2 * sides
    return np.asarray(tail), np.asarray(succ)


def sweep_points(xy: ConstFloats) -> np.ndarray:
    """Return the edges that join each point, in order of x, to all earlier ones that it sees."""
    n: cython.int = len(xy) // 2
    tail: Ints = ints(6 * n)
    chain: Ints = ints(n)
    size: cython.int = 0
    v: cython.int
    turn: cython.int
    with cython.nogil:
        for v in range(1, n):
            tail[size] = v - 1
            tail[size + 1] = v
            size += 2
        for turn in range(-1, 2, 2):
            height: cython.int = 0
            for v in range(n):
                poll(v)
                while height >= 2:
                    a: cython.int = 2 * chain[height - 2]
                    b: cython.int = 2 * chain[height - 1]
                    c: cython.int = 2 * v
                    if orientation(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1]) != turn:
                        break
                    height -= 1
                    tail[size] = chain[height - 1]
                    tail[size + 1] = v
                    size += 2
                chain[height] = v
                height += 1
    return np.asarray(tail)[:size].reshape(-1, 2)
