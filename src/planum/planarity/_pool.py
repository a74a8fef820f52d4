"""Kernels kept for reuse: allocating one would take longer than testing a small graph."""

from collections.abc import Callable
from typing import Generic, TypeVar

from planum.core.kernel import Ints

_Kernel = TypeVar("_Kernel")
_Answer = TypeVar("_Answer")
_SMALL_NODES, _SMALL_EDGES = 1 << 14, 1 << 16


def is_pooled(n: int, m: int) -> bool:
    """Return whether a kernel of this size is used again. A larger one may give its arrays away."""
    return n <= _SMALL_NODES and m <= _SMALL_EDGES


class Pool(Generic[_Kernel]):
    def __init__(self, make: Callable[[int, int], _Kernel]) -> None:
        """Keep `make(max_nodes, max_edges)`, which returns a new kernel."""
        self._make = make
        self._idle: list[_Kernel] = []

    def run(self, work: Callable[[_Kernel, int, Ints], _Answer], n: int, tail: Ints) -> _Answer:
        """Return `work(kernel, n, tail)`. A kernel that was interrupted is not reused."""
        if not is_pooled(n, len(tail) // 2):
            return work(self._make(n, len(tail) // 2), n, tail)
        try:
            kernel = self._idle.pop()  # atomic, so no two threads get the same one
        except IndexError:
            kernel = self._make(_SMALL_NODES, _SMALL_EDGES)
        answer = work(kernel, n, tail)
        self._idle.append(kernel)
        return answer
