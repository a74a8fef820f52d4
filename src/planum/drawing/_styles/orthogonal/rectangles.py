"""Rectangular dissection of the faces of an orthogonal shape, in O(n).

Then any lengths that close each rectangle draw the shape without crossings. Each edge that ends in
a reflex corner is extended until it meets the first edge that faces it.

direction[d]  dart -> EAST, NORTH, WEST or SOUTH
level         along a face, `direction` summed without wrapping round: a left turn adds 1
waiting[i]    the darts that end in a reflex corner and have met no edge yet, at waiting_level[i]
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.cycles import face_cycles
from planum.core.rotation import rotation_of

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
    from cython.cimports.planum.core.rotation import Rotation
else:
    from planum.core.kernel import ConstInts, Ints
    from planum.core.rotation import Rotation

EAST, NORTH, WEST, SOUTH = range(4)


def directions_of(succ: ConstInts, angle: ConstInts, first_direction: cython.int) -> np.ndarray:
    """Return the direction of each dart of a connected map, given the angles and dart 0's."""
    direction: Ints = np.full(len(succ), -1, np.int32)
    stack: Ints = ints(len(succ))
    direction[0] = first_direction
    stack[0] = 0
    size: cython.int = 1
    with cython.nogil:
        while size > 0:
            size -= 1
            d: cython.int = stack[size]
            if direction[succ[d]] < 0:
                direction[succ[d]] = (direction[d] + angle[d]) & 3
                stack[size] = succ[d]
                size += 1
            if direction[d ^ 1] < 0:
                direction[d ^ 1] = direction[d] ^ 2
                stack[size] = d ^ 1
                size += 1
            assert direction[succ[d]] == (direction[d] + angle[d]) & 3
    return np.asarray(direction)


def cut_into_rectangles(
    n: int, tail: np.ndarray, succ: np.ndarray, direction: np.ndarray, outer: int
) -> tuple[int, np.ndarray, np.ndarray]:
    """Return n, `tail` and `direction` of the dissection, with an outer frame. Old nodes
    are first.
    """
    _, darts, start = face_cycles(succ, ints(0))
    cutting: Cutting = Cutting(rotation_of(n, tail, succ), direction)
    cutting.add_frame(outer)
    leaders: Ints = darts[start[: len(start) - 1]]
    i: cython.int
    with cython.nogil:
        for i in range(len(leaders)):
            cutting.cut_face(leaders[i])
    new_tail = cutting.plane.arrays()[0]
    return cutting.plane.nodes, new_tail, np.asarray(cutting.direction)[: len(new_tail)]


@cython.final
@cython.cclass
class Cutting:
    plane: Rotation
    direction: Ints
    waiting: Ints
    waiting_level: Ints

    def __init__(self, plane: Rotation, direction: np.ndarray) -> None:
        self.plane = plane
        self.direction = np.resize(
            direction, 5 * len(direction) + 16
        )  # each corner adds two edges at most
        self.waiting = ints(len(direction) + 16)
        self.waiting_level = ints(len(direction) + 16)

    def add_frame(self, outer: cython.int) -> None:
        """Add a rectangle around it all, joined to a reflex corner of the outer face."""
        while self.turn(outer) >= 0:
            outer = self.plane.pred[outer ^ 1]
        corners = [self.plane.new_node() for _ in range(4)]
        sides = [self.new_dart(direction) for direction in range(4)]
        for direction in range(4):
            u, v = corners[direction], corners[(direction + 1) % 4]
            self.plane.insert(sides[direction], u, self.plane.out[u], v, self.plane.out[v])
        self.extend(outer, sides[(self.direction[outer] + 1) % 4])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def cut_face(self, first: cython.int) -> cython.int:
        """Dissect one face, from its highest level, so that one lap passes every corner's."""
        level: cython.int = 0
        highest: cython.int = 0
        start: cython.int = first
        d: cython.int = first
        while True:
            level += self.turn(d)
            d = self.plane.pred[d ^ 1]
            if d == first:
                break
            if level > highest:
                highest, start = level, d
        assert level == 4
        count: cython.int = 0
        level, d = 0, start
        while level < 4:
            turn: cython.int = self.turn(d)
            if turn < 0:
                self.waiting[count] = d
                self.waiting_level[count] = level
                count += 1
            level += turn
            d = self.plane.pred[d ^ 1]
            while count > 0 and self.waiting_level[count - 1] < level:
                count -= 1
                d = self.extend(self.waiting[count], d)
        assert count == 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend(self, d: cython.int, front: cython.int) -> cython.int:
        """Extend d to a new node on the dart `front`, and return the rest of `front`."""
        x: cython.int = self.plane.new_node()
        rest: cython.int = self.new_dart(self.direction[front])
        self.plane.split_edge(front, x, rest)
        corner: cython.int = self.plane.pred[d ^ 1]
        self.plane.insert(self.new_dart(self.direction[d]), self.plane.tail[d ^ 1], corner, x, rest)
        return rest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def new_dart(self, direction: cython.int) -> cython.int:
        d: cython.int = self.plane.new_edge()
        self.direction[d] = direction
        self.direction[d ^ 1] = direction ^ 2
        return d

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def turn(self, d: cython.int) -> cython.int:
        """Return the turn at the head of d, along its face: 1 left, -1 right, -2 back."""
        change: cython.int = (self.direction[self.plane.pred[d ^ 1]] - self.direction[d]) & 3
        return change if change < 2 else change - 4
