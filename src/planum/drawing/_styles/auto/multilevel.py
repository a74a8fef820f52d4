"""The multilevel force layout of a plane map: the schedule of its levels and sweeps."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.drawing._spacing import floor_ratio
from planum.drawing._styles.auto.embeddings import EmbeddingChoice
from planum.drawing._styles.auto.hierarchy import Hierarchy
from planum.drawing._styles.auto.problem import ForceProblem
from planum.drawing._styles.auto.relaxation import Relaxation
from planum.drawing._styles.auto.score import Candidate

_ONE_LEVEL = 100  # nodes: up to here, local moves alone unfold the drawing
_COARSEST = 12
_SWEEPS = 48  # on the finest level of 5,000 nodes; fewer on a larger one
_LEAST_SWEEPS = 3  # per level, even when time is up, or splits would shrink below rounding
_BATCH = 20_000  # node moves between clock checks
_GUIDED_LIKE = 200  # nodes: a larger graph's guide has no more total pull than at this size
_STRAIGHT = 20.0  # the stiffness of an edge at a crossing
_ROOMY, _PUSHES = 1.5, 4  # the target for `floor_ratio`; the attempts to reach it
_FIRMNESS = (6, 25, 100, 400)  # node-edge repulsion with text: gradual, or the drawing would freeze
_GRIPS = (100, 400, 2000, 10_000, 1e9)  # pin stiffness: gradual, so that obstacles yield


def multilevel_drawing(
    problem: ForceProblem, choices: list[EmbeddingChoice], rng: Generator, clock: Clock
) -> Candidate:
    """Return a drawing of the first choice, or in a small graph of the one of least energy.

    It is rounded, so the caller must check it.
    """
    n, guide = problem.plane.graph.n, problem.guide
    pull = guide.trust * min(1.0, _GUIDED_LIKE / n)
    if n <= _ONE_LEVEL and not guide.is_placed and clock.seconds_left:
        starts = [Hierarchy(choice, problem, n, rng) for choice in choices]
        forces = [start.relaxation(pull, _STRAIGHT, is_flat=True) for start in starts]
        best = int(np.argmin([force.run(50) for force in forces]))
        winner, force = starts[best], forces[best]
        for part, stiffer, sweeps in ((0.6, 3, 120), (0.05, 5, 150)):
            force.pull, force.straight = part * pull, stiffer * _STRAIGHT
            force.run(sweeps)
        return _spread_out(winner, force, problem, rng, clock)
    winner = Hierarchy(choices[0], problem, min(_COARSEST, n // 4), rng)
    finest = int(np.clip(_SWEEPS * (5000 / n) ** 0.3, 15, 120))
    plan = [(size, min(200, int(finest * (n / size) ** 0.35))) for size in winner.sizes]
    work = np.cumsum([0, *(size * sweeps for size, sweeps in plan), n * finest])
    spans = list(pairwise(0.9 * work / work[-1]))
    for (size, sweeps), span in zip(plan, spans, strict=False):
        force = winner.relaxation(pull, _STRAIGHT)
        # The coarse levels are cheap and decide much, so they may overrun their share.
        _relax(force, size, sweeps, clock.share(*span), clock if 20 * size < n else None)
        if size < n:
            winner.refine()
    force.pull, force.straight = 0.3 * pull, 3 * _STRAIGHT
    _relax(force, n, finest, clock.share(*spans[-1]))
    for grip in _GRIPS if len(guide.pinned) else ():
        force.grip = grip
        _relax(force, n, 20, clock.share(1, 1))
    return _spread_out(winner, force, problem, rng, clock)


def _spread_out(
    done: Hierarchy, force: Relaxation, problem: ForceProblem, rng: Generator, clock: Clock
) -> Candidate:
    """Return the drawing, after pushing its closest nodes apart if they are too close.

    A crowded region needs a wider barrier and more sweeps. A single pair is just moved apart.
    """
    for firm in _FIRMNESS if problem.has_text else ():
        force.firm, force.splay = firm, 0
        _relax(force, len(problem.sizes), 100, clock.share(1, 1))
    for push in range(1 + _PUSHES if problem.is_plain else 0):
        if floor_ratio(points := done.points()) > _ROOMY:
            break
        floor = np.ptp(points, axis=0).max() / (2 * len(points))
        if push:
            force.core = min(1.0, 2 * max(force.core, 2 * floor))
            _relax(force, len(points), 40, clock.share(1, 1))
        done.separate(1.2 * _ROOMY * floor, rng)
    return Candidate(done.points(), *done.choice)


def _relax(
    force: Relaxation, size: int, sweeps: int, clock: Clock, limit: Clock | None = None
) -> None:
    force.run(_LEAST_SWEEPS)
    batch = max(1, _BATCH // size)
    for done in range(_LEAST_SWEEPS, sweeps, batch):
        if not (clock.proceed(done / sweeps) or (limit and limit.seconds_left)):
            break
        force.run(min(batch, sweeps - done))
