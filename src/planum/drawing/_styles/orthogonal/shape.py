"""The shape of a connected plane map with the fewest bends, by Tamassia's minimum-cost flow.

See Tamassia, "On embedding a graph in the grid with the minimum number of bends" (1987). A unit of
flow is a right angle. Each node supplies four to the corners around it, and each face demands as
many as make it close. A face passes one to its neighbour by a bend in the edge between them. At a
point each corner has at least one. At a box the units are the box's own corners, and a corner
between two edges on one side has none.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.cycles import face_cycles, node_cycles
from planum.core.flow import ENDLESS, min_cost_flow
from planum.core.kernel import Ints

_NO_LEADERS = np.empty(0, np.int32)


class Shape(NamedTuple):
    angle: np.ndarray  # dart -> the right angles from it to its successor
    turns: np.ndarray  # edge -> its left turns from its first end on; right turns are below 0

    @property
    def bends(self) -> int:
        return int(np.abs(self.turns).sum())


class BendNetwork:
    """The flow network of one embedding, for any outer face."""

    def __init__(self, tail: Ints, succ: Ints, is_box: np.ndarray) -> None:
        self._tail, self._succ, n = tail, succ, len(is_box)
        self._least = (~is_box[tail]).astype(np.int64)
        self.face, self.darts, start = face_cycles(succ, _NO_LEADERS)
        self.leader, self.sizes = self.darts[start[:-1]], np.diff(start)
        spare = 4 - np.bincount(tail, self._least, n)
        needed = 2 * self.sizes - 4 - np.bincount(self.face, self._least)
        self._supply = np.concatenate((spare, -needed)).astype(np.int64)
        self._n = n
        self._corners = np.column_stack((tail, n + self.face))
        self._sides = n + np.column_stack((self.face, self.face.reshape(-1, 2)[:, ::-1].ravel()))

    def fewest_bends(self, outer: int) -> int:
        """Return the least number of bends with the face of this dart outside."""
        cost = np.repeat((0, 1), len(self._tail))
        flow = self._solve(
            np.vstack((self._corners, self._sides)), np.full(len(cost), ENDLESS), cost, outer
        )
        return int(flow @ cost)

    def shape(self, outer: int, rng: Generator, noise: int) -> Shape:
        """Return a bend-minimal shape that prefers straight angles and evenly spread ports.

        `noise` perturbs the costs, to give other bend-minimal shapes."""
        darts = len(self._tail)
        first = self._uneven() + rng.integers(noise + 1, size=darts)
        further = first + 2
        bend = np.full(darts, 4 * self._n * (noise + 4))  # more than all the corners together
        flow = self._solve(
            np.vstack((self._corners, self._corners, self._sides)),
            np.repeat((1, ENDLESS, ENDLESS), darts),
            np.concatenate((first, further, bend)),
            outer,
        ).reshape(3, darts)
        return Shape(self._least + flow[0] + flow[1], flow[2, ::2] - flow[2, 1::2])

    def _uneven(self) -> np.ndarray:
        """Return a cost of 1 for each corner of a box, except four that are evenly spaced."""
        if self._least.all():
            return np.zeros(len(self._tail), np.int64)
        cycle, darts, start = node_cycles(self._succ)
        degree, place = np.diff(start)[cycle], np.argsort(darts) - start[cycle]
        return np.asarray(4 * place // degree == 4 * (place + 1) // degree, np.int64)

    def _solve(
        self, arcs: np.ndarray, capacity: np.ndarray, cost: np.ndarray, outer: int
    ) -> np.ndarray:
        supply = self._supply.copy()
        supply[self._n + self.face[outer]] -= 8
        return min_cost_flow(arcs, capacity, cost, supply)[0]
