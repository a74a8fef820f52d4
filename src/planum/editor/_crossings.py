"""Locating the crossings and overlaps of a drawing, so that the page can mark them."""

from typing import NamedTuple

import numpy as np

from planum.core.contacts import meeting_segments
from planum.core.kernel import Floats
from planum.drawing import Drawing
from planum.drawing.pieces import subdivided

_NODE = -1  # in place of an edge


class Contacts(NamedTuple):
    places: Floats
    touching: int  # this many come first: a node on an edge or on a node, not a true crossing


def faults(drawing: Drawing, most: int) -> Contacts | None:
    """Return a point for each crossing or overlap; None if there are over `most`."""
    if not drawing.crossings(1):
        return Contacts(np.empty((0, 2)), 0)
    graph, bends = drawing.graph, drawing.bends
    counts = np.zeros(graph.m, np.int32)
    counts[list(bends)] = [len(route) for route in bends.values()]
    points = np.vstack((drawing.coordinates, *(bends[e] for e in sorted(bends))))
    split = subdivided(graph, counts)
    segments = split.tail.reshape(-1, 2)
    proper = segments[:, 0] != segments[:, 1]
    # The things that may meet: each node and bend as a dot, and then the segments.
    things = np.vstack((np.arange(len(points)).repeat(2).reshape(-1, 2), segments[proper]))
    edge_at = np.empty(len(points), np.int64)
    edge_at[split.tail] = split.edge.repeat(2)
    edge_of = np.concatenate((edge_at, split.edge[proper]))
    limit = most + 1
    while True:
        pairs = meeting_segments(points, things, limit)
        owners = np.sort(edge_of[pairs], axis=1)
        owners[pairs[:, 0] < graph.n] = _NODE
        # What meets at a node or a bend also meets each segment that ends there.
        found = np.unique(np.column_stack((owners, _places(points[things[pairs]]))), axis=0)
        if len(found) > most:
            return None
        if len(pairs) < limit:
            return Contacts(found[:, 2:], int((found[:, 0] == _NODE).sum()))
        limit *= 4


def _places(pairs: Floats) -> Floats:
    """Return where the two segments of each pair meet. The first may be a point."""
    (a, b), (c, d) = (pairs @ (1, 1j)).transpose(1, 2, 0)
    with np.errstate(all="ignore"):
        along = ((c - a).conj() * (d - c)).imag / ((b - a).conj() * (d - c)).imag
    z = a + np.nan_to_num(along).clip(0, 1) * (b - a)
    return np.column_stack((z.real, z.imag))
