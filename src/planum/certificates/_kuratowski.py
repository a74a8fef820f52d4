"""Kuratowski: the proof that a graph is not planar."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from planum import _hooks
from planum.certificates._subdivision import Subdivision
from planum.certificates._subdivision_checker import trace_subdivision
from planum.graph import Account, CertificateError, Document, EdgeSet, GraphLike, as_graph


class Kuratowski(Subdivision):
    """A subdivision of K5 or K3,3 inside a graph. Printing it lists the paths, to check by eye.

    Without `kind`, the degrees decide. Reading `branch_nodes`, `paths` or `sides` checks the
    subgraph, and raises CertificateError if it is not a subdivision of that kind.
    """

    _KINDS = ("K5", "K33")
    _KEY = "kuratowski"

    def shortened(self) -> "Kuratowski":
        """Return a small Kuratowski subgraph of the same graph, perhaps of the other kind.

        The search is bounded, so it need not find the shortest. It never returns a longer one.
        """
        shorter: Kuratowski = _hooks.call("shorter obstruction", self)
        return shorter

    def __account__(self) -> Account:
        claim = f"the graph is not planar: {self.graph.__caption__()}"
        return Account(self.graph, {"kuratowski": self}, claim=claim)

    def __caption__(self) -> str:
        return f"not planar: {super().__caption__()}"

    def __findings__(self) -> Document:
        return {"planar": False, "kuratowski": super().__findings__()["subdivision"]}


def verify_kuratowski(g: GraphLike, edges: Any, kind: str | None = None) -> None:
    """Raise CertificateError unless `edges` subdivide a K5 or K3,3 inside `g`.

    `edges` is a Kuratowski, an EdgeSet or a list of edge ids. `kind` demands "K5" or "K33".
    """
    graph = as_graph(g)
    if isinstance(edges, Subdivision):
        edges, kind = edges.edges, edges.kind if kind is None else kind
    if isinstance(edges, EdgeSet):
        own = edges.graph
        if own is not graph and (own.n != graph.n or not np.array_equal(own.ends, graph.ends)):
            raise CertificateError("the Kuratowski subgraph belongs to another graph")
        kind = Kuratowski(edges).kind if kind is None else kind
        trace_subdivision(graph, edges.ids, kind, Kuratowski._KINDS)
        return
    if not isinstance(edges, Iterable):
        raise CertificateError(f"expected the edges of a Kuratowski subgraph, not {edges!r}")
    ids = [int(e) if isinstance(e, np.integer) else e for e in edges]
    if kind is None:
        real = {e for e in ids if type(e) is int and 0 <= e < graph.m}
        kind = Kuratowski(EdgeSet(graph, real)).kind
    trace_subdivision(graph, ids, kind, Kuratowski._KINDS)
