"""The random generator of kernels: Doty-Humphrey's SFC64, the same on every platform."""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import low_32, low_64
else:
    from planum.core.kernel import low_32, low_64


@cython.final
@cython.cclass
class Random:
    """A generator that takes its state from `rng`, as `random_source` returns it."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.a, self.b, self.c, self.counter = rng.integers(0, 2**64, 4, np.uint64).tolist()

    def bits(self) -> cython.ulonglong:
        result: cython.ulonglong = low_64(self.a + self.b + self.counter)
        self.counter = low_64(self.counter + 1)
        self.a = self.b ^ (self.b >> 11)
        self.b = low_64(self.c + (self.c << 3))
        self.c = low_64(((self.c << 24) | (self.c >> 40)) + result)
        return result

    def below(self, bound: cython.uint) -> cython.int:
        """Return a uniform integer in 0..bound-1, by multiplying and shifting, with rejection."""
        size: cython.uint = low_32(bound)
        while True:
            product: cython.ulonglong = (self.bits() >> 32) * size
            rest: cython.uint = low_32(product)
            if rest >= size or rest >= low_32(~size + 1) % size:
                return cython.cast(cython.int, product >> 32)

    def uniform(self) -> cython.double:
        """Return a uniform number in [0, 1)."""
        return (self.bits() >> 11) / 9007199254740992.0  # 2**53
