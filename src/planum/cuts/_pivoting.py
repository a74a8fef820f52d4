"""Maximum flow between any two nodes of a plane map, in O(m log m).

This is Borradaile and Klein's algorithm, as Erickson presents it ("Maximum flows and parametric
shortest paths in planar graphs", 2010). A shortest-path tree of the dual has only saturated darts,
and the other edges form a spanning tree of the map. Flow is pushed along that tree's path from
source to sink. The dart that saturates joins the dual tree, and the one that it displaces joins the
spanning tree. When the dual tree closes a cycle instead, that cycle is a minimum cut.

The spanning tree is a link-cut tree, rooted at the sink. Its *items* are the nodes 0..n-1, and
n + v for the edge that starts above node v. In a splay tree, left is towards the sink.

residual[d]        dart -> residual capacity; stale while its edge is in the spanning tree
entering[f]        face -> the dart into it in the dual tree; -1 for the root
dart[x]            item -> that of its edge which points to the sink; -1 for a node or a spare item
link[4x + i]       item -> LEFT and RIGHT child; PARENT, or the path-parent of a splay root; and
                   whether its children are yet to be FLIPPED
room[5x + i]       item -> the residual UP and DOWN, infinite for a node; the LEAST of each in its
                   subtree; and the flow upwards that is yet to be PUSHED to its children
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, poll
else:
    from planum.core.kernel import ConstInts, Index, poll

    LEFT, RIGHT, PARENT, FLIPPED = range(4)
    UP, DOWN, LEAST_UP, LEAST_DOWN, PUSHED = range(5)


@cython.final
@cython.cclass
class Pivoting:
    """The solver. It starts from `residual` and the dual tree `entering`, rooted beside sinks."""

    def __init__(
        self,
        n: int,
        tail: ConstInts,
        succ: ConstInts,
        face: ConstInts,
        entering: Any,
        residual: Any,
    ) -> None:
        self.n, self.tail, self.succ, self.face = n, tail, succ, face
        self.entering, self.residual = entering, residual
        self.dart = np.full(2 * n, -1, np.int32)
        self.link = np.tile(np.array([-1, -1, -1, 0], np.int32), 2 * n)
        self.room = np.tile([np.inf, np.inf, np.inf, np.inf, 0], 2 * n)
        self.stack = ints(2 * n)

    def grow_tree(self, first: cython.int) -> None:
        """Link the edges outside the dual tree, from the sink that dart `first` leaves."""
        self.stack[0] = first
        size: cython.int = 1
        with cython.nogil:
            while size > 0:
                size -= 1
                begin: cython.int = self.stack[size]
                v: Index = self.tail[begin]
                d: cython.int = begin
                while True:
                    if (
                        d != self.dart[self.n + v]
                        and self.entering[self.face[d ^ 1]] != d
                        and self.entering[self.face[d]] != d ^ 1
                    ):
                        self.attach(self.n + self.tail[d ^ 1], d ^ 1)
                        self.stack[size] = d ^ 1
                        size += 1
                    d = self.succ[d]
                    if d == begin:
                        break

    def advance(self, source: Index, pivots: cython.int) -> bool:
        """Pivot at most `pivots` times, and return whether the flow from `source` is maximum."""
        i: cython.int
        done: cython.bint = False
        with cython.nogil:
            for i in range(pivots):
                poll(i)
                done = not self.pivot(source)
                if done:
                    break
        return done

    def finish(self) -> None:
        """Bring `residual` up to date."""
        x: Index
        with cython.nogil:
            for x in range(self.n, 2 * self.n):
                if self.dart[x] >= 0:
                    self.splay(x)
                    self.record(x)

    def pivot(self, source: Index) -> cython.bint:
        self.expose(source)
        self.push(source, self.room[5 * source + LEAST_UP])
        x: Index = self.first_saturated(source)
        self.splay(x)
        self.record(x)
        d: cython.int = self.dart[x]
        self.dart[x] = -1
        self.link[4 * self.link[4 * x + LEFT] + PARENT] = -1
        self.link[4 * self.link[4 * x + RIGHT] + PARENT] = -1
        displaced: cython.int = self.entering[self.face[d ^ 1]]
        if displaced < 0:
            return False
        self.entering[self.face[d ^ 1]] = d
        u: Index = self.tail[displaced ^ 1]
        v: Index = self.tail[displaced]
        self.expose(u)
        self.expose(v)
        if u == v or self.link[4 * u + PARENT] >= 0:  # both lie on one side of the dual cycle
            return False
        self.flip(u)
        self.attach(x, displaced ^ 1)
        return True

    def first_saturated(self, x: Index) -> Index:
        """Return the saturated edge nearest the source: that bounds the pivots despite ties."""
        while True:
            self.push_down(x)
            right: Index = self.link[4 * x + RIGHT]
            if right >= 0 and self.room[5 * right + LEAST_UP] == 0:
                x = right
            elif self.room[5 * x + UP] == 0:
                return x
            else:
                x = self.link[4 * x + LEFT]

    def attach(self, x: Index, d: cython.int) -> cython.void:
        """Link the tail of d, which is a root, below its head, through the spare item x."""
        self.dart[x] = d
        self.link[4 * x + LEFT] = self.link[4 * x + RIGHT] = -1
        self.link[4 * x + PARENT] = self.tail[d ^ 1]
        self.link[4 * self.tail[d] + PARENT] = x
        self.room[5 * x + UP] = self.room[5 * x + LEAST_UP] = self.residual[d]
        self.room[5 * x + DOWN] = self.room[5 * x + LEAST_DOWN] = self.residual[d ^ 1]

    def record(self, x: Index) -> cython.void:
        self.residual[self.dart[x]] = self.room[5 * x + UP]
        self.residual[self.dart[x] ^ 1] = self.room[5 * x + DOWN]

    def push(self, x: Index, amount: cython.double) -> cython.void:
        at: Index = 5 * x
        self.room[at + UP] -= amount
        self.room[at + LEAST_UP] -= amount
        self.room[at + DOWN] += amount
        self.room[at + LEAST_DOWN] += amount
        self.room[at + PUSHED] += amount

    def flip(self, x: Index) -> cython.void:
        at: Index = 4 * x
        self.link[at + LEFT], self.link[at + RIGHT] = self.link[at + RIGHT], self.link[at + LEFT]
        self.link[at + FLIPPED] ^= 1
        self.dart[x] ^= self.dart[x] >= 0
        at = 5 * x
        self.room[at + UP], self.room[at + DOWN] = self.room[at + DOWN], self.room[at + UP]
        least: cython.double = self.room[at + LEAST_UP]
        self.room[at + LEAST_UP] = self.room[at + LEAST_DOWN]
        self.room[at + LEAST_DOWN] = least
        self.room[at + PUSHED] = -self.room[at + PUSHED]

    def push_down(self, x: Index) -> cython.void:
        amount: cython.double = self.room[5 * x + PUSHED]
        side: cython.int
        for side in range(2):
            child: Index = self.link[4 * x + side]
            if child >= 0:
                if self.link[4 * x + FLIPPED]:
                    self.flip(child)
                self.push(child, amount)
        self.link[4 * x + FLIPPED] = 0
        self.room[5 * x + PUSHED] = 0

    def update_minima(self, x: Index) -> cython.void:
        up: cython.double = self.room[5 * x + UP]
        down: cython.double = self.room[5 * x + DOWN]
        side: cython.int
        for side in range(2):
            child: Index = self.link[4 * x + side]
            if child >= 0:
                up = min(up, self.room[5 * child + LEAST_UP])
                down = min(down, self.room[5 * child + LEAST_DOWN])
        self.room[5 * x + LEAST_UP] = up
        self.room[5 * x + LEAST_DOWN] = down

    def is_child(self, x: Index) -> cython.bint:
        p: Index = self.link[4 * x + PARENT]
        found: cython.bint = p >= 0 and (self.link[4 * p] == x or self.link[4 * p + RIGHT] == x)
        return found

    def rotate(self, x: Index) -> cython.void:
        p: Index = self.link[4 * x + PARENT]
        g: Index = self.link[4 * p + PARENT]
        side: cython.int = self.link[4 * p + RIGHT] == x
        inner: Index = self.link[4 * x + (side ^ 1)]
        if self.is_child(p):
            self.link[4 * g + (self.link[4 * g + RIGHT] == p)] = x
        self.link[4 * x + PARENT] = g
        self.link[4 * x + (side ^ 1)] = p
        self.link[4 * p + PARENT] = x
        self.link[4 * p + side] = inner
        if inner >= 0:
            self.link[4 * inner + PARENT] = p
        self.update_minima(p)

    def splay(self, x: Index) -> cython.void:
        depth: cython.int = 0
        self.stack[0] = x
        while self.is_child(self.stack[depth]):
            self.stack[depth + 1] = self.link[4 * self.stack[depth] + PARENT]
            depth += 1
        i: cython.int
        for i in range(depth, -1, -1):
            self.push_down(self.stack[i])
        for i in range(1, depth, 2):
            p: Index = self.stack[i]
            g: Index = self.stack[i + 1]
            self.rotate(p if (self.link[4 * p] == x) == (self.link[4 * g] == p) else x)
            self.rotate(x)
        if depth & 1:
            self.rotate(x)
        self.update_minima(x)

    def expose(self, x: Index) -> cython.void:
        """Make x the root of a splay tree that holds just its path to the root."""
        below: cython.int = -1
        y: Index = x
        while y >= 0:
            self.splay(y)
            self.link[4 * y + RIGHT] = below
            below = y
            y = self.link[4 * y + PARENT]
        self.splay(x)  # this updates the minima of each item whose child was changed
