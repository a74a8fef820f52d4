"""Expanding the spanning trees of a core into those of its graph.

An edge of the core represents a *chain* of edges in series, and has the id of its first. A tree has
all of a chain that its core tree has, and all but one edge, the *gap*, of any other. A row is the
core tree, then every chain without its gap, then the edges that every tree has. The gaps advance
like an odometer, and a move changes one entry of the row.

start[c]    chain -> slot    its edges are member[start[c] .. start[c + 1] - 1], at least two
chain[e]    edge id -> chain of a first edge; `chains` for an edge that is a chain by itself
trees       core trees, row after row: `used` of the `waiting` ones have been loaded
present[c]  chain -> flag    scratch, 0 between loads
absent[i]   slot -> chain    those outside the current core tree, for i < missing
gap[c]      chain -> slot    start[c] at rest
"""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints
    from cython.cimports.planum.spanning._rows import copy_row
else:
    from planum.core.kernel import Ints
    from planum.spanning._rows import copy_row


@cython.final
@cython.cclass
class ChainExpansion:
    """The enumerator. `core` lists the core's trees, or is None if the core is one vertex."""

    def __init__(
        self, core: Any, start: np.ndarray, member: np.ndarray, fixed: np.ndarray, ids: int
    ) -> None:
        chains, width = len(start) - 1, 0 if core is None else len(core.row)
        self.core, self.chains, self.width = core, chains, width
        self.start, self.member = start, member
        chain = np.full(ids, chains, np.int32)
        chain[member[start[:chains]]] = np.arange(chains)
        self.chain = chain
        self.row = np.concatenate([ints(width), np.delete(member, start[:chains]), fixed])
        self.trees = ints(width * (1 + 4096 // (width + 1)))
        self.present = np.zeros(chains + 1, np.int32)
        self.absent = ints(chains)
        self.gap = start.copy()
        self.waiting = 1 if core is None else 0
        self.used = self.missing = 0

    def fill(self, out: Ints) -> int:
        """Write the next trees into `out`, row after row, and return their number."""
        width: cython.Py_ssize_t = len(self.row)
        room: cython.Py_ssize_t = len(out) // width
        rows: cython.Py_ssize_t = 0
        with cython.nogil:
            while rows < room:
                if not self.move_gaps():
                    if self.used == self.waiting:
                        with cython.gil:
                            self.waiting = 0 if self.core is None else self.core.fill(self.trees)
                        self.used = 0
                        if self.waiting == 0:
                            break
                    self.load()
                copy_row(out, rows * width, self.row)
                rows += 1
        return rows

    def load(self) -> cython.void:
        i: cython.int
        for i in range(self.width):
            e: cython.int = self.trees[self.used * self.width + i]
            self.row[i] = e
            self.present[self.chain[e]] = 1
        self.used += 1
        for i in range(self.chains):
            self.absent[self.missing] = i
            self.missing += 1 - self.present[i]
            self.present[i] = 0

    def move_gaps(self) -> cython.bint:
        """Advance the gaps; return False once all are back at the start. Amortised O(1)."""
        i: cython.int
        s: cython.int
        for i in range(self.missing):
            c: cython.int = self.absent[i]
            s = self.gap[c]
            if s + 1 < self.start[c + 1]:
                self.row[self.width + s - c] = self.member[s]
                self.gap[c] = s + 1
                return True
            for s in range(self.start[c], self.start[c + 1] - 1):
                self.row[self.width + s - c] = self.member[s + 1]
            self.gap[c] = self.start[c]
        self.missing = 0
        return False
