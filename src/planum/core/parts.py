"""Components, blocks and bundles of parallel edges: O(n + m).

component[u]     node -> component
block[e]         edge -> block     -1 for a loop
block_above[v]   vertex -> block   of the tree edge from parent[v] in a search; -1 for a root
leader[e]        edge -> edge      the first between the same two nodes
latest[v]        node -> edge      the first from the current node to v, if there is one
"""

from typing import NamedTuple

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.search import depth_first
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, prefetch
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import ConstInts, Ints, prefetch
    from planum.core.search import DepthFirstSearch


def components(n: int, tail: ConstInts) -> tuple[int, np.ndarray]:
    """Return the number of components, and each node's, numbered in order of first nodes."""
    search = depth_first(n, tail)
    is_root = np.asarray(search.parent) < 0
    component = ints(n)
    component[np.asarray(search.label)] = np.cumsum(is_root) - 1
    return int(is_root.sum()), component


def blocks(n: int, tail: ConstInts) -> tuple[int, np.ndarray]:
    """Return the number of blocks, and each edge's. A bridge is a block; a loop is in none."""
    search: DepthFirstSearch = depth_first(n, tail)
    block_above: Ints = ints(n)
    block: Ints = ints(len(tail) // 2)
    with cython.nogil:
        count: cython.int = number_blocks(search, block_above, block)
    return count, np.asarray(block)


def number_blocks(search: DepthFirstSearch, block_above: Ints, block: Ints) -> cython.int:
    """Fill `block_above` and `block` from the lowpoints, and return the number of blocks."""
    count: cython.int = 0
    v: cython.int
    k: cython.int
    for v in range(search.n):
        parent: cython.int = search.parent[v]
        if parent < 0:
            block_above[v] = -1
        elif search.low[v] >= parent:
            block_above[v] = count
            count += 1
        else:
            block_above[v] = block_above[parent]
    for k in range(search.m):
        block[k] = -1
    for k in range(search.first[search.n]):
        lower: cython.int = search.down[2 * k]
        block[search.down[2 * k + 1] >> 1] = block_above[max(lower, ~lower)]
    return count


class Bundles(NamedTuple):
    """The edges grouped by their two ends, whichever way they run, in order of appearance."""

    of_edge: np.ndarray  # edge -> bundle
    first: np.ndarray  # bundle -> its first edge


def bundles(n: int, tail: ConstInts) -> Bundles:
    """Return the classes of parallel edges. The loops at a node form one too."""
    m: cython.int = len(tail) // 2
    ends = np.asarray(tail)
    lower: Ints = np.minimum(ends[::2], ends[1::2])
    order: Ints = group_by(lower, n)[0]
    latest: Ints = np.full(n, -1, np.int32)
    leader: Ints = ints(m)
    of_edge: Ints = ints(m)
    first: Ints = ints(m)
    count: cython.int = 0
    i: cython.int
    e: cython.int
    with cython.nogil:
        for i in range(m):
            if i + 16 < m:
                prefetch(lower, order[i + 16])
            e = order[i]
            upper: cython.int = max(tail[2 * e], tail[2 * e + 1])
            if latest[upper] < 0 or lower[latest[upper]] != lower[e]:
                latest[upper] = e
            leader[e] = latest[upper]
        for e in range(m):
            if leader[e] == e:
                of_edge[e] = count
                first[count] = e
                count += 1
            else:
                of_edge[e] = of_edge[leader[e]]
    return Bundles(np.asarray(of_edge), np.asarray(first)[:count])


def has_parallel_edges(n: int, tail: ConstInts, directed: bool = False) -> bool:
    """Return whether two edges have the same ends. If `directed`, opposite arcs do not count."""
    u, v = np.asarray(tail).reshape(-1, 2).T
    if not directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    pairs = u * np.int64(n) + v
    pairs.sort()  # vectorised, and several times as fast as `bundles`
    return bool((pairs[1:] == pairs[: len(pairs) - 1]).any())


def renumbered(ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the nodes that `ends` uses, ascending, and `ends` as indices into them."""
    nodes, places = np.unique(ends, return_inverse=True)
    return nodes, places.reshape(-1, 2).astype(np.int32)
