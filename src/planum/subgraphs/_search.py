"""The default method: a greedy start, then rounds of annealing, each twice as long as the last."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.graph import Graph
from planum.planarity.incremental.blocks import Growth
from planum.spanning.forest import first_forest
from planum.subgraphs._annealing import SubgraphAnnealing
from planum.subgraphs._cores import Mask, WeightedCore, nonplanar_blocks, shrunk
from planum.subgraphs._grace import PER_CORE, Grace
from planum.subgraphs._plane import PlaneSubgraph

ROUNDS = 4
_PATIENCE = 6  # with a time limit, it ends after this many rounds without improvement
_FEW_MISSING = 5  # with no more, a last round after two idle ones hardly ever helps
_STEPS_PER_MISSING_EDGE = 32  # at each temperature of the first round
_MOST_STEPS = 32_000
_COOLING = np.geomspace(0.5, 0.08, 8).tolist()  # in units of a typical missing edge's weight
_OFFERS = 8192  # edges between clock checks


class SubgraphSearch:
    """The local search on one core. `kept` is its best planar subgraph so far.

    It spans the core, and is `maximal` unless the time ran out. `optimal` is by the core's bound.
    """

    def __init__(self, core: WeightedCore, rng: Generator, grace: Grace, hubs_first: bool) -> None:
        self.core = core
        self.idle_rounds = 0
        self._rng, self._grace, self._clock = rng, grace, grace.clock
        self._growth = Growth(core.n)
        self._annealing: SubgraphAnnealing | None = None
        orders = self._starting_orders(hubs_first)
        self._take(*self._fill(next(orders)))
        for order in orders:
            if self.optimal:
                break
            kept, maximal = self._fill(order)
            if maximal and core.cost(kept) <= core.cost(self.kept):
                self._take(kept, maximal)
        self._start: Mask | None = self.kept  # of the next round; None goes on from the last

    @cached_property
    def _plane(self) -> PlaneSubgraph:
        return PlaneSubgraph(self.core.n, self.core.tail)

    def adopt(self, wanted: Mask, planar: bool = False) -> None:
        """Offer the `wanted` edges first, then the others; take the result if it is better."""
        kept, maximal = self._fill(np.lexsort((-self.core.weights, ~wanted)))
        if planar and not maximal:
            kept |= wanted
        self._start = kept
        if self.core.cost(kept) < self.core.cost(self.kept):
            self._take(kept, maximal)

    def _take(self, kept: Mask, maximal: bool) -> None:
        self.kept, self.maximal, self.idle_rounds = kept, maximal, 0
        self.optimal = self.core.meets_bound(kept)

    def anneal(self, length: int, tick: Callable[[float], None]) -> None:
        """Run one round, `length` times as long as the first. `tick` gets the fraction done."""
        if self._annealing is None:
            seed = int(self._rng.integers(2**63))
            self._annealing = SubgraphAnnealing(
                self._plane, self.core.weights, seed, self.core.lower_bound
            )
        if self._start is not None:
            self._plane.become(np.flatnonzero(self._start).astype(np.int32))
            self._start = None
        missing = self.core.weights[~self.kept]
        unit = float(np.median(missing[missing > 0]))
        steps = length * min(_MOST_STEPS, _STEPS_PER_MISSING_EDGE * len(missing))
        annealing, floor = self._annealing, self.core.lower_bound
        annealing.restart(missing.sum())
        for stage, temperature in enumerate(_COOLING):
            made = 0
            while made < steps and annealing.best_cost > floor and self._clock.seconds_left:
                made += annealing.run(min(steps - made, _MOST_STEPS), temperature * unit)
                tick((stage + made / steps) / len(_COOLING))
        if annealing.best_cost < missing.sum():
            self.adopt(annealing.best_kept(), planar=True)
        else:
            self.idle_rounds += 1

    def _starting_orders(self, hubs_first: bool) -> Iterator[np.ndarray]:
        """Yield edge orders for the greedy start. Edges that must stay come first in each."""
        core = self.core
        free = np.isfinite(core.weights)
        if not self._grace.affords(core.m):
            yield np.argsort(-core.weights, kind="stable")
            return
        degree = np.bincount(core.tail)
        if hubs_first and core.m > core.most_edges + 1 and 2 * np.sort(degree)[-2] >= core.n:
            # Two hubs and their common neighbours make short faces, so this can meet the bound.
            hub = np.argsort(np.argsort(-degree, kind="stable"))[core.tail].reshape(-1, 2)
            yield np.lexsort((hub.max(axis=1), hub.min(axis=1), -core.weights))
        # Edges on short cycles hold a drawing together, and long-range ones spoil it.
        length = np.where(core.cycle_lengths > 0, core.cycle_lengths, core.n + 1)
        yield np.lexsort((-core.weights, length, free))
        # Heaviest first is sometimes better, but on a large core it takes far longer.
        if core.m <= 20_000 and core.weights.min() < core.weights.max():
            yield np.lexsort((length, -core.weights))

    def _fill(self, order: np.ndarray) -> tuple[Mask, bool]:
        """Return the mask of the edges that fit, and whether there was time to try them all.

        If not, only those are added that must stay, or that join two components.
        """
        core = self.core
        self._growth.clear()
        kept = np.zeros(core.m, bool)
        for done in range(0, core.m, _OFFERS):
            edges = order[done : done + _OFFERS]
            self._clock.report(0, None)
            if not self._grace.allows(len(edges)) and done:
                forest = first_forest(core.n, core.tail, order.astype(np.int32))
                return kept | forest | np.isinf(core.weights), False
            kept[edges] = self._growth.add_all(core.tail.reshape(-1, 2)[edges].ravel(), True)
        return kept, True


def start_searches(
    graph: Graph,
    weights: Floats,
    rng: Generator,
    clock: Clock,
    smaller: Callable[[WeightedCore], WeightedCore] = shrunk,
    hubs_first: bool = True,
) -> list[SubgraphSearch]:
    """Return a search for each non-planar block, which is made `smaller` if there is time."""
    grace, for_blocks = Grace(clock), Grace(clock)
    searches = []
    for core in nonplanar_blocks(graph, weights, lambda: for_blocks.allows(PER_CORE)):
        prepared = smaller(core) if for_blocks.allows(0) and grace.affords(core.m) else core
        searches.append(SubgraphSearch(prepared, rng, grace, hubs_first))
    return searches


def improve(searches: Sequence[SubgraphSearch], clock: Clock, use_spare_time: bool) -> None:
    """Anneal the cores round-robin, so that a time limit leaves them equally advanced."""
    total = len(searches) * (2**ROUNDS - 1)
    for turn in count() if use_spare_time else range(ROUNDS):
        busy = [s for s in searches if not s.optimal and s.idle_rounds < _PATIENCE]
        if turn == ROUNDS - 1 and not use_spare_time:
            busy = [
                s for s in busy if s.idle_rounds < 2 or np.count_nonzero(~s.kept) > _FEW_MISSING
            ]
        for i, search in enumerate(busy):
            if not clock.seconds_left:
                return

            def tick(part: float, i: int = i, turn: int = turn, share: int = len(busy)) -> None:
                done = len(searches) * (2**turn * (1 + (i + part) / share) - 1)
                clock.report(done, total if turn < ROUNDS else None)

            search.anneal(2**turn, tick)
        if not busy:
            return
