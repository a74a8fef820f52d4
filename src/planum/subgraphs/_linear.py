"""A warm-started linear program in HiGHS, and safe bounds that do not trust the solver.

It minimises costs · x, with A x >= b and low <= x <= high. For any y >= 0 whatever, y · b plus the
least of (costs - y A) · x within those limits is a lower bound (Neumaier and Shcherbina, 2004). So
the solver only proposes y: the bound is added up here, less all that rounding can have added.
"""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from planum.core.clock import Clock
from planum.core.extras import import_whole
from planum.core.kernel import Floats

_SLICE = 0.25  # seconds; HiGHS cannot be interrupted
_IDLE_SOLVES, _IDLE_ROWS = 10, 20  # once 20 rows were slack for 10 solves, they are dropped
_LARGEST_COST_BITS = 24  # with larger costs, rounding would exceed the solver's tolerances
_OPTIONS: dict[str, Any] = {"output_flag": False, "presolve": "off", "simplex_scale_strategy": 0}


@contextmanager
def own_scheduler() -> Iterator[None]:
    """Reset HiGHS's scheduler on exit: a thread's first run fixes `threads` for its later ones."""
    try:
        yield
    finally:
        if highspy := sys.modules.get("highspy"):
            highspy.Highs.resetGlobalScheduler(True)


class SparseRows(NamedTuple):
    """Sparse constraints with small integer coefficients. `row` is sorted, and counts from 0."""

    row: np.ndarray
    column: np.ndarray
    value: Floats
    at_least: Floats

    def only(self, wanted: np.ndarray) -> "SparseRows":
        stays = wanted[self.row]
        row = (np.cumsum(wanted) - 1)[self.row[stays]]
        return SparseRows(row, self.column[stays], self.value[stays], self.at_least[wanted])

    def followed_by(self, other: "SparseRows") -> "SparseRows":
        other = other._replace(row=other.row + len(self.at_least))
        return SparseRows(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Answer(NamedTuple):
    x: Floats  # only a hint
    bound: float  # proved
    slopes: Floats  # reduced costs; the bound takes x[j] as 1 if negative


class LinearProgram:
    """An LP with each x in 0..1. The first `rows` stay, and later ones while they are active."""

    def __init__(self, costs: Floats, rows: SparseRows) -> None:
        highspy = import_whole("highspy")
        self._costs, self._columns = costs, np.arange(len(costs), dtype=np.int32)
        self._scale = 2.0 ** min(0, _LARGEST_COST_BITS - math.frexp(costs.max())[1])
        self._low, self._high = np.zeros(len(costs), bool), np.ones(len(costs), bool)
        self._highs: Any = highspy.Highs()
        self._paused = highspy.HighsModelStatus.kTimeLimit
        for option in _OPTIONS.items():
            self._highs.setOptionValue(*option)
        self._highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
        self._highs.changeColsCost(len(costs), self._columns, self._scale * costs)
        self._rows, self._lasting = rows, len(rows.at_least)
        self._idle = np.zeros(0, int)  # row -> solves since it last mattered
        self._pass_on(rows)

    def add(self, rows: SparseRows) -> None:
        idle = self._idle > _IDLE_SOLVES
        idle[: self._lasting] = False
        if (count := int(idle.sum())) >= _IDLE_ROWS:
            self._highs.deleteRows(count, np.flatnonzero(idle).astype(np.int32))
            self._rows, self._idle = self._rows.only(~idle), self._idle[~idle]
        self._rows = self._rows.followed_by(rows)
        self._pass_on(rows)

    def solve(self, low: np.ndarray, high: np.ndarray, enough: float, clock: Clock) -> Answer:
        """Return the solution; it ends early once the bound is above `enough` or time is up."""
        highs = self._highs
        if len(j := self._columns[(low != self._low) | (high != self._high)]):
            highs.changeColsBounds(len(j), j, low[j].astype(float), high[j].astype(float))
            self._low, self._high = low, high
        highs.setOptionValue("objective_bound", self._scale * enough * (1 + 1e-4) + 1e-3)
        seconds = _SLICE
        while True:
            limit = highs.getRunTime() + min(seconds, clock.seconds_left)  # its clock runs on
            highs.setOptionValue("time_limit", limit)
            highs.run()
            if highs.getModelStatus() != self._paused or not clock.seconds_left:
                break
            clock.report(0, None)
            seconds *= 1.02  # so that a solve ends even if resuming it takes long
        solution = highs.getSolution()
        x, y = _finite(solution.col_value, len(low)), _finite(solution.row_dual, len(self._idle))
        self._idle = np.where(y > 0, 0, self._idle + 1)
        proved = proved_bound(self._costs, self._rows, np.maximum(y, 0) / self._scale, low, high)
        return Answer(np.clip(x, low, high), *proved)

    def _pass_on(self, rows: SparseRows) -> None:
        count = len(rows.at_least)
        start = np.searchsorted(rows.row, np.arange(count)).astype(np.int32)
        matrix = len(rows.row), start, rows.column.astype(np.int32), rows.value
        self._highs.addRows(count, rows.at_least, np.full(count, np.inf), *matrix)
        self._idle = np.concatenate((self._idle, np.zeros(count, int)))


def proved_bound(
    costs: Floats, rows: SparseRows, y: Floats, low: np.ndarray, high: np.ndarray
) -> tuple[float, Floats]:
    """Return the bound and the reduced costs that any y >= 0 gives."""
    reach = np.bincount(rows.row, np.abs(rows.value), len(y)) + np.abs(rows.at_least)
    slopes, sums, spread = costs, [], 0.0
    for _ in "coarse", "fine":
        # A part of y on a grid so wide that all its products and sums are exact.
        grid = 2.0 ** (math.frexp((y * reach).sum() + 1e-30)[1] - 52)
        part = np.floor(y / grid) * grid
        used = np.bincount(rows.column, part[rows.row] * rows.value, len(costs))
        slopes, y = slopes - used, y - part
        sums.append((part * rows.at_least).sum())
        spread = float(np.abs(used).sum())
    terms = slopes[np.where(slopes > 0, low, high)]
    bound = math.fsum(sums + terms.tolist())
    # Each slope was rounded twice, and the bound once.
    return bound - 2.0**-51 * (abs(bound) + float(np.abs(terms).sum()) + spread) - 1e-300, slopes


def _finite(values: list[float], count: int) -> Floats:
    """Return the solver's values, or zeros if it failed."""
    array = np.array(values)
    return array if len(array) == count and np.abs(array).sum() < 1e100 else np.zeros(count)
