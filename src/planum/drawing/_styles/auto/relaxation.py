"""Force-directed refinement of one level in a `ScaffoldMesh`: O(n) a sweep.

As in PrEd (Bertault, 2000), edges are springs, nodes repel nodes and edges, and each move is cut
short before it can make a crossing. The triangles at a node hold all that is near enough to repel
it. The overall shape comes from a pull towards the graph distances from some *pivot* nodes.

x, y, tail, succ, pred, out   those of `mesh`
nodes[i]                  the nodes of this level
size[v]                   node -> the width of the room that it needs
length[e], weight[e]      edge -> its ideal length, and how many edges it represents
onward[d]                 dart -> at a crossing, the opposite dart; else -1
beside[2d], beside[2d + 1]   dart -> the next of the graph counter-clockwise, and clockwise;
                          -1 if the angle between them exerts no force
claim[d]                  dart -> its weight in sharing out the angles beside it
pivot[i], share[i]        a node, and how many nodes it represents
spacing[v * pivots + i]   the ideal distance from v to pivot[i]
offset[i]                 its correction, since the pivot lies off the centre of its cluster
drawn[3v..3v + 2]         the point to which the pivots draw v, and how strongly. On a fine level
                          that changes slowly, and is worked out only every `refresh` sweeps.
tie[v]                    node -> how stiffly it is held at goal[2v], goal[2v + 1]; -1 for `grip`
fx, fy, kxx, kxy, kyy     the force on the current node, and its stiffness matrix
strain                    the energy summed over the last sweep

pull   scales the pull of the pivots
hooke  the linear part of a spring's force; the rest saturates when it is stretched
splay  how strongly the edges at a node seek equal angles
straight   how strongly an edge seeks to run straight through a crossing
firm   how strongly an edge repels a node
core   the part of their size within which two nodes repel each other without bound
grip   the stiffness of the pins
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.libc.math import sqrt
    from cython.cimports.planum.core.kernel import ConstInts, poll
    from cython.cimports.planum.core.segments import nearest_along
    from cython.cimports.planum.drawing._styles.auto.mesh import ScaffoldMesh
else:
    from math import sqrt

    from planum.core.kernel import ConstInts, poll
    from planum.core.segments import nearest_along
    from planum.drawing._styles.auto.mesh import ScaffoldMesh


@cython.final
@cython.cclass
class Relaxation:
    def __init__(self, mesh: ScaffoldMesh, level: Any) -> None:
        self.mesh = mesh
        self.n = mesh.n
        self.m = mesh.m
        self.x = mesh.x
        self.y = mesh.y
        self.tail = mesh.tail
        self.succ = mesh.succ
        self.pred = mesh.pred
        self.out = mesh.out
        self.nodes = level.nodes
        self.size = level.size
        self.length = level.length
        self.weight = level.weight
        self.onward = level.onward
        self.pivot = level.pivots.nodes
        self.pivots = len(self.pivot)
        self.share = level.pivots.share
        self.spacing = level.pivots.spacing.ravel()
        self.offset = level.offset
        self.tie = level.tie
        self.goal = level.goal.ravel()
        self.fx = self.fy = self.kxx = self.kxy = self.kyy = self.strain = 0.0
        self.pull = self.straight = 0.0
        self.core, self.firm = 0.1, 1.5
        self.hooke, self.splay, self.grip = 0.2, 1.0, 30.0
        self.beside = ints(4 * self.m)
        self.claim = np.empty(2 * self.m)
        self.drawn = np.empty(3 * self.n)
        self.sweeps = 0
        self.refresh = 1 if len(self.nodes) < 150 else 8
        self.find_sides(level.degree)

    def find_sides(self, degree: ConstInts) -> cython.void:
        """Fill `beside` and `claim`. A coarse triangle away from hubs gets no angular forces."""
        is_coarse: cython.bint = len(self.nodes) < self.n
        d: cython.int
        for d in range(2 * self.m):
            if self.tail[d] >= 0:
                after: cython.int = self.succ[d]
                while after >= 2 * self.m:
                    after = self.succ[after]
                is_triangle: cython.bint = after == self.succ[d] and self.pred[d ^ 1] < 2 * self.m
                busiest: cython.int = max(
                    degree[self.tail[d]], degree[self.tail[d ^ 1]], degree[self.tail[after ^ 1]]
                )
                is_free: cython.bint = after == d or (is_coarse and is_triangle and busiest < 10)
                self.beside[2 * d] = -1 if is_free else after
                self.beside[2 * after + 1] = -1 if is_free else d
                self.claim[d] = max(self.weight[d >> 1], self.size[self.tail[d ^ 1]])

    def run(self, sweeps: cython.int) -> float:
        """Run this many sweeps, and return the energy of the last."""
        with cython.nogil:
            for _ in range(sweeps):
                self.sweep()
        return self.strain

    def sweep(self) -> cython.int:
        count: cython.int = len(self.nodes)
        poll(-1 if count > 1000 else 0)
        cx: cython.double = 0
        cy: cython.double = 0
        reach: cython.double = 1
        i: cython.int
        for i in range(count):
            cx += self.x[self.nodes[i]] / count
            cy += self.y[self.nodes[i]] / count
        for i in range(count):
            reach = max(reach, abs(self.x[self.nodes[i]] - cx) + abs(self.y[self.nodes[i]] - cy))
        self.mesh.move_frame(cx, cy, reach)
        self.mesh.make_delaunay()
        self.strain = 0
        for i in range(count):
            self.move(self.nodes[i])
        self.sweeps += 1
        return 0

    def move(self, v: cython.int) -> cython.void:
        """Move v by an over-relaxed Newton step, which converges faster."""
        self.fx = self.fy = self.kxy = 0
        self.kxx = 0.05
        if self.tie[v] != 0:
            self.add_anchor_force(v)
        if self.sweeps % self.refresh == 0:
            self.update_pivot_force(v)
        self.fx += self.drawn[3 * v + 2] * (self.drawn[3 * v] - self.x[v])
        self.fy += self.drawn[3 * v + 2] * (self.drawn[3 * v + 1] - self.y[v])
        self.kxx += self.drawn[3 * v + 2]
        self.kyy = self.kxx
        d: cython.int = self.out[v]
        while True:
            self.add_spring_force(d)
            across: cython.int = self.pred[d ^ 1]
            if across < 2 * self.m:
                self.add_edge_repulsion(v, v, across)
            if d < 2 * self.m:
                self.add_edge_repulsion(v, self.tail[self.succ[d] ^ 1], d)
                self.add_edge_repulsion(v, self.tail[self.pred[d] ^ 1], d)
                self.add_angular_force(d, -1)
                self.add_angular_force(d ^ 1, 1)
                if self.onward[d] > d:
                    self.add_straightening(d, True)
                if self.onward[d ^ 1] >= 0:
                    self.add_straightening(d ^ 1, False)
            d = self.succ[d]
            if d == self.out[v]:
                break
        gain: cython.double = 1.4 / max(self.kxx * self.kyy - self.kxy * self.kxy, 1e-9)
        self.mesh.shift(
            v,
            gain * (self.kyy * self.fx - self.kxy * self.fy),
            gain * (self.kxx * self.fy - self.kxy * self.fx),
        )

    def add_anchor_force(self, v: cython.int) -> cython.void:
        """Add the pull of a pin, or of a hint: that saturates, so a node can leave if it must."""
        dx: cython.double = self.goal[2 * v] - self.x[v]
        dy: cython.double = self.goal[2 * v + 1] - self.y[v]
        stiffness: cython.double = self.grip
        if self.tie[v] > 0:
            stiffness = self.tie[v] / (1 + 4 * sqrt(dx * dx + dy * dy) / self.size[v])
        self.fx += stiffness * dx
        self.fy += stiffness * dy
        self.kxx += stiffness

    def update_pivot_force(self, v: cython.int) -> cython.void:
        fx: cython.double = 0
        fy: cython.double = 0
        stiffness: cython.double = 0
        strain: cython.double = 0
        size: cython.double = self.size[v]
        row: cython.Py_ssize_t = cython.cast(cython.Py_ssize_t, v) * self.pivots
        i: cython.int
        for i in range(self.pivots):
            if self.pivot[i] == v:
                continue
            wanted: cython.double = max(self.spacing[row + i] - self.offset[i], size)
            dx: cython.double = self.x[self.pivot[i]] - self.x[v]
            dy: cython.double = self.y[self.pivot[i]] - self.y[v]
            distance: cython.double = sqrt(dx * dx + dy * dy) + 1e-12
            excess: cython.double = distance - wanted
            slack: cython.double = wanted * wanted + 4 * (self.share[i] - 1)
            force: cython.double = self.share[i] / (slack * distance)
            pull: cython.double = force * distance
            force *= excess
            fx += force * dx
            fy += force * dy
            stiffness += pull
            strain += pull * excess * excess
        scale: cython.double = self.pull * size * size
        stiffness = 0.6 * stiffness + 1e-12
        self.drawn[3 * v] = self.x[v] + fx / stiffness
        self.drawn[3 * v + 1] = self.y[v] + fy / stiffness
        self.drawn[3 * v + 2] = scale * stiffness
        self.strain += scale * strain

    def add_spring_force(self, d: cython.int) -> cython.void:
        """Add the spring force along an edge of the graph, or the repulsion along the scaffold."""
        v: cython.int = self.tail[d]
        w: cython.int = self.tail[d ^ 1]
        if w >= self.n:
            return
        dx: cython.double = self.x[w] - self.x[v]
        dy: cython.double = self.y[w] - self.y[v]
        distance: cython.double = sqrt(dx * dx + dy * dy) + 1e-100
        size: cython.double = (self.size[v] + self.size[w]) / 2
        rest: cython.double = 1.15 * size
        stiffness: cython.double = 0.5 * size
        if d < 2 * self.m:
            rest = self.length[d >> 1]
            stiffness = 1.5 * self.weight[d >> 1]
        elif distance >= rest:
            return
        stiffness *= 1 / max(distance, 0.3 * rest) + self.hooke / rest
        force: cython.double = stiffness * (distance - rest)
        core: cython.double = self.core * size
        if distance < core:  # a barrier, which no pull can overcome
            force -= 20 * size * (core / distance - 1)
            stiffness += 20 * size * core / (distance * distance)
        self.strain += force * (distance - rest)
        force /= distance
        self.fx += force * dx
        self.fy += force * dy
        self.kxx += stiffness
        self.kyy += stiffness

    def add_edge_repulsion(self, v: cython.int, w: cython.int, d: cython.int) -> cython.void:
        """Add the force on v, which is w or the tail of d, from the repulsion of w and edge d."""
        if w >= self.n:
            return
        a: cython.int = self.tail[d]
        b: cython.int = self.tail[d ^ 1]
        ex: cython.double = self.x[b] - self.x[a]
        ey: cython.double = self.y[b] - self.y[a]
        dx: cython.double = self.x[w] - self.x[a]
        dy: cython.double = self.y[w] - self.y[a]
        size: cython.double = (self.size[w] + min(self.size[a], self.size[b])) / 2
        if self.firm > 2:  # a box needs its room, whatever passes it
            size = 0.7 * self.size[w]
        clearance: cython.double = 0.8 * size
        across: cython.double = dx * ey - dy * ex
        if across * across > clearance * clearance * (ex * ex + ey * ey):
            return
        along: cython.double = nearest_along(dx, dy, ex, ey)
        dx -= along * ex
        dy -= along * ey
        square: cython.double = dx * dx + dy * dy + 1e-24
        if square >= clearance * clearance:
            return
        gap: cython.double = sqrt(square)
        share: cython.double = 1.0 if v == w else along - 1
        inverse: cython.double = 1 / gap
        force: cython.double = self.firm * size * (clearance * inverse - 1)
        stiffness: cython.double = share * inverse * inverse
        stiffness *= self.firm * size * clearance * stiffness
        self.fx += share * force * inverse * dx
        self.fy += share * force * inverse * dy
        self.kxx += stiffness * (dx * dx + 1e-6 * square)
        self.kxy += stiffness * dx * dy
        self.kyy += stiffness * (dy * dy + 1e-6 * square)
        self.strain += force * (clearance - gap)

    def add_angular_force(self, d: cython.int, sign: cython.double) -> cython.void:
        """Add the angular forces on d: at its head if `sign` is 1, and at its tail if it is -1."""
        splay: cython.double = self.splay if self.onward[d] < 0 else 4  # right angles matter more
        if splay == 0 or max(self.beside[2 * d], self.beside[2 * d + 1]) < 0:
            return
        c: cython.int = self.tail[d]
        dx: cython.double = self.x[self.tail[d ^ 1]] - self.x[c]
        dy: cython.double = self.y[self.tail[d ^ 1]] - self.y[c]
        square: cython.double = dx * dx + dy * dy + 1e-24
        torque: cython.double = 0
        stiffness: cython.double = 0
        k: cython.int
        for k in range(2 * d, 2 * d + 2):
            other: cython.int = self.beside[k]
            if other < 0:
                continue
            ex: cython.double = self.x[self.tail[other ^ 1]] - self.x[c]
            ey: cython.double = self.y[self.tail[other ^ 1]] - self.y[c]
            both: cython.double = sqrt(square * (ex * ex + ey * ey))
            scale: cython.double = splay * (self.claim[d] + self.claim[other]) / 4
            scale /= both - dx * ex - dy * ey + 1e-9 * both + 1e-24
            torque -= scale * (dx * ey - dy * ex)
            stiffness += scale * both
        inverse: cython.double = 1 / square
        self.fx -= sign * torque * dy * inverse
        self.fy += sign * torque * dx * inverse
        stiffness *= inverse * inverse
        self.kxx += stiffness * (dy * dy + 1e-6 * square)
        self.kxy -= stiffness * dx * dy
        self.kyy += stiffness * (dx * dx + 1e-6 * square)

    def add_straightening(self, d: cython.int, at_tail: cython.bint) -> cython.void:
        """Add the force that aligns d with `onward[d]`, at its tail or at its head."""
        c: cython.int = self.tail[d]
        ax: cython.double = self.x[self.tail[d ^ 1]] - self.x[c]
        ay: cython.double = self.y[self.tail[d ^ 1]] - self.y[c]
        bx: cython.double = self.x[self.tail[self.onward[d] ^ 1]] - self.x[c]
        by: cython.double = self.y[self.tail[self.onward[d] ^ 1]] - self.y[c]
        to_a: cython.double = sqrt(ax * ax + ay * ay) + 1e-100
        to_b: cython.double = sqrt(bx * bx + by * by) + 1e-100
        part: cython.double = to_b / (to_a + to_b)
        off_x: cython.double = part * ax + (1 - part) * bx
        off_y: cython.double = part * ay + (1 - part) * by
        share: cython.double = 1.0 if at_tail else -part
        stiffness: cython.double = self.straight * share
        self.fx += stiffness * off_x
        self.fy += stiffness * off_y
        self.kxx += stiffness * share
        self.kyy += stiffness * share
        self.strain += stiffness * share * (off_x * off_x + off_y * off_y)
