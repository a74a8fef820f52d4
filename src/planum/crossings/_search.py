"""The search on one non-planar core: an initial drawing, annealing cycles, and postprocessing."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.crossings._annealing import StarAnnealing
from planum.crossings._expansion import Passages
from planum.crossings._sketch import Picture, Sketch
from planum.graph import InputError
from planum.planarity.nonplanar_core import NonplanarCore

MOST_CROSSINGS = 1_000_000
SMALL_CORE = 400  # edges; up to here, annealing soon forgets its start

# Work is counted in steps of about ten nanoseconds, and follows the number of crossings, c.
_WORK_PER_SQUARE = 4000  # times c * c, as the time to hit the optimum grows; but at most
_WORK_PER_CROSSING = 200_000  # times c, and at most
_MOST_WORK = 250_000_000
_CYCLE_WORK = 200  # times c * c
_START_WORK = 1000  # times the edges
_STARTS, _NEARLY_PLANAR = 5, 60  # a larger core with at most 60 crossings gets 5 starts
_MOST_RESTARTED = 15  # crossings; with more, the work budget has enough cycles of its own
_SLICE = 1_000_000  # between clock checks
_LAST_PART = 0.08  # of a time limit, reserved for postprocessing
_GRACE = 10_000_000  # for untangling, after the time is up
_PATIENCE = 200  # with a time limit, it ends after this many budgets without improvement
_COPIED_AT_EACH_GAIN = 4000  # segments; a larger sketch is copied only when it has cooled

_REHEATING = (0.08, 5.0)  # the fraction of a cycle that is spent reheating, and its temperature
_HOT_PER_DEGREE, _COLD, _FROZEN = 0.17, 0.38, 0.1
_STAGES = 8


def too_many(estimate: float) -> InputError:
    return InputError(
        f"the drawing would have at least about {float(f'{estimate:.2g}'):,.0f} crossings, and the "
        f"limit is {MOST_CROSSINGS:,}: planar_subgraph() and layers() take denser graphs"
    )


class CrossingSearch:
    """The search on one core. `start()` gives a connected spanning drawing, which it completes.

    `crossings` counts those of the best drawing so far. The search ends at a cost of `bound`."""

    def __init__(
        self,
        core: NonplanarCore,
        start: Callable[[], Picture],
        bound: float,
        rng: Generator,
        clock: Clock,
    ) -> None:
        self._core, self._start, self.bound = core, start, bound
        self._rng, self._clock = rng, clock
        self._n, self._m = len(core.node), len(core.weights)
        self._sketch = Sketch(self._n, core.tail, core.weights)
        self._annealing = StarAnnealing(self._sketch, rng)
        self._cycles = 0
        self._before_polish = clock.share(0, 1 - _LAST_PART)
        self._start_afresh()
        self._record()

    @property
    def optimal(self) -> bool:
        return self._cost <= self.bound * (1 + 1e-12)

    @property
    def work_budget(self) -> float:
        c = self.crossings
        work = min(_WORK_PER_SQUARE * c * (c + 5), _WORK_PER_CROSSING * c, _MOST_WORK)
        return work + (_STARTS - 1) * _START_WORK * self._m * self._restarts

    @property
    def _restarts(self) -> bool:
        """Whether to use multiple starts: in a large core, local moves seldom repair a bad one."""
        affordable = SMALL_CORE < self._m < _MOST_WORK / (_STARTS * _START_WORK)
        return affordable and self.crossings <= _NEARLY_PLANAR

    def anneal(self, effort: float, gentle: bool) -> Iterator[float]:
        """Yield the fraction of the budget that is used. A `gentle` search keeps the shape."""
        work, begun = self._annealing, self._annealing.work
        first = min(effort * self.work_budget / 20, 3000 * self.crossings)
        yield from (0.0 for _ in self._cool(first, _COLD, _FROZEN))
        while not self.optimal and self._before_polish.seconds_left:
            total = max(1.0, effort * self.work_budget)
            left = total - (work.work - begun)
            length: float = _CYCLE_WORK * self.crossings**2
            if restart := self._restarts and not gentle:
                length = max(length, self.work_budget / _STARTS)
            if left > total / 100:
                length = left / max(1, round(left / length))
            elif not self._clock.limited or work.work - self._last_gain > _PATIENCE * total:
                return
            elif length > total:  # too large for many short cycles, so they grow
                length = work.work - begun
            if restart and self._cycles and length > _START_WORK * self._m / 2:
                self._start_afresh()
                work.charge(_START_WORK * self._m)
                length = max(length - _START_WORK * self._m, length / 8)
            elif restart or 2 * length >= total:
                self._sketch.load(self._best)
            self._cycles += 1
            for _ in self._cycle(length, gentle, reheat=2 * length < total and not restart):
                yield (work.work - begun) / total

    def restart(self, times: int) -> None:
        """Search again from new starts, if that is quick, and keep the best drawing of all."""
        for _ in range(times if self.crossings <= _MOST_RESTARTED else 0):
            if self.optimal or not self._before_polish.seconds_left or self._clock.limited:
                return
            self._start_afresh()
            for _ in self.anneal(1.0, gentle=False):
                self._clock.report(100, 100)

    def finish(self) -> Passages:
        """Return the best drawing's crossings, after rerouting its edges.

        If time allows, no two edges cross twice, and no adjacent edges cross.
        """
        self._sketch.load(self._best)
        self._late_from = self._annealing.work
        end = self._annealing.work + self.work_budget / 4
        while self._sweep(end, only_tangled=False):
            pass
        while self._sweep(math.inf, only_tangled=True):
            pass
        return Passages(*self._sketch.passages())

    def _start_afresh(self) -> None:
        """Load a new start and insert its missing edges.

        Insertion paths only get longer, so the first few predict if the limit will be exceeded.
        """
        self._sketch.load(picture := self._start())
        missing = np.delete(self._core.tail.reshape(-1, 2), picture[2], axis=0)
        nodes = self._rng.permutation(np.unique(missing)).astype(np.int32)
        turn = np.empty(self._n, np.int64)
        turn[nodes] = np.arange(len(nodes))
        drawn = np.sort(turn[missing].min(axis=1))  # the turn at which each edge is drawn
        done, batch = 0, len(nodes) if self._m < 500 else 4
        while done < len(nodes):
            crossings, work = self._sketch.crossings, self._annealing.work
            self._annealing.complete(nodes[done : done + batch])
            before, after = np.searchsorted(drawn, (done, done + batch))
            done += batch
            each = (self._sketch.crossings - crossings) / max(after - before, 16)
            if (estimate := self._sketch.crossings + each * (len(drawn) - after)) > MOST_CROSSINGS:
                raise too_many(estimate)
            batch *= 2 if self._annealing.work - work < _SLICE else 1
            self._clock.report(0, None)

    def _cycle(self, length: float, gentle: bool, reheat: bool) -> Iterator[None]:
        """Run one annealing cycle. Only a small drawing is reheated: a large one loses too much."""
        unit = math.sqrt(self._cost / self.crossings)
        if unit < self._annealing.unit / 100:  # sums that held huge terms have lost their digits
            self._sketch.load(self._sketch.picture())
        self._annealing.unit = unit
        if reheat and not gentle:
            share, temperature = _REHEATING
            yield from self._run(share * length, temperature, 0, self._before_polish)
            length -= share * length
        hot = _COLD if gentle else _HOT_PER_DEGREE * 2 * self._m / self._n
        yield from self._cool(length, hot, _COLD if self.crossings < 40 else 2 * _FROZEN)

    def _cool(self, length: float, hot: float, cold: float) -> Iterator[None]:
        """Cool geometrically from `hot` to `cold`, faster than planned if time is short."""
        stages = 2 if length < _SLICE / 4 else _STAGES
        for stage in range(stages):
            part = stage / (stages - 1)
            clock = self._before_polish.share(stage / stages, (stage + 1) / stages)
            yield from self._run(length / stages, hot * (cold / hot) ** part, 0.3 + part / 2, clock)
        if self._sketch.cost < self._cost * (1 - 1e-9):
            self._record()

    def _run(self, length: float, temperature: float, greed: float, clock: Clock) -> Iterator[None]:
        """Anneal at one temperature for `length` steps, or until the time of this stage is up."""
        work, sketch = self._annealing, self._sketch
        end = work.work + int(length) + 1
        while work.work < end and not self.optimal and clock.seconds_left:
            watched = self._m + 2 * sketch.crossings <= _COPIED_AT_EACH_GAIN
            record = self._cost * (1 - 1e-9) if watched else -math.inf
            work.run(min(end, work.work + _SLICE), temperature, greed, record)
            if sketch.cost < record:
                self._record()
            yield

    def _record(self) -> None:
        self._best = self._sketch.picture()
        self._cost: float = self._sketch.cost
        self.crossings: int = self._sketch.crossings
        self._last_gain = self._annealing.work

    def _sweep(self, end: float, only_tangled: bool) -> bool:
        """Return whether one pass of rerouting lowered the cost."""
        e, cost, work = 0, self._sketch.cost, self._annealing
        while e < self._m and work.work < end:
            if self._clock.seconds_left:
                self._late_from = work.work
            elif not only_tangled or work.work > self._late_from + _GRACE:
                return False
            e = work.sweep(e, work.work + _SLICE, only_tangled)
        return bool(self._sketch.cost < cost - 1e-15 * abs(cost))
