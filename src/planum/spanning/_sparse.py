"""Determinants of large Laplacians, by sparse factorisation."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from planum.core.arrays import offsets
from planum.core.clock import Clock
from planum.core.extras import import_whole
from planum.core.outside import call_outside
from planum.spanning._elimination import Elimination

_QUICK_ROWS = 2000


def factorise(matrix: Any) -> Any:
    """SuperLU's factors of a positive definite CSC matrix, in minimum-degree order."""
    from scipy.sparse.linalg import splu

    return call_outside(
        lambda: splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}),
        slow=matrix.shape[0] > _QUICK_ROWS,
    )


def exact_determinant(n: int, entries: list[tuple[int, int, Any]], scale: Any, clock: Clock) -> Any:
    """That of a positive definite rational matrix, given its lower triangle, as an fmpq.

    `scale` times the determinant must be an integer. That is at most `scale` times the product
    of the diagonal, and is put together from its residues modulo enough primes.
    """
    flint = import_whole("flint")
    fmpq, fmpz = flint.fmpq, flint.fmpz
    kinds: dict[tuple[int, int], int] = {}
    kind = [kinds.setdefault((int(x.p), int(x.q)), len(kinds)) for _, _, x in entries]
    elimination = _planned(n, np.array([entry[:2] for entry in entries]), np.array(kind, np.int32))
    diagonal = (math.log2(int(x.p)) - math.log2(int(x.q)) for i, j, x in entries if i == j)
    bits = scale.bit_length() + math.ceil(math.fsum(diagonal)) + 2
    above, below = (_Numbers(numbers) for numbers in zip(*kinds, strict=True))
    value, modulus, primes = fmpz(0), fmpz(1), _primes()
    while modulus.bit_length() < bits:
        prime = next(primes)
        divisors = below.distinct_residues(prime)
        if not divisors.all():
            continue
        residues = above.distinct_residues(prime)[above.which]
        residues = residues * _inverses(divisors, prime)[below.which] % prime
        if residue := elimination.determinant(residues.astype(np.int32), prime):
            lack = residue * int(scale % prime) - int(value % prime)
            value += modulus * (lack * pow(int(modulus % prime), -1, prime) % prime)
            modulus *= prime
            clock.insist(min(modulus.bit_length(), bits), bits)
    return fmpq(value, scale)


class _Numbers:
    """Integers of any size, cut into 16-bit digits, to be reduced modulo many primes."""

    def __init__(self, numbers: Sequence[int]) -> None:
        places: dict[int, int] = {}
        self.which = np.array([places.setdefault(x, len(places)) for x in numbers])
        sizes = np.array([x.bit_length() // 16 + 1 for x in places])
        raw = (
            abs(x).to_bytes(2 * k, "little") for x, k in zip(places, sizes.tolist(), strict=True)
        )
        signs = np.repeat([-1 if x < 0 else 1 for x in places], sizes)
        self._digits = signs * np.frombuffer(b"".join(raw), "<u2")
        self._start = offsets(sizes)[:-1]
        self._place = np.arange(len(self._digits)) - np.repeat(self._start, sizes)
        self._longest = int(sizes.max())

    def distinct_residues(self, prime: int) -> np.ndarray:
        powers = [1]
        while len(powers) < self._longest:
            powers.append((powers[-1] << 16) % prime)
        terms = self._digits * np.array(powers)[self._place]
        if self._longest > 2**15:  # or their sum could overflow
            terms %= prime
        residues: np.ndarray = np.add.reduceat(terms, self._start) % prime
        return residues


def _inverses(values: np.ndarray, prime: int) -> np.ndarray:
    return np.array([pow(value, -1, prime) for value in values.tolist()])


def _planned(n: int, places: np.ndarray, kind: np.ndarray) -> Elimination:
    from scipy.sparse import coo_array

    row, column = places.T
    stand_in = coo_array((np.where(row == column, float(n), -1.0), (row, column)), (n, n))
    column, row = np.sort(factorise((stand_in + stand_in.T).tocsc()).perm_c[places]).T
    order = np.argsort(row, kind="stable")
    return Elimination(offsets(np.bincount(row)), column[order].astype(np.int32), kind[order])


def _primes() -> Iterator[int]:
    fmpz = import_whole("flint").fmpz
    return (odd for odd in range(2**31 - 1, 2, -2) if fmpz(odd).is_prime())
