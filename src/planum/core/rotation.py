"""The editable rotation: any genus, loops and parallel edges, with or without numbered faces.

A *corner* is the angle from a dart to its successor. It is named by that dart, and lies in the face
on the dart's left. The corner of a node without edges is -1. Nothing is validated here; the
checked build asserts what each edit requires.

tail[d]      dart -> node   -1 while d is not attached; for d < darts
succ[d]      dart -> dart   the next counter-clockwise around the tail
pred[d]      dart -> dart   the one before; the next dart on the face of d is pred[d ^ 1]
out[v]       node -> dart   one that leaves v; -1 if none does; for v < nodes
face[d]      dart -> face   the face cycle on its left, if `has_faces`
leader[f]    face -> dart   one of its darts; -1 if the number is not in use; for f < faces
spare[i]     the face numbers that are not in use, for i < spare_count

The caller names the new edge or node of an edit: one from `new_edge` or `new_node`, or one that an
earlier edit left unattached. Those two calls replace the arrays when they are full, so a kernel may
keep its own reference to an array only if it stays within the size that it asked for.
"""

from collections.abc import Iterator
from typing import Any

import cython
import numpy as np

from planum.core.arrays import grown, ints, require_size

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
else:
    from planum.core.kernel import ConstInts


@cython.final
@cython.cclass
class Rotation:
    """A rotation system that starts empty, with capacity for `max_nodes` and `max_edges`.

    Edits take constant time unless they say otherwise. With faces, an edit that splits a face or
    merges two also walks the shorter of the two, and the longer keeps its number.
    """

    def __init__(self, max_nodes: int, max_edges: int, faces: bool = False) -> None:
        self.nodes = self.darts = self.faces = self.spare_count = 0
        self.has_faces = faces
        self.out = np.full(max_nodes, -1, np.int32)
        self.tail = np.full(2 * max_edges, -1, np.int32)
        self.succ = ints(2 * max_edges)
        self.pred = ints(2 * max_edges)
        self.face = ints(2 * max_edges * faces)
        self.leader = ints(2 * max_edges * faces)
        self.spare = ints(2 * max_edges * faces)

    def new_node(self) -> cython.int:
        if self.nodes == len(self.out):
            with cython.gil:
                require_size(self.nodes + 1, "nodes")
                self.out = grown(self.out)
        self.nodes += 1
        return self.nodes - 1

    def new_edge(self) -> cython.int:
        """Return the first dart of a new edge. Neither dart is attached yet."""
        if self.darts == len(self.tail):
            with cython.gil:
                self.grow_darts()
        self.darts += 2
        return self.darts - 2

    def grow_darts(self) -> None:
        require_size(self.darts // 2 + 1, "edges")
        if self.has_faces:
            self.face = grown(self.face)
            self.leader = grown(self.leader)
            self.spare = grown(self.spare)
        self.succ = grown(self.succ)
        self.pred = grown(self.pred)
        self.tail = grown(self.tail)  # last, since its length says how much room there is

    def attach(self, d: cython.int, v: cython.int, corner: cython.int) -> cython.void:
        """Put one dart into a corner at v. Like `detach`, it leaves the faces out of date."""
        assert self.tail[d] < 0
        assert self.out[v] < 0 if corner < 0 else self.tail[corner] == v
        self.tail[d] = v
        if corner < 0:
            self.out[v] = d
            self.follow(d, d)
        else:
            self.follow(d, self.succ[corner])
            self.follow(corner, d)

    def detach(self, d: cython.int) -> cython.int:
        """Take one dart from its node, and return the corner that it was in."""
        assert self.tail[d] >= 0
        corner: cython.int = self.pred[d] if self.pred[d] != d else -1
        if self.out[self.tail[d]] == d:
            self.out[self.tail[d]] = corner
        self.follow(self.pred[d], self.succ[d])
        self.tail[d] = -1
        return corner

    def follow(self, d: cython.int, after: cython.int) -> cython.void:
        self.succ[d] = after
        self.pred[after] = d

    def insert(
        self, d: cython.int, u: cython.int, here: cython.int, v: cython.int, there: cython.int
    ) -> cython.void:
        """Draw dart d from corner `here` at u to corner `there` at v. `remove` undoes this.

        Corners of one face split it. Those of two faces join components, or else add a handle.
        """
        parts: cython.bint = u == v
        if self.has_faces:
            if here >= 0 and there >= 0:
                parts = self.face[here] == self.face[there]
                if not parts:
                    self.merge_faces(here, there)
            near: cython.int = max(here, there)
            self.face[d] = self.face[d ^ 1] = self.face[near] if near >= 0 else self.open_face(d)
        self.attach(d, u, here)
        self.attach(d ^ 1, v, d if u == v and there < 0 else there)
        if self.has_faces and parts:
            self.part_faces(d, d ^ 1)

    def remove(self, d: cython.int) -> cython.void:
        """Remove the edge of d, whose darts are then unattached."""
        merges: cython.bint = self.has_faces and self.face[d] != self.face[d ^ 1]
        if merges:
            self.merge_faces(d, d ^ 1)
        here: cython.int = self.detach(d)
        there: cython.int = self.detach(d ^ 1)
        if not self.has_faces:
            return
        near: cython.int = there if there >= 0 or here == d ^ 1 else here
        if near < 0:
            self.close_face(self.face[d])
        elif merges or here < 0 or there < 0:
            self.leader[self.face[d]] = near
        else:
            self.part_faces(here, there)

    def split_edge(self, d: cython.int, middle: cython.int, new: cython.int) -> cython.void:
        """Let d end at the isolated node `middle`, and dart `new` go on from there to its old head.

        `contract(new ^ 1)` undoes this.
        """
        head: cython.int = self.tail[d ^ 1]
        corner: cython.int = self.detach(d ^ 1)
        self.attach(d ^ 1, middle, -1)
        self.attach(new, middle, d ^ 1)
        self.attach(new ^ 1, head, corner)
        if self.has_faces:
            self.face[new] = self.face[d]
            self.face[new ^ 1] = self.face[d ^ 1]

    def split_node(
        self, first: cython.int, last: cython.int, w: cython.int, new: cython.int
    ) -> cython.void:
        """Move the darts from `first` round to `last` to the isolated node w, one by one.

        Dart `new` then leads from their old node to w, and `contract(new)` undoes this.
        """
        assert self.tail[first] == self.tail[last]
        old: cython.int = self.tail[first]
        if self.has_faces:
            self.face[new] = self.face[last]
            self.face[new ^ 1] = self.face[self.pred[first]]
        moved: cython.int = -1
        corner: cython.int = -1
        d: cython.int = first
        while moved != last:
            after: cython.int = self.succ[d]
            corner = self.detach(d)
            self.attach(d, w, moved)
            moved = d
            d = after
        self.attach(new, old, corner)
        self.attach(new ^ 1, w, last)

    def contract(self, d: cython.int) -> cython.void:
        """Merge the head of d into its tail, in O(degree of the head), and leave it isolated."""
        u: cython.int = self.tail[d]
        v: cython.int = self.tail[d ^ 1]
        assert u != v
        left: cython.int = self.pred[d ^ 1] if self.pred[d ^ 1] != d ^ 1 else self.pred[d]
        right: cython.int = self.pred[d] if self.pred[d] != d else self.pred[d ^ 1]
        if self.has_faces and left == d:  # the edge was a component by itself
            self.close_face(self.face[d])
        elif self.has_faces:
            self.leader[self.face[d]] = left
            self.leader[self.face[d ^ 1]] = right
        x: cython.int = d ^ 1
        while self.tail[x] == v:
            self.tail[x] = u
            x = self.succ[x]
        self.out[v] = -1
        x = self.succ[d]
        self.follow(d, self.succ[d ^ 1])
        self.follow(d ^ 1, x)
        self.detach(d)
        self.detach(d ^ 1)

    def flip(self, d: cython.int) -> cython.void:
        """Move each end of d one corner back along its face: in two triangles, the other diagonal.

        The faces on its sides must differ, and have three sides or more.
        """
        left: cython.int = self.succ[d] ^ 1
        right: cython.int = self.succ[d ^ 1] ^ 1
        self.detach(d)
        self.detach(d ^ 1)
        self.attach(d, self.tail[left], left)
        self.attach(d ^ 1, self.tail[right], right)
        if self.has_faces:
            assert self.face[d] != self.face[d ^ 1]
            self.face[left] = self.face[d ^ 1]
            self.face[right] = self.face[d]
            self.leader[self.face[d]] = d
            self.leader[self.face[d ^ 1]] = d ^ 1

    def clear(self) -> cython.void:
        """Detach all darts, in time linear in the nodes and the attached darts."""
        v: cython.int
        for v in range(self.nodes):
            d: cython.int = self.out[v]
            while d >= 0 and self.tail[d] >= 0:
                self.tail[d] = -1
                d = self.succ[d]
            self.out[v] = -1
        self.faces = self.spare_count = 0

    def trace_faces(self) -> cython.void:
        """Renumber the faces from 0, after `attach` or `detach`. It costs as much as `clear`."""
        assert self.has_faces
        self.faces = self.spare_count = 0
        tracing: cython.int
        v: cython.int
        for tracing in range(2):  # the first pass wipes the old numbers
            for v in range(self.nodes):
                d: cython.int = self.out[v]
                while d >= 0:
                    if not tracing:
                        self.face[d] = -1
                    elif self.face[d] < 0:
                        self.paint(d, self.open_face(d))
                    d = self.succ[d] if self.succ[d] != self.out[v] else -1

    def share_face(self, a: cython.int, b: cython.int) -> cython.bint:
        """Return whether a and b lie on one face, walking from both at once. Needs no `face`."""
        x: cython.int = a
        y: cython.int = b
        while x != b and y != a:
            x = self.pred[x ^ 1]
            y = self.pred[y ^ 1]
            if x == a or y == b:
                return False
        return True

    def shorter(self, a: cython.int, b: cython.int) -> cython.int:
        """Return whichever of a and b is on the shorter face, in time linear in that face."""
        x: cython.int = self.pred[a ^ 1]
        y: cython.int = self.pred[b ^ 1]
        while x != a and y != b:
            x = self.pred[x ^ 1]
            y = self.pred[y ^ 1]
        return a if x == a else b

    def part_faces(self, a: cython.int, b: cython.int) -> cython.void:
        """Give the shorter of the cycles of a and b, which share a number, a new one."""
        d: cython.int = self.shorter(a, b)
        self.leader[self.face[d]] = b if d == a else a
        self.paint(d, self.open_face(d))

    def merge_faces(self, a: cython.int, b: cython.int) -> cython.void:
        """Give the cycles of a and b one number, that of the longer."""
        d: cython.int = self.shorter(a, b)
        self.close_face(self.face[d])
        self.paint(d, self.face[b if d == a else a])

    def open_face(self, d: cython.int) -> cython.int:
        f: cython.int = self.faces
        if self.spare_count > 0:
            self.spare_count -= 1
            f = self.spare[self.spare_count]
        else:
            self.faces += 1
        self.leader[f] = d
        return f

    def close_face(self, f: cython.int) -> cython.void:
        assert self.leader[f] >= 0
        self.leader[f] = -1
        self.spare[self.spare_count] = f
        self.spare_count += 1

    def paint(self, d: cython.int, f: cython.int) -> cython.void:
        while self.face[d] != f:
            self.face[d] = f
            d = self.pred[d ^ 1]

    def around(self, first: cython.int) -> Iterator[int]:
        """Yield the darts counter-clockwise around a node, from `first` on; none for -1."""
        d: cython.int = first
        while d >= 0:
            yield int(d)
            d = self.succ[d] if self.succ[d] != first else -1

    def along(self, first: cython.int) -> Iterator[int]:
        """Yield the darts around a face, from `first` on."""
        d: cython.int = first
        while d >= 0:
            yield int(d)
            d = self.pred[d ^ 1] if self.pred[d ^ 1] != first else -1

    def connected(self, a: int, b: int) -> bool:
        """Return whether a path joins two darts, in time linear in the smaller component."""
        finder = {a: 0, b: 1}
        queues = [a], [b]
        for pair in zip(*queues, strict=False):
            for side, d in enumerate(pair):
                for near in (d ^ 1, self.succ[d]):
                    if near not in finder:
                        finder[near] = side
                        queues[side].append(near)
                    elif finder[near] != side:
                        return True
        return a == b

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        """Return views of `tail` and `succ`, for the darts created so far."""
        return np.asarray(self.tail)[: self.darts], np.asarray(self.succ)[: self.darts]

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, (*self.arrays(), np.asarray(self.out)[: self.nodes], self.has_faces)


def rotation_of(n: int, tail: ConstInts, succ: ConstInts, faces: bool = False) -> Rotation:
    """Return an editable copy in which `out` is each node's lowest dart. Tail -1 is unattached."""
    rotation: Rotation = Rotation(n, len(tail) // 2, faces)
    rotation.nodes = n
    rotation.darts = len(tail)
    d: cython.int
    with cython.nogil:
        for d in range(rotation.darts - 1, -1, -1):
            if tail[d] >= 0:
                rotation.tail[d] = tail[d]
                rotation.out[tail[d]] = d
                rotation.follow(d, succ[d])
        if rotation.has_faces:
            rotation.trace_faces()
    return rotation


def restored(tail: Any, succ: Any, out: Any, faces: bool) -> Rotation:
    """Return an unpickled Rotation. The faces are renumbered."""
    rotation = rotation_of(len(out), np.array(tail, np.int32), np.array(succ, np.int32), faces)
    np.asarray(rotation.out)[: len(out)] = out
    return rotation
