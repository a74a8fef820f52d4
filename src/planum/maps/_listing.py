"""The labels around faces, as Python objects. Compiled because a map may have millions of faces."""

from typing import Any

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, poll
else:
    from planum.core.kernel import ConstInts, poll


@cython.final
@cython.cclass
class FaceLabels:
    """Face f has the nodes tails[start[f] .. start[f + 1] - 1]."""

    labels: object
    plain: cython.bint  # whether each node's number is its label
    tails: ConstInts
    start: ConstInts

    def __init__(self, labels: Any, tails: ConstInts, start: ConstInts) -> None:
        self.labels = labels
        self.plain = labels == range(len(labels))
        self.tails = tails
        self.start = start

    def size(self, f: cython.int) -> int:
        self.require(f)
        size: cython.int = self.start[f + 1] - self.start[f]
        return size

    def nodes(self, f: cython.int) -> tuple[Any, ...]:
        self.require(f)
        return tuple(self.around(f))

    def lists(self) -> list[list[Any]]:
        found = []
        f: cython.int
        for f in range(len(self.start) - 1):
            poll(f)
            found.append(self.around(f))
        return found

    @cython.cfunc
    def require(self, f: cython.int) -> cython.void:
        if not 0 <= f < len(self.start) - 1:
            raise IndexError(f"there is no face {f}")

    @cython.cfunc
    def around(self, f: cython.int) -> list[Any]:
        labels: Any = self.labels
        begin: cython.int = self.start[f]
        found: list[Any] = [None] * (self.start[f + 1] - begin)
        i: cython.int
        for i in range(len(found)):
            found[i] = self.tails[begin + i] if self.plain else labels[self.tails[begin + i]]
        return found
