"""Forces that improve a plane drawing and never let a node cross an edge: O(n) a sweep.

As in Bertault's PrEd, edges are springs, nodes repel nodes and edges, and each move is cut short
before it can do harm. Here the plane is kept triangulated, by extra edges and three far *frame*
nodes. A node moves only within the triangles around it, so nothing can cross, and those triangles
hold all that is near enough to repel it. The extra edges are flipped to stay Delaunay, which keeps
them out of the way. What unfolds the drawing as a whole is a pull towards the graph distances from
some *pivot* nodes.

Nodes n, n + 1 and n + 2 are the frame. Edges below m are the graph's; the frame's are next.

x[v], y[v]            node -> its point
tail, succ, pred, out those of `mesh`, the triangulation
length[e]             edge -> the length that it would like
pivot[i]              node
spacing[v * pivots + i], pull[...]   how far v would like to be from pivot[i], and how strongly
fx, fy, kxx, kxy, kyy   the force on the node in hand, and how fast it changes as the node moves
strain                the energy met in the last sweep
"""

import cython
import numpy as np

from planum.core.rotation import rotation_of

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstFloats, ConstInts, poll
else:
    from math import sqrt

    from planum.core.kernel import ConstFloats, ConstInts, poll


@cython.final
@cython.cclass
class Relaxation:
    """Starts from a plane drawing, `points`, of a triangulation with the frame outside."""

    def __init__(
        self,
        tail: ConstInts,
        succ: ConstInts,
        points: np.ndarray,
        length: ConstFloats,
        pivots: tuple[np.ndarray, np.ndarray, np.ndarray],
    ) -> None:
        self.n = len(points) - 3
        self.m = len(length)
        self.darts = len(tail)
        self.mesh = rotation_of(len(points), tail, succ)
        self.tail = self.mesh.tail
        self.succ = self.mesh.succ
        self.pred = self.mesh.pred
        self.out = self.mesh.out
        np.asarray(self.out)[tail] = np.arange(self.darts)
        self.x = points[:, 0].copy()
        self.y = points[:, 1].copy()
        self.length = length
        # Without a node of low degree to give way, a short outer face squeezes all the rest.
        self.taut = 0.7 if np.bincount(tail[: 2 * self.m]).min() < 3 else 0.4
        self.pivot = pivots[0]
        self.pivots = len(self.pivot)
        self.spacing = pivots[1].ravel()
        self.pull = pivots[2].ravel()
        self.fx = self.fy = self.kxx = self.kxy = self.kyy = self.strain = 0.0

    def run(self, sweeps: cython.int, far: cython.double) -> float:
        """`far` scales the pull of the pivots. Returns the strain."""
        self.far = far
        with cython.nogil:
            for _ in range(sweeps):
                self.sweep()
        return self.strain

    def points(self) -> np.ndarray:
        return np.column_stack((self.x, self.y))[: self.n]

    def sweep(self) -> cython.int:
        poll(-1 if self.n > 1000 else 0)
        self.strain = 0
        self.move_frame()
        d: cython.int
        for d in range(2 * self.m + 6, self.darts, 2):
            if self.should_flip(d):
                self.flip(d)
        for d in range(self.n):
            self.move(d)
        return 0

    def move_frame(self) -> cython.void:
        """Keep it well clear of the drawing."""
        cx: cython.double = 0
        cy: cython.double = 0
        reach: cython.double = 1
        v: cython.int
        for v in range(self.n):
            cx += self.x[v] / self.n
            cy += self.y[v] / self.n
        for v in range(self.n):
            reach = max(reach, abs(self.x[v] - cx) + abs(self.y[v] - cy))
        for v in range(self.n, self.n + 3):
            dx: cython.double = self.x[v] - cx
            dy: cython.double = self.y[v] - cy
            outward: cython.double = 8 * reach / sqrt(dx * dx + dy * dy) - 1
            if outward > 0:
                self.shift(v, outward * dx, outward * dy)

    def move(self, v: cython.int) -> cython.void:
        """A Newton step, overshooting a little, as that settles faster."""
        self.fx = self.fy = self.kxy = 0
        self.kxx = 0.05
        if self.far > 0:
            self.feel_pivots(v)
        self.kyy = self.kxx
        d: cython.int = self.out[v]
        while True:
            self.feel_neighbour(d)
            across: cython.int = self.pred[d ^ 1]
            if across < 2 * self.m:
                self.feel_wall(v, v, across)
            if d < 2 * self.m:
                self.feel_wall(v, self.tail[self.succ[d] ^ 1], d)
                self.feel_wall(v, self.tail[self.pred[d] ^ 1], d)
            d = self.succ[d]
            if d == self.out[v]:
                break
        gain: cython.double = 1.4 / (self.kxx * self.kyy - self.kxy * self.kxy)
        self.shift(
            v,
            gain * (self.kyy * self.fx - self.kxy * self.fy),
            gain * (self.kxx * self.fy - self.kxy * self.fx),
        )

    def feel_pivots(self, v: cython.int) -> cython.void:
        """Where the embedding keeps two nodes further apart than they would like, they give in."""
        fx: cython.double = 0
        fy: cython.double = 0
        stiffness: cython.double = 0
        strain: cython.double = 0
        i: cython.int
        for i in range(self.pivots):
            dx: cython.double = self.x[self.pivot[i]] - self.x[v]
            dy: cython.double = self.y[self.pivot[i]] - self.y[v]
            distance: cython.double = sqrt(dx * dx + dy * dy) + 1e-12
            excess: cython.double = min(distance - self.spacing[v * self.pivots + i], 0.2)
            pull: cython.double = self.pull[v * self.pivots + i]
            force: cython.double = pull * excess / distance
            fx += force * dx
            fy += force * dy
            stiffness += pull
            strain += pull * excess * excess
        self.fx += self.far * fx
        self.fy += self.far * fy
        self.kxx += 0.6 * self.far * stiffness
        self.strain += self.far * strain

    def feel_neighbour(self, d: cython.int) -> cython.void:
        """A spring along an edge of the graph, which tires when stretched; else only repulsion.

        Springs rest short of their length, so they stay taut: compressed ones would buckle.
        """
        dx: cython.double = self.x[self.tail[d ^ 1]] - self.x[self.tail[d]]
        dy: cython.double = self.y[self.tail[d ^ 1]] - self.y[self.tail[d]]
        distance: cython.double = sqrt(dx * dx + dy * dy)
        rest: cython.double = self.taut * self.length[d >> 1] if d < 2 * self.m else 1.15
        if d >= 2 * self.m and distance >= rest:
            return
        stiffness: cython.double = 1.5 if d < 2 * self.m else 0.5
        force: cython.double = stiffness * (distance - rest) / max(distance, 0.3 * rest)
        stiffness /= max(distance, 0.3 * rest)
        self.fx += force * dx / distance
        self.fy += force * dy / distance
        self.kxx += stiffness
        self.kyy += stiffness
        self.strain += force * (distance - rest)

    def feel_wall(self, v: cython.int, w: cython.int, d: cython.int) -> cython.void:
        """The repulsion between node w and the edge of dart d, as felt by v: w or the tail of d."""
        a: cython.int = self.tail[d]
        ex: cython.double = self.x[self.tail[d ^ 1]] - self.x[a]
        ey: cython.double = self.y[self.tail[d ^ 1]] - self.y[a]
        dx: cython.double = self.x[w] - self.x[a]
        dy: cython.double = self.y[w] - self.y[a]
        along: cython.double = min(1.0, max(0.0, (dx * ex + dy * ey) / (ex * ex + ey * ey)))
        dx -= along * ex
        dy -= along * ey
        square: cython.double = dx * dx + dy * dy + 1e-24
        clearance: cython.double = 0.8 * min(1.0, self.length[d >> 1])
        if square >= clearance * clearance:
            return
        gap: cython.double = sqrt(square)
        share: cython.double = 1.0 if v == w else along - 1
        force: cython.double = 1.5 * (clearance / gap - 1)
        stiffness: cython.double = 1.5 * clearance * share * share / (square * square)
        self.fx += share * force * dx / gap
        self.fy += share * force * dy / gap
        self.kxx += stiffness * (dx * dx + 1e-6 * square)
        self.kxy += stiffness * dx * dy
        self.kyy += stiffness * (dy * dy + 1e-6 * square)
        self.strain += force * (clearance - gap)

    def shift(self, v: cython.int, dx: cython.double, dy: cython.double) -> cython.void:
        """Move v by as much of (dx, dy) as leaves each triangle at it a part of its area."""
        part: cython.double = 1
        d: cython.int = self.out[v]
        while True:
            a: cython.int = self.tail[d ^ 1]
            b: cython.int = self.tail[self.succ[d] ^ 1]
            if a < self.n or b < self.n or v < self.n:  # not the outside of the frame
                loss: cython.double = dx * (self.y[b] - self.y[a]) - dy * (self.x[b] - self.x[a])
                spare: cython.double = max(0.0, 0.8 * self.area(v, a, b) - 1e-10)
                if loss * part > spare:
                    part = spare / loss
            d = self.succ[d]
            if d == self.out[v]:
                break
        self.x[v] += part * dx
        self.y[v] += part * dy

    def should_flip(self, d: cython.int) -> cython.bint:
        """Whether the angles that face d add up to more than a straight one."""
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

    def flip(self, d: cython.int) -> cython.void:
        self.out[self.tail[d]] = self.succ[d]  # a node's forces are summed from there on
        self.out[self.tail[d ^ 1]] = self.succ[d ^ 1]
        self.mesh.flip(d)

    def area(self, a: cython.int, b: cython.int, c: cython.int) -> cython.double:
        """Twice the area; positive if the three run counter-clockwise."""
        twice: cython.double = (self.x[b] - self.x[a]) * (self.y[c] - self.y[a])
        less: cython.double = (self.y[b] - self.y[a]) * (self.x[c] - self.x[a])
        return twice - less
