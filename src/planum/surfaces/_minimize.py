"""`minimize_genus`: the genus is additive over blocks, and each has that of its non-planar core.

Those are theorems of Battle, Harary, Kodama and Youngs (1962), and Chimani and Gutwenger (2009).
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from planum.core.breadth_first import breadth_first
from planum.core.clock import Clock, Progress
from planum.core.cycles import node_cycles
from planum.core.kernel import Ints
from planum.core.parts import renumbered
from planum.core.seeds import Seed, random_source
from planum.graph import Graph, GraphLike, as_graph, tail_of
from planum.maps import Map, trusted_map
from planum.planarity.edge_addition import prove
from planum.planarity.nonplanar_core import PlanarParts, planar_parts
from planum.subgraphs import WeightedCore, nonplanar_blocks
from planum.surfaces._chains import any_rotation, darts_of
from planum.surfaces._lower import LowerSearch
from planum.surfaces._result import SurfaceEmbedding
from planum.surfaces._upper import UpperSearch, from_planar_subgraph

# The work budget, in steps of about ten nanoseconds: in all, and more for each core and edge.
_WORK, _WORK_PER_CORE, _WORK_PER_EDGE = 90_000_000, 300_000, 700
# After this fraction of a time limit, and this many blocks, the other blocks share one start.
_SETUP_PART, _ALWAYS_APART = 0.5, 16
_RENUMBERED = 1000  # nodes; a larger core is numbered breadth first, which keeps moves in the cache
# The work of the lower-bound search over that of the upper, by the gap between the bounds.
_SHARE_BELOW = {1: 4, 2: 1}
_LEAST_SHARE_BELOW = 0.25


def minimize_genus(
    g: GraphLike,
    *,
    seed: Seed = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> SurfaceEmbedding:
    """Return a map of `g` with the fewest handles that it finds, and a lower bound on them.

    The surface is orientable. `draw(result, path)` shows the map without crossings. If `g` is a
    Map, the result has no more handles than that. Weights and directions play no part.

    It ends as soon as the two bounds meet. Until then, without `time_limit` it does a fixed amount
    of work, about a second on a small graph, and the same `seed` gives the same result. With one it
    searches for that many seconds. `progress(done, total)` may raise StopIteration to end it.

    >>> minimize_genus([(u, v) for u in range(8) for v in range(u)])
    <SurfaceEmbedding: genus 2 (optimal)>
    """
    return surface_within(g, random_source(seed), Clock(time_limit, progress))


def surface_within(g: GraphLike, rng: Generator, clock: Clock) -> SurfaceEmbedding:
    """Return what `minimize_genus` does, as a stage of another long call."""
    graph = as_graph(g)
    setup = clock.share(0, _SETUP_PART, silent=True)
    blocks: list[_GenusBlock] = []
    apart, pieces, least = True, [], 0

    def one_by_one() -> bool:
        nonlocal apart
        apart = len(blocks) < _ALWAYS_APART or setup.seconds_left > 0
        return apart

    for found in nonplanar_blocks(graph, np.ones(graph.m), one_by_one):
        nodes, ends = renumbered(graph.ends[found.members])
        if apart:
            blocks.append(_GenusBlock(found.members, len(nodes), ends, rng))
            setup.report(0, None)
        else:
            rest = Graph(ends, range(len(nodes)))
            pieces.append((found.members, from_planar_subgraph(rest, rng, setup)))
            least = 1
    given = g.genus if isinstance(g, Map) else math.inf
    if least + sum(block.lower.genus for block in blocks) < given:
        _search(blocks, given - least, clock)
    least += sum(block.lower.genus for block in blocks)
    pieces += [(block.edges, block.rotation()) for block in blocks]
    embedding = trusted_map(graph, _joined(graph, pieces))
    if isinstance(g, Map) and given <= embedding.genus:
        embedding = g
    return SurfaceEmbedding(embedding, embedding.genus, least)


class _GenusBlock:
    """A non-planar block, which has these `edges` of the graph, and the searches on its core."""

    def __init__(self, edges: np.ndarray, n: int, ends: np.ndarray, rng: Generator) -> None:
        self.edges, self._parts = edges, planar_parts(n, ends.ravel())
        if self._parts is not None:
            n, ends = len(self._parts.node), self._parts.tail.reshape(-1, 2)
        self._order = own = np.arange(len(ends))
        if n > _RENUMBERED:
            _, self._order, ends = breadth_first(n, ends)
        self.core = WeightedCore(n, ends.ravel(), np.ones(len(own)), own, own)
        self.lower = LowerSearch(self.core)
        self.upper = UpperSearch(self.core, self.lower.genus, rng)

    def steps(self, clock: Clock) -> Iterator[int]:
        """Alternate the two searches until they meet, and yield the work of each turn."""
        lower, upper = self.lower, self.upper
        from_below, from_above, credit = lower.steps(), upper.steps(clock), 0.0
        while (gap := upper.genus - lower.genus) > 0:
            if credit > 0 and (work := next(from_below, None)) is not None:
                credit -= work
                upper.enough = lower.genus
                if lower.found is not None:
                    upper.offer(lower.found)
            else:
                work = next(from_above)
                credit += work * _SHARE_BELOW.get(gap, _LEAST_SHARE_BELOW)
            yield work

    def rotation(self) -> Ints:
        darts, succ = darts_of(self._order), np.empty_like(self.upper.succ)
        succ[darts] = darts[self.upper.succ]
        return succ if self._parts is None else _expanded(self._parts, succ)


def _search(blocks: list[_GenusBlock], given: float, clock: Clock) -> None:
    """Search the blocks round-robin, so that a time limit leaves them equally advanced."""
    edges = sum(block.core.m for block in blocks)
    silent = clock.share(0, 1, silent=True)
    for block in blocks:
        block.upper.start(silent)
    total = _WORK + _WORK_PER_CORE * len(blocks) + min(_WORK_PER_EDGE * edges, _WORK)
    running, done = {block: block.steps(silent) for block in blocks}, 0
    least = sum(block.lower.genus for block in blocks)

    def goes_on() -> bool:
        return clock.seconds_left > 0 and least < given and (clock.limited or done < total)

    while running and goes_on():
        for block, steps in list(running.items()):
            before = block.lower.genus
            if (work := next(steps, None)) is None:
                del running[block]
                continue
            done, least = done + work, least + block.lower.genus - before
            clock.report(*((done, None) if clock.limited else (min(done, total), total)))
            if not goes_on():
                break
    for block in running:
        block.upper.settle()


def _expanded(parts: PlanarParts, core_succ: Ints) -> Ints:
    """Return the block's rotation: each dart of the core is replaced by those of its planar
    part.
    """
    own = len(parts.closed) - len(core_succ)
    succ, first = parts.succ[:own].copy(), parts.succ[own:]
    last = succ >= own
    succ[last] = first[core_succ[succ[last] - own]]
    return succ


def _joined(graph: Graph, pieces: list[tuple[np.ndarray, Ints]]) -> Ints:
    """Return one rotation, given that of each non-planar block and the block's edges."""
    tail, succ = tail_of(graph), np.empty(2 * graph.m, np.int32)
    planar = np.ones(graph.m, bool)
    for edges, _ in pieces:
        planar[edges] = False
    plane = prove(graph.n, graph.ends[planar].ravel())[1]
    for edges, own in [*pieces, (np.flatnonzero(planar), plane)]:
        darts = darts_of(edges)
        succ[darts] = darts[own]
    # A cut node now has a cycle from each of its blocks. Splicing them adds no handle.
    _, darts, start = node_cycles(succ)
    heads = darts[start[:-1]]
    heads = heads[np.argsort(tail[heads], kind="stable")]
    succ[heads] = succ[heads[any_rotation(graph.n, tail[heads])]]
    return succ
