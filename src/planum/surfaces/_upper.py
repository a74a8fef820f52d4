"""The upper bound on a core's genus: initial rotations, then rounds of two local searches."""

from collections.abc import Generator, Iterator

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Ints
from planum.core.random import Random
from planum.graph import Graph
from planum.subgraphs import WeightedCore, subgraph_within
from planum.surfaces._annealing import GenusAnnealing
from planum.surfaces._chains import any_rotation, completed, darts_of, faces_of, genus_of
from planum.surfaces._packing import Packing

# Work is counted in steps of about ten nanoseconds.
_SLICE = 200_000
_ROUND_WORK, _ROUND_WORK_PER_EDGE = 20_000, 40  # outside the kernels
_GROWTH_WORK = 200  # times the edges; then the first growth is left to the local searches
_PACKING_WORK, _ANNEALING_WORK = 800, 250  # times the edges, in a round of length 1
_PLANE_WORK = 400  # times the edges
_SHORT_ROUNDS = 10_000  # edges; a larger core starts with rounds as long as at this size
_FEW_MISSING, _MOST_ANNEALED = 100, 50_000  # edges, for a planar subgraph that is annealed
_SMALL = 400  # edges; up to here, a new start is worth more than a longer round
_LONGER = 1.1  # each new start's rounds
_FEW_FACES = 0.75  # of a plane map's; with fewer, a planar subgraph is no start
_RELUCTANCE = 5  # in darts, to grow a second patch of faces
# Of packing: how much longer than the first faces a new one may be, the kick, and the part of work.
_STAGES = (0, 0.03, 0.3), (0, 0.003, 0.2), (1, 0.01, 0.2), (3, 0.003, 0.15), (2**28, 0, 0.15)
_TEMPERATURES = 0.36, 0.3, 0.24, 0.15
_NO_DARTS = np.empty(0, np.int32)

_Steps = Generator[int, None, Ints]  # yields the work of each slice, and returns a rotation


def from_planar_subgraph(graph: Graph, rng: np.random.Generator, clock: Clock) -> Ints:
    """Return a rotation with at most a handle for each edge that a planar subgraph lacks.

    That is the greedy one, by edge id, or a better one if it is quick to find. At each node, those
    edges go into the longest face.
    """
    part = subgraph_within(graph, rng, clock, "greedy")
    if len(part.removed) <= _FEW_MISSING and graph.m <= _MOST_ANNEALED and clock.seconds_left:
        annealed = subgraph_within(graph, rng, clock.share(0, 0.5))
        part = min(part, annealed, key=lambda found: found.cost)
    tail, plane = graph.ends.ravel(), np.array(part.embedding.succ)
    darts = darts_of(part.kept.ids)
    face, length = faces_of(plane)
    order = np.lexsort((length[face[plane]], tail[darts]))
    widest = order[np.diff(tail[darts[order]], append=-1) != 0]
    partial = np.full(len(tail), -1, np.int32)
    partial[darts] = darts[plane]
    partial[darts[widest]] = -1
    return completed(partial, any_rotation(graph.n, tail))


