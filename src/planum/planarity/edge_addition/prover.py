"""The test and its two proofs behind one call, since a call costs as much as a few nodes."""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints
from planum.planarity._pool import is_pooled

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.isolation import Isolation
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.core.kernel import ConstInts
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.isolation import Isolation
    from planum.planarity.edge_addition.replay import Replay


@cython.final
@cython.cclass
class Prover:
    """Tests multigraphs of up to the given size, with proofs: any number if pooled, else one."""

    test: EdgeAddition
    replay: Replay
    isolation: Isolation
    has_isolation: cython.bint
    reused: cython.bint
    succ: Any

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.test = EdgeAddition(max_nodes, max_edges)
        self.succ = ints(2 * max_edges)
        self.replay = Replay(self.test, self.succ)
        self.has_isolation = False
        self.reused = is_pooled(max_nodes, max_edges)

    def is_planar(self, n: cython.int, tail: ConstInts) -> bool:
        m: cython.int = len(tail) // 2
        with cython.nogil:
            planar: cython.int = self.test.test(n, m, tail)
        return planar == 1

    def prove(self, n: cython.int, tail: ConstInts) -> tuple[bool, np.ndarray]:
        """Return (True, succ) or (False, the sorted edge ids of a Kuratowski subgraph)."""
        m: cython.int = len(tail) // 2
        with cython.nogil:
            planar: cython.int = self.test.test(n, m, tail)
            if planar:
                self.replay.embed(tail)
        if planar:
            return True, self.succ[: 2 * m].copy() if self.reused else self.succ
        if not self.has_isolation:
            self.isolation, self.has_isolation = Isolation(self.test), True
        return False, self.isolation.run()
