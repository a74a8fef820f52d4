"""Breadth-first walks of a connected map, and the comparison of their codes (after Weinberg).

See his "A simple and efficient algorithm for determining isomorphism of planar triply connected
graphs".

A *flag* is a dart and an orientation: 2d is counter-clockwise, 2d + 1 clockwise. The walk from a
flag lists the darts around its tail, then around the head of each listed dart that leads to a new
node, starting at the reversal. Its *code* gives, for each dart in turn, the colours, the degree of
the tail, the size of the face and the position of the reversal. Two flags have equal codes exactly
if an automorphism maps one to the other.

at[8d + TURN + side]   dart -> dart    the next around its tail, in that orientation
at[8d + PLACE + w]     dart -> index   in walk w; -1 if it is not listed yet
at[8d + COLOR]         the dart's colour; NODE_COLOR is that of its tail
at[8d + DEGREE]        the degree of its tail; SIDES is the size of the face on its left
turn[d]                a dense copy of at[8d + TURN], so that cycles are quick to follow
node[d], face[d]       dart -> the number of its cycle around its tail, and around its face
queue[w * darts + i]   index -> dart   of walk w, for i < length[w]
origin[w]              the flag that walk w started from; -1 if none

There are two walks, which advance only while their codes agree. Walk `held` is kept for the next
comparison.
"""

import cython

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Index, Ints, poll, prefetch

    TURN, PLACE, COLOR, NODE_COLOR, DEGREE, SIDES = 0, 2, 4, 5, 6, 7  # enums in the .pxd


