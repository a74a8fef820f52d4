"""The last resort of a drawing with pins: moving single nodes until nothing crosses."""

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.core.random import Random
from planum.core.sorting import group_by
from planum.drawing._crossings import is_plane
from planum.drawing._sheet import Sheet
from planum.drawing.pictures.sizes import nearest_nodes

_CLEARANCES = (0.2, 0.05, 0.01, 0.05, 0.01, 0.002) * 3  # over the usual distance between nodes
_MOST_MOVED = 2000


def repaired(points: Floats, tail: Ints, pinned: np.ndarray, rng: Generator) -> Floats | None:
    """A plane drawing of a simple graph, in which only nodes at crossings have moved; or None."""
    n, ends = len(points), tail.reshape(-1, 2)
    darts, start = group_by(tail, n)
    usual = float(np.median(nearest_nodes(points @ (1, 1j))))
    for clearance in _CLEARANCES:
        if is_plane(points, tail):
            return points
        sheet = Sheet(points, tail, n, clearance * usual)
        at_fault = ends[sheet.crossings(np.arange(len(ends), dtype=np.int32)) > 0]
        moved = np.setdiff1d(at_fault, pinned).astype(np.int32)
        if not 0 < len(moved) <= _MOST_MOVED:
            return None
        sheet.untangle(rng.permutation(moved), darts, start, 100, Random(rng), True)
        points = sheet.points()
    return points if is_plane(points, tail) else None
