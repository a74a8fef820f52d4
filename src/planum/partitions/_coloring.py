"""Coloring: a node colouring together with its graph."""

from collections.abc import Iterable
from typing import Self

from planum.certificates import verify_coloring
from planum.core.words import counted
from planum.graph import (
    Account,
    CertificateError,
    Document,
    Graph,
    Label,
    Result,
    saved_value,
    with_columns,
)


class Coloring(dict[Label, int], Result):
    """`{node: colour number}` with its `graph`, as `color` and `five_color` return it."""

    def __init__(self, _graph: Graph, _colors: Iterable[int], /) -> None:
        super().__init__(zip(_graph.nodes, _colors, strict=True))
        self._graph = _graph

    @property
    def graph(self) -> Graph:
        """The graph that is coloured."""
        return self._graph

    def verify(self) -> None:
        """Raise CertificateError if neighbours share a colour. Fewer colours might do."""
        verify_coloring(self._graph, self._in_order())

    def _in_order(self) -> list[int]:
        try:
            return [self[label] for label in self._graph.nodes]
        except KeyError as error:
            raise CertificateError(f"node {error} has no colour") from None

    def __account__(self) -> Account:
        claim = f"neighbours differ: {self.__caption__()}"
        return Account(self._graph, {"colors": dict(self)}, claim=claim)

    def __caption__(self) -> str:
        return f"{counted(len(set(self.values())), 'colour')} for {counted(len(self), 'node')}"

    def __findings__(self) -> Document:
        return {"colors": self._in_order()}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        colors = saved_value(document, "colors", list)
        if [type(color) for color in colors] != [int] * graph.n:
            raise CertificateError(f'"colors" must hold a whole number for each of {graph.n} nodes')
        return cls(graph, colors)

    def __annotated__(self) -> Graph:
        return with_columns(self._graph, node_data={"color": self._in_order()})