@cython.final
@cython.cclass
class FlagWalks:
    """Two walks, whose buffers are reused for maps of up to the given size."""

    def __init__(self, max_darts: int) -> None:
        at = ints(8 * max_darts + 16)
        self.at = at[-at.ctypes.data % 64 // 4 :]  # so that an edge fills one cache line
        self.queue = ints(2 * max_darts)
        self.turn = ints(max_darts)
        self.node = ints(max_darts)
        self.face = ints(max_darts)
        self.origin = ints(2)
        self.length = ints(2)
        self.darts = self.faces = self.held = 0

    def load(self, succ: ConstInts, first: Index, end: Index) -> cython.int:
        """Load the component with the darts first..end-1, renumbered from 0 and uncoloured."""
        self.darts = end - first
        self.origin[0] = self.origin[1] = -1
        self.length[0] = self.length[1] = 0
        d: Index
        for d in range(self.darts):
            self.turn[d] = succ[first + d] - first
        self.number_cycles(self.node, 0, 0)
        self.faces = self.number_cycles(self.face, 1, self.darts)
        for d in range(self.darts):
            poll(d)
            after: Index = self.turn[d]
            if d + 16 < self.darts:
                ahead: Index = self.turn[d + 16]
                prefetch(self.at, 8 * ahead)
            self.at[8 * d + TURN] = after
            self.at[8 * after + TURN + 1] = d
            self.at[8 * d + PLACE] = self.at[8 * d + PLACE + 1] = -1
            self.at[8 * d + COLOR] = self.at[8 * d + NODE_COLOR] = 0
            self.at[8 * d + DEGREE] = self.queue[self.node[d]]
            self.at[8 * d + SIDES] = self.queue[self.darts + self.face[d]]
        return 0

    def number_cycles(self, cycle: Ints, across: Index, sizes: Index) -> Index:
        """Number the cycles around the nodes, or with `across` the faces; return their count.

        Their lengths go to the queue, from index `sizes` on.
        """
        count: Index = 0
        d: Index
        for d in range(self.darts):
            cycle[d] = -1
        for d in range(self.darts):
            if cycle[d] < 0:
                size: cython.int = 1
                cycle[d] = count
                x: Index = self.turn[d] ^ across
                while x != d:
                    size += 1
                    cycle[x] = count
                    x = self.turn[x] ^ across
                self.queue[sizes + count] = size
                count += 1
        return count

    def paint(self, d: Index, color: cython.int, node_color: cython.int) -> cython.void:
        self.at[8 * d + COLOR] = color
        self.at[8 * d + NODE_COLOR] = node_color

    def begin(self, w: Index, flag: cython.int) -> cython.void:
        """Start walk w at `flag`. Clearing the last walk is amortised against listing it."""
        if self.origin[w] == flag:
            return
        i: Index
        for i in range(self.length[w]):
            d: Index = self.queue[w * self.darts + i]
            self.at[8 * d + PLACE + w] = -1
        self.origin[w] = flag
        self.length[w] = self.enter(w, flag >> 1, flag & 1, 0)

    def enter(self, w: Index, d: Index, side: Index, length: Index) -> Index:
        """List the darts around the tail of d, and return the new length of the walk."""
        i: Index
        end: Index = length + self.at[8 * d + DEGREE]
        for i in range(length, end):
            self.queue[w * self.darts + i] = d
            self.at[8 * d + PLACE + w] = i
            d = self.at[8 * d + TURN + side]
        return end

    def look_ahead(self, w: Index, i: Index) -> cython.void:
        """Prefetch the darts on both sides of the reversal of the dart at index i."""
        if i < self.length[w]:
            back: Index = self.queue[w * self.darts + i] ^ 1
            after: Index = self.at[8 * back + TURN]
            before: Index = self.at[8 * back + TURN + 1]
            prefetch(self.at, 8 * after)
            prefetch(self.at, 8 * before)

    def compare(self, best: cython.int, other: cython.int) -> cython.int:
        """Return the sign of the code of `best` minus that of `other`, and hold the lesser walk.

        After a tie both walks are complete, and that of `best` is held.
        """
        a: Index = self.held
        b: Index = 1 - a
        self.begin(a, best)
        self.begin(b, other)
        side_a: Index = best & 1
        side_b: Index = other & 1
        gap: cython.int = 0
        i: Index
        for i in range(self.darts):
            poll(i)
            self.look_ahead(a, i + 16)
            self.look_ahead(b, i + 16)
            x: Index = self.queue[a * self.darts + i]
            y: Index = self.queue[b * self.darts + i]
            gap = (
                self.at[8 * x + NODE_COLOR] - self.at[8 * y + NODE_COLOR]
                or self.at[8 * x + COLOR] - self.at[8 * y + COLOR]
                or self.at[8 * x + DEGREE] - self.at[8 * y + DEGREE]
                or self.at[8 * (x ^ side_a) + SIDES] - self.at[8 * (y ^ side_b) + SIDES]
            )
            if gap:
                break
            if self.at[8 * (x ^ 1) + PLACE + a] < 0:
                self.length[a] = self.enter(a, x ^ 1, side_a, self.length[a])
            if self.at[8 * (y ^ 1) + PLACE + b] < 0:
                self.length[b] = self.enter(b, y ^ 1, side_b, self.length[b])
            gap = self.at[8 * (x ^ 1) + PLACE + a] - self.at[8 * (y ^ 1) + PLACE + b]
            if gap:
                break
        if gap > 0:
            self.held = b
            return 1
        return -1 if gap else 0

    def walk(self, flag: cython.int) -> cython.int:
        """Complete the walk from a flag, and hold it for `dart` and `place`."""
        if self.origin[1 - self.held] == flag:
            self.held = 1 - self.held
        w: Index = self.held
        self.begin(w, flag)
        i: Index = 0
        while self.length[w] < self.darts:
            poll(i)
            assert i < self.length[w]  # the map is connected
            self.look_ahead(w, i + 16)
            back: Index = self.queue[w * self.darts + i] ^ 1
            if self.at[8 * back + PLACE + w] < 0:
                self.length[w] = self.enter(w, back, flag & 1, self.length[w])
            i += 1
        return 0

    def dart(self, i: Index) -> Index:
        d: Index = self.queue[self.held * self.darts + i]
        return d

    def place(self, d: Index) -> cython.int:
        i: cython.int = self.at[8 * d + PLACE + self.held]
        return i

    def image(self, flag: cython.int) -> cython.int:
        """Return the image of `flag` under the automorphism that the last tie gave."""
        d: cython.int = self.queue[(1 - self.held) * self.darts + self.place(flag >> 1)]
        reflects: cython.int = (self.origin[0] ^ self.origin[1]) & 1
        return 2 * d + (flag & 1 ^ reflects)
