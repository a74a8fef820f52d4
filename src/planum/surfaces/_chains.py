"""Partial rotations, in which `succ` is -1 at some darts, so that a node has chains and no cycle.

In this package a face goes on from dart d to `succ[d ^ 1]`. That walks it clockwise, and needs no
`pred`. *Corner* d is the angle before dart d, and lies in the face of d.

follows[d]   dart -> 1 if it is the successor of a dart
seen[d]      dart -> 1 once its node has been gone round
"""

import cython
import numpy as np

from planum.core.cycles import close_cycles, node_cycles
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints
else:
    from planum.core.kernel import Bytes, ConstInts, Ints


def any_rotation(n: int, tail: ConstInts) -> np.ndarray:
    """Return the rotation that has each node's darts in the order of their ids."""
    return close_cycles(*group_by(tail, n))


def darts_of(edges: np.ndarray) -> np.ndarray:
    """Return the two darts of each of these edges."""
    return np.ravel(2 * edges[:, None] + np.arange(2))


def faces_of(succ: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the face of each dart of a whole rotation, and the length of each face."""
    face, _, start = node_cycles(succ.reshape(-1, 2)[:, ::-1].ravel())
    return face, np.diff(start)


def genus_of(n: int, succ: np.ndarray) -> int:
    """Return the genus of a whole rotation of a connected graph."""
    return (2 - n + len(succ) // 2 - len(faces_of(succ)[1])) // 2


def completed(partial: ConstInts, hint: ConstInts) -> np.ndarray:
    """Return a rotation that joins each node's chains, in the order that `hint` has their heads."""
    succ: Ints = np.array(partial)
    follows: Bytes = np.zeros(len(succ), np.uint8)
    seen: Bytes = np.zeros(len(succ), np.uint8)
    start: cython.int
    d: cython.int
    with cython.nogil:
        for d in range(len(succ)):
            if partial[d] >= 0:
                follows[partial[d]] = 1
        for start in range(len(succ)):
            if follows[start] or seen[start]:
                continue
            last: cython.int = -1
            d = start
            while not seen[d]:
                seen[d] = 1
                if not follows[d]:
                    if last >= 0:
                        succ[last] = d
                    last = d
                    while partial[last] >= 0:
                        last = partial[last]
                d = hint[d]
            succ[last] = start
    return np.asarray(succ)
