"""MinCut and MaxCut, which store one side and derive the cut's edges and value from it."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.core.arrays import frozen
from planum.core.kernel import Floats, Ints
from planum.core.words import counted
from planum.cuts._checker import verify_flow, verify_no_better_move
from planum.cuts.saved import require_stated, saved_gap, saved_nodes
from planum.cuts.sums import are_whole, shown, total
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    InputError,
    Label,
    Result,
    labels_of,
    saved_value,
    trusted_edges,
    weight_array,
    weights_or_ones,
    with_columns,
)

_BLUE = "#0072b2"


def side_marks(graph: Graph, inside: np.ndarray, bold: EdgeSet) -> dict[str, Any]:
    """Return the picture options that show one side, as squares on blue edges, and some bold edges.

    It avoids `colors`, which a drawing would read as the claim that neighbours differ.
    """
    is_blue = inside[graph.ends[:, 0]] & inside[graph.ends[:, 1]]
    is_blue[bold.ids] = False
    return {
        "highlight": bold,
        "shapes": np.where(inside, "box", "disc"),
        "edge_colors": dict.fromkeys(np.flatnonzero(is_blue).tolist(), _BLUE),
    }


class Cut(Result):
    """The base of MinCut and MaxCut."""

    def __init__(self, graph: Graph, inside: np.ndarray, weighted: bool, one_way: bool) -> None:
        self._graph, self._inside, self._weighted = graph, inside, bool(weighted)
        self._weights = weights_or_ones(graph, weighted, signed=True)
        first, second = inside.take(graph.ends).T
        self._ids = np.flatnonzero(first > second if one_way else first != second).astype(np.int32)
        self._value = total(self._weights[self._ids], are_whole(self._weights))

    @property
    def graph(self) -> Graph:
        """The graph that is cut."""
        return self._graph

    @property
    def value(self) -> float:
        """The weight of `edges`: an exact int if all weights are whole numbers."""
        return self._value

    @property
    def edges(self) -> EdgeSet:
        """The edges that are cut."""
        return trusted_edges(self._graph, self._ids)

    @cached_property
    def side(self) -> frozenset[Label]:
        """The nodes on one side, which is the side of `s` in a cut between `s` and `t`."""
        return self._labels(np.flatnonzero(self._inside))

    def _labels(self, nodes: np.ndarray) -> frozenset[Label]:
        return frozenset(labels_of(self._graph.nodes, nodes.astype(np.int32)))

    def _marks(self) -> dict[str, Any]:
        return side_marks(self._graph, self._inside, self.edges)

    def _size(self) -> str:
        inside = int(self._inside.sum())
        return (
            f"{counted(len(self._ids), 'edge')} between {inside:,} and "
            f"{counted(self._graph.n - inside, 'node')}"
        )

    def __findings__(self) -> Document:
        return {
            "value": self._value,
            "cut": self._ids.tolist(),
            "side": np.flatnonzero(self._inside).tolist(),
            "weighted": self._weighted,
        }

    @classmethod
    def _restored(cls, graph: Graph, document: Document, rest: Any) -> Self:
        inside = np.zeros(graph.n, bool)
        inside[saved_nodes(graph, document, "side")] = True
        result = cls(graph, inside, saved_value(document, "weighted", bool), rest)
        require_stated(document, "cut", result._ids.tolist())
        require_stated(document, "value", result._value)
        return result

    def __annotated__(self) -> Graph:
        is_cut = np.zeros(self._graph.m, bool)
        is_cut[self._ids] = True
        return with_columns(self._graph, {"side": 1 - self._inside}, {"cut": is_cut})

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.__caption__()}>"


class MinCut(Cut):
    """The result of `min_cut`. In a directed graph, `edges` are the arcs that leave `side`.

    Of the minimum cuts between `s` and `t`, it is the one with the smallest `side`.
    """

    def __init__(
        self,
        _graph: Graph,
        _inside: np.ndarray,
        _weighted: bool,
        _proof: tuple[Ints, Ints, Floats] | None = None,
        /,
    ) -> None:
        super().__init__(_graph, _inside, _weighted, _graph.directed)
        self._proof = _proof

    @property
    def flow(self) -> Floats | None:
        """The maximum flow along each edge, from its first end to its second.

        It is a read-only array, negative where the flow runs the other way. For a global minimum
        cut it is None.
        """
        return None if self._proof is None else frozen(self._proof[2])

    def verify(self) -> None:
        """Raise CertificateError unless the cut separates `s` from `t` and `flow` has its value.

        That proves it minimum: exactly for integer weights, and otherwise to one part in 10^9. For
        a global minimum cut, it proves only that it is a cut.
        """
        if self._proof is None:
            if self._inside.all() or not self._inside.any():
                raise CertificateError("one side of the cut is empty")
            return
        sources, sinks, flow = self._proof
        if not len(sources) or not len(sinks):
            raise CertificateError("a cut needs a node in s, and one in t")
        for v in np.r_[sources[~self._inside[sources]], sinks[self._inside[sinks]]][:1]:
            raise CertificateError(f"node {self._graph.nodes[v]!r} is on the wrong side of the cut")
        verify_flow(self._graph, self._weights, sources, sinks, flow, self._value)

    def __account__(self) -> Account:
        if self._proof is None:
            claim = f"the edges make a cut of value {shown(self._value)}"
            return Account(self._graph, self._marks(), claim=claim, unproved="that it is minimum")
        claim = f"the minimum cut between the terminals has the value {shown(self._value)}"
        return Account(self._graph, self._marks(), claim=claim)

    def __caption__(self) -> str:
        return f"minimum cut of value {shown(self._value)}: {self._size()}"

    def __findings__(self) -> Document:
        found = super().__findings__()
        if self._proof is not None:
            sources, sinks, flow = self._proof
            found |= {"sources": sources.tolist(), "sinks": sinks.tolist(), "flow": flow.tolist()}
        return found

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        if document.keys().isdisjoint(("sources", "sinks", "flow")):
            return cls._restored(graph, document, None)
        sources, sinks = (saved_nodes(graph, document, key) for key in ("sources", "sinks"))
        try:
            flow = weight_array(saved_value(document, "flow", list), graph.m)
        except InputError:
            raise CertificateError(f'"flow" must hold {counted(graph.m, "number")}') from None
        return cls._restored(graph, document, (sources, sinks, flow))

    def __annotated__(self) -> Graph:
        graph = super().__annotated__()
        return graph if self.flow is None else with_columns(graph, edge_data={"flow": self.flow})


class MaxCut(Cut):
    """The result of `max_cut`. `side` holds the first node of each component."""

    def __init__(self, _graph: Graph, _inside: np.ndarray, _weighted: bool, _gap: float, /) -> None:
        super().__init__(_graph, _inside, _weighted, False)
        self._gap = _gap

    @property
    def optimal(self) -> bool:
        """Whether no cut is heavier. False if rounding the weights has left that unproved."""
        return self._gap == 0

    @property
    def upper_bound(self) -> float:
        """An upper bound on the value of any cut. It is `value` if the cut is `optimal`."""
        return self._value + (math.ceil(self._gap) if type(self._value) is int else self._gap)

    def verify(self) -> None:
        """Raise CertificateError if moving one node to the other side gives more than the bound.

        `edges` and `value` follow from `side`. That no cut at all is heavier has no short proof.
        """
        verify_no_better_move(self._graph, self._weights, self._inside, self._gap)

    def __account__(self) -> Account:
        claim = f"the edges make a cut of value {shown(self._value)}"
        unproved = f"that no cut exceeds {shown(self.upper_bound)}"
        return Account(self._graph, self._marks(), claim=claim, unproved=unproved)

    def __caption__(self) -> str:
        if self.optimal:
            return f"maximum cut of value {shown(self._value)}: {self._size()}"
        return (
            f"cut of value {shown(self._value)}, within {self._gap:.2g} of the maximum "
            f"(the weights were rounded): {self._size()}"
        )

    def __findings__(self) -> Document:
        return super().__findings__() | {"gap": self._gap}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        return cls._restored(graph, document, saved_gap(document))
