"""The argument `rotation`: a prescribed order of the edges around some nodes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from planum.core.arrays import frozen, index_array, offsets
from planum.core.cycles import node_cycles
from planum.core.kernel import Ints
from planum.graph import (
    CertificateError,
    Document,
    Graph,
    InputTypeError,
    Label,
    tail_of,
)
from planum.maps._map import Map
from planum.maps._named_darts import darts_of_edges, darts_of_neighbors, node_numbers, pair_up

_UNORDERED = (str, bytes, set, frozenset, Mapping)


@dataclass(frozen=True, init=False, repr=False)
class Order:
    """One node's entry in `rotation=`, for what a plain list of neighbours cannot express.

    Give its `neighbors` counter-clockwise, or else the ids of its `edges`, which tell parallel
    edges apart. A loop is listed twice. With `flip`, the mirror image is allowed too.

    >>> Order(edges=[4, 0, 1], flip=True)
    Order(edges=[4, 0, 1], flip=True)
    """

    neighbors: tuple[Label, ...] | None
    edges: tuple[int, ...] | None
    flip: bool

    def __init__(
        self,
        neighbors: Iterable[Label] | None = None,
        *,
        edges: Iterable[int] | None = None,
        flip: bool = False,
    ) -> None:
        if (neighbors is None) == (edges is None):
            raise InputTypeError("an Order takes either neighbors or edges")
        if not isinstance(flip, bool | np.bool_):
            raise InputTypeError(f"flip must be True or False, not {flip!r}")
        self.__dict__.update(
            neighbors=None if neighbors is None else tuple(_listed(neighbors, "neighbors")),
            edges=None if edges is None else tuple(_listed(edges, "edges")),
            flip=bool(flip),
        )

    def __repr__(self) -> str:
        listed = list(self.edges or self.neighbors or ())
        return f"Order({'edges=' * (self.edges is not None)}{listed}{', flip=True' * self.flip})"


class Orders(Mapping[Label, Order]):
    """A checked `rotation`, as a read-only `{node: Order}`.

    Node `nodes[i]` has the darts `darts[start[i] : start[i + 1]]`, counter-clockwise, or perhaps
    clockwise if `flips[i]`. Those are all its darts.
    """

    def __init__(
        self, graph: Graph, nodes: np.ndarray, start: Ints, darts: np.ndarray, flips: np.ndarray
    ) -> None:
        self.graph, self.start, self.flips = graph, frozen(start), frozen(np.asarray(flips, bool))
        self.nodes, self.darts = (frozen(np.asarray(x, np.int32)) for x in (nodes, darts))

    @cached_property
    def _place(self) -> dict[Label, int]:
        return {self.graph.nodes[v]: i for i, v in enumerate(self.nodes.tolist())}

    def __getitem__(self, node: Label) -> Order:
        i = self._place[node]
        darts = self.darts[self.start[i] : self.start[i + 1]]
        return Order(edges=darts >> 1, flip=self.flips[i])

    def __iter__(self) -> Iterator[Label]:
        return iter(self._place)

    def __len__(self) -> int:
        return len(self.nodes)

    def ranks(self) -> Ints:
        """Return the index of each dart in the list of its node; -1 at a free node."""
        rank = np.full(2 * self.graph.m, -1, np.int32)
        first = np.repeat(self.start[:-1], np.diff(self.start))
        rank[self.darts] = np.arange(len(self.darts)) - first
        return rank

    def saved(self) -> Document:
        """Return the key "orders" of the saved JSON."""
        darts = self.darts.tolist()
        lists = [darts[begin:end] for begin, end in pairwise(self.start.tolist())]
        flips = self.nodes[self.flips].tolist()
        return {"orders": {"nodes": self.nodes.tolist(), "darts": lists, "flip": flips}}

    @classmethod
    def restored(cls, graph: Graph, document: Document) -> Self:
        """Return the inverse of `saved`, checked against the graph."""
        try:
            saved = document["orders"]
            nodes, flips = (index_array(saved[key], graph.n, key) for key in ("nodes", "flip"))
            sizes = list(map(len, saved["darts"]))
            darts = index_array([d for row in saved["darts"] for d in row], 2 * graph.m, "darts")
            is_sound = (
                np.array_equal(sizes, graph.degrees()[nodes])
                and np.array_equal(tail_of(graph)[darts], np.repeat(nodes, sizes))
                and all(len(np.unique(ids)) == len(ids) for ids in (nodes, darts))
            )
        except (KeyError, TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise CertificateError(
                '"orders" must hold some "nodes", all the "darts" of each, and those that "flip"'
            )
        return cls(graph, nodes, offsets(sizes), darts, np.isin(nodes, flips))

    def __reduce__(self) -> tuple[Any, ...]:
        return Orders, (self.graph, self.nodes, self.start, self.darts, self.flips)

    def __repr__(self) -> str:
        return repr(dict(self)) if len(self) <= 20 else f"<the orders of {len(self):,} nodes>"


def saved_orders(graph: Graph, document: Document) -> Orders | None:
    """Return the orders of a saved result that may have none. Other values are the user's own."""
    is_ours = isinstance(saved := document.get("orders"), dict) and "darts" in saved
    return Orders.restored(graph, document) if is_ours else None


