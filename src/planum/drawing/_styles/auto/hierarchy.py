"""The multilevel hierarchy of a plane map: relax, undo one level of contractions, and repeat.

Local moves cannot unfold a large drawing, but on a coarse level each of them moves a whole region.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.kernel import Floats, Ints
from planum.core.rotation import rotation_of
from planum.drawing._styles.auto.coarsening import Coarsening
from planum.drawing._styles.auto.embeddings import EmbeddingChoice
from planum.drawing._styles.auto.guide import Pivots
from planum.drawing._styles.auto.mesh import ScaffoldMesh
from planum.drawing._styles.auto.problem import ForceProblem
from planum.drawing._styles.auto.relaxation import Relaxation
from planum.drawing._styles.grid import grid_points
from planum.drawing.pieces import numbered_map
from planum.graph import tail_of
from planum.maps import compact_map

_FAN = 0.1  # an edge's least length, per unit of the higher degree of its ends
# Rounds; nodes, as perturbation cannot open a larger crowded region.
_SHAKES, _MOST_SHAKEN = 30, 200
_HINT_GRIP = 24.0  # the stiffness of a node's spring to its hinted position, over an edge's


class LevelArrays(NamedTuple):
    """The arrays that a `Relaxation` reads."""

    nodes: Ints
    degree: Ints
    size: Floats
    length: Floats
    weight: Floats
    onward: Ints
    pivots: Pivots
    offset: Floats
    goal: Floats
    tie: Floats


class Hierarchy:
    """The levels of a map, and a drawing of one of them: the coarsest to begin with."""

    def __init__(
        self, choice: EmbeddingChoice, problem: ForceProblem, coarsest: int, rng: Generator
    ) -> None:
        self.choice, self._problem = choice, problem
        self._plane, outer = plane, _ = choice
        n, guide = plane.graph.n, problem.guide
        self._spacing = guide.pivots.spacing.copy()
        is_outer = np.append(plane.faces.of_dart == plane.faces.of_dart[outer], [False, False])
        self._levels = Coarsening(
            tail_of(plane.graph),
            plane.succ,
            is_outer.view(np.uint8),
            problem.sizes**2,
            self._spacing.reshape(-1),
        )
        self._marks = [0]  # how many merges each level has
        self._coarsen(n, coarsest, rng)
        self._mesh = self._coarsest_mesh()

    @property
    def sizes(self) -> list[int]:
        """The number of nodes on this level and on each finer one."""
        return [self._plane.graph.n - merges for merges in reversed(self._marks)]

    def points(self) -> Floats:
        return self._mesh.points()

    def separate(self, least: float, rng: Generator) -> None:
        """On the finest level, perturb the nodes that are nearer each other than `least`.

        An edge may run between two of them, so they may have to part sideways.
        """
        from scipy.spatial import KDTree

        for _ in range(_SHAKES):
            points = self.points()
            gaps, other = (x[:, 0] for x in KDTree(points).query(points, [2], 0, 2, least))
            if not 0 < len(close := np.flatnonzero(gaps < least)) <= _MOST_SHAKEN:
                return
            away = (points[close] - points[other[close]]) / (gaps[close, None] + 1e-300)
            self._mesh.nudge(close, least * (away / 4 + rng.normal(0, 0.3, away.shape)))

    def refine(self) -> None:
        self._marks.pop()
        self._mesh.refine(self._levels, self._marks[-1])

    def relaxation(self, pull: float, straight: float, is_flat: bool = False) -> Relaxation:
        """Return the forces of the present level."""
        force = Relaxation(self._mesh, self._level())
        force.pull, force.straight = pull, straight
        if is_flat:
            force.hooke = force.splay = 0
        return force

    def _coarsen(self, n: int, coarsest: int, rng: Generator) -> None:
        """Build the levels. Light nodes merge first, and heavy ones only if little else can."""
        mass, slack = np.asarray(self._levels.mass), 3.0
        while (left := n - self._marks[-1]) > coarsest and slack < 4 * n:
            nodes = rng.permutation(np.flatnonzero(np.asarray(self._levels.plane.out) >= 0))
            order = nodes[np.argsort(mass[nodes], kind="stable")].astype(np.int32)
            self._levels.coarsen(order, slack * n / left)
            merged = self._levels.merges - self._marks[-1]
            slack = 3.0 if merged > left / 6 else 2 * slack
            if merged:
                self._marks.append(self._levels.merges)

    def _coarsest_mesh(self) -> ScaffoldMesh:
        """Return the coarsest map inside a triangle, triangulated and drawn on the grid."""
        n, m = self._plane.graph.n, self._plane.graph.m
        tail, succ = self._levels.plane.arrays()
        darts = np.flatnonzero(tail >= 0)
        nodes, few = np.unique(tail[darts], return_inverse=True)
        outer = int(np.asarray(self._levels.outer)[darts].argmax())
        rotation = np.searchsorted(darts, succ[darts]).astype(np.int32)
        framed = rotation_of(len(nodes), few.astype(np.int32), rotation)
        a, b, c = (framed.new_node() for _ in range(3))
        ab, bc, ca, hook = (framed.new_edge() for _ in range(4))
        framed.insert(ab, a, -1, b, -1)
        framed.insert(bc, b, ab ^ 1, c, -1)
        framed.insert(ca, c, bc ^ 1, a, ab)
        framed.insert(hook, a, ab, few[outer], outer)
        small = numbered_map(len(nodes) + 3, *framed.arrays()).triangulate()
        darts = np.append(darts, 2 * m + np.arange(len(small.succ) - len(darts)))
        nodes = np.append(nodes, [n, n + 1, n + 2])
        tail, succ = np.full((2, 6 * n + 6), -1, np.int32)
        tail[darts], succ[darts] = nodes[tail_of(small.graph)], darts[small.succ]
        points = np.zeros((n + 3, 2))
        points[nodes] = grid_points(compact_map(small), ab ^ 1) * (1, 2) * np.sqrt(n) / len(nodes)
        if self._problem.guide.is_placed:
            points[nodes] = self._facing_the_guide(points[nodes], nodes[:-3])
        return ScaffoldMesh(tail, succ, points, m, int(darts[-1]) + 1)

    def _facing_the_guide(self, points: Floats, nodes: np.ndarray) -> Floats:
        """Return the points rotated and shifted onto the guide, so that pins need not turn them."""
        z, goal = points @ (1, 1j), self._problem.guide.points[nodes] @ (1, 1j)
        z -= z[:-3].mean()
        z = z * np.exp(1j * np.angle(np.vdot(z[:-3], goal - goal.mean()))) + goal.mean()
        return np.column_stack((z.real, z.imag))

    def _owners(self) -> np.ndarray:
        """Return, for each node, the node of this level that it is merged into."""
        owner = np.arange(self._plane.graph.n, dtype=np.int32)
        kept, gone = self._levels.merged_pairs().T
        owner[gone] = kept
        while not np.array_equal(owner, further := owner[owner]):
            owner = further
        return owner

    def _level(self) -> LevelArrays:
        n, m, problem = self._plane.graph.n, self._plane.graph.m, self._problem
        guide, owner = problem.guide, self._owners()
        nodes = np.flatnonzero(owner == np.arange(n)).astype(np.int32)
        tail = self._mesh.rotation.arrays()[0][: 2 * m]
        size = np.sqrt(self._levels.mass)
        members = np.bincount(owner, minlength=n).clip(1)
        centre = np.column_stack([np.bincount(owner, x, n) / members for x in guide.points.T])
        u, v = tail[::2], tail[1::2]
        length = problem.lengths * guide.stretch**0.3
        degree = np.bincount(tail + 1, minlength=n + 1)[1:].astype(np.int32)
        apart = np.hypot(*(centre[u] - centre[v]).T)
        if len(nodes) < n:
            length = np.maximum(apart, (size[u] + size[v]) / 2)
        fan = _FAN * np.maximum(degree[u], degree[v]) * np.minimum(size[u], size[v])
        length = np.maximum(length, np.minimum(fan, guide.stretch))
        onward = problem.onward if len(nodes) == n else np.full(2 * m, -1, np.int32)
        tie = np.zeros(n)
        if guide.is_hint:
            length, tie = np.maximum(apart, (size[u] + size[v]) / 2), _HINT_GRIP * members / size
        tie[owner[guide.pinned]] = -1
        pivots = Pivots(owner[guide.pivots.nodes], guide.pivots.share, self._spacing)
        own = guide.pivots.spacing[guide.pivots.nodes]
        offset = (own - self._spacing[pivots.nodes]) @ (pivots.share / pivots.share.sum())
        weight = np.asarray(self._levels.weight)
        return LevelArrays(nodes, degree, size, length, weight, onward, pivots, offset, centre, tie)
