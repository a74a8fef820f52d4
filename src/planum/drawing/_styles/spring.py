"""The spring embedder (LEDA, 8.1), with the forces of Fruchterman and Reingold.

All nodes repel each other. Small graphs sum that pair by pair. Large ones use a hierarchy of square
grids, as the fast multipole method does (Greengard and Rokhlin; for graphs, Hachul and Jünger). A
far cell acts as one mass, and each cell passes the local expansion of those forces down to its four
children. The cells next to a node's own act on it directly. A step takes O(n).

xy[2v], xy[2v + 1]        node -> its point; `force` is laid out alike
cell[3c], cell[3c + 1], cell[3c + 2]   the centre of the nodes in cell c, and their number.
                          The grid of side s starts at cell (s * s - 1) / 3.
far[6c..6c + 5]           three complex coefficients: near that centre, the conjugate force of
                          the far cells is a polynomial in the offset from it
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
    """Return the points after moving those not `fixed` from `start`, within (0, 0) .. `size`."""
    springs: Springs = Springs(tail, start.ravel().copy(), fixed, size[0], size[1])
    return springs.cool(max(size) / 8, steps, goes_on)


def refined_points(
    tail: ConstInts,
    start: np.ndarray,
    steps: int,
    goes_on: Callable[[float], bool],
) -> np.ndarray:
    """Return a layout refined at its own scale, without walls. Its overall shape must be right."""
    side = np.ptp(start, axis=0).max()
    corner, n = start.min(axis=0) - side / 6, len(start)
    fixed = np.zeros(n, np.uint8)
    springs: Springs = Springs(tail, (start - corner).ravel(), fixed, 4 * side / 3, 4 * side / 3)
    lengths = np.hypot(*np.diff(start[tail].reshape(-1, 2, 2), axis=1)[:, 0].T)
    springs.rest = (2 * (lengths**3).sum() / n**2) ** (1 / 3)  # attraction equals repulsion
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
        self.far = np.empty(2 * len(self.cell))
        self.rest = 0.4 * (width * height / max(self.n, 1)) ** 0.5
        self.is_walled = True

    def cool(self, hottest: float, steps: int, goes_on: Callable[[float], bool]) -> np.ndarray:
        """Return the points after cooling. Once `goes_on` is false, it ends in a few steps."""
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
            self.expand_far_field()
        for v in range(self.n):
            self.force[2 * v] = (self.width / 2 - self.xy[2 * v]) * self.gravity(self.width)
            self.force[2 * v + 1] = (self.height / 2 - self.xy[2 * v + 1]) * self.gravity(
                self.height
            )
            if self.finest:
                self.add_cell_forces(v)
            else:
                for w in range(self.n):
                    self.repel(v, w)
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
        """Return a pull to the centre that just keeps a graph without edges off the walls."""
        charge: cython.double = self.n * self.rest * self.rest
        return 9 * self.is_walled * charge / (extent * (self.width + self.height))

    def within(self, at: cython.double, move: cython.double, end: cython.double) -> cython.double:
        """Return the moved coordinate: at most halfway to a wall, or nodes would meet there."""
        return min(max(at + move, at / 2), (at + end) / 2) if self.is_walled else at + move

    def repel(self, v: cython.int, w: cython.int) -> cython.void:
        dx: cython.double = self.xy[2 * v] - self.xy[2 * w]
        dy: cython.double = self.xy[2 * v + 1] - self.xy[2 * w + 1]
        push: cython.double = self.rest * self.rest / (dx * dx + dy * dy + 1e-18)
        self.force[2 * v] += push * dx
        self.force[2 * v + 1] += push * dy

    def fill_cells(self) -> cython.void:
        side: cython.int = self.finest
        c: cython.Py_ssize_t
        for c in range(len(self.cell)):
            self.cell[c] = 0
        v: cython.int
        for v in range(self.n):
            c = self.cell_at(side, self.column(side, 2 * v), self.column(side, 2 * v + 1))
            self.cell[3 * c] += self.xy[2 * v]
            self.cell[3 * c + 1] += self.xy[2 * v + 1]
            self.cell[3 * c + 2] += 1
        i: cython.int
        j: cython.int
        while side >= 4:
            for i in range(side):
                for j in range(side):
                    c = 3 * self.cell_at(side, i, j)
                    if self.cell[c + 2] > 0:
                        above: cython.Py_ssize_t = 3 * self.cell_at(side >> 1, i >> 1, j >> 1)
                        self.cell[above] += self.cell[c]
                        self.cell[above + 1] += self.cell[c + 1]
                        self.cell[above + 2] += self.cell[c + 2]
                        self.cell[c] /= self.cell[c + 2]
                        self.cell[c + 1] /= self.cell[c + 2]
            side >>= 1

    def expand_far_field(self) -> cython.void:
        """Fill `far` for each cell with a node, from the coarsest grid to the finest."""
        side: cython.int = 4
        i: cython.int
        j: cython.int
        while side <= self.finest:
            for i in range(side):
                for j in range(side):
                    if self.cell[3 * self.cell_at(side, i, j) + 2] > 0:
                        self.expand_cell(side, i, j)
            side *= 2

    def expand_cell(self, side: cython.int, across: cython.int, up: cython.int) -> cython.void:
        """Set a cell's local expansion: its parent's, plus the cells of its interaction list."""
        c: cython.Py_ssize_t = self.cell_at(side, across, up)
        x: cython.double = self.cell[3 * c]
        y: cython.double = self.cell[3 * c + 1]
        i: cython.int
        j: cython.int
        k: cython.Py_ssize_t = 6 * c
        if side > 4:
            self.inherit(k, self.cell_at(side >> 1, across >> 1, up >> 1), x, y)
        else:
            for j in range(6):
                self.far[k + j] = 0
        # Each adds the series of mass / (d + offset), which is mass (1/d - offset/d^2 + ...).
        ax: cython.double = 0
        ay: cython.double = 0
        bx: cython.double = 0
        by: cython.double = 0
        cx: cython.double = 0
        cy: cython.double = 0
        for i in range(max(0, (across & ~1) - 2), min(side, (across & ~1) + 4)):
            for j in range(max(0, (up & ~1) - 2), min(side, (up & ~1) + 4)):
                if max(abs(i - across), abs(j - up)) < 2:
                    continue
                other: cython.Py_ssize_t = 3 * self.cell_at(side, i, j)
                rx: cython.double = x - self.cell[other]
                ry: cython.double = self.cell[other + 1] - y
                inverse: cython.double = 1 / (rx * rx + ry * ry + 1e-18)
                rx, ry = rx * inverse, ry * inverse
                tx: cython.double = self.cell[other + 2] * rx
                ty: cython.double = self.cell[other + 2] * ry
                ax, ay = ax + tx, ay + ty
                tx, ty = tx * rx - ty * ry, tx * ry + ty * rx
                bx, by = bx - tx, by - ty
                cx, cy = cx + (tx * rx - ty * ry), cy + (tx * ry + ty * rx)
        self.far[k], self.far[k + 1] = self.far[k] + ax, self.far[k + 1] + ay
        self.far[k + 2], self.far[k + 3] = self.far[k + 2] + bx, self.far[k + 3] + by
        self.far[k + 4], self.far[k + 5] = self.far[k + 4] + cx, self.far[k + 5] + cy

    def inherit(
        self, k: cython.Py_ssize_t, c: cython.Py_ssize_t, x: cython.double, y: cython.double
    ) -> cython.void:
        """Write at `far[k]` the series of cell c, shifted to the point (x, y) by Horner's rule."""
        dx: cython.double = x - self.cell[3 * c]
        dy: cython.double = y - self.cell[3 * c + 1]
        i: cython.int
        for i in range(6):
            self.far[k + i] = self.far[6 * c + i]
        self.horner_step(k + 2, dx, dy)
        self.horner_step(k, dx, dy)
        self.horner_step(k + 2, dx, dy)

    def horner_step(
        self, k: cython.Py_ssize_t, dx: cython.double, dy: cython.double
    ) -> cython.void:
        self.far[k] += self.far[k + 2] * dx - self.far[k + 3] * dy
        self.far[k + 1] += self.far[k + 2] * dy + self.far[k + 3] * dx

    def add_cell_forces(self, v: cython.int) -> cython.void:
        """Add the far field and the nine nearest cells' repulsion; v's own counts without v."""
        side: cython.int = self.finest
        across: cython.int = self.column(side, 2 * v)
        up: cython.int = self.column(side, 2 * v + 1)
        own: cython.Py_ssize_t = self.cell_at(side, across, up)
        x: cython.double = self.xy[2 * v]
        y: cython.double = self.xy[2 * v + 1]
        self.inherit(0, own, x, y)  # the grid of one cell is not used
        fx: cython.double = self.far[0]
        fy: cython.double = -self.far[1]
        i: cython.int
        j: cython.int
        for i in range(max(0, across - 1), min(side, across + 2)):
            for j in range(max(0, up - 1), min(side, up + 2)):
                c: cython.Py_ssize_t = self.cell_at(side, i, j)
                mass: cython.double = self.cell[3 * c + 2]
                if c == own:  # the others are fewer, and their centre is further off
                    mass = (mass - 1) * (mass - 1) / mass
                dx: cython.double = x - self.cell[3 * c]
                dy: cython.double = y - self.cell[3 * c + 1]
                push: cython.double = mass / (dx * dx + dy * dy + 1e-18)
                fx += push * dx
                fy += push * dy
        self.force[2 * v] += self.rest * self.rest * fx
        self.force[2 * v + 1] += self.rest * self.rest * fy

    def column(self, side: cython.int, k: cython.int) -> cython.int:
        """Return the cell index of coordinate xy[k]. The square grids cover the longer side."""
        place: cython.double = side * self.xy[k] / max(self.width, self.height)
        return cython.cast(cython.int, min(side - 1.0, place) if place > 0 else 0)

    def cell_at(self, side: cython.Py_ssize_t, i: cython.int, j: cython.int) -> cython.Py_ssize_t:
        return (side * side - 1) // 3 + i * side + j
