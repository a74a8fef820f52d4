"""What the filters return."""

from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.core.cycles import close_cycles
from planum.core.kernel import Ints
from planum.core.sorting import group_by
from planum.graph import Document, Graph, Label, tail_of
from planum.maps import Map, rotation_rows, saved_map, trusted_map
from planum.planarity import embed
from planum.subgraphs._similarities import Similarities


class FilteredGraph(Graph):
    """What `pmfg` returns: a Graph that knows its `embedding`."""

    _succ: Ints | None = None

    @cached_property
    def embedding(self) -> Map:
        """A plane map. The filter has built it on the way, so it takes no planarity test."""
        graph = Graph(self)
        if self._succ is None and graph.n < 4:  # no node has more than two darts
            darts = group_by(tail_of(graph), graph.n)
            return trusted_map(graph, close_cycles(*darts))
        return embed(graph) if self._succ is None else trusted_map(graph, self._succ)

    @classmethod
    def _of(cls, matrix: Similarities, ends: np.ndarray, corners: np.ndarray | None) -> Self:
        """`corners` has a row (v, a, b) for each dart: around v, neighbour b follows a."""
        graph = cls.from_indices(ends, matrix.labels, weights=matrix.values[ends[:, 0], ends[:, 1]])
        if corners is not None:
            keys = (ends.astype(np.int64) * graph.n + ends[:, ::-1]).ravel()
            order = np.argsort(keys)
            wanted = corners[:, :1].astype(np.int64) * graph.n + corners[:, 1:]
            darts = order[np.searchsorted(keys[order], wanted)]
            graph._succ = darts[np.argsort(darts[:, 0]), 1].astype(np.int32)
        return graph

    def __findings__(self) -> Document:
        return {} if self._succ is None else {"filter_rotation": rotation_rows(self.embedding)}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        restored = cls(graph)
        if (rotation := document.get("filter_rotation")) is not None:
            restored._succ = saved_map(graph, rotation, "filter_rotation").succ
        return restored

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (Graph(self),), {"_succ": self._succ}


class ChordalFilteredGraph(FilteredGraph):
    """What `tmfg` returns: a FilteredGraph that is a tree of tetrahedra, glued at triangles."""

    @property
    def cliques(self) -> list[tuple[Label, ...]]:
        """The n - 3 cliques of four nodes, in the order in which they were made.

        Each but the first is a separator, and then the node that was put into it. Fewer than four
        nodes make one clique.
        """
        first = np.unique(self.ends[:6]) if self.m else range(self.n)
        stars = self.ends[6:].reshape(-1, 3, 2)
        later = np.column_stack((stars[:, :, 0], stars[:, 0, 1])).tolist()
        return [tuple(self.nodes[v] for v in clique) for clique in [first, *later] if len(clique)]

    @property
    def separators(self) -> list[tuple[Label, ...]]:
        """The n - 4 triangles that are no faces. Number i joins `cliques[i + 1]` to the earlier."""
        return [clique[:3] for clique in self.cliques[1:]]
