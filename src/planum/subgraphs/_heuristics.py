"""The greedy method."""

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.subgraphs._cores import Core, Mask
from planum.subgraphs._greedy import Greedy
from planum.subgraphs._plane import PlaneSubgraph


def greedy_in_order(n: int, tail: Ints, order: np.ndarray, clock: Clock) -> Mask:
    """For a connected simple graph."""
    kept: Mask = Greedy(PlaneSubgraph(n, tail)).run(order, clock.report)
    return kept


def greedy(core: Core, weights: Floats, clock: Clock) -> Mask:
    """Offer the user's edges by their `weights`, ties by id. Parallel edges share a fate."""
    offers = core.owners[np.argsort(-weights[core.members], kind="stable")]
    order = np.argsort(np.unique(offers, return_index=True)[1])
    return greedy_in_order(core.n, core.tail, order, clock)
