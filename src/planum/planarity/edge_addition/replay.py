"""Building the rotation system from the log of a run of edge addition: O(n + m).

Only at the end is it known which blocks are mirrored. Replaying then lets each dart be written
once, in its final direction, and never read.

succ[d]   dart -> dart   the output
tip[s]    slot -> dart   the end, on that side, of the darts placed so far; succ leads from side 0
                         to side 1. It takes the place of the test's `face`.
flip[v]   the test's APART, and MIRRORED if v is so after all the merges above it
some[u]   node -> dart   one that leaves u, for placing loops; -1 if none. It overwrites `flip`.
"""

from functools import partial

import cython

from planum.core.threads import in_parallel

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, pick, poll, prefetch
    from cython.cimports.planum.planarity.edge_addition.addition import (
        APART,
        MIRRORED,
        ROOT,
        EdgeAddition,
    )
else:
    from planum.core.kernel import ConstInts, Index, Ints, pick, poll, prefetch
    from planum.planarity.edge_addition.addition import APART, MIRRORED, ROOT, EdgeAddition


@cython.final
@cython.cclass
class Replay:
    """Writes the rotation into `succ`. It consumes the test's state, so it runs once per test."""

    def __init__(self, test: EdgeAddition, succ: Ints) -> None:
        self.test = test
        self.succ = succ
        self.tip = test.face
        self.flip = self.some = test.flip
        self.down = test.down

    def embed(self, tail: ConstInts) -> cython.int:
        """Write a plane rotation of the input's darts, after a test that succeeded."""
        assert self.test.current < 0
        self.by_entry = False
        self.replay()
        if self.test.search.first[self.test.search.n] < self.test.search.m:
            self.add_loops(tail)
        return 0

    def embed_blocks(self) -> cython.int:
        """Embed the blocks of a failed test. Entry k has dart 2k down and 2k + 1 up."""
        assert self.test.current >= 0
        self.by_entry = True
        self.replay()
        self.close(4 * self.test.blocked + ROOT)
        return 0

    def replay(self) -> cython.int:
        if self.test.search.large:
            with cython.gil:
                self.replay_in_halves()
        else:
            self.orient()
            self.start_tips(self.test.current + 1, self.test.search.n)
            self.follow(0, self.test.logged)
            self.join_blocks()
            self.close_all(self.test.current + 1, self.test.search.n)
        return 0

    def replay_in_halves(self) -> None:
        """Replay on two cores. The halves of the log touch different slots, as in the test."""
        test: EdgeAddition = self.test
        begin, end = test.current + 1, test.search.n
        middle = (begin + end) // 2
        both = partial(in_parallel, size=4 * end)
        both(lambda: self.start_half(begin, middle, True), lambda: self.start_half(middle, end))
        both(
            lambda: self.follow_half(0, test.first_end),
            lambda: self.follow_half(test.second_begin, test.second_end),
        )
        with cython.nogil:
            self.follow(test.second_end, test.logged)
            self.join_blocks()
        both(lambda: self.close_half(begin, middle), lambda: self.close_half(middle, end))

    def start_half(self, begin: cython.int, end: cython.int, orient: cython.bint = False) -> None:
        with cython.nogil:
            if orient:
                self.orient()
            self.start_tips(begin, end)

    def follow_half(self, begin: cython.int, end: cython.int) -> None:
        with cython.nogil:
            self.follow(begin, end)

    def close_half(self, begin: cython.int, end: cython.int) -> None:
        with cython.nogil:
            self.close_all(begin, end)

    def orient(self) -> cython.void:
        v: Index
        for v in range(self.test.current + 1, self.test.search.n):
            above: Index = self.flip[max(self.test.parent[v], 0)] & MIRRORED
            self.flip[v] ^= pick(self.flip[v] & APART, 0, above)

    def start_tips(self, begin: cython.int, end: cython.int) -> cython.void:
        v: Index
        for v in range(begin, end):
            k: Index = self.test.search.entry[v]
            d: Index = self.dart(k) if k >= 0 else -1
            self.tip[4 * v] = self.tip[4 * v + 1] = d ^ 1
            self.tip[4 * v + ROOT] = self.tip[4 * v + ROOT + 1] = d

    def follow(self, begin: cython.int, end: cython.int) -> cython.int:
        i: Index
        for i in range(begin, end, 2):
            poll(i + 1)
            slot: Index = self.oriented(self.test.log[i])
            subject: Index = self.test.log[i + 1]
            if subject < 0:
                outer: Index = 4 * ~subject + ROOT + (slot & 1)
                self.attach(slot, self.tip[outer ^ 1], self.tip[outer])
            else:
                d: Index = self.dart(subject)
                self.attach(self.oriented(self.test.link[subject]), d, d)
                self.attach(slot, d ^ 1, d ^ 1)
        return 0

    def join_blocks(self) -> cython.void:
        """Attach the blocks that were never merged to their parents, unless `by_entry`."""
        v: Index
        if self.by_entry:
            return
        for v in range(self.test.search.n - 1, -1, -1):
            parent: Index = self.test.parent[v]
            if self.flip[v] & APART and parent >= 0:
                if self.tip[4 * parent] < 0:
                    self.tip[4 * parent] = self.tip[4 * v + ROOT]
                    self.tip[4 * parent + 1] = self.tip[4 * v + ROOT + 1]
                else:
                    self.attach(4 * parent + 1, self.tip[4 * v + ROOT], self.tip[4 * v + ROOT + 1])

    def close_all(self, begin: cython.int, end: cython.int) -> cython.void:
        v: Index
        for v in range(begin, end):
            self.close(4 * v)

    def add_loops(self, tail: ConstInts) -> cython.void:
        """Insert the loops, each bounding a face of its own."""
        v: Index
        d: Index
        for v in range(self.test.search.n):
            self.some[self.test.search.label[v]] = self.tip[4 * v]
        for d in range(0, 2 * self.test.search.m, 2):
            if tail[d] == tail[d + 1]:
                before: Index = self.some[tail[d]]
                if before < 0:
                    self.succ[d + 1] = self.some[tail[d]] = d
                else:
                    self.succ[d + 1] = self.succ[before]
                    self.succ[before] = d
                self.succ[d] = d + 1

    def dart(self, k: Index) -> Index:
        d: Index = 2 * k if self.by_entry else self.down[2 * k + 1]
        return d

    def oriented(self, slot: Index) -> Index:
        mirrored: Index = self.flip[slot >> 2] & MIRRORED
        return slot ^ mirrored

    def attach(self, slot: Index, inner: Index, outer: Index) -> cython.void:
        """Extend the darts at `slot` by a run whose ends are `inner` and `outer`."""
        end: Index = self.tip[slot]
        swap: Index = (end ^ inner) & -(slot & 1)  # a branch here cannot be predicted
        prefetch(self.succ, inner ^ swap)  # or the misses of the writes would not overlap
        self.succ[inner ^ swap] = end ^ swap
        self.tip[slot] = outer

    def close(self, slot: Index) -> cython.void:
        if self.tip[slot] >= 0:
            prefetch(self.succ, self.tip[slot + 1])
            self.succ[self.tip[slot + 1]] = self.tip[slot]
