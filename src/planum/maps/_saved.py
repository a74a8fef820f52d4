"""A map in the saved JSON: the darts around each node, counter-clockwise, and a few more keys."""

from itertools import chain
from typing import Any

import numpy as np

from planum.core.arrays import index_array, ints, offsets, spans
from planum.core.cycles import close_cycles, face_cycles, node_cycles
from planum.core.kernel import Ints
from planum.graph import CertificateError, Document, Graph, IdRows, InputError, tail_of


def saved_rows(graph: Graph, succ: Ints) -> IdRows:
    """Return the darts around each node, each row starting with the lowest."""
    _, darts, start = node_cycles(succ)
    owners = tail_of(graph)[darts[start[:-1]]]
    first, sizes = np.zeros((2, graph.n), np.int32)
    first[owners], sizes[owners] = start[:-1], np.diff(start)
    return IdRows(darts[spans(first, sizes)], offsets(sizes))


def saved_succ(graph: Graph, rotation: Any, key: str = "rotation") -> Ints:
    """Return the `succ` of a saved rotation of any genus, or raise CertificateError."""
    darts, sizes = _darts_and_sizes(graph, rotation, key)
    times = np.bincount(darts, minlength=2 * graph.m)
    if len(wrong := np.flatnonzero(times != 1)):
        raise CertificateError(f"the rotation lists dart {wrong[0]} {times[wrong[0]]} times")
    owner = np.repeat(np.arange(graph.n, dtype=np.int32), sizes)
    if len(wrong := np.flatnonzero(tail_of(graph)[darts] != owner)):
        label = graph.nodes[owner[wrong[0]]]
        raise CertificateError(f"dart {darts[wrong[0]]}, listed at {label!r}, starts elsewhere")
    return close_cycles(darts, offsets(sizes))


def saved_number(document: Document, key: str, bound: int) -> int | None:
    """Return the number below `bound` under an optional key, or raise CertificateError."""
    value = document.get(key)
    if value is not None and not (type(value) is int and 0 <= value < bound):
        raise CertificateError(f'"{key}" is {value!r}, not a number below {bound}')
    return value


def saved_leaders(succ: Ints, first_darts: Any) -> Ints:
    """Return the saved first darts of distinct faces, or raise CertificateError."""
    try:
        leaders = index_array(first_darts, len(succ), '"first_darts"').ravel()
    except InputError as error:
        raise CertificateError(str(error)) from None
    if len(np.unique(face_cycles(succ, ints(0))[0][leaders])) < len(leaders):
        raise CertificateError('two of the "first_darts" lie on one face')
    return leaders


def _darts_and_sizes(graph: Graph, rotation: Any, key: str) -> tuple[Ints, Ints]:
    if isinstance(rotation, IdRows):
        if len(rotation) == graph.n and (rotation.values < 2 * graph.m).all():
            return rotation.values, rotation.sizes()
        rotation = rotation.tolist()
    if type(rotation) is not list or [type(row) for row in rotation] != [list] * graph.n:
        raise CertificateError(f'"{key}" must hold a list of darts for each of {graph.n} nodes')
    listed = list(chain.from_iterable(rotation))
    for d in listed:
        if type(d) is not int or not 0 <= d < 2 * graph.m:
            raise CertificateError(f"the rotation lists {d!r}, which is not a dart of the graph")
    return np.array(listed, np.int32), np.array([len(row) for row in rotation], np.int32)
