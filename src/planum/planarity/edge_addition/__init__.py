"""The default method: Boyer and Myrvold's edge addition, which gives both proofs."""

from functools import cached_property

from planum.core.arrays import ints
from planum.core.kernel import Ints
from planum.planarity._pool import Pool
from planum.planarity.edge_addition.addition import EdgeAddition
from planum.planarity.edge_addition.isolation import Isolation
from planum.planarity.edge_addition.replay import Replay


class _Kernels:
    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.test = EdgeAddition(max_nodes, max_edges)
        self.replay = Replay(self.test, ints(0))

    @cached_property
    def isolation(self) -> Isolation:
        return Isolation(self.test)

    def is_planar(self, n: int, tail: Ints) -> bool:
        return self.test.is_planar(n, tail)

    def prove(self, n: int, tail: Ints) -> tuple[bool, Ints]:
        if not self.test.is_planar(n, tail):
            return False, self.isolation.run()
        succ = ints(len(tail))
        self.replay.run(tail, succ)
        return True, succ


_pool = Pool(_Kernels)


def is_planar(n: int, tail: Ints) -> bool:
    return _pool.run(_Kernels.is_planar, n, tail)


def prove(n: int, tail: Ints) -> tuple[bool, Ints]:
    return _pool.run(_Kernels.prove, n, tail)