def as_orders(graph: Graph, rotation: Any) -> Orders:
    """Return the argument `rotation`, checked against the graph."""
    if isinstance(rotation, Orders) and _has_same_edges(rotation.graph, graph):
        return Orders(graph, rotation.nodes, rotation.start, rotation.darts, rotation.flips)
    if isinstance(rotation, Map):
        if _has_same_edges(rotation.graph, graph):
            _, darts, start = node_cycles(rotation.succ)
            nodes = tail_of(graph)[darts[start[:-1]]]
            return Orders(graph, nodes, start, darts, np.zeros(len(nodes), bool))
        rotation = rotation.rotation()
    if not isinstance(rotation, Mapping):
        raise InputTypeError(
            "rotation must be {node: [neighbours, counter-clockwise]} or a Map, "
            f"not {type(rotation).__name__}"
        )
    nodes = node_numbers(graph, list(rotation))
    flips, by_id = np.zeros((2, len(nodes)), bool)
    neighbors: list[Label] = []
    edges: list[int] = []
    sizes = []
    for i, (label, row) in enumerate(rotation.items()):
        if isinstance(row, Order):
            flips[i], by_id[i] = row.flip, row.edges is not None
            edges += row.edges or ()
            neighbors += row.neighbors or ()
            sizes.append(len(row.edges or row.neighbors or ()))
        else:
            listed = row if type(row) is list else _listed(row, f"the rotation of {label!r}")
            neighbors += listed
            sizes.append(len(listed))
    owner, has_id = np.repeat(nodes, sizes), np.repeat(by_id, sizes)
    darts = np.empty(len(owner), np.int32)
    darts[has_id] = darts_of_edges(graph, nodes[by_id], owner[has_id], edges)
    darts[~has_id], repeated = darts_of_neighbors(graph, nodes[~by_id], owner[~has_id], neighbors)
    if len(repeated):
        pair_up(graph, darts, np.flatnonzero(~has_id)[repeated], nodes[flips])
    return Orders(graph, nodes, offsets(sizes), darts, flips)


def _has_same_edges(a: Graph, b: Graph) -> bool:
    return a is b or (np.array_equal(a.ends, b.ends) and list(a.nodes) == list(b.nodes))


def _listed(row: Any, what: str) -> list[Any]:
    if isinstance(row, _UNORDERED) or not isinstance(row, Iterable):
        raise InputTypeError(f"{what} must be a list in counter-clockwise order, not {row!r:.80}")
    listed: list[Any] = row.tolist() if isinstance(row, np.ndarray) else list(row)
    return listed
