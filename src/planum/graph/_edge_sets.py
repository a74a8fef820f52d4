"""From rows of edge ids to EdgeSets. Compiled, because a listing makes millions."""

from collections.abc import Iterable, Iterator

import cython
import numpy as np

from planum.graph._edge_set import EdgeSet
from planum.graph._graph import Graph


@cython.annotation_typing(False)
def edge_sets(graph: Graph, batches: Iterable[np.ndarray]) -> Iterator[EdgeSet]:
    """Each row is copied, so that a set which is kept does not keep its batch alive."""
    new, copy = EdgeSet.__new__, np.ndarray.copy
    for batch in batches:
        for ids in batch:
            edges = new(EdgeSet)  # trusted_edges, without the cost of a Python call
            edges._graph = graph
            edges._ids = copy(ids)
            yield edges
