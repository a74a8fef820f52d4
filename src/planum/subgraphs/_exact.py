"""The maximum planar subgraph, by branch and cut on one linear program.

A branch is pruned only on a bound that `_linear.py` has proved, or on the weights that it has
already left out. So the solver's tolerances can cost time, but cannot make a claim false.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.planarity.edge_addition import is_planar
from planum.subgraphs._constraints import PlanarityConstraints
from planum.subgraphs._linear import LinearProgram
from planum.subgraphs._search import ROUNDS, SubgraphSearch

_ROOT_SOLVES, _BRANCH_SOLVES = 30, 2
_TIE = 1e-14  # where weights have no common measure, sums this close are equal
_BYTES_OF_BRANCHES = 2**27  # beyond that it goes depth first, which needs no more memory
_FIRST_ANNEALING = 64  # branches; another round comes whenever they have doubled


class _Branch(NamedTuple):
    priority: float
    age: int
    bound: float
    low: np.ndarray  # column -> bool, its least value
    high: np.ndarray
    choice: tuple[int, int, float] | None  # its value, its column, and how far the parent's was


class BranchAndCut:
    """Branch and cut: raises `lower_bound` and improves the search's subgraph until they meet.

    Costs and bounds in here are multiples of `_unit`.
    """

    def __init__(self, search: SubgraphSearch, rng: Generator, clock: Clock) -> None:
        self._search, self._core, self._clock = search, search.core, clock
        self._constraints = PlanarityConstraints(self._core, rng, clock)
        self._ages = count(0, -1)
        self._length = 2 ** (ROUNDS - 1)  # of the last round of annealing
        self._begin()

    def _begin(self) -> None:
        core, columns = self._core, self._constraints.columns
        self._first_cost = core.cost(self._search.kept)
        high = np.ones(columns, bool)
        high[: core.m] = core.weights <= self._first_cost
        weights = np.where(high[: core.m], core.weights, 0)
        grain = common_measure(weights, self._first_cost)
        self._whole = grain is not None
        self._unit = grain or math.ldexp(1, max(math.frexp(self._first_cost)[1] - 30, -1074))
        self._costs = weights / self._unit if grain is None else np.round(weights / grain)
        costs = np.append(self._costs, np.zeros(columns - core.m))
        self._lp = LinearProgram(costs, self._constraints.permanent())
        self._open = [_Branch(0, next(self._ages), 0, np.zeros(columns, bool), high, None)]
        self._gains, self._trials = np.zeros((2, 2, columns))  # by value and column
        self._steps = 0

    @property
    def solved(self) -> bool:
        return not self._open or self._search.optimal

    @property
    def lower_bound(self) -> float:
        cost = self._core.cost(self._search.kept)
        if self.solved:
            return cost
        least = self._rounded(min(branch.bound for branch in self._open)) * self._unit
        least *= 1 if self._unit % 1 == 0 else 1 - _TIE
        return min(cost, max(self._core.lower_bound, least))

    def step(self) -> None:
        """Solve or prune one open branch, or branch on it."""
        if 1000 * self._core.cost(self._search.kept) < self._first_cost:
            self._begin()  # the remaining weights would be below the solver's tolerances
        self._steps += 1
        if self._steps == _FIRST_ANNEALING * 4 ** (self._length.bit_length() - ROUNDS):
            self._length *= 2
            self._search.anneal(self._length, lambda _: self._clock.report(0, None))
        branch = heapq.heappop(self._open)
        if branch.bound <= self._enough() and self._may_gain(branch):
            self._explore(branch)

    def _rounded(self, bound: float) -> float:
        return math.ceil(bound) if self._whole else bound

    def _enough(self) -> float:
        """Return the cutoff: a branch whose bound is above it holds nothing better."""
        best = float(self._costs[~self._search.kept].sum())
        return best - 1 if self._whole else best * (1 - _TIE)

    def _may_gain(self, branch: _Branch) -> bool:
        core = self._core
        if self._costs[branch.low[: core.m]].sum() > self._enough():
            return False
        return is_planar(core.n, core.tail.reshape(-1, 2)[~branch.high[: core.m]].ravel())

    def _explore(self, branch: _Branch) -> None:
        m, low, high, best = self._core.m, branch.low, branch.high, branch.bound
        for solve in range(_ROOT_SOLVES if branch.choice is None else _BRANCH_SOLVES):
            enough = self._enough()
            x, bound, slopes = self._lp.solve(low, high, enough, self._clock)
            if solve == 0 and branch.choice is not None:
                value, column, distance = branch.choice
                self._gains[value, column] += max(0, min(bound, enough) - best) / distance
                self._trials[value, column] += 1
            if bound > enough:
                return
            best = max(best, bound)
            settled = (low != high) & (np.abs(slopes) * (1 - 1e-9) > enough - bound)
            low, high = low | (settled & (slopes < 0)), high & ~(settled & (slopes > 0))
            if not self._clock.seconds_left:
                break
            rows = self._constraints.violated(x)
            if not len(rows.at_least):
                self._search.adopt((x[:m] < 0.5) | ~high[:m])
                break
            self._lp.add(rows)
        self._split(x, best, low, high)

    def _split(self, x: Floats, bound: float, low: np.ndarray, high: np.ndarray) -> None:
        """Branch on the edge with the best product of pseudocosts."""
        free = np.flatnonzero((low != high)[: self._core.m])
        if not len(free):
            self._search.adopt(~low[: self._core.m])
            return
        usual = (self._gains.sum(axis=1) + 1e-3) / (self._trials.sum(axis=1) + 1)
        rate = (self._gains[:, free] + usual[:, None]) / (self._trials[:, free] + 1)
        edge = int(free[np.argmax(rate[0] * (x[free] + 1e-9) * rate[1] * (1 - x[free] + 1e-4))])
        crowded = len(self._open) * (2 * len(low) + 500) > _BYTES_OF_BRANCHES
        priority = -math.inf if crowded else self._rounded(bound)
        for value in 0, 1:
            limits = low.copy(), high.copy()
            limits[0][edge] = limits[1][edge] = value
            choice = value, edge, max(0.01, abs(value - x[edge]))
            heapq.heappush(self._open, _Branch(priority, next(self._ages), bound, *limits, choice))


def common_measure(weights: Floats, total: float) -> float | None:
    """Return a common divisor of the weights, or None: exact, or as near as floats hold
    decimals.
    """
    if (weights % 1 == 0).all():
        grain = float(math.gcd(*map(int, np.unique(weights).tolist())))
        return grain if total / grain < 2**53 else None
    least = float(weights[weights > 0].min())
    for grain in (least, *(10.0**-digits for digits in range(1, 7))):
        if total < 1e9 * grain:
            times = weights / grain
            if (np.abs(times - np.round(times)) <= 1e-15 * times).all():
                return grain
    return None
