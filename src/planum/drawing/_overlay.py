"""Which edges of a drawing with crossings lie over the rest."""

import numpy as np

from planum.core.arrays import offsets
from planum.core.kernel import Floats
from planum.core.subdivision import SubdividedGraph
from planum.drawing._sheet import SegmentGrid

_MOST_COUNTED = 20_000  # segments; counting the crossings of a dense graph is quadratic


def edges_on_top(split: SubdividedGraph, points: Floats, n: int) -> list[int]:
    """Return a minimal set of edges without which none cross, chosen greedily."""
    sheet = SegmentGrid(points, split.tail, n, 0.0)
    cost = np.hypot(*(points[split.tail[::2]] - points[split.tail[1::2]]).T)
    if len(cost) <= _MOST_COUNTED:
        cost = sheet.crossings(np.arange(len(cost), dtype=np.int32))
    order = np.argsort(np.bincount(split.edge, cost), kind="stable").astype(np.int32)
    return sorted(sheet.left_over(order, offsets(np.bincount(split.edge))))
