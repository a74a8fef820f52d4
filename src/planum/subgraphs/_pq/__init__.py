"""Two planarization heuristics on the PQ-tree (Jayakumar's thesis, 9.2 and 9.3).

Each takes a simple biconnected graph on nodes 0..n-1 whose dart d leaves tail[d], and positive
weights or None. The result is true for each edge kept, and those edges are planar.
"""

import numpy as np
import numpy.typing as npt

from planum.core.kernel import Floats, Ints
from planum.core.search import depth_first
from planum.orderings.st_graph import st_levels
from planum.subgraphs._pq.deletion import LeafDeletion

__all__ = ["ozawa_takahashi", "planarize"]


def ozawa_takahashi(n: int, tail: Ints, weights: Floats | None) -> npt.NDArray[np.bool_]:
    """Return the kept edges. Any leaf may go, so a node may lose all its edges: O(n (n + m))."""
    return _kept(n, tail, weights, any_leaf=True)


def planarize(n: int, tail: Ints, weights: Floats | None) -> npt.NDArray[np.bool_]:
    """Return the kept edges, which are connected: only edges into the new node go. O(n^2)."""
    return _kept(n, tail, weights, any_leaf=False)


def _kept(n: int, tail: Ints, weights: Floats | None, any_leaf: bool) -> npt.NDArray[np.bool_]:
    m = len(tail) // 2
    if n < 5:
        return np.ones(m, np.bool_)
    # Scaled so that no sum overflows, and no weight vanishes.
    costs = np.ones(m) if weights is None else np.maximum(weights / weights.max(), 1e-300)
    return LeafDeletion(_levels(n, tail, int(costs.argmax())), tail, costs, any_leaf).run()


def _levels(n: int, tail: Ints, st_edge: int) -> Ints:
    """Return the nodes' own numbers if they are an st-numbering; else one for `st_edge`."""
    low, high = np.minimum(tail[::2], tail[1::2]), np.maximum(tail[::2], tail[1::2])
    if (high - low).max() == n - 1 and all(
        np.count_nonzero(np.bincount(ends)) == n - 1 for ends in (low, high)
    ):
        return np.arange(n, dtype=np.int32)
    first = tail[2 * st_edge : 2 * st_edge + 2]
    return st_levels(depth_first(n, np.concatenate((first, tail)), int(first[0])))
