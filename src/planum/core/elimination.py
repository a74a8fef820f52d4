"""Sparse L D L^T factorisation modulo a prime below 2^31, row by row.

A symmetric matrix gives its determinant. A skew-symmetric one gives its Pfaffian, with a 2 x 2
block of D for each pair of rows 2i and 2i + 1. Then both rows of a pair must list, if only as a
zero, the first column of each pair in which either has an entry; and row 2i + 1 lists column 2i.

first[k]    row -> entry      the entries of row k, up to the diagonal, are first[k] .. first[k+1]-1
column[i]   entry -> column
kind[i]     entry -> index    of its value in `residue`
parent[j]   column -> row     the first below j where L has an entry; -1 if none. Elimination tree:
                              row k of L lies on the paths from the entries of row k up to k
mark[j]     column -> row     the last whose paths passed j
stack[i]    slot -> column    the pattern of the current row, at the back, children before parents
start[j]    column -> slot    the entries of L so far in column j are start[j] .. end[j] - 1
below[s]    slot -> row
factor[s]   slot -> residue
inverse[j]  column -> residue of 1 / D[j]
work[j]     column -> number  the current row, reduced only to below prime^2; 0 between rows
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, poll
else:
    from planum.core.kernel import Ints, poll


@cython.final
@cython.cclass
class Elimination:
    """The symbolic factorisation of a matrix, which is reused for each prime."""

    def __init__(self, first: np.ndarray, column: np.ndarray, kind: np.ndarray) -> None:
        n = len(first) - 1
        self.n = n
        self.first, self.column, self.kind = first, column, kind
        self.parent = np.full(n, -1, np.int32)
        self.mark, self.stack, self.inverse = ints(n), ints(n), ints(n)
        self.end, self.work = np.zeros(n, np.int64), np.zeros(n, np.int64)
        with cython.nogil:
            self.count_entries()
        counts = np.asarray(self.end)
        self.start = np.cumsum(counts) - counts
        self.below, self.factor = ints(int(counts.sum())), ints(int(counts.sum()))

    def determinant(self, residue: Ints, prime: cython.longlong) -> int:
        """Return the determinant modulo `prime`, or 0 if a pivot vanishes: then try another."""
        with cython.nogil:
            result: cython.int = self.eliminate(residue, prime)
        return result

    def pfaffian(self, residue: Ints, prime: cython.longlong) -> int:
        """Return the Pfaffian modulo `prime`, signed by the pairs of rows; 0 as `determinant`."""
        with cython.nogil:
            result: cython.int = self.eliminate_pairs(residue, prime)
        return result

    def count_entries(self) -> cython.int:
        """Set `parent`, and `end` to the size of each column of L."""
        k: cython.int
        i: cython.int
        for k in range(self.n):
            poll(k % 64 * 1024 + 1023)  # every 64 rows: one may take n steps
            self.mark[k] = k
            for i in range(self.first[k], self.first[k + 1]):
                j: cython.int = self.column[i]
                while self.mark[j] != k:
                    self.mark[j] = k
                    self.end[j] += 1
                    if self.parent[j] < 0:
                        self.parent[j] = k
                    j = self.parent[j]
        return 0

    def pattern(self, k: cython.int) -> cython.int:
        """Stack the columns where row k of L has entries, and return the first slot."""
        top: cython.int = self.n
        self.mark[k] = k
        i: cython.int
        for i in range(self.first[k], self.first[k + 1]):
            j: cython.int = self.column[i]
            length: cython.int = 0
            while self.mark[j] != k:
                self.mark[j] = k
                self.stack[length] = j
                length += 1
                j = self.parent[j]
            while length > 0:
                length -= 1
                top -= 1
                self.stack[top] = self.stack[length]
        return top

    def load(self, k: cython.int, residue: Ints) -> cython.void:
        """Start row k. Of two entries in one column, the later counts."""
        self.end[k] = self.start[k]
        i: cython.int
        for i in range(self.first[k], self.first[k + 1]):
            self.work[self.column[i]] = residue[self.kind[i]]

    def clear(self, j: cython.int, prime: cython.longlong) -> cython.longlong:
        """Subtract column j from the current row, and return the row's value there."""
        value: cython.longlong = self.work[j] % prime
        square: cython.longlong = prime * prime
        self.work[j] = 0
        s: cython.longlong
        for s in range(self.start[j], self.end[j]):
            rest: cython.longlong = self.work[self.below[s]] - value * self.factor[s]
            self.work[self.below[s]] = rest + (square & (rest >> 63))
        return value

    def append(self, k: cython.int, j: cython.int, entry: cython.longlong) -> cython.void:
        self.below[self.end[j]] = k
        self.factor[self.end[j]] = cython.cast(cython.int, entry)
        self.end[j] += 1

    def eliminate(self, residue: Ints, prime: cython.longlong) -> cython.int:
        square: cython.longlong = prime * prime
        result: cython.longlong = 1
        columns: cython.longlong = 0
        k: cython.int
        i: cython.int
        for k in range(self.n):
            self.load(k, residue)
            pivot: cython.longlong = self.work[k]
            self.work[k] = 0
            for i in range(self.pattern(k), self.n):
                j: cython.int = self.stack[i]
                value: cython.longlong = self.clear(j, prime)
                entry: cython.longlong = value * self.inverse[j] % prime
                pivot -= entry * value
                pivot += square & (pivot >> 63)
                self.append(k, j, entry)
                columns += 1
                poll(columns)
            pivot %= prime
            if pivot == 0:
                return 0
            self.inverse[k] = cython.cast(cython.int, reciprocal(pivot, prime))
            result = result * pivot % prime
        return cython.cast(cython.int, result)

    def eliminate_pairs(self, residue: Ints, prime: cython.longlong) -> cython.int:
        """Return the Pfaffian. Skipping zeros saves a bipartite graph 3/4 of the work."""
        result: cython.longlong = 1
        columns: cython.longlong = 0
        k: cython.int
        i: cython.int
        for k in range(self.n):
            self.load(k, residue)
            for i in range(self.pattern(k), self.n - (k & 1)):
                j: cython.int = self.stack[i]
                if self.work[j] != 0:
                    self.append(k, j ^ 1, self.clear(j, prime) * self.inverse[j] % prime)
                    columns += 1
                    poll(columns)
            self.work[k] = 0
            if k & 1:
                pivot: cython.longlong = self.work[k - 1] % prime
                self.work[k - 1] = 0
                if pivot == 0:
                    return 0
                self.inverse[k - 1] = cython.cast(cython.int, reciprocal(pivot, prime))
                self.inverse[k] = cython.cast(cython.int, prime - self.inverse[k - 1])
                result = result * pivot % prime
        return cython.cast(cython.int, result)


def reciprocal(value: cython.longlong, prime: cython.longlong) -> cython.longlong:
    """Return the inverse of `value` modulo `prime`, by the extended Euclidean algorithm.

    Invariant: a = x * value and b = y * value, modulo the prime.
    """
    a: cython.int = cython.cast(cython.int, value)
    b: cython.int = cython.cast(cython.int, prime)
    x: cython.longlong = 1
    y: cython.longlong = 0
    while b != 0:
        times: cython.int = a // b
        a, b = b, a - times * b
        x, y = y, x - times * y
    return x + prime if x < 0 else x
