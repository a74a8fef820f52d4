"""The default style for a connected simple plane map: choose an embedding, unfold it, relax it."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats
from planum.drawing._sheet import Sheet
from planum.drawing._styles.auto.choice import Choice, like_shape, promising
from planum.drawing._styles.auto.pace import Pace
from planum.drawing._styles.auto.relaxation import Relaxation
from planum.drawing._styles.auto.shape import DOUBTED
from planum.drawing._styles.auto.unfolding import Unfolding, Wishes
from planum.drawing._styles.tutte import is_deep, nested_points, tutte_points
from planum.graph import InputError, tail_of
from planum.maps import Map

SMALL = 100  # up to so many nodes, several embeddings are tried out, without coarsening
_SMALL_POLYHEDRON = 64
_TRIAL_WORK = 400  # nodes times trials
_COARSEST = 12
_STARTS = 3
_MOST_RESTARTED = 200_000
_BATCH = 50_000  # moves of a node between two looks at the clock
_LEAST_SWEEPS = 3  # on each level, even in a hurry, or the splits would shrink below rounding
_GRIP = 30.0
_STRAIGHT = 20.0
_SWEEPS = 60  # on the finest level of 5,000 nodes; fewer on a larger one
_SHAPE = 200  # the pivots of a larger graph pull no harder in all than those of so many nodes


def plane_points(
    plane: Map, outer: int | None, wishes: Wishes, rng: Generator, pace: Pace, is_retry: bool
) -> tuple[Floats, Map]:
    """Without `outer` the embedding is free to choose too; the map drawn is returned.

    The arithmetic is rounded and pins may be out of reach, so the caller checks the points.
    """
    graph = plane.graph
    tail = tail_of(graph)
    choices = like_shape(graph.n, tail, wishes.shape.points) if outer is None else [(plane, outer)]
    if (
        wishes.is_plain
        and graph.n > 20
        and np.median(graph.degrees()) >= 3
        and is_deep(*choices[0])
    ):
        nested = nested_points(*choices[0], is_free=outer is None)
        if nested is not None:
            return nested, choices[0][0]
        wishes = wishes._replace(shape=wishes.shape._replace(trust=DOUBTED))
    # Pins must move whole regions, which takes coarse levels; failing that, other embeddings.
    is_pinned = wishes.shape.pins is not None and not is_retry
    if graph.n > SMALL or is_pinned or not pace.goes_on(0):
        points, (plane, outer) = _large(choices, wishes, rng, pace)
    else:
        count = min(5, _TRIAL_WORK // graph.n)
        others = promising(plane, count, wishes.onward >= 0, rng) if outer is None else []
        points, (plane, outer) = _small([choices[0], *others], wishes, rng)
    is_shallow = graph.n <= max(_SMALL_POLYHEDRON, 3 * len(plane.face_of(outer)))
    if wishes.is_plain and is_shallow and graph.degrees().min() >= 3:
        points = _barycentric_if_roomy(points, plane, outer)
    return points, plane


def _small(choices: list[Choice], wishes: Wishes, rng: Generator) -> tuple[Floats, Choice]:
    graph, trust = choices[0][0].graph, wishes.shape.trust
    trials = [Unfolding(*choice, wishes, graph.n, rng) for choice in choices]
    forces = [trial.relaxation() for trial in trials]
    # Without a node of low degree to give way, a short outer face squeezes all the rest.
    is_polyhedral = graph.degrees().min() >= 3
    for force in forces:
        force.taut, force.far, force.grip = 0.4 if is_polyhedral else 0.7, trust, _GRIP
        force.straight = _STRAIGHT
    best = int(np.argmin([force.run(50) for force in forces]))
    force = forces[best]
    force.far, force.straight = 0.6 * trust, 3 * _STRAIGHT
    force.run(120)
    force.far = 0.05 * trust
    force.straight = 5 * _STRAIGHT
    force.run(150)
    _take_pins(force, wishes)
    return trials[best].points(), choices[best]


def _large(
    choices: list[Choice], wishes: Wishes, rng: Generator, pace: Pace
) -> tuple[Floats, Choice]:
    """The coarse levels are cheap and decide much, so the best of a few starts is carried on."""
    n = choices[0][0].graph.n
    finest = int(np.clip(_SWEEPS * (5000 / n) ** 0.3, 15, 120))
    far, starts = wishes.shape.trust * min(1.0, _SHAPE / n), []
    for choice in (choices * _STARTS)[: _STARTS if n < _MOST_RESTARTED else 1]:
        unfolding = Unfolding(*choice, wishes, min(_COARSEST, n // 4), rng)
        while unfolding.sizes[0] < min(n / 4, 150):
            _forces(unfolding, far).run(150 if pace.seconds_left else 15)
            unfolding.refine()
        is_cheap = unfolding.sizes[0] < 1000 and pace.seconds_left
        _forces(unfolding, far).run(40 if is_cheap else _LEAST_SWEEPS)
        starts.append(unfolding)
        if not pace.part(0, 0.1).goes_on(len(starts) / _STARTS):
            break
    unfolding = min(starts, key=Unfolding.misfit)
    plan = [(size, min(200, int(finest * (n / size) ** 0.5))) for size in unfolding.sizes]
    work = np.cumsum([0, *(size * sweeps for size, sweeps in plan), n * finest])
    stages = [pace.part(0.1, 1).part(*span) for span in pairwise(work / work[-1])]
    for (size, sweeps), stage in zip(plan, stages, strict=False):
        force = _forces(unfolding, far)
        _relax(force, size, sweeps, stage._replace(limit=0) if 20 * size < n else stage)
        if size < n:
            unfolding.refine()
    force.far, force.straight = 0.3 * far, 3 * _STRAIGHT
    _relax(force, n, finest, stages[-1])
    _take_pins(force, wishes)
    return unfolding.points(), choices[starts.index(unfolding) % len(choices)]


def _forces(unfolding: Unfolding, far: float) -> Relaxation:
    force = unfolding.relaxation()
    force.taut, force.hooke, force.splay, force.grip = 0.7, 0.2, 1.0, _GRIP
    force.far, force.give, force.straight = far, 0.1, _STRAIGHT
    return force


def _relax(force: Relaxation, size: int, sweeps: int, pace: Pace) -> None:
    force.run(_LEAST_SWEEPS)
    batch = max(1, _BATCH // size)
    for done in range(_LEAST_SWEEPS, sweeps, batch):
        if not pace.goes_on(done / sweeps):
            break
        force.run(min(batch, sweeps - done))


def _take_pins(force: Relaxation, wishes: Wishes) -> None:
    """Tighten their grip by steps, so that what is in the way has time to yield."""
    if wishes.shape.pins is not None:
        for grip in (100, 400, 2000, 10_000, 0):
            force.grip = grip
            force.run(20)


def _barycentric_if_roomy(relaxed: Floats, plane: Map, outer: int) -> Floats:
    """Forces buckle a polyhedron that Tutte's drawing shows convex and symmetric."""
    try:
        convex = tutte_points(plane, outer)
    except InputError:
        return relaxed
    side = np.ptp(relaxed, axis=0).max()
    convex *= side / np.ptp(convex, axis=0).max()
    ours, theirs = (
        min(Sheet(points, tail_of(plane.graph), len(points), 1.0).gaps())
        for points in (relaxed, convex)
    )
    return convex if theirs > max(min(0.025 * side, 0.5), 0.55 * ours) else relaxed
