"""A plane drawing inside a triangulation, in which nodes move and split and nothing can cross.

The faces, and the space around the graph up to three far *frame* nodes, are triangulated by
*scaffold* edges. A node moves only within the triangles around it. The scaffold is flipped to stay
Delaunay, which lets the nodes move far.

Nodes n, n + 1 and n + 2 are the frame, counter-clockwise. Edges below m are the graph's;
the frame's are next. What a `Coarsening` has merged away has no darts until it is split off again.

x[v], y[v]              node -> its point
tail, succ, pred, out   those of `rotation`; `darts` of its darts are handed out
blocking                the dart with the triangle on its left that last cut a move short
"""

import cython
import numpy as np

from planum.core.rotation import rotation_of

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.drawing._styles.auto.coarsening import (
        FIELDS,
        FIRST,
        GONE,
        KEPT,
        LAST,
        LEFT,
        LEFT_TWIN,
        LINK,
        RIGHT,
        RIGHT_TWIN,
        Coarsening,
    )
else:
    from math import sqrt

    from planum.core.kernel import ConstInts
    from planum.drawing._styles.auto.coarsening import (
        FIELDS,
        FIRST,
        GONE,
        KEPT,
        LAST,
        LEFT,
        LEFT_TWIN,
        LINK,
        RIGHT,
        RIGHT_TWIN,
        Coarsening,
    )


