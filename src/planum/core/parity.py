"""Parities along a depth-first tree: O(n + m)."""

import cython
import numpy as np

from planum.core.search import depth_first

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstBytes, ConstInts
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import Bytes, ConstBytes, ConstInts
    from planum.core.search import DepthFirstSearch


def side_of_cut(n: cython.int, tail: ConstInts, is_cut: ConstBytes) -> np.ndarray:
    """Return whether each node is on the same side as the first node of its component."""
    search: DepthFirstSearch = depth_first(n, tail)
    side: Bytes = np.ones(n, np.uint8)
    v: cython.int
    with cython.nogil:
        for v in range(n):
            if search.parent[v] >= 0:
                e: cython.int = search.down[2 * search.entry[v] + 1] >> 1
                side[search.label[v]] = side[search.label[search.parent[v]]] ^ is_cut[e]
    return np.asarray(side).view(bool)


def tree_join(tail: ConstInts, odd: np.ndarray) -> np.ndarray:
    """Return whether each edge is in a forest whose nodes of odd degree are the `odd` ones.

    The first node of each component absorbs any remaining parity.
    """
    search: DepthFirstSearch = depth_first(len(odd), tail)
    owed: Bytes = odd[np.asarray(search.label)].astype(np.uint8)
    chosen: Bytes = np.zeros(len(tail) // 2, np.uint8)
    v: cython.int
    with cython.nogil:
        for v in range(len(owed) - 1, -1, -1):
            if owed[v] and search.parent[v] >= 0:
                chosen[search.down[2 * search.entry[v] + 1] >> 1] = 1
                owed[search.parent[v]] ^= 1
    return np.asarray(chosen).view(bool)
