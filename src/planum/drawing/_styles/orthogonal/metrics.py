"""Compaction: from an orthogonal shape to coordinates on the grid.

The shape becomes a *frame*: a map whose nodes are the points, the bends, and the ports and corners
of the boxes, so that each edge is horizontal or vertical. Rectangular dissection gives it
coordinates. Then it is compacted in each direction in turn. A bar need only stay beyond those that
it can see, so the width is that of the longest chain of bars; within that width a minimum-cost flow
makes the edges short.
"""

from typing import NamedTuple

import numpy as np

from planum.core.flow import ENDLESS, min_cost_flow
from planum.core.kernel import Ints
from planum.core.parts import components
from planum.core.subdivision import SubdividedGraph
from planum.drawing._styles.orthogonal.bars import facing_bars, least_places
from planum.drawing._styles.orthogonal.rectangles import cut_into_rectangles, directions_of
from planum.drawing._styles.orthogonal.shape import Shape

_MOST_PASSES = 24
# In a large drawing, the last small gains in length would take most of the time.
_LEAST_SWEEPS, _SHORTENING_WORK = 30, 10_000_000  # sweeps times rules
# In a large drawing each flow resumes from the last, and the passes end once they gain little.
_LARGE, _LEAST_GAIN = 2000, 0.05  # nodes of the frame; of area or length, in two passes


class Compaction(NamedTuple):
    low: np.ndarray  # node -> its point, or the lower left corner of its box
    high: np.ndarray  # node -> the same point, or the upper right corner
    route: np.ndarray  # the points of the edges, one after another, each from port to port
    start: np.ndarray  # edge -> where its points begin
    area: int
    length: int


