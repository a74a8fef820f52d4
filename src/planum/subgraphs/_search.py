"""The default method: a greedy start, then rounds of annealing, each twice as long as the last."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.planarity.incremental.blocks import Growth
from planum.subgraphs._annealing import Annealing
from planum.subgraphs._cores import Core, Mask
from planum.subgraphs._heuristics import greedy_in_order
from planum.subgraphs._plane import PlaneSubgraph

ROUNDS = 4
_FRUITLESS_ROUNDS = 6  # with time to spare, the search ends after so many without a gain
_STEPS_PER_MISSING_EDGE = 32  # at each temperature of the first round
_MOST_STEPS = 32_000
_COOLING = np.geomspace(0.5, 0.08, 8).tolist()  # in units of a typical missing edge's weight


class Search:
    """Holds `kept`, the best maximal planar subgraph of `core` so far."""

    def __init__(self, core: Core, rng: Generator, clock: Clock) -> None:
        self.core = core
        self.fruitless = 0
        self._rng = rng
        self._clock = clock
        self._growth = Growth(core.n)
        self._annealing: Annealing | None = None
        self.kept = min(map(self._fill, reversed(self._starting_orders())), key=core.cost)
        self._start: Mask | None = self.kept  # of the next round; None goes on from the last

    @cached_property
    def _plane(self) -> PlaneSubgraph:
        return PlaneSubgraph(self.core.n, self.core.tail)

    @property
    def optimal(self) -> bool:
        return self.core.cost(self.kept) <= self.core.lower_bound * (1 + 1e-12)

    def adopt(self, wanted: Mask) -> None:
        """Offer the `wanted` edges first, then the others; take the result if it is better."""
        kept = self._start = self._fill(np.lexsort((-self.core.weights, ~wanted)))
        if self.core.cost(kept) < self.core.cost(self.kept):
            self.kept, self.fruitless = kept, 0

    def anneal(self, length: int, tick: Callable[[float], None]) -> None:
        """One round, `length` times as long as the first. `tick` hears what part of it is done."""
        if self._annealing is None:
            seed = int(self._rng.integers(2**63))
            self._annealing = Annealing(self._plane, self.core.weights, seed)
        if self._start is not None:
            self._plane.become(np.flatnonzero(self._start).astype(np.int32))
            self._start = None
        missing = self.core.weights[~self.kept]
        unit = float(np.median(missing[missing > 0]))
        steps = length * min(_MOST_STEPS, _STEPS_PER_MISSING_EDGE * len(missing))
        self._annealing.restart(missing.sum())
        for stage, temperature in enumerate(_COOLING):
            made = 0
            while made < steps and self._clock.seconds_left:
                made += self._annealing.run(min(steps - made, _MOST_STEPS), temperature * unit)
                tick((stage + made / steps) / len(_COOLING))
        if self._annealing.best_cost < missing.sum():
            self.adopt(self._annealing.best_kept())
        else:
            self.fruitless += 1

    def _starting_orders(self) -> list[np.ndarray]:
        """Edges on short cycles hold a drawing together, and long-range ones spoil it."""
        core = self.core
        length = np.where(core.cycle_lengths > 0, core.cycle_lengths, core.n + 1)
        orders = [np.lexsort((-core.weights, length, np.isfinite(core.weights)))]
        # Heaviest first is sometimes better, but on a large core it takes far longer.
        if core.m <= 20_000 and core.weights.min() < core.weights.max():
            orders.append(np.lexsort((length, -core.weights)))
        return orders

    def _fill(self, order: np.ndarray) -> Mask:
        return greedy_in_order(
            self._growth, self.core.tail, order, lambda done, total: self._clock.report(0, None)
        )


def improve(searches: Sequence[Search], clock: Clock, use_spare_time: bool) -> None:
    """The cores take turns, so that a time limit finds them equally far on."""
    total = len(searches) * (2**ROUNDS - 1)
    for turn in count() if use_spare_time else range(ROUNDS):
        busy = [s for s in searches if not s.optimal and s.fruitless < _FRUITLESS_ROUNDS]
        for i, search in enumerate(busy):
            if not clock.seconds_left:
                return

            def tick(part: float, i: int = i, turn: int = turn, share: int = len(busy)) -> None:
                done = len(searches) * (2**turn * (1 + (i + part) / share) - 1)
                clock.report(done, total if turn < ROUNDS else None)

            search.anneal(2**turn, tick)
        if not busy:
            return
