"""The last resort of a drawing with pins: moving single nodes until nothing crosses."""

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.core.random import Random
from planum.core.sorting import group_by
from planum.drawing._crossings import is_plane
from planum.drawing._sheet import SegmentGrid
from planum.drawing._spacing import nearest_nodes

_CLEARANCES = (0.2, 0.05, 0.01, 0.05, 0.01, 0.002) * 3  # over the usual distance between nodes
_MOST_MOVED = 2000
_BATCH = 4  # nodes between clock checks


def repaired(
    points: Floats, tail: Ints, pinned: np.ndarray, rng: Generator, clock: Clock
) -> Floats | None:
    """Return a plane drawing of a simple graph, in which only nodes at crossings moved; or None."""
    n, ends = len(points), tail.reshape(-1, 2)
    darts, start = group_by(tail, n)
    usual = float(np.median(nearest_nodes(points @ (1, 1j))))
    for clearance in _CLEARANCES:
        if is_plane(points, tail):
            return points
        sheet = SegmentGrid(points, tail, n, clearance * usual)
        at_fault = ends[sheet.crossings(np.arange(len(ends), dtype=np.int32)) > 0]
        moved = np.setdiff1d(at_fault, pinned).astype(np.int32)
        if not 0 < len(moved) <= _MOST_MOVED:
            return None
        for nodes in np.array_split(rng.permutation(moved), 1 + len(moved) // _BATCH):
            if not clock.proceed(0):
                return None
            sheet.untangle(nodes, darts, start, 100, Random(rng), True)
        points = sheet.points()
    return points if is_plane(points, tail) else None
