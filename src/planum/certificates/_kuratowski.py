"""Kuratowski: the proof that a graph is not planar."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.certificates._subdivision_checker import Subdivision, trace_subdivision
from planum.core.words import counted, written
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    InputTypeError,
    Label,
    Result,
    as_graph,
    with_columns,
)

_LONGEST_PRINTED_PATH = 40


class Kuratowski(Result):
    """A subdivision of K5 or K3,3 inside a graph. Printing it lists the paths, to check by eye.

    Without `kind`, the degrees decide. Reading `branch_nodes`, `paths` or `sides` checks the
    subgraph, and raises CertificateError if it is no subdivision of that kind.
    """

    def __init__(self, edges: EdgeSet, kind: str | None = None) -> None:
        if not isinstance(edges, EdgeSet):
            raise InputTypeError(f"edges must be an EdgeSet, not {type(edges).__name__}")
        self._edges = edges
        self._kind = kind

    @property
    def graph(self) -> Graph:
        """The whole graph."""
        return self._edges.graph

    @property
    def edges(self) -> EdgeSet:
        """The edges of the subdivision."""
        return self._edges

    @property
    def kind(self) -> str:
        """Either "K5" or "K33"."""
        if self._kind is None:
            degrees = np.bincount(self.graph.ends[self._edges.ids].ravel(), minlength=1)
            self._kind = "K5" if degrees.max() > 3 else "K33"
        return self._kind

    @property
    def branch_nodes(self) -> list[Label]:
        """The five or six nodes at which the paths meet."""
        return self._labels(self._subdivision.branch_nodes)

    @property
    def paths(self) -> list[list[Label]]:
        """The ten or nine paths between branch nodes, each as a list of nodes."""
        return [self._labels(path) for path in self._subdivision.paths]

    @property
    def sides(self) -> tuple[list[Label], list[Label]] | None:
        """The two sets of three branch nodes of a K3,3; None for a K5."""
        sides = self._subdivision.sides
        return None if sides is None else (self._labels(sides[0]), self._labels(sides[1]))

    def verify(self) -> None:
        """Raise CertificateError unless this is a subdivision of its kind inside its graph."""
        verify_kuratowski(self.graph, self)

    def __account__(self) -> Account:
        claim = f"the graph is not planar: {self.graph.__caption__()}"
        return Account(self.graph, {"kuratowski": self}, claim=claim)

    def __caption__(self) -> str:
        name = "K5" if self.kind == "K5" else "K3,3"
        return f"not planar: a subdivision of {name} with {counted(len(self._edges), 'edge')}"

    def __findings__(self) -> Document:
        return {
            "planar": False,
            "kuratowski": {"kind": self.kind, "edges": self._edges.ids.tolist()},
        }

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        found = document.get("kuratowski")
        if not isinstance(found, dict) or not isinstance(found.get("edges"), list):
            raise CertificateError('"kuratowski" must hold a "kind" and a list of "edges"')
        kind, ids = found.get("kind", ""), found["edges"]
        verify_kuratowski(graph, ids, kind)  # even printing one needs its paths
        return cls(EdgeSet(graph, ids), kind)

    def __annotated__(self) -> Graph:
        inside = np.zeros(self.graph.m, bool)
        inside[self._edges.ids] = True
        return with_columns(self.graph, edge_data={"kuratowski": inside})

    @cached_property
    def _subdivision(self) -> Subdivision:
        return trace_subdivision(self.graph, self._edges.ids.tolist(), self.kind)

    def _labels(self, nodes: list[int]) -> list[Label]:
        return list(map(self.graph.nodes.__getitem__, nodes))

    def _summary(self) -> str:
        if self.sides is None:
            return f"a subdivision of K5 on {_listed(self.branch_nodes)}"
        return f"a subdivision of K3,3 between {' and '.join(map(_listed, self.sides))}"

    def __str__(self) -> str:
        lines = [f"{self._summary()}, with {counted(len(self._edges), 'edge')}:"]
        for path in self._subdivision.paths:
            hidden = len(path) - _LONGEST_PRINTED_PATH
            ends = path if hidden <= 0 else path[: _LONGEST_PRINTED_PATH - 1] + path[-1:]
            names = [written(label) for label in self._labels(ends)]
            if hidden > 0:
                names.insert(-1, f"({hidden:,} more)")
            lines.append("  " + " - ".join(names))
        return "\n".join(lines)

    def __format__(self, spec: str) -> str:
        return self._summary() if spec == "summary" else super().__format__(spec)

    def __repr__(self) -> str:
        return f"<Kuratowski: {self.kind}, {counted(len(self._edges), 'edge')}>"


def verify_kuratowski(g: GraphLike, edges: Any, kind: str | None = None) -> None:
    """Raise CertificateError unless `edges` subdivide a K5 or K3,3 inside `g`.

    `edges` is a Kuratowski, an EdgeSet or a list of edge ids. `kind` demands "K5" or "K33".
    """
    graph = as_graph(g)
    if isinstance(edges, Kuratowski):
        edges, kind = edges.edges, edges.kind if kind is None else kind
    if isinstance(edges, EdgeSet):
        if edges.graph.n != graph.n or not np.array_equal(edges.graph.ends, graph.ends):
            raise CertificateError("the Kuratowski subgraph belongs to another graph")
        edges = edges.ids.tolist()
    if not isinstance(edges, Iterable):
        raise CertificateError(f"expected the edges of a Kuratowski subgraph, not {edges!r}")
    ids = [int(e) if isinstance(e, np.integer) else e for e in edges]
    if kind is None:
        real = {e for e in ids if type(e) is int and 0 <= e < graph.m}
        kind = Kuratowski(EdgeSet(graph, real)).kind
    trace_subdivision(graph, ids, kind)


def _listed(labels: list[Label]) -> str:
    return "{" + ", ".join(map(written, labels)) + "}"
