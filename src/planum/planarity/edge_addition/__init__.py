"""The default method: Boyer and Myrvold's edge addition, which gives both proofs."""

from planum.core.kernel import Ints
from planum.planarity._pool import Pool
from planum.planarity.edge_addition.prover import Prover

_pool = Pool(Prover)


def is_planar(n: int, tail: Ints) -> bool:
    return _pool.run(Prover.is_planar, n, tail)


def prove(n: int, tail: Ints) -> tuple[bool, Ints]:
    return _pool.run(Prover.prove, n, tail)
