"""EdgeSet: a subset of the edges of a graph."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from planum.core.arrays import frozen, index_array, require_unmasked
from planum.core.errors import InputError, UnknownNodeError
from planum.core.kernel import Ints
from planum.graph._graph import Graph, GraphLike, as_graph, derive
from planum.graph._pairs import LabelPairs, Pair


class EdgeSet:
    """A subset of the edges of a graph, held by id so that parallel edges stay distinct.

    `ids` lists them, or is a boolean mask with an entry for each edge. It iterates as pairs of
    labels, and `(u, v) in edges` ignores direction. Where a graph is expected, `to_graph()` is
    used.
    """

    __slots__ = ("_graph", "_held")
    _held: Ints | bytes  # the ids; an enumeration makes bytes much faster than an array

    def __init__(self, graph: GraphLike, ids: Iterable[int] | Iterable[bool]) -> None:
        self._graph = as_graph(graph)
        listed = ids if isinstance(ids, np.ndarray) or not isinstance(ids, Iterable) else list(ids)
        if _is_mask(listed):
            require_unmasked(listed, "a mask")
            if np.shape(listed) != (self._graph.m,):
                raise InputError(
                    f"a mask must have one entry for each of {self._graph.m:,} edges, "
                    f"not the shape {np.shape(listed)}"
                )
            listed = np.flatnonzero(listed)
        self._held = index_array(listed, self._graph.m, "ids")
        if self._ids.ndim != 1:
            raise InputError(f"ids must be a flat list of edge ids, not of shape {self._ids.shape}")
        ordered = np.sort(self._ids)
        if len(repeats := ordered[1:][ordered[1:] == ordered[:-1]]):
            raise InputError(f"edge {repeats[0]} is listed more than once")

    @property
    def _ids(self) -> Ints:
        held = self._held
        return np.frombuffer(held, np.int32) if isinstance(held, bytes) else held

    @property
    def graph(self) -> Graph:
        """The graph that the edges belong to."""
        return self._graph

    @property
    def ids(self) -> Ints:
        """The edge ids, as a read-only int32 array."""
        return self._ids if isinstance(self._held, bytes) else frozen(self._held)

    @property
    def weight(self) -> float:
        """The sum of the weights; the number of edges, an int, if the graph has no weights."""
        weights = self._graph.weights
        return len(self) if weights is None else float(weights[self._ids].sum())

    def to_graph(self) -> Graph:
        """Return a graph with all the nodes and just these edges; its edge i is edge `ids[i]`."""
        return derive(self._graph, self._ids)

    __graph__ = to_graph

    def _pairs(self) -> LabelPairs:
        return LabelPairs(self._graph.nodes, self._graph._ends[self._ids])

    def __len__(self) -> int:
        return len(self._held) // 4 if isinstance(self._held, bytes) else len(self._held)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self._pairs())

    def __contains__(self, pair: Any) -> bool:
        try:
            u, v = map(self._graph.index, pair)
        except (UnknownNodeError, TypeError, ValueError):
            return False
        a, b = self._graph._ends[self._ids].T
        return bool(((a == u) & (b == v) | (a == v) & (b == u)).any())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EdgeSet):
            return NotImplemented
        same_ids = np.array_equal(np.sort(self._ids), np.sort(other._ids))
        return same_ids and self._graph == other._graph

    def __hash__(self) -> int:
        return hash(np.sort(self._ids).tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return EdgeSet, (self._graph, self._ids)

    def __repr__(self) -> str:
        return f"<EdgeSet: {self._pairs()!r}>"


def _is_mask(listed: object) -> bool:
    if isinstance(listed, np.ndarray):
        return bool(listed.dtype == bool)
    return isinstance(listed, list) and bool(listed) and set(map(type, listed)) <= {bool, np.bool_}


def trusted_edges(graph: Graph, ids: Ints) -> EdgeSet:
    """Return an EdgeSet that owns `ids`, a kernel's distinct int32 edge ids, unchecked."""
    edges = EdgeSet.__new__(EdgeSet)
    edges._graph, edges._held = graph, ids
    return edges
