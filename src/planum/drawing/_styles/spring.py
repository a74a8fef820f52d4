"""The spring embedder (LEDA, 8.1), with the forces of Fruchterman and Reingold.

All nodes repel each other. Small graphs sum that pair by pair. Large ones use a pyramid of square
grids, in which a node feels a far cell as one mass, the coarser the further: O(n log n) a step.

xy[2v], xy[2v + 1]        node -> its point; `force` is laid out alike
cell[3c], cell[3c + 1], cell[3c + 2]   the sums of x, of y and of 1 over the nodes in cell c.
                          The grid of side s starts at cell (s * s - 1) / 3.
"""

from collections.abc import Callable

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstBytes, ConstInts, Floats, poll
else:
    from math import sqrt

    from planum.core.kernel import ConstBytes, ConstInts, Floats, poll


def spring_points(
    tail: ConstInts,
    start: np.ndarray,
    fixed: ConstBytes,
    size: np.ndarray,
    steps: int,
    goes_on: Callable[[float], bool],
) -> np.ndarray:
    """Move the nodes that are not `fixed` from `start`, within (0, 0) .. `size`."""
    springs: Springs = Springs(tail, start.ravel().copy(), fixed, size[0], size[1])
    return springs.cool(max(size) / 8, steps, goes_on)


def refined_points(
    tail: ConstInts,
    start: np.ndarray,
    steps: int,
    goes_on: Callable[[float], bool],
) -> np.ndarray:
    """Let a layout whose overall shape is right settle at the size that it has, without walls."""
    side = np.ptp(start, axis=0).max()
    corner, n = start.min(axis=0) - side / 6, len(start)
    fixed = np.zeros(n, np.uint8)
    springs: Springs = Springs(tail, (start - corner).ravel(), fixed, 4 * side / 3, 4 * side / 3)
    lengths = np.hypot(*np.diff(start[tail].reshape(-1, 2, 2), axis=1)[:, 0].T)
    springs.rest = (2 * (lengths**3).sum() / n**2) ** (1 / 3)  # there pull and push balance
    springs.is_walled = False
    return np.asarray(corner + springs.cool(2 * lengths.mean(), steps, goes_on))


