"""The determinant of a sparse symmetric matrix modulo a prime below 2^31, as L D L^T, row by row.

first[k]    row -> entry      the entries of row k, up to the diagonal, are first[k] .. first[k+1]-1
column[i]   entry -> column
kind[i]     entry -> index    of its value in `residue`
parent[j]   column -> row     the first below j where L has an entry; -1 if none. This is a forest,
                              and row k of L lies on the paths from the entries of row k up to k
mark[j]     column -> row     the last whose paths passed j
stack[i]    slot -> column    the pattern of the present row, at the back, children before parents
start[j]    column -> slot    the entries of L so far in column j are start[j] .. end[j] - 1
below[s]    slot -> row
factor[s]   slot -> residue
inverse[j]  column -> residue of 1 / D[j]
work[j]     column -> number  the present row, reduced only to below prime^2; 0 between rows
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, Longs, poll
else:
    from planum.core.kernel import Ints, Longs, poll


@cython.final
@cython.cclass
class Elimination:
    """Can be run for prime after prime."""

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
        """0 if a pivot vanishes, which says nothing: another prime has to be tried."""
        with cython.nogil:
            result: cython.int = self.eliminate(residue, prime)
        return result

    def count_entries(self) -> cython.int:
        """Sets `parent`, and `end` to the size of each column of L."""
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

    def eliminate(self, residue: Ints, prime: cython.longlong) -> cython.int:
        work: Longs = self.work
        below: Ints = self.below
        factor: Ints = self.factor
        square: cython.longlong = prime * prime
        result: cython.longlong = 1
        columns: cython.longlong = 0
        k: cython.int
        i: cython.int
        s: cython.longlong
        for k in range(self.n):
            self.end[k] = self.start[k]
            for i in range(self.first[k], self.first[k + 1]):
                work[self.column[i]] = residue[self.kind[i]]
            pivot: cython.longlong = work[k]
            work[k] = 0
            for i in range(self.pattern(k), self.n):
                j: cython.int = self.stack[i]
                value: cython.longlong = work[j] % prime
                work[j] = 0
                for s in range(self.start[j], self.end[j]):
                    rest: cython.longlong = work[below[s]] - value * factor[s]
                    work[below[s]] = rest + (square & (rest >> 63))
                entry: cython.longlong = value * self.inverse[j] % prime
                pivot -= entry * value
                pivot += square & (pivot >> 63)
                below[self.end[j]] = k
                factor[self.end[j]] = cython.cast(cython.int, entry)
                self.end[j] += 1
                columns += 1
                poll(columns)
            pivot %= prime
            if pivot == 0:
                return 0
            self.inverse[k] = cython.cast(cython.int, reciprocal(pivot, prime))
            result = result * pivot % prime
        return cython.cast(cython.int, result)


def reciprocal(value: cython.longlong, prime: cython.longlong) -> cython.longlong:
    """By Euclid's algorithm. Keeps: a = x * value and b = y * value, modulo the prime."""
    a: cython.int = cython.cast(cython.int, value)
    b: cython.int = cython.cast(cython.int, prime)
    x: cython.longlong = 1
    y: cython.longlong = 0
    while b != 0:
        times: cython.int = a // b
        a, b = b, a - times * b
        x, y = y, x - times * y
    return x + prime if x < 0 else x
