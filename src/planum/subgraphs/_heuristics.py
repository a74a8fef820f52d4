"""The greedy method."""

from collections.abc import Callable

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.planarity.incremental.blocks import Growth
from planum.subgraphs._cores import Mask, WeightedCore


def greedy_in_order(
    growth: Growth, tail: Ints, order: np.ndarray, tick: Callable[[int, int], None]
) -> Mask:
    """Return the mask of the edges that `growth`, once cleared, accepts in this order."""
    growth.clear()
    kept = np.empty(len(order), bool)
    kept[order] = growth.add_all(tail.reshape(-1, 2).take(order, 0).ravel(), True, tick)
    return kept


def greedy(core: WeightedCore, weights: Floats, clock: Clock) -> Mask:
    """Return the mask of edges kept greedily by weight, ties by id. Parallel edges go together."""
    offers = core.owners[np.argsort(-weights[core.members], kind="stable")]
    order = np.argsort(np.unique(offers, return_index=True)[1])
    return greedy_in_order(Growth(core.n), core.tail, order, clock.report)
