"""Subdivision: a K4, K5, K2,3 or K3,3 whose edges are replaced by paths."""

from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from planum.certificates import _subdivision_checker as checker
from planum.core.words import counted, written
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    InputTypeError,
    Label,
    Result,
    with_columns,
)

_LONGEST_PRINTED_PATH = 40


class Subdivision(Result):
    """A subdivision of K4, K5, K2,3 or K3,3 inside a graph. Printing it lists the paths.

    Without `kind`, the degrees decide. Reading `branch_nodes`, `paths` or `sides` checks the
    subgraph, and raises CertificateError if it is not a subdivision of that kind.
    """

    _KINDS: ClassVar[tuple[str, ...]] = ("K4", "K5", "K23", "K33")
    _KEY: ClassVar[str] = "subdivision"  # in the saved JSON, and as a column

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
        """One of "K4", "K5", "K23" and "K33". A Kuratowski subgraph is "K5" or "K33"."""
        if self._kind is None:
            degrees = np.bincount(self.graph.ends[self._edges.ids].ravel(), minlength=1)
            kind = {2: "K23", 4: "K4"}.get(int((degrees > 2).sum()), "K33")
            self._kind = "K5" if degrees.max() > 3 else kind if kind in self._KINDS else "K33"
        return self._kind

    @property
    def branch_nodes(self) -> list[Label]:
        """The nodes that correspond to those of the K4, K5, K2,3 or K3,3.

        Three of those of a K2,3 have degree 2, and are the middle nodes of its three paths.
        """
        return self._labels(self._subdivision.branch_nodes)

    @property
    def paths(self) -> list[list[Label]]:
        """The paths between branch nodes, one for each subdivided edge, as lists of nodes."""
        return [self._labels(path) for path in self._subdivision.paths]

    @property
    def sides(self) -> tuple[list[Label], list[Label]] | None:
        """The two sets of branch nodes of a K2,3 or a K3,3; None for a K4 or a K5."""
        sides = self._subdivision.sides
        return None if sides is None else (self._labels(sides[0]), self._labels(sides[1]))

    def verify(self) -> None:
        """Raise CertificateError unless this is a subdivision of its kind inside its graph."""
        self._traced()

    def __account__(self) -> Account:
        claim = f"the graph holds a subdivision of {self._name()}: {self.graph.__caption__()}"
        return Account(self.graph, {"kuratowski": self}, claim=claim)

    def __caption__(self) -> str:
        return f"a subdivision of {self._name()} with {counted(len(self._edges), 'edge')}"

    def __findings__(self) -> Document:
        return {"subdivision": {"kind": self.kind, "edges": self._edges.ids.tolist()}}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        found = document.get(cls._KEY)
        if not isinstance(found, dict) or not isinstance(found.get("edges"), list):
            raise CertificateError(f'"{cls._KEY}" must hold a "kind" and a list of "edges"')
        kind, ids = found.get("kind", ""), found["edges"]
        checker.trace_subdivision(graph, ids, kind, cls._KINDS)  # even printing needs the paths
        return cls(EdgeSet(graph, ids), kind)

    def __annotated__(self) -> Graph:
        inside = np.zeros(self.graph.m, bool)
        inside[self._edges.ids] = True
        return with_columns(self.graph, edge_data={self._KEY: inside})

    def _traced(self) -> checker.TracedSubdivision:
        return checker.trace_subdivision(self.graph, self._edges.ids, self.kind, self._KINDS)

    @cached_property
    def _subdivision(self) -> checker.TracedSubdivision:
        traced = self._traced()
        return traced._replace(paths=[path.tolist() for path in traced.paths])

    def _labels(self, nodes: list[int]) -> list[Label]:
        return list(map(self.graph.nodes.__getitem__, nodes))

    def _name(self) -> str:
        return {"K23": "K2,3", "K33": "K3,3"}.get(self.kind, self.kind)

    def _summary(self) -> str:
        if self.sides is None:
            return f"a subdivision of {self._name()} on {_listed(self.branch_nodes)}"
        return f"a subdivision of {self._name()} between {' and '.join(map(_listed, self.sides))}"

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
        return f"<{type(self).__name__}: {self.kind}, {counted(len(self._edges), 'edge')}>"


def _listed(labels: list[Label]) -> str:
    return "{" + ", ".join(map(written, labels)) + "}"
