"""The checker of straight-line drawings, in exact arithmetic."""

from typing import Any, NamedTuple

import numpy as np

from planum.core.contacts import meeting_segments
from planum.core.kernel import Floats, Ints
from planum.graph import Graph, InputError, Parts, assemble
from planum.maps import StraightLines


class Crossing(NamedTuple):
    """A place where a drawing fails to be plane. What `first` and `second` are depends on `kind`.

    "edges": the ids of two edges that cross. "node on edge": the label of a node, and the id of an
    edge that passes through it. "nodes": the labels of two nodes at one point.
    """

    kind: str
    first: Any
    second: Any


def in_words(crossing: Crossing, graph: Graph) -> str:
    kind, first, second = crossing
    if kind == "nodes":
        return f"nodes {first!r} and {second!r} lie at one point"
    if kind == "edges":
        return f"edge {graph.edges[first]!r} crosses edge {graph.edges[second]!r}"
    return f"edge {graph.edges[second]!r} passes through node {first!r}"


def is_plane(points: Floats, tail: Ints) -> bool:
    """Return whether nothing crosses, by a sweep in O(m log m). Loops and parallels do not
    count.
    """
    try:
        StraightLines(assemble(Parts(tail, range(len(points)), None, points))).darts_below()
    except InputError:
        return False
    return True


def meetings(points: Floats, tail: Ints, limit: int) -> list[tuple[int, int]]:
    """Return the pairs that intersect: a segment by its id, a point v as ~v. Points come first."""
    if is_plane(points, tail):
        return []
    ends = tail.reshape(-1, 2)
    proper = np.flatnonzero(ends[:, 0] != ends[:, 1])
    things = np.concatenate((~np.arange(len(points)), proper))
    ends = np.vstack(
        (np.repeat(np.arange(len(points), dtype=np.int32), 2).reshape(-1, 2), ends[proper])
    )
    pairs = meeting_segments(points, ends, limit)
    return list(map(tuple, np.sort(things[pairs], axis=1).tolist()))
