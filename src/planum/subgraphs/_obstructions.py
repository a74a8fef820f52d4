"""Finding Kuratowski subgraphs among some of a graph's edges."""

import numpy as np

from planum.core.kernel import Ints
from planum.planarity.edge_addition import prove


def obstruction(n: int, tail: Ints, edges: np.ndarray) -> np.ndarray | None:
    """A Kuratowski subgraph within `edges`, varying with their order; None if they are planar."""
    planar, proof = prove(n, tail.reshape(-1, 2)[edges].ravel())
    return None if planar else edges[proof]
