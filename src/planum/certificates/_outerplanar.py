"""OuterplanarityResult, and the checker of a circular order of the nodes."""

import json
import reprlib
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Self

import numpy as np

from planum.certificates._subdivision import Subdivision
from planum.core.words import written
from planum.graph import (
    Account,
    CertificateError,
    Document,
    Graph,
    Label,
    Result,
    UnknownNodeError,
    saved_value,
    with_columns,
)


@dataclass(frozen=True, eq=False, repr=False)
class OuterplanarityResult(Result):
    """What `check_outerplanar` returns: `graph`, and an `order` of its nodes or an `obstruction`.

    The other of the two is None. The result is true when the graph is outerplanar, and is then
    drawn with its nodes on a circle.
    """

    graph: Graph
    _: KW_ONLY
    order: list[Label] | None = None
    obstruction: Subdivision | None = None

    def __post_init__(self) -> None:
        if (self.order is None) == (self.obstruction is None):
            raise CertificateError("a result needs exactly one of `order` and `obstruction`")

    @property
    def outerplanar(self) -> bool:
        """The verdict."""
        return self.order is not None

    def verify(self) -> None:
        """Check the proof independently; CertificateError says what is wrong with it."""
        if self.obstruction is None:
            _verify_chords(self.graph, self._places())
            return
        if not np.array_equal(self.obstruction.graph.ends, self.graph.ends):
            raise CertificateError("the obstruction belongs to another graph")
        self.obstruction.verify()  # a K5 or a K3,3 would be a proof too

    def _places(self) -> np.ndarray:
        return _places(self.graph, self.order or [])

    def __account__(self) -> Account:
        claim = f"the graph is {self.__caption__()}"
        if self.obstruction is not None:
            return Account(self.graph, {"kuratowski": self.obstruction}, claim=claim)
        turns = self._places() / max(self.graph.n, 1)
        points = 1j * np.exp(-2j * np.pi * turns) * self.graph.n / (2 * np.pi)
        return Account(self.graph, claim=claim, points=np.column_stack((points.real, points.imag)))

    def __findings__(self) -> Document:
        if self.obstruction is not None:
            return {"outerplanar": False, **Subdivision.__findings__(self.obstruction)}
        return {"outerplanar": True, "order": np.argsort(self._places()).tolist()}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        claim = saved_value(document, "outerplanar", bool)
        if document.get("subdivision" if claim else "order") is not None:
            raise CertificateError(
                f'"outerplanar" is {json.dumps(claim)}, but the proof says otherwise'
            )
        if not claim:
            return cls(graph, obstruction=Subdivision.__restore__(graph, document))
        order = saved_value(document, "order", list)
        for v in order:
            if type(v) is not int or not 0 <= v < graph.n:
                raise CertificateError(
                    f'"order" has {reprlib.repr(v)}, which is not an index into "nodes"'
                )
        return cls(graph, order=[graph.nodes[v] for v in order])

    def __annotated__(self) -> Graph:
        if self.obstruction is not None:
            return self.obstruction.__annotated__()
        return with_columns(self.graph, node_data={"order": self._places()})

    def __bool__(self) -> bool:
        return self.outerplanar

    def __caption__(self) -> str:
        return f"{'' if self else 'not '}outerplanar: {self.graph.__caption__()}"

    def __str__(self) -> str:
        if self.order is None:
            return f"{self.__caption__()}\nIt holds {self.obstruction}"
        return f"{self.__caption__()}\nRound a circle: {', '.join(map(written, self.order))}"

    def __repr__(self) -> str:
        return f"<OuterplanarityResult: {self.__caption__()}>"


def _places(graph: Graph, order: Sequence[Label]) -> np.ndarray:
    """Return the position of each node in `order`, which must list each exactly once."""
    try:
        numbers = np.array(list(map(graph.index, order)), int)
    except UnknownNodeError as error:
        raise CertificateError(f"the order is wrong: {error}") from None
    times = np.bincount(numbers, minlength=graph.n)
    for v in np.flatnonzero(times != 1)[:1]:
        raise CertificateError(f"the order has node {graph.nodes[v]!r} {times[v]} times, not once")
    places = np.empty(graph.n, int)
    places[numbers] = np.arange(graph.n)
    return places


def _verify_chords(graph: Graph, places: np.ndarray) -> None:
    """Raise CertificateError if two chords cross: along the order they must nest like brackets."""
    left, right = np.sort(places[graph.ends], axis=1).T
    order = np.lexsort((-right, left))
    around: list[tuple[int, int]] = []  # the chords that span the current position, with their ends
    for e, start, end in zip(
        *(x.tolist() for x in (order, left[order], right[order])), strict=True
    ):
        while around and around[-1][1] <= start:
            around.pop()
        if around and around[-1][1] < end:
            raise CertificateError(
                f"the edges {graph.edges[around[-1][0]]} and {graph.edges[e]} cross in this order"
            )
        around.append((e, end))
