"""Planarization: a drawing up to its coordinates, as a plane map with a node for each crossing."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import count, islice
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from planum.certificates import verify_planarization
from planum.core.arrays import frozen, index_array
from planum.core.kernel import Ints
from planum.core.words import counted
from planum.graph import (
    Account,
    CertificateError,
    Document,
    Graph,
    InputError,
    Label,
    Labels,
    Result,
    as_count,
    derive,
    saved_flag,
    saved_value,
    tail_of,
    with_columns,
)
from planum.maps import Map, on_graph, rotation_lists, saved_map

if TYPE_CHECKING:
    from planum.maps.orders import Order, Orders


class Planarization(Result):
    """What `minimize_crossings` returns: how to draw `graph` with `count` crossings.

    No drawing has fewer than `lower_bound`. `cost` is the sum, over the crossings, of the product
    of the two weights, or `count` if weights did not count. `optimal` is true if it is proved that
    no drawing costs less. `weighted` says whether weights counted; it is None for a saved result
    that does not say.
    """

    lower_bound: int
    cost: float
    optimal: bool
    weighted: bool | None = None
    _orders: "Orders | None" = None

    def __init__(
        self,
        _graph: Graph,
        _embedding: Map,
        _origin: Ints,
        _pairs: Ints,
        _facts: dict[str, Any],
        /,
    ) -> None:
        self._graph, self._embedding, self._origin, self._pairs = (
            _graph,
            _embedding,
            _origin,
            _pairs,
        )
        self.lower_bound, self.cost, self.optimal = (_facts[key] for key in _FACTS)
        self.weighted = _facts.get("weighted")
        self.cost = as_count(self.cost, _graph, self.weighted)

    @property
    def graph(self) -> Graph:
        """The graph that is drawn."""
        return self._graph

    @property
    def count(self) -> int:
        """The number of crossings."""
        return len(self._pairs)

    @cached_property
    def crossings(self) -> list[tuple[int, int]]:
        """The ids of the two edges at each crossing."""
        return [(e, f) for e, f in self._pairs.tolist()]

    @property
    def embedding(self) -> Map:
        """A plane map with the nodes of `graph`, and then one of degree 4 for each crossing.

        Its edges are the pieces of the graph's: edge by edge, each from its first end on.
        """
        return self._embedding

    @property
    def origin(self) -> Ints:
        """For each edge of `embedding`, the edge of `graph` that it is a piece of; read-only."""
        return frozen(self._origin)

    @property
    def rotation(self) -> "Mapping[Label, Order] | None":
        """The orders that were prescribed, if any. `lower_bound` and `optimal` hold under them."""
        return self._orders

    def verify(self) -> None:
        """Check the result independently; CertificateError says what is wrong with it.

        It proves that the map is plane, that each edge is one path between its own ends, that the
        two paths at each crossing really cross, that any prescribed orders are kept, and that
        `count` and `cost` add up. It cannot prove `lower_bound` or `optimal`, only that they do not
        contradict the count.
        """
        verify_planarization(self._graph, self._embedding, self._origin, self._pairs)
        if self._orders is not None:
            from planum.certificates.order_checker import verify_orders

            verify_orders(self._orders, self._embedding.succ, self._first_darts())
        weights, total = self._graph.weights, float(self.count)
        if self.weighted is False:
            weights = None
        if weights is not None and (self.weighted or self.cost != total):
            total = math.fsum(weights[self._pairs].prod(axis=1))
        if not math.isclose(self.cost, total, rel_tol=1e-12):
            raise CertificateError(
                f"the cost is given as {self.cost:.15g}, but it adds up to {total:.15g}"
            )
        if self.lower_bound > self.count:
            raise CertificateError(
                f"the lower bound {self.lower_bound} is above the count {self.count}"
            )
        if self.optimal and weights is None and self.lower_bound < self.count:
            raise CertificateError("it is called optimal, but the lower bound is below the count")

    def _first_darts(self) -> np.ndarray:
        """Return, for each dart of the graph, its first dart in `embedding`."""
        tail = tail_of(self._embedding.graph)
        darts = np.flatnonzero(tail < self._graph.n)
        pairs = darts[np.argsort(self._origin[darts >> 1], kind="stable")].reshape(-1, 2)
        is_turned = tail[pairs[:, :1]] != self._graph.ends[:, :1]
        return np.where(is_turned, pairs[:, ::-1], pairs).ravel()

    def __account__(self) -> Account:
        claim = f"the graph can be drawn with {counted(self.count, 'crossing')}"
        claim += " and the given orders" * (self._orders is not None)
        unproved = "the lower bound, and whether that is optimal" if self.count else ""
        if unproved and self.weighted is None and self._graph.weights is not None:
            unproved += "; whether the cost was meant to count weights"
        return Account(
            self._graph, planarization=self, claim=claim, unproved=unproved, orders=self._orders
        )

    def __caption__(self) -> str:
        return f"{self._graph.__caption__()}, {self}"

    def __findings__(self) -> Document:
        pieces = {
            "edges": self._embedding.graph.ends.tolist(),
            "origin": self._origin.tolist(),
            "rotation": rotation_lists(self._embedding),
        }
        facts = {key: kind(getattr(self, key)) for key, kind in _FACTS.items()}
        if self.weighted is not None:
            facts["weighted"] = self.weighted
        if self._orders is not None:
            facts |= self._orders.saved()
        return {"crossings": self._pairs.tolist(), **facts, "planarization": pieces}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        from planum.maps.orders import saved_orders

        if not isinstance(saved := document.get("planarization"), dict):
            raise CertificateError('"planarization" must hold "edges", "origin" and "rotation"')
        pairs = _saved_ids(document, "crossings", graph.m, 2)
        ends = _saved_ids(saved, "edges", graph.n + len(pairs), 2)
        origin = _saved_ids(saved, "origin", graph.m)
        if len(origin) != len(ends):
            raise CertificateError('"origin" must name an edge for each piece')
        pieces = pieces_of(graph, ends, origin, len(pairs))
        facts = {key: saved_value(document, key, kind) for key, kind in _FACTS.items()}
        facts["weighted"] = saved_flag(document, "weighted")
        found = cls(graph, saved_map(pieces, saved.get("rotation")), origin, pairs, facts)
        found._orders = saved_orders(graph, document)
        return found

    def __annotated__(self) -> Map:
        pieces = self._embedding.graph
        is_crossing = np.arange(pieces.n) >= self._graph.n
        return on_graph(
            self._embedding,
            with_columns(pieces, {"crossing": is_crossing}, {"origin": self._origin}),
        )

    def __str__(self) -> str:
        quality = "optimal" if self.optimal else f"lower bound {self.lower_bound:,}"
        cost = "" if self.cost == self.count else f" of cost {self.cost:,.10g}"
        return f"{counted(self.count, 'crossing')}{cost} ({quality})"

    def __repr__(self) -> str:
        return f"<Planarization: {self}>"


_FACTS = {"lower_bound": int, "cost": float, "optimal": bool}


def pieces_of(graph: Graph, ends: Ints, origin: Ints, crossings: int) -> Graph:
    """Return the graph of a planarization. Each piece has its edge's weight and data."""
    if not crossings and np.array_equal(ends.ravel(), tail_of(graph)):
        return graph
    nodes = np.append(np.arange(graph.n), np.full(crossings, -1))
    return derive(graph, origin, nodes, ends=ends, labels=_labels(graph.nodes, crossings))


def _labels(own: Labels, crossings: int) -> Labels:
    """Return the labels with the crossings added: more integers, or ("crossing", 0) and so on."""
    if isinstance(own, range) and own.step == 1:
        return range(own.start, own.start + len(own) + crossings)
    taken = set(own)
    names = (name for i in count() if (name := ("crossing", i)) not in taken)
    if all(type(label) is int for label in own):
        return (*own, *islice(count(max(own, default=-1) + 1), crossings))
    return (*own, *islice(names, crossings))


def _saved_ids(document: Document, key: str, bound: int, width: int | None = None) -> Ints:
    try:
        ids = index_array(saved_value(document, key, list), bound, f'"{key}"')
    except InputError as error:
        raise CertificateError(str(error)) from None
    shape = (len(ids),) if width is None else (len(ids), width)
    if len(ids) and ids.shape != shape:
        raise CertificateError(f'"{key}" must list {"ids" if width is None else "pairs of ids"}')
    return ids.reshape(shape)
