"""Creating and packing Graphs and EdgeSets. Compiled, because a stream may have millions."""

from collections.abc import Iterable, Iterator
from typing import Any

import cython
import numpy as np

from planum.core.arrays import offsets
from planum.core.errors import InputError
from planum.graph._columns import NO_COLUMNS
from planum.graph._edge_set import EdgeSet
from planum.graph._graph import Graph, as_graph

_MOST_GRAPHS, _MOST_SIZE = 1024, 50_000  # a group ends at this many graphs, or nodes and edges
_INT32 = np.dtype(np.int32)
_RANGES = [range(n) for n in range(256)]
_new_graph, _from_buffer = Graph.__new__, np.frombuffer


def plain_graph(n: cython.Py_ssize_t, darts: bytes) -> Graph:
    """Return the graph on `range(n)` whose `tail` is these int32s, unchecked."""
    graph = _new_graph(Graph)  # Graph._fill, without the cost of a Python call
    graph._tail = _from_buffer(darts, _INT32)
    graph._nodes = _RANGES[n] if n < len(_RANGES) else range(n)
    graph._node_data = graph._edge_data = NO_COLUMNS
    graph._directed = False
    graph._weights = graph._positions = graph._bends = None
    graph._notice = graph._ground = graph._markup = graph._index = None
    return graph


def packed_groups(graphs: Iterable[Any]) -> Iterator[tuple[list[Graph], tuple[Any, ...]]]:
    """Yield groups of graphs, each with three arrays.

    The arrays hold each graph's number of nodes, the offset of its darts, and the tails of all
    darts.
    """
    group: list[Any] = []
    nodes: list[Any] = []
    tails: list[Any] = []
    size: cython.Py_ssize_t = 0
    number: cython.Py_ssize_t
    try:
        for number, graph in enumerate(graphs):
            if type(graph) is not Graph:
                try:
                    graph = as_graph(graph)
                except InputError as error:
                    raise type(error)(f"graph {number}: {error}") from None
            n: cython.Py_ssize_t = len(graph._nodes)
            group.append(graph)
            nodes.append(n)
            tails.append(tail := graph._tail)
            size += n + len(tail) // 2
            if len(group) == _MOST_GRAPHS or size >= _MOST_SIZE:
                yield group, _packed(nodes, tails)
                group, nodes, tails, size = [], [], [], 0
    except Exception:
        if group:  # the graphs before a bad one still get their answers
            yield group, _packed(nodes, tails)
        raise
    if group:
        yield group, _packed(nodes, tails)


def _packed(nodes: list[Any], tails: list[Any]) -> tuple[Any, ...]:
    """Return one set of arrays for a task: pickling one per graph would cost more than its test."""
    first = offsets(np.fromiter(map(len, tails), np.int32, len(tails)))
    return np.array(nodes, np.int32), first, np.frombuffer(bytearray().join(tails), _INT32)


def edge_sets(graph: Graph, batches: Iterable[np.ndarray]) -> Iterator[EdgeSet]:
    """Yield an EdgeSet for each int32 row, copied so that it does not keep its batch alive."""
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
