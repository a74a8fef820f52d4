"""Determinants and Pfaffians of large matrices, by sparse factorisation: rounded, or exact."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from planum.core.arrays import offsets
from planum.core.clock import Clock
from planum.core.elimination import Elimination
from planum.core.extras import import_whole
from planum.core.outside import call_outside

_QUICK_ROWS = 2000


def factorise(matrix: Any, *, definite: bool = True) -> Any:
    """Return SuperLU's factors of a CSC matrix, in minimum-degree order.

    A matrix that is not positive `definite` gets partial pivoting, and must have no dense row. A
    singular one raises RuntimeError.
    """
    from scipy.sparse.linalg import splu

    def factors() -> Any:
        if definite:
            return splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        return splu(matrix, "MMD_ATA", relax=2, panel_size=4)  # a plane graph has small fronts

    return call_outside(factors, slow=matrix.shape[0] > _QUICK_ROWS)


def plan_elimination(n: int, places: np.ndarray) -> Any:
    """Return a symbolic factorisation for symmetric matrices with entries at `places`.

    It is SuperLU's factorisation of a dummy matrix: `perm_c` is the elimination order, and `L`
    shows the fill-in.
    """
    from scipy.sparse import coo_array, diags_array

    row, column = places[places[:, 0] != places[:, 1]].T
    links = coo_array((np.ones(len(row)), (row, column)), (n, n))
    return factorise((diags_array(np.full(n, len(row) + 1.0)) - links - links.T).tocsc())


def exact_determinant(n: int, entries: list[tuple[int, int, Any]], scale: Any, clock: Clock) -> Any:
    """Return the determinant of a positive definite rational matrix, as an fmpq.

    `entries` is its lower triangle. `scale` times the determinant must be an integer. That is at
    most `scale` times the product of the diagonal, and is reconstructed from its residues modulo
    enough primes (Chinese remainder theorem).
    """
    fmpq = import_whole("flint").fmpq
    kinds: dict[tuple[int, int], int] = {}
    kind = [kinds.setdefault((int(x.p), int(x.q)), len(kinds)) for _, _, x in entries]
    places = np.array([entry[:2] for entry in entries])
    column, row = np.sort(plan_elimination(n, places).perm_c[places]).T
    elimination = _elimination(n, row, column, np.array(kind))
    diagonal = (math.log2(int(x.p)) - math.log2(int(x.q)) for i, j, x in entries if i == j)
    bits = scale.bit_length() + math.ceil(math.fsum(diagonal)) + 2
    above, below = (_Numbers(numbers) for numbers in zip(*kinds, strict=True))

    def residue(prime: int) -> int | None:
        divisors = below.distinct_residues(prime)
        if not divisors.all():
            return None
        residues = above.distinct_residues(prime)[above.which]
        residues = residues * _inverses(divisors, prime)[below.which] % prime
        found = elimination.determinant(residues.astype(np.int32), prime)
        return found * int(scale % prime) if found else None

    return fmpq(_from_residues(residue, bits, clock), scale)


def exact_pfaffian(n: int, places: np.ndarray, values: list[int], bits: int, clock: Clock) -> Any:
    """Return the Pfaffian, up to its sign, of a skew-symmetric integer matrix, as an fmpz.

    `values` are the entries at `places`, in which no pair of rows occurs twice. The result must be
    below 2^bits, and no submatrix of whole pairs of rows, 2i and 2i + 1, may be singular.
    """
    turn = plan_elimination(n // 2, places >> 1).perm_c
    row, column = (2 * turn[places >> 1] + (places & 1)).T
    signed = (x if is_below else -x for x, is_below in zip(values, row > column, strict=True))
    numbers = _Numbers([0, *signed])
    row, column = np.maximum(row, column), np.minimum(row, column)
    apart = np.flatnonzero(row >> 1 != column >> 1)
    elimination = _elimination(
        n,
        np.concatenate((row[apart], row[apart] ^ 1, row)),
        np.concatenate((column[apart] & ~1, column[apart] & ~1, column)),
        np.concatenate((np.zeros(2 * len(apart), int), numbers.which[1:])),
    )

    def residue(prime: int) -> int | None:
        return (
            elimination.pfaffian(numbers.distinct_residues(prime).astype(np.int32), prime) or None
        )

    return abs(_from_residues(residue, bits + 2, clock))


def _from_residues(residue: Callable[[int], int | None], bits: int, clock: Clock) -> Any:
    """Return the integer below 2^(bits - 2) in size with these residues. None skips a prime."""
    fmpz = import_whole("flint").fmpz
    value, modulus, primes = fmpz(0), fmpz(1), _primes()
    while modulus.bit_length() < bits:
        prime = next(primes)
        if (found := residue(prime)) is not None:
            lack = found - int(value % prime)
            value += modulus * (lack * pow(int(modulus % prime), -1, prime) % prime)
            modulus *= prime
            clock.insist(min(modulus.bit_length(), bits), bits)
    return value - modulus if 2 * value > modulus else value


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


def _elimination(n: int, row: np.ndarray, column: np.ndarray, kind: np.ndarray) -> Elimination:
    order = np.argsort(row, kind="stable")
    first = offsets(np.bincount(row, minlength=n))
    return Elimination(first, column[order].astype(np.int32), kind[order].astype(np.int32))


def _primes() -> Iterator[int]:
    fmpz = import_whole("flint").fmpz
    return (odd for odd in range(2**31 - 1, 2, -2) if fmpz(odd).is_prime())
