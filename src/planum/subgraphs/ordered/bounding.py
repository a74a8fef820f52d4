"""Lower bounds and optimal subgraphs, as an implicit hitting set: each conflict loses an edge.

Sets of edges are the bits of an integer. Conflicts are searched for only when the known ones are
all hit, and the search uses iterative deepening, so that it has a bound whenever it is stopped.
"""

import math
from collections.abc import Iterator

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.planarity.ordered.balls import Balls
from planum.planarity.ordered.conflicts import conflict_near, conflicting_edges
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.solving import Solution

_LARGE = 2000  # edges
_CONFLICT_WORK = 3000  # what finding one costs beside the edges of its graph; a step is some µs


class Bounding:
    """The search for a lower `bound` on the cost. `kept` is the best subgraph, at `cost`."""

    def __init__(
        self, problem: OrderProblem, weights: Floats, kept: np.ndarray, bound: float
    ) -> None:
        self._problem, self._weights = problem, weights.tolist()
        self.kept, self.cost, self.bound = kept, float(weights[~kept].sum()), bound
        self._conflicts: list[tuple[int, list[int]]] = []
        self._work = 0

    @property
    def is_solved(self) -> bool:
        return self.bound >= self.cost * (1 - 1e-12)

    def run(self, work: float, clock: Clock) -> None:
        """Raise the bound until it meets the cost, or the work or the time is used up."""
        for _ in () if self.is_solved else self._steps():
            clock.report(self.bound, self.cost)
            if self.is_solved or self._work > work or not clock.seconds_left:
                break

    def _steps(self) -> Iterator[None]:
        packed = 0.0
        for edges in self._disjoint_conflicts():
            packed += min((self._weights[e] for e in edges), default=0)
            self.bound = max(self.bound, packed)
            yield
        while True:
            depth, beyond = self.bound + (self.cost - self.bound) / 8, math.inf
            stack = [(0, 0, 0.0)]  # the edges that are removed, those that stay, and the cost
            while stack:
                yield
                removed, staying, cost = stack.pop()
                least, choices = self._packing(removed, staying)
                if cost + least > depth or cost + least >= self.cost * (1 - 1e-12):
                    beyond = min(beyond, cost + least)
                elif choices:
                    for e in choices:
                        stack.append((removed | 1 << e, staying, cost + self._weights[e]))
                        staying |= 1 << e
                elif self._new_conflict(removed):
                    stack.append((removed, staying, cost))
            self.bound = max(self.bound, min(beyond, self.cost))
            yield

    def _disjoint_conflicts(self) -> Iterator[list[int]]:
        """Yield disjoint conflicts for a first bound; in a large graph, near removed edges
        first.
        """
        problem, removed = self._problem, 0
        usable, must_stay = np.ones(problem.m, bool), np.isinf(self._weights)
        balls = Balls(problem.n, problem.tail)
        for ends in problem.tail.reshape(-1, 2)[~self.kept] if problem.m > _LARGE else ():
            self._work += _CONFLICT_WORK
            found = conflict_near(problem, balls, ends, usable)
            if edges := [] if found is None else found.tolist():
                usable[edges] = must_stay[edges]
                removed |= self._note(edges)
            yield edges
        while edges := self._new_conflict(removed):
            removed |= self._conflicts[-1][0]
            yield edges

    def _note(self, edges: list[int]) -> int:
        """Remember a conflict by the edges that may go, and return their bits."""
        edges = [e for e in edges if self._weights[e] < math.inf]
        self._conflicts.append((mask := sum(1 << e for e in edges), edges))
        return mask

    def _packing(self, removed: int, staying: int) -> tuple[float, list[int]]:
        """Return a lower bound for the unhit conflicts, and the edges of one to branch on."""
        found = [
            [e for e in edges if not staying >> e & 1]
            for mask, edges in self._conflicts
            if not mask & removed
        ]
        found.sort(key=len)
        self._work += 5 + len(self._conflicts) // 10 + 2 * len(found)
        total, left = 0.0, dict[int, float]()
        for edges in found:
            share = min((left.get(e, self._weights[e]) for e in edges), default=math.inf)
            total += share
            if total == math.inf:
                break
            if share:
                left.update({e: left.get(e, self._weights[e]) - share for e in edges})
        return total, found[0] if found else []

    def _new_conflict(self, removed: int) -> list[int]:
        """Return a conflict among the remaining edges; if there is none, record them if best."""
        m = self._problem.m
        self._work += _CONFLICT_WORK + 2 * m
        bits = np.frombuffer(removed.to_bytes(m // 8 + 1, "little"), np.uint8)
        kept = np.unpackbits(bits, count=m, bitorder="little") == 0
        rest = np.flatnonzero(kept)
        if (solution := Solution(self._problem.with_edges(rest))).fits:
            if (cost := math.fsum(self._weights[e] for e in np.flatnonzero(~kept))) < self.cost:
                self.kept, self.cost = kept, cost
            return []
        edges: list[int] = rest[conflicting_edges(solution)].tolist()
        self._note(edges)
        return edges
