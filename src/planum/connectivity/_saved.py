"""Convert an SPQR-tree to and from saved JSON, which holds all skeleton edges in flat lists."""

from typing import Any

import numpy as np

from planum.connectivity.triconnected import LETTERS, Decomposition
from planum.core.arrays import offsets
from planum.core.kernel import Ints
from planum.graph import CertificateError, Document, Graph


def saved_tree(tree: Decomposition) -> Document:
    return {
        "kinds": "".join(map(LETTERS.__getitem__, tree.kind.tolist())),
        "sizes": np.diff(tree.start).tolist(),
        "ends": tree.tail.tolist(),
        "edges": tree.edge.tolist(),
        "twins": tree.twin.tolist(),
    }


def restored_tree(graph: Graph, saved: Any) -> Decomposition:
    """Return the inverse of `saved_tree`. CertificateError if an array is malformed."""
    kinds = saved.get("kinds") if isinstance(saved, dict) else None
    if not isinstance(kinds, str) or not set(kinds) <= set(LETTERS):
        raise CertificateError('"skeletons" must hold "kinds": S, P or R for each skeleton')
    sizes = _integers(saved, "sizes", len(kinds), range(1, 2 * graph.m + 1))
    links = int(sizes.sum(dtype=np.int64))
    tail = _integers(saved, "ends", 2 * links, range(graph.n))
    return Decomposition(
        np.array(list(map(LETTERS.index, kinds)), np.int32),
        offsets(sizes),
        tail,
        _integers(saved, "edges", links, range(-1, graph.m)),
        _integers(saved, "twins", links, range(-1, links)),
        np.array([0, len(kinds)], np.int32),
    )


def _integers(saved: Document, key: str, count: int, allowed: range) -> Ints:
    values = saved.get(key)
    if not (
        isinstance(values, list)
        and len(values) == count
        and all(type(value) is int and value in allowed for value in values)
    ):
        raise CertificateError(
            f'"{key}" of the "skeletons" must list {count:,} integers from {allowed.start} to '
            f"{allowed.stop - 1}"
        )
    return np.array(values, np.int32)
