"""The candidates of the default style for a plane map, and the choice among them."""

from collections.abc import Iterable

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.parts import blocks
from planum.drawing._crossings import is_plane
from planum.drawing._repair import repaired
from planum.drawing._spacing import floor_ratio
from planum.drawing._styles.auto.embeddings import (
    EmbeddingChoice,
    has_outline,
    like_guide,
    outermost,
    random_choices,
    remotest_face,
)
from planum.drawing._styles.auto.guide import force_layout
from planum.drawing._styles.auto.multilevel import multilevel_drawing
from planum.drawing._styles.auto.orientation import rotated_to_fit
from planum.drawing._styles.auto.problem import ForceProblem
from planum.drawing._styles.auto.schlegel import schlegel_drawings
from planum.drawing._styles.auto.score import Candidate, Score, score
from planum.drawing._styles.auto.symmetry import FaceSymmetry, most_symmetric_faces
from planum.drawing._styles.grid import grid_points
from planum.drawing._styles.interface import PinsError
from planum.graph import tail_of
from planum.maps import Map, compact_map, drawn_as

_SMALL = 100  # nodes: up to here, random embeddings and every kind of candidate are tried
_RANDOM_CHOICES, _RANDOM_WORK = 5, 400  # the most random embeddings, and the most times n
_PATIENCE = 2  # steps of a Schlegel diagram without improvement, once its nodes are apart
_PINNED_TRIES = 4


class _Contest:
    """Keeps the candidate with the best score among those that pass the exact test."""

    def __init__(self, problem: ForceProblem) -> None:
        self._guide = problem.guide
        self.best: Candidate | None = None
        self._score: Score | None = None  # the first candidate is scored only when it has a rival

    @property
    def is_crowded(self) -> bool:
        return self.best is None or floor_ratio(self.best.points) < 1

    def enter(self, candidate: Candidate, known: Score | None = None) -> None:
        if self.best is not None:
            self._score = self._score or score(self.best, self._guide)
            if (known := known or score(candidate, self._guide)) >= self._score:
                return
        turned = candidate._replace(points=rotated_to_fit(candidate.points))
        if _draws(turned.points, turned.plane):
            self.best, self._score = turned, known

    def enter_series(self, candidates: Iterable[Candidate]) -> None:
        """Enter the best of a sequence of candidates that first improve, and then worsen."""
        steps: list[tuple[Score, Candidate]] = []
        for candidate in candidates:
            steps.append((score(candidate, self._guide), candidate))
            best = min(range(len(steps)), key=lambda i: steps[i][0])
            if len(steps) - best > _PATIENCE and steps[best][0].shortfall < 0.999:
                break
        if steps:
            self.enter(*steps[best][::-1])


def _draws(points: np.ndarray, plane: Map) -> bool:
    """Return whether nothing crosses, and the rotation is that of the map."""
    graph = plane.graph
    return is_plane(points, tail_of(graph)) and np.array_equal(
        drawn_as(graph, points).succ, plane.succ
    )


def best_drawing(
    problem: ForceProblem, outer: int | None, rng: Generator, clock: Clock
) -> Candidate:
    """Return a drawing without crossings. Without `outer` the embedding is free to choose."""
    plane, guide = problem.plane, problem.guide
    graph, tail = plane.graph, tail_of(plane.graph)
    choices = [like_guide(graph, guide.points) if outer is None else EmbeddingChoice(plane, outer)]
    if guide.is_placed:
        return _placed_drawing(problem, choices, outer is None, rng, clock)
    is_block = problem.is_plain and graph.degrees().min() > 1 and blocks(graph.n, tail)[0] == 1
    is_polyhedral = is_block and graph.degrees().min() > 2
    if outer is None and is_polyhedral:
        choices = [outermost(plane := choices[0].plane, guide.points, most_symmetric_faces(plane))]
    elif outer is None and graph.n <= _SMALL and clock.seconds_left:
        count = min(_RANDOM_CHOICES, _RANDOM_WORK // graph.n)
        choices += random_choices(plane, count, problem.onward >= 0, rng)
    contest, is_flat = _Contest(problem), has_outline(choices[0].plane, guide.points)

    def enter_multilevel(
        problem: ForceProblem, choices: list[EmbeddingChoice], clock: Clock
    ) -> None:
        contest.enter(candidate := multilevel_drawing(problem, choices, rng, clock))
        if is_block and (symmetry := FaceSymmetry(candidate.plane, candidate.outer)).order > 1:
            points, order = symmetry.averaged(candidate.points), symmetry.order**is_polyhedral
            contest.enter(candidate._replace(points=points, symmetries=order))

    # The guide of a closed surface overlaps itself, and has no outline for a drawing to follow.
    if is_polyhedral and (not is_flat or graph.n <= _SMALL):
        contest.enter_series(schlegel_drawings(choices[0], clock.share(0, 0.3)))
    if is_flat or contest.is_crowded or (contest.best and contest.best.symmetries == 1):
        enter_multilevel(problem, choices, clock.share(0.3 * (not is_flat), 1))
    # Deep nesting cannot keep the graph distances. Put the outer face at one end of it.
    end = choices[0] if outer is not None else None
    if contest.is_crowded and problem.is_plain and clock.seconds_left:
        end = end or remotest_face(choices[0].plane)
        unguided = problem._replace(guide=guide._replace(trust=0))
        enter_multilevel(unguided, [end], clock.share(1, 1))
    if contest.is_crowded and is_block and end is not None:
        contest.enter_series(schlegel_drawings(end, clock.share(1, 1)))
    if contest.best is not None and (not contest.is_crowded or not problem.is_plain):
        return contest.best
    return Candidate(grid_points(compact_map(choices[0].plane), choices[0].outer), *choices[0])


def _placed_drawing(
    problem: ForceProblem,
    choices: list[EmbeddingChoice],
    is_free: bool,
    rng: Generator,
    clock: Clock,
) -> Candidate:
    """Return the first drawing that has the pins in place, in the user's units."""
    guide, graph = problem.guide, problem.plane.graph
    tail, held = tail_of(graph), guide.pinned
    for attempt in range(_PINNED_TRIES if len(held) > 3 else 1):
        if attempt and is_free and graph.n <= _SMALL:
            choices = random_choices(problem.plane, 1, problem.onward >= 0, rng)
        found = multilevel_drawing(problem, choices, rng, clock.share(0, 0.8))
        points = guide.as_given(found.points)
        if _draws(points, found.plane):
            return found._replace(points=points)
        if len(held) == 3 and not guide.is_hint:  # the driver has an exact method for three pins
            break
        forces = guide.as_given(force_layout(guide, tail, problem.lengths, clock.share(1, 1)))
        for start in (points, forces):
            if (moved := repaired(start, tail, held, rng, clock.share(1, 1))) is not None:
                drawn = Map(graph, drawn_as(graph, moved).succ)
                if is_free or np.array_equal(drawn.succ, problem.plane.succ):
                    return Candidate(moved, drawn, found.outer)
        if not clock.seconds_left:
            break
    raise PinsError
