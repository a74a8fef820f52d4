"""From rows of edge ids to EdgeSets. Compiled, because a listing makes millions."""

from collections.abc import Iterable, Iterator

import cython
import numpy as np

from planum.graph._edge_set import EdgeSet
from planum.graph._graph import Graph


def edge_sets(graph: Graph, batches: Iterable[np.ndarray]) -> Iterator[EdgeSet]:
    """Each int32 row is copied, so that a set which is kept does not keep its batch alive."""
    new = EdgeSet.__new__
    row: cython.Py_ssize_t
    for batch in batches:
        rows: bytes = batch.tobytes()
        size: cython.Py_ssize_t = len(rows) // max(len(batch), 1)
        for row in range(len(batch)):
            edges = new(EdgeSet)  # trusted_edges, without the cost of a Python call
            edges._graph = graph
            edges._held = rows[size * row : size * (row + 1)]
            yield edges
