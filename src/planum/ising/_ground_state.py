"""Ground states: the spins on the two sides of a maximum cut for the weights -J."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.words import counted
from planum.cuts import heaviest_cut, side_marks, verify_no_better_move
from planum.cuts.saved import require_stated, saved_gap
from planum.cuts.sums import are_whole, shown, total
from planum.graph import (
    Account,
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    Label,
    Result,
    saved_value,
    trusted_edges,
    weights_or_ones,
    with_columns,
)
from planum.ising._couplings import model_of


class GroundState(Result):
    """The result of `ground_state`. The first node of each component has the spin +1."""

    def __init__(self, _graph: Graph, _up: np.ndarray, _gap: float, /) -> None:
        self._graph, self._up, self._gap = _graph, _up, _gap
        self._couplings = weights_or_ones(_graph, True, signed=True)
        first, second = _up.take(_graph.ends).T
        self._terms = np.where(first == second, -self._couplings, self._couplings)
        self._energy = total(self._terms, are_whole(self._couplings))

    @property
    def graph(self) -> Graph:
        """The graph of the couplings."""
        return self._graph

    @property
    def energy(self) -> float:
        """-sum(J s s) over the edges: an exact int if all couplings are whole numbers."""
        return self._energy

    @cached_property
    def spins(self) -> dict[Label, int]:
        """`{node: +1 or -1}`, in the order of the nodes."""
        return dict(zip(self._graph.nodes, self._in_order(), strict=True))

    @property
    def unsatisfied(self) -> EdgeSet:
        """The edges whose spins go against their coupling."""
        return trusted_edges(self._graph, np.flatnonzero(self._terms > 0).astype(np.int32))

    @property
    def optimal(self) -> bool:
        """Whether no state is lower. False if rounding the couplings has left that unproved."""
        return self._gap == 0

    @property
    def lower_bound(self) -> float:
        """A lower bound on the energy of any state. It is `energy` if the state is `optimal`."""
        return self._energy - (math.ceil(self._gap) if type(self._energy) is int else self._gap)

    def verify(self) -> None:
        """Raise CertificateError if flipping one spin gives less energy than the bound.

        `energy` follows from `spins`. That no state at all is lower has no short proof.
        """
        verify_no_better_move(self._graph, -2 * self._couplings, self._up, self._gap)

    def _in_order(self) -> list[int]:
        return list((2 * self._up.astype(int) - 1).tolist())

    def __account__(self) -> Account:
        claim = f"the spins have the energy {shown(self._energy)}"
        unproved = f"that no state is below {shown(self.lower_bound)}"
        marks = side_marks(self._graph, self._up, self.unsatisfied)
        return Account(self._graph, marks, claim=claim, unproved=unproved)

    def __caption__(self) -> str:
        size = f"{counted(self._graph.n, 'spin')}, {counted(len(self.unsatisfied), 'edge')}"
        if self.optimal:
            return f"ground state of energy {shown(self._energy)}: {size} unsatisfied"
        return (
            f"state of energy {shown(self._energy)}, within {self._gap:.2g} of the ground state "
            f"(the couplings were rounded): {size} unsatisfied"
        )

    def __findings__(self) -> Document:
        return {"energy": self._energy, "spins": self._in_order(), "gap": self._gap}

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        spins = saved_value(document, "spins", list)
        if len(spins) != graph.n or not all(type(s) is int and abs(s) == 1 for s in spins):
            raise CertificateError(f'"spins" must hold 1 or -1 for each of {graph.n} nodes')
        result = cls(graph, np.array(spins) > 0, saved_gap(document))
        require_stated(document, "energy", result._energy)
        return result

    def __annotated__(self) -> Graph:
        return with_columns(
            self._graph, {"spin": self._in_order()}, {"unsatisfied": self._terms > 0}
        )

    def __repr__(self) -> str:
        return f"<GroundState: {self.__caption__()}>"


def ground_state(
    g: GraphLike,
    *,
    field: Any = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> GroundState:
    """Return the spins of least energy E = -sum(J s s), where the weights are the couplings J.

    Couplings may have either sign, and each is 1 if there are none. If they had to be rounded,
    `optimal` and `lower_bound` bound the effect. Any `field` but 0 is refused. `time_limit` and
    `progress` work as for `max_cut`.

    >>> state = ising.ground_state([("a", "b", 2), ("b", "c", 2), ("c", "a", -1)])
    >>> state.energy, state.spins
    (-3, {'a': 1, 'b': 1, 'c': 1})
    """
    clock = Clock(time_limit, progress)
    plane, couplings = model_of(g, field)
    up, gap = heaviest_cut(plane, -couplings, clock)
    return GroundState(plane.graph, up, 2 * gap)