class UpperSearch:
    """Lowers `genus`, which is that of the rotation `succ`, and aims no lower than `enough`."""

    def __init__(self, core: WeightedCore, enough: int, rng: np.random.Generator) -> None:
        self._core, self._rng = core, rng
        random = Random(rng)
        self._packing = Packing(core.n, core.tail, random)
        self._annealing = GenusAnnealing(core.n, core.tail, random)
        most_faces = (2 / np.abs(core.cycle_lengths)).sum()
        self._is_nearly_planar = most_faces > _FEW_FACES * (core.m - core.n)
        self.enough, self.genus = enough, core.m
        self.succ = any_rotation(core.n, core.tail)

    def offer(self, succ: Ints) -> None:
        """Keep a rotation, unless it is worse than the best."""
        if (genus := genus_of(self._core.n, succ)) <= self.genus:
            self.genus, self.succ = genus, succ

    def start(self, clock: Clock) -> None:
        """Grow one patch of faces. On a nearly planar graph it may overrun the time limit."""
        core, packing = self._core, self._packing
        packing.reset(self.succ, _NO_DARTS, core.n)
        while not packing.grow(packing.work + _SLICE) and packing.work < _GROWTH_WORK * core.m:
            clock.report(0, None)
            if not (clock.seconds_left or self._is_nearly_planar):
                break
        self.offer(completed(packing.partial(), self.succ))

    def steps(self, clock: Clock) -> Iterator[int]:
        """Yield the work of each slice, for ever."""
        n, small = self._core.n, self._core.m <= _SMALL
        length = min(1, _SHORT_ROUNDS / self._core.m)
        if not small:
            yield from self._round(self.succ, length / 4, gentle=True)
            yield from self._start_from_the_plane(length / 4, clock)
        succ = self.succ
        while True:
            before = genus_of(n, succ)
            succ = yield from self._round(succ, length, not small and self._rng.random() < 0.5)
            if genus_of(n, succ) < before:
                continue
            if small:
                self._packing.longest = n
                self._packing.reset(succ, _NO_DARTS, _RELUCTANCE)
                yield from self._grow()
                succ, length = completed(self._packing.partial(), succ), length * _LONGER
            else:
                succ, length = self.succ, length * 2

    def _start_from_the_plane(self, length: float, clock: Clock) -> Iterator[int]:
        """Start from a planar subgraph, which, unlike growth, takes no separating cycle for
        a face.
        """
        core = self._core
        lengths = np.where(core.cycle_lengths > 0, core.cycle_lengths, core.n)
        if self._is_nearly_planar and clock.seconds_left > _PLANE_WORK * core.m / 1e8:
            order = np.argsort(lengths, kind="stable")
            graph = Graph(core.tail.reshape(-1, 2)[order], range(core.n))
            darts, succ = darts_of(order), np.empty_like(self.succ)
            succ[darts] = darts[from_planar_subgraph(graph, self._rng, clock)]
            self.offer(succ)
            yield _PLANE_WORK * core.m
            yield from self._round(succ, length, gentle=True)

    def _round(self, succ: Ints, length: float, gentle: bool) -> _Steps:
        """Return a rotation after reopening the longer faces, repacking, and annealing.

        A `gentle` round opens only those that are not cycles.
        """
        core, packing = self._core, self._packing
        face, sizes = faces_of(succ)
        rank = -1 if gentle else len(sizes) * self._rng.uniform(0.4, 1)
        packing.longest = longest = max(3, int(np.sort(sizes)[int(rank)]))
        kept = _are_cycles(core, face, len(sizes)) & (sizes <= longest)
        packing.reset(succ, np.flatnonzero(kept[face]).astype(np.int32), _RELUCTANCE)
        yield from self._grow()
        for more, kick, part in _STAGES:
            packing.longest = longest + more
            yield from self._pack(int(length * part * _PACKING_WORK * core.m), kick)
        self._annealing.load(completed(packing.partial(), succ))
        for temperature in _TEMPERATURES:
            work = length * _ANNEALING_WORK * core.m / len(_TEMPERATURES)
            yield from self._anneal(int(work), temperature)
        self.offer(succ := self._annealing.result())
        yield _ROUND_WORK + _ROUND_WORK_PER_EDGE * core.m
        return succ

    def settle(self) -> None:
        """Keep what an unfinished round has gained."""
        self.offer(completed(self._packing.partial(), self.succ))
        if self._annealing.faces:
            self.offer(self._annealing.result())

    def _grow(self) -> Iterator[int]:
        packing, whole = self._packing, False
        while not whole:
            before = packing.work
            whole = packing.grow(before + _SLICE)
            yield packing.work - before

    def _pack(self, work: int, kick: float) -> Iterator[int]:
        """Pack to two faces short: the free darts make one, and parity another. Yield the work."""
        packing, end = self._packing, self._packing.work + work
        while packing.work < end and packing.free and packing.faces < self._wanted - 2:
            before = packing.work
            packing.improve(min(end, before + _SLICE), kick, self._wanted - 2)
            yield packing.work - before

    def _anneal(self, work: int, temperature: float) -> Iterator[int]:
        annealing, end = self._annealing, self._annealing.work + work
        while annealing.work < end and annealing.faces < self._wanted:
            before = annealing.work
            annealing.run(min(end, before + _SLICE), temperature, self._wanted)
            yield annealing.work - before

    @property
    def _wanted(self) -> int:
        """The faces of a map whose genus is `enough`."""
        return 2 - 2 * self.enough - self._core.n + self._core.m


def _are_cycles(core: WeightedCore, face: np.ndarray, count: int) -> np.ndarray:
    """Return for each face whether it passes no node twice."""
    corners = np.sort(face.astype(np.int64) * core.n + core.tail)
    simple = np.ones(count, bool)
    simple[corners[1:][np.diff(corners) == 0] // core.n] = False
    return simple
