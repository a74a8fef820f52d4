"""The rotation that a run of edge addition implies, built from its log: O(n + m).

Only at the end is it known which blocks are mirrored. Replaying then lets each dart be written
once, in its final direction, and never read.

succ[d]   dart -> dart   the output
tip[s]    slot -> dart   the end, on that side, of the darts placed so far; succ leads from side 0
                         to side 1. It takes the place of the test's `face`.
flip[v]   the test's APART, and MIRRORED if v is so after all the merges above it
some[u]   node -> dart   one that leaves u, for placing loops; -1 if none. It overwrites `flip`.
"""

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
    from cython.cimports.planum.planarity.edge_addition.addition import (
        APART,
        MERGE_ROOT,
        MIRRORED,
        OPEN_ROOT,
        ROOT,
        SUBJECT_SHIFT,
        EdgeAddition,
    )
else:
    from planum.core.kernel import ConstInts, Ints, poll
    from planum.planarity.edge_addition.addition import (
        APART,
        MERGE_ROOT,
        MIRRORED,
        OPEN_ROOT,
        ROOT,
        SUBJECT_SHIFT,
        EdgeAddition,
    )


@cython.final
@cython.cclass
class Replay:
    """Writes into `succ`. It uses a run of the test up: one replay for each."""

    def __init__(self, test: EdgeAddition, succ: Ints) -> None:
        self.test = test
        self.succ = succ
        self.tip = test.face
        self.flip = self.some = test.flip
        self.down = test.down

    def run(self, tail: ConstInts) -> None:
        with cython.nogil:
            self.embed(tail)

    def embed(self, tail: ConstInts) -> cython.int:
        """After a test that succeeded: a plane rotation of the input's darts."""
        assert self.test.current < 0
        self.by_entry = False
        self.replay()
        v: cython.int
        for v in range(self.test.search.n - 1, -1, -1):  # children first
            parent: cython.int = self.test.parent[v]
            if parent >= 0 and self.flip[v] & APART:
                if self.tip[4 * parent] < 0:
                    self.tip[4 * parent] = self.tip[4 * v + ROOT]
                    self.tip[4 * parent + 1] = self.tip[4 * v + ROOT + 1]
                else:
                    self.attach(4 * parent + 1, self.tip[4 * v + ROOT], self.tip[4 * v + ROOT + 1])
            self.close(4 * v)
        if self.test.search.first[self.test.search.n] < self.test.search.m:
            self.add_loops(tail)
        return 0

    def embed_blocks(self) -> cython.int:
        """After a test that failed: its blocks. Entry k has dart 2k down and 2k + 1 up."""
        assert self.test.current >= 0
        self.by_entry = True
        self.replay()
        v: cython.int
        for v in range(self.test.current + 1, self.test.search.n):
            self.close(4 * v)
        self.close(4 * self.test.blocked + ROOT)
        return 0

    def replay(self) -> cython.int:
        v: cython.int
        d: cython.int
        for v in range(self.test.current + 1, self.test.search.n):
            if not self.flip[v] & APART:
                self.flip[v] ^= self.flip[self.test.parent[v]] & MIRRORED
            k: cython.int = self.test.search.entry[v]
            d = self.dart(k) if k >= 0 else -1
            self.tip[4 * v] = self.tip[4 * v + 1] = d ^ 1
            self.tip[4 * v + ROOT] = self.tip[4 * v + ROOT + 1] = d
        root: cython.int = 0
        i: cython.int
        for i in range(self.test.logged):
            poll(i)
            step: cython.int = self.test.log[i]
            subject: cython.int = step >> SUBJECT_SHIFT
            side: cython.int = step & 1
            if step & OPEN_ROOT:
                root = self.oriented(4 * subject + ROOT + side)
            elif step & MERGE_ROOT:
                slot: cython.int = self.oriented(4 * self.test.parent[subject] + side)
                outer: cython.int = 4 * subject + ROOT + (slot & 1)
                self.attach(slot, self.tip[outer ^ 1], self.tip[outer])
            else:
                d = self.dart(subject)
                self.attach(root, d, d)
                self.attach(self.oriented(4 * self.down[2 * subject] + side), d ^ 1, d ^ 1)
        return 0

    def add_loops(self, tail: ConstInts) -> cython.void:
        """Each loop bounds a face of its own."""
        v: cython.int
        d: cython.int
        for v in range(self.test.search.n):
            self.some[self.test.search.label[v]] = self.tip[4 * v]
        for d in range(0, 2 * self.test.search.m, 2):
            if tail[d] == tail[d + 1]:
                before: cython.int = self.some[tail[d]]
                if before < 0:
                    self.succ[d + 1] = self.some[tail[d]] = d
                else:
                    self.succ[d + 1] = self.succ[before]
                    self.succ[before] = d
                self.succ[d] = d + 1

    def dart(self, k: cython.int) -> cython.int:
        d: cython.int = 2 * k if self.by_entry else self.down[2 * k + 1]
        return d

    def oriented(self, slot: cython.int) -> cython.int:
        mirrored: cython.int = self.flip[slot >> 2] & MIRRORED
        return slot ^ mirrored

    def attach(self, slot: cython.int, inner: cython.int, outer: cython.int) -> cython.void:
        """Extend the darts at `slot` by a run whose ends are `inner` and `outer`."""
        end: cython.int = self.tip[slot]
        swap: cython.int = (end ^ inner) & -(slot & 1)  # a branch here cannot be predicted
        self.succ[inner ^ swap] = end ^ swap
        self.tip[slot] = outer

    def close(self, slot: cython.int) -> cython.void:
        if self.tip[slot] >= 0:
            self.succ[self.tip[slot + 1]] = self.tip[slot]