class OrthogonalFrame:
    """The frame of a shape. `sizes` has each box's least width and height; zeros for a point.

    A dart with a `jog` of 1 or -1 steps aside to the left or right as it leaves its box. Such a box
    need not reach to where its edges run, and is kept small.
    """

    def __init__(
        self,
        tail: Ints,
        succ: Ints,
        outer: int,
        shape: Shape,
        sizes: np.ndarray,
        gap: int,
        jog: np.ndarray,
    ) -> None:
        self._n, self._m, self._sizes = len(sizes), len(tail) // 2, sizes
        ported = np.flatnonzero(sizes[tail, 0])
        self._box_of_side = tail[ported]
        tightness = np.bincount(tail, jog != 0, self._n).astype(int)[tail[ported]]
        # Neighbours on one side that step in one direction: the outer one must step first.
        right = np.flatnonzero((jog != 0) & (jog[succ] == jog) & (shape.angle == 0))
        nested = np.where(jog[right] > 0, (succ[right], right), (right, succ[right]))
        tail, succ, angle, turns = _with_cages(self._n, tail, succ, shape, ported)
        first, last = np.pad(jog, (0, 2 * len(ported))).reshape(-1, 2).T
        runs = np.column_stack(
            (first, -first, turns, last, -last)
        )  # of left turns, along each edge
        self._split = split = SubdividedGraph(self._n + len(ported), tail, np.abs(runs).sum(axis=1))
        self._nested = split.dart[nested]
        self._weights = np.append(np.ones(self._m, int), 1 + 2 * tightness)[split.edge]
        self._succ, self._outer = split.succ(succ), int(split.dart[outer])
        self._angle = np.empty(len(split.tail), np.int32)
        self._angle[split.dart] = angle
        left = np.repeat(np.sign(runs).ravel(), np.abs(runs).ravel())
        self._angle[2 * split.joints + 1], self._angle[2 * split.joints + 2] = 2 + left, 2 - left
        is_end = (split.tail < self._n + len(ported)).reshape(-1, 2).any(axis=1)
        is_step = ((first != 0) | (last != 0))[split.edge] & ~is_end
        self._gaps = np.where((split.edge < self._m) & ~is_step, gap, 1)

    def placed(self, first_direction: int, first_axis: int) -> Compaction:
        split = self._split
        direction = directions_of(self._succ, self._angle, first_direction)
        nodes, tail, directions = cut_into_rectangles(
            split.n, split.tail, self._succ, direction, self._outer
        )
        xy = np.empty((split.n, 2), np.int32)
        for axis in (0, 1):
            rough = _Bars(nodes, tail, directions, axis, np.ones(len(tail) // 2, np.int32))
            xy[:, axis] = least_places(rough.count, *rough.rules.T.copy())[rough.of_node[: split.n]]
        used = np.unique(split.tail)  # the node of a box is not among them
        xy = (xy - xy[used].min(axis=0)).clip(0)
        axes = [_Bars(split.n, split.tail, direction, axis, self._gaps) for axis in (0, 1)]
        for axis, bars in enumerate(axes):
            bars.keep_only(used, self._weights[np.flatnonzero(direction == axis) >> 1])
            bars.hold_apart(*self._opposite_sides(direction, axis))
            for heading, order in ((axis, 1), (axis + 2, -1)):
                steps = split.tail[self._nested[::order, direction[self._nested[0]] == heading] ^ 1]
                bars.hold_apart(steps[0], steps[1], np.ones(steps.shape[1], int))
        scores: list[tuple[int, int]] = []
        large = len(used) > _LARGE
        for turn in range(first_axis, first_axis + _MOST_PASSES):
            axis = turn % 2
            resume = large and len(scores) >= 2
            xy[used, axis] = axes[axis].compacted_axis(xy[used, axis], xy[used, 1 - axis], resume)
            steps = np.abs(np.diff(xy[split.tail].reshape(-1, 2, 2), axis=1))
            scores.append((int(np.prod(xy[used].max(axis=0) + 1.0)), int(steps.sum())))
            if len(scores) > 2 and scores[-1] == scores[-2]:
                break
            if resume and np.divide(scores[-1], scores[-3]).min() > 1 - _LEAST_GAIN:
                break
        return self._placement(xy, *scores[-1])

    def _opposite_sides(self, direction: np.ndarray, axis: int) -> tuple[np.ndarray, ...]:
        """Return for each box a node on its near side, one on its far side, and their least gap."""
        sides = np.flatnonzero(self._split.edge >= self._m)
        box = self._box_of_side[self._split.edge[sides] - self._m]
        facing = np.zeros((self._n, 4), np.int64)
        facing[box, (direction[2 * sides] - 1) & 3] = self._split.tail[
            2 * sides
        ]  # they run anticlockwise
        boxes = np.unique(box)
        return facing[boxes, axis + 2], facing[boxes, axis], self._sizes[boxes, axis]

    def _placement(self, xy: np.ndarray, area: int, length: int) -> Compaction:
        split = self._split
        low, high = xy[: self._n].copy(), xy[: self._n].copy()
        real = np.searchsorted(split.edge, self._m)
        box, corners = self._box_of_side[split.edge[real:] - self._m], xy[split.tail[2 * real :: 2]]
        low[box] = high[box] = corners
        np.minimum.at(low, box, corners)
        np.maximum.at(high, box, corners)
        first = split.dart[: 2 * self._m : 2] // 2
        nodes = np.insert(split.tail[1 : 2 * real : 2], first, split.tail[2 * first])
        start = np.append(first, real) + np.arange(self._m + 1)
        return Compaction(low, high, xy[nodes], start, area, length)


def _with_cages(
    n: int, tail: Ints, succ: Ints, shape: Shape, ported: np.ndarray
) -> tuple[Ints, Ints, np.ndarray, np.ndarray]:
    """Return the shape with each box as a cycle, through a port for each dart in `ported`."""
    port = np.full(len(tail), -1)
    port[ported] = np.arange(len(ported))
    following, side = port[succ[ported]], len(tail) + 2 * np.arange(len(ported))
    tail = np.append(tail, np.column_stack((n + port[ported], n + following))).astype(np.int32)
    tail[ported] = n + port[ported]
    succ, angle = np.resize(succ, len(tail)), np.resize(shape.angle, len(tail))
    succ[ported], succ[side[following]], succ[side + 1] = side, side + 1, ported[following]
    angle[ported], angle[side], angle[side + 1] = 1, 2, 1
    return tail, succ, angle, np.append(shape.turns, shape.angle[ported])


class _Bars:
    """The bars across one axis, and the `rules` that the edges along it make."""

    def __init__(
        self, n: int, tail: Ints, direction: np.ndarray, axis: int, gaps: np.ndarray
    ) -> None:
        across = direction[::2] & 1 != axis
        self.count, self.of_node = components(n, tail.reshape(-1, 2)[across].ravel())
        onwards = np.flatnonzero(direction == axis)
        pairs = self.of_node[tail[onwards]], self.of_node[tail[onwards ^ 1]]
        self.rules = np.column_stack((*pairs, gaps[onwards >> 1])).astype(np.int32)

    def keep_only(self, nodes: np.ndarray, weights: np.ndarray) -> None:
        kept, self._of_kept = np.unique(self.of_node[nodes], return_inverse=True)
        self.of_node = np.searchsorted(kept, self.of_node)
        self.rules[:, :2] = np.searchsorted(kept, self.rules[:, :2])
        self.count = len(kept)
        # What moving a bar on by one adds to the length of the edges.
        before, after = (np.bincount(self.rules[:, i], weights, self.count) for i in (0, 1))
        self._pull = (after - before).astype(np.int64)

    def hold_apart(self, near: np.ndarray, far: np.ndarray, gap: np.ndarray) -> None:
        more = np.column_stack((self.of_node[near], self.of_node[far], gap))
        self.rules = np.vstack((self.rules, more)).astype(np.int32)

    def compacted_axis(self, places: np.ndarray, rows: np.ndarray, resume: bool) -> np.ndarray:
        """Return the kept nodes' compacted coordinates. To `resume`, the old must be feasible."""
        count, bar = self.count, self._of_kept
        place, low, high = np.empty((3, count), np.int32)
        place[bar], low[bar], high[bar] = places, rows, rows
        np.minimum.at(low, bar, rows)
        np.maximum.at(high, bar, rows)
        facing = facing_bars(np.argsort(place).astype(np.int32), low, high)
        rules = np.vstack((self.rules, np.column_stack((facing, np.ones(len(facing), np.int32)))))
        least = least_places(count, *rules.T.copy())
        start = least
        if resume:  # each bar stays, unless the new width pushes it back
            before, after, gap = rules.T.copy()
            start = np.minimum(place, least.max() - least_places(count, after, before, gap))
        # The flow's dual is this linear program. One more node keeps every bar within the width.
        firsts, lasts = (
            np.flatnonzero(np.bincount(rules[:, i], minlength=count) == 0) for i in (1, 0)
        )
        walls = np.full((len(firsts) + len(lasts), 3), count)
        walls[: len(firsts), 1:] = np.column_stack((firsts, np.zeros_like(firsts)))
        walls[len(firsts) :, ::2] = np.column_stack((lasts, np.full_like(lasts, -least.max())))
        rules = np.vstack((rules, walls))
        supply, start = np.append(-self._pull, 0), -np.append(start, 0)
        sweeps = max(_LEAST_SWEEPS, _SHORTENING_WORK // len(rules))
        potential = min_cost_flow(
            rules[:, :2], np.full(len(rules), ENDLESS), -rules[:, 2], supply, start, sweeps
        )[1]
        return np.take(potential[count] - potential, bar)
