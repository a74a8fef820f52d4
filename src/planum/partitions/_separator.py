"""The planar separator of Lipton and Tarjan, "A separator theorem for planar graphs" (1979).

It consists of two breadth-first levels and, if necessary, a cycle between them.
"""

import numpy as np

from planum.core.compact import CompactMap
from planum.core.kernel import Bytes, Ints
from planum.core.sorting import group_by
from planum.partitions._cycle import cut_middle, level_starts

SEPARATOR = 2


def sides(compact: CompactMap) -> Bytes:
    """Return 0, 1 or SEPARATOR for each vertex: pieces of at most 2n/3, assigned to two sides."""
    n, count = compact.n, compact.components
    roots = np.asarray(compact.root)[: count + 1]
    sizes = np.diff(roots)
    if not n or 3 * sizes.max() <= 2 * n:
        return np.repeat(_assign_sides(sizes), sizes)
    c = int(np.argmax(sizes))
    piece = _cut(compact, int(roots[c]), int(roots[c + 1]))
    pieces = np.array([np.count_nonzero(piece == p) for p in range(5)], np.int32)
    pieces[SEPARATOR] = 0
    assigned = _assign_sides(
        np.concatenate((pieces, sizes[:c], [0], sizes[c + 1 :]), dtype=np.int32)
    )
    assigned[SEPARATOR] = SEPARATOR
    side = np.repeat(assigned[5:], sizes)
    side[roots[c] : roots[c + 1]] = assigned[piece]
    return side


def _cut(compact: CompactMap, root: int, end: int) -> Bytes:
    """Return each vertex's piece of a component: 3 above the middle, 4 below, 0 or 1 within."""
    limit = 2 * compact.n // 3
    starts = level_starts(compact, root, end)
    start = np.concatenate(([root], starts, [end]), dtype=np.int32)  # an empty level at each end
    size = np.diff(start)
    median = int(np.searchsorted(start, (root + end - 1) // 2, "right")) - 1
    # A level costs its size, and two for each level left in the middle. The theorem bounds the sum.
    steps = np.arange(0, 2 * len(size), 2, dtype=np.int32)
    upper = int(np.argmin(size[: median + 1] - steps[: median + 1]))
    lower = median + 1 + int(np.argmin(size[median + 1 :] + steps[median + 1 :]))
    low, high = int(start[upper + 1]), int(start[lower])
    piece = np.full(end - root, SEPARATOR, np.uint8)
    piece[: start[upper] - root] = 3
    piece[start[lower + 1] - root :] = 4
    piece[low - root : high - root] = (
        cut_middle(compact, root, end, low, high) if high - low > max(limit, 1) else 0
    )
    # One level may be enough, and smaller. The median always is enough.
    enough = np.flatnonzero((start[:-1] - root <= limit) & (end - start[1:] <= limit))
    enough = enough[size[enough] == size[enough].min()]
    level = enough[np.argmin(abs(enough - median))]
    if size[level] <= np.count_nonzero(piece == SEPARATOR) or end - root == 1:
        piece = np.repeat(
            np.array([3, SEPARATOR, 4], np.uint8),
            [start[level] - root, size[level], end - start[level + 1]],
        )
    return piece


def _assign_sides(sizes: Ints) -> Bytes:
    """Return each piece's side. Side 0 takes the largest ones, as many as give the best balance."""
    largest = int(sizes.max(initial=0))
    order = group_by(largest - sizes, largest + 1)[0]
    taken = np.concatenate(([0], np.cumsum(sizes[order])))
    side = np.ones(len(sizes), np.uint8)
    side[order[: np.argmin(np.maximum(taken, taken[-1] - taken))]] = 0
    return side
