"""A rotation as the saved JSON holds it: the darts around each node, counter-clockwise."""

from itertools import chain
from typing import Any

import numpy as np

from planum.core.arrays import offsets
from planum.core.cycles import close_cycles
from planum.core.kernel import Ints
from planum.graph import CertificateError, Graph, tail_of


def saved_succ(graph: Graph, rotation: Any, key: str = "rotation") -> Ints:
    """Of any genus; CertificateError if it is no rotation of the graph."""
    if type(rotation) is not list or [type(row) for row in rotation] != [list] * graph.n:
        raise CertificateError(f'"{key}" must hold a list of darts for each of {graph.n} nodes')
    listed = list(chain.from_iterable(rotation))
    for d in listed:
        if type(d) is not int or not 0 <= d < 2 * graph.m:
            raise CertificateError(f"the rotation lists {d!r}, which is no dart of the graph")
    darts = np.array(listed, np.int32)
    times = np.bincount(darts, minlength=2 * graph.m)
    if len(wrong := np.flatnonzero(times != 1)):
        raise CertificateError(f"the rotation lists dart {wrong[0]} {times[wrong[0]]} times")
    sizes = np.array([len(row) for row in rotation], np.int32)
    owner = np.repeat(np.arange(graph.n), sizes)
    if len(wrong := np.flatnonzero(tail_of(graph)[darts] != owner)):
        label = graph.nodes[owner[wrong[0]]]
        raise CertificateError(f"dart {darts[wrong[0]]}, listed at {label!r}, starts elsewhere")
    return close_cycles(darts, offsets(sizes))
