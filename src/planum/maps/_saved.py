"""A rotation as the saved JSON holds it: the darts around each node, counter-clockwise."""

from itertools import chain
from typing import Any

import numpy as np

from planum.core.arrays import offsets, spans
from planum.core.cycles import close_cycles, node_cycles
from planum.core.kernel import Ints
from planum.graph import CertificateError, Graph, Rows, tail_of


def saved_rows(graph: Graph, succ: Ints) -> Rows:
    """Each row begins with the node's lowest dart."""
    _, darts, start = node_cycles(succ)
    owners = tail_of(graph)[darts[start[:-1]]]
    first, sizes = np.zeros((2, graph.n), np.int32)
    first[owners], sizes[owners] = start[:-1], np.diff(start)
    return Rows(darts[spans(first, sizes)], offsets(sizes))


def saved_succ(graph: Graph, rotation: Any, key: str = "rotation") -> Ints:
    """Of any genus; CertificateError if it is no rotation of the graph."""
    darts, sizes = _darts_and_sizes(graph, rotation, key)
    times = np.bincount(darts, minlength=2 * graph.m)
    if len(wrong := np.flatnonzero(times != 1)):
        raise CertificateError(f"the rotation lists dart {wrong[0]} {times[wrong[0]]} times")
    owner = np.repeat(np.arange(graph.n, dtype=np.int32), sizes)
    if len(wrong := np.flatnonzero(tail_of(graph)[darts] != owner)):
        label = graph.nodes[owner[wrong[0]]]
        raise CertificateError(f"dart {darts[wrong[0]]}, listed at {label!r}, starts elsewhere")
    return close_cycles(darts, offsets(sizes))


def _darts_and_sizes(graph: Graph, rotation: Any, key: str) -> tuple[Ints, Ints]:
    if isinstance(rotation, Rows):
        if len(rotation) == graph.n and (rotation.values < 2 * graph.m).all():
            return rotation.values, rotation.sizes()
        rotation = rotation.tolist()
    if type(rotation) is not list or [type(row) for row in rotation] != [list] * graph.n:
        raise CertificateError(f'"{key}" must hold a list of darts for each of {graph.n} nodes')
    listed = list(chain.from_iterable(rotation))
    for d in listed:
        if type(d) is not int or not 0 <= d < 2 * graph.m:
            raise CertificateError(f"the rotation lists {d!r}, which is no dart of the graph")
    return np.array(listed, np.int32), np.array([len(row) for row in rotation], np.int32)
