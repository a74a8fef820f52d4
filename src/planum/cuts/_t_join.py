"""Minimum T-joins: edge sets of least weight that have odd degree at exactly the `odd` nodes.

Assign each edge to one of its ends, so that exactly the odd nodes get an odd number. A T-join is
then a set of edges whose reassignment to their other ends makes all the numbers even. Then each
node can pair up its edges, so this is a perfect matching of the edges (Berman, Kahng, Vidhani and
Zelikovsky, 1999), in which an edge costs its weight at the other end.
"""

import math

import numpy as np

from planum.core.clock import Clock
from planum.core.cycles import close_cycles
from planum.core.kernel import Floats, Ints, Longs
from planum.core.parity import tree_join
from planum.core.parts import components
from planum.core.sorting import group_by
from planum.cuts._pairing import Pairing
from planum.cuts.sums import are_whole

_BITS = 59  # of the sum of the weights, in their unit
_EVENTS = 500_000  # between two checks of the clock

_MOST_DARTS, _DARTS_IN_A_CHAIN = 6, 3


def minimum_t_join(
    faces: tuple[Ints, Ints, Ints], weights: Floats, odd: np.ndarray, clock: Clock
) -> tuple[np.ndarray, float]:
    """Return whether each edge is in a T-join of the dual, and how much lighter one could be.

    Weights are rounded down to a unit, so the optimum for those is a lower bound.
    """
    if not odd.any():
        return np.zeros(len(weights), bool), 0.0
    tail, odd = _of_small_degree(faces, odd)
    while True:
        unit = _unit(weights)
        rounded = np.floor(weights / unit)
        join = _integer_join(tail, rounded.astype(np.int64), odd, clock)
        gap, weight = float(np.fmod(weights[join], unit).sum()), float(weights[join].sum())
        if weight + gap == weight and not are_whole(weights):
            gap = 0.0  # no float could show the difference
        # An edge that outweighs this whole join is in no better one, and only costs precision.
        capped = np.minimum(weights, 2 * weight)
        if gap == 0 or 16 * capped.sum() > weights.sum():
            return join, gap
        weights = capped


def _unit(weights: Floats) -> float:
    """Return the weights' greatest common divisor if it is large enough, else a power of two."""
    least = max(math.ldexp(1, math.frexp(weights.sum())[1] - _BITS), math.ulp(0))
    exponent = math.frexp(weights.max())[1] - 62
    if not are_whole(scaled := np.ldexp(weights, -exponent)):
        return least
    return max(least, math.ldexp(int(np.gcd.reduce(scaled.astype(np.int64))), exponent))


def _of_small_degree(faces: tuple[Ints, Ints, Ints], odd: np.ndarray) -> tuple[Ints, np.ndarray]:
    """Return `tail` and `odd` of the dual, with node 0 for the longest face of each component.

    That node may take any parity, since the others leave it no choice. Each other long face becomes
    a chain of nodes, as a node of degree k makes k^2 links. The new edges come last.
    """
    face, darts, start = faces
    sizes, (count, component) = np.diff(start), components(len(odd), face)
    longest = np.zeros(count, np.int64)
    np.maximum.at(longest, component, sizes.astype(np.int64) << 32 | np.arange(len(odd)))
    sizes[longest & 0xFFFFFFFF] = 0
    own = face.take(darts)
    size, place = sizes.take(own), np.arange(len(darts), dtype=np.int32) - start.take(own)
    continues = (size > _MOST_DARTS) & (place % _DARTS_IN_A_CHAIN == 0) & (place > 0)
    node = np.cumsum(continues | (place == 0), dtype=np.int32) * (size > 0)
    tail = np.empty(len(darts), np.int32)
    tail[darts] = node
    is_odd = np.zeros(node.max() + 1, bool)
    is_odd[node[start[:-1]]] = odd
    chains = np.column_stack((node[continues] - 1, node[continues]))
    return np.concatenate((tail, chains.ravel())), is_odd


def _integer_join(tail: Ints, weights: Longs, odd: np.ndarray, clock: Clock) -> np.ndarray:
    n, m = len(odd), len(weights)
    turned = tree_join(tail, np.bincount(tail[::2], minlength=n) % 2 != odd)
    owner = 2 * np.arange(m) + turned[:m]
    cost = np.zeros(len(tail), np.int64)
    cost[owner ^ 1] = 2 * weights
    pairing = Pairing(close_cycles(*group_by(tail, n)), cost, tail == 0)
    total = left = pairing.advance(0)
    while left:
        clock.insist(total - left, total)
        left = pairing.advance(_EVENTS)
    return np.asarray(pairing.matched_darts()[:m] != owner)
