"""The canonical flag of a connected map, and its automorphisms.

The canonical flag has the least code among the start flags. An automorphism is determined by the
image of one flag, so the order of the group is the size of that flag's orbit. Each tie gives an
automorphism that at least doubles the group found so far, and a start in the orbit of an earlier
one is skipped: there are at most log2(4m) ties. In a plane map, the starts are few or they all tie,
so the time is O(m log m). On a surface of higher genus many walks may differ only near their ends.

flags[i]               the starts
index[f]               flag -> i
orbits                 union-find of the starts known to share an orbit
tried[i]               at a root of `orbits`, whether a start of that orbit has been compared
source[k], target[k]   generator k takes the one flag to the other, for k < generators
"""

import math

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Index, poll
    from cython.cimports.planum.core.union_find import UnionFind
    from cython.cimports.planum.symmetry._starts import Starts
    from cython.cimports.planum.symmetry._walks import FlagWalks
else:
    from planum.core.kernel import Index, poll
    from planum.core.union_find import UnionFind
    from planum.symmetry._starts import Starts
    from planum.symmetry._walks import FlagWalks


@cython.final
@cython.cclass
class FlagSearch:
    """A reusable search: load a map into `walks`, set its colours, and call `run`."""

    def __init__(self, max_darts: int) -> None:
        self.walks = FlagWalks(max_darts)
        self.starts = Starts(self.walks, max_darts)
        self.flags = self.starts.flags
        self.index = ints(2 * max_darts)
        self.orbits = UnionFind(self.starts.few)
        self.tried = np.empty(2 * max_darts, np.uint8)
        self.source = ints(32)
        self.target = ints(32)
        self.best = self.order = self.generators = 0

    def run(self, mirror: cython.bint) -> cython.int:
        self.starts.choose(mirror)
        count: cython.int = self.starts.count
        stride: Index = 1
        if count <= self.starts.few:
            self.orbits.reset(count)
        else:
            with cython.gil:
                self.orbits, stride = UnionFind(count), _stride(count)
        i: Index
        for i in range(count):
            self.index[self.flags[i]] = i
            self.tried[i] = i == 0
        self.best = self.flags[0]
        self.order, self.generators = 1, 0
        i = 0
        step: Index
        for step in range(1, count):
            poll(step)
            i += stride if i + stride < count else stride - count
            root: cython.int = self.orbits.find(i)
            if not self.tried[root]:
                self.tried[root] = 1
                self.challenge(self.flags[i])
            if self.order == count:
                break
        return 0

    def challenge(self, flag: cython.int) -> cython.int:
        sign: cython.int = self.walks.compare(self.best, flag)
        if sign > 0:
            self.best = flag
        elif sign == 0:
            self.source[self.generators], self.target[self.generators] = self.best, flag
            self.generators += 1
            self.merge_orbits()
            self.order = self.orbits.size(self.index[flag])
        return 0

    def merge_orbits(self) -> cython.int:
        i: cython.int
        for i in range(self.starts.count):
            poll(i)
            a: cython.int = self.orbits.find(i)
            b: cython.int = self.orbits.find(self.index[self.walks.image(self.flags[i])])
            if a != b:
                self.tried[a] = self.tried[b] = self.tried[a] | self.tried[b]
                self.orbits.union(a, b)
        return 0


def _stride(count: int) -> int:
    """Return a step that visits all starts, scattered by the golden ratio.

    In the input's order, a long run of them might lose to the best one before any ties.
    """
    stride = round(0.618 * count)
    while math.gcd(stride, count) > 1:
        stride -= 1
    return stride