@cython.final
@cython.cclass
class ScaffoldMesh:
    """The triangulation. `tail` has capacity for all of it, and is unused from `darts` on."""

    def __init__(
        self, tail: ConstInts, succ: ConstInts, points: np.ndarray, m: int, darts: int
    ) -> None:
        self.n = len(points) - 3
        self.m = m
        self.darts = darts
        self.blocking = -1
        self.rotation = rotation_of(len(points), tail, succ)
        self.tail = self.rotation.tail
        self.succ = self.rotation.succ
        self.pred = self.rotation.pred
        self.out = self.rotation.out
        self.x = points[:, 0].copy()
        self.y = points[:, 1].copy()

    def points(self) -> np.ndarray:
        return np.column_stack((self.x, self.y))[: self.n]

    def refine(self, levels: Coarsening, merges: cython.int) -> None:
        """Split nodes until only `merges` contractions are left."""
        with cython.nogil:
            while levels.merges > merges:
                self.split(levels)

    def nudge(self, nodes: np.ndarray, moves: np.ndarray) -> None:
        """Move each of these nodes by as much of its move as is possible."""
        self.make_delaunay()
        for v, (dx, dy) in zip(nodes.tolist(), moves.tolist(), strict=True):
            self.shift(v, dx, dy)

    def make_delaunay(self) -> cython.void:
        """Make one pass of Delaunay flips; the passes of successive sweeps accumulate."""
        d: cython.int
        for d in range(2 * self.m + 6, self.darts, 2):
            if self.should_flip(d):
                self.rotation.flip(d)

    def move_frame(self, cx: cython.double, cy: cython.double, reach: cython.double) -> cython.void:
        """Move the frame towards an equilateral triangle far outside the drawing's disc."""
        i: cython.int
        for i in range(3):
            a: cython.int = self.n + (i + 1) % 3
            b: cython.int = self.n + (i + 2) % 3
            dx: cython.double = self.y[a] - self.y[b]
            dy: cython.double = self.x[b] - self.x[a]
            outward: cython.double = 8 * reach / sqrt(dx * dx + dy * dy)
            v: cython.int = self.n + i
            self.shift(v, cx + outward * dx - self.x[v], cy + outward * dy - self.y[v])

    def shift(self, v: cython.int, dx: cython.double, dy: cython.double) -> cython.void:
        """Move v by (dx, dy), or less. If a thin triangle stops it at once, it slides along it."""
        if self.advance(v, dx, dy) < 0.01:
            a: cython.int = self.tail[self.blocking ^ 1]
            b: cython.int = self.tail[self.succ[self.blocking] ^ 1]
            ex: cython.double = self.x[b] - self.x[a]
            ey: cython.double = self.y[b] - self.y[a]
            along: cython.double = (dx * ex + dy * ey) / (ex * ex + ey * ey + 1e-300)
            away: cython.double = 0.01 * abs(along)
            self.advance(v, along * ex - away * ey, along * ey + away * ex)

    def advance(self, v: cython.int, dx: cython.double, dy: cython.double) -> cython.double:
        """Make, and return, the greatest part of a move that leaves each triangle some area."""
        part: cython.double = 1
        d: cython.int = self.out[v]
        while True:
            a: cython.int = self.tail[d ^ 1]
            b: cython.int = self.tail[self.succ[d] ^ 1]
            if a < self.n or b < self.n or v < self.n:  # not the outside of the frame
                loss: cython.double = dx * (self.y[b] - self.y[a]) - dy * (self.x[b] - self.x[a])
                spare: cython.double = max(0.0, 0.8 * self.area(v, a, b) - 1e-10)
                if loss * part > spare:
                    part, self.blocking = spare / loss, d
            d = self.succ[d]
            if d == self.out[v]:
                break
        self.x[v] += part * dx
        self.y[v] += part * dy
        return part

    def should_flip(self, d: cython.int) -> cython.bint:
        """Return whether the two angles opposite d sum to more than 180 degrees."""
        a: cython.int = self.tail[d]
        b: cython.int = self.tail[d ^ 1]
        left: cython.int = self.tail[self.succ[d] ^ 1]
        right: cython.int = self.tail[self.pred[d] ^ 1]
        cos_left: cython.double = (self.x[a] - self.x[left]) * (self.x[b] - self.x[left])
        cos_left += (self.y[a] - self.y[left]) * (self.y[b] - self.y[left])
        cos_right: cython.double = (self.x[a] - self.x[right]) * (self.x[b] - self.x[right])
        cos_right += (self.y[a] - self.y[right]) * (self.y[b] - self.y[right])
        if self.area(a, b, left) * cos_right + self.area(b, a, right) * cos_left >= 0:
            return False
        return self.area(left, a, right) > 1e-10 and self.area(right, b, left) > 1e-10

    def area(self, a: cython.int, b: cython.int, c: cython.int) -> cython.double:
        """Return twice the signed area: positive if the three run counter-clockwise."""
        twice: cython.double = (self.x[b] - self.x[a]) * (self.y[c] - self.y[a])
        less: cython.double = (self.y[b] - self.y[a]) * (self.x[c] - self.x[a])
        return twice - less

    def split(self, levels: Coarsening) -> cython.void:
        """Undo a merge. The node takes the darts between `right` and `left`, and a twin of each.

        The two differ, since the node that was kept had no fewer edges than the one that went.
        """
        at: cython.Py_ssize_t = FIELDS * cython.cast(cython.Py_ssize_t, levels.undo())
        v: cython.int = levels.log[at + KEPT]
        w: cython.int = levels.log[at + GONE]
        left: cython.int = levels.log[at + LEFT]
        right: cython.int = levels.log[at + RIGHT]
        left_open: cython.bint = levels.log[at + LEFT_TWIN] < 0
        right_open: cython.bint = levels.log[at + RIGHT_TWIN] < 0
        if levels.log[at + FIRST] >= 0:
            left = self.succ[levels.log[at + LAST]] if left_open else left
            right = self.pred[levels.log[at + FIRST]] if right_open else right
        elif left_open:
            right = self.widest_corner(right, left) if right_open else right
            left = self.succ[right]
        elif right_open:
            right = self.pred[left]
        assert left != right
        self.step_out(w, right, left, 0.5 * sqrt(levels.mass[v] + levels.mass[w]))
        link: cython.int = self.or_scaffold(levels.log[at + LINK])
        if self.succ[right] == left:
            self.rotation.insert(link, v, right, w, -1)
        else:
            self.rotation.split_node(self.succ[right], self.pred[left], w, link)
        twin: cython.int = self.or_scaffold(levels.log[at + RIGHT_TWIN])
        self.rotation.insert(twin, w, link ^ 1, self.tail[right ^ 1], self.pred[right ^ 1])
        twin = self.or_scaffold(levels.log[at + LEFT_TWIN])
        self.rotation.insert(twin, w, self.pred[link ^ 1], self.tail[left ^ 1], left ^ 1)

    def widest_corner(self, first: cython.int, end: cython.int) -> cython.int:
        """Return the corner with the largest triangle, from dart `first` round to dart `end`."""
        best: cython.int = first
        most: cython.double = 0
        d: cython.int = first
        while True:
            size: cython.double = self.area(
                self.tail[d], self.tail[d ^ 1], self.tail[self.succ[d] ^ 1]
            )
            if size > most:
                best, most = d, size
            d = self.succ[d]
            if d == end:
                return best

    def step_out(
        self, w: cython.int, right: cython.int, left: cython.int, wanted: cython.double
    ) -> cython.void:
        """Put w on the bisector from `right` to `left`, close enough that no triangle inverts."""
        v: cython.int = self.tail[right]
        rx: cython.double = self.x[self.tail[right ^ 1]] - self.x[v]
        ry: cython.double = self.y[self.tail[right ^ 1]] - self.y[v]
        lx: cython.double = self.x[self.tail[left ^ 1]] - self.x[v]
        ly: cython.double = self.y[self.tail[left ^ 1]] - self.y[v]
        to_right: cython.double = sqrt(rx * rx + ry * ry) + 1e-100
        to_left: cython.double = sqrt(lx * lx + ly * ly) + 1e-100
        dx: cython.double = ly / to_left - ry / to_right
        dy: cython.double = rx / to_right - lx / to_left
        if rx * lx + ry * ly > 0:  # the same line, without the cancellation
            sign: cython.double = 1 if rx * ly > ry * lx else -1
            dx = sign * (rx / to_right + lx / to_left)
            dy = sign * (ry / to_right + ly / to_left)
        step: cython.double = wanted / (sqrt(dx * dx + dy * dy) + 1e-100)
        d: cython.int = right
        while d != left:
            a: cython.int = self.tail[d ^ 1]
            b: cython.int = self.tail[self.succ[d] ^ 1]
            loss: cython.double = dx * (self.y[b] - self.y[a]) - dy * (self.x[b] - self.x[a])
            spare: cython.double = max(0.0, 0.45 * self.area(v, a, b))
            if loss * step > spare:
                step = spare / loss
            d = self.succ[d]
        self.x[w] = self.x[v] + step * dx
        self.y[w] = self.y[v] + step * dy

    def or_scaffold(self, d: cython.int) -> cython.int:
        if d >= 0:
            return d
        self.darts += 2
        return self.darts - 2
