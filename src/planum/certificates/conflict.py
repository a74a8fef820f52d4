"""Conflict: the proof that no planar embedding has the prescribed cyclic orders."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from planum.certificates._kuratowski import Kuratowski
from planum.certificates.order_checker import Witness, verify_conflict
from planum.core.words import counted, written
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    Label,
    NotPlanarError,
    Result,
    saved_edges,
    with_columns,
)
from planum.graph.pins import edge_names, pin_names
from planum.maps.orders import Order, Orders

_MOST_PRINTED = 40  # edges, and nodes


class Conflict(Result):
    """Some `edges` that cannot be drawn without a crossing while its `nodes` keep their orders.

    It has no nodes if the edges are not planar in any order. Printing it lists both.
    """

    def __init__(
        self, _orders: Orders, _edges: EdgeSet, _nodes: list[int], _witness: Witness, /
    ) -> None:
        self._orders, self._edges, self._nodes = _orders, _edges, _nodes
        self._witness: tuple[Any, ...] = tuple(_witness)

    @property
    def graph(self) -> Graph:
        """The whole graph."""
        return self._edges.graph

    @property
    def edges(self) -> EdgeSet:
        """The edges that conflict."""
        return self._edges

    @property
    def nodes(self) -> list[Label]:
        """The nodes whose orders cause the conflict. It remains without the other orders."""
        return [self.graph.nodes[v] for v in self._nodes]

    @property
    def rotation(self) -> Mapping[Label, Order]:
        """The orders that were prescribed for the whole graph."""
        return self._orders

    def verify(self) -> None:
        """Raise CertificateError unless the conflict is real. It does not prove it minimal.

        The proof is a K5 or K3,3 in the edges once each of the nodes is replaced by a wheel, or
        three paths that leave two fixed nodes in the same order. No planarity test is run.
        """
        witness = Witness(*self._witness)
        verify_conflict(self._orders, self._edges.ids.tolist(), self._nodes, witness)

    def __account__(self) -> Account:
        claim = f"no plane map has the given orders: {self.graph.__caption__()}"
        return Account(self.graph, {"conflict": self}, claim=claim, orders=self._orders)

    def __caption__(self) -> str:
        return f"not planar with these orders: {self:summary}"

    def __findings__(self) -> Document:
        witness = Witness(*self._witness)._asdict()
        found = {"edges": self._edges.ids.tolist(), "nodes": self._nodes, "witness": witness}
        return {"planar": False, **self._orders.saved(), "conflict": found}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        orders = Orders.restored(graph, document)
        try:
            found = document["conflict"]
            edges, nodes, witness = found["edges"], found["nodes"], Witness(**found["witness"])
            is_sound = set(map(type, nodes + witness.edges + witness.spokes + witness.rims)) <= {
                int
            }
            is_sound &= type(nodes) is list and set(nodes) <= set(orders.nodes.tolist())
        except (KeyError, TypeError):
            is_sound = False
        if not is_sound:
            raise CertificateError('"conflict" must hold "edges", ordered "nodes" and a "witness"')
        return cls(orders, saved_edges(graph, edges, "conflict"), nodes, witness)

    def __annotated__(self) -> Graph:
        graph = self.graph
        nodes = np.isin(np.arange(graph.n), self._nodes)
        edges = np.isin(np.arange(graph.m), self._edges.ids)
        return with_columns(graph, {"conflict": nodes}, {"conflict": edges})

    def _order_in_words(self, v: int, pins: Mapping[int, str]) -> str:
        graph, orders = self.graph, self._orders
        i = int(np.argmax(orders.nodes == v))
        darts = orders.darts[orders.start[i] : orders.start[i + 1]]
        darts = darts[np.isin(darts >> 1, self._edges.ids)].tolist()
        heads = [written(graph.nodes[graph.ends[d >> 1, 1 - (d & 1)]]) for d in darts]
        listed = (
            "pins " + ", ".join(map(pins.__getitem__, darts)) if darts and darts[0] in pins else ""
        )
        way = "either way round" if orders.flips[i] else "counter-clockwise"
        return f"{written(graph.nodes[v])} has {listed or ', '.join(heads)}, {way}"

    def __format__(self, spec: str) -> str:
        if spec != "summary":
            return super().__format__(spec)
        edges = counted(len(self._edges), "edge")
        if not self._nodes:
            return f"{edges} that are not planar in any order"
        names = [written(label) for label in self.nodes[:5]]
        names += [f"{len(self._nodes) - 5:,} more"] * (len(self._nodes) > 5)
        return f"{edges} that conflict with the order{'s' * (len(names) > 1)} of {', '.join(names)}"

    def __str__(self) -> str:
        pins = pin_names(self.graph)
        lines = [self._order_in_words(v, pins) for v in self._nodes[:_MOST_PRINTED]]
        lines += edge_names(self.graph, self._edges.ids[:_MOST_PRINTED].tolist())
        if (hidden := len(self._nodes) + len(self._edges) - len(lines)) > 0:
            lines.append(f"({hidden:,} more lines)")
        return "\n  ".join([f"{self:summary}:", *lines])

    def __repr__(self) -> str:
        return f"<Conflict: {self:summary}>"


class ConflictError(NotPlanarError):
    """A plane map with prescribed orders was needed, and `conflict` proves that there is none.

    `kuratowski` is None, unless the graph is not planar in any order.
    """

    kuratowski: Kuratowski | None  # type: ignore[assignment]

    def __init__(self, conflict: Conflict) -> None:
        ValueError.__init__(self, f"no plane map has the given orders: see {conflict:summary}")
        self.conflict = conflict
        self.kuratowski = None if conflict.nodes else Kuratowski(conflict.edges)

    @property
    def obstruction(self) -> Conflict:
        """The `conflict`, under the name that every result uses for a negative certificate."""
        return self.conflict

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.conflict,), self.__dict__ | {"args": self.args}
