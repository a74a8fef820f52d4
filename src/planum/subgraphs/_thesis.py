"""The methods of Jayakumar's thesis (chapter 9), each on one block."""

from collections.abc import Callable

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats, Ints
from planum.planarity.incremental.blocks import Growth
from planum.subgraphs._cores import Mask, WeightedCore
from planum.subgraphs._heuristics import greedy_in_order
from planum.subgraphs._pq import ozawa_takahashi, planarize

PQHeuristic = Callable[[int, Ints, Floats | None], Mask]


def by_ozawa_takahashi(core: WeightedCore, weights: Floats, clock: Clock) -> Mask:
    return _on_pq_tree(ozawa_takahashi, core, clock)


def by_planarize(core: WeightedCore, weights: Floats, clock: Clock) -> Mask:
    return _on_pq_tree(planarize, core, clock)


def jayakumar(core: WeightedCore, weights: Floats, clock: Clock) -> Mask:
    """Return PLANARIZE's edges, made maximal greedily: the thesis's second pass misses some."""
    kept = by_planarize(core, weights, clock)
    return _wanted_first(core, kept, clock)


def _on_pq_tree(heuristic: PQHeuristic, core: WeightedCore, clock: Clock) -> Mask:
    forced = np.isinf(core.weights)
    if np.all(core.weights == core.weights[0]):
        return heuristic(core.n, core.tail, None)
    finite = np.where(forced, 0, core.weights)
    scaled = finite / (finite.max() or 1)
    scaled[scaled == 0] = 1e-9 * scaled[scaled > 0].min(initial=1)  # the tree needs them above 0
    kept = heuristic(core.n, core.tail, np.where(forced, core.m, scaled))
    if kept[forced].all():
        return kept
    # The tree can be left with only forced edges to drop: then others make room for them.
    return np.where(kept | forced, _wanted_first(core, kept | forced, clock), False)


def _wanted_first(core: WeightedCore, wanted: Mask, clock: Clock) -> Mask:
    order = np.lexsort((-core.weights, ~wanted))
    return greedy_in_order(Growth(core.n), core.tail, order, clock.report)
