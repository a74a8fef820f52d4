"""The terminals of a flow: merging them within a plane map, and what they reach. O(m).

Two nodes on a face are merged by exchanging the successors of their corners, which splits the face.

role[v]    node -> SOURCE, SINK or 0
darts[i]   those of face f are darts[start[f] : start[f + 1]]; in `reachable`, those of a node
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstBytes, ConstInts, Ints
    from cython.cimports.planum.core.union_find import UnionFind
else:
    from planum.core.kernel import Bytes, ConstBytes, ConstInts, Ints
    from planum.core.union_find import UnionFind

SOURCE, SINK = 1, 2


def merge_along_edges(tail: ConstInts, succ: Ints, role: ConstBytes, sets: UnionFind) -> None:
    """Merge neighbours of the same role. The edge between them stays, as a loop."""
    pred: Ints = ints(len(succ))
    d: cython.int
    with cython.nogil:
        for d in range(len(succ)):
            pred[succ[d]] = d
        for d in range(0, len(succ), 2):
            u: cython.int = tail[d]
            if role[u] and role[u] == role[tail[d + 1]] and sets.union(u, tail[d + 1]):
                corner: cython.int = pred[d + 1]
                succ[corner] = succ[d]
                pred[succ[d]] = corner
                succ[d] = d + 1
                pred[d + 1] = d


def merge_across_faces(
    tail: ConstInts, succ: Ints, darts: ConstInts, start: ConstInts, chosen: Bytes, sets: UnionFind
) -> None:
    """Merge the `chosen` nodes that follow each other on a face."""
    f: cython.int
    i: cython.int
    with cython.nogil:
        for f in range(len(start) - 1):
            last: cython.int = -1
            for i in range(start[f], start[f + 1]):
                d: cython.int = darts[i]
                if chosen[tail[d]]:
                    if last >= 0 and sets.union(tail[last], tail[d]):
                        succ[last], succ[d] = succ[d], succ[last]
                    last = d


def representatives(n: cython.int, sets: UnionFind) -> np.ndarray:
    """Return the union-find representative of each node."""
    root: Ints = ints(n)
    v: cython.int
    with cython.nogil:
        for v in range(n):
            root[v] = sets.find(v)
    return np.asarray(root)


def reachable(
    tail: ConstInts, darts: ConstInts, start: ConstInts, is_open: ConstBytes, origins: ConstInts
) -> np.ndarray:
    """Return whether a path of open darts leads to each node from one of the distinct `origins`."""
    reached: Bytes = np.zeros(len(start) - 1, np.uint8)
    queue: Ints = ints(len(start) - 1)
    size: cython.int = len(origins)
    done: cython.int = 0
    i: cython.int
    with cython.nogil:
        for i in range(size):
            queue[i] = origins[i]
            reached[origins[i]] = 1
        while done < size:
            for i in range(start[queue[done]], start[queue[done] + 1]):
                w: cython.int = tail[darts[i] ^ 1]
                if is_open[darts[i]] and not reached[w]:
                    reached[w] = 1
                    queue[size] = w
                    size += 1
            done += 1
    return np.asarray(reached).view(bool)
