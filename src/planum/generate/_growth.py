"""Triangulations grown one node at a time: O(n).

picks[i]           the dart into whose face node i + 2 goes (input)
chain[i]           the lower or upper hull of the points so far, from left to right
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, Ints, poll, prefetch
    from cython.cimports.planum.core.orientation import orientation
    from cython.cimports.planum.core.rotation import Rotation
else:
    from planum.core.kernel import ConstFloats, ConstInts, Ints, poll, prefetch
    from planum.core.orientation import orientation
    from planum.core.rotation import Rotation


def stack_nodes(picks: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    """`tail` and `succ`: start from one edge, and join each new node to all corners of a face."""
    plane: Rotation = Rotation(len(picks) + 2, max(1, 3 * len(picks)))
    i: cython.int
    with cython.nogil:
        plane.nodes = 2
        plane.insert(plane.new_edge(), 0, -1, 1, -1)
        for i in range(len(picks)):
            poll(i)
            if i + 8 < len(picks):
                prefetch(plane.succ, picks[i + 8])
                prefetch(plane.tail, picks[i + 8])
            v: cython.int = plane.new_node()
            corner: cython.int = picks[i]
            for _ in range(3 if i > 0 else 2):  # clockwise around the face
                d: cython.int = plane.new_edge()
                plane.attach(d, plane.tail[corner], corner)
                plane.attach(d ^ 1, v, plane.out[v])
                corner = plane.succ[d] ^ 1
    return plane.arrays()


def sweep_points(xy: ConstFloats) -> np.ndarray:
    """The edges when each point, in order of x, is joined to all earlier ones that it sees."""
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
