"""Determinants of large Laplacians, by sparse factorisation."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from planum.core.arrays import offsets
from planum.core.clock import Clock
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
    from flint import fmpq, fmpz

    kinds: dict[tuple[int, int], int] = {}
    kind = [kinds.setdefault((int(x.p), int(x.q)), len(kinds)) for _, _, x in entries]
    elimination = _planned(n, np.array([entry[:2] for entry in entries]), np.array(kind, np.int32))
    diagonal = (math.log2(int(x.p)) - math.log2(int(x.q)) for i, j, x in entries if i == j)
    bits = scale.bit_length() + math.ceil(math.fsum(diagonal)) + 2
    denominators = {below for _, below in kinds}
    value, modulus, primes = fmpz(0), fmpz(1), _primes()
    while modulus.bit_length() < bits:
        prime = next(primes)
        if any(below % prime == 0 for below in denominators):
            continue
        inverse = {below: pow(below, -1, prime) for below in denominators}
        residues = [above * inverse[below] % prime for above, below in kinds]
        if residue := elimination.determinant(np.array(residues, np.int32), prime):
            lack = residue * int(scale % prime) - int(value % prime)
            value += modulus * (lack * pow(int(modulus % prime), -1, prime) % prime)
            modulus *= prime
            clock.insist(min(modulus.bit_length(), bits), bits)
    return fmpq(value, scale)


def _planned(n: int, places: np.ndarray, kind: np.ndarray) -> Elimination:
    from scipy.sparse import coo_array

    row, column = places.T
    stand_in = coo_array((np.where(row == column, float(n), -1.0), (row, column)), (n, n))
    column, row = np.sort(factorise((stand_in + stand_in.T).tocsc()).perm_c[places]).T
    order = np.argsort(row, kind="stable")
    return Elimination(offsets(np.bincount(row)), column[order].astype(np.int32), kind[order])


def _primes() -> Iterator[int]:
    from flint import fmpz

    return (odd for odd in range(2**31 - 1, 2, -2) if fmpz(odd).is_prime())
