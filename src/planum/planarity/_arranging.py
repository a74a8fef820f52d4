"""Decoding a list of mixed-radix digits into a planar rotation system, bijectively: O(n + m).

The digits are read in this order; `radices` in _embeddings.py says how large each may be.

1. For each skeleton: whether a rigid one is mirrored, or the permutation of a bond's links but the
   first. Gluing the skeletons then gives each block its rotation.
2. For each node where blocks or loops meet, each of which has a *ring* of darts there: the dart
   with which each ring opens, and for each ring after the second, its place among all the darts.
   The second opens at place 0. Rings nest as brackets do, and the first takes the remaining places.

kind, start, tail, edge, twin   those of connectivity/triconnected.py
plain[d]      link dart -> link dart  the next round its node, in a plane map of its skeleton
succ, pred    the same, as the digits have it
group[j]      the rings at the jth node with several are group[j] .. group[j + 1] - 1
first[k]      ring -> one of its darts; size[k] is how many it has
out[d]        dart -> dart   the result
row[i]        what is being permuted; then the dart at place i round a node, or -1
opens[i]      the ring that opens at place i; -1 if none
stack[i]      the rings that are open, with the next dart in `cursor` and a count in `missing`
"""

from typing import Any

import cython
import numpy as np

from planum.connectivity.triconnected import PARALLEL, RIGID
from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
else:
    from planum.core.kernel import ConstInts

_PARALLEL = cython.declare(cython.int, PARALLEL)
_RIGID = cython.declare(cython.int, RIGID)


@cython.final
@cython.cclass
class Arranging:
    def __init__(self, found: Any, plain: ConstInts, rings: Any) -> None:
        self.kind, self.start, self.tail, self.edge, self.twin = found[:5]
        self.group, self.first, self.size = rings
        self.plain = plain
        self.succ = ints(len(plain))
        self.pred = ints(len(plain))
        darts = int(np.sum(self.size))
        self.row = ints(max(darts, len(plain)))
        self.opens = ints(darts)
        self.stack = ints(len(self.first))
        self.cursor = ints(len(self.first))
        self.missing = ints(len(self.first))
        self.read = 0

    def run(self, m: int, digits: ConstInts) -> np.ndarray:
        out = np.arange(2 * m, dtype=np.int32) ^ 1  # which is right for a loop by itself
        self.out = out
        self.digits = digits
        self.read = 0
        s: cython.int
        d: cython.int
        with cython.nogil:
            for s in range(len(self.kind)):
                if self.kind[s] == _PARALLEL:
                    self.order_bond(self.start[s], self.start[s + 1])
                elif self.kind[s] == _RIGID and self.digit():
                    for d in range(2 * self.start[s], 2 * self.start[s + 1]):
                        self.follow(self.plain[d], d)
                else:
                    for d in range(2 * self.start[s], 2 * self.start[s + 1]):
                        self.follow(d, self.plain[d])
            self.glue()
            for s in range(len(self.group) - 1):
                self.nest(self.group[s], self.group[s + 1])
        assert self.read == len(digits)
        return out

    def digit(self) -> cython.int:
        self.read += 1
        value: cython.int = self.digits[self.read - 1]
        return value

    def follow(self, d: cython.int, after: cython.int) -> cython.void:
        self.succ[d] = after
        self.pred[after] = d

    def order_bond(self, first: cython.int, end: cython.int) -> cython.void:
        i: cython.int
        for i in range(first, end):
            self.row[i] = 2 * i + (self.tail[2 * i] != self.tail[2 * first])
        for i in range(first + 1, end):
            j: cython.int = i + self.digit()
            self.row[i], self.row[j] = self.row[j], self.row[i]
        for i in range(first, end):
            after: cython.int = self.row[i + 1 if i + 1 < end else first]
            self.follow(self.row[i], after)
            self.follow(after ^ 1, self.row[i] ^ 1)

    def glue(self) -> cython.void:
        d: cython.int
        for d in range(len(self.tail)):
            if self.twin[d >> 1] > d >> 1:
                other: cython.int = 2 * self.twin[d >> 1] + (d & 1)
                self.follow(self.pred[d], self.succ[other])
                self.follow(self.pred[other], self.succ[d])
        for d in range(len(self.tail)):
            if self.edge[d >> 1] >= 0:
                after: cython.int = 2 * self.edge[self.succ[d] >> 1] + (self.succ[d] & 1)
                self.out[2 * self.edge[d >> 1] + (d & 1)] = after

    def nest(self, begin: cython.int, end: cython.int) -> cython.void:
        """Interleave the rings at one node. Two passes around it close every bracket."""
        total: cython.int = 0
        k: cython.int
        i: cython.int
        for k in range(begin, end):
            self.cursor[k] = self.first[k]
            for _ in range(self.digit()):
                self.cursor[k] = self.out[self.cursor[k]]
            self.missing[k] = self.size[k]
            total += self.size[k]
        for i in range(total):
            self.row[i], self.opens[i] = i, -1
        self.opens[0] = begin + 1
        for i in range(1, end - begin - 1):
            j: cython.int = i + self.digit()
            self.row[i], self.row[j] = self.row[j], self.row[i]
            self.opens[self.row[i]] = begin + 1 + i
        height: cython.int = 0
        for i in range(total):
            self.row[i] = -1
            if self.opens[i] >= 0:
                self.stack[height] = self.opens[i]
                height += 1
            if height > 0:
                self.place(self.stack[height - 1], i)
                height -= self.missing[self.stack[height - 1]] == 0
        for i in range(total):
            if self.row[i] < 0:
                k = self.stack[height - 1] if height > 0 else begin
                self.place(k, i)
                height -= self.missing[k] == 0
        for i in range(total):
            self.out[self.row[i]] = self.row[i + 1 if i + 1 < total else 0]

    def place(self, k: cython.int, i: cython.int) -> cython.void:
        self.row[i] = self.cursor[k]
        self.cursor[k] = self.out[self.cursor[k]]
        self.missing[k] -= 1
