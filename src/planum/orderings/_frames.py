"""Union-find with a mirror bit, for the Q-nodes of a PQ-tree and the C-nodes of a PC-tree.

A child of such a node points to a *frame*, a union-find element, and its two sibling links mean
left and right relative to that frame. So two nodes merge, one of them mirrored, without visiting
any child.

frame[f].up     frame  the one that f was merged into; for a root, ~rank
frame[f].flip   1 if f is mirrored relative to `up` or, for a root, to its owner
frame[f].owner  node   of a root
"""

import cython

from planum.core.arrays import records


@cython.final
@cython.cclass
class Frames:
    def __init__(self, capacity: int) -> None:
        self.frame = records(capacity, "up flip owner")
        self.count = 0

    def create(self, owner: cython.int) -> cython.int:
        f: cython.int = self.count
        self.count += 1
        self.frame[f].up = -1
        self.frame[f].flip = 0
        self.frame[f].owner = owner
        return f

    def find(self, f: cython.int) -> cython.int:
        """Return 2 * (root of f), plus 1 if f is mirrored relative to the owner. Halves paths."""
        flip: cython.int = 0
        while self.frame[f].up >= 0:
            up: cython.int = self.frame[f].up
            if self.frame[up].up >= 0:
                self.frame[f].flip ^= self.frame[up].flip
                self.frame[f].up = self.frame[up].up
            flip ^= self.frame[f].flip
            f = self.frame[f].up
        found: cython.int = 2 * f + (flip ^ self.frame[f].flip)
        return found

    def merge(self, kept: cython.int, other: cython.int, mirror: cython.int) -> cython.int:
        """Give root `other`, mirrored or not, to the owner of root `kept`; return the new root."""
        self.frame[other].flip ^= mirror
        self.frame[other].owner = self.frame[kept].owner
        if self.frame[kept].up > self.frame[other].up:
            kept, other = other, kept
        elif self.frame[kept].up == self.frame[other].up:
            self.frame[kept].up -= 1
        self.frame[other].up = kept
        self.frame[other].flip ^= self.frame[kept].flip
        return kept

    def bearing(self, f: cython.int) -> cython.int:
        """Return the current orientation of root f, for `is_mirrored`; -1 if f is no frame."""
        return -1 if f < 0 else self.find(f)

    def is_mirrored(self, bearing: cython.int) -> cython.bint:
        """Return whether the frame has been mirrored since `bearing` recorded its orientation."""
        return bearing >= 0 and (self.find(bearing >> 1) ^ bearing) & 1 == 1