@cython.final
@cython.cclass
class Springs:
    def __init__(
        self, tail: ConstInts, xy: Floats, fixed: ConstBytes, width: float, height: float
    ) -> None:
        self.n = len(fixed)
        self.tail = tail
        self.xy = xy
        self.fixed = fixed
        self.width = width
        self.height = height
        self.force = np.empty(2 * self.n)
        self.finest = 1 << (len(fixed).bit_length() + 1) // 2 if self.n > 400 else 0
        self.cell = np.empty(4 * (self.finest + 1) ** 2)
        self.rest = 0.4 * (width * height / max(self.n, 1)) ** 0.5
        self.is_walled = True

    def cool(self, hottest: float, steps: int, goes_on: Callable[[float], bool]) -> np.ndarray:
        """Unless it `goes_on`, it cools in a few steps."""
        done, heats = 0, hottest * np.linspace(1, 0.03, steps) ** 2
        while done < steps:
            heat: cython.double = heats[done]
            with cython.nogil:
                self.step(heat)
            done += 1 if goes_on(done / steps) else 1 + steps // 8
        return np.asarray(self.xy).reshape(-1, 2)

    def step(self, heat: cython.double) -> cython.int:
        """Move each node along its force, by `heat` at most."""
        poll(-1)
        v: cython.int
        w: cython.int
        if self.finest:
            self.fill_cells()
        for v in range(self.n):
            self.force[2 * v] = (self.width / 2 - self.xy[2 * v]) * self.gravity(self.width)
            self.force[2 * v + 1] = (self.height / 2 - self.xy[2 * v + 1]) * self.gravity(
                self.height
            )
            if self.finest:
                self.feel_cells(v)
            else:
                for w in range(self.n):
                    self.repel(v, self.xy[2 * w], self.xy[2 * w + 1], 1)
        d: cython.int
        for d in range(len(self.tail)):
            v, w = self.tail[d], self.tail[d ^ 1]
            dx: cython.double = self.xy[2 * w] - self.xy[2 * v]
            dy: cython.double = self.xy[2 * w + 1] - self.xy[2 * v + 1]
            pull: cython.double = sqrt(dx * dx + dy * dy) / self.rest
            self.force[2 * v] += pull * dx
            self.force[2 * v + 1] += pull * dy
        for v in range(self.n):
            if not self.fixed[v]:
                dx, dy = self.force[2 * v], self.force[2 * v + 1]
                part: cython.double = min(0.5, heat / (sqrt(dx * dx + dy * dy) + 1e-300))
                self.xy[2 * v] = self.within(self.xy[2 * v], part * dx, self.width)
                self.xy[2 * v + 1] = self.within(self.xy[2 * v + 1], part * dy, self.height)
        return 0

    def gravity(self, extent: cython.double) -> cython.double:
        """Just enough to keep a graph without edges off the walls."""
        charge: cython.double = self.n * self.rest * self.rest
        return 9 * self.is_walled * charge / (extent * (self.width + self.height))

    def within(self, at: cython.double, move: cython.double, end: cython.double) -> cython.double:
        """Only halfway to a wall, or nodes would meet in the corners."""
        return min(max(at + move, at / 2), (at + end) / 2) if self.is_walled else at + move

    def repel(
        self, v: cython.int, x: cython.double, y: cython.double, mass: cython.double
    ) -> cython.void:
        dx: cython.double = self.xy[2 * v] - x
        dy: cython.double = self.xy[2 * v + 1] - y
        push: cython.double = mass * self.rest * self.rest / (dx * dx + dy * dy + 1e-18)
        self.force[2 * v] += push * dx
        self.force[2 * v + 1] += push * dy

    def fill_cells(self) -> cython.void:
        c: cython.Py_ssize_t
        for c in range(len(self.cell)):
            self.cell[c] = 0
        v: cython.int
        for v in range(self.n):
            side: cython.int = self.finest
            while side >= 4:
                c = self.cell_at(side, self.column(side, 2 * v), self.column(side, 2 * v + 1))
                self.cell[c] += self.xy[2 * v]
                self.cell[c + 1] += self.xy[2 * v + 1]
                self.cell[c + 2] += 1
                side //= 2

    def feel_cells(self, v: cython.int) -> cython.void:
        """On each grid, the cells that were too near on the coarser one and are not on this."""
        side: cython.int = self.finest
        i: cython.int
        j: cython.int
        while side >= 4:
            across: cython.int = self.column(side, 2 * v)
            up: cython.int = self.column(side, 2 * v + 1)
            for i in range(max(0, (across & ~1) - 2), min(side, (across & ~1) + 4)):
                for j in range(max(0, (up & ~1) - 2), min(side, (up & ~1) + 4)):
                    c: cython.Py_ssize_t = self.cell_at(side, i, j)
                    own: cython.int = i == across and j == up
                    mass: cython.double = self.cell[c + 2] - own
                    near: cython.bint = -1 <= i - across <= 1 and -1 <= j - up <= 1
                    if mass > 0 and (side == self.finest or not near):
                        x: cython.double = (self.cell[c] - own * self.xy[2 * v]) / mass
                        y: cython.double = (self.cell[c + 1] - own * self.xy[2 * v + 1]) / mass
                        self.repel(v, x, y, mass)
            side //= 2

    def column(self, side: cython.int, k: cython.int) -> cython.int:
        """Of coordinate xy[k]. The grids are square, and cover the longer side."""
        place: cython.double = side * self.xy[k] / max(self.width, self.height)
        return cython.cast(cython.int, min(side - 1.0, place) if place > 0 else 0)

    def cell_at(self, side: cython.Py_ssize_t, i: cython.int, j: cython.int) -> cython.Py_ssize_t:
        return side * side - 1 + 3 * (i * side + j)
