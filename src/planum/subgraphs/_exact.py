"""The optimum, by an integer program whose Kuratowski constraints are added as they are found.

x[e] = 1 leaves edge e out. Each Kuratowski subgraph must lose an edge, and Euler's formula says
how many edges must go in all. The relaxation is tightened first, since it is cheap to solve.
"""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.subgraphs._obstructions import earliest_obstruction, obstruction
from planum.subgraphs._search import Search

_TOLERANCE = 1e-6  # that of HiGHS
_TRIES = 60  # looks for violated constraints after each solve
_STALLED_SOLVES = 5


class Program:
    """Raises `lower_bound`, and improves the search's subgraph, until the two meet."""

    def __init__(self, search: Search, rng: Generator, clock: Clock) -> None:
        self._search, self._core, self._rng, self._clock = search, search.core, rng, clock
        self.lower_bound = self._core.lower_bound
        self._free = np.isfinite(self._core.weights)
        weights = np.where(self._free, self._core.weights, 0)
        self._whole = bool(np.all(weights == np.round(weights)) and weights.max() < 1e6)
        known = self._core.cost(search.kept) or 1.0
        self._unit = 1.0 if self._whole else max(known / 1000, math.ulp(0))
        self._costs = np.minimum(weights, 1e9 * self._unit) / self._unit
        self._rows: dict[bytes, np.ndarray] = {}
        self._integral = False
        self._stalled = 0
        self._seconds = 1.0  # HiGHS cannot be interrupted, so it gets its time in slices

    @property
    def solved(self) -> bool:
        gap = self._core.cost(self._search.kept) - self.lower_bound
        return gap <= 10 * _TOLERANCE * self._unit

    def step(self) -> None:
        """Solve once, and add the constraints that the solution violates."""
        answer = self._solve()
        finished = answer.status == 0
        bound = answer.mip_dual_bound if self._integral else answer.fun if finished else None
        before = self.lower_bound
        if bound is not None and math.isfinite(bound):
            rounded = math.ceil(bound - 10 * _TOLERANCE) if self._whole else bound
            self.lower_bound = max(before, rounded * self._unit)
        added = answer.x is not None and self._separate(answer.x)
        if not finished:
            self._seconds *= 2
        elif self._integral:
            self._search.adopt(answer.x < 0.5)
            if not added:  # the solution is planar
                self.lower_bound = self._core.cost(self._search.kept)
        else:
            self._stalled = 0 if self.lower_bound > before * 1.01 else self._stalled + 1
            self._integral = not added or self._stalled >= _STALLED_SOLVES

    def _solve(self) -> Any:
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        core = self._core
        rows = [np.arange(core.m), *self._rows.values()]
        columns = np.concatenate(rows, dtype=np.int32)  # HiGHS in SciPy 1.13 takes no other
        start = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        matrix = csr_array((np.ones(len(columns)), columns, start), (len(rows), core.m))
        at_least = [max(1, core.m - core.most_edges)] + [1] * len(self._rows)
        seconds = max(0.001, min(self._seconds, self._clock.seconds_left))
        answer = milp(
            self._costs,
            integrality=int(self._integral),
            bounds=Bounds(0, self._free),
            constraints=LinearConstraint(matrix, at_least),
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        if answer.status > 1:  # it is always feasible and bounded
            raise ArithmeticError(f"HiGHS failed: {answer.message}")
        return answer

    def _separate(self, x: np.ndarray) -> bool:
        """Look among the edges that x keeps most, in a random order each time."""
        core, known = self._core, len(self._rows)
        candidates = np.flatnonzero(x < 1 - 1e-3)
        for _ in range(_TRIES):
            edges = self._rng.permutation(candidates)
            if self._integral:
                found = obstruction(core.n, core.tail, edges)
            else:
                edges = edges[np.argsort(x[edges] + 0.1 * self._rng.random(len(edges)))]
                found = earliest_obstruction(core.n, core.tail, edges)
            if found is None:
                break
            if x[found].sum() < 1 - 1e-3:
                self._rows.setdefault(np.sort(found).tobytes(), found)
            if not self._clock.seconds_left:
                break
        return len(self._rows) > known
