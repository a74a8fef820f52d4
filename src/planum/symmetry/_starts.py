"""An isomorphism-invariant set of start flags, by partition refinement: O(m log m).

Darts are first told apart by their *kind*: their colours, the degrees of their ends and the sizes
of their faces. The rarest kind suffices if it has few flags. Else Hopcroft's partition refinement
splits the kinds into *cells*, until one is small or none can be split. In a plane map such final
cells are the orbits of the automorphisms (Hopcroft and Tarjan), so all their walks tie.

Colours are only compared, so the choice depends on their order and not on their values. Changing
any rule here, FEW included, changes the canonical codes that users have stored.

kind[d]            dart -> kind    numbered as they are met
key[3k..]          kind -> its colours, degrees and face sizes, two to an entry; `keys` sorts them
table[h]           hash -> 1 + the kind whose key is stored there; 0 if none. slot[k] is that h.
weight[k]          kind -> the number of its start flags; later, its first cell
flags[i]           the result, for i < count; during refinement all flags, cell by cell
where[f]           flag -> i
cell[f]            flag -> cell    numbered in an order that does not depend on the input's
first[c], end[c]   cell -> i       its flags; the first marked[c] of them are marked
images[i]          scratch: the flags that are one step from a cell
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Index, low_64, poll
    from cython.cimports.planum.symmetry._sorting import Pairs, Strings
    from cython.cimports.planum.symmetry._walks import (
        COLOR,
        DEGREE,
        NODE_COLOR,
        SIDES,
        TURN,
        FlagWalks,
    )
else:
    from planum.core.kernel import Index, low_64, poll
    from planum.symmetry._sorting import Pairs, Strings
    from planum.symmetry._walks import COLOR, DEGREE, NODE_COLOR, SIDES, TURN, FlagWalks

FEW = 128  # flags; the pentagons of a fullerene have 120
_MIXER = cython.declare(cython.ulonglong, 0x2545F4914F6CDD1D)  # odd, with scattered bits


@cython.final
@cython.cclass
class Starts:
    """The start flags of the map in `walks`. Large arrays take no memory until they are used."""

    def __init__(self, walks: FlagWalks, max_darts: int) -> None:
        self.walks = walks
        self.at = walks.at
        self.few = FEW
        self.key = np.empty(3 * max_darts + 3, np.int64)
        self.table = np.zeros(4 * max_darts, np.int32)
        self.slot = ints(max_darts)
        self.weight = ints(max_darts)
        self.kind = ints(max_darts)
        self.flags = ints(2 * max_darts)
        room = 2 * max_darts if 2 * max_darts > FEW else 0
        self.keys = Strings(room // 2, 3 * room)
        self.touched = Pairs(room)
        self.where = ints(room)
        self.cell = ints(room)
        self.first = ints(room)
        self.end = ints(room)
        self.marked = ints(room)
        self.images = ints(room)
        self.count = self.kinds = self.cells = 0
        self.mirror = False

    def choose(self, mirror: cython.bint) -> cython.int:
        """Fill `flags`. Without `mirror`, all of them are counter-clockwise."""
        self.mirror = mirror
        self.classify()
        rarest: Index = 0
        k: Index
        for k in range(1, self.kinds):
            if (self.weight[k] - self.weight[rarest] or self.compare(k, rarest)) < 0:
                rarest = k
        if self.weight[rarest] > self.few:
            return self.refine()
        self.count = 0
        d: Index
        side: Index
        for d in range(self.walks.darts):
            if self.kind[d] == rarest:
                for side in range(1 + mirror):
                    if self.leaning(d ^ side) >= 0:
                        self.flags[self.count] = 2 * d + side
                        self.count += 1
        return 0

    def classify(self) -> cython.int:
        """Assign each dart its kind, through a hash table that compares whole keys."""
        mask: Index = 1
        while mask < 2 * self.walks.darts - 1:
            mask = 2 * mask + 1
        self.kinds = 0
        d: Index
        k: Index
        for d in range(self.walks.darts):
            poll(d)
            h: Index = self.write_key(d) & mask
            while self.table[h] and self.compare(self.table[h] - 1, self.kinds):
                h = (h + 1) & mask
            if not self.table[h]:
                self.slot[self.kinds] = h
                self.weight[self.kinds] = 0
                self.kinds += 1
                self.table[h] = self.kinds
            k = self.table[h] - 1
            self.kind[d] = k
            self.weight[k] += 1 + (self.mirror & (self.leaning(d) == 0))
        for k in range(self.kinds):
            self.table[self.slot[k]] = 0
        return 0

    def write_key(self, d: Index) -> Index:
        """Put the key of d after that of the last kind, and return its hash."""
        turned: Index = self.leaning(d) < 0
        colors: cython.ulonglong = _pair(self.at[8 * d + NODE_COLOR], self.at[8 * d + COLOR])
        ends: cython.ulonglong = _pair(self.at[8 * d + DEGREE], self.at[8 * (d ^ 1) + DEGREE])
        left: Index = 8 * (d ^ turned)
        faces: cython.ulonglong = _pair(self.at[left + SIDES], self.at[(left ^ 8) + SIDES])
        i: Index = 3 * self.kinds
        self.key[i], self.key[i + 1], self.key[i + 2] = colors, ends, faces
        mixed: cython.ulonglong = low_64(((colors * _MIXER + ends) * _MIXER + faces) * _MIXER)
        return cython.cast(Index, mixed >> 33)

    def compare(self, a: Index, b: Index) -> cython.longlong:
        gap: cython.longlong = (
            self.key[3 * a] - self.key[3 * b]
            or self.key[3 * a + 1] - self.key[3 * b + 1]
            or self.key[3 * a + 2] - self.key[3 * b + 2]
        )
        return gap

    def leaning(self, d: Index) -> cython.int:
        """Return the size of d's left face minus that of its right face; 0 without `mirror`."""
        gap: cython.int = self.at[8 * d + SIDES] - self.at[8 * (d ^ 1) + SIDES]
        return gap if self.mirror else 0

    def refine(self) -> cython.int:
        """Refine until a cell is small or none splits, and leave the smallest seen in `flags`.

        Each cell is a splitter once. A new cell is the smaller half of an old one.
        """
        largest: Index = self.open_cells()
        chosen: Index = 0
        c: Index = 0
        seen: Index = 0
        while True:
            while seen < self.cells:
                if self.end[seen] - self.first[seen] < self.end[chosen] - self.first[chosen]:
                    chosen = seen
                seen += 1
            if c == self.cells or self.end[chosen] - self.first[chosen] <= self.few:
                break
            if c != largest:  # what it would split, the other kinds split too
                self.split_by(c, True)
                self.split_by(c, False)
            c += 1
        self.count = self.end[chosen] - self.first[chosen]
        i: Index
        for i in range(self.count):
            self.flags[i] = self.flags[self.first[chosen] + i]
        return 0

    def open_cells(self) -> cython.int:
        """Create the initial cells in the order of their keys, and return the largest.

        A kind whose two faces differ in size has two cells, by which face is on a flag's left.
        """
        self.keys.clear()
        i: Index
        for i in range(3 * self.kinds):
            self.keys.put(self.key[i] >> 31)
            self.keys.put(self.key[i] & 0x7FFFFFFF)
            if i % 3 == 2:
                self.keys.close()
        self.keys.sort()
        self.cells = 0
        largest: Index = 0
        placed: cython.int = 0
        d: Index
        side: Index
        for i in range(self.keys.count):
            k: Index = self.keys.order[i]
            size: cython.int = self.weight[k]
            self.weight[k] = self.cells
            uneven: cython.bint = self.keys.pool[6 * k + 4] != self.keys.pool[6 * k + 5]
            for side in range(1 + (self.mirror and uneven)):  # noqa: B007
                self.first[self.cells] = self.end[self.cells] = placed
                self.marked[self.cells] = 0
                self.cells += 1
                placed += size
        for d in range(self.walks.darts):
            poll(d)
            for side in range(1 + self.mirror):
                c: Index = self.weight[self.kind[d]] + (self.leaning(d ^ side) < 0)
                self.cell[2 * d + side] = c
                self.where[2 * d + side] = self.end[c]
                self.flags[self.end[c]] = 2 * d + side
                self.end[c] += 1
        for i in range(self.cells):
            if self.end[i] - self.first[i] > self.end[largest] - self.first[largest]:
                largest = i
        return largest

    def split_by(self, c: Index, turning: cython.bint) -> cython.int:
        """Split all cells by the image of cell c under one turn, or else under one reversal."""
        size: Index = self.end[c] - self.first[c]
        i: Index
        for i in range(size):
            flag: Index = self.flags[self.first[c] + i]
            side: Index = flag & 1
            if turning:
                self.images[i] = 2 * self.at[8 * (flag >> 1) + TURN + side] + side
            else:
                self.images[i] = flag ^ 2
        self.touched.count = 0
        for i in range(size):
            poll(self.first[c] + i)
            self.mark(self.images[i])
        self.touched.sort()
        for i in range(self.touched.count):
            self.split(self.touched.key(i))
        return 0

    def mark(self, flag: cython.int) -> cython.void:
        c: Index = self.cell[flag]
        if not self.marked[c]:
            self.touched.put(c, 0)
        i: Index = self.first[c] + self.marked[c]
        self.marked[c] += 1
        self.flags[self.where[flag]] = self.flags[i]
        self.where[self.flags[i]] = self.where[flag]
        self.flags[i] = flag
        self.where[flag] = i

    def split(self, c: Index) -> cython.void:
        middle: cython.int = self.first[c] + self.marked[c]
        self.marked[c] = 0
        if middle == self.end[c]:
            return
        new: Index = self.cells
        self.cells += 1
        self.marked[new] = 0
        if middle - self.first[c] <= self.end[c] - middle:
            self.first[new], self.end[new] = self.first[c], middle
            self.first[c] = middle
        else:
            self.first[new], self.end[new] = middle, self.end[c]
            self.end[c] = middle
        i: Index
        for i in range(self.first[new], self.end[new]):
            self.cell[self.flags[i]] = new


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _pair(high: cython.int, low: cython.int) -> cython.ulonglong:
    return low_64(high) << 31 | low_64(low)
