"""`check`, `is_planar` and `embed` with `rotation=`."""

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Self

from planum.certificates import Kuratowski, PlanarityResult, verify_embedding
from planum.certificates.conflict import Conflict, ConflictError
from planum.certificates.order_checker import verify_orders
from planum.graph import (
    Account,
    CertificateError,
    Document,
    Graph,
    GraphLike,
    Label,
    Result,
    as_graph,
    tail_of,
    trusted_edges,
)
from planum.maps import Map, trusted_map
from planum.maps.orders import Order, Orders, as_orders
from planum.planarity.edge_addition import prove
from planum.planarity.ordered.conflicts import find_conflict
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.solving import Solution


class OrderedPlanarityResult(PlanarityResult):
    """What `check` returns with `rotation=`: an `embedding` with those orders, or a `conflict`.

    It is true if there is such an embedding. `kuratowski` is None unless the graph is not planar in
    any order. The conflict is searched for when it is first needed.
    """

    _orders: Orders
    _failed: Solution

    def __init__(self, _orders: Orders, _proof: Map | Conflict | Solution, /) -> None:
        fields = self.__dict__
        fields.update(graph=_orders.graph, embedding=None, _orders=_orders)
        if isinstance(_proof, Map):
            fields.update(embedding=_proof, conflict=None, kuratowski=None)
        elif isinstance(_proof, Conflict):
            found = None if _proof.nodes else Kuratowski(_proof.edges)
            fields.update(conflict=_proof, kuratowski=found)
        else:
            fields.update(_failed=_proof)

    @property
    def rotation(self) -> Mapping[Label, Order]:
        """The orders that were prescribed, by edge ids."""
        return self._orders

    @cached_property
    def conflict(self) -> Conflict | None:
        """A few edges and nodes that cannot be drawn in their orders; None if all can."""
        return find_conflict(self._orders, self._failed, self.kuratowski)

    @cached_property
    def kuratowski(self) -> Kuratowski | None:
        """The proof that the graph is not planar in any order, if it is not."""
        if self._failed.is_planar:
            return None
        planar, proof = prove(self.graph.n, tail_of(self.graph))
        return None if planar else Kuratowski(trusted_edges(self.graph, proof))

    @property
    def obstruction(self) -> Conflict | None:
        """The `conflict`, under the name that every result uses for a negative certificate."""
        return self.conflict

    def verify(self) -> None:
        """Check the proof against the orders, independently; CertificateError says what fails."""
        if self.embedding is not None:
            verify_embedding(self.graph, self.embedding)
            verify_orders(self._orders, self.embedding.succ)
        else:
            assert self.conflict is not None
            self.conflict.verify()

    def __account__(self) -> Account:
        marks = {} if self.planar else _ConflictMark(self)
        claim = f"the graph is {self.__caption__()}"
        return Account(self.graph, marks, self.embedding, claim=claim, orders=self._orders)

    def __findings__(self) -> Document:
        return self._either().__findings__() | self._orders.saved()

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        claim, rotation, conflict = map(document.get, ("planar", "rotation", "conflict"))
        if (rotation is None) == (conflict is None):
            raise CertificateError('the proof must be either a "rotation" or a "conflict"')
        if claim is not None and claim is not (rotation is not None):
            raise CertificateError(f'"planar" is {json.dumps(claim)}, but the proof says otherwise')
        orders = Orders.restored(graph, document)
        if rotation is not None:
            return cls(orders, Map.__restore__(graph, document))
        return cls(orders, Conflict.__restore__(graph, document))

    def __annotated__(self) -> object:
        return self._either().__annotated__()

    def _either(self) -> Result:
        proof = self.embedding or self.conflict
        assert proof is not None
        return proof

    def __caption__(self) -> str:
        return f"{'not ' * (not self.planar)}planar with these orders: {self.graph.__caption__()}"

    def __str__(self) -> str:
        if self.planar:
            return super().__str__()
        return f"{self.__caption__()}\nIt holds {self.conflict}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._orders, self._either())

    def __repr__(self) -> str:
        return f"<OrderedPlanarityResult: {self.__caption__()}>"


class _ConflictMark(Mapping[str, Any]):
    """The highlight of a conflict, which is searched for only if a picture asks for it."""

    def __init__(self, result: OrderedPlanarityResult) -> None:
        self._result = result

    def __getitem__(self, key: str) -> Any:
        return {"conflict": self._result}[key].conflict

    def __iter__(self) -> Iterator[str]:
        yield "conflict"

    def __len__(self) -> int:
        return 1


def is_planar(g: GraphLike, method: str, rotation: Any) -> bool:
    return Solution(OrderProblem.of(as_orders(as_graph(g), rotation)), method).fits


def check(g: GraphLike, method: str, rotation: Any) -> OrderedPlanarityResult:
    orders = as_orders(as_graph(g), rotation)
    solution = Solution(OrderProblem.of(orders), method)
    plane = trusted_map(orders.graph, solution.succ()) if solution.fits else None
    return OrderedPlanarityResult(orders, plane or solution)


def embed(g: GraphLike, method: str, rotation: Any) -> Map:
    result = check(g, method, rotation)
    if result.conflict is not None:
        raise ConflictError(result.conflict)
    assert result.embedding is not None
    return result.embedding
