"""Finding Kuratowski subgraphs among some of a graph's edges."""

import numpy as np

from planum.core.kernel import Ints
from planum.planarity.edge_addition import is_planar, prove


def obstruction(n: int, tail: Ints, edges: np.ndarray) -> np.ndarray | None:
    """A Kuratowski subgraph within `edges`, varying with their order; None if they are planar."""
    planar, proof = prove(n, tail.reshape(-1, 2)[edges].ravel())
    return None if planar else edges[proof]


def earliest_obstruction(n: int, tail: Ints, edges: np.ndarray) -> np.ndarray | None:
    """One within the shortest run of `edges`, from the first on, that holds any."""
    ends = tail.reshape(-1, 2)[edges]
    planar, crossed = 8, len(edges)
    while crossed - planar > 1:
        middle = (planar + crossed) // 2
        if is_planar(n, ends[:middle].ravel()):
            planar = middle
        else:
            crossed = middle
    return obstruction(n, tail, edges[:crossed])
