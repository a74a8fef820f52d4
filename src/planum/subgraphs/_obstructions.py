"""Finding Kuratowski subgraphs among some of a graph's edges."""

import numpy as np

from planum.core.kernel import Ints
from planum.planarity.edge_addition import prove


def obstruction(n: int, tail: Ints, edges: np.ndarray) -> np.ndarray | None:
    """Return a Kuratowski subgraph in `edges`, which varies with their order; None if planar."""
    planar, proof = prove(n, tail.reshape(-1, 2)[edges].ravel())
    return None if planar else edges[proof]
