"""IncrementalPlanarity: the public, labelled interface to the incremental planarity test."""

import threading
from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from planum.certificates import Kuratowski
from planum.core.kernel import Ints
from planum.graph import Graph, GraphLike, Label, as_graph, derive, node_labels, tail_of
from planum.maps import Map
from planum.planarity._check import check, embed
from planum.planarity.incremental.blocks import MOST_NODES, Growth


class IncrementalPlanarity:
    """A planar graph that takes edges one at a time, and refuses any that make it non-planar.

    It starts as `g`, or raises NotPlanarError. An edge is kept if the graph stays planar in any
    embedding, so loops and parallel edges always are. The blocks and their SPQR-trees are kept up
    to date, and an edge takes a few microseconds, almost regardless of the size. Threads may share
    it.

    >>> test = IncrementalPlanarity()
    >>> test.add_edges((u, v) for u in range(5) for v in range(u)).count(True)
    9
    >>> test.can_add(4, 3), test.add_edge(4, "new")
    (False, True)
    """

    def __init__(self, g: GraphLike = ()) -> None:
        self._lock = threading.RLock()
        self._start = self._graph = as_graph(g)
        self._embedding: Map | None = None
        self._index: dict[Label, int] = {}
        self._growth = Growth(0)
        self._admit(self._start.nodes)
        if not self._growth.add_all(tail_of(self._start)).all():
            embed(self._start)  # raises, with the proof

    def add_edge(self, u: Label, v: Label) -> bool:
        """Add the edge if the graph stays planar, and return whether it was added.

        A new label becomes a node.
        """
        with self._lock:
            ends = self._known(u, v) or self._admit(_checked(u, v))
            return self._growth.add(*ends)

    def can_add(self, u: Label, v: Label) -> bool:
        """Return whether the graph would stay planar with this edge, without adding it."""
        with self._lock:
            if ends := self._known(u, v):
                return self._growth.can_add(*ends)
        _checked(u, v)
        return True

    def add_edges(self, pairs: GraphLike) -> list[bool]:
        """Call `add_edge` for each edge in order, and return whether each was added.

        `pairs` is whatever `Graph` takes; only its nodes and edges count. If one of them is
        malformed, nothing is added.
        """
        offered = as_graph(pairs)
        with self._lock:
            number = np.array(self._admit(offered.nodes), np.int32)
            answers: list[bool] = self._growth.add_all(number[tail_of(offered)]).tolist()
        return answers

    def obstruction(self, u: Label, v: Label) -> Kuratowski | None:
        """Return the verified Kuratowski subgraph that edge uv would complete, or None.

        Its graph is this one with uv as the last edge. It takes linear time.
        """
        with self._lock:
            if self.can_add(u, v):
                return None
            graph = self._with_tail(np.append(self._growth.tail(), self._known(u, v)))
        found = check(graph).kuratowski
        assert found is not None
        found.verify()
        return found

    @property
    def graph(self) -> Graph:
        """The graph so far: `g` with its data, then the new nodes and the kept edges, in order."""
        with self._lock:
            if (self._graph.n, self._graph.m) != (len(self._index), self._growth.m):
                self._graph = self._with_tail(self._growth.tail())
            return self._graph

    @property
    def embedding(self) -> Map:
        """A plane map of `graph`. After a change it is recomputed, in linear time."""
        with self._lock:
            if self._embedding is None or self._embedding.graph is not self.graph:
                self._embedding = embed(self.graph)
            return self._embedding

    def copy(self) -> Self:
        """Return an independent copy."""
        return type(self)(self.graph)

    def _known(self, u: Label, v: Label) -> Sequence[int]:
        """Return the numbers of two labels, or () if one is new."""
        try:
            return self._index[u], self._index[v]
        except (KeyError, TypeError):
            return ()

    def _admit(self, labels: Sequence[Label]) -> list[int]:
        """Return the numbers of valid labels. A full kernel is rebuilt, twice as large."""
        index, old = self._index, self._growth
        needed = len(index) + sum(label not in index for label in labels)
        if needed > old.n:
            larger = Growth(max(needed, min(2 * old.n + 16, MOST_NODES)))
            larger.add_all(old.tail())
            self._growth = larger
        return [index.setdefault(label, len(index)) for label in labels]

    def _with_tail(self, tail: Ints) -> Graph:
        start, ends = self._start, tail.astype(np.int32).reshape(-1, 2)
        edges = _origins(start.m, len(ends))
        if len(self._index) == start.n:
            return derive(start, edges, ends=ends)
        nodes = _origins(start.n, len(self._index))
        return derive(start, edges, nodes, ends=ends, labels=tuple(self._index))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.graph,)

    def __repr__(self) -> str:
        return f"<IncrementalPlanarity: {self.graph.__caption__()}>"


def _checked(u: Label, v: Label) -> list[Label]:
    return [*node_labels([u]), *node_labels([v])]


def _origins(old: int, count: int) -> np.ndarray:
    return np.concatenate((np.arange(old), np.full(count - old, -1)))
