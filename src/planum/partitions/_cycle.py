"""The cycle step of the Lipton-Tarjan separator, which cuts the middle levels: O(n + m).

An Euler tour of the breadth-first tree counts each middle vertex on entering it. Non-tree edges are
non-crossing chords of this tour. Two corners of one face, with the tree paths between them, form a
closed curve, whose inside holds what the tour counted from one corner to the other. So the map need
not be contracted or triangulated: the curve already meets each level at most twice.

weight[v]   vertex -> count   of middle vertices in its subtree
count[v]    vertex -> count   of the tour just before it enters v
before[k]   slot -> count     of the tour when it comes to slot k
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.compact import CompactMap
    from cython.cimports.planum.core.kernel import Bytes, Ints, poll
else:
    from planum.core.compact import CompactMap
    from planum.core.kernel import Bytes, Ints, poll


def level_starts(compact: CompactMap, root: cython.int, end: cython.int) -> np.ndarray:
    """Return the first vertex of each level of the component root..end-1, and then `end`."""
    start: Ints = ints(end - root + 1)
    levels: cython.int = 1
    v: cython.int
    start[0] = root
    with cython.nogil:
        for v in range(root + 1, end):
            if compact.entry[v] >= compact.first[start[levels - 1]]:
                start[levels] = v
                levels += 1
    start[levels] = end
    return np.asarray(start)[: levels + 1]


def cut_middle(
    compact: CompactMap, root: cython.int, end: cython.int, low: cython.int, high: cython.int
) -> np.ndarray:
    """Return 0 (outside the curve), 1 (inside) or 2 (on it) for each vertex low..high-1.

    There must be at least two such vertices.
    """
    weight: Ints = np.zeros(compact.n, np.int32)
    count: Ints = ints(compact.n)
    before: Ints = ints(compact.slots)
    place: Bytes = np.zeros(high - low, np.uint8)
    v: cython.int
    with cython.nogil:
        for v in range(high - 1, root, -1):
            weight[v] += v >= low
            weight[_parent(compact, v)] += weight[v]
        count[root] = 0
        for v in range(root, end):
            poll(v)
            _count_around(compact, v, low <= v < high, weight, count, before)
        _trace(compact, root, low, count, before, place)
    return np.asarray(place)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _parent(compact: CompactMap, v: cython.int) -> cython.int:
    parent: cython.int = compact.head[compact.twin[compact.entry[v]]]
    return parent


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _next(compact: CompactMap, v: cython.int, k: cython.int) -> cython.int:
    return k + 1 if k + 1 < compact.first[v + 1] else compact.first[v]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _count_around(
    compact: CompactMap, v: cython.int, counts: cython.bint, weight: Ints, count: Ints, before: Ints
) -> cython.void:
    """Set `before` for the slots of v and `count` for its children, in the order of the tour."""
    entry: cython.int = compact.entry[v]
    k: cython.int = compact.twin[entry] if entry >= 0 else compact.first[v + 1] - 1
    so_far: cython.int = count[v] + counts
    _: cython.int
    for _ in range(compact.first[v + 1] - compact.first[v]):
        k = _next(compact, v, k)
        before[k] = so_far
        w: cython.int = compact.head[k]
        if compact.entry[w] == k:
            count[w] = so_far
            so_far += weight[w]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _trace(
    compact: CompactMap, root: cython.int, low: cython.int, count: Ints, before: Ints, place: Bytes
) -> cython.void:
    """Follow a face until the count has risen by a third, and mark the curve that this closes.

    A chord that skips over two thirds leads into the face behind it. One that skips a third or
    more is the answer. Any other step adds less than a third, so the total stays within two thirds.
    """
    total: cython.int = len(place)
    u: cython.int = root
    v: cython.int = root
    k: cython.int = compact.first[root]
    opened: cython.int = 0
    reached: cython.int = before[k]
    while 3 * (reached - opened) < total:
        w: cython.int = compact.head[k]
        back: cython.int = compact.twin[k]
        in_tree: cython.bint = compact.entry[w] == k or compact.entry[v] == back
        skipped: cython.int = 0 if in_tree else before[back] - before[k]
        if 3 * skipped >= total:
            u = v
            opened = before[k]
        if 3 * skipped > 2 * total:
            k = _next(compact, v, k)
        else:
            reached += skipped + (compact.entry[w] == k and low <= w < low + total)
            v = w
            k = _next(compact, w, back)
    for w in range(low, low + total):
        place[w - low] = opened <= count[w] < reached
    while max(u, v) >= low:
        w = max(u, v)
        if w < low + total:
            place[w - low] = 2
        if u == v:
            break
        u = min(u, v)
        v = _parent(compact, w)
