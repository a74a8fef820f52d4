"""Turns a kernel into the two functions that make a method."""

from planum.core.arrays import ints
from planum.core.kernel import Ints
from planum.planarity._classic.blockwise import BlockwiseTest
from planum.planarity._pool import Pool


class Runner:
    def __init__(self, kernel: type[BlockwiseTest]) -> None:
        self._pool = Pool(kernel)

    def is_planar(self, n: int, tail: Ints) -> bool:
        return self._pool.run(_test, n, tail)

    def prove(self, n: int, tail: Ints) -> tuple[bool, Ints]:
        return self._pool.run(_prove, n, tail)


def _test(test: BlockwiseTest, n: int, tail: Ints) -> bool:
    return test.run(n, tail, None)


def _prove(test: BlockwiseTest, n: int, tail: Ints) -> tuple[bool, Ints]:
    succ = ints(len(tail))
    return (True, succ) if test.run(n, tail, succ) else (False, test.kuratowski())
