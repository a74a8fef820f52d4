"""The constraints of the ILP for a maximum planar subgraph, after Chimani and Wiedera (2018).

x[e] = 1 leaves edge e out. Each short cycle has a further column, which is 1 if it bounds a face.
A face whose boundary is no cycle counts as a cycle within that boundary: the subgraph is connected
and not outerplanar, so each face can be given one of its own.
"""

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.subgraphs._cores import WeightedCore
from planum.subgraphs._cycles import short_cycles
from planum.subgraphs._kuratowskis import Kuratowskis
from planum.subgraphs._linear import SparseRows

_CYCLES, _MOST_CYCLES, _LONGEST_CYCLE = 1200, 50_000, 20
_ROUNDINGS, _FOUND_IN_EACH, _NOISE = 6, 8, 0.2
_KURATOWSKI_ROWS, _FACE_ROWS = 20, 40  # added at a time
_VIOLATED = 0.02


class PlanarityConstraints:
    def __init__(self, core: WeightedCore, rng: Generator, clock: Clock) -> None:
        self._core, self._rng, self._clock = core, rng, clock
        self._cycles = _shortest_cycles(core, clock)
        self.columns = core.m + len(self._cycles)
        cycle, place = np.nonzero(self._cycles >= 0)
        self._face, self._side = core.m + cycle, self._cycles[cycle, place]  # in pairs
        self._finder = Kuratowskis(core.n, core.tail)

    def permanent(self) -> SparseRows:
        """Return the permanent rows: an edge borders two faces, and Euler's formula."""
        n, m, longest = self._core.n, self._core.m, self._cycles.shape[1]
        row = np.append(np.arange(m), self._side)
        order = np.argsort(row, kind="stable")
        column = np.append(np.arange(m), self._face)[order]
        borders = SparseRows(row[order], column, np.where(column < m, -2.0, -1.0), np.full(m, -2.0))
        # Every other face has at least longest + 1 sides, and all sides add up to twice the edges.
        saved = 1 + (self._cycles < 0).sum(axis=1)
        euler = _row(
            np.append(np.full(m, longest - 1.0), saved), (longest - 1) * m - (longest + 1) * (n - 2)
        )
        girth = _row(np.ones(m), max(1, m - self._core.most_edges))
        return borders.followed_by(euler).followed_by(girth)

    def violated(self, x: Floats) -> SparseRows:
        """Return some rows that x violates. For integral x, there are none only if it is planar."""
        return self._kuratowski_rows(x).followed_by(self._face_rows(x))

    def _face_rows(self, x: Floats) -> SparseRows:
        """Return violated rows that say: a cycle is a face only if all its edges are kept."""
        excess = x[self._face] + x[self._side] - 1
        pairs = np.flatnonzero(excess > _VIOLATED)
        pairs = pairs[np.argsort(-excess[pairs])[: max(_FACE_ROWS, self._core.m // 4)]]
        column = np.column_stack((self._side[pairs], self._face[pairs])).ravel()
        minus = np.full(len(column), -1.0)
        return SparseRows(np.arange(len(column)) // 2, column, minus, minus[: len(pairs)])

    def _kuratowski_rows(self, x: Floats) -> SparseRows:
        """Return violated rows that say: a Kuratowski subgraph loses an edge.

        If a cycle is a face, the lost edge must lie outside that cycle.
        """
        m = self._core.m
        member = self._kuratowski_subgraphs(x[:m])
        shares = member * np.append(x[:m], 0)
        lack = 1 - shares.sum(axis=1)
        face = np.full(len(member), -1)
        if len(faces := np.flatnonzero(x[m:] > 0.1)):
            gain = shares[:, self._cycles[faces]].sum(axis=2) + x[m + faces] - 1
            better = np.flatnonzero(gain.max(axis=1) > 1e-3)
            lack[better] += gain[better].max(axis=1)
            face[better] = faces[gain[better].argmax(axis=1)]
            member[better[:, None], self._cycles[face[better]]] = False
        # The deepest cuts first, which favours small subgraphs. Equal ones are most likely copies.
        chosen = np.unique(-lack / np.sqrt(1 + member.sum(axis=1)), return_index=True)[1]
        chosen = chosen[lack[chosen] > _VIOLATED][:_KURATOWSKI_ROWS]
        member, face = member[chosen], face[chosen]
        member[:, m] = face >= 0
        row, column = np.nonzero(member)
        is_face = column == m
        column = np.where(is_face, m + face[row], column)
        return SparseRows(row, column, 1 - 2.0 * is_face, 1.0 * (face < 0))

    def _kuratowski_subgraphs(self, x: Floats) -> np.ndarray:
        """Return Kuratowski subgraphs of roundings of x, as rows of bools with a spare column."""
        found = []
        for _ in range(_ROUNDINGS):
            order = np.argsort(x + _NOISE * self._rng.random(len(x))).astype(np.int32)
            found.append(self._finder.find(order[x[order] < 1 - _VIOLATED], _FOUND_IN_EACH))
            if not self._clock.seconds_left:
                break
        member = np.concatenate(found)
        return np.column_stack((member, np.zeros(len(member), bool)))


def _row(values: Floats, at_least: float) -> SparseRows:
    columns = np.arange(len(values))
    return SparseRows(np.zeros_like(columns), columns, values, np.array([at_least], float))


def _shortest_cycles(core: WeightedCore, clock: Clock) -> np.ndarray:
    """Return all the cycles up to some length, which is the width of the array."""
    cycles = np.empty((0, 2), np.int32)
    for longest in range(3, min(core.n, _LONGEST_CYCLE) + 1):
        most = max(_CYCLES, (4 if len(cycles) > core.m else 30) * core.m)
        longer = short_cycles(core.n, core.tail, longest, min(most, _MOST_CYCLES))
        if longer is None or not clock.seconds_left:
            break
        cycles = longer
    return cycles
