"""The plane maps of the skeletons, with an index that finds a node on a face in constant time.

That index, and leaving most skeletons without faces, are why this is not core's Rotation. A *link*
is an edge of a skeleton, with the darts 2i and 2i + 1. A *port* is a node as a member of one block.

at[d]          dart -> record
  .tail          a node of the whole graph
  .succ, .pred   round the tail in its skeleton; unused in a bond. A spare link's succ is the next.
  .twin          the dart with the same ends in the next skeleton; -1 if the link is real
  .face          on its left; -1 unless the skeleton is rigid
  .chain         the next dart in its bucket; -1 after the last
  .port          the one whose home it is; -1 if none
home[p]        port -> dart  any that leaves its node in its block; -1 in a bridge
bucket[h]      the first dart whose face and tail hash to h; -1 if none
apart[h]       a pair of hubs, hashed to h, that share no face and so never will
here, there    the corners that `find_common_face` found
"""

import cython
import numpy as np

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.core.kernel import low_32
else:
    from planum.core.kernel import low_32

    LONG_SCAN = 16  # an enum in the .pxd


@cython.final
@cython.cclass
class Darts:
    def __init__(self, n: int, links: int) -> None:
        self.at = records(2 * links, "tail succ pred twin face chain port")
        self.home = ints(2 * n)
        self.spare_faces = ints(2 * n + 4)
        self.shift = 32 - (4 * n + 16).bit_length()
        self.bucket = ints(1 << (32 - self.shift))
        self.apart = np.empty(len(self.bucket) // LONG_SCAN, np.int64)
        self.count = self.spare = self.faces = self.spare_face_count = self.here = self.there = 0

    def clear(self) -> cython.void:
        self.count = self.faces = self.spare_face_count = 0
        self.spare = -1
        self.bucket[:] = -1
        self.apart[:] = -1

    def new_link(self, u: cython.int, v: cython.int) -> cython.int:
        """Create a link, and return its dart from u to v, which is in no ring yet."""
        d: cython.int = self.spare
        if d < 0:
            d = self.count
            self.count += 2
        else:
            self.spare = self.at[d].succ
        self.at[d].tail = u
        self.at[d ^ 1].tail = v
        self.at[d].twin = self.at[d].face = self.at[d].port = -1
        self.at[d ^ 1].twin = self.at[d ^ 1].face = self.at[d ^ 1].port = -1
        return d

    def drop(self, d: cython.int, heir: cython.int, other_heir: cython.int) -> cython.void:
        """Free a link that is in no ring. The heirs leave the tail of d and its head."""
        assert self.at[heir].tail == self.at[d].tail
        assert self.at[other_heir].tail == self.at[d ^ 1].tail
        if self.at[d].port >= 0:
            self.move_home(self.at[d].port, heir)
        if self.at[d ^ 1].port >= 0:
            self.move_home(self.at[d ^ 1].port, other_heir)
        self.unpaint(d)
        self.unpaint(d ^ 1)
        self.at[d].tail = self.at[d ^ 1].tail = -1
        self.at[d].succ = self.spare
        self.spare = d

    def move_home(self, port: cython.int, d: cython.int) -> cython.void:
        if self.home[port] >= 0:
            self.at[self.home[port]].port = -1
        self.home[port] = d
        if d >= 0:
            self.at[d].port = port

    def follow(self, d: cython.int, after: cython.int) -> cython.void:
        self.at[d].succ = after
        self.at[after].pred = d

    def put_after(self, corner: cython.int, d: cython.int) -> cython.void:
        self.follow(d, self.at[corner].succ)
        self.follow(corner, d)

    def make_ring(self, a: cython.int, b: cython.int) -> cython.void:
        """Link the two darts at a node of a cycle into a ring."""
        assert self.at[a].tail == self.at[b].tail
        self.follow(a, b)
        self.follow(b, a)

    def make_twins(self, a: cython.int, b: cython.int) -> cython.void:
        assert self.at[a].tail == self.at[b].tail
        self.at[a].twin, self.at[a ^ 1].twin = b, b ^ 1
        self.at[b].twin, self.at[b ^ 1].twin = a, a ^ 1

    def splice(self, gate: cython.int, entry: cython.int) -> cython.void:
        """Glue two maps along opposite darts, which are removed.

        The faces on their left become one.
        """
        self.follow(self.at[gate].pred, self.at[entry ^ 1].succ)
        self.follow(self.at[entry ^ 1].pred, self.at[gate].succ)
        self.follow(self.at[gate ^ 1].pred, self.at[entry].succ)
        self.follow(self.at[entry].pred, self.at[gate ^ 1].succ)
        heir: cython.int = self.at[gate].succ
        other_heir: cython.int = self.at[gate ^ 1].succ
        self.drop(gate, heir, other_heir)
        self.drop(entry, other_heir, heir)

    def slot(self, a: cython.int, b: cython.int) -> cython.int:
        mixed: cython.uint = low_32(low_32(a) * low_32(0x7FEB352D) + low_32(b))
        return low_32(mixed * low_32(0x61C88647)) >> self.shift

    def corner(self, face: cython.int, v: cython.int) -> cython.int:
        """Return the dart that leaves v on `face`; -1 if none does."""
        d: cython.int = self.bucket[self.slot(face, v)]
        while d >= 0 and (self.at[d].face != face or self.at[d].tail != v):
            d = self.at[d].chain
        return d

    def find_common_face(self, a: cython.int, b: cython.int) -> cython.bint:
        """Find a face common to the tails of two darts of a rigid skeleton, or return False.

        It takes time linear in the smaller degree.
        """
        u: cython.int = self.at[a].tail
        v: cython.int = self.at[b].tail
        x: cython.int = self.at[a].succ
        y: cython.int = self.at[b].succ
        pair: cython.longlong = (cython.cast(cython.longlong, min(u, v)) << 32) + max(u, v)
        memo: cython.int = self.slot(min(u, v), max(u, v)) // LONG_SCAN
        steps: cython.int = 0
        while x != a and y != b:
            x, y = self.at[x].succ, self.at[y].succ
            steps += 1
            if steps == LONG_SCAN:  # two hubs, which may have been asked about before
                if self.apart[memo] == pair:
                    return False
                x = a if self.corner(self.at[a].face, v) >= 0 else x
        first: cython.int = a if x == a else b
        other: cython.int = v if x == a else u
        x = first
        while True:
            y = self.corner(self.at[x].face, other)
            if y >= 0:
                self.here, self.there = (x, y) if first == a else (y, x)
                return True
            x = self.at[x].succ
            if x == first:
                break
        if steps >= LONG_SCAN:
            self.apart[memo] = pair
        return False

    def split_face(self, here: cython.int, there: cython.int, d: cython.int) -> cython.void:
        """Insert the dart d between two corners of a face, in time linear in the shorter part."""
        face: cython.int = self.at[here].face
        assert face == self.at[there].face >= 0
        self.put_after(here, d)
        self.put_after(there, d ^ 1)
        x: cython.int = there
        y: cython.int = here
        while x != d and y != d ^ 1:
            x, y = self.at[x ^ 1].pred, self.at[y ^ 1].pred
        x = d if x == d else d ^ 1
        self.paint(x ^ 1, face)
        face = self.new_face()
        while self.at[x].face != face:
            self.unpaint(x)
            self.paint(x, face)
            x = self.at[x ^ 1].pred

    def extend_face(self, d: cython.int) -> cython.void:
        """Give the faceless darts from d on the face of the next dart with one, or a new face."""
        if self.at[d].face >= 0:
            return
        x: cython.int = self.at[d ^ 1].pred
        while x != d and self.at[x].face < 0:
            x = self.at[x ^ 1].pred
        face: cython.int = self.new_face() if x == d else self.at[x].face
        while self.at[d].face < 0:
            self.paint(d, face)
            d = self.at[d ^ 1].pred

    def wipe_face(self, d: cython.int) -> cython.void:
        if self.at[d].face >= 0:
            self.spare_faces[self.spare_face_count] = self.at[d].face
            self.spare_face_count += 1
        while self.at[d].face >= 0:
            self.unpaint(d)
            d = self.at[d ^ 1].pred

    def new_face(self) -> cython.int:
        if self.spare_face_count == 0:
            self.faces += 1
            return self.faces - 1
        self.spare_face_count -= 1
        face: cython.int = self.spare_faces[self.spare_face_count]
        return face

    def paint(self, d: cython.int, face: cython.int) -> cython.void:
        h: cython.int = self.slot(face, self.at[d].tail)
        self.at[d].face = face
        self.at[d].chain = self.bucket[h]
        self.bucket[h] = d

    def unpaint(self, d: cython.int) -> cython.void:
        if self.at[d].face < 0:
            return
        h: cython.int = self.slot(self.at[d].face, self.at[d].tail)
        x: cython.int = self.bucket[h]
        if x == d:
            self.bucket[h] = self.at[d].chain
        else:
            while self.at[x].chain != d:
                x = self.at[x].chain
            self.at[x].chain = self.at[d].chain
        self.at[d].face = -1
